//! The table of functions, and the walk that evaluates a term. Knows nothing of backtracking.

mod assigned;
pub mod clock;
mod environment;
mod evaluator;
mod explain;
mod function;
mod function_index;
mod inspect;
mod plot;
pub mod shortcut;
mod step;
mod table;
mod varying;

pub use environment::Environment;
pub use evaluator::{EvaluationProgress, EvaluationScope, Evaluator};
pub use explain::explanation;
pub use function::{Function, Manual, Provenance, Requirement, rounding_mode};
pub use function_index::Functions;
pub use inspect::inspection;
pub use plot::{Plot, PlotSeries};
pub use table::FUNCTION_FAMILIES;

/// The columns that explanations, help and messages are laid out for.
pub const PAGE_WIDTH: usize = 80;
