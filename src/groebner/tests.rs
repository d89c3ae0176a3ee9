//! F4 in all its modes against known values and against each other.

use super::*;
use crate::error::Error;
use crate::field::{AnyField, Field, Scalar};
use crate::poly::{Block, Order, Polynomial, Ring};
use crate::random::Rng;
use std::sync::Arc;

pub fn ring(field: AnyField, width: usize) -> Arc<Ring> {
    Ring::new(
        field,
        (0..width).map(|x| format!("x{x}")).collect(),
        Order::degrevlex(width),
    )
}

pub fn polynomial(ring: &Ring, terms: &[(i64, &[u32])]) -> Polynomial {
    ring.collect(terms.iter().map(|&(c, m)| (m, ring.field.int(c))))
}

pub fn cyclic(field: AnyField, n: usize) -> Ideal {
    let ring = ring(field, n);
    let run = |start: usize, len: usize| {
        (
            (0..n)
                .map(|x| u32::from((x + n - start) % n < len))
                .collect::<Vec<_>>(),
            Scalar::ONE,
        )
    };
    let mut generators: Vec<_> = (1..n)
        .map(|len| ring.collect((0..n).map(|start| run(start, len))))
        .collect();
    generators.push(ring.sub(&ring.collect([run(0, n)]), &ring.one()));
    Ideal::new(&ring, generators)
}

pub fn random_ideal(
    ring: &Arc<Ring>,
    rng: &mut Rng,
    count: usize,
    terms: usize,
    degree: usize,
) -> Ideal {
    let mut term = || {
        let mut m = vec![0; ring.width() + 1];
        (0..degree).for_each(|_| m[rng.below(ring.width() as u64 + 1) as usize] += 1);
        (m[1..].to_vec(), ring.field.random(rng, 3))
    };
    Ideal::new(
        ring,
        (0..count)
            .map(|_| ring.collect((0..terms).map(|_| term())))
            .collect(),
    )
}

#[test]
fn cyclic_systems_have_their_known_size() {
    let (k, cx) = (Fp::new(32003), Context::default());
    for (n, elements, degree) in [(5, 20, 70), (6, 45, 156), (7, 209, 924)] {
        let ideal = cyclic(k.any(), n);
        let basis = modular(&k, &ideal, &cx).unwrap();
        assert_eq!(
            (basis.len(), basis.measure().degree),
            (elements, degree.into())
        );
        assert_eq!(*sampled(&k, &ideal, &cx).unwrap().unproven(), basis);
    }
    assert_eq!(
        exact(&Integers::UNBOUNDED, &cyclic(AnyField::Rational, 5), &cx)
            .unwrap()
            .unwrap()
            .len(),
        20
    );
}

#[test]
fn every_mode_gives_the_same_basis() {
    let (mut rng, cx) = (Rng::new(3), Context::default());
    for round in 0..120 {
        let k = Fp::new([2, 3, 32003, 2_147_483_647][round % 4]);
        let plain = ring(k.any(), 4);
        let ring = plain.with_order(
            [
                Order::degrevlex(4),
                Order::new(vec![Block::DegRevLex(2); 2], 4).unwrap(),
                Order::lex(4),
            ][round % 3]
                .clone(),
        );
        let (terms, degree) = if round % 3 == 0 { (20, 3) } else { (4, 2) };
        let ideal = random_ideal(&ring, &mut rng, 3 + round % 5 / 2, terms, degree);
        let basis = exact(&k.any(), &ideal, &cx).unwrap().unwrap();
        assert_eq!(modular(&k, &ideal, &cx).unwrap(), basis);
        assert!(is_groebner(&k, &basis));
        assert!(
            normal_forms(&k, &basis, &ideal.generators, &cx.budget)
                .unwrap()
                .iter()
                .all(Polynomial::is_zero)
        );
        let inputs = ideal.generators.iter().filter(|f| !f.is_zero());
        let inputs = inputs
            .map(|f| {
                ring.monic(f)
                    .coefficients()
                    .iter()
                    .map(Scalar::word)
                    .collect()
            })
            .collect();
        assert_eq!(
            learn(&k, &ideal, &cx)
                .unwrap()
                .trace
                .replay(&k, &ring, inputs, &cx.budget)
                .unwrap(),
            Some(basis)
        );
    }
}

#[test]
fn a_replay_in_lockstep_gives_true_bases_or_nothing() {
    let (cx, mut rng) = (Context::default(), Rng::new(5));
    let (mut given, mut dropped) = (0, 0);
    for k in [101, 101, 101, 32003, 2_147_483_647].map(Fp::new) {
        let ideal = random_ideal(&ring(k.any(), 3), &mut rng, 3, 6, 2);
        let lesson = learn(&k, &ideal, &cx).unwrap();
        let mut row = |f: &Polynomial| -> Vec<u32> {
            let tail = (1..f.len()).map(|_| k.random(&mut rng, 0));
            [1].into_iter().chain(tail).collect()
        };
        let mut input = |_| ideal.generators.iter().map(&mut row).collect();
        let inputs: Vec<Vec<Vec<u32>>> = (0..13).map(&mut input).collect();
        let (trace, learnt) = (&lesson.trace, &lesson.basis);
        let all = trace.replay_abreast(&k, learnt, &Vec::from_iter(&inputs), &cx.budget);
        for (input, tails) in inputs.into_iter().zip(all.unwrap()) {
            let Some(tails) = tails else {
                dropped += 1;
                continue;
            };
            let with_tail = |(f, tail): (&Polynomial, Vec<u32>)| {
                let mut words = [1].into_iter().chain(tail);
                f.map_coefficients(|_| k.scalar(&words.next().unwrap()))
            };
            let found: Vec<_> = learnt
                .polynomials()
                .iter()
                .zip(tails)
                .map(with_tail)
                .collect();
            let alone = trace.replay(&k, &ideal.ring, input, &cx.budget).unwrap();
            assert_eq!(found, alone.unwrap().polynomials());
            given += 1;
        }
    }
    assert!(given > 30 && dropped > 0);
}

#[test]
fn integers_agree_with_fractions() {
    let (mut rng, cx, ring) = (Rng::new(4), Context::default(), ring(AnyField::Rational, 3));
    for _ in 0..20 {
        let ideal = random_ideal(&ring, &mut rng, 3, 5, 2);
        let basis = exact(&Integers::UNBOUNDED, &ideal, &cx).unwrap().unwrap();
        assert_eq!(
            exact(&AnyField::Rational, &ideal, &cx).unwrap().unwrap(),
            basis
        );
        let probes = random_ideal(&ring, &mut rng, 2, 4, 4).generators;
        let expected = normal_forms(&AnyField::Rational, &basis, &probes, &cx.budget).unwrap();
        assert_eq!(
            normal_forms(&Integers::UNBOUNDED, &basis, &probes, &cx.budget).unwrap(),
            expected
        );
    }
}

#[test]
fn a_set_that_is_no_basis_is_rejected() {
    let (k, ring) = (Fp::new(7), ring(Fp::new(7).any(), 2));
    let generators = [
        polynomial(&ring, &[(1, &[2, 0]), (1, &[0, 1])]),
        polynomial(&ring, &[(1, &[1, 1]), (1, &[0, 0])]),
    ];
    assert!(!is_groebner(&k, &Basis::from_reduced(&ring, &generators)));
}

fn is_groebner(k: &Fp, basis: &Basis) -> bool {
    let claim = Claim {
        basis,
        members: &[],
        is_groebner: true,
    };
    let budget = &Default::default();
    let conditions = Conditions::new(k, claim, budget).unwrap();
    let rows: Vec<_> = (0..conditions.rows()).collect();
    conditions
        .hold(k, &conditions.elements, &rows, budget)
        .unwrap()
}

#[test]
fn exponents_widen_and_never_wrap() {
    let (k, cx) = (Fp::new(7), Context::default());
    let ring = ring(k.any(), 2).with_order(Order::lex(2));
    let chain = |a: u32, b: u32| {
        let generators = vec![
            polynomial(&ring, &[(1, &[1, 0]), (-1, &[0, a])]),
            polynomial(&ring, &[(1, &[b, 0])]),
        ];
        modular(&k, &Ideal::new(&ring, generators), &cx)
    };
    assert_eq!(
        chain(100_000, 300).unwrap().leading_monomials().next(),
        Some(&[0, 30_000_000][..])
    );
    assert!(matches!(chain(1 << 30, 2), Err(Error::Limit(_))));
}

/// Random generators that are homogeneous for the weights 1, 1, 2, 3.
fn weighted_forms(ring: &Arc<Ring>, rng: &mut Rng, count: usize) -> Ideal {
    let form = |_| {
        let degree = 3 + rng.below(3) as u32;
        ring.collect((0..8).map(|_| {
            let (d, c) = (rng.below(2) as u32, rng.below(2) as u32);
            let c = c.min((degree - 3 * d) / 2);
            let rest = degree - 3 * d - 2 * c;
            let b = rng.below(u64::from(rest) + 1) as u32;
            ([rest - b, b, c, d], ring.field.random(rng, 3))
        }))
    };
    Ideal::new(ring, (0..count).map(form).collect())
}

#[test]
fn a_known_series_changes_no_basis() {
    let (mut rng, cx) = (Rng::new(6), Context::default());
    for round in 0..90 {
        let k = Fp::new([2, 5, 32003][round % 3]);
        let graded = ring(k.any(), 4);
        let ideal = weighted_forms(&graded, &mut rng, 2 + round % 2);
        // More generators give a series that is only a bound.
        let mut larger = ideal.clone();
        if round % 5 == 0 {
            larger
                .generators
                .extend(weighted_forms(&graded, &mut rng, 1).generators);
        }
        let known = exact(&k, &larger, &cx).unwrap().unwrap();
        let hints = Hints {
            series: Some(known.weighted_hilbert_series(vec![1, 1, 2, 3])),
            ..Hints::default()
        };
        for order in [Order::lex(4), Order::degrevlex(4)] {
            let ideal = ideal.reordered(&graded.with_order(order));
            let expected = exact(&k, &ideal, &cx).unwrap();
            assert_eq!(exact_with(&k, &ideal, &hints, &cx).unwrap(), expected);
            assert_eq!(exact_with(&k.any(), &ideal, &hints, &cx).unwrap(), expected);
        }
    }
}

/// The least power of two of work that an attempt needs.
fn work_of<T>(attempt: impl Fn(&Context) -> Result<T>) -> u64 {
    let fits = |&work: &u64| Context::default().within(work, &attempt).unwrap().is_some();
    (10..).map(|bits| 1 << bits).find(fits).unwrap()
}

#[test]
fn a_known_series_saves_work_unless_the_input_is_not_homogeneous() {
    let (k, cx) = (Fp::new(32003), Context::default());
    let (affine, ring) = (
        random_ideal(&ring(k.any(), 7), &mut Rng::new(7), 7, 60, 2),
        ring(k.any(), 8),
    );
    let homogenised = |f: &Polynomial| {
        let lifted = |m: &[u32]| [m, &[2 - m.iter().sum::<u32>()]].concat();
        ring.collect(f.terms().map(|(m, c)| (lifted(m), c.clone())))
    };
    let mut ideal = Ideal::new(&ring, affine.generators.iter().map(homogenised).collect());
    let basis = exact(&k, &ideal, &cx).unwrap().unwrap();
    let hints = Hints {
        series: Some(basis.hilbert_series()),
        ..Hints::default()
    };
    assert_eq!(exact_with(&k, &ideal, &hints, &cx).unwrap().unwrap(), basis);
    let guided = work_of(|cx| exact_with(&k.any(), &basis.ideal(), &hints, cx));
    assert!(4 * guided <= work_of(|cx| exact(&k.any(), &basis.ideal(), cx)));
    ideal
        .generators
        .push(ring.sub(&ring.variable(7), &ring.one()));
    assert_eq!(
        exact_with(&k, &ideal, &hints, &cx).unwrap(),
        exact(&k, &ideal, &cx).unwrap()
    );
}

#[test]
fn long_coefficients_are_charged_for() {
    let ring = ring(AnyField::Rational, 3);
    let short = random_ideal(&ring, &mut Rng::new(8), 3, 8, 2);
    let large = ring.field.pow(&ring.field.int(3), 2000);
    let shifted = |f: &Polynomial| {
        f.map_coefficients(|c| {
            ring.field
                .add(c, &ring.field.mul(&large, &ring.field.mul(c, c)))
        })
    };
    let long = Ideal::new(&ring, short.generators.iter().map(shifted).collect());
    let work = |ideal: &Ideal| work_of(|cx| exact(&Integers::UNBOUNDED, ideal, cx));
    assert!(work(&long) >= 16 * work(&short));
}

#[test]
fn wide_monomials_and_threads_change_no_basis() {
    let (k, cx) = (Fp::new(32003), Context::default());
    let narrow = cyclic(k.any(), 7);
    let expected = exact(&k, &narrow, &cx).unwrap().unwrap();
    for (width, threads) in [(7, 64), (30, 1), (100, 3)] {
        let wide = ring(k.any(), width);
        let places: Vec<_> = (0..7).map(|x| Some(x * (width / 7))).collect();
        let spread = |all: &[Polynomial]| -> Vec<_> {
            all.iter().map(|f| wide.renamed(f, &places)).collect()
        };
        let ideal = Ideal::new(&wide, spread(&narrow.generators));
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        let found = pool.install(|| sampled(&k, &ideal, &cx)).unwrap();
        assert_eq!(
            found.unproven().polynomials(),
            spread(&expected.polynomials())
        );
    }
}

/// The entries of XY - YX for square matrices of variables, which have a grading of rank `size + 1`.
fn commutators(field: AnyField, size: usize) -> Ideal {
    let ring = ring(field, 2 * size * size);
    let entry = |matrix: usize, i: usize, j: usize| ring.variable((matrix * size + i) * size + j);
    let commutator = |place: usize| {
        let (i, j) = (place / size, place % size);
        (0..size).fold(ring.zero(), |sum, l| {
            let product = |a: usize| ring.mul(&entry(a, i, l), &entry(1 - a, l, j)).unwrap();
            ring.add(&sum, &ring.sub(&product(0), &product(1)))
        })
    };
    Ideal::new(&ring, (0..size * size).map(commutator).collect())
}

#[test]
fn blocks_change_no_basis() {
    let (k, cx) = (Fp::new(32003), Context::default());
    let ideal = commutators(k.any(), 4);
    let up_to_five = |series| Hints {
        series,
        last_degree: Some(5),
        ..Hints::default()
    };
    let divided = exact_with(&k, &ideal, &up_to_five(None), &cx)
        .unwrap()
        .unwrap();
    // A run that follows a series takes each matrix whole.
    let series = Some(divided.hilbert_series());
    assert_eq!(
        exact_with(&k, &ideal, &up_to_five(series), &cx)
            .unwrap()
            .unwrap(),
        divided
    );
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(3)
        .build()
        .unwrap();
    let lesson = pool
        .install(|| learn_with(&k, &ideal, &up_to_five(None), &cx))
        .unwrap();
    assert_eq!(lesson.basis, divided);
    let words = |f: &Polynomial| {
        ideal
            .ring
            .monic(f)
            .coefficients()
            .iter()
            .map(Scalar::word)
            .collect()
    };
    let inputs = ideal.generators.iter().map(words).collect();
    assert_eq!(
        lesson
            .trace
            .replay(&k, &ideal.ring, inputs, &cx.budget)
            .unwrap(),
        Some(divided)
    );
}
