//! Buchberger's algorithm over Z, for strong Gröbner bases: each leading term of the ideal is a multiple of one of theirs.
//!
//! Two elements give an S-polynomial, in which their leading terms cancel, and a G-polynomial, which leads with the gcd
//! of their coefficients. Gebauer and Möller's criteria hold for the S-polynomials, with terms in the place of
//! monomials. All arithmetic is exact, so the result needs no proof after it.

use super::reducer::{Element, Reducer, Space, Terms};
use crate::context::Context;
use crate::error::Result;
use crate::poly::{Polynomial, Ring, monomial};
use rug::Integer;

/// What a basis is wanted of.
pub struct Problem<'a> {
    pub ring: &'a Ring,
    pub space: Space,
    /// Lists that are each a strong basis already, so that no pair within one is needed.
    pub bases: Vec<Vec<Polynomial>>,
    pub generators: Vec<Polynomial>,
    /// Whether new elements are divided by their contents. The ideal then grows, but stays the same over Q.
    pub divides_contents: bool,
}

#[derive(Clone, PartialEq)]
struct Term {
    monomial: Vec<u32>,
    coefficient: Integer,
}

enum Source {
    Generator(Terms),
    Gcd(usize, usize),
    Syzygy(usize, usize),
}

/// A polynomial that is still to be reduced, with the term at which it is formed.
struct Task {
    source: Source,
    term: Term,
}

struct Run<'a> {
    problem: &'a Problem<'a>,
    reducer: Reducer<'a>,
    elements: Vec<Element>,
    /// The elements whose leading terms no later one divides.
    active: Vec<usize>,
    tasks: Vec<Task>,
}

/// The reduced strong basis, by rising leading monomial.
pub fn strong_basis(problem: &Problem, cx: &Context) -> Result<Vec<Polynomial>> {
    let mut run = Run {
        problem,
        reducer: Reducer::new(&problem.ring.order, problem.space),
        elements: Vec::new(),
        active: Vec::new(),
        tasks: Vec::new(),
    };
    for basis in &problem.bases {
        let first = run.elements.len();
        for f in basis {
            let terms = run.reducer.import(f);
            run.insert(terms, first);
        }
    }
    for f in &problem.generators {
        let terms = run.reducer.import(f);
        if let Some(element) = run.reducer.element(terms) {
            run.tasks.push(Task {
                term: Term::leading(&element),
                source: Source::Generator(element.terms),
            });
        }
    }
    while let Some(task) = run.next_task() {
        run.perform(task)?;
        cx.budget.spend(std::mem::take(&mut run.reducer.work))?;
        cx.progress("strong basis", run.elements.len() as u64, None);
    }
    run.reduced()
}

impl Term {
    fn leading(element: &Element) -> Term {
        Term {
            monomial: element.lead.to_vec(),
            coefficient: element.coefficient().clone(),
        }
    }

    fn lcm(f: &Element, g: &Element) -> Term {
        let exponents = f.lead.iter().zip(&*g.lead);
        Term {
            monomial: exponents.map(|(a, b)| *a.max(b)).collect(),
            coefficient: f.coefficient().lcm_ref(g.coefficient()).into(),
        }
    }

    fn is_multiple(&self, space: Space, monomial: &[u32], coefficient: &Integer) -> bool {
        space.divides(monomial, &self.monomial) && self.coefficient.is_divisible(coefficient)
    }
}

impl Run<'_> {
    /// The task of the lowest degree, monomial and coefficient, so that a gcd comes before the syzygies that it shortens.
    fn next_task(&mut self) -> Option<Task> {
        let order = &self.problem.ring.order;
        let position = usize::from(self.problem.space == Space::Plane);
        let degree = |task: &Task| monomial::degree(&task.term.monomial[position..]);
        let (index, _) = self.tasks.iter().enumerate().min_by(|(_, a), (_, b)| {
            (degree(a).cmp(&degree(b)))
                .then_with(|| order.compare(&a.term.monomial, &b.term.monomial))
                .then_with(|| a.term.coefficient.cmp(&b.term.coefficient))
        })?;
        Some(self.tasks.swap_remove(index))
    }

    fn perform(&mut self, Task { source, term }: Task) -> Result<()> {
        let (elements, space) = (&self.elements, self.problem.space);
        let active = self.active.iter().map(|&i| &elements[i]);
        let mut combine = |multiples: [(usize, Integer); 2]| {
            (multiples.iter())
                .try_for_each(|(i, c)| self.reducer.add_multiple(&elements[*i], &term.monomial, c))
        };
        match source {
            Source::Gcd(i, j) => {
                if (active.clone()).any(|f| term.is_multiple(space, &f.lead, f.coefficient())) {
                    return Ok(());
                }
                let [a, b] = [i, j].map(|k| elements[k].coefficient().clone());
                let (_, s, t) = a.extended_gcd(b, Integer::new());
                combine([(i, s), (j, t)])?;
            }
            Source::Syzygy(i, j) => {
                let [a, b] = [i, j].map(|k| term.coefficient.clone() / elements[k].coefficient());
                combine([(i, a), (j, -b)])?;
            }
            Source::Generator(terms) => {
                let one = vec![0; term.monomial.len()];
                self.reducer.add(&terms, &one, Integer::ONE)?;
            }
        }
        let mut terms = self.reducer.remainder(active)?;
        if self.problem.divides_contents {
            let content = terms.iter().fold(Integer::new(), |gcd, (_, c)| gcd.gcd(c));
            terms
                .iter_mut()
                .for_each(|(_, c)| c.div_exact_mut(&content));
        }
        self.insert(terms, self.elements.len());
        Ok(())
    }

    /// Adds an element with its pairs. Those with the elements from `settled` on are known to reduce to zero.
    fn insert(&mut self, terms: Terms, settled: usize) {
        let Some(new) = self.reducer.element(terms) else {
            return;
        };
        let (elements, space, index) = (&self.elements, self.problem.space, self.elements.len());
        let divides = |term: &Term| term.is_multiple(space, &new.lead, new.coefficient());
        self.tasks.retain(|Task { source, term }| match *source {
            Source::Syzygy(i, j) if divides(term) => [i, j]
                .iter()
                .any(|&k| Term::lcm(&elements[k], &new) == *term),
            Source::Syzygy(..) | Source::Gcd(..) | Source::Generator(_) => true,
        });

        let mut pairs: Vec<(usize, Term, bool)> = Vec::new();
        for &i in &self.active {
            let old = &elements[i];
            if !space.are_comparable(&old.lead, &new.lead) {
                continue;
            }
            let lcm = Term::lcm(old, &new);
            let gcd = Integer::from(old.coefficient().gcd_ref(new.coefficient()));
            let are_coprime = space == Space::Ring
                && gcd == 1
                && old.lead.iter().zip(&*new.lead).all(|(a, b)| *a.min(b) == 0);
            if i < settled && gcd != *old.coefficient() && gcd != *new.coefficient() {
                self.tasks.push(Task {
                    source: Source::Gcd(i, index),
                    term: Term {
                        monomial: lcm.monomial.clone(),
                        coefficient: gcd,
                    },
                });
            }
            pairs.push((i, lcm, i < settled && !are_coprime));
        }
        // Of the pairs whose terms divide one another, the first stands for all. Among equals it is one that needs no work.
        pairs.sort_by_cached_key(|(_, term, is_needed)| {
            let degree = monomial::degree(&term.monomial);
            (degree, term.coefficient.clone(), *is_needed)
        });
        let mut kept: Vec<Term> = Vec::new();
        for (i, term, is_needed) in pairs {
            if (kept.iter()).any(|d| term.is_multiple(space, &d.monomial, &d.coefficient)) {
                continue;
            }
            kept.push(term.clone());
            if is_needed {
                let source = Source::Syzygy(i, index);
                self.tasks.push(Task { source, term });
            }
        }

        self.active
            .retain(|&i| !divides(&Term::leading(&elements[i])));
        self.active.push(index);
        self.elements.push(new);
    }

    fn reduced(mut self) -> Result<Vec<Polynomial>> {
        let (ring, space) = (self.problem.ring, self.problem.space);
        let mut sorted: Vec<&Element> = self.active.iter().map(|&i| &self.elements[i]).collect();
        sorted.sort_by(|f, g| {
            (ring.order.compare(&f.lead, &g.lead))
                .then_with(|| f.coefficient().cmp(g.coefficient()))
        });
        let (mut minimal, one) = (Vec::<Element>::new(), vec![0; ring.width()]);
        for f in sorted {
            let term = Term::leading(f);
            if (minimal.iter()).any(|d| term.is_multiple(space, &d.lead, d.coefficient())) {
                continue;
            }
            self.reducer.add(&f.terms[1..], &one, Integer::ONE)?;
            let terms = [
                f.terms[..1].to_vec(),
                self.reducer.remainder(minimal.iter())?,
            ]
            .concat();
            minimal.extend(self.reducer.element(terms));
        }
        let export = |f: &Element| self.reducer.export(&f.terms, ring.width());
        Ok(minimal.iter().map(export).collect())
    }
}
