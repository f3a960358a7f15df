//! Why an operation has no result.

use crate::number::{EquationFault, Kind, Number, StopReason};

pub type NumberResult<T = Number> = Result<T, Fault>;

#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    ZeroDivisor,
    /// Outside the function's domain, as `log(0)` is.
    Undefined,
    /// Too large for a float, or a scale that does not fit 32 bits.
    Overflow,
    /// The result would have to be rounded, and that was ruled out.
    Inexact,
    /// No precision within the limit settled a digit, a sign or a comparison.
    Undecided(Box<Undecided>),
    /// A function needs every digit of a value that has no last one.
    Irrational,
    /// `mp/2` met a function that exists for floats alone.
    FloatOnly,
    Equation(Box<EquationFault>),
    Digits,
    Memory,
    Stopped(StopReason),
    /// The culprits are boxed, since every `?` in this module moves a fault.
    Type(Kind, Box<Number>),
    Range(Range, Box<Number>),
}

/// The values that an integer argument may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Range {
    NotNegative,
    Positive,
    Precision,
}

/// What is known of a value that could not be told from a short one.
#[derive(Clone, Debug, PartialEq)]
pub struct Undecided {
    pub near: Number,
    /// The distance is below ten to this power.
    pub within: Option<i64>,
}

impl Fault {
    /// For a question that was not about nearness to zero.
    pub(in crate::number) fn without_error_bound(mut self) -> Self {
        if let Fault::Undecided(open) = &mut self {
            open.within = None;
        }
        self
    }
}

impl From<StopReason> for Fault {
    fn from(why: StopReason) -> Self {
        Fault::Stopped(why)
    }
}

impl From<EquationFault> for Fault {
    fn from(fault: EquationFault) -> Self {
        Fault::Equation(Box::new(fault))
    }
}
