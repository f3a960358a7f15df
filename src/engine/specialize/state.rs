//! What the machine would hold at a point in a routine.

use crate::engine::code::{Label, ProcedureId};
use crate::term::{Atom, Cell, Heap};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Word {
    Integer,
    /// An integer that may need two words.
    Wide,
    Float,
    /// A coefficient, with this scale.
    Decimal(u8),
}

impl Word {
    /// The type and bits of a dereferenced cell that is not boxed.
    #[inline]
    pub fn of(cell: Cell) -> Option<(Word, u64)> {
        if let Some(n) = cell.as_int() {
            return Some((Word::Integer, n as u64));
        }
        let float = cell.as_float().map(|x| (Word::Float, x.to_bits()));
        float.or_else(|| {
            cell.as_decimal()
                .and_then(|(n, scale)| Some((Word::Decimal(scale.try_into().ok()?), n as u64)))
        })
    }

    /// The type of a dereferenced term, which may be boxed.
    #[inline]
    pub fn of_argument(heap: &Heap, term: Cell) -> Option<Word> {
        match Word::of(term) {
            Some((word, _)) => Some(word),
            None => heap.boxed_wide_integer(term).map(|_| Word::Wide),
        }
    }

    pub(super) fn is_integer(self) -> bool {
        matches!(self, Word::Integer | Word::Wide)
    }
    pub(super) fn scale(self) -> Option<u8> {
        match self {
            Word::Integer => Some(0),
            Word::Wide | Word::Float => None,
            Word::Decimal(scale) => Some(scale),
        }
    }
}

/// What is in a slot.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Content {
    Nothing,
    /// The number in the register of the same index.
    Word(Word),
    Atom(Atom),
    /// This argument of the call that entered the routine, which is only handed on.
    Given(u8),
    /// A new variable, for the result of the next call. A frame has one at most.
    CalleeResult,
    /// The variable that the caller awaits.
    CallerResult,
    /// The number of choice points before the frame's own.
    ChoiceMark,
}

/// A choice point that the machine would have made, and that the routine only notes. A frame has
/// one at most.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct DeferredChoice {
    pub alternative: Label,
    pub frame_size: u16,
}

/// What a frame's caller waits for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum ExpectedResult {
    /// The caller is outside the routine.
    Unknown,
    Success,
    /// A number of this type, from a call of this procedure.
    Result(ProcedureId, Word),
}

/// One frame, just before an instruction.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct MachineState {
    pub label: Label,
    /// What each slot holds.
    pub contents: Vec<Content>,
    pub choice: Option<DeferredChoice>,
    pub(super) expected_result: ExpectedResult,
}
