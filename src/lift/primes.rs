//! The sequences of primes that the engine works with.

use crate::context::Context;
use crate::field::Fp;
use crate::flint::integer::is_word_prime;

/// Products of residues below 2^30 can be summed 28 at a time. Checkpoints rely on this sequence of primes.
const FIRST_PRIME_BELOW: u32 = 1_061_109_567;

/// The primes below `bound`, falling, after any that the source of chance puts first.
pub fn primes_below(bound: u32, cx: &Context) -> impl Iterator<Item = Fp> + use<> {
    let planted = cx.chance.first_primes.clone();
    let first = planted.to_vec();
    let usual = (3..bound)
        .rev()
        .filter(move |&n| n % 2 == 1 && is_word_prime(n) && !planted.contains(&n));
    first.into_iter().chain(usual).map(Fp::new)
}

/// The primes of every lift, in their order.
pub fn primes(cx: &Context) -> impl Iterator<Item = Fp> + use<> {
    primes_below(FIRST_PRIME_BELOW, cx)
}
