//! Macaulay2's functions that arrange, sort and splice lists.

use std::cmp::Ordering;

use super::lists::domain;
use super::operators::place;
use crate::input::data::expand::binomial;
use crate::input::data::matrix::subsets;
use crate::input::data::value::{Shape, Value, combinations};
use crate::input::eval::Machine;
use crate::input::fault::{Outcome, refuse};
use crate::input::limits::{check_entries, check_variables};

/// All arrangements of the items, ordered by the places that they take them from.
fn permutations(items: &[Value]) -> Outcome<Vec<Vec<Value>>> {
    check_entries((1..=items.len()).fold(items.len(), usize::saturating_mul))?;
    let mut all = Vec::from_iter(items.is_empty().then(Vec::new));
    for (index, first) in items.iter().enumerate() {
        for mut rest in permutations(&[&items[..index], &items[index + 1..]].concat())? {
            rest.insert(0, first.clone());
            all.push(rest);
        }
    }
    Ok(all)
}

/// The lists of `parts` natural numbers with this sum, ordered by their last entries.
fn compositions(parts: usize, sum: usize) -> Outcome<Vec<Vec<Value>>> {
    check_variables(parts)?;
    let Some(earlier) = parts.checked_sub(1) else {
        return Ok(Vec::from_iter((sum == 0).then(Vec::new)));
    };
    check_entries((binomial((earlier + sum) as f64, sum as f64) * parts as f64) as usize)?;
    let mut all = Vec::new();
    for last in if earlier == 0 { sum } else { 0 }..=sum {
        for mut first in compositions(earlier, sum - last)? {
            first.push(Value::count(last));
            all.push(first);
        }
    }
    Ok(all)
}

/// All sublists, in the order of the binary numbers whose digits say which items they have.
fn all_subsets(items: &[Value]) -> Outcome<Vec<Vec<Value>>> {
    check_entries(
        items
            .iter()
            .fold(items.len(), |count, _| count.saturating_mul(2)),
    )?;
    let mut all = vec![Vec::new()];
    for item in items {
        let larger = all
            .iter()
            .map(|own: &Vec<Value>| [own, std::slice::from_ref(item)].concat());
        all.extend(larger.collect::<Vec<_>>());
    }
    Ok(all)
}

/// Numbers and strings go by size, lists by their first difference, and monomials by the order of their ring.
fn order(a: &Value, b: &Value) -> Option<Ordering> {
    match (a, b) {
        (Value::Text(a), Value::Text(b))
            if a.bytes().chain(b.bytes()).all(|c| c.is_ascii_lowercase()) =>
        {
            Some(a.cmp(b))
        }
        (Value::List(_, a), Value::List(_, b)) => {
            let mut orders = a.items.iter().zip(&b.items).map(|(a, b)| order(a, b));
            let first = orders.find(|order| *order != Some(Ordering::Equal));
            first.unwrap_or(Some(a.items.len().cmp(&b.items.len())))
        }
        (Value::Element(space, f), Value::Element(other, g)) => {
            let is_plain = std::sync::Arc::ptr_eq(space, other) && space.relations.is_empty();
            let found = space.ring.order.compare(f.leading()?.0, g.leading()?.0);
            (is_plain && space.check_order().is_ok() && (found.is_ne() || f == g)).then_some(found)
        }
        (Value::Element(..), _) | (_, Value::Element(..)) => None,
        _ => Some(a.rational()?.cmp(&b.rational()?)),
    }
}

/// A merge sort, which unlike the standard one can stop at two items that it cannot compare.
fn sorted(items: &[Value]) -> Option<Vec<Value>> {
    if items.len() < 2 {
        return Some(items.to_vec());
    }
    let (left, right) = items.split_at(items.len() / 2);
    let (mut right, mut all) = (sorted(right)?.into_iter().peekable(), Vec::new());
    for item in sorted(left)? {
        while right
            .peek()
            .map_or(Some(false), |next| Some(order(next, &item)?.is_lt()))?
        {
            all.extend(right.next());
        }
        all.push(item);
    }
    all.extend(right);
    Some(all)
}

fn deep_splice(items: &[Value]) -> Vec<Value> {
    let spliced = |item: &Value| match item {
        Value::List(Shape::Sequence, inner) => deep_splice(&inner.items),
        _ => vec![item.clone()],
    };
    items.iter().flat_map(spliced).collect()
}

fn lists(shape: Shape, all: Vec<Vec<Value>>) -> Outcome<Value> {
    Value::collect(
        Shape::List,
        all.into_iter().map(|items| Value::list(shape, items)),
    )
}

/// `a ** b`: all pairs of an item of each.
pub(super) fn pairs(a: &[Value], b: &[Value]) -> Outcome<Value> {
    lists(Shape::Sequence, combinations(&[a.to_vec(), b.to_vec()])?)
}

impl Machine<'_> {
    pub(super) fn of_arrangements(
        &mut self,
        name: &str,
        arguments: &[Value],
    ) -> Outcome<Option<Value>> {
        use Value::List;
        let subset_shape = match arguments {
            [List(Shape::Set, _), ..] => Shape::Set,
            _ => Shape::List,
        };
        Ok(Some(match (name, arguments) {
            ("permutations", [all]) => lists(Shape::List, permutations(&domain(all)?)?)?,
            ("compositions", [parts, sum]) => {
                lists(Shape::List, compositions(parts.size()?, sum.size()?)?)?
            }
            ("subsets", [all]) if subset_shape == Shape::List => {
                lists(Shape::List, all_subsets(&domain(all)?)?)?
            }
            ("subsets", [all, size]) if subset_shape == Shape::List => {
                let all = domain(all)?;
                let subset = |places: Vec<usize>| places.iter().map(|&i| all[i].clone()).collect();
                lists(
                    Shape::List,
                    subsets(all.len(), size.size()?)?
                        .into_iter()
                        .map(subset)
                        .collect(),
                )?
            }
            ("sort" | "rsort", [List(Shape::List, list)]) => {
                let Some(mut items) = sorted(&list.items) else {
                    return refuse!(
                        "`{name}` is understood for numbers, lists of them, and polynomials whose leading monomials differ"
                    );
                };
                if name == "rsort" {
                    items.reverse();
                }
                Value::list(Shape::List, items)?
            }
            ("deepSplice", [List(shape, list)]) => Value::list(*shape, deep_splice(&list.items))?,
            ("deepSplice", _) => Value::list(Shape::Sequence, deep_splice(arguments))?,
            ("mingle", [List(..)] | [_, _, ..]) => {
                let all = if let [only] = arguments {
                    only.items()?
                } else {
                    arguments
                };
                let all = all.iter().map(Value::items).collect::<Outcome<Vec<_>>>()?;
                let longest = all.iter().map(|own| own.len()).max().unwrap_or(0);
                let round = |i| all.iter().filter_map(move |own| own.get(i).cloned());
                Value::list(Shape::List, (0..longest).flat_map(round).collect())?
            }
            ("insert" | "replace", [index @ Value::Int(_), item, List(shape, list)]) => {
                let mut items = list.items.clone();
                let inserts = name == "insert";
                let place = place(index, items.len() + usize::from(inserts))?;
                items.splice(place..place + usize::from(!inserts), [item.clone()]);
                Value::list(*shape, items)?
            }
            (
                "pack",
                [List(_, list), size @ Value::Int(1..)] | [size @ Value::Int(1..), List(_, list)],
            ) => lists(
                Shape::List,
                list.items.chunks(size.size()?).map(Vec::from).collect(),
            )?,
            _ => return Ok(None),
        }))
    }
}
