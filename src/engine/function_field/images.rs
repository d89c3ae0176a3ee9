//! Zero-dimensional bases as images in a fibre, and back.

use super::lifting::Functions;
use crate::algebra::{Algebra, Projection, Staircase};
use crate::field::{FibreField, Field, Scalar};
use crate::lift::Image;
use crate::linalg::Matrix;
use crate::poly::{Basis, Monomials, Ring};
use std::sync::Arc;

/// Appends a basis, by its standard and then its leading monomials, and by the normal forms of the latter.
pub fn push_basis(image: &mut Image, table: &Monomials, forms: &Matrix<u32>) {
    image
        .shape
        .extend([table.len() - forms.height(), forms.height()].map(|count| count as u32));
    image.shape.extend(table.iter().flatten());
    image
        .rows
        .extend((0..forms.height()).map(|i| forms.row(i).to_vec()));
}

pub fn image_of_quotients(algebra: &Algebra<FibreField>, all: &[Projection<u32>]) -> Image {
    let (mut image, staircase): (_, &Staircase) = (Image::of_rows(Vec::new()), &algebra.staircase);
    for onto in all {
        let corners = staircase.corners(&algebra.basis, &onto.kept, &onto.dropped);
        let table = staircase.table(&algebra.basis, &onto.kept, &onto.dropped, &corners);
        push_basis(&mut image, &table, &algebra.corner_forms(onto, &corners));
    }
    image
}

/// The bases that [`push_basis`] has appended.
pub fn bases_of(ring: &Arc<Ring>, found: Functions) -> Vec<Basis> {
    let (mut shape, mut rows, mut all) = (&found.shape[..], found.rows.into_iter(), Vec::new());
    let width = ring.width();
    while let [standard, leading, rest @ ..] = shape {
        let table;
        (table, shape) = rest.split_at((standard + leading) as usize * width);
        let (standard, leading) = table.split_at(*standard as usize * width);
        let polynomial = |(lead, row): (&[u32], Vec<Scalar>)| {
            let tail = standard
                .chunks(width)
                .zip(row[1..].iter().map(|c| ring.field.neg(c)));
            ring.collect(tail.chain([(lead, row[0].clone())]))
        };
        let polynomials: Vec<_> = leading
            .chunks(width)
            .zip(rows.by_ref())
            .map(polynomial)
            .collect();
        all.push(Basis::from_reduced(ring, &polynomials));
    }
    all
}
