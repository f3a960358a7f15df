//! What the functions of the table do, a file a topic.

pub mod allocation;
pub mod basic;
pub mod bits;
pub mod division;
pub mod elementary;
pub mod factors;
pub mod integer;
pub mod power;
pub mod primes;
mod root;
pub mod rounding;
pub mod symbolic;
