//! Likely generators of the prime of a piece, from points on it.
//!
//! The elements of a low degree are the linear relations among the values of monomials. Each degree of the finest grading
//! has relations of its own, so the matrices stay small. Nothing here is proven.

use super::piece::Piece;
use super::point::Point;
use crate::algebra::all_divisors;
use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::field::{AnyField, Field, Fp};
use crate::groebner::Hints;
use crate::ideal::Specialisation;
use crate::lift::{Image, Job, Numbers, Patience};
use crate::linalg::{ECHELON_RATE, Matrix, Reduced};
use crate::poly::{Grading, Ideal, Polynomial, Ring};
use crate::random::{Purpose, Rng};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// A smaller field has too few points.
const SMALLEST_FIELD: u32 = 1000;
/// Each point takes a basis of a fibre of the base, which is dear if that has more terms.
const LONGEST_BASE: usize = 200;
/// The search is given up after this total degree, or at so many monomials in one matrix or in one total degree.
const HIGHEST_DEGREE: u64 = 40;
const WIDEST_MATRIX: usize = 1000;
const MOST_MONOMIALS: usize = 50_000;
/// With so many points more than monomials, a relation hardly ever holds by chance.
const SPARE_POINTS: usize = 4;
/// The nanoseconds that the value of a monomial takes, beside one for each variable.
const ENTRY_WORK: usize = 20;
/// A piece with conjugate components has no points at some primes.
const PATIENCE: Patience = Patience {
    useless: 4,
    refusals: 1,
};

type Monomial = Vec<u32>;

/// The search modulo one prime.
struct Search<'a> {
    piece: &'a Piece,
    grading: &'a Grading,
    k: &'a Fp,
    map: Specialisation,
    /// The images of the elements that were given, and then those that were found.
    ideal: Ideal,
    points: Vec<Point>,
    rng: Rng,
    /// The monomials so far that lead no element, rising, by their degree in the grading.
    standard: FxHashMap<u32, Vec<Monomial>>,
    /// Those of the latest total degree.
    latest: FxHashSet<Monomial>,
}

/// Whether the piece has many points that are cheap to find.
pub fn applies(piece: &Piece) -> bool {
    let is_large = match &piece.base.ring().field {
        AnyField::Word(k) => k.p() >= SMALLEST_FIELD,
        field => *field == AnyField::Rational,
    };
    is_large && piece.dimension > 0 && piece.base.terms() <= LONGEST_BASE
}

/// What the prime seems to need beside some elements that are `known`, unless the search for it grows too large.
pub fn further_generators(
    piece: &Piece,
    known: &Ideal,
    cx: &Context,
) -> Result<Option<Vec<Polynomial>>> {
    let ring = &known.ring;
    let all = [known.generators.clone(), piece.equations()?].concat();
    let grading = &Grading::of(&Ideal::new(ring, all), &cx.budget)?;
    let search = |k: &Fp| {
        let map = Specialisation::modulo(ring, k);
        let mut ideal = map.ideal(known);
        ideal.generators.retain(|f| !f.is_zero());
        let search = Search {
            piece,
            grading,
            k,
            ideal,
            map,
            points: Vec::new(),
            // The points decide a race, and with it the generators that are printed.
            rng: cx.with_fixed_seed().rng(Purpose::FibrePoints),
            standard: FxHashMap::default(),
            latest: FxHashSet::default(),
        };
        search.run(cx)
    };
    if let AnyField::Word(k) = &ring.field {
        return search(k);
    }
    let image = |k: &Fp| Ok(search(k)?.map(|found| image_of(k, &found)));
    let job = Job {
        patience: PATIENCE,
        ..Job::new("generators", &image)
    };
    Ok(job.try_lift(cx, |numbers, _| {
        Ok(Some(polynomials_of(ring, numbers.unproven())))
    })?)
}

fn image_of(k: &Fp, all: &[Polynomial]) -> Image {
    let row = |f: &Polynomial| f.coefficients().iter().map(|c| k.element(c)).collect();
    let monomials = all.iter().flat_map(|f| f.monomials().iter());
    Image {
        shape: monomials.flatten().copied().collect(),
        rows: all.iter().map(row).collect(),
    }
}

fn polynomials_of(ring: &Ring, numbers: &Numbers) -> Vec<Polynomial> {
    let mut monomials = numbers.shape.chunks(ring.width());
    let rows = numbers.rows.iter().map(|row| row.scalars());
    rows.map(|row| ring.collect(monomials.by_ref().take(row.len()).zip(row)))
        .collect()
}

impl Search<'_> {
    /// Goes on until a degree above all generators gives nothing new, and they cut the piece out at one of its points.
    fn run(mut self, cx: &Context) -> Result<Option<Vec<Polynomial>>> {
        let (given, width) = (self.ideal.generators.len(), self.ideal.ring.width());
        let mut monomials = vec![vec![0; width]];
        for degree in 0..=HIGHEST_DEGREE {
            if monomials.len() > MOST_MONOMIALS || !self.add_degree(monomials, cx)? {
                break;
            }
            let generators = &self.ideal.generators;
            let is_idle =
                generators.len() > given && generators.iter().all(|f| f.degree() < degree);
            let rank = || self.points[0].jacobian_rank(&self.ideal);
            if is_idle && (width - rank()) as i64 == self.piece.dimension {
                return Ok(Some(self.ideal.generators.split_off(given)));
            }
            monomials = self.monomials_of(degree + 1, cx)?;
        }
        Ok(None)
    }

    /// The monomials of the next degree that lead nothing which the elements so far give.
    fn monomials_of(&self, degree: u64, cx: &Context) -> Result<Vec<Monomial>> {
        let ring = &self.ideal.ring;
        let mut low = self.ideal.clone();
        low.generators.retain(|f| f.degree() <= degree);
        let hints = Hints {
            last_degree: Some(degree),
            ..Hints::default()
        };
        let elements = engine::elements(&low, &hints, cx)?.unwrap_or_default();
        let leads: FxHashSet<&[u32]> = elements.iter().map(|f| f.monomials().get(0)).collect();
        cx.budget
            .spend((self.latest.len() * ring.width().pow(2)) as u64)?;
        let is_standard = |m: &Monomial| {
            !leads.contains(&m[..])
                && all_divisors(&mut m.clone(), |divisor| self.latest.contains(divisor))
        };
        let multiples = self.latest.iter().flat_map(|m| {
            let last = m.iter().rposition(|&e| e > 0).unwrap_or(0);
            (last..m.len()).map(|x| moved(m, x, m[x] + 1))
        });
        let mut all: Vec<Monomial> = multiples.filter(is_standard).collect();
        all.sort_by(|m, n| ring.order.compare(m, n));
        Ok(all)
    }

    /// Finds the relations that the rising monomials of one degree lead. Says whether there were monomials and points
    /// enough, and the matrices were small.
    fn add_degree(&mut self, monomials: Vec<Monomial>, cx: &Context) -> Result<bool> {
        let mut grown = BTreeSet::new();
        self.latest = monomials.iter().cloned().collect();
        for m in monomials {
            let degree = self.grading.degree(m.iter().copied());
            self.standard.entry(degree).or_default().push(m);
            grown.insert(degree);
        }
        let widths = grown.iter().map(|degree| self.standard[degree].len());
        let Some(widest) = widths.max().filter(|&widest| widest <= WIDEST_MATRIX) else {
            return Ok(false);
        };
        while self.points.len() < widest + SPARE_POINTS {
            match Point::under(&self.map, self.piece, &mut self.rng, cx)? {
                Some(point) => self.points.push(point),
                None => return Ok(false),
            }
        }
        grown
            .into_iter()
            .try_for_each(|degree| self.add_relations(degree, cx))?;
        Ok(true)
    }

    fn add_relations(&mut self, degree: u32, cx: &Context) -> Result<()> {
        let (k, ring) = (self.k, self.ideal.ring.clone());
        let monomials = self.standard.remove(&degree).unwrap_or_default();
        let (width, height) = (monomials.len(), monomials.len() + SPARE_POINTS);
        let entry_work = ENTRY_WORK + ring.width() + width / ECHELON_RATE;
        cx.budget.spend((width * height * entry_work) as u64)?;
        let values = Matrix::from_fn(height, width, |i, j| {
            self.points[i].monomial(k, &monomials[j])
        });
        let form = Reduced::of(k, &values);
        for relation in form.kernel(k).rows() {
            let coefficients = relation.iter().map(|c| k.scalar(c));
            let f = ring.collect(monomials.iter().zip(coefficients));
            self.latest.remove(f.monomials().get(0));
            self.ideal.generators.push(f);
        }
        let kept = form.pivots.iter().map(|&j| monomials[j].clone());
        self.standard.insert(degree, kept.collect());
        Ok(())
    }
}

/// The monomial with another exponent of one variable.
fn moved(m: &[u32], x: usize, exponent: u32) -> Monomial {
    let mut moved = m.to_vec();
    moved[x] = exponent;
    moved
}

#[cfg(test)]
mod tests {
    use super::super::contraction::{Contraction, Way};
    use super::super::substitution::Substitution;
    use super::super::tests::{basis, contexts, generated};
    use super::*;
    use crate::error::Error;
    use std::sync::Arc;

    const CUBIC: &str = "x*z-3*y^2, y*w-z^2, x*w-3*y*z";

    /// The twisted cubic as a graph over z and w. Its two equations vanish on a line too.
    fn cubic(field: &str) -> (Piece, Ideal) {
        let equations = generated(field, "x*z-3*y^2, y*w-z^2");
        let step = |(x, f)| Arc::new(Substitution::new(&equations.ring, f, x));
        let piece = Piece {
            dimension: 2,
            base: basis(field, "0"),
            solved: equations.generators.iter().enumerate().map(step).collect(),
        };
        (piece, equations)
    }

    fn contraction<'a>(piece: &'a Piece, known: &'a Ideal) -> Contraction<'a> {
        Contraction {
            piece,
            generators: &known.generators,
            separators: None,
            nonzero: Vec::new(),
        }
    }

    #[test]
    fn points_give_the_missing_generator() {
        for field in ["0", "32003"] {
            let (piece, known) = cubic(field);
            let found = further_generators(&piece, &known, &Context::default()).unwrap();
            let missing = &generated(field, "x*w-3*y*z").generators[0];
            assert_eq!(found.unwrap(), [known.ring.monic(missing)]);
        }
    }

    #[test]
    fn luck_decides_only_whether_points_give_the_prime() {
        let ((piece, known), mut found) = (cubic("0"), 0);
        for cx in contexts() {
            match contraction(&piece, &known).by_fastest(&[Way::Interpolating], &cx) {
                Ok(prime) => {
                    assert!(*prime.basis(&cx).unwrap() == basis("0", CUBIC));
                    found += 1;
                }
                Err(error) => assert!(matches!(error, Error::Limit(_))),
            }
        }
        assert!(found >= 8);
    }

    #[test]
    fn a_wrong_or_missing_guess_gives_no_prime() {
        let ((piece, known), cx) = (cubic("0"), &Context::default());
        let (contraction, factors) = (
            contraction(&piece, &known),
            generated("0", "z, w").generators,
        );
        let confirms = |all: &str| {
            contraction
                .confirmed(&generated("0", all), &factors, cx)
                .unwrap()
                .is_some()
        };
        assert!(confirms(CUBIC));
        assert!(!confirms("x*z-3*y^2, y*w-z^2"));
        assert!(!confirms(&format!("{CUBIC}, z-w")));
        let wrong = generated("0", "z-w").generators;
        assert!(matches!(
            contraction.eliminating(&wrong, cx),
            Err(Error::Limit(_))
        ));
    }
}
