//! Terms that programs keep by name: global variables, and the answers of tabled calls.

use rustc_hash::FxHashMap;

use crate::term::Snapshot;

#[derive(Default)]
pub struct TermStore {
    /// `None` marks a tabled call that is still running.
    entries: FxHashMap<Box<str>, Option<Snapshot>>,
    bytes: usize,
}

fn bytes_of(key: &str, value: &Option<Snapshot>) -> usize {
    const ENTRY_BYTES: usize = 192;
    ENTRY_BYTES + key.len() + value.as_ref().map_or(0, |value| value.heap.bytes())
}

impl TermStore {
    #[inline]
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn get(&self, key: &str) -> Option<&Option<Snapshot>> {
        self.entries.get(key)
    }

    pub fn set(&mut self, key: &str, mut value: Option<Snapshot>) {
        value.iter_mut().for_each(|value| value.heap.shrink_to(0));
        self.bytes += bytes_of(key, &value);
        self.bytes -= self.entries.insert(key.into(), value).map_or(0, |old| bytes_of(key, &old));
    }

    pub fn remove(&mut self, key: &str) {
        self.bytes -= self.entries.remove(key).map_or(0, |old| bytes_of(key, &old));
    }

    pub fn values(&self) -> impl Iterator<Item = &Snapshot> {
        self.entries.values().flatten()
    }
}
