//! Interrupting a clause for the goals that a unification has woken.
//!
//! The compiler reuses slots freely between two calls, but a woken goal can leave a choice point
//! anywhere. So the interrupted frame is copied, and restored each time that the goals succeed.

use super::frame::{Frame, Header, Stack};
use super::{Machine, Stop};
use crate::engine::code::{Code, FAIL, Fallback, Label, RESUME_INTERRUPTED, Slot, Waking};
use crate::term::Cell;

/// The slots of the frame that holds the copy. Its header leads to where the clause goes on.
const VERDICT: Slot = Slot::nth(1);
const OTHERWISE: Slot = Slot::nth(2);
const FIRST_COPIED: usize = 3;

/// A test whose outcome depends on the goals that it would wake.
#[derive(Clone, Copy)]
pub struct Trial {
    pub sides: [Cell; 2],
    /// Whether the test is `\=`, which keeps no bindings.
    pub is_negated: bool,
    /// Where the clause goes on if the test fails.
    pub otherwise: Label,
}

impl Machine {
    /// After the instruction at `self.at` has bound an attributed variable, and would go on at `next`.
    #[cold]
    pub(super) fn after_waking_binding(&mut self, code: &Code, next: Label) -> Result<Label, Stop> {
        self.next = next;
        match code.site(self.at).waking {
            Waking::Later => Ok(next),
            waking => Err(Stop::Wake { is_once: waking == Waking::Once }),
        }
    }

    /// The same for an instruction that has somewhere else to go if the two sides do not unify.
    #[cold]
    pub(super) fn after_waking_test(
        &mut self,
        code: &Code,
        next: Label,
        sides: [Cell; 2],
        otherwise: Label,
    ) -> Result<Label, Stop> {
        if otherwise == FAIL {
            return self.after_waking_binding(code, next);
        }
        self.store.undo_waking_test();
        if let Fallback::ToSolver(label) = code.site(self.at).fallback {
            return Ok(label);
        }
        self.next = next;
        Err(Stop::Trial(Trial { sides, is_negated: false, otherwise }))
    }

    /// For a `\=` that constraints have to decide.
    #[cold]
    pub(super) fn try_not_unifiable(
        &mut self,
        sides: [Cell; 2],
        otherwise: Label,
    ) -> Result<Label, Stop> {
        self.next = self.at + 1;
        Err(Stop::Trial(Trial { sides, is_negated: true, otherwise }))
    }

    /// Calls code, and then goes on where the machine has stopped. If the code binds `verdict`, the
    /// machine goes on at `otherwise` instead.
    pub fn interrupt(
        &mut self,
        code: &Code,
        entry: Label,
        arguments: &[Cell],
        (verdict, otherwise): (Cell, Label),
    ) {
        let size = code.block(self.at).map_or(1, |block| block.frame_size);
        let copy = self.top(code).max(self.frame as usize + size);
        let callee = copy + FIRST_COPIED + size;
        self.stack.grow_to_hold(callee);
        let header = Header { returns_to: self.next, caller: self.frame, cut: size as u32 };
        self.stack.set(copy, header.into());
        self.stack.set(copy + VERDICT.index(), verdict);
        self.stack.set(copy + OTHERWISE.index(), Cell::int(otherwise.into()));
        for index in 0..size {
            let cell = self.slot(Slot::nth(index));
            self.stack.set(copy + FIRST_COPIED + index, cell);
        }
        let cut = self.store.choices.len() as u32;
        let header = Header { returns_to: RESUME_INTERRUPTED, caller: copy as u32, cut };
        self.open_frame(callee as u32, header, entry, arguments);
    }

    /// Leaves the frame that holds the copy, and returns the next label.
    #[inline(never)]
    pub(super) fn resume_interrupted(&mut self, stack: Stack, copy: Frame) -> Label {
        let Header { returns_to, caller, cut: size } = copy.header();
        let copied = stack.frame(self.frame + FIRST_COPIED as u32);
        let original = stack.frame(caller);
        for slot in (0..size as usize).map(Slot::nth) {
            original.set(slot, copied.get(slot));
        }
        self.frame = caller;
        if self.store.heap.deref(copy.get(VERDICT)).is_var() {
            returns_to
        } else {
            copy.get(OTHERWISE).address() as Label
        }
    }
}
