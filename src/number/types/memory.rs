//! The memory limit, as arithmetic sees it.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use crate::number::{Fault, NumberResult};

/// A session's limit and its count of memory. Clones share the count.
#[derive(Clone, Debug)]
pub struct MemoryMeter(Arc<Counts>);

#[derive(Debug)]
struct Counts {
    limit: usize,
    /// The bytes of symbols, which values share, so that no one heap owns them.
    shared: AtomicUsize,
    /// All else that the session held at the engine's latest checkpoint.
    session: AtomicUsize,
}

impl MemoryMeter {
    pub fn new(limit: usize) -> Self {
        MemoryMeter(Arc::new(Counts { limit, shared: 0.into(), session: 0.into() }))
    }

    #[inline]
    pub fn limit(&self) -> usize {
        self.0.limit
    }

    #[inline]
    pub fn shared_bytes(&self) -> usize {
        self.0.shared.load(Relaxed)
    }

    pub fn add_shared(&self, bytes: usize) {
        self.0.shared.fetch_add(bytes, Relaxed);
    }

    pub fn remove_shared(&self, bytes: usize) {
        self.0.shared.fetch_sub(bytes, Relaxed);
    }

    /// Tells the meter of all that the session holds, the shared bytes included.
    pub fn record_total(&self, bytes: usize) {
        self.0.session.store(bytes.saturating_sub(self.shared_bytes()), Relaxed);
    }

    /// The bytes that one calculation may take for its working values. It may pass the limit by a
    /// quarter, because the session's count includes garbage that cannot be collected meanwhile.
    pub fn scratch_bytes(&self) -> usize {
        let limit = self.limit();
        let held = self.0.session.load(Relaxed).saturating_add(self.shared_bytes());
        limit.saturating_add(limit / 4).saturating_sub(held).min(limit)
    }

    /// Checks that there is space for working values of this size.
    pub fn check_scratch(&self, bytes: usize) -> NumberResult<()> {
        if bytes < self.scratch_bytes() { Ok(()) } else { Err(Fault::Memory) }
    }
}
