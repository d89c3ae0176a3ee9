//! The arithmetic of polynomials, and their terms.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use flint3_sys as sys;

use super::{Coefficient, Domain, Multivariate, RawPolynomial, RawRing, Residues};
use crate::flint::integer::Fmpz;

/// Defines a method that stores the result of a FLINT function of `self` and the operands in a new polynomial.
macro_rules! operation {
    ($name:ident($($operand:ident)?), $functions:tt) => {
        pub fn $name(&self $(, $operand: &Self)?) -> Self {
            let mut result = self.ring.zero();
            // SAFETY: all polynomials are initialised and belong to equal rings, which `beside` checks.
            unsafe { call!(self.ring, $functions(result.as_mut(), self.as_ptr() $(, self.beside($operand))?)) };
            result
        }
    };
}

impl Multivariate {
    pub(super) fn as_ptr(&self) -> *const RawPolynomial {
        self.raw.as_ptr()
    }

    pub(super) fn as_mut(&mut self) -> *mut RawPolynomial {
        self.raw.as_mut_ptr()
    }

    /// The pointer to a second operand, which must be of an equal ring.
    pub(super) fn beside(&self, other: &Self) -> *const RawPolynomial {
        assert!(self.has_ring_of(other), "polynomials from different rings");
        other.as_ptr()
    }

    fn has_ring_of(&self, other: &Self) -> bool {
        let (a, b) = (&self.ring, &other.ring);
        Arc::ptr_eq(a, b) || (a.variables == b.variables && a.domain == b.domain)
    }

    operation!(
        add(other),
        [
            fmpz_mpoly_add,
            nmod_mpoly_add,
            fmpz_mod_mpoly_add,
            fq_nmod_mpoly_add
        ]
    );
    operation!(
        mul(other),
        [
            fmpz_mpoly_mul,
            nmod_mpoly_mul,
            fmpz_mod_mpoly_mul,
            fq_nmod_mpoly_mul
        ]
    );
    operation!(
        neg(),
        [
            fmpz_mpoly_neg,
            nmod_mpoly_neg,
            fmpz_mod_mpoly_neg,
            fq_nmod_mpoly_neg
        ]
    );
    operation!(
        copy(),
        [
            fmpz_mpoly_set,
            nmod_mpoly_set,
            fmpz_mod_mpoly_set,
            fq_nmod_mpoly_set
        ]
    );

    pub fn term_count(&self) -> usize {
        // SAFETY: `self` is initialised and of its ring.
        unsafe {
            call!(
                self.ring,
                [
                    fmpz_mpoly_length,
                    nmod_mpoly_length,
                    fmpz_mod_mpoly_length,
                    fq_nmod_mpoly_length
                ](self.as_ptr())
            ) as usize
        }
    }

    /// The words that the coefficients take, if each were as long as the longest.
    pub fn words(&self) -> usize {
        let each = match &self.ring.domain {
            // SAFETY: `self` is initialised, and is a polynomial over Z.
            Domain::Integers => unsafe { sys::fmpz_mpoly_max_bits(self.as_ptr().cast()) }
                .unsigned_abs()
                .div_ceil(64) as usize,
            Domain::Word(_) => 1,
            Domain::Large(p) => p.as_limbs().len(),
            Domain::Galois { modulus, .. } => modulus.len(),
        };
        self.term_count() * each
    }

    pub fn is_zero(&self) -> bool {
        self.term_count() == 0
    }

    pub fn is_one(&self) -> bool {
        // SAFETY: `self` is initialised and of its ring.
        unsafe {
            call!(
                self.ring,
                [
                    fmpz_mpoly_is_one,
                    nmod_mpoly_is_one,
                    fmpz_mod_mpoly_is_one,
                    fq_nmod_mpoly_is_one
                ](self.as_ptr())
            ) != 0
        }
    }

    pub fn is_constant(&self) -> bool {
        // SAFETY: `self` is initialised and of its ring.
        unsafe {
            call!(
                self.ring,
                [
                    fmpz_mpoly_is_fmpz,
                    nmod_mpoly_is_ui,
                    fmpz_mod_mpoly_is_fmpz,
                    fq_nmod_mpoly_is_fq_nmod
                ](self.as_ptr())
            ) != 0
        }
    }

    /// The coefficient of the term with this index, the leading one being 0.
    pub fn coefficient(&self, index: usize) -> Coefficient {
        assert!(index < self.term_count());
        let (ring, f, i, mut c) = (&self.ring, self.as_ptr(), index as sys::slong, Fmpz::zero());
        // SAFETY: the index is in range, and the targets are initialised.
        unsafe {
            match ring.domain {
                Domain::Integers => {
                    sys::fmpz_mpoly_get_term_coeff_fmpz(c.as_mut_ptr(), f.cast(), i, ring.raw())
                }
                Domain::Large(_) => {
                    sys::fmpz_mod_mpoly_get_term_coeff_fmpz(c.as_mut_ptr(), f.cast(), i, ring.raw())
                }
                Domain::Word(_) => {
                    return Coefficient::Word(sys::nmod_mpoly_get_term_coeff_ui(
                        f.cast(),
                        i,
                        ring.raw(),
                    ));
                }
                Domain::Galois { prime, .. } => {
                    let mut c = Residues::new(prime, &[]);
                    sys::fq_nmod_mpoly_get_term_coeff_fq_nmod(&mut c.0, f.cast(), i, ring.raw());
                    return Coefficient::Galois(
                        (0..c.0.length)
                            .map(|j| sys::nmod_poly_get_coeff_ui(&c.0, j))
                            .collect(),
                    );
                }
            }
        }
        Coefficient::Integer(c.to_integer())
    }

    pub fn terms(&self) -> impl Iterator<Item = (Vec<u64>, Coefficient)> {
        (0..self.term_count()).map(|i| {
            let mut exponents = vec![0; self.ring.variables];
            // SAFETY: the index is in range, and there is room for an exponent of each variable.
            unsafe {
                call!(self.ring, [
                    fmpz_mpoly_get_term_exp_ui,
                    nmod_mpoly_get_term_exp_ui,
                    fmpz_mod_mpoly_get_term_exp_ui,
                    fq_nmod_mpoly_get_term_exp_ui
                ](exponents.as_mut_ptr(), self.as_ptr(); i as sys::slong))
            };
            (exponents, self.coefficient(i))
        })
    }

    /// The value at polynomials of one ring over the same domain, one for each variable; `None` if FLINT gives up.
    pub fn compose(&self, images: &[Self]) -> Option<Self> {
        let ring = &images[0].ring;
        assert!(images.len() == self.ring.variables && ring.domain == self.ring.domain);
        let pointers: Vec<_> = images.iter().map(|g| images[0].beside(g)).collect();
        let mut result = ring.zero();
        // SAFETY: there is an image for each variable, all are of the result's ring, and FLINT only reads them.
        let done = unsafe {
            call!(
                ring,
                [
                    fmpz_mpoly_compose_fmpz_mpoly,
                    nmod_mpoly_compose_nmod_mpoly,
                    fmpz_mod_mpoly_compose_fmpz_mod_mpoly,
                    fq_nmod_mpoly_compose_fq_nmod_mpoly
                ](
                    result.as_mut(),
                    self.as_ptr(),
                    pointers.as_ptr(),
                    self.ring.raw::<RawRing>()
                )
            )
        };
        (done != 0).then_some(result)
    }
}

impl PartialEq for Multivariate {
    fn eq(&self, other: &Self) -> bool {
        // SAFETY: both polynomials are initialised, and are only compared if their rings are equal.
        self.has_ring_of(other)
            && unsafe {
                call!(
                    self.ring,
                    [
                        fmpz_mpoly_equal,
                        nmod_mpoly_equal,
                        fmpz_mod_mpoly_equal,
                        fq_nmod_mpoly_equal
                    ](self.as_ptr(), other.as_ptr())
                ) != 0
            }
    }
}

impl Eq for Multivariate {}

impl Ord for Multivariate {
    fn cmp(&self, other: &Self) -> Ordering {
        self.terms().cmp(other.terms())
    }
}

impl PartialOrd for Multivariate {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Clone for Multivariate {
    fn clone(&self) -> Self {
        self.copy()
    }
}

impl Hash for Multivariate {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.terms().for_each(|term| term.hash(state));
    }
}

impl fmt::Debug for Multivariate {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_list().entries(self.terms()).finish()
    }
}

impl Drop for Multivariate {
    fn drop(&mut self) {
        let raw = self.as_mut();
        // SAFETY: the polynomial is initialised and is not used again.
        unsafe {
            call!(
                self.ring,
                [
                    fmpz_mpoly_clear,
                    nmod_mpoly_clear,
                    fmpz_mod_mpoly_clear,
                    fq_nmod_mpoly_clear
                ](raw)
            )
        }
    }
}
