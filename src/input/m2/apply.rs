//! Names, assignments, and what it means for two values to stand side by side.

use std::rc::Rc;

use super::ring::field;
use super::symbols::{name_of, subscripted};
use super::variables::{LOCAL, LOCAL_SYMBOL};
use crate::field::AnyField;
use crate::input::data::value::{Shape, Value};
use crate::input::eval::Machine;
use crate::input::fault::{Fault, Outcome, excerpt, refuse};
use crate::input::syntax::{Bracket, Kind, Node};

/// Options that choose how a result is computed or shown, and not what it is.
const IDLE_OPTIONS: &[&str] = &[
    "Strategy",
    "MinimalGenerators",
    "Algorithm",
    "Verbosity",
    "Verbose",
    "SizeLimit",
];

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

    /// The value is that of the right side, and may be lazy.
    pub fn m2_assign(&mut self, target: &Node, value: &Node, is_local: bool) -> Outcome<Value> {
        if let (Some(name), false) = (target.name(), is_local)
            && let Some(grown) = self.grow(name, value)?
        {
            return Ok(grown);
        }
        let outcome = self.evaluate_lazily(value).and_then(Value::storable);
        let (scope, place) = (self.scopes.current, self.place);
        match (target.name().filter(|_| is_local), &outcome) {
            (Some(name), Err(fault)) => {
                let unknown = Value::Unknown(self.explain(fault.clone()));
                self.scopes.set_as(scope, name, LOCAL, unknown, place);
            }
            (Some(name), Ok(Value::Symbol(own)))
                if own == name && value.call().is_none() && value.name().is_none() =>
            {
                self.scopes
                    .set_as(scope, name, LOCAL_SYMBOL, Value::Symbol(own.clone()), place);
            }
            (_, Ok(value)) if !target.is_cache_entry() => {
                self.charge(value)?;
                self.give(target, value, is_local, true)?;
            }
            _ => {}
        }
        outcome
    }

    /// A ring comes into use when it gets a global name, if that name `is_alone` on the left side.
    fn give(
        &mut self,
        target: &Node,
        value: &Value,
        is_local: bool,
        is_alone: bool,
    ) -> Outcome<()> {
        let name = match &target.kind {
            Kind::Name(name) => name.clone(),
            Kind::Group(Bracket::Round, targets) if targets.len() == 1 => {
                return self.give(&targets[0], value, is_local, is_alone);
            }
            Kind::Group(Bracket::Round, targets) if targets.len() == value.entries() => {
                self.check_pick(value)?;
                return targets
                    .iter()
                    .zip(value.items()?)
                    .try_for_each(|(target, value)| self.give(target, value, is_local, false));
            }
            Kind::Chain(stem, rest) if matches!(rest[..], [("_", _)]) && stem.name().is_some() => {
                let stem = self.evaluate(stem).and_then(|stem| name_of(&stem))?;
                subscripted(&stem, &self.evaluate(&rest[0].1)?)?
            }
            _ => {
                return Err(
                    Fault::invalid("an assignment to this is not understood").at(target.start)
                );
            }
        };
        let (scope, type_name) = match self.scopes.find(&name, None) {
            _ if is_local => (self.scopes.current, LOCAL.into()),
            Some((scope, old)) => (scope, old.type_name.clone()),
            None => (0, "def".into()),
        };
        let is_global = scope == 0 && &*type_name != LOCAL && target.name().is_some();
        if let (Value::Ring(space), true) = (value, is_global && is_alone) {
            self.use_ring(space)?;
        }
        self.scopes
            .set_as(scope, &name, &type_name, value.clone(), self.place);
        Ok(())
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
        let argument = self.evaluate(argument)?;
        self.call_lazily(&function, &argument)
    }

    pub(super) fn call(&mut self, function: &Value, argument: &Value) -> Outcome<Value> {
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
            (Value::Ring(_) | Value::Symbol(_), Value::List(Shape::Array | Shape::Monoid, _)) => {
                self.polynomial_ring(function, argument)
            }
            (Value::Symbol(name), _) => match self.setting.language.rank(name) {
                Some(rank) => self.ask_about(name, rank, argument.spread()),
                None => {
                    let value = self.m2_builtin(name, argument.spread())?;
                    Ok(value.ordered_as(argument.spread()))
                }
            },
            (Value::Map(map), _) => self.normal(argument)?.mapped(map),
            // A polynomial at a point.
            (Value::Element(space, _), Value::List(Shape::Sequence, point))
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
        let is_option =
            |value: &&Value| super::monoid::option(value).is_some() && !name.starts_with("sub");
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
        if let Some(value) = self.of_rings(name, arguments, &options)? {
            return Ok(value);
        }
        if let ("coefficients", [f], [only]) = (name, &arguments[..], &options[..])
            && let Some(("Variables", variables)) = super::monoid::option(only)
        {
            return self.m2_coefficients(f, Some(variables));
        }
        if let Some((option, _)) = options.iter().find_map(super::monoid::option) {
            return refuse!(
                "`{}` with the option `{}` is not understood",
                excerpt(name),
                excerpt(option)
            );
        }
        for family in [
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
