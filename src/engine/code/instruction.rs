//! What a clause is compiled to.
//!
//! Each call has a frame of slots on one stack: a header, the arguments, then the clause's
//! variables and temporaries. A slot holds a whole cell, so word-sized numbers pass through an
//! expression without touching the heap, and an unbound variable is always on the heap.

use super::operands::*;
use super::{Label, NativeId, ProcedureId};
use crate::eval::Function;
use crate::number::Number;
use crate::term::{Cell, Indicator, Shape, Snapshot};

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
    /// Like `Match`, for a compound whose two arguments are variables. Each is either new or
    /// already known.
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
    MatchKnownKnown {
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
    /// Jumps if a glance shows that the two do not unify, which saves a choice point.
    MayUnify {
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
        last_uses: LastUses,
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
    /// Starts an expression whose instructions cannot leave it to the evaluator midway, and falls
    /// through unless the evaluator must do all of it. That is so under a low `max_digits`, and in the
    /// calculator if it may call a user's function, since the evaluator knows when one is running.
    IfCompiledArithmetic {
        may_call: bool,
        otherwise: Label,
    },
    /// Falls through only if the user's predicate may be called as a function.
    IfFunction {
        procedure: ProcedureId,
        otherwise: Label,
    },
    /// Falls through only if the user's function has returned a number.
    Returned {
        slot: Slot,
        otherwise: Label,
    },
    RaiseFunctionFailure {
        why: FunctionFailure,
        function: Indicator,
    },

    /// Takes an argument out of what is known to be a compound.
    Peek {
        target: Slot,
        source: Slot,
        index: u32,
    },
    /// Tests a term's functor, and falls through if it is equal, as for a list that is not yet
    /// empty.
    IfShape {
        slot: Slot,
        targets: BranchTargets,
        shape: Shape,
    },
    /// Does `IfShape`, and then `MatchNewNew` if the functor was equal.
    IfPair {
        slot: Slot,
        parts: [Slot; 2],
        targets: BranchTargets,
        shape: Shape,
    },
    /// Tests for a number, and falls through if the term is any other, as for a counter that is not
    /// yet zero.
    IfNumber {
        slot: Slot,
        targets: BranchTargets,
        number: Cell,
    },
    /// Branches on a term's principal functor, as [`Cell::principal`] gives it.
    Switch {
        slot: Slot,
        unbound: Label,
        otherwise: Label,
        cases: Box<[(Cell, Label)]>,
    },
    /// Like `Either` before a clause that overwrites its arguments: saves them in the choice point.
    Try {
        arity: u16,
        alternative: Label,
    },
    /// Starts the last alternative of a `Try`, by restoring the saved arguments.
    Trust {
        arity: u16,
    },
    /// Searches the database: for the arguments, or for `SearchPurpose::Show` and `Erase`, for a head.
    Clauses {
        procedure: ProcedureId,
    },
    Inspect {
        purpose: SearchPurpose,
    },
    NextClause,

    /// Starts a predicate that loops on numbers, by running as much of it as possible as a
    /// specialized routine.
    Specialized {
        procedure: ProcedureId,
    },
    Call(Call),
    /// Does the `LastCall` that follows with fewer moves, if the frame is free to take over.
    CallInPlace {
        procedure: ProcedureId,
        moves: Moves,
    },
    /// A `CallInPlace` of a predicate by itself, as in `append/3`, where all that the clause does is to
    /// copy an item from one list to another. It makes many such calls at once.
    CopyItems {
        procedure: ProcedureId,
        from: Slot,
        to: Slot,
        shape: Shape,
    },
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
        otherwise: Label,
    },
    Jump(Label),
    Fail,
    /// Stores the number of choice points in `mark`, and adds one that keeps the whole frame.
    Either {
        mark: Slot,
        frame_size: u16,
        alternative: Label,
    },
    /// Starts the alternative of an `Either`.
    Or,
    /// Starts an alternative, and keeps the choice point for a further one.
    Retry {
        alternative: Label,
    },
    /// The alternative of its own choice point. It hands out the integer in `next` and counts on, and
    /// drops the choice point with the one in `last`.
    Count {
        next: Slot,
        last: Slot,
        target: Slot,
    },
    Discard,
    /// Stores the number of choice points that `Cut` would leave.
    MarkClause {
        mark: Slot,
    },
    /// Cuts back to the marked number of choice points, plus `more`.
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
        frame_size: u16,
        alternative: Label,
    },
    ExitCatch {
        mark: Slot,
    },
    /// Backtracking into this fails. An exception that is thrown while the goal runs continues at
    /// the next instruction.
    Catch,
    Ball {
        target: Slot,
    },
    Rethrow,
    /// Goes back to a clause that was interrupted for woken goals.
    ResumeInterrupted,
    /// Ends a query's code.
    Solution,
    Exhausted,
}

impl Instruction {
    /// The instructions from a predicate's entry up to its `CopyItems`, with that one.
    pub const COPYING_LOOP_LENGTH: usize = 4;

    pub fn for_each_label(&mut self, mut visit: impl FnMut(&mut Label)) {
        use Instruction::*;
        match self {
            MatchConstant { otherwise: label, .. }
            | UnifyOr { otherwise: label, .. }
            | UnifyAndReturn { otherwise: label, .. }
            | MayUnify { otherwise: label, .. }
            | HasType { otherwise: label, .. }
            | Relate { otherwise: label, .. }
            | IfCompiledArithmetic { otherwise: label, .. }
            | IfFunction { otherwise: label, .. }
            | Returned { otherwise: label, .. }
            | Compare(Comparison { otherwise: label, .. })
            | CompareInteger(Comparison { otherwise: label, .. }, _)
            | CompareConstant(Comparison { otherwise: label, .. }, _)
            | Try { alternative: label, .. }
            | Retry { alternative: label }
            | Either { alternative: label, .. }
            | EnterCatch { alternative: label, .. }
            | Jump(label) => visit(label),
            IfShape { targets, .. } | IfPair { targets, .. } | IfNumber { targets, .. } => {
                visit(&mut targets.unbound);
                visit(&mut targets.unusual);
            }
            Switch { unbound, otherwise, cases, .. } => {
                for (_, label) in cases.iter_mut() {
                    visit(label);
                }
                visit(unbound);
                visit(otherwise);
            }
            _ => {}
        }
    }

    #[inline(always)]
    pub fn as_operation(&self) -> Option<(&Binary, [Input; 2])> {
        use Instruction::*;
        Some(match self {
            Add(it) | Subtract(it) | Multiply(it) | Word(it) => {
                (it, [Input::Slot(it.left), Input::Slot(it.right)])
            }
            AddInteger(it, n)
            | SubtractInteger(it, n)
            | MultiplyInteger(it, n)
            | QuotientInteger(it, n)
            | ModuloInteger(it, n) => (it, [Input::Slot(it.left), Input::Constant(Cell::int(*n))]),
            WordConstant(it, cell) => (it, [Input::Slot(it.left), Input::Constant(*cell)]),
            ConstantWord(it, cell) => (it, [Input::Constant(*cell), Input::Slot(it.right)]),
            _ => return None,
        })
    }

    #[inline(always)]
    pub fn as_comparison(&self) -> Option<(&Comparison, [Input; 2])> {
        let (it, right) = match self {
            Instruction::Compare(it) => (it, Input::Slot(it.right)),
            Instruction::CompareInteger(it, n) => (it, Input::Constant(Cell::int(*n))),
            Instruction::CompareConstant(it, cell) => (it, Input::Constant(*cell)),
            _ => return None,
        };
        Some((it, [Input::Slot(it.left), right]))
    }

    /// Whether it is a step of a unification that fails by backtracking.
    pub fn unifies(&self) -> bool {
        use Instruction::*;
        matches!(
            self,
            Match { .. }
                | MatchNewNew { .. }
                | MatchKnownNew { .. }
                | MatchNewKnown { .. }
                | MatchKnownKnown { .. }
                | MatchConstant { otherwise: super::FAIL, .. }
                | Unify { .. }
        )
    }

    /// Whether the instruction after it can be the next to run.
    pub fn falls_through(&self) -> bool {
        use Instruction::*;
        !matches!(
            self,
            RaiseFunctionFailure { .. }
                | Switch { .. }
                | LastCall(_)
                | CallGoal(GoalCall { is_last: true, .. })
                | Return
                | UnifyAndReturn { .. }
                | Jump(_)
                | Fail
                | Rethrow
                | Solution
        )
    }

    pub fn frame_size_mut(&mut self) -> Option<&mut u16> {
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
