//! What a name means in Singular and in a plain polynomial: a declared value, a variable, or a short monomial.

use std::rc::Rc;

use crate::error::Error;
use crate::field::{Field, Scalar};
use crate::input::data::expand::scalar_power;
use crate::input::data::generators::Generators;
use crate::input::data::space::{Atom, Space};
use crate::input::data::value::{Shape, Value, combinations};
use crate::input::eval::{Machine, literal};
use crate::input::fault::{Fault, Outcome, excerpt, refuse};
use crate::input::limits::check_entries;
use crate::input::syntax::{Bracket, Kind, Language, Node};
use crate::poly::monomial::MAX_EXPONENT;

/// Multiplies `monomial` by a short monomial such as `3x2y`, and returns its coefficient. `None` if it is not one.
pub fn short_monomial(space: &Space, text: &str, monomial: &mut [u32]) -> Option<Outcome<Scalar>> {
    let (number, mut rest) = text.split_at(text.find(|c: char| c.is_ascii_alphabetic())?);
    if !number
        .bytes()
        .all(|byte| byte.is_ascii_digit() || byte == b'/')
    {
        return None;
    }
    let mut coefficient = if number.is_empty() {
        Ok(Scalar::ONE)
    } else {
        literal(space, number)
    };
    while !rest.is_empty() {
        let (letter, after) = rest.split_at_checked(1)?;
        let digits;
        (digits, rest) = after.split_at(after.bytes().take_while(u8::is_ascii_digit).count());
        let exponent = if digits.is_empty() {
            Some(1)
        } else {
            digits.parse().ok().filter(|&e| e <= MAX_EXPONENT)
        };
        match (space.atom(letter)?, exponent) {
            (&Atom::Variable(i), Some(e)) if monomial[i] + e <= MAX_EXPONENT => monomial[i] += e,
            (Atom::Constant(c), Some(e)) => {
                let ring = &space.ring;
                coefficient = coefficient
                    .and_then(|k| Ok(ring.field.mul(&k, &scalar_power(ring, c, &e.into())?)));
            }
            _ => coefficient = Err(Error::exponent_overflow().into()),
        }
    }
    Some(coefficient)
}

/// The functions that see an ideal as a row of entries.
const ON_ENTRIES: [&str; 5] = ["coeffs", "concat", "jacob", "product", "transpose"];

/// In Singular even the zero ideal has one entry.
fn with_an_entry(function: &str, value: Value) -> Outcome<Value> {
    match &value {
        Value::Ideal(ideal) if ON_ENTRIES.contains(&function) && ideal.listed()?.is_empty() => {
            Generators::of_values(&ideal.space, &[Value::Int(0)])
        }
        _ => Ok(value),
    }
}

impl Machine<'_> {
    /// The value of a declared name or of a name of the ring. In a procedure, those of its own ring hide global ones.
    pub(super) fn declared(&self, name: &str) -> Option<Outcome<Value>> {
        let space = self.space.as_ref().ok();
        let atom = space.and_then(|space| Some((space, space.atom(name)?)));
        match (self.scopes.find(name, space), atom) {
            (Some((scope, binding)), _)
                if scope == self.scopes.current
                    || atom.is_none()
                    || self.singular.ring_scope != self.scopes.current =>
            {
                Some(binding.read())
            }
            (_, atom) => {
                atom.map(|(space, atom)| Ok(Value::element(space, space.polynomial(atom))))
            }
        }
    }

    pub fn name(&mut self, name: &str) -> Outcome<Value> {
        if let Some(value) = self.declared(name) {
            return value;
        }
        let space = self.space.clone()?;
        let mut monomial = vec![0; space.width()];
        match short_monomial(&space, name, &mut monomial) {
            _ if name == "basering" && self.is_singular() => Ok(Value::Ring(space)),
            Some(c) => Ok(Value::element(&space, space.ring.term(&monomial, c?))),
            None if name.starts_with(|c: char| c.is_ascii_digit()) => {
                refuse!(
                    "`{}` is no monomial in variables of one letter: write products with `*`",
                    excerpt(name)
                )
            }
            None => refuse!(
                "`{}` is not a variable of the ring, and has no value",
                excerpt(name)
            ),
        }
    }

    /// Objects to a power of a short monomial such as `2x^2`, which in Singular is not what it seems.
    pub fn check_power_of(&mut self, name: &str) -> Outcome<()> {
        let has_parts =
            !name.starts_with(char::is_alphabetic) || name.matches(char::is_alphabetic).count() > 1;
        if self.setting.language == Language::M2
            || !has_parts
            || self.declared(name).is_some()
            || self.name(name).is_err()
        {
            return Ok(());
        }
        let name = excerpt(name);
        if !self.is_singular() {
            return refuse!("a power of `{name}` is ambiguous: write the product with `*`");
        }
        self.warn(
            "`^` applies to a whole short monomial, as in Singular",
            |_| format!("{name}^n is ({name})^n; write `*` if only the last variable is meant"),
        );
        Ok(())
    }

    /// The values between the commas of a group, with expression lists spread out.
    pub fn arguments(&mut self, group: &Node) -> Outcome<Vec<Value>> {
        let mut values = Vec::new();
        for item in group.items() {
            values.extend_from_slice(self.evaluate(item)?.spread());
            check_entries(values.len())?;
        }
        Ok(values)
    }

    /// The names that `x`, `x(1..3)`, `m(1..2)(1..2)`, `x(1,2)` or a list of these spells.
    pub(super) fn names(&mut self, node: &Node) -> Outcome<Vec<Rc<str>>> {
        match &node.kind {
            Kind::Name(name) | Kind::Text(name)
                if name.starts_with(|c: char| c.is_alphabetic() || "@'#".contains(c)) =>
            {
                Ok(vec![name.clone()])
            }
            Kind::Group(Bracket::Round, items) => {
                items.iter().try_fold(Vec::new(), |mut all, item| {
                    all.extend(self.names(item)?);
                    check_entries(all.len()).map(|()| all)
                })
            }
            Kind::Apply(head, indices) if !indices.is_square() => {
                let heads = self.names(head)?;
                let indices = self
                    .arguments(indices)?
                    .iter()
                    .map(Value::ints)
                    .collect::<Outcome<Vec<_>>>();
                indexed_names(&heads, &indices.map_err(|fault| fault.at(node.start))?)
            }
            _ => Err(Fault::invalid("a name is needed here").at(node.start)),
        }
    }

    pub fn singular_apply(&mut self, head: &Node, argument: &Node) -> Outcome<Value> {
        if argument.is_square() {
            let (value, indices) = (self.evaluate(head)?, self.arguments(argument)?);
            return self.entries(&value, &indices);
        }
        let Some(root) = head.root_name() else {
            return missing_product();
        };
        match (head.name(), self.declared(root).transpose()?) {
            (Some(_), Some(Value::Function(function, _))) => {
                return self
                    .arguments(argument)
                    .and_then(|arguments| self.procedure(&function, arguments));
            }
            (Some(_), Some(Value::Map(map))) => {
                return self.evaluate_in(&map.source, argument)?.mapped(&map);
            }
            (Some(name), None)
                if matches!(&**name, "imap" | "fetch" | "preimage" | "kernel" | "fglm") =>
            {
                return self.between_rings(name, argument);
            }
            _ => {}
        }
        let (heads, arguments) = (self.names(head)?, self.arguments(argument)?);
        if let ("typeof", [Value::Element(..)]) = (&**root, &arguments[..])
            && argument
                .items()
                .iter()
                .any(|own| own.name().is_none() && !matches!(own.kind, Kind::Apply(..)))
        {
            return refuse!(
                "the type of a sum differs between versions of Singular: give the polynomial a name first"
            );
        }
        let Ok(indices) = arguments
            .iter()
            .map(Value::ints)
            .collect::<Outcome<Vec<_>>>()
        else {
            if self.declared(root).is_some() {
                return missing_product();
            }
            let arguments = (arguments
                .into_iter()
                .map(|value| with_an_entry(root, value)))
            .collect::<Outcome<Vec<_>>>()?;
            return self
                .builtin(root, &arguments)?
                .map_or_else(|| self.unknown_call(root, &arguments), Ok);
        };
        let first = indexed(
            heads.first().unwrap_or(root),
            &indices
                .iter()
                .filter_map(|i| i.first().copied())
                .collect::<Vec<_>>(),
        );
        if head.name().is_some() && self.declared(&first).is_none() {
            match self.builtin(root, &arguments)? {
                Some(value) => return Ok(value),
                None if &**root == "random" => return self.unknown_call(root, &arguments),
                None => {}
            }
        }
        let names = indexed_names(&heads, &indices)?;
        let unknown = |name: &str| {
            self.space.clone().and(refuse!(
                "`{}` is no variable, and no call that is understood",
                excerpt(name)
            ))
        };
        let value = |name: &Rc<str>| self.declared(name).unwrap_or_else(|| unknown(name));
        if let [only] = &names[..] {
            value(only)
        } else {
            Value::collect(Shape::Sequence, names.iter().map(value))
        }
    }
}

fn missing_product<T>() -> Outcome<T> {
    refuse!("this is no function: a `*` may be missing before the parenthesis")
}

fn indexed(head: &str, index: &[i64]) -> Rc<str> {
    format!(
        "{head}({})",
        index
            .iter()
            .map(i64::to_string)
            .collect::<Vec<_>>()
            .join(",")
    )
    .into()
}

/// Each head with each choice of indices.
fn indexed_names(heads: &[Rc<str>], indices: &[Vec<i64>]) -> Outcome<Vec<Rc<str>>> {
    let indices = combinations(indices)?;
    check_entries(heads.len().saturating_mul(indices.len()))?;
    Ok(heads
        .iter()
        .flat_map(|head| indices.iter().map(|index| indexed(head, index)))
        .collect())
}
