//! The table of functions, and the walk that evaluates a term. Knows nothing of backtracking.

pub mod clock;
mod environment;
mod evaluator;
mod explain;
mod function;
mod inspect;
mod plot;
mod statistics;
mod table;

pub use environment::Environment;
pub use evaluator::{EvaluationProgress, EvaluationScope, Evaluator};
pub use explain::explanation;
pub use function::{Function, Functions, Provenance, rounding_mode};
pub use inspect::inspection;
pub use plot::{Plot, PlotSeries};
pub use table::FUNCTION_FAMILIES;

/// The columns that explanations, help and messages are laid out for.
pub const PAGE_WIDTH: usize = 80;

/// What the manual, `help/1` and completion say of a function or predicate.
#[derive(Clone, Copy)]
pub struct Manual {
    /// A call with named arguments, such as `round(X, Places)`.
    pub usage: &'static str,
    pub summary: &'static str,
    /// Something to type at the prompt, and what it prints. A test runs them all.
    pub example: [&'static str; 2],
}

/// Rows of a table that the manual lists together.
pub struct Family<Row: 'static> {
    pub title: &'static str,
    pub rows: &'static [Row],
}
