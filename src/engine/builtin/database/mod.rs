//! Predicates that change or show the program.

pub mod clauses;
pub mod defining;
pub mod files;
pub mod globals;
pub mod listing;
#[cfg(feature = "playground")]
pub mod saving;
