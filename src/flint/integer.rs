//! FLINT's integers, their conversion from and to GMP's, primality proofs, and the table of Conway polynomials.

use flint3_sys as sys;
use rug::Integer;
use rug::integer::Order;

/// An owned `fmpz`.
#[repr(transparent)]
pub struct Fmpz(sys::fmpz);

impl Fmpz {
    pub fn zero() -> Self {
        Self(0)
    }

    pub fn new(value: &Integer) -> Self {
        let mut result = Self::zero();
        // SAFETY: `result` is an initialised fmpz.
        unsafe { write(result.as_mut_ptr(), value) };
        result
    }

    pub fn to_integer(&self) -> Integer {
        // SAFETY: `self` is an initialised fmpz.
        unsafe { read(self.as_ptr()) }
    }

    pub fn as_ptr(&self) -> *const sys::fmpz {
        &self.0
    }

    pub fn as_mut_ptr(&mut self) -> *mut sys::fmpz {
        &mut self.0
    }
}

impl Drop for Fmpz {
    fn drop(&mut self) {
        // SAFETY: the value is initialised and is not used again.
        unsafe { sys::fmpz_clear(&mut self.0) }
    }
}

/// Stores `value` in `target`.
///
/// # Safety
/// `target` points to an initialised fmpz.
pub unsafe fn write(target: *mut sys::fmpz, value: &Integer) {
    // SAFETY: the caller vouches for `target`. A value that is no machine word has at least one limb.
    unsafe {
        if let Some(small) = value.to_i64() {
            return sys::fmpz_set_si(target, small);
        }
        let limbs = value.as_limbs();
        sys::fmpz_set_ui_array(target, limbs.as_ptr(), limbs.len() as sys::slong);
        if value.is_negative() {
            sys::fmpz_neg(target, target);
        }
    }
}

/// The value of `source`.
///
/// # Safety
/// `source` points to an initialised fmpz.
pub unsafe fn read(source: *const sys::fmpz) -> Integer {
    // SAFETY: the caller vouches for `source`. The limbs are taken from a positive copy, into a buffer of its size.
    unsafe {
        if sys::fmpz_fits_si(source) != 0 {
            return Integer::from(sys::fmpz_get_si(source));
        }
        let mut magnitude = Fmpz::zero();
        sys::fmpz_abs(magnitude.as_mut_ptr(), source);
        let mut limbs = vec![0u64; sys::fmpz_size(source) as usize];
        sys::fmpz_get_ui_array(
            limbs.as_mut_ptr(),
            limbs.len() as sys::slong,
            magnitude.as_ptr(),
        );
        let value = Integer::from_digits(&limbs, Order::Lsf);
        if sys::fmpz_sgn(source) < 0 {
            -value
        } else {
            value
        }
    }
}

/// Whether `n` is prime, by a proof and not by a probabilistic test.
pub fn is_prime(n: &Integer) -> bool {
    // SAFETY: the argument is an initialised fmpz that outlives the call.
    *n > 1 && unsafe { sys::fmpz_is_prime(Fmpz::new(n).as_ptr()) == 1 }
}

pub fn is_word_prime(n: u32) -> bool {
    // SAFETY: the function takes any word.
    unsafe { sys::n_is_prime(n.into()) == 1 }
}

/// A proper factor of `n > 1`, if a short search (trial division and elliptic curves, for about 40 bits) finds one.
pub fn small_factor(n: &Integer) -> Option<Integer> {
    let smallest = smooth_factors(n, 40).into_iter().min();
    smallest.filter(|factor| factor != n)
}

/// The distinct factors of a positive `n` that a search for primes of about so many bits finds, and what is left of it.
pub fn smooth_factors(n: &Integer, bits: u32) -> Vec<Integer> {
    // SAFETY: both arguments are initialised.
    factors_by(|found| unsafe {
        sys::fmpz_factor_smooth(found, Fmpz::new(n).as_ptr(), bits.into(), 0);
    })
}

/// The distinct primes of a positive `n` in rising order, or else a factor that resists a search of about a minute.
pub fn prime_factors(n: &Integer) -> Result<Vec<Integer>, Integer> {
    /// Elliptic curves look for primes of these sizes in turn.
    const SOUGHT_BITS: [u32; 3] = [32, 56, 80];
    /// The quadratic sieve splits any number of this size in seconds, and takes ten times as long for 30 bits more.
    const SIEVED_BITS: u32 = 200;
    let (mut waiting, mut primes) = (vec![(n.clone(), 0)], Vec::new());
    while let Some((n, effort)) = waiting.pop() {
        if n == 1 {
            continue;
        }
        if is_prime(&n) {
            primes.push(n);
            continue;
        }
        let found = if effort > 0 && n.significant_bits() <= SIEVED_BITS {
            // SAFETY: both arguments are initialised.
            factors_by(|found| unsafe { sys::fmpz_factor(found, Fmpz::new(&n).as_ptr()) })
        } else {
            smooth_factors(&n, *SOUGHT_BITS.get(effort).ok_or_else(|| n.clone())?)
        };
        waiting.extend(found.into_iter().map(|factor| {
            let effort = effort + usize::from(factor == n);
            (factor, effort)
        }));
    }
    primes.sort();
    primes.dedup();
    Ok(primes)
}

/// The bases of the factorisation that `fill` stores.
fn factors_by(fill: impl FnOnce(&mut sys::fmpz_factor_struct)) -> Vec<Integer> {
    let mut factors = std::mem::MaybeUninit::<sys::fmpz_factor_struct>::uninit();
    // SAFETY: `factors` is initialised before use and cleared after; `p` holds `num` integers.
    unsafe {
        sys::fmpz_factor_init(factors.as_mut_ptr());
        let factors = factors.assume_init_mut();
        fill(factors);
        let bases = (0..factors.num as usize).map(|i| read(factors.p.add(i)));
        let bases = bases.collect();
        sys::fmpz_factor_clear(factors);
        bases
    }
}

/// The Conway polynomial of the field with `prime^degree` elements, lowest coefficient first, if FLINT's table has it.
pub fn conway_polynomial(prime: u64, degree: usize) -> Option<Vec<u64>> {
    let mut coefficients = vec![0; degree + 1];
    // SAFETY: FLINT writes at most `degree + 1` words.
    let found =
        unsafe { sys::_nmod_poly_conway(coefficients.as_mut_ptr(), prime, degree as sys::slong) };
    (found != 0).then_some(coefficients)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_survive_the_round_trip() {
        for bits in [0u32, 1, 61, 62, 63, 64, 65, 200] {
            for value in [
                Integer::from(1) << bits,
                -(Integer::from(1) << bits),
                (Integer::from(1) << bits) - 1,
            ] {
                assert_eq!(Fmpz::new(&value).to_integer(), value);
            }
        }
    }
}
