//! All commands and forms under hostile sources of chance. Each run must end, with the answer of an ordinary run.

use crate::context::Context;
use crate::decompose::{self, Decomposition, Form, Method, Named, Property, Wanted};
use crate::error::{Error, Result};
use crate::poly::{Basis, Ideal};
use crate::random::Chance;
use crate::{engine, input, lift};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rug::Integer;

/// Far more work than any of these inputs needs, so that a run that would never end fails instead.
const ENOUGH: u64 = 1 << 36;
const TINY_PRIMES: [u32; 16] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53];

pub fn read(script: &str) -> Ideal {
    let found = input::read(
        script.as_bytes(),
        "test",
        &Default::default(),
        &Context::default(),
    );
    found.unwrap().ideal
}

pub fn hostile(first_primes: &[u32], dull_words: u32) -> Context {
    Context {
        chance: Chance {
            first_primes: first_primes.into(),
            dull_words,
            loses_first_turn: true,
        },
        ..Context::default()
    }
}

fn text(basis: &Basis) -> String {
    format!("{:?}", basis.polynomials())
}

/// Which form separates the points depends on the primes. So a representation is tested, and only its degree is compared.
fn components(ideal: &Ideal, found: Decomposition) -> Result<String> {
    let mut lines = Vec::new();
    for one in &found.components {
        if let Some(rur) = &one.rur {
            assert_represents_points_of(ideal, rur)?;
        }
        let bases = [&one.primary, &one.prime].map(|basis| basis.as_ref().map(text));
        lines.push(format!(
            "{} {} {} {bases:?}",
            one.dimension, one.degree, one.prime_degree
        ));
    }
    lines.sort();
    Ok(format!("{:?} {lines:?}", found.measure))
}

/// The ideal of f(form) and the x f'(form) - h(form), where f' is a unit, must have degree deg f and hold the input.
fn assert_represents_points_of(ideal: &Ideal, rur: &decompose::Rur) -> Result<()> {
    let (ring, k) = (&ideal.ring, &ideal.ring.field);
    let line = crate::poly::Ring::of_one_variable(k);
    let at_form =
        |f: &[_]| ring.substitute(&line.univariate(f, 0), std::slice::from_ref(&rur.form));
    let derivative = at_form(&crate::univariate::derivative(k, &rur.polynomial))?;
    let mut generators = [ideal.generators.clone(), vec![at_form(&rur.polynomial)?]].concat();
    for (x, h) in rur.numerators.iter().enumerate() {
        generators.push(ring.sub(&ring.mul(&ring.variable(x), &derivative)?, &at_form(h)?));
    }
    let basis = crate::ideal::basis(&Ideal::new(ring, generators), &Context::default())?;
    assert_eq!(basis.measure().degree, rur.polynomial.degree());
    Ok(())
}

fn methods<N: Named>(with_named: bool) -> impl Iterator<Item = Method<N>> {
    let named = N::ALL.iter().filter(move |_| with_named);
    [Method::Auto]
        .into_iter()
        .chain(named.map(|&one| Method::Named(one)))
}

/// The answer of each command, or its refusal.
fn answers(ideal: &Ideal, with_named: bool, cx: &Context) -> Vec<String> {
    let mut all = Vec::new();
    let mut run = |name: String, command: &dyn Fn(&Context) -> Result<String>| {
        let answer = match cx.within(ENOUGH, command) {
            Ok(Some(answer)) => answer,
            Ok(None) => panic!("{name} does not end"),
            Err(error @ Error::Internal(_)) => panic!("{name}: {error}"),
            Err(error) => error.to_string(),
        };
        all.push(format!("{name}: {answer}"));
    };
    let ring = &ideal.ring;
    let element = ring.add(&ring.variable(0), &ring.variable(1));
    run("gb".into(), &|cx| {
        Ok(text(&engine::groebner_in_any_order(ideal, cx)?))
    });
    for form in [Form::Gb, Form::Rur, Form::Summary] {
        for method in methods(with_named && form == Form::Gb) {
            run(format!("primdec {method:?} {form:?}"), &|cx| {
                components(
                    ideal,
                    decompose::primary_decomposition(ideal, method, form, cx)?,
                )
            });
        }
        for method in methods(with_named && form == Form::Gb) {
            run(format!("minass {method:?} {form:?}"), &|cx| {
                components(ideal, decompose::minimal_primes(ideal, method, form, cx)?)
            });
        }
    }
    for method in methods(with_named) {
        run(format!("radical {method:?}"), &|cx| {
            Ok(text(&decompose::radical(ideal, method, cx)?.basis))
        });
    }
    for property in [
        Property::Radical,
        Property::Primary,
        Property::Prime,
        Property::Maximal,
    ] {
        run(format!("is {property:?}"), &|cx| {
            let (_, witness) = decompose::witness(ideal, property, Method::Auto, cx)?;
            Ok(witness.is_none().to_string())
        });
    }
    for method in methods(with_named) {
        run(format!("minpoly {method:?}"), &|cx| {
            Ok(format!(
                "{:?}",
                decompose::minimal_polynomial(ideal, &element, method, cx)?
            ))
        });
    }
    run("charpoly".into(), &|cx| {
        Ok(format!(
            "{:?}",
            decompose::characteristic_polynomial(ideal, &element, Method::Auto, cx)?
        ))
    });
    run("idempotents".into(), &|cx| {
        Ok(format!(
            "{:?}",
            decompose::idempotents(ideal, Method::Auto, cx)?
        ))
    });
    run("solve".into(), &|cx| {
        let wanted = Wanted {
            digits: 5,
            ..Wanted::default()
        };
        let points = decompose::solve(ideal, wanted, cx)?.points;
        let describe = |point: &decompose::Point| {
            let exact: Vec<_> = point.coordinates.iter().map(|c| &c.exact).collect();
            format!(
                "{} {} {:?} {exact:?}",
                point.component, point.multiplicity, point.real
            )
        };
        let mut lines: Vec<_> = points.iter().map(describe).collect();
        lines.sort();
        Ok(lines.concat())
    });
    all
}

/// A coefficient that is a small number modulo the planted primes, whose product is `N`.
fn coefficient() -> impl Strategy<Value = String> {
    let offset = prop::sample::select(&["", "", "", "", "+N", "-N", "+N*2^500", "+1/N", "*c"][..]);
    (-2..3, offset).prop_map(|(small, offset)| format!("({small}{offset})"))
}

/// The generators of one component, or of a few. Points with equal small coordinates defeat the first linear forms.
fn component() -> impl Strategy<Value = String> {
    let shapes = [
        "x-A,y-B",
        "x-A,y-B",
        "x^2-A,y-B",
        "x-A*y,y^2-B",
        "(x-A)^2,y-B*x",
        "x+y,x*y+(1+A)*y^2-y",
        "x*y-A,y^2-B*x",
        "x-A*y-B",
    ];
    (
        prop::sample::select(shapes.to_vec()),
        coefficient(),
        coefficient(),
    )
        .prop_map(|(shape, a, b)| format!("ideal({})", shape.replace('A', &a).replace('B', &b)))
}

/// A ring, and a constant `c` of its field.
fn ring() -> impl Strategy<Value = &'static str> {
    prop::sample::select(
        &[
            "ring r=0,(x,y),dp; number c=3;",
            "ring r=0,(x,y),dp; number c=3;",
            "ring r=0,(x,y),lp; number c=3;",
            "ring r=61,(x,y),dp; number c=3;",
            "ring r=(0,a),(x,y),dp; minpoly=a^2+1; number c=a;",
            "ring r=(32003,t),(x,y),dp; number c=t;",
            "ring r=(101,t),(x,y),dp; number c=t;",
            "ring r=(0,s,t),(x,y),lp; number c=s/t;",
        ][..],
    )
}

proptest! {
    #![proptest_config(Config {
        cases: 24,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn bad_luck_changes_no_answer(
        ring in ring(),
        components in prop::collection::vec(component(), 1..3),
        tiny in 0..=TINY_PRIMES.len(),
        planted in 0..6usize,
        dull_words in 0..150u32,
        with_named: bool,
    ) {
        // The ordinary run would learn its traces at other primes than these, and the hostile one is made to use them.
        let planted: Vec<u32> = lift::primes_below(1 << 28, &Context::default()).take(planted).map(|k| k.p()).collect();
        let product: Integer = planted.iter().copied().product();
        let script = format!("{ring} ideal I = {};", components.join("*"))
            .replace('N', &format!("number({product})"))
            .replace("2^500", "number(2)^500");
        let ideal = read(&script);
        let unlucky = hostile(&[&planted, &TINY_PRIMES[..tiny]].concat(), dull_words);
        let expected = answers(&ideal, with_named, &Context::default());
        for (found, expected) in answers(&ideal, with_named, &unlucky).iter().zip(&expected) {
            prop_assert_eq!(found, expected, "{}", script);
        }
        prop_assert!(unlucky.is_proven());
    }
}

/// Only matrices of some size are reduced through random combinations.
#[test]
fn combinations_that_miss_rows_change_no_basis() {
    for (field, system) in [
        (32003, "katsura(6)"),
        (32003, "cyclic(6)"),
        (0, "katsura(6)"),
    ] {
        let ideal = read(&format!("ring r={field},(x(1..6)),dp; ideal I={system};"));
        let expected = engine::groebner(&ideal, &Context::default()).unwrap();
        for dull_words in [100, u32::MAX] {
            let found = engine::groebner(&ideal, &hostile(&TINY_PRIMES, dull_words));
            assert!(found.unwrap() == expected);
        }
    }
}

#[test]
fn a_saturation_outlives_many_unlucky_primes_and_finds_a_high_power() {
    let cx = Context::default();
    let n: Integer = lift::primes(&cx).take(40).map(|k| k.p()).product();
    let basis = |text: &str| {
        let ideal = read(&format!(
            "ring r=0,(x,y,z),dp; number n={n}; ideal I={text};"
        ));
        engine::groebner(&ideal, &cx).unwrap()
    };
    let whole = basis("ideal(x-n*y-1,y-z^2)*ideal((z+1)^40,x)");
    let f = basis("z+1").polynomial(0);
    let found = cx.within(ENOUGH, |cx| crate::ideal::saturate(&whole, &f, cx));
    assert!(found.unwrap() == Some(basis("x*(x-n*y-1),x*(y-z^2),x-n*y-1,y-z^2")));
}

#[test]
fn a_cancelled_step_leaves_its_quotient_fit_for_the_next_attempt() {
    for field in ["0", "32003", "(0,t)"] {
        let ideal = read(&format!(
            "ring r={field},(x,y),dp; ideal I=(x^3-y-1)*(x-2),y^3-x*y-3;"
        ));
        let (cx, x) = (Context::default(), ideal.ring.variable(0));
        let algebra = || engine::Quotient::new(&engine::groebner(&ideal, &cx).unwrap()).unwrap();
        let (expected, _) = algebra().split_along(&x, &cx).unwrap();
        let (shared, mut cancelled) = (algebra(), 0);
        let found = (0..).find_map(|bits| {
            let found = cx
                .within(1 << bits, |cx| shared.split_along(&x, cx))
                .unwrap();
            cancelled += usize::from(found.is_none());
            found
        });
        assert!(cancelled > 8);
        assert_eq!(found.unwrap().0, expected);
    }
}

#[test]
fn a_guided_change_of_order_refuses_what_the_first_primes_agree_on() {
    let cx = Context::default();
    let n: Integer = lift::primes(&cx).take(40).map(|k| k.p()).product();
    let basis = |order: &str| {
        let script = format!("ring r=0,(x,y,z),{order}; ideal I=y^2-x*z+z^2, x^2-(1+{n})*y*z;");
        engine::groebner(&read(&script), &cx).unwrap()
    };
    let lex = basis("lp");
    assert!(engine::reordered(&basis("dp"), lex.ring(), &cx).unwrap() == lex);
}
