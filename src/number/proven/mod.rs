//! Values that no number type holds, such as 1/3 or `sqrt(2)`, and their proven digits.
//!
//! A [`Symbolic`] is an exact form: a sum of fractions times symbols, in which what is rational stays
//! rational. Whatever the form leaves open is decided by enclosures, at more and more digits.

mod algebra;
mod decide;
mod enclosure;
mod identities;
mod logarithms;
mod symbol;
mod symbolic;
mod taylor;

#[cfg(test)]
mod tests;

pub use enclosure::Kernel;
pub use symbolic::Symbolic;
