//! A limit on the work of one attempt, so that several strategies can take turns.
//!
//! Work is counted and not timed, which keeps a run repeatable. One unit is about a nanosecond.

use crate::error::{Error, Result};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// What an attempt may still spend. Clones draw on the same account, and the default has no limit.
#[derive(Clone, Default)]
pub struct Budget(Option<Arc<Account>>);

/// A strategy's place among others that take turns.
pub trait Turns: Send + Sync {
    /// Waits until the strategy may go on to `claim` units in all, and gives its new limit. Gives none if it has lost.
    fn wait(&self, claim: u64) -> Option<u64>;
    fn is_over(&self) -> bool;
}

struct Account {
    spent: AtomicU64,
    limit: AtomicU64,
    /// If there are turns, the limit is only the end of the present one.
    turns: Option<Arc<dyn Turns>>,
    /// The attempt of which this one is a part. It is charged too.
    outer: Budget,
}

impl Budget {
    fn inner(&self, limit: u64, turns: Option<Arc<dyn Turns>>) -> Budget {
        Budget(Some(Arc::new(Account {
            spent: AtomicU64::new(0),
            limit: limit.into(),
            turns,
            outer: self.clone(),
        })))
    }

    /// A part of this budget, of at most `limit` units.
    pub fn part(&self, limit: u64) -> Budget {
        self.inner(limit, None)
    }

    /// A part of this budget whose charges wait for their turn.
    pub fn in_turns(&self, turns: Arc<dyn Turns>) -> Budget {
        self.inner(0, Some(turns))
    }

    /// Charges work that is about to be done, and fails with [`Error::Cancelled`] if it does not fit. Work that is
    /// refused is never done, so it costs the outer attempts nothing.
    pub fn spend(&self, work: u64) -> Result<()> {
        let Some(account) = &self.0 else {
            return Ok(());
        };
        // No run lasts this long, and no sum of such charges wraps.
        let work = work.min(1 << 50);
        let claim = account.spent.fetch_add(work, Relaxed) + work;
        if claim > account.limit.load(Relaxed) {
            let limit = account.turns.as_ref().and_then(|turns| turns.wait(claim));
            account.limit.store(limit.ok_or(Error::Cancelled)?, Relaxed);
        }
        account.outer.spend(work)
    }

    /// The work that has been charged.
    pub fn spent(&self) -> u64 {
        self.0
            .as_ref()
            .map_or(0, |account| account.spent.load(Relaxed))
    }

    /// Whether anything is counted. If not, a caller need not estimate its work.
    pub fn is_limited(&self) -> bool {
        self.0.is_some()
    }

    /// Whether this attempt, or one around it, has passed its limit or lost its race.
    pub fn is_spent(&self) -> bool {
        self.0.as_ref().is_some_and(|account| {
            let is_past = || account.spent.load(Relaxed) > account.limit.load(Relaxed);
            account
                .turns
                .as_ref()
                .map_or_else(is_past, |turns| turns.is_over())
                || account.outer.is_spent()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_is_charged_to_the_whole_unless_it_is_refused() {
        let whole = Budget::default().part(10);
        let part = whole.part(6);
        assert!(part.spend(5).is_ok());
        assert!(matches!(part.spend(100), Err(Error::Cancelled)));
        assert!(part.is_spent() && !whole.is_spent());
        assert!(whole.part(100).spend(5).is_ok());
        assert!(whole.part(100).spend(1).is_err() && whole.is_spent());
    }
}
