//! The values of both languages, and the conversions that they share.

use std::rc::Rc;
use std::sync::Arc;

use rug::{Integer, Rational};

use super::generators::Generators;
use super::lazy::Lazy;
pub use super::list::{List, Shape, combinations, position};
use super::matrix::Matrix;
use super::space::{Atom, Space};
use super::table::{Table, TableKind};
use super::transfer::{RingMap, lifted};
use crate::input::fault::{Fault, Outcome, excerpt, refuse};
use crate::input::limits::check_entries;
use crate::input::syntax::Function;
use crate::poly::Polynomial;

/// Cloning is cheap.
#[derive(Clone)]
pub enum Value {
    Nothing,
    Bool(bool),
    /// Singular's `int`, or an integer of Macaulay2 that fits.
    Int(i64),
    /// Singular's `bigint`, or any other rational number of Macaulay2.
    Number(Rc<Rational>),
    Text(Rc<str>),
    /// A name without a value in Macaulay2, which includes the built-in functions.
    Symbol(Rc<str>),
    /// A variable or parameter as it is stored under its name. Looking it up gives an `Element`.
    Atom(Arc<Space>, Atom),
    Element(Arc<Space>, Rc<Polynomial>),
    Ideal(Rc<Generators>),
    Matrix(Rc<Matrix>),
    List(Shape, Rc<List>),
    Ring(Arc<Space>),
    Map(Rc<RingMap>),
    /// With the index of the scope that it was made in.
    Function(Rc<Function>, usize),
    /// A quotient of polynomials that is no polynomial.
    Fraction(Rc<Fraction>),
    Table(Rc<Table>),
    /// Macaulay2's `R^n`, of which only the ring and the rank are kept.
    Free(Arc<Space>, usize),
    /// Macaulay2's module with the columns of this matrix as its relations.
    Cokernel(Arc<Space>, Rc<Matrix>),
    /// A value that only a name or a statement holds. Looking it up computes it.
    Lazy(Rc<Lazy>),
    /// What a faulty statement would have made. Looking it up raises that fault.
    Unknown(Fault),
}

/// Two polynomials without a common factor.
pub struct Fraction {
    pub numerator: Value,
    pub denominator: Value,
}

impl Value {
    /// The terms of a polynomial, or the entries of an ideal or a list.
    pub fn entries(&self) -> usize {
        match self {
            Value::Element(_, f) => f.len(),
            Value::Ideal(ideal) => ideal.given.len(),
            Value::List(_, list) => list.items.len(),
            _ => 0,
        }
    }

    pub fn is_function(&self) -> bool {
        match self {
            Value::Function(..) | Value::List(Shape::Composition | Shape::WithOptions, _) => true,
            Value::Table(table) => matches!(table.kind, TableKind::Method(_)),
            _ => false,
        }
    }

    /// Whether Macaulay2 may be able to apply this value to an argument.
    pub fn is_callable(&self) -> bool {
        self.is_function() || matches!(self, Value::Symbol(_) | Value::Map(_))
    }

    pub fn element(space: &Arc<Space>, f: Polynomial) -> Value {
        Value::Element(space.clone(), Rc::new(f))
    }

    /// A number in its shortest form.
    pub fn number(number: impl Into<Rational>) -> Value {
        let number = number.into();
        let small = number.numer().to_i64().filter(|_| number.is_integer());
        small.map_or_else(|| Value::Number(Rc::new(number)), Value::Int)
    }

    pub fn count(count: usize) -> Value {
        Value::Int(count as i64)
    }

    /// The value in words, for messages.
    pub fn kind(&self) -> String {
        match self {
            Value::Symbol(name) => return format!("the unknown name `{}`", excerpt(name)),
            Value::Nothing | Value::Unknown(_) | Value::Lazy(_) => "nothing",
            Value::Free(..) => "a free module",
            Value::Cokernel(..) => "a module",
            Value::Fraction(_) => "a quotient whose division leaves a remainder",
            Value::Table(_) => "a table",
            Value::List(Shape::Set, _) => "a set",
            Value::Bool(_) => "a truth value",
            Value::Int(_) => "an integer",
            Value::Number(_) => "a number",
            Value::Text(_) => "a string",
            Value::Atom(..) | Value::Element(..) => "a polynomial",
            Value::Ideal(_) => "an ideal",
            Value::Matrix(_) => "a matrix",
            Value::List(Shape::Option, _) => "an option",
            Value::List(..) => "a list",
            Value::Ring(_) => "a ring",
            Value::Map(_) => "a ring map",
            Value::Function(..) => "a function",
        }
        .to_owned()
    }

    pub fn mismatch<T>(&self, wanted: &str) -> Outcome<T> {
        let fault = Fault::invalid(format!("{wanted} is needed here, not {}", self.kind()));
        Err(match self {
            Value::Symbol(name) => fault.about(name),
            _ => fault,
        })
    }

    pub fn is_scalar(&self) -> bool {
        matches!(self, Value::Int(_) | Value::Number(_) | Value::Element(..))
    }

    /// The value of a number, or of a constant in the prime field.
    pub fn rational(&self) -> Option<Rational> {
        match self {
            Value::Int(n) => Some((*n).into()),
            Value::Number(q) => Some((**q).clone()),
            Value::Element(space, f) => f
                .as_constant()
                .filter(|c| c.is_prime_constant())
                .map(|c| lifted(&space.ring.field, &c)),
            _ => None,
        }
    }

    pub fn integer(&self) -> Outcome<Integer> {
        match self.rational() {
            Some(q) if q.is_integer() && !matches!(self, Value::Element(..)) => {
                Ok(q.into_numer_denom().0)
            }
            _ => self.mismatch("an integer"),
        }
    }

    pub fn int(&self) -> Outcome<i64> {
        match self {
            Value::Int(n) => Ok(*n),
            _ => self
                .integer()?
                .to_i64()
                .ok_or_else(|| Fault::limit("this integer is too large to count with")),
        }
    }

    /// A size, which the limit on entries bounds.
    pub fn size(&self) -> Outcome<usize> {
        let Ok(size) = usize::try_from(self.int()?) else {
            return refuse!("a size must not be negative");
        };
        check_entries(size).map(|()| size)
    }

    /// The ring that the value lives in.
    pub fn space(&self) -> Option<&Arc<Space>> {
        match self {
            Value::Element(space, _) => Some(space),
            Value::Ideal(ideal) => Some(&ideal.space),
            Value::Matrix(matrix) => matrix.entries.first()?.space(),
            Value::Map(map) => Some(&map.target),
            Value::Fraction(own) => own.numerator.space(),
            Value::Lazy(lazy) => match &**lazy {
                Lazy::Postponed { space, .. } => Some(space),
                Lazy::Growing(_) => None,
            },
            Value::List(_, list) => list.items.iter().find_map(Value::space),
            _ => None,
        }
    }

    /// A number or a polynomial as an element of `space`.
    pub fn polynomial(&self, space: &Arc<Space>) -> Outcome<Rc<Polynomial>> {
        match self {
            Value::Element(own, f) if Arc::ptr_eq(own, space) => Ok(f.clone()),
            Value::Element(own, f) if space.includes(own) => {
                RingMap::by_name(own, space).apply(f).map(Rc::new)
            }
            Value::Element(..) => refuse!("these polynomials belong to different rings"),
            Value::Int(_) | Value::Number(_) => {
                Ok(Rc::new(space.ring.constant(
                    space.scalar(&self.rational().unwrap_or_default())?,
                )))
            }
            _ => self.mismatch("a polynomial"),
        }
    }

    /// The same kind of value in `target`, with `map` applied to each of its polynomials, which lie in `source`.
    pub fn map(
        &self,
        source: &Arc<Space>,
        target: &Arc<Space>,
        map: &impl Fn(&Polynomial) -> Outcome<Polynomial>,
    ) -> Outcome<Value> {
        let each = |items: &[Value]| {
            items
                .iter()
                .map(|item| item.map(source, target, map))
                .collect::<Outcome<Vec<_>>>()
        };
        match self {
            Value::Ideal(ideal) => {
                let mut image = Generators::gather(target, &each(&ideal.values()?)?)?;
                image.listing = ideal.listing;
                Ok(image.into())
            }
            Value::Matrix(matrix) => {
                Matrix::value(matrix.rows, matrix.columns, each(&matrix.entries)?)
            }
            Value::List(shape, list) if *shape != Shape::Set => {
                Ok(Value::list(*shape, each(&list.items)?)?.ordered_as([self]))
            }
            _ => Ok(Value::element(target, map(&*self.polynomial(source)?)?)),
        }
    }

    pub fn mapped(&self, map: &RingMap) -> Outcome<Value> {
        self.map(&map.source, &map.target, &|f| map.apply(f))
    }
}

/// The largest of the rings that the values live in.
pub fn common_space<'a>(values: impl IntoIterator<Item = &'a Value>) -> Option<Arc<Space>> {
    values
        .into_iter()
        .filter_map(Value::space)
        .reduce(|a, b| if a.includes(b) { a } else { b })
        .cloned()
}
