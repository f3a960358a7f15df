//! Predicates that steer the running of goals.

pub mod basic;
pub mod constructs;
pub mod grammar;
pub mod trace;
