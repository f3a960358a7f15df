//! Clauses, solving, flags and limits. Knows nothing of files or terminals: a [`Machine`] runs
//! until it has an [`Event`] for its caller, and is then resumed.

mod arithmetic;
pub mod builtin;
mod call;
mod clauses;
mod code;
mod compile;
mod database;
mod evaluate;
mod execute;
mod flags;
mod guard;
mod machine;
mod memory;
mod program;
mod run;
mod state;
mod throw;

pub use database::{Added, Origin};
pub use flags::Flag;
pub use machine::{Event, Machine, Request};
pub use throw::{Place, Thrown};
