//! The instructions of one clause. `slots` is the stack from the current frame up.

use super::code::{
    BACKTRACK, CodePoint, Header, Instruction, Operand, Part, ProcedureId, Relation,
};
use super::program::{Definition, Program};
use super::run::Exit;
use super::state::{Alternative, State};
use crate::eval::Environment;
use crate::number::WordOp;
use crate::term::Cell;

/// How control leaves a clause's code.
#[derive(Clone, Copy)]
pub enum Transfer {
    Call(ProcedureId),
    Return,
    Backtrack,
    /// For the reason in `State::exit`.
    Exit,
}

impl State {
    /// The dereferenced value of an operand.
    #[inline(always)]
    pub fn read(&self, slots: &[Cell], operand: Operand) -> Cell {
        self.heap.deref(operand.cell(slots))
    }

    /// Adds the cell for a part to the term being built at `base`.
    #[inline(always)]
    fn push_part(&mut self, slots: &mut [Cell], part: &Part, base: usize) {
        match *part {
            Part::Slot(slot) => _ = self.heap.push(slots[slot as usize]),
            Part::Fresh(slot) => slots[slot as usize] = self.heap.new_var(),
            Part::Nested(cell) => _ = self.heap.push(cell.at(base + cell.address())),
            _ => self.push_other_part(part),
        }
    }

    #[cold]
    #[inline(never)]
    fn push_other_part(&mut self, part: &Part) {
        let cell = match *part {
            Part::Constant(cell) => cell,

            Part::Boxed(ref number) => self.heap.number(number.clone()),
            _ => Cell::var(self.heap.len()),
        };
        self.heap.push(cell);
    }

    #[inline(always)]
    fn load(&mut self, slots: &mut [Cell], part: &Part) -> Cell {
        match *part {
            Part::Slot(slot) => slots[slot as usize],
            Part::Constant(cell) => cell,
            Part::Fresh(slot) => {
                let var = self.heap.new_var();
                slots[slot as usize] = var;
                var
            }
            _ => self.load_other_part(part),
        }
    }

    #[cold]
    fn load_other_part(&mut self, part: &Part) -> Cell {
        if let Part::Boxed(number) = part {
            self.heap.number(number.clone())
        } else {
            self.heap.new_var()
        }
    }

    #[inline(always)]
    fn build(&mut self, slots: &mut [Cell], shape: Cell, parts: &[Part]) -> Cell {
        let base = self.heap.len();
        for part in parts {
            self.push_part(slots, part, base);
        }
        shape.at(base)
    }

    #[inline(always)]
    fn match_compound(
        &mut self,
        slots: &mut [Cell],
        term: Cell,
        shape: Cell,
        parts: &[Part],
    ) -> bool {
        if term.same_shape(shape) {
            for (part, address) in parts.iter().zip(term.address()..) {
                let argument = self.heap[address];
                match *part {
                    Part::Fresh(slot) => slots[slot as usize] = argument,
                    Part::Void => {}
                    _ if self.match_part(slots, part, argument) => {}
                    _ => return false,
                }
            }
            return true;
        }
        if term.is_var() {
            let built = self.build(slots, shape, parts);
            self.bind(term, built);
        }
        term.is_var()
    }

    #[cold]
    #[inline(never)]
    fn match_part(&mut self, slots: &mut [Cell], part: &Part, argument: Cell) -> bool {
        let expected = self.load(slots, part);
        self.unify_quickly(argument, expected)
    }

    /// Writes a frame `offset` slots up, and makes it the current one.
    #[inline(always)]
    fn push_frame(
        &mut self,
        window: &mut &mut [Cell],
        offset: usize,
        header: Header,
        arguments: &[Part],
    ) {
        let slots = std::mem::take(window);
        for (argument, slot) in arguments.iter().zip(offset + 1..) {
            // The new frame is younger than every binding, so it can hold their values.
            slots[slot] = match *argument {
                Part::Slot(source) => self.heap.deref(slots[source as usize]),
                _ => self.load(slots, argument),
            };
        }
        slots[offset] = Header { cut: self.choices.len() as u32, ..header }.into();
        self.frame += offset;
        *window = &mut slots[offset..];
    }

    /// Where a frame can go above this one and above all that choice points protect.
    #[inline(always)]
    fn free_offset(&self, frame_size: u32) -> usize {
        self.protected.saturating_sub(self.frame).max(frame_size as usize)
    }

    #[cold]
    #[inline(never)]
    fn relate(&mut self, relation: Relation, left: Cell, right: Cell) -> bool {
        match relation {
            Relation::Identical => self.identical(left, right),
            Relation::NotIdentical => !self.identical(left, right),
            Relation::NotUnifiable => !self.unifiable(left, right),
        }
    }

    /// Runs the rest of the block `self.at.block`.
    #[inline(always)]
    pub(super) fn execute(
        &mut self,
        window: &mut &mut [Cell],
        code: &[Instruction],
        program: &Program,
        environment: &Environment,
    ) -> Transfer {
        let (mut rest, slots) = (code.iter(), &mut **window);
        while let Some(instruction) = rest.next() {
            /// Finishes a binary operation, given its quick result if it has one.
            macro_rules! store {
                ($binary:ident, $quick:expr) => {{
                    match $quick {
                        Some(result) => slots[$binary.target as usize] = result,
                        None if self.binary(slots, environment, $binary) => {}
                        None => break,
                    }
                    continue;
                }};
            }
            // The arms that fall through give the label of a test that has failed.
            let otherwise = match *instruction {
                Instruction::Set { target, ref value } => {
                    slots[target as usize] = self.load(slots, value);
                    continue;
                }
                Instruction::Build { target, shape, ref cells } => {
                    slots[target as usize] = self.build(slots, shape, cells);
                    continue;
                }
                Instruction::Match { slot, shape, ref arguments } => {
                    match self.match_compound(
                        slots,
                        self.heap.deref(slots[slot as usize]),
                        shape,
                        arguments,
                    ) {
                        true => continue,
                        false => return Transfer::Backtrack,
                    }
                }
                Instruction::MatchConstant { slot, constant, otherwise } => {
                    match self.heap.deref(slots[slot as usize]) {
                        term if term == constant => continue,
                        term if term.is_var() => {
                            self.bind(term, constant);
                            continue;
                        }
                        _ => otherwise,
                    }
                }
                Instruction::Unify { left, right } => {
                    match self.unify_quickly(slots[left as usize], slots[right as usize]) {
                        true => continue,
                        false => return Transfer::Backtrack,
                    }
                }

                Instruction::Offset(amount, ref binary) => {
                    store!(binary, self.with_constant(slots, WordOp::Add, amount, binary))
                }
                Instruction::WithConstant(op, constant, ref binary) => {
                    store!(binary, self.with_constant(slots, op, constant, binary))
                }
                Instruction::Add(ref binary) => {
                    store!(binary, self.on_slots(slots, WordOp::Add, binary))
                }
                Instruction::Subtract(ref binary) => {
                    store!(binary, self.on_slots(slots, WordOp::Subtract, binary))
                }
                Instruction::Multiply(ref binary) => {
                    store!(binary, self.on_slots(slots, WordOp::Multiply, binary))
                }
                Instruction::Word(op, ref binary) => {
                    store!(binary, self.on_operands(slots, op, binary))
                }
                Instruction::Apply { function, target, ref operands } => {
                    match self.apply(slots, environment, function, target, operands) {
                        true => continue,
                        false => break,
                    }
                }
                Instruction::Evaluate { target, term } => match self.read(slots, term) {
                    value if value.is_constant() && value.is_number() => {
                        slots[target as usize] = value;
                        continue;
                    }
                    _ => {
                        self.leave(Exit::Evaluate);
                        break;
                    }
                },
                Instruction::Compare { holds_for, left, right, otherwise } => {
                    match self.compare(slots, environment, left, right) {
                        Some(ordering) if holds_for.contains(ordering) => continue,
                        Some(_) => otherwise,
                        None => {
                            self.leave(Exit::Evaluate);
                            break;
                        }
                    }
                }
                Instruction::HasType { test, term, .. }
                    if test.holds(&self.heap, self.read(slots, term)) =>
                {
                    continue;
                }
                Instruction::Relate { relation, left, right, .. }
                    if self.relate(relation, self.read(slots, left), self.read(slots, right)) =>
                {
                    continue;
                }
                Instruction::HasType { otherwise, .. }
                | Instruction::Relate { otherwise, .. }
                | Instruction::Jump(otherwise) => otherwise,

                // Before a built-in the frame stays, so that an error can be traced to this clause.
                Instruction::LastCall(ref call)
                    if matches!(
                        program[call.procedure].definition,
                        Definition::Clauses | Definition::Meta
                    ) =>
                {
                    self.at.pc = call.next;
                    let header = slots[0].into();
                    let offset = if self.protected > self.frame {
                        self.free_offset(call.frame_size)
                    } else {
                        0
                    };
                    self.push_frame(window, offset, header, &call.arguments);
                    return Transfer::Call(call.procedure);
                }
                Instruction::Call(ref call) | Instruction::LastCall(ref call) => {
                    self.at.pc = call.next;
                    let returns_to = CodePoint { block: self.at.block, pc: call.next };
                    self.push_frame(
                        window,
                        self.free_offset(call.frame_size),
                        Header { returns_to, caller: self.frame as u32, cut: 0 },
                        &call.arguments,
                    );
                    return Transfer::Call(call.procedure);
                }
                Instruction::Return => return Transfer::Return,
                Instruction::Try(skip) => {
                    let block = program.block(self.at.block);
                    let branch =
                        CodePoint { pc: (block.code.len() - rest.len()) as u32 + skip, ..self.at };
                    self.push_choice(
                        Alternative::Branch(branch),
                        self.frame,
                        block.frame_size as usize,
                    );
                    continue;
                }
                Instruction::Mark(slot) => {
                    slots[slot as usize] = self.choices.len().into();
                    continue;
                }
                Instruction::MarkClause(slot) => {
                    slots[slot as usize] = Cell::int(Header::from(slots[0]).cut.into());
                    continue;
                }
                Instruction::CutTo(slot) => {
                    self.cut(slots[slot as usize].address());
                    continue;
                }
                Instruction::Cut => {
                    self.cut(Header::from(slots[0]).cut as usize);
                    continue;
                }
                Instruction::Solution => {
                    self.leave(Exit::Solution);
                    break;
                }
            };
            if otherwise == BACKTRACK {
                return Transfer::Backtrack;
            }
            rest = rest.as_slice()[otherwise as usize..].iter();
        }
        self.at.pc = (program.block(self.at.block).code.len() - rest.len()) as u32;
        Transfer::Exit
    }

    #[inline]
    pub(super) fn leave(&mut self, exit: Exit) {
        self.exit = exit;
    }
}
