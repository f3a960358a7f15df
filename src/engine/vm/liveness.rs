//! Clears the slots that no instruction will read again.
//!
//! The collector scans the stack whole. A leftover that points to the head of a list would keep all
//! of the list, though a producer and its consumer only ever need its end.

use super::Machine;
use super::frame::Header;
use crate::engine::code::{Arguments, Code, Instruction, RESUME_INTERRUPTED, SlotSet};
use crate::term::Cell;

/// Only the newest frames are looked at, so that a checkpoint takes constant time.
const MAX_FRAMES: usize = 64;

impl Machine {
    /// For a machine that has stopped at a checkpoint.
    pub fn clear_unneeded_slots(&mut self, code: &Code) {
        let Some(unneeded) = self.unneeded_before_call(code) else { return };
        let mut frame = self.frame;
        self.clear_slots(frame, self.top(code), unneeded);
        let mut is_interrupted = false;
        for _ in 0..MAX_FRAMES {
            let Some(header) = self.stack.get(frame as usize).map(Header::from) else { return };
            if header.caller >= frame {
                return;
            }
            // The copy of an interrupted frame returns to any instruction, and not behind a call.
            if !is_interrupted && let Some(call) = header.returns_to.checked_sub(1) {
                self.clear_slots(header.caller, frame as usize, code.site(call).unneeded_after);
            }
            is_interrupted = header.returns_to == RESUME_INTERRUPTED;
            frame = header.caller;
        }
    }

    /// `None` unless the next instruction is a call.
    fn unneeded_before_call(&self, code: &Code) -> Option<SlotSet> {
        let but_for = |slots: SlotSet, arguments: &Arguments| slots.without(arguments.iter());
        let after = code.site(self.next).unneeded_after;
        match &code.instructions()[self.next as usize..] {
            _ if self.next != self.at => None,
            [Instruction::CallInPlace { .. }, Instruction::LastCall(call), ..]
            | [Instruction::LastCall(call), ..] => Some(but_for(SlotSet::ALL, &call.arguments)),
            [Instruction::Call(call), ..] => Some(but_for(after, &call.arguments)),
            [Instruction::CallGoal(call), ..] => Some(but_for(after, &call.arguments)),
            _ => None,
        }
    }

    /// Backtracking may return to an earlier instruction, so a frame that it needs stays as it is.
    fn clear_slots(&mut self, frame: u32, end: usize, slots: SlotSet) {
        if frame < self.store.protected {
            return;
        }
        for index in
            slots.iter().map(|slot| frame as usize + slot.index()).take_while(|&it| it < end)
        {
            let holds_term = |cell: Cell| cell.is_var() || cell.is_compound() || cell.is_boxed();
            if self.stack.get(index).is_some_and(holds_term) {
                self.stack.set(index, Cell::int(0));
            }
        }
    }
}
