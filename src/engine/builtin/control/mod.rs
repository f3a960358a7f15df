//! Predicates that control how goals run.

pub mod basic;
pub mod constructs;
pub mod grammar;
pub mod trace;
