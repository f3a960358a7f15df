//! The instructions that run seldom, kept out of the loop so that its registers stay free.

use super::arithmetic::function_failure_error;
use super::frame::Frame;
use super::{Host, Machine, Stop};
use crate::engine::code::{DISCARD, FAIL, Instruction, Label, Slot};
use crate::term::Cell;

impl Machine {
    /// Runs the instruction at `self.at`, and returns the next label.
    #[inline(never)]
    pub(super) fn run_cold_instruction(
        &mut self,
        instruction: &Instruction,
        host: &mut impl Host,
        slots: Frame,
    ) -> Result<Label, Stop> {
        use Instruction::*;
        let store = &mut self.store;
        match *instruction {
            Boxed { target, ref value } => slots.set(target, store.heap.number(value.clone())),
            Load { target, ref term } => slots.set(target, term.restore(&mut store.heap)),
            Resume { target } => return Err(Stop::Resume(store.heap.deref(slots.get(target)))),
            RaiseFunctionFailure { why, function } => {
                return Err(Stop::Raise(function_failure_error(why, function, &store.heap, slots)));
            }
            Inspect { purpose } => {
                let head = store.heap.deref(slots.get(Slot::argument(0))).indicator();
                return match head.and_then(|head| host.database().user_procedure(head)) {
                    Some(procedure) => self.search(host.database(), slots, procedure, purpose),
                    None => Ok(FAIL),
                };
            }
            EnterCatch { mark, frame_size, alternative } => {
                let exited = store.heap.new_var();
                let depths = host.depths();
                slots.set(mark, store.choices.len().into());
                store.push_choice(alternative, self.frame, self.frame + u32::from(frame_size));
                store
                    .saved
                    .extend([exited, Cell::payload(depths.bags as u64, depths.evaluations as u64)]);
            }
            // A goal that has left choice points disables its catch until backtracking enters it
            // again.
            ExitCatch { mark } => match &store.choices[slots.get(mark).address()..] {
                [catch, _, ..] => store.bind(store.saved[catch.saved as usize], Cell::int(0)),
                _ => store.pop_choice(),
            },
            SoftCut { mark } => match &mut store.choices[slots.get(mark).address()..] {
                [own, _, ..] => own.alternative = DISCARD,
                _ => store.pop_choice(),
            },
            Ball { target } => {
                slots.set(target, store.restore(&self.ball));
                if store.is_wake_due {
                    self.next = self.at + 1;
                    return Err(Stop::Wake { is_once: true });
                }
            }
            Rethrow => return Err(Stop::Rethrow),
            Solution => {
                self.next = FAIL;
                return Err(Stop::Solution);
            }
            Exhausted => return Err(Stop::Exhausted),
            _ => unreachable!("the loop runs every other instruction"),
        }
        Ok(self.at + 1)
    }
}
