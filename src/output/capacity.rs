//! What Singular and Macaulay2 can hold. A script that passed these bounds would fail to load, crash the system, or
//! silently stand for another ideal. The bounds were measured with Singular 4.3 and 4.4, and Macaulay2 1.21.

use super::script::Language;
use crate::error::{Error, Result};
use crate::field::{AnyField, Coefficients, Scalar};
use crate::poly::{Basis, Criterion, Order, Polynomial};

/// Both systems leave arithmetic with parameters to the library Factory, whose primes have at most this many bits.
const FACTORY_PRIME_BITS: u32 = 29;
const MACAULAY2_PRIME_BITS: u32 = 64;
/// Macaulay2 keeps each total and each weighted degree in 32 signed bits, and Singular reads an exponent as an `int`.
const LARGEST_INT: u64 = i32::MAX as u64;
/// The degree that Singular allows in any ring. For more, the order must ask with `L(bound)`.
const SINGULAR_PLAIN_DEGREE: u64 = 32767;
/// With more parameters than these, Singular wraps their large exponents without a word, and `L` does not help.
const SINGULAR_WIDE_PARAMETERS: usize = 2;

fn refusal(language: Language, lack: &str) -> Error {
    let system = match language {
        Language::Singular => "Singular",
        Language::Macaulay2 => "Macaulay2",
    };
    Error::invalid(format!("{system} has no {lack}"))
}

/// Refuses a field that the system cannot declare or compute in.
pub fn check_field(language: Language, field: &AnyField) -> Result<()> {
    let bits = field.characteristic().significant_bits();
    let is_mixed = matches!(field, AnyField::Extension(_)) && !field.transcendentals().is_empty();
    let lack = match language {
        _ if bits > FACTORY_PRIME_BITS && !field.parameters().is_empty() => {
            "field with a parameter in a characteristic above 2^29"
        }
        Language::Singular if is_mixed => "field with both a minpoly and free parameters",
        Language::Macaulay2 if bits > MACAULAY2_PRIME_BITS => "field of characteristic above 2^64",
        Language::Singular | Language::Macaulay2 => return Ok(()),
    };
    Err(refusal(language, lack))
}

/// The highest degrees among the polynomials of one script.
pub struct Degrees<'a> {
    field: &'a AnyField,
    order: Order,
    total: u64,
    /// Under any of the order's weights, taken without their signs.
    weighted: u64,
    in_parameters: u64,
}

impl<'a> Degrees<'a> {
    pub fn new(field: &'a AnyField, order: Order) -> Self {
        Self {
            field,
            order,
            total: 0,
            weighted: 0,
            in_parameters: 0,
        }
    }

    pub fn note_monomial(&mut self, exponents: &[u32]) {
        self.total = self
            .total
            .max(exponents.iter().map(|&e| u64::from(e)).sum());
        for criterion in self.order.criteria() {
            if let Criterion::Weighted(first, weights) = criterion {
                let parts = weights.iter().zip(&exponents[*first..]);
                let degree = parts
                    .map(|(weight, &e)| weight.unsigned_abs().saturating_mul(e.into()))
                    .fold(0, u64::saturating_add);
                self.weighted = self.weighted.max(degree);
            }
        }
    }

    pub fn note_scalars(&mut self, scalars: &[Scalar]) {
        if self.field.transcendentals().is_empty() {
            return;
        }
        for scalar in scalars {
            let (numerator, denominator) = self.field.fraction(scalar);
            for (exponents, _) in numerator.iter().chain(&denominator) {
                self.in_parameters = self.in_parameters.max(exponents.iter().sum());
            }
        }
    }

    pub fn note_polynomial(&mut self, f: &Polynomial) {
        f.monomials().iter().for_each(|m| self.note_monomial(m));
        self.note_scalars(f.coefficients());
    }

    pub fn note_basis(&mut self, basis: &Basis) {
        // The rows share a table of monomials, which may hold others too.
        let mut is_seen = vec![false; basis.monomials().len()];
        for row in basis.rows() {
            for &column in row.columns.iter() {
                if !std::mem::replace(&mut is_seen[column as usize], true) {
                    self.note_monomial(basis.monomials().get(column as usize));
                }
            }
            if let Coefficients::Scalars(scalars) = &row.coefficients {
                self.note_scalars(scalars);
            }
        }
    }

    /// Refuses degrees that the system cannot hold.
    pub fn check(&self, language: Language) -> Result<()> {
        let has_narrow_parameters = self.field.parameters().len() > SINGULAR_WIDE_PARAMETERS;
        let lack = match language {
            _ if self.in_parameters > LARGEST_INT => "degrees above 2^31-1 in the parameters",
            Language::Singular
                if has_narrow_parameters && self.in_parameters > SINGULAR_PLAIN_DEGREE =>
            {
                "degrees above 32767 in three or more parameters"
            }
            Language::Macaulay2 if self.total.max(self.weighted) > LARGEST_INT => {
                "total or weighted degrees above 2^31-1"
            }
            Language::Singular | Language::Macaulay2 => return Ok(()),
        };
        Err(refusal(language, lack))
    }

    /// The bound on exponents that a ring of Singular must ask for, if its default may be too low. Singular checks a
    /// product against half of the bound.
    pub fn singular_bound(&self) -> Option<u64> {
        (self.total > SINGULAR_PLAIN_DEGREE).then(|| LARGEST_INT.min(2 * self.total))
    }
}
