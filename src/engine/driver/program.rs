//! Changes to the program that come from a source, and not from a goal.

use super::{Engine, Thrown};
use crate::engine::builtin::{self, Access, Added};
use crate::engine::database::Origin;
use crate::engine::world::{ForeignFunctions, Loading};
use crate::number::Number;
use crate::syntax::ReadTerm;
use crate::term::error::Exception;
use crate::term::{Atom, Indicator};

pub struct Program<'a> {
    pub(super) engine: &'a mut Engine,
}

impl<'a> Program<'a> {
    pub fn loading(self) -> &'a mut Loading {
        &mut self.engine.world.loading
    }

    pub fn foreign_functions(self) -> &'a mut ForeignFunctions {
        &mut self.engine.world.foreign
    }

    /// Turns a grammar rule into a clause.
    pub fn translate_rule(self, read: &mut ReadTerm) -> Result<(), Thrown> {
        builtin::translate_rule(read, &self.engine.world.notation.atoms)
            .map_err(|exception| self.engine.thrown_by(exception, Some(&mut read.term.heap)))
    }

    /// Gives a name of the calculator its value.
    pub fn assign(self, name: Atom, value: Number) -> Result<(), Exception> {
        self.engine.world.reserve_permanently(self.engine.machine.store(), value.boxed_bytes())?;
        self.engine.world.environment.assigned.assign(name, value);
        self.engine.world.tables.forget_answers();
        Ok(())
    }

    /// Drops the clauses of a user's function, for the one that `=` is about to define.
    pub fn redefine_function(self, function: Indicator) {
        let predicate = Indicator::new(function.name, function.arity + 1);
        if let Some(id) = self.engine.world.database.user_procedure(predicate) {
            self.engine.world.database.undefine(id);
        }
        self.engine.world.environment.assigned.note_function(function);
        self.engine.world.tables.forget_answers();
    }

    /// Removes what a file defined, before it is read again.
    pub fn forget(self, file: &Origin) {
        self.engine.world.database.forget(file);
        self.engine.world.tables.forget_answers();
    }

    /// Makes one clause all that a source defines.
    pub fn replace_source(self, source: Origin, clause: &mut ReadTerm) -> Result<(), Thrown> {
        self.engine.program().forget(&source);
        let outer = self.engine.world.loading.set_origin(source);
        let added = self.engine.program().add_clause(clause);
        self.engine.world.loading.set_origin(outer);
        added.map(drop)
    }

    /// Adds a clause that was read from the current origin, and takes it if it keeps its text.
    pub fn add_clause(self, read: &mut ReadTerm) -> Result<Added, Thrown> {
        let add = |engine: &mut Engine, read: &mut ReadTerm| {
            Access::new(engine.machine.store_mut(), &mut engine.world).add_read_clause(read)
        };
        let added = match add(self.engine, read) {
            Err((exception, _)) if exception.is_out_of_memory() => {
                // The clause is parked among the deferred goals, so that its atoms outlast the
                // collection.
                self.engine.world.loading.defer(read.clone(), 0);
                self.engine.collector().collect_for_retry();
                self.engine.world.loading.pop_deferred_above(0);
                add(self.engine, read)
            }
            added => added,
        };
        added.map_err(|(exception, address)| {
            self.engine.thrown_by(exception, Some(&mut read.term.heap)).at(address)
        })
    }
}
