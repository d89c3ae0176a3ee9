//! Interpolation against exact arithmetic, and the failing path of each proof over K(t).

use super::bases::{by_blocks, interpolated, maximal_basis};
use super::chart::Chart;
use super::exact::{contains, is_basis_over};
use super::generators::Generators;
use super::lifting::Lifting;
use super::{FunctionQuotient, degree_of_field};
use crate::algebra::Algebra;
use crate::context::{Context, Observer};
use crate::engine::family::Family;
use crate::engine::tests::{hostile, read};
use crate::field::{AnyField, FibreField, Field, Fp, FunctionField, Scalar};
use crate::groebner::{self, Polynomials};
use crate::lift::interpolation::random_point;
use crate::lift::{self, Image};
use crate::poly::{Basis, Ideal, Order, factor};
use crate::proof::Evidence;
use crate::random::Purpose;
use rug::Integer;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const FIELDS: [&str; 4] = ["(0,t)", "(32003,t)", "(0,s,t)", "(2147483647,s,t)"];

/// An ideal in x and y, where s is 3 unless it is a parameter.
fn ideal(field: &str, generators: &str) -> Ideal {
    let generators = generators.replace('s', if field.contains('s') { "s" } else { "3" });
    read(&format!("ring r={field},(x,y),dp; ideal I={generators};"))
}

fn field(ideal: &Ideal) -> &FunctionField {
    match &ideal.ring.field {
        AnyField::Function(k) => k,
        _ => unreachable!(),
    }
}

fn exact(ideal: &Ideal) -> Basis {
    let found = groebner::exact(&Polynomials(&ideal.ring.field), ideal, &Context::default());
    found.unwrap().unwrap()
}

fn in_quotient(given: &Ideal, test: impl FnOnce(&FunctionQuotient)) {
    let algebra = &Algebra::new(&given.ring.field, &exact(given)).unwrap();
    test(&FunctionQuotient {
        field: field(given),
        algebra,
    });
}

#[test]
fn interpolated_bases_are_the_exact_ones() {
    let systems = [
        "x^2+t*y^2-s*x, s*x*y+y^2-t",
        "x*y-t*x-1, s*x*y^2-x+y/(t+1)",
        "t*x^2*y-s*y^2+x, x^3*y-t*x*y, x*y^3-s",
        "x^2-t*x*y, s*x*y^2",
        "x-t, y-s, x*y-1",
    ];
    for given in FIELDS
        .iter()
        .flat_map(|field| systems.map(|system| ideal(field, system)))
    {
        let found = interpolated(field(&given), &given, &Context::default()).unwrap();
        assert!(found == Some(exact(&given)), "{given:?}");
        assert!(found == by_blocks(&given, &Context::default()).unwrap());
    }
}

#[test]
fn tiny_fields_take_their_points_from_an_extension() {
    let cx = Context::default();
    for name in [
        "(2,t)",
        "(3,s,t)",
        "(5,t)",
        "(2,s,t)",
        "(101,s,t)",
        "(103,t)",
    ] {
        let given = ideal(name, "x^3+t^25*y^2+s*x+1, s*x*y+t^2*y^2+x+t");
        let found = interpolated(field(&given), &given, &cx).unwrap();
        assert!(found == Some(exact(&given)), "{name}");
        let (y, lex) = (given.ring.variable(1), given.ring.with_order(Order::lex(2)));
        in_quotient(&given, |algebra| {
            let expected = exact(&given.reordered(&lex));
            assert!(algebra.interpolated_order(&lex, &cx).unwrap().as_ref() == Some(&expected));
            let minimal = algebra.interpolated_minimal(&y, &cx).unwrap().unwrap();
            assert_eq!(lex.univariate(&minimal, 1), expected.polynomial(0));
            // Above 100 these fibres lie over the prime field, where chance often spoils one.
            assert!(name.contains("10") || algebra.is_shown_a_field(&cx).unwrap());
        });
        in_quotient(&ideal(name, "(x^2+t*x+1)*(x^2+x+t), y-x"), |algebra| {
            assert!(!algebra.is_shown_a_field(&cx).unwrap());
        });
    }
}

#[test]
fn a_site_at_which_a_point_escapes_does_not_change_the_basis() {
    let (k, cx) = (FibreField::over(Fp::new(32003)), Context::default());
    let first = random_point(&k, 1, &mut cx.rng(Purpose::Sites).branch(0))[0];
    let given = ideal("(32003,t)", &format!("x+y, x*y+(t-{first}+1)*y^2-y"));
    let found = interpolated(field(&given), &given, &cx).unwrap().unwrap();
    assert!(found == exact(&given) && found.measure().degree == 2);
}

#[test]
fn a_replay_from_a_site_that_has_lost_a_point_gives_nothing() {
    let (k, cx) = (FibreField::over(Fp::new(32003)), Context::default());
    let first = random_point(&k, 1, &mut cx.rng(Purpose::Sites).branch(0))[0];
    for (shift, is_lucky) in [(1, false), (2, true)] {
        let given = ideal("(32003,t)", &format!("x+y, x*y+(t-{first}+{shift})*y^2-y"));
        let generators = Generators::new(field(&given), &given, &cx).unwrap();
        let found = generators.unwrap().replayed(&cx).unwrap();
        assert!(found == is_lucky.then(|| exact(&given)));
    }
}

#[test]
fn a_grading_takes_a_parameter_away_and_the_basis_comes_back() {
    let graded = [
        ("(0,s,t)", "x^2+s*y-t^2, x*y*t-s^3+y^3"),
        ("(0,s,t)", "x^2*t-y/(s+t^2), y-s*x^3"),
        ("(7,s,t)", "x*t^2-1, 0, x*y-s-1"),
        ("(0,t)", "x^2-t*y, x*y+3*t^2"),
        ("(0,t)", "x-t, x-2*t"),
    ];
    for given in graded.map(|(name, generators)| ideal(name, generators)) {
        let chart = Chart::new(field(&given), &given).unwrap();
        let smaller = crate::engine::groebner(&chart.ideal, &Context::default()).unwrap();
        assert!(smaller.ring().field.transcendentals().len() < field(&given).names.len());
        assert!(
            chart.restore(&smaller).unwrap() == exact(&given),
            "{given:?}"
        );
    }
    // The first has no grading, and the second would need weights that are fractions.
    for generators in ["x^2-t*y-1, x*y-t-x", "x^2-t, y^2-t*x"] {
        let given = ideal("(0,t)", generators);
        assert!(Chart::new(field(&given), &given).is_none());
    }
}

#[test]
fn a_maximal_ideal_with_points_at_infinity_needs_no_cone() {
    for name in FIELDS {
        let given = ideal(name, "x*y-t*x-1, s*x*y^2-x+y/(t+1)");
        let found = |cx: &Context| maximal_basis(field(&given), &given, cx).unwrap();
        assert!(found(&Context::default()) == Some(exact(&given)));
        assert!(found(&hostile(&[2, 3, 1009], 40)).is_none_or(|basis| basis == exact(&given)));
    }
    // The first site has lost the only point.
    let (k, cx) = (FibreField::over(Fp::new(32003)), Context::default());
    let first = random_point(&k, 1, &mut cx.rng(Purpose::Sites).branch(0))[0];
    let given = ideal("(32003,t)", &format!("x+y, x+(t-{first}+1)*y-1"));
    assert!(maximal_basis(field(&given), &given, &cx).unwrap() == Some(exact(&given)));
}

#[test]
fn high_powers_are_reduced_step_by_step() {
    let basis = exact(&ideal("(0,t)", "t*x^2-y-1, (t+1)*y^2-x"));
    let tested = ideal("(0,t)", "(x^9*y+t)*(t*x^2-y-1), (x^9*y+t)*(t*x^2-y-1)+x^7");
    let holds = |f| contains(&basis, std::slice::from_ref(f), &Context::default()).unwrap();
    assert!(holds(&tested.generators[0]) && !holds(&tested.generators[1]));
    let (basis, huge) = (
        exact(&ideal("(0,t)", "x, y^2-t")),
        ideal("(0,t)", "x^2000000000*y"),
    );
    assert!(contains(&basis, &huge.generators, &Context::default()).unwrap());
}

#[test]
fn a_candidate_must_be_a_basis_that_holds_the_generators() {
    let given = ideal("(0,t)", "x^2-t*y, x*y-1");
    let holds =
        |basis: Basis| is_basis_over(&basis, &given.generators, &Context::default()).unwrap();
    assert!(holds(exact(&given)));
    assert!(!holds(Basis::from_reduced(&given.ring, &given.generators)));
    assert!(!holds(exact(&ideal("(0,t)", "x^2-2*t*y, x*y-1"))));
}

#[test]
fn a_function_that_looks_stable_too_early_is_refused() {
    let (k, cx, given) = (
        FibreField::over(Fp::new(32003)),
        Context::default(),
        ideal("(32003,t)", "x"),
    );
    let (functions, t) = (&given.ring.field, given.ring.field.parameter(0));
    // The function is 1 at all the points of the first interpolation, and at the point that confirms it.
    let point = |purpose, attempt| random_point(&k, 1, &mut cx.rng(purpose).branch(attempt))[0];
    let first = point(Purpose::Interpolation, 1);
    let roots = (first..first + 8).chain([point(Purpose::Confirmation, 2)]);
    let factor = |root: u32| functions.sub(&t, &functions.int(root.into()));
    let product = roots.fold(Scalar::ONE, |product, root| {
        functions.mul(&product, &factor(root))
    });
    let expected = vec![Scalar::ONE, functions.add(&product, &Scalar::ONE)];
    let lifting = Lifting {
        stage: "test",
        field: field(&given),
        inputs: &Family::new(field(&given), [expected.clone()], &cx)
            .unwrap()
            .unwrap(),
        image: &|_, values| Ok(Some(Image::of_rows(vec![values[0][1..].to_vec()]))),
        images: None,
        cx: &cx,
    };
    let mut seen = 0;
    let found = lifting.try_lift(|candidate, _| {
        seen += 1;
        candidate.prove(&cx, |found| {
            Ok((found.rows[0] == expected).then_some(Evidence::Coordinates))
        })
    });
    assert!(found.unwrap().is_some());
    assert_eq!(seen, 2);
}

#[test]
fn interpolated_operations_give_the_exact_results() {
    let (cx, unlucky) = (Context::default(), hostile(&[2, 3, 1009], 40));
    for name in FIELDS {
        let given = ideal(name, "(x^2-t*y)*(s*x-1)^2, t*y^2-x-s");
        let (x, lex) = (given.ring.variable(0), given.ring.with_order(Order::lex(2)));
        in_quotient(&given, |algebra| {
            let minimal = algebra.minimal_polynomial(&x, &unlucky).unwrap();
            assert_eq!(minimal, algebra.minimal_polynomial(&x, &cx).unwrap());
            let factors = factor::univariate(&given.ring.field, &minimal).unwrap();
            let pieces = algebra.split(&x, &factors, &unlucky).unwrap();
            let expected =
                ["(s*x-1)^2", "x^2-t*y"].map(|f| exact(&ideal(name, &format!("{f}, t*y^2-x-s"))));
            assert!(pieces == expected);
            let quotient = algebra.modulo(&[], &[(x.clone(), factors[1].0.clone())], &unlucky);
            assert!(quotient.unwrap() == expected[1]);
            assert!(algebra.reordered(&lex, &unlucky).unwrap() == exact(&given.reordered(&lex)));
        });
    }
}

#[test]
fn a_variable_that_vanishes_somewhere_splits_without_its_minimal_polynomial() {
    let cx = Context::default();
    for name in FIELDS {
        let expected =
            ["x^2", "x^2-t*y-s"].map(|f| exact(&ideal(name, &format!("{f}, y^2-t*x-1"))));
        in_quotient(&ideal(name, "x^2*(x^2-t*y-s), y^2-t*x-1"), |algebra| {
            assert!(algebra.split_at_zero(&[1, 0], &cx).unwrap().unwrap() == expected);
            assert!(algebra.split_at_zero(&[1], &cx).unwrap().is_none());
        });
    }
}

#[test]
fn wrong_polynomials_pieces_and_coordinates_are_refused() {
    let (cx, given) = (Context::default(), ideal("(0,t)", "x^2-t, y^2-x-1"));
    let (k, y) = (&given.ring.field, given.ring.variable(1));
    in_quotient(&given, |algebra| {
        let mut minimal = algebra.minimal_polynomial(&y, &cx).unwrap().to_vec();
        assert!(algebra.annuls(&minimal, &y, &cx).unwrap());
        minimal[0] = k.parameter(0);
        assert!(!algebra.annuls(&minimal, &y, &cx).unwrap());

        assert!(
            !algebra
                .lie_above(&[exact(&ideal("(0,t)", "x-t, y-1"))], &cx)
                .unwrap()
        );

        let mut rur = algebra.representation(&y, &cx).unwrap().unwrap();
        assert!(algebra.has_coordinates(&rur, &cx).unwrap());
        rur.numerators.swap(0, 1);
        assert!(!algebra.has_coordinates(&rur, &cx).unwrap());
    });
}

#[test]
fn fibres_show_only_a_field() {
    let cx = Context::default();
    for name in FIELDS {
        let degree = |generators: &str| {
            let given = ideal(name, generators);
            degree_of_field(field(&given), &given, &|_| Ok(None), &cx).unwrap()
        };
        assert_eq!(degree("x^2+t*y-s, y^2+x*y-t*x+1"), Some(4));
        assert_eq!(degree("(x-t)*(x-y), y^2-t"), None);
        assert_eq!(degree("(x-t*y)^2, y^2-t"), None);
        // A point at infinity leaves the degree below Bézout's.
        assert_eq!(degree("x*y-1, x^2-t*y-s"), Some(3));
        assert_eq!(degree("x*y-1, x^2-t^2*y^2"), None);
        in_quotient(&ideal(name, "x*y-1, x^2-t*y-s"), |algebra| {
            assert!(algebra.is_shown_a_field(&cx).unwrap())
        });
        in_quotient(&ideal(name, "x^2-t, y^2-4*t"), |algebra| {
            assert!(!algebra.is_shown_a_field(&cx).unwrap())
        });
    }
}

#[test]
fn large_fibres_give_way_to_a_cheap_basis() {
    let given = ideal("(32003,t)", "x^101-x-t, y-x");
    let degree = |cx: &Context| degree_of_field(field(&given), &given, &|_| Ok(None), cx).unwrap();
    assert_eq!(degree(&Context::default()), None);
    assert_eq!(degree(&hostile(&[], 0)), Some(101));
}

#[derive(Default)]
struct Refusals(AtomicUsize);

impl Observer for Refusals {
    fn explains(&self) -> bool {
        true
    }

    fn explain(&self, line: &str) {
        self.0.fetch_add(line.ends_with("refused").into(), Relaxed);
    }

    fn progress(&self, _: &'static str, _: u64, _: Option<u64>) {}
}

/// The result of a lift that must refuse a candidate first.
fn after_a_refusal<T>(lift: impl FnOnce(&Context) -> crate::error::Result<Option<T>>) -> T {
    let refusals = Arc::new(Refusals::default());
    let cx = Context {
        observer: Some(refusals.clone()),
        ..Context::default()
    };
    let found = lift(&cx).unwrap().unwrap();
    assert!(refusals.0.load(Relaxed) > 0);
    found
}

#[test]
fn each_lift_refuses_what_the_first_primes_agree_on() {
    let cx = Context::default();
    // The first prime gives a candidate with 1 in place of n, and the second confirms it.
    let n = lift::primes(&cx)
        .take(2)
        .map(|k| k.p())
        .product::<Integer>()
        + 1;
    let with = |f: &str| ideal("(0,t)", &format!("{f}, y^2-{n}*x-t"));
    let (given, pieces) = (with("(x-1)*(x-t)"), ["x-1", "x-t"].map(|f| exact(&with(f))));
    let (x, y) = (given.ring.variable(0), given.ring.variable(1));
    assert!(after_a_refusal(|cx| interpolated(field(&given), &given, cx)) == exact(&given));
    in_quotient(&given, |algebra| {
        let minimal = after_a_refusal(|cx| algebra.interpolated_minimal(&y, cx));
        assert_eq!(minimal, algebra.minimal_polynomial(&y, &cx).unwrap());

        let line = &with("x-t").generators[..1];
        assert!(after_a_refusal(|cx| algebra.interpolated_sum(line, &[], cx)) == pieces[1]);

        let minimal = algebra.minimal_polynomial(&x, &cx).unwrap();
        let factors = factor::univariate(&given.ring.field, &minimal).unwrap();
        let found = after_a_refusal(|cx| algebra.interpolated_pieces(&x, &factors, cx));
        assert!(found.len() == 2 && pieces.iter().all(|piece| found.contains(piece)));
    });
    let sparse = ideal("(0,t)", &format!("x^2-{n}*t, y^2-x"));
    let lex = sparse.ring.with_order(Order::lex(2));
    in_quotient(&sparse, |algebra| {
        let found = after_a_refusal(|cx| algebra.interpolated_order(&lex, cx));
        assert!(found == exact(&sparse.reordered(&lex)));
        let rur = after_a_refusal(|cx| algebra.representation(&y, cx));
        assert!(algebra.has_coordinates(&rur, &cx).unwrap());
    });
}

#[test]
fn every_field_with_parameters_has_the_exact_basis_when_the_routes_race() {
    let generators = "t*x^2*y-c*y^2+x, x^3-t*x*y+c, y^3-x-t";
    let scripts = ["2", "7", "101", "2305843009213693951"]
        .map(|p| format!("R = frac(ZZ/{p}[t])[x,y]; c = 3;"))
        .into_iter()
        .chain(["K = toField(QQ[c]/(c^2+1)); R = frac(K[t])[x,y];".into()]);
    for script in scripts {
        for generators in [generators, "x^2+t*y^2-c*x, c*x*y+y^2-t", "x^2-t*c*y"] {
            let given = read(&format!("{script} I = ideal({generators})"));
            let found = crate::engine::groebner(&given, &hostile(&[], 0));
            assert!(found.unwrap() == exact(&given), "{script} {generators}");
        }
    }
}

#[test]
fn a_fibre_that_has_lost_a_point_shows_no_field() {
    let (k, cx) = (FibreField::over(Fp::new(32003)), Context::default());
    let first = random_point(&k, 1, &mut cx.rng(Purpose::Sites).branch(0))[0];
    let degree = |rest: &str| {
        let given = ideal("(32003,t)", &format!("x+y, x*y+(t-{first}+1)*y^2-y{rest}"));
        degree_of_field(field(&given), &given, &|_| Ok(None), &cx).unwrap()
    };
    assert_eq!((degree(""), degree("+1")), (None, Some(2)));
}
