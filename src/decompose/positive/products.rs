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

/// The search ends after a length at which so many products lie outside the ideal.
const WIDEST_LEVEL: usize = 2000;

/// A product, as the places of its factors in rising order.
pub type Word = Vec<usize>;

/// Products of nilpotent `factors` that lie in the ideal, while none of their divisors does.
pub fn minimal_in(ideal: &Basis, factors: &[Polynomial], cx: &Context) -> Result<Vec<Word>> {
    let ring = ideal.ring();
    let mut found = Vec::new();
    let mut outside: Vec<(Word, Polynomial)> = vec![(Vec::new(), ring.one())];
    while (1..WIDEST_LEVEL).contains(&outside.len()) {
        let shorter: FxHashSet<&[usize]> = outside.iter().map(|(word, _)| &word[..]).collect();
        let (mut words, mut products) = (Vec::new(), Vec::new());
        for (start, form) in &outside {
            for (last, f) in factors
                .iter()
                .enumerate()
                .skip(start.last().map_or(0, |&i| i))
            {
                let word = [&start[..], &[last]].concat();
                let without = |i: usize| [&word[..i], &word[i + 1..]].concat();
                if (0..start.len()).all(|i| shorter.contains(&without(i)[..])) {
                    products.push(ring.mul(form, f)?);
                    words.push(word);
                }
            }
        }
        let forms = engine::normal_forms_within(ideal, &products, &cx.budget)?;
        let inside: Vec<(Word, Polynomial)>;
        (inside, outside) = words.into_iter().zip(forms).partition(|(_, f)| f.is_zero());
        found.extend(inside.into_iter().map(|(word, _)| word));
    }
    Ok(found)
}
