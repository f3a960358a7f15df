//! quorem from the outside: through the library's API, the command, and a terminal.

mod architecture;
mod arithmetic;
mod calculator;
mod command;
mod dialect;
mod embedding;
mod engine;
mod equations;
mod exact_values;
mod grammar;
mod hints;
mod input;
mod laws;
#[cfg(target_os = "linux")]
mod limits;
mod loops;
mod manual;
mod messages;
mod modes;
mod mutation;
mod names;
mod paper;
mod programs;
#[cfg(target_os = "linux")]
mod prompt;
mod proven;
mod slips;
mod streams;
mod support;
mod swi_prolog;
mod tables;
#[cfg(unix)]
mod transcripts;
mod waking;
