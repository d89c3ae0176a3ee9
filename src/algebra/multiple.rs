//! The points of a large algebra with nilpotent elements, and their multiplicities, without its components.
//!
//! Let f be the squarefree part of the minimal polynomial of t. If t is generic, the leading poles of Wiedemann's series
//! give each variable x as some h(t) on the points (Bostan, Salvy and Schost). That is then proven: a power of x - h(t)
//! is zero. So the reduced algebra is K[T]/(f), and the traces of the powers of t count each point with its multiplicity.

use super::compress::{compress, traces};
use super::krylov::{COMPRESSED_FROM, Powers, numerator};
use super::{Algebra, Map, Parametrisation, Scalars};
use crate::error::Result;
use crate::field::dense;
use crate::linalg::Matrix;
use crate::random::Rng;
use crate::univariate;
use rayon::prelude::*;

/// The highest power of a factor of the minimal polynomial that is worth the test.
const HIGHEST_POWER: u32 = 32;

/// The reduced algebra, and the multiplicity of the points of each factor, as an element of the field.
pub type MultiplePoints<E> = (Parametrisation<E>, Vec<E>);

impl<F: Scalars> Algebra<F> {
    /// 1, and then the normal forms of all variables to each power up to `highest`.
    fn powers_of_variables(&self, highest: u32) -> Result<Matrix<F::Element>> {
        let (ring, mut all) = (self.ring(), self.one());
        let mut powers = vec![ring.one(); ring.width()];
        for _ in 0..highest {
            let products = powers
                .iter()
                .enumerate()
                .map(|(x, power)| ring.mul(power, &ring.variable(x)));
            let next = self.coordinates(&products.collect::<Result<Vec<_>>>()?)?;
            powers = next.rows().map(|row| self.polynomial(row)).collect();
            all.append(next);
        }
        Ok(all)
    }

    /// For the factors of the minimal polynomial of the element of a map, over a prime field. Gives nothing if the
    /// element is not shown to separate the points, or if the map is sparse enough to be split as it is.
    pub fn multiple_points(
        &self,
        map: &Map<F>,
        factors: &[(Vec<F::Element>, u32)],
        rng: &mut Rng,
    ) -> Result<Option<MultiplePoints<F::Element>>> {
        let (k, width) = (&self.k, self.ring().width());
        let highest = factors.iter().map(|factor| factor.1).max().unwrap_or(1);
        if map.dense_rows() < COMPRESSED_FROM || highest > HIGHEST_POWER {
            return Ok(None);
        }
        self.charge(2 * self.degree() * map.products(), &[])?;
        let Some((map, powers)) = compress(k, map, &self.powers_of_variables(highest)?, rng) else {
            return Ok(None);
        };
        let product = |power: fn(u32) -> u32| {
            let parts: Vec<_> = factors
                .iter()
                .map(|(f, e)| univariate::pow(k, f, power(*e)))
                .collect();
            univariate::product(k, &parts)
        };
        let (minimal, polynomial) = (product(|e| e), product(|_| 1));
        let probes = Matrix::from_rows(self.degree(), powers.rows().take(1 + width));
        let (_, sequences) = Powers {
            k,
            map: &map,
            probes: &probes,
        }
        .recurrence([minimal.len() - 1, usize::MAX], rng);
        let pole = |terms: &Vec<F::Element>| {
            dense::divide(k, &numerator(k, &minimal, terms), &polynomial).1
        };
        let (denominator, numerators): (_, Vec<_>) = (
            pole(&sequences[0]),
            sequences[1..].iter().map(pole).collect(),
        );
        let Some(inverse) = dense::inverse_modulo(k, &denominator, &polynomial) else {
            return Ok(None);
        };
        let is_right = |(x, numerator): (usize, &Vec<F::Element>)| {
            let value = dense::divide(k, &univariate::mul(k, numerator, &inverse), &polynomial).1;
            is_annulled(
                k,
                &map,
                &value,
                [powers.row(0)]
                    .into_iter()
                    .chain(powers.rows().skip(1 + x).step_by(width)),
            )
        };
        if !numerators.par_iter().enumerate().all(is_right) {
            return Ok(None);
        }
        // The series of the traces is the sum of multiplicity * g'/g over the factors g.
        let counted = numerator(k, &polynomial, &traces(k, &map, polynomial.len() - 1));
        let derivative = univariate::derivative(k, &polynomial);
        let multiplicity = |(g, _): &(Vec<F::Element>, u32)| {
            Some(k.div(
                dense::divide(k, &counted, g).1.last()?,
                dense::divide(k, &derivative, g).1.last()?,
            ))
        };
        let multiplicities: Option<Vec<_>> = factors.iter().map(multiplicity).collect();
        Ok(multiplicities.map(|all| {
            (
                Parametrisation {
                    polynomial,
                    denominator,
                    numerators,
                },
                all,
            )
        }))
    }
}

/// Whether (x - h(t))^e is zero, given the map of t and the powers of x from 0 to e.
fn is_annulled<'a, F: Scalars<Element: 'a>>(
    k: &F,
    map: &Map<F>,
    h: &[F::Element],
    powers: impl Iterator<Item = &'a [F::Element]> + Clone,
) -> bool {
    let binomials = univariate::pow(k, &[k.one(), k.one()], powers.clone().count() as u32 - 1);
    let (negated, mut sum) = (dense::sub(k, &[], h), vec![k.zero(); map.size()]);
    for (power, binomial) in powers.zip(&binomials) {
        if sum.iter().any(|entry| !k.is_zero(entry)) {
            sum = map.evaluate(&negated, &sum).into_entries();
        }
        k.add_scaled(&mut sum, power, binomial);
    }
    sum.iter().all(|entry| k.is_zero(entry))
}
