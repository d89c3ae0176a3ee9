//! Each proof of the search on a case that it must refuse, and each strategy against the others.

use super::contraction::{Contraction, Way};
use super::exponents::{Germ, Module};
use super::local;
use super::perfect;
use super::piece::Piece;
use super::point::Point;
use super::products;
use super::slice::{self, Shown};
use super::split::{Branch, Leaves, Outcome, Tactic};
use super::unmixed::has_unmixed_image;
use crate::context::Context;
use crate::engine::tests::{hostile, read};
use crate::ideal::{self, Presented};
use crate::poly::record::{Reader, Record};
use crate::poly::{Basis, Ideal};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub fn generated(field: &str, generators: &str) -> Ideal {
    read(&format!(
        "ring r = {field},(x,y,z,w),dp; ideal I = {generators};"
    ))
}

pub fn basis(field: &str, generators: &str) -> Basis {
    ideal::basis(&generated(field, generators), &Context::default()).unwrap()
}

pub fn piece(field: &str, prime: &str) -> Piece {
    let base = basis(field, prime);
    Piece {
        dimension: base.measure().dimension,
        base,
        solved: Vec::new(),
    }
}

/// Ordinary runs, and runs whose primes are tiny.
pub fn contexts() -> impl Iterator<Item = Context> {
    let seeded = |cx: Context| (0..8).map(move |seed| Context { seed, ..cx.clone() });
    [Context::default(), hostile(&[2, 3], 0), hostile(&[5, 7], 4)]
        .into_iter()
        .flat_map(seeded)
}

#[test]
fn an_image_shows_unmixed_only_what_is() {
    let cx = &Context::default();
    let surface = basis("0", "(x+2*y+3*z+w+1)^7-x, (x-y+z-2*w+3)^6+y*z");
    assert!(has_unmixed_image(&surface, cx).unwrap());
    let with = |point: &str| ideal::intersect(&surface, &basis("0", point), cx).unwrap();
    for mixed in [with("x, y, z, w"), with("x-1, y-35, z+35, w^2")] {
        for cx in [Context::default(), hostile(&[5, 7], 0)] {
            assert!(!has_unmixed_image(&mixed, &cx).unwrap());
        }
    }
}

#[test]
fn leaves_are_stored_with_their_shared_substitutions_once() {
    let input = Presented::new(&generated("0", "x-y^2-z*w, y*z*(y-w)*(z-w^2)*(w-1)"));
    let (ring, cx) = (input.ring(), &Context::default());
    let leaves = Branch::new(&input, 0, cx).unwrap().split(cx).unwrap();
    let words = Leaves(leaves.clone()).words(ring);
    let read: Leaves = Reader::whole(&words, ring).unwrap();
    assert_eq!(read.0.words(ring), leaves.words(ring));
    assert!(words.len() < leaves.words(ring).len());
}

#[test]
fn slices_prove_only_what_is_true() {
    let cx = &Context::default();
    for field in ["0", "32003", "(0,t)"] {
        let prime = basis(field, "x^2+y^3+z*w-1, y^2+z^2+w^3+x*y");
        assert_eq!(
            slice::examine(&prime, cx).unwrap(),
            Shown {
                is_irreducible: true,
                is_unmixed: true
            }
        );
        for cx in contexts() {
            for reducible in [
                "x^2-z^3-w, y^2-z^3-w",
                "(x^2+y*z-1)^2, w^2-x*y",
                "(x^2-y)*(x^2-y-30), z^2-w",
            ] {
                assert!(
                    !slice::examine(&basis(field, reducible), &cx)
                        .unwrap()
                        .is_irreducible,
                    "{reducible}"
                );
            }
            for mixed in ["x^2, x*y", "x*y, x*z", "(x^2+y^2-z*w)*x, (x^2+y^2-z*w)*y"] {
                assert!(
                    !slice::is_cohen_macaulay(&basis(field, mixed), &cx).unwrap(),
                    "{mixed}"
                );
            }
        }
    }
}

#[test]
fn guided_slices_tell_a_surface_from_a_union() {
    let (first, second) = ("x^7+y^6*z+w^5-x*z+1", "y^4-z^3*w+x*y-2");
    for cx in [Context::default(), hostile(&[5, 7], 4)] {
        let union = basis("0", &format!("{first}, ({second})*(z^2-x*w+y)"));
        let shown = slice::examine(&union, &cx).unwrap();
        assert!(!shown.is_irreducible);
        let factor = generated("0", second).generators;
        assert!(!slice::are_regular(&union, &factor, &cx).unwrap());
    }
    let surface = basis("0", &format!("{first}, ({second})*(z^2-x*w+y)+w"));
    assert_eq!(surface.measure().degree, 42);
    assert!(
        slice::examine(&surface, &Context::default())
            .unwrap()
            .is_irreducible
    );
}

#[test]
fn slices_prove_a_product_of_curves_irreducible() {
    for field in ["0", "32003"] {
        let product = basis(field, "x^6+x*y^2+y^6+y+1, z^6+z*w^3+w^6+w+2");
        let cx = |seed| Context {
            seed,
            ..Context::default()
        };
        let proven =
            (0..4).filter(|&seed| slice::examine(&product, &cx(seed)).unwrap().is_irreducible);
        assert!(proven.count() >= 2);
    }
}

#[test]
fn a_slice_shows_no_zero_divisor_to_be_regular() {
    for field in ["0", "7", "32003", "(0,t)"] {
        let are_regular = |ideal: &str, all: &str, cx: &Context| {
            slice::are_regular(&basis(field, ideal), &generated(field, all).generators, cx).unwrap()
        };
        // A divisor of zero on a component of the top dimension, on an embedded one and on a smaller one.
        for (ideal, divisor) in [
            ("x*(y^2-z*w-1), w-z^2", "y, x"),
            ("x^2, x*y", "y"),
            ("x*y, x*z", "y"),
            ("(6*x-1)*y", "6*x-1"),
        ] {
            assert!(
                contexts().all(|cx| !are_regular(ideal, divisor, &cx)),
                "{ideal} over {field}"
            );
        }
        assert!(
            field == "7" || are_regular("x*z-y^2, y*w-z^2, x*w-y*z", "x, y+w", &Context::default())
        );
    }
}

#[test]
fn low_degrees_reach_only_a_cohen_macaulay_prime() {
    let cx = &Context::default();
    for field in ["0", "32003"] {
        let saturated = |generators: &str| {
            let (start, factors) = (
                generated(field, generators),
                generated(field, "x").generators,
            );
            let mut cone = ideal::Cone::new(&start, &factors, &[]).unwrap();
            let is_reached = perfect::is_soon_reached(&mut cone, &factors, 2, 2, cx).unwrap();
            let found = ideal::basis(&Ideal::new(&start.ring, cone.generators()), cx).unwrap();
            (is_reached, found)
        };
        // The twisted cubic is Cohen-Macaulay, and the rational quartic is not.
        let cubic = basis(field, "x*z-y^2, y*w-z^2, x*w-y*z");
        assert_eq!(saturated("x*z-y^2, x*w-y*z"), (true, cubic));
        let quartic = basis(field, "x*w-y*z, y^3-x^2*z, z^3-y*w^2, x*z^2-y^2*w");
        assert_eq!(saturated("x*w-y*z, y^3-x^2*z"), (false, quartic));
    }
}

#[test]
fn an_image_never_hides_a_dimension() {
    let dense = "(x+y+z+w)^4*(x-y), (x+y+z+w)^4*(z+2*w)";
    for cx in contexts() {
        assert!(ideal::dimension_bound(&generated("0", dense), &cx).unwrap() >= Some(3));
    }
    // Modulo 2 and 3 the affine hypersurface has gone to infinity, so only cones may be judged by an image.
    let affine = generated("0", "6*(x+y+z+w)^6-1");
    assert_eq!(
        ideal::dimension_bound(&affine, &hostile(&[2, 3], 0)).unwrap(),
        None
    );
}

#[test]
fn an_image_shows_no_zero_divisor_to_be_regular() {
    for field in ["0", "32003", "(0,t)"] {
        // One zero divisor is homogeneous, one is not, and one lies only in an embedded prime.
        let mixed = basis(
            field,
            "intersect(ideal(6*x-y^2, z*w-1), ideal(x, y), ideal(x^2, y^2, z-30))",
        );
        let is_shown = |f: &str, cx: &Context| {
            ideal::is_shown_regular(&mixed, &generated(field, f).generators[0], cx).unwrap()
        };
        for cx in contexts() {
            for divisor in ["x+y", "6*x-y^2+30*z*w-30", "z-30"] {
                assert!(!is_shown(divisor, &cx), "{divisor} over {field}");
            }
        }
        assert!(is_shown("x+2*y+3*z+5*w", &Context::default()));
    }
}

#[test]
fn substitutions_show_only_a_field() {
    let degree = |generators: &str| {
        let given = generated("(0,t)", generators);
        super::degree_of_field(&Presented::new(&given), &Context::default()).unwrap()
    };
    assert_eq!(degree("x^2-t, y*x-1, z-x-y, w*z-t"), Some(2));
    for other in [
        "(x^2-t)^2, y*x-1, z-x-y, w*z-t",
        "x^2-t^2, y*x-1, z-x-y, w*z-t",
        "x^2-t, y^2-t, z-x, w",
        "x^2-t, y*x-1, z-x-y, w*(z-x-y)",
    ] {
        assert_eq!(degree(other), None, "{other}");
    }
}

#[test]
fn interpolated_points_are_the_minimal_primes() {
    let mut eager = Context::default();
    eager.chance.loses_first_turn = true;
    for field in ["(0,t)", "(3,t)", "(32003,t)"] {
        for generators in [
            "x^2-t, y*x-1, (x+y)*z-t-1, w*z-x",
            "(x^2-t)*(x-t), y*x-1, (x+y)*z-t-1, w*(z-x)-y",
            "x*(x^2-t), x*y-t*x, (y-x)*z-1, w-x*z",
        ] {
            let search = super::primes::Search {
                ideal: &Presented::new(&generated(field, generators)),
                wants_bases: true,
                listener: None,
            };
            let prime = |found: &super::Finding| found.prime.basis(&eager).unwrap().clone();
            let mut found = Vec::from_iter(search.above(0, &eager).unwrap().iter().map(prime));
            let whole = basis(field, generators);
            let mut expected = super::primes::above(&whole, 0, &Context::default()).unwrap();
            found.sort_by(Basis::compare);
            expected.sort_by(Basis::compare);
            assert!(found == expected, "{field} {generators}");
        }
    }
}

#[test]
fn only_a_cone_has_its_embedded_point_at_the_origin() {
    for w in ["w", "(w-1)"] {
        let point = basis("0", &format!("x, y, z, {w}"));
        let products = ["x", "y", "z", w].map(|f| format!("{f}*(x^2-y*z)"));
        let (inner, outer) = (basis("0", &products.join(",")), basis("0", "x^2-y*z"));
        let gap = inner.hilbert_series().minus(&outer.hilbert_series());
        let found = super::support::support(&inner, &outer, &gap.measure(), &Context::default());
        let [only] = &found.unwrap()[..] else {
            panic!("not one prime")
        };
        assert!(only.prime == point && only.share == 1);
    }
}

#[test]
fn a_point_refutes_no_true_containment_and_shows_no_false_rank() {
    let (surface, double) = (
        piece("0", "6*x^2+y^2-z, w-x*y"),
        generated("0", "(6*x^2+y^2-z)^2, w-x*y"),
    );
    let inside = generated("0", "(6*x^2+y^2-z)*(x+1/6), w^2-x^2*y^2");
    let mut found = 0;
    for cx in contexts() {
        let Some(point) = Point::on(&surface, &cx).unwrap() else {
            continue;
        };
        assert!(!point.lies_outside(&inside.generators));
        assert!(point.jacobian_rank(&double) < 2);
        let length = point.length(&double, &Presented::with_basis(&surface.base, &[]), 2, &cx);
        assert!(length.unwrap().is_none_or(|length| length == 2));
        found += usize::from(point.lies_outside(&generated("0", "x").generators));
    }
    assert!(found >= 8);
}

#[test]
fn only_a_smooth_point_shows_a_containment() {
    let shows = |curve: &str, ideal: &str, prime: &str, cx: &Context| {
        let point = Point::on(&piece("0", curve), cx).unwrap();
        let prime = basis("0", prime);
        point.is_some_and(|point| {
            point.is_smooth_on(&generated("0", ideal), &prime, prime.measure().dimension)
        })
    };
    assert!(shows(
        "x, y-z^2, w",
        "x*(x-1), x*(w-2)",
        "x",
        &Context::default()
    ));
    for cx in contexts() {
        // The curve lies in another component, which meets this one modulo the tiny primes.
        assert!(!shows("x-210, y, z", "x*(x-210)", "x", &cx));
        assert!(!shows("x-210, y, z", "x*(x-210), x*y", "x", &cx));
        assert!(!shows("x-1, y, z", "x*(x-1)", "x", &cx));
        // Modulo the tiny primes this basis vanishes on the curve, but loses a leading monomial.
        assert!(!shows("x-1, y, z", "y, z", "y, z+210*x", &cx));
    }
}

#[test]
fn a_singular_point_gives_no_length() {
    let (cx, cusp) = (&Context::default(), generated("0", "x^2-y^3, z, w"));
    let origin = Point::on(&piece("0", "x, y, z, w"), cx).unwrap().unwrap();
    assert_eq!(
        origin.length(&cusp, &Presented::new(&cusp), 1, cx).unwrap(),
        None
    );
}

#[test]
fn layers_reach_the_isolated_component() {
    let ideal = generated(
        "0",
        "intersect(ideal(x^3, x*y-z*x^2, y^2), ideal(x-1, w), ideal(x, y, z)^5)",
    );
    let found =
        local::isolated_component(&ideal.generators, &basis("0", "x, y"), &Context::default());
    assert!(found.unwrap() == basis("0", "x^3, x*y-z*x^2, y^2"));
}

fn component_of(germ: &Germ) -> Basis {
    let cx = &Context::default();
    germ.component(|all| germ.module.component(&all, cx), cx)
        .unwrap()
}

#[test]
fn a_special_fibre_is_not_trusted_for_an_embedded_component() {
    let (cx, prime) = (&Context::default(), basis("32003", "x, y"));
    let z = Germ::place(&prime).1[2].as_ref().unwrap().word();
    // In the fibre of the search x^2 lies in the ideal, and elsewhere only x^3 does.
    let inner = generated("32003", &format!("x^2-(z-{z})*x*y, x*y^2"));
    let line = basis("32003", "x");
    let germ = Germ {
        module: Module {
            inner: &inner.generators,
            outer: &line.polynomials(),
            prime: &prime,
            length: &2.into(),
        },
        elements: &prime.polynomials(),
    };
    let meet = ideal::intersect(&component_of(&germ), &line, cx).unwrap();
    assert!(meet == ideal::basis(&inner, cx).unwrap());
}

#[test]
fn products_in_an_ideal_are_the_minimal_ones() {
    let ideal = basis("32003", "x-2*y, y^3, z, w");
    let factors = generated("32003", "x, y, z").generators;
    let mut words = products::minimal_in(&ideal, &factors, &Context::default()).unwrap();
    words.sort();
    assert_eq!(
        words,
        [[0, 0, 1], [0, 3, 0], [1, 2, 0], [2, 1, 0], [3, 0, 0]]
    );
    // No power of a unit ever vanishes.
    let factors = generated("32003", "x-1, z").generators;
    let words = products::minimal_in(&ideal, &factors, &Context::default()).unwrap();
    assert_eq!(words, [[0, 1]]);
}

#[test]
fn a_component_in_a_large_box_meets_the_others_in_the_ideal() {
    let (cx, prime) = (&Context::default(), basis("32003", "x, y, z"));
    let w = Germ::place(&prime).1[3].as_ref().unwrap().word();
    // With the second coefficient, x*y vanishes in the fibre of the search alone.
    for coefficient in ["w".into(), format!("(w-{w})")] {
        let outer = generated("32003", &format!("x*y-{coefficient}*z^11, x^11-y^11"));
        let ring = &outer.ring;
        let multiples = prime
            .polynomials()
            .into_iter()
            .map(|x| ring.mul(&x, &outer.generators[1]).unwrap());
        let inner = Ideal::new(
            ring,
            multiples.chain([outer.generators[0].clone()]).collect(),
        );
        let germ = Germ {
            module: Module {
                inner: &inner.generators,
                outer: &outer.generators,
                prime: &prime,
                length: &1.into(),
            },
            elements: &prime.polynomials(),
        };
        let component = component_of(&germ);
        let meet = ideal::intersect(&component, &ideal::basis(&outer, cx).unwrap(), cx).unwrap();
        assert!(meet == ideal::basis(&inner, cx).unwrap());
        assert!(ideal::hull(&component, cx).unwrap() == component);
    }
}

/// Short equations that are linear in some variables, as those of geometry are.
pub fn systems() -> impl Strategy<Value = String> {
    let monomial = prop::sample::select(vec![
        "1", "x", "y", "z", "w", "x*y", "x*z", "y*w", "z*w", "z^2", "w^2", "x*w^2",
    ]);
    let term = (-2..3, monomial).prop_map(|(c, m)| format!("({c})*{m}"));
    let equation = prop::collection::vec(term, 2..4).prop_map(|terms| terms.join("+"));
    prop::collection::vec(equation, 2..4).prop_map(|all| all.join(","))
}

/// The primes of all pieces that one tactic finds, each contracted in all ways.
fn primes_by(tactic: Tactic, ideal: &Presented, cx: &Context) -> Vec<Basis> {
    let (mut open, mut primes) = (
        Branch::new(ideal, 0, cx)
            .unwrap()
            .explore(tactic, cx)
            .unwrap(),
        Vec::new(),
    );
    while let Some(outcome) = open.pop() {
        match outcome {
            Outcome::Waiting(_, branch) => open.extend(branch.resume(&[], cx).unwrap()),
            Outcome::Irreducible(piece) => {
                let contraction = Contraction {
                    piece: &piece,
                    generators: ideal.generators(),
                    separators: None,
                    nonzero: Vec::new(),
                };
                let [first, rest @ ..] = [Way::Stepwise, Way::Dividing, Way::Eliminating]
                    .map(|way| contraction.by(way, cx).unwrap().basis(cx).unwrap().clone());
                assert!(rest.iter().all(|other| *other == first));
                let soon = contraction.by_fastest(&[Way::Dividing], cx).unwrap();
                assert_eq!(*soon.basis(cx).unwrap(), first);
                assert_eq!(first.measure().dimension, piece.dimension);
                primes.push(first);
            }
        }
    }
    let is_minimal = |prime: &&Basis| {
        primes
            .iter()
            .all(|other| other == *prime || !ideal::contains(prime, other).unwrap())
    };
    let mut minimal: Vec<Basis> = primes.iter().filter(is_minimal).cloned().collect();
    minimal.sort_by(Basis::compare);
    minimal
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(150) })]

    #[test]
    fn all_tactics_and_ways_find_the_primes_of_the_radical(generators in systems(), field in prop::sample::select(vec!["0", "2", "3", "32003"])) {
        let (cx, input) = (&Context::default(), generated(field, &generators));
        let [first, rest @ ..] = [Tactic::Substitute, Tactic::Either, Tactic::Basis, Tactic::Whole].map(|tactic| primes_by(tactic, &Presented::new(&input), cx));
        prop_assert!(rest.iter().all(|other| *other == first));
        prop_assert!(first.windows(2).all(|pair| pair[0] != pair[1]));
        let (whole, radical) = (ideal::basis(&input, cx).unwrap(), ideal::intersect_all(&input.ring, &first, cx).unwrap());
        prop_assert!(ideal::contains(&radical, &whole).unwrap());
        prop_assert!(ideal::saturate_by_ideal(&whole, &radical, cx).unwrap().is_unit());
    }

    /// A quick basis would answer these small ideals, so the route without one is called directly.
    #[test]
    fn the_answer_is_the_same_with_and_without_the_basis(generators in systems(), power in 1..3, field in prop::sample::select(vec!["0", "3", "32003"])) {
        use crate::decompose::Goal;
        let (cx, input) = (&Context::default(), generated(field, &format!("ideal({generators})*1, (x*y-z)^{power}*w")));
        let whole = ideal::basis(&input, cx).unwrap();
        let components = |ideal: &Presented| {
            let found = super::Question::of(Goal::Primary).answer(ideal, cx).unwrap();
            let mut primaries: Vec<Basis> = found.iter().map(|found| found.primary_basis(cx).unwrap()).collect();
            primaries.sort_by(Basis::compare);
            primaries
        };
        let late = components(&Presented::new(&input));
        prop_assert!(late == components(&Presented::with_basis(&whole, &input.generators)));
        prop_assert!(ideal::intersect_all(&input.ring, &late, cx).unwrap() == whole);
        let fresh = Presented::new(&input);
        let primes = super::Question::of(Goal::Primes).answer(&fresh, cx).unwrap();
        prop_assert_eq!(super::measure(&Presented::new(&input), &primes, cx).unwrap(), whole.measure());
    }
}

#[test]
fn a_slice_over_a_number_field_proves_only_what_is_prime_over_it() {
    let is_shown_prime = |f: &str| {
        let given = read(&format!(
            "ring r = (0,a),(x,y,z),dp; minpoly = a^2-2; ideal I = {f};"
        ));
        let cx = &Context::default();
        slice::examine(&ideal::basis(&given, cx).unwrap(), cx)
            .unwrap()
            .is_irreducible
    };
    assert!(is_shown_prime("x^3-a*y^2*z-z-y"));
    assert!(!is_shown_prime("x^2-2*y^2"));
}
