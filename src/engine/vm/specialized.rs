//! Entering a specialized routine, and deoptimizing. On the way back the machine gets all the
//! frames, variables and choice points that it would have made itself.

use super::frame::{Header, Stack};
use super::{Host, Machine};
use crate::engine::code::{Code, Label, ProcedureId, Slot};
use crate::engine::specialize::{Content, Program};
use crate::term::Cell;

/// What entering and leaving a routine costs, and what a translation costs, in calls that the
/// routine must save.
const ENTRY_CALLS: i32 = 3;
const TRANSLATION_CALLS: i32 = 200;
/// An overflow after fewer calls than this is taken to be the rule. A later one is not worth slowing
/// the loop for.
const EARLY_CALLS: i32 = 16;

impl Machine {
    /// Runs the call that has just begun for as long as a routine can, and returns the next label,
    /// which may be in another frame.
    #[inline(never)]
    pub(super) fn run_routine(
        &mut self,
        code: &Code,
        stack: Stack,
        host: &mut impl Host,
        procedure: ProcedureId,
    ) -> Label {
        let start = self.at + 1;
        let slots = stack.frame(self.frame);
        let fuel = self.fuel;
        if fuel <= 0 || !self.runs_compiled_arithmetic {
            return start;
        }
        let (database, environment) = host.program();
        let arguments = slots.first(1 + database[procedure].indicator().arity).skip(1);
        self.arguments.clear();
        self.arguments.extend(arguments.map(|argument| self.store.heap.deref(argument)));
        let (routine, is_new) = self.routines.get(
            Program { code, database, environment },
            start,
            &self.store.heap,
            &self.arguments,
        );
        let cost = if is_new { TRANSLATION_CALLS } else { ENTRY_CALLS };
        let Some(routine) = routine else {
            host.database().record_saved_calls(procedure, -cost);
            return start;
        };
        self.registers.set_arguments(&self.store.heap, &self.arguments);
        self.fuel = self.registers.run(routine, environment, fuel, stack.slots_above(self.frame));
        let calls = fuel - self.fuel;

        let first = self.frame;
        let store = &mut self.store;
        let mut label = start;
        let mut callee_result = Cell::int(0);
        for (offset, state) in self.registers.frames(routine) {
            let frame = first + offset as u32;
            let caller_result = callee_result;
            let choices = store.choices.len();
            let slots = stack.frame(frame);
            if offset > 0 {
                let header =
                    Header { returns_to: label + 1, caller: self.frame, cut: choices as u32 };
                slots.set(Slot::HEADER, header.into());
            }
            // A number of two words goes on the heap, where it must outlast a return to the choice point.
            for (index, content) in state.contents.iter().enumerate() {
                if let Content::Word(word) = *content {
                    slots.set(
                        Slot::nth(index),
                        self.registers.cell(&mut store.heap, word, offset + index),
                    );
                }
            }
            if let Some(choice) = state.choice {
                store.push_choice(choice.alternative, frame, frame + u32::from(choice.frame_size));
            }
            for (index, content) in state.contents.iter().enumerate() {
                let cell = match *content {
                    Content::Nothing | Content::Word(_) => continue,
                    Content::Atom(name) => name.into(),
                    Content::Given(index) => self.arguments[usize::from(index)],
                    Content::CalleeResult => {
                        callee_result = store.heap.new_var();
                        callee_result
                    }
                    Content::CallerResult => caller_result,
                    Content::ChoiceMark => choices.into(),
                };
                slots.set(Slot::nth(index), cell);
            }
            self.frame = frame;
            label = state.label;
        }
        let has_stopped_early = calls < EARLY_CALLS && self.fuel > 0;
        let is_widened = has_stopped_early
            && self.routines.widen_latest(Program { code, database, environment }, &self.registers);
        let cost = cost + if is_widened { TRANSLATION_CALLS } else { 0 };
        host.database().record_saved_calls(procedure, calls - cost);
        label
    }
}
