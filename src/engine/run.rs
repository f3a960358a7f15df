//! The inner loop. It only reads the program, and leaves for whatever needs more.

use super::code::{
    BACKTRACK, Block, BlockId, CodePoint, Header, Instruction, Operand, Part, ProcedureId, Relation,
};
use super::program::{Definition, Program};
use super::state::{Alternative, Cursor, State};
use crate::eval::Environment;
use crate::term::Cell;
use crate::term::error::Exception;

/// What the solver does next.
#[derive(Clone, Copy)]
pub enum Control {
    /// Runs the instruction at `State::at`.
    Continue,
    /// Enters a procedure, whose frame is `State::frame`.
    Call(ProcedureId),
    Return,
    Backtrack,
}

/// Why the loop was left. `State::at` is just after the last instruction that ran.
pub enum Exit {
    /// A call of something other than clauses.
    Call(ProcedureId),
    /// Before a call: time to look at limits and the size of the stack.
    Checkpoint(ProcedureId),
    /// After arithmetic that filled the heap.
    Collect,
    /// Arithmetic met an operand that is not a number.
    Evaluate,
    Inspect {
        cursor: Cursor,
        erase: bool,
    },
    Raise(Exception),
    Solution,
    Exhausted,
}

/// The registers, which live in locals while the loop runs.
struct Position<'a> {
    id: BlockId,
    block: &'a Block,
    pc: usize,
    frame: usize,
}

impl<'a> Position<'a> {
    #[inline(always)]
    fn go(&mut self, program: &'a Program, to: CodePoint) {
        (self.id, self.block, self.pc) = (to.block, program.block(to.block), to.pc as usize);
    }

    #[inline(always)]
    fn point(&self, pc: u32) -> CodePoint {
        CodePoint { block: self.id, pc }
    }
}

impl State {
    pub fn run(
        &mut self,
        program: &Program,
        environment: &Environment,
        mut control: Control,
    ) -> Exit {
        let stack_limit = self.stack.len().saturating_sub(program.stack_need);
        let block = program.block(self.at.block);
        let mut here =
            Position { id: self.at.block, block, pc: self.at.pc as usize, frame: self.frame };
        let exit = loop {
            match control {
                Control::Continue => {}
                Control::Return => self.leave(program, &mut here),
                Control::Call(id) => {
                    let crowded = here.frame > stack_limit || self.heap.bytes() > self.heap_alarm;
                    if crowded || self.fuel == 0 || environment.cx.signal.check().is_err() {
                        break Exit::Checkpoint(id);
                    }
                    self.fuel -= 1;
                    match program[id].definition {
                        Definition::Clauses if self.enter(program, id, &mut here) => {}
                        Definition::Clauses => {
                            control = Control::Backtrack;
                            continue;
                        }
                        Definition::Alias(builtin) => {
                            control = Control::Call(builtin);
                            continue;
                        }
                        _ => break Exit::Call(id),
                    }
                }
                Control::Backtrack => {
                    if let Some(exit) = self.backtrack(program, environment, &mut here) {
                        break exit;
                    }
                }
            }
            match self.execute(program, environment, &mut here) {
                Ok(next) => control = next,
                Err(exit) => break exit,
            }
        };
        (self.at, self.frame) = (here.point(here.pc as u32), here.frame);
        exit
    }

    #[inline(always)]
    fn leave<'a>(&mut self, program: &'a Program, here: &mut Position<'a>) {
        let header = self.header(here.frame);
        here.go(program, header.returns_to);
        here.frame = header.caller as usize;
    }

    #[inline(always)]
    fn first_key(&self, frame: usize, arity: usize) -> u64 {
        if arity == 0 { 0 } else { self.heap.deref(self.stack[frame + 1]).key() }
    }

    /// Starts the first clause that may match, with a choice point only if another may too.
    #[inline(always)]
    fn enter<'a>(
        &mut self,
        program: &'a Program,
        id: ProcedureId,
        here: &mut Position<'a>,
    ) -> bool {
        let (procedure, generation) = (&program[id], program.generation);
        let arity = procedure.indicator.arity;
        let Some((clause, next)) =
            procedure.clauses.first(self.first_key(here.frame, arity), generation)
        else {
            return false;
        };
        if let Some(next) = next {
            self.push_choice(
                Alternative::Clause(Cursor { procedure: id, generation, next }),
                here.frame,
                1 + arity,
            );
        }
        here.go(program, CodePoint { block: clause.block, pc: 0 });
        true
    }

    #[inline(always)]
    fn backtrack<'a>(
        &mut self,
        program: &'a Program,
        environment: &Environment,
        here: &mut Position<'a>,
    ) -> Option<Exit> {
        loop {
            let Some(choice) = self.rewind() else { return Some(Exit::Exhausted) };
            let (frame, alternative) = (choice.frame as usize, choice.alternative);
            let older = self.choices.len() - 1;
            here.frame = frame;
            match alternative {
                Alternative::Clause(cursor) => {
                    let procedure = &program[cursor.procedure];
                    let key = self.first_key(frame, procedure.indicator.arity);
                    match procedure.clauses.after(&cursor.next, key, cursor.generation) {
                        Some(next) => {
                            self.choices[older].alternative =
                                Alternative::Clause(Cursor { next, ..cursor })
                        }
                        None => self.cut(older),
                    }
                    here.go(program, CodePoint { block: cursor.next.block, pc: 0 });
                    return None;
                }
                Alternative::Branch(point) => {
                    self.cut(older);
                    here.go(program, point);
                    // Disjunctions alone, with no call between them, can take exponential time.
                    return environment.cx.signal.check().err().map(|why| Exit::Raise(why.into()));
                }
                Alternative::Inspect { cursor, erase } => {
                    self.cut(older);
                    return Some(Exit::Inspect { cursor, erase });
                }
                Alternative::Catch { .. } => self.cut(older),
                Alternative::Exhausted => return Some(Exit::Exhausted),
            }
        }
    }

    /// The dereferenced value of an operand.
    #[inline(always)]
    pub fn read(&self, frame: usize, operand: Operand) -> Cell {
        match operand.slot() {
            Ok(slot) => self.heap.deref(self.stack[frame + slot as usize]),
            Err(constant) => constant,
        }
    }

    /// The cell for a part. A new variable refers to the top of the heap, and is still to be
    /// pushed there; the flag tells when that is so.
    #[inline(always)]
    fn cell_for(&mut self, frame: usize, part: &Part, base: usize) -> (Cell, bool) {
        if let Part::Slot(slot) = *part {
            return (self.stack[frame + slot as usize], false);
        }
        let var = Cell::var(self.heap.len());
        match *part {
            Part::Fresh(slot) => {
                self.stack[frame + slot as usize] = var;
                (var, true)
            }
            Part::Constant(cell) => (cell, false),
            Part::Nested(cell) => (cell.at(base + cell.address()), false),
            Part::Boxed(ref number) => (self.heap.number(number.clone()), false),
            Part::Void | Part::Slot(_) => (var, true),
        }
    }

    #[inline(always)]
    fn load(&mut self, frame: usize, part: &Part) -> Cell {
        let (cell, is_new) = self.cell_for(frame, part, 0);
        if is_new {
            self.heap.push(cell);
        }
        cell
    }

    #[inline(always)]
    fn build(&mut self, frame: usize, shape: Cell, parts: &[Part]) -> Cell {
        let base = self.heap.len();
        for part in parts {
            let (cell, _) = self.cell_for(frame, part, base);
            self.heap.push(cell);
        }
        shape.at(base)
    }

    #[inline(always)]
    fn match_compound(&mut self, frame: usize, term: Cell, shape: Cell, parts: &[Part]) -> bool {
        if term.is_var() {
            let built = self.build(frame, shape, parts);
            self.bind(term, built);
            return true;
        }
        term.same_shape(shape)
            && parts.iter().zip(term.address()..).all(|(part, address)| {
                let argument = self.heap[address];
                match *part {
                    Part::Fresh(slot) => self.stack[frame + slot as usize] = argument,
                    Part::Void => {}
                    _ => {
                        let expected = self.load(frame, part);
                        return self.unify(argument, expected);
                    }
                }
                true
            })
    }

    /// Writes a new frame's header and arguments, and makes it the current one.
    #[inline(always)]
    fn push_frame(
        &mut self,
        here: &mut Position,
        callee: usize,
        header: Header,
        arguments: &[Part],
    ) {
        for (slot, argument) in (callee + 1..).zip(arguments) {
            self.stack[slot] = self.load(here.frame, argument);
        }
        self.stack[callee] = Header { cut: self.choices.len() as u32, ..header }.into();
        here.frame = callee;
    }

    /// Runs instructions until control leaves the clause for a call or by failure.
    #[inline(always)]
    fn execute<'a>(
        &mut self,
        program: &'a Program,
        environment: &Environment,
        here: &mut Position<'a>,
    ) -> Result<Control, Exit> {
        loop {
            let (instruction, frame) = (&here.block.code[here.pc], here.frame);
            let above = frame + here.block.frame_size as usize;
            here.pc += 1;
            let (holds, otherwise) = match *instruction {
                Instruction::Set { target, ref value } => {
                    self.stack[frame + target as usize] = self.load(frame, value);
                    continue;
                }
                Instruction::Build { target, shape, ref cells } => {
                    self.stack[frame + target as usize] = self.build(frame, shape, cells);
                    continue;
                }
                Instruction::Match { slot, shape, ref arguments } => {
                    let term = self.heap.deref(self.stack[frame + slot as usize]);
                    (self.match_compound(frame, term, shape, arguments), BACKTRACK)
                }
                Instruction::MatchConstant { slot, constant, otherwise } => {
                    let term = self.heap.deref(self.stack[frame + slot as usize]);
                    if term.is_var() {
                        self.bind(term, constant);
                        continue;
                    }
                    (term == constant, otherwise)
                }
                Instruction::Unify { left, right } => {
                    (self.unify(self.read(frame, left), self.read(frame, right)), BACKTRACK)
                }
                Instruction::Word { op, function, target, left, right } => {
                    match super::arithmetic::on_words(
                        op,
                        self.read(frame, left),
                        self.read(frame, right),
                    ) {
                        Some(result) => self.stack[frame + target as usize] = result,
                        None => self.apply(environment, function, frame, target, &[left, right])?,
                    }
                    continue;
                }
                Instruction::Apply { function, target, ref operands } => {
                    self.apply(environment, function, frame, target, operands)?;
                    continue;
                }
                Instruction::Evaluate { target, term } => {
                    let value = self.read(frame, term);
                    if !value.is_constant() || !value.is_number() {
                        return Err(Exit::Evaluate);
                    }
                    self.stack[frame + target as usize] = value;
                    continue;
                }
                Instruction::Compare { holds_for, left, right, otherwise } => (
                    holds_for.contains(
                        self.compare(environment, frame, left, right).ok_or(Exit::Evaluate)?,
                    ),
                    otherwise,
                ),
                Instruction::HasType { test, term, otherwise } => {
                    (test.holds(&self.heap, self.read(frame, term)), otherwise)
                }
                Instruction::Relate { relation, left, right, otherwise } => {
                    let (left, right) = (self.read(frame, left), self.read(frame, right));
                    let holds = match relation {
                        Relation::Identical => self.identical(left, right),
                        Relation::NotIdentical => !self.identical(left, right),
                        Relation::NotUnifiable => !self.unifiable(left, right),
                    };
                    (holds, otherwise)
                }
                // Before a built-in the frame stays, so that an error can be traced to this clause.
                Instruction::LastCall { procedure, ref arguments }
                    if matches!(
                        program[procedure].definition,
                        Definition::Clauses | Definition::Meta
                    ) =>
                {
                    let callee =
                        if self.protected > frame { self.protected.max(above) } else { frame };
                    self.push_frame(here, callee, self.header(frame), arguments);
                    return Ok(Control::Call(procedure));
                }
                Instruction::Call { procedure, ref arguments }
                | Instruction::LastCall { procedure, ref arguments } => {
                    let header = Header {
                        returns_to: here.point(here.pc as u32),
                        caller: frame as u32,
                        cut: 0,
                    };
                    self.push_frame(here, self.protected.max(above), header, arguments);
                    return Ok(Control::Call(procedure));
                }
                Instruction::Return => {
                    self.leave(program, here);
                    continue;
                }
                Instruction::Jump(label) => (false, label),
                Instruction::Try(label) => {
                    self.push_choice(Alternative::Branch(here.point(label)), frame, above - frame);
                    continue;
                }
                Instruction::Mark(slot) => {
                    self.stack[frame + slot as usize] = self.choices.len().into();
                    continue;
                }
                Instruction::MarkClause(slot) => {
                    self.stack[frame + slot as usize] = Cell::int(self.header(frame).cut.into());
                    continue;
                }
                Instruction::CutTo(slot) => {
                    self.cut(self.stack[frame + slot as usize].address());
                    continue;
                }
                Instruction::Cut => {
                    self.cut(self.header(frame).cut as usize);
                    continue;
                }
                Instruction::Solution => return Err(Exit::Solution),
            };
            match otherwise {
                _ if holds => {}
                BACKTRACK => return Ok(Control::Backtrack),
                label => here.pc = label as usize,
            }
        }
    }
}
