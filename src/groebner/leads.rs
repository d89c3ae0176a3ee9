//! The leading monomials of a growing basis, with an index that finds the divisors of a monomial.
//!
//! A divisor's mask lies within that of its multiple. For each value of each four bits of a mask, the index has the set
//! of members that this value rules out, so sixteen unions test a whole group of members.

use super::layout::Layout;
use crate::kernel::Isa;

/// The place of an element in the order in which the elements joined the basis.
pub type Member = u32;

const NEVER: Member = Member::MAX;
const NIBBLES: usize = 16;
/// The members of a group fill four words, which is a vector or two.
const GROUP_WORDS: usize = 4;
const GROUP: usize = 64 * GROUP_WORDS;
/// So many members are tested one by one, which spares tiny runs the index.
const UNINDEXED: usize = 24;

/// A nibble has sixteen sets. Two spare ones keep the sets of one value from all falling into the same place in the cache.
const SETS: usize = 18;

#[repr(align(64))]
struct Group([[[u64; GROUP_WORDS]; SETS]; NIBBLES]);

/// The members of a basis. A member is retired when a later one's leading monomial divides its own, and active before.
pub struct Leads {
    words: usize,
    /// The leading monomials without their weights.
    plain: Vec<u64>,
    elements: Vec<u32>,
    masks: Vec<u64>,
    retired_by: Vec<Member>,
    /// The active members, rising, and those retired since [`Leads::forget_retired`].
    listed: Vec<Member>,
    index: Vec<Group>,
}

impl Leads {
    pub fn new(words: usize) -> Leads {
        Leads {
            words,
            plain: Vec::new(),
            elements: Vec::new(),
            masks: Vec::new(),
            retired_by: Vec::new(),
            listed: Vec::new(),
            index: Vec::new(),
        }
    }

    pub fn len(&self) -> Member {
        self.elements.len() as Member
    }

    pub fn element(&self, member: Member) -> u32 {
        self.elements[member as usize]
    }

    #[inline]
    pub fn plain(&self, member: Member) -> &[u64] {
        &self.plain[member as usize * self.words..][..self.words]
    }

    #[inline]
    pub fn mask(&self, member: Member) -> u64 {
        self.masks[member as usize]
    }

    /// The members that were active when `newest` joined, if it has done so since [`Leads::forget_retired`].
    pub fn active_before(&self, newest: Member) -> impl Iterator<Item = Member> {
        let earlier = &self.listed[..self.listed.partition_point(|&member| member < newest)];
        earlier
            .iter()
            .copied()
            .filter(move |&member| self.retired_by[member as usize] >= newest)
    }

    /// The active elements, the oldest first.
    pub fn active(&self) -> impl Iterator<Item = u32> {
        self.active_before(NEVER).map(|member| self.element(member))
    }

    pub fn push(&mut self, layout: &Layout, element: u32, lead: &[u64]) {
        self.listed.push(self.len());
        self.plain
            .extend((0..self.words).map(|word| layout.plain(word, lead[word])));
        self.elements.push(element);
        self.masks.push(layout.mask(lead));
        self.retired_by.push(NEVER);
        let count = self.masks.len();
        if count > UNINDEXED {
            let first = if self.index.is_empty() { 0 } else { count - 1 };
            (first..count).for_each(|member| self.add_to_index(member));
        }
    }

    fn add_to_index(&mut self, member: usize) {
        self.index.resize_with(member / GROUP + 1, || {
            Group([[[0; GROUP_WORDS]; SETS]; NIBBLES])
        });
        for (nibble, sets) in self.index[member / GROUP].0.iter_mut().enumerate() {
            let own = (self.masks[member] >> (4 * nibble)) as usize % 16;
            if own != 0 {
                for (value, set) in sets[..16].iter_mut().enumerate() {
                    set[member % GROUP / 64] |= u64::from(own & !value != 0) << (member % 64);
                }
            }
        }
    }

    /// Retires the active members whose leading monomial is a multiple of that of the newest.
    pub fn retire_multiples(&mut self, layout: &Layout) {
        let newest = self.len() - 1;
        let mask = self.mask(newest);
        for &member in &self.listed[..self.listed.len() - 1] {
            if mask & !self.mask(member) == 0
                && layout.divides(self.plain(newest), self.plain(member))
            {
                let retired_by = &mut self.retired_by[member as usize];
                *retired_by = newest.min(*retired_by);
            }
        }
    }

    pub fn forget_retired(&mut self) {
        self.listed
            .retain(|&member| self.retired_by[member as usize] == NEVER);
    }

    /// The first member from `first` on whose mask lies within `mask`, and that passes the test.
    #[inline]
    pub fn find(
        &self,
        mask: u64,
        first: Member,
        mut test: impl FnMut(Member) -> bool,
    ) -> Option<Member> {
        if self.index.is_empty() || self.len() - first <= UNINDEXED as Member {
            return (first..self.len()).find(|&m| self.mask(m) & !mask == 0 && test(m));
        }
        if self.index.len() > 1 {
            return Isa::best().inlining(
                #[inline(always)]
                || self.find_in_index(mask, first, test),
            );
        }
        self.find_in_index(mask, first, test)
    }

    #[inline(always)]
    fn find_in_index(
        &self,
        mask: u64,
        first: Member,
        mut test: impl FnMut(Member) -> bool,
    ) -> Option<Member> {
        for (place, group) in self.index.iter().enumerate().skip(first as usize / GROUP) {
            let mut ruled_out = [0; GROUP_WORDS];
            for (nibble, sets) in group.0.iter().enumerate() {
                let set = &sets[(mask >> (4 * nibble)) as usize % 16];
                (0..GROUP_WORDS).for_each(|word| ruled_out[word] |= set[word]);
            }
            if ruled_out == [u64::MAX; GROUP_WORDS] {
                continue;
            }
            for (word, ruled_out) in ruled_out.into_iter().enumerate() {
                let start = (place * GROUP + 64 * word) as Member;
                let from_first = u64::MAX.unbounded_shl(first.saturating_sub(start));
                let mut left = !ruled_out & from_first;
                while left != 0 {
                    let member = start + left.trailing_zeros();
                    if member >= self.len() {
                        return None;
                    }
                    if test(member) {
                        return Some(member);
                    }
                    left &= left - 1;
                }
            }
        }
        None
    }

    fn is_active(&self, member: Member) -> bool {
        self.retired_by[member as usize] == NEVER
    }

    /// The first active member whose leading monomial divides `m`.
    #[inline]
    pub fn active_divisor(&self, layout: &Layout, m: &[u64]) -> Option<Member> {
        let divides = |member| self.is_active(member) && layout.divides(self.plain(member), m);
        self.find(layout.mask(m), 0, divides)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::{Order, monomial};
    use crate::random::Rng;

    #[test]
    fn the_index_finds_the_first_divisor() {
        let mut rng = Rng::new(1);
        for (width, count) in [(5, 10), (12, 700), (90, 300)] {
            let layout = Layout::new(&Order::degrevlex(width), width, 8).unwrap();
            let mut random = |degree: usize| {
                let (mut m, mut packed) = (vec![0; width], vec![0; layout.words()]);
                (0..degree).for_each(|_| m[rng.below(width as u64) as usize] += 1);
                assert!(layout.pack(&m, &mut packed));
                (m, packed)
            };
            let all: Vec<_> = (0..count).map(|_| random(3)).collect();
            let mut leads = Leads::new(layout.words());
            all.iter().for_each(|(_, m)| leads.push(&layout, 0, m));
            for first in 0..=count {
                let (m, packed) = random(4 + width / 4);
                let expected = (first..count).find(|&i| monomial::divides(&all[i as usize].0, &m));
                let divides = |member| layout.divides(leads.plain(member), &packed);
                assert_eq!(leads.find(layout.mask(&packed), first, divides), expected);
            }
        }
    }
}
