//! The critical pairs that are still to be reduced, pruned by the criteria of Gebauer and Möller.

use super::Run;
use super::store::{Store, divisors};
use super::table::Id;

/// Two members of the basis, by their places in it.
#[derive(Clone, Copy)]
pub struct Pair {
    degree: u64,
    lcm: Id,
    members: [u32; 2],
}

/// The members of a growing basis, and their pairs by degree.
pub struct Pairs {
    /// The weights of the variables in the degree of a pair.
    pub weights: Vec<u64>,
    waiting: Vec<Pair>,
    /// For each member: its element, the mask of its leading monomial, and how far its sugar passes that one's degree.
    members: Vec<u32>,
    masks: Vec<u64>,
    sugars: Vec<u64>,
    /// For each element of the basis, its place among the members.
    places: Vec<u32>,
    quotients: Vec<u64>,
    /// The least common multiple of all leading monomials, without its weights.
    multiple: Vec<u64>,
    /// The members from this element on belong to one Gröbner basis, so their pairs with each other are not needed.
    pub settled_from: u32,
    /// The fields of the variables that are unit vectors. Elements that lead in different ones form no pair.
    pub positions: Vec<u64>,
}

impl Pairs {
    pub fn new(weights: Vec<u64>) -> Pairs {
        let (members, masks, sugars, places, quotients, positions) = Default::default();
        Pairs {
            weights,
            waiting: Vec::new(),
            members,
            masks,
            sugars,
            places,
            quotients,
            multiple: Vec::new(),
            settled_from: u32::MAX,
            positions,
        }
    }

    pub fn len(&self) -> usize {
        self.waiting.len()
    }

    pub fn lowest_degree(&self) -> Option<u64> {
        self.waiting.iter().map(|pair| pair.degree).min()
    }

    /// Makes `element` a member. No active leading monomial may divide its own.
    pub fn insert(&mut self, store: &mut Store, element: u32, sugar: u64) -> Run<()> {
        let (lead, place) = (store.lead(element), self.members.len() as u32);
        let surplus = sugar.saturating_sub(store.table.degree(lead, &self.weights));
        let is_apart = self.note_variables(store, lead);
        let partners = if self.settled_from == 0 || is_apart {
            Vec::new()
        } else {
            self.partners(store, lead)
        };
        for partner in partners {
            let (lcm, other) = (
                store.table.lcm(lead, store.lead(partner))?,
                self.places[partner as usize],
            );
            let degree = store
                .table
                .degree(lcm, &self.weights)
                .saturating_add(surplus.max(self.sugars[other as usize]));
            self.waiting.push(Pair {
                degree,
                lcm,
                members: [other, place],
            });
        }
        self.places.resize(store.elements.len(), 0);
        self.places[element as usize] = place;
        self.members.push(element);
        self.masks.push(store.table.mask(lead));
        self.sugars.push(surplus);
        store.retire_multiples(lead);
        store.activate(element);
        Ok(())
    }

    /// Adds a monomial to `multiple`. Says whether it shares no variable with the earlier ones.
    fn note_variables(&mut self, store: &Store, lead: Id) -> bool {
        let (layout, lead, mut is_apart) = (&store.table.layout, store.table.get(lead), true);
        self.multiple.resize(lead.len(), 0);
        for (word, multiple) in self.multiple.iter_mut().enumerate() {
            let more = layout.surplus(word, lead[word], *multiple);
            is_apart &= more == layout.plain(word, lead[word]);
            *multiple += more;
        }
        is_apart
    }

    /// One active element for each minimal generator of (active leading monomials) : `lead`, unless one that is coprime
    /// to `lead` gives that generator.
    fn partners(&mut self, store: &Store, lead: Id) -> Vec<u32> {
        let (table, layout) = (&store.table, &store.table.layout);
        let (words, lead) = (layout.words(), table.get(lead));
        // Most generators are single variables, and they rule out most quotients with one test.
        let (mut variables, mut candidates) = (vec![0; words], Vec::new());
        self.quotients.clear();
        for &element in &store.active {
            let (other, start) = (table.get(store.lead(element)), self.quotients.len());
            if self
                .positions
                .iter()
                .zip(other.iter().zip(lead))
                .any(|(field, (a, b))| (a ^ b) & field != 0)
            {
                continue;
            }
            self.quotients
                .extend((0..words).map(|word| layout.surplus(word, other[word], lead[word])));
            let quotient = &self.quotients[start..];
            let mut used = quotient.iter().enumerate().filter(|(_, bits)| **bits != 0);
            let single = used
                .next()
                .and_then(|(word, &bits)| Some((word, layout.single_variable(bits)?)));
            match single.filter(|_| used.next().is_none()) {
                Some((word, field)) => variables[word] |= field,
                None if quotient.iter().zip(&variables).any(|(a, b)| a & b != 0) => {
                    self.quotients.truncate(start);
                    continue;
                }
                None => {}
            }
            candidates.push((start, element));
        }
        let quotient = |candidate: &(usize, u32)| &self.quotients[candidate.0..][..words];
        // A divisor comes before its multiples.
        candidates.sort_by(|a, b| quotient(a).cmp(quotient(b)));
        let (mut minimal, mut partners): (Vec<&[u64]>, _) = (Vec::new(), Vec::new());
        for equal in candidates.chunk_by(|a, b| quotient(a) == quotient(b)) {
            let generator = quotient(&equal[0]);
            if minimal
                .iter()
                .any(|earlier| layout.divides(earlier, generator))
            {
                continue;
            }
            minimal.push(generator);
            let is_coprime = |&(_, element): &(usize, u32)| {
                let other = table.get(store.lead(element));
                (0..words).all(|word| layout.plain(word, other[word]) == generator[word])
            };
            if !equal
                .iter()
                .any(|candidate| candidate.1 >= self.settled_from || is_coprime(candidate))
            {
                partners.push(equal[0].1);
            }
        }
        partners
    }

    /// Whether a later member splits the pair into two with smaller least common multiples.
    fn is_chained(&self, store: &Store, pair: &Pair) -> bool {
        let (table, layout, first) = (
            &store.table,
            &store.table.layout,
            pair.members[1] as usize + 1,
        );
        let lead = |member: usize| table.get(store.lead(self.members[member]));
        let lcm = table.get(pair.lcm);
        divisors(&self.masks[first..], || layout.mask(lcm))
            .map(|place| lead(first + place))
            .any(|later| {
                let is_smaller = |member: u32| {
                    let own = lead(member as usize);
                    (0..lcm.len()).any(|w| {
                        layout.surplus(w, own[w], later[w]) != layout.plain(w, lcm[w] - later[w])
                    })
                };
                layout.divides(later, lcm) && pair.members.into_iter().all(is_smaller)
            })
    }

    /// Removes the pairs of this degree, and returns those that must be reduced.
    pub fn take(&mut self, store: &Store, degree: u64) -> Vec<Pair> {
        let mut taken: Vec<Pair> = self
            .waiting
            .extract_if(.., |pair| pair.degree == degree)
            .collect();
        taken.retain(|pair| !self.is_chained(store, pair));
        taken
    }

    pub fn put_back(&mut self, pairs: Vec<Pair>) {
        self.waiting.extend(pairs);
    }

    /// The two halves of each pair, as a leading monomial and an element, sorted and without repeats.
    pub fn halves(&self, pairs: &[Pair]) -> Vec<(Id, u32)> {
        let halves = pairs.iter().flat_map(|pair| {
            pair.members
                .map(|member| (pair.lcm, self.members[member as usize]))
        });
        let mut halves: Vec<(Id, u32)> = halves.collect();
        halves.sort_unstable();
        halves.dedup();
        halves
    }
}
