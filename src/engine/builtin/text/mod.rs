//! Atoms and strings as text, and grammar rules for reading it.

pub mod atoms;
pub mod parsing;
pub mod strings;
