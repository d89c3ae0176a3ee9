//! The driver on planted numbers, and on the bad luck that chance would hide.

use super::*;
use crate::context::Context;
use crate::error::Error;
use crate::field::{Field, Fp, Scalar};
use crate::proof::Evidence;
use crate::random::Rng;
use rug::{Integer, Rational};

fn image_of(k: &Fp, shape: u32, numbers: &[Rational]) -> Option<Image> {
    let row = numbers
        .iter()
        .map(|q| k.rational(q))
        .collect::<Option<_>>()?;
    Some(Image {
        shape: vec![shape],
        rows: vec![row],
    })
}

/// Lifts with a proof that knows the answer, and returns the number of candidates that it saw.
fn candidates(job: &Job, numbers: &[Rational], cx: &Context) -> Run<Option<usize>> {
    let expected: Vec<Scalar> = numbers.iter().cloned().map(Scalar::from_rational).collect();
    let mut seen = 0;
    job.try_lift(cx, |candidate, prime| {
        seen += 1;
        let proven = candidate.prove(cx, |found| {
            Ok::<_, Stop>(
                (found.rows[0].scalars() == expected).then_some(Evidence::Annuls { prime }),
            )
        })?;
        Ok(proven.map(|_| seen))
    })
}

fn lifted(numbers: &[Rational], image: impl Fn(&Fp) -> Option<Image> + Sync) -> Option<usize> {
    candidates(
        &Job::new("test", &|k| Ok(image(k))),
        numbers,
        &Context::default(),
    )
    .unwrap()
}

fn first_primes(count: usize) -> Integer {
    primes(&Context::default())
        .take(count)
        .map(|k| k.p())
        .product()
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
        assert_eq!(lifted(&numbers, |k| image_of(k, 0, &numbers)), Some(1));
    }
}

#[test]
fn a_reconstruction_that_looks_stable_too_early_is_refused() {
    let numbers = [
        Rational::from(first_primes(9) + 1),
        Rational::from((1, first_primes(3))),
    ];
    assert!(lifted(&numbers, |k| image_of(k, 0, &numbers)).is_some());
    assert!(lifted(&numbers[..1], |k| image_of(k, 0, &numbers[..1])) > Some(1));
}

#[test]
fn unlucky_primes_in_a_row_are_outlived() {
    let (numbers, wrong) = ([Rational::from((22, 7))], [Rational::from(3)]);
    for (count, shape) in [(1, 1), (1, 0), (20, 1), (20, 0)] {
        let unlucky = first_primes(count);
        let image = |k: &Fp| match k.integer(&unlucky) {
            0 => image_of(k, shape, &wrong),
            _ => image_of(k, 0, &numbers),
        };
        assert!(lifted(&numbers, image).is_some());
    }
}

#[test]
fn thousands_of_useless_primes_are_outlived() {
    let (numbers, useless) = ([Rational::from(5)], first_primes(2000));
    let image = |k: &Fp| image_of(k, 0, &numbers).filter(|_| k.integer(&useless) != 0);
    assert_eq!(lifted(&numbers, image), Some(1));
}

#[test]
fn a_job_whose_images_dry_up_is_given_up() {
    let (numbers, useful) = (
        [Rational::from(Integer::from(Integer::u_pow_u(3, 200)))],
        first_primes(2),
    );
    let image = |k: &Fp| Ok(image_of(k, 0, &numbers).filter(|_| k.integer(&useful) == 0));
    let job = Job {
        patience: Patience::of_attempt(0),
        ..Job::new("test", &image)
    };
    let cx = Context::default();
    assert_eq!(candidates(&job, &numbers, &cx).unwrap(), None);
    assert!(matches!(
        job.lift(&cx, |_, _| Ok(Some(()))),
        Err(Stop::Failed(Error::Internal(_)))
    ));
}

/// Residues of no rational number.
fn noise(k: &Fp) -> crate::error::Result<Option<Image>> {
    let residue = k.random(&mut Rng::new(k.p().into()), 0);
    Ok(Some(Image::of_rows(vec![vec![residue]])))
}

#[test]
fn a_job_on_a_false_premise_ends() {
    let job = Job {
        premise: &|_| Ok(false),
        ..Job::new("test", &noise)
    };
    assert_eq!(candidates(&job, &[], &Context::default()).unwrap(), None);
}

#[test]
fn a_budget_cancels_a_lift() {
    let job = Job::new("test", &noise);
    let outcome = Context::default().within(100_000, |cx| Ok(candidates(&job, &[], cx)?));
    assert_eq!(outcome.unwrap(), None);
}

#[test]
fn only_an_image_that_is_computed_anew_confirms() {
    let (numbers, stored) = ([Rational::from(2)], [Rational::from(3)]);
    let (forged, anew) = (first_primes(6), |k: &Fp| Ok(image_of(k, 0, &numbers)));
    let read = |k: &Fp| {
        Ok(image_of(
            k,
            0,
            if k.integer(&forged) == 0 {
                &stored
            } else {
                &numbers
            },
        ))
    };
    let job = Job {
        image_anew: &anew,
        ..Job::new("test", &read)
    };
    assert_eq!(
        candidates(&job, &numbers, &Context::default()).unwrap(),
        Some(1)
    );
}
