//! Macaulay2's functions on lists.

use super::operators::place;
use crate::input::data::value::{Shape, Value};
use crate::input::eval::Machine;
use crate::input::fault::{Outcome, refuse};
use crate::input::syntax::Jump;

/// The items of a list, or the integers below a number.
pub(super) fn domain(value: &Value) -> Outcome<Vec<Value>> {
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

    /// The places of the first `count` items on which the test gives `wanted`. It is not run on any later item.
    fn first_places(
        &mut self,
        list: &Value,
        test: &Value,
        wanted: bool,
        count: usize,
    ) -> Outcome<Vec<usize>> {
        let mut missing = count;
        let found = self.each(std::slice::from_ref(list), |machine, item| {
            let is_found = missing > 0
                && machine
                    .call(test, item)
                    .and_then(|verdict| machine.truth(&verdict))?
                    == wanted;
            missing -= usize::from(is_found);
            Ok(is_found)
        })?;
        Ok((0..found.len()).filter(|&place| found[place]).collect())
    }

    fn occurs(&mut self, item: &Value, items: &[Value]) -> Outcome<bool> {
        self.step(items.len() as u64 / 64)?;
        items.iter().try_fold(
            false,
            |found, other| Ok(found || self.is_same(item, other)?),
        )
    }

    pub(super) fn of_lists(&mut self, name: &str, arguments: &[Value]) -> Outcome<Option<Value>> {
        use Value::{List, Symbol};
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
            ("scan", [lists @ .., function]) if function.is_callable() => {
                let visit = |machine: &mut Self, item: &Value| {
                    machine.call_lazily(function, item).map(drop)
                };
                let outcome = self.each(lists, visit);
                match self.catch(|jump| jump == Jump::Break) {
                    Some((_, value)) => value.unwrap_or(Value::Nothing),
                    None => outcome.map(|_| Value::Nothing)?,
                }
            }
            ("apply" | "sum" | "product", [lists @ .., function])
                if !lists.is_empty() && function.is_callable() =>
            {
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
                    "sum" if matches!(images[..], [Value::Ideal(_), ..]) => {
                        self.sum_by_halves(&images)?
                    }
                    "sum" => self.total(images)?,
                    _ => self.multiply_all(&images)?,
                }
            }
            ("identity", [only]) => only.clone(),
            ("plus", _) => self.total(arguments.iter().cloned())?,
            ("times", _) => self.multiply_all(arguments)?,
            ("number", [list, test]) => Value::count(
                self.verdicts(list, test)?
                    .into_iter()
                    .filter(|&holds| holds)
                    .count(),
            ),
            ("position", [list, test]) => {
                let found = self.first_places(list, test, true, 1)?.pop();
                found.map_or(Value::Nothing, Value::count)
            }
            ("select", [count @ Value::Int(0..), list, test]) => {
                self.check_pick(list)?;
                let (items, places) = (
                    domain(list)?,
                    self.first_places(list, test, true, count.size()?)?,
                );
                Value::list(
                    shape(list),
                    places.iter().map(|&i| items[i].clone()).collect(),
                )?
            }
            ("sum", _) if whole().iter().all(|item| matches!(item, Value::Ideal(_))) => {
                self.sum_by_halves(whole())?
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
            ("all", [list, test]) => {
                Value::Bool(self.first_places(list, test, false, 1)?.is_empty())
            }
            ("any", [list, test]) => {
                Value::Bool(!self.first_places(list, test, true, 1)?.is_empty())
            }
            ("fold" | "accumulate", [function, start @ .., List(_, list)])
                if start.len() <= 1 && function.is_callable() =>
            {
                let mut items = start.iter().chain(&list.items).cloned();
                let (Some(mut value), mut steps) = (items.next(), Vec::new()) else {
                    return refuse!("`{name}` needs a value to start from");
                };
                for item in items {
                    let pair = Value::list(Shape::Sequence, vec![value, item])?;
                    value = self.repeating(|machine| machine.call(function, &pair))?;
                    steps.extend((name == "accumulate").then(|| value.clone()));
                }
                if name == "fold" {
                    value
                } else {
                    Value::list(Shape::List, steps)?
                }
            }
            // With the function last, the list is folded from the right.
            ("fold", [List(_, list), start @ .., function])
                if start.len() <= 1 && function.is_callable() =>
            {
                let mut items = list.items.iter().chain(start).rev().cloned();
                let Some(last) = items.next() else {
                    return refuse!("`fold` needs a value to start from");
                };
                items.try_fold(last, |value, item| {
                    let pair = Value::list(Shape::Sequence, vec![item, value])?;
                    self.repeating(|machine| machine.call(function, &pair))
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
            ("join", [first, ..]) if shape(first) != Shape::Set => Value::list(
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
            ("toString", [Value::Int(n)]) => Value::Text(n.to_string().into()),
            ("toString", [name @ (Value::Text(_) | Symbol(_) | Value::Element(..))]) => {
                match name {
                    Value::Text(_) => name.clone(),
                    _ => Value::Text(super::symbols::name_of(name)?),
                }
            }
            ("concatenate", _) => {
                let mut parts = arguments.iter().flat_map(Value::leaves);
                parts.try_fold(Value::Text("".into()), |all, part| match part {
                    Value::Text(_) => self.binary("|", &all, &part),
                    _ => part.mismatch("a string"),
                })?
            }
            ("baseName", [name]) => Symbol(super::symbols::name_of(name)?),
            ("getSymbol", [name @ Value::Text(_)]) => Symbol(super::symbols::name_of(name)?),
            _ => return Ok(None),
        }))
    }
}
