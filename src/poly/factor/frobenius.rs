//! The distinct-degree step of factoring modulo a word prime, by baby steps and giant steps (Kaltofen and Shoup).
//!
//! An irreducible factor divides x^(p^a) - x^(p^b) just if its degree divides a - b. The powers of Frobenius come from
//! modular compositions, which are mostly matrix products (Brent and Kung), and those run on our kernels.

use crate::field::{AnyField, Field, Fp};
use crate::flint::residues::{ResidueRing, Residues};
use crate::linalg::{Linear, Matrix};
use crate::poly::{Polynomial, Ring};
use rayon::prelude::*;
use std::ops::RangeInclusive;

/// The degrees at which this is faster than FLINT, and its tables stay small.
const DEGREES: RangeInclusive<u64> = 150..=50_000;
/// The coefficients of the powers that a substitution may store.
const STORED_WORDS: usize = 1 << 24;

/// The first powers of an element, from 1 on.
fn powers(k: &Fp, ring: &ResidueRing, element: Residues, count: usize) -> Vec<Residues> {
    let mut powers = vec![Residues::new(k.p().into(), &[1]), element];
    while powers.len() < count {
        let last = powers.len() - 1;
        let lower = powers[1..].par_iter().take(count - powers.len());
        let next: Vec<Residues> = lower.map(|power| ring.mul(power, &powers[last])).collect();
        powers.extend(next);
    }
    powers
}

/// The substitution of one element of a residue ring for the variable.
struct Substitution<'a> {
    k: &'a Fp,
    modulus: &'a Residues,
    /// The first `count` powers of the element, one to a row, and the powers of the next one.
    low: <Fp as Linear>::Operand,
    count: usize,
    strides: Vec<Residues>,
}

impl<'a> Substitution<'a> {
    /// The more `uses` it is to have, the more powers are worth storing. Each costs three plain products.
    fn new(k: &'a Fp, ring: &'a ResidueRing, element: Residues, uses: usize) -> Substitution<'a> {
        let (modulus, degree) = (ring.modulus(), ring.modulus().degree());
        let count = (uses * degree / 3).isqrt().min(STORED_WORDS / degree);
        let mut low = powers(k, ring, element, count + 1);
        let strides = powers(k, ring, low.remove(count), degree.div_ceil(count));
        let rows = low.iter().map(|power| power.words(degree));
        Substitution {
            k,
            modulus,
            low: k.operand(&Matrix::from_rows(degree, rows)),
            count,
            strides,
        }
    }

    fn apply(&self, f: &Residues) -> Residues {
        let (degree, prime) = (self.modulus.degree(), self.k.p().into());
        let words = f.words(degree.next_multiple_of(self.count));
        let pieces = Matrix::from_rows(self.count, words.chunks(self.count));
        let mut values = Matrix::filled(pieces.height(), degree, 0);
        self.k.multiply_add(&mut values, &pieces, &self.low);
        let term =
            |(value, stride): (&[u32], &Residues)| Residues::of_words(prime, value).times(stride);
        let add = |mut sum: Residues, term: Residues| {
            sum.add_scaled(&term, 1);
            sum
        };
        let terms = values
            .entries()
            .par_chunks(degree)
            .zip(&self.strides)
            .map(term);
        terms
            .reduce(|| Residues::new(prime, &[]), add)
            .remainder(self.modulus)
    }
}

/// A polynomial that is too short to have two factors, with its degree, unless it is 1.
fn irreducible(f: Residues) -> Option<(Residues, usize)> {
    let degree = f.degree();
    (degree > 0).then_some((f, degree))
}

/// Products of the irreducible factors of one degree, each with that degree. `f` must be monic and squarefree, and have
/// one of the [`DEGREES`].
fn by_degree(k: &Fp, f: &Residues) -> Vec<(Residues, usize)> {
    let (whole, steps) = (ResidueRing::new(f.clone()), (f.degree() / 3).isqrt());
    let variable = Residues::new(k.p().into(), &[0, 1]);
    let frobenius = Substitution::new(k, &whole, whole.power_of_variable(k.p().into()), steps);
    let mut babies = vec![variable];
    (0..steps).for_each(|i| babies.push(frobenius.apply(&babies[i])));
    let mut giant = babies.remove(steps);
    let stride = Substitution::new(k, &whole, giant.clone(), steps);
    // What is left has no factor up to the degree that is reached.
    let (mut found, mut left, mut reached) = (Vec::new(), f.clone(), 0);
    let mut ring = ResidueRing::new(f.clone());
    while left.degree() >= 2 * (reached + 1) {
        reached += steps;
        let own = giant.remainder(&left);
        let differences: Vec<Residues> = babies.iter().map(|baby| own.minus(baby)).collect();
        let product = || {
            differences
                .par_iter()
                .cloned()
                .reduce_with(|a, b| ring.mul(&a, &b))
        };
        let (product, next) = rayon::join(product, || stride.apply(&giant));
        giant = next;
        let mut common = product.map_or_else(|| left.clone(), |product| product.gcd(&left));
        if common.degree() == 0 {
            continue;
        }
        left = left.quotient(&common);
        for (i, difference) in differences.iter().enumerate().rev() {
            let degree = reached - i;
            if common.degree() < 2 * degree {
                break;
            }
            let part = difference.remainder(&common).gcd(&common);
            if part.degree() > 0 {
                common = common.quotient(&part);
                found.push((part, degree));
            }
        }
        found.extend(irreducible(common));
        if left.degree() >= 2 {
            ring = ResidueRing::new(left.clone());
            babies = babies
                .par_iter()
                .map(|baby| baby.remainder(&left))
                .collect();
        }
    }
    found.extend(irreducible(left));
    found
}

/// The monic irreducible factors that divide `f` once, and the product of the others. The former must make a long
/// polynomial in one variable modulo a word prime.
pub fn simple_factors(ring: &Ring, f: &Polynomial) -> Option<(Vec<Polynomial>, Polynomial)> {
    let AnyField::Word(k) = &ring.field else {
        return None;
    };
    let [x] = <[usize; 1]>::try_from(DEGREES.contains(&f.degree()).then(|| f.support())?).ok()?;
    let mut words = vec![0; f.degree() as usize + 1];
    for (m, c) in ring.monic(f).terms() {
        words[m[x] as usize] = k.element(c).into();
    }
    let dense = Residues::new(k.p().into(), &words);
    let repeated = dense.gcd(&dense.derivative());
    let distinct = dense.quotient(&repeated);
    let simple = distinct.quotient(&distinct.gcd(&repeated));
    if !DEGREES.contains(&(simple.degree() as u64)) {
        return None;
    }
    let parts = by_degree(k, &simple).into_iter();
    let all = parts.flat_map(|(part, degree)| part.equal_factors(degree));
    let polynomial = |g: Residues| {
        let coefficients: Vec<_> = g
            .words(g.degree() + 1)
            .iter()
            .map(|c| k.scalar(c))
            .collect();
        ring.univariate(&coefficients, x)
    };
    Some((
        all.map(polynomial).collect(),
        polynomial(dense.quotient(&simple)),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::factor::factor;
    use crate::poly::flint_view::FlintView;
    use crate::random::Rng;

    #[test]
    fn the_factors_are_those_of_flint() {
        let (mut rng, mut long) = (Rng::new(5), 0);
        for round in 0..60 {
            let k = Fp::new([2, 3, 101, 32003, 2_147_483_647][round % 5]);
            let ring = Ring::of_one_variable(&k.any());
            let mut random = |degree: usize| {
                let lower = (0..degree).map(|_| k.scalar(&k.random(&mut rng, 0)));
                ring.univariate(&lower.chain([k.scalar(&1)]).collect::<Vec<_>>(), 0)
            };
            let f = match round % 3 {
                0 => random(150 + 3 * round),
                1 => {
                    let repeated = ring.pow(&random(round % 4), 2 + round as u32 % 2).unwrap();
                    let factors = [random(80), random(81)];
                    factors
                        .iter()
                        .fold(repeated, |f, g| ring.mul(&f, g).unwrap())
                }
                // Roots of unity give many factors of one degree.
                _ => ring.sub(
                    &ring.pow(&ring.variable(0), 149 + round as u32).unwrap(),
                    &ring.one(),
                ),
            };
            let view = FlintView::new(&ring, &[&f]).unwrap();
            let expected = view.export(&f).factor().unwrap();
            let found = factor(&ring, &f).unwrap();
            assert_eq!(found.len(), expected.len());
            for (g, e) in expected {
                assert!(found.contains(&(view.import(&g).unwrap(), e as u32)));
            }
            long += usize::from(simple_factors(&ring, &f).is_some());
        }
        assert!(long > 40);
    }
}
