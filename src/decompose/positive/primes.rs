//! Minimal primes: the irreducible pieces of the zeros, without those that lie inside a larger one.
//!
//! Pieces are taken by falling dimension. A point on a piece nearly always shows that it lies in no known component.
//! If it does lie in one, the substitutions take that prime into its own. Only the pieces that remain are contracted.

use super::contraction::Contraction;
use super::factors::extend_distinct;
use super::finding::{Finding, Listener, Primary, tell};
use super::journal::{self, remembered};
use super::monomial;
use super::piece::{Piece, first_image_outside};
use super::point::Point;
use super::split::{Branch, Outcome, Tactic};
use crate::context::{Context, Stage};
use crate::engine;
use crate::error::{Error, Result};
use crate::ideal::{self, Presented};
use crate::poly::{Basis, Polynomial};
use crate::race::race;
use rayon::prelude::*;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The minimal primes of at least the given dimension, by falling dimension.
pub fn above(ideal: &Basis, least_dimension: i64, cx: &Context) -> Result<Vec<Basis>> {
    if ideal::is_monomial(ideal) && !ideal.is_unit() {
        let mut primes = monomial::minimal_primes(ideal);
        primes.retain(|prime| (ideal.ring().width() - prime.len()) as i64 >= least_dimension);
        return Ok(primes);
    }
    if ideal.is_finite() {
        return if least_dimension > 0 {
            Ok(Vec::new())
        } else {
            super::finite_primes(ideal, cx)
        };
    }
    let cx = &journal::unrecorded(cx);
    let search = Search {
        ideal: &Presented::with_basis(ideal, &[]),
        wants_bases: true,
        listener: None,
    };
    let found = search.above(least_dimension, cx)?;
    found
        .iter()
        .map(|found| found.prime.basis(cx).cloned())
        .collect()
}

/// A search for the minimal primes of an ideal. It uses the ideal's basis only if that is known.
pub struct Search<'a> {
    pub ideal: &'a Presented,
    pub wants_bases: bool,
    pub listener: Listener<'a>,
}

/// A piece that lies in no component of a higher dimension.
struct Maximal {
    piece: Piece,
    point: Option<Point>,
}

impl Search<'_> {
    /// The minimal primes of at least the given dimension, by falling dimension.
    pub fn above(&self, least_dimension: i64, cx: &Context) -> Result<Vec<Finding>> {
        let stage =
            |name: &'static str, open: usize, found: usize| cx.stage(Stage { name, open, found });
        let quiet = &Context {
            shard: None,
            ..cx.silent()
        };
        stage("splitting the equations", 1, 0);
        let mut open = self.first_outcomes(least_dimension, cx)?;
        let mut found: Vec<Finding> = Vec::new();
        while let Some(dimension) = open.iter().map(Outcome::dimension).max() {
            let (mut waiting, mut pieces) = (Vec::new(), Vec::new());
            let count = open.len();
            for outcome in open.extract_if(.., |outcome| outcome.dimension() == dimension) {
                match outcome {
                    Outcome::Waiting(_, branch) => waiting.push(branch),
                    Outcome::Irreducible(piece) => pieces.push(piece),
                }
            }
            if !waiting.is_empty() {
                stage("splitting branches", count, found.len());
                open.extend(pieces.into_iter().map(Outcome::Irreducible));
                let may_restart = found.is_empty() && cx.shard.is_none();
                open = self.resumed(
                    &waiting,
                    open,
                    &found,
                    may_restart.then_some(least_dimension),
                    quiet,
                )?;
                continue;
            }
            stage("comparing pieces", count, found.len());
            // A shard lacks the pieces of the others, so it must not keep its level.
            let level = match cx.shard {
                Some(_) => self.all_maximal(pieces, &found, quiet)?,
                None => self.level(dimension, pieces, &found, quiet)?,
            };
            let is_whole = open.is_empty() && least_dimension <= 0 && cx.shard.is_none();
            let done = AtomicUsize::new(0);
            let report = |done: usize| {
                stage(
                    "contracting primes",
                    open.len() + level.len() - done,
                    found.len() + done,
                )
            };
            report(0);
            let contract = |own: usize| {
                let finding = self.contract(own, &level, is_whole.then_some(&found), quiet)?;
                tell(self.listener, &finding)?;
                report(done.fetch_add(1, Relaxed) + 1);
                Ok(finding)
            };
            let new: Vec<Finding> = (0..level.len())
                .into_par_iter()
                .with_max_len(1)
                .map(contract)
                .collect::<Result<_>>()?;
            cx.explain(|| format!("minimal primes: {} of dimension {dimension}", new.len()));
            found.extend(new);
        }
        // A shard has seen only its own branches, so what it found may be neither all nor minimal.
        if cx.shard.is_some() {
            Err(Error::ShardDone)
        } else {
            Ok(found)
        }
    }

    /// The `others`, and what the waiting branches fall into.
    ///
    /// A tactic can win its race by leaving a hard branch waiting. So while no prime is known, a new start from the
    /// basis takes turns with branches that have denominators. `restart` is the least dimension for it.
    fn resumed(
        &self,
        waiting: &[Branch],
        others: Vec<Outcome>,
        known: &[Finding],
        restart: Option<i64>,
        cx: &Context,
    ) -> Result<Vec<Outcome>> {
        let is_new =
            self.ideal.known_basis().is_none() && waiting.iter().any(Branch::has_denominators);
        let ways: Vec<Option<i64>> = [None]
            .into_iter()
            .chain(restart.filter(|_| is_new).map(Some))
            .collect();
        race(&ways, cx, |way, cx| {
            if let Some(least_dimension) = *way {
                self.ideal.basis(cx)?;
                return Branch::new(self.ideal, least_dimension, cx)?.explore(Tactic::Whole, cx);
            }
            let resumed = waiting
                .par_iter()
                .map(|branch| branch.clone().resume(known, cx));
            Ok([
                others.clone(),
                resumed.collect::<Result<Vec<_>>>()?.concat(),
            ]
            .concat())
        })
    }

    /// What the whole ideal falls into, or the share of that which belongs to this shard.
    fn first_outcomes(&self, least_dimension: i64, cx: &Context) -> Result<Vec<Outcome>> {
        let quiet = &Context {
            shard: None,
            ..cx.silent()
        };
        let mut branches = Branch::new(self.ideal, least_dimension, quiet)?.by_factors(quiet)?;
        let are_many = cx.shard.is_some_and(|shard| branches.len() >= shard.count);
        if are_many {
            journal::keep_share(&mut branches, cx);
        }
        let left = AtomicUsize::new(branches.len());
        let split = |branch: &Branch| {
            let outcomes = branch.split(quiet)?;
            cx.stage(Stage {
                name: "splitting the equations",
                open: left.fetch_sub(1, Relaxed) - 1,
                found: 0,
            });
            Ok(outcomes)
        };
        let outcomes: Vec<Vec<Outcome>> = branches.par_iter().map(split).collect::<Result<_>>()?;
        let mut outcomes: Vec<Outcome> = outcomes.into_iter().flatten().collect();
        if !are_many {
            journal::keep_share(&mut outcomes, cx);
        }
        Ok(outcomes)
    }

    /// One piece for each minimal prime of a dimension, from all pieces of that dimension and all larger components.
    fn level(
        &self,
        dimension: i64,
        pieces: Vec<Piece>,
        known: &[Finding],
        cx: &Context,
    ) -> Result<Vec<Maximal>> {
        let mut computed = None;
        let operands = (self.ideal.generators().to_vec(), dimension);
        let kept: Vec<Piece> = remembered("level", &operands, self.ideal.ring(), cx, || {
            let level = computed.insert(self.all_maximal(pieces, known, cx)?);
            Ok(level.iter().map(|one| one.piece.clone()).collect())
        })?;
        computed.map_or_else(|| self.all_maximal(kept, &[], cx), Ok)
    }

    fn all_maximal(
        &self,
        pieces: Vec<Piece>,
        known: &[Finding],
        cx: &Context,
    ) -> Result<Vec<Maximal>> {
        let verdicts = pieces
            .into_par_iter()
            .map(|piece| self.maximal(piece, known, cx));
        verdicts.filter_map(Result::transpose).collect()
    }

    /// The piece with a point on it, unless it lies in one of the known components.
    fn maximal(&self, piece: Piece, known: &[Finding], cx: &Context) -> Result<Option<Maximal>> {
        let point = Point::on(&piece, cx)?;
        let is_suspect = |found: &&Finding| {
            !point
                .as_ref()
                .is_some_and(|point| point.lies_outside(found.prime.generators()))
        };
        let suspects: Vec<&Finding> = known.iter().filter(is_suspect).collect();
        // A point on two components is not smooth.
        if let (Some(point), [only]) = (&point, &suspects[..])
            && let Some(prime) = only.prime.known_basis()
            && point.is_smooth_on(self.ideal.ideal(), prime, only.dimension)
        {
            return Ok(None);
        }
        let mut suspects: Vec<&Presented> = suspects.iter().map(|found| &found.prime).collect();
        suspects.sort_by_key(|prime| {
            prime
                .generators()
                .iter()
                .map(Polynomial::len)
                .sum::<usize>()
        });
        let is_inside = |&by_images: &bool, cx: &Context| {
            let own = (!by_images)
                .then(|| self.contraction(&piece, None, &point).prime(true, cx))
                .transpose()?;
            for prime in &suspects {
                let is_inside = match &own {
                    None => {
                        first_image_outside(prime.generators(), &piece.solved, &piece.base, cx)?
                            .is_none()
                    }
                    Some(own) => {
                        !ideal::members(own.basis(cx)?, prime.generators())?.contains(&false)
                    }
                };
                if is_inside {
                    return Ok(true);
                }
            }
            Ok(false)
        };
        Ok((!race(&[true, false], cx, is_inside)?).then_some(Maximal { piece, point }))
    }

    fn contraction<'a>(
        &'a self,
        piece: &'a Piece,
        separators: Option<Vec<Polynomial>>,
        point: &Option<Point>,
    ) -> Contraction<'a> {
        let nonzero = point
            .as_ref()
            .map_or_else(Vec::new, Point::nonzero_variables);
        Contraction {
            piece,
            generators: self.ideal.generators(),
            separators,
            nonzero,
        }
    }

    /// The prime of `level[own]`. If `higher` is given, it and the level are all the components.
    fn contract(
        &self,
        own: usize,
        level: &[Maximal],
        higher: Option<&Vec<Finding>>,
        cx: &Context,
    ) -> Result<Finding> {
        let Maximal { piece, point } = &level[own];
        let codimension = self.ideal.ring().width() - piece.dimension as usize;
        // The ideal is then regular at the prime, and so equal to it there.
        let smooth = point
            .as_ref()
            .filter(|point| point.jacobian_rank(self.ideal.ideal()) == codimension);
        // With as many equations as the codimension, the ideal is a complete intersection off the other components.
        let is_proper = codimension == self.ideal.generators().len();
        let separators = match smooth.zip(higher).filter(|_| is_proper) {
            Some((point, higher)) => separators(point, own, level, higher)?,
            None => None,
        };
        let prime = if separators.as_ref().is_some_and(Vec::is_empty) {
            if self.wants_bases {
                // The other routes to this basis have their turns beside the whole search.
                if piece.dimension == 0
                    && self.ideal.known_basis().is_none()
                    && let Some(basis) = engine::interpolated_maximal(self.ideal.ideal(), cx)?
                {
                    self.ideal.learn(basis);
                }
                self.ideal.basis(cx)?;
            }
            self.ideal.clone()
        } else {
            let contraction = self.contraction(piece, separators, point);
            remembered("prime", piece, self.ideal.ring(), cx, || {
                contraction.prime(self.wants_bases, cx)
            })?
        };
        if self.wants_bases {
            prime.basis(cx)?;
        }
        let primary = if smooth.is_some() {
            Primary::Prime
        } else {
            Primary::Unknown
        };
        Ok(Finding {
            dimension: piece.dimension,
            prime,
            primary,
            embedded: false,
            point: point.clone().filter(|_| is_proper).map(Arc::new),
        })
    }
}

/// For each other component, a short polynomial that vanishes on it and not at the point of `level[own]`.
///
/// Away from the other components, r equations of codimension r are a complete intersection, and have no embedded prime
/// (Macaulay). So if the component is reduced, the saturation by these polynomials is its prime.
fn separators(
    point: &Point,
    own: usize,
    level: &[Maximal],
    higher: &[Finding],
) -> Result<Option<Vec<Polynomial>>> {
    let mut others: Vec<Vec<Polynomial>> = higher
        .iter()
        .map(|found| found.prime.generators().to_vec())
        .collect();
    for (_, other) in level.iter().enumerate().filter(|(i, _)| *i != own) {
        others.push(other.piece.equations()?);
    }
    for equations in &mut others {
        equations.retain(|f| point.lies_outside(std::slice::from_ref(f)));
    }
    others.sort_by_key(Vec::len);
    let mut chosen = Vec::new();
    for equations in &others {
        if !equations.iter().any(|f| chosen.contains(f)) {
            let uses = |f: &Polynomial| others.iter().filter(|other| other.contains(f)).count();
            let best = equations
                .iter()
                .min_by_key(|f| (f.degree(), std::cmp::Reverse(uses(f)), f.len()));
            let Some(best) = best else { return Ok(None) };
            extend_distinct(&mut chosen, vec![best.clone()]);
        }
    }
    Ok(Some(chosen))
}
