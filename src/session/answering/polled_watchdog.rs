//! The watchdog where there are no threads: the clock is read whenever the engine pauses.

use std::time::Duration;

use crate::eval::clock;
use crate::number::{Signal, StopReason};

pub struct Watchdog {
    signal: Signal,
    deadline: Option<f64>,
}

impl Watchdog {
    pub fn new(signal: Signal) -> Self {
        Watchdog { signal, deadline: None }
    }

    pub fn arm(&mut self, limit: Duration) {
        self.deadline = Some(clock::now() + limit.as_secs_f64());
    }

    pub fn poll(&self) {
        if self.deadline.is_some_and(|deadline| clock::now() >= deadline) {
            self.signal.raise(StopReason::Timeout);
        }
    }

    /// Returns the time that was left.
    pub fn disarm(&mut self) -> Duration {
        if self.signal.check() == Err(StopReason::Timeout) {
            self.signal.clear();
        }
        let seconds = self.deadline.take().map_or(0.0, |deadline| deadline - clock::now());
        Duration::try_from_secs_f64(seconds).unwrap_or(Duration::ZERO)
    }
}
