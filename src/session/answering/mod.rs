//! Running a query, and handing over what comes of it.

pub(super) mod answer;
pub(super) mod listener;
mod query;
pub(super) mod reply;
pub(super) mod watchdog;
