//! One conjugate of a prime as text. Its field is an extension of the ring's, so coefficients are polynomials in a generator.

use super::{Document, Notation};
use crate::decompose::absolute::Conjugate;
use crate::field::Field;
use crate::poly::Polynomial;

/// The name of the generator and its minimal polynomial, unless the field is the ring's own.
pub fn field(notation: &Notation, one: &Conjugate) -> Option<(String, String)> {
    let (minpoly, name) = (one.minpoly.as_ref()?, one.ring.variables.last()?);
    let mut out = Document::new(Notation {
        univariate: name.clone(),
        ..notation.clone()
    });
    out.univariate(minpoly);
    Some((name.clone(), out.to_string()))
}

/// Adds a generator of the conjugate, with each coefficient that holds the field's generator in parentheses.
pub fn polynomial<'a>(out: &mut Document<'a>, one: &Conjugate, f: &'a Polynomial) {
    if one.minpoly.is_none() {
        return out.polynomial(f);
    }
    let (notation, a) = (&out.notation, one.ring.width() - 1);
    let k = &notation.field;
    let terms: Vec<_> = f.terms().collect();
    let mut text = Vec::new();
    for group in terms.chunk_by(|(m, _), (n, _)| m[..a] == n[..a]) {
        let (leading, coefficient) = group[0];
        let mut monomial = Vec::new();
        notation.monomial(&mut monomial, &leading[..a]);
        if leading[a] == 0 {
            notation.term(&mut text, coefficient, &monomial);
            continue;
        }
        let is_negative = k.signed_text(coefficient, &notation.parameters).0;
        let mut inner = Vec::new();
        for (m, c) in group {
            let mut power = Vec::new();
            super::notation::power(&mut power, &one.ring.variables[a], m[a].into());
            let c = if is_negative { k.neg(c) } else { (*c).clone() };
            notation.term(&mut inner, &c, &power);
        }
        text.extend(if is_negative { b"-(" } else { b"+(" });
        text.extend(inner.strip_prefix(b"+").unwrap_or(&inner));
        text.push(b')');
        text.extend(monomial);
    }
    out.put(&String::from_utf8_lossy(
        text.strip_prefix(b"+").unwrap_or(&text),
    ));
}
