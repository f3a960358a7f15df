//! The time limit. A query and all that it causes share one allowance: its cleanup goals, the
//! files that it consults, and the goals that it defers with `initialization/1`.

use std::time::Duration;

use rustc_hash::FxHashMap;

use super::watchdog::Watchdog;
use crate::number::{Signal, StopReason};

/// The time that all cleanup goals together get after their query has run out of it.
const GRACE: Duration = Duration::from_millis(100);

/// The number of the query whose allowance a deferred goal draws on.
pub type TimeShare = u64;

enum Allowance {
    Left(Duration),
    /// The time has run out, and that has been reported.
    Spent,
}

pub struct Deadline {
    limit: Option<Duration>,
    signal: Signal,
    watchdog: Watchdog,
    cause: TimeShare,
    latest_cause: TimeShare,
    /// What is left to the queries that have deferred goals.
    allowances: FxHashMap<TimeShare, Allowance>,
}

impl Deadline {
    pub fn new(signal: Signal, limit: Option<Duration>) -> Self {
        Deadline {
            limit,
            watchdog: Watchdog::new(signal.clone()),
            signal,
            cause: 0,
            latest_cause: 0,
            allowances: FxHashMap::default(),
        }
    }

    pub fn limit(&self) -> Option<Duration> {
        self.limit
    }

    /// Starts the clock: with the whole limit, or with what is left to the query that caused this.
    #[inline]
    pub fn start(&mut self, cause: Option<TimeShare>) {
        let Some(limit) = self.limit else { return };
        self.latest_cause += 1;
        self.cause = cause.unwrap_or(self.latest_cause);
        match self.allowances.get(&self.cause) {
            None => self.watchdog.arm(limit),
            Some(&Allowance::Left(left)) if !left.is_zero() => self.watchdog.arm(left),
            Some(_) => self.signal.raise(StopReason::Timeout),
        }
    }

    /// Stops the clock. `has_reported` says whether an error has been reported for this query.
    #[inline]
    pub fn stop(&mut self, has_reported: bool) {
        if self.limit.is_none() {
            return;
        }
        let left = self.watchdog.disarm();
        if let Some(allowance) = self.allowances.get_mut(&self.cause)
            && let Allowance::Left(_) = allowance
        {
            *allowance = if left.is_zero() && has_reported {
                Allowance::Spent
            } else {
                Allowance::Left(left)
            };
        }
    }

    /// Runs work that waits for a person, whose time does not count.
    pub fn paused<T>(&mut self, work: impl FnOnce() -> T) -> T {
        if self.limit.is_none() || self.signal.is_raised() {
            return work();
        }
        let left = self.watchdog.disarm();
        let outcome = work();
        self.watchdog.arm(left);
        outcome
    }

    /// Runs work under a limit of its own, while no query is running.
    pub fn within<T>(&mut self, limit: Duration, work: impl FnOnce() -> T) -> T {
        self.signal.clear();
        self.watchdog.arm(limit);
        let outcome = work();
        self.watchdog.disarm();
        outcome
    }

    /// Lets the cleanup goals of a query run, though the query itself was stopped.
    pub fn allow_cleanup(&mut self) {
        let has_timed_out = self.signal.check() == Err(StopReason::Timeout);
        self.signal.clear();
        if has_timed_out {
            if let Some(allowance) = self.allowances.get_mut(&self.cause) {
                *allowance = Allowance::Spent;
            }
            self.watchdog.arm(GRACE.min(self.limit.unwrap_or(GRACE)));
        }
    }

    /// Keeps the running query's allowance for a goal that it defers.
    pub fn share(&mut self) -> TimeShare {
        if let Some(limit) = self.limit {
            self.allowances.entry(self.cause).or_insert(Allowance::Left(limit));
        }
        self.cause
    }

    /// Whether the goals that this query has deferred are to be dropped.
    pub fn is_spent(&self, cause: TimeShare) -> bool {
        matches!(self.allowances.get(&cause), Some(Allowance::Spent))
    }

    /// To be called when no deferred goal is left.
    pub fn forget_allowances(&mut self) {
        self.allowances.clear();
    }

    /// Looks at the clock, where no thread does that.
    pub fn poll(&self) {
        self.watchdog.poll();
    }
}
