//! The number types and every operation on them. Knows nothing of terms or Prolog.
//!
//! Each module builds on those before it: `long` on bare integers, `types`, `proven` for values
//! that no type holds, `equations`, and `operations` as the table of functions calls them.

pub mod equations;
pub mod long;
mod operations;
mod proven;
mod signal;
mod types;

pub use operations::*;
pub use proven::{FormulaWriter, Recording, Symbolic, Tape};
pub use signal::{Signal, StopReason};
pub use types::*;
