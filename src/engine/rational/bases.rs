//! Proven Gröbner bases over Q.
//!
//! Small work is done over Z directly. Otherwise one exact run modulo a prime says which rows matter. Replaying those
//! over Z gives elements of the ideal, and replaying them modulo many primes gives a candidate.

use super::traced::{Traced, learning_primes};
use crate::context::{Context, Proof};
use crate::engine::vanishing::is_basis_over;
use crate::engine::{bound, cone};
use crate::error::{Error, Result};
use crate::field::Fp;
use crate::groebner::{self, Integers};
use crate::lift::{Patience, Run};
use crate::poly::{Basis, Ideal};
use crate::proof::{Bound, Evidence};

/// Past these bounds the direct run gives way to primes: the bits of a coefficient, and the work of one matrix where a
/// proof without the useless rows is in sight.
const DIRECT_BITS: u32 = 500;
const DIRECT_WORK: usize = 30_000;
/// Past these bits a replay over Z gives way to homogenised generators.
const REPLAY_BITS: u32 = 50_000;
/// Over a number field it does so sooner: there each division by a leading coefficient multiplies the bits.
const NUMBER_FIELD_BITS: u32 = 2_000;
/// The traces that are tried. Only finitely many primes are unlucky, so running out points to a fault of our own.
const TRACES: u32 = 10_000;

/// The primes at which traces are still to be learnt.
pub type LearningPrimes = Box<dyn Iterator<Item = Fp>>;

/// What a first look at an ideal gives.
pub enum Survey {
    Known(Basis),
    Traced(Box<Traced>, LearningPrimes),
}

fn is_square(ideal: &Ideal) -> bool {
    ideal.generators.len() == ideal.ring.width()
}

/// The lifted basis, which `bound` proves. Without a bound it is of use only under `--proof none`.
fn by_lifting(
    traced: &Traced,
    bound: Option<Bound>,
    attempt: u32,
    cx: &Context,
) -> Run<Option<Basis>> {
    let prime = traced.k.p();
    traced.lifted(Patience::of_attempt(attempt), cx, |candidate| {
        candidate.prove(cx, |basis| {
            let holds = is_basis_over(basis, &traced.ideal.generators, cx)?;
            Ok(bound
                .filter(|_| holds)
                .map(|bound| Evidence::Bounded { prime, bound }))
        })
    })
}

/// The proven basis, unless the trace was learnt at an unlucky prime, or the lift needs a later attempt.
fn from_trace(
    traced: &Traced,
    attempt: u32,
    primes: &mut LearningPrimes,
    cx: &Context,
) -> Run<Option<Basis>> {
    let (ideal, prime) = (&traced.ideal, traced.k.p());
    if cx.proof == Proof::None {
        return by_lifting(traced, None, attempt, cx);
    }
    let is_flat = bound::is_flat(ideal, &traced.lesson);
    let has_constant = ideal.ring.constant_variable.is_some();
    if (!is_flat || has_constant)
        && let Some(bound) = traced.bound(cx)?
    {
        return by_lifting(traced, Some(bound), attempt, cx);
    }
    let bits = match (has_constant, is_flat) {
        (true, _) => NUMBER_FIELD_BITS,
        (false, true) => u32::MAX,
        (false, false) => REPLAY_BITS,
    };
    let Some(candidate) = traced.replay_exactly(bits, cx)? else {
        cx.explain(|| "the coefficients swell, so the generators are homogenised".into());
        let found = proven(None, &cone::homogenised(ideal)?, primes, cx)?;
        return Ok(Some(cone::dehomogenised(&found, &ideal.ring, cx)?));
    };
    cx.explain(|| "the trace is replayed over Z".into());
    candidate.prove(cx, |basis| {
        if is_flat {
            return Ok(Some(Evidence::Flat { prime }));
        }
        Ok(is_basis_over(basis, &ideal.generators, cx)?.then_some(Evidence::Replayed { prime }))
    })
}

/// Tries one trace after another, starting with the one given, and each with more patience than the last.
pub fn proven(
    mut first: Option<Traced>,
    ideal: &Ideal,
    primes: &mut LearningPrimes,
    cx: &Context,
) -> Run<Basis> {
    for attempt in 0..TRACES {
        let traced = first
            .take()
            .map_or_else(|| Traced::new(ideal, primes, cx), Ok)?;
        // A wrong trace can be refused as often as the patience allows, at twice the cost each time. So the patience
        // grows slowly, and the work stays polynomial in the number of unlucky primes.
        if let Some(basis) = from_trace(&traced, 2 * (attempt + 1).ilog2(), primes, cx)? {
            return Ok(basis);
        }
    }
    Err(Error::internal("no trace gave a proven basis").into())
}

impl Survey {
    pub fn new(ideal: &Ideal, cx: &Context) -> Result<Survey> {
        let nonzero = ideal.generators.iter().filter(|f| !f.is_zero());
        let ideal = Ideal::new(&ideal.ring, nonzero.cloned().collect());
        let is_replay_enough = is_square(&ideal) || cx.proof == Proof::None;
        let integers = Integers {
            bits: DIRECT_BITS,
            work: if is_replay_enough {
                DIRECT_WORK
            } else {
                usize::MAX
            },
            is_sparse_only: true,
        };
        if let Some(basis) = groebner::exact(&groebner::CompactIntegers(integers), &ideal, cx)? {
            return Ok(Survey::Known(basis));
        }
        let mut primes = Box::new(learning_primes(&ideal, cx));
        let traced = Traced::new(&ideal, &mut primes, cx)?;
        Ok(Survey::Traced(Box::new(traced), primes))
    }

    pub fn basis(self, cx: &Context) -> Run<Basis> {
        match self {
            Survey::Known(basis) => Ok(basis),
            Survey::Traced(traced, mut primes) => {
                let ideal = traced.ideal.clone();
                proven(Some(*traced), &ideal, &mut primes, cx)
            }
        }
    }
}

/// The reduced basis.
pub fn basis(ideal: &Ideal, cx: &Context) -> Run<Basis> {
    Survey::new(ideal, cx)?.basis(cx)
}
