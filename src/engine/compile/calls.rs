//! Code that calls predicates and goals.

use std::ops::Range;

use super::body::GoalPosition;
use super::clause::{ClauseCompiler, Variables};
use super::labels::Section;
use super::terms::Operand;
use super::{Target, in_place};
use crate::engine::code::{
    Arguments, Binary, Call, GoalCall, Instruction, MAX_PREDICATE_ARITY, Slot, SlotSet,
};
use crate::number::WordOp;
use crate::term::Indicator;

impl ClauseCompiler<'_> {
    /// Lays out operands as arguments. They stay to be released after the call.
    pub fn arguments(&mut self, operands: &mut [Operand], site: usize) -> Arguments {
        let mut arguments = Arguments { count: operands.len() as u16, ..Arguments::default() };
        let listed =
            if operands.len() > Arguments::LISTED { Arguments::LISTED - 1 } else { operands.len() };
        for (index, operand) in operands.iter_mut().enumerate() {
            if index >= listed {
                let target = self.new_slot();
                self.store(std::mem::replace(operand, Operand::Temporary(target)), target, site);
            }
            let slot = self.slot_of(operand, site);
            if let Some(own) = arguments.slots.get_mut(index) {
                *own = slot;
            }
        }
        arguments
    }

    fn operands(&mut self, addresses: Range<usize>) -> Vec<Operand> {
        addresses.map(|address| self.operand(address)).collect()
    }

    /// Emits the call of a goal, and notes which slots it leaves with no further use. Cold code may
    /// come before goals whose variables have been counted already, so it notes none.
    fn emit_call(&mut self, instruction: Instruction, address: usize) {
        let Variables { all, known, .. } = &*self.variables;
        if self.out.section == Section::Usual && known.len() <= SlotSet::CAPACITY {
            let needed = known.iter().map(|&address| all[address]).filter(|it| it.remaining > 0);
            self.out.site.unneeded_after = SlotSet::ALL.without(needed.map(|it| it.slot));
        }
        self.emit(instruction, address);
        self.out.site.unneeded_after = SlotSet::default();
    }

    pub fn call(&mut self, address: usize, indicator: Indicator, position: GoalPosition) {
        let goal = self.heap.get(address);
        if indicator.arity > MAX_PREDICATE_ARITY {
            return self.call_goal(address..address + 1, Slot::NONE, address, position);
        }
        let target = self.names.goal(indicator);
        // A result's new variable is made by the call itself.
        let result = self.heap.args(goal).next_back().filter(|&last| {
            self.is_unknown(last)
                && !matches!(target, Target::Native(_))
                && goal.arity() <= Arguments::LISTED
                && self
                    .heap
                    .args(goal)
                    .rev()
                    .skip(1)
                    .all(|other| other != last && !other.is_compound())
        });
        let mut operands = self
            .operands(goal.arguments().start..goal.arguments().end - usize::from(result.is_some()));
        let fresh = result.map_or(Slot::NONE, |result| {
            self.consume(result);
            let slot = self.introduce(result.address());
            operands.push(Operand::Variable(slot));
            slot
        });
        let arguments = self.arguments(&mut operands, address);
        let call = |procedure| Call { procedure, frame_size: 0, fresh, arguments };
        let instruction = match target {
            Target::Procedure(procedure) if position.last => Instruction::LastCall(call(procedure)),
            Target::Procedure(procedure) | Target::Builtin(procedure) => {
                Instruction::Call(call(procedure))
            }
            Target::Native(native) => Instruction::Native { native, arguments },
        };
        let returns = !matches!(instruction, Instruction::LastCall(_));
        if let Instruction::LastCall(call) = instruction
            && let Some(moves) = in_place::moves(&call)
        {
            self.emit(Instruction::CallInPlace { procedure: call.procedure, moves }, address);
        }
        self.emit_call(instruction, address);
        self.release_all(operands);
        if returns && position.last {
            self.emit(Instruction::Return, address);
        }
    }

    /// `call/N` on the terms at these addresses, or with a `cut` slot, the rest of a body.
    pub fn call_goal(
        &mut self,
        addresses: Range<usize>,
        cut: Slot,
        site: usize,
        position: GoalPosition,
    ) {
        let mut operands = self.operands(addresses);
        let arguments = self.arguments(&mut operands, site);
        self.emit_call(
            Instruction::CallGoal(GoalCall {
                frame_size: 0,
                is_last: position.last,
                cut,
                arguments,
            }),
            site,
        );
        self.release_all(operands);
    }

    /// Leaves a goal to be compiled when it is reached.
    pub fn defer(&mut self, address: usize, position: GoalPosition) {
        let mark = self.take_slot();
        match position.cut {
            Some(outer) => {
                let sum = Binary {
                    op: WordOp::Add,
                    takes_only_integers: false,
                    last_uses: 0,
                    target: mark,
                    left: outer,
                    right: Slot::NONE,
                };
                self.emit(Instruction::AddInteger(sum, 1), address);
            }
            None => self.emit(Instruction::MarkClause { mark }, address),
        }
        self.call_goal(address..address + 1, mark, address, position);
        self.free_slot(mark);
    }
}
