//! The factorising Gröbner algorithm, with which Laplagne's Section 5 starts.
//!
//! If a product lies in an ideal, every zero of the ideal is a zero of one factor. So each element of a basis that
//! factors splits the work, until the bases hold only irreducible polynomials.

use crate::context::Context;
use crate::error::Result;
use crate::ideal;
use crate::poly::{Basis, Polynomial, factor};

/// An ideal whose zeros are still to be covered, apart from those on which one of `covered` vanishes.
struct Branch {
    ideal: Basis,
    covered: Vec<Polynomial>,
}

/// Proper ideals whose zeros together are those of the ideal, by falling dimension. None contains another.
pub fn pieces(ideal: &Basis, cx: &Context) -> Result<Vec<Basis>> {
    let mut waiting = vec![Branch {
        ideal: ideal.clone(),
        covered: Vec::new(),
    }];
    let mut found: Vec<Basis> = Vec::new();
    while let Some(Branch { ideal, mut covered }) = waiting.pop() {
        if ideal.is_unit()
            || ideal::members(&ideal, &covered)?.contains(&true)
            || contains_any(&ideal, &found)?
        {
            continue;
        }
        let Some(factors) = first_factors(&ideal)? else {
            found.push(ideal);
            continue;
        };
        let mut branches = Vec::new();
        for f in factors {
            branches.push(Branch {
                ideal: ideal::sum(&ideal, std::slice::from_ref(&f), cx)?,
                covered: covered.clone(),
            });
            covered.push(f);
        }
        waiting.extend(branches.into_iter().rev());
    }
    let mut kept = Vec::new();
    for (i, piece) in found.iter().enumerate() {
        if !contains_any(piece, &found[i + 1..])? {
            kept.push(piece.clone());
        }
    }
    kept.sort_by_cached_key(|piece| -piece.measure().dimension);
    Ok(kept)
}

pub fn contains_any<'a>(
    ideal: &Basis,
    others: impl IntoIterator<Item = &'a Basis>,
) -> Result<bool> {
    for other in others {
        if ideal::contains(ideal, other)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The distinct factors of the first element of the basis that is reducible. As the basis is reduced, the ideal holds
/// none of them.
fn first_factors(ideal: &Basis) -> Result<Option<Vec<Polynomial>>> {
    for f in ideal.polynomials().iter().filter(|f| f.degree() > 1) {
        let factors = factor::factor(ideal.ring(), f)?;
        if !matches!(factors[..], [(_, 1)]) {
            return Ok(Some(factors.into_iter().map(|(g, _)| g).collect()));
        }
    }
    Ok(None)
}
