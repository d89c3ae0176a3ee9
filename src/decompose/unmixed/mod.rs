//! The equidimensional parts of an ideal, and whether it has only one.
//!
//! A route that needs no primes takes turns with the route through the primary components, so that these questions are
//! answered wherever a decomposition is found.

mod hull;
mod parts;
#[cfg(test)]
mod tests;

pub use hull::hull;

use super::listing::{Entry, Extent, Given, Listing};
use super::positive::{self, Question, is_complete_intersection};
use super::{Finding, Form, Goal, Listener, Measure, Primary, by_generators};
use crate::context::Context;
use crate::engine;
use crate::error::{Error, Result};
use crate::ideal::{self, Presented};
use crate::poly::{Basis, Ideal, Polynomial};
use crate::race::race;
use parts::{Depth, Descent};
use rayon::prelude::*;
use std::cmp::Reverse;

/// The stack of the thread that chooses embedded parts: as deep as those of the other threads.
const STACK_BYTES: usize = 32 << 20;

#[derive(Clone, Copy)]
enum Route {
    WithoutPrimes,
    ByPrimes,
}

const ROUTES: [Route; 2] = [Route::WithoutPrimes, Route::ByPrimes];

/// The parts by falling dimension, or the first alone. The listener may hear of some, each as the `prime` of a finding.
pub fn equidimensional(
    input: &Ideal,
    is_top_only: bool,
    form: Form,
    listener: Listener,
    cx: &Context,
) -> Result<Listing> {
    let (ideal, cx) = (Presented::new(input), &cx.with_fixed_seed());
    // The first race is for many threads, for checkpoints, and for generators that need no basis.
    let is_plain = rayon::current_num_threads() == 1 && cx.checkpoint.is_none();
    let unique = if is_top_only {
        parts(&ideal, Depth::Top, listener, cx)?
    } else if is_plain && form != Form::Generators {
        None
    } else {
        parts(&ideal, Depth::Isolated, listener, cx)?
    };
    let parts = match unique {
        Some(parts) => parts,
        None => chosen_parts(&ideal, listener, cx)?,
    };
    let quiet = &cx.silent();
    let entry = |part: &Unmixed| {
        let shown = match form {
            Form::Summary | Form::Rur => None,
            Form::Generators => Some(by_generators::few(&input.ring, &part.ideal, &ideal, quiet)?),
            Form::Gb => Some(Given::Basis(engine::reordered(
                part.ideal.basis(quiet)?,
                &input.ring,
                quiet,
            )?)),
        };
        Ok(Entry {
            dimension: part.dimension,
            degree: match form {
                Form::Generators => None,
                _ => Some(part.ideal.basis(quiet)?.measure().degree),
            },
            ideal: shown,
            ..Entry::default()
        })
    };
    let entries: Vec<Entry> = parts.par_iter().map(entry).collect::<Result<_>>()?;
    // The input has the dimension and the degree of its first part.
    let extent = match entries.first() {
        Some(top) => Extent {
            dimension: Some(top.dimension),
            degree: top.degree.clone(),
        },
        None if form == Form::Generators => Extent::of_dimension(-1),
        None => Measure::EMPTY.into(),
    };
    Ok(Listing { extent, entries })
}

/// An unmixed ideal. It has no basis yet if it is the input, and that was seen without one.
struct Unmixed {
    dimension: i64,
    ideal: Presented,
}

impl Unmixed {
    fn of(basis: &Basis) -> Unmixed {
        Unmixed {
            dimension: basis.measure().dimension,
            ideal: Presented::with_basis(basis, &[]),
        }
    }
}

/// `None` says that the depth is `Isolated`, and that the ideal has an embedded prime.
fn parts(
    ideal: &Presented,
    depth: Depth,
    listener: Listener,
    cx: &Context,
) -> Result<Option<Vec<Unmixed>>> {
    // A race favours its first route. Below the hull the components are mostly the quicker way, as on Decker, Greuel
    // and Pfister's examples and on Chou's geometry theorems.
    let mut routes = ROUTES;
    if depth != Depth::Top {
        routes.reverse();
    }
    race(&routes, cx, |route, cx| match route {
        Route::WithoutPrimes => {
            let found = Descent::new(ideal, listener).run(depth, cx)?;
            Ok(found.map(|parts| parts.iter().map(Unmixed::of).collect()))
        }
        Route::ByPrimes => parts_by_primes(ideal, depth, &cx.silent()),
    })
}

/// A part with an embedded prime is not unique, and the two routes choose differently. The same one must win in every
/// run, so they race from the basis alone, on one thread and without a checkpoint: there work is counted repeatably.
fn chosen_parts(ideal: &Presented, listener: Listener, cx: &Context) -> Result<Vec<Unmixed>> {
    ideal.basis(&cx.silent())?;
    if cx.shard.is_some() {
        return Err(Error::ShardDone);
    }
    let cx = &Context {
        checkpoint: None,
        ..cx.clone()
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1);
    let pool = (pool.stack_size(STACK_BYTES).build())
        .map_err(|error| Error::limit(format!("cannot start a thread: {error}")))?;
    let found = pool.install(|| parts(ideal, Depth::All, listener, cx))?;
    found.ok_or_else(|| Error::internal("a descent ended above the embedded parts"))
}

/// The intersections of the primary components of each dimension.
fn parts_by_primes(ideal: &Presented, depth: Depth, cx: &Context) -> Result<Option<Vec<Unmixed>>> {
    // The minimal primes alone may give the hull, or show a complete intersection that has no basis yet.
    let is_in_steps = depth == Depth::Top || ideal.known_basis().is_none();
    let goal = if is_in_steps {
        Goal::Primes
    } else {
        Goal::Primary
    };
    let mut found = super::findings(ideal, goal, None, cx)?;
    let Some(top) = found.iter().map(|one| one.dimension).max() else {
        return Ok(Some(Vec::new()));
    };
    if is_in_steps && is_complete_intersection(ideal, &found) {
        return Ok(Some(vec![Unmixed {
            dimension: top,
            ideal: ideal.clone(),
        }]));
    }
    let is_wanted = |one: &Finding| depth != Depth::Top || one.dimension == top;
    let is_known = |one: &Finding| !matches!(one.primary, Primary::Unknown);
    let has_hull = depth == Depth::Top && found.iter().filter(|one| is_wanted(one)).all(is_known);
    if is_in_steps && !has_hull {
        found = completed(ideal, found, Goal::Primary, cx)?;
    }
    if depth == Depth::Isolated && found.iter().any(|one| one.embedded) {
        return Ok(None);
    }
    found.retain(is_wanted);
    found.sort_by_key(|one| Reverse(one.dimension));
    let part = |level: &[Finding]| {
        let components = level.iter().map(|one| one.primary_basis(cx));
        let mut components: Vec<Basis> = components.collect::<Result<_>>()?;
        components.sort_by(Basis::compare);
        Ok(Unmixed::of(&ideal::intersect_all(
            ideal.ring(),
            &components,
            cx,
        )?))
    };
    let levels = found.chunk_by(|a, b| a.dimension == b.dimension);
    levels.map(part).collect::<Result<_>>().map(Some)
}

/// The components that the goal asks for, given the minimal primes.
fn completed(
    ideal: &Presented,
    primes: Vec<Finding>,
    goal: Goal,
    cx: &Context,
) -> Result<Vec<Finding>> {
    match ideal.known_basis() {
        // With a basis the search first simplifies the ideal, which gains more than finding the primes again costs.
        Some(_) => Question::of(goal).answer(ideal, cx),
        None => Question::of(goal).complete(ideal, primes, cx),
    }
}

/// Why an ideal is not unmixed.
pub enum Mixture {
    /// An element of the hull that is not in the ideal.
    Element(Polynomial),
    /// The generators of an associated prime of this dimension, which is below that of the ideal.
    Prime(i64, Vec<Polynomial>),
}

/// The measure of the ideal, and a witness unless all its associated primes have one dimension.
pub fn mixture(input: &Ideal, cx: &Context) -> Result<(Measure, Option<Mixture>)> {
    let (ideal, cx) = (Presented::new(input), &cx.with_fixed_seed());
    let (found, primes) = race(&ROUTES, cx, |route, cx| match route {
        Route::WithoutPrimes => Ok((mixture_by_hull(&ideal, &cx.silent())?, Vec::new())),
        Route::ByPrimes => {
            let mut primes = super::findings(&ideal, Goal::Primes, None, cx)?;
            if lowest_prime(&primes).is_none() && !is_complete_intersection(&ideal, &primes) {
                primes = completed(&ideal, primes, Goal::Associated, cx)?;
            }
            Ok((lowest_prime(&primes), primes))
        }
    })?;
    let in_order = |f: &Polynomial| input.ring.reordered(f);
    let found = found.map(|found| match found {
        Mixture::Element(f) => Mixture::Element(in_order(&f)),
        Mixture::Prime(dimension, all) => {
            Mixture::Prime(dimension, all.iter().map(in_order).collect())
        }
    });
    Ok((positive::measure(&ideal, &primes, cx)?, found))
}

fn mixture_by_hull(ideal: &Presented, cx: &Context) -> Result<Option<Mixture>> {
    let basis = ideal.basis(cx)?;
    if basis.is_finite() {
        return Ok(None);
    }
    Ok(ideal::first_outside(basis, &hull(ideal, cx)?)?.map(Mixture::Element))
}

/// A prime of the lowest dimension, unless all have the same.
fn lowest_prime(primes: &[Finding]) -> Option<Mixture> {
    let lowest = primes.iter().min_by_key(|one| one.dimension)?;
    let is_mixed = primes.iter().any(|one| one.dimension > lowest.dimension);
    is_mixed.then(|| Mixture::Prime(lowest.dimension, lowest.prime.generators().to_vec()))
}
