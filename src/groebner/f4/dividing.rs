//! F4 on homogeneous generators that divides each new element by some variables, as often as it can.
//!
//! Under degrevlex the last variable divides a form as often as it divides its leading monomial. So the result is
//! saturated by that variable (Bayer), and the components that it removes never get their basis.

use super::{F4, Input, Selection};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::domain::Domain;
use crate::groebner::halt::Run;
use crate::groebner::hints::Hints;
use crate::groebner::matrix::{Origin, Sparse};
use crate::groebner::table::Id;
use crate::groebner::widening::if_affordable;
use crate::poly::{Basis, HilbertSeries, Ideal, Polynomial};

/// What a run divides by, and what it is to find.
#[derive(Default)]
pub struct Division {
    pub divisors: Vec<usize>,
    /// The Hilbert series of the quotient by the generators, if it is known.
    pub series: Option<HilbertSeries>,
    pub extent: Extent,
}

/// How far a run goes.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Extent {
    /// To the last generator, so that their minimal set is all that it finds.
    #[default]
    Generators,
    /// To this degree. It finds some elements of the saturation, and proves nothing about the others.
    Degree(u64),
    Basis,
}

/// An ideal between the given one and its saturation by the divisors.
pub struct Divided {
    pub basis: Option<Basis>,
    /// Few generators of it. They are a minimal set if nothing was divided.
    pub generators: Vec<Polynomial>,
    /// Whether any element was divided.
    pub has_grown: bool,
}

/// The result of a run on homogeneous generators, unless the domain cannot afford it.
pub fn divided<D: Domain>(
    domain: &D,
    ideal: &Ideal,
    division: &Division,
    cx: &Context,
) -> Result<Option<Divided>> {
    let hints = match division.extent {
        // The series would have the later generators dropped.
        Extent::Degree(last) => Hints {
            last_degree: Some(last),
            ..Hints::default()
        },
        Extent::Generators | Extent::Basis => Hints {
            series: division.series.clone(),
            ..Hints::default()
        },
    };
    if_affordable(&ideal.ring, |layout| {
        F4::with_hints(domain, ideal, &hints, layout, cx)?.run_dividing(division, cx)
    })
}

impl<D: Domain> F4<'_, D> {
    fn run_dividing(&mut self, division: &Division, cx: &Context) -> Run<Divided> {
        let (mut generators, mut has_grown) = (Vec::new(), false);
        while division.extent != Extent::Generators || !self.inputs.is_empty() {
            let rank = self.skip_complete_degrees();
            let Some(degree) = self.lowest_degree() else {
                break;
            };
            let selection = self.pairs_or_inputs(degree)?;
            if selection.is_empty() {
                continue;
            }
            // No generator may be lost.
            self.screen.is_trusted = self.last_degree < u64::MAX && selection.inputs.is_empty();
            let mut shape = selection.matrix(&mut self.builder, &self.store, &self.budget)?;
            let mut span = self.reduce(&mut shape, rank, cx)?;
            let monomials = self
                .builder
                .copy_monomials(&span.rows, &mut self.store.table);
            // The generators as they were given are shorter than their remainders.
            let needed: Option<Vec<u32>> = match &span.origin {
                _ if selection.inputs.is_empty() => Some(Vec::new()),
                Origin::Rows(sources) => {
                    Some(sources.iter().map(|&row| shape.rows[row].element).collect())
                }
                Origin::Complete | Origin::Sampled => None,
            };
            for row in std::mem::take(&mut span.rows) {
                let content = self.content(&row, &monomials, &division.divisors);
                if content.iter().all(|&e| e == 0) {
                    span.rows.push(row);
                } else {
                    self.queue_quotient(row, &monomials, &content)?;
                    (self.pairs.shortfall, has_grown) = (None, true);
                }
            }
            let new = self.adopt(span, selection, shape);
            let needed = needed.unwrap_or_else(|| new.clone().collect());
            generators.extend(needed.into_iter().map(|element| self.polynomial(element)));
            self.update(new, degree)?;
            let done = self.elements() as u64;
            cx.progress("saturation", done, Some(done + self.pairs.len() as u64));
        }
        let unread = self.inputs.iter().rev();
        generators.extend(unread.map(|input| self.polynomial(input.element)));
        let wants_basis = division.extent == Extent::Basis;
        Ok(Divided {
            basis: wants_basis.then(|| self.basis()).transpose()?,
            generators,
            has_grown,
        })
    }

    /// The pairs of a degree go before its generators, so a generator gives something new only if it is needed.
    fn pairs_or_inputs(&mut self, degree: u64) -> Run<Selection> {
        let mut selection = self.select(degree)?;
        if !selection.pairs.is_empty() {
            self.queue(std::mem::take(&mut selection.inputs));
        }
        Ok(selection)
    }

    /// The exponents of the largest monomial in the divisors that divides a row.
    fn content(&self, row: &Sparse<D::Entry>, monomials: &[Id], divisors: &[usize]) -> Vec<u32> {
        let table = &self.store.table;
        let mut content = vec![0; self.ring.width()];
        divisors.iter().for_each(|&x| content[x] = u32::MAX);
        // The last terms differ most from the first.
        for &column in row.columns[..1].iter().chain(row.columns.iter().rev()) {
            let exponents = table
                .layout
                .exponents(table.get(monomials[column as usize]));
            content
                .iter_mut()
                .zip(exponents)
                .for_each(|(least, e)| *least = e.min(*least));
            if content.iter().all(|&e| e == 0) {
                break;
            }
        }
        content
    }

    /// Lets the quotient of a row by a monomial wait as a generator.
    fn queue_quotient(
        &mut self,
        row: Sparse<D::Entry>,
        monomials: &[Id],
        divisor: &[u32],
    ) -> Run<()> {
        let table = &mut self.store.table;
        let divisor = table.insert(divisor)?;
        let quotients = row
            .columns
            .iter()
            .map(|&column| table.quotient(monomials[column as usize], divisor));
        let mut tail: Vec<Id> = quotients.collect::<Run<_>>()?;
        let lead = tail.remove(0);
        let element = self.store.push(lead, tail);
        self.coefficients.push(row.entries);
        self.queue(vec![Input {
            degree: self.degree(element),
            element,
        }]);
        Ok(())
    }

    /// A stored element, made monic.
    fn polynomial(&self, element: u32) -> Polynomial {
        let ids = [&[self.store.lead(element)], self.store.tail(element)].concat();
        let (entries, mut f) = (&self.coefficients[element as usize], self.ring.zero());
        for (m, entry) in self.store.table.unpack(&ids).iter().zip(entries) {
            f.push(m, self.domain.ratio(entry, &entries[0]));
        }
        f
    }
}
