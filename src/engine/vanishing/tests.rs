//! The proof in fibres against exact arithmetic, and against remainders that are built to vanish in the first fibres.

use super::factors::coprime_factors;
use super::*;
use crate::engine::tests::read;
use crate::field::Field;
use crate::groebner::tests::random_ideal;
use crate::lift;
use crate::random::Rng;
use rug::Integer;

const FIELDS: [&str; 6] = ["0", "(0,t)", "(32003,t)", "(3,t)", "(0,s,t)", "(32003,s,t)"];

/// The verdicts of exact arithmetic and of the fibres.
fn verdicts(claim: Claim) -> (bool, Option<bool>) {
    fn over<D: Domain>(
        domain: &D,
        scalar: fn(&D::Entry) -> Scalar,
        claim: Claim,
    ) -> (bool, Option<bool>) {
        let cx = &Context::default();
        let conditions = Conditions::new(domain, claim, &cx.budget).unwrap();
        let rows: Vec<_> = (0..conditions.rows()).collect();
        let exact = conditions.hold(domain, &conditions.elements, &rows, &cx.budget);
        let sites = Sites::new(&claim.basis.ring().field, &conditions, scalar, cx).unwrap();
        (exact.unwrap(), sites.and_then(|s| s.verdict(cx).unwrap()))
    }
    match &claim.basis.ring().field {
        AnyField::Rational => over(&CompactIntegers::UNBOUNDED, |n| n.scalar(), claim),
        field => over(&Polynomials(field), Scalar::clone, claim),
    }
}

/// The verdicts on whether the last generator lies in the ideal of the others, which are taken for a basis.
fn membership(field: &str, generators: &str) -> (bool, Option<bool>) {
    let mut given = read(&format!(
        "ring r={field},(x,y,z,w),lp; ideal I={generators};"
    ));
    let members = &[given.generators.pop().unwrap()];
    verdicts(Claim {
        basis: &Basis::from_reduced(&given.ring, &given.generators),
        members,
        is_groebner: false,
    })
}

/// A polynomial that vanishes at these integers.
fn with_roots(roots: std::ops::Range<u32>) -> String {
    let factors: Vec<_> = roots.map(|root| format!("(t-{root})")).collect();
    factors.join("*")
}

/// The product of these among the primes that the proof takes.
fn primes(places: std::ops::Range<usize>) -> Integer {
    let all = lift::primes(&Context::default()).take(places.end);
    all.skip(places.start)
        .map(|k| Integer::from(k.p()))
        .product()
}

#[test]
fn fibres_judge_random_bases_as_exact_arithmetic_does() {
    let (mut rng, mut refuted) = (Rng::new(3), 0);
    for name in FIELDS.iter().cycle().take(36) {
        let ring = read(&format!("ring r={name},(x,y),dp; ideal I=x;")).ring;
        let mut given = random_ideal(&ring, &mut rng, 2, 4, 3);
        for (index, f) in given.generators.iter_mut().enumerate() {
            if let Some(count @ 1..) = Some(ring.field.transcendentals().len()) {
                let parameter = ring.field.transcendental(index % count);
                *f = ring.add(f, &ring.scale(&ring.variable(index), &parameter));
            }
        }
        let basis = &crate::engine::groebner(&given, &Context::default()).unwrap();
        let claim = Claim {
            basis,
            members: &given.generators,
            is_groebner: true,
        };
        assert_eq!(verdicts(claim), (true, Some(true)), "{given:?}");
        let mut altered = basis.polynomials();
        altered[0] = ring.add(&altered[0], &ring.one());
        if basis.len() > 1 {
            let basis = &Basis::from_reduced(&ring, &altered);
            let (exact, in_fibres) = verdicts(Claim {
                basis,
                members: &[],
                ..claim
            });
            assert_eq!(Some(exact), in_fibres, "{given:?}");
            refuted += usize::from(!exact);
        }
    }
    assert!(refuted > 10);
}

#[test]
fn a_remainder_that_vanishes_at_the_first_points_is_refused() {
    let [a, b, c] = [0..400, 400..800, 800..1200].map(with_roots);
    let refused = |generators: String| {
        assert_eq!(membership("(32003,t)", &generators), (false, Some(false)));
    };
    // The roots come from the entries of one chain, from the row itself, and from denominators alone.
    refused(format!("x-{a}*y, y-{b}*z, z-{c}*w, x"));
    refused(format!("x-{a}*w, y-w, x+{a}*({b}-1)*y"));
    refused(format!("(t^900+1)*x-w, (t^900+1+{a}*{b})*y-w, x-y"));
}

#[test]
fn a_remainder_that_the_first_primes_divide_is_refused() {
    let [a, b, c] = [0..70, 70..140, 140..210].map(primes);
    let large = Integer::from(&a * &b) * 4u32 + 1;
    for field in ["0", "(0,t)"] {
        for generators in [
            format!("x-{a}*y, y-{b}*z, z-{c}*w, x"),
            format!("{large}*x-w, ({large}+{a}*{b})*y-w, x-y"),
        ] {
            assert_eq!(membership(field, &generators), (false, Some(false)));
        }
    }
}

#[test]
fn parameters_take_values_that_keep_them_apart() {
    for power in 1..8 {
        for (s, t) in [("s", "t"), ("t", "s")] {
            let generators = format!("x-{s}^{power}*z, y-{t}*z, x-y");
            assert_eq!(membership("(0,s,t)", &generators), (false, Some(false)));
        }
    }
}

#[test]
fn sites_at_which_a_leading_coefficient_vanishes_count_for_nothing() {
    for (field, lead) in [
        ("0", primes(0..20).to_string()),
        ("(32003,t)", with_roots(0..60)),
    ] {
        assert_eq!(
            membership(field, &format!("{lead}*x-w, x")),
            (false, Some(false))
        );
        let generators = format!("{lead}*x-w, {lead}*y-w, x-y");
        assert_eq!(membership(field, &generators), (true, Some(true)));
    }
}

#[test]
fn a_field_with_too_few_points_gives_no_verdict() {
    let generators = "x-t^600*y, y-(t^409-t)*z, x";
    assert_eq!(membership("(1009,t)", generators), (false, None));
}

#[test]
fn coprime_factors_multiply_to_the_products() {
    let (k, mut rng) = (AnyField::Rational, Rng::new(2));
    for _ in 0..50 {
        let mut product = || (0..4).map(|_| 1 + rng.below(40) as i64).product();
        let products: Vec<_> = (0..6).map(|_| Scalar::Small(product())).collect();
        let factors = coprime_factors(&k, &products, &Context::default()).unwrap();
        for (index, product) in products.iter().enumerate() {
            let powers = factors
                .iter()
                .map(|f| k.pow(&f.value, f.exponents[index].into()));
            assert_eq!(*product, powers.fold(Scalar::ONE, |a, b| k.mul(&a, &b)));
        }
        let values: Vec<_> = factors
            .iter()
            .map(|f| f.value.to_rational().numer().clone())
            .collect();
        let lcm = values.iter().fold(Integer::from(1), |lcm, n| lcm.lcm(n));
        assert_eq!(lcm, values.iter().product::<Integer>());
    }
}
