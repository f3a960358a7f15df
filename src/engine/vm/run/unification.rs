//! The instructions that build, match and test terms.

use std::hint::cold_path;

use super::{Run, Step};
use crate::engine::code::{FAIL, Instruction, Label, Part, RETURN, Relation, Slot, TypeTest};
use crate::engine::vm::Host;
use crate::term::{Cell, Shape};

impl<H: Host> Run<'_, H> {
    #[inline(always)]
    pub(super) fn build_pair(&mut self, target: Slot, [first, second]: [Slot; 2], shape: Shape) {
        let heap = &mut self.machine.store.heap;
        let built = shape.at(heap.len());
        heap.extend(self.slots.pair(first, second));
        self.slots.set(target, built);
    }

    #[inline(always)]
    pub(super) fn peek(&mut self, target: Slot, source: Slot, index: u32) {
        let address = self.read(source).address() + index as usize;
        self.slots.set(target, self.machine.store.heap[address]);
    }

    /// Jumps to a label after a failure to match, which may earn a warning.
    #[inline(always)]
    pub(super) fn miss(&mut self, label: Label) -> Step {
        cold_path();
        if self.machine.store.float_mismatch.is_some() {
            return self.follow(|machine, host| machine.after_mismatch(host, label));
        }
        self.next = label;
        Ok(())
    }

    /// Ends a unification that fails by backtracking.
    #[inline(always)]
    fn after_match(&mut self, has_matched: bool) -> Step {
        if !has_matched {
            return self.miss(FAIL);
        }
        if self.machine.store.is_wake_due {
            cold_path();
            let (code, next) = (self.code, self.next);
            return self.follow(|machine, _| machine.after_waking_binding(code, next));
        }
        Ok(())
    }

    /// Lets the goals that a test has woken decide whether it goes to `then` or to `otherwise`.
    #[inline(always)]
    fn wake_for_test(&mut self, sides: [Cell; 2], then: Label, otherwise: Label) -> Step {
        cold_path();
        let code = self.code;
        self.follow(|machine, _| machine.after_waking_test(code, then, sides, otherwise))
    }

    #[inline(always)]
    pub(super) fn match_compound(&mut self, slot: Slot, shape: Shape, parts: &[Part]) -> Step {
        let has_matched = self.machine.store.match_compound(self.slots, slot, shape, parts);
        self.after_match(has_matched)
    }

    #[inline(always)]
    pub(super) fn match_pair<const IS_FIRST_NEW: bool, const IS_SECOND_NEW: bool>(
        &mut self,
        slot: Slot,
        shape: Shape,
        parts: &[Slot; 2],
    ) -> Step {
        let store = &mut self.machine.store;
        let has_matched =
            store.match_pair::<IS_FIRST_NEW, IS_SECOND_NEW>(self.slots, slot, shape, parts);
        self.after_match(has_matched)
    }

    /// A known item and a new rest are usually followed by a loop's call. A plain branch to that is
    /// predicted better than the jump to an instruction.
    #[inline(always)]
    pub(super) fn match_list_cell(&mut self, slot: Slot, shape: Shape, parts: &[Slot; 2]) -> Step {
        let has_matched =
            self.machine.store.match_pair::<false, true>(self.slots, slot, shape, parts);
        if !has_matched || self.machine.store.is_wake_due {
            return self.after_match(has_matched);
        }
        if let Some(Instruction::CallInPlace { procedure, moves }) =
            self.instructions.get(self.next as usize)
        {
            self.next += 1;
            return self.call_in_place(*procedure, moves);
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn match_constant(&mut self, slot: Slot, constant: Cell, otherwise: Label) -> Step {
        let term = self.read(slot);
        if !self.machine.store.match_constant(term, constant) {
            return self.miss(otherwise);
        }
        if self.machine.store.is_wake_due {
            return self.wake_for_test([self.slots.get(slot), constant], self.next, otherwise);
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn unify(&mut self, left: Slot, right: Slot) -> Step {
        let has_matched = self.machine.store.unify(self.slots.get(left), self.slots.get(right));
        self.after_match(has_matched)
    }

    #[inline(always)]
    pub(super) fn unify_or(&mut self, left: Slot, right: Slot, otherwise: Label) -> Step {
        if !self.machine.store.unify_or_leave(self.slots.get(left), self.slots.get(right)) {
            return self.miss(otherwise);
        }
        if self.machine.store.is_wake_due {
            return self.wake_for_test(self.slots.pair(left, right), self.next, otherwise);
        }
        Ok(())
    }

    /// The label is borrowed, so that it takes no register until it is needed.
    #[inline(always)]
    pub(super) fn unify_and_return(&mut self, left: Slot, right: Slot, otherwise: &Label) -> Step {
        let is_test = *otherwise != FAIL;
        if !self.machine.store.unify_as(is_test, self.slots.get(left), self.slots.get(right)) {
            return self.miss(*otherwise);
        }
        if self.machine.store.is_wake_due {
            return self.wake_for_test(self.slots.pair(left, right), RETURN, *otherwise);
        }
        self.return_to_caller();
        Ok(())
    }

    #[inline(always)]
    pub(super) fn may_unify(&mut self, left: Slot, right: Slot, otherwise: Label) {
        let left = self.read(left);
        let holds = left.is_var() || self.machine.store.may_unify(left, self.read(right));
        self.jump_unless(holds, otherwise);
    }

    #[inline(always)]
    pub(super) fn has_type(&mut self, test: TypeTest, slot: Slot, otherwise: Label) {
        self.jump_unless(test.holds(&self.machine.store.heap, self.read(slot)), otherwise);
    }

    #[inline(always)]
    pub(super) fn relate(
        &mut self,
        relation: Relation,
        left: Slot,
        right: Slot,
        otherwise: Label,
    ) -> Step {
        let slots = self.slots;
        let Some(holds) = self.machine.store.relate(relation, slots.get(left), slots.get(right))
        else {
            return self.follow(|machine, _| {
                machine.try_not_unifiable(slots.pair(left, right), otherwise)
            });
        };
        self.jump_unless(holds, otherwise);
        Ok(())
    }
}
