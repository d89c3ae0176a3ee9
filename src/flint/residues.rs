//! Dense polynomials modulo a word prime, and their products modulo one of them.

use flint3_sys as sys;
use std::mem::MaybeUninit;

/// A polynomial modulo a word prime, which is also how FLINT holds an element of F_q.
pub struct Residues(pub(super) sys::nmod_poly_struct);

// SAFETY: the polynomial owns its coefficients, and they change only through `&mut`.
unsafe impl Send for Residues {}
// SAFETY: as above.
unsafe impl Sync for Residues {}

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

    pub fn of_words(prime: u64, coefficients: &[u32]) -> Self {
        let wide: Vec<u64> = coefficients.iter().map(|&word| word.into()).collect();
        Residues::new(prime, &wide)
    }

    fn zero_like(&self) -> Residues {
        Residues::new(self.0.mod_.n, &[])
    }

    pub fn is_zero(&self) -> bool {
        self.0.length == 0
    }

    /// The degree, and 0 for zero.
    pub fn degree(&self) -> usize {
        (self.0.length as usize).saturating_sub(1)
    }

    /// So many of the lowest coefficients. The prime must be below 2^32.
    pub fn words(&self, count: usize) -> Vec<u32> {
        // SAFETY: the polynomial is initialised, and FLINT gives 0 beyond its length.
        let word = |i: usize| unsafe { sys::nmod_poly_get_coeff_ui(&self.0, i as sys::slong) };
        (0..count).map(|i| word(i) as u32).collect()
    }

    /// What a function of FLINT writes into its first argument.
    fn written(&self, write: impl FnOnce(&mut sys::nmod_poly_struct)) -> Residues {
        let mut result = self.zero_like();
        write(&mut result.0);
        result
    }

    pub fn minus(&self, other: &Residues) -> Residues {
        // SAFETY: all are initialised.
        self.written(|to| unsafe { sys::nmod_poly_sub(to, &self.0, &other.0) })
    }

    pub fn times(&self, other: &Residues) -> Residues {
        // SAFETY: all are initialised.
        self.written(|to| unsafe { sys::nmod_poly_mul(to, &self.0, &other.0) })
    }

    pub fn derivative(&self) -> Residues {
        // SAFETY: both are initialised.
        self.written(|to| unsafe { sys::nmod_poly_derivative(to, &self.0) })
    }

    /// The monic greatest common divisor.
    pub fn gcd(&self, other: &Residues) -> Residues {
        // SAFETY: all are initialised.
        self.written(|to| unsafe { sys::nmod_poly_gcd(to, &self.0, &other.0) })
    }

    pub fn quotient(&self, divisor: &Residues) -> Residues {
        assert!(!divisor.is_zero(), "a divisor is not zero");
        // SAFETY: all are initialised, and the divisor is not zero.
        self.written(|to| unsafe { sys::nmod_poly_div(to, &self.0, &divisor.0) })
    }

    pub fn remainder(&self, divisor: &Residues) -> Residues {
        assert!(!divisor.is_zero(), "a divisor is not zero");
        // SAFETY: all are initialised, and the divisor is not zero.
        self.written(|to| unsafe { sys::nmod_poly_rem(to, &self.0, &divisor.0) })
    }

    /// The factors of a monic product of distinct irreducible polynomials, which all have this degree.
    pub fn equal_factors(&self, degree: usize) -> Vec<Residues> {
        let mut raw = MaybeUninit::<sys::nmod_poly_factor_struct>::uninit();
        // SAFETY: the list is initialised first and cleared last, and only its first `num` entries are read.
        unsafe {
            sys::nmod_poly_factor_init(raw.as_mut_ptr());
            let list = raw.assume_init_mut();
            sys::nmod_poly_factor_equal_deg(list, &self.0, degree as sys::slong);
            let copy = |i: usize| self.written(|to| sys::nmod_poly_set(to, list.p.add(i)));
            let factors = (0..list.num as usize).map(copy).collect();
            sys::nmod_poly_factor_clear(list);
            factors
        }
    }

    /// Adds a multiple of another polynomial modulo the same prime.
    pub fn add_scaled(&mut self, other: &Residues, factor: u64) {
        // SAFETY: both are initialised, and the factor is reduced.
        unsafe { sys::nmod_poly_scalar_addmul_nmod(&mut self.0, &other.0, factor % self.0.mod_.n) }
    }
}

impl Clone for Residues {
    fn clone(&self) -> Residues {
        // SAFETY: both are initialised.
        self.written(|to| unsafe { sys::nmod_poly_set(to, &self.0) })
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

    pub fn modulus(&self) -> &Residues {
        &self.modulus
    }

    pub fn power_of_variable(&self, exponent: u64) -> Residues {
        let (modulus, reciprocal) = (&self.modulus.0, &self.reciprocal.0);
        // SAFETY: all are initialised, and the modulus has a degree of at least 2.
        self.modulus.written(|to| unsafe {
            sys::nmod_poly_powmod_x_ui_preinv(to, exponent, modulus, reciprocal)
        })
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
