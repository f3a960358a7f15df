//! What a Rust program needs beyond text in and text out.

mod foreign;
mod formula;
mod number;
#[cfg(feature = "serde")]
mod serialization;
mod solutions;

pub use foreign::foreign_clause;
pub use formula::Formula;
pub use number::{Number, NumberError};
pub use solutions::Solutions;
#[cfg(feature = "playground")]
pub(crate) use solutions::{NextSolution, OpenQuery};
