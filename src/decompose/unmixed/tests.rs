//! Each route on its own against the primary decomposition, on seeded ideals with planted components.

use super::*;
use crate::field::tests::{extension, functions, prime, sample};
use crate::poly::{Order, Ring};
use crate::random::Rng;
use hull::Route as HullRoute;
use std::sync::Arc;

/// A power of the ideal of a line, plane or point that is parallel to the axes, or of a parabola over it.
fn planted(ring: &Arc<Ring>, rng: &mut Rng) -> Basis {
    let free = rng.below(3) as usize;
    let mut generators = Vec::new();
    for x in (0..3)
        .filter(|&x| x == free || rng.below(3) > 0)
        .collect::<Vec<_>>()
    {
        let shift = match rng.below(4) {
            0 => ring.constant(sample(&ring.field, rng)),
            1 if x > 0 => ring.pow(&ring.variable(0), 2).unwrap(),
            _ => ring.zero(),
        };
        let f = ring.sub(&ring.variable(x), &shift);
        generators.push(ring.pow(&f, 1 + rng.below(2) as u32).unwrap());
    }
    ideal::basis(&Ideal::new(ring, generators), &Context::default()).unwrap()
}

fn cases(mut check: impl FnMut(&Presented, &Context)) {
    let fields = [
        prime("0"),
        prime("2"),
        prime("32003"),
        extension("2", &[1, 1, 1]),
        functions(prime("3"), "t"),
    ];
    let (mut rng, cx) = (Rng::new(15), Context::default());
    for k in fields {
        let ring = Ring::new(
            k,
            ["x", "y", "z"].map(String::from).into(),
            Order::degrevlex(3),
        );
        for _ in 0..12 {
            let components: Vec<Basis> = (0..3).map(|_| planted(&ring, &mut rng)).collect();
            let meet = ideal::intersect_all(&ring, &components, &cx).unwrap();
            check(&Presented::with_basis(&meet, &[]), &cx);
        }
    }
}

fn by_primes(ideal: &Presented, depth: Depth, cx: &Context) -> Option<Vec<Basis>> {
    let parts = parts_by_primes(ideal, depth, cx).unwrap()?;
    Some(
        parts
            .iter()
            .map(|part| part.ideal.basis(cx).unwrap().clone())
            .collect(),
    )
}

#[test]
fn every_route_gives_the_same_hull() {
    let mut linked = 0;
    cases(|ideal, cx| {
        let expected = by_primes(ideal, Depth::Top, cx).unwrap().remove(0);
        assert!(HullRoute::IndependentSets.hull(ideal, cx).unwrap() == expected);
        assert!(HullRoute::Linkage.hull(ideal, cx).unwrap() == expected);
        linked += usize::from(hull::complete_intersection(ideal, cx).unwrap().is_some());
    });
    assert!(linked >= 50, "{linked}");
}

#[test]
fn parts_have_the_associated_primes_of_their_dimension_and_intersect_in_the_ideal() {
    let (mut embedded, mut unique) = (0, 0);
    cases(|ideal, cx| {
        let isolated = Descent::new(ideal, None).run(Depth::Isolated, cx).unwrap();
        assert!(isolated == by_primes(ideal, Depth::Isolated, cx));
        embedded += usize::from(isolated.is_none());
        unique += usize::from(isolated.is_some_and(|parts| parts.len() > 1));

        let parts = Descent::new(ideal, None)
            .run(Depth::All, cx)
            .unwrap()
            .unwrap();
        let meet = ideal::intersect_all(ideal.ring(), &parts, cx).unwrap();
        assert!(meet == *ideal.basis(cx).unwrap());
        let primes = |ideals: &[Basis]| {
            let mut all = Vec::new();
            for ideal in ideals {
                let found =
                    Question::of(Goal::Associated).answer(&Presented::with_basis(ideal, &[]), cx);
                all.extend(
                    found
                        .unwrap()
                        .iter()
                        .map(|one| one.prime.basis(cx).unwrap().clone()),
                );
            }
            all.sort_by(Basis::compare);
            all
        };
        assert!(primes(&parts) == primes(&[meet]));
        let is_unmixed = mixture_by_hull(ideal, cx).unwrap().is_none();
        assert_eq!(is_unmixed, parts.len() == 1);
    });
    assert!(embedded >= 5 && unique >= 5, "{embedded} {unique}");
}
