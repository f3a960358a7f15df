//! Why an operation has no result.

use super::{Kind, Number, Stopped};

pub type Outcome<T = Number> = Result<T, Fault>;

#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    ZeroDivisor,
    /// Outside the function's domain, as `log(0)` is.
    Undefined,
    /// Too large for a float, or a scale that does not fit 32 bits.
    Overflow,
    /// The result would have to be rounded, and that was ruled out.
    Inexact,
    /// More working digits kept changing the result of `mp/2`.
    Unsettled,
    /// `mp/2` met a function that exists for floats alone.
    FloatOnly,
    Digits,
    Memory,
    Stopped(Stopped),
    Type(Kind, Number),
    Range(Range, Number),
}

/// The values that an integer argument may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Range {
    NotNegative,
    Positive,
    Precision,
}
