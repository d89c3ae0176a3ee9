//! The rows of a matrix over Z that matter, as its image modulo a prime shows them.
//!
//! Most rows reduce to zero, and the kernels find that out many times sooner than exact arithmetic does.

use super::arithmetic::Arithmetic;
use super::compact::Compact;
use super::dense;
use super::halt::{Run, charge};
use super::matrix::{Origin, Problem, Search};
use crate::field::Fp;

/// The nanoseconds that an entry takes to be reduced modulo the prime.
const RESIDUE_COST: usize = 8;

/// The monic image of a row, unless its leading entry vanishes.
fn image(k: &Fp, row: &[Compact]) -> Option<Vec<u32>> {
    let mut residues: Vec<u32> = row.iter().map(|entry| entry.residue(k)).collect();
    (residues[0] != 0).then(|| {
        k.normalize(&mut residues);
        residues
    })
}

/// The places of rows whose images span those of all rows, or reach a bound on the rank. There are none if a leading
/// entry vanishes.
pub fn sources(k: &Fp, problem: Problem<Compact>, rank: Option<usize>) -> Run<Option<Vec<usize>>> {
    let Problem { shape, budget, .. } = problem;
    let mut coefficients = vec![Vec::new(); problem.coefficients.len()];
    for row in shape.pivots.iter().chain(&shape.rows) {
        let element = row.element as usize;
        if coefficients[element].is_empty() {
            let own = &problem.coefficients[element];
            charge(budget, RESIDUE_COST * own.len())?;
            let Some(residues) = image(k, own) else {
                return Ok(None);
            };
            coefficients[element] = residues;
        }
    }
    let problem = Problem {
        shape,
        coefficients: &coefficients,
        budget,
    };
    let search = Search {
        rank,
        ..Search::default()
    };
    Ok(match dense::span(k, problem, search)?.origin {
        Origin::Rows(sources) => Some(sources),
        Origin::Complete | Origin::Sampled => None,
    })
}
