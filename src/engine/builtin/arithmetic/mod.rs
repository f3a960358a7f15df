//! Predicates on numbers.

pub mod numbers;
pub mod parts;
pub mod plot;
pub mod random;
