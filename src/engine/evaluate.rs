//! Arithmetic on operands that turn out to be terms, which goes through the evaluator and may
//! call the user's functions.

use super::code::{BACKTRACK, CodePoint, Header, Instruction, Operand};
use super::machine::{Machine, Solving};
use super::program::Space;
use super::run::Control;
use super::state::State;
use crate::eval::{COMPARE, Evaluator, Progress, Scope};
use crate::number::Number;
use crate::term::error::{Exception, Type};
use crate::term::{Atom, Cell, Indicator, atom};

impl Machine {
    fn evaluating(
        &mut self,
        step: impl FnOnce(&mut Evaluator, &mut Scope) -> Result<Progress, Exception>,
    ) -> Result<Progress, Exception> {
        let room = self.room() + self.evaluator.bytes();
        let is_user_function = |called| self.program.is_user_function(called);
        let mut scope = Scope {
            heap: &self.state.heap,
            environment: &mut self.environment,
            is_user_function: &is_user_function,
            room,
        };
        step(&mut self.evaluator, &mut scope)
    }

    /// The value of a term that calls none of the user's functions.
    pub fn evaluate_plainly(&mut self, term: Cell) -> Result<Number, Exception> {
        let depth = self.evaluator.depth();
        let result = self.evaluating(|evaluator, scope| evaluator.start(scope, term));
        self.evaluator.unwind(depth, &mut self.environment.cx);
        match result? {
            Progress::Done(value) => Ok(value),
            Progress::Call(name, operands) => {
                Err(Exception::type_error(Type::Evaluable, Indicator::new(name, operands.len())))
            }
        }
    }

    fn last_instruction(&self) -> Option<&Instruction> {
        self.program
            .block(self.state.at.block)
            .code
            .get((self.state.at.pc as usize).checked_sub(1)?)
    }

    /// The function of the arithmetic instruction that just ran.
    pub(super) fn last_function(&self) -> Option<Indicator> {
        let (function, ..) = self.last_instruction()?.application()?;
        Some(Indicator::new(self.notation.atoms.find(function.name)?, function.arity()))
    }

    /// The instruction that just ran, as a term for the evaluator.
    fn last_expression(&mut self) -> Cell {
        let read =
            |operand: &Operand| self.state.read(&self.state.stack[self.state.frame..], *operand);
        let (name, operands): (_, Vec<Cell>) = match self.last_instruction() {
            Some(Instruction::Evaluate { term, .. }) => return read(term),
            Some(Instruction::Compare { left, right, .. }) => {
                (COMPARE, vec![read(left), read(right)])
            }
            other => match other.and_then(Instruction::application) {
                Some((function, operands, _)) => {
                    (function.name, operands.iter().map(read).collect())
                }
                None => return Cell::int(0),
            },
        };
        self.state.heap.compound(self.notation.atoms.intern(name), &operands)
    }

    /// Finishes the instruction that just ran through the evaluator. When that needs a user's
    /// function, the call returns to the same instruction, which then finds its value here.
    pub(super) fn evaluate(&mut self) -> Solving {
        let progress = match self.function_value.take() {
            Some(value) => self.evaluating(|evaluator, scope| evaluator.resume(scope, value))?,
            None => {
                let term = self.last_expression();
                self.evaluating(|evaluator, scope| evaluator.start(scope, term))?
            }
        };
        let value = match progress {
            Progress::Done(value) => value,
            Progress::Call(name, operands) => return Ok(self.call_function(name, operands)),
        };
        let target = match self.last_instruction() {
            Some(&Instruction::Compare { holds_for, .. }) if holds_for.contains(value.sign()) => {
                None
            }
            Some(&Instruction::Compare { otherwise: BACKTRACK, .. }) => {
                return Ok(Control::Backtrack);
            }
            Some(&Instruction::Compare { otherwise, .. }) => {
                self.state.at.pc += otherwise;
                None
            }
            Some(&Instruction::Evaluate { target, .. }) => Some(target),
            other => other.and_then(Instruction::application).map(|(.., target)| target),
        };
        if let Some(target) = target {
            self.state.stack[self.state.frame + target as usize] = self.state.heap.number(value);
            self.check_memory(self.top_in_clause())?;
        }
        Ok(Control::Continue)
    }

    fn call_function(&mut self, name: Atom, operands: Vec<Number>) -> Control {
        let heap = &mut self.state.heap;
        let mut arguments: Vec<Cell> =
            operands.into_iter().map(|operand| heap.number(operand)).collect();
        let result = heap.new_var();
        arguments.push(result);
        let goal = heap.compound(name, &arguments);
        let State { at, frame, .. } = self.state;
        let returns_to = CodePoint { pc: at.pc - 1, ..at };
        let header =
            Header { returns_to, caller: frame as u32, cut: self.state.choices.len() as u32 };
        self.open_frame(self.top_in_clause(), header, &[goal, result]);
        Control::Call(self.program.resolve(
            &self.notation.atoms,
            Indicator::new(atom::APPLY, 2),
            Space::System,
        ))
    }
}
