//! The radical over any field (Jambor, Algorithm 4.8).
//!
//! The separable parts of the variables' minimal polynomials lie over a field L of roots of the parameters. They
//! generate the nilradical of the algebra over L, and its vectors over K are the nilradical over K.

use super::contraction::contract;
use super::separable::{embed, separable_part};
use crate::algebra::Algebra;
use crate::context::Context;
use crate::engine::Quotient;
use crate::error::Result;
use crate::field::{Field, Scalar};
use crate::linalg::Reduced;
use crate::poly::{Basis, Polynomial};

/// The algebra over L modulo its nilradical. It is separable, so its degree is the number of points.
pub struct Separated {
    pub algebra: Quotient,
    /// L consists of these roots of the elements of K.
    root: u64,
}

impl Separated {
    /// Steps 1 to 3. A variable that generates the algebra makes the others needless.
    pub fn new(algebra: &Quotient, cx: &Context) -> Result<Separated> {
        let (ring, mut parts) = (algebra.ring(), Vec::new());
        for x in algebra.staircase().variables().into_iter().rev() {
            let minimal = algebra.minimal_polynomial(&ring.variable(x), cx)?;
            let part = separable_part(&ring.field, &minimal)?;
            cx.explain(|| {
                let (name, degree, roots) = (&ring.variables[x], minimal.len() - 1, part.polynomial.len() - 1);
                format!("jambor: the minimal polynomial of {name} has degree {degree}, and its separable part {roots}")
            });
            parts.extend((part.polynomial.len() < minimal.len()).then(|| (ring.variable(x), part)));
            if minimal.len() > algebra.degree() {
                break;
            }
        }
        let root = parts.iter().map(|(_, part)| part.root).max().unwrap_or(1);
        let mut extended = Separated {
            algebra: algebra.clone(),
            root,
        };
        if root > 1 {
            cx.explain(|| {
                format!("jambor: the parameters are replaced by their roots of order {root}")
            });
            let generators: Vec<_> = algebra
                .basis()
                .polynomials()
                .iter()
                .map(|f| extended.image(f))
                .collect();
            extended.algebra = Quotient::new(&Basis::from_reduced(ring, &generators))?;
        }
        let values: Vec<_> = parts
            .into_iter()
            .map(|(x, part)| (x, part.over(&ring.field, root).into()))
            .collect();
        Ok(Separated {
            algebra: extended.algebra.modulo_values(&values, cx)?,
            root,
        })
    }

    /// A polynomial over K as one over L.
    pub fn image(&self, f: &Polynomial) -> Polynomial {
        f.map_coefficients(|c| embed(&self.algebra.ring().field, c, self.root))
    }

    /// Steps 4 and 5: the quotient of the original algebra by its nilradical.
    pub fn contracted(&self, original: &Quotient, cx: &Context) -> Result<Quotient> {
        if self.root == 1 {
            return Ok(self.algebra.clone());
        }
        let dense = |algebra: &Quotient| Algebra::new(&algebra.ring().field, algebra.basis());
        let (whole, separable) = (dense(original)?, dense(&self.algebra)?.charging(&cx.budget));
        let (k, monomial) = (&whole.k, |place: &usize| {
            whole.staircase.monomials.get(*place)
        });
        let (free, pivots): (Vec<usize>, Vec<usize>) = (0..whole.degree())
            .partition(|place| separable.staircase.place(monomial(place)).is_some());
        let dropped: Vec<_> = pivots
            .iter()
            .map(|place| whole.ring().term(monomial(place), k.neg(&Scalar::ONE)))
            .collect();
        let nilradical = contract(
            k,
            &Reduced {
                pivots,
                free,
                rows: separable.coordinates(&dropped)?,
            },
            self.root,
        );
        original.modulo(
            &nilradical
                .rows()
                .map(|row| whole.polynomial(row))
                .collect::<Vec<_>>(),
            cx,
        )
    }
}

/// The quotient by the nilradical.
pub fn radical(algebra: &Quotient, cx: &Context) -> Result<Quotient> {
    Separated::new(algebra, cx)?.contracted(algebra, cx)
}
