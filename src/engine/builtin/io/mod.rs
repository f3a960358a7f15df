//! Reading and writing.

pub mod format;
pub mod output;
pub mod streams;
