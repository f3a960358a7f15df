//! What a routine is made of.

use super::Word;
use crate::engine::code::{Orderings, Slot};
use crate::eval::{Environment, Function};
use crate::number::{Number, RoundingMode, WordOp};
use crate::term::Cell;

/// Registers and operations are numbered by bytes, so that neither needs a check of bounds.
pub type Register = u8;
pub type Address = u8;
pub const ADDRESSES: usize = 1 << Address::BITS;

/// The registers below this are a frame's slots, and those above it a call's arguments.
pub const MAX_FRAME_SIZE: usize = 128;
/// For a left and a right operand that are constants, or have to be widened.
pub const SPARE: [Register; 2] = [Register::MAX - 1, Register::MAX];

pub fn register(slot: Slot) -> Register {
    slot.index() as Register
}

#[derive(Clone, Copy)]
pub struct Operands {
    pub target: Register,
    pub left: Register,
    pub right: Register,
}

#[derive(Clone, Copy)]
pub struct Test {
    pub holds_for: Orderings,
    pub left: Register,
    pub right: Register,
    pub otherwise: Address,
}

/// An operation that cannot give a word deoptimizes, with no register changed.
#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Operation {
    Move {
        target: Register,
        source: Register,
    },
    Constant {
        target: Register,
        bits: u64,
    },
    Widen {
        target: Register,
        source: Register,
    },
    Add(Operands),
    Subtract(Operands),
    Multiply(Operands),
    OnIntegers(Operands, WordOp),
    AddConstant(Operands, i64),
    MultiplyConstant(Operands, i64),
    QuotientConstant(Operands, i64),
    ModuloConstant(Operands, i64),
    AndConstant(Operands, i64),
    /// On integers of which one or more have two words. `are_wide` tells which: the left operand, the
    /// right one and the result.
    OnWides {
        it: Operands,
        op: WordOp,
        are_wide: [bool; 3],
    },
    /// Completes an integer of two words, after a `Constant` or a `Move` has written its low word.
    HighConstant {
        target: Register,
        is_negative: bool,
        bits: u64,
    },
    MoveHigh {
        target: Register,
        source: Register,
    },
    AddFloats(Operands),
    SubtractFloats(Operands),
    MultiplyFloats(Operands),
    DivideFloats(Operands),
    /// On floats of which one was an integer. These deoptimize at a result that may earn a warning.
    MultiplyMixed(Operands),
    DivideMixed(Operands),
    /// Applies a function to integers and floats. It deoptimizes unless the result has the expected
    /// type.
    Apply {
        it: Operands,
        are_floats: [bool; 2],
        result: Word,
        function: &'static Function,
    },
    /// Rounds a decimal. It deoptimizes unless the right operand is `places`.
    Round {
        it: Operands,
        scale: u8,
        places: u8,
        mode: RoundingMode,
    },
    Compare(Test),
    /// With whether the left and the right operand have two words.
    CompareWides(Test, [bool; 2]),
    CompareConstant(Test, i64),
    CompareFloats(Test),
    Jump(Address),
    /// A last call, whose arguments are already in place.
    LastCall(Address),
    /// A call whose arguments are already in place above the frame. Failure returns to the next
    /// operation, and success to the one after that.
    Call {
        entry: Address,
        frame_size: Register,
        result: Register,
    },
    Return(Register),
    Fail,
    Leave,
}

// A larger operation was measured to slow every loop.
const _: () = assert!(size_of::<Operation>() <= 16);

impl Operation {
    /// Whether it deoptimizes at an integer result that two words might hold.
    pub fn can_overflow(self) -> bool {
        use Operation::*;
        matches!(
            self,
            Add(_)
                | Subtract(_)
                | Multiply(_)
                | OnIntegers(..)
                | AddConstant(..)
                | MultiplyConstant(..)
                | OnWides { are_wide: [.., false], .. }
        )
    }

    pub fn address_mut(&mut self) -> Option<&mut Address> {
        use Operation::*;
        match self {
            Compare(test)
            | CompareWides(test, _)
            | CompareConstant(test, _)
            | CompareFloats(test) => Some(&mut test.otherwise),
            Jump(address) | LastCall(address) | Call { entry: address, .. } => Some(address),
            _ => None,
        }
    }
}

/// A function's value, if it fits a word and earns no warning. This has no side effect, so the
/// machine can compute any other value again.
#[inline(never)]
pub fn apply(
    environment: &Environment,
    function: &'static Function,
    x: Number,
    y: Number,
) -> Option<(Word, u64)> {
    let untold = environment.cx.warning.take();
    let value = function.apply_to_words(&environment.cx, x, y);
    if environment.cx.warning.replace(untold).is_some() {
        return None;
    }
    Word::of(Cell::holding(&value?)?)
}
