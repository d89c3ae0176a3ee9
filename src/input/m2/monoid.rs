//! What stands between the square brackets of a ring: its variables, their degrees and the order.

use super::symbols::{name_of, subscripted};
use crate::input::data::space::Traits;
use crate::input::data::value::{Shape, Value};
use crate::input::fault::{Outcome, excerpt, refuse};
use crate::input::limits::check_variables;
use crate::poly::{Block, Order};

pub struct Monoid {
    pub variables: Vec<String>,
    pub degrees: Vec<i64>,
    pub order: Outcome<Order>,
    pub traits: Traits,
}

/// The name and the value of `Name => value`.
pub fn option(value: &Value) -> Option<(&str, &Value)> {
    match value {
        Value::List(Shape::Option, pair) => match &pair.items[..] {
            [Value::Symbol(name), value] => Some((name, value)),
            _ => None,
        },
        _ => None,
    }
}

impl Monoid {
    pub fn new(items: &Value) -> Outcome<Monoid> {
        let (mut variables, mut degrees, mut spelled, mut weights) =
            (Vec::new(), None, Value::Nothing, Vec::new());
        let (items, mut base_name, mut count) = (items.leaves(), "p".into(), 0);
        let (mut heft, mut is_multigraded) = (None, false);
        for item in &items {
            match option(item) {
                None => variables.push(name_of(item)?.to_string()),
                Some(("MonomialOrder", value)) => spelled = value.clone(),
                Some(("Degrees", value)) => degrees = Some(value),
                Some(("Heft", Value::Nothing)) => {}
                Some(("Heft", value)) => heft = Some(value.ints()?),
                Some(("DegreeRank", value)) => is_multigraded = value.int()? != 1,
                Some(("Weights", value)) if matches!(value.items()?, [Value::List(..), ..]) => {
                    weights.extend(value.items()?)
                }
                Some(("Weights", value)) => weights.push(value),
                Some(("Variables", value @ Value::Int(_))) => count = value.size()?,
                Some(("Variables", value)) => {
                    value.leaves().iter().try_for_each(|name| {
                        name_of(name).map(|name| variables.push(name.to_string()))
                    })?;
                }
                Some(("VariableBaseName", value)) => base_name = name_of(value)?,
                Some(("MonomialSize" | "Join" | "Constants" | "Global", _)) => {}
                Some(("SkewCommutative" | "Inverses" | "Local", Value::Bool(false))) => {}
                Some(("SkewCommutative" | "WeylAlgebra", Value::List(_, none)))
                    if none.items.is_empty() => {}
                Some((name, _)) => {
                    return refuse!(
                        "the option `{}` makes a kind of ring that zdecomp does not have",
                        excerpt(name)
                    );
                }
            }
        }
        check_variables(variables.len() + count)?;
        for i in 0..count {
            variables.push(subscripted(&base_name, &Value::count(i))?.to_string());
        }
        let width = variables.len();
        let rows = degrees.map_or(Ok(vec![vec![1]; width]), |value| degree_rows(value, width))?;
        let order_weights = order_weights(&rows, heft.filter(|_| degrees.is_some()));
        let traits = Traits {
            has_other_order: order_weights.is_none(),
            is_multigraded: is_multigraded || rows.iter().any(|row| row.len() != 1),
            ..Traits::default()
        };
        let declared = || {
            let first = weights.iter().map(|row| row.ints().map(Block::Weights));
            let rest = order(&spelled, &order_weights.unwrap_or(vec![1; width]))?;
            let blocks = [&first.collect::<Outcome<Vec<_>>>()?, rest.blocks()].concat();
            Ok(Order::new(blocks, width)?)
        };
        Ok(Monoid {
            degrees: rows.iter().map(|row| row.iter().sum()).collect(),
            variables,
            order: declared(),
            traits,
        })
    }
}

/// The degrees of each variable.
fn degree_rows(value: &Value, width: usize) -> Outcome<Vec<Vec<i64>>> {
    let rows = value.items()?.iter().flat_map(Value::spread);
    let rows = rows.map(Value::ints).collect::<Outcome<Vec<_>>>()?;
    if rows.len() != width {
        return refuse!("`Degrees` has {} entries for {width} variables", rows.len());
    }
    if rows
        .iter()
        .flatten()
        .any(|&degree| i32::try_from(degree).is_err())
    {
        return refuse!("a degree must fit in 32 bits");
    }
    Ok(rows)
}

/// The weights that degrees give to the order: their products with the heft vector, which makes them all positive.
/// `None` if Macaulay2 would have to search for such a vector.
fn order_weights(rows: &[Vec<i64>], heft: Option<Vec<i64>>) -> Option<Vec<i64>> {
    let weights = |heft: &[i64]| {
        let weight = |row: &Vec<i64>| {
            let products = row.iter().zip(heft).map(|(a, b)| a.saturating_mul(*b));
            Some(products.fold(0, i64::saturating_add)).filter(|&weight| weight > 0)
        };
        rows.iter().map(weight).collect::<Option<Vec<i64>>>()
    };
    let is_unit = |row: &Vec<i64>| row.iter().filter(|&&degree| degree != 0).eq(&[1]);
    let has_no_heft = rows
        .iter()
        .any(|row| row.len() == 1 || row.iter().all(|&degree| degree == 0));
    let found = heft.and_then(|heft| weights(&heft));
    let found = found.or_else(|| weights(&[1])).or_else(|| weights(&[-1]));
    // Without a heft vector Macaulay2 falls back on weights of 1.
    found.or_else(|| (has_no_heft || rows.iter().all(is_unit)).then(|| vec![1; rows.len()]))
}

/// The value of `MonomialOrder`, for variables of these degrees. Variables that it leaves out come last, under GRevLex.
pub fn order(value: &Value, degrees: &[i64]) -> Outcome<Order> {
    let (mut blocks, mut rest) = (Vec::new(), degrees);
    let reverse = |weights: &[i64]| match weights.iter().all(|&w| w == 1) {
        true => Block::DegRevLex(weights.len()),
        false => Block::WeightedRevLex(weights.to_vec()),
    };
    for item in value.leaves() {
        let all = Value::count(rest.len());
        let (name, detail) = match &item {
            Value::Nothing => continue,
            Value::Int(_) => ("GRevLex", &item),
            Value::Symbol(name) => (&**name, &all),
            _ => option(&item).map_or_else(|| item.mismatch("a monomial order"), Ok)?,
        };
        let mut take = |size: usize| {
            rest.split_off(..size)
                .map_or_else(|| refuse!("the order has more variables than the ring"), Ok)
        };
        match (name, detail) {
            ("Position" | "MonomialSize", _) => {}
            ("Lex" | "GLex" | "GRevLex" | "Eliminate", Value::Int(0)) => {}
            ("Lex", _) => blocks.push(Block::Lex(take(detail.size()?)?.len())),
            ("GLex", _) => blocks.push(Block::DegLex(take(detail.size()?)?.len())),
            ("GRevLex", Value::List(..)) => {
                blocks.push(take(detail.ints()?.len()).and(detail.ints().map(|w| reverse(&w)))?)
            }
            ("GRevLex", _) => blocks.push(reverse(take(detail.size()?)?)),
            ("Weights", _) => blocks.push(Block::Weights(detail.ints()?)),
            ("Eliminate", _) => blocks.push(Block::Weights(vec![1; detail.size()?])),
            ("RevLex" | "GroupLex" | "GroupRevLex" | "NCLex", _) => {
                return refuse!("`{name}` is not a global order of a polynomial ring");
            }
            _ => return refuse!("`{}` is not a monomial order", excerpt(name)),
        }
    }
    blocks.extend((!rest.is_empty()).then(|| reverse(rest)));
    Ok(Order::new(blocks, degrees.len())?)
}
