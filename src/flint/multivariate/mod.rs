//! FLINT's sparse multivariate polynomials over Z, F_p and F_q, behind one type whose domain is chosen at run time.
//!
//! Terms are in falling lexicographic order. A greatest common divisor is monic over a field, and has a positive
//! leading coefficient over Z.

/// Calls the one of four FLINT functions that belongs to the ring's domain, with the pointers cast to its types, then
/// the plain arguments, then the ring.
macro_rules! call {
    ($ring:expr, [$z:ident, $n:ident, $l:ident, $q:ident] ($($pointer:expr),* $(; $plain:expr)?)) => {
        match $ring.domain {
            Domain::Integers => sys::$z($($pointer.cast(),)* $($plain,)? $ring.raw()),
            Domain::Word(_) => sys::$n($($pointer.cast(),)* $($plain,)? $ring.raw()),
            Domain::Large(_) => sys::$l($($pointer.cast(),)* $($plain,)? $ring.raw()),
            Domain::Galois { .. } => sys::$q($($pointer.cast(),)* $($plain,)? $ring.raw()),
        }
    };
}

mod divisors;
mod polynomial;
mod ring;

use std::mem::{ManuallyDrop, MaybeUninit};
use std::sync::Arc;

use super::residues::Residues;
use flint3_sys as sys;
use rug::Integer;

/// The ring of coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Domain {
    Integers,
    /// A prime that fits a word.
    Word(u64),
    /// Any prime.
    Large(Integer),
    /// `F_p[a]/(modulus)`, for a monic irreducible modulus given lowest coefficient first.
    Galois {
        prime: u64,
        modulus: Vec<u64>,
    },
}

/// A coefficient: `Integer` over `Integers` and `Large`, and the variant of the same name otherwise.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Coefficient {
    Word(u64),
    Integer(Integer),
    Galois(Vec<u64>),
}

#[repr(C)]
union RawRing {
    integers: ManuallyDrop<sys::fmpz_mpoly_ctx_struct>,
    word: ManuallyDrop<sys::nmod_mpoly_ctx_struct>,
    large: ManuallyDrop<sys::fmpz_mod_mpoly_ctx_struct>,
    galois: ManuallyDrop<sys::fq_nmod_mpoly_ctx_struct>,
}

#[repr(C)]
union RawPolynomial {
    integers: ManuallyDrop<sys::fmpz_mpoly_struct>,
    word: ManuallyDrop<sys::nmod_mpoly_struct>,
    large: ManuallyDrop<sys::fmpz_mod_mpoly_struct>,
    galois: ManuallyDrop<sys::fq_nmod_mpoly_struct>,
}

/// A polynomial ring with at least one variable.
pub struct MultivariateRing {
    domain: Domain,
    variables: usize,
    raw: Box<MaybeUninit<RawRing>>,
}

/// An element of a [`MultivariateRing`].
pub struct Multivariate {
    ring: Arc<MultivariateRing>,
    raw: MaybeUninit<RawPolynomial>,
}

// SAFETY: FLINT only reads a context after its initialisation, and a polynomial owns its memory.
unsafe impl Send for MultivariateRing {}
// SAFETY: as above.
unsafe impl Sync for MultivariateRing {}
// SAFETY: as above.
unsafe impl Send for Multivariate {}
// SAFETY: as above.
unsafe impl Sync for Multivariate {}
