//! Elements of a field as text that Singular, Macaulay2 and zdecomp all read: `2/3`, `(a+1)`, `(3*t)/(t+1)`.

use super::{AnyField, Field, Scalar, Terms, dense_to_terms};
use rug::Integer;
use std::fmt::Write;

impl AnyField {
    /// Whether `a` is written with a minus sign, and the text after it, which can stand before `*x`.
    /// `names` spells the [`Self::parameters`]. Residues lie around zero.
    pub fn signed_text(&self, a: &Scalar, names: &[String]) -> (bool, String) {
        if a.is_prime_constant() {
            return self.signed_constant(a);
        }
        let (numerator, denominator) = self.fraction(a);
        let (mut numerator, denominator) = (self.flattened(numerator), self.flattened(denominator));
        let negative = self.signed_constant(&numerator[0].1).0;
        if negative {
            numerator.iter_mut().for_each(|(_, c)| *c = self.neg(c));
        }
        let operand = |terms: &Terms| match &terms[..] {
            [(m, _)] if m.iter().all(|&e| e == 0) => self.terms_text(terms, names),
            _ => format!("({})", self.terms_text(terms, names)),
        };
        match operand(&denominator).as_str() {
            "1" => (negative, operand(&numerator)),
            denominator => (negative, format!("{}/{denominator}", operand(&numerator))),
        }
    }

    /// An element with its sign.
    pub fn text(&self, a: &Scalar) -> String {
        let (negative, text) = self.signed_text(a, &self.parameters());
        if negative { format!("-{text}") } else { text }
    }

    /// The monic minimal polynomial of the algebraic generator, if there is one. `names` spells the parameters.
    pub fn minpoly_text(&self, names: &[String]) -> Option<String> {
        let AnyField::Extension(k) = self else {
            return None;
        };
        Some(self.terms_text(&dense_to_terms(&k.minpoly), names))
    }

    fn signed_constant(&self, c: &Scalar) -> (bool, String) {
        match (self, c) {
            (AnyField::Extension(k), _) => k.base.signed_constant(c),
            (AnyField::Function(k), _) => k.prime.signed_constant(c),
            (AnyField::Word(k), _) if c.word() > k.p() / 2 => {
                (true, (k.p() - c.word()).to_string())
            }
            (AnyField::Large(p), _) if Integer::from(c.to_rational().numer() * 2) > **p => {
                (true, self.text(&self.neg(c)))
            }
            (_, Scalar::Small(n)) => (*n < 0, n.unsigned_abs().to_string()),
            _ => (
                c.to_rational().is_negative(),
                c.to_rational().as_abs().to_string(),
            ),
        }
    }

    /// Terms over the constants as terms in all parameters over the prime field.
    fn flattened(&self, terms: Terms) -> Terms {
        if !matches!(self, AnyField::Extension(_)) {
            return terms;
        }
        let expand = |(m, c): (Vec<u64>, Scalar)| {
            dense_to_terms(c.coordinates())
                .into_iter()
                .map(move |(power, c)| ([&power[..], &m].concat(), c))
        };
        terms.into_iter().flat_map(expand).collect()
    }

    /// A polynomial over the prime field.
    pub(super) fn terms_text(&self, terms: &Terms, names: &[String]) -> String {
        let mut text = String::new();
        for (m, c) in terms {
            let (negative, magnitude) = self.signed_constant(c);
            let mut factors: Vec<String> = (m.iter().zip(names).filter(|(e, _)| **e > 0))
                .map(|(e, name)| {
                    if *e == 1 {
                        name.clone()
                    } else {
                        format!("{name}^{e}")
                    }
                })
                .collect();
            if magnitude != "1" || factors.is_empty() {
                factors.insert(0, magnitude);
            }
            let sign = if negative {
                "-"
            } else if text.is_empty() {
                ""
            } else {
                "+"
            };
            let _ = write!(text, "{sign}{}", factors.join("*"));
        }
        text
    }
}
