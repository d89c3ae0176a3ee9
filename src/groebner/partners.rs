//! The criteria of Gebauer and Möller: which pairs a new member forms, and which of them a later member makes needless.

use super::layout::Layout;
use super::leads::{Leads, Member};
use smallvec::SmallVec;

/// A packed monomial without weights. Those of up to 64 variables need no allocation.
pub type Plain = SmallVec<[u64; 8]>;

/// A minimal generator of (the earlier leading monomials) : (the new one).
pub struct Quotient {
    pub monomial: Plain,
    /// The oldest member that gives this generator.
    pub partner: Member,
    /// Whether some member that gives it has a pair with the new one that is known to reduce to zero.
    pub is_needless: bool,
    /// The bits that the partner's mask has beyond those of the new member.
    excess: u64,
}

/// What is known about pairs without reducing them.
pub struct Rules {
    /// The members from this one on belong to one Gröbner basis, so their pairs with each other are needless.
    pub settled_from: Member,
    /// The fields of the variables that are unit vectors. Members that lead in different ones form no pair.
    pub positions: Vec<u64>,
}

/// The minimal generators of the quotient of the leading ideal before `new` by the leading monomial of `new`.
pub fn quotients(layout: &Layout, leads: &Leads, rules: &Rules, new: Member) -> Vec<Quotient> {
    let (lead, outside) = (leads.plain(new), !leads.mask(new));
    let mut minimal: Vec<Quotient> = Vec::new();
    // A divisor's excess lies within that of its multiples. So candidates come by the size of their excess, and the
    // few that have at most one bit, which rule out most others, come before the rest is even listed.
    let mut later = Vec::new();
    for member in leads.active_before(new) {
        let differ = |(fields, (a, b)): (&u64, (&u64, &u64))| (a ^ b) & fields != 0;
        let both = || leads.plain(member).iter().zip(lead);
        if !rules.positions.is_empty() && rules.positions.iter().zip(both()).any(differ) {
            continue;
        }
        let excess = leads.mask(member) & outside;
        if excess & excess.wrapping_sub(1) == 0 {
            admit(layout, leads, rules, new, member, &mut minimal);
        } else {
            later.push((excess, member));
        }
    }
    if layout.has_exact_masks() {
        // The bit of a generator that is a variable is set in just those masks whose quotient it divides.
        let variables = minimal.iter().filter(|q| layout.is_variable(&q.monomial));
        let ruled_out = variables.fold(0, |bits, q| bits | q.excess);
        later.retain(|(excess, _)| excess & ruled_out == 0);
    }
    for member in by_size_of_excess(&later) {
        admit(layout, leads, rules, new, member, &mut minimal);
    }
    minimal
}

/// A stable counting sort.
fn by_size_of_excess(candidates: &[(u64, Member)]) -> Vec<Member> {
    let mut starts = [0; 66];
    for (excess, _) in candidates {
        starts[excess.count_ones() as usize + 1] += 1;
    }
    (1..starts.len()).for_each(|size| starts[size] += starts[size - 1]);
    let mut sorted = vec![0; candidates.len()];
    for &(excess, member) in candidates {
        let start = &mut starts[excess.count_ones() as usize];
        sorted[*start] = member;
        *start += 1;
    }
    sorted
}

/// Adds the quotient that `member` gives, and keeps the list minimal.
#[inline]
fn admit(
    layout: &Layout,
    leads: &Leads,
    rules: &Rules,
    new: Member,
    member: Member,
    minimal: &mut Vec<Quotient>,
) {
    let (lead, other) = (leads.plain(new), leads.plain(member));
    let excess = leads.mask(member) & !leads.mask(new);
    let words = || (0..lead.len()).map(|word| layout.surplus(word, other[word], lead[word]));
    // Buchberger's first criterion: the quotient is the whole monomial just when the two are coprime.
    let is_needless = || member >= rules.settled_from || words().eq(other.iter().copied());
    let divides = |q: &Quotient| {
        let pairs = q.monomial.iter().zip(words());
        pairs.into_iter().all(|(&a, b)| layout.divides(&[a], &[b]))
    };
    if let Some(divisor) = minimal
        .iter_mut()
        .find(|q| q.excess & !excess == 0 && divides(q))
    {
        if divisor.excess == excess && words().eq(divisor.monomial.iter().copied()) {
            divisor.is_needless |= is_needless();
        }
        return;
    }
    let monomial: Plain = words().collect();
    minimal.retain(|q| excess & !q.excess != 0 || !layout.divides(&monomial, &q.monomial));
    minimal.push(Quotient {
        monomial,
        partner: member,
        is_needless: is_needless(),
        excess,
    });
}

/// Whether a member later than both splits their pair into two with smaller least common multiples.
pub fn is_chained(layout: &Layout, leads: &Leads, older: Member, newer: Member) -> bool {
    let (a, b) = (leads.plain(older), leads.plain(newer));
    let lcm: Plain = (0..a.len())
        .map(|word| a[word] + layout.surplus(word, b[word], a[word]))
        .collect();
    let splits = |member: Member| {
        let later = leads.plain(member);
        let is_smaller = |own: &[u64]| {
            (0..lcm.len()).any(|w| later[w] + layout.surplus(w, own[w], later[w]) != lcm[w])
        };
        layout.divides(later, &lcm) && is_smaller(a) && is_smaller(b)
    };
    leads
        .find(leads.mask(older) | leads.mask(newer), newer + 1, splits)
        .is_some()
}
