//! The operations that an expression in a constraint can have, and their values on integers.

use super::Extended;
use crate::number::{Context, Number, NumberResult, RoundingMode, basic, bits, division, power};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Add,
    Subtract,
    Negate,
    Multiply,
    /// `//`, which rounds toward zero.
    Quotient,
    Div,
    Rem,
    Mod,
    Power,
    Abs,
    Min,
    Max,
    And,
    Or,
    Xor,
    Complement,
    ShiftLeft,
    ShiftRight,
    HighestBit,
    LowestBit,
    CountOnes,
}

impl Operation {
    /// Each with its name and its number of operands.
    pub const ALL: &[(Operation, &str, usize)] = &[
        (Operation::Add, "+", 2),
        (Operation::Subtract, "-", 2),
        (Operation::Multiply, "*", 2),
        (Operation::Negate, "-", 1),
        (Operation::Quotient, "//", 2),
        (Operation::Div, "div", 2),
        (Operation::Rem, "rem", 2),
        (Operation::Mod, "mod", 2),
        (Operation::Power, "^", 2),
        (Operation::Abs, "abs", 1),
        (Operation::Min, "min", 2),
        (Operation::Max, "max", 2),
        (Operation::And, "/\\", 2),
        (Operation::Or, "\\/", 2),
        (Operation::Xor, "xor", 2),
        (Operation::Complement, "\\", 1),
        (Operation::ShiftLeft, "<<", 2),
        (Operation::ShiftRight, ">>", 2),
        (Operation::HighestBit, "msb", 1),
        (Operation::LowestBit, "lsb", 1),
        (Operation::CountOnes, "popcount", 1),
    ];

    pub fn named(name: &str, arity: usize) -> Option<Operation> {
        let found = Self::ALL.iter().find(|&&(_, own, count)| count == arity && own == name);
        found.map(|&(operation, ..)| operation)
    }

    pub fn name_and_arity(self) -> (&'static str, usize) {
        let row = Self::ALL.iter().find(|&&(own, ..)| own == self);
        row.map(|&(_, name, arity)| (name, arity)).expect("every operation has a row")
    }

    /// The value on finite operands, or `None` where there is none, as for a division by zero. An
    /// operation of one operand ignores `right`.
    pub fn apply(
        self,
        cx: &Context,
        left: &Extended,
        right: &Extended,
    ) -> NumberResult<Option<Extended>> {
        use Operation::*;
        let is_defined = match self {
            Quotient | Div | Rem | Mod => *right != Extended::ZERO,
            Power => !right.is_negative() || left.abs() == Extended::ONE,
            HighestBit | LowestBit => *left > Extended::ZERO,
            CountOnes => !left.is_negative(),
            _ => true,
        };
        match (left.to_number(), right.to_number()) {
            (Some(x), Some(y)) if is_defined => {
                self.on_numbers(cx, x, y).map(Extended::from_number)
            }
            _ => Ok(None),
        }
    }

    fn on_numbers(self, cx: &Context, x: Number, y: Number) -> NumberResult {
        use Operation::*;
        let value = match self {
            Add => basic::add(cx, x, y),
            Subtract => basic::subtract(cx, x, y),
            Negate => basic::negate(cx, x),
            Multiply => basic::multiply(cx, x, y),
            Quotient => division::quotient(cx, x, y, RoundingMode::TowardZero),
            Div => division::quotient(cx, x, y, RoundingMode::Floor),
            Rem => division::remainder(cx, x, y, RoundingMode::TowardZero),
            Mod => division::remainder(cx, x, y, RoundingMode::Floor),
            Power => power::raise(cx, x, y),
            Abs => basic::abs(cx, x),
            Min => basic::min(cx, x, y),
            Max => basic::max(cx, x, y),
            And => bits::and(cx, x, y),
            Or => bits::or(cx, x, y),
            Xor => bits::xor(cx, x, y),
            Complement => bits::not(cx, x),
            ShiftLeft => bits::shift_left(cx, x, y),
            ShiftRight => bits::shift_right(cx, x, y),
            HighestBit => bits::highest_bit(cx, x),
            LowestBit => bits::lowest_bit(cx, x),
            CountOnes => bits::count_ones(cx, x),
        }?;
        cx.check_digits(&value)?;
        Ok(value)
    }
}
