//! The calculator's rounded answers, which carry the exact value that they were rounded from.

use crate::number::{Context, Number};

/// As a term it is the decimal that is shown: it unifies and is written as that. It sorts by the value
/// that it carries.
#[derive(Debug)]
pub struct Rounded {
    pub shown: Number,
    /// A symbolic value. Further places are shown from it, so no digit is rounded
    /// twice.
    pub exact: Number,
    pub carry: Carry,
}

/// What goes into further arithmetic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Carry {
    /// The exact value, for a result that the user asked for directly.
    Exact,
    /// The decimal, for the result of a clause. This keeps a program's loops bounded.
    Shown,
    /// The decimal, because the exact value has grown too large to go on with.
    ExactValueDropped,
}

impl Number {
    /// The number as a term, without any exact value that it carries.
    #[inline]
    pub fn shown(&self) -> &Number {
        if let Number::Rounded(rounded) = self { &rounded.shown } else { self }
    }

    #[inline]
    pub fn into_shown(self) -> Number {
        if let Number::Rounded(rounded) = self { rounded.shown.clone() } else { self }
    }

    /// The value that an answer was rounded from; any other number as it is.
    pub fn unrounded(&self) -> &Number {
        if let Number::Rounded(rounded) = self { &rounded.exact } else { self }
    }

    /// The value that goes into arithmetic.
    #[inline]
    pub fn carried(&self, cx: &Context) -> &Number {
        if cx.arithmetic.is_exact() { self.carried_exactly() } else { self.shown() }
    }

    /// The value that goes into exact arithmetic.
    #[inline]
    pub fn carried_exactly(&self) -> &Number {
        match self {
            Number::Rounded(rounded) if rounded.carry == Carry::Exact => &rounded.exact,
            _ => self.shown(),
        }
    }

    /// Whether it is an answer whose exact value was too large to be carried.
    pub fn has_dropped_exact_value(&self) -> bool {
        matches!(self, Number::Rounded(rounded) if rounded.carry == Carry::ExactValueDropped)
    }

    /// Whether the two are one term, and also behave alike in all arithmetic.
    pub fn is_interchangeable_with(&self, other: &Number) -> bool {
        let carry = |number: &Number| {
            if let Number::Rounded(rounded) = number { Some(rounded.carry) } else { None }
        };
        self == other && carry(self) == carry(other) && self.unrounded() == other.unrounded()
    }
}
