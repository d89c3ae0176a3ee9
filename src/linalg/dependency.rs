//! The first linear dependency in a sequence of vectors, by elimination.

use crate::error::Result;
use crate::field::Field;

/// The coefficients, the last of them 1, of the shortest relation among `first`, `next(first)`, and so on.
pub fn first_dependency<F: Field>(
    k: &F,
    first: Vec<F::Element>,
    next: impl FnMut(&[F::Element]) -> Result<Vec<F::Element>>,
) -> Result<Vec<F::Element>> {
    charged_dependency(k, first, next, |_, _| Ok(()))
}

/// The same, where `charge` is told of each product of a factor and a row before it is made.
pub fn charged_dependency<F: Field>(
    k: &F,
    first: Vec<F::Element>,
    mut next: impl FnMut(&[F::Element]) -> Result<Vec<F::Element>>,
    charge: impl Fn(&F::Element, &[F::Element]) -> Result<()>,
) -> Result<Vec<F::Element>> {
    // Each row is a vector, followed by the combination of the sequence that gives it.
    let (width, mut vector) = (first.len(), first);
    let mut rows: Vec<(usize, Vec<F::Element>)> = Vec::new();
    loop {
        let mut row = [vector.clone(), vec![k.zero(); rows.len()], vec![k.one()]].concat();
        for (pivot, earlier) in &rows {
            let factor = k.neg(&row[*pivot]);
            charge(&factor, earlier)?;
            k.add_scaled(&mut row, earlier, &factor);
        }
        let Some(pivot) = row[..width].iter().rposition(|entry| !k.is_zero(entry)) else {
            return Ok(row.split_off(width));
        };
        let inverse = k.inverse(&row[pivot]);
        charge(&inverse, &row)?;
        k.scale(&mut row, &inverse);
        rows.push((pivot, row));
        vector = next(&vector)?;
    }
}
