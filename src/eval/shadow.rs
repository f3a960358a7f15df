//! A name that has another value for a while.

use std::sync::atomic::{AtomicU64, Ordering};

use crate::number::Number;
use crate::number::total::Total;
use crate::term::Cell;

pub(super) struct Shadow {
    /// An atom, or an unbound variable.
    pub(super) key: Cell,
    pub(super) value: Number,
    /// No two values of any name share one.
    pub(super) serial: u64,
    /// For an index, its last value.
    pub(super) last: Number,
    /// An exact sum, which would take quadratic time if it were added up term by term.
    pub(super) total: Option<Total>,
}

pub(super) fn next_serial() -> u64 {
    static LATEST: AtomicU64 = AtomicU64::new(0);
    LATEST.fetch_add(1, Ordering::Relaxed)
}

impl Shadow {
    pub(super) fn new(key: Cell, value: Number) -> Self {
        Shadow { key, value, serial: next_serial(), last: Number::Int(0), total: None }
    }

    pub(super) fn boxed_bytes(&self) -> usize {
        let total = self.total.as_ref().map_or(0, Total::boxed_bytes);
        self.value.boxed_bytes() + self.last.boxed_bytes() + total
    }
}
