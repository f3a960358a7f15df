//! Flags, operators, clocks and help.

mod guide;
pub mod help;
pub mod settings;
pub mod time;
