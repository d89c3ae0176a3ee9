//! The same linear map in a basis where it has only a few dense rows (Coppersmith's block Wiedemann method).
//!
//! A few functionals are multiplied by the element together, which is a matrix product. The relations among their
//! multiples come from their values on a few probes, as the rows of least degree in a basis of approximants (Giorgi,
//! Jeannerod and Villard). True relations are approximants, and up to each degree they are at least as many as the
//! dimension allows. So if the approximants are no more than that, they are the true relations: no chance is left.

use super::Map;
use crate::linalg::{Linear, Matrix, Reduced};
use crate::random::Rng;

/// The functionals, and the dense rows that are left.
pub const CHAINS: usize = 12;

/// A reduced basis of the recurrences that fit a sequence of matrices so far.
struct Approximants<F: Linear> {
    /// Each row is a polynomial whose coefficients are vectors of length `CHAINS`, the one for the newest term first.
    rows: Vec<Vec<F::Element>>,
    degrees: Vec<usize>,
    /// What each row leaves of the next term, where that is known.
    discrepancies: Vec<Option<Vec<F::Element>>>,
}

impl<F: Linear> Approximants<F> {
    fn new(k: &F, probes: usize) -> Approximants<F> {
        let unit = |size: usize, i: usize| {
            (0..size)
                .map(|j| if i == j { k.one() } else { k.zero() })
                .collect::<Vec<_>>()
        };
        Approximants {
            rows: (0..CHAINS + probes).map(|i| unit(CHAINS, i)).collect(),
            degrees: (0..CHAINS + probes)
                .map(|i| usize::from(i >= CHAINS))
                .collect(),
            discrepancies: (0..CHAINS + probes)
                .map(|i| i.checked_sub(CHAINS).map(|i| unit(probes, i)))
                .collect(),
        }
    }

    /// Some rows, cut or filled to a length.
    fn matrix(&self, k: &F, rows: &[usize], length: usize) -> Matrix<F::Element> {
        let mut matrix = Matrix::filled(rows.len(), length, k.zero());
        for (i, row) in rows.iter().map(|&row| &self.rows[row]).enumerate() {
            let shared = row.len().min(length);
            matrix.row_mut(i)[..shared].clone_from_slice(&row[..shared]);
        }
        matrix
    }

    /// Takes in one more term. `terms` has all so far, the newest first.
    fn push(&mut self, k: &F, terms: &[F::Element], probes: usize) {
        let length = |rows: &[usize]| {
            rows.iter()
                .map(|&row| self.rows[row].len())
                .max()
                .unwrap_or(0)
        };
        let open: Vec<usize> = (0..self.rows.len())
            .filter(|&row| self.discrepancies[row].is_none())
            .collect();
        let used = length(&open).min(terms.len() / probes);
        let found = k.product(
            &self.matrix(k, &open, used),
            &Matrix::from_rows(probes, terms.chunks(probes).take(used)),
        );
        open.iter()
            .zip(found.rows())
            .for_each(|(&row, values)| self.discrepancies[row] = Some(values.to_vec()));
        let mut order: Vec<usize> = (0..self.rows.len()).collect();
        order.sort_by_key(|&row| self.degrees[row]);
        let all = Matrix::from_rows(
            probes,
            order
                .iter()
                .filter_map(|&row| self.discrepancies[row].as_ref()),
        );
        let Reduced {
            pivots,
            free,
            rows: mut factors,
        } = Reduced::of(k, &all.transposed());
        let [pivots, free] =
            [pivots, free].map(|places| places.into_iter().map(|i| order[i]).collect::<Vec<_>>());
        factors
            .entries_mut()
            .iter_mut()
            .for_each(|factor| *factor = k.neg(factor));
        let width = length(&order);
        let mut fitted = self.matrix(k, &free, width);
        k.multiply_add(
            &mut fitted,
            &factors.transposed(),
            &k.operand(&self.matrix(k, &pivots, width)),
        );
        for (&row, entries) in free.iter().zip(fitted.rows()) {
            self.rows[row] = entries[..width.min((self.degrees[row] + 1) * CHAINS)].to_vec();
            self.discrepancies[row] = None;
        }
        for row in pivots {
            self.rows[row].splice(0..0, vec![k.zero(); CHAINS]);
            self.degrees[row] += 1;
        }
    }
}

/// The map, and some elements, in the coordinates λ(aⁱ x) for a few random functionals λ. Gives nothing if those do not
/// span the dual evenly, as they do when the element comes close to generating the algebra.
pub fn compress<F: Linear>(
    k: &F,
    map: &Map<F>,
    elements: &Matrix<F::Element>,
    rng: &mut Rng,
) -> Option<(Map<F>, Matrix<F::Element>)> {
    let (size, probes) = (map.size(), (map.dense_rows() / 16).clamp(24, 64) / 8 * 8);
    let (degree, steps) = (
        size.div_ceil(CHAINS),
        size.div_ceil(CHAINS) + size.div_ceil(probes) + 2,
    );
    let mut tests = Matrix::from_fn(probes, size, |_, _| k.random(rng, 0));
    tests.append(elements.clone());
    let (tests, mut functionals) = (
        k.operand(&tests.transposed()),
        Matrix::from_fn(CHAINS, size, |_, _| k.random(rng, 0)),
    );
    let (mut terms, mut coordinates) = (
        vec![k.zero(); steps * CHAINS * probes],
        Matrix::empty(elements.height()),
    );
    let mut approximants = Approximants::new(k, probes);
    for step in (0..steps).rev() {
        let mut values = Matrix::filled(CHAINS, probes + elements.height(), k.zero());
        k.multiply_add(&mut values, &functionals, &tests);
        let terms = &mut terms[step * CHAINS * probes..];
        for (term, values) in terms.chunks_mut(probes).zip(values.rows()) {
            term.clone_from_slice(&values[..probes]);
            coordinates.push(&values[probes..]);
        }
        approximants.push(k, terms, probes);
        functionals = map.apply_dual(&functionals);
    }
    let relations: Vec<usize> = (0..CHAINS + probes)
        .filter(|&row| approximants.degrees[row] <= degree)
        .collect();
    if relations.len() != CHAINS
        || relations
            .iter()
            .map(|&row| approximants.degrees[row])
            .sum::<usize>()
            != size
    {
        return None;
    }
    // The multiple λ_r aⁱ has the place i * CHAINS + r. A relation of less than full degree also counts once shifted.
    let (width, mut rows) = ((degree + 1) * CHAINS, Matrix::empty((degree + 1) * CHAINS));
    for row in relations {
        let mut entries = approximants
            .matrix(k, &[row], (approximants.degrees[row] + 1) * CHAINS)
            .into_entries();
        entries.chunks_mut(CHAINS).for_each(<[_]>::reverse);
        for shift in (0..=width - entries.len()).step_by(CHAINS) {
            rows.push(
                &[
                    vec![k.zero(); shift],
                    entries.clone(),
                    vec![k.zero(); width - entries.len() - shift],
                ]
                .concat(),
            );
        }
    }
    // The places fall along a row. The first `size` of them are a basis if the relations give all the others.
    let solved = Reduced::of(k, &rows);
    if !solved.pivots.iter().copied().eq(0..width - size) {
        return None;
    }
    let mut companion = Map::zero(k, size);
    (CHAINS..size).for_each(|place| companion.set_shift(place - CHAINS, place));
    for (i, row) in solved.rows.rows().rev().take(CHAINS).enumerate() {
        companion.set_row(
            size - CHAINS + i,
            row.iter()
                .rev()
                .enumerate()
                .map(|(place, c)| (place as u32, k.neg(c))),
        );
    }
    Some((
        companion.transposed(),
        Matrix::from_rows(elements.height(), coordinates.rows().take(size)).transposed(),
    ))
}

/// The traces of the first powers of a compressed map. Its shifts take the first `CHAINS` unit vectors through all the
/// others, so the images of those few show every diagonal entry.
pub fn traces<F: Linear>(k: &F, compressed: &Map<F>, count: usize) -> Vec<F::Element> {
    let (size, mut traces) = (compressed.size(), vec![k.zero(); count]);
    let mut images = Matrix::from_fn(CHAINS, size, |i, j| if i == j { k.one() } else { k.zero() });
    for step in 0..count + size / CHAINS {
        for place in (step + 1).saturating_sub(count) * CHAINS..size.min((step + 1) * CHAINS) {
            let trace = &mut traces[step - place / CHAINS];
            *trace = k.add(trace, &images.row(place % CHAINS)[place]);
        }
        images = compressed.apply_dual(&images);
    }
    traces
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::{Field, Fp};
    use crate::linalg::first_dependency;

    #[test]
    fn a_compressed_map_has_the_same_relations() {
        let mut rng = Rng::new(3);
        for (p, size) in [(65521, 120), (2_147_483_647, 131), (1_073_741_827, 97)] {
            let k = Fp::new(p);
            let map = Map::from_matrix(
                &k,
                Matrix::from_fn(size, size, |_, _| k.random(&mut rng, 0)),
            );
            let first = Matrix::from_fn(1, size, |_, _| k.random(&mut rng, 0));
            let elements = Matrix::from_rows(size, [first.row(0), map.apply(&first).row(0)]);
            let (small, images) = compress(&k, &map, &elements, &mut rng).unwrap();
            let relation = |map: &Map<Fp>, start: &[u32]| {
                first_dependency(&k, start.to_vec(), |v| {
                    Ok(map.apply(&Matrix::from_row(v.to_vec())).into_entries())
                })
                .unwrap()
            };
            assert_eq!(small.dense_rows(), CHAINS);
            assert_eq!(small.apply(&images).row(0), images.row(1));
            assert_eq!(
                relation(&small, images.row(0)),
                relation(&map, first.row(0))
            );
            let mut power = Matrix::from_fn(size, size, |i, j| u32::from(i == j));
            for trace in traces(&k, &small, 20) {
                assert_eq!(
                    trace,
                    (0..size).fold(0, |sum, i| k.add(&sum, &power.row(i)[i]))
                );
                power = map.apply(&power);
            }
        }
    }

    #[test]
    fn a_map_that_few_functionals_cannot_span_is_refused() {
        let k = Fp::new(65521);
        let map = Map::from_matrix(
            &k,
            Matrix::from_fn(
                100,
                100,
                |i, j| if i == j { i.max(CHAINS) as u32 } else { 0 },
            ),
        );
        assert!(compress(&k, &map, &Matrix::filled(1, 100, 1), &mut Rng::new(1)).is_none());
    }
}
