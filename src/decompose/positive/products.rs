//! The products of some polynomials that lie in an ideal of dimension zero.
//!
//! Pure powers of a prime's generators bound a box, of which a component usually fills a small corner. Over special points
//! of the prime the whole box survives, as embedded parts that the hull must remove. The products that vanish in a general
//! fibre cut it down beforehand.

use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::poly::{Basis, Polynomial};
use rustc_hash::FxHashSet;

/// The search ends after this many factors, or after a number of them at which so many products lie outside the ideal.
const MOST_FACTORS: usize = 20;
const WIDEST_LEVEL: usize = 2000;

/// A product, as the exponent of each factor.
pub type Word = Vec<u32>;

/// Products of few `factors` that lie in the ideal, while none of their divisors does.
pub fn minimal_in(ideal: &Basis, factors: &[Polynomial], cx: &Context) -> Result<Vec<Word>> {
    let ring = ideal.ring();
    let mut found = Vec::new();
    let mut outside: Vec<(Word, Polynomial)> = vec![(vec![0; factors.len()], ring.one())];
    for _ in 0..MOST_FACTORS {
        let shorter: FxHashSet<&Word> = outside.iter().map(|(word, _)| word).collect();
        let (mut words, mut products) = (Vec::new(), Vec::new());
        for (start, form) in &outside {
            let last = start.iter().rposition(|&e| e > 0).unwrap_or(0);
            for (place, f) in factors.iter().enumerate().skip(last) {
                let mut word = start.clone();
                word[place] += 1;
                if divisors(&word).all(|divisor| shorter.contains(&divisor)) {
                    products.push(ring.mul(form, f)?);
                    words.push(word);
                }
            }
        }
        if words.is_empty() {
            break;
        }
        let forms = engine::normal_forms_within(ideal, &products, &cx.budget)?;
        let inside: Vec<(Word, Polynomial)>;
        (inside, outside) = words.into_iter().zip(forms).partition(|(_, f)| f.is_zero());
        found.extend(inside.into_iter().map(|(word, _)| word));
        if outside.len() >= WIDEST_LEVEL {
            break;
        }
    }
    Ok(found)
}

/// Those with one factor fewer.
fn divisors(word: &Word) -> impl Iterator<Item = Word> {
    (0..word.len()).filter(|&i| word[i] > 0).map(|i| {
        let mut divisor = word.clone();
        divisor[i] -= 1;
        divisor
    })
}
