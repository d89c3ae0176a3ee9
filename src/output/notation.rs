//! How numbers, monomials and terms are spelled. A basis can have 10^7 terms, so a small term allocates nothing.

use rug::Integer;

use super::{Answer, Report};
use crate::field::{AnyField, Scalar};
use crate::input::{rur_name, univariate_name};
use crate::poly::Ring;

/// A field, and the names that its parameters and a ring's variables have in one format.
#[derive(Clone)]
pub struct Notation {
    pub field: AnyField,
    /// Whether the coefficients are only the integers of that field.
    pub has_integers: bool,
    pub parameters: Vec<String>,
    pub variables: Vec<String>,
    /// The variable of univariate polynomials.
    pub univariate: String,
}

impl Notation {
    /// The names as they were declared.
    pub fn of(ring: &Ring) -> Self {
        let (field, variables) = (ring.field.clone(), ring.variables.clone());
        Self {
            parameters: field.parameters(),
            univariate: univariate_name(&field),
            field,
            has_integers: ring.has_integers,
            variables,
        }
    }

    /// The names in which `report` is written.
    pub fn of_report(report: &Report) -> Self {
        let mut notation = Self::of(&report.ideal.ring);
        if matches!(report.answer, Answer::Components(_)) {
            notation.univariate = rur_name(&report.ideal.ring);
        }
        notation
    }

    /// The minimal polynomial of the field's algebraic generator, which is its first parameter.
    pub fn minpoly(&self) -> Option<String> {
        self.field.minpoly_text(&self.parameters)
    }

    /// The parameters that satisfy no equation.
    pub fn transcendentals(&self) -> &[String] {
        &self.parameters[self.parameters.len() - self.field.transcendentals().len()..]
    }

    /// Appends `*x^2*y`, and nothing for the monomial 1.
    pub fn monomial(&self, out: &mut Vec<u8>, exponents: &[u32]) {
        for (name, &exponent) in self.variables.iter().zip(exponents) {
            power(out, name, exponent.into());
        }
    }

    /// Appends a term with its sign, `+` included. `monomial` is as [`Notation::monomial`] writes it.
    pub fn term(&self, out: &mut Vec<u8>, coefficient: &Scalar, monomial: &[u8]) {
        match (&self.field, coefficient) {
            (AnyField::Word(k), _) => {
                small_term(out, symmetric(coefficient.word(), k.p()), monomial)
            }
            (AnyField::Rational, &Scalar::Small(n)) => small_term(out, n, monomial),
            (field, _) => {
                let (negative, magnitude) = field.signed_text(coefficient, &self.parameters);
                spelled_term(out, negative, &magnitude, monomial);
            }
        }
    }

    pub fn scalar(&self, value: &Scalar) -> String {
        let mut out = Vec::new();
        self.term(&mut out, value, b"");
        String::from_utf8_lossy(out.strip_prefix(b"+").unwrap_or(&out)).into_owned()
    }

    /// A polynomial in the parameters of which only the zeros matter. It needs no sign and no parentheses.
    pub fn in_parameters(&self, value: &Scalar) -> String {
        let (_, text) = self.field.signed_text(value, &self.parameters);
        let inside = text
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'));
        inside.unwrap_or(&text).to_owned()
    }
}

/// Appends `*name^exponent`, in its shortest form.
pub fn power(out: &mut Vec<u8>, name: &str, exponent: u64) {
    if exponent > 0 {
        out.push(b'*');
        out.extend_from_slice(name.as_bytes());
    }
    if exponent > 1 {
        out.push(b'^');
        decimal(out, exponent);
    }
}

/// The residue of least absolute value, as Singular and Macaulay2 print it.
#[inline]
pub fn symmetric(residue: u32, p: u32) -> i64 {
    i64::from(residue) - if residue > p / 2 { i64::from(p) } else { 0 }
}

#[inline]
pub fn small_term(out: &mut Vec<u8>, coefficient: i64, monomial: &[u8]) {
    out.push(if coefficient < 0 { b'-' } else { b'+' });
    match monomial {
        [_star, rest @ ..] if coefficient.unsigned_abs() == 1 => out.extend_from_slice(rest),
        _ => {
            decimal(out, coefficient.unsigned_abs());
            out.extend_from_slice(monomial);
        }
    }
}

pub fn integer_term(out: &mut Vec<u8>, coefficient: &Integer, monomial: &[u8]) {
    match coefficient.to_i64() {
        Some(small) => small_term(out, small, monomial),
        None => spelled_term(
            out,
            coefficient.is_negative(),
            &coefficient.as_abs().to_string_radix(10),
            monomial,
        ),
    }
}

fn spelled_term(out: &mut Vec<u8>, negative: bool, magnitude: &str, monomial: &[u8]) {
    if magnitude == "1" {
        return small_term(out, if negative { -1 } else { 1 }, monomial);
    }
    out.push(if negative { b'-' } else { b'+' });
    out.extend_from_slice(magnitude.as_bytes());
    out.extend_from_slice(monomial);
}

const EIGHT_DIGITS: u64 = 100_000_000;
const ASCII_ZEROS: u64 = 0x3030_3030_3030_3030;

/// The eight digits of `n < 10^8`, one a byte, the first in the lowest. Each step splits all lanes in two at once:
/// multiplying by 5243 / 2^19 divides by 100 below 10^4, and by 103 / 2^10 divides by 10 below 100.
#[inline]
fn digits(n: u64) -> u64 {
    let fours = (n / 10_000) | ((n % 10_000) << 32);
    let hundreds = ((fours * 5243) >> 19) & 0x0000_007f_0000_007f;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | ((twos - 10 * tens) << 8)
}

#[inline]
fn decimal(out: &mut Vec<u8>, n: u64) {
    if n >= EIGHT_DIGITS {
        decimal(out, n / EIGHT_DIGITS);
        out.extend_from_slice(&(digits(n % EIGHT_DIGITS) | ASCII_ZEROS).to_le_bytes());
    } else {
        let digits = digits(n);
        let leading_zeros = (digits.trailing_zeros() as usize / 8).min(7);
        out.extend_from_slice(&((digits | ASCII_ZEROS) >> (8 * leading_zeros)).to_le_bytes());
        out.truncate(out.len() - leading_zeros);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimal_agrees_with_the_standard_library() {
        let edges = (0..20)
            .flat_map(|e| [10u64.pow(e) - 1, 10u64.pow(e)])
            .chain([u64::MAX]);
        for n in (0..10_000)
            .flat_map(|n| [n, n * 10_001, n * 987_654_321_987])
            .chain(edges)
        {
            let mut out = b"x".to_vec();
            decimal(&mut out, n);
            assert_eq!(out, format!("x{n}").as_bytes());
        }
    }

    #[test]
    fn a_unit_coefficient_shows_only_on_the_constant_term() {
        let mut out = Vec::new();
        for (coefficient, monomial) in [(1, "*x^2"), (-1, "*x*y"), (i64::MIN, "*y"), (-1, "")] {
            small_term(&mut out, coefficient, monomial.as_bytes());
        }
        assert_eq!(out, b"+x^2-x*y-9223372036854775808*y-1");
    }

    #[test]
    fn residues_are_symmetric() {
        assert_eq!(
            [
                symmetric(1, 2),
                symmetric(2, 3),
                symmetric(3, 7),
                symmetric(4, 7)
            ],
            [1, -1, 3, -3]
        );
    }
}
