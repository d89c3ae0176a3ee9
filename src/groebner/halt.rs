//! The ways in which a run stops early, and the count of its work against the budget.

use crate::budget::Budget;
use crate::error::Error;

/// A meter pays its budget in amounts of this size, so that threads seldom meet at the account.
const INSTALMENT: u64 = 50_000;

/// Why a run stopped early.
#[derive(Debug)]
pub enum Halt {
    /// An exponent or a weighted degree does not fit its field.
    Overflow,
    /// The domain gave up on the size of the coefficients.
    Unaffordable,
    /// The budget of the attempt is spent.
    Cancelled,
}

impl Halt {
    pub fn into_error(self) -> Error {
        match self {
            Halt::Overflow => Error::exponent_overflow(),
            Halt::Unaffordable => Error::limit("the coefficients grow too large"),
            Halt::Cancelled => Error::Cancelled,
        }
    }
}

pub type Run<T> = Result<T, Halt>;

/// Charges about so many nanoseconds of work.
pub fn charge(budget: &Budget, work: usize) -> Run<()> {
    budget.spend(work as u64).map_err(|_| Halt::Cancelled)
}

/// Sums the small charges of one thread.
pub struct Meter<'a> {
    budget: &'a Budget,
    paid: u64,
    unpaid: u64,
}

impl<'a> Meter<'a> {
    pub fn new(budget: &'a Budget) -> Meter<'a> {
        Meter {
            budget,
            paid: 0,
            unpaid: 0,
        }
    }

    #[inline]
    pub fn charge(&mut self, work: u64) -> Run<()> {
        self.unpaid = self.unpaid.saturating_add(work);
        if self.unpaid < INSTALMENT {
            return Ok(());
        }
        self.settle()
    }

    pub fn total(&self) -> u64 {
        self.paid.saturating_add(self.unpaid)
    }

    /// Pays what is left. A meter that is dropped without this has worked for free.
    pub fn settle(&mut self) -> Run<()> {
        self.paid = self.total();
        charge(self.budget, std::mem::take(&mut self.unpaid) as usize)
    }
}
