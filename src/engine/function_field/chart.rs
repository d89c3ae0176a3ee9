//! A parameter that a grading makes superfluous.
//!
//! Let the generators be homogeneous in the variables and the parameters together, and let t have the weight 1. Dividing
//! each of the others by t to the power of its weight takes the ideal with t = 1 to the ideal itself. That only scales the
//! terms, so it takes the reduced basis along.

use crate::error::Result;
use crate::field::{Field, Fp, FunctionField, Scalar, Terms};
use crate::linalg::{Echelon, Matrix};
use crate::poly::parameters::checked_exponent;
use crate::poly::{Basis, Ideal, Polynomial, Ring};
use std::sync::Arc;

/// The weights are guessed modulo this prime, and then tested.
const PRIME: u32 = (1 << 31) - 1;

/// The terms of a multiple of `f` without denominators, each with the exponents of the variables and then the parameters.
fn expanded(ring: &Ring, f: &Polynomial) -> Terms {
    let denominator = ring.field.common_denominator(f.coefficients());
    let terms = f.terms().flat_map(|(m, c)| {
        let numerator = ring.field.fraction(&ring.field.mul(c, &denominator)).0;
        let own = || m.iter().map(|&e| u64::from(e));
        let joined = move |(e, c): (Vec<u64>, Scalar)| (own().chain(e).collect(), c);
        numerator.into_iter().map(joined)
    });
    terms.collect()
}

/// The inverse of [`expanded`], for distinct terms among which those of one monomial are neighbours.
fn collected(ring: &Ring, terms: &Terms) -> Polynomial {
    let (width, mut f) = (ring.width(), ring.zero());
    for run in terms.chunk_by(|a, b| a.0[..width] == b.0[..width]) {
        let m: Vec<u32> = run[0].0[..width].iter().map(|&e| e as u32).collect();
        let own = run.iter().map(|(e, c)| (e[width..].to_vec(), c.clone()));
        f.push(&m, ring.field.polynomial_in_parameters(own.collect()));
    }
    f
}

fn degree(weights: &[i64], exponents: &[u64]) -> i128 {
    let pairs = weights.iter().zip(exponents);
    pairs.map(|(&w, &e)| i128::from(w) * i128::from(e)).sum()
}

/// The place of a parameter, and weights that give it 1 and make all these polynomials homogeneous.
fn grading(all: &[Terms], variables: usize, width: usize) -> Option<(usize, Vec<i64>)> {
    let k = Fp::new(PRIME);
    let mut differences = Echelon::new(&k, width);
    for terms in all {
        let entry = |i: usize, j: usize| k.sub(&k.reduce(terms[i].0[j]), &k.reduce(terms[0].0[j]));
        differences.insert(&Matrix::from_fn(terms.len(), width, entry));
    }
    let form = differences.finish();
    let centred = |&w: &u32| i64::from(w) - if w > PRIME / 2 { PRIME.into() } else { 0 };
    let kernel = form.kernel(&k);
    let guesses = form.free.iter().zip(kernel.rows());
    let mut guesses = guesses
        .filter(|&(&place, _)| place >= variables)
        .map(|(&place, row)| (place, row.iter().map(centred).collect::<Vec<_>>()));
    guesses.find(|(_, weights)| {
        let agree = |pair: &[(Vec<u64>, Scalar)]| {
            degree(weights, &pair[0].0) == degree(weights, &pair[1].0)
        };
        all.iter().all(|terms| terms.windows(2).all(agree))
    })
}

/// An ideal with such a parameter set to 1.
pub struct Chart {
    pub ideal: Ideal,
    whole: Arc<Ring>,
    /// The place of the parameter among the variables and the parameters, and the weights of the others.
    place: usize,
    weights: Vec<i64>,
}

impl Chart {
    pub fn new(field: &FunctionField, ideal: &Ideal) -> Option<Chart> {
        let (whole, width) = (&ideal.ring, ideal.ring.width());
        let nonzero = ideal.generators.iter().filter(|f| !f.is_zero());
        let mut all: Vec<Terms> = nonzero.map(|f| expanded(whole, f)).collect();
        let (place, mut weights) = grading(&all, width, width + field.names.len())?;
        let mut names = field.names.clone();
        names.remove(place - width);
        weights.remove(place);
        // The other exponents of a term determine the one that is lost, so no two terms merge.
        for (exponents, _) in all.iter_mut().flatten() {
            exponents.remove(place);
        }
        let ring = whole.with_field(field.prime.with_parameters(&names));
        let generators = all.iter().map(|terms| collected(&ring, terms)).collect();
        Some(Chart {
            ideal: Ideal::new(&ring, generators),
            whole: whole.clone(),
            place,
            weights,
        })
    }

    /// The basis of the whole ideal, from that of the chart.
    pub fn restore(&self, basis: &Basis) -> Result<Basis> {
        let homogeneous = |f: &Polynomial| {
            let mut terms = expanded(basis.ring(), f);
            let degrees = terms.iter().map(|(e, _)| degree(&self.weights, e));
            let top = degrees.max().unwrap_or(0);
            for (exponents, _) in &mut terms {
                let missing = u64::try_from(top - degree(&self.weights, exponents));
                let missing = checked_exponent(missing.unwrap_or(u64::MAX))?;
                exponents.insert(self.place, missing.into());
            }
            Ok(collected(&self.whole, &terms))
        };
        let all: Result<Vec<_>> = basis.polynomials().iter().map(homogeneous).collect();
        Ok(Basis::from_reduced(&self.whole, &all?))
    }
}
