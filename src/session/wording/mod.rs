//! Errors and warnings in plain words, with their places and suggestions. Nothing here changes
//! the engine.

mod advice;
mod ball;
mod causes;
mod clauses;
mod commas;
mod constraints;
mod describe;
mod diagnostic;
mod equations;
mod failures;
mod hints;
mod locate;
mod lookalikes;
mod message;
mod names;
mod paper;
mod settings;

pub mod table;

use std::io;
use std::time::Duration;

pub use advice::Advisor;
pub use causes::{cause_text, note_text};
pub use diagnostic::{Diagnostic, DiagnosticKind};
pub(crate) use diagnostic::{Severity, Style, escaped};
pub use settings::Limit;

use crate::engine::Engine;

/// Puts faults into words. It looks at the engine to see which names, flags and limits there are.
#[derive(Clone, Copy)]
pub struct Wording<'a> {
    pub engine: &'a Engine,
    pub timeout: Option<Duration>,
}

/// An error of the system in words, without the number that the system gives it.
pub(crate) fn io_error_text(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_lowercase()
}

pub(crate) fn unreadable(name: &str, error: &io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot read {name}: {}", io_error_text(error)))
}
