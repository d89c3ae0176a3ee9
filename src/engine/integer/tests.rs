//! Random ideals, held to the definition of a strong basis without the criteria that shorten its computation.

use super::*;
use crate::poly::Order;
use proptest::prelude::{ProptestConfig, Strategy, prop, prop_assert, proptest};

fn plane() -> Arc<Ring> {
    let names = vec!["x".into(), "y".into()];
    Ring::new(AnyField::Rational, names, Order::degrevlex(2))
}

fn polynomial() -> impl Strategy<Value = Polynomial> {
    let term = ([0..3u32, 0..3], (-12..=12i64).prop_map(Scalar::Small));
    prop::collection::vec(term, 1..=3).prop_map(|terms| plane().collect(terms))
}

fn basis(generators: &[Polynomial]) -> StrongBasis {
    StrongBasis::new(
        &Ideal::new(&plane(), generators.to_vec()),
        &Context::default(),
    )
    .unwrap()
}

/// The S-polynomials and G-polynomials of all pairs.
fn combinations(basis: &StrongBasis) -> Vec<Polynomial> {
    let (ring, mut all) = (plane(), Vec::new());
    let elements = || basis.elements().iter().zip(basis.leading_terms());
    for (f, (m, a)) in elements() {
        for (g, (n, b)) in elements() {
            let raised = |f, own: &[u32], other: &[u32], c: &Integer| {
                let shift = [0, 1].map(|x| other[x].saturating_sub(own[x]));
                ring.mul_term(f, &shift, &Scalar::from_integer(c)).unwrap()
            };
            let (gcd, s, t) = a.clone().extended_gcd(b.clone(), Integer::new());
            for (s, t) in [(s, t), (b / &gcd, -a.clone() / &gcd)] {
                all.push(ring.add(&raised(f, m, n, &s), &raised(g, n, m, &t)));
            }
        }
    }
    all
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(100)
    })]

    #[test]
    fn a_basis_is_strong_and_does_not_depend_on_the_generators(
        mut generators in prop::collection::vec(polynomial(), 1..=3),
        factor in polynomial(),
    ) {
        let (ring, found) = (plane(), basis(&generators));
        prop_assert!(found.first_outside(&generators).unwrap().is_none());
        prop_assert!(found.first_outside(&combinations(&found)).unwrap().is_none());
        let multiple = ring.mul(&factor, &generators[0]).unwrap();
        generators.push(ring.add(&multiple, &generators[generators.len() - 1]));
        generators.reverse();
        prop_assert!(basis(&generators) == found);
    }

    #[test]
    fn a_contraction_is_the_saturation_by_the_leading_coefficients(
        generators in prop::collection::vec(polynomial(), 1..=2),
    ) {
        let (ideal, cx) = (basis(&generators), &Context::default());
        let rational = crate::engine::groebner(&ideal.over(&AnyField::Rational), cx).unwrap();
        let denominator = plane().constant(Scalar::from_integer(&ideal.denominator()));
        let saturation = ideal.saturate(&denominator, cx).unwrap();
        prop_assert!(ideal.contracted_above(&rational, cx).unwrap() == saturation);
        prop_assert!(StrongBasis::contracted(&rational, cx).unwrap() == saturation);
    }

    #[test]
    fn an_intersection_with_a_principal_ideal_is_a_multiple_of_the_quotient(
        generators in prop::collection::vec(polynomial(), 1..=2),
        f in polynomial(),
    ) {
        let (ideal, cx) = (basis(&generators), &Context::default());
        let quotient = ideal.quotient(&f, cx).unwrap();
        let multiples = quotient.elements().iter().map(|g| plane().mul(&f, g).unwrap());
        let meet = ideal.intersect(&basis(std::slice::from_ref(&f)), cx).unwrap();
        prop_assert!(basis(&multiples.collect::<Vec<_>>()) == meet);
        prop_assert!(ideal.contains(&meet).unwrap());
    }
}

#[test]
fn a_contraction_holds_what_no_primitive_generator_shows() {
    let ring = plane();
    let linear = |m: [u32; 2]| ring.collect([(m, Scalar::Small(2)), ([0, 0], Scalar::Small(-1))]);
    let rational = Basis::from_reduced(&ring, &[linear([1, 0]), linear([0, 1])]);
    let difference = ring.sub(&ring.variable(0), &ring.variable(1));
    assert_eq!(
        StrongBasis::contracted(&rational, &Context::default()).unwrap(),
        basis(&[linear([0, 1]), difference])
    );
}

#[test]
fn the_hilbert_series_tells_which_primes_divide_zero() {
    let (ring, cx) = (plane(), &Context::default());
    let linear =
        |m: [u32; 2], c| ring.collect([(m, Scalar::Small(c)), ([0, 0], Scalar::Small(-1))]);
    // Here 2 is a unit, and 3 annuls the second generator's primitive part.
    let second = ring.scale(&linear([0, 1], 1), &Scalar::Small(3));
    let ideal = basis(&[linear([1, 0], 2), second]);
    let rational = Basis::from_reduced(&ring, &[linear([1, 0], 2), linear([0, 1], 1)]);
    let is_regular = |p: u32| ideal.is_shown_regular(&p.into(), &rational, cx).unwrap();
    assert_eq!([2, 3, 5].map(is_regular), [true, false, true]);
}
