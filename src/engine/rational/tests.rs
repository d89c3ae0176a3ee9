//! The failing path of each proof over Q, on the bad luck that chance would hide.

use super::bases::{LearningPrimes, proven};
use super::fibration::Coordinates;
use super::quotient::are_idempotents;
use super::traced::Traced;
use super::{Finding, RationalQuotient, lifted_elimination, points_or_basis, substitution};
use crate::context::Context;
use crate::engine::linear_forms::{Rur, linear_form};
use crate::engine::vanishing::is_basis_over;
use crate::field::{AnyField, Scalar, clear_denominators};
use crate::groebner::tests::cyclic;
use crate::groebner::{self, Hints, Integers};
use crate::lift::{self, Fractions, Numbers, Patience};
use crate::poly::{Basis, Ideal, Order, Polynomial, Ring};
use crate::proof::Candidate;
use crate::univariate::Univariate;
use rug::Integer;
use std::cell::Cell;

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

fn small(numbers: &[i64]) -> Univariate {
    numbers.iter().copied().map(Scalar::Small).collect()
}

fn learning() -> LearningPrimes {
    Box::new(lift::primes_below(1 << 29, &Context::default()))
}

/// The product of the first primes of every lift.
fn planted(count: usize) -> Integer {
    lift::primes(&Context::default())
        .take(count)
        .map(|k| k.p())
        .product()
}

fn points(given: &Ideal) -> Vec<Rur> {
    match points_or_basis(given, &Context::default()).unwrap() {
        Finding::Points(points) => points,
        _ => panic!("no points"),
    }
}

#[test]
fn traces_from_unlucky_primes_do_not_change_the_basis() {
    let cx = Context::default();
    for count in [1, 2, 6] {
        let n: Integer = learning().take(count).map(|k| k.p()).product();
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
                proven(None, &ideal, &mut learning(), &cx).unwrap(),
                direct(&ideal)
            );
        }
    }
}

#[test]
fn a_replay_that_leaves_out_a_needed_row_is_refused() {
    let cx = Context::default();
    let n: Integer = learning().take(2).map(|k| k.p()).product();
    // Modulo a divisor of n the last generator reduces to zero, and the point at infinity leaves no bound.
    let given = ideal(&["x+y", "x*y+y^2-y-1", &format!("x*y^2+y^3+y+1+{n}")]);
    let traced = Traced::new(&given, &mut learning(), &cx).unwrap();
    assert!(traced.bound(&cx).unwrap().is_none());
    let replayed = traced.replay_exactly(u32::MAX, &cx).unwrap().unwrap();
    assert!(!replayed.unproven().is_unit());
    let found = proven(None, &given, &mut learning(), &cx).unwrap();
    assert!(found.is_unit());
}

#[test]
fn a_replay_that_would_lose_a_point_gives_nothing() {
    let cx = Context::default();
    let n: Integer = learning().take(2).map(|k| k.p()).product();
    let given = ideal(&["x+y", &format!("x*y+({n}+1)*y^2-y")]);
    let traced = Traced::new(&given, &mut learning(), &cx).unwrap();
    assert!(traced.replay_exactly(u32::MAX, &cx).unwrap().is_none());
}

#[test]
fn a_basis_that_the_first_primes_agree_on_is_refused_and_lifted_further() {
    for count in [2, 9] {
        let given = ideal(&[&format!("x^2-y^2-{}*y^2", planted(count)), "x*y^2", "y^4"]);
        let found = proven(None, &given, &mut learning(), &Context::default());
        assert_eq!(found.unwrap(), direct(&given));
    }
}

#[test]
fn lifted_and_replayed_bases_agree_with_the_direct_one() {
    let (cx, ideal) = (Context::default(), cyclic(AnyField::Rational, 5));
    let traced = Traced::new(&ideal, &mut learning(), &cx).unwrap();
    let lifted = traced.lifted(Patience::of_attempt(0), &cx, |basis| Ok(Some(basis)));
    assert_eq!(*lifted.unwrap().unwrap().unproven(), direct(&ideal));
    let replayed = traced.replay_exactly(u32::MAX, &cx).unwrap().unwrap();
    assert_eq!(*replayed.unproven(), direct(&ideal));
}

#[test]
fn a_point_at_infinity_leaves_no_bound() {
    let cx = Context::default();
    let bound = |texts: &[&str]| {
        Traced::new(&ideal(texts), &mut learning(), &cx)
            .unwrap()
            .bound(&cx)
            .unwrap()
    };
    assert!(bound(&["x+y", "x*y+y^2-y"]).is_none());
    assert!(bound(&["x+y", "x*y+2*y^2-y"]).is_some());
}

#[test]
fn a_candidate_must_be_a_basis_that_holds_the_generators() {
    let given = ideal(&["x^2-y", "x*y-1"]);
    let holds =
        |basis: Basis| is_basis_over(&basis, &given.generators, &Context::default()).unwrap();
    assert!(holds(direct(&given)));
    assert!(!holds(Basis::from_reduced(&given.ring, &given.generators)));
    assert!(!holds(direct(&ideal(&["x-1", "y-2"]))));
}

#[test]
fn a_candidate_outside_the_kernel_is_refused() {
    let (given, refusals) = (ideal(&[&format!("x-1-{}", planted(4)), "y"]), Cell::new(0));
    let lies_in_kernel = |found: &Basis| {
        refusals.set(refusals.get() + usize::from(*found != direct(&given)));
        Ok(*found == direct(&given))
    };
    let found = lifted_elimination::lifted(
        &given,
        &Hints::default(),
        &lies_in_kernel,
        &Context::default(),
    );
    assert_eq!(found.unwrap(), direct(&given));
    assert!(refusals.get() > 0);
}

#[test]
fn an_elimination_outlives_a_trace_that_lacks_a_row() {
    let (large, n) = (Integer::from(1) << 300, planted(3));
    let given = ideal(&[&format!("x-{large}"), "y-1", &format!("x*y-{large}-{n}")]);
    let (hints, cx) = (Hints::default(), Context::default());
    let found = lifted_elimination::lifted(&given, &hints, &|_| Ok(true), &cx);
    assert!(found.unwrap().is_unit());
}

#[test]
fn a_minimal_polynomial_that_the_first_primes_agree_on_is_refused() {
    let (cx, n, x) = (Context::default(), planted(4), element("x"));
    let algebra = quotient(&[&format!("x^2-{n}*x"), "y^2-x"]);
    assert!(!algebra.annuls(&x, &small(&[0, 0, 1]), &cx).unwrap());
    let expected = [Scalar::ZERO, Scalar::from_integer(&-n), Scalar::ONE];
    assert_eq!(*algebra.minimal_polynomial(&x, &cx).unwrap(), expected);
    let (_, pieces) = algebra.split_along(&x, &cx).unwrap();
    assert_eq!(
        pieces
            .iter()
            .map(RationalQuotient::degree)
            .collect::<Vec<_>>(),
        [2, 2]
    );
}

#[test]
fn factors_that_do_not_annul_their_pieces_are_refused() {
    for count in [2, 5] {
        let (n, y) = (planted(count), element("y"));
        let algebra = quotient(&["x", &format!("(y-{n})*(y-1)*(y-2)")]);
        let (factors, pieces) = algebra.split_along(&y, &Context::default()).unwrap();
        assert!(
            factors
                .iter()
                .any(|(f, _)| f[0] == Scalar::from_integer(&-n.clone()))
        );
        assert_eq!(pieces.len(), 3);
    }
}

#[test]
fn cycles_show_a_field_only_where_there_is_one() {
    let is_shown = |f: &str, text: &str| {
        let found = quotient(&["x", f]).irreducible_by_cycles(&element(text), &Context::default());
        found.unwrap().is_some()
    };
    assert!(is_shown("y^9-y-1", "y"));
    assert!(!is_shown("(y^4-y-1)*(y^5-y-1)", "y"));
    assert!(!is_shown("(y^4-y-1)^2", "y"));
    // The minimal polynomial of x is irreducible, but it is not the characteristic one.
    assert!(!is_shown("y^2-1", "x"));
    assert!(!is_shown("y*(y-8191*8179*8171)", "y"));
}

#[test]
fn a_large_field_is_split_off_and_a_wrong_small_factor_is_refused() {
    let (n, y) = (planted(5), element("y"));
    let algebra = quotient(&["x", &format!("(y-{n})*(y-1)^2*(y^130-y-1)")]);
    let cx = Context::default();
    let mut found = algebra.split_beside_field(&y, &cx).unwrap();
    assert!(found.field.as_ref().unwrap().basis == direct(&ideal(&["x", "y^130-y-1"])));
    let mut roots: Vec<_> = found.factors.iter().map(|(f, e)| (*e, &f[0])).collect();
    roots.sort();
    assert_eq!(
        roots,
        [(1, &Scalar::from_integer(&-n)), (2, &Scalar::Small(-1))]
    );
    assert!(found.proof_by_cycles(&y, &cx).unwrap().is_some());
    found.factors[0].0 = small(&[5, 1]);
    assert!(found.proof_by_cycles(&y, &cx).unwrap().is_none());
}

#[test]
fn a_product_is_not_taken_for_the_field_that_a_candidate_promises() {
    let (algebra, wrong) = (quotient(&["x", "y^2-1"]), small(&[-2, 0, 1]));
    let factors = Candidate::new(vec![(wrong.clone(), 1)]);
    let found = algebra.with_field(&element("y"), &wrong, factors, 7, &Context::default());
    assert!(found.unwrap().is_none());
}

#[test]
fn a_wrong_piece_is_refused_whether_it_is_small_or_large() {
    let (cx, algebra) = (Context::default(), quotient(&["x", "y^3-y"]));
    let accepts = |kept: &[u32], rows: &[&[i64]]| {
        let row = |row: &&[i64]| Fractions {
            numerators: row.iter().map(|&n| n.into()).collect(),
            denominator: 1.into(),
        };
        let numbers = Numbers {
            shape: [&[kept.len() as u32], kept].concat(),
            rows: rows.iter().map(row).collect(),
        };
        algebra
            .lie_above(&algebra.subideals(numbers).unwrap(), &cx)
            .unwrap()
    };
    assert!(accepts(&[0], &[&[1], &[0]]) && !accepts(&[0], &[&[2], &[0]]));
    assert!(accepts(&[0, 1], &[&[0, 1]]) && !accepts(&[0, 1], &[&[0, 4]]));
}

#[test]
fn a_quotient_in_which_the_elements_do_not_vanish_is_refused() {
    let (cx, algebra) = (Context::default(), quotient(&["x", "y^2-y"]));
    // Modulo the first primes this is y, but it is a unit.
    let unit = element(&format!("y+{}", planted(4)));
    assert!(
        !quotient(&["x", "y"])
            .annuls_all(std::slice::from_ref(&unit), &[], &cx)
            .unwrap()
    );
    assert_eq!(algebra.modulo(&[unit], &[], &cx).unwrap().degree(), 0);
}

#[test]
fn a_basis_in_another_order_must_lie_in_the_ideal() {
    let (cx, algebra) = (Context::default(), quotient(&["x^2-y", "y^2-2"]));
    let lex = algebra.basis.ring().with_order(Order::lex(2));
    let holds = |other: &RationalQuotient| {
        algebra
            .contains_rows(&other.reordered(&lex, &cx).unwrap(), &cx)
            .unwrap()
    };
    assert!(holds(&algebra) && !holds(&quotient(&["x^2-y", "y^2-3"])));
}

#[test]
fn an_idempotent_must_be_one_in_its_piece_and_zero_in_the_others() {
    let pieces = [quotient(&["x", "y"]), quotient(&["x", "y-1"])];
    let holds = |texts: &[&str]| {
        are_idempotents(
            &ideal(texts).generators,
            &[&pieces[0], &pieces[1]],
            &Context::default(),
        )
        .unwrap()
    };
    assert!(holds(&["1-y", "y"]) && !holds(&["1-y", "2*y"]) && !holds(&["1", "y"]));
}

fn with_integers(rur: Rur) -> Coordinates {
    let zeros = || std::iter::repeat(Scalar::ZERO);
    let padded = rur.numerators.iter().flat_map(|h| {
        h.iter()
            .cloned()
            .chain(zeros())
            .take(rur.polynomial.degree())
    });
    let (numerators, denominator) = clear_denominators(&padded.collect::<Vec<_>>());
    Coordinates {
        rur,
        numerators: Fractions {
            numerators,
            denominator,
        },
    }
}

#[test]
fn points_must_annul_the_generators_and_give_back_the_form() {
    let given = ideal(&["x^2-2", "y^2-x-3"]);
    let rur = points(&given).remove(0);
    let holds = |rur: &Rur, generators: &[Polynomial]| {
        substitution::annuls(&with_integers(rur.clone()), generators)
    };
    let other_form = Rur {
        form: element("2*y"),
        ..rur.clone()
    };
    assert!(holds(&rur, &given.generators));
    assert!(!holds(&rur, &[element("x^2-3")]) && !holds(&other_form, &given.generators));

    let field = RationalQuotient::new(&direct(&given)).unwrap();
    let mut swapped = rur.clone();
    swapped.numerators.swap(0, 1);
    let in_field = |rur: &Rur| field.has_coordinates(rur, &Context::default()).unwrap();
    assert!(in_field(&rur) && !in_field(&other_form) && !in_field(&swapped));
}

#[test]
fn a_polynomial_with_a_repeated_root_represents_nothing() {
    // With f = T^2, x = 0 and y = 0/2T, every homogenised generator of degree 2 or more is a multiple of f.
    let rur = Rur {
        form: element("y"),
        polynomial: small(&[0, 0, 1]),
        numerators: vec![Vec::new(), Vec::new()],
    };
    assert!(!substitution::annuls(
        &with_integers(rur),
        &ideal(&["x^2-5", "y^2-7"]).generators
    ));
}

#[test]
fn a_field_is_represented_whatever_the_first_primes_say() {
    let (cx, n) = (Context::default(), planted(5));
    for texts in [
        ["x".into(), format!("y-1-{n}")],
        [format!("x-{n}*y"), "y^2-2".into()],
        ["x".into(), format!("y^2-{n}")],
    ] {
        let field = quotient(&[&texts[0], &texts[1]]);
        let form = RationalQuotient::separating_form(&[&field], &cx).unwrap();
        let rur = with_integers(field.representation(&form, &cx).unwrap());
        assert!(substitution::annuls(&rur, &field.basis.polynomials()));
    }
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
    let points = points(&given.ideal());
    assert_eq!(
        given.measure().degree,
        points
            .iter()
            .map(|rur| rur.polynomial.degree())
            .sum::<usize>()
    );
    assert!((0..4).all(|index| points[0].form != linear_form(&ring, index)));
}

#[test]
fn only_a_field_is_shown_to_be_a_tower() {
    let is_field = |cube: i64| {
        let (first, second) = (small(&[-2, 0, 0, 1]), small(&[-cube, 0, 0, 1]));
        let algebra = quotient(&[&format!("x^3-{cube}"), "y^3-2"]);
        algebra
            .is_shown_a_field(&[(1, &first), (0, &second)], &Context::default())
            .unwrap()
    };
    assert!(is_field(3) && !is_field(16));
}
