//! Constraints on integers of any size. Knows nothing of terms.
//!
//! Each variable has a [`Domain`], the values that it may still take. A [`Constraint`] removes
//! values that are in no solution, which schedules the other constraints on those variables, until
//! nothing changes. Propagation may leave values that are in no solution, but it never removes a
//! solution, and every constraint is checked once its variables are fixed. So a search that fixes
//! all variables finds exactly the solutions.

// Each module uses only those before it.
mod extended;

mod interval;

mod ranges;

mod domain;

mod agenda;

mod variables;

mod operation;

mod sum;

mod propagators;

mod throttle;

mod solver;

mod model;

#[cfg(test)]
mod tests;

pub use agenda::ConstraintId;
pub use domain::Domain;
pub use extended::Extended;
pub use interval::Interval;
pub use model::{Comparison, Connective, Model};
pub use operation::Operation;
pub use propagators::{Constraint, Failure, Linear, Relation, Strength, Table};
pub use solver::{ConstraintSolver, Mark};
pub use sum::Sum;
pub use variables::Impasse::Inconsistent;
pub use variables::{Impasse, Narrowing, Variable};
