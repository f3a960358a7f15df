//! Running a query, and handing over what comes of it.

pub(super) mod answer;
#[cfg(any(feature = "cli", feature = "playground"))]
pub(super) mod json;
pub(super) mod listener;
pub(super) mod query;
pub(super) mod reply;
#[cfg_attr(target_family = "wasm", path = "deadline.rs")]
pub(super) mod watchdog;
