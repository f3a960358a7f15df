//! Flags, operators, clocks and help.

pub mod help;
pub mod settings;
pub mod time;
