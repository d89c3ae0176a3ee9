//! The operations against their defining properties, on seeded ideals.

use super::*;
use crate::field::AnyField;
use crate::field::tests::{extension, functions, prime, sample};
use crate::random::Rng;

/// Rings in three variables over several kinds of field.
fn rings() -> Vec<Arc<Ring>> {
    let fields = [
        prime("0"),
        prime("2"),
        prime("3"),
        prime("32003"),
        extension("0", &[1, 0, 1]),
        functions(prime("2"), "t"),
    ];
    fields
        .map(|k| {
            Ring::new(
                k,
                ["x", "y", "z"].map(String::from).into(),
                Order::degrevlex(3),
            )
        })
        .into()
}

/// A monomial plus a multiple of a monomial of the same degree, or of one less unless `homogeneous`.
fn binomial(ring: &Ring, rng: &mut Rng, homogeneous: bool) -> Polynomial {
    let degree = 1 + rng.below(3);
    let lower = degree - if homogeneous { 0 } else { rng.below(2) };
    let mut monomial = |degree: u64| {
        let mut m = vec![0; ring.width()];
        (0..degree).for_each(|_| m[rng.below(3) as usize] += 1);
        m
    };
    let (m, n) = (monomial(degree), monomial(lower));
    let f = ring.collect([
        (&m, crate::field::Scalar::ONE),
        (&n, sample(&ring.field, rng)),
    ]);
    if f.is_zero() { ring.variable(0) } else { f }
}

fn generated(ring: &Arc<Ring>, generators: Vec<Polynomial>) -> Basis {
    basis(&Ideal::new(ring, generators), &Context::default()).unwrap()
}

fn cases(mut check: impl FnMut(Basis, Basis, Polynomial)) {
    let mut rng = Rng::new(4);
    for ring in rings() {
        for round in 0..12 {
            let mut next = || binomial(&ring, &mut rng, round % 2 == 0);
            let (a, b, f) = (
                generated(&ring, vec![next(), next()]),
                generated(&ring, vec![next(), next()]),
                next(),
            );
            check(
                a,
                b,
                if round % 4 < 2 {
                    ring.variable(round % 3)
                } else {
                    f
                },
            );
        }
    }
}

#[test]
fn an_intersection_lies_in_both_and_has_the_right_size() {
    let cx = &Context::default();
    cases(|a, b, _| {
        let both = intersect(&a, &b, cx).unwrap();
        assert!(contains(&a, &both).unwrap() && contains(&b, &both).unwrap());
        assert_eq!(both, generated(a.ring(), both.polynomials()));
        // The modules A/(A ∩ B) and (A + B)/B are isomorphic.
        let either = sum(&a, &b.polynomials(), cx).unwrap();
        let left = both.hilbert_series().minus(&a.hilbert_series());
        let right = b.hilbert_series().minus(&either.hilbert_series());
        assert_eq!(left.measure(), right.measure());
        assert!(left == right || !is_homogeneous(&a) || !is_homogeneous(&b));
    });
}

#[test]
fn an_intersection_above_a_known_ideal_is_the_ordinary_one() {
    let cx = &Context::default();
    cases(|a, b, f| {
        let ring = a.ring();
        let components = [
            a.clone(),
            generated(ring, vec![f.clone(), ring.variable(2)]),
        ];
        for outer in [b, Basis::unit(ring)] {
            let all = [&components[..], std::slice::from_ref(&outer)].concat();
            let whole = intersect_all(ring, &all, cx).unwrap();
            let multiples = whole
                .polynomials()
                .into_iter()
                .map(|g| ring.mul(&g, &f).unwrap());
            for inner in [
                generated(ring, multiples.collect()),
                generated(ring, Vec::new()),
                whole.clone(),
            ] {
                assert_eq!(
                    intersect_above(&inner, &outer, &components, cx).unwrap(),
                    whole
                );
            }
        }
    });
}

#[test]
fn a_quotient_undoes_a_product() {
    let cx = &Context::default();
    cases(|a, _, f| {
        let ring = a.ring();
        let times = |ideal: &Basis| {
            generated(
                ring,
                ideal
                    .polynomials()
                    .iter()
                    .map(|g| ring.mul(g, &f).unwrap())
                    .collect(),
            )
        };
        assert_eq!(quotient(&times(&a), &f, cx).unwrap(), a);
        let principal = generated(ring, vec![f.clone()]);
        assert_eq!(
            times(&quotient(&a, &f, cx).unwrap()),
            intersect(&a, &principal, cx).unwrap()
        );
    });
}

#[test]
fn a_saturation_is_the_limit_of_quotients() {
    let cx = &Context::default();
    cases(|a, b, f| {
        let limit = |step: &dyn Fn(&Basis) -> Basis| {
            std::iter::successors(Some(a.clone()), |last| {
                Some(step(last)).filter(|next| next != last)
            })
            .last()
            .unwrap()
        };
        assert_eq!(
            saturate(&a, &f, cx).unwrap(),
            limit(&|last| quotient(last, &f, cx).unwrap())
        );
        assert_eq!(
            saturate_by_ideal(&a, &b, cx).unwrap(),
            limit(&|last| quotient_by_ideal(last, &b, cx).unwrap())
        );
    });
}

#[test]
fn a_chart_forgets_only_the_components_at_infinity() {
    let cx = &Context::default();
    cases(|a, _, _| {
        for x in (0..3).filter(|_| is_homogeneous(&a)) {
            let cone = homogenize(&dehomogenize(&a, x, cx).unwrap(), x, cx).unwrap();
            assert_eq!(cone, saturate(&a, &a.ring().variable(x), cx).unwrap());
        }
    });
}

#[test]
fn elimination_finds_the_equation_of_a_cusp() {
    for ring in rings() {
        let power = |x: usize, e: u32| ring.pow(&ring.variable(x), e).unwrap();
        let curve = vec![
            ring.sub(&power(0, 1), &power(1, 2)),
            ring.sub(&power(2, 1), &power(1, 3)),
        ];
        let cusp = generated(&ring, vec![ring.sub(&power(0, 3), &power(2, 2))]);
        assert_eq!(
            eliminate(&Ideal::new(&ring, curve), &[1], &Context::default()).unwrap(),
            cusp
        );
    }
}

#[test]
fn swelling_operations_are_lifted_and_tested() {
    let cx = Context::default();
    for k in [AnyField::Rational, extension("0", &[1, 0, 1])] {
        let ring = Ring::new(
            k,
            ["x", "y", "z"].map(String::from).into(),
            Order::degrevlex(3),
        );
        let read = |texts: &[&str]| crate::input::polynomials(&ring, texts, "test").unwrap();
        let of = |texts: &[&str]| basis(&Ideal::new(&ring, read(texts)), &cx).unwrap();
        let (curve, f) = (
            of(&["x^2-3^700*y-1", "z^2-x*y"]),
            read(&["x-5^500*z+7"]).remove(0),
        );
        let line = of(&["(x-5^500*z+7)^2", "y-2"]);
        let both = intersect(&curve, &line, &cx).unwrap();
        assert!(
            contains(&curve, &both).unwrap()
                && contains(&line, &both).unwrap()
                && both.measure().degree == 6
        );
        assert_eq!(saturate(&both, &f, &cx).unwrap(), curve);
        assert_eq!(
            quotient(&both, &ring.mul(&f, &f).unwrap(), &cx).unwrap(),
            curve
        );
        let absorbs = |limit| {
            let rest = operations::unabsorbed(&both, curve.polynomials(), &f, limit, &cx.budget);
            rest.unwrap().is_empty()
        };
        assert!(absorbs(2) && !absorbs(1));
    }
}

#[test]
fn the_hull_drops_a_prime_on_a_long_factor_and_keeps_what_only_looks_like_one() {
    for field in [prime("0"), prime("3")] {
        let names = ["x", "y", "u", "v"].map(String::from).into();
        let ring = &Ring::new(field, names, Order::degrevlex(4));
        let sum =
            |terms: &[[u32; 4]]| ring.collect(terms.iter().map(|m| (m, crate::field::Scalar::ONE)));
        let times = |f: &Polynomial, g: &Polynomial| ring.mul(f, g).unwrap();
        let (x, y) = (ring.variable(0), ring.variable(1));
        let (g, h) = (
            sum(&[[0, 0, 3, 0], [0, 0, 0, 2], [0; 4]]),
            sum(&[[0, 0, 0, 3], [0, 0, 1, 0], [0; 4]]),
        );
        let square = [times(&x, &x), times(&x, &y), times(&y, &y)];
        let with = |more: Vec<Polynomial>| generated(ring, [&square[..], &more].concat());
        // A double plane, which leads with g or with h, as the sequence of x and y has it.
        let normal = ring.add(&times(&g, &x), &times(&h, &y));
        let primary = with(vec![normal.clone()]);
        let at_points = vec![times(&g, &normal), times(&h, &normal)];
        let along_a_curve = vec![times(&ring.add(&g, &h), &normal)];
        for more in [vec![normal], at_points, along_a_curve] {
            assert_eq!(hull(&with(more), &Context::default()).unwrap(), primary);
        }
    }
}

fn parsed(field: &str, generators: &str) -> Ideal {
    crate::engine::tests::read(&format!(
        "ring r = {field},(x,y,u,v),dp; ideal I = {generators};"
    ))
}

#[test]
fn an_intersection_that_is_lifted_from_unlucky_primes_is_right() {
    let of = |generators| basis(&parsed("0", generators), &Context::default()).unwrap();
    // Modulo 3 and 5 the components agree, so their intersection is larger there.
    let components = [of("x-u^2, y-v"), of("x-(1+bigint(15)^400)*u^2, y-v")];
    let outer = of("x*y-bigint(7)^500*u*v+1, u-v^2");
    let all = [&components[..], std::slice::from_ref(&outer)].concat();
    let whole = intersect_all(outer.ring(), &all, &Context::default()).unwrap();
    let cx = &crate::engine::tests::hostile(&[3, 5], 0);
    let inner = of("(y-v)*(u-v^2)");
    assert_eq!(
        intersect_above(&inner, &outer, &components, cx).unwrap(),
        whole
    );
}

#[test]
fn only_accidental_denominators_are_left_out() {
    let cx = &Context::default();
    for field in ["0", "32003"] {
        let simple = |generators| {
            let ideal = parsed(field, generators);
            let found = denominators::simple(
                &ideal.ring,
                &[&[ideal.ring.variable(2)], &ideal.generators],
                cx,
            )
            .unwrap();
            found.iter().map(Polynomial::degree).collect::<Vec<_>>()
        };
        assert_eq!(simple("u^5+v^4+1, u^9"), [1]);
        assert_eq!(simple("u*(u^5+v^4+1)"), [1, 5]);
        assert_eq!(simple("u*(u^5+v^4+1), v^7*(u^5+v^4+1)"), [1, 5]);
        assert_eq!(simple("u^5+v^4+1, u^4+v^5+3"), [1, 5]);
    }
}

#[test]
fn the_hull_drops_a_prime_that_only_a_denominator_of_high_degree_meets() {
    let cx = &Context::default();
    for field in ["0", "32003"] {
        let of = |generators: &str| basis(&parsed(field, generators), cx).unwrap();
        // The prime has several independent sets.
        let (f, g) = ("(x*u-1)", "(y*v-u)");
        let normal = format!("((u^5+v^2+1)*{f}+(v^5+u+1)*{g})");
        let with = |factor: &str| of(&format!("{f}^2, {f}*{g}, {g}^2, {factor}*{normal}"));
        let primary = hull(&with("1"), cx).unwrap();
        assert!(contains(&primary, &with("1")).unwrap());
        assert_eq!(
            primary.measure().degree,
            2 * of(&format!("{f}, {g}")).measure().degree
        );
        for factor in ["(u-2)", "(u^6+v^5+2)", "(x^5+v^5+3)"] {
            assert_eq!(hull(&with(factor), cx).unwrap(), primary);
        }
    }
}

#[test]
fn a_curve_loses_an_embedded_point_of_high_degree() {
    let cx = &Context::default();
    for field in ["0", "32003"] {
        let curve = "x^2+y*u+v^2-1, y^2+x*v+3*u-2, u^2+x*y+v";
        let point = format!("ideal({curve})^2, v^5+v+3");
        let mixed = parsed(field, &format!("intersect(ideal({curve}), ideal({point}))"));
        let prime = basis(&parsed(field, curve), cx).unwrap();
        assert_eq!(hull(&basis(&mixed, cx).unwrap(), cx).unwrap(), prime);
    }
}

#[test]
fn rows_that_an_unlucky_prime_screens_out_are_not_lost() {
    let of = |generators: &str| basis(&parsed("0", generators), &Context::default()).unwrap();
    let dense = |c: u32| format!("(x+y+u+v+1)^2-{c}*x-3, (x-y+2*u+v-2)^2-y, (x+3*y-u+v+1)^2-u*v");
    // The two curves agree modulo 101.
    let (a, b) = (of(&dense(1)), of(&dense(102)));
    let both = intersect(&a, &b, &Context::default()).unwrap();
    assert_eq!(both.measure().degree, 16);
    let f = &parsed("0", &dense(102)).generators[0];
    for primes in [[101], [2], [7]] {
        let cx = &crate::engine::tests::hostile(&primes, 0);
        assert_eq!(intersect(&a, &b, cx).unwrap(), both);
        assert_eq!(quotient(&both, f, cx).unwrap(), a);
        assert_eq!(saturate(&both, f, cx).unwrap(), a);
    }
}
