//! The time limit where there are no threads: the clock is read whenever the solver pauses.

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

    pub fn arm(&mut self, limit: Option<Duration>) {
        self.deadline = limit.map(|limit| clock::now() + limit.as_secs_f64());
    }

    pub fn poll(&self) {
        if self.deadline.is_some_and(|deadline| clock::now() >= deadline) {
            self.signal.raise(StopReason::Timeout);
        }
    }

    pub fn disarm(&mut self) {
        if self.deadline.take().is_some() && self.signal.check() == Err(StopReason::Timeout) {
            self.signal.clear();
        }
    }
}
