//! Intersections, quotients and saturations over Q whose elimination swells, though their result may be small.
//!
//! Each is the kernel of a map between quotients by proven bases, and a kernel can only grow modulo a prime. So a
//! candidate with the leading monomials of the exact result modulo a prime is proven once it lies in the kernel.

use super::residues::reduce_ideal;
use crate::context::Context;
use crate::error::Result;
use crate::field::{Coefficients, Field, Fp, make_primitive};
use crate::groebner::{self, Hints};
use crate::lift::{Image, Job, Numbers, Run};
use crate::poly::{Basis, Ideal, Monomials, Ring, Row};
use crate::proof::Evidence;
use std::sync::Arc;

/// The monomials of all terms as the shape, and their coefficients.
fn image_of(k: &Fp, basis: &Basis) -> Image {
    let columns = basis.rows().iter().flat_map(|row| &row.columns);
    let monomials = columns.flat_map(|&m| basis.monomials().get(m as usize));
    let rows = basis
        .rows()
        .iter()
        .map(|row| k.unpack(&row.coefficients).into_owned());
    Image {
        shape: monomials.copied().collect(),
        rows: rows.collect(),
    }
}

fn basis_of(ring: &Arc<Ring>, numbers: Numbers) -> Basis {
    let mut places = 0..;
    let rows = numbers.rows.into_iter().map(|mut row| {
        make_primitive(&mut row.numerators);
        Row {
            columns: places.by_ref().take(row.numerators.len()).collect(),
            coefficients: Coefficients::Integers(row.numerators),
        }
    });
    let table = Monomials::collect(ring.width(), numbers.shape.chunks(ring.width()));
    // That table repeats monomials, so the basis is stored anew.
    let repeating = Basis::from_rows(ring, Arc::new(table), rows.collect());
    Basis::from_reduced(ring, &repeating.polynomials())
}

/// The part of the basis that the hints ask for, by many primes. `lies_in_kernel` tests a candidate.
pub fn lifted(
    ideal: &Ideal,
    hints: &Hints,
    lies_in_kernel: &dyn Fn(&Basis) -> Result<bool>,
    cx: &Context,
) -> Run<Basis> {
    // The images are not stored, so a shard has nothing to share.
    let quiet = &Context {
        shard: None,
        ..cx.silent()
    };
    let image = |k: &Fp| {
        let Some(image) = reduce_ideal(k, ideal) else {
            return Ok(None);
        };
        let found = groebner::exact_with(k, &image, hints, quiet)?;
        Ok(found.map(|basis| image_of(k, &basis)))
    };
    Job::new("elimination", &image).lift(quiet, |numbers, prime| {
        let candidate = numbers.map(|numbers| basis_of(&ideal.ring, numbers));
        candidate.prove(cx, |basis| {
            Ok(lies_in_kernel(basis)?.then_some(Evidence::Kernel { prime }))
        })
    })
}
