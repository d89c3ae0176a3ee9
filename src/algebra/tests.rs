//! The linear algebra against Gröbner runs that give the same ideals.

use super::*;
use crate::context::Context;
use crate::field::{Field, dense};
use crate::groebner::tests::{random_ideal, ring};
use crate::poly::{Block, Ideal, Order, factor};
use crate::random::Rng;
use crate::univariate;

fn basis(k: &Fp, ring: &Arc<Ring>, generators: Vec<Polynomial>) -> Basis {
    groebner::modular(k, &Ideal::new(ring, generators), &Context::default()).unwrap()
}

fn plus(algebra: &Algebra<Fp>, f: Polynomial) -> Basis {
    basis(
        &algebra.k,
        algebra.ring(),
        [algebra.basis.polynomials(), vec![f]].concat(),
    )
}

/// Products of two complete intersections, or of one with itself, which no element generates.
fn samples() -> impl Iterator<Item = (Algebra<Fp>, Rng)> {
    let mut rng = Rng::new(8);
    (0..60).filter_map(move |round| {
        let k = Fp::new([2, 3, 101, 2_147_483_647][round % 4]);
        let ring = ring(k.any(), 3);
        let first = random_ideal(&ring, &mut rng, 3, 7, 2).generators;
        let second = if round % 3 == 0 {
            first.clone()
        } else {
            random_ideal(&ring, &mut rng, 3, 7, 2).generators
        };
        let products = first
            .iter()
            .flat_map(|f| second.iter().map(|g| ring.mul(f, g).unwrap()))
            .collect();
        Some((
            Algebra::new(&k, &basis(&k, &ring, products)).ok()?,
            rng.fork(),
        ))
    })
}

#[test]
fn pieces_and_quotients_are_the_sums_of_ideals() {
    for (algebra, mut rng) in samples() {
        let (k, ring) = (algebra.k, algebra.ring().clone());
        let degree = 1 + rng.below(2) as usize;
        let element = random_ideal(&ring, &mut rng, 1, 3, degree)
            .generators
            .remove(0);
        assert_eq!(
            algebra.kernel(
                &algebra
                    .modulo(&algebra.coordinates(std::slice::from_ref(&element)).unwrap())
                    .unwrap()
            ),
            plus(&algebra, element.clone())
        );
        let map = algebra.map(&element).unwrap();
        let minimal = algebra.minimal_polynomial(&map, &mut rng).unwrap();
        let value = |f: &[u32]| algebra.polynomial(algebra.evaluate(f, &map).unwrap().row(0));
        assert!(value(&minimal).is_zero());
        let factors = factor::univariate(&k.any(), &univariate::scalars(&k, &minimal)).unwrap();
        let words = |f: &[Scalar]| f.iter().map(Scalar::word).collect::<Vec<_>>();
        assert!(
            factors
                .iter()
                .all(|(f, _)| !value(&dense::divide(&k, &minimal, &words(f)).0).is_zero())
        );
        let parts: Vec<_> = factors
            .iter()
            .map(|(f, e)| univariate::pow(&k, &words(f), *e))
            .collect();
        for (part, piece) in parts
            .iter()
            .zip(algebra.split(&map, &parts, &mut rng).unwrap().unwrap())
        {
            assert_eq!(algebra.kernel(&piece), plus(&algebra, value(part)));
        }
    }
}

#[test]
fn a_change_of_order_gives_that_order_s_basis() {
    for (algebra, _) in samples().filter(|(algebra, _)| algebra.degree() <= 16) {
        for order in [
            Order::lex(3),
            Order::new(vec![Block::Lex(1), Block::DegRevLex(2)], 3).unwrap(),
        ] {
            let target = algebra.ring().with_order(order);
            let expected = basis(
                &algebra.k,
                &target,
                algebra.basis.ideal().reordered(&target).generators,
            );
            assert_eq!(algebra.reordered(&target).unwrap(), expected);
        }
    }
}

#[test]
fn a_parametrisation_gives_back_the_variables() {
    let mut seen = 0;
    for (algebra, mut rng) in samples().filter(|(algebra, _)| algebra.degree() > 0) {
        let map = algebra.variable(2).unwrap();
        let Generation::Whole(found) = algebra.parametrise(&map, &mut rng).unwrap() else {
            continue;
        };
        for (x, numerator) in found.numerators.iter().enumerate() {
            let product = algebra
                .variable(x)
                .unwrap()
                .apply(&algebra.evaluate(&found.denominator, &map).unwrap());
            assert_eq!(product, algebra.evaluate(numerator, &map).unwrap());
        }
        seen += 1;
    }
    assert!(seen > 5);
}
