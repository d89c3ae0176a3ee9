//! A system of equations and inequations, kept in factors, from which variables are removed by substitution.
//!
//! Where g is invertible, gx + h = 0 is solved by x = -h/g. That is an isomorphism onto a set with one variable
//! fewer, so it matches irreducible components one to one.

use crate::error::Result;
use crate::ideal;
use crate::poly::{Basis, Polynomial, Ring, factor};
use std::sync::Arc;

/// The image of a polynomial that would gain more terms than this is not worked out.
const LARGEST_GROWTH: f64 = 5000.0;

/// The equation `coefficient * variable + rest = 0`, where neither polynomial involves the variable.
pub struct Solution {
    pub variable: usize,
    pub coefficient: Polynomial,
    pub rest: Polynomial,
}

/// The coefficients of a polynomial in one variable, by falling exponent.
fn coefficients(ring: &Ring, f: &Polynomial, x: usize) -> Vec<(u32, Polynomial)> {
    let mut parts: Vec<(u32, Polynomial)> = Vec::new();
    let mut lowered = vec![0; ring.width()];
    for (m, c) in f.terms() {
        let place = parts
            .iter()
            .position(|part| part.0 == m[x])
            .unwrap_or_else(|| {
                parts.push((m[x], ring.zero()));
                parts.len() - 1
            });
        lowered.copy_from_slice(m);
        lowered[x] = 0;
        parts[place].1.push(&lowered, c.clone());
    }
    parts.sort_by_key(|part| std::cmp::Reverse(part.0));
    parts
}

/// The most terms that a power of a polynomial with `terms` terms can have.
fn terms_of_power(terms: usize, exponent: u32) -> f64 {
    let (few, many) = (
        (terms.max(1) - 1).min(exponent as usize),
        (terms.max(1) - 1).max(exponent as usize),
    );
    (1..=few).map(|i| (many + i) as f64 / i as f64).product()
}

impl Solution {
    /// `f` must have degree one in the variable.
    pub fn new(ring: &Ring, f: &Polynomial, variable: usize) -> Solution {
        let mut parts = coefficients(ring, f, variable)
            .into_iter()
            .map(|part| part.1);
        let mut next = || parts.next().unwrap_or_else(|| ring.zero());
        Solution {
            variable,
            coefficient: next(),
            rest: next(),
        }
    }

    pub fn equation(&self, ring: &Ring) -> Result<Polynomial> {
        Ok(ring.add(
            &ring.mul(&self.coefficient, &ring.variable(self.variable))?,
            &self.rest,
        ))
    }

    /// A bound on the number of terms that `f` gains by the substitution.
    pub fn growth(&self, f: &Polynomial) -> f64 {
        let top = f.degree_in(self.variable);
        let size = |e: u32| {
            terms_of_power(self.rest.len(), e) * terms_of_power(self.coefficient.len(), top - e)
        };
        if top == 0 {
            0.0
        } else {
            f.monomials()
                .iter()
                .map(|m| size(m[self.variable]) - 1.0)
                .sum()
        }
    }

    /// The numerator of `f` after the substitution.
    pub fn apply(&self, ring: &Ring, f: &Polynomial) -> Result<Polynomial> {
        let (value, top) = (ring.neg(&self.rest), f.degree_in(self.variable));
        if top == 0 {
            return Ok(f.clone());
        }
        let (mut sum, mut previous) = (ring.zero(), top);
        for (e, part) in coefficients(ring, f, self.variable) {
            let shifted = ring.mul(&sum, &ring.pow(&value, previous - e)?)?;
            sum = ring.add(
                &shifted,
                &ring.mul(&part, &ring.pow(&self.coefficient, top - e)?)?,
            );
            previous = e;
        }
        ring.mul(&sum, &ring.pow(&value, previous)?)
    }
}

/// The numerator of `f` after all the substitutions, unless it may grow too large.
pub fn image(
    ring: &Ring,
    mut f: Polynomial,
    solved: &[Arc<Solution>],
) -> Result<Option<Polynomial>> {
    for solution in solved {
        if f.degree_in(solution.variable) > 0 {
            if solution.growth(&f) > LARGEST_GROWTH {
                return Ok(None);
            }
            f = solution.apply(ring, &f)?;
        }
    }
    Ok(Some(f))
}

/// Which image of the elements of one basis does not lie in another ideal.
pub enum Outside {
    None,
    First(Polynomial),
    TooLarge,
}

pub fn first_image_outside(
    basis: &Basis,
    solved: &[Arc<Solution>],
    other: &Basis,
) -> Result<Outside> {
    for i in 0..basis.len() {
        let Some(f) = image(basis.ring(), basis.polynomial(i), solved)? else {
            return Ok(Outside::TooLarge);
        };
        if !ideal::has(other, &f)? {
            return Ok(Outside::First(f));
        }
    }
    Ok(Outside::None)
}

/// The distinct irreducible factors of a nonzero polynomial, each in a canonical scaling.
pub fn distinct_factors(ring: &Ring, f: &Polynomial) -> Result<Vec<Polynomial>> {
    let mut content = f.monomials().get(0).to_vec();
    f.monomials().iter().for_each(|m| {
        content
            .iter_mut()
            .zip(m)
            .for_each(|(least, &e)| *least = e.min(*least))
    });
    let mut factors: Vec<Polynomial> = (0..ring.width())
        .filter(|&x| content[x] > 0)
        .map(|x| ring.variable(x))
        .collect();
    if f.len() == 1 {
        return Ok(factors);
    }
    let mut core = ring.zero();
    for (m, c) in f.terms() {
        core.push(
            &m.iter()
                .zip(&content)
                .map(|(e, least)| e - least)
                .collect::<Vec<_>>(),
            c.clone(),
        );
    }
    // gx + h is the greatest common divisor of g and h times one irreducible polynomial. A single term has none here.
    let shorter_part = |x: usize| {
        let terms = core.monomials().iter().filter(|m| m[x] == 1).count();
        terms.min(core.len() - terms)
    };
    let Some(x) = (0..ring.width())
        .filter(|&x| core.degree_in(x) == 1)
        .min_by_key(|&x| shorter_part(x))
    else {
        factors.extend(
            factor::factor(ring, &core)?
                .iter()
                .map(|(g, _)| normalized(ring, g)),
        );
        return Ok(factors);
    };
    if shorter_part(x) > 1 {
        let Solution {
            coefficient, rest, ..
        } = Solution::new(ring, &core, x);
        let common = factor::gcd(ring, &coefficient, &rest)?;
        if common.degree() > 0 {
            factors.extend(distinct_factors(ring, &common)?);
            core = factor::cofactor(ring, &core, &common)?;
        }
    }
    factors.push(normalized(ring, &core));
    Ok(factors)
}

fn normalized(ring: &Ring, f: &Polynomial) -> Polynomial {
    let scaled = ring.field.normalize(f.coefficients().to_vec());
    let mut places = 0..;
    f.map_coefficients(|_| scaled.get(places.next().unwrap_or(0)))
}

/// The points where every equation holds and nothing in `nonzero` vanishes. All polynomials are irreducible.
#[derive(Clone)]
pub struct System {
    pub ring: Arc<Ring>,
    /// Each equation says that a product vanishes. An empty product is a contradiction.
    pub equations: Vec<Vec<Polynomial>>,
    pub nonzero: Vec<Polynomial>,
    /// The substitutions made so far, in their order.
    pub solved: Vec<Arc<Solution>>,
}

impl System {
    pub fn new(ring: &Arc<Ring>) -> System {
        System {
            ring: ring.clone(),
            equations: Vec::new(),
            nonzero: Vec::new(),
            solved: Vec::new(),
        }
    }

    pub fn is_contradictory(&self) -> bool {
        self.equations.iter().any(Vec::is_empty)
    }

    /// The number of variables that have not been substituted.
    pub fn unknowns(&self) -> i64 {
        (self.ring.width() - self.solved.len()) as i64
    }

    /// Replaces the equations, and tells whether each one was irreducible and not declared nonzero.
    pub fn set_equations(&mut self, polynomials: &[Polynomial]) -> Result<bool> {
        let (mut equations, mut plain) = (Vec::new(), true);
        for f in polynomials.iter().filter(|f| !f.is_zero()) {
            let known = self
                .equations
                .iter()
                .find(|product| matches!(&product[..], [g] if g == f));
            let mut factors = known
                .cloned()
                .map_or_else(|| distinct_factors(&self.ring, f), Ok)?;
            factors.retain(|g| !self.nonzero.contains(g));
            plain &= matches!(&factors[..], [g] if g.degree() == f.degree());
            equations.push(factors);
        }
        self.equations = equations;
        self.tidy();
        Ok(plain)
    }

    /// The equations multiplied out.
    pub fn products(&self) -> Result<Vec<Polynomial>> {
        let ring = &self.ring;
        self.equations
            .iter()
            .map(|product| product.iter().try_fold(ring.one(), |f, g| ring.mul(&f, g)))
            .collect()
    }

    /// Drops factors that cannot vanish, and equations that follow from a shorter one.
    fn tidy(&mut self) {
        let mut equations = std::mem::take(&mut self.equations);
        equations
            .iter_mut()
            .for_each(|product| product.retain(|f| !self.nonzero.contains(f)));
        equations.sort_by_key(Vec::len);
        for product in equations {
            if !self
                .equations
                .iter()
                .any(|shorter| shorter.iter().all(|f| product.contains(f)))
            {
                self.equations.push(product);
            }
        }
    }

    /// Adds the equation that a product of irreducible polynomials vanishes.
    pub fn assume_zero(&mut self, factors: Vec<Polynomial>) {
        self.equations.push(factors);
        self.tidy();
    }

    pub fn assume_nonzero(&mut self, factors: Vec<Polynomial>) {
        extend_distinct(&mut self.nonzero, factors);
        self.tidy();
    }

    /// A bound on the number of terms that the system gains by a substitution from one of its equations.
    pub fn growth(&self, solution: &Solution, equation: usize) -> f64 {
        let others = self
            .equations
            .iter()
            .enumerate()
            .filter(|(i, _)| *i != equation)
            .flat_map(|(_, product)| product);
        others
            .chain(&self.nonzero)
            .map(|f| solution.growth(f))
            .sum()
    }

    /// Removes an equation by its solution, whose coefficient must be a product of nonzero polynomials.
    pub fn substitute(&mut self, solution: Solution, equation: usize) -> Result<()> {
        let ring = &self.ring;
        let image = |product: Vec<Polynomial>| -> Result<Option<Vec<Polynomial>>> {
            let (changed, mut factors): (Vec<_>, Vec<_>) = product
                .into_iter()
                .partition(|f| f.degree_in(solution.variable) > 0);
            for f in changed {
                let numerator = solution.apply(ring, &f)?;
                if numerator.is_zero() {
                    return Ok(None);
                }
                extend_distinct(&mut factors, distinct_factors(ring, &numerator)?);
            }
            Ok(Some(factors))
        };
        self.equations.remove(equation);
        let Some(nonzero) = image(std::mem::take(&mut self.nonzero))? else {
            self.equations = vec![Vec::new()];
            return Ok(());
        };
        self.nonzero = nonzero;
        for product in std::mem::take(&mut self.equations) {
            self.equations.extend(image(product)?);
        }
        self.solved.push(Arc::new(solution));
        self.tidy();
        Ok(())
    }
}

pub fn extend_distinct(list: &mut Vec<Polynomial>, more: Vec<Polynomial>) {
    for f in more {
        if !list.contains(&f) {
            list.push(f);
        }
    }
}
