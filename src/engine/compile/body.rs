//! Code for goals and the control constructs around them.

use super::{Compiler, Inline, MAX_DEPTH, NotCallable, Unit};
use crate::engine::code::{BACKTRACK, Call, Instruction, Part, ProcedureId, Slot};
use crate::engine::program::Space;
use crate::term::{Indicator, atom};

/// Where a goal stands.
#[derive(Clone, Copy)]
struct Position {
    /// Whether nothing follows it in the clause, so that its code must return.
    last: bool,
    /// The slot that a cut cuts to, inside a condition.
    cut: Option<Slot>,
    depth: usize,
}

/// What one way through a choice runs.
#[derive(Clone, Copy)]
enum Branch {
    Goal(usize),
    Succeed,
    Fail,
}

type Compiled = Result<(), NotCallable>;

impl Compiler<'_> {
    pub(super) fn body(&mut self, address: usize) -> Compiled {
        let is_query = matches!(self.unit, Unit::Query { .. });
        self.goal(address, Position { last: !is_query, cut: None, depth: 0 })?;
        if is_query {
            self.emit(Instruction::Solution, address);
        }
        Ok(())
    }

    fn inline_at(&self, address: usize) -> Option<Inline> {
        self.heap.get(address).indicator().and_then(Inline::of)
    }

    /// The goals of a conjunction, however it is nested.
    fn conjuncts(&self, address: usize) -> impl Iterator<Item = usize> + use<'_> {
        let (mut next, mut later) = (Some(address), Vec::new());
        std::iter::from_fn(move || {
            let mut address = next.take().or_else(|| later.pop())?;
            while self.heap.get(address).is(atom::COMMA, 2) {
                address = self.heap.get(address).address();
                later.push(address + 1);
            }
            Some(address)
        })
    }

    fn goal(&mut self, address: usize, position: Position) -> Compiled {
        let term = self.heap.get(address);
        let (first, second) = (term.address(), term.address().wrapping_add(1));
        let deeper = Position { depth: position.depth + 1, ..position };
        match self.inline_at(address) {
            Some(inline) if inline.is_control() && position.depth >= MAX_DEPTH => {
                return self.defer(address, position);
            }
            Some(Inline::And) => {
                let goals: Vec<usize> = self.conjuncts(address).collect();
                let ends = |index| Position {
                    last: position.last && index + 1 == goals.len(),
                    ..position
                };
                return goals
                    .iter()
                    .enumerate()
                    .try_for_each(|(index, &goal)| self.goal(goal, ends(index)));
            }
            Some(Inline::Or) => {
                return match self.inline_at(first) {
                    Some(Inline::IfThen) => {
                        let condition = self.heap.get(first).address();
                        self.choice(
                            Some(condition),
                            [Branch::Goal(condition + 1), Branch::Goal(second)],
                            address,
                            deeper,
                        )
                    }
                    _ => self.choice(
                        None,
                        [Branch::Goal(first), Branch::Goal(second)],
                        address,
                        deeper,
                    ),
                };
            }
            Some(Inline::IfThen) => {
                return self.choice(
                    Some(first),
                    [Branch::Goal(second), Branch::Fail],
                    address,
                    deeper,
                );
            }
            Some(Inline::Not) => {
                return self.choice(Some(first), [Branch::Fail, Branch::Succeed], address, deeper);
            }
            Some(Inline::True) => {}
            Some(Inline::Fail) => _ = self.emit(Instruction::Jump(BACKTRACK), address),
            Some(Inline::Cut) => {
                _ = self.emit(position.cut.map_or(Instruction::Cut, Instruction::CutTo), address)
            }
            Some(Inline::Unify) => self.unify(first, second),
            Some(Inline::Is) => {
                let value = self.value(second);
                self.match_operand(value, first);
            }
            Some(test) => self.test(test, address),
            None => return self.call(address, position),
        }
        if position.last {
            self.emit(Instruction::Return, address);
        }
        Ok(())
    }

    /// Emits a test, whose last instruction is the one that can fail.
    fn test(&mut self, test: Inline, address: usize) {
        let (first, otherwise) = (self.heap.get(address).address(), BACKTRACK);
        let (left, right) = match test {
            Inline::Compare(_) => (self.expression(first, 0), Some(self.expression(first + 1, 0))),
            Inline::Relate(_) => (self.operand(first), Some(self.operand(first + 1))),
            _ => (self.operand(first), None),
        };
        let instruction = match (test, right) {
            (Inline::Compare(holds_for), Some(right)) => {
                Instruction::Compare { holds_for, left, right, otherwise }
            }
            (Inline::Relate(relation), Some(right)) => {
                Instruction::Relate { relation, left, right, otherwise }
            }
            (Inline::HasType(test), _) => Instruction::HasType { test, term: left, otherwise },
            _ => Instruction::Jump(otherwise),
        };
        self.emit(instruction, address);
        right.into_iter().chain([left]).for_each(|operand| self.release(operand));
    }

    /// Whether a condition can fail by a plain jump: tests, then perhaps `Known = constant`.
    fn needs_no_choice_point(&self, condition: usize) -> bool {
        let mut rest = self
            .conjuncts(condition)
            .skip_while(|&goal| self.inline_at(goal).is_some_and(Inline::is_test));
        match (
            rest.next().map(|goal| self.heap.unpack(self.heap.get(goal), atom::UNIFY)),
            rest.next(),
        ) {
            (None, _) => true,
            (Some(Some([var, constant])), None) => {
                var.is_var() && !self.is_unknown(var) && constant.is_constant()
            }
            _ => false,
        }
    }

    /// Emits a condition, and returns the instructions that lead to the other branch.
    fn condition(
        &mut self,
        condition: usize,
        position: Position,
    ) -> Result<Vec<usize>, NotCallable> {
        let inside = Position { last: false, ..position };
        if self.needs_no_choice_point(condition) {
            let tests: Vec<usize> = self.conjuncts(condition).collect();
            return tests
                .into_iter()
                .map(|test| self.goal(test, inside).map(|()| self.out.code.len() - 1))
                .collect();
        }
        let before = self.take_slot();
        self.emit(Instruction::Mark(before), condition);
        let other_branch = self.emit(Instruction::Try(0), condition);
        let may_cut = self.inline_at(condition).is_some() || self.heap.get(condition).is_var();
        let cut = may_cut.then(|| self.take_slot());
        if let Some(slot) = cut {
            self.emit(Instruction::Mark(slot), condition);
        }
        self.goal(condition, Position { cut, ..inside })?;
        self.emit(Instruction::CutTo(before), condition);
        self.out.free_slots.extend(cut.into_iter().chain([before]));
        Ok(vec![other_branch])
    }

    /// Emits one branch, and returns the variables that became known since `known_before`.
    fn branch(
        &mut self,
        branch: Branch,
        known_before: usize,
        site: usize,
        position: Position,
    ) -> Result<Vec<usize>, NotCallable> {
        match branch {
            Branch::Goal(goal) => self.goal(goal, position)?,
            Branch::Fail => _ = self.emit(Instruction::Jump(BACKTRACK), site),
            Branch::Succeed if position.last => _ = self.emit(Instruction::Return, site),
            Branch::Succeed => {}
        }
        let introduced = self.out.known.split_off(known_before);
        introduced.iter().for_each(|&address| self.out.variables[address].known = false);
        Ok(introduced)
    }

    /// A disjunction, or with a condition an if-then-else.
    fn choice(
        &mut self,
        condition: Option<usize>,
        branches: [Branch; 2],
        site: usize,
        position: Position,
    ) -> Compiled {
        let known_before = self.out.known.len();
        let to_second = match condition {
            Some(condition) => self.condition(condition, position)?,
            None => vec![self.emit(Instruction::Try(0), site)],
        };
        let in_first = self.branch(branches[0], known_before, site, position)?;
        let after_first = (!position.last).then(|| self.emit(Instruction::Jump(0), site));
        to_second.into_iter().for_each(|instruction| self.land(instruction));
        let in_second = self.branch(branches[1], known_before, site, position)?;
        let Some(after_first) = after_first else { return Ok(()) };
        // A variable that later goals use must be known whichever way was taken.
        let only_in_second = self.missing(&in_second, &in_first);
        self.leave_unbound(&self.missing(&in_first, &in_second), site);
        let after_second =
            (!only_in_second.is_empty()).then(|| self.emit(Instruction::Jump(0), site));
        self.land(after_first);
        self.leave_unbound(&only_in_second, site);
        after_second.into_iter().for_each(|jump| self.land(jump));
        for address in in_first.into_iter().chain(in_second) {
            let variable = self.out.variables[address];
            if variable.remaining > 0 && !variable.known {
                self.assign(address, variable.slot);
            }
        }
        Ok(())
    }

    fn leave_unbound(&mut self, variables: &[usize], site: usize) {
        for &address in variables {
            let target = self.out.variables[address].slot;
            self.emit(Instruction::Set { target, value: Part::Void }, site);
        }
    }

    /// The variables of `wanted` that are still to be used and not among `present`.
    fn missing(&self, wanted: &[usize], present: &[usize]) -> Vec<usize> {
        let present: rustc_hash::FxHashSet<_> = present.iter().collect();
        wanted
            .iter()
            .copied()
            .filter(|address| {
                self.out.variables[*address].remaining > 0 && !present.contains(address)
            })
            .collect()
    }

    fn call(&mut self, address: usize, position: Position) -> Compiled {
        let goal = self.heap.get(address);
        let (indicator, arguments) = match goal.indicator() {
            Some(indicator) => (indicator, goal.arguments()),
            None if goal.is_number() => return Err(NotCallable(address)),
            // In a skeleton, a variable stands for the rest of the body.
            None if matches!(self.unit, Unit::Goal { .. }) => return self.defer(address, position),
            None => (Indicator::new(atom::CALL, 1), address..address + 1),
        };
        let (arguments, temporaries) = self.arguments(arguments);
        let procedure = self.program.resolve(self.atoms, indicator, self.space);
        self.emit_call(procedure, arguments, address, position);
        self.out.free_slots.extend(temporaries);
        Ok(())
    }

    /// Leaves a goal to be compiled when it is reached.
    fn defer(&mut self, address: usize, position: Position) -> Compiled {
        let mut goals = vec![address];
        while let Some(goal) = goals.pop() {
            match self.heap.get(goal) {
                term if term.is_number() => return Err(NotCallable(goal)),
                term if self.inline_at(goal).is_some_and(Inline::is_control) => {
                    goals.extend(term.arguments())
                }
                _ => {}
            }
        }
        let (mut arguments, mut temporaries) = self.arguments(address..address + 1);
        arguments.push(Part::Slot(position.cut.unwrap_or_else(|| {
            let slot = self.take_slot();
            self.emit(Instruction::MarkClause(slot), address);
            temporaries.push(slot);
            slot
        })));
        let procedure =
            self.program.resolve(self.atoms, Indicator::new(atom::CONTINUE, 2), Space::System);
        self.emit_call(procedure, arguments, address, position);
        self.out.free_slots.extend(temporaries);
        Ok(())
    }

    /// A call that is to be the next instruction; its frame size is filled in at the end.
    fn call_of(&self, procedure: ProcedureId, arguments: Vec<Part>) -> Call {
        Call {
            procedure,
            arguments: arguments.into(),
            next: self.out.code.len() as u32 + 1,
            frame_size: 0,
        }
    }

    fn emit_call(
        &mut self,
        procedure: ProcedureId,
        mut arguments: Vec<Part>,
        site: usize,
        position: Position,
    ) {
        if !position.last {
            self.emit(Instruction::Call(self.call_of(procedure, arguments)), site);
            return;
        }
        // The arguments will be written over the first slots of this same frame, in order.
        for argument in &mut arguments {
            if let Part::Fresh(target) = *argument {
                self.emit(Instruction::Set { target, value: Part::Void }, site);
                *argument = Part::Slot(target);
            }
        }
        for index in 0..arguments.len() {
            let Part::Slot(source) = arguments[index] else { continue };
            let overwritten = source as usize <= index
                && !matches!(arguments[source as usize - 1], Part::Slot(same) if same == source);
            if overwritten {
                self.frame_size = self.frame_size.max(arguments.len() as Slot + 1);
                let target = self.new_slot();
                self.emit(Instruction::Set { target, value: Part::Slot(source) }, site);
                arguments[index] = Part::Slot(target);
            }
        }
        self.emit(Instruction::LastCall(self.call_of(procedure, arguments)), site);
        self.emit(Instruction::Return, site);
    }
}
