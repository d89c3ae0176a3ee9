//! FLINT's sparse multivariate polynomials over Z, F_p and F_q, behind one type whose domain is chosen at run time.
//!
//! Terms are in falling lexicographic order. A greatest common divisor is monic over a field, and has a positive
//! leading coefficient over Z.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::mem::{ManuallyDrop, MaybeUninit};
use std::sync::Arc;

use flint3_sys as sys;
use rug::Integer;

use super::integer::Fmpz;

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

#[repr(C)]
union RawFactors {
    integers: ManuallyDrop<sys::fmpz_mpoly_factor_struct>,
    word: ManuallyDrop<sys::nmod_mpoly_factor_struct>,
    large: ManuallyDrop<sys::fmpz_mod_mpoly_factor_struct>,
    galois: ManuallyDrop<sys::fq_nmod_mpoly_factor_struct>,
}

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

/// A polynomial ring with at least one variable.
pub struct MultivariateRing {
    domain: Domain,
    variables: usize,
    raw: Box<MaybeUninit<RawRing>>,
}

// SAFETY: FLINT only reads a context after its initialisation, and a polynomial owns its memory.
unsafe impl Send for MultivariateRing {}
// SAFETY: as above.
unsafe impl Sync for MultivariateRing {}
// SAFETY: as above.
unsafe impl Send for Multivariate {}
// SAFETY: as above.
unsafe impl Sync for Multivariate {}

impl MultivariateRing {
    pub fn new(domain: Domain, variables: usize) -> Arc<Self> {
        assert!(variables > 0);
        let mut raw = Box::<RawRing>::new_uninit();
        let (target, count, lex) = (
            raw.as_mut_ptr(),
            variables as sys::slong,
            sys::ordering_t_ORD_LEX,
        );
        // SAFETY: the union has room for each context. FLINT copies the modulus and the finite field.
        unsafe {
            match &domain {
                Domain::Integers => sys::fmpz_mpoly_ctx_init(target.cast(), count, lex),
                Domain::Word(p) => sys::nmod_mpoly_ctx_init(target.cast(), count, lex, *p),
                Domain::Large(p) => {
                    sys::fmpz_mod_mpoly_ctx_init(target.cast(), count, lex, Fmpz::new(p).as_ptr())
                }
                Domain::Galois { prime, modulus } => {
                    let mut field = MaybeUninit::uninit();
                    sys::fq_nmod_ctx_init_modulus(
                        field.as_mut_ptr(),
                        &Residues::new(*prime, modulus).0,
                        c"a".as_ptr(),
                    );
                    sys::fq_nmod_mpoly_ctx_init(target.cast(), count, lex, field.as_ptr());
                    sys::fq_nmod_ctx_clear(field.as_mut_ptr());
                }
            }
        }
        Arc::new(Self {
            domain,
            variables,
            raw,
        })
    }

    fn raw<T>(&self) -> *mut T {
        self.raw.as_ptr().cast_mut().cast()
    }

    pub fn zero(self: &Arc<Self>) -> Multivariate {
        let mut raw = MaybeUninit::<RawPolynomial>::uninit();
        // SAFETY: the union has room for each polynomial, and none of them points into itself.
        unsafe {
            call!(
                self,
                [
                    fmpz_mpoly_init,
                    nmod_mpoly_init,
                    fmpz_mod_mpoly_init,
                    fq_nmod_mpoly_init
                ](raw.as_mut_ptr())
            )
        };
        Multivariate {
            ring: self.clone(),
            raw,
        }
    }

    /// The sum of the terms, which may come in any order.
    pub fn polynomial<E: AsRef<[u64]>>(
        self: &Arc<Self>,
        terms: impl IntoIterator<Item = (E, Coefficient)>,
    ) -> Multivariate {
        let mut result = self.zero();
        let f = result.as_mut();
        for (exponents, coefficient) in terms {
            assert_eq!(exponents.as_ref().len(), self.variables);
            let e = exponents.as_ref().as_ptr();
            // SAFETY: `f` is of this ring, the coefficient is of its domain, and there is an exponent for each variable.
            unsafe {
                match (&self.domain, &coefficient) {
                    (Domain::Integers, Coefficient::Integer(c)) => {
                        sys::fmpz_mpoly_push_term_fmpz_ui(
                            f.cast(),
                            Fmpz::new(c).as_ptr(),
                            e,
                            self.raw(),
                        )
                    }
                    (Domain::Word(_), Coefficient::Word(c)) => {
                        sys::nmod_mpoly_push_term_ui_ui(f.cast(), *c, e, self.raw())
                    }
                    (Domain::Large(_), Coefficient::Integer(c)) => {
                        sys::fmpz_mod_mpoly_push_term_fmpz_ui(
                            f.cast(),
                            Fmpz::new(c).as_ptr(),
                            e,
                            self.raw(),
                        )
                    }
                    (Domain::Galois { prime, .. }, Coefficient::Galois(c)) => {
                        sys::fq_nmod_mpoly_push_term_fq_nmod_ui(
                            f.cast(),
                            &Residues::new(*prime, c).0,
                            e,
                            self.raw(),
                        )
                    }
                    _ => unreachable!("a coefficient from another domain"),
                }
            }
        }
        // SAFETY: `f` is of this ring.
        unsafe {
            call!(
                self,
                [
                    fmpz_mpoly_sort_terms,
                    nmod_mpoly_sort_terms,
                    fmpz_mod_mpoly_sort_terms,
                    fq_nmod_mpoly_sort_terms
                ](f)
            );
            call!(
                self,
                [
                    fmpz_mpoly_combine_like_terms,
                    nmod_mpoly_combine_like_terms,
                    fmpz_mod_mpoly_combine_like_terms,
                    fq_nmod_mpoly_combine_like_terms
                ](f)
            );
        }
        result
    }
}

impl Drop for MultivariateRing {
    fn drop(&mut self) {
        // SAFETY: every polynomial keeps its ring alive, so none is left.
        unsafe {
            call!(
                self,
                [
                    fmpz_mpoly_ctx_clear,
                    nmod_mpoly_ctx_clear,
                    fmpz_mod_mpoly_ctx_clear,
                    fq_nmod_mpoly_ctx_clear
                ]()
            )
        }
    }
}

/// An element of a [`MultivariateRing`].
pub struct Multivariate {
    ring: Arc<MultivariateRing>,
    raw: MaybeUninit<RawPolynomial>,
}

impl Multivariate {
    fn as_ptr(&self) -> *const RawPolynomial {
        self.raw.as_ptr()
    }

    fn as_mut(&mut self) -> *mut RawPolynomial {
        self.raw.as_mut_ptr()
    }

    /// The pointer to a second operand, which must be of an equal ring.
    fn beside(&self, other: &Self) -> *const RawPolynomial {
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

    /// The quotient by a divisor other than zero, if the division is exact.
    pub fn divide_exact(&self, divisor: &Self) -> Option<Self> {
        assert!(!divisor.is_zero());
        let mut quotient = self.ring.zero();
        // SAFETY: all polynomials are initialised and belong to equal rings.
        let exact = unsafe {
            call!(
                self.ring,
                [
                    fmpz_mpoly_divides,
                    nmod_mpoly_divides,
                    fmpz_mod_mpoly_divides,
                    fq_nmod_mpoly_divides
                ](quotient.as_mut(), self.as_ptr(), self.beside(divisor))
            )
        };
        (exact != 0).then_some(quotient)
    }

    /// The greatest common divisor and the two cofactors; `None` if the exponents are too large for FLINT.
    pub fn gcd(&self, other: &Self) -> Option<[Self; 3]> {
        let [mut gcd, mut left, mut right] = [(); 3].map(|()| self.ring.zero());
        // SAFETY: all polynomials are initialised and belong to equal rings.
        let done = unsafe {
            call!(
                self.ring,
                [
                    fmpz_mpoly_gcd_cofactors,
                    nmod_mpoly_gcd_cofactors,
                    fmpz_mod_mpoly_gcd_cofactors,
                    fq_nmod_mpoly_gcd_cofactors
                ](
                    gcd.as_mut(),
                    left.as_mut(),
                    right.as_mut(),
                    self.as_ptr(),
                    self.beside(other)
                )
            )
        };
        (done != 0).then_some([gcd, left, right])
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

    /// The resultant in one variable; `None` if the exponents are too large for FLINT.
    pub fn resultant(&self, other: &Self, variable: usize) -> Option<Self> {
        assert!(variable < self.ring.variables);
        let mut result = self.ring.zero();
        // SAFETY: all polynomials are initialised and belong to equal rings, which have that variable.
        let done = unsafe {
            call!(self.ring, [fmpz_mpoly_resultant, nmod_mpoly_resultant, fmpz_mod_mpoly_resultant, fq_nmod_mpoly_resultant](
                result.as_mut(), self.as_ptr(), self.beside(other); variable as sys::slong
            ))
        };
        (done != 0).then_some(result)
    }

    /// The irreducible factors of positive degree with their multiplicities; `None` if FLINT gives up.
    pub fn factor(&self) -> Option<Vec<(Self, u64)>> {
        let (ring, mut storage) = (&self.ring, MaybeUninit::<RawFactors>::uninit());
        let raw = storage.as_mut_ptr();
        // SAFETY: the list is initialised first and cleared last, and is only indexed below its length.
        unsafe {
            call!(
                ring,
                [
                    fmpz_mpoly_factor_init,
                    nmod_mpoly_factor_init,
                    fmpz_mod_mpoly_factor_init,
                    fq_nmod_mpoly_factor_init
                ](raw)
            );
            let done = call!(
                ring,
                [
                    fmpz_mpoly_factor,
                    nmod_mpoly_factor,
                    fmpz_mod_mpoly_factor,
                    fq_nmod_mpoly_factor
                ](raw, self.as_ptr())
            );
            let count = call!(
                ring,
                [
                    fmpz_mpoly_factor_length,
                    nmod_mpoly_factor_length,
                    fmpz_mod_mpoly_factor_length,
                    fq_nmod_mpoly_factor_length
                ](raw)
            );
            let take = |i| {
                let mut factor = ring.zero();
                call!(ring, [
                    fmpz_mpoly_factor_swap_base,
                    nmod_mpoly_factor_swap_base,
                    fmpz_mod_mpoly_factor_swap_base,
                    fq_nmod_mpoly_factor_swap_base
                ](factor.as_mut(), raw; i));
                let multiplicity = call!(ring, [
                    fmpz_mpoly_factor_get_exp_si,
                    nmod_mpoly_factor_get_exp_si,
                    fmpz_mod_mpoly_factor_get_exp_si,
                    fq_nmod_mpoly_factor_get_exp_si
                ](raw; i));
                (factor, multiplicity as u64)
            };
            let factors = (done != 0).then(|| (0..count).map(take).collect());
            call!(
                ring,
                [
                    fmpz_mpoly_factor_clear,
                    nmod_mpoly_factor_clear,
                    fmpz_mod_mpoly_factor_clear,
                    fq_nmod_mpoly_factor_clear
                ](raw)
            );
            factors
        }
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

/// A polynomial modulo a word prime, which is how FLINT holds an element of F_q.
struct Residues(sys::nmod_poly_struct);

impl Residues {
    fn new(prime: u64, coefficients: &[u64]) -> Self {
        let mut raw = MaybeUninit::uninit();
        // SAFETY: the polynomial is initialised first, and grows as coefficients are set.
        unsafe {
            sys::nmod_poly_init(raw.as_mut_ptr(), prime);
            for (i, &c) in coefficients.iter().enumerate().rev() {
                sys::nmod_poly_set_coeff_ui(raw.as_mut_ptr(), i as sys::slong, c);
            }
            Self(raw.assume_init())
        }
    }
}

impl Drop for Residues {
    fn drop(&mut self) {
        // SAFETY: the polynomial is initialised and is not used again.
        unsafe { sys::nmod_poly_clear(&mut self.0) }
    }
}
