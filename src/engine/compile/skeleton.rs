//! A control construct that is called at run time is compiled as a skeleton, with its data left
//! out, so that the next goal of the same form finds the code ready.

use super::constraint::constraint_orderings;
use super::inline::{Inline, check_body, is_plain_body};
use crate::eval::Functions;
use crate::term::error::Exception;
use crate::term::{Cell, Heap, atom};

/// The compounds in one skeleton. The rest of a longer goal is compiled when it is reached.
const SKELETON_SIZE: usize = 100;

#[derive(Default)]
pub struct Skeleton {
    heap: Heap,
    /// The variables that stand for what was left out, and what they stand for.
    parameters: Vec<usize>,
    arguments: Vec<Cell>,
    compounds: usize,
    has_bad_goal: bool,
    cut_short: bool,
}

/// What a subterm is used as.
#[derive(Clone, Copy, PartialEq)]
enum Use {
    Goal,
    /// The left side of a disjunction, where an if-then must stay visible to the compiler.
    FirstBranch,
    /// An argument of `catch/3`, which is a body of its own.
    InnerGoal,
    Expression,
    Data,
}

impl Skeleton {
    /// Becomes the skeleton of a goal, which is checked unless it is part of one that was.
    pub fn set(
        &mut self,
        source: &Heap,
        functions: &Functions,
        goal: Cell,
        checked: bool,
    ) -> Result<(), Exception> {
        self.heap.clear();
        self.parameters.clear();
        self.arguments.clear();
        self.compounds = 0;
        self.has_bad_goal = false;
        self.cut_short = false;
        let root = self.heap.push(goal);
        self.fill(source, functions, root, Use::Goal);
        if self.has_bad_goal || (self.cut_short && !checked) {
            check_body(source, goal).map_err(|(error, _)| error)
        } else {
            Ok(())
        }
    }

    /// The key under which the code is cached. It is equal for goals that can share their code.
    pub fn form(&self) -> &[Cell] {
        self.heap.cells()
    }

    pub fn arguments(&self) -> &[Cell] {
        &self.arguments
    }

    pub(super) fn parameters(&self) -> &[usize] {
        &self.parameters
    }

    pub(super) fn heap(&self) -> &Heap {
        &self.heap
    }
    /// Replaces the source's cell at `address` by its skeleton.
    fn fill(&mut self, source: &Heap, functions: &Functions, address: usize, used_as: Use) {
        use Use::*;
        let term = source.deref(self.heap[address]);
        let has_room = self.compounds < SKELETON_SIZE;
        let is_walked = || {
            let is_text = term.is(atom::DOT, 2) || term.is(atom::STRING, 1);
            let function = term.indicator().map(|found| functions.get(found));
            !is_text
                && function
                    .is_some_and(|function| function.is_none_or(|function| function.is_strict()))
        };
        self.has_bad_goal |= matches!(used_as, Goal | FirstBranch) && term.is_number();
        let uses = match (used_as, Inline::of_goal(term)) {
            (Expression, _) if has_room && term.arity() < 8 && is_walked() => [Expression; 3],
            (Expression | Data, _) => return self.leave_out(address, term),
            (InnerGoal, _)
                if self.compounds > SKELETON_SIZE / 2 || !is_plain_body(source, term) =>
            {
                return self.leave_out(address, term);
            }
            // A boxed number lives in the source's heap, so it cannot stay in the skeleton.
            _ if term.is_var() || term.is_boxed() || term.arity() > SKELETON_SIZE => {
                let argument = self.heap.push(term);
                self.heap[address] = Cell::compound(atom::CALL, 1, argument);
                return self.leave_out(argument, term);
            }
            (FirstBranch, Some(Inline::IfThen | Inline::SoftIf)) => [Goal; 3],
            _ if !has_room && term.is_compound() => {
                self.cut_short = true;
                return self.leave_out(address, term);
            }
            (_, Some(Inline::Or)) => [FirstBranch, Goal, Goal],
            (_, Some(Inline::SoftIf)) => [Goal; 3],
            (_, Some(Inline::Catch)) => [InnerGoal, Data, InnerGoal],
            (_, Some(inline)) if inline.is_control() => [Goal; 3],
            (_, Some(Inline::Is)) => [Data, Expression, Data],
            (_, Some(Inline::Compare(_))) => [Expression; 3],
            _ if term.indicator().and_then(constraint_orderings).is_some() => [Expression; 3],
            _ => [Data; 3],
        };
        let first = self.heap.len();
        self.heap[address] = if term.is_compound() { term.at(first) } else { term };
        self.compounds += 1;
        for argument in term.arguments() {
            self.heap.push(source[argument]);
        }
        for index in 0..term.arity() {
            self.fill(source, functions, first + index, uses[index.min(2)]);
        }
    }

    fn leave_out(&mut self, address: usize, term: Cell) {
        self.heap[address] = Cell::var(address);
        self.parameters.push(address);
        self.arguments.push(term);
    }
}
