//! Code that builds and matches terms.

use super::Compiler;
use crate::engine::code::{BACKTRACK, Instruction, Operand, Part, Slot};
use crate::term::Cell;

impl Compiler<'_> {
    pub(super) fn is_unknown(&self, term: Cell) -> bool {
        term.is_var() && !self.out.variables[term.address()].known
    }

    /// Counts an occurrence of a variable as compiled.
    fn consume(&mut self, var: Cell) -> super::Variable {
        let variable = &mut self.out.variables[var.address()];
        variable.remaining = variable.remaining.saturating_sub(1);
        *variable
    }

    /// Makes a variable known, in the slot that it has on other branches if it has one.
    pub(super) fn introduce(&mut self, address: usize) -> Slot {
        let slot = match self.out.variables[address].slot {
            0 => self.take_slot(),
            slot => slot,
        };
        self.assign(address, slot);
        slot
    }

    /// The part for a dereferenced term that is not a compound.
    fn leaf(&mut self, term: Cell) -> Part {
        if !term.is_var() {
            return self
                .heap
                .as_number(term)
                .filter(|_| term.is_boxed())
                .map_or(Part::Constant(term), Part::Boxed);
        }
        match self.consume(term) {
            variable if variable.known => Part::Slot(variable.slot),
            variable if variable.remaining == 0 => Part::Void,
            _ => Part::Fresh(self.introduce(term.address())),
        }
    }

    /// Emits what it takes to have the term at `address` as an operand.
    pub(super) fn operand(&mut self, address: usize) -> Operand {
        let term = self.heap.get(address);
        if term.is_compound() {
            return Operand::temporary(self.build(address));
        }
        match self.leaf(term) {
            Part::Slot(slot) => Operand::variable(slot),
            Part::Constant(cell) => Operand::constant(cell),
            Part::Fresh(target) => {
                self.emit(Instruction::Set { target, value: Part::Void }, address);
                Operand::variable(target)
            }
            value => {
                let target = self.take_slot();
                self.emit(Instruction::Set { target, value }, address);
                Operand::temporary(target)
            }
        }
    }

    /// Frees an operand's slot, if it is a temporary.
    pub(super) fn release(&mut self, operand: Operand) {
        self.out.free_slots.extend(operand.slot().ok().filter(|_| operand.is_temporary()));
    }

    /// Builds a compound in a new temporary.
    fn build(&mut self, address: usize) -> Slot {
        let shape = self.heap.get(address);
        let mut sources: Vec<usize> = shape.arguments().collect();
        let mut cells = Vec::with_capacity(sources.len());
        while let Some(&source) = sources.get(cells.len()) {
            let term = self.heap.get(source);
            cells.push(if term.is_compound() {
                Part::Nested(term.at(sources.len()))
            } else {
                self.leaf(term)
            });
            sources.extend(term.arguments());
        }
        let target = self.take_slot();
        self.emit(Instruction::Build { target, shape, cells: cells.into() }, address);
        target
    }

    /// The arguments of a call, and the temporaries to free after it.
    pub(super) fn arguments(
        &mut self,
        addresses: std::ops::Range<usize>,
    ) -> (Vec<Part>, Vec<Slot>) {
        // Compounds are built first, so variables count as first occurring there.
        let built: Vec<Option<Slot>> = addresses
            .clone()
            .map(|at| self.heap.get(at).is_compound().then(|| self.build(at)))
            .collect();
        let parts = addresses
            .zip(&built)
            .map(|(at, built)| built.map_or_else(|| self.leaf(self.heap.get(at)), Part::Slot));
        (parts.collect(), built.into_iter().flatten().collect())
    }

    /// Unifies the argument slots with a clause's head.
    pub(super) fn head(&mut self, address: usize) {
        let arguments = self.heap.get(address).arguments();
        self.frame_size += arguments.len() as Slot;
        let mut to_match = Vec::new();
        for (slot, argument) in (1..).zip(arguments) {
            match self.heap.get(argument) {
                var if self.is_unknown(var) => {
                    self.consume(var);
                    self.assign(var.address(), slot);
                }
                _ => to_match.push((slot, argument)),
            }
        }
        for (slot, argument) in to_match {
            self.match_operand(Operand::variable(slot), argument);
        }
    }

    /// `Left = Right`.
    pub(super) fn unify(&mut self, left: usize, right: usize) {
        let rank = |term: Cell| match term {
            _ if self.is_unknown(term) => 0,
            _ if term.is_var() => 2,
            _ => 1,
        };
        let (value, pattern) = if rank(self.heap.get(left)) >= rank(self.heap.get(right)) {
            (left, right)
        } else {
            (right, left)
        };
        let value = self.operand(value);
        self.match_operand(value, pattern);
    }

    /// Unifies an operand, which this releases, with the term at `address`.
    pub(super) fn match_operand(&mut self, operand: Operand, address: usize) {
        let mut pending = Vec::new();
        let mut next = Some((operand, address));
        while let Some((operand, address)) = next {
            let term = self.heap.get(address);
            match operand.slot() {
                _ if self.is_unknown(term) => self.define(term, operand, address),
                Ok(slot) if term.is_compound() => {
                    self.release(operand);
                    let part = |at: usize| match self.heap.get(at) {
                        nested if nested.is_compound() => {
                            let temporary = self.take_slot();
                            pending.push((Operand::temporary(temporary), at));
                            Part::Fresh(temporary)
                        }
                        leaf => self.leaf(leaf),
                    };
                    let arguments = term.arguments().map(part).collect();
                    self.emit(Instruction::Match { slot, shape: term, arguments }, address);
                    // A list's item goes before its tail, so that temporaries do not pile up.
                    let from = pending.len()
                        - self.heap.args(term).filter(|argument| argument.is_compound()).count();
                    pending[from..].reverse();
                }
                Ok(slot) if term.is_constant() => {
                    self.emit(
                        Instruction::MatchConstant { slot, constant: term, otherwise: BACKTRACK },
                        address,
                    );
                    self.release(operand);
                }
                Ok(left) => {
                    let other = self.operand(address);
                    self.emit(
                        Instruction::Unify { left, right: other.known_slot() as Slot },
                        address,
                    );
                    self.release(other);
                    self.release(operand);
                }
                Err(constant) => {
                    let target = self.take_slot();
                    self.emit(
                        Instruction::Set { target, value: Part::Constant(constant) },
                        address,
                    );
                    pending.push((Operand::temporary(target), address));
                }
            }
            next = pending.pop();
        }
    }

    /// Gives a variable its first value, by adopting a temporary's slot where it can.
    fn define(&mut self, var: Cell, value: Operand, site: usize) {
        let variable = self.consume(var);
        match value.slot() {
            _ if variable.remaining == 0 => {}
            Ok(slot) if value.is_temporary() && variable.slot == 0 => {
                return self.assign(var.address(), slot);
            }
            source => {
                let target = self.introduce(var.address());
                self.emit(
                    Instruction::Set {
                        target,
                        value: source.map_or_else(Part::Constant, Part::Slot),
                    },
                    site,
                );
            }
        }
        self.release(value);
    }
}
