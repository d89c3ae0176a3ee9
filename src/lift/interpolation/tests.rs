//! Planted rational functions come back from their values.

use super::oracle::power_product;
use super::*;
use crate::field::Fp;
use crate::lift::Image;

fn random_polynomial(k: &FibreField, width: usize, terms: usize, rng: &mut Rng) -> Sparse {
    let term = |_| {
        (
            (0..width).map(|_| rng.below(7) as u32).collect(),
            1 + rng.below(u64::from(k.prime.p()) - 1) as u32,
        )
    };
    let distinct: std::collections::BTreeMap<_, _> = (0..terms).map(term).collect();
    distinct.into_iter().collect()
}

fn at(k: &FibreField, f: &Sparse, point: &[u32]) -> u32 {
    f.iter().fold(0, |sum, (m, c)| {
        k.add(&sum, &k.mul(c, &power_product(k, point, m)))
    })
}

/// Rows with no denominator, with one factor, and with that squared beside another. Returns the points that they took.
fn points_for_planted(prime: u32, width: usize, terms: usize) -> u64 {
    let (k, mut rng) = (FibreField::over(Fp::new(prime)), Rng::new(width as u64));
    let [f, g, p, q] =
        [terms, terms, 3, 4].map(|terms| random_polynomial(&k, width, terms, &mut rng));
    let image = |point: &Vec<u32>| {
        let [f, g, p, q] = [&f, &g, &p, &q].map(|h| at(&k, h, point));
        let both = k.mul(&k.mul(&p, &p), &q);
        (both != 0).then(|| {
            let last = vec![k.div(&g, &both), k.div(&f, &q), 0];
            Image::of_rows(vec![
                vec![f, 1],
                Vec::new(),
                vec![0],
                vec![k.div(&f, &p)],
                last,
            ])
        })
    };
    let black_box = |points: &[Vec<u32>]| Ok(points.iter().map(image).collect());
    let found = interpolate(&k, width, &black_box, 0, &mut rng, &Context::default())
        .unwrap()
        .unwrap();
    for _ in 0..5 {
        let point = random_point(&k, width, &mut rng);
        let values = |row: &Vec<Sparse>| {
            row[1..]
                .iter()
                .map(|f| k.div(&at(&k, f, &point), &at(&k, &row[0], &point)))
                .collect()
        };
        assert_eq!(
            image(&point),
            Some(Image::of_rows(found.rows.iter().map(values).collect()))
        );
    }
    found.points
}

#[test]
fn planted_functions_come_back() {
    for (prime, width) in [
        (2, 1),
        (7, 2),
        (32003, 1),
        (32003, 2),
        (1_061_109_559, 1),
        (1_061_109_559, 3),
        (1_061_109_559, 14),
    ] {
        points_for_planted(prime, width, 6);
    }
}

#[test]
fn the_points_grow_with_the_terms_and_not_with_the_parameters() {
    // A dense polynomial of these degrees in 12 parameters has more than 10^15 terms.
    assert!(points_for_planted(1_061_109_559, 12, 10) < 20_000);
}

#[test]
fn values_of_no_rational_function_are_given_up() {
    let k = FibreField::over(Fp::new(101));
    let image = |point: &Vec<u32>| Some(Image::of_rows(vec![vec![k.pow(&2, point[0].into())]]));
    let noise = |points: &[Vec<u32>]| Ok(points.iter().map(image).collect());
    let found = interpolate(&k, 1, &noise, 0, &mut Rng::new(1), &Context::default());
    assert!(found.unwrap().is_none());
}

#[test]
fn roots_come_from_guesses_or_from_factoring_and_must_be_simple() {
    let k = FibreField::over(Fp::new(32003));
    let found = |wanted: &[u32], guesses: &[u32]| {
        let factors: Vec<_> = wanted.iter().map(|z| vec![k.neg(z), 1]).collect();
        let f = crate::univariate::product(&k, &factors);
        let found = roots::roots(&k, &f, guesses.iter().copied(), &Default::default());
        found
            .unwrap()
            .map(|all| Vec::from_iter(std::collections::BTreeSet::from_iter(all)))
    };
    for guesses in [&[][..], &[9, 4, 4], &[7, 1, 4, 30]] {
        assert_eq!(found(&[4, 7, 30], guesses), Some(vec![4, 7, 30]));
        assert_eq!(found(&[4, 4, 7], guesses), None);
        assert_eq!(found(&[0, 4, 7], guesses), None);
    }
}
