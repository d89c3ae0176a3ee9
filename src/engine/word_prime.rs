//! Proven bases modulo a word prime, where random combinations have left a finite staircase in doubt.
//!
//! The candidate lies in the ideal, so its staircase bounds the quotient from above. A map of the quotient onto
//! F_p[t]/(f) bounds it from below by the degree of f. A short candidate is simply completed by an exact run.

use super::linear_forms::linear_form;
use crate::algebra::{Algebra, Generation, MAX_DEGREE, Parametrisation};
use crate::context::Context;
use crate::error::Result;
use crate::field::Fp;
use crate::flint::residues::{ResidueRing, Residues};
use crate::groebner::{self, Ending};
use crate::poly::{Basis, Ideal, Polynomial, monomial};
use crate::proof::Evidence;
use crate::random::Purpose;
use rustc_hash::FxHashMap;

/// Below this degree the pairs of a candidate are few.
const LEAST_DEGREE: usize = 32;
/// The last variable is tried, and then a general linear form.
const FORMS: u32 = 2;
/// The nanoseconds of a product modulo a polynomial, for each of its degrees.
const PRODUCT_WORK: u64 = 150;

pub fn basis(k: &Fp, ideal: &Ideal, cx: &Context) -> Result<Basis> {
    let (ring, generators) = (&ideal.ring, &ideal.generators);
    let count = generators.iter().filter(|f| !f.is_zero()).count();
    let may_have_points =
        ring.order.is_degrevlex() && count >= ring.width() && !ideal.is_homogeneous();
    let (candidate, exact_work) = match groebner::modular_run(k, ideal, may_have_points, cx)? {
        Ending::Known(basis) => return Ok(basis),
        Ending::Sampled(candidate, exact_work) => (candidate, exact_work),
    };
    let sampled = candidate.unproven().clone();
    let by_points = |basis: &Basis| {
        let found = cx.within(exact_work, |cx| parametrised(k, basis, ideal, cx));
        found.map(Option::flatten)
    };
    if let Some(basis) = candidate.prove(cx, by_points)? {
        return Ok(basis);
    }
    // These generate the same ideal, and most of them are a basis already.
    let both = Ideal::new(ring, [&sampled.polynomials()[..], generators].concat());
    let completed = cx.within(exact_work / 2, |cx| groebner::exact(k, &both, &cx.silent()))?;
    (completed.flatten()).map_or_else(|| groebner::modular(k, ideal, cx), Ok)
}

/// The proof, if a linear form gives one, that the quotient by an ideal is as large as a finite staircase.
fn parametrised(k: &Fp, basis: &Basis, ideal: &Ideal, cx: &Context) -> Result<Option<Evidence>> {
    if !(LEAST_DEGREE..=MAX_DEGREE).contains(&basis.measure().degree) {
        return Ok(None);
    }
    let algebra = Algebra::new(k, basis)?.charging(&cx.budget);
    let mut rng = cx.rng(Purpose::Parametrisation);
    for form in (0..FORMS).map(|index| linear_form(&ideal.ring, index)) {
        if let Generation::Whole(found) = algebra.parametrise(&*algebra.map(&form)?, &mut rng)? {
            let degree = algebra.degree();
            let holds =
                found.polynomial.len() == degree + 1 && maps_onto(k, &found, &form, ideal, cx)?;
            return Ok(holds.then_some(Evidence::Parametrised { degree }));
        }
    }
    Ok(None)
}

/// The values of monomials in F_p[t]/(f).
struct Values {
    prime: u64,
    ring: ResidueRing,
    known: FxHashMap<Vec<u32>, Residues>,
    work_of_product: u64,
}

impl Values {
    /// Makes a monomial known. Those of the variables and of 1 must be.
    fn learn(&mut self, m: &[u32], cx: &Context) -> Result<()> {
        if self.known.contains_key(m) {
            return Ok(());
        }
        // About half of the degree goes to each factor.
        let mut wanted = monomial::degree(m) / 2;
        let share = |&e: &u32| {
            let taken = wanted.min(e.into());
            wanted -= taken;
            taken as u32
        };
        let first: Vec<u32> = m.iter().map(share).collect();
        let second: Vec<u32> = m.iter().zip(&first).map(|(e, own)| e - own).collect();
        self.learn(&first, cx)?;
        self.learn(&second, cx)?;
        cx.budget.spend(self.work_of_product)?;
        let product = self.ring.mul(&self.known[&first], &self.known[&second]);
        self.known.insert(m.to_vec(), product);
        Ok(())
    }

    fn of(&mut self, f: &Polynomial, cx: &Context) -> Result<Residues> {
        let mut sum = Residues::new(self.prime, &[]);
        for (m, c) in f.terms() {
            self.learn(m, cx)?;
            sum.add_scaled(&self.known[m], c.word().into());
        }
        Ok(sum)
    }
}

/// Whether the values of the variables take the generators to 0, and the form to t.
fn maps_onto(
    k: &Fp,
    found: &Parametrisation<u32>,
    form: &Polynomial,
    ideal: &Ideal,
    cx: &Context,
) -> Result<bool> {
    let (prime, width) = (u64::from(k.p()), ideal.ring.width());
    let residues = |f: &[u32]| Residues::of_words(prime, f);
    let ring = ResidueRing::new(residues(&found.polynomial));
    let Some(inverse) = ring.inverse(&residues(&found.denominator)) else {
        return Ok(false);
    };
    let variables = found.numerators.iter().enumerate().map(|(x, numerator)| {
        let m = (0..width).map(|y| u32::from(x == y)).collect();
        (m, ring.mul(&residues(numerator), &inverse))
    });
    let mut values = Values {
        prime,
        known: variables
            .chain([(vec![0; width], residues(&[1]))])
            .collect(),
        ring,
        work_of_product: PRODUCT_WORK * found.polynomial.len() as u64,
    };
    for f in &ideal.generators {
        if !values.of(f, cx)?.is_zero() {
            return Ok(false);
        }
    }
    let mut rest = values.of(form, cx)?;
    rest.add_scaled(&residues(&[0, 1]), prime - 1);
    Ok(rest.is_zero())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::tests::read;

    fn ideal(generators: &str) -> Ideal {
        read(&format!("ring r = 32003,(x,y),dp; ideal I = {generators};"))
    }

    fn is_proven(candidate: &str, generators: &str) -> bool {
        let candidate = ideal(candidate);
        let basis = Basis::from_reduced(&candidate.ring, &candidate.generators);
        let (k, cx) = (Fp::new(32003), Context::default());
        parametrised(&k, &basis, &ideal(generators), &cx)
            .unwrap()
            .is_some()
    }

    #[test]
    fn a_staircase_is_proven_only_if_the_ideal_has_that_many_points() {
        let basis = "x^7-y-1, y^6-x-2";
        assert!(is_proven(basis, basis));
        assert!(is_proven(basis, &format!("{basis}, x^70*(x^7-y-1)")));
        // A generator that the candidate has missed, and a pair that it has.
        assert!(!is_proven(basis, &format!("{basis}, x^3*y^5-1")));
        let unfinished = "x^7-y-1, y^7-x-2, x^6*y^6-x*y-3";
        assert!(!is_proven(unfinished, unfinished));
        // No variable generates a grid, and no form a fat point.
        assert!(is_proven("x^7-2, y^6-3", "x^7-2, y^6-3"));
        assert!(!is_proven("x^7, y^6", "x^7, y^6"));
    }

    /// The economics system in n variables, with some more equations.
    fn eco(n: usize, more: &str) -> Ideal {
        let equation = |k: usize| {
            let products: String = (1..n - k)
                .map(|i| format!("+x({i})*x({})", i + k))
                .collect();
            format!("(x({k}){products})*x({n})-{k},")
        };
        let equations: String = (1..n).map(equation).collect();
        let sum: String = (1..n).map(|i| format!("x({i})+")).collect();
        read(&format!(
            "ring r = 32003,(y,z,x(1..{n})),dp; ideal I = {equations} {sum}1, {more};"
        ))
    }

    #[test]
    fn a_gamble_ends_with_the_exact_basis_whether_it_is_won_or_lost() {
        let (k, cx) = (Fp::new(32003), Context::default());
        // Simple points, points that no form separates, and curves.
        for (more, is_finite) in [("y,z", true), ("y^2,y*z,z^2", true), ("y^2,y*z", false)] {
            let ideal = eco(11, more);
            let ending = groebner::modular_run(&k, &ideal, true, &cx).unwrap();
            assert_eq!(matches!(ending, Ending::Sampled(..)), is_finite);
            let exact = groebner::exact(&k, &ideal, &cx).unwrap().unwrap();
            assert!(basis(&k, &ideal, &cx).unwrap() == exact);
        }
    }

    #[test]
    fn values_that_do_not_generate_their_ring_prove_nothing() {
        let (k, cx, origin) = (Fp::new(32003), Context::default(), ideal("x, y"));
        let found = Parametrisation {
            polynomial: vec![1, 0, 1],
            denominator: vec![1],
            numerators: vec![Vec::new(); 2],
        };
        assert!(!maps_onto(&k, &found, &origin.generators[1], &origin, &cx).unwrap());
    }
}
