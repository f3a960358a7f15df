//! Code for goals and the control constructs around them.

use rustc_hash::FxHashSet;

use super::clause::ClauseCompiler;
use super::constraint::IntegerComparison;
use super::inline::{conjuncts, is_plain_body};
use super::terms::Operand;
use super::{Inline, MAX_DEPTH, UnitKind};
use crate::engine::code::{FAIL, Instruction, Label, Slot};
use crate::sort::CompactSort;
use crate::term::{Cell, atom};

/// Where a goal stands.
#[derive(Clone, Copy)]
pub struct GoalPosition {
    /// Whether nothing follows it in the clause, so that its code must return.
    pub last: bool,
    /// Inside a condition or a `catch/3`, this slot marks its choice point, which a cut must not
    /// remove.
    pub cut: Option<Slot>,
    depth: usize,
}

/// The branches of one construct so far.
struct Branches {
    site: usize,
    position: GoalPosition,
    known_before: usize,
    /// For each branch that goes on after the construct: its exit, and the variables it made known.
    ends: Vec<(Label, Vec<usize>)>,
}

impl ClauseCompiler<'_> {
    /// Returns the label that follows the first `opening` goals.
    pub fn body(&mut self, body: Option<usize>, opening: usize) -> Label {
        let position = GoalPosition { last: self.unit != UnitKind::Query, cut: None, depth: 0 };
        let mut goals = body.into_iter().flat_map(|body| conjuncts(self.heap, body)).peekable();
        for goal in goals.by_ref().take(opening) {
            self.goal(goal, GoalPosition { last: false, ..position });
        }
        let rest = self.out.here();
        let is_over = goals.peek().is_none();
        self.sequence(goals, position);
        if self.unit == UnitKind::Query {
            self.emit(Instruction::Solution, self.root());
        } else if is_over {
            self.emit(Instruction::Return, self.root());
        }
        rest
    }

    fn sequence(&mut self, goals: impl Iterator<Item = usize>, position: GoalPosition) {
        let mut goals = goals.peekable();
        while let Some(goal) = goals.next() {
            self.goal(
                goal,
                GoalPosition { last: position.last && goals.peek().is_none(), ..position },
            );
        }
    }

    fn inline_at(&self, address: usize) -> Option<Inline> {
        let goal = self.heap.get(address).indicator()?;
        Inline::of(goal)
            .filter(|inline| !matches!(inline, Inline::SoftIf) || !self.names.is_user_defined(goal))
    }

    fn constraint_at(&self, address: usize) -> Option<IntegerComparison> {
        IntegerComparison::of(self.heap.get(address), self.names)
    }

    fn goal(&mut self, address: usize, position: GoalPosition) {
        let term = self.heap.get(address);
        let first = term.address();
        let second = term.address().wrapping_add(1);
        let deeper = GoalPosition { depth: position.depth + 1, ..position };
        match self.inline_at(address) {
            Some(
                Inline::And
                | Inline::Or
                | Inline::IfThen
                | Inline::SoftIf
                | Inline::Not
                | Inline::Catch,
            ) if position.depth >= MAX_DEPTH => {
                return self.defer(address, position);
            }
            Some(Inline::And) => return self.sequence(conjuncts(self.heap, address), position),
            Some(Inline::Or | Inline::IfThen | Inline::SoftIf) => {
                return self.alternatives(address, deeper);
            }
            Some(Inline::Not) => return self.negation(address, deeper),
            Some(Inline::Catch) => return self.catch(address, deeper),
            Some(Inline::Call) => {
                return self.call_goal(term.arguments(), Slot::NONE, address, position);
            }
            Some(Inline::True) => {}
            Some(Inline::Fail) => return self.emit(Instruction::Fail, address),
            Some(Inline::Cut) => {
                let cut = position
                    .cut
                    .map_or(Instruction::Cut, |mark| Instruction::CutTo { mark, more: 1 });
                self.emit(cut, address);
                self.has_cut |= position.depth == 0;
            }
            Some(Inline::Unify) => self.unify(first, second),
            Some(Inline::Is) => self.evaluate(first, second),
            Some(test) => self.test(test, address, FAIL),
            None if let Some(goal) = self.constraint_at(address) => {
                self.constraint(goal, address, FAIL)
            }
            None => {
                return match term.indicator() {
                    Some(indicator) => self.call(address, indicator, position),
                    None if self.unit == UnitKind::Goal => self.defer(address, position),
                    None => self.call_goal(address..address + 1, Slot::NONE, address, position),
                };
            }
        }
        if position.last {
            self.emit(Instruction::Return, address);
        }
    }

    /// A goal that binds nothing if it fails, and so can fail by a jump.
    fn test(&mut self, test: Inline, address: usize, otherwise: Label) {
        if let Inline::Compare(holds_for) = test {
            return self.compare(holds_for, address, otherwise);
        }
        let mut operands: Vec<Operand> =
            self.heap.get(address).arguments().map(|at| self.operand(at)).collect();
        if let (Inline::Unify, &[left, right]) = (test, &operands[..]) {
            return self.unify_or([left, right], otherwise, address);
        }
        let [left, right, ..] = self.arguments(&mut operands, address).slots;
        let instruction = match test {
            Inline::Relate(relation) => Instruction::Relate { relation, left, right, otherwise },
            Inline::HasType(test) => Instruction::HasType { test, slot: left, otherwise },
            _ => Instruction::Jump(otherwise),
        };
        self.emit(instruction, address);
        self.release_all(operands);
    }

    /// Whether a condition can fail without a choice point. All its goals are tests, except that the
    /// last may be a constraint or a simple unification.
    fn is_made_of_tests(&self, condition: usize) -> bool {
        let goals: Vec<usize> = conjuncts(self.heap, condition).collect();
        let is_test = |&at: &usize| self.inline_at(at).is_some_and(Inline::is_test);
        let is_simple_unification = |at| {
            matches!(self.inline_at(at), Some(Inline::Unify))
                && !self.heap.args(self.heap.get(at)).any(Cell::is_compound)
        };
        goals.split_last().is_some_and(|(last, earlier)| {
            (is_test(last) || is_simple_unification(*last) || self.constraint_at(*last).is_some())
                && earlier.iter().all(is_test)
        })
    }

    /// Adds a choice point, and returns its mark and the label of its alternative.
    pub fn either(&mut self, site: usize) -> (Slot, Label) {
        let mark = self.take_slot();
        let alternative = self.out.new_label();
        self.emit(Instruction::Either { mark, frame_size: 0, alternative }, site);
        (mark, alternative)
    }

    /// Emits a condition. Returns where it fails to, and whether that starts with a choice point.
    fn condition(&mut self, condition: usize, position: GoalPosition) -> (Label, bool) {
        if self.is_made_of_tests(condition) {
            let otherwise = self.out.new_label();
            for address in conjuncts(self.heap, condition) {
                if let Some(test) = self.inline_at(address) {
                    self.test(test, address, otherwise);
                } else if let Some(goal) = self.constraint_at(address) {
                    self.constraint(goal, address, otherwise);
                }
            }
            return (otherwise, false);
        }
        let (mark, alternative) = self.either(condition);
        self.goal(condition, GoalPosition { last: false, cut: Some(mark), ..position });
        self.emit(Instruction::CutTo { mark, more: 0 }, condition);
        self.free_slot(mark);
        (alternative, true)
    }

    fn otherwise(&mut self, (label, has_choice): (Label, bool), site: usize) {
        self.out.place(label);
        if has_choice {
            self.emit(Instruction::Or, site);
        }
    }

    fn branches(&self, site: usize, position: GoalPosition) -> Branches {
        Branches { site, position, known_before: self.variables.known.len(), ends: Vec::new() }
    }

    /// Forgets the variables that became known in a branch, and returns them.
    fn leave_branch(&mut self, branches: &Branches) -> Vec<usize> {
        let introduced = self.variables.known.split_off(branches.known_before);
        for &address in introduced.iter() {
            self.variables.all[address].known = false;
        }
        introduced
    }

    /// Ends a branch that is not the last.
    fn end_branch(&mut self, branches: &mut Branches) {
        let introduced = self.leave_branch(branches);
        if !branches.position.last {
            let exit = self.out.new_label();
            self.emit(Instruction::Jump(exit), branches.site);
            branches.ends.push((exit, introduced));
        }
    }

    /// Ends the last branch. A variable that later goals use must be known whichever was taken.
    fn join(&mut self, branches: Branches) {
        let in_last = self.leave_branch(&branches);
        if branches.position.last {
            return;
        }
        let mut needed: Vec<usize> =
            branches.ends.iter().flat_map(|(_, known)| known).chain(&in_last).copied().collect();
        needed.retain(|&address| self.variables.all[address].remaining > 0);
        needed.compact_sort();
        needed.dedup();
        let missing = |clause: &Self, known: &[usize]| -> Vec<Slot> {
            let known: FxHashSet<_> = known.iter().collect();
            let missing = needed.iter().filter(|address| !known.contains(address));
            missing.map(|&address| clause.variables.all[address].slot).collect()
        };
        let leave_unbound = |clause: &mut Self, slots: Vec<Slot>| {
            for target in slots {
                clause.emit(Instruction::NewVariable { target }, branches.site);
            }
        };
        leave_unbound(self, missing(self, &in_last));
        let end = self.out.here();
        for (exit, known) in &branches.ends {
            match missing(self, known) {
                slots if slots.is_empty() => self.out.place(*exit),
                slots => drop(self.emit_cold(|clause| {
                    clause.out.place(*exit);
                    leave_unbound(clause, slots);
                    clause.emit(Instruction::Jump(end), branches.site);
                })),
            }
        }
        for address in needed {
            self.assign(address, self.variables.all[address].slot);
        }
    }

    /// A chain of disjunctions and if-then-elses, of any length.
    fn alternatives(&mut self, mut address: usize, position: GoalPosition) {
        let mut branches = self.branches(address, position);
        loop {
            let first = self.heap.get(address).address();
            let (branch, rest) = match self.inline_at(address) {
                Some(Inline::Or) => (first, Some(first + 1)),
                Some(Inline::IfThen | Inline::SoftIf) => (address, None),
                _ => break self.goal(address, position),
            };
            let otherwise = if let Some(Inline::IfThen) = self.inline_at(branch) {
                let condition = self.heap.get(branch).address();
                let otherwise = self.condition(condition, position);
                self.goal(condition + 1, position);
                otherwise
            } else if let Some(Inline::SoftIf) = self.inline_at(branch) {
                // The mark is never freed, since backtracking may come back into the condition.
                let condition = self.heap.get(branch).address();
                let (mark, alternative) = self.either(address);
                self.goal(condition, GoalPosition { last: false, cut: Some(mark), ..position });
                self.emit(Instruction::SoftCut { mark }, condition);
                self.goal(condition + 1, position);
                (alternative, true)
            } else {
                let (mark, alternative) = self.either(address);
                self.free_slot(mark);
                self.goal(branch, position);
                (alternative, true)
            };
            self.end_branch(&mut branches);
            self.otherwise(otherwise, address);
            let Some(rest) = rest else { break self.emit(Instruction::Fail, address) };
            address = rest;
        }
        self.join(branches);
    }

    fn negation(&mut self, address: usize, position: GoalPosition) {
        let branches = self.branches(address, position);
        let otherwise = self.condition(self.heap.get(address).address(), position);
        self.emit(Instruction::Fail, address);
        self.leave_branch(&branches);
        self.otherwise(otherwise, address);
        if position.last {
            self.emit(Instruction::Return, address);
        }
    }

    /// A goal whose cut is its own: in place, under a choice point with this mark, or else called.
    fn inner_goal(&mut self, address: usize, mark: Option<Slot>, position: GoalPosition) {
        let goal = self.heap.get(address);
        let cannot_cut = || self.heap.subterms(goal).all(|inner| inner != atom::CUT.into());
        if is_plain_body(self.heap, goal) && (mark.is_some() || cannot_cut()) {
            self.goal(address, GoalPosition { cut: mark, ..position });
        } else {
            self.call_goal(address..address + 1, Slot::NONE, address, position);
        }
    }

    fn catch(&mut self, address: usize, position: GoalPosition) {
        let goal = self.heap.get(address).address();
        let mut branches = self.branches(address, position);
        // The mark is never freed, since backtracking may come back into the goal.
        let mark = self.new_slot();
        let alternative = self.out.new_label();
        self.emit(Instruction::EnterCatch { mark, frame_size: 0, alternative }, address);
        self.inner_goal(goal, Some(mark), GoalPosition { last: false, ..position });
        self.emit(Instruction::ExitCatch { mark }, address);
        if position.last {
            self.emit(Instruction::Return, address);
        }
        self.end_branch(&mut branches);
        self.out.place(alternative);
        self.emit(Instruction::Catch, address);
        let catcher = self.operand(goal + 1);
        let target = self.take_slot();
        self.emit(Instruction::Ball { target }, address);
        let pass_on = self.emit_cold(|clause| clause.emit(Instruction::Rethrow, address));
        self.unify_or([Operand::Temporary(target), catcher], pass_on, address);
        self.inner_goal(goal + 2, None, position);
        self.join(branches);
    }
}
