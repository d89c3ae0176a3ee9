//! Monomials packed into words, so that a product is a sum and the order is a comparison of words.
//!
//! Each criterion of the order becomes a field, or one field for each variable, from the top of the first word down.
//! The top bit of every field is a guard: it is clear in a valid monomial, and it shows an overflow or a borrow.

use crate::poly::monomial::MAX_EXPONENT;
use crate::poly::{Criterion, Order};

#[derive(Clone, Copy)]
struct Place {
    word: usize,
    shift: u32,
}

/// The variables of one word that have the same weight.
#[derive(Clone)]
struct Share {
    word: usize,
    fields: u64,
    weight: u64,
}

/// Weights of the variables, arranged so that a degree is summed a word at a time.
#[derive(Clone)]
pub struct Weights(Vec<Share>);

/// How the monomials of one ring are packed.
#[derive(Clone)]
pub struct Layout {
    bits: u32,
    guards: u64,
    /// For each word: the fields in which smaller wins, those that hold exponents, and the bits that must stay clear.
    flips: Vec<u64>,
    exponents: Vec<u64>,
    excess: Vec<u64>,
    variables: Vec<Place>,
    /// The other fields, each with the weights whose degree it holds.
    degrees: Vec<(Place, Weights)>,
    /// The exponents for which a mask has a bit, each as the number whose addition sets the guards that reach it.
    thresholds: Vec<u64>,
}

/// The exponents that masks tell apart, as many as there is room for. Narrow fields mean small exponents.
const NARROW_THRESHOLDS: [u64; 8] = [1, 2, 3, 4, 5, 6, 8, 11];
const WIDE_THRESHOLDS: [u64; 12] = [1, 2, 4, 8, 16, 3, 6, 12, 32, 24, 64, 128];

/// Adds multiples of the rows before it until no weight is negative. Those rows have tied when this one is asked.
fn non_negative(
    mut row: Vec<i128>,
    earlier: &[(Place, Vec<(usize, u64)>)],
    decided: &[bool],
) -> Option<Vec<u64>> {
    row.iter_mut()
        .zip(decided)
        .filter(|(_, decided)| **decided)
        .for_each(|(weight, _)| *weight = 0);
    for (_, weights) in earlier.iter().rev() {
        let needed = weights
            .iter()
            .map(|&(x, w)| ((-row[x]).max(0) as u128).div_ceil(u128::from(w)))
            .max();
        let multiple = i128::try_from(needed.unwrap_or(0)).ok()?;
        for &(x, w) in weights {
            row[x] = row[x].checked_add(multiple.checked_mul(i128::from(w))?)?;
        }
    }
    row.into_iter()
        .map(|weight| u64::try_from(weight).ok())
        .collect()
}

impl Layout {
    /// Fields of `bits` bits, which divides 64. Fails only for weights that pass a word.
    pub fn new(order: &Order, width: usize, bits: u32) -> Option<Layout> {
        let (field, per_word) = (u64::MAX >> (64 - bits), (64 / bits) as usize);
        let guards = (u64::MAX / field) << (bits - 1);
        let mut places = (0..).map(|i: usize| Place {
            word: i / per_word,
            shift: 64 - bits * (1 + (i % per_word) as u32),
        });
        let mut variables = vec![Place { word: 0, shift: 0 }; width];
        let (mut weights, mut decided, mut reversed) = (Vec::new(), vec![false; width], Vec::new());
        for criterion in order.criteria() {
            match criterion {
                Criterion::Degree(range) => {
                    weights.push((places.next()?, range.clone().map(|x| (x, 1)).collect()))
                }
                Criterion::Weighted(start, given) => {
                    let mut row = vec![0; width];
                    row[*start..]
                        .iter_mut()
                        .zip(given)
                        .for_each(|(to, &from)| *to = i128::from(from));
                    let row = non_negative(row, &weights, &decided)?
                        .into_iter()
                        .enumerate();
                    weights.push((places.next()?, row.filter(|&(_, w)| w > 0).collect()));
                }
                Criterion::Lex(range) | Criterion::RevLex(range) => {
                    decided[range.clone()].fill(true);
                    variables[range.clone()]
                        .iter_mut()
                        .zip(&mut places)
                        .for_each(|(to, place)| *to = place);
                    if matches!(criterion, Criterion::RevLex(_)) {
                        variables[range.clone()].reverse();
                        reversed.extend(range.clone());
                    }
                }
            }
        }
        let words = (width + weights.len()).div_ceil(per_word).max(1);
        let (mut flips, mut exponents, mut excess) =
            (vec![0; words], vec![0; words], vec![guards; words]);
        reversed
            .iter()
            .for_each(|&x| flips[variables[x].word] |= field << variables[x].shift);
        for place in &variables {
            exponents[place.word] |= field << place.shift;
            excess[place.word] |= (field & !u64::from(MAX_EXPONENT)) << place.shift;
        }
        let thresholds = match bits {
            8 => &NARROW_THRESHOLDS[..],
            _ => &WIDE_THRESHOLDS[..],
        };
        let thresholds = thresholds.iter().take((bits as usize / words).max(1));
        let mut layout = Layout {
            bits,
            guards,
            flips,
            exponents,
            excess,
            variables,
            degrees: Vec::new(),
            thresholds: thresholds
                .map(|t| guards - t * (u64::MAX / field))
                .collect(),
        };
        layout.degrees = weights
            .into_iter()
            .map(|(place, weights)| (place, layout.weights(weights)))
            .collect();
        Some(layout)
    }

    /// Arranges weights, which are given with their variables.
    pub fn weights(&self, given: impl IntoIterator<Item = (usize, u64)>) -> Weights {
        let mut shares: Vec<Share> = Vec::new();
        for (x, weight) in given.into_iter().filter(|&(_, weight)| weight > 0) {
            let Place { word, shift } = self.variables[x];
            let fields = u64::MAX >> (64 - self.bits) << shift;
            let mut of_word = shares.iter_mut().rev().take_while(|s| s.word == word);
            match of_word.find(|share| share.weight == weight) {
                Some(share) => share.fields |= fields,
                None => shares.push(Share {
                    word,
                    fields,
                    weight,
                }),
            }
        }
        Weights(shares)
    }

    /// The sum of the fields of a word. Neighbours are added first, which leaves room for the carries.
    #[inline]
    fn field_sum(&self, a: u64) -> u64 {
        let pairs = |low: u64| (a & low) + (a >> self.bits & low);
        match self.bits {
            8 => pairs(0x00ff_00ff_00ff_00ff).wrapping_mul(0x0001_0001_0001_0001) >> 48,
            16 => pairs(0x0000_ffff_0000_ffff).wrapping_mul(0x0000_0001_0000_0001) >> 32,
            32 => pairs(0xffff_ffff),
            _ => a,
        }
    }

    /// The weighted degree, or `u64::MAX` if it is larger.
    #[inline]
    pub fn degree(&self, m: &[u64], weights: &Weights) -> u64 {
        let part = |s: &Share| {
            s.weight
                .saturating_mul(self.field_sum(m[s.word] & s.fields))
        };
        weights.0.iter().map(part).fold(0, u64::saturating_add)
    }

    pub fn words(&self) -> usize {
        self.flips.len()
    }

    /// The number of variables.
    pub fn width(&self) -> usize {
        self.variables.len()
    }

    #[inline]
    fn field(&self, m: &[u64], place: Place) -> u64 {
        m[place.word] >> place.shift & u64::MAX >> (64 - self.bits)
    }

    /// Fills the empty weight fields of `m`. Says whether they fit.
    fn weigh(&self, m: &mut [u64]) -> bool {
        self.degrees.iter().all(|(place, weights)| {
            let degree = self.degree(m, weights);
            m[place.word] |= degree << place.shift;
            degree >> (self.bits - 1) == 0
        })
    }

    /// Says whether the monomial fits.
    pub fn pack(&self, exponents: &[u32], m: &mut [u64]) -> bool {
        m.fill(0);
        exponents
            .iter()
            .zip(&self.variables)
            .for_each(|(&e, place)| m[place.word] |= u64::from(e) << place.shift);
        exponents
            .iter()
            .all(|&e| u64::from(e) >> (self.bits - 1) == 0)
            && self.weigh(m)
    }

    #[inline]
    pub fn exponents<'a>(&'a self, m: &'a [u64]) -> impl Iterator<Item = u32> + 'a {
        self.variables
            .iter()
            .map(|&place| self.field(m, place) as u32)
    }

    /// Says whether the product fits.
    #[inline]
    pub fn multiply(&self, a: &[u64], b: &[u64], product: &mut [u64]) -> bool {
        let (mut spilt, excess) = (0, &self.excess[..a.len()]);
        for (((to, a), b), excess) in product.iter_mut().zip(a).zip(b).zip(excess) {
            *to = a + b;
            spilt |= *to & excess;
        }
        spilt == 0
    }

    /// `b` must divide `a`.
    #[inline]
    pub fn divide(&self, a: &[u64], b: &[u64], quotient: &mut [u64]) {
        debug_assert!(self.divides(b, a));
        for ((to, a), b) in quotient.iter_mut().zip(a).zip(b) {
            *to = a - b;
        }
    }

    /// Says whether the least common multiple fits.
    pub fn lcm(&self, a: &[u64], b: &[u64], lcm: &mut [u64]) -> bool {
        for (word, to) in lcm.iter_mut().enumerate() {
            *to = self.plain(word, a[word]) + self.surplus(word, b[word], a[word]);
        }
        self.weigh(lcm)
    }

    #[inline]
    pub fn divides(&self, a: &[u64], b: &[u64]) -> bool {
        a.iter()
            .zip(b)
            .all(|(a, b)| ((b | self.guards) - a) & self.guards == self.guards)
    }

    /// One word of a monomial without its weights.
    #[inline]
    pub fn plain(&self, word: usize, a: u64) -> u64 {
        a & self.exponents[word]
    }

    /// One word of a / gcd(a, b), without weights.
    #[inline]
    pub fn surplus(&self, word: usize, a: u64, b: u64) -> u64 {
        let difference = (a | self.guards) - b;
        let kept = difference & self.guards;
        difference & (kept - (kept >> (self.bits - 1))) & self.exponents[word]
    }

    /// The bits of the fields of the first `count` variables.
    pub fn fields_of_first(&self, count: usize) -> Vec<u64> {
        let mut fields = vec![0; self.words()];
        self.variables[..count]
            .iter()
            .for_each(|at| fields[at.word] |= u64::MAX >> (64 - self.bits) << at.shift);
        fields
    }

    /// Whether a monomial without weights is one variable to the first power.
    pub fn is_variable(&self, m: &[u64]) -> bool {
        let mut used = m.iter().filter(|&&word| word != 0);
        used.next().is_some_and(|&word| self.field_sum(word) == 1) && used.next().is_none()
    }

    /// One word of a monomial, such that the first word in which two monomials differ is larger in the larger one.
    #[inline]
    pub fn rank(&self, word: usize, a: u64) -> u64 {
        a ^ self.flips[word]
    }

    /// Thresholds on the exponents, as bits. The mask of a divisor lies within that of its multiple, and the mask of
    /// a least common multiple is the union.
    #[inline]
    pub fn mask(&self, m: &[u64]) -> u64 {
        // The guards are `bits` apart, so that many turns interleave before any two share a bit.
        let (mut mask, mut turn) = (0, 0);
        for (word, exponents) in m.iter().zip(&self.exponents) {
            for threshold in &self.thresholds {
                mask |= (((word & exponents) + threshold) & self.guards).rotate_right(turn);
                turn += 1;
            }
        }
        mask
    }

    /// Whether each bit of a mask belongs to one variable alone.
    pub fn has_exact_masks(&self) -> bool {
        self.words() <= self.bits as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::{Block, monomial};
    use crate::random::Rng;

    #[test]
    fn packed_monomials_compare_and_divide_as_plain_ones() {
        let orders = [
            vec![Block::DegRevLex(9)],
            vec![
                Block::Lex(2),
                Block::DegLex(3),
                Block::WeightedRevLex(vec![1, 2, 3, 1]),
            ],
            vec![
                Block::Matrix(vec![vec![1, 1, 0], vec![-2, 0, 1], vec![0, -1, -1]]),
                Block::DegRevLex(6),
            ],
            vec![
                Block::Weights(vec![1, 0, 2]),
                Block::Weights(vec![-1, 1, -3]),
                Block::Lex(9),
            ],
        ];
        let mut rng = Rng::new(5);
        for (blocks, bits) in orders
            .iter()
            .flat_map(|blocks| [8, 16, 32, 64].map(|bits| (blocks, bits)))
        {
            let order = Order::new(blocks.clone(), 9).unwrap();
            let layout = Layout::new(&order, 9, bits).unwrap();
            for _ in 0..300 {
                let [a, b]: [Vec<u32>; 2] =
                    [2, 3].map(|bound| (0..9).map(|_| rng.below(bound) as u32).collect());
                let [mut p, mut q, mut lcm] = [(); 3].map(|_| vec![0; layout.words()]);
                assert!(
                    layout.pack(&a, &mut p)
                        && layout.pack(&b, &mut q)
                        && layout.lcm(&p, &q, &mut lcm)
                );
                let ranks = |m: &[u64]| {
                    (0..m.len())
                        .map(|i| layout.rank(i, m[i]))
                        .collect::<Vec<_>>()
                };
                assert_eq!(ranks(&p).cmp(&ranks(&q)), order.compare(&a, &b));
                assert_eq!(layout.divides(&p, &q), monomial::divides(&a, &b));
                assert_eq!(layout.mask(&lcm), layout.mask(&p) | layout.mask(&q));
                let weights = [1, 1, 0, 7, 1, 7, 2, 1, 1];
                assert_eq!(
                    layout.degree(&q, &layout.weights(weights.into_iter().enumerate())),
                    monomial::weighted_degree(&b, &weights)
                );
                assert!(
                    layout
                        .exponents(&lcm)
                        .eq(a.iter().zip(&b).map(|(a, b)| *a.max(b)))
                );
            }
        }
    }
}
