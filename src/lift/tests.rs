//! The driver on planted numbers, and on the bad luck that chance would hide.

use super::*;
use crate::field::Scalar;
use crate::random::Rng;
use rug::{Integer, Rational};

fn image_of(k: &Fp, shape: u32, numbers: &[Rational]) -> Option<Image> {
    Some(Image {
        shape: vec![shape],
        rows: vec![
            numbers
                .iter()
                .map(|q| k.rational(q))
                .collect::<Option<_>>()?,
        ],
    })
}

/// Lifts with a proof that knows the answer, and returns the number of candidates that it saw.
fn lifted(numbers: &[Rational], image: impl Fn(&Fp) -> Option<Image> + Sync) -> Result<usize> {
    let expected: Vec<Scalar> = numbers.iter().cloned().map(Scalar::from_rational).collect();
    let (job, mut seen) = (
        Job {
            stage: "test",
            stored: Stored::default(),
            image: &|k| Ok(image(k)),
        },
        0,
    );
    lift(&job, &Context::default(), |candidate| {
        seen += 1;
        Ok((candidate.rows[0].scalars() == expected).then_some(seen))
    })
}

fn first_primes(count: usize) -> Integer {
    primes().take(count).map(|k| k.p()).product()
}

#[test]
fn planted_fractions_come_back() {
    let mut rng = Rng::new(2);
    for words in [0, 1, 5, 60] {
        let mut integer = || {
            (0..words).fold(Integer::from(rng.around_zero(9)), |n, _| {
                (n << 64) + rng.word()
            })
        };
        let numbers: Vec<Rational> = (0..12)
            .map(|_| Rational::from((integer(), integer().abs() + 1)))
            .collect();
        assert_eq!(lifted(&numbers, |k| image_of(k, 0, &numbers)).unwrap(), 1);
    }
}

#[test]
fn a_reconstruction_that_looks_stable_too_early_is_refused() {
    let numbers = [
        Rational::from(first_primes(9) + 1),
        Rational::from((1, first_primes(3))),
    ];
    assert!(lifted(&numbers, |k| image_of(k, 0, &numbers)).is_ok());
    assert!(lifted(&numbers[..1], |k| image_of(k, 0, &numbers[..1])).unwrap() > 1);
}

#[test]
fn unlucky_primes_in_a_row_are_outlived() {
    let (numbers, wrong) = ([Rational::from((22, 7))], [Rational::from(3)]);
    for (count, shape) in [(1, 1), (1, 0), (20, 1), (20, 0)] {
        let unlucky = first_primes(count);
        let image = |k: &Fp| {
            if k.integer(&unlucky) == 0 {
                image_of(k, shape, &wrong)
            } else {
                image_of(k, 0, &numbers)
            }
        };
        assert!(lifted(&numbers, image).is_ok());
    }
}

#[test]
fn a_job_without_images_ends_in_an_error() {
    assert!(matches!(lifted(&[], |_| None), Err(Error::Internal(_))));
}
