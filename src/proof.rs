//! The line between what is guessed and what is proven.
//!
//! Whatever comes from primes, samples or a checkpoint is a [`Candidate`]. [`Candidate::prove`] is the only way to take
//! the value out, and the only place that obeys `--proof none`. `docs/proofs.md` gives the argument behind each
//! variant of [`Evidence`].

use crate::context::{Context, Proof};
use std::fmt;

/// A value that is likely to be right, and is not proven.
#[derive(Clone, Debug)]
#[must_use]
pub struct Candidate<T>(T);

impl<T> Candidate<T> {
    pub fn new(value: T) -> Candidate<T> {
        Candidate(value)
    }

    /// The value, for choosing a route or for working out another candidate. No result may rest on it.
    pub fn unproven(&self) -> &T {
        &self.0
    }

    /// What is worked out from a candidate is a candidate too.
    pub fn map<U>(self, derive: impl FnOnce(T) -> U) -> Candidate<U> {
        Candidate(derive(self.0))
    }

    /// The same for a step that can fail.
    pub fn try_map<U, E>(self, derive: impl FnOnce(T) -> Result<U, E>) -> Result<Candidate<U>, E> {
        derive(self.0).map(Candidate)
    }

    /// The value, unless `proof` refuses it. Under `--proof none` the proof is not run, and the answer is `probable`.
    pub fn prove<E>(
        self,
        cx: &Context,
        proof: impl FnOnce(&T) -> Result<Option<Evidence>, E>,
    ) -> Result<Option<T>, E> {
        if cx.proof == Proof::None {
            cx.record_skipped_proof();
            return Ok(Some(self.0));
        }
        Ok(proof(&self.0)?.map(|evidence| {
            cx.explain(|| format!("proof: {evidence}"));
            self.0
        }))
    }
}

/// Why the quotient by the input is no larger than its image modulo a prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    /// The generators are homogeneous, so ranks can only fall in each degree.
    Homogeneous,
    /// No degree fell in the run, so the top forms give all leading monomials.
    Regular,
    /// The top forms have no common zero, so Nakayama's lemma applies.
    Proper,
    /// The basis of the input is proven.
    Basis,
    /// The ideal is known to be maximal, so no proper ideal above it has a smaller quotient.
    Maximal,
}

/// The argument that proved a candidate. `prime` is the one whose image was computed anew and agreed with it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// A basis from random combinations has the staircase of a complete intersection.
    Bezout { prime: u32 },
    /// The quotient maps onto one of a polynomial ring in one variable, whose degree is the size of a sampled staircase.
    Parametrised { degree: usize },
    /// A trace was replayed exactly, and the generators are a finite complete intersection.
    Flat { prime: u32 },
    /// A trace was replayed exactly, and gave a Gröbner basis that holds the generators.
    Replayed { prime: u32 },
    /// A lifted Gröbner basis holds the generators, and its quotient is as large as the bound allows.
    Bounded { prime: u32, bound: Bound },
    /// A lifted basis lies in the intersection, quotient or saturation.
    Kernel { prime: u32 },
    /// A lifted echelon form spans as many rows as it has, and those are independent modulo the prime.
    Echelon { prime: u32 },
    /// A lifted polynomial annuls its element.
    Annuls { prime: u32 },
    /// The lifted pieces are ideals above the input, and coprime modulo the prime.
    Splitting { prime: u32 },
    /// Each proven piece is annulled by its factor of a lifted minimal polynomial.
    AnnulsPieces { prime: u32 },
    /// A lifted ideal holds the input and the new elements.
    Quotient { prime: u32 },
    /// A lifted basis for another order lies in the ideal.
    Reordered { prime: u32 },
    /// The lifted elements are 1 in their own component and 0 in the others.
    Idempotents,
    /// The lifted points are distinct, annul the generators, and are as many as the bound allows.
    Points { count: usize, bound: Bound },
    /// The lifted coordinates equal the variables in the residue field.
    Coordinates,
    /// The cycles of Frobenius modulo this many primes leave the Galois group no way to be intransitive.
    Tower { primes: usize },
    /// The factors of a characteristic polynomial modulo this many primes leave no degree for a factor over Q.
    Cycles { primes: usize },
    /// The degrees of the points in this many reduced fibres leave no degree for a generic piece.
    Fibres { count: usize },
    /// An argument that rests on a prime, where the parameters were given these values too.
    AtPoint {
        point: Vec<u32>,
        evidence: Box<Evidence>,
    },
}

impl fmt::Display for Bound {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Bound::Homogeneous => "the generators are homogeneous",
            Bound::Regular => "no degree fell",
            Bound::Proper => "the top forms have no common zero",
            Bound::Basis => "the basis is proven",
            Bound::Maximal => "the ideal is maximal",
        })
    }
}

impl fmt::Display for Evidence {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let text = match self {
            Evidence::Bezout { prime } => {
                format!("the staircase modulo {prime} has Bézout's size")
            }
            Evidence::Parametrised { degree } => {
                format!(
                    "a parametrisation of degree {degree} annuls the generators, and fills the staircase"
                )
            }
            Evidence::Flat { prime } => {
                format!("the exact replay is a finite complete intersection, as modulo {prime}")
            }
            Evidence::Replayed { prime } => format!(
                "the exact replay of the trace modulo {prime} is a Gröbner basis that holds the generators"
            ),
            Evidence::Bounded { prime, bound } => {
                format!("a Gröbner basis holds the generators, and modulo {prime} {bound}")
            }
            Evidence::Kernel { prime } => {
                format!("the basis lies in the kernel, which is no larger than modulo {prime}")
            }
            Evidence::Echelon { prime } => {
                format!("the echelon form spans the rows, which are independent modulo {prime}")
            }
            Evidence::Annuls { prime } => {
                format!("the polynomial annuls the element, and is minimal modulo {prime}")
            }
            Evidence::Splitting { prime } => {
                format!("the pieces hold the ideal, and split it modulo {prime}")
            }
            Evidence::AnnulsPieces { prime } => {
                format!("each factor annuls its piece, and their product is minimal modulo {prime}")
            }
            Evidence::Quotient { prime } => {
                format!("the elements vanish in the quotient, which is as large as modulo {prime}")
            }
            Evidence::Reordered { prime } => {
                format!("the basis lies in the ideal, and has its staircase modulo {prime}")
            }
            Evidence::Idempotents => {
                "each idempotent is 1 in its component, and 0 elsewhere".into()
            }
            Evidence::Points { count, bound } => {
                format!("{count} points annul the generators, and there are no more, since {bound}")
            }
            Evidence::Coordinates => {
                "the coordinates are the variables of the residue field".into()
            }
            Evidence::Tower { primes } => {
                format!("Frobenius modulo {primes} primes shows a tower of fields")
            }
            Evidence::Cycles { primes } => {
                format!("Frobenius modulo {primes} primes shows that the large piece is a field")
            }
            Evidence::Fibres { count } => {
                format!("the points of {count} reduced fibres show a field")
            }
            Evidence::AtPoint { point, evidence } => {
                format!("with the parameters at {point:?}, {evidence}")
            }
        };
        out.write_str(&text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn proven(cx: &Context, verdict: Option<Evidence>) -> Option<u8> {
        Candidate::new(7)
            .prove(cx, |_| Ok::<_, ()>(verdict))
            .unwrap()
    }

    #[test]
    fn only_evidence_or_a_recorded_skip_gives_the_value() {
        let cx = Context::default();
        assert_eq!(proven(&cx, None), None);
        assert_eq!(proven(&cx, Some(Evidence::Idempotents)), Some(7));
        assert!(cx.is_proven());
        let cx = Context {
            proof: Proof::None,
            ..cx
        };
        assert_eq!(proven(&cx, None), Some(7));
        assert!(!cx.is_proven());
    }
}
