//! The part of an ideal I of Z[x] that Q sees, and the primes at which I differs from it.
//!
//! The contraction I₀ of I from Q is the intersection of the components of characteristic 0, and I₀/I is the torsion of
//! the quotient. If p^ν is its exponent at p, then I is the intersection of I₀ and the ideals I + (p^ν).

use crate::context::Context;
use crate::engine::integer::StrongBasis;
use crate::error::{Error, Result};
use crate::field::{AnyField, Scalar};
use crate::flint::integer::prime_factors;
use crate::ideal;
use crate::poly::{Basis, Polynomial, monomial};
use rug::Integer;

/// An ideal with its torsion, under degrevlex.
pub struct Torsion {
    pub ideal: StrongBasis,
    /// The ideal over Q, and its contraction I₀.
    pub rational: Basis,
    pub contracted: StrongBasis,
    /// The characteristics of the other components, in rising order.
    pub primes: Vec<PrimePower>,
}

/// The least power of a prime that annuls the torsion at that prime.
pub struct PrimePower {
    pub prime: Integer,
    pub exponent: u32,
    pub field: AnyField,
}

impl Torsion {
    pub fn new(ideal: StrongBasis, cx: &Context) -> Result<Torsion> {
        let rational = ideal::basis(&ideal.over(&AnyField::Rational), cx)?;
        let contracted = match ideal.denominator().to_u8() {
            Some(1) => ideal.clone(),
            _ => ideal.contracted_above(&rational, cx)?,
        };
        let index = index(&ideal, &contracted)?;
        let annuls = |n: &Integer| -> Result<bool> {
            let multiple = |f: &Polynomial| ideal.ring().scale(f, &Scalar::from_integer(n));
            let multiples: Vec<Polynomial> = contracted.elements().iter().map(multiple).collect();
            Ok(ideal.first_outside(&multiples)?.is_none())
        };
        let mut annihilator = index.clone();
        while !annuls(&annihilator)? {
            annihilator *= &index;
        }
        cx.explain(|| format!("integers: the torsion is annulled by {annihilator}"));
        let resists = |rest| {
            Error::limit(format!(
                "the ideal has components whose characteristics divide {rest}, and this number resists factoring"
            ))
        };
        let mut primes = Vec::new();
        for prime in prime_factors(&index).map_err(resists)? {
            while annihilator.is_divisible(&prime) && annuls(&(annihilator.clone() / &prime))? {
                annihilator /= &prime;
            }
            primes.push(PrimePower {
                exponent: annihilator.clone().remove_factor(&prime).1,
                field: AnyField::of_characteristic(&prime)?,
                prime,
            });
        }
        Ok(Torsion {
            ideal,
            rational,
            contracted,
            primes,
        })
    }
}

/// The least number that multiplies each leading term of I₀ into one of I. Its primes are those of the torsion.
fn index(ideal: &StrongBasis, contracted: &StrongBasis) -> Result<Integer> {
    contracted
        .leading_terms()
        .try_fold(Integer::from(1), |index, (m, c)| {
            let below = ideal
                .leading_terms()
                .filter(|(lead, _)| monomial::divides(lead, m));
            let least = below.map(|(_, d)| d).min();
            let least = least.ok_or_else(|| Error::internal("Q sees a new leading monomial"))?;
            Ok(index.lcm(&(least / c)))
        })
}
