//! Divisors of a polynomial in one variable over a number field, from its factors at one place (Lenstra; Belabas).
//!
//! The factors are lifted modulo a power of the place. A product of some is the image of a true divisor if its
//! coefficients, suitably scaled, are the residues of short vectors. Each divisor is tested by division, and none is
//! claimed to be irreducible. So no bound here has to be certain, and whatever is missed is left to the norm.

use super::divide_exact;
use super::places::{Place, Survey};
use crate::error::Result;
use crate::field::{Extension, Scalar, clear_denominators};
use crate::flint::integer_poly::IntegerPoly;
use crate::flint::lattice::Lattice;
use crate::poly::{Polynomial, Ring};
use crate::univariate;
use rug::ops::{Pow, RemRounding};
use rug::{Integer, Rational};

/// The bits by which a vector must be shorter than those of the lattice, to be taken for what it seems.
const MARGIN: u32 = 16;
/// The sets of factors whose traces are added up, and the products that are worked out, at one precision.
const MOST_SETS: usize = 1 << 22;
const MOST_PRODUCTS: usize = 1 << 10;

/// A monic polynomial over the field, written with an integral generator b.
struct Integral {
    /// The multiple of the field's own generator that b is.
    stretch: Integer,
    /// The monic minimal polynomial M of b.
    minpoly: Vec<Integer>,
    /// The coordinates of each coefficient in the powers of b, times the denominator.
    coefficients: Vec<Vec<Integer>>,
    denominator: Integer,
}

/// The field modulo a power of a place.
struct Completion<'a> {
    integral: &'a Integral,
    modulus: Integer,
    /// The value of b.
    root: Integer,
    /// The coordinates of the elements that vanish.
    lattice: Lattice,
    /// The coefficients, in that lattice, of the modulus times the value of the denominator times M'(b). That multiple of
    /// a coefficient of a monic divisor lies in Z[b].
    weights: Vec<Integer>,
}

/// A lifted factor.
struct Local {
    coefficients: Vec<Integer>,
    /// The first offset of its second coefficient, as a share of 2^64. Those of a divisor add up to nearly zero.
    trace: u64,
}

fn value(f: &[Integer], at: &Integer, modulus: &Integer) -> Integer {
    f.iter()
        .rfold(Integer::new(), |sum, c| (sum * at + c).rem_euc(modulus))
}

fn derivative(f: &[Integer]) -> Vec<Integer> {
    let terms = f.iter().zip(0u32..).skip(1);
    terms.map(|(c, e)| Integer::from(c * e)).collect()
}

fn bits<'a>(all: impl IntoIterator<Item = &'a Integer>) -> u32 {
    all.into_iter()
        .map(Integer::significant_bits)
        .max()
        .unwrap_or(0)
}

impl Integral {
    fn new(field: &Extension, f: &[Scalar]) -> Integral {
        let (stretch, degree) = (clear_denominators(&field.minpoly).1, field.degree());
        let power = |e: usize| stretch.clone().pow(e as u32);
        let stretched = |(i, c): (usize, &Scalar)| {
            (c.to_rational().into_owned() * power(degree - i))
                .into_numer_denom()
                .0
        };
        let coordinate = |c: &Scalar, i: usize| match c.coordinates().get(i) {
            Some(own) => Scalar::from_rational(own.to_rational().into_owned() / power(i)),
            None => Scalar::ZERO,
        };
        let all: Vec<Scalar> = f
            .iter()
            .flat_map(|c| (0..degree).map(|i| coordinate(c, i)))
            .collect();
        let (integers, denominator) = clear_denominators(&all);
        Integral {
            minpoly: field.minpoly.iter().enumerate().map(stretched).collect(),
            coefficients: integers.chunks(degree).map(Vec::from).collect(),
            denominator,
            stretch,
        }
    }

    fn degree(&self) -> usize {
        self.minpoly.len() - 1
    }

    /// About the bits that the scaled coordinates of a divisor have at least, and at most.
    fn heights(&self) -> (u32, u32) {
        let (degree, own) = (self.degree() as u32, bits(&self.minpoly));
        let lower = self.minpoly.iter().rev().zip(0..).skip(1);
        let root = lower
            .map(|(c, gap)| c.significant_bits().div_ceil(gap))
            .max()
            .unwrap_or(0)
            + 1;
        let terms = self.coefficients.iter().flat_map(|c| c.iter().zip(0..));
        let sizes = terms
            .filter(|(c, _)| !c.is_zero())
            .map(|(c, i)| c.significant_bits() + i * root);
        let spare = 2 * MARGIN + degree / 2;
        (
            own + spare,
            own + spare + sizes.max().unwrap_or(0) + self.coefficients.len() as u32,
        )
    }

    /// The element with these coordinates in the powers of b.
    fn element(&self, coordinates: &[Integer]) -> Scalar {
        let own = |(c, i): (&Integer, u32)| {
            Scalar::from_rational(Rational::from(self.stretch.clone().pow(i) * c))
        };
        Scalar::from_coordinates(coordinates.iter().zip(0..).map(own).collect())
    }
}

impl<'a> Completion<'a> {
    fn new(integral: &'a Integral, place: &Place, exponent: u32) -> Completion<'a> {
        let (modulus, slope) = (
            Integer::from(place.k.p()).pow(exponent),
            derivative(&integral.minpoly),
        );
        let mut root = Integer::from(&integral.stretch * place.root);
        for _ in 0..=exponent.ilog2() {
            let inverse = value(&slope, &root, &modulus)
                .invert(&modulus)
                .expect("the root is simple");
            root = (root.clone() - value(&integral.minpoly, &root, &modulus) * inverse)
                .rem_euc(&modulus);
        }
        let next = |power: &Integer| Some(Integer::from(power * &root) % &modulus);
        let powers: Vec<Integer> = std::iter::successors(Some(Integer::from(1)), next)
            .take(integral.degree())
            .collect();
        let lattice = Lattice::reduced(integral.degree(), |i, j| match (i, j) {
            (0, 0) => modulus.clone(),
            (_, 0) => -powers[i].clone(),
            _ => Integer::from(i == j),
        });
        let scale = value(&slope, &root, &modulus) * &integral.denominator;
        let unscaled = lattice.coefficients(|i| {
            if i == 0 {
                modulus.clone()
            } else {
                Integer::new()
            }
        });
        Completion {
            weights: unscaled
                .into_iter()
                .map(|c| c * &scale % &modulus)
                .collect(),
            integral,
            modulus,
            root,
            lattice,
        }
    }

    /// A monic polynomial modulo the power, unless the prime divides its denominator.
    fn image(&self, f: &Integral) -> Option<IntegerPoly> {
        let inverse = f.denominator.clone().invert(&self.modulus).ok()?;
        let residue =
            |c: &Vec<Integer>| value(c, &self.root, &self.modulus) * &inverse % &self.modulus;
        Some(IntegerPoly::new(
            &f.coefficients.iter().map(residue).collect::<Vec<_>>(),
        ))
    }

    /// How far a scaled residue is from the lattice along one vector of the basis, times the modulus.
    fn offset(&self, residue: &Integer, axis: usize) -> Integer {
        Integer::from(residue * &self.weights[axis])
            .div_rem_round(self.modulus.clone())
            .1
    }

    fn local(&self, coefficients: Vec<Integer>) -> Local {
        let offset = self.offset(&coefficients[coefficients.len() - 2], 0);
        Local {
            trace: ((offset << 64u32) / &self.modulus).to_u64_wrapping(),
            coefficients,
        }
    }

    /// The scaled element with this residue, if it is short (Babai).
    fn short(&self, residue: &Integer) -> Option<Scalar> {
        let mut sum = vec![Integer::new(); self.integral.degree()];
        for (axis, vector) in self.lattice.basis.iter().enumerate() {
            let offset = self.offset(residue, axis);
            if offset.significant_bits() + MARGIN > self.modulus.significant_bits() {
                return None;
            }
            sum.iter_mut()
                .zip(vector)
                .for_each(|(sum, entry)| *sum += entry * &offset);
        }
        sum.iter_mut().for_each(|sum| *sum /= &self.modulus);
        Some(self.integral.element(&sum))
    }

    /// The coefficients of a multiple of the product of some factors, if all are short.
    fn product<'l>(&self, factors: impl Iterator<Item = &'l Local>) -> Option<Vec<Scalar>> {
        let times = |product: Vec<Integer>, factor: &Local| {
            let all = IntegerPoly::new(&product).mul(&IntegerPoly::new(&factor.coefficients));
            all.coefficients()
                .into_iter()
                .map(|c| c % &self.modulus)
                .collect()
        };
        let product = factors.fold(vec![Integer::from(1)], times);
        product.iter().map(|c| self.short(c)).collect()
    }
}

/// Steps to the next set of as many of `count` places, and says whether there is one.
fn advance(set: &mut [usize], count: usize) -> bool {
    let Some(i) = (0..set.len()).rfind(|&i| set[i] + set.len() - i < count) else {
        return false;
    };
    let first = set[i] + 1;
    set[i..]
        .iter_mut()
        .zip(first..)
        .for_each(|(place, next)| *place = next);
    true
}

/// A search for divisors at one precision.
struct Search<'a> {
    ring: &'a Ring,
    variable: usize,
    completion: Completion<'a>,
    degrees: &'a Integer,
    /// The lifted factors of what is not divided out yet.
    locals: Vec<Local>,
    sets: usize,
    products: usize,
}

impl Search<'_> {
    fn is_plausible(&self, set: &[usize]) -> bool {
        let all = || set.iter().map(|&i| &self.locals[i]);
        let trace = all().fold(0u64, |sum, local| sum.wrapping_add(local.trace));
        let degree: usize = all()
            .map(|local| univariate::degree(&local.coefficients))
            .sum();
        (trace as i64).unsigned_abs() >> (64 - MARGIN) == 0 && self.degrees.get_bit(degree as u32)
    }

    /// Divides `rest` by a product of `size` factors, if there is one within reach, and returns that.
    fn divisor(&mut self, rest: &mut Polynomial, size: usize) -> Result<Option<Polynomial>> {
        let mut set: Vec<usize> = (0..size).collect();
        while self.sets < MOST_SETS && self.products < MOST_PRODUCTS {
            self.sets += 1;
            if self.is_plausible(&set) {
                self.products += 1;
                if let Some(found) = self
                    .completion
                    .product(set.iter().map(|&i| &self.locals[i]))
                {
                    let divisor = self
                        .ring
                        .monic(&self.ring.univariate(&found, self.variable));
                    if let Some(quotient) =
                        divide_exact(self.ring, rest, &divisor)?.filter(|_| divisor.degree() > 0)
                    {
                        set.iter().rev().for_each(|&i| drop(self.locals.remove(i)));
                        *rest = quotient;
                        return Ok(Some(divisor));
                    }
                }
            }
            if !advance(&mut set, self.locals.len()) {
                break;
            }
        }
        Ok(None)
    }
}

/// Monic polynomials, none of them constant, whose product is the monic `f` in one variable. They are irreducible as a
/// rule, unless the survey has no place at which the factors are simple and few.
pub fn divisors(
    ring: &Ring,
    field: &Extension,
    f: &Polynomial,
    survey: &Survey,
) -> Result<Vec<Polynomial>> {
    let (mut found, mut rest) = (Vec::new(), f.clone());
    let Some((place, factors)) = &survey.simplest else {
        return Ok(vec![rest]);
    };
    let words = |g: &Polynomial| g.dense().iter().map(Scalar::word).collect();
    let mut factors: Vec<Vec<u32>> = factors.iter().map(words).collect();
    let integral = Integral::new(field, &f.dense());
    let (mut height, most) = integral.heights();
    while factors.len() > 1 {
        let exponent = (height * field.degree() as u32).div_ceil(place.k.p().ilog2());
        let completion = Completion::new(&integral, place, exponent);
        let Some(image) = completion.image(&Integral::new(field, &rest.dense())) else {
            break;
        };
        let lifted = image.lifted_factors(place.k.p(), &factors, exponent);
        let mut search = Search {
            ring,
            variable: f.support()[0],
            locals: lifted.into_iter().map(|g| completion.local(g)).collect(),
            completion,
            degrees: &survey.degrees,
            sets: 0,
            products: 0,
        };
        let (mut size, before) = (1, found.len());
        while 2 * size <= search.locals.len() {
            match search.divisor(&mut rest, size)? {
                Some(divisor) => found.push(divisor),
                None => size += 1,
            }
        }
        let residues = |local: &Local| {
            local
                .coefficients
                .iter()
                .map(|c| place.k.integer(c))
                .collect()
        };
        factors = search.locals.iter().map(residues).collect();
        if height >= most || found.len() > before && Survey::new(ring, &rest)?.shows_irreducible() {
            break;
        }
        height = most.min(2 * height);
    }
    found.push(rest);
    Ok(found)
}

#[cfg(test)]
mod tests {
    use super::super::places::number_field;
    use super::*;
    use crate::engine::tests::read;

    #[test]
    fn planted_divisors_are_found_and_none_is_invented() {
        let fields = ["a^2+1", "a^5-a-1", "7*a^3-2/5*a+1000003", "a^6+108"];
        let plantings = [
            "x-a, x+a^2/3, x^3-a*x+2",
            "x^2+a*x-1, x^2+a*x+5, x^4-a^2*x+1234567/89",
            "x^4-a-5, x^4+a-7",
            "x^4-10*x^2+1",
            "x-a*number(3)^200, x-a*number(5)^100",
        ];
        for (minpoly, planting) in fields
            .iter()
            .flat_map(|field| plantings.map(|one| (field, one)))
        {
            let planted = read(&format!(
                "ring r=(0,a),x,dp; minpoly={minpoly}; ideal I={planting};"
            ));
            let (ring, planted) = (&planted.ring, &planted.generators);
            let f = planted
                .iter()
                .fold(ring.one(), |f, g| ring.mul(&f, g).unwrap());
            let survey = Survey::new(ring, &f).unwrap();
            let found = divisors(ring, number_field(ring).unwrap(), &f, &survey).unwrap();
            assert!(
                found.len() == planted.len() && planted.iter().all(|g| found.contains(g)),
                "{minpoly}: {planting}"
            );
        }
    }

    #[test]
    fn a_short_product_that_does_not_divide_is_refused() {
        const EXPONENT: u32 = 20;
        let given = read("ring r=(0,a),x,dp; minpoly=a^2+1; ideal I=(x-a)*(x+2);");
        let (ring, f) = (&given.ring, &given.generators[0]);
        let survey = Survey::new(ring, f).unwrap();
        let (place, factors) = survey.simplest.as_ref().unwrap();
        let words = |g: &Polynomial| g.dense().iter().map(Scalar::word).collect();
        let factors: Vec<Vec<u32>> = factors.iter().map(words).collect();
        let integral = Integral::new(number_field(ring).unwrap(), &f.dense());
        let divisor = |mut rest: Polynomial| {
            let completion = Completion::new(&integral, place, EXPONENT);
            let image = completion.image(&integral).unwrap();
            let lifted = image.lifted_factors(place.k.p(), &factors, EXPONENT);
            let mut search = Search {
                ring,
                variable: 0,
                locals: lifted.into_iter().map(|g| completion.local(g)).collect(),
                completion,
                degrees: &survey.degrees,
                sets: 0,
                products: 0,
            };
            search.divisor(&mut rest, 1).unwrap()
        };
        // This polynomial has the same factors as f modulo the power of the place, and neither divides it.
        let alike = read(&format!(
            "ring r=(0,a),x,dp; minpoly=a^2+1; ideal I=(x-a)*(x+2)+number({})^{EXPONENT};",
            place.k.p()
        ));
        assert!(divisor(f.clone()).is_some());
        assert!(divisor(alike.generators[0].clone()).is_none());
    }
}
