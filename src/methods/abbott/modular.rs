//! Polynomials over Q from their images modulo many primes (Algorithm 3.22).
//!
//! Modulo a usable prime the minimal polynomial divides the image of the true one (Theorem 3.20). So only the images of
//! the highest degree are combined, and a polynomial of that degree that annuls the element is the minimal one.

use super::minimal::{self, Powers};
use crate::context::Context;
use crate::engine::Quotient;
use crate::error::{Error, Result};
use crate::field::{AnyField, Field, Fp, Scalar};
use crate::flint::integer_poly::best_convergent;
use crate::lift;
use crate::poly::{Basis, Polynomial};
use rayon::prelude::*;
use rug::{Integer, Rational};

/// A reconstruction is reliable if its partial quotient has this many bits more than chance gives one.
const RELIABLE_BITS: u32 = 20;
/// Each round adds this fraction of the primes so far, so that the reconstructions cost less than the images.
const GROWTH: usize = 8;

/// Algorithm 3.22. The result is monic, with the lowest coefficient first.
pub fn minimal_polynomial(
    algebra: &Quotient,
    element: &Polynomial,
    cx: &Context,
) -> Result<Vec<Scalar>> {
    let image = |_: &Fp, basis: &Basis, element: &Polynomial| {
        minimal::minimal_polynomial(basis, element, Powers::Matrix)
    };
    let annuls =
        |f: Vec<Scalar>, _: &[Fp]| Ok(algebra.evaluate(&f, element, cx)?.is_zero().then_some(f));
    by_primes(algebra.basis(), element, image, annuls, cx)
}

/// The main loop. `image` gives a polynomial from the basis and the element modulo a usable prime. `prove` turns a
/// reliable reconstruction into the result or refuses it, and is told the primes with whose images it agrees.
pub fn by_primes<T>(
    basis: &Basis,
    element: &Polynomial,
    image: impl Fn(&Fp, &Basis, &Polynomial) -> Result<Vec<Scalar>> + Sync,
    prove: impl Fn(Vec<Scalar>, &[Fp]) -> Result<Option<T>>,
    cx: &Context,
) -> Result<T> {
    let ring = basis.ring();
    let monic: Vec<Polynomial> = basis.polynomials().iter().map(|f| ring.monic(f)).collect();
    let at = |k: &Fp| -> Result<Option<Vec<Scalar>>> {
        let generators: Option<Vec<_>> = monic.iter().map(|f| reduced(k, f)).collect();
        let (Some(generators), Some(element)) = (generators, reduced(k, element)) else {
            return Ok(None);
        };
        let ring = ring.with_field(AnyField::Word(*k));
        image(k, &Basis::from_reduced(&ring, &generators), &element).map(Some)
    };
    let (mut primes, mut combined) = (lift::primes(cx), Combined::default());
    loop {
        let count = 1 + combined.images.len() / GROWTH;
        let round: Vec<Fp> = primes.by_ref().take(count).collect();
        if round.is_empty() {
            return Err(Error::limit("the primes of one word have run out"));
        }
        let images: Vec<_> = round.par_iter().map(at).collect::<Result<_>>()?;
        for (k, image) in round.into_iter().zip(images) {
            image.into_iter().for_each(|image| combined.add(k, image));
        }
        cx.progress("primes", combined.images.len() as u64, None);
        let Some(candidate) = combined.reconstructed() else {
            continue;
        };
        let agreeing = combined.agreeing(&candidate);
        if let Some(proven) = prove(candidate, &agreeing)? {
            cx.explain(|| {
                let count = combined.images.len();
                format!("modular: the polynomial from {count} primes annuls the element")
            });
            return Ok(proven);
        }
    }
}

/// The image of a rational number, unless the prime divides its denominator.
pub fn residue(k: &Fp, c: &Scalar) -> Option<Scalar> {
    k.rational(&c.to_rational()).map(|r| k.scalar(&r))
}

fn reduced(k: &Fp, f: &Polynomial) -> Option<Polynomial> {
    let mut image = Polynomial::zero(f.monomials().width());
    for (m, c) in f.terms() {
        image.push(m, residue(k, c)?);
    }
    Some(image)
}

/// The images of the highest degree so far, and their Chinese remainders.
#[derive(Default)]
pub struct Combined {
    images: Vec<(Fp, Vec<Scalar>)>,
    coefficients: Vec<Integer>,
    modulus: Integer,
}

impl Combined {
    /// Steps 6.3 and 6.4.
    pub fn add(&mut self, k: Fp, image: Vec<Scalar>) {
        if image.len() < self.coefficients.len() {
            return;
        }
        if image.len() > self.coefficients.len() {
            self.images.clear();
            self.coefficients = vec![Integer::new(); image.len()];
            self.modulus = Integer::from(1);
        }
        let inverse = k.inverse(&k.integer(&self.modulus));
        for (c, r) in self.coefficients.iter_mut().zip(&image) {
            *c += &self.modulus * k.mul(&k.sub(&r.word(), &k.integer(c)), &inverse);
        }
        self.modulus *= k.p();
        self.images.push((k, image));
    }

    /// Step 6.5, if every coefficient is reliable.
    pub fn reconstructed(&self) -> Option<Vec<Scalar>> {
        let all = self.coefficients.iter();
        all.map(|c| fault_tolerant(c, &self.modulus).map(Scalar::from_rational))
            .collect::<Option<Vec<_>>>()
            .filter(|f| !f.is_empty())
    }

    fn agreeing(&self, f: &[Scalar]) -> Vec<Fp> {
        let agrees = |(k, image): &&(Fp, Vec<Scalar>)| {
            f.iter()
                .zip(image)
                .all(|(c, r)| residue(k, c).as_ref() == Some(r))
        };
        self.images.iter().filter(agrees).map(|(k, _)| *k).collect()
    }
}

/// The rational number that a residue reliably stands for, even if it is wrong modulo a few of the primes.
///
/// If a/b is right except modulo primes with the product w, then residue · bw ≡ aw. So bw is the denominator of a
/// convergent of residue / modulus that a huge partial quotient follows, and w cancels in the fraction.
fn fault_tolerant(residue: &Integer, modulus: &Integer) -> Option<Rational> {
    if *residue == 0 {
        return Some(Rational::new());
    }
    let (gap, denominator) = best_convergent(residue, modulus);
    let numerator = Integer::from(residue * &denominator)
        .div_rem_round(modulus.clone())
        .1;
    (gap >= RELIABLE_BITS + modulus.significant_bits().ilog2())
        .then(|| Rational::from((numerator, denominator)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: prop::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::with_cases(64)
        })]

        #[test]
        fn two_wrong_residues_in_ten_do_no_harm(
            numerator: i32,
            denominator in 1..1u32 << 20,
            faults in prop::collection::vec(0..10usize, 0..=2),
        ) {
            let value = Scalar::from_rational(Rational::from((numerator, denominator)));
            let mut combined = Combined::default();
            for (i, k) in lift::primes(&Context::default()).take(10).enumerate() {
                let right = residue(&k, &value).unwrap().word();
                let fault = k.int(if faults.contains(&i) { 12345 } else { 0 });
                combined.add(k, vec![k.scalar(&k.add(&right, &fault))]);
            }
            prop_assume!(numerator != 0);
            prop_assert_eq!(combined.reconstructed(), Some(vec![value.clone()]));
            let right = (0..10).filter(|i| !faults.contains(i)).count();
            prop_assert_eq!(combined.agreeing(&[value]).len(), right);
        }
    }

    #[test]
    fn a_polynomial_that_the_first_primes_agree_on_must_annul_the_element() {
        let cx = Context::default();
        let n: Integer = lift::primes(&cx).take(4).map(|k| k.p()).product();
        let expected = vec![Scalar::from_integer(&(n + 1u32)), Scalar::ONE, Scalar::ONE];
        let ring = crate::poly::Ring::of_one_variable(&AnyField::Rational);
        let basis = Basis::from_reduced(&ring, &[ring.univariate(&expected, 0)]);
        let found = minimal_polynomial(&Quotient::new(&basis).unwrap(), &ring.variable(0), &cx);
        assert_eq!(found.unwrap(), expected);
    }

    #[test]
    fn too_few_primes_are_not_relied_on() {
        let k = lift::primes(&Context::default()).next().unwrap();
        let value = Scalar::from_rational(Rational::from((123_456_789, 987_654_323)));
        let mut combined = Combined::default();
        combined.add(k, vec![residue(&k, &value).unwrap()]);
        assert_eq!(combined.reconstructed(), None);
    }
}
