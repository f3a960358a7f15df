//! Predicates that test, compare and build terms.

pub mod basic;
pub mod errors;
pub mod extended;
