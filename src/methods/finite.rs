//! Runs a method for zero-dimensional algebras on a basis.
//!
//! Over an imperfect field the algebraic generator becomes a variable, so that roots of coefficients can be taken.

use super::Pair;
use crate::context::Context;
use crate::engine::Quotient;
use crate::error::Result;
use crate::poly::parameters::Restriction;
use crate::poly::{Basis, Polynomial};

/// The view with the algebraic generator as a variable, if the field is imperfect and has one.
pub fn restriction(basis: &Basis) -> Option<Restriction> {
    Restriction::new(basis.ring()).filter(|_| !basis.ring().field.is_perfect())
}

/// The components with their primes. `generators` may give the ideal more briefly than its basis.
pub fn components(
    basis: &Basis,
    generators: &[Polynomial],
    decompose: fn(&Quotient, &Context) -> Result<Vec<Pair>>,
    cx: &Context,
) -> Result<Vec<Pair>> {
    if basis.is_unit() {
        return Ok(Vec::new());
    }
    let Some(view) = restriction(basis) else {
        return decompose(&Quotient::generated_by(basis, generators)?, cx);
    };
    let found = decompose(&Quotient::new(&view.restrict_basis(basis))?, cx)?;
    Ok(found
        .iter()
        .map(|(primary, prime)| (view.extend_basis(primary), view.extend_basis(prime)))
        .collect())
}

/// The radical. `reduce` divides an algebra by its nilradical.
pub fn radical(
    basis: &Basis,
    generators: &[Polynomial],
    reduce: fn(&Quotient, &Context) -> Result<Quotient>,
    cx: &Context,
) -> Result<Basis> {
    if basis.is_unit() {
        return Ok(basis.clone());
    }
    let Some(view) = restriction(basis) else {
        let algebra = Quotient::generated_by(basis, generators)?;
        return Ok(reduce(&algebra, cx)?.basis().clone());
    };
    let algebra = Quotient::new(&view.restrict_basis(basis))?;
    Ok(view.extend_basis(reduce(&algebra, cx)?.basis()))
}
