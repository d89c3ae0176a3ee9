//! Exact quotients, greatest common divisors, resultants and factors.

use std::mem::{ManuallyDrop, MaybeUninit};

use flint3_sys as sys;

use super::{Domain, Multivariate};

#[repr(C)]
union RawFactors {
    integers: ManuallyDrop<sys::fmpz_mpoly_factor_struct>,
    word: ManuallyDrop<sys::nmod_mpoly_factor_struct>,
    large: ManuallyDrop<sys::fmpz_mod_mpoly_factor_struct>,
    galois: ManuallyDrop<sys::fq_nmod_mpoly_factor_struct>,
}

impl Multivariate {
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
