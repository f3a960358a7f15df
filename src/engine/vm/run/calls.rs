//! The instructions that call and return.

use super::{Run, Step};
use crate::engine::code::{
    Arguments, Call, GoalCall, Instruction, Label, Moves, NO_CODE, NativeId, ProcedureId, Slot,
};
use crate::engine::vm::frame::{Frame, Header};
use crate::engine::vm::{Host, Stop};
use crate::term::Shape;

impl<'a, H: Host> Run<'a, H> {
    /// Where a procedure's code starts. It stops if there is none yet.
    #[inline(always)]
    fn entry(&mut self, procedure: ProcedureId) -> Result<Label, Stop> {
        match self.host.database()[procedure].entry() {
            NO_CODE => self.stop(Stop::Link(procedure)),
            entry => Ok(entry),
        }
    }

    /// The frame for a call, with its start and its header. It stops if the stack has to grow first.
    #[inline(always)]
    fn callee(&mut self, frame_size: u16, is_last: bool) -> Result<(Frame<'a>, u32, Header), Stop> {
        let (start, header) = self.machine.callee(self.slots, frame_size, is_last, self.next);
        let Some(callee) = self.stack.try_frame(start) else { return self.stop(Stop::Checkpoint) };
        self.consume_fuel()?;
        Ok((callee, start, header))
    }

    /// Whether no choice point needs the frame, so that a last call may take it over.
    #[inline(always)]
    fn is_frame_free(&self) -> bool {
        self.machine.store.protected <= self.machine.frame
    }

    /// Starts a call in this frame, whose arguments the caller then sets.
    #[inline(always)]
    fn reuse_frame(&mut self, entry: Label) -> Step {
        self.consume_fuel()?;
        self.next = entry;
        self.slots.set_cut(self.machine.store.choices.len() as u32);
        Ok(())
    }

    #[inline(always)]
    fn make_result_variable(&mut self, call: &Call) {
        if call.fresh != Slot::NONE {
            self.slots.set(call.fresh, self.machine.store.heap.new_var());
        }
    }

    /// A call in a frame of its own.
    #[inline(always)]
    pub(super) fn call(&mut self, call: &Call, is_last: bool) -> Step {
        let entry = self.entry(call.procedure)?;
        let (callee, start, header) = self.callee(call.frame_size, is_last)?;
        callee.set(Slot::HEADER, header.into());
        self.next = entry;
        self.machine.frame = start;
        self.make_result_variable(call);
        self.slots.pass(&call.arguments, callee);
        self.slots = callee;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn last_call(&mut self, call: &Call) -> Step {
        if !self.is_frame_free() {
            return self.call(call, true);
        }
        let entry = self.entry(call.procedure)?;
        self.reuse_frame(entry)?;
        self.make_result_variable(call);
        self.slots.replace_arguments(&call.arguments);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn call_in_place(&mut self, procedure: ProcedureId, moves: &Moves) -> Step {
        if self.is_frame_free() {
            let entry = self.entry(procedure)?;
            self.reuse_frame(entry)?;
            self.slots.make_moves(moves);
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn copy_items(
        &mut self,
        procedure: ProcedureId,
        from: Slot,
        to: Slot,
        shape: Shape,
    ) -> Step {
        if !self.is_frame_free() {
            return Ok(());
        }
        let entry = self.entry(procedure)?;
        // The predicate may have been changed since this code was made.
        if entry == self.next - Instruction::COPYING_LOOP_LENGTH as Label {
            self.machine.copy_items(self.slots, from, to, shape);
        }
        self.reuse_frame(entry)
    }

    #[inline(always)]
    pub(super) fn call_goal(&mut self, call: &GoalCall) -> Step {
        let (callee, start, header) = self.callee(call.frame_size, call.is_last)?;
        let Some(entry) = self.machine.find_goal(self.host.database(), self.slots, call) else {
            return self.stop(Stop::Goal);
        };
        callee.set(Slot::HEADER, header.into());
        callee.set_arguments(self.machine.arguments.iter().copied());
        self.slots = callee;
        self.machine.frame = start;
        self.next = entry;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn call_native(&mut self, native: NativeId, arguments: &Arguments) -> Step {
        let slots = self.slots;
        self.follow(|machine, host| machine.call_native(host, slots, native, arguments))
    }

    #[inline(always)]
    pub(super) fn run_routine(&mut self, procedure: ProcedureId) {
        self.machine.at = self.next - 1;
        self.next = self.machine.run_routine(self.code, self.stack, self.host, procedure);
        self.switch_frame();
    }

    #[inline(always)]
    pub(super) fn return_to_caller(&mut self) {
        let header = self.slots.header();
        self.machine.frame = header.caller;
        self.switch_frame();
        self.next = header.returns_to;
    }

    #[inline(always)]
    pub(super) fn resume_interrupted(&mut self) {
        self.next = self.machine.resume_interrupted(self.stack, self.slots);
        self.switch_frame();
    }
}
