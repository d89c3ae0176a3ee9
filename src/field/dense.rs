//! Schoolbook arithmetic of dense polynomials in one variable: lowest coefficient first, with no leading zero.

use super::Field;

/// Removes leading zeros.
pub fn trimmed<F: Field>(k: &F, mut f: Vec<F::Element>) -> Vec<F::Element> {
    while f.last().is_some_and(|c| k.is_zero(c)) {
        f.pop();
    }
    f
}

/// `f + factor * g`.
pub fn add_scaled<F: Field>(
    k: &F,
    f: &[F::Element],
    g: &[F::Element],
    factor: &F::Element,
) -> Vec<F::Element> {
    let mut sum = f.to_vec();
    sum.resize(f.len().max(g.len()), k.zero());
    k.add_scaled(&mut sum, g, factor);
    trimmed(k, sum)
}

pub fn sub<F: Field>(k: &F, f: &[F::Element], g: &[F::Element]) -> Vec<F::Element> {
    add_scaled(k, f, g, &k.int(-1))
}

pub fn mul<F: Field>(k: &F, f: &[F::Element], g: &[F::Element]) -> Vec<F::Element> {
    let (short, long) = if f.len() <= g.len() { (f, g) } else { (g, f) };
    if short.is_empty() {
        return Vec::new();
    }
    let mut product = vec![k.zero(); f.len() + g.len() - 1];
    for (i, c) in short.iter().enumerate() {
        k.add_scaled(&mut product[i..], long, c);
    }
    product
}

/// The quotient and the remainder of `f` by `g`, which must not be zero.
pub fn divide<F: Field>(
    k: &F,
    f: &[F::Element],
    g: &[F::Element],
) -> (Vec<F::Element>, Vec<F::Element>) {
    let (lead, tail) = g.split_last().expect("the divisor is not zero");
    let inverse = k.inverse(lead);
    let mut rest = f.to_vec();
    let mut quotient = vec![k.zero(); f.len().saturating_sub(tail.len())];
    for (shift, c) in quotient.iter_mut().enumerate().rev() {
        *c = k.mul(&rest[shift + tail.len()], &inverse);
        k.add_scaled(&mut rest[shift..], tail, &k.neg(c));
    }
    rest.truncate(tail.len());
    (quotient, trimmed(k, rest))
}

pub fn monic<F: Field>(k: &F, mut f: Vec<F::Element>) -> Vec<F::Element> {
    if let Some(inverse) = f.last().map(|lead| k.inverse(lead)) {
        k.scale(&mut f, &inverse);
    }
    f
}

/// The inverse of `f` modulo `modulus` by Euclid's algorithm, if they are coprime.
pub fn inverse_modulo<F: Field>(
    k: &F,
    f: &[F::Element],
    modulus: &[F::Element],
) -> Option<Vec<F::Element>> {
    // Throughout, each remainder is its cofactor times f. Monic remainders keep the coefficients small.
    let (mut previous, mut remainder) = (modulus.to_vec(), divide(k, f, modulus).1);
    let (mut previous_cofactor, mut cofactor) = (Vec::new(), vec![k.one()]);
    loop {
        let inverse = k.inverse(remainder.last()?);
        k.scale(&mut remainder, &inverse);
        k.scale(&mut cofactor, &inverse);
        if remainder.len() == 1 {
            return Some(cofactor);
        }
        let (quotient, rest) = divide(k, &previous, &remainder);
        let next = sub(k, &previous_cofactor, &mul(k, &quotient, &cofactor));
        previous = std::mem::replace(&mut remainder, rest);
        previous_cofactor = std::mem::replace(&mut cofactor, next);
    }
}
