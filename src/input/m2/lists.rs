//! Macaulay2's functions on lists.

use super::operators::place;
use crate::input::data::matrix::subsets;
use crate::input::data::value::{Shape, Value};
use crate::input::eval::Machine;
use crate::input::fault::{Outcome, refuse};
use crate::input::syntax::Jump;

/// The items of a list, or the integers below a number.
fn domain(value: &Value) -> Outcome<Vec<Value>> {
    match value {
        Value::Int(n) => Ok((0..Value::Int(0.max(*n)).size()?)
            .map(Value::count)
            .collect()),
        _ => value.items().map(Vec::from),
    }
}

fn shape(value: &Value) -> Shape {
    if let Value::List(shape, _) = value {
        *shape
    } else {
        Shape::List
    }
}

/// The places that `take` keeps and `drop` leaves out.
fn span(len: usize, count: &Value) -> Outcome<std::ops::Range<usize>> {
    let clamp = |n: i64| n.clamp(0, len as i64) as usize;
    match (count, &count.ints()?[..]) {
        (Value::Int(_), &[n @ (0..)]) => Ok(0..clamp(n)),
        (Value::Int(_), &[n]) => Ok(clamp(len as i64 + n)..len),
        (_, &[first, last]) => Ok(clamp(first)..clamp(last.saturating_add(1)).max(clamp(first))),
        _ => count.mismatch("a count or two positions"),
    }
}

/// All arrangements of the items, ordered by the places that they take them from.
fn permutations(items: &[Value]) -> Outcome<Vec<Vec<Value>>> {
    let count = (1..=items.len()).fold(items.len(), usize::saturating_mul);
    crate::input::limits::check_entries(count)?;
    let mut all = Vec::from_iter(items.is_empty().then(Vec::new));
    for (index, first) in items.iter().enumerate() {
        for mut rest in permutations(&[&items[..index], &items[index + 1..]].concat())? {
            rest.insert(0, first.clone());
            all.push(rest);
        }
    }
    Ok(all)
}

impl Machine<'_> {
    /// The values of a function on the items of one list, or on pairs from two.
    pub(super) fn images(&mut self, lists: &[Value], function: &Value) -> Outcome<Vec<Value>> {
        self.each(lists, |machine, argument| machine.call(function, argument))
    }

    fn each<T>(
        &mut self,
        lists: &[Value],
        mut visit: impl FnMut(&mut Self, &Value) -> Outcome<T>,
    ) -> Outcome<Vec<T>> {
        lists.iter().for_each(|list| self.visit_in_order(list));
        let arguments = match lists {
            [list] => domain(list)?,
            [a, b] if a.items()?.len() == b.items()?.len() => {
                let pair = |(a, b): (&Value, &Value)| {
                    Value::list(Shape::Sequence, vec![a.clone(), b.clone()])
                };
                a.items()?
                    .iter()
                    .zip(b.items()?)
                    .map(pair)
                    .collect::<Outcome<_>>()?
            }
            _ => return refuse!("one list is needed here, or two of equal length"),
        };
        self.repeating(|machine| {
            arguments
                .iter()
                .map(|argument| visit(machine, argument))
                .collect()
        })
    }

    fn verdicts(&mut self, list: &Value, test: &Value) -> Outcome<Vec<bool>> {
        self.images(std::slice::from_ref(list), test)?
            .iter()
            .map(|verdict| self.truth(verdict))
            .collect()
    }

    fn occurs(&mut self, item: &Value, items: &[Value]) -> Outcome<bool> {
        self.step(items.len() as u64 / 64)?;
        items.iter().try_fold(false, |found, other| {
            Ok(found || item.kind() == other.kind() && self.equal(item, other)?)
        })
    }

    pub(super) fn of_lists(&mut self, name: &str, arguments: &[Value]) -> Outcome<Option<Value>> {
        use Value::{Function, List, Map, Symbol};
        let one = std::slice::from_ref;
        // A function of one sequence gets it spread out.
        let whole = || {
            if let [List(_, list)] = arguments {
                &list.items[..]
            } else {
                arguments
            }
        };
        let whole_shape = if let [List(shape, _)] = arguments {
            *shape
        } else {
            Shape::Sequence
        };
        if matches!(
            name,
            "first" | "last" | "take" | "drop" | "pack" | "positions" | "position"
        ) {
            arguments
                .iter()
                .try_for_each(|list| self.check_pick(list))?;
        }
        Ok(Some(match (name, arguments) {
            ("scan", [lists @ .., function @ (Function(..) | Symbol(_))]) => {
                let visit = |machine: &mut Self, item: &Value| {
                    machine.call_lazily(function, item).map(drop)
                };
                let outcome = self.each(lists, visit);
                match self.catch(|jump| jump == Jump::Break) {
                    Some((_, value)) => value.unwrap_or(Value::Nothing),
                    None => outcome.map(|_| Value::Nothing)?,
                }
            }
            (
                "apply" | "sum" | "product",
                [lists @ .., function @ (Function(..) | Symbol(_) | Map(_))],
            ) if !lists.is_empty() => {
                let images = self.images(lists, function);
                if let Some((_, value)) = self.catch(|jump| jump == Jump::Break) {
                    return value.map_or_else(
                        || refuse!("`break` is understood here only with a value"),
                        |value| Ok(Some(value)),
                    );
                }
                let images = images?;
                match name {
                    "apply" => Value::list(shape(&lists[0]), images)?,
                    "sum" => self.total(images)?,
                    _ => self.multiply_all(&images)?,
                }
            }
            ("sum", _) => self.total(whole().iter().cloned())?,
            ("product", _) => self.multiply_all(whole())?,
            ("table", [rows, columns, function]) => {
                let (rows, columns) = (domain(rows)?, domain(columns)?);
                let mut entry = |i: &Value, j: &Value| {
                    self.call(
                        function,
                        &Value::list(Shape::Sequence, vec![i.clone(), j.clone()])?,
                    )
                };
                Value::collect(
                    Shape::List,
                    rows.iter()
                        .map(|i| Value::collect(Shape::List, columns.iter().map(|j| entry(i, j)))),
                )?
            }
            ("select" | "positions", [list, test]) => {
                let items = if name == "select" {
                    domain(list)?
                } else {
                    (0..list.items()?.len()).map(Value::count).collect()
                };
                let kept = items
                    .into_iter()
                    .zip(self.verdicts(list, test)?)
                    .filter_map(|(item, kept)| kept.then_some(item));
                Value::list(shape(list), kept.collect())?
            }
            ("all", [list, test]) => Value::Bool(!self.verdicts(list, test)?.contains(&false)),
            ("any", [list, test]) => Value::Bool(self.verdicts(list, test)?.contains(&true)),
            ("fold", [function, start @ .., List(_, list)]) if start.len() <= 1 => {
                let mut items = start.iter().chain(&list.items).cloned();
                let Some(first) = items.next() else {
                    return refuse!("`fold` needs a value to start from");
                };
                items.try_fold(first, |value, item| {
                    self.call(function, &Value::list(Shape::Sequence, vec![value, item])?)
                })?
            }
            ("toList", _) => Value::list(Shape::List, whole().to_vec())?,
            ("toSequence", _) => Value::list(Shape::Sequence, whole().to_vec())?,
            ("splice", _) => Value::list(
                whole_shape,
                whole().iter().flat_map(Value::spread).cloned().collect(),
            )?,
            ("flatten", [List(..)] | [_, _, ..]) => {
                let items = whole().iter().flat_map(|item| match item {
                    List(Shape::List, list) => &list.items[..],
                    _ => one(item),
                });
                Value::list(whole_shape, items.cloned().collect())?
            }
            ("join", [first, ..]) => Value::list(
                shape(first),
                arguments
                    .iter()
                    .map(Value::items)
                    .collect::<Outcome<Vec<_>>>()?
                    .concat(),
            )?,
            ("append", [List(shape, list), item]) => {
                Value::list(*shape, [&list.items, one(item)].concat())?
            }
            ("prepend", [item, List(shape, list)]) => {
                Value::list(*shape, [one(item), &list.items].concat())?
            }
            ("take", [List(shape, list), count]) => {
                Value::list(*shape, list.items[span(list.items.len(), count)?].to_vec())?
            }
            ("drop", [List(shape, list), count]) => {
                let span = span(list.items.len(), count)?;
                Value::list(
                    *shape,
                    [&list.items[..span.start], &list.items[span.end..]].concat(),
                )?
            }
            ("reverse", _) => Value::list(whole_shape, whole().iter().rev().cloned().collect())?,
            ("first" | "last", _) => whole()[place(
                &Value::Int(if name == "first" { 0 } else { -1 }),
                whole().len(),
            )?]
            .clone(),
            ("length", [List(..)] | [_, _, ..]) => Value::count(whole().len()),
            ("member" | "isMember", [item, List(_, list)]) => {
                Value::Bool(self.occurs(item, &list.items)?)
            }
            ("delete", [unwanted, List(shape, list)]) => {
                let kept = |item: &Value| {
                    self.occurs(unwanted, std::slice::from_ref(item))
                        .map(|found| (!found).then(|| item.clone()))
                        .transpose()
                };
                Value::collect(*shape, list.items.iter().filter_map(kept))?
            }
            ("unique", [List(shape, list)]) => {
                let mut kept = Vec::new();
                for item in &list.items {
                    if !self.occurs(item, &kept)? {
                        kept.push(item.clone());
                    }
                }
                Value::list(*shape, kept)?
            }
            ("sort", [List(shape, list)])
                if list.items.iter().all(|item| matches!(item, Value::Int(_))) =>
            {
                let mut items = list.items.clone();
                items.sort_by_key(Value::rational);
                Value::list(*shape, items)?
            }
            ("permutations", [all]) => Value::collect(
                Shape::List,
                permutations(&domain(all)?)?
                    .into_iter()
                    .map(|items| Value::list(Shape::List, items)),
            )?,
            ("subsets", [all, size]) => {
                let all = domain(all)?;
                let subset = |places: Vec<usize>| {
                    Value::list(
                        Shape::List,
                        places.iter().map(|&i| all[i].clone()).collect(),
                    )
                };
                Value::collect(
                    Shape::List,
                    subsets(all.len(), size.size()?)?.into_iter().map(subset),
                )?
            }
            (
                "pack",
                [List(_, list), size @ Value::Int(1..)] | [size @ Value::Int(1..), List(_, list)],
            ) => Value::collect(
                Shape::List,
                list.items
                    .chunks(size.size()?)
                    .map(|row| Value::list(Shape::List, row.to_vec())),
            )?,
            ("toString", [Value::Int(n)]) => Value::Text(n.to_string().into()),
            ("getSymbol", [name @ Value::Text(_)]) => Symbol(super::symbols::name_of(name)?),
            _ => return Ok(None),
        }))
    }
}
