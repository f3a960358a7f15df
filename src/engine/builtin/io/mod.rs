//! Reading and writing.

pub mod format;
pub mod input;
pub mod output;
pub mod streams;
mod write_options;
