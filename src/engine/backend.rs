//! The one place that looks at a field to choose how to compute over it.

use super::family::has_fibres;
use crate::field::{AnyField, Fp, FunctionField};
use crate::poly::Ring;
use crate::poly::parameters::Restriction;
use std::sync::Arc;

/// The route that the costly operations take.
pub enum Backend<'a> {
    /// F_p for a word prime, on the kernels.
    Word(&'a Fp),
    /// Q, by primes.
    Rational,
    /// F_q or a number field. With the generator as a variable, the work goes to the back end of the prime field.
    Extension(Restriction),
    /// Q(t), or F_p(t) for a word prime, by fibres.
    Function(&'a FunctionField),
    /// Any other field, by its own exact arithmetic.
    Exact,
}

impl Backend<'_> {
    pub fn of(ring: &Arc<Ring>) -> Backend<'_> {
        let has_kernels = |view: &Restriction| {
            matches!(
                view.restricted.field,
                AnyField::Word(_) | AnyField::Rational
            )
        };
        match &ring.field {
            AnyField::Word(k) => Backend::Word(k),
            AnyField::Rational => Backend::Rational,
            AnyField::Function(k) if has_fibres(k) => Backend::Function(k),
            _ => Restriction::new(ring)
                .filter(has_kernels)
                .map_or(Backend::Exact, Backend::Extension),
        }
    }
}

/// Evaluates `$work` with `$domain` as the domain in which rows over the field are reduced exactly, without fractions.
macro_rules! with_domain {
    ($field:expr, $domain:ident => $work:expr) => {
        match $field {
            $crate::field::AnyField::Word($domain) => $work,
            $crate::field::AnyField::Rational => {
                let $domain = &$crate::groebner::CompactIntegers::UNBOUNDED;
                $work
            }
            $domain if $domain.transcendentals().is_empty() => $work,
            functions => {
                let $domain = &$crate::groebner::Polynomials(functions);
                $work
            }
        }
    };
}
pub(super) use with_domain;
