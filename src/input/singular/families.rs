//! The benchmark systems of Singular's polynomial library, in the first `n` variables.

use std::rc::Rc;
use std::sync::Arc;

use crate::field::{Field, Scalar};
use crate::input::data::expand::term_bytes;
use crate::input::data::generators::Generators;
use crate::input::data::space::Space;
use crate::input::fault::{Outcome, refuse};
use crate::input::limits::check_expansion;

/// Builds the system whose equation `i < n` has the given products of variables, less the product `right(i)`.
fn system(
    space: &Arc<Space>,
    n: usize,
    left: impl Fn(usize) -> Vec<Vec<usize>>,
    right: impl Fn(usize) -> Option<Vec<usize>>,
) -> Outcome<Generators> {
    let ring = &space.ring;
    if !(1..=ring.width()).contains(&n) {
        return refuse!("the size of this system must lie between 1 and the number of variables");
    }
    check_expansion(2.0 * (n * n) as f64 * term_bytes(ring, 0.0))?;
    let term = |variables: Vec<usize>, c: Scalar| {
        let mut monomial = vec![0; ring.width()];
        variables.into_iter().for_each(|i| monomial[i] += 1);
        (monomial, c)
    };
    let equation = |i| {
        let left = left(i)
            .into_iter()
            .map(|product| term(product, Scalar::ONE));
        Rc::new(ring.collect(left.chain(right(i).map(|product| term(product, ring.field.int(-1))))))
    };
    Ok(Generators::new(space, (0..n).map(equation).collect()))
}

pub fn cyclic(space: &Arc<Space>, n: usize) -> Outcome<Generators> {
    let run = |start: usize, length: usize| (start..start + length).map(|i| i % n).collect();
    let left = |i: usize| {
        (0..if i + 1 == n { 1 } else { n })
            .map(|start| run(start, i + 1))
            .collect()
    };
    system(space, n, left, |i| (i + 1 == n).then(Vec::new))
}

pub fn katsura(space: &Arc<Space>, n: usize) -> Outcome<Generators> {
    let left = |i: usize| {
        let indices = (1 - n as isize..n as isize)
            .map(|j| vec![j.unsigned_abs(), j.abs_diff(i as isize - 1)]);
        match i {
            0 => indices.map(|pair| pair[..1].to_vec()).collect(),
            _ => indices.filter(|pair| pair[1] < n).collect(),
        }
    };
    system(space, n, left, |i| {
        Some(i.checked_sub(1).into_iter().collect())
    })
}
