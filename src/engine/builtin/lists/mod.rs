//! Lists, and the sets and maps that are made of them.

pub mod apply;
pub mod assoc;
pub mod basic;
pub mod extended;
pub mod heaps;
pub mod ordsets;
pub mod pairs;
