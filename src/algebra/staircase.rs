//! The standard monomials of a zero-dimensional basis, as a tree.

use crate::error::{Error, Result};
use crate::poly::{Basis, Monomials, Ring, monomial};
use rustc_hash::{FxHashMap, FxHashSet};

/// The largest degree of a quotient in which we do linear algebra. One square matrix of residues then takes 10 GB.
pub const MAX_DEGREE: usize = 50_000;

/// A finite set of monomials that is closed under division, in rising order.
pub struct Staircase {
    pub monomials: Monomials,
    places: FxHashMap<Box<[u32]>, u32>,
}

impl Staircase {
    /// The monomials that no leading monomial of the basis divides. There must be finitely many.
    pub fn of(basis: &Basis) -> Result<Staircase> {
        if !basis.is_finite() {
            return Err(Error::invalid("the ideal is not zero-dimensional"));
        }
        let ring = basis.ring();
        let leads: FxHashSet<&[u32]> = basis.leading_monomials().collect();
        let mut found = Staircase {
            monomials: Monomials::new(ring.width()),
            places: FxHashMap::default(),
        };
        if !basis.is_unit() {
            found.push(&vec![0; ring.width()]);
        }
        // By rising degree, so that all divisors of a monomial are settled before it.
        let (mut next, mut m) = (0, Vec::new());
        while next < found.len() {
            found.monomials.get(next).clone_into(&mut m);
            for x in 0..first_variable(&m).map_or(m.len(), |x| x + 1) {
                m[x] += 1;
                if !leads.contains(&m[..])
                    && all_divisors(&mut m, |divisor| found.place(divisor).is_some())
                {
                    found.push(&m);
                }
                m[x] -= 1;
            }
            if found.len() > MAX_DEGREE {
                let degree = basis.measure().degree;
                return Err(Error::limit(format!(
                    "the quotient has dimension {degree}, and the limit is {MAX_DEGREE}"
                )));
            }
            next += 1;
        }
        Ok(found.sorted(ring))
    }

    fn push(&mut self, m: &[u32]) {
        self.places.insert(m.into(), self.len() as u32);
        self.monomials.push(m);
    }

    fn sorted(mut self, ring: &Ring) -> Staircase {
        let mut all: Vec<&[u32]> = self.monomials.iter().collect();
        all.sort_by(|a, b| ring.order.compare(a, b));
        for (m, rank) in all.iter().zip(0..) {
            self.places
                .get_mut(*m)
                .into_iter()
                .for_each(|place| *place = rank);
        }
        Staircase {
            monomials: Monomials::collect(ring.width(), all),
            places: self.places,
        }
    }

    pub fn len(&self) -> usize {
        self.monomials.len()
    }

    pub fn place(&self, m: &[u32]) -> Option<usize> {
        self.places.get(m).map(|&place| place as usize)
    }

    /// The variables that are standard, rising. Every other one is a polynomial in them.
    pub fn variables(&self) -> Vec<usize> {
        let mut variables: Vec<usize> = self
            .monomials
            .iter()
            .filter(|m| monomial::degree(m) == 1)
            .filter_map(first_variable)
            .collect();
        variables.sort_unstable();
        variables
    }

    /// For each degree from 1 on and each variable x: the monomials that are x times their parent, with that parent.
    /// The last variable is preferred, since its map is the cheapest.
    pub fn generations(&self) -> Vec<(usize, Vec<(usize, usize)>)> {
        let mut edges = Vec::new();
        for (child, m) in self.monomials.iter().enumerate() {
            if let Some(x) = m.iter().rposition(|&e| e > 0) {
                let mut parent = m.to_vec();
                parent[x] -= 1;
                edges.extend(
                    self.place(&parent)
                        .map(|parent| (monomial::degree(m), x, child, parent)),
                );
            }
        }
        edges.sort_unstable();
        let groups = edges.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1));
        groups
            .map(|group| {
                (
                    group[0].1,
                    group.iter().map(|edge| (edge.2, edge.3)).collect(),
                )
            })
            .collect()
    }
}

fn first_variable(m: &[u32]) -> Option<usize> {
    m.iter().position(|&e| e > 0)
}

/// Whether `test` holds for `m` divided by each of its variables.
pub fn all_divisors(m: &mut [u32], test: impl Fn(&[u32]) -> bool) -> bool {
    (0..m.len()).all(|x| {
        m[x] == 0 || {
            m[x] -= 1;
            let holds = test(m);
            m[x] += 1;
            holds
        }
    })
}
