//! Every instruction set against schoolbook arithmetic, on random and on extreme residues.

use super::*;
use crate::random::Rng;

const PRIMES: [u32; 11] = [
    2,
    3,
    32003,
    32749,
    32771,
    65521,
    65537,
    268_435_399,
    1_073_741_827,
    1_431_655_777,
    2_147_483_647,
];

/// Runs a check with sources of residues: random ones, and those that make sums largest in either direction.
fn for_all_cases(check: impl Fn(Isa, Modulus, &mut dyn FnMut(usize) -> Vec<u32>)) {
    for isa in Isa::available().into_iter().chain([Isa(Level::Wide)]) {
        for p in PRIMES {
            let mut rng = Rng::new(u64::from(p));
            check(isa, Modulus::new(p), &mut |len| {
                (0..len).map(|_| rng.below(u64::from(p)) as u32).collect()
            });
            for extremes in [[p - 1, p - 1], [p / 2, p / 2], [p / 2, (p / 2 + 1) % p]] {
                let mut turns = extremes.into_iter().cycle();
                check(isa, Modulus::new(p), &mut |len| {
                    vec![turns.next().unwrap(); len]
                });
            }
        }
    }
}

fn plus_product(sum: u32, a: u32, b: u32, p: u32) -> u32 {
    ((u64::from(sum) + u64::from(a) * u64::from(b)) % u64::from(p)) as u32
}

#[test]
fn vector_operations_agree() {
    for_all_cases(|isa, modulus, draw| {
        for len in [0, 1, 15, 16, 77] {
            let (a, b, factor, p) = (draw(len), draw(len), draw(1)[0], modulus.p());
            let product = a
                .iter()
                .zip(&b)
                .fold(0, |sum, (&a, &b)| plus_product(sum, a, b, p));
            assert_eq!(dot(isa, &a, &b) % u128::from(p), u128::from(product));
            let expected: Vec<u32> = a
                .iter()
                .zip(&b)
                .map(|(&a, &b)| plus_product(a, b, factor, p))
                .collect();
            let mut found = a;
            add_scaled(isa, &modulus, &mut found, &b, factor);
            assert_eq!(found, expected);
        }
    });
}

#[test]
fn rows_in_lockstep_agree() {
    for_all_cases(|isa, modulus, draw| {
        let [before, entries, factor] = [3, 2, 1].map(|count| draw(count * ABREAST));
        let mut target = before.as_chunks().0.to_vec();
        let row = (&[2, 0][..], entries.as_chunks().0);
        add_multiple(isa, &modulus, &mut target, row, &factor.as_chunks().0[0]);
        for i in 0..ABREAST {
            let sum = |column: usize, entry: usize| {
                let (old, entry) = (before[column * ABREAST + i], entries[entry * ABREAST + i]);
                plus_product(old, entry, factor[i], modulus.p())
            };
            let expected = [sum(0, 1), before[ABREAST + i], sum(2, 0)];
            assert_eq!([0, 1, 2].map(|column| target[column][i]), expected);
        }
    });
}

#[test]
fn products_agree_past_the_longest_accumulation() {
    for_all_cases(|isa, modulus, draw| {
        for (m, k, n) in [
            (1, 1, 1),
            (1, 1100, 250),
            (15, 1100, 70),
            (67, 13, 33),
            (2, 65535, 1),
        ] {
            let (a, b, start) = (draw(m * k), draw(k * n), draw(m * n));
            let entry = |at: usize| {
                (0..k).fold(start[at], |sum, j| {
                    plus_product(sum, a[at / n * k + j], b[j * n + at % n], modulus.p())
                })
            };
            let expected: Vec<u32> = (0..m * n).map(entry).collect();
            let columns: Vec<u32> = (0..n * k).map(|at| b[at % k * n + at / k]).collect();
            for right in [
                Panels::new(isa, &modulus, &b, k, n),
                Panels::transposed(isa, &modulus, &columns, k, n),
            ] {
                let mut found = start.clone();
                multiply_add(isa, &modulus, &mut found, &a, &right);
                assert_eq!(found, expected, "{isa:?} modulo {}", modulus.p());
            }
        }
    });
}

#[test]
fn a_batch_is_reduced_like_single_rows() {
    for_all_cases(|isa, modulus, draw| {
        let (width, rank, p) = (40, 25, modulus.p());
        let columns: Vec<u32> = (0..width as u32).collect();
        // Three bundles, whose tails begin at different columns after the last lead of the bundle.
        let start = |i: usize| [1, 4, 4, 9].get(i).copied().unwrap_or(rank + i / 8);
        let pivots: Vec<Vec<u32>> = (0..rank)
            .map(|i| [vec![1], vec![0; start(i) - i - 1], draw(width - start(i))].concat())
            .collect();
        let mut rows: Vec<Vec<u32>> = (0..BATCH).map(|_| draw(width)).collect();
        let (mut batch, mut found) = (
            Batch::new(isa, &modulus, width, rank),
            vec![0; BATCH * (width - rank)],
        );
        for (index, entries) in rows.iter().enumerate() {
            batch.load(index, &columns, entries);
        }
        let tails: Vec<_> = pivots
            .iter()
            .zip(0..)
            .map(|(row, i)| MonicRow {
                lead: i,
                tail: &row[start(i as usize) - i as usize..],
            })
            .collect();
        let bundles = [&tails[..1], &tails[1..4], &tails[4..]].map(|rows| Bundle {
            columns: &columns,
            rows,
        });
        batch.finish(&bundles, rank, &mut found);
        for (row, found) in rows.iter_mut().zip(found.chunks(width - rank)) {
            for (i, pivot) in pivots.iter().enumerate() {
                let factor = p - row[i];
                row[i..]
                    .iter_mut()
                    .zip(pivot)
                    .for_each(|(r, &e)| *r = plus_product(*r, e, factor, p));
            }
            assert_eq!(found, &row[rank..]);
        }
    });
}
