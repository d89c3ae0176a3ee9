//! Intersections, quotients and saturations over Q whose elimination swells, though their result may be small.
//!
//! Each is the kernel of a map between quotients by proven bases, and a kernel can only grow modulo a prime. So a
//! candidate with the leading monomials of the exact result modulo a prime is proven once it lies in the kernel.

use super::reduce_polynomial;
use crate::context::Context;
use crate::error::Result;
use crate::field::{Coefficients, Field, Fp, make_primitive};
use crate::groebner::{self, Hints};
use crate::lift::{self, Image, Job, Stored};
use crate::poly::{Basis, Ideal, Monomials, Polynomial, Row};
use std::sync::Arc;

/// The part of the basis that the hints ask for, by many primes. `lies_in_kernel` tests a candidate.
pub fn lifted(
    ideal: &Ideal,
    hints: &Hints,
    lies_in_kernel: &dyn Fn(&Basis) -> Result<bool>,
    cx: &Context,
) -> Result<Basis> {
    let (ring, quiet) = (
        &ideal.ring,
        &Context {
            shard: None,
            ..cx.silent()
        },
    );
    let image = |k: &Fp| {
        let reduce =
            |f: &Polynomial| reduce_polynomial(k, f).filter(|image| image.len() == f.len());
        let Some(generators) = ideal.generators.iter().map(reduce).collect() else {
            return Ok(None);
        };
        let found = groebner::exact_with(
            k,
            &Ideal::new(&ring.with_field(k.any()), generators),
            hints,
            quiet,
        )?;
        Ok(found.map(|basis| {
            let monomials = basis
                .rows()
                .iter()
                .flat_map(|row| &row.columns)
                .flat_map(|&m| basis.monomials().get(m as usize));
            let rows = basis
                .rows()
                .iter()
                .map(|row| k.unpack(&row.coefficients).into_owned());
            Image {
                shape: monomials.copied().collect(),
                rows: rows.collect(),
            }
        }))
    };
    lift::lift(
        &Job {
            stage: "elimination",
            stored: Stored::default(),
            image: &image,
        },
        quiet,
        |candidate| {
            let mut places = 0..;
            let rows = candidate.rows.into_iter().map(|mut row| {
                make_primitive(&mut row.numerators);
                Row {
                    columns: places.by_ref().take(row.numerators.len()).collect(),
                    coefficients: Coefficients::Integers(row.numerators),
                }
            });
            let table = Monomials::collect(ring.width(), candidate.shape.chunks(ring.width()));
            // That table repeats monomials, so the basis is stored anew.
            let basis = Basis::from_reduced(
                ring,
                &Basis::from_rows(ring, Arc::new(table), rows.collect()).polynomials(),
            );
            Ok((cx.skips_proof() || lies_in_kernel(&basis)?).then_some(basis))
        },
    )
}
