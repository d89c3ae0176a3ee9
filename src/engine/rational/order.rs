//! Change of order over Q: FGLM modulo primes. With as many standard monomials, the lifted basis is proven once it lies
//! in the ideal.

use super::exact::{self, ExactMap};
use super::quotient::RationalQuotient;
use super::residues::describe;
use super::subideals::{basis_with_forms, turned};
use crate::context::Context;
use crate::error::Result;
use crate::field::Fp;
use crate::lift::{Fractions, Image, Job, Run, Stored};
use crate::poly::{Basis, Monomials, Ring};
use crate::proof::Evidence;
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

impl RationalQuotient {
    /// The reduced basis in another order.
    pub fn reordered(&self, ring: &Arc<Ring>, cx: &Context) -> Run<Basis> {
        let image = |k: &Fp| {
            let Some(algebra) = self.modulo_prime(k, cx)? else {
                return Ok(None);
            };
            let (table, forms) = algebra.reordered_forms(ring)?;
            Ok(Some(Image {
                shape: table.iter().flatten().copied().collect(),
                rows: forms.rows().map(turned).collect(),
            }))
        };
        let stored = Stored::new(cx, "order", || {
            format!("{} {}", ring.order, describe(&self.basis.polynomials()))
        });
        let job = Job::new("change of order", &image).stored_in(stored);
        job.lift(cx, |numbers, prime| {
            let candidate = numbers.map(|numbers| {
                let table = Monomials::collect(ring.width(), numbers.shape.chunks(ring.width()));
                basis_with_forms(ring, table, numbers.rows)
            });
            candidate.prove(cx, |basis| {
                Ok(self
                    .contains_rows(basis, cx)?
                    .then_some(Evidence::Reordered { prime }))
            })
        })
    }

    /// Whether the elements of a basis lie in the ideal. Each monomial of its table must come after its divisors.
    pub(super) fn contains_rows(&self, other: &Basis, cx: &Context) -> Result<bool> {
        let (ring, mut maps) = (self.basis.ring(), FxHashMap::default());
        let (mut places, mut vectors) = (FxHashMap::default(), Vec::<Fractions>::new());
        for (place, m) in other.monomials().iter().enumerate() {
            let mut vector = exact::zero(self.degree());
            if let Some(standard) = self.staircase.place(m) {
                vector.numerators[standard] += 1;
            } else if let Some(x) = m.iter().rposition(|&e| e > 0) {
                let mut parent = m.to_vec();
                parent[x] -= 1;
                if let Entry::Vacant(entry) = maps.entry(x) {
                    entry.insert(ExactMap::new(
                        &self.basis,
                        &self.staircase,
                        &ring.variable(x),
                        cx,
                    )?);
                }
                vector = maps[&x].apply(&vectors[places[&parent[..]]])?;
            }
            places.insert(m, place);
            vectors.push(vector);
        }
        let vector = |column: &u32| &vectors[*column as usize];
        Ok(other.rows().iter().all(|row| {
            let coefficients = row.coefficients.integers().iter();
            exact::cancels(coefficients.zip(row.columns.iter().map(vector)))
        }))
    }
}
