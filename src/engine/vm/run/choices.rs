//! The instructions that choose a clause or a branch, and those of backtracking.

use std::hint::cold_path;

use super::{Run, Step};
use crate::engine::code::{
    BranchTargets, FAIL, Instruction, Label, ProcedureId, SearchPurpose, Slot,
};
use crate::engine::vm::{Host, Stop};
use crate::term::{Cell, Shape};

impl<H: Host> Run<'_, H> {
    /// Gives the term in a slot if it has this shape, and jumps if not.
    #[inline(always)]
    pub(super) fn branch_on_shape(
        &mut self,
        slot: Slot,
        shape: Shape,
        targets: &BranchTargets,
    ) -> Option<Cell> {
        let mut term = self.slots.get(slot);
        if term.is_var() {
            term = self.machine.store.heap.deref(term);
            self.slots.set(slot, term);
        }
        if term.shape() == shape {
            return Some(term);
        }
        cold_path();
        if term.is_var() {
            cold_path();
            self.next = targets.unbound;
        } else {
            self.next = targets.unusual;
        }
        None
    }

    #[inline(always)]
    pub(super) fn branch_on_pair(
        &mut self,
        slot: Slot,
        shape: Shape,
        parts: &[Slot; 2],
        targets: &BranchTargets,
    ) {
        if let Some(term) = self.branch_on_shape(slot, shape, targets) {
            let [first, second] = self.machine.store.heap.pair_at(term.address());
            self.slots.set(parts[0], first);
            self.slots.set(parts[1], second);
            self.next += 1;
        }
    }

    #[inline(always)]
    pub(super) fn branch_on_number(
        &mut self,
        slot: Slot,
        number: &Cell,
        targets: &BranchTargets,
    ) -> Step {
        let direct = self.slots.get(slot);
        if direct.same_shape(*number) {
            self.jump_unless(direct != *number, targets.unusual);
            return Ok(());
        }
        let term = self.read(slot);
        if term.is_var() {
            self.next = targets.unbound;
            return Ok(());
        }
        self.slots.set(slot, term);
        let store = &mut self.machine.store;
        store.float_mismatch = term.integer_equal_to_float(*number);
        let is_equal = store.heap.canonical(term) == *number;
        self.miss(if is_equal { targets.unusual } else { self.next })
    }

    #[inline(always)]
    pub(super) fn switch(
        &mut self,
        slot: Slot,
        cases: &[(Cell, Label)],
        unbound: Label,
        otherwise: Label,
    ) -> Step {
        let term = self.read(slot).principal();
        if term.is_var() {
            self.next = unbound;
            return Ok(());
        }
        match cases.iter().find(|case| case.0 == term) {
            Some(case) => self.next = case.1,
            None if !term.is_number() => self.next = otherwise,
            None => {
                let label = self.machine.switch_slowly(term, cases).unwrap_or(otherwise);
                return self.miss(label);
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn search_clauses(&mut self, procedure: ProcedureId) -> Step {
        let slots = self.slots;
        self.follow(|machine, host| {
            let label = machine.search(host.database(), slots, procedure, SearchPurpose::Run)?;
            match machine.store.float_mismatch {
                None => Ok(label),
                Some(_) => machine.after_mismatch(host, label),
            }
        })
    }

    #[inline(always)]
    pub(super) fn next_clause(&mut self) -> Step {
        let slots = self.slots;
        self.follow(|machine, host| machine.next_clause(host.database(), slots))
    }

    #[inline(always)]
    pub(super) fn try_clause(&mut self, arity: u16, alternative: Label) {
        let frame = self.machine.frame;
        let store = &mut self.machine.store;
        store.push_choice(alternative, frame, frame);
        store.saved.extend(self.slots.first(1 + usize::from(arity)));
    }

    #[inline(always)]
    pub(super) fn retry(&mut self, alternative: Label) {
        if let Some(choice) = self.machine.store.choices.last_mut() {
            choice.alternative = alternative;
        }
    }

    #[inline(always)]
    pub(super) fn trust(&mut self, arity: u16) {
        let store = &mut self.machine.store;
        self.slots.set_first(&store.saved[store.saved.len() - usize::from(arity) - 1..]);
        store.pop_choice();
    }

    #[inline(always)]
    pub(super) fn either(&mut self, mark: Slot, frame_size: u16, alternative: Label) {
        let frame = self.machine.frame;
        let store = &mut self.machine.store;
        self.slots.set(mark, store.choices.len().into());
        store.push_choice(alternative, frame, frame + u32::from(frame_size));
    }

    #[inline(always)]
    pub(super) fn start_alternative(&mut self) -> Step {
        // Disjunctions alone, with no call between them, can take exponential time.
        if self.machine.signal.is_raised() {
            return self.stop(Stop::Checkpoint);
        }
        self.machine.store.pop_choice();
        Ok(())
    }

    #[inline(always)]
    pub(super) fn count(&mut self, next: Slot, last: Slot, target: Slot) -> Step {
        self.consume_fuel()?;
        let value = self.read(next);
        self.slots.set(target, value);
        match value.as_int() {
            Some(n) if value != self.read(last) => self.slots.set(next, Cell::int(n + 1)),
            _ => self.machine.store.pop_choice(),
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn discard_choice(&mut self) {
        self.machine.store.pop_choice();
        self.next = FAIL;
    }

    #[inline(always)]
    pub(super) fn fail(&mut self) -> Step {
        let Some((alternative, frame)) = self.machine.store.rewind() else {
            return self.stop(Stop::Exhausted);
        };
        self.machine.frame = frame;
        self.switch_frame();
        self.next = alternative;
        // Most alternatives start by dropping their choice point, which is done at once.
        let drops_choice =
            matches!(self.instructions.get(alternative as usize), Some(Instruction::Or));
        if drops_choice && !self.machine.signal.is_raised() {
            self.machine.store.pop_choice();
            self.next += 1;
        }
        Ok(())
    }

    /// Leaves `count` choice points at most.
    #[inline(always)]
    pub(super) fn cut(&mut self, count: usize) -> Step {
        self.machine.store.cut(count);
        if count < self.machine.store.cleanup_barrier {
            cold_path();
            self.machine.at = self.next - 1;
            self.machine.next = self.next;
            return Err(Stop::CleanupDue);
        }
        Ok(())
    }
}
