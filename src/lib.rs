//! Arithmetic that has to be right, in Prolog's notation: unbounded integers, rationals, floats,
//! and decimals that keep their scale, with every rounding and division stated exactly.
//!
//! A [`Formula`] is read once and takes typed values. A [`Session`] takes text, keeps clauses, and
//! gives back answers, typed numbers and errors. With `default-features = false`, the command and
//! its terminal crates are left out.
//!
//! ```
//! use quorem::{Number, Session};
//!
//! let mut session = Session::new();
//! assert_eq!(session.evaluate("(-5) mod 2")?, Number::Integer(1.into()));
//! assert_eq!(session.evaluate("0d5.00 rem 2")?.to_string(), "0d1.00");
//!
//! session.consult("tax.pl", "gross(Net, Gross) :- Gross is round(Net * 0d1.19, 2).");
//! let solutions = session.query("member(Net, [10, 0d19.99]), Gross is gross(Net)")?;
//! assert_eq!(solutions[1].get("Gross").map(|value| value.text()), Some("0d23.79"));
//! # Ok::<(), quorem::Diagnostic>(())
//! ```

#![cfg_attr(
    not(feature = "cli"),
    allow(dead_code, unused_imports, reason = "these serve the command")
)]

// Each module uses only those before it.
mod sort;

mod number;

mod constraint;

mod term;

mod syntax;

mod table;

mod eval;

mod engine;

mod session;

#[cfg(feature = "cli")]
mod cli;

#[cfg(feature = "playground")]
#[doc(hidden)]
pub mod playground;

/// The tables of built-ins and hints, for the tests that check them and write the reference.
#[doc(hidden)]
pub mod manual {
    pub use crate::engine::help::{Role, SYNONYMS, TABLE_FUNCTIONS, Topic, advice_for, topics};
    pub use crate::engine::{ManualPage, library_faults};
    pub use crate::eval::Provenance;
}

pub use bigdecimal;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use num_bigint;
pub use num_rational;
pub use session::{
    Diagnostic, DiagnosticKind, Formula, InterruptHandle, Number, NumberError, Options, Reply,
    Rounding, Session, Solution, Solutions, Status, Value,
};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct ReadmeExamples;

#[cfg(doctest)]
#[doc = include_str!("../docs/embedding.md")]
struct EmbeddingExamples;
