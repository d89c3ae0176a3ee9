//! Strategies that take turns, so that one bad choice cannot cost the run.
//!
//! Each runs in a pool of threads of its own, and one pool works at a time: that of the strategy which has spent the least
//! of the budget. The others wait inside their next charge, with all their state. So a race costs a small multiple of
//! what its best strategy needs, and on one thread it always has the same winner.

use crate::budget::Turns;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::flint::threads::release_caches;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

/// The work, about 3 ms, that the first strategy may do before any thread is started. Most steps end within it.
const HEAD_START: u64 = 3_000_000;
/// A turn lasts until the strategy is ahead of the next by this much work, and by a sixteenth of its own.
const SHORTEST_TURN: u64 = 1_000_000;
/// The first strategy is the one that wins most often, and may spend this many times as much as each of the others.
const FAVOUR: u64 = 2;
/// Address space only, until it is used. The splitting recurses once for each variable.
const STACK_BYTES: usize = 32 << 20;

struct State {
    /// For each strategy that is still running, the work that it has done or asked for.
    claims: Vec<Option<u64>>,
    /// Whose turn it is. It is nobody's once the race is over.
    turn: Option<usize>,
    /// The share of the first strategy, beside one for each other.
    favour: u64,
}

/// The state that the strategies of one race share.
struct Table {
    state: Mutex<State>,
    changed: Condvar,
}

struct Seat {
    table: Arc<Table>,
    index: usize,
}

impl State {
    fn share(&self, index: usize) -> u64 {
        if index == 0 { self.favour } else { 1 }
    }

    /// The strategies that are running, each with its claim for one share.
    fn standings(&self) -> impl Iterator<Item = (u64, usize)> {
        let claims = self.claims.iter().enumerate();
        claims.filter_map(|(i, claim)| Some(((*claim)? / self.share(i), i)))
    }

    fn pass_turn(&mut self) {
        self.turn = self.turn.and(self.standings().min().map(|(_, i)| i));
    }
}

impl Table {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Turns for Seat {
    fn wait(&self, claim: u64) -> Option<u64> {
        let (mut state, own) = (self.table.state(), self.index);
        state.claims[own] = state.claims[own].map(|before| before.max(claim));
        if state.turn == Some(own) {
            state.pass_turn();
            self.table.changed.notify_all();
        }
        let is_others = |state: &mut State| state.turn.is_some_and(|turn| turn != own);
        let state = self
            .table
            .changed
            .wait_while(state, is_others)
            .unwrap_or_else(PoisonError::into_inner);
        let next = state.standings().filter(|&(_, i)| i != own).min();
        let level = next
            .map_or(u64::MAX, |(claim, _)| {
                claim.saturating_mul(state.share(own))
            })
            .max(claim);
        state.turn.map(|_| {
            level
                .saturating_add(level / 16)
                .saturating_add(SHORTEST_TURN)
        })
    }

    fn is_over(&self) -> bool {
        self.table.state().turn.is_none()
    }
}

/// Ends the race when a strategy returns or panics, unless it has withdrawn.
struct Finish<'a> {
    seat: &'a Seat,
    withdraws: bool,
}

impl Drop for Finish<'_> {
    fn drop(&mut self) {
        let mut state = self.seat.table.state();
        state.claims[self.seat.index] = None;
        if self.withdraws {
            state.pass_turn()
        } else {
            state.turn = None
        }
        self.seat.table.changed.notify_all();
    }
}

/// Runs one strategy in its turns.
fn take_part<T: Send>(
    seat: &Arc<Seat>,
    threads: usize,
    cx: &Context,
    run: impl FnOnce(&Context) -> Result<T> + Send,
) -> Result<T> {
    let mut finish = Finish {
        seat,
        withdraws: false,
    };
    let cx = Context {
        budget: cx.budget.in_turns(seat.clone()),
        races: Arc::default(),
        ..cx.clone()
    };
    // The first charge waits for the first turn, so a strategy that never gets one starts no pool.
    cx.budget.spend(1)?;
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(STACK_BYTES);
    let pool = pool
        .exit_handler(|_| release_caches())
        .build()
        .map_err(no_thread)?;
    let outcome = pool.install(|| run(&cx));
    finish.withdraws = matches!(outcome, Err(Error::Limit(_)));
    outcome
}

fn no_thread(error: impl std::fmt::Display) -> Error {
    Error::limit(format!("cannot start a thread: {error}"))
}

/// The result of the strategy that finishes first. All must give equally good results. One that passes a limit
/// withdraws, and any other error ends the race.
pub fn race<S: Sync, T: Send>(
    strategies: &[S],
    cx: &Context,
    run: impl Fn(&S, &Context) -> Result<T> + Sync,
) -> Result<T> {
    with_favour(FAVOUR, HEAD_START, strategies, cx, run)
}

/// The same among strategies that win about equally often.
pub fn even_race<S: Sync, T: Send>(
    strategies: &[S],
    cx: &Context,
    run: impl Fn(&S, &Context) -> Result<T> + Sync,
) -> Result<T> {
    with_favour(1, HEAD_START, strategies, cx, run)
}

/// The same where the first strategy is likely to end within so much work.
pub fn race_after<S: Sync, T: Send>(
    work: u64,
    strategies: &[S],
    cx: &Context,
    run: impl Fn(&S, &Context) -> Result<T> + Sync,
) -> Result<T> {
    with_favour(FAVOUR, work.max(HEAD_START), strategies, cx, run)
}

fn with_favour<S: Sync, T: Send>(
    favour: u64,
    head_start: u64,
    strategies: &[S],
    cx: &Context,
    run: impl Fn(&S, &Context) -> Result<T> + Sync,
) -> Result<T> {
    if let [only] = strategies {
        return run(only, cx);
    }
    match cx.within(head_start, |cx| run(&strategies[0], cx)) {
        Ok(Some(found)) => return Ok(found),
        Ok(None) | Err(Error::Limit(_)) => {}
        Err(error) => return Err(error),
    }
    let state = Mutex::new(State {
        claims: vec![Some(0); strategies.len()],
        turn: Some(0),
        favour,
    });
    let (table, run) = (
        Arc::new(Table {
            state,
            changed: Condvar::new(),
        }),
        &run,
    );
    // Races that run side by side share the threads.
    let threads = (rayon::current_num_threads() / (cx.races.fetch_add(1, Relaxed) + 1)).max(1);
    let outcomes: Vec<Result<T>> = std::thread::scope(|scope| {
        let start = |(index, strategy)| {
            let seat = Arc::new(Seat {
                table: table.clone(),
                index,
            });
            let own = seat.clone();
            let thread = std::thread::Builder::new().spawn_scoped(scope, move || {
                take_part(&own, threads, cx, |cx| run(strategy, cx))
            });
            thread.map_err(no_thread).inspect_err(|_| {
                drop(Finish {
                    seat: &seat,
                    withdraws: false,
                })
            })
        };
        let running: Vec<_> = strategies.iter().enumerate().map(start).collect();
        let join = |thread: std::thread::ScopedJoinHandle<Result<T>>| {
            thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        };
        running.into_iter().map(|thread| join(thread?)).collect()
    });
    cx.races.fetch_sub(1, Relaxed);
    let rank = |outcome: &Result<T>| match outcome {
        Ok(_) => 0,
        Err(Error::Cancelled) if cx.budget.is_spent() => 2,
        Err(Error::Limit(_)) => 3,
        Err(Error::Cancelled) => 4,
        Err(_) => 1,
    };
    outcomes
        .into_iter()
        .min_by_key(rank)
        .unwrap_or(Err(Error::Cancelled))
}

#[cfg(test)]
mod tests {
    use super::*;
    use rayon::prelude::*;
    use std::sync::atomic::AtomicU64;

    const STEP: u64 = 100_000;

    fn steps(count: u64, cx: &Context) -> Result<u64> {
        (0..count)
            .try_for_each(|_| cx.budget.spend(STEP))
            .map(|()| count)
    }

    #[test]
    fn the_cheapest_strategy_wins_for_a_small_multiple_of_its_work() {
        let done = AtomicU64::new(0);
        let run = |&count: &u64, cx: &Context| {
            (0..count)
                .try_for_each(|_| {
                    cx.budget
                        .spend(STEP)
                        .map(|()| _ = done.fetch_add(1, Relaxed))
                })
                .map(|()| count)
        };
        assert_eq!(
            race(&[u64::MAX, 9000, 3000], &Context::default(), run).unwrap(),
            3000
        );
        assert!(done.into_inner() < 3000 * (FAVOUR + 3));
    }

    #[test]
    fn races_nest_and_run_side_by_side() {
        let inner = |cx: &Context| race(&[u64::MAX, 100], cx, |&count, cx| steps(count, cx));
        let many = |&count: &u64, cx: &Context| {
            (0..count)
                .into_par_iter()
                .map(|_| inner(cx))
                .sum::<Result<u64>>()
        };
        assert_eq!(race(&[400, 8], &Context::default(), many).unwrap(), 800);
    }

    #[test]
    fn an_outer_budget_ends_the_race() {
        let endless = |cx: &Context| race(&[u64::MAX; 2], cx, |&count, cx| steps(count, cx));
        assert!(matches!(
            Context::default().within(1000 * STEP, endless),
            Ok(None)
        ));
    }

    #[test]
    fn a_limit_takes_out_one_strategy_and_a_fault_ends_all() {
        let after = |error: Error| {
            race(&[true, false], &Context::default(), |&fails, cx| {
                if fails {
                    steps(50, cx).and(Err(error.clone()))
                } else {
                    steps(500, cx)
                }
            })
        };
        assert_eq!(after(Error::limit("too large")).unwrap(), 500);
        assert!(matches!(
            after(Error::internal("wrong")),
            Err(Error::Internal(_))
        ));
    }
}
