//! Records read back as what was written, over every kind of field, and words of another length are none.

use super::*;
use crate::field::tests::{every_kind, sample};
use crate::poly::Order as TermOrder;
use crate::random::Rng;

/// A quotient of products, so that fractions and long integers occur.
fn coefficient(ring: &Ring, rng: &mut Rng) -> Scalar {
    let k = &ring.field;
    let large = k.integer(&(Integer::from(rng.word()) << rng.below(100) as u32));
    let (numerator, denominator) = (k.mul(&sample(k, rng), &large), sample(k, rng));
    match rng.below(3) {
        0 => sample(k, rng),
        _ if denominator.is_zero() => numerator,
        _ => k.div(&numerator, &denominator),
    }
}

fn polynomial(ring: &Ring, rng: &mut Rng) -> Polynomial {
    let terms = (0..rng.below(5)).map(|_| {
        let m = [0, 1, 1 << 20].map(|scale| scale * rng.below(4) as u32);
        (m, coefficient(ring, rng))
    });
    ring.collect(terms.collect::<Vec<_>>())
}

#[test]
fn values_come_back_whole_and_only_from_all_their_words() {
    type Value = ((Vec<Polynomial>, Option<Basis>), (i64, (Integer, bool)));
    let mut rng = Rng::new(11);
    for k in every_kind() {
        let ring = Ring::new(
            k,
            ["x", "y", "z"].map(String::from).into(),
            TermOrder::degrevlex(3),
        );
        for round in 0..12 {
            let list = (0..round % 3)
                .map(|_| polynomial(&ring, &mut rng))
                .collect();
            let basis = Basis::from_reduced(&ring, &[polynomial(&ring, &mut rng)]);
            let number = rng.word().cast_signed();
            let numbers = (number, (Integer::from(number) << round, round % 2 == 0));
            let value: Value = ((list, (round > 0).then_some(basis)), numbers);
            let words = value.words(&ring);
            assert_eq!(Reader::whole::<Value>(&words, &ring), Some(value));
            let cut = rng.below(words.len() as u64) as usize;
            assert_eq!(Reader::whole::<Value>(&words[..cut], &ring), None);
            assert_eq!(
                Reader::whole::<Value>(&[&words[..], &[0]].concat(), &ring),
                None
            );
        }
    }
}
