//! An ideal of a script: its generators as written, and a Gröbner basis that is computed only if something needs it.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

use super::expand::{binomial, term_bytes};
use super::space::Space;
use super::value::Value;
use crate::context::Context;
use crate::field::Scalar;
use crate::input::fault::Outcome;
use crate::input::limits::{check_entries, check_expansion};
use crate::poly::{Basis, Ideal, Polynomial};

/// How well the list of generators agrees with the one that the system would have. The ideal is always the same.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Listing {
    Exact,
    /// It comes from a reduced Gröbner basis, so that only the order, the scaling or the tails can differ.
    Near,
    /// The system chooses its generators in a way that we do not follow.
    Unknown,
}

pub struct Generators {
    pub space: Arc<Space>,
    /// These generate the ideal, together with the relations of the space.
    pub given: Vec<Rc<Polynomial>>,
    /// Set if the script sees the reduced basis in place of `given`, as it does after `std`.
    pub standard: Option<Context>,
    pub listing: Listing,
    /// Whether this is fresh from Singular's `sat`, which once returned a list.
    pub is_saturation: bool,
    /// The reduced degrevlex basis, and the reduced basis for the ring's order.
    pub(super) bases: [OnceCell<Basis>; 2],
    /// The number of polynomials in `given` that are not zero, once it is asked for.
    pub(super) nonzero: OnceCell<usize>,
}

impl From<Generators> for Value {
    fn from(ideal: Generators) -> Value {
        Value::Ideal(Rc::new(ideal))
    }
}

impl Generators {
    pub fn new(space: &Arc<Space>, given: Vec<Rc<Polynomial>>) -> Generators {
        let (space, bases) = (space.clone(), Default::default());
        Generators {
            space,
            given,
            standard: None,
            listing: Listing::Exact,
            is_saturation: false,
            bases,
            nonzero: OnceCell::new(),
        }
    }

    /// The ideal that numbers, polynomials, ideals, matrices (row by row) and lists of these generate.
    pub fn gather(space: &Arc<Space>, values: &[Value]) -> Outcome<Generators> {
        let mut ideal = Generators::new(space, Vec::new());
        for value in values {
            match value {
                Value::Ideal(other) if Arc::ptr_eq(&other.space, space) => {
                    ideal.given.extend(other.listed()?);
                    ideal.listing = ideal.listing.max(other.listing);
                }
                Value::Ideal(other) => {
                    ideal.absorb(Generators::gather(space, &other.values()?)?);
                    ideal.listing = ideal.listing.max(other.listing);
                }
                Value::Matrix(matrix) => ideal.absorb(Generators::gather(space, &matrix.entries)?),
                Value::List(_, list) if value.is_unordered() => {
                    ideal.absorb(Generators::gather(space, &list.items)?.rearranged());
                }
                Value::List(_, list) => ideal.absorb(Generators::gather(space, &list.items)?),
                _ => ideal.given.push(value.polynomial(space)?),
            }
            check_entries(ideal.given.len())?;
        }
        Ok(ideal)
    }

    fn absorb(&mut self, more: Generators) {
        self.given.extend(more.given);
        self.listing = self.listing.max(more.listing);
    }

    pub fn of_values(space: &Arc<Space>, values: &[Value]) -> Outcome<Value> {
        Generators::gather(space, values).map(Value::from)
    }

    /// `value` as an ideal of `space`, with no computation if it is one.
    pub fn of(space: &Arc<Space>, value: &Value) -> Outcome<Rc<Generators>> {
        match value {
            Value::Ideal(ideal) if Arc::ptr_eq(&ideal.space, space) => Ok(ideal.clone()),
            _ => Generators::gather(space, std::slice::from_ref(value)).map(Rc::new),
        }
    }

    /// The monomials of this degree in the first `width` variables, in falling lexicographic order.
    pub fn monomials(space: &Arc<Space>, width: usize, degree: usize) -> Outcome<Generators> {
        let count = binomial((width + degree) as f64 - 1.0, degree as f64);
        check_entries(count as usize)?;
        check_expansion(count * term_bytes(&space.ring, 0.0))?;
        let (mut m, mut all) = (vec![0; space.width()], Vec::new());
        let Some(last) = width.checked_sub(1) else {
            return Ok(Generators::new(space, all));
        };
        m[0] = degree as u32;
        loop {
            all.push(Rc::new(space.ring.term(&m, Scalar::ONE)));
            let Some(lowered) = m[..last].iter().rposition(|&e| e > 0) else {
                return Ok(Generators::new(space, all));
            };
            m[lowered] -= 1;
            m[lowered + 1] = std::mem::take(&mut m[last]) + 1;
        }
    }

    pub fn count_nonzero(&self) -> usize {
        *self
            .nonzero
            .get_or_init(|| self.given.iter().filter(|f| !f.is_zero()).count())
    }

    /// The ideal with `f` as the generator at `place`, after enough zeros. It keeps its count, so that a loop of
    /// `I[size(I)+1] = f` takes linear time.
    pub fn with_generator(self, place: usize, f: Rc<Polynomial>) -> Generators {
        let (count, mut given) = (self.count_nonzero() + usize::from(!f.is_zero()), self.given);
        given.resize(given.len().max(place + 1), Rc::new(self.space.ring.zero()));
        let old = std::mem::replace(&mut given[place], f);
        Generators {
            nonzero: (count - usize::from(!old.is_zero())).into(),
            ..Generators::new(&self.space, given)
        }
    }

    /// The same ideal, which shares what has been computed.
    pub fn copy(&self) -> Generators {
        let (space, given, standard) = (
            self.space.clone(),
            self.given.clone(),
            self.standard.clone(),
        );
        Generators {
            space,
            given,
            standard,
            bases: self.bases.clone(),
            nonzero: OnceCell::new(),
            is_saturation: false,
            ..*self
        }
    }

    /// The same ideal, with its reduced basis as generators.
    pub fn standardised(&self, cx: &Context) -> Generators {
        Generators {
            standard: Some(cx.clone()),
            listing: Listing::Near,
            ..self.copy()
        }
    }

    /// The same ideal, after a function that would have tidied its generators.
    pub fn rearranged(&self) -> Generators {
        Generators {
            listing: if self.standard.is_some() {
                Listing::Near
            } else {
                Listing::Unknown
            },
            ..self.copy()
        }
    }

    /// The generators that the script sees.
    pub fn listed(&self) -> Outcome<Vec<Rc<Polynomial>>> {
        match &self.standard {
            Some(cx) => self.standard_generators(cx),
            None => Ok(self.given.clone()),
        }
    }

    pub fn values(&self) -> Outcome<Vec<Value>> {
        Ok(self
            .listed()?
            .into_iter()
            .map(|f| Value::Element(self.space.clone(), f))
            .collect())
    }

    /// The ideal of the polynomial ring, relations included.
    pub fn ideal(&self) -> Ideal {
        Generators::new(&self.space, self.given.clone()).into_ideal()
    }

    pub fn into_ideal(self) -> Ideal {
        let all = self
            .given
            .into_iter()
            .map(Rc::unwrap_or_clone)
            .chain(self.space.relations.iter().cloned());
        Ideal::new(&self.space.ring, all.collect())
    }
}
