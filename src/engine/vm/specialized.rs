//! Entering a specialized routine, and deoptimizing. On the way back the machine gets all the
//! frames, variables and choice points that it would have made itself.

use super::frame::{Header, Stack};
use super::{Host, Machine};
use crate::engine::code::{Code, Label, ProcedureId, Slot};
use crate::engine::specialize::{Content, Program, Word};
use crate::term::Cell;

/// What entering and leaving a routine costs, and what a translation costs, in calls that the
/// routine must save.
const ENTRY_CALLS: i32 = 3;
const TRANSLATION_CALLS: i32 = 200;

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
        let (routine, is_new) =
            self.routines.get(Program { code, database, environment }, start, &self.arguments);
        let cost = if is_new { TRANSLATION_CALLS } else { ENTRY_CALLS };
        let Some(routine) = routine else {
            host.database().record_saved_calls(procedure, -cost);
            return start;
        };
        let words =
            self.arguments.iter().map(|&argument| Word::of(argument).map_or(0, |(_, bits)| bits));
        self.registers.set_arguments(words);
        self.fuel = self.registers.run(routine, environment, fuel, stack.slots_above(self.frame));
        host.database().record_saved_calls(procedure, fuel - self.fuel - cost);

        let first = self.frame;
        let store = &mut self.store;
        let mut label = start;
        let mut callee_result = Cell::int(0);
        for (offset, state, registers) in self.registers.frames(routine) {
            let frame = first + offset as u32;
            let caller_result = callee_result;
            let choices = store.choices.len();
            let slots = stack.frame(frame);
            if offset > 0 {
                let header =
                    Header { returns_to: label + 1, caller: self.frame, cut: choices as u32 };
                slots.set(Slot::HEADER, header.into());
            }
            if let Some(choice) = state.choice {
                store.push_choice(choice.alternative, frame, frame + u32::from(choice.frame_size));
            }
            for (index, (content, &bits)) in state.contents.iter().zip(registers).enumerate() {
                let cell = match *content {
                    Content::Nothing => continue,
                    Content::Word(word) => word.cell(bits),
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
        label
    }
}
