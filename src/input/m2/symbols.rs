//! The names of variables: subscripts, and ranges such as `a..f` and `x_(1,1)..x_(2,3)`.

use std::rc::Rc;

use crate::input::data::space::variable_index;
use crate::input::data::value::{Shape, Value, combinations};
use crate::input::fault::{Outcome, excerpt, refuse};
use crate::input::limits::check_entries;

const LETTERS: &str = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

/// The name of a symbol, or of a variable or a parameter of some ring.
pub fn name_of(value: &Value) -> Outcome<Rc<str>> {
    match value {
        Value::Symbol(name) | Value::Text(name) if name.starts_with(char::is_alphabetic) => {
            Ok(name.clone())
        }
        Value::Element(space, f) => {
            let parameter = space
                .ground
                .parameters
                .iter()
                .find(|(_, c)| f.as_constant().as_ref() == Some(c));
            Ok(parameter
                .map_or_else(
                    || variable_index(f).map(|i| &space.ring.variables[i]),
                    |(name, _)| Ok(name),
                )?
                .as_str()
                .into())
        }
        _ => value.mismatch("the name of a variable"),
    }
}

fn spelling(index: &Value) -> Outcome<String> {
    match index {
        Value::List(shape, list) => {
            let items = list
                .items
                .iter()
                .map(spelling)
                .collect::<Outcome<Vec<_>>>()?
                .join(",");
            Ok(if *shape == Shape::List {
                format!("{{{items}}}")
            } else {
                format!("({items})")
            })
        }
        Value::Int(n) => Ok(n.to_string()),
        _ => name_of(index).map(|name| name.to_string()),
    }
}

pub fn subscripted(stem: &str, index: &Value) -> Outcome<Rc<str>> {
    let spelled = spelling(index)?;
    check_entries((stem.len() + spelled.len()).saturating_mul(1000))?;
    Ok(if spelled.starts_with('-') {
        format!("{stem}_({spelled})")
    } else {
        format!("{stem}_{spelled}")
    }
    .into())
}

/// What `vars` makes of an integer.
pub fn numbered(index: i64) -> Value {
    let letter = usize::try_from(index).ok().and_then(|i| LETTERS.get(i..=i));
    Value::Symbol(match letter {
        Some(letter) => letter.into(),
        None if index < 0 => format!("X{}", -(index + 1)).into(),
        None => format!("x{}", index - LETTERS.len() as i64).into(),
    })
}

/// The integers from `first` to `last`, or for lists of integers all lists in the box between them.
pub fn integer_range(first: &Value, last: &Value) -> Outcome<Vec<Value>> {
    let (Value::List(shape, first), Value::List(_, last)) = (first, last) else {
        let (first, last) = (first.int()?, last.int()?);
        check_entries(last.saturating_sub(first).max(0) as usize)?;
        return Ok((first..=last).map(Value::Int).collect());
    };
    if first.items.len() != last.items.len() {
        return refuse!("the ends of this range have different lengths");
    }
    let mut count = 1usize;
    let side = |(first, last)| {
        let side = integer_range(first, last)?;
        count = count.saturating_mul(side.len().max(1));
        check_entries(count).map(|()| side)
    };
    let sides = first
        .items
        .iter()
        .zip(&last.items)
        .map(side)
        .collect::<Outcome<Vec<_>>>()?;
    combinations(&sides)?
        .into_iter()
        .map(|items| Value::list(*shape, items))
        .collect()
}

/// The stem of a name, and its subscript if that is made of integers.
fn parts(name: &str) -> Option<(&str, Value)> {
    let (stem, index) = name.rsplit_once('_')?;
    let numbers = index
        .trim_matches(['(', ')', '{', '}'])
        .split(',')
        .map(|n| n.parse().ok().map(Value::Int));
    let mut numbers = numbers.collect::<Option<Vec<_>>>()?;
    let shape = if index.starts_with('{') {
        Shape::List
    } else {
        Shape::Sequence
    };
    Some((
        stem,
        if numbers.len() == 1 && shape == Shape::Sequence {
            numbers.pop()?
        } else {
            Value::list(shape, numbers).ok()?
        },
    ))
}

/// The names from `first` to `last`.
pub fn name_range(first: &str, last: &str) -> Outcome<Vec<Rc<str>>> {
    let letter = |name: &str| LETTERS.find(name).filter(|_| name.len() == 1);
    match (
        letter(first).zip(letter(last)),
        parts(first).zip(parts(last)),
    ) {
        (Some((first, last)), _) => Ok((first..=last).map(|i| LETTERS[i..=i].into()).collect()),
        (_, Some(((stem, from), (last_stem, to)))) => {
            let stems = if stem == last_stem {
                vec![stem.into()]
            } else {
                name_range(stem, last_stem)?
            };
            let indices = integer_range(&from, &to)?;
            check_entries(stems.len().saturating_mul(indices.len()))?;
            stems
                .iter()
                .flat_map(|stem| indices.iter().map(|index| subscripted(stem, index)))
                .collect()
        }
        _ => refuse!(
            "there is no range from `{}` to `{}`",
            excerpt(first),
            excerpt(last)
        ),
    }
}
