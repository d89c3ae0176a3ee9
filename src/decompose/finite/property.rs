//! Whether a proper zero-dimensional ideal is radical, primary, prime or maximal.
//!
//! A test that fails gives an element, and the witness is made of the factors of that element's minimal polynomial.

use crate::context::Context;
use crate::decompose::{Method, Property, TestMethod};
use crate::engine::Quotient;
use crate::error::Result;
use crate::field::Scalar;
use crate::ideal;
use crate::methods::jambor::linear::Verdict;
use crate::methods::{abbott, finite, jambor, minimal_factors};
use crate::poly::parameters::Restriction;
use crate::poly::{Basis, Polynomial};
use crate::univariate;

/// Algorithm 5.13, or Proposition 6.1 over a finite field, which may have too few linear forms.
fn non_primary_by_jambor(algebra: &Quotient, cx: &Context) -> Result<Option<Polynomial>> {
    if algebra.ring().field.is_finite() {
        return jambor::basis::splitting_monomial(
            &jambor::Separated::new(algebra, cx)?,
            &mut Vec::new(),
            cx,
        );
    }
    Ok(
        if let Verdict::Splits(element) = jambor::linear::test(algebra, cx)? {
            Some(element)
        } else {
            None
        },
    )
}

fn counterexample(
    algebra: &Quotient,
    property: Property,
    method: Method<TestMethod>,
    cx: &Context,
) -> Result<Option<Polynomial>> {
    let nilpotent = || {
        let radical = match method {
            Method::Auto => super::reduced(algebra.basis(), &[], cx)?,
            Method::Named(TestMethod::Jambor) => jambor::radical(algebra, cx)?.basis().clone(),
            Method::Named(TestMethod::Abbott) => return abbott::non_radical(algebra, cx),
        };
        ideal::first_outside(algebra.basis(), &radical)
    };
    let by_abbott = match method {
        Method::Auto => algebra.ring().field.is_perfect(),
        Method::Named(named) => named == TestMethod::Abbott,
    };
    match property {
        Property::Radical => nilpotent(),
        Property::Primary if by_abbott => abbott::non_primary(algebra, cx),
        Property::Primary => non_primary_by_jambor(algebra, cx),
        Property::Prime | Property::Maximal if by_abbott => abbott::non_maximal(algebra, cx),
        Property::Prime | Property::Maximal => {
            non_primary_by_jambor(algebra, cx)?.map_or_else(nilpotent, |element| Ok(Some(element)))
        }
    }
}

/// As [`crate::decompose::witness`] describes it.
pub fn witness(
    basis: &Basis,
    property: Property,
    method: Method<TestMethod>,
    cx: &Context,
) -> Result<Option<Vec<Polynomial>>> {
    let view = match method {
        Method::Auto => Restriction::new(basis.ring()),
        Method::Named(_) => finite::restriction(basis),
    };
    if let Some(view) = view {
        let found = witness(&view.restrict_basis(basis), property, method, cx)?;
        return Ok(found.map(|all| all.iter().map(|f| view.extend(f)).collect()));
    }
    let (algebra, k) = (Quotient::new(basis)?, &basis.ring().field);
    let Some(element) = counterexample(&algebra, property, method, cx)? else {
        return Ok(None);
    };
    let factors = minimal_factors("witness", &algebra, &element, cx)?;
    let powers: Vec<Vec<Scalar>> = factors
        .iter()
        .map(|(f, e)| univariate::pow(k, f, *e))
        .collect();
    let first = factors[0].0.to_vec();
    let polynomials = match property {
        Property::Radical => vec![univariate::product(
            k,
            &factors.into_iter().map(|(f, _)| f).collect::<Vec<_>>(),
        )],
        Property::Primary => vec![powers[0].clone(), univariate::product(k, &powers[1..])],
        Property::Prime => vec![
            univariate::divide(k, &univariate::product(k, &powers), &first).0,
            first,
        ],
        Property::Maximal => vec![first],
    };
    polynomials
        .iter()
        .map(|f| algebra.evaluate(f, &element, cx))
        .collect::<Result<_>>()
        .map(Some)
}
