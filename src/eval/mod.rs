//! The table of functions, and the walk that evaluates a term. Knows nothing of backtracking.

mod calls;
pub mod clock;
mod conditional;
mod divisions;
mod environment;
mod evaluator;
mod exact_call;
mod explain;
mod function;
mod function_index;
mod inspect;
mod languages;
mod layout;
mod names;
mod plot;
mod shadow;
mod shadowing;
pub mod shortcut;
mod step;
mod table;
mod varying;

pub use divisions::divisions;
pub use environment::Environment;
pub use evaluator::{EvaluationProgress, EvaluationScope, Evaluator};
pub use explain::explanation;
pub use function::{Function, Manual, Provenance, Requirement};
pub use function_index::Functions;
pub use inspect::inspection;
pub use layout::{PAGE_WIDTH, listed, wrap};
pub use names::{CalculatorNames, NamedFunction, NamedValue, Value};
pub use plot::{Plot, PlotSeries};
pub use table::FUNCTION_FAMILIES;
