//! A map from heap addresses, for walks that must remember where they have been.
//!
//! The addresses of a large term lie close together, so pages of values take a fraction of the
//! memory that a hash table would, and never much more than a quarter of the heap itself.

use rustc_hash::FxHashMap;

const PAGE: usize = 32;

/// An address that was never set has the value zero. A heap has fewer than 2^32 cells.
#[derive(Default)]
pub struct AddressMap(FxHashMap<usize, Box<[u32; PAGE]>>);

impl AddressMap {
    pub fn get(&self, address: usize) -> u32 {
        self.0.get(&(address / PAGE)).map_or(0, |page| page[address % PAGE])
    }

    /// Returns the value from before.
    pub fn replace(&mut self, address: usize, value: u32) -> u32 {
        std::mem::replace(&mut self.0.entry(address / PAGE).or_default()[address % PAGE], value)
    }
}
