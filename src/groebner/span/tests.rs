//! The way by primes against plain elimination, also where the first primes mislead.

use super::*;
use crate::budget::Budget;
use crate::context::Context;
use crate::groebner::Integers;
use crate::groebner::matrix::Multiple;
use crate::lift;
use proptest::prelude::*;
use rug::Integer;

type Rows = Vec<(Vec<u32>, Vec<Integer>)>;

/// A matrix without pivot rows, of the nonzero ones among these dense rows.
fn matrix(dense: &[Vec<Integer>]) -> (Shape, Vec<Vec<Integer>>) {
    let mut shape = Shape {
        width: dense[0].len() + 1,
        ..Shape::default()
    };
    let mut coefficients = Vec::new();
    for row in dense {
        let terms = (1..).zip(row.iter().cloned()).filter(|(_, n)| *n != 0);
        let (columns, entries): (Vec<u32>, Vec<Integer>) = terms.unzip();
        if let Some((&lead, tail)) = columns.split_first() {
            shape.rows.push(Multiple {
                element: coefficients.len() as u32,
                lead,
                tail: shape.columns.len(),
            });
            shape.columns.extend(tail);
            coefficients.push(entries);
        }
    }
    (shape, coefficients)
}

/// The form by plain elimination, and by primes within so many bits.
fn both(dense: &[Vec<Integer>], bits: u32) -> (Rows, Option<Rows>) {
    let ((shape, coefficients), budget) = (matrix(dense), Budget::default());
    let (domain, shape) = (&Integers::UNBOUNDED, &shape);
    let problem = Problem {
        shape,
        coefficients: &coefficients,
        budget: &budget,
    };
    let rounds = Rounds {
        domain,
        problem,
        accumulator: Accumulator::new(domain, shape.width, &budget),
        done: 0,
    };
    let parts = |rows: Vec<Sparse<Integer>>| -> Rows {
        rows.into_iter().map(|r| (r.columns, r.entries)).collect()
    };
    let plain = span(domain, problem, &Search::default(), None).unwrap();
    let lifted = rounds.by_primes(Vec::new(), shape.free_monomials(), bits);
    (parts(plain.rows), lifted.ok().map(parts))
}

/// The product of so many of the primes that a lift takes first.
fn planted(count: usize) -> Integer {
    let primes = lift::primes(&Context::default()).take(count);
    primes.map(|k| Integer::from(k.p())).product()
}

#[test]
fn a_form_that_the_first_primes_agree_on_is_refused() {
    let row = [Integer::from(1), planted(5), planted(5) + 1].to_vec();
    let (plain, lifted) = both(std::slice::from_ref(&row), u32::MAX);
    assert_eq!(plain[0].1, row);
    assert_eq!(lifted, Some(plain));
}

#[test]
fn a_row_that_is_dependent_only_modulo_the_prime_is_kept() {
    let row = |last: Integer| vec![1.into(), 2.into(), 3.into(), last];
    let (plain, lifted) = both(&[row(0.into()), row(planted(3))], u32::MAX);
    assert_eq!(plain.len(), 2);
    assert_eq!(lifted, Some(plain));
}

#[test]
fn a_form_with_too_many_bits_is_given_up() {
    let long = Integer::from(Integer::u_pow_u(3, 2000));
    assert_eq!(both(&[vec![long + 2, 1.into()]], 100).1, None);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), cases: 300, ..ProptestConfig::default() })]
    #[test]
    fn primes_find_the_form_that_elimination_does(rows in prop::collection::vec(prop::collection::vec((-2..3, 0usize..4), 5), 1..7)) {
        let entry = |&(n, primes): &(i32, usize)| planted(primes) * n;
        let dense: Vec<Vec<Integer>> = rows.iter().map(|row| row.iter().map(entry).collect()).collect();
        let (plain, lifted) = both(&dense, u32::MAX);
        prop_assert_eq!(lifted, Some(plain));
    }
}
