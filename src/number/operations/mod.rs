//! What the functions of the table do, in a file for each topic. Each file imports only from those
//! in the groups above its own.

pub mod allocation;
pub mod basic;
pub mod display;
pub mod last_place;
mod root;

pub mod integer;
pub mod rounding;

pub mod bits;
pub mod division;
pub mod factors;
pub mod primes;
pub mod symbolic;

mod answer_form;
pub mod direct;
pub mod dispatch;

pub mod elementary;
mod precision_scope;
pub mod short_value;
pub mod total;

pub mod power;
pub mod statistics;

pub use answer_form::AnswerForm;
pub use precision_scope::PrecisionScope;
