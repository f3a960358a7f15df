//! The one flag through which Ctrl-C, a time limit or a caller stops work.

use std::sync::Arc;
use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::Relaxed;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StopReason {
    Interrupt = 1,
    Timeout = 2,
}

#[derive(Clone, Debug, Default)]
pub struct Signal(Arc<AtomicU8>);

impl Signal {
    pub fn raise(&self, why: StopReason) {
        self.0.store(why as u8, Relaxed);
    }

    pub fn clear(&self) {
        self.0.store(0, Relaxed);
    }

    #[inline]
    pub fn is_raised(&self) -> bool {
        self.0.load(Relaxed) != 0
    }

    #[inline]
    pub fn check(&self) -> Result<(), StopReason> {
        match self.0.load(Relaxed) {
            0 => Ok(()),
            1 => Err(StopReason::Interrupt),
            _ => Err(StopReason::Timeout),
        }
    }
}
