//! The primes of degree one of a number field. Modulo one of them, a polynomial over the field is one over F_p.

use crate::error::Result;
use crate::field::{AnyField, Extension, Field, Fp, Scalar};
use crate::flint::integer::is_word_prime;
use crate::poly::{Polynomial, Ring};
use rug::Integer;

/// At least one prime in the degree of the field has degree one, so this many primes for each degree meet a few.
const PRIMES_PER_DEGREE: usize = 6;
/// The primes of degree one that may rule out no degree, before the polynomial is taken to split. One more is allowed
/// for each few degrees of the field, since the norm grows with those.
const DOUBTS: usize = 2;
const DEGREES_PER_DOUBT: usize = 3;

/// A prime, and a simple root of the minimal polynomial modulo it.
#[derive(Clone)]
pub struct Place {
    pub k: Fp,
    pub root: u32,
}

/// What places tell of a monic polynomial.
pub struct Survey {
    /// The degrees that a factor may have, as bits. By Gauss's lemma each is a sum of degrees of factors at every place.
    pub degrees: Integer,
    /// Among the places at which no factor is repeated, one with the fewest, and those factors.
    pub simplest: Option<(Place, Vec<Polynomial>)>,
}

/// The field of a ring, if it is a number field.
pub fn number_field(ring: &Ring) -> Option<&Extension> {
    match &ring.field {
        AnyField::Extension(field) if field.base == AnyField::Rational => Some(field),
        _ => None,
    }
}

fn residues(k: &Fp, all: &[Scalar]) -> Option<Vec<u32>> {
    all.iter().map(|c| k.rational(&c.to_rational())).collect()
}

impl Place {
    /// A place above a prime, if it has one.
    pub fn above(k: Fp, field: &Extension) -> Result<Option<Place>> {
        let Some(minpoly) = residues(&k, &field.minpoly) else {
            return Ok(None);
        };
        let factors = super::univariate(&k.any(), &crate::univariate::scalars(&k, &minpoly))?;
        let linear = factors.iter().find(|(g, e)| g.len() == 2 && *e == 1);
        Ok(linear.map(|(g, _)| Place {
            k,
            root: k.neg(&g[0].word()),
        }))
    }

    /// The residue of an element, unless the prime divides a denominator.
    pub fn residue(&self, c: &Scalar) -> Option<u32> {
        let (k, coordinates) = (&self.k, residues(&self.k, c.coordinates())?);
        let horner = |sum: u32, c: &u32| k.add(&k.mul(&sum, &self.root), c);
        Some(coordinates.iter().rfold(0, horner))
    }

    /// The image of a polynomial, if it is defined and keeps its degree.
    fn image(&self, f: &Polynomial) -> Option<Polynomial> {
        let (k, all) = (&self.k, f.coefficients().iter());
        let values: Vec<u32> = all.map(|c| self.residue(c)).collect::<Option<_>>()?;
        let mut values = values.iter();
        let image = f.map_coefficients(|_| k.scalar(values.next().unwrap_or(&0)));
        (image.degree() == f.degree()).then_some(image)
    }
}

impl Survey {
    /// Over any other field than a number field it tells nothing.
    pub fn new(ring: &Ring, f: &Polynomial) -> Result<Survey> {
        let mut survey = Survey {
            degrees: Integer::from(-1),
            simplest: None,
        };
        let Some(field) = number_field(ring) else {
            return Ok(survey);
        };
        let primes = (1 << 30..).filter(|&n| is_word_prime(n)).map(Fp::new);
        let mut doubts = 0;
        for k in primes.take(PRIMES_PER_DEGREE * field.degree()) {
            let place = Place::above(k, field)?;
            let Some((image, place)) = place.and_then(|place| Some((place.image(f)?, place)))
            else {
                continue;
            };
            let factors = super::factor(&ring.with_field(k.any()), &image)?;
            doubts += usize::from(!survey.add(place, factors));
            if survey.shows_irreducible() || doubts == DOUBTS + field.degree() / DEGREES_PER_DOUBT {
                break;
            }
        }
        Ok(survey)
    }

    /// Says whether the factors at this place rule out a degree.
    fn add(&mut self, place: Place, factors: Vec<(Polynomial, u32)>) -> bool {
        let mut sums = Integer::from(1);
        for (g, multiplicity) in &factors {
            (0..*multiplicity).for_each(|_| sums |= Integer::from(&sums << g.degree() as usize));
        }
        sums &= &self.degrees;
        let is_simpler = self
            .simplest
            .as_ref()
            .is_none_or(|(_, known)| factors.len() < known.len());
        if is_simpler && factors.iter().all(|(_, multiplicity)| *multiplicity == 1) {
            self.simplest = Some((place, factors.into_iter().map(|(g, _)| g).collect()));
        }
        std::mem::replace(&mut self.degrees, sums) != self.degrees
    }

    pub fn shows_irreducible(&self) -> bool {
        // The empty sum and the whole are always possible.
        self.degrees.count_ones() == Some(2)
    }
}
