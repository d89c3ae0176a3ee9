//! The failing path of each proof over Q, on the bad luck that chance would hide.

use super::bases::{Traced, is_basis_over, proven};
use super::exact;
use super::points::annuls;
use super::{RationalQuotient, Survey};
use crate::context::Context;
use crate::engine::linear_forms::linear_form;
use crate::field::{AnyField, Fp, Scalar, clear_denominators};
use crate::groebner::tests::cyclic;
use crate::groebner::{self, Integers};
use crate::lift::{self, Candidate, Fractions};
use crate::poly::{Basis, Ideal, Order, Polynomial, Ring};
use rug::Integer;

/// Generators in x and y.
fn ideal(texts: &[&str]) -> Ideal {
    let ring = Ring::new(
        AnyField::Rational,
        vec!["x".into(), "y".into()],
        Order::degrevlex(2),
    );
    Ideal::new(
        &ring,
        crate::input::polynomials(&ring, texts, "test").unwrap(),
    )
}

fn element(text: &str) -> Polynomial {
    ideal(&[text]).generators.remove(0)
}

fn direct(ideal: &Ideal) -> Basis {
    groebner::exact(&Integers::UNBOUNDED, ideal, &Context::default())
        .unwrap()
        .unwrap()
}

fn quotient(texts: &[&str]) -> RationalQuotient {
    RationalQuotient::new(&direct(&ideal(texts))).unwrap()
}

fn small(numbers: &[i64]) -> Vec<Scalar> {
    numbers.iter().copied().map(Scalar::Small).collect()
}

fn product_of(primes: impl Iterator<Item = Fp>) -> Integer {
    primes.map(|k| k.p()).product()
}

#[test]
fn traces_from_unlucky_primes_do_not_change_the_basis() {
    let (cx, primes) = (Context::default(), || lift::primes_below(1 << 29));
    for count in [1, 2, 6] {
        let n = product_of(primes().take(count));
        // Modulo a divisor of n the first loses a point, the second gains one, and the third has a smaller staircase.
        let square = ideal(&["x+y", &format!("x*y+({n}+1)*y^2-y")]);
        let inconsistent = ideal(&["x-1", "y-1", &format!("x+y-2-{n}")]);
        let tall = ideal(&[
            "x+y",
            &format!("x*y+({n}+1)*y^2-y"),
            &format!("x^2*y+({n}+1)*x*y^2-x*y"),
        ]);
        for ideal in [square, inconsistent, tall] {
            assert_eq!(
                proven(None, &ideal, &mut primes(), &cx).unwrap(),
                direct(&ideal)
            );
        }
    }
}

#[test]
fn lifted_and_replayed_bases_agree_with_the_direct_one() {
    let (cx, ideal) = (Context::default(), cyclic(AnyField::Rational, 5));
    let traced = Traced::new(&ideal, &mut lift::primes_below(1 << 29), &cx).unwrap();
    assert_eq!(
        traced.lifted(&cx, |_| Ok(true)).unwrap(),
        Some(direct(&ideal))
    );
    assert_eq!(traced.lifted(&cx, |_| Ok(false)).unwrap(), None);
    assert_eq!(
        traced.basis(&mut lift::primes(), &cx).unwrap(),
        Some(direct(&ideal))
    );
}

#[test]
fn a_candidate_must_be_a_basis_that_holds_the_generators() {
    let (cx, given) = (Context::default(), ideal(&["x^2-y", "x*y-1"]));
    assert!(is_basis_over(&direct(&given), &given.generators, &cx).unwrap());
    assert!(
        !is_basis_over(
            &Basis::from_reduced(&given.ring, &given.generators),
            &given.generators,
            &cx
        )
        .unwrap()
    );
    assert!(!is_basis_over(&direct(&ideal(&["x-1", "y-2"])), &given.generators, &cx).unwrap());
}

#[test]
fn a_minimal_polynomial_that_the_first_primes_agree_on_is_refused() {
    let n = product_of(lift::primes().take(4));
    let algebra = quotient(&[&format!("x^2-{n}*x"), "y^2-x"]);
    assert!(
        !exact::annuls(
            &algebra.basis,
            &algebra.staircase,
            &element("x"),
            &small(&[0, 0, 1])
        )
        .unwrap()
    );
    let expected = vec![Scalar::ZERO, Scalar::from_integer(&-n), Scalar::ONE];
    assert_eq!(
        algebra
            .minimal_polynomial(&element("x"), &Context::default())
            .unwrap(),
        expected
    );
    let pieces = algebra
        .split_along(&element("x"), &Context::default())
        .unwrap()
        .1;
    assert_eq!(
        pieces
            .iter()
            .map(RationalQuotient::degree)
            .collect::<Vec<_>>(),
        [2, 2]
    );
}

#[test]
fn a_wrong_piece_is_refused_whether_it_is_small_or_large() {
    let (cx, algebra) = (Context::default(), quotient(&["x", "y^3-y"]));
    let accepts = |kept: &[u32], rows: &[&[i64]]| {
        let row = |row: &&[i64]| Fractions {
            numerators: row.iter().map(|&n| n.into()).collect(),
            denominator: 1.into(),
        };
        let candidate = Candidate {
            shape: [&[kept.len() as u32], kept].concat(),
            rows: rows.iter().map(row).collect(),
        };
        algebra.assemble(candidate, &cx).unwrap().is_some()
    };
    assert!(accepts(&[0], &[&[1], &[0]]) && !accepts(&[0], &[&[2], &[0]]));
    assert!(accepts(&[0, 1], &[&[0, 1]]) && !accepts(&[0, 1], &[&[0, 4]]));
}

#[test]
fn a_basis_in_another_order_must_lie_in_the_ideal() {
    let (cx, algebra) = (Context::default(), quotient(&["x^2-y", "y^2-2"]));
    let lex = algebra.basis.ring().with_order(Order::lex(2));
    assert!(
        algebra
            .contains_rows(&algebra.reordered(&lex, &cx).unwrap())
            .unwrap()
    );
    assert!(
        !algebra
            .contains_rows(&quotient(&["x^2-y", "y^2-3"]).reordered(&lex, &cx).unwrap())
            .unwrap()
    );
}

#[test]
fn points_must_annul_the_generators_and_give_back_the_form() {
    let (cx, given) = (Context::default(), ideal(&["x^2-2", "y^2-x-3"]));
    let rur = Survey::new(&given, &cx)
        .unwrap()
        .points(&given.generators, &cx)
        .unwrap()
        .unwrap()
        .remove(0);
    let padded = rur.numerators.iter().flat_map(|h| {
        h.iter()
            .cloned()
            .chain(std::iter::repeat(Scalar::ZERO))
            .take(4)
    });
    let (numerators, denominator) = clear_denominators(&padded.collect::<Vec<_>>());
    let numerators = Fractions {
        numerators,
        denominator,
    };
    assert!(annuls(&rur, &numerators, &given.generators));
    assert!(!annuls(&rur, &numerators, &[element("x^2-3")]));
    assert!(!annuls(
        &crate::engine::linear_forms::Rur {
            form: element("2*y"),
            ..rur
        },
        &numerators,
        &given.generators
    ));
}

#[test]
fn unlucky_forms_are_passed_over() {
    let (cx, mut given) = (Context::default(), ideal(&["1"]));
    let ring = given.ring.clone();
    // The origin, and for each of the first forms another point where that form vanishes.
    for form in (0..4).map(|index| linear_form(&ring, index)) {
        let product = |f: &Polynomial| {
            [
                ring.mul(f, &form).unwrap(),
                ring.mul(f, &element("x^2+y^2-1")).unwrap(),
            ]
        };
        given.generators = given.generators.iter().flat_map(product).collect();
    }
    let given = crate::decompose::radical(&given, crate::decompose::Method::Auto, &cx)
        .unwrap()
        .basis;
    let points = Survey::Known(given.clone())
        .points(&given.polynomials(), &cx)
        .unwrap()
        .unwrap();
    assert_eq!(
        given.measure().degree,
        points
            .iter()
            .map(|rur| rur.polynomial.len() - 1)
            .sum::<usize>()
    );
    assert!((0..4).all(|index| points[0].form != linear_form(&ring, index)));
}

#[test]
fn only_a_field_is_shown_to_be_a_tower() {
    let cx = Context::default();
    let (two, three, eight) = (
        small(&[-2, 0, 0, 1]),
        small(&[-3, 0, 0, 1]),
        small(&[-16, 0, 0, 1]),
    );
    assert!(
        quotient(&["x^3-3", "y^3-2"])
            .is_shown_a_field(&[(1, &two), (0, &three)], &cx)
            .unwrap()
    );
    assert!(
        !quotient(&["x^3-16", "y^3-2"])
            .is_shown_a_field(&[(1, &two), (0, &eight)], &cx)
            .unwrap()
    );
}
