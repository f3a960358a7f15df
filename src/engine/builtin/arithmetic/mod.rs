//! Predicates on numbers.

pub mod equations;
pub mod numbers;
pub mod parts;
pub mod plot;
pub mod random;
