//! Singular's monomial orders, and the degrees that they give the variables.

use std::sync::Arc;

use super::ring::unwrapped;
use crate::input::data::space::Space;
use crate::input::data::value::Value;
use crate::input::eval::Machine;
use crate::input::fault::{Fault, Outcome, excerpt, refuse};
use crate::input::limits::check_variables;
use crate::input::syntax::Node;
use crate::poly::{Block, Order};

impl Machine<'_> {
    /// A block without a size takes one variable, and the last block takes all that are left.
    pub fn singular_order(&mut self, node: &Node, width: usize) -> Outcome<Order> {
        let (mut blocks, mut covered, mut last_reverse) = (Vec::new(), 0usize, None);
        for item in unwrapped(node) {
            let (name, numbers) = match (item.name(), item.call()) {
                (Some(name), _) => (&**name, Vec::new()),
                (_, Some((name, arguments))) => {
                    (name, super::types::flat(&self.arguments(arguments)?)?)
                }
                _ => {
                    return Err(
                        Fault::invalid("an order such as `dp` or `lp` is needed here")
                            .at(item.start),
                    );
                }
            };
            let numbers = numbers
                .iter()
                .map(Value::int)
                .collect::<Outcome<Vec<_>>>()?;
            let (block, size) = match block(name, numbers).map_err(|fault| fault.at(item.start))? {
                Some(block) => block,
                None => continue,
            };
            covered = covered.saturating_add(size);
            blocks.push(block);
            last_reverse = matches!(name, "rp" | "ip").then_some(size);
        }
        if let Some(size) = last_reverse {
            blocks.pop();
            blocks.push(inverse_lex(size + width.saturating_sub(covered))?);
        }
        if let Some(Block::Lex(size) | Block::DegRevLex(size) | Block::DegLex(size)) =
            blocks.last_mut()
        {
            *size += width.saturating_sub(covered);
        }
        Ok(Order::new(blocks, width)?)
    }

    /// `changeord`: the current ring with the order of these blocks, each a list of a name and an `intvec`.
    pub(super) fn reordered_ring(&mut self, blocks: &[Value]) -> Outcome<Value> {
        let (old, mut all) = (self.space.clone()?, Vec::new());
        for pair in blocks {
            let [Value::Text(name), weights] = pair.items()? else {
                return pair.mismatch("a name and an `intvec`");
            };
            let numbers = match &**name {
                "lp" | "dp" | "Dp" => vec![weights.leaves().len() as i64],
                _ => weights.ints()?,
            };
            all.extend(block(name, numbers)?.map(|(block, _)| block));
        }
        if !old.relations.is_empty() {
            return refuse!("`changeord` is understood for a ring without relations");
        }
        let order = Order::new(all, old.width())?;
        let mut space = Space::new(old.ground.clone(), old.ring.variables.clone(), order)?;
        space.degrees = degrees(&space.ring.order, old.width());
        Ok(Value::Ring(Arc::new(space)))
    }

    /// `a + b`: the ring in the variables of both, under the product of their orders.
    pub(super) fn ring_sum(&self, a: &Space, b: &Space) -> Outcome<Value> {
        let are_plain = [a, b]
            .iter()
            .all(|own| own.relations.is_empty() && own.check_order().is_ok());
        if !are_plain || a.ring.field != b.ring.field {
            return refuse!(
                "a sum of rings is understood for one field, global orders and no relations"
            );
        }
        let variables = [&a.ring.variables[..], &b.ring.variables].concat();
        let blocks = [a.ring.order.blocks(), b.ring.order.blocks()].concat();
        let order = Order::new(blocks, variables.len())?;
        let mut space = Space::new(a.ground.clone(), variables, order)?;
        space.degrees = degrees(&space.ring.order, space.width());
        Ok(Value::Ring(Arc::new(space)))
    }
}

/// A block and the number of variables that it takes, or `None` for one that orders only the components of modules.
fn block(name: &str, numbers: Vec<i64>) -> Outcome<Option<(Block, usize)>> {
    let count = numbers.len();
    let size = || match numbers[..] {
        [] => Ok(1),
        [size @ (1..)] => check_variables(size as usize).map(|()| size as usize),
        _ => refuse!("`{name}` takes one positive size"),
    };
    Ok(Some(match name {
        "c" | "C" | "L" => return Ok(None),
        "lp" => (Block::Lex(size()?), size()?),
        "dp" => (Block::DegRevLex(size()?), size()?),
        "Dp" => (Block::DegLex(size()?), size()?),
        "rp" | "ip" => (inverse_lex(size()?)?, size()?),
        "wp" | "Wp" | "a" | "M" if count == 0 => return refuse!("`{name}` needs weights"),
        "wp" => (Block::WeightedRevLex(numbers), count),
        "Wp" => (Block::WeightedLex(numbers), count),
        "a" => (Block::Weights(numbers), 0),
        "M" => (
            Block::Matrix(numbers.chunks(count.isqrt()).map(Vec::from).collect()),
            count.isqrt(),
        ),
        _ if is_local(name) => return Err(Fault::invalid(local_order(name))),
        _ => {
            return refuse!(
                "`{}` is not an order: those are lp, dp, Dp, wp, Wp, a and M",
                excerpt(name)
            );
        }
    }))
}

pub(super) fn is_local(order: &str) -> bool {
    matches!(order, "ls" | "ds" | "Ds" | "ws" | "Ws" | "rs" | "is")
}

pub(super) fn local_order(name: &str) -> String {
    format!(
        "`{name}` is a local order, which asks about one point only: use a global one such as `dp`"
    )
}

/// The order in which the last variable that differs decides.
fn inverse_lex(size: usize) -> Outcome<Block> {
    crate::input::limits::check_entries(size * size)?;
    let row = |i| (0..size).map(|j| i64::from(i + j == size)).collect();
    Ok(Block::Matrix((1..=size).map(row).collect()))
}

/// The degrees of the variables, which are the weights of their blocks.
pub(super) fn degrees(order: &Order, width: usize) -> Vec<i64> {
    let of_block = |block: &Block| match block {
        Block::WeightedRevLex(weights) | Block::WeightedLex(weights) => weights.clone(),
        Block::Lex(size) | Block::DegRevLex(size) | Block::DegLex(size) => vec![1; *size],
        Block::Matrix(rows) if inverse_lex(rows.len()).is_ok_and(|own| own == *block) => {
            vec![1; rows.len()]
        }
        Block::Matrix(rows) => rows[0].clone(),
        Block::Weights(_) => Vec::new(),
    };
    let mut degrees: Vec<i64> = order.blocks().iter().flat_map(of_block).collect();
    degrees.resize(width, 1);
    degrees
}
