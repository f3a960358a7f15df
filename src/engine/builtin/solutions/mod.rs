//! Predicates that collect or remember the solutions of a goal.

pub mod aggregate;
pub mod collecting;
pub mod tabling;
