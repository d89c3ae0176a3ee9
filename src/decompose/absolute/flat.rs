//! Primes whose conjugates are linear spaces, of which each is fixed by one point.
//!
//! In the variables that it uses, such a prime is a maximal ideal or the cone over one. So it splits as that point does,
//! and over the same field.

use super::{Conjugate, points};
use crate::context::Context;
use crate::decompose::finite;
use crate::error::Result;
use crate::field::Scalar;
use crate::ideal;
use crate::poly::{Basis, Ideal, Polynomial, Ring, monomial};

/// The values that cut a prime down to its point.
pub struct Flat<'a> {
    prime: &'a Basis,
    /// These variables do not occur in the prime.
    unused: Vec<usize>,
    /// For a cone, the least variable that does not vanish on it. It is set to 1.
    chart: Option<usize>,
}

impl<'a> Flat<'a> {
    /// The basis may be for any order.
    pub fn of(prime: &'a Basis) -> Option<Flat<'a>> {
        let (ring, elements) = (prime.ring(), prime.polynomials());
        let (used, unused): (Vec<usize>, Vec<usize>) =
            (0..ring.width()).partition(|&x| elements.iter().any(|f| f.degree_in(x) > 0));
        let chart = match prime.measure().dimension - unused.len() as i64 {
            0 => None,
            1 if prime.ideal().is_homogeneous_for(&vec![1; ring.width()]) => {
                let nonzero = used
                    .into_iter()
                    .filter(|&x| !is_element(ring, &elements, x));
                Some(nonzero.min_by(|&x, &y| by_lead(ring, &ring.variable(x), &ring.variable(y)))?)
            }
            _ => return None,
        };
        Some(Flat {
            prime,
            unused,
            chart,
        })
    }

    /// One conjugate, unless no linear form generates the field of the point.
    pub fn conjugate(&self, cx: &Context) -> Result<Option<Conjugate>> {
        let Some(rur) = finite::representation(&self.point(cx)?, cx)? else {
            return Ok(None);
        };
        let mut found = points::of_representation(self.prime.ring(), &rur, cx)?;
        let is_cut = |f: &Polynomial| self.cut().any(|x| f.degree_in(x) > 0);
        let kept = found.generators.iter().filter(|f| !is_cut(f));
        found.generators = kept.map(|f| self.on_cone(&found.ring, f)).collect();
        found.generators.sort_by(|f, g| by_lead(&found.ring, f, g));
        Ok(Some(found))
    }

    /// The variables that are fixed.
    fn cut(&self) -> impl Iterator<Item = usize> {
        self.unused.iter().copied().chain(self.chart)
    }

    /// The point has the coordinate 0 for each fixed variable, so that none shifts the generator of its field.
    fn point(&self, cx: &Context) -> Result<Basis> {
        if self.prime.is_finite() {
            return Ok(self.prime.clone());
        }
        let (ring, mut equations) = (self.prime.ring(), self.prime.polynomials());
        if let Some(x) = self.chart {
            for f in &mut equations {
                *f = ideal::set_to_one(ring, f, x);
            }
        }
        equations.extend(self.cut().map(|x| ring.variable(x)));
        ideal::basis(&Ideal::new(ring, equations), cx)
    }

    /// A linear equation of the point, with its constant multiplied by the variable of the chart.
    fn on_cone(&self, wider: &Ring, f: &Polynomial) -> Polynomial {
        let Some(x) = self.chart else {
            return f.clone();
        };
        let raised = |(m, c): (&[u32], &Scalar)| {
            let mut m = m.to_vec();
            m[x] = monomial::is_one(&m[..self.prime.ring().width()]).into();
            (m, c.clone())
        };
        wider.collect(f.terms().map(raised))
    }
}

/// Whether a variable is in a reduced basis, as it is if it lies in the ideal.
fn is_element(ring: &Ring, elements: &[Polynomial], x: usize) -> bool {
    let variable = ring.variable(x);
    elements
        .iter()
        .any(|f| f.monomials() == variable.monomials())
}

fn by_lead(ring: &Ring, f: &Polynomial, g: &Polynomial) -> std::cmp::Ordering {
    ring.order
        .compare(f.monomials().get(0), g.monomials().get(0))
}
