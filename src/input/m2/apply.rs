//! Names, and what it means for two values to stand side by side.

use std::rc::Rc;

use super::ring::field;
use crate::field::AnyField;
use crate::input::data::value::{Shape, Value};
use crate::input::eval::{Machine, over_integers};
use crate::input::fault::{Outcome, excerpt, refuse};
use crate::input::syntax::Node;

/// Options that choose how a result is computed or shown, and not what it is.
const IDLE_OPTIONS: &[&str] = &[
    "Strategy",
    "MinimalGenerators",
    "Algorithm",
    "Verbosity",
    "Verbose",
    "SizeLimit",
];

/// Functions whose values stay the same, or are only rearranged, when the items of a list are.
const BLIND_TO_ORDER: &str = "sum product ideal intersect eliminate toList elements keys set length min max member isMember isSubset";

pub fn is_idle_option(value: &Value) -> bool {
    super::monoid::option(value).is_some_and(|(name, _)| IDLE_OPTIONS.contains(&name))
}

impl Machine<'_> {
    pub fn m2_name(&mut self, name: &Rc<str>) -> Outcome<Value> {
        match (self.scopes.find(name, None), &**name) {
            (Some((_, binding)), _) => binding.read(),
            (_, "true" | "false") => Ok(Value::Bool(&**name == "true")),
            (_, "null") => Ok(Value::Nothing),
            (_, "QQ") => field(AnyField::Rational),
            _ => Ok(Value::Symbol(name.clone())),
        }
    }

    pub fn m2_apply(&mut self, head: &Node, argument: &Node) -> Outcome<Value> {
        let function = self.evaluate(head)?;
        // `ideal gens I` is `I`, with no need to list the generators.
        if let (Value::Symbol(name), [only]) = (&function, argument.items())
            && let ("ideal", Some(("gens" | "generators" | "mingens", inner))) =
                (&**name, only.call())
        {
            match self.evaluate(inner)? {
                Value::Ideal(ideal) => return Ok(ideal.rearranged().into()),
                other => {
                    return self
                        .call(&Value::Symbol("gens".into()), &other)
                        .and_then(|all| self.call(&function, &all));
                }
            }
        }
        // The module that stands between is not kept in `ideal super basis(d, I)`.
        if let (Value::Symbol(name), [only]) = (&function, argument.items())
            && let ("ideal", Some(("super", inner))) = (&**name, only.call())
            && let Some(("basis", pair)) = inner.call()
            && !self.setting.survey.defines("basis")
        {
            return match self.evaluate(pair)?.spread() {
                [degree @ Value::Int(0..), Value::Ideal(ideal)] => {
                    super::algebra::in_degree(ideal, degree.size()?).map(Value::from)
                }
                other => self.unknown_call("basis", other),
            };
        }
        let argument = self.evaluate(argument)?;
        self.call_lazily(&function, &argument)
    }

    pub fn call(&mut self, function: &Value, argument: &Value) -> Outcome<Value> {
        self.call_lazily(function, argument)?.forced()
    }

    pub(super) fn call_lazily(&mut self, function: &Value, argument: &Value) -> Outcome<Value> {
        match (function, argument) {
            (Value::Function(function, parent), _) => {
                if let Some(fault) = function.body.unparsed_fault() {
                    return Err(fault);
                }
                let arguments = if function.variadic {
                    std::slice::from_ref(argument)
                } else {
                    argument.spread()
                };
                if arguments.len() != function.parameters.len() {
                    return refuse!(
                        "the function takes {} arguments, not {}",
                        function.parameters.len(),
                        arguments.len()
                    );
                }
                self.invoke(&function.body, *parent, |machine| {
                    for (parameter, value) in function.parameters.iter().zip(arguments) {
                        machine.scopes.set(
                            machine.scopes.current,
                            &parameter.name,
                            value.clone(),
                            machine.place,
                        );
                    }
                    Ok(())
                })
            }
            (Value::Symbol(name), _) if &**name == "monoid" => {
                self.m2_builtin(name, argument.spread())
            }
            (Value::Ring(_) | Value::Symbol(_), Value::List(Shape::Array | Shape::Monoid, _))
                if !matches!(function, Value::Symbol(name) if matches!(&**name, "toList" | "toSequence")) =>
            {
                argument
                    .items()?
                    .iter()
                    .for_each(|names| self.visit_in_order(names));
                self.polynomial_ring(function, argument)
            }
            (Value::Symbol(name), _) => match self.setting.language.rank(name) {
                Some(rank) => self.ask_about(name, rank, argument.spread()),
                None => {
                    let sorts = matches!(&**name, "sort" | "rsort");
                    if !sorts && !BLIND_TO_ORDER.split(' ').any(|word| word == &**name) {
                        argument
                            .spread()
                            .iter()
                            .for_each(|list| self.visit_in_order(list));
                    }
                    let value = self.m2_builtin(name, argument.spread())?;
                    Ok(value.ordered_as(argument.spread().iter().filter(|_| !sorts)))
                }
            },
            (Value::Table(table), _) => self.call_method(table, argument),
            (Value::List(Shape::Composition, pair), _) => {
                let inner = self.call_nested(&pair.items[1], argument)?;
                self.call_nested(&pair.items[0], &inner)
            }
            (Value::List(Shape::WithOptions, pair), _) => {
                self.call_with_options(&pair.items[0], &pair.items[1], argument)
            }
            (Value::Map(map), _) => self.normal(argument)?.mapped(map),
            // A polynomial at a point.
            (Value::Element(space, _), Value::List(Shape::Sequence | Shape::Array, point))
                if point.items.len() == space.own =>
            {
                self.m2_builtin(
                    "sub",
                    &[
                        function.clone(),
                        Value::list(Shape::List, point.items.clone())?,
                    ],
                )
            }
            _ => refuse!(
                "{} is no function: Macaulay2 writes every product with `*`",
                function.kind()
            ),
        }
    }

    pub fn m2_builtin(&mut self, name: &str, all: &[Value]) -> Outcome<Value> {
        let is_option = |value: &&Value| {
            super::monoid::option(value).is_some() && !matches!(name, "sub" | "substitute" | "new")
        };
        let options: Vec<Value> = all
            .iter()
            .filter(is_option)
            .filter(|value| !is_idle_option(value))
            .cloned()
            .collect();
        let arguments: &Vec<Value> = &all
            .iter()
            .filter(|value| !is_option(value))
            .cloned()
            .collect();
        match (name, &arguments[..]) {
            _ if self.setting.language.prints(name) => return Ok(Value::Nothing),
            ("error", [Value::Text(text), ..]) => {
                return self.stop(text);
            }
            ("method", []) => return super::methods::method(&options),
            ("instance", [value, kind]) => return super::methods::is_instance(value, kind),
            ("coefficients", [value]) => {
                return Value::list(
                    Shape::Sequence,
                    self.m2_coefficients(value, &options)?.into(),
                );
            }
            ("monomials", [value]) => {
                return self
                    .m2_coefficients(value, &options)
                    .map(|[monomials, _]| monomials);
            }
            ("VerticalList", [list @ Value::List(..)]) => return Ok(list.clone()),
            ("Eliminate", [size]) => {
                return Value::list(
                    Shape::Option,
                    vec![Value::Symbol(name.into()), size.clone()],
                );
            }
            ("ProductOrder", [sizes]) => return Ok(sizes.clone()),
            _ => {}
        }
        if let Some(space) = over_integers::ring_of(arguments) {
            if options.is_empty()
                && let Some(value) = self.of_integer_ideals(&space, name, arguments)?
            {
                return Ok(value);
            }
            over_integers::check_function(name)?;
        }
        if let Some(value) = self.of_rings(name, arguments, &options)? {
            return Ok(value);
        }
        if let Some((option, _)) = options.iter().find_map(super::monoid::option) {
            return refuse!(
                "`{}` with the option `{}` is not understood",
                excerpt(name),
                excerpt(option)
            );
        }
        for family in [
            Self::of_tables,
            Self::of_maps,
            Self::of_modules,
            Self::of_cokernels,
            Self::of_arrangements,
            Self::of_lists,
            Self::integer_function,
            Self::of_matrices,
            Self::m2_of_ideals,
            Self::m2_of_polynomials,
        ] {
            if let Some(value) = family(self, name, arguments)? {
                return Ok(value);
            }
        }
        self.unknown_call(name, arguments)
    }
}
