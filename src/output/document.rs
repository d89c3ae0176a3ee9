//! Text whose polynomials are not spelled out until it is written.
//!
//! A document is a list of pieces: literal text, and runs of terms that borrow from the answer. Writing turns a few
//! megabytes of pieces into text at a time, on all threads, while the previous ones go out.

use std::fmt;
use std::io::{self, Write};
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::notation::{self, Notation};
use crate::field::{Coefficients, Scalar};
use crate::poly::{Basis, Monomials, Polynomial, Row};

/// About how much text one task makes: enough to hide its overhead, little enough to stay in cache.
const TASK_BYTES: usize = 128 << 10;
const TASKS_PER_THREAD: usize = 8;
/// A guess at the length of a term, apart from the digits of a big coefficient.
const TERM_BYTES: usize = 20;

/// The text of every monomial in a basis's table.
struct Spellings {
    text: Vec<u8>,
    bounds: Vec<usize>,
}

/// The terms of a polynomial, in falling order.
#[derive(Clone)]
enum Terms<'a> {
    Row(&'a Row, &'a Monomials, Option<Arc<Spellings>>),
    Sparse(&'a Polynomial),
    /// Coefficients, lowest first and the last one nonzero.
    Dense(&'a [Scalar]),
}

enum Piece<'a> {
    Literal(String),
    Run(Terms<'a>, Range<usize>),
}

/// An answer laid out in one format.
pub struct Document<'a> {
    pub notation: Notation,
    /// A polynomial with more terms than this is written as a sum of bracketed sums.
    pub longest_sum: usize,
    /// Each with an estimate of its length.
    pieces: Vec<(Piece<'a>, usize)>,
}

impl<'a> Document<'a> {
    pub fn new(notation: Notation) -> Self {
        Self {
            notation,
            longest_sum: usize::MAX,
            pieces: Vec::new(),
        }
    }

    pub fn put(&mut self, text: &str) {
        match self.pieces.last_mut() {
            Some((Piece::Literal(last), bytes)) if *bytes < TASK_BYTES => {
                last.push_str(text);
                *bytes = last.len();
            }
            _ => self
                .pieces
                .push((Piece::Literal(text.to_owned()), text.len())),
        }
    }

    /// Adds `text` before all that is there.
    pub fn put_first(&mut self, text: String) {
        let bytes = text.len();
        self.pieces.insert(0, (Piece::Literal(text), bytes));
    }

    /// Makes `write!` and `writeln!` work, with no error to handle.
    pub fn write_fmt(&mut self, text: fmt::Arguments) {
        self.put(&fmt::format(text));
    }

    /// Adds each item by `add`, with `separator` between them.
    pub fn separated<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: &str,
        mut add: impl FnMut(&mut Self, T),
    ) {
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.put(separator);
            }
            add(self, item);
        }
    }

    pub fn monomial(&mut self, exponents: &[u32]) {
        let mut text = Vec::new();
        self.notation.monomial(&mut text, exponents);
        self.put(&String::from_utf8_lossy(text.get(1..).unwrap_or(b"1")));
    }

    pub fn polynomial(&mut self, f: &'a Polynomial) {
        self.add_terms(
            &Terms::Sparse(f),
            f.len(),
            f.coefficients().iter().map(scalar_bytes).sum(),
        );
    }

    /// Adds a polynomial in `variable`, given lowest coefficient first.
    pub fn univariate(&mut self, f: &'a [Scalar]) {
        let f = &f[..f
            .iter()
            .rposition(|c| !c.is_zero())
            .map_or(0, |degree| degree + 1)];
        self.add_terms(&Terms::Dense(f), f.len(), f.iter().map(scalar_bytes).sum());
    }

    /// Adds the elements of a basis, with `separator` between them.
    pub fn basis(&mut self, basis: &'a Basis, separator: &str) {
        self.basis_with(basis, |index| if index > 0 { separator } else { "" });
    }

    /// Adds the elements of a basis, each after the text that `before` gives for its index.
    pub fn basis_with<'s>(&mut self, basis: &'a Basis, before: impl Fn(usize) -> &'s str) {
        let monomials = basis.monomials();
        let terms: usize = basis.rows().iter().map(|row| row.columns.len()).sum();
        let spellings = (terms > 2 * monomials.len())
            .then(|| Arc::new(Spellings::new(&self.notation, monomials)));
        for (index, row) in basis.rows().iter().enumerate() {
            self.put(before(index));
            let digits = match &row.coefficients {
                Coefficients::Words(_) => 0,
                Coefficients::Integers(all) => all.iter().map(integer_bytes).sum(),
                Coefficients::Scalars(all) => all.iter().map(scalar_bytes).sum(),
            };
            self.add_terms(
                &Terms::Row(row, monomials, spellings.clone()),
                row.columns.len(),
                digits,
            );
        }
    }

    fn add_terms(&mut self, terms: &Terms<'a>, count: usize, digits: usize) {
        if count == 0 {
            return self.put("0");
        }
        let term_bytes = TERM_BYTES + digits / count;
        let step = TASK_BYTES.div_ceil(term_bytes).min(self.longest_sum);
        let is_grouped = count > self.longest_sum;
        for start in (0..count).step_by(step) {
            let run = start..count.min(start + step);
            let bytes = run.len() * term_bytes;
            if is_grouped {
                // A later run starts with its sign, or is empty if all its coefficients are zero.
                self.put(if start == 0 { "(" } else { "+(0" });
            }
            self.pieces.push((Piece::Run(terms.clone(), run), bytes));
            if is_grouped {
                self.put(")");
            }
        }
    }

    /// The text before the first polynomial.
    pub fn preamble(&self) -> &str {
        if let Some((Piece::Literal(text), _)) = self.pieces.first() {
            text
        } else {
            ""
        }
    }

    /// Roughly the length of the text.
    pub fn estimated_bytes(&self) -> usize {
        self.pieces.iter().map(|(_, bytes)| bytes).sum()
    }

    pub fn write_to(&self, out: &mut (dyn Write + Send)) -> io::Result<()> {
        let mut filled = 0;
        let tasks = self.pieces.split_inclusive(|(_, bytes)| {
            filled = if filled >= TASK_BYTES {
                *bytes
            } else {
                filled + bytes
            };
            filled >= TASK_BYTES
        });
        let tasks: Vec<_> = tasks.collect();
        if let [task] = tasks[..] {
            let mut text = Vec::new();
            self.spell(task, &mut text);
            return out.write_all(&text);
        }
        let wave = TASKS_PER_THREAD * rayon::current_num_threads();
        let (mut ready, mut next): (Vec<Vec<u8>>, Vec<Vec<u8>>) = (Vec::new(), Vec::new());
        for tasks in tasks.chunks(wave).chain([&[][..]]) {
            next.resize(tasks.len(), Vec::new());
            let spell = || {
                next.par_iter_mut()
                    .zip(tasks)
                    .for_each(|(text, task)| self.spell(task, text))
            };
            rayon::join(
                || ready.iter().try_for_each(|text| out.write_all(text)),
                spell,
            )
            .0?;
            std::mem::swap(&mut ready, &mut next);
        }
        Ok(())
    }

    /// Replaces `out` by the text of `pieces`.
    fn spell(&self, pieces: &[(Piece, usize)], out: &mut Vec<u8>) {
        out.clear();
        let mut scratch = Vec::new();
        for (piece, _) in pieces {
            match piece {
                Piece::Literal(text) => out.extend_from_slice(text.as_bytes()),
                Piece::Run(terms, run) if run.start == 0 => {
                    let sign = out.len();
                    terms.spell(&self.notation, 0..1, out, &mut scratch);
                    if out[sign] == b'+' {
                        out.remove(sign);
                    }
                    terms.spell(&self.notation, 1..run.end, out, &mut scratch);
                }
                Piece::Run(terms, run) => {
                    terms.spell(&self.notation, run.clone(), out, &mut scratch)
                }
            }
        }
    }
}

impl fmt::Display for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        self.spell(&self.pieces, &mut text);
        f.write_str(&String::from_utf8_lossy(&text))
    }
}

impl Terms<'_> {
    fn spell(
        &self,
        notation: &Notation,
        run: Range<usize>,
        out: &mut Vec<u8>,
        scratch: &mut Vec<u8>,
    ) {
        match self {
            Terms::Row(row, monomials, spellings) => {
                let p = if let crate::field::AnyField::Word(k) = &notation.field {
                    k.p()
                } else {
                    0
                };
                for index in run {
                    let column = row.columns[index] as usize;
                    let monomial = match spellings {
                        Some(spellings) => spellings.get(column),
                        None => fresh(scratch, |text| {
                            notation.monomial(text, monomials.get(column))
                        }),
                    };
                    match &row.coefficients {
                        Coefficients::Words(all) => {
                            notation::small_term(out, notation::symmetric(all[index], p), monomial)
                        }
                        Coefficients::Integers(all) => {
                            notation::integer_term(out, &all[index], monomial)
                        }
                        Coefficients::Scalars(all) => notation.term(out, &all[index], monomial),
                    }
                }
            }
            Terms::Sparse(f) => {
                for index in run {
                    let monomial = fresh(scratch, |text| {
                        notation.monomial(text, f.monomials().get(index))
                    });
                    notation.term(out, &f.coefficients()[index], monomial);
                }
            }
            Terms::Dense(f) => {
                for exponent in run
                    .map(|index| f.len() - 1 - index)
                    .filter(|&exponent| !f[exponent].is_zero())
                {
                    let monomial = fresh(scratch, |text| {
                        notation::power(text, &notation.univariate, exponent as u64)
                    });
                    notation.term(out, &f[exponent], monomial);
                }
            }
        }
    }
}

fn fresh(scratch: &mut Vec<u8>, fill: impl FnOnce(&mut Vec<u8>)) -> &[u8] {
    scratch.clear();
    fill(scratch);
    scratch
}

impl Spellings {
    fn new(notation: &Notation, monomials: &Monomials) -> Self {
        let mut all = Self {
            text: Vec::new(),
            bounds: vec![0],
        };
        for monomial in monomials.iter() {
            notation.monomial(&mut all.text, monomial);
            all.bounds.push(all.text.len());
        }
        all
    }

    #[inline]
    fn get(&self, index: usize) -> &[u8] {
        &self.text[self.bounds[index]..self.bounds[index + 1]]
    }
}

fn integer_bytes(n: &rug::Integer) -> usize {
    n.significant_digits::<u8>() * 12 / 5
}

fn scalar_bytes(value: &Scalar) -> usize {
    match value {
        Scalar::Small(_) => 0,
        Scalar::Rational(q) => integer_bytes(q.numer()) + integer_bytes(q.denom()),
        _ => 4 * TERM_BYTES,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::AnyField;
    use crate::poly::{Order, Ring};

    #[test]
    fn a_polynomial_that_spans_many_waves_comes_out_whole_and_in_order() {
        let ring = Ring::new(AnyField::Rational, vec!["x".into()], Order::lex(1));
        let degree =
            (3 * TASKS_PER_THREAD * rayon::current_num_threads() * TASK_BYTES / TERM_BYTES) as i64;
        let f: Vec<Scalar> = (0..=degree)
            .map(Scalar::Small)
            .chain([Scalar::ZERO])
            .collect();
        let mut document = Document::new(Notation::of(&ring));
        document.separated([&f[..], &f[..1]], ", ", |document, f| {
            document.univariate(f)
        });
        let mut out = Vec::new();
        document.write_to(&mut out).unwrap();
        let expected: String = (2..=degree)
            .rev()
            .map(|e| format!("{e}*T^{e}+"))
            .chain(["T, 0".into()])
            .collect();
        assert!(out == expected.as_bytes());
    }
}
