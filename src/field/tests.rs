//! The field axioms in every kind of field, the refusals of the constructors, and printing.

use super::*;
use rug::Integer;

pub fn prime(p: &str) -> AnyField {
    AnyField::of_characteristic(&p.parse().unwrap()).unwrap()
}

pub fn extension(p: &str, minpoly: &[i64]) -> AnyField {
    let k = prime(p);
    k.extension("a", &minpoly.iter().map(|&c| k.int(c)).collect::<Vec<_>>())
        .unwrap()
}

pub fn functions(k: AnyField, names: &str) -> AnyField {
    k.with_parameters(&names.chars().map(String::from).collect::<Vec<_>>())
}

const MERSENNE: &str = "170141183460469231731687303715884105727";

/// One or two fields of each kind.
pub fn every_kind() -> Vec<AnyField> {
    let constants = [
        prime("0"),
        prime("2"),
        prime("32003"),
        prime("4294967311"),
        prime(MERSENNE),
        extension("2", &[1, 1, 0, 1]),
        extension("32003", &[1, 0, 1]),
        extension(MERSENNE, &[1, 0, 1]),
        extension("0", &[-5, 0, 3]),
        extension("0", &[-2, 0, 0, 1]),
    ];
    let one_parameter = [0, 1, 2, 4, 5, 8].map(|i| functions(constants[i].clone(), "t"));
    let two_parameters = [functions(prime("0"), "st"), functions(prime("3"), "st")];
    [&constants[..], &one_parameter, &two_parameters].concat()
}

/// A linear form in 1 and the parameters.
pub fn sample(k: &AnyField, rng: &mut Rng) -> Scalar {
    let start = k.random(rng, 1);
    (0..k.parameters().len()).fold(start, |sum, i| {
        k.add(&sum, &k.mul(&k.parameter(i), &k.random(rng, 1)))
    })
}

fn sample_fraction(k: &AnyField, rng: &mut Rng) -> Scalar {
    let (numerator, denominator) = (k.mul(&sample(k, rng), &sample(k, rng)), sample(k, rng));
    if denominator.is_zero() {
        numerator
    } else {
        k.div(&numerator, &denominator)
    }
}

#[test]
fn the_axioms_hold_with_canonical_elements() {
    let rng = &mut Rng::new(1);
    for k in every_kind() {
        for _ in 0..25 {
            let [a, b, c] = [(); 3].map(|()| sample_fraction(&k, rng));
            assert_eq!(
                k.add(&k.add(&a, &b), &c),
                k.add(&a, &k.add(&c, &b)),
                "{k:?}"
            );
            assert_eq!(
                k.mul(&k.mul(&a, &b), &c),
                k.mul(&a, &k.mul(&c, &b)),
                "{k:?}"
            );
            assert_eq!(
                k.mul(&a, &k.sub(&b, &c)),
                k.sub(&k.mul(&a, &b), &k.mul(&a, &c)),
                "{k:?}"
            );
            assert_eq!(k.add(&a, &k.neg(&a)), Scalar::ZERO, "{k:?}");
            assert!(
                a.is_zero() || k.mul(&a, &k.inverse(&a)) == Scalar::ONE,
                "{k:?}"
            );
            let (numerator, denominator) = k.fraction(&a);
            assert_eq!(
                k.div(
                    &k.polynomial_in_parameters(numerator),
                    &k.polynomial_in_parameters(denominator)
                ),
                a
            );
        }
        assert_eq!(k.integer(&k.characteristic()), Scalar::ZERO);
    }
}

#[test]
fn evaluation_and_embedding_are_homomorphisms() {
    let rng = &mut Rng::new(2);
    for k in every_kind() {
        let larger = functions(k.clone(), "u");
        let u = larger.transcendental(k.transcendentals().len());
        let values: Vec<_> = (0..k.transcendentals().len())
            .map(|i| larger.add(&u, &larger.transcendental(i)))
            .collect();
        let (a, b) = (sample_fraction(&k, rng), sample_fraction(&k, rng));
        let value = |a: &Scalar| k.evaluate(a, &larger, &values).unwrap();
        assert_eq!(value(&k.mul(&a, &b)), larger.mul(&value(&a), &value(&b)));
        assert_eq!(
            larger.embed(&k, &k.add(&a, &b)),
            larger.add(&larger.embed(&k, &a), &larger.embed(&k, &b))
        );
    }
    let k = functions(prime("0"), "t");
    assert_eq!(
        k.evaluate(&k.inverse(&k.parameter(0)), &prime("0"), &[Scalar::ZERO]),
        None
    );
}

#[test]
fn what_is_no_field_is_refused_with_a_factor() {
    let reason = |result: crate::Result<AnyField>| result.unwrap_err().to_string();
    assert!(reason(AnyField::of_characteristic(&Integer::from(32001))).contains("factor 3"));
    let square = MERSENNE.parse::<Integer>().unwrap().square();
    assert!(reason(AnyField::of_characteristic(&square)).contains(MERSENNE));
    assert!(reason(AnyField::galois(&Integer::from(36), "a")).contains("prime power"));
    let quartic = [4, 0, 0, 0, 1].map(Scalar::Small);
    assert!(reason(prime("0").extension("a", &quartic)).contains("2*a+2"));
    assert!(
        reason(prime("2").extension("a", &[1, 0, 1].map(Scalar::Small))).contains("factor a+1")
    );
}

#[test]
fn a_field_given_by_its_order_has_the_conway_polynomial() {
    let k = AnyField::galois(&Integer::from(9), "a").unwrap();
    assert_eq!(k.minpoly_text(&k.parameters()).unwrap(), "a^2-a-1");
    assert_eq!(k.order().unwrap(), 9);
}

#[test]
fn coefficients_with_parameters_are_parenthesised() {
    let k = functions(extension("0", &[1, 0, 1]), "t");
    let (a, t) = (k.parameter(0), k.parameter(1));
    assert_eq!(k.text(&k.add(&a, &k.int(1))), "(a+1)");
    assert_eq!(
        k.text(&k.div(&k.mul(&t, &k.int(-3)), &k.add(&t, &k.int(1)))),
        "-(3*t)/(t+1)"
    );
    assert_eq!(k.text(&k.inverse(&k.add(&t, &a))), "(t-a)/(t^2+1)");
    assert_eq!(k.text(&k.div(&k.int(-2), &k.int(3))), "-2/3");
    assert_eq!(prime(MERSENNE).text(&prime(MERSENNE).int(-2)), "-2");
}

#[test]
fn residues_of_long_integers_are_those_of_gmp() {
    let mut rng = Rng::new(3);
    for p in [2, 3, 32003, 2_147_483_647] {
        for limbs in 0..14 {
            let random = (0..limbs).fold(Integer::new(), |n, _| (n << 64) + rng.word());
            let largest = (Integer::from(1) << (64 * limbs)) - 1u32;
            for n in [-random.clone(), random, largest, Integer::from(p) * -7] {
                assert_eq!(Fp::new(p).integer(&n), n.mod_u(p));
            }
        }
    }
}
