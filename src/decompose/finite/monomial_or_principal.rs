//! Homogeneous and principal ideals of dimension zero. They need no linear algebra, whatever their degree.

use crate::context::Context;
use crate::error::Result;
use crate::ideal::{self, Subring};
use crate::methods::Pair;
use crate::poly::{Basis, Polynomial, factor, monomial};

/// Whether the ideal is homogeneous, as a monomial one is. Its only point is then the origin.
fn is_homogeneous(basis: &Basis) -> bool {
    ideal::is_monomial(basis) || basis.ring().order.is_degrevlex() && ideal::is_homogeneous(basis)
}

fn origin(basis: &Basis) -> Basis {
    let ring = basis.ring();
    Basis::from_reduced(
        ring,
        &(0..ring.width())
            .map(|x| ring.variable(x))
            .collect::<Vec<_>>(),
    )
}

/// The view in one variable, with the generator there, if all other variables are given linearly.
fn principal(basis: &Basis) -> Result<Option<(Subring, Polynomial)>> {
    if !basis.ring().order.is_degrevlex()
        || basis
            .leading_monomials()
            .filter(|m| monomial::degree(m) > 1)
            .count()
            != 1
    {
        return Ok(None);
    }
    let subring = Subring::new(basis)?;
    let f = subring.ideal.polynomial(0);
    Ok(Some((subring, f)))
}

fn generated(subring: &Subring, f: Polynomial, cx: &Context) -> Result<Basis> {
    subring.extend(&Basis::from_reduced(subring.ideal.ring(), &[f]), cx)
}

/// The components, if the ideal is of one of these kinds.
pub fn components(basis: &Basis, cx: &Context) -> Result<Option<Vec<Pair>>> {
    if is_homogeneous(basis) {
        return Ok(Some(vec![(basis.clone(), origin(basis))]));
    }
    let Some((subring, f)) = principal(basis)? else {
        return Ok(None);
    };
    let (ring, quiet) = (subring.ideal.ring(), &cx.silent());
    let pair = |(g, e): (Polynomial, u32)| {
        Ok((
            generated(&subring, ring.pow(&g, e)?, quiet)?,
            generated(&subring, g, quiet)?,
        ))
    };
    factor::factor(ring, &f)?
        .into_iter()
        .map(pair)
        .collect::<Result<_>>()
        .map(Some)
}

/// The radical of such an ideal.
pub fn radical(basis: &Basis, cx: &Context) -> Result<Option<Basis>> {
    if is_homogeneous(basis) {
        return Ok(Some(origin(basis)));
    }
    let Some((subring, f)) = principal(basis)? else {
        return Ok(None);
    };
    generated(
        &subring,
        factor::squarefree(subring.ideal.ring(), &f, 0)?,
        &cx.silent(),
    )
    .map(Some)
}
