//! Extension of an ideal to K(u)[x] for a set u of variables, and contraction back to K[u, x].
//!
//! A basis for a block order with x before u is also a basis over K(u), and the contraction is the saturation by its
//! leading coefficients (Gianni, Trager and Zacharias, 3.7 and 3.8). So no fraction is ever formed.

use super::auxiliary::{Auxiliary, block};
use super::{denominators, saturate_by_each};
use crate::context::Context;
use crate::engine::{self, Quotient};
use crate::error::{Error, Result};
use crate::field::Scalar;
use crate::poly::parameters::Localization;
use crate::poly::{Basis, Ideal, Measure, Order, Polynomial, Ring, monomial};
use crate::race::race;
use rug::Integer;
use std::sync::Arc;

/// How many independent sets are compared before one is chosen.
pub(super) const SETS_COMPARED: usize = 24;
/// A denominator of a higher degree is worth a search for others.
pub(super) const LOW_DEGREE: u64 = 4;

/// The leading monomial in x of a generator.
#[derive(Clone)]
struct Lead {
    monomial: Vec<u32>,
    /// Its coefficients in K[u], in all elements of the block basis that lead with it. That of the generator is first.
    coefficients: Vec<Polynomial>,
}

/// An ideal of K[u, x], seen over K(u).
#[derive(Clone)]
pub struct Localized {
    /// The ideal of K[u, x] that was extended.
    pub ideal: Basis,
    /// The variables u and x, in rising order.
    pub independent: Vec<usize>,
    pub dependent: Vec<usize>,
    /// A minimal basis over K(u) for degrevlex on x, as elements of `ideal`.
    pub generators: Vec<Polynomial>,
    leading: Vec<Lead>,
}

impl Localized {
    pub fn new(ideal: &Basis, independent: &[usize], cx: &Context) -> Result<Localized> {
        let dependent = (0..ideal.ring().width()).filter(|x| !independent.contains(x));
        Localized::in_sequence(ideal, dependent.collect(), independent, cx)
    }

    /// The same with the variables x in any sequence, which serves only for its denominators.
    fn in_sequence(
        ideal: &Basis,
        dependent: Vec<usize>,
        independent: &[usize],
        cx: &Context,
    ) -> Result<Localized> {
        let (ring, count) = (ideal.ring(), dependent.len());
        let auxiliary = Auxiliary::new(
            ring,
            &[block(dependent.clone()), block(independent.to_vec())],
        )?;
        let blocked = auxiliary.basis_up(ideal, cx)?;
        let (mut generators, mut leading) = (Vec::new(), Vec::<Lead>::new());
        for (i, m) in blocked.leading_monomials().enumerate() {
            let m = &m[..count];
            let coefficient = |f: &Polynomial| {
                let top = f.terms().take_while(|(n, _)| n[..count] == *m);
                let terms = top.map(|(n, c)| ([&vec![0; count], &n[count..]].concat(), c.clone()));
                auxiliary.down(&auxiliary.ring.collect(terms))
            };
            match leading
                .iter_mut()
                .find(|lead| monomial::divides(&lead.monomial, m))
            {
                Some(lead) if lead.monomial == m => {
                    lead.coefficients.push(coefficient(&blocked.polynomial(i)))
                }
                Some(_) => {}
                None => {
                    let f = blocked.polynomial(i);
                    leading.push(Lead {
                        monomial: m.to_vec(),
                        coefficients: vec![coefficient(&f)],
                    });
                    generators.push(auxiliary.down(&f));
                }
            }
        }
        Ok(Localized {
            ideal: ideal.clone(),
            independent: independent.to_vec(),
            dependent,
            generators,
            leading,
        })
    }

    /// Over the independent set of the largest size that promises the fewest points in a fibre.
    pub fn with_small_fibre(ideal: &Basis, cx: &Context) -> Result<Localized> {
        let sets = ideal.independent_sets(SETS_COMPARED);
        Localized::new(
            ideal,
            &sets
                .into_iter()
                .min_by_key(|set| ideal.degree_over(set))
                .unwrap_or_default(),
            cx,
        )
    }

    pub fn ring(&self) -> &Arc<Ring> {
        self.ideal.ring()
    }

    /// A component that was found over u, in words.
    pub fn describe(&self, component: &Basis) -> String {
        let names: Vec<&str> = self
            .independent
            .iter()
            .map(|&u| &self.ring().variables[u][..])
            .collect();
        let Measure { dimension, degree } = component.measure();
        format!(
            "of dimension {dimension} and degree {degree}, over {{{}}}",
            names.join(", ")
        )
    }

    /// The extension with one more generator.
    pub fn with(&self, more: &[Polynomial], cx: &Context) -> Result<Localized> {
        Localized::new(&super::sum(&self.ideal, more, cx)?, &self.independent, cx)
    }

    /// K[x] under degrevlex.
    fn fibre_ring(&self) -> Arc<Ring> {
        let names = self
            .dependent
            .iter()
            .map(|&x| self.ring().variables[x].clone())
            .collect();
        Ring::new(
            self.ring().field.clone(),
            names,
            Order::degrevlex(self.dependent.len()),
        )
    }

    /// The dimension of the quotient over K(u), which must be finite.
    pub fn degree(&self) -> Integer {
        let ring = self.fibre_ring();
        let monomials: Vec<Polynomial> = self
            .leading
            .iter()
            .map(|lead| ring.term(&lead.monomial, Scalar::ONE))
            .collect();
        Basis::from_reduced(&ring, &monomials).measure().degree
    }

    /// The fibre over the point u = `values`, unless a leading coefficient vanishes there. Near such a point the
    /// quotient is a free module over K[u].
    pub fn fibre(&self, values: &[Scalar], cx: &Context) -> Result<Option<Basis>> {
        let ring = self.fibre_ring();
        let mut images = vec![ring.zero(); self.ring().width()];
        self.dependent
            .iter()
            .enumerate()
            .for_each(|(place, &x)| images[x] = ring.variable(place));
        self.independent
            .iter()
            .zip(values)
            .for_each(|(&u, c)| images[u] = ring.constant(c.clone()));
        for lead in &self.leading {
            if ring.substitute(&lead.coefficients[0], &images)?.is_zero() {
                return Ok(None);
            }
        }
        let generators: Result<_> = self
            .generators
            .iter()
            .map(|f| ring.substitute(f, &images))
            .collect();
        engine::groebner(&Ideal::new(&ring, generators?), cx).map(Some)
    }

    /// The minimal polynomial of an element over K(u), as a polynomial in a new last variable.
    pub fn minimal_polynomial(
        &self,
        element: &Polynomial,
        cx: &Context,
    ) -> Result<(Arc<Ring>, Polynomial)> {
        let ring = self.ring();
        let names = [&ring.variables[..], &["@".to_string()]].concat();
        let wider = Ring::new(
            ring.field.clone(),
            names,
            Order::degrevlex(ring.width() + 1),
        );
        let found = race(&[true, false], cx, |&eliminates, cx| {
            if eliminates {
                self.minimal_by_elimination(element, &wider, cx)
            } else {
                self.minimal_over_fractions(element, &wider, cx)
            }
        })?;
        Ok((wider, found))
    }

    fn minimal_by_elimination(
        &self,
        element: &Polynomial,
        wider: &Ring,
        cx: &Context,
    ) -> Result<Polynomial> {
        let ring = self.ring();
        // A variable stands for itself, and the Hilbert series then guides the change of order.
        let own = self
            .dependent
            .iter()
            .copied()
            .find(|&x| *element == ring.variable(x));
        let others = block(self.dependent.iter().copied().filter(|&x| Some(x) != own));
        let count = others.len();
        let blocks = [others, vec![own], block(self.independent.clone())];
        let auxiliary = Auxiliary::new(ring, &blocks)?;
        let blocked = if own.is_some() {
            auxiliary.basis_up(&self.ideal, cx)?
        } else {
            let mut generators = auxiliary.all_up(&self.ideal);
            generators.push(
                auxiliary
                    .ring
                    .sub(&auxiliary.ring.variable(count), &auxiliary.up(element)),
            );
            engine::groebner_from_graded(&Ideal::new(&auxiliary.ring, generators), cx)?
        };
        if !blocked
            .leading_monomials()
            .next()
            .is_some_and(|m| monomial::is_one(&m[..count]))
        {
            return Err(Error::internal(
                "an element of a finite algebra has no minimal polynomial",
            ));
        }
        let mut places = blocks.concat();
        places[count] = Some(ring.width());
        Ok(wider.renamed(&blocked.polynomial(0), &places))
    }

    /// The same by the engine for function fields, which interpolates it from fibres.
    fn minimal_over_fractions(
        &self,
        element: &Polynomial,
        wider: &Arc<Ring>,
        cx: &Context,
    ) -> Result<Polynomial> {
        let element = Localization::new(self.ring(), &self.independent).localize(element);
        let minimal = Quotient::new(&self.over_fractions(cx)?)?.minimal_polynomial(&element, cx)?;
        let view = Localization::new(wider, &self.independent);
        view.clear_denominators(&view.local.univariate(&minimal, self.dependent.len()))
    }

    fn coefficients(&self) -> Vec<&[Polynomial]> {
        self.leading
            .iter()
            .map(|lead| &lead.coefficients[..])
            .collect()
    }

    /// The distinct irreducible factors of the generators' leading coefficients, the simplest first.
    pub fn denominators(&self) -> Result<Vec<Polynomial>> {
        denominators::of_least(self.ring(), &self.coefficients())
    }

    /// Irreducible polynomials in u of a low degree, whose saturations lead to the contraction.
    pub(super) fn simple_denominators(&self, cx: &Context) -> Result<Vec<Polynomial>> {
        let mut found = denominators::simple(self.ring(), &self.coefficients(), cx)?;
        // Over one variable, what the denominators of two orders both annul is annulled by their common factors.
        if self.independent.len() == 1 && found.iter().any(|h| h.degree() > LOW_DEGREE) {
            let turned = self.dependent.iter().rev().copied().collect();
            let others = Localized::in_sequence(&self.ideal, turned, &self.independent, cx)?
                .denominators()?;
            found.retain(|h| others.contains(h));
        }
        Ok(found)
    }

    /// The intersection of those primary components of the ideal on which u is independent.
    pub fn contract(&self, cx: &Context) -> Result<Basis> {
        saturate_by_each(self.ideal.clone(), &self.simple_denominators(cx)?, cx)
    }

    /// The extension itself, with fractions as its coefficients.
    pub fn over_fractions(&self, cx: &Context) -> Result<Basis> {
        let view = Localization::new(self.ring(), &self.independent);
        engine::groebner(
            &Ideal::new(
                &view.local,
                self.generators.iter().map(|f| view.localize(f)).collect(),
            ),
            cx,
        )
    }

    /// The contraction of an ideal of K(u)[x] that contains the extension.
    pub fn contract_from_fractions(&self, larger: &Basis, cx: &Context) -> Result<Basis> {
        let view = Localization::new(self.ring(), &self.independent);
        let cleared: Result<Vec<_>> = larger
            .polynomials()
            .iter()
            .map(|f| view.clear_denominators(f))
            .collect();
        self.with(&cleared?, cx)?.contract(cx)
    }
}
