//! Errors and warnings in plain words, with their places and mends.

pub(super) mod advice;
mod commas;
mod describe;
pub(super) mod diagnostic;
mod hints;
mod locate;
mod message;
mod names;
