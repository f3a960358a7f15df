//! The boxes of long integers that have died, kept for the next results.
//!
//! A collection frees thousands at once, which is the slowest pattern for an allocator. From here they
//! are used again, or freed one at a time.

use std::cell::RefCell;
use std::sync::Arc;

use num_bigint::BigInt;

/// No session counts these, so they are few: about what dies between two collections of a small heap.
const MAX_BYTES: usize = 1 << 20;
const MAX_WORDS: usize = 512;

struct Spares {
    boxes: Vec<Arc<BigInt>>,
    bytes: usize,
}

thread_local! {
    static SPARES: RefCell<Spares> = const { RefCell::new(Spares { boxes: Vec::new(), bytes: 0 }) };
}

/// The bytes of a boxed integer, with the allocator's own.
#[inline]
pub(super) fn bytes_of(n: &BigInt) -> usize {
    const ALLOCATIONS: usize = 96;
    ALLOCATIONS + size_of::<u64>() * n.iter_u64_digits().len()
}

#[inline]
pub(super) fn keep(dead: Arc<BigInt>) {
    if Arc::strong_count(&dead) > 1 || dead.iter_u64_digits().len() > MAX_WORDS {
        return;
    }
    // A thread that is ending has no spares, and the box is simply freed.
    let _ = SPARES.try_with(|spares| {
        let mut spares = spares.borrow_mut();
        if spares.bytes < MAX_BYTES {
            spares.bytes += bytes_of(&dead);
            spares.boxes.push(dead);
        }
    });
}

/// An integer that `compute` writes over a dead one, or over zero.
#[inline]
pub fn computed(compute: impl FnOnce(&mut BigInt)) -> Arc<BigInt> {
    let spare = SPARES.try_with(|spares| {
        let mut spares = spares.borrow_mut();
        spares.boxes.pop().inspect(|spare| spares.bytes -= bytes_of(spare))
    });
    let mut boxed = spare.ok().flatten().unwrap_or_default();
    compute(Arc::make_mut(&mut boxed));
    boxed
}

/// Frees the digits of a dead integer, if a result in their place would keep far more space than it
/// is counted with.
#[inline(always)]
pub fn release_if_longer(dead: &mut BigInt, max_words: usize) {
    if dead.iter_u64_digits().len() > max_words {
        *dead = BigInt::ZERO;
    }
}
