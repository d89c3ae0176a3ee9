//! The steps from I to M, each only up to the degree at which its multiplicity is certain.
//!
//! The leading monomials that g adds to an ideal bound the multiplicity of its step from below. Those of any elements of
//! the quotient by g bound it from above. Where the bounds meet, these elements have the quotient's largest components.

use super::{Missing, add_shares};
use crate::context::Context;
use crate::engine;
use crate::error::{Error, Result};
use crate::ideal::Truncated;
use crate::poly::{Basis, Ideal, Measure, Monomials, Polynomial, measure_of_multiples};
use rug::Integer;
use rustc_hash::FxHashSet;

/// The first limit is this far above the degree of an element, and each rise adds this part of the distance.
const FIRST_DISTANCE: u64 = 4;
const RISE: u64 = 4;

/// An ideal between I and M.
struct Between<'a> {
    inner: &'a Basis,
    /// They generate it together with I.
    added: Vec<Polynomial>,
    elements: Option<Truncated>,
    /// Leading monomials of it, which have all the multiplicity that it has beyond I.
    leads: Monomials,
    /// That of M/I.
    dimension: i64,
}

fn leads(ideal: &Ideal) -> impl Iterator<Item = &[u32]> {
    ideal.generators.iter().map(|f| f.monomials().get(0))
}

impl Between<'_> {
    /// The multiplicity of the multiples of a leading monomial of M that are not yet leading.
    fn share(&self, leads: &Monomials, m: &[u32], cx: &Context) -> Result<Integer> {
        cx.budget.spend((2 * leads.len() * m.len()) as u64)?;
        Ok(measure_of_multiples(leads.iter(), m).degree_at(self.dimension))
    }

    /// The leading monomials with some of a larger ideal, if these have so much multiplicity.
    fn leads_with(
        &self,
        known: &Ideal,
        larger: &Ideal,
        mut wanted: Integer,
        cx: &Context,
    ) -> Result<Option<Monomials>> {
        let (mut all, old) = (self.leads.clone(), leads(known).collect::<FxHashSet<_>>());
        for m in leads(larger).filter(|m| !old.contains(m)) {
            let share = self.share(&all, m, cx)?;
            if share > 0 {
                all.push(m);
                wanted -= share;
            }
            if wanted == 0 {
                return Ok(Some(all));
            }
        }
        Ok(None)
    }

    /// Adds an element whose leading monomial has a share. Returns an ideal with the largest components of the quotient by
    /// it, unless the field or the coefficients make that dear.
    fn add(&mut self, g: Polynomial, cx: &Context) -> Result<Option<Ideal>> {
        let (one, own) = (vec![0; self.inner.ring().width()], g.degree());
        if self
            .elements
            .as_ref()
            .is_none_or(|known| known.degree <= own)
        {
            self.elements = Truncated::sum(self.inner, &self.added, own + FIRST_DISTANCE, cx)?;
        }
        while let Some(known) = &self.elements {
            let Some((sum, quotient)) = known.sum_and_quotient(&g, cx)? else {
                break;
            };
            let most = measure_of_multiples(leads(&quotient), &one);
            if most.dimension == self.dimension
                && let Some(leads) =
                    self.leads_with(&known.elements, &sum.elements, most.degree, cx)?
            {
                (self.elements, self.leads) = (Some(sum), leads);
                self.added.push(g);
                return Ok(Some(quotient));
            }
            let higher = known
                .degree
                .checked_add((known.degree - own).div_ceil(RISE));
            let higher = higher.ok_or_else(Error::exponent_overflow)?;
            self.elements = Truncated::sum(self.inner, &self.added, higher, cx)?;
        }
        Ok(None)
    }
}

/// The primes of top dimension in the support of `outer`/`inner`, unless the field or the coefficients make this way dear.
pub fn support(
    inner: &Basis,
    outer: &Basis,
    measure: &Measure,
    cx: &Context,
) -> Result<Option<Vec<Missing>>> {
    let mut between = Between {
        inner,
        added: Vec::new(),
        elements: None,
        leads: Monomials::collect(inner.ring().width(), inner.leading_monomials()),
        dimension: measure.dimension,
    };
    let (mut missing, mut left) = (Vec::new(), measure.degree.clone());
    for (i, lead) in outer.leading_monomials().enumerate() {
        if left > 0 && between.share(&between.leads, lead, cx)? > 0 {
            let Some(quotient) = between.add(outer.polynomial(i), cx)? else {
                return Ok(None);
            };
            let quotient = engine::groebner(&quotient, cx)?;
            left -= quotient.measure().degree;
            add_shares(&mut missing, &quotient, cx)?;
        }
    }
    Ok(Some(missing))
}
