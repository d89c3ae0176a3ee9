//! Values that are computed only when they are read.

use std::cell::{LazyCell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use super::generators::Generators;
use super::space::Space;
use super::value::Value;
use crate::input::fault::Outcome;
use crate::input::limits::{check_entries, check_expansion};

type Computation = Box<dyn FnOnce() -> Outcome<Value>>;

pub enum Lazy {
    /// The answer to a question, which most scripts only print.
    Postponed {
        space: Arc<Space>,
        is_ideal: bool,
        value: LazyCell<Outcome<Value>, Computation>,
    },
    /// A value with additions. It changes in place, so only the name that it belongs to may hold it.
    Growing(RefCell<Growing>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Growth {
    /// Polynomials are added to a polynomial.
    Sum,
    /// Polynomials and ideals are added to an ideal, and Singular's `+` then drops zeros and repetitions.
    Generators { is_compact: bool },
    /// Lists are joined to a list.
    Items,
}

/// Where an addition goes.
#[derive(Clone, Copy)]
pub enum End {
    Front,
    Back,
}

pub struct Growing {
    growth: Growth,
    base: Value,
    /// What goes before the base, the latest last.
    in_front: Vec<Value>,
    additions: Vec<Value>,
    /// The terms or entries of the additions.
    added: usize,
}

impl Growing {
    fn add(&mut self, addition: Value, end: End) {
        self.added += addition.entries();
        match end {
            End::Front => self.in_front.push(addition),
            End::Back => self.additions.push(addition),
        }
    }

    /// Takes the additions into the base.
    fn settle(&mut self) -> Outcome<Value> {
        let in_front = std::mem::take(&mut self.in_front);
        let additions = std::mem::take(&mut self.additions);
        self.added = 0;
        let all = || in_front.iter().rev().chain([&self.base]).chain(&additions);
        self.base = match (&self.base, self.growth) {
            (base, _) if additions.is_empty() && in_front.is_empty() => return Ok(base.clone()),
            (Value::Element(space, _), _) => {
                let parts = all().map(|part| part.polynomial(space));
                let parts = parts.collect::<Outcome<Vec<_>>>()?;
                let terms = parts.iter().flat_map(|f| f.terms());
                let sum = space.ring.collect(terms.map(|(m, c)| (m, c.clone())));
                check_expansion(super::expand::bytes(&space.ring, &sum))?;
                Value::element(space, sum)
            }
            (Value::Ideal(ideal), Growth::Generators { is_compact }) => {
                let sum = Generators::gather(&ideal.space, &all().cloned().collect::<Vec<_>>())?;
                if is_compact { sum.compact() } else { sum }.into()
            }
            (Value::List(shape, _), _) => {
                let lists = all().map(Value::items).collect::<Outcome<Vec<_>>>()?;
                Value::list(*shape, lists.concat())?.ordered_as(all())
            }
            (base, _) => return base.mismatch("a polynomial, an ideal or a list"),
        };
        Ok(self.base.clone())
    }
}

impl Lazy {
    /// `old` with one more addition.
    pub fn grow(old: &Value, growth: Growth, addition: Value, end: End) -> Outcome<Value> {
        if let Value::Lazy(lazy) = old
            && let Lazy::Growing(growing) = &**lazy
        {
            let mut growing = growing.borrow_mut();
            if growing.growth != growth {
                growing.settle()?;
                growing.growth = growth;
            }
            growing.add(addition, end);
            // Settling when the additions outnumber the base keeps both the time and the memory in proportion.
            if growing.added > growing.base.entries() {
                check_entries(growing.in_front.len() + growing.additions.len())?;
                growing.settle()?;
            }
            return Ok(old.clone());
        }
        let mut growing = Growing {
            growth,
            base: old.clone().forced()?,
            in_front: Vec::new(),
            additions: Vec::new(),
            added: 0,
        };
        growing.add(addition, end);
        Ok(Value::Lazy(Rc::new(Lazy::Growing(RefCell::new(growing)))))
    }

    pub fn is_growing(&self) -> bool {
        matches!(self, Lazy::Growing(_))
    }

    pub fn is_ideal(&self) -> bool {
        match self {
            Lazy::Postponed { is_ideal, .. } => *is_ideal,
            Lazy::Growing(growing) => matches!(growing.borrow().base, Value::Ideal(_)),
        }
    }
}

impl Value {
    /// The value itself, if it is lazy.
    pub fn forced(self) -> Outcome<Value> {
        match &self {
            Value::Lazy(lazy) => match &**lazy {
                Lazy::Postponed { value, .. } => (**value).clone(),
                Lazy::Growing(growing) => growing.borrow_mut().settle(),
            },
            _ => Ok(self),
        }
    }

    /// The value as another name may hold it.
    pub fn storable(self) -> Outcome<Value> {
        match &self {
            Value::Lazy(lazy) if lazy.is_growing() => self.forced(),
            _ => Ok(self),
        }
    }

    /// A value of the same kind and ring as a growing one, at no cost.
    pub fn base(&self) -> Value {
        match self {
            Value::Lazy(lazy) => match &**lazy {
                Lazy::Growing(growing) => growing.borrow().base.clone(),
                Lazy::Postponed { .. } => self.clone(),
            },
            _ => self.clone(),
        }
    }
}
