//! The component at an embedded prime P: how high the powers of P's generators must be.
//!
//! Let M be the intersection of the components of higher dimension, so that M/I has finite length at P. An ideal J inside
//! P leaves room for a component when (I + J) ∩ M = I at P, as in the separating ideals of Noro. That holds exactly when
//! (M + J)/(I + J) keeps that length, so two degrees decide it and nothing is intersected.
//!
//! The exponents are searched in one fibre across P, where all ideals have dimension zero. The fibre proves nothing: the
//! component is accepted by its own degrees.

use super::descent::{Descent, kept_degree};
use super::factors::power;
use super::graph::Graph;
use super::local::primary_part;
use super::products::{self, Word};
use super::substitution::{terms_of_power, times_power};
use crate::context::Context;
use crate::engine;
use crate::error::{Error, Result};
use crate::field::{Field, Scalar};
use crate::ideal::{self, SPREAD, Specialisation};
use crate::poly::{Basis, Ideal, Measure, Polynomial};
use crate::random::Rng;
use rug::Integer;

/// A smaller field may have no fibre that is like the general one.
const SMALLEST_FIELD: u32 = 50;
/// A fibre in which the length has not grown after this many rises of the exponents is taken for a special one.
const IDLE_RISES: usize = 6;
/// Products join the powers if those leave a box of this size. Their factors are the first elements of the prime's basis,
/// and they have at most so many terms.
const LARGE_BOX: f64 = 1000.0;
const FACTORS: usize = 16;
const LONGEST_PRODUCT: f64 = 300.0;

/// The module M/I at a prime of its support of the top dimension.
pub struct Module<'a> {
    /// Generators of I, and polynomials that generate M together with them.
    pub inner: &'a [Polynomial],
    pub outer: &'a [Polynomial],
    pub prime: &'a Basis,
    /// The length of the module at the prime.
    pub length: &'a Integer,
}

/// The module, with what the search for its component needs.
pub struct Germ<'a> {
    pub module: Module<'a>,
    /// The elements of the prime's basis that are not nilpotent modulo I. The others need no power.
    pub elements: &'a [Polynomial],
}

/// A germ in the ring where its exponents are searched.
struct View {
    inner: Ideal,
    outer: Vec<Polynomial>,
    elements: Vec<Polynomial>,
    /// The elements of the prime whose products are tried.
    factors: Vec<Polynomial>,
    dimension: i64,
    /// The degree that the module has there.
    degree: Integer,
}

/// The generators of J: a power of each element, and products of the elements of the prime's basis.
struct Choice {
    exponents: Vec<u32>,
    products: Vec<Word>,
}

impl Module<'_> {
    /// The primary part of I + J, if it meets M in I at the prime.
    pub fn component(&self, added: &[Polynomial], cx: &Context) -> Result<Option<Basis>> {
        let Measure { dimension, degree } = self.prime.measure();
        let primary = primary_part([self.inner, added].concat(), self.prime, cx)?;
        let larger = ideal::sum(&primary, self.outer, cx)?;
        Ok((kept_degree(&primary, &larger, dimension) == degree * self.length).then_some(primary))
    }
}

impl Germ<'_> {
    /// The component that `accept` makes of the first generators of J that it takes. They depend on no seed.
    pub fn component(
        &self,
        accept: impl Fn(Vec<Polynomial>) -> Result<Option<Basis>>,
        cx: &Context,
    ) -> Result<Basis> {
        let accepted = |choice: Option<Choice>| {
            choice.map_or(Ok(None), |choice| accept(self.generators(&choice, cx)?))
        };
        if let Some(fibre) = self.fibre(cx)?
            && let Some(primary) = accepted(fibre.choice(IDLE_RISES, cx)?)?
        {
            return Ok(primary);
        }
        let Module {
            inner,
            outer,
            prime,
            length,
        } = self.module;
        let Measure { dimension, degree } = prime.measure();
        let whole = View {
            inner: Ideal::new(prime.ring(), inner.to_vec()),
            outer: outer.to_vec(),
            elements: self.elements.to_vec(),
            factors: Vec::new(),
            dimension,
            degree: degree * length,
        };
        accepted(whole.choice(usize::MAX, cx)?)?
            .ok_or_else(|| Error::internal("an embedded component is too small"))
    }

    /// Those of J.
    fn generators(&self, choice: &Choice, cx: &Context) -> Result<Vec<Polynomial>> {
        let (ring, factors) = (self.module.prime.ring(), self.module.prime.polynomials());
        let mut generators = Vec::new();
        for (f, &e) in self.elements.iter().zip(&choice.exponents) {
            generators.push(power(ring, f, e, cx)?);
        }
        for word in &choice.products {
            let powers = || factors.iter().zip(word);
            let terms = powers().map(|(f, &e)| terms_of_power(f.len(), e));
            if terms.product::<f64>() <= LONGEST_PRODUCT {
                let times = |so_far: Polynomial, (f, &e): (&Polynomial, &u32)| {
                    times_power(ring, so_far, f, e, cx)
                };
                generators.push(powers().try_fold(ring.one(), times)?);
            }
        }
        Ok(generators)
    }

    /// The fixed fibre in which exponents are searched: the map of the coefficients, and values for a largest set of
    /// variables that are independent modulo the prime.
    pub fn place(prime: &Basis) -> (Specialisation, Vec<Option<Scalar>>) {
        let mut rng = Rng::new(0);
        let map = Specialisation::new(prime.ring(), &mut rng, &Context::default());
        let mut values = vec![None; map.ring.width()];
        for u in prime.independent_set() {
            values[u] = Some(map.ring.field.random(&mut rng, SPREAD));
        }
        (map, values)
    }

    /// The germ in that fibre, if the field is large enough for it to be a general one.
    fn fibre(&self, cx: &Context) -> Result<Option<View>> {
        let Module {
            inner,
            outer,
            prime,
            length,
        } = self.module;
        let ((map, values), independent) = (Germ::place(prime), prime.independent_set());
        let ring = &map.ring;
        if !independent.is_empty()
            && ring
                .field
                .order()
                .is_some_and(|order| order < SMALLEST_FIELD)
        {
            return Ok(None);
        }
        let restricted = |all: &[Polynomial]| -> Option<Vec<Polynomial>> {
            all.iter().map(|f| map.at(f, &values)).collect()
        };
        let all = [inner, outer, self.elements, &prime.polynomials()];
        let [Some(mut inner), Some(outer), Some(elements), Some(prime)] = all.map(restricted)
        else {
            return Ok(None);
        };
        // The variables that have got values are left out, and so are those that a binomial now gives.
        inner.retain(|f| !f.is_zero());
        let graph = Graph::of(&Ideal::new(ring, inner), 2, &independent, cx)?;
        let [outer, elements, prime] = [outer, elements, prime].map(|all| graph.images(all, cx));
        let prime = Ideal::new(&graph.rest.ring, prime?);
        let (outer, elements) = (outer?, elements?);
        let points = engine::groebner(&prime, cx)?.measure();
        // A point has no hull to take.
        let count = if independent.is_empty() { 0 } else { FACTORS };
        Ok((points.dimension == 0).then(|| View {
            inner: graph.rest,
            outer,
            elements,
            factors: prime.generators.into_iter().take(count).collect(),
            dimension: 0,
            degree: points.degree * length,
        }))
    }
}

impl View {
    /// All exponents rise together until the module is kept, and then each in turn falls as far as it can.
    fn choice(&self, patience: usize, cx: &Context) -> Result<Option<Choice>> {
        let ring = &self.inner.ring;
        let (mut common, mut idle, mut kept) = (2, 0, Integer::new());
        let (ideal, larger) = loop {
            let powers = self.elements.iter().map(|f| power(ring, f, common, cx));
            let generators = [
                self.inner.generators.clone(),
                powers.collect::<Result<_>>()?,
            ]
            .concat();
            let ideal = engine::groebner(&Ideal::new(ring, generators), cx)?;
            // In a special fibre a generator may vanish, and then no power brings the dimension down.
            if ideal.measure().dimension > self.dimension {
                return Ok(None);
            }
            let larger = ideal::sum(&ideal, &self.outer, cx)?;
            let before = std::mem::replace(&mut kept, kept_degree(&ideal, &larger, self.dimension));
            idle = if kept == before { idle + 1 } else { 0 };
            if kept == self.degree {
                break (ideal, larger);
            }
            if kept > self.degree || idle > patience {
                return Ok(None);
            }
            common = common
                .checked_add(common / 2)
                .ok_or_else(Error::exponent_overflow)?;
        };
        let descent = Descent::new(ideal, larger, &self.degree, self.dimension, cx)?;
        let (exponents, ideal) = descent.least_exponents(&self.elements, common, cx)?;
        let size: f64 = exponents.iter().map(|&e| f64::from(e)).product();
        let factors = if size < LARGE_BOX {
            &[]
        } else {
            &self.factors[..]
        };
        Ok(Some(Choice {
            exponents,
            products: products::minimal_in(&ideal, factors, cx)?,
        }))
    }
}
