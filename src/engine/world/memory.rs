//! The one place where memory is added up, and held to its limit.
//!
//! Each part counts what it holds, and nothing hooks the allocator, so the limit works the same
//! in a library caller's process.

use super::World;
use crate::engine::vm::Store;
use crate::term::error::Exception;
use crate::term::{Cell, Extent, Heap};

/// What a node of a term costs, with its code.
const BYTES_PER_NODE: usize = 96;

impl World {
    #[inline]
    pub fn used(&self, store: &Store) -> usize {
        let mut bytes = store.bytes();
        self.for_each_part(|part| bytes += part.bytes());
        bytes
    }

    /// The bytes left under the limit.
    #[inline]
    pub fn free_bytes(&self, store: &Store) -> usize {
        self.environment.cx.memory.limit().saturating_sub(self.used(store))
    }

    /// Checks that the limit leaves space for something about to be made.
    #[inline]
    pub fn reserve(&self, store: &Store, bytes: usize) -> Result<(), Exception> {
        /// Adding up all memory costs more than making so little, and the next checkpoint counts it.
        const TRIFLING_BYTES: usize = 512;
        self.budget.spend(bytes);
        let is_too_much = bytes > TRIFLING_BYTES && bytes > self.free_bytes(store);
        if is_too_much { Err(Exception::out_of_memory()) } else { Ok(()) }
    }

    /// Checks that there is space for so many copies of a term.
    #[inline]
    pub fn reserve_copies(&self, store: &Store, term: Cell, count: usize) -> Result<(), Exception> {
        let heap = &store.heap;
        if !term.is_compound() || count * heap.bytes() <= self.free_bytes(store) {
            return Ok(());
        }
        self.reserve(store, count * heap.copy_bytes(term))
    }

    /// Checks that there is space for a clause. Clauses outlast their query, so they must leave
    /// enough for the queries that would remove them.
    pub fn reserve_permanently(&self, store: &Store, bytes: usize) -> Result<(), Exception> {
        let limit = self.environment.cx.memory.limit();
        if self.database.bytes().saturating_add(bytes) > limit - limit / 8 {
            Err(Exception::out_of_memory())
        } else {
            self.reserve(store, bytes)
        }
    }

    /// Checks that a term can be stored and compiled, which takes it as a tree.
    pub fn reserve_for_code(
        &self,
        store: &Store,
        heap: &Heap,
        term: Cell,
    ) -> Result<(), Exception> {
        match heap.extent(term) {
            Extent::Finite(nodes) => self
                .reserve_permanently(store, nodes.saturating_add(4).saturating_mul(BYTES_PER_NODE)),
            Extent::Cyclic(_) => Err(Exception::cyclic()),
        }
    }
}
