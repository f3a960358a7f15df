//! Atoms and strings as text.

pub mod atoms;
pub mod strings;
