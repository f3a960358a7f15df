//! Values that no number type holds, such as 1/3 or `sqrt(2)`, and their proven digits.
//!
//! A [`Symbolic`] value is a sum of fractions times symbols, in which what is rational stays
//! rational. A question that its structure leaves open is decided by enclosures, at more and more
//! digits.

mod algebra;
mod decide;
mod enclosure;
mod expression;
mod formula;
mod gamma;
mod identities;
mod kernel;
mod logarithms;
mod sum;
mod symbol;
mod symbolic;
mod symmetry;
mod taylor;
mod unknown;

#[cfg(test)]
mod tests;

pub use enclosure::{Ball, EnclosureError, EnclosureResult, Magnitude};
pub use expression::{Expression, MAX_INTEGER_POWER, NegativeBase, Node, NodeId, Replacement};
pub use formula::FormulaWriter;
pub(super) use kernel::Kernel;
pub use sum::SymbolicSum;
pub use symbol::{IsolatedZero, Refine};
pub use symbolic::Symbolic;
pub use unknown::{Recording, Tape, traced};
