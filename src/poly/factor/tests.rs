//! Planted factors over every kind of field.

use super::*;
use crate::field::tests::{every_kind, extension, functions, prime, sample};
use crate::poly::Order;
use crate::random::Rng;
use proptest::prelude::{ProptestConfig, prop, proptest};

fn plane(k: &AnyField) -> Arc<Ring> {
    Ring::new(k.clone(), vec!["x".into(), "y".into()], Order::degrevlex(2))
}

/// `x^degree + b x + y + c`, which is irreducible because it is linear and monic in y.
fn irreducible(ring: &Ring, degree: u32, rng: &mut Rng) -> Polynomial {
    let [b, c] = [(); 2].map(|()| sample(&ring.field, rng));
    ring.collect([
        ([degree, 0], Scalar::ONE),
        ([1, 0], b),
        ([0, 1], Scalar::ONE),
        ([0, 0], c),
    ])
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(3)
    })]

    #[test]
    fn planted_factors_and_divisors_are_found(steps in [1..3u32, 1..3, 1..3], seed in 0..1000u64) {
        let degrees = [1, 2, 3].map(|count| 1 + steps[..count].iter().sum::<u32>());
        check_planted(degrees, &mut Rng::new(seed));
    }
}

/// The degrees must rise.
fn check_planted(degrees: [u32; 3], rng: &mut Rng) {
    for ring in every_kind().iter().map(plane) {
        let [f, g, h] = degrees.map(|degree| irreducible(&ring, degree, rng));
        let product = |factors: &[&Polynomial]| {
            factors
                .iter()
                .fold(ring.one(), |p, f| ring.mul(&p, f).unwrap())
        };
        let left = ring.scale(&product(&[&f, &f, &g]), &ring.field.int(-5));
        assert_eq!(
            factor(&ring, &left).unwrap(),
            [(f.clone(), 2), (g.clone(), 1)],
            "{:?}",
            ring.field
        );
        assert_eq!(
            gcd(&ring, &left, &product(&[&g, &h])).unwrap(),
            g,
            "{:?}",
            ring.field
        );
        assert_eq!(
            product(&[&divide_exact(&ring, &left, &g).unwrap().unwrap(), &g]),
            left
        );
        assert_eq!(divide_exact(&ring, &left, &h).unwrap(), None);
    }
}

#[test]
fn conjugate_factors_are_told_apart() {
    let degrees = |k: AnyField, f: &[i64]| -> Vec<usize> {
        let f: Vec<Scalar> = f.iter().map(|&c| k.int(c)).collect();
        univariate(&k, &f)
            .unwrap()
            .iter()
            .map(|(g, _)| g.len() - 1)
            .collect()
    };
    assert_eq!(
        degrees(extension("0", &[1, 1, 1, 1, 1]), &[-1, 0, 0, 0, 0, 1]),
        [1; 5]
    );
    assert_eq!(
        degrees(extension("0", &[-2, 0, 0, 1]), &[-4, 0, 0, 0, 0, 0, 1]),
        [1, 1, 2, 2]
    );
    assert_eq!(
        degrees(extension("0", &[-2, 0, 1]), &[1, 0, -10, 0, 1]),
        [2, 2]
    );
    assert_eq!(
        degrees(extension("0", &[-5, 0, 1]), &[1, 0, -10, 0, 1]),
        [4]
    );
    let ring = plane(&extension("0", &[1, 0, 1]));
    // (x - y)^2 + 1 does not change when both variables move by the same step.
    let f = ring.collect(
        [([2, 0], 1), ([1, 1], -2), ([0, 2], 1), ([0, 0], 1)].map(|(m, c)| (m, Scalar::Small(c))),
    );
    assert_eq!(factor(&ring, &f).unwrap().len(), 2);
}

#[test]
fn an_inseparable_polynomial_can_be_irreducible() {
    let k = functions(prime("2"), "t");
    let t = k.parameter(0);
    let f = vec![t.clone(), Scalar::ZERO, Scalar::ONE];
    assert_eq!(univariate(&k, &f).unwrap(), [(f.into(), 1)]);
    assert_eq!(
        univariate(&k, &[k.mul(&t, &t), Scalar::ZERO, Scalar::ONE]).unwrap(),
        [(vec![t, Scalar::ONE].into(), 2)]
    );
}

#[test]
fn a_divisor_that_the_first_primes_agree_on_is_refused() {
    let ring = plane(&extension("0", &[1, 0, 1]));
    let primes = (1 << 30..).filter(|&n| crate::flint::integer::is_word_prime(n));
    let n = Scalar::from_integer(&primes.take(4).product());
    let f = ring.add(&ring.variable(0), &ring.constant(ring.field.parameter(0)));
    let g = ring.add(&f, &ring.constant(n));
    assert_eq!(gcd(&ring, &f, &g).unwrap(), ring.one());
}

#[test]
fn powers_over_a_number_field_keep_their_exponents() {
    let ring = plane(&extension("0", &[-2, 0, 0, 1]));
    let (x, y, a) = (
        ring.variable(0),
        ring.variable(1),
        ring.constant(ring.field.parameter(0)),
    );
    let line = ring.add(&x, &ring.mul(&a, &y).unwrap());
    let planted = [(line, 3), (ring.add(&x, &y), 1), (ring.add(&y, &a), 2)];
    let times = |f: Polynomial, (g, e): &(Polynomial, u32)| {
        ring.mul(&f, &ring.pow(g, *e).unwrap()).unwrap()
    };
    let found = factor(&ring, &planted.iter().fold(ring.one(), times)).unwrap();
    assert!(found.len() == 3 && planted.iter().all(|one| found.contains(one)));
}
