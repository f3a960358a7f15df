//! Exact arithmetic in Prolog notation.
mod number;
mod term;
mod syntax;
mod eval;
mod engine;
