//! Arithmetic that the machine hands over: expressions that are known only at run time, and the
//! rounding of the calculator's answers.

use super::Engine;
use crate::engine::code::{BlockKind, Slot};
use crate::engine::world::World;
use crate::eval::{EvaluationProgress, EvaluationScope, Evaluator, Value, shortcut};
use crate::number::{ArithmeticWarning, Carry, Number, symbolic};
use crate::term::error::Exception;
use crate::term::{Atom, Cell, Heap, Indicator, atom};

impl Engine {
    /// Lets the evaluator go on. When it needs a user's function, the machine calls that.
    pub(super) fn evaluate(
        &mut self,
        step: impl FnOnce(&mut Evaluator, &mut EvaluationScope) -> Result<EvaluationProgress, Exception>,
    ) -> Result<(), Exception> {
        match self.world.evaluating(self.machine.store(), step)? {
            EvaluationProgress::Done(mut value) => {
                if self.code.site(self.machine.at()).is_result {
                    value = self.result_of_is(value)?;
                }
                let value = self.machine.store_mut().heap.number(value);
                self.machine.finish_evaluation(&self.code, value);
                if value.is_boxed() { self.collector().check_memory() } else { Ok(()) }
            }
            EvaluationProgress::Call(name, operands) => {
                let heap = &mut self.machine.store_mut().heap;
                let mut arguments: Vec<Cell> =
                    operands.iter().map(|operand| operand.to_term(heap)).collect();
                let result = heap.new_var();
                arguments.push(result);
                let goal = heap.compound(name, &arguments);
                self.call_for_evaluation(atom::APPLY, [goal, result])
            }
            EvaluationProgress::Test(test) => {
                let goal = self.with_values_of_names(test)?;
                let truth = self.machine.store_mut().heap.new_var();
                self.call_for_evaluation(atom::HOLDS, [goal, truth])
            }
        }
    }

    /// Has the machine call a helper, whose last argument then goes to the evaluator.
    fn call_for_evaluation(&mut self, helper: Atom, arguments: [Cell; 2]) -> Result<(), Exception> {
        let entry = self.linker().system_entry(Indicator::new(helper, 2))?;
        self.machine.call_for_evaluation(&self.code, entry, arguments);
        Ok(())
    }

    /// A copy of a test in which each index and each name of a list is replaced by its value, since a goal
    /// such as `member/2` evaluates nothing. The copy shares all other variables.
    fn with_values_of_names(&mut self, test: Cell) -> Result<Cell, Exception> {
        let World { evaluator, environment, .. } = &self.world;
        let value_of = |term: Cell| match evaluator.shadowed_value(term) {
            Some(number) => Some(Value::Number(number.clone())),
            None => environment.names.list(term).cloned().map(Value::List),
        };
        if !self.heap().subterms(test).any(|part| value_of(part).is_some()) {
            return Ok(test);
        }
        self.reserve_for_code(self.heap(), test)?;
        let heap = &mut self.machine.store_mut().heap;
        let root = heap.push(test);
        // The cells from `next` on are copies whose arguments are still the original's.
        let mut next = root;
        let mut values = Vec::new();
        while next < heap.len() {
            let part = heap.get(next);
            let function = part.indicator().and_then(|found| self.world.function_in_force(found));
            if let Some(value) = value_of(part) {
                values.push((next, value));
            } else if part.is_compound() && !function.is_some_and(|it| it.is_lazy()) {
                heap[next] = part.at(heap.len());
                for argument in part.arguments() {
                    heap.push(heap.get(argument));
                }
            }
            next += 1;
        }
        for (address, value) in values {
            heap[address] = value.to_term(heap);
        }
        Ok(heap.get(root))
    }

    pub(super) fn round_answer(&mut self, slot: Slot) -> Result<(), Exception> {
        let cell = self.machine.slot(slot);
        let Some(value) = self.machine.store_mut().heap.take_number(cell) else { return Ok(()) };
        let answer = self.result_of_is(value)?;
        let answer = self.machine.store_mut().heap.number(answer);
        self.machine.set_slot(slot, answer);
        self.collector().check_memory()
    }

    /// What `is/2` gives for the value of its expression. The calculator rounds it, except inside
    /// a user's function, which is part of a larger expression.
    fn result_of_is(&self, value: Number) -> Result<Number, Exception> {
        let cx = self.cx();
        if !cx.arithmetic.rounds_answers()
            || self.world.evaluator.depth() > 0
            || matches!(value, Number::Int(_))
        {
            return Ok(value);
        }
        let carry = if self.is_asked_directly() { Carry::Exact } else { Carry::Shown };
        let answer = symbolic::rounded_answer(cx, value, carry)?;
        if cx.warns && answer.has_dropped_exact_value() {
            cx.warning.set(Some(ArithmeticWarning::ExactValueDropped));
        }
        Ok(answer)
    }

    /// Whether the running goal is the query's own, perhaps through built-ins such as `forall/2`,
    /// and not a part of a user's clause.
    fn is_asked_directly(&self) -> bool {
        /// Built-ins that recurse, as `foldl/4` does, keep no frames, so the answer is near.
        const MAX_CALLERS: usize = 200;
        let blocks =
            self.machine.callers().take(MAX_CALLERS).filter_map(|label| self.code.block(label));
        blocks.map(|block| block.kind).find(|&kind| kind != BlockKind::Helper)
            == Some(BlockKind::Query)
    }

    /// The answer to a short sum, if a shortcut has it. Anything else is left to a query.
    pub fn short_value(&mut self, heap: &Heap, expression: Cell) -> Option<Number> {
        let World { environment, evaluator, notation, .. } = &mut self.world;
        shortcut::answer(environment, evaluator, &notation.atoms, heap, expression)
    }
}
