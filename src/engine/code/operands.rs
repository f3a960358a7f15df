//! What instructions work on.

use std::cmp::Ordering;

use super::{Label, ProcedureId};
use crate::number::{Kind, Number, WordOp};
use crate::term::{Cell, Heap, atom};

/// A place in a frame. It counts words, two to a cell, which saves the machine a shift at every use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slot(u16);

impl Slot {
    /// How many a frame can have. Past the last, the numbers wrap around.
    pub const COUNT: usize = 1 << 15;
    pub const HEADER: Slot = Slot(0);
    /// Stands for no slot. It can share the header's number, because no operand is ever the header.
    pub const NONE: Slot = Slot::HEADER;

    #[inline(always)]
    pub const fn nth(index: usize) -> Self {
        Slot((2 * index) as u16)
    }

    /// Counted from zero.
    #[inline(always)]
    pub const fn argument(index: usize) -> Self {
        Slot::nth(1 + index)
    }

    pub fn index(self) -> usize {
        self.word() / 2
    }

    #[inline(always)]
    pub fn word(self) -> usize {
        self.0.into()
    }
}

/// Some of the first 32 slots of a frame, other than its header.
#[derive(Clone, Copy, Default)]
pub struct SlotSet(u32);

impl SlotSet {
    pub const CAPACITY: usize = u32::BITS as usize;
    pub const ALL: SlotSet = SlotSet(!1);

    pub fn without(self, slots: impl Iterator<Item = Slot>) -> Self {
        let bit = |slot: Slot| 1_u32.checked_shl(slot.index() as u32).unwrap_or(0);
        SlotSet(slots.fold(self.0, |bits, slot| bits & !bit(slot)))
    }

    pub fn iter(self) -> impl Iterator<Item = Slot> {
        (0..Self::CAPACITY).filter(move |index| self.0 >> index & 1 == 1).map(Slot::nth)
    }
}

/// The most arguments that a predicate can have, so that they fit a frame.
pub const MAX_PREDICATE_ARITY: usize = 20_000;

/// A cell of a term to build or match.
#[derive(Clone)]
pub enum Part {
    Slot(Slot),
    /// The first occurrence of a variable.
    Fresh(Slot),
    /// A variable that occurs once.
    Void,
    Constant(Cell),
    /// A compound whose address counts from the first cell being built.
    Nested(Cell),
    Boxed(Number),
}

/// The slots that hold a call's arguments. From the last one listed, they follow each other.
#[derive(Clone, Copy, Default)]
pub struct Arguments {
    pub count: u16,
    pub slots: [Slot; Arguments::LISTED],
}

impl Arguments {
    pub const LISTED: usize = 7;

    #[inline]
    pub fn get(&self, index: usize) -> Slot {
        const LAST: usize = Arguments::LISTED - 1;
        match self.slots.get(index) {
            Some(&listed) => listed,
            None => Slot::nth(self.slots[LAST].index() + index - LAST),
        }
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = Slot> {
        (0..usize::from(self.count)).map(|index| self.get(index))
    }
}

/// Copies from slot to slot, as target and source, to be made in their order. A target of `NONE`
/// ends them.
pub type Moves = [(Slot, Slot); 5];

/// Removes a move, as target and source, that overwrites nothing which the others have yet to read.
/// There is none if the remaining moves all form cycles.
pub fn take_harmless_move<T: Copy + PartialEq>(waiting: &mut Vec<(T, T)>) -> Option<(T, T)> {
    let is_read = |place| waiting.iter().any(|&(_, source)| source == place);
    let harmless = waiting.iter().position(|&(target, _)| !is_read(target))?;
    Some(waiting.swap_remove(harmless))
}

#[derive(Clone, Copy)]
pub struct Call {
    pub procedure: ProcedureId,
    /// The size of the caller's frame.
    pub frame_size: u16,
    /// Unless it is `NONE`, this slot gets a new variable before the call.
    pub fresh: Slot,
    pub arguments: Arguments,
}

/// A call of a goal that is known only at run time: the first argument, with the others added.
#[derive(Clone, Copy)]
pub struct GoalCall {
    pub frame_size: u16,
    pub is_last: bool,
    /// Unless `NONE`, the goal is the rest of a body, and this slot says where its cut cuts to.
    pub cut: Slot,
    pub arguments: Arguments,
}

/// The outcomes of a comparison for which it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Orderings(u8);

impl Orderings {
    pub const EQUAL: Orderings = Orderings::of(false, true, false);
    pub const UNEQUAL: Orderings = Orderings::of(true, false, true);

    pub const fn of(less: bool, equal: bool, greater: bool) -> Self {
        Orderings(less as u8 | (equal as u8) << 1 | (greater as u8) << 2)
    }

    #[inline(always)]
    pub fn contains(self, ordering: Ordering) -> bool {
        self.0 >> (ordering as i8 + 1) & 1 == 1
    }

    /// For values that have an order: no float is ever NaN.
    #[inline(always)]
    pub fn holds<T: PartialOrd>(self, a: T, b: T) -> bool {
        self.0 >> (u8::from(a >= b) + u8::from(a > b)) & 1 == 1
    }

    /// The same comparison with its sides exchanged.
    pub fn mirrored(self) -> Self {
        Orderings(self.0 >> 2 | self.0 & 2 | (self.0 & 1) << 2)
    }

    pub fn negated(self) -> Self {
        Orderings(!self.0 & 7)
    }

    pub fn overlaps(self, other: Orderings) -> bool {
        self.0 & other.0 != 0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeTest {
    Var,
    /// A variable for which no constraint or goal waits.
    PlainVar,
    Nonvar,
    Atom,
    Number,
    Integer,
    Float,
    Atomic,
    Compound,
    Callable,
}

impl TypeTest {
    #[inline]
    pub fn holds(self, heap: &Heap, term: Cell) -> bool {
        let kind = || heap.as_number(term).map(|number| number.kind());
        let is_string = || term.is(atom::STRING, 1);
        match self {
            TypeTest::Var => term.is_var(),
            TypeTest::PlainVar => term.is_plain_var(),
            TypeTest::Nonvar => !term.is_var(),
            TypeTest::Atom => term.as_atom().is_some(),
            TypeTest::Number => term.is_number(),
            TypeTest::Integer => term.as_int().is_some() || kind() == Some(Kind::Integer),
            TypeTest::Float => kind().is_some_and(Kind::is_float),
            TypeTest::Atomic => !term.is_var() && (!term.is_compound() || is_string()),
            TypeTest::Compound => term.is_compound() && !is_string(),
            TypeTest::Callable => term.indicator().is_some() && !is_string(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Relation {
    Identical,
    NotIdentical,
    NotUnifiable,
}

/// Which operands, as bits from the lowest, are read for the last time, so that a long number in
/// one may be updated in place.
pub type LastUses = u8;

/// An operand of arithmetic.
#[derive(Clone, Copy)]
pub enum Input {
    Slot(Slot),
    Constant(Cell),
}

/// A function of two arguments that has a fast path on machine words. A constant may replace one of
/// the slots.
#[derive(Clone, Copy)]
pub struct Binary {
    pub op: WordOp,
    /// Whether it is part of a constraint, and so leaves any other number to its fallback.
    pub takes_only_integers: bool,
    pub last_uses: LastUses,
    pub target: Slot,
    pub left: Slot,
    pub right: Slot,
}

#[derive(Clone, Copy)]
pub struct Comparison {
    pub holds_for: Orderings,
    pub takes_only_integers: bool,
    pub last_uses: LastUses,
    pub left: Slot,
    pub right: Slot,
    pub otherwise: Label,
}

/// Where a test of an argument's principal functor jumps when it does not fall through. The test
/// leaves the slot dereferenced.
#[derive(Clone, Copy)]
pub struct BranchTargets {
    pub unbound: Label,
    pub unusual: Label,
}

/// Why a call of a user's function has no value.
#[derive(Clone, Copy)]
pub enum FunctionFailure {
    NoSuchFunction,
    NoSolution,
    NotANumber(Slot),
}

/// What is done with each clause that a search of the database finds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SearchPurpose {
    Run,
    /// Unifies the two arguments with its head and body.
    Show,
    /// The same, and then erases it.
    Erase,
}
