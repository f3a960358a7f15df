//! The solver's loop: calls, returns and backtracking. It only reads the program, and leaves for
//! whatever needs more.

use super::clauses::{Arguments, Generation};
use super::code::{BlockId, CodePoint, Header, Instruction, ProcedureId};
use super::execute::Transfer;
use super::program::{Definition, Procedure, Program};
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
#[derive(Default)]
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
    #[default]
    Exhausted,
}

impl State {
    pub fn run(&mut self, program: &Program, environment: &Environment, control: Control) -> Exit {
        self.proving = environment.cx.proving;
        // As a local slice, the stack stays in registers; it grows only outside the loop.
        let mut stack = std::mem::take(&mut self.stack);
        self.solve(&mut stack, program, environment, control);
        self.stack = stack;
        std::mem::take(&mut self.exit)
    }

    /// Leaves its reason for ending in `self.exit`, which keeps that out of the hot paths.
    #[inline(never)]
    fn solve(
        &mut self,
        stack: &mut [Cell],
        program: &Program,
        environment: &Environment,
        control: Control,
    ) {
        let mut transfer = match control {
            Control::Continue => None,
            Control::Call(id) => Some(Transfer::Call(id)),
            Control::Return => Some(Transfer::Return),
            Control::Backtrack => Some(Transfer::Backtrack),
        };
        let mut slots = &mut stack[self.frame..];
        let mut code = if transfer.is_none() { self.go(program, self.at) } else { &[] };
        'solve: loop {
            let next = match transfer.take() {
                Some(first) => first,
                None => self.execute(&mut slots, code, program, environment),
            };
            'backtrack: {
                match next {
                    Transfer::Call(id) => match self.call(slots, program, environment, id) {
                        Ok(Some(block)) => code = self.go(program, CodePoint { block, pc: 0 }),
                        Ok(None) => break 'backtrack,
                        Err(exit) => return self.leave(exit),
                    },
                    Transfer::Return => {
                        let header = Header::from(slots[0]);
                        self.frame = header.caller as usize;
                        (slots, code) =
                            (&mut stack[self.frame..], self.go(program, header.returns_to));
                    }
                    Transfer::Backtrack => break 'backtrack,
                    Transfer::Exit => return,
                }
                continue 'solve;
            }
            let Some(point) = self.backtrack(stack, program, environment) else { return };
            (slots, code) = (&mut stack[self.frame..], self.go(program, point));
        }
    }

    #[inline(always)]
    fn go<'a>(&mut self, program: &'a Program, to: CodePoint) -> &'a [Instruction] {
        self.at.block = to.block;
        &program.block(to.block).code[to.pc as usize..]
    }

    /// The code of the first clause that may match, or why the loop must be left.
    #[inline(always)]
    fn call(
        &mut self,
        slots: &[Cell],
        program: &Program,
        environment: &Environment,
        mut id: ProcedureId,
    ) -> Result<Option<BlockId>, Exit> {
        if slots.len() < program.stack_need
            || self.heap.len() > self.cell_alarm
            || environment.cx.signal.is_raised()
        {
            return Err(Exit::Checkpoint(id));
        }
        let Some(fuel) = self.fuel.checked_sub(1) else {
            return Err(Exit::Checkpoint(id));
        };
        self.fuel = fuel;
        let mut procedure = &program[id];
        if !matches!(procedure.definition, Definition::Clauses) {
            let Definition::Alias(builtin) = procedure.definition else {
                return Err(Exit::Call(id));
            };
            (id, procedure) = (builtin, &program[builtin]);
        }
        Ok(self.enter(slots, procedure, id, program.generation))
    }

    #[inline(always)]
    fn arguments<'a>(&'a self, slots: &'a [Cell], procedure: &Procedure) -> Arguments<'a> {
        let key = if procedure.clauses.is_keyed() { self.heap.deref(slots[1]).key() } else { 0 };
        Arguments { key, heap: &self.heap, slots }
    }

    /// The first clause that may match, with a choice point only if another may too.
    #[inline(always)]
    fn enter(
        &mut self,
        slots: &[Cell],
        procedure: &Procedure,
        id: ProcedureId,
        generation: Generation,
    ) -> Option<u32> {
        let arity = procedure.indicator.arity;
        let (clause, next) =
            procedure.clauses.first(self.arguments(slots, procedure), generation)?;
        if let Some(next) = next {
            self.push_choice(
                Alternative::Clause(Cursor::new(id, generation, next)),
                self.frame,
                1 + arity,
            );
        }
        Some(clause.block)
    }

    /// The block and instruction at which to go on, unless the loop must be left.
    #[inline(always)]
    fn backtrack(
        &mut self,
        stack: &[Cell],
        program: &Program,
        environment: &Environment,
    ) -> Option<CodePoint> {
        loop {
            self.rewind();
            let older = self.choices.len().checked_sub(1)?;
            let choice = &self.choices[older];
            self.frame = choice.frame as usize;
            match choice.alternative {
                Alternative::Clause(ref cursor) => {
                    let (procedure, block) = (&program[cursor.procedure], cursor.block);
                    let arguments = self.arguments(&stack[self.frame..], procedure);
                    match procedure.clauses.after(cursor.place, arguments, cursor.generation) {
                        Some(next) => {
                            if let Alternative::Clause(cursor) =
                                &mut self.choices[older].alternative
                            {
                                (cursor.block, cursor.place) = (next.block, next.place);
                            }
                        }
                        None => self.cut(older),
                    }
                    return Some(CodePoint { block, pc: 0 });
                }
                Alternative::Branch(point) => {
                    self.cut(older);
                    // Disjunctions alone, with no call between them, can take exponential time.
                    let Err(why) = environment.cx.signal.check() else { return Some(point) };
                    self.at = CodePoint { pc: point.pc + 1, ..point };
                    self.exit = Exit::Raise(why.into());
                    return None;
                }
                Alternative::Inspect { cursor, erase } => {
                    self.cut(older);
                    self.exit = Exit::Inspect { cursor, erase };
                    return None;
                }
                Alternative::Catch { .. } => self.cut(older),
                Alternative::Exhausted => return None,
            }
        }
    }
}
