//! FLINT's dense polynomials over Z, and its continued fractions.

use super::integer::{self, Fmpz};
use flint3_sys as sys;
use rug::Integer;
use std::mem::MaybeUninit;

/// An owned `fmpz_poly`.
pub struct IntegerPoly(sys::fmpz_poly_struct);

// SAFETY: the value owns its coefficients, FLINT may free them on any thread, and shared access only reads them.
unsafe impl Send for IntegerPoly {}
// SAFETY: as above.
unsafe impl Sync for IntegerPoly {}

impl IntegerPoly {
    pub fn zero() -> IntegerPoly {
        let mut raw = MaybeUninit::uninit();
        // SAFETY: `fmpz_poly_init` fills the whole structure.
        unsafe {
            sys::fmpz_poly_init(raw.as_mut_ptr());
            IntegerPoly(raw.assume_init())
        }
    }

    /// From the coefficients, lowest first.
    pub fn new(coefficients: &[Integer]) -> IntegerPoly {
        let mut f = IntegerPoly::zero();
        for (i, c) in coefficients.iter().enumerate().rev() {
            // SAFETY: both arguments are initialised.
            unsafe {
                sys::fmpz_poly_set_coeff_fmpz(&mut f.0, i as sys::slong, Fmpz::new(c).as_ptr())
            };
        }
        f
    }

    pub fn as_ptr(&self) -> *const sys::fmpz_poly_struct {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.length == 0
    }

    pub fn mul(&self, other: &IntegerPoly) -> IntegerPoly {
        let mut product = IntegerPoly::zero();
        // SAFETY: all three are initialised.
        unsafe { sys::fmpz_poly_mul(&mut product.0, &self.0, &other.0) };
        product
    }

    /// The coefficients, lowest first.
    pub fn coefficients(&self) -> Vec<Integer> {
        // SAFETY: the polynomial has `length` initialised coefficients.
        let read = |i: usize| unsafe { integer::read(self.0.coeffs.add(i)) };
        (0..self.0.length as usize).map(read).collect()
    }

    /// f(x + shift).
    pub fn shifted(mut self, shift: &Integer) -> IntegerPoly {
        let raw = &raw mut self.0;
        // SAFETY: both arguments are initialised, and FLINT lets a result be its operand.
        unsafe { sys::fmpz_poly_taylor_shift(raw, raw, Fmpz::new(shift).as_ptr()) };
        self
    }

    /// `self += factor * other`.
    pub fn add_scaled(&mut self, other: &IntegerPoly, factor: &Integer) {
        // SAFETY: all three are initialised.
        unsafe {
            sys::fmpz_poly_scalar_addmul_fmpz(&mut self.0, &other.0, Fmpz::new(factor).as_ptr())
        };
    }

    /// The monic factors modulo `prime^exponent` of this monic polynomial (Hensel), from two or more coprime monic ones
    /// modulo the prime whose product it is there.
    pub fn lifted_factors(
        &self,
        prime: u32,
        factors: &[Vec<u32>],
        exponent: u32,
    ) -> Vec<Vec<Integer>> {
        assert!(factors.len() >= 2 && exponent >= 2);
        let (mut local, mut lifted) = (MaybeUninit::uninit(), MaybeUninit::uninit());
        // SAFETY: each structure is initialised before its use and cleared after it. FLINT copies an inserted factor,
        // and gives `num` lifted ones, each of which is swapped for an initialised zero.
        unsafe {
            sys::nmod_poly_factor_init(local.as_mut_ptr());
            for factor in factors {
                let mut g = MaybeUninit::uninit();
                sys::nmod_poly_init(g.as_mut_ptr(), prime.into());
                for (&c, i) in factor.iter().zip(0..) {
                    sys::nmod_poly_set_coeff_ui(g.as_mut_ptr(), i, c.into());
                }
                sys::nmod_poly_factor_insert(local.as_mut_ptr(), g.as_ptr(), 1);
                sys::nmod_poly_clear(g.as_mut_ptr());
            }
            sys::fmpz_poly_factor_init(lifted.as_mut_ptr());
            sys::fmpz_poly_hensel_lift_once(
                lifted.as_mut_ptr(),
                &self.0,
                local.as_ptr(),
                exponent.into(),
            );
            let mut lifted = lifted.assume_init();
            let take = |i: usize| {
                let mut g = IntegerPoly::zero();
                std::ptr::swap(&mut g.0, lifted.p.add(i));
                g.coefficients()
            };
            let all = (0..lifted.num as usize).map(take).collect();
            sys::fmpz_poly_factor_clear(&mut lifted);
            sys::nmod_poly_factor_clear(local.as_mut_ptr());
            all
        }
    }

    /// Whether this polynomial, which is not zero, divides `other` over Z.
    pub fn divides(&self, other: &IntegerPoly) -> bool {
        let mut quotient = IntegerPoly::zero();
        // SAFETY: all three are initialised, and the divisor is not zero.
        !self.is_zero()
            && unsafe { sys::fmpz_poly_divides(&mut quotient.0, &other.0, &self.0) == 1 }
    }
}

impl Drop for IntegerPoly {
    fn drop(&mut self) {
        // SAFETY: the value is initialised and is not used again.
        unsafe { sys::fmpz_poly_clear(&mut self.0) }
    }
}

/// For `0 < x < modulus`: the bits of the largest partial quotient of `x / modulus`, and the denominator of the
/// convergent before it.
pub fn best_convergent(x: &Integer, modulus: &Integer) -> (u32, Integer) {
    let (x, modulus) = (Fmpz::new(x), Fmpz::new(modulus));
    let [mut fraction, mut rest] = [(); 2].map(|()| sys::fmpq { num: 0, den: 1 });
    // SAFETY: 0/1 is an initialised fmpq, and both are cleared. `Fmpz` is transparent, and FLINT writes at most as many
    // quotients as there is room for. The convergent is made of at least one.
    unsafe {
        sys::fmpq_set_fmpz_frac(&mut fraction, x.as_ptr(), modulus.as_ptr());
        let room = sys::fmpq_cfrac_bound(&fraction);
        let mut quotients: Vec<Fmpz> = (0..room).map(|_| Fmpz::zero()).collect();
        let count =
            sys::fmpq_get_cfrac(quotients.as_mut_ptr().cast(), &mut rest, &fraction, room) as usize;
        let sizes = (1..count).map(|i| (sys::fmpz_bits(quotients[i].as_ptr()) as u32, i));
        let (bits, before) = sizes.max().unwrap_or((0, 1));
        sys::fmpq_set_cfrac(&mut rest, quotients.as_ptr().cast(), before as sys::slong);
        let denominator = integer::read(&rest.den);
        for part in [
            &mut fraction.num,
            &mut fraction.den,
            &mut rest.num,
            &mut rest.den,
        ] {
            sys::fmpz_clear(part);
        }
        (bits, denominator)
    }
}
