//! Global monomial orders: the blocks that users write, and the list of comparisons that they stand for.

use super::monomial::{Monomials, degree};
use crate::error::{Error, Result};
use rug::Integer;
use std::cmp::Ordering;
use std::fmt;
use std::ops::Range;

/// One block of an order, named after Singular's. Blocks take the variables from left to right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Block {
    /// `lp(n)`.
    Lex(usize),
    /// `dp(n)`.
    DegRevLex(usize),
    /// `Dp(n)`.
    DegLex(usize),
    /// `wp(w)`.
    WeightedRevLex(Vec<i64>),
    /// `Wp(w)`.
    WeightedLex(Vec<i64>),
    /// `a(w)`: weights on the next variables, which stay for the following blocks.
    Weights(Vec<i64>),
    /// `M(rows)`: an invertible square matrix.
    Matrix(Vec<Vec<i64>>),
}

impl Block {
    /// The number of variables that the block takes.
    fn size(&self) -> usize {
        match self {
            Block::Lex(n) | Block::DegRevLex(n) | Block::DegLex(n) => *n,
            Block::WeightedRevLex(w) | Block::WeightedLex(w) => w.len(),
            Block::Weights(_) => 0,
            Block::Matrix(rows) => rows.len(),
        }
    }
}

/// One comparison. The first that tells two monomials apart decides.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Criterion {
    /// The larger degree in these variables wins.
    Degree(Range<usize>),
    /// The larger weighted degree wins. The weights begin at the given variable.
    Weighted(usize, Vec<i64>),
    /// The larger exponent wins, at the first variable that differs.
    Lex(Range<usize>),
    /// The smaller exponent wins, at the last variable that differs.
    RevLex(Range<usize>),
}

/// A global monomial order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Order {
    blocks: Vec<Block>,
    criteria: Vec<Criterion>,
}

impl Order {
    pub fn degrevlex(width: usize) -> Order {
        Order::unchecked(vec![Block::DegRevLex(width)]).0
    }

    pub fn lex(width: usize) -> Order {
        Order::unchecked(vec![Block::Lex(width)]).0
    }

    /// Checks that the blocks make a global order on exactly `width` variables.
    pub fn new(blocks: Vec<Block>, width: usize) -> Result<Order> {
        for block in &blocks {
            if let Block::Matrix(rows) = block
                && !is_invertible(rows)
            {
                return Err(Error::invalid(
                    "the matrix of an order must be square and invertible",
                ));
            }
        }
        let (order, covered) = Order::unchecked(blocks);
        let too_long =
            |c: &Criterion| matches!(c, Criterion::Weighted(start, w) if start + w.len() > width);
        if covered != width {
            return Err(Error::invalid(format!(
                "the order covers {covered} variables, but the ring has {width}"
            )));
        }
        if order.criteria.iter().any(too_long) {
            return Err(Error::invalid(
                "the order has more weights than the ring has variables",
            ));
        }
        match (0..width).find(|&variable| !order.exceeds_one(variable)) {
            Some(variable) => Err(Error::invalid(format!(
                "the order is local, not global: variable {} is smaller than 1",
                variable + 1
            ))),
            None => Ok(order),
        }
    }

    /// The order of these blocks, and the number of variables that they take.
    fn unchecked(blocks: Vec<Block>) -> (Order, usize) {
        let (mut criteria, mut start) = (Vec::new(), 0);
        for block in &blocks {
            let size = block.size();
            let range = start..start + size;
            match block {
                Block::Lex(_) => {}
                Block::DegRevLex(_) | Block::DegLex(_) => {
                    criteria.push(Criterion::Degree(range.clone()))
                }
                Block::WeightedRevLex(w) | Block::WeightedLex(w) | Block::Weights(w) => {
                    criteria.push(Criterion::Weighted(start, w.clone()));
                }
                Block::Matrix(rows) => {
                    criteria.extend(rows.iter().map(|w| Criterion::Weighted(start, w.clone())))
                }
            }
            // After a matrix this never decides, but it keeps each variable in exactly one plain comparison.
            match block {
                Block::Weights(_) => {}
                Block::DegRevLex(_) | Block::WeightedRevLex(_) => {
                    criteria.push(Criterion::RevLex(range))
                }
                _ => criteria.push(Criterion::Lex(range)),
            }
            start += size;
        }
        (Order { blocks, criteria }, start)
    }

    fn exceeds_one(&self, variable: usize) -> bool {
        let verdict = self.criteria.iter().find_map(|criterion| match criterion {
            Criterion::Degree(range) | Criterion::Lex(range) => {
                range.contains(&variable).then_some(true)
            }
            Criterion::RevLex(range) => range.contains(&variable).then_some(false),
            Criterion::Weighted(start, weights) => weights
                .get(variable.checked_sub(*start)?)
                .filter(|&&w| w != 0)
                .map(|&w| w > 0),
        });
        verdict == Some(true)
    }

    /// The order that this one induces on the monomials in the `kept` variables, which are given in rising order.
    pub fn restricted(&self, kept: &[usize]) -> Order {
        let (mut blocks, mut start) = (Vec::new(), 0);
        for block in &self.blocks {
            let keeps = |offset: usize| kept.binary_search(&(start + offset)).is_ok();
            let pick = |w: &[i64]| {
                (0..w.len())
                    .filter(|&i| keeps(i))
                    .map(|i| w[i])
                    .collect::<Vec<_>>()
            };
            let count = (0..block.size()).filter(|&i| keeps(i)).count();
            match block {
                Block::Weights(w) if !pick(w).is_empty() => blocks.push(Block::Weights(pick(w))),
                Block::Weights(_) => {}
                _ if count == 0 => {}
                Block::Lex(_) => blocks.push(Block::Lex(count)),
                Block::DegRevLex(_) => blocks.push(Block::DegRevLex(count)),
                Block::DegLex(_) => blocks.push(Block::DegLex(count)),
                Block::WeightedRevLex(w) => blocks.push(Block::WeightedRevLex(pick(w))),
                Block::WeightedLex(w) => blocks.push(Block::WeightedLex(pick(w))),
                Block::Matrix(rows) => {
                    blocks.extend(
                        rows.iter()
                            .map(|w| Block::Weights(pick(w)))
                            .chain([Block::Lex(count)]),
                    );
                }
            }
            start += block.size();
        }
        Order::unchecked(blocks).0
    }

    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    pub fn criteria(&self) -> &[Criterion] {
        &self.criteria
    }

    pub fn is_degrevlex(&self) -> bool {
        matches!(
            self.blocks[..],
            [] | [Block::DegRevLex(_) | Block::Lex(1) | Block::DegLex(1)]
        )
    }

    /// The places in a list, from that of the largest monomial down. Equal monomials keep their order.
    pub fn falling(&self, monomials: &Monomials) -> Vec<usize> {
        // A first comparison of degrees is most of the work, so each degree is summed once.
        let (summed, rest) = match &self.criteria[..] {
            [Criterion::Degree(range), rest @ ..] => (range.clone(), rest),
            all => (0..0, all),
        };
        let degrees = monomials.iter().map(|m| degree(&m[summed.clone()]));
        let mut keyed: Vec<(u64, usize)> = degrees.zip(0..).collect();
        keyed.sort_by(|&(d, a), &(e, b)| {
            e.cmp(&d)
                .then_with(|| Order::compare_by(rest, monomials.get(b), monomials.get(a)))
        });
        keyed.into_iter().map(|(_, place)| place).collect()
    }

    #[inline]
    pub fn compare(&self, a: &[u32], b: &[u32]) -> Ordering {
        Order::compare_by(&self.criteria, a, b)
    }

    #[inline]
    fn compare_by(criteria: &[Criterion], a: &[u32], b: &[u32]) -> Ordering {
        for criterion in criteria {
            let verdict = match criterion {
                Criterion::Degree(range) => {
                    degree(&a[range.clone()]).cmp(&degree(&b[range.clone()]))
                }
                Criterion::Weighted(start, weights) => {
                    let gaps = a[*start..]
                        .iter()
                        .zip(&b[*start..])
                        .map(|(&a, &b)| i128::from(a) - i128::from(b));
                    gaps.zip(weights)
                        .map(|(gap, &w)| gap * i128::from(w))
                        .sum::<i128>()
                        .cmp(&0)
                }
                Criterion::Lex(range) => a[range.clone()].cmp(&b[range.clone()]),
                Criterion::RevLex(range) => b[range.clone()]
                    .iter()
                    .rev()
                    .cmp(a[range.clone()].iter().rev()),
            };
            if verdict.is_ne() {
                return verdict;
            }
        }
        Ordering::Equal
    }
}

/// Bareiss's fraction-free elimination.
fn is_invertible(rows: &[Vec<i64>]) -> bool {
    let n = rows.len();
    if rows.iter().any(|row| row.len() != n) {
        return false;
    }
    let mut rows: Vec<Vec<Integer>> = rows
        .iter()
        .map(|row| row.iter().map(|&w| w.into()).collect())
        .collect();
    let mut previous = Integer::from(1);
    for column in 0..n {
        let Some(found) = rows.iter().position(|row| row[column] != 0) else {
            return false;
        };
        let pivot = rows.swap_remove(found);
        for row in &mut rows {
            for j in column + 1..n {
                row[j] = (Integer::from(&row[j] * &pivot[column]) - &row[column] * &pivot[j])
                    .div_exact(&previous);
            }
        }
        previous = pivot[column].clone();
    }
    true
}

/// Singular's spelling: `dp`, `wp(1,2)` or `(dp(2),lp(1))`.
impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let alone = self.blocks.len() == 1;
        let sized = |name: &str, n: &usize| {
            if alone {
                name.to_string()
            } else {
                format!("{name}({n})")
            }
        };
        let listed = |name: &str, weights: &[i64]| {
            format!(
                "{name}({})",
                weights
                    .iter()
                    .map(i64::to_string)
                    .collect::<Vec<_>>()
                    .join(",")
            )
        };
        let spell = |block: &Block| match block {
            Block::Lex(n) => sized("lp", n),
            Block::DegRevLex(n) => sized("dp", n),
            Block::DegLex(n) => sized("Dp", n),
            Block::WeightedRevLex(w) => listed("wp", w),
            Block::WeightedLex(w) => listed("Wp", w),
            Block::Weights(w) => listed("a", w),
            Block::Matrix(rows) => listed("M", &rows.concat()),
        };
        let text = self.blocks.iter().map(spell).collect::<Vec<_>>().join(",");
        match self.blocks.len() {
            0 => f.write_str("dp"),
            1 => f.write_str(&text),
            _ => write!(f, "({text})"),
        }
    }
}
