//! Ideals whose variables fall into groups that no generator joins. The quotient is the tensor product of those of the
//! groups, so grids and products of fat points need no linear algebra of their whole degree.
//!
//! A sum of primary ideals from different groups is primary if the tensor product of their residue fields is a field, as
//! it is when the degrees of those are coprime. Reduced bases in disjoint variables together are a reduced basis.

use crate::context::Context;
use crate::error::{Error, Result};
use crate::ideal::Subring;
use crate::methods::Pair;
use crate::poly::{Basis, Ideal, Order, Polynomial, Ring, Row, monomial};
use rayon::prelude::*;
use rug::Integer;
use std::collections::BTreeMap;
use std::sync::Arc;

/// Each component takes about a kilobyte, so more would not fit the memory.
const MOST_SUMS: usize = 1 << 22;

/// Decomposes an ideal of some of the variables.
pub type Decompose<'a> = &'a (dyn Fn(&Basis) -> Result<Vec<Pair>> + Sync);

/// Which variables occur together, directly or through others.
struct Groups(Vec<usize>);

impl Groups {
    fn new(width: usize, supports: impl Iterator<Item = Vec<usize>>) -> Groups {
        let mut groups = Groups((0..width).collect());
        for support in supports {
            for &x in &support {
                let (first, other) = (groups.label(support[0]), groups.label(x));
                groups.0[other] = first;
            }
        }
        groups
    }

    /// One variable that stands for the group of `x`.
    fn label(&mut self, mut x: usize) -> usize {
        while self.0[x] != x {
            self.0[x] = self.0[self.0[x]];
            x = self.0[x];
        }
        x
    }
}

/// Whether more than one group has a generator that is not linear.
pub fn has_factors(ideal: &Ideal) -> bool {
    let mut groups = Groups::new(
        ideal.ring.width(),
        ideal.generators.iter().map(Polynomial::support),
    );
    let curved = ideal.generators.iter().filter(|f| f.degree() > 1);
    let labels: Vec<usize> = curved.map(|f| groups.label(f.support()[0])).collect();
    labels.iter().any(|&label| label != labels[0])
}

/// The groups of a basis without its linear elements, if there are several.
pub struct Product {
    subring: Subring,
    factors: Vec<Factor>,
}

/// An ideal in a ring of only its own variables.
struct Factor {
    basis: Basis,
    /// The place of each of those in the whole ring.
    places: Vec<Option<usize>>,
}

/// A component of some of the groups, by its reduced bases in the whole ring.
struct Piece {
    primary: Vec<Polynomial>,
    prime: Vec<Polynomial>,
    residue_degree: Integer,
}

impl Factor {
    /// From a reduced degrevlex basis.
    fn new(ring: &Ring, basis: &[Polynomial]) -> Factor {
        let mut variables: Vec<usize> = basis.iter().flat_map(Polynomial::support).collect();
        variables.sort_unstable();
        variables.dedup();
        let names = variables
            .iter()
            .map(|&x| ring.variables[x].clone())
            .collect();
        let own = Ring::new(ring.field.clone(), names, Order::degrevlex(variables.len()));
        let inward: Vec<_> = (0..ring.width())
            .map(|x| variables.binary_search(&x).ok())
            .collect();
        let moved: Vec<_> = basis.iter().map(|f| own.renamed(f, &inward)).collect();
        Factor {
            basis: Basis::from_reduced(&own, &moved),
            places: variables.into_iter().map(Some).collect(),
        }
    }

    fn outward(&self, ring: &Ring, basis: &Basis) -> Vec<Polynomial> {
        let moved = |f: &Polynomial| ring.renamed(f, &self.places);
        basis.polynomials().iter().map(moved).collect()
    }

    fn pieces(&self, ring: &Ring, decompose: Decompose) -> Result<Vec<Piece>> {
        let piece = |(primary, prime): &Pair| Piece {
            primary: self.outward(ring, primary),
            prime: self.outward(ring, prime),
            residue_degree: prime.measure().degree,
        };
        Ok(decompose(&self.basis)?.iter().map(piece).collect())
    }
}

fn joined(pieces: &[&Piece], part: impl Fn(&Piece) -> &Vec<Polynomial>) -> Vec<Polynomial> {
    pieces
        .iter()
        .flat_map(|piece| part(piece))
        .cloned()
        .collect()
}

/// The components of the sum of one piece from each group.
fn components_of_sum(ring: &Arc<Ring>, pieces: &[&Piece], whole: Decompose) -> Result<Vec<Pair>> {
    let pair = |pieces: &[&Piece]| {
        let (primary, prime) = (joined(pieces, |p| &p.primary), joined(pieces, |p| &p.prime));
        (
            Basis::from_reduced(ring, &primary),
            Basis::from_reduced(ring, &prime),
        )
    };
    let degrees = || pieces.iter().map(|piece| &piece.residue_degree);
    if degrees().fold(Integer::from(1), Integer::lcm) == degrees().product::<Integer>() {
        return Ok(vec![pair(pieces)]);
    }
    // A rational point splits nothing, however fat it is. The others are tried without their nilpotent elements first.
    let (apart, entangled): (Vec<&Piece>, Vec<&Piece>) =
        pieces.iter().partition(|piece| piece.residue_degree == 1);
    let (primary, prime) = (
        joined(&entangled, |p| &p.primary),
        joined(&entangled, |p| &p.prime),
    );
    let mut found = Factor::new(ring, &prime).pieces(ring, whole)?;
    match &mut found[..] {
        [only] => only.primary = primary,
        _ if primary == prime => {}
        _ => found = Factor::new(ring, &primary).pieces(ring, whole)?,
    }
    Ok(found
        .iter()
        .map(|piece| pair(&[&apart[..], &[piece]].concat()))
        .collect())
}

impl Product {
    /// The basis must be of dimension zero. Only one for degrevlex is taken apart, since the factors get that order.
    pub fn new(basis: &Basis) -> Result<Option<Product>> {
        if !basis.ring().order.is_degrevlex() {
            return Ok(None);
        }
        let width = basis.ring().width();
        let variables = |m: &[u32]| (0..width).filter(|&x| m[x] > 0).collect::<Vec<_>>();
        let curved = || {
            basis
                .rows()
                .iter()
                .zip(basis.leading_monomials())
                .filter(|(_, m)| monomial::degree(m) > 1)
        };
        let is_one_group = |groups: &mut Groups| {
            let labels: Vec<usize> = curved()
                .map(|(_, m)| groups.label(variables(m)[0]))
                .collect();
            labels.iter().all(|&label| label == labels[0])
        };
        // The leading monomials of a large basis nearly always join all variables, and then no tail is read.
        if is_one_group(&mut Groups::new(width, curved().map(|(_, m)| variables(m)))) {
            return Ok(None);
        }
        let support = |row: &Row| {
            let terms = row
                .columns
                .iter()
                .map(|&c| basis.monomials().get(c as usize));
            terms.flat_map(variables).collect()
        };
        if is_one_group(&mut Groups::new(
            width,
            curved().map(|(row, _)| support(row)),
        )) {
            return Ok(None);
        }
        let subring = Subring::new(basis)?;
        let (ring, elements) = (subring.ideal.ring(), subring.ideal.polynomials());
        let mut groups = Groups::new(ring.width(), elements.iter().map(Polynomial::support));
        let mut members: BTreeMap<usize, Vec<Polynomial>> = BTreeMap::new();
        for f in elements {
            members
                .entry(groups.label(f.support()[0]))
                .or_default()
                .push(f);
        }
        let factors = members
            .values()
            .map(|group| Factor::new(ring, group))
            .collect();
        Ok(Some(Product { subring, factors }))
    }

    /// The components. `of_factor` decomposes a group, and `whole` a sum from several groups without taking it apart.
    pub fn components(
        &self,
        of_factor: Decompose,
        whole: Decompose,
        cx: &Context,
    ) -> Result<Vec<Pair>> {
        cx.explain(|| {
            format!(
                "the quotient is a tensor product of {} factors",
                self.factors.len()
            )
        });
        let (ring, quiet) = (self.subring.ideal.ring(), &cx.silent());
        let pieces = self
            .factors
            .par_iter()
            .map(|factor| factor.pieces(ring, of_factor));
        let pieces: Vec<Vec<Piece>> = pieces.collect::<Result<_>>()?;
        let count = pieces
            .iter()
            .try_fold(1usize, |count, own| count.checked_mul(own.len()));
        let count = count.filter(|&count| count <= MOST_SUMS).ok_or_else(|| {
            Error::limit(format!("the ideal has more than {MOST_SUMS} components"))
        })?;
        let of_sum = |mut index: usize| {
            let mut choice = Vec::new();
            for own in &pieces {
                choice.push(&own[index % own.len()]);
                index /= own.len();
            }
            let extend = |ideal: &Basis| self.subring.extend(ideal, quiet);
            components_of_sum(ring, &choice, whole)?
                .iter()
                .map(|(primary, prime)| Ok((extend(primary)?, extend(prime)?)))
                .collect()
        };
        let found: Vec<Vec<Pair>> = (0..count)
            .into_par_iter()
            .map(of_sum)
            .collect::<Result<_>>()?;
        Ok(found.concat())
    }

    /// The radical over a perfect field, where a tensor product of reduced algebras is reduced.
    pub fn radical(
        &self,
        of_factor: impl Fn(&Basis) -> Result<Basis>,
        cx: &Context,
    ) -> Result<Basis> {
        let (ring, mut all) = (self.subring.ideal.ring(), Vec::new());
        for factor in &self.factors {
            all.extend(factor.outward(ring, &of_factor(&factor.basis)?));
        }
        self.subring
            .extend(&Basis::from_reduced(ring, &all), &cx.silent())
    }
}
