//! The functions that an embedding program has written in Rust.

use crate::number::Number;

/// Gives a value, or says why not.
pub type Foreign = Box<dyn Fn(&[Number]) -> Result<Number, String> + Send>;

#[derive(Default)]
pub struct ForeignFunctions(Vec<(String, Foreign)>);

impl ForeignFunctions {
    /// Returns the index by which `'$foreign'/3` calls it.
    pub fn add(&mut self, name: &str, function: Foreign) -> usize {
        self.0.push((name.into(), function));
        self.0.len() - 1
    }

    /// A function with its name.
    pub fn get(&self, index: usize) -> Option<&(String, Foreign)> {
        self.0.get(index)
    }
}
