//! An ideal that is known by generators, and whose basis is computed only when it is asked for.

use super::Cone;
use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::poly::{Basis, Ideal, Polynomial, Ring};
use std::sync::{Arc, OnceLock};

/// Nonzero generators under degrevlex. Clones are cheap, and share the basis once one of them has it.
#[derive(Clone)]
pub struct Presented(Arc<Presentation>);

struct Presentation {
    ideal: Ideal,
    basis: OnceLock<Basis>,
    /// Whether the generators are only the elements of the basis.
    is_basis: bool,
}

impl Presented {
    /// The ideal of any ring, under degrevlex.
    pub fn new(ideal: &Ideal) -> Presented {
        let ring = super::graded(&ideal.ring);
        let nonzero = ideal.generators.iter().filter(|f| !f.is_zero());
        let graded = |f: &Polynomial| {
            if ideal.ring.order.is_degrevlex() {
                f.clone()
            } else {
                ring.reordered(f)
            }
        };
        let ideal = Ideal::new(&ring, nonzero.map(graded).collect());
        Presented(Arc::new(Presentation {
            ideal,
            basis: OnceLock::new(),
            is_basis: false,
        }))
    }

    /// The ideal of a degrevlex basis. Its own elements stand in for the generators, if those are none or no fewer.
    pub fn with_basis(basis: &Basis, generators: &[Polynomial]) -> Presented {
        let is_basis = !(1..basis.len()).contains(&generators.len());
        let generators = if is_basis {
            basis.polynomials()
        } else {
            generators.to_vec()
        };
        let ideal = Ideal::new(basis.ring(), generators);
        Presented(Arc::new(Presentation {
            ideal,
            basis: basis.clone().into(),
            is_basis,
        }))
    }

    pub fn ideal(&self) -> &Ideal {
        &self.0.ideal
    }

    pub fn ring(&self) -> &Arc<Ring> {
        &self.0.ideal.ring
    }

    pub fn generators(&self) -> &[Polynomial] {
        &self.0.ideal.generators
    }

    /// The basis, if it has been computed.
    pub fn known_basis(&self) -> Option<&Basis> {
        self.0.basis.get()
    }

    /// Notes the basis, which was computed in another way.
    pub fn learn(&self, basis: Basis) -> &Basis {
        self.0.basis.get_or_init(|| basis)
    }

    pub fn basis(&self, cx: &Context) -> Result<&Basis> {
        match self.known_basis() {
            Some(basis) => Ok(basis),
            None => Ok(self.learn(engine::groebner(self.ideal(), cx)?)),
        }
    }

    /// Few generators. They are a minimal set if they are homogeneous.
    pub fn few_generators(&self, cx: &Context) -> Result<Vec<Polynomial>> {
        let cone = Cone::new(self.ideal(), &[], &[])?;
        if self.generators().len() <= 1 || cone.is_homogenised() && !self.0.is_basis {
            return Ok(self.generators().to_vec());
        }
        cone.minimal_generators(self.known_basis().map(Basis::hilbert_series), cx)
    }
}
