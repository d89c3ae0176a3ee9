//! Dense polynomials modulo a word prime, and their products modulo one of them.

use flint3_sys as sys;
use std::mem::MaybeUninit;

/// A polynomial modulo a word prime, which is also how FLINT holds an element of F_q.
pub struct Residues(pub(super) sys::nmod_poly_struct);

impl Residues {
    pub fn new(prime: u64, coefficients: &[u64]) -> Self {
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

    fn zero_like(&self) -> Residues {
        Residues::new(self.0.mod_.n, &[])
    }

    pub fn is_zero(&self) -> bool {
        self.0.length == 0
    }

    /// Adds a multiple of another polynomial modulo the same prime.
    pub fn add_scaled(&mut self, other: &Residues, factor: u64) {
        // SAFETY: both are initialised, and the factor is reduced.
        unsafe { sys::nmod_poly_scalar_addmul_nmod(&mut self.0, &other.0, factor % self.0.mod_.n) }
    }
}

impl Drop for Residues {
    fn drop(&mut self) {
        // SAFETY: the polynomial is initialised and is not used again.
        unsafe { sys::nmod_poly_clear(&mut self.0) }
    }
}

/// F_p[t] modulo a polynomial. Its elements have a lower degree than that.
pub struct ResidueRing {
    modulus: Residues,
    /// The inverse of the reversed modulus as a series, which makes a division two products.
    reciprocal: Residues,
}

impl ResidueRing {
    /// The degree must be at least 2.
    pub fn new(modulus: Residues) -> ResidueRing {
        let length = modulus.0.length;
        assert!(length > 2, "a modulus has a degree of at least 2");
        let (mut reversed, mut reciprocal) = (modulus.zero_like(), modulus.zero_like());
        // SAFETY: all are initialised, and the constant term of the reversed modulus is not zero.
        unsafe {
            sys::nmod_poly_reverse(&mut reversed.0, &modulus.0, length);
            sys::nmod_poly_inv_series(&mut reciprocal.0, &reversed.0, length);
        }
        ResidueRing {
            modulus,
            reciprocal,
        }
    }

    fn check(&self, element: &Residues) {
        assert!(
            element.0.length < self.modulus.0.length,
            "an element is reduced"
        );
    }

    pub fn mul(&self, a: &Residues, b: &Residues) -> Residues {
        [a, b].into_iter().for_each(|element| self.check(element));
        let (mut product, modulus) = (a.zero_like(), &self.modulus.0);
        // SAFETY: all are initialised, and the factors are shorter than the modulus.
        unsafe {
            sys::nmod_poly_mulmod_preinv(&mut product.0, &a.0, &b.0, modulus, &self.reciprocal.0);
        }
        product
    }

    pub fn inverse(&self, a: &Residues) -> Option<Residues> {
        self.check(a);
        let mut inverse = a.zero_like();
        // SAFETY: all are initialised, and the element is shorter than the modulus.
        let is_unit = unsafe { sys::nmod_poly_invmod(&mut inverse.0, &a.0, &self.modulus.0) };
        (is_unit != 0).then_some(inverse)
    }
}
