//! Root isolation on polynomials whose roots are known, or crowd.

use super::roots::{Irreducible, Root};
use crate::flint::balls::Ball;
use crate::flint::integer_poly::IntegerPoly;
use crate::random::Rng;
use rug::ops::Pow;
use rug::{Integer, Rational};

fn product(factors: &[Vec<Integer>]) -> Vec<Integer> {
    let one = IntegerPoly::new(&[1.into()]);
    let product = factors.iter().fold(one, |f, g| f.mul(&IntegerPoly::new(g)));
    product.coefficients()
}

/// (scale x - centre)^2 - square.
fn quadratic(scale: &Integer, centre: i64, square: i64) -> Vec<Integer> {
    let centre = Integer::from(scale * centre) / 6u32;
    vec![
        centre.clone().square() - square,
        centre * scale * -2,
        scale.clone().square(),
    ]
}

/// Whether a root of a planted quadratic lies in the ball.
fn holds_root(ball: &Ball, f: &[Integer]) -> bool {
    let [re, im] = ball.bounds().unwrap();
    let centre = Rational::from((-f[1].clone(), Integer::from(&f[2] * 2)));
    let square = centre.clone().square() - Rational::from((&f[0], &f[2]));
    let brackets = |[a, b]: [Rational; 2], square: Rational| {
        (a.square() - &square) * (b.square() - &square) <= 0
    };
    if im[0] == 0 {
        square > 0 && brackets(re.map(|end| end - &centre), square)
    } else {
        re[0] <= centre && centre <= re[1] && brackets(im, -square)
    }
}

#[test]
fn planted_roots_are_found_at_every_scale() {
    let mut rng = Rng::new(1);
    for round in 0..40 {
        // Distinct primes keep the roots distinct and irrational, and a few centres make clusters within clusters.
        let squares = [2, -3, 5, -7, -11, 13, 17, -19, -23];
        let planted: Vec<Vec<Integer>> = squares[..1 + round % 9]
            .iter()
            .map(|&square| {
                let scale = Integer::from(10).pow(rng.below(4).pow(4) as u32);
                quadratic(&scale, rng.around_zero(3), square)
            })
            .collect();
        let f = Irreducible::new(product(&planted));
        let real = f.real_roots();
        let all = real
            .iter()
            .cloned()
            .chain(f.upper_roots(&real).into_iter().map(Root::Upper));
        let all: Vec<Ball> = all.map(|root| f.narrowed(&root, 2010).ball()).collect();
        assert!(all.iter().all(|root| root.accuracy() >= 2000));
        for (g, square) in planted.iter().zip(squares) {
            let count = all.iter().filter(|root| holds_root(root, g)).count();
            assert_eq!(count, if square > 0 { 2 } else { 1 });
        }
        assert_eq!(all.len(), planted.len() + real.len() / 2);
    }
}

#[test]
fn mignottes_two_close_roots_are_told_apart() {
    let mut f = vec![Integer::new(); 41];
    let a = Integer::from(10).pow(30);
    (f[0], f[1], f[2], f[40]) = ((-2).into(), a.clone() * 4, a.square() * -2, 1.into());
    let f = Irreducible::new(f);
    let real = f.real_roots();
    assert_eq!((real.len(), f.upper_roots(&real).len()), (4, 18));
    assert!(real[1].ball().accuracy() > 1900);
}

#[test]
fn discs_that_miss_a_root_or_share_one_are_refused() {
    let f = Irreducible::new([6, 0, 5, 0, 1].map(Integer::from).to_vec());
    let [low, again, high] =
        [2.0, 2.000001, 3.0].map(|square| Ball::point(0.0, f64::sqrt(square), 0));
    assert!(f.isolating(&[&low, &high], 2).is_some());
    assert!(f.isolating(&[&low, &again], 2).is_none());
    assert!(f.isolating(&[&low], 2).is_none());
    assert!(f.isolating(&[&low, &Ball::point(5.0, 1.0, 0)], 2).is_none());
}
