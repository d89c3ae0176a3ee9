//! The public face of the library: ideals go in as scripts, and polynomials come out as text.

use crate::context::Context;
use crate::decompose::{self, Form, Method};
use crate::engine::integer::StrongBasis;
use crate::error::{Error, Result};
use crate::output::{Document, Notation};
use crate::{engine, input, poly};

/// An ideal of a polynomial ring over a field or over Z, given by generators.
///
/// All answers are proven. The work runs in the current [rayon](https://docs.rs/rayon) pool.
#[derive(Clone, Debug)]
pub struct Ideal(poly::Ideal);

/// One component of a minimal primary decomposition. Both ideals are given by reduced Gröbner bases.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Component {
    /// The primary ideal.
    pub primary: Ideal,
    /// Its radical.
    pub prime: Ideal,
    /// The dimension of both.
    pub dimension: usize,
    /// Whether the prime contains that of another component.
    pub embedded: bool,
}

impl Ideal {
    /// Evaluates a Singular, Macaulay2 or msolve script, and picks its ideal as the command line does.
    pub fn parse(script: &str) -> Result<Ideal> {
        let read = || {
            input::read(
                script.as_bytes(),
                "<script>",
                &input::Options::default(),
                &Context::default(),
            )
        };
        std::thread::scope(|scope| {
            let reader = std::thread::Builder::new()
                .stack_size(input::limits::STACK_BYTES)
                .spawn_scoped(scope, read);
            let reader =
                reader.map_err(|error| Error::limit(format!("cannot start a thread: {error}")))?;
            reader
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
                .map(|found| Ideal(found.ideal))
        })
    }

    /// The characteristic of the field, in decimal.
    pub fn characteristic(&self) -> String {
        self.0.ring.field.characteristic().to_string()
    }

    /// The parameters of the field: first the algebraic one, if there is one.
    pub fn parameters(&self) -> Vec<String> {
        self.0.ring.field.parameters()
    }

    /// The variables of the ring.
    pub fn variables(&self) -> &[String] {
        &self.0.ring.variables
    }

    /// The generators, expanded, with explicit `*` and `^`.
    pub fn generators(&self) -> Vec<String> {
        let spell = |f| {
            let mut text = Document::new(Notation::of(&self.0.ring));
            text.polynomial(f);
            text.to_string()
        };
        self.0.generators.iter().map(spell).collect()
    }

    /// The same ideal, given by its reduced Gröbner basis in the ring's order. Over Z the basis is strong.
    pub fn groebner_basis(&self) -> Result<Ideal> {
        if self.0.ring.has_integers {
            return Ok(Ideal(
                StrongBasis::new(&self.0, &Context::default())?.ideal(),
            ));
        }
        Ok(Ideal(
            engine::groebner(&self.0, &Context::default())?.ideal(),
        ))
    }

    /// The radical, given by its reduced Gröbner basis.
    pub fn radical(&self) -> Result<Ideal> {
        Ok(Ideal(
            decompose::radical(&self.0, Method::Auto, &Context::default())?
                .basis
                .ideal(),
        ))
    }

    /// The minimal primes, by falling dimension and then rising degree.
    pub fn minimal_primes(&self) -> Result<Vec<Ideal>> {
        let found =
            decompose::minimal_primes(&self.0, Method::Auto, Form::Gb, &Context::default())?;
        found
            .components
            .into_iter()
            .map(|component| given(component.prime))
            .collect()
    }

    /// A minimal primary decomposition, by falling dimension and then rising degree.
    pub fn primary_decomposition(&self) -> Result<Vec<Component>> {
        let found =
            decompose::primary_decomposition(&self.0, Method::Auto, Form::Gb, &Context::default())?;
        let convert = |c: decompose::Component| {
            let (primary, prime) = (given(c.primary)?, given(c.prime)?);
            Ok(Component {
                primary,
                prime,
                dimension: c.dimension as usize,
                embedded: c.embedded,
            })
        };
        found.components.into_iter().map(convert).collect()
    }
}

fn given(basis: Option<poly::Basis>) -> Result<Ideal> {
    basis
        .map(|basis| Ideal(basis.ideal()))
        .ok_or_else(|| Error::internal("a component has no basis"))
}
