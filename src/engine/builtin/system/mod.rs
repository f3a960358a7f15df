//! Flags, operators, clocks and help.

mod guide;
pub mod help;
mod left_out;
pub mod settings;
pub mod time;
