//! The parts of the engine that a session may reach.

use super::{Definitions, Engine, Program, Queries};
use crate::engine::world::{AnswerHistory, Output, Settings};
use crate::eval::Environment;
use crate::number::Context;
use crate::syntax::{Lexer, Notation, Writer};
use crate::term::error::Exception;
use crate::term::{Atom, Cell, Heap};

impl Engine {
    pub fn definitions(&self) -> Definitions<'_> {
        Definitions::of(&self.world)
    }

    pub fn queries(&self) -> Queries<'_> {
        Queries { stack: &self.queries, machine: &self.machine }
    }

    pub fn program(&mut self) -> Program<'_> {
        Program { engine: self }
    }

    pub fn settings(&self) -> &Settings {
        &self.world.settings
    }

    pub fn settings_mut(&mut self) -> &mut Settings {
        &mut self.world.settings
    }

    pub fn history(&self) -> &AnswerHistory {
        &self.world.history
    }

    pub fn history_mut(&mut self) -> &mut AnswerHistory {
        &mut self.world.history
    }

    pub fn output(&mut self) -> &mut Output {
        &mut self.world.output
    }

    pub fn notation(&self) -> &Notation {
        &self.world.notation
    }

    pub fn cx(&self) -> &Context {
        &self.world.environment.cx
    }

    pub fn environment(&self) -> &Environment {
        &self.world.environment
    }

    /// Whether a line that the user gives directly is meant as on a calculator. That takes both its
    /// notation and its arithmetic.
    #[inline]
    pub fn is_calculator(&self) -> bool {
        self.notation().grammar == crate::syntax::Grammar::Paper
            && self.cx().arithmetic.rounds_answers()
    }

    /// Returns the modes that were in force.
    #[cfg(feature = "playground")]
    pub fn replace_modes(&mut self, modes: crate::engine::Modes) -> crate::engine::Modes {
        self.world.replace_modes(modes)
    }

    pub fn notation_mut(&mut self) -> &mut Notation {
        &mut self.world.notation
    }

    pub fn environment_mut(&mut self) -> &mut Environment {
        &mut self.world.environment
    }

    /// What a reader needs: the notation, in which it interns atoms, and the context.
    pub fn notation_and_context(&mut self) -> (&mut Notation, &Context) {
        (&mut self.world.notation, &self.world.environment.cx)
    }

    pub fn notation_and_environment(&mut self) -> (&Notation, &mut Environment) {
        (&self.world.notation, &mut self.world.environment)
    }

    pub fn intern(&mut self, name: &str) -> Atom {
        self.world.notation.atoms.intern(name)
    }

    pub fn lexer(&self) -> Lexer<'_> {
        self.world.notation.lexer(self.cx())
    }

    /// The bytes left under the memory limit.
    pub fn free_bytes(&self) -> usize {
        self.world.free_bytes(self.machine.store())
    }

    /// The heap that holds the values of the running query.
    pub fn heap(&self) -> &Heap {
        &self.machine.store().heap
    }

    pub fn writer<'a>(&'a self, heap: &'a Heap) -> Writer<'a> {
        self.world.writer(self.machine.store(), heap)
    }

    /// The lines of the calculator that give a variable this value, if arithmetic can use it.
    pub fn variable_definition(&self, name: &str, heap: &Heap, term: Cell) -> Option<String> {
        self.world.variable_definition(self.machine.store(), name, heap, term).ok()?
    }

    pub fn reserve(&self, bytes: usize) -> Result<(), Exception> {
        self.world.reserve(self.machine.store(), bytes)
    }

    /// Checks that a term is finite, and small enough to compile.
    pub fn reserve_for_code(&self, heap: &Heap, term: Cell) -> Result<(), Exception> {
        self.world.reserve_for_code(self.machine.store(), heap, term)
    }

    /// Counts the bytes that the caller holds for the session.
    pub fn count_held(&mut self, bytes: usize) {
        self.world.budget.set_held_bytes(bytes);
    }
}
