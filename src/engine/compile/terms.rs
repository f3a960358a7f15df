//! Code that builds and matches terms.

use super::clause::ClauseCompiler;
use crate::engine::code::{FAIL, Instruction, Label, Part, Slot, Waking};
use crate::term::Cell;

/// Where a value is, while it is being compiled.
#[derive(Clone, Copy, PartialEq)]
pub enum Operand {
    Variable(Slot),
    /// A slot that is read once, and then free again.
    Temporary(Slot),
    Constant(Cell),
}

impl ClauseCompiler<'_> {
    /// The part for a dereferenced term that is not a compound.
    fn leaf(&mut self, term: Cell) -> Part {
        if !term.is_var() {
            return match self.heap.stored_number(term) {
                Some(number) if term.is_boxed() => Part::Boxed(number),
                _ => Part::Constant(term),
            };
        }
        match self.consume(term) {
            variable if variable.known => Part::Slot(variable.slot),
            variable if variable.remaining == 0 => Part::Void,
            _ => Part::Fresh(self.introduce(term.address())),
        }
    }

    /// Emits what it takes to have the term at `address` as an operand.
    pub fn operand(&mut self, address: usize) -> Operand {
        let term = self.heap.get(address);
        if term.is_compound() {
            return Operand::Temporary(self.build(address));
        }
        match self.leaf(term) {
            Part::Slot(slot) => Operand::Variable(slot),
            Part::Constant(cell) => Operand::Constant(cell),
            Part::Fresh(target) => {
                self.emit(Instruction::NewVariable { target }, address);
                Operand::Variable(target)
            }
            part => {
                let target = self.take_slot();
                let instruction = match part {
                    Part::Boxed(value) => Instruction::Boxed { target, value },
                    _ => Instruction::NewVariable { target },
                };
                self.emit(instruction, address);
                Operand::Temporary(target)
            }
        }
    }

    /// The slot of an operand; a constant is put into a temporary first.
    pub fn slot_of(&mut self, operand: &mut Operand, site: usize) -> Slot {
        match *operand {
            Operand::Variable(slot) | Operand::Temporary(slot) => slot,
            Operand::Constant(value) => {
                let target = self.take_slot();
                self.emit(Instruction::Constant { target, value }, site);
                *operand = Operand::Temporary(target);
                target
            }
        }
    }

    pub fn release(&mut self, operand: Operand) {
        if let Operand::Temporary(slot) = operand {
            self.free_slot(slot);
        }
    }

    pub fn release_all(&mut self, operands: impl IntoIterator<Item = Operand>) {
        for operand in operands {
            self.release(operand);
        }
    }

    /// Copies an operand, which this releases, into a slot.
    pub fn store(&mut self, operand: Operand, target: Slot, site: usize) {
        match operand {
            Operand::Constant(value) => self.emit(Instruction::Constant { target, value }, site),
            Operand::Variable(source) | Operand::Temporary(source) => {
                self.emit(Instruction::Move { target, source }, site)
            }
        }
        self.release(operand);
    }

    /// Builds a compound in a new temporary.
    fn build(&mut self, address: usize) -> Slot {
        let term = self.heap.get(address);
        let mut sources: Vec<usize> = term.arguments().collect();
        let mut parts = Vec::with_capacity(sources.len());
        while let Some(&source) = sources.get(parts.len()) {
            let term = self.heap.get(source);
            parts.push(if term.is_compound() {
                Part::Nested(term.at(sources.len()))
            } else {
                self.leaf(term)
            });
            sources.extend(term.arguments());
        }
        let target = self.take_slot();
        let shape = term.shape();
        let instruction = match parts[..] {
            [Part::Slot(first), Part::Slot(second)] => {
                Instruction::BuildPair { target, parts: [first, second], shape }
            }
            _ => Instruction::Build { target, shape, parts: parts.into() },
        };
        self.emit(instruction, address);
        target
    }

    /// Unifies the argument slots with the terms at these addresses.
    pub fn head(&mut self, parameters: &[usize]) {
        let mut to_match = Vec::new();
        for &address in parameters {
            let slot = self.new_slot();
            let term = self.heap.get(address);
            if self.is_unknown(term) {
                self.assign(term.address(), slot);
                self.consume(term);
            } else {
                to_match.push((slot, address));
            }
        }
        let start = self.out.lengths();
        for (slot, address) in to_match {
            // The instruction that matches it reads the slot before it writes any.
            self.vacate(slot);
            self.match_operand(Operand::Variable(slot), address);
        }
        self.out.wake_at_end(start, self.head_waking);
    }

    /// `Left = Right`.
    pub fn unify(&mut self, left: usize, right: usize) {
        let rank = |address: usize| match self.heap.get(address) {
            term if self.is_unknown(term) => 0,
            term if term.is_var() => 2,
            _ => 1,
        };
        let (value, pattern) =
            if rank(left) >= rank(right) { (left, right) } else { (right, left) };
        let value = self.operand(value);
        self.match_operand(value, pattern);
    }

    /// Unifies two operands, which this releases, or else goes to a label with nothing bound.
    pub fn unify_or(&mut self, mut operands: [Operand; 2], otherwise: Label, site: usize) {
        if matches!(operands[0], Operand::Constant(_)) {
            operands.reverse();
        }
        let left = self.slot_of(&mut operands[0], site);
        let instruction = match operands[1] {
            Operand::Constant(constant) => {
                Instruction::MatchConstant { slot: left, constant, otherwise }
            }
            Operand::Variable(right) | Operand::Temporary(right) if otherwise == FAIL => {
                Instruction::Unify { left, right }
            }
            Operand::Variable(right) | Operand::Temporary(right) => {
                Instruction::UnifyOr { left, right, otherwise }
            }
        };
        self.emit(instruction, site);
        self.release_all(operands);
    }

    /// Unifies an operand, which this releases, with the term at `address`.
    pub fn match_operand(&mut self, operand: Operand, address: usize) {
        let start = self.out.lengths();
        let mut next = Some((operand, address));
        let mut pending = Vec::new();
        while let Some((operand, address)) = next {
            let term = self.heap.get(address);
            if self.is_unknown(term) {
                self.define(term, operand, address);
            } else if term.is_compound() {
                let waiting = pending.len();
                self.match_level(operand, address, &mut pending);
                // A list's item goes before its tail, so that temporaries do not pile up.
                pending[waiting..].reverse();
            } else {
                let other = self.operand(address);
                self.unify_or([operand, other], FAIL, address);
            }
            next = pending.pop();
        }
        self.out.wake_at_end(start, Waking::Now);
    }

    /// Matches the outermost level of a compound, and leaves the compounds in it `pending`.
    fn match_level(
        &mut self,
        mut operand: Operand,
        address: usize,
        pending: &mut Vec<(Operand, usize)>,
    ) {
        let term = self.heap.get(address);
        let slot = self.slot_of(&mut operand, address);
        self.release(operand);
        let mut unused = Vec::new();
        let part = |at: usize| {
            let inner = self.heap.get(at);
            self.claim_wanted_slot(inner);
            match (!inner.is_compound()).then(|| self.leaf(inner)) {
                // A pair is quicker with a slot for each half.
                Some(Part::Void) if term.arity() == 2 => {
                    unused.push(self.take_slot());
                    Part::Fresh(unused[unused.len() - 1])
                }
                Some(leaf) => leaf,
                None => {
                    let temporary = self.take_slot();
                    pending.push((Operand::Temporary(temporary), at));
                    Part::Fresh(temporary)
                }
            }
        };
        let (parts, shape): (Box<[Part]>, _) = (term.arguments().map(part).collect(), term.shape());
        let instruction = match *parts {
            [Part::Fresh(a), Part::Fresh(b)] => {
                Instruction::MatchNewNew { slot, parts: [a, b], shape }
            }
            [Part::Slot(a), Part::Fresh(b)] => {
                Instruction::MatchKnownNew { slot, parts: [a, b], shape }
            }
            [Part::Fresh(a), Part::Slot(b)] if a != b => {
                Instruction::MatchNewKnown { slot, parts: [a, b], shape }
            }
            [Part::Slot(a), Part::Slot(b)] => {
                Instruction::MatchKnownKnown { slot, parts: [a, b], shape }
            }
            _ => Instruction::Match { slot, shape, parts },
        };
        self.emit(instruction, address);
        for slot in unused {
            self.free_slot(slot);
        }
    }

    /// Gives a variable its first value, by adopting a temporary's slot where it can.
    fn define(&mut self, var: Cell, value: Operand, site: usize) {
        let variable = self.consume(var);
        match value {
            _ if variable.remaining == 0 => self.release(value),
            Operand::Temporary(slot) if variable.slot == Slot::NONE => {
                self.assign(var.address(), slot)
            }
            Operand::Variable(slot) if variable.slot == slot => self.assign(var.address(), slot),
            _ => {
                let target = self.introduce(var.address());
                self.store(value, target, site);
            }
        }
    }
}
