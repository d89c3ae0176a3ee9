//! The operations of scripts on ideals over Z. The systems list other generators, so only the ideals are kept.

use std::rc::Rc;
use std::sync::Arc;

use super::generators::Generators;
use super::space::Space;
use super::value::Value;
use crate::context::Context;
use crate::decompose::integer;
use crate::engine::integer::StrongBasis;
use crate::error::Result;
use crate::input::fault::Outcome;
use crate::poly::{Ideal, Polynomial};

impl Generators {
    /// An ideal of a ring that differs from the space's at most in its order.
    pub(super) fn of_integers(space: &Arc<Space>, ideal: &Ideal) -> Generators {
        let given = ideal
            .reordered(&space.ring)
            .generators
            .into_iter()
            .map(Rc::new);
        Generators::new(space, given.collect()).rearranged()
    }

    pub(super) fn strong_basis(&self, cx: &Context) -> Outcome<StrongBasis> {
        let ideal = self.ideal();
        self.space.check_integers(&ideal.generators)?;
        Ok(integer::basis(&ideal, cx)?)
    }

    pub fn integer_quotient(&self, divisor: &Value, cx: &Context) -> Outcome<Generators> {
        self.by_each_generator(StrongBasis::quotient, divisor, cx)
    }

    pub fn integer_saturation(&self, divisor: &Value, cx: &Context) -> Outcome<Generators> {
        self.by_each_generator(StrongBasis::saturate, divisor, cx)
    }

    fn by_each_generator(
        &self,
        divide: fn(&StrongBasis, &Polynomial, &Context) -> Result<StrongBasis>,
        divisor: &Value,
        cx: &Context,
    ) -> Outcome<Generators> {
        let basis = self.strong_basis(cx)?;
        let divisors = Generators::of(&self.space, divisor)?
            .ideal()
            .reordered(basis.ring())
            .generators;
        self.space.check_integers(&divisors)?;
        let parts: Result<Vec<_>> = divisors.iter().map(|f| divide(&basis, f, cx)).collect();
        let meet = StrongBasis::intersect_all(basis.ring(), &parts?, cx)?;
        Ok(Generators::of_integers(&self.space, &meet.ideal()))
    }
}

pub(super) fn intersection(space: &Arc<Space>, ideals: &[Value], cx: &Context) -> Outcome<Value> {
    let bases = ideals
        .iter()
        .map(|value| Generators::of(space, value)?.strong_basis(cx));
    let bases: Vec<StrongBasis> = bases.collect::<Outcome<_>>()?;
    let meet = StrongBasis::intersect_all(&crate::ideal::graded(&space.ring), &bases, cx)?;
    Ok(Generators::of_integers(space, &meet.ideal()).into())
}
