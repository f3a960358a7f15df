//! From text to terms that have a purpose: scripts, files, and a line still being typed.

pub(super) mod classify;
mod conditions;
pub(super) mod consult;
pub(super) mod editing;
pub(super) mod external_values;
pub(super) mod input;
pub(super) mod script;
