//! A step of Ritt and Wu where no variable occurs linearly: modulo an equation that is quadratic in a variable, another
//! equation becomes linear in it.

use super::Branch;
use crate::context::Context;
use crate::decompose::positive::factors::distinct_factors;
use crate::decompose::positive::substitution::{coefficients, product};
use crate::decompose::positive::system::System;
use crate::error::Result;
use crate::poly::{Polynomial, Ring};

/// Two irreducible equations, by their places. The divisor has degree two in the variable, and the other no less.
#[derive(Clone, Copy)]
pub struct Division {
    divisor: usize,
    dividend: usize,
    variable: usize,
}

impl Division {
    /// The one that promises the shortest remainder.
    pub fn choose(system: &System) -> Option<Division> {
        let single = || {
            let all = system.equations.iter().enumerate();
            all.filter(|(_, product)| product.len() == 1)
                .map(|(i, product)| (i, &product[0]))
        };
        let mut all = Vec::new();
        for (divisor, f) in single() {
            for variable in f.support().into_iter().filter(|&x| f.degree_in(x) == 2) {
                for (dividend, g) in single().filter(|&(i, _)| i != divisor) {
                    let degree = g.degree_in(variable);
                    let division = Division {
                        divisor,
                        dividend,
                        variable,
                    };
                    all.extend((degree >= 2).then_some(((degree, f.len() * g.len()), division)));
                }
            }
        }
        all.into_iter()
            .min_by_key(|(size, _)| *size)
            .map(|(_, division)| division)
    }
}

/// The coefficient of the highest power of a variable in a nonzero polynomial, and the other terms.
fn head_and_tail(ring: &Ring, f: &Polynomial, x: usize) -> (Polynomial, Polynomial) {
    let (degree, head) = coefficients(ring, f, x).swap_remove(0);
    let mut tail = ring.zero();
    f.terms()
        .filter(|(m, _)| m[x] < degree)
        .for_each(|(m, c)| tail.push(m, c.clone()));
    (head, tail)
}

/// Where the leading coefficient of the quadratic `f` does not vanish and `f` does, this vanishes just where `g` does.
fn remainder(
    ring: &Ring,
    g: &Polynomial,
    f: &Polynomial,
    x: usize,
    cx: &Context,
) -> Result<Polynomial> {
    let ((initial, lower), mut g) = (head_and_tail(ring, f, x), g.clone());
    while let Some(shift) = g.degree_in(x).checked_sub(2) {
        let (head, tail) = head_and_tail(ring, &g, x);
        let head = product(ring, &head, &ring.pow(&ring.variable(x), shift)?, cx)?;
        g = ring.sub(
            &product(ring, &initial, &tail, cx)?,
            &product(ring, &head, &lower, cx)?,
        );
    }
    Ok(g)
}

impl Branch {
    /// The branch on which the dividend is replaced by its remainder, and that on which the divisor is not quadratic.
    pub(super) fn on_division(&self, division: Division, cx: &Context) -> Result<Vec<Branch>> {
        let Division {
            divisor,
            dividend,
            variable,
        } = division;
        let (ring, equations) = (&self.system.ring, &self.system.equations);
        let (f, g) = (&equations[divisor][0], &equations[dividend][0]);
        let (initial, tail) = head_and_tail(ring, f, variable);
        let (factors, vanishing) = self.where_zero(divisor, &initial, &tail, cx)?;
        let mut main = Branch {
            cover: None,
            divisions: self.divisions + 1,
            ..self.clone()
        };
        main.system.equations.remove(dividend);
        main.system.assume_nonzero(factors);
        let rest = remainder(ring, g, f, variable, cx)?;
        if !rest.is_zero() {
            main.system.assume_zero(distinct_factors(ring, &rest, cx)?);
        }
        Ok([main].into_iter().chain(vanishing).collect())
    }
}
