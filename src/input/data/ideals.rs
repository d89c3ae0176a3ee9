//! The operations of scripts on ideals that need Gröbner bases. In a quotient ring they work on the preimages.

use std::rc::Rc;
use std::sync::Arc;

use super::generators::{Generators, Listing};
use super::space::Space;
use super::transfer::RingMap;
use super::value::Value;
use crate::context::Context;
use crate::decompose::{self, Method};
use crate::error::Result;
use crate::field::AnyField;
use crate::input::fault::{Outcome, refuse};
use crate::poly::{Basis, Ideal, Measure, Order, Polynomial, Ring, monomial};
use crate::{engine, ideal};

/// One of [`ideal::intersect`], [`ideal::quotient_by_ideal`] and [`ideal::saturate_by_ideal`].
pub type Operation = fn(&Basis, &Basis, &Context) -> Result<Basis>;

impl Generators {
    /// The ideal with this degrevlex basis.
    pub(super) fn computed(space: &Arc<Space>, basis: Basis, cx: &Context) -> Generators {
        if space.ring.has_integers {
            return Generators::of_integers(space, &basis.ideal());
        }
        let given = basis
            .ideal()
            .reordered(&space.ring)
            .generators
            .into_iter()
            .map(Rc::new)
            .collect();
        let bases = [basis.into(), Default::default()];
        Generators {
            standard: Some(cx.clone()),
            listing: Listing::Near,
            bases,
            ..Generators::new(space, given)
        }
    }

    fn cached(&self, slot: usize, compute: impl FnOnce() -> Outcome<Basis>) -> Outcome<Basis> {
        if self.space.ring.has_integers {
            return refuse!(
                "this is not understood over the integers; --field replaces them by a field"
            );
        }
        let basis = self.bases[slot].get().cloned().map_or_else(compute, Ok)?;
        Ok(self.bases[slot].get_or_init(|| basis).clone())
    }

    fn graded_basis(&self, cx: &Context) -> Outcome<Basis> {
        self.cached(0, || Ok(ideal::basis(&self.ideal(), cx)?))
    }

    /// The reduced basis for the ring's own order.
    pub fn basis(&self, cx: &Context) -> Outcome<Basis> {
        if self.space.ring.order.is_degrevlex() {
            return self.graded_basis(cx);
        }
        self.cached(1, || Ok(engine::groebner(&self.ideal(), cx)?))
    }

    /// The reduced basis, without the elements that the relations account for, and over Q without denominators.
    pub(super) fn standard_generators(&self, cx: &Context) -> Outcome<Vec<Rc<Polynomial>>> {
        let mut all = self.basis(cx)?.polynomials();
        if !self.space.relations.is_empty() {
            let relations = Generators::new(&self.space, Vec::new()).basis(cx)?;
            all.retain(|f| !ideal::is_leading(&relations, f.monomials().get(0)));
        }
        let ring = &self.space.ring;
        let scaled = |f: Polynomial| match ring.field {
            AnyField::Rational => primitive(ring, &f),
            _ => f,
        };
        Ok(all.into_iter().map(scaled).map(Rc::new).collect())
    }

    /// Whether the generators that the script sees are a Gröbner basis.
    pub fn is_standard(&self, cx: &Context) -> Outcome<bool> {
        let leading = || {
            let all = self.given.iter().map(|f| &**f).chain(&self.space.relations);
            all.filter_map(Polynomial::leading).map(|(m, _)| m)
        };
        Ok(self.standard.is_some()
            || self
                .basis(cx)?
                .leading_monomials()
                .all(|m| leading().any(|lead| monomial::divides(lead, m))))
    }

    /// Those of the monomials that are no leading monomials of the ideal.
    pub fn standard_among(&self, monomials: Generators, cx: &Context) -> Outcome<Generators> {
        let (basis, mut kept) = (self.basis(cx)?, monomials.given);
        kept.retain(|f| !ideal::is_leading(&basis, f.monomials().get(0)));
        Ok(Generators::new(&self.space, kept))
    }

    pub fn measure(&self, cx: &Context) -> Outcome<Measure> {
        Ok(self.graded_basis(cx)?.measure())
    }

    pub fn contains(&self, other: &Generators, cx: &Context) -> Outcome<bool> {
        let basis = self.graded_basis(cx)?;
        Ok(
            !ideal::members(&basis, &other.ideal().reordered(basis.ring()).generators)?
                .contains(&false),
        )
    }

    /// `value` with each of its polynomials in normal form.
    pub fn reduce(&self, value: &Value, cx: &Context) -> Outcome<Value> {
        let basis = self.basis(cx)?;
        value.map(&self.space, &self.space, &|f| {
            Ok(engine::normal_forms(&basis, std::slice::from_ref(f))?.remove(0))
        })
    }

    pub fn combine(
        &self,
        operation: Operation,
        other: &Value,
        cx: &Context,
    ) -> Outcome<Generators> {
        let other = Generators::of(&self.space, other)?.graded_basis(cx)?;
        Ok(Generators::computed(
            &self.space,
            operation(&self.graded_basis(cx)?, &other, cx)?,
            cx,
        ))
    }

    pub fn eliminate(&self, variables: &[usize], cx: &Context) -> Outcome<Generators> {
        if self.space.ring.has_integers {
            let kept = self.strong_basis(cx)?.eliminate(variables, cx)?;
            return Ok(Generators::of_integers(&self.space, &kept));
        }
        Ok(Generators::computed(
            &self.space,
            ideal::eliminate(&self.ideal(), variables, cx)?,
            cx,
        ))
    }

    /// The preimage under a map that fixes the field, by elimination from the graph of the map.
    pub fn preimage(&self, map: &RingMap, cx: &Context) -> Outcome<Generators> {
        let (source, target) = (&map.source.ring, &self.space.ring);
        if source.field != target.field || source.has_integers || target.has_integers {
            return refuse!("a kernel or preimage needs rings over the same field");
        }
        let (first, width) = (target.width(), target.width() + source.width());
        let graph = Ring::new(
            source.field.clone(),
            [&target.variables[..], &source.variables].concat(),
            Order::degrevlex(width),
        );
        let up = |f: &Polynomial| graph.renamed(f, &(0..first).map(Some).collect::<Vec<_>>());
        let mut all: Vec<Polynomial> = self.ideal().generators.iter().map(up).collect();
        for i in 0..source.width() {
            all.push(graph.sub(
                &graph.variable(first + i),
                &up(&map.apply(&source.variable(i))?),
            ));
        }
        let kept = ideal::eliminate(
            &Ideal::new(&graph, all),
            &(0..first).collect::<Vec<_>>(),
            cx,
        )?;
        let places: Vec<_> = (0..width).map(|i| i.checked_sub(first)).collect();
        let given = kept
            .polynomials()
            .iter()
            .map(|f| Rc::new(source.renamed(f, &places)))
            .collect();
        Ok(Generators::new(&map.source, given).standardised(cx))
    }

    pub fn radical(&self, cx: &Context) -> Outcome<Generators> {
        let graded = self.ideal().reordered(&ideal::graded(&self.space.ring));
        self.space.check_integers(&graded.generators)?;
        Ok(Generators::computed(
            &self.space,
            decompose::radical(&graded, Method::Auto, cx)?.basis,
            cx,
        ))
    }
}

/// The intersection of ideals of one ring.
pub fn intersection(space: &Arc<Space>, ideals: &[Value], cx: &Context) -> Outcome<Value> {
    if space.ring.has_integers {
        return super::integers::intersection(space, ideals, cx);
    }
    let bases = ideals
        .iter()
        .map(|value| Generators::of(space, value)?.graded_basis(cx));
    let basis = ideal::intersect_all(
        &ideal::graded(&space.ring),
        &bases.collect::<Outcome<Vec<_>>>()?,
        cx,
    )?;
    Ok(Generators::computed(space, basis, cx).into())
}

/// The multiple of a polynomial over Q that has coprime integers as coefficients, and a positive leading one.
pub fn primitive(ring: &Ring, f: &Polynomial) -> Polynomial {
    if f.is_zero() {
        return ring.zero();
    }
    let leading = ring.field.normalize(f.coefficients().to_vec()).get(0);
    ring.scale(&ring.monic(f), &leading)
}
