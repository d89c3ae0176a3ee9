//! Upper bounds on the number c of conjugate components of a prime.
//!
//! Conjugates have the same leading ideal, so c divides every multiplicity in that of the prime. A simple point of a
//! slice by as many hyperplanes as the dimension is a smooth point. It lies on one conjugate only, so its field
//! contains that conjugate's field L.

use crate::context::Context;
use crate::decompose::{Form, Goal, finite};
use crate::error::{Error, Result};
use crate::field::{AnyField, Field, Fp, Scalar};
use crate::ideal::Subring;
use crate::poly::{Basis, Polynomial, factor};
use crate::random::{Purpose, Rng};
use crate::{ideal, lift};
use rug::Integer;

/// How many independent sets of the leading ideal are looked at.
const SETS: usize = 24;
/// How many slices over a finite field are looked at. A general slice has a rational point with a chance of 1 - 1/e,
/// and a prime that does split pays for all of them.
const SLICES: usize = 4;

/// A multiple of c, from a basis in any order.
pub fn bound_by_leading_ideal(prime: &Basis) -> Integer {
    let mut bound = Integer::new();
    // One polynomial is a basis in every order, and its conjugate factors share its degree in each variable.
    if prime.len() == 1 {
        let f = prime.polynomial(0);
        for x in f.support() {
            bound.gcd_mut(&Integer::from(f.degree_in(x)));
        }
    }
    for set in prime.independent_sets(SETS) {
        bound.gcd_mut(&prime.degree_over(&set));
        if bound == 1 {
            break;
        }
    }
    bound
}

/// A sequence of slices of a prime with a degrevlex basis.
pub struct Slices {
    /// Without its linear part and its unused variables.
    prime: Basis,
    dimension: usize,
    degree: usize,
    /// A multiple of c.
    bound: usize,
    rng: Rng,
}

impl Slices {
    pub fn new(prime: &Basis, cx: &Context) -> Result<Slices> {
        let prime = Subring::new(prime)?.ideal;
        let measure = prime.measure();
        let too_large = || Error::limit("the degree of a prime is too large to slice it");
        Ok(Slices {
            dimension: measure.dimension as usize,
            degree: measure.degree.to_usize().ok_or_else(too_large)?,
            bound: bound_by_leading_ideal(&prime)
                .gcd(&measure.degree)
                .to_usize_wrapping(),
            prime,
            rng: cx.rng(Purpose::Absolute),
        })
    }

    /// The degrees of the simple points on random hyperplanes, for the prime or for an image of it.
    fn simple_degrees(&mut self, ideal: &Basis, cx: &Context) -> Result<Vec<usize>> {
        let ring = ideal.ring();
        let mut hyperplane = |_| {
            let terms = (0..ring.width())
                .map(|x| ring.variable(x))
                .chain([ring.one()]);
            terms.fold(ring.zero(), |sum, term| {
                ring.add(
                    &sum,
                    &ring.scale(&term, &ring.field.random(&mut self.rng, 1)),
                )
            })
        };
        let hyperplanes: Vec<Polynomial> = (0..self.dimension).map(&mut hyperplane).collect();
        let slice = ideal::sum(ideal, &hyperplanes, cx)?;
        if !slice.is_finite() {
            return Ok(Vec::new());
        }
        let points =
            finite::decomposition(&slice.ideal(), &slice, Form::Summary, Goal::Primary, cx)?;
        let simple = points
            .components
            .into_iter()
            .filter(|point| point.degree == point.prime_degree);
        Ok(simple
            .map(|point| point.degree.to_usize_wrapping())
            .collect())
    }

    /// Over a finite field: c divides the degree of every simple point.
    pub fn multiple_of_the_count(mut self, cx: &Context) -> Result<usize> {
        let mut bound = Integer::from(self.bound);
        for _ in 0..SLICES {
            if bound == 1 {
                break;
            }
            for degree in self.simple_degrees(&self.prime.clone(), cx)? {
                bound.gcd_mut(&degree.into());
            }
        }
        Ok(bound.to_usize_wrapping())
    }

    /// Over a number field: whether slices modulo one prime show that c = 1.
    ///
    /// The monic basis stays a basis there, so the conjugates keep their degrees. Frobenius fixes the one that has a
    /// simple rational point. In a slice with as many simple points as the degree allows, that conjugate then has
    /// points whose degrees sum to a c-th of the whole.
    pub fn stays_prime_modulo_a_prime(&mut self, cx: &Context) -> Result<bool> {
        let mut counts: Vec<usize> = (2..=self.bound)
            .filter(|&c| self.bound.is_multiple_of(c))
            .collect();
        if counts.is_empty() {
            return Ok(true);
        }
        let usable = lift::primes(cx).find_map(|k| image(&self.prime, k).transpose());
        let Some(image) = usable.transpose()? else {
            return Ok(false);
        };
        let mut has_rational_point = false;
        for _ in 0..SLICES {
            let degrees = self.simple_degrees(&image, cx)?;
            has_rational_point |= degrees.contains(&1);
            if degrees.iter().sum::<usize>() == self.degree {
                let add = |sums: Integer, degree: &usize| Integer::from(&sums << *degree) | sums;
                let sums = degrees.iter().fold(Integer::from(1), add);
                counts.retain(|count| sums.get_bit((self.degree / count) as u32));
            }
            if has_rational_point && counts.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The basis modulo a prime of degree one over p, if there is one and it divides no denominator of the monic basis.
pub fn image(basis: &Basis, k: Fp) -> Result<Option<Basis>> {
    let (ring, small) = (basis.ring(), AnyField::Word(k));
    let residue = |c: &Scalar| k.rational(&c.to_rational()).map(|r| k.scalar(&r));
    let mut root = Scalar::ZERO;
    if let AnyField::Extension(field) = &ring.field {
        let Some(minpoly) = field
            .minpoly
            .iter()
            .map(residue)
            .collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        // The primes above a repeated root may all have larger residue fields.
        let factors = factor::univariate(&small, &minpoly)?;
        match factors.iter().find(|(f, e)| f.degree() == 1 && *e == 1) {
            Some((linear, _)) => root = small.neg(&linear[0]),
            None => return Ok(None),
        }
    }
    let value = |c: &Scalar| {
        let horner = |sum, c| Some(small.add(&small.mul(&sum, &root), &residue(c)?));
        c.coordinates().iter().rev().try_fold(Scalar::ZERO, horner)
    };
    let reduce = |f: &Polynomial| {
        let mut image = ring.zero();
        for (m, c) in ring.monic(f).terms() {
            image.push(m, value(c)?);
        }
        Some(image)
    };
    let images: Option<Vec<Polynomial>> = basis.polynomials().iter().map(reduce).collect();
    Ok(images.map(|images| Basis::from_reduced(&ring.with_field(small.clone()), &images)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::tests::extension;
    use crate::poly::Ring;

    #[test]
    fn only_a_simple_root_gives_a_prime_of_degree_one() {
        // The generator is 7i, which is 0 modulo 7, although the residue field there has 49 elements.
        let ring = Ring::of_one_variable(&extension("0", &[49, 0, 1]));
        let basis = Basis::from_reduced(&ring, &[ring.variable(0)]);
        let is_usable = |p| image(&basis, Fp::new(p)).unwrap().is_some();
        assert_eq!([5, 7, 11].map(is_usable), [true, false, false]);
    }
}
