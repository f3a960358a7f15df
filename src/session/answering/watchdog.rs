//! A thread that raises the stop signal at a deadline, so that the engine never has to read a clock.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::number::{Signal, StopReason};

#[derive(Default)]
struct Orders {
    deadline: Option<Instant>,
    /// When the thread will wake by itself.
    wakes: Option<Instant>,
    dismissed: bool,
}

#[derive(Default)]
struct SharedOrders {
    orders: Mutex<Orders>,
    changed: Condvar,
}

impl SharedOrders {
    fn orders(&self) -> MutexGuard<'_, Orders> {
        self.orders.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn watch(&self, signal: &Signal) {
        let mut orders = self.orders();
        while !orders.dismissed {
            let now = Instant::now();
            if orders.deadline.take_if(|deadline| *deadline <= now).is_some() {
                signal.raise(StopReason::Timeout);
            }
            orders.wakes = orders.deadline;
            let wait = orders.deadline.map_or(Duration::from_secs(3600), |deadline| deadline - now);
            orders =
                self.changed.wait_timeout(orders, wait).unwrap_or_else(PoisonError::into_inner).0;
        }
    }
}

/// Its thread starts on first use.
pub struct Watchdog {
    signal: Signal,
    shared: Option<Arc<SharedOrders>>,
}

impl Watchdog {
    pub fn new(signal: Signal) -> Self {
        Watchdog { signal, shared: None }
    }

    pub fn arm(&mut self, limit: Duration) {
        // A limit beyond the clock's range is as good as one of a century.
        const CENTURY: Duration = Duration::from_secs(100 * 365 * 24 * 3600);
        let deadline = Instant::now() + limit.min(CENTURY);
        if self.shared.is_none() {
            let shared = Arc::new(SharedOrders::default());
            let signal = self.signal.clone();
            let watched = shared.clone();
            self.shared =
                thread::Builder::new().spawn(move || watched.watch(&signal)).ok().map(|_| shared);
        }
        // A limit that cannot be kept must not pass for none.
        let Some(shared) = &self.shared else { return self.signal.raise(StopReason::Timeout) };
        let mut orders = shared.orders();
        orders.deadline = Some(deadline);
        if orders.wakes.is_none_or(|wakes| wakes > deadline) {
            shared.changed.notify_one();
        }
    }

    /// There is nothing to poll, because the thread watches the clock.
    pub fn poll(&self) {}

    /// Returns the time that was left.
    pub fn disarm(&mut self) -> Duration {
        let deadline = self.shared.as_ref().and_then(|shared| shared.orders().deadline.take());
        if self.signal.check() == Err(StopReason::Timeout) {
            self.signal.clear();
        }
        deadline
            .map_or(Duration::ZERO, |deadline| deadline.saturating_duration_since(Instant::now()))
    }
}

impl Drop for Watchdog {
    fn drop(&mut self) {
        if let Some(shared) = &self.shared {
            shared.orders().dismissed = true;
            shared.changed.notify_one();
        }
    }
}
