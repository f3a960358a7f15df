//! Errors and warnings in plain words, with their places and mends.

mod describe;
pub(super) mod diagnostic;
mod hints;
mod locate;
mod message;
