//! What a clause is compiled to.
//!
//! Each call has a frame of slots on one stack: a header, the arguments, then the clause's
//! variables and temporaries. A slot holds a whole cell, so word-sized numbers pass through an
//! expression without touching the heap, and an unbound variable is always on the heap.

use std::cmp::Ordering;

use super::{Label, NativeId, ProcedureId};
use crate::eval::Function;
use crate::number::{Kind, Number, WordOp};
use crate::term::{Cell, Heap, Indicator, Shape, Snapshot, atom};

/// An index into a frame. The machine sees a frame as an array that any of these fits.
pub type Slot = u16;

/// The most arguments of a predicate; a frame has room for its own and for those of a call.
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
    pub fn iter(&self) -> impl Iterator<Item = Slot> {
        let last = Self::LISTED - 1;
        (0..usize::from(self.count))
            .map(move |index| self.slots[index.min(last)] + index.saturating_sub(last) as Slot)
    }
}

#[derive(Clone, Copy)]
pub struct Call {
    pub procedure: ProcedureId,
    /// The caller's.
    pub frame_size: Slot,
    /// Unless zero, a slot that gets a new variable first.
    pub fresh: Slot,
    pub arguments: Arguments,
}

/// A call of a goal that is known only at run time: the first argument, with the others added.
#[derive(Clone, Copy)]
pub struct GoalCall {
    pub frame_size: Slot,
    pub is_last: bool,
    /// Unless zero, the goal is the rest of a body, and this slot says where its cut cuts to.
    pub cut: Slot,
    pub arguments: Arguments,
}

/// The outcomes of a comparison for which it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Outcomes(u8);

impl Outcomes {
    pub const fn of(less: bool, equal: bool, greater: bool) -> Self {
        Outcomes(less as u8 | (equal as u8) << 1 | (greater as u8) << 2)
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
        Outcomes(self.0 >> 2 | self.0 & 2 | (self.0 & 1) << 2)
    }

    pub fn negated(self) -> Self {
        Outcomes(!self.0 & 7)
    }

    pub fn overlaps(self, other: Outcomes) -> bool {
        self.0 & other.0 != 0
    }
}

#[derive(Clone, Copy, Debug)]
pub enum TypeTest {
    Var,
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
pub type Spent = u8;

/// A function that has a quick way on machine words. A constant stands in for one of the slots.
#[derive(Clone, Copy)]
pub struct Binary {
    pub op: WordOp,
    pub spent: Spent,
    pub target: Slot,
    pub left: Slot,
    pub right: Slot,
}

#[derive(Clone, Copy)]
pub struct Comparison {
    pub holds_for: Outcomes,
    pub spent: Spent,
    pub left: Slot,
    pub right: Slot,
    pub otherwise: Label,
}

/// Where a test of an argument's outermost symbol leads. It leaves the slot dereferenced.
#[derive(Clone, Copy)]
pub struct Ways {
    pub equal: Label,
    pub unbound: Label,
    pub otherwise: Label,
}

/// Why a call of a user's function has no value.
#[derive(Clone, Copy)]
pub enum Refusal {
    NoSuchFunction,
    NoSolution,
    NotANumber(Slot),
}

/// What is done with each clause that a search of the database finds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Run,
    /// Unifies the two arguments with its head and body.
    Show,
    /// The same, and then erases it.
    Erase,
}

#[repr(u8)]
pub enum Instruction {
    Move {
        target: Slot,
        source: Slot,
    },
    Constant {
        target: Slot,
        value: Cell,
    },
    Boxed {
        target: Slot,
        value: Number,
    },
    NewVariable {
        target: Slot,
    },
    /// Copies a whole term.
    Load {
        target: Slot,
        term: Box<Snapshot>,
    },
    /// Builds a whole term; `shape` is its root.
    Build {
        target: Slot,
        shape: Shape,
        parts: Box<[Part]>,
    },
    BuildPair {
        target: Slot,
        parts: [Slot; 2],
        shape: Shape,
    },
    /// Unifies a slot with one level of a compound.
    Match {
        slot: Slot,
        shape: Shape,
        parts: Box<[Part]>,
    },
    /// The same for two arguments that are variables, each either new or known.
    MatchNewNew {
        slot: Slot,
        parts: [Slot; 2],
        shape: Shape,
    },
    MatchKnownNew {
        slot: Slot,
        parts: [Slot; 2],
        shape: Shape,
    },
    MatchNewKnown {
        slot: Slot,
        parts: [Slot; 2],
        shape: Shape,
    },
    MatchConstant {
        slot: Slot,
        otherwise: Label,
        constant: Cell,
    },
    Unify {
        left: Slot,
        right: Slot,
    },
    /// Binds nothing if it fails.
    UnifyOr {
        left: Slot,
        right: Slot,
        otherwise: Label,
    },
    HasType {
        test: TypeTest,
        slot: Slot,
        otherwise: Label,
    },
    Relate {
        relation: Relation,
        left: Slot,
        right: Slot,
        otherwise: Label,
    },

    /// The commonest operations have instructions of their own, which saves a branch.
    Add(Binary),
    Subtract(Binary),
    Multiply(Binary),
    Word(Binary),
    AddInteger(Binary, i64),
    SubtractInteger(Binary, i64),
    MultiplyInteger(Binary, i64),
    QuotientInteger(Binary, i64),
    ModuloInteger(Binary, i64),
    WordConstant(Binary, Cell),
    ConstantWord(Binary, Cell),
    Apply {
        spent: Spent,
        target: Slot,
        operands: [Slot; 3],
        function: &'static Function,
    },
    Compare(Comparison),
    CompareInteger(Comparison, i64),
    CompareConstant(Comparison, Cell),
    /// Evaluates a term that is known only at run time, and skips the `Resume` that follows.
    Evaluate {
        target: Slot,
        term: Slot,
    },
    /// Goes on with an evaluation for which a user's function has left its value in `target`.
    Resume {
        target: Slot,
    },
    /// Goes on unless the calculator's arithmetic is in force. That leaves a user's functions to
    /// the evaluator, which knows when one is running.
    IfNotCalculating {
        otherwise: Label,
    },
    /// Goes on only if the user's predicate may be called as a function.
    IfFunction {
        procedure: ProcedureId,
        otherwise: Label,
    },
    /// Goes on only if such a function has given a number.
    Returned {
        slot: Slot,
        otherwise: Label,
    },
    Refuse {
        why: Refusal,
        function: Indicator,
    },

    /// Takes an argument out of what is known to be a compound.
    Peek {
        target: Slot,
        source: Slot,
        index: u32,
    },
    IfShape {
        slot: Slot,
        ways: Ways,
        shape: Shape,
    },
    /// `IfShape`, and for an equal term `MatchNewNew`.
    IfPair {
        slot: Slot,
        parts: [Slot; 2],
        ways: Ways,
        shape: Shape,
    },
    IfNumber {
        slot: Slot,
        ways: Ways,
        number: Cell,
    },
    /// By [`Cell::principal`].
    Switch {
        slot: Slot,
        unbound: Label,
        otherwise: Label,
        cases: Box<[(Cell, Label)]>,
    },
    /// Saves the arguments in a choice point, and runs a clause.
    Try {
        arity: Slot,
        clause: Label,
        alternative: Label,
    },
    /// Restores them, and runs a clause with another alternative, or with none.
    Retry {
        arity: Slot,
        clause: Label,
        alternative: Label,
    },
    Trust {
        arity: Slot,
        clause: Label,
    },
    /// Searches the database: for the arguments, or for `Purpose::Show` and `Erase`, for a head.
    Clauses {
        procedure: ProcedureId,
    },
    Inspect {
        purpose: Purpose,
    },
    NextClause,

    Call(Call),
    /// A call that may take over the frame.
    LastCall(Call),
    CallGoal(GoalCall),
    Native {
        native: NativeId,
        arguments: Arguments,
    },
    Return,
    UnifyAndReturn {
        left: Slot,
        right: Slot,
    },
    Jump(Label),
    Fail,
    /// Stores the number of choice points in `mark`, and adds one that keeps the whole frame.
    Either {
        mark: Slot,
        frame_size: Slot,
        alternative: Label,
    },
    /// Starts such an alternative.
    Or,
    Discard,
    /// Stores the number of choice points that `Cut` would leave.
    MarkClause {
        mark: Slot,
    },
    /// Leaves the marked number of choice points, and `more`.
    CutTo {
        mark: Slot,
        more: u8,
    },
    Cut,
    /// Drops the marked choice point, and keeps those after it.
    SoftCut {
        mark: Slot,
    },
    /// Like `Either`, with a `Catch` as the alternative.
    EnterCatch {
        mark: Slot,
        frame_size: Slot,
        alternative: Label,
    },
    ExitCatch {
        mark: Slot,
    },
    /// Fails on. An exception goes on at the next instruction, while the goal is running.
    Catch,
    Ball {
        target: Slot,
    },
    Rethrow,
    /// Ends a query's code.
    Solution,
    Exhausted,
}

impl Instruction {
    pub fn for_each_label(&mut self, mut visit: impl FnMut(&mut Label)) {
        use Instruction::*;
        match self {
            MatchConstant { otherwise: label, .. }
            | UnifyOr { otherwise: label, .. }
            | HasType { otherwise: label, .. }
            | Relate { otherwise: label, .. }
            | IfNotCalculating { otherwise: label }
            | IfFunction { otherwise: label, .. }
            | Returned { otherwise: label, .. }
            | Compare(Comparison { otherwise: label, .. })
            | CompareInteger(Comparison { otherwise: label, .. }, _)
            | CompareConstant(Comparison { otherwise: label, .. }, _)
            | Trust { clause: label, .. }
            | Either { alternative: label, .. }
            | EnterCatch { alternative: label, .. }
            | Jump(label) => visit(label),
            Try { clause, alternative, .. } | Retry { clause, alternative, .. } => {
                [clause, alternative].into_iter().for_each(visit);
            }
            IfShape { ways, .. } | IfPair { ways, .. } | IfNumber { ways, .. } => {
                [&mut ways.equal, &mut ways.unbound, &mut ways.otherwise]
                    .into_iter()
                    .for_each(visit);
            }
            Switch { unbound, otherwise, cases, .. } => {
                cases
                    .iter_mut()
                    .map(|(_, label)| label)
                    .chain([unbound, otherwise])
                    .for_each(visit);
            }
            _ => {}
        }
    }

    pub fn frame_size_mut(&mut self) -> Option<&mut Slot> {
        use Instruction::*;
        match self {
            Call(call) | LastCall(call) => Some(&mut call.frame_size),
            CallGoal(call) => Some(&mut call.frame_size),
            Either { frame_size, .. } | EnterCatch { frame_size, .. } => Some(frame_size),
            _ => None,
        }
    }

    pub fn procedure(&self) -> Option<ProcedureId> {
        use Instruction::*;
        match *self {
            Call(call) | LastCall(call) => Some(call.procedure),
            IfFunction { procedure, .. } | Clauses { procedure } => Some(procedure),
            _ => None,
        }
    }

    pub(super) fn boxed_bytes(&self) -> usize {
        match self {
            Instruction::Build { parts, .. } | Instruction::Match { parts, .. } => {
                size_of_val(&**parts) + 16
            }
            Instruction::Switch { cases, .. } => size_of_val(&**cases),
            Instruction::Load { term, .. } => term.heap.bytes(),
            _ => 0,
        }
    }
}
