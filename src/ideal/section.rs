//! What the section of a cone by a random linear space suggests, where only generators are known. It proves nothing.

use super::{SPREAD, Specialisation, sum};
use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::field::Field;
use crate::poly::{Ideal, Order, Polynomial, Ring};
use crate::random::Purpose;

/// The nanoseconds that a term costs for each variable of the section, times each term of its image.
const TERM_WORK: f64 = 5.0;

/// Whether forms seem to generate a Cohen-Macaulay ideal of this codimension, modulo which the `others` divide no zero.
///
/// In one more variable than the codimension, the zeros are finitely many lines. The last variable then divides no zero
/// just if the ideal is Cohen-Macaulay (Sally).
pub fn looks_perfect(
    ideal: &Ideal,
    codimension: usize,
    others: &[Polynomial],
    cx: &Context,
) -> Result<bool> {
    let mut rng = cx.rng(Purpose::FibrePoints);
    let map = Specialisation::new(&ideal.ring, &mut rng, cx);
    let names = (0..=codimension).map(|x| format!("@{x}")).collect();
    let ring = Ring::new(
        map.ring.field.clone(),
        names,
        Order::degrevlex(codimension + 1),
    );
    let mut linear_form = || {
        let term = |x: usize| ring.scale(&ring.variable(x), &ring.field.random(&mut rng, SPREAD));
        (0..ring.width())
            .map(term)
            .fold(ring.zero(), |sum, term| ring.add(&sum, &term))
    };
    let images: Vec<Polynomial> = (0..ideal.ring.width()).map(|_| linear_form()).collect();
    let restricted = |f: Polynomial| {
        let degree = f.degree() as f64;
        let image_terms: f64 = (1..=codimension).map(|i| 1.0 + degree / i as f64).product();
        let work = TERM_WORK * image_terms * (f.len() * ring.width()) as f64;
        cx.budget.spend(work as u64)?;
        ring.substitute(&f, &images)
    };
    let all = |forms: &[Polynomial]| -> Result<Vec<Polynomial>> {
        forms
            .iter()
            .filter_map(|f| map.polynomial(f))
            .map(restricted)
            .collect()
    };
    let lines = engine::groebner(&Ideal::new(&ring, all(&ideal.generators)?), cx)?;
    if lines.measure().dimension != 1 || lines.leading_monomials().any(|m| m[codimension] > 0) {
        return Ok(false);
    }
    for f in all(others)? {
        if !sum(&lines, &[f], cx)?.is_finite() {
            return Ok(false);
        }
    }
    Ok(true)
}
