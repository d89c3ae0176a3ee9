//! Ideals and direct summands of the algebra, as subspaces that the variables map into themselves.

use super::{Algebra, Map, Projection, Scalars};
use crate::error::Result;
use crate::field::dense;
use crate::linalg::{Echelon, Matrix, Reduced};
use crate::poly::Polynomial;
use crate::random::Rng;
use rayon::prelude::*;

/// The powers of an element that are gathered before they enter a matrix product.
const CHUNK: usize = 96;

/// The rounds of random functionals in a splitting. Each at least halves the chance that a piece is still short.
const ROUNDS: usize = 200;
/// The estimated nanoseconds from which the spaces are filled on different threads.
const PARALLEL_WORK: usize = 1 << 21;

/// A growing subspace, with the vectors that span it.
struct Space<F: Scalars> {
    echelon: Echelon<F>,
    vectors: Matrix<F::Element>,
    /// How many of the vectors come from earlier generators, and how many the current map has been applied to.
    settled: usize,
    done: usize,
}

impl<F: Scalars> Space<F> {
    fn new(k: &F, width: usize) -> Space<F> {
        Space {
            echelon: Echelon::new(k, width),
            vectors: Matrix::empty(width),
            settled: 0,
            done: 0,
        }
    }

    fn insert(&mut self, rows: &Matrix<F::Element>) {
        self.vectors
            .append(rows.select_rows(&self.echelon.insert(rows)));
    }
}

fn rank<F: Scalars>(spaces: &[Space<F>]) -> usize {
    spaces.iter().map(|space| space.vectors.height()).sum()
}

/// Gives each space its rows, on all threads if that is worth their while.
fn insert_all<F: Scalars>(spaces: &mut [Space<F>], rows: Vec<Matrix<F::Element>>) {
    let work = spaces
        .iter()
        .zip(&rows)
        .map(|(space, rows)| (8 + space.vectors.height() + rows.height()) * rows.entries().len());
    if spaces.len() > 1 && work.sum::<usize>() * F::COST > PARALLEL_WORK {
        spaces
            .par_iter_mut()
            .zip(rows)
            .for_each(|(space, rows)| space.insert(&rows));
    } else {
        spaces
            .iter_mut()
            .zip(rows)
            .for_each(|(space, rows)| space.insert(&rows));
    }
}

impl<F: Scalars> Algebra<F> {
    /// Closes the spaces under one variable after another (Jambor, Algorithm 3.4), all in the same products. It stops
    /// early if together they fill the algebra.
    fn close(
        &self,
        spaces: &mut [Space<F>],
        apply: impl Fn(&Map<F>, &Matrix<F::Element>) -> Matrix<F::Element>,
    ) -> Result<()> {
        for x in self.staircase.variables().into_iter().rev() {
            spaces
                .iter_mut()
                .for_each(|space| space.done = space.settled);
            while rank(spaces) < self.degree()
                && spaces
                    .iter()
                    .any(|space| space.done < space.vectors.height())
            {
                let fresh = spaces
                    .iter()
                    .flat_map(|space| space.vectors.rows().skip(space.done));
                let (map, fresh) = (self.variable(x)?, Matrix::from_rows(self.degree(), fresh));
                let per_row = map.products() + rank(spaces) * self.degree();
                self.charge(fresh.height() * per_row, fresh.entries())?;
                let products = apply(&map, &fresh);
                let mut products = products.rows();
                let shares = spaces.iter_mut().map(|space| {
                    let count = space.vectors.height()
                        - std::mem::replace(&mut space.done, space.vectors.height());
                    Matrix::from_rows(self.degree(), products.by_ref().take(count))
                });
                let shares = shares.collect();
                insert_all(spaces, shares);
            }
        }
        spaces
            .iter_mut()
            .for_each(|space| space.settled = space.vectors.height());
        Ok(())
    }

    /// The quotient by the ideal that some elements generate.
    pub fn modulo(&self, generators: &Matrix<F::Element>) -> Result<Projection<F::Element>> {
        let turned = |mut rows: Matrix<F::Element>| {
            (0..rows.height()).for_each(|i| rows.row_mut(i).reverse());
            rows
        };
        let mut spaces = [Space::new(&self.k, self.degree())];
        spaces[0].insert(&turned(generators.clone()));
        self.close(&mut spaces, |map, rows| {
            turned(map.apply(&turned(rows.clone())))
        })?;
        let [space] = spaces;
        Ok(Projection::from_ideal(&self.k, space.echelon.finish()))
    }

    /// The quotient by some polynomials, and by f(element) for each element and its f.
    pub fn modulo_values(
        &self,
        polynomials: &[Polynomial],
        values: &[(Polynomial, Vec<F::Element>)],
    ) -> Result<Projection<F::Element>> {
        let mut generators = self.coordinates(polynomials)?;
        for (element, f) in values {
            generators.append(self.evaluate(f, &*self.map(element)?)?);
        }
        self.modulo(&generators)
    }

    /// The quotients on which an element is nilpotent and is a unit (Fitting). They are those by a high power of it, and
    /// by the annihilator of that.
    pub fn split_at_zero(&self, element: &Polynomial) -> Result<[Projection<F::Element>; 2]> {
        let (k, size, map) = (&self.k, self.degree(), self.map(element)?);
        let power = (0..size).try_fold(self.one(), |power, _| self.apply(&map, &power))?;
        let mut multiples = self.representation(power.row(0))?;
        self.charge(2 * size.pow(3), power.entries())?;
        let unit = Projection::from_dual(Reduced::of(k, &multiples.transposed()));
        multiples = multiples.select_rows(&unit.kept);
        (0..multiples.height()).for_each(|i| multiples.row_mut(i).reverse());
        Ok([Projection::from_ideal(k, Reduced::of(k, &multiples)), unit])
    }

    /// The functionals λ g(a) for each polynomial g and each row λ. Those of one polynomial are consecutive rows.
    fn filtered(
        &self,
        map: &Map<F>,
        polynomials: &[Vec<F::Element>],
        mut power: Matrix<F::Element>,
    ) -> Matrix<F::Element> {
        let (k, length) = (&self.k, polynomials.iter().map(Vec::len).max().unwrap_or(0));
        let mut sums = Matrix::filled(polynomials.len(), power.entries().len(), k.zero());
        for first in (0..length).step_by(CHUNK) {
            let mut powers = Matrix::empty(sums.width());
            for _ in first..length.min(first + CHUNK) {
                powers.push(power.entries());
                power = map.apply_dual(&power);
            }
            let coefficient = |i: usize, j: usize| {
                polynomials[i]
                    .get(first + j)
                    .cloned()
                    .unwrap_or_else(|| k.zero())
            };
            k.multiply_add(
                &mut sums,
                &Matrix::from_fn(polynomials.len(), powers.height(), coefficient),
                &k.operand(&powers),
            );
        }
        Matrix::from_rows(self.degree(), sums.entries().chunks(self.degree()))
    }

    /// The quotients by q(a) for pairwise coprime monic q whose product annuls a, the element of the map (Jambor,
    /// Algorithm 3.22). The dual of each is the image of the product of the others, which random functionals generate.
    /// Gives nothing if those images are seen not to make up the algebra, so that the product does not annul a.
    pub fn split(
        &self,
        map: &Map<F>,
        parts: &[Vec<F::Element>],
        rng: &mut Rng,
    ) -> Result<Option<Vec<Projection<F::Element>>>> {
        let (k, size) = (&self.k, self.degree());
        let whole = parts
            .iter()
            .fold(vec![k.one()], |product, part| dense::mul(k, part, &product));
        let cofactors: Vec<_> = parts
            .iter()
            .map(|part| dense::divide(k, &whole, part).0)
            .collect();
        let mut spaces: Vec<Space<F>> = parts.iter().map(|_| Space::new(k, size)).collect();
        let mut count = 1;
        for round in 0..ROUNDS {
            if rank(&spaces) >= size {
                break;
            }
            self.charge(2 * count * whole.len() * (map.products() + size), &whole)?;
            let mut front = self.filtered(
                map,
                &cofactors,
                Matrix::from_fn(count, size, |_, _| k.random(rng, 3)),
            );
            let mut orbits = vec![Matrix::empty(size); parts.len()];
            let mut owners: Vec<usize> = (0..front.height()).map(|row| row / count).collect();
            // In the first round the orbit under a has a known length, and enters the echelon form in one piece.
            while !owners.is_empty() {
                owners
                    .iter()
                    .zip(front.rows())
                    .for_each(|(&part, row)| orbits[part].push(row));
                let is_short = |&row: &usize| {
                    round == 0 && orbits[owners[row]].height() + 1 < parts[owners[row]].len()
                };
                let rows: Vec<usize> = (0..owners.len()).filter(is_short).collect();
                (front, owners) = (
                    map.apply_dual(&front.select_rows(&rows)),
                    rows.iter().map(|&row| owners[row]).collect(),
                );
            }
            insert_all(&mut spaces, orbits);
            self.close(&mut spaces, Map::apply_dual)?;
            count = (2 * count).min((size - rank(&spaces).min(size)).max(2));
        }
        if rank(&spaces) != size {
            return Ok(None);
        }
        let onto = |space: Space<F>| Projection::from_dual(space.echelon.finish());
        Ok(Some(spaces.into_iter().map(onto).collect()))
    }
}
