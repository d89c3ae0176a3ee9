//! A polynomial in two variables from its restrictions to the lines through one point.
//!
//! On the line of slope c, the coefficient of z^i is the form of degree i around that point, at (1, c). So one line more
//! than the degree gives all forms, where sparse interpolation takes two lines for each term.

use super::line::Newton;
use super::oracle::Sparse;
use crate::field::{FibreField, Field, dense};

/// `f(z - a)`, in as many coefficients.
fn shifted(k: &FibreField, f: &[u32], a: u32) -> Vec<u32> {
    f.iter().rfold(Vec::new(), |sum, c| {
        let mut next = [&[*c], &sum[..]].concat();
        k.add_scaled(&mut next, &sum, &k.neg(&a));
        next
    })
}

/// The polynomial that is `restrictions[j]` on the line `base + z * (1, slopes[j])`, unless there is none. Its degree
/// must be below the number of slopes, and these must be distinct.
pub fn from_pencil(
    k: &FibreField,
    base: &[u32],
    slopes: &[u32],
    restrictions: Vec<Vec<u32>>,
) -> Option<Sparse> {
    let size = slopes.len();
    let mut newton = Newton::new(k, size);
    for (&slope, restriction) in slopes.iter().zip(restrictions) {
        newton.push(slope, restriction);
    }
    let forms = newton.polynomials();
    if forms.iter().enumerate().any(|(i, form)| form.len() > i + 1) {
        return None;
    }
    // For each power of the second variable, its coefficient as a polynomial in the first.
    let coefficient = |j: usize| {
        let terms = forms[j..]
            .iter()
            .map(|form| form.get(j).copied().unwrap_or(0));
        shifted(k, &terms.collect::<Vec<_>>(), base[0])
    };
    let coefficients: Vec<Vec<u32>> = (0..size).map(coefficient).collect();
    let mut terms = Sparse::new();
    for i in (0..size).rev() {
        let own: Vec<u32> = coefficients[..size - i].iter().map(|f| f[i]).collect();
        let own = dense::trimmed(k, shifted(k, &own, base[1]));
        let nonzero = own.into_iter().enumerate().rev().filter(|&(_, c)| c != 0);
        terms.extend(nonzero.map(|(j, c)| (vec![i as u32, j as u32], c)));
    }
    Some(terms)
}
