//! The instructions of arithmetic, as far as their operands are integers or floats of one word.

use std::hint::cold_path;

use super::{Run, Step};
use crate::engine::code::{Binary, Comparison, Instruction, Label, ProcedureId, Slot};
use crate::engine::vm::Host;
use crate::eval::Function;
use crate::number::WordOp;
use crate::term::Cell;

impl<H: Host> Run<'_, H> {
    #[inline(always)]
    pub(super) fn operate(
        &mut self,
        instruction: &Instruction,
        op: WordOp,
        it: &Binary,
        [left, right]: [Cell; 2],
    ) -> Step {
        let (machine, slots) = (&*self.machine, self.slots);
        if let Some(a) = machine.store.heap.near_integer(left)
            && let Some(b) = machine.store.heap.near_integer(right)
            && machine.runs_compiled_arithmetic
            && let Some(n) = op.ints(a, b)
        {
            slots.set(it.target, Cell::int(n));
            return Ok(());
        }
        if let Some(a) = left.as_float()
            && let Some(b) = right.as_float()
            && !machine.is_exact
            && !it.takes_only_integers
            && let Some(x) = op.floats(a, b)
        {
            slots.set(it.target, Cell::float(x));
            return Ok(());
        }
        cold_path();
        let code = self.code;
        self.follow(|machine, host| machine.operate_slowly(code, host, slots, instruction))
    }

    /// An operation whose right operand is a constant.
    #[inline(always)]
    pub(super) fn operate_with(
        &mut self,
        instruction: &Instruction,
        op: WordOp,
        it: &Binary,
        constant: Cell,
    ) -> Step {
        self.operate(instruction, op, it, [self.slots.get(it.left), constant])
    }

    #[inline(always)]
    pub(super) fn compare(
        &mut self,
        instruction: &Instruction,
        it: &Comparison,
        right: Cell,
    ) -> Step {
        let (machine, slots) = (&*self.machine, self.slots);
        if let Some(a) = machine.store.heap.near_integer(slots.get(it.left))
            && let Some(b) = machine.store.heap.near_integer(right)
            && machine.runs_compiled_arithmetic
        {
            self.jump_unless(it.holds_for.holds(a, b), it.otherwise);
            return Ok(());
        }
        if let Some(a) = slots.get(it.left).as_float()
            && let Some(b) = right.as_float()
            && !machine.is_exact
            && !it.takes_only_integers
        {
            self.jump_unless(it.holds_for.holds(a, b), it.otherwise);
            return Ok(());
        }
        cold_path();
        let code = self.code;
        self.follow(|machine, host| machine.compare_slowly(code, host, slots, instruction))
    }

    #[inline(always)]
    pub(super) fn apply(&mut self, function: &Function, target: Slot, operands: [Slot; 3]) -> Step {
        let (code, slots) = (self.code, self.slots);
        if function.rounds_to_places
            && self.machine.runs_compiled_arithmetic
            && let Some(result) = self.machine.rounded_word(function, slots, operands)
        {
            slots.set(target, result);
            return Ok(());
        }
        self.follow(|machine, host| machine.apply_function(code, host, slots))
    }

    #[inline(always)]
    pub(super) fn evaluate(&mut self, target: Slot, term: Slot) -> Step {
        let (term, slots) = (self.read(term), self.slots);
        if term.is_number() && term.is_constant() {
            slots.set(target, term);
            self.next += 1;
            return Ok(());
        }
        self.follow(|machine, host| machine.evaluate_words(host, slots, target, term))
    }

    #[inline(always)]
    pub(super) fn if_compiled_arithmetic(&mut self, may_call: bool, otherwise: Label) {
        let needs_evaluator = may_call && self.host.environment().needs_evaluator_for_calls();
        self.jump_unless(self.machine.runs_compiled_arithmetic && !needs_evaluator, otherwise);
    }

    #[inline(always)]
    pub(super) fn if_function(&mut self, procedure: ProcedureId, otherwise: Label) {
        let (database, environment) = self.host.program();
        let is_function =
            database[procedure].declaration().is_some() && environment.cx.rules().user_functions;
        self.jump_unless(is_function, otherwise);
    }

    #[inline(always)]
    pub(super) fn take_result(&mut self, slot: Slot, otherwise: Label) {
        match self.machine.own_number(self.read(slot)) {
            Some(number) => self.slots.set(slot, number),
            None => self.next = otherwise,
        }
    }
}
