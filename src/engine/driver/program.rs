//! Changes to the program that come from a source, and not from a goal.

use std::sync::Arc;

use super::{Engine, Thrown};
use crate::engine::builtin::{self, Access, Added};
use crate::engine::database::Origin;
use crate::engine::world::{ForeignFunctions, Loading};
use crate::eval::{NamedFunction, NamedValue};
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
    pub fn assign(self, name: Atom, named: NamedValue) -> Result<(), Exception> {
        self.engine.world.reserve_permanently(self.engine.machine.store(), named.value.bytes())?;
        self.engine.world.environment.names.assign(name, named);
        self.engine.world.tables.forget_answers();
        Ok(())
    }

    /// Makes a clause the one definition of a function of the calculator. `text` defines it again.
    pub fn define_function(
        self,
        function: Indicator,
        text: String,
        read: &mut ReadTerm,
    ) -> Result<(), Thrown> {
        let world = &mut self.engine.world;
        let heap = &read.term.heap;
        let [head, body] = heap.head_and_body(read.term.term());
        let formula = heap.arg(body, 1);
        let outermost = formula.indicator();
        let is_from_decimal = world.environment.names.is_from_decimal(heap, formula);
        if let Some(id) = head.indicator().and_then(|head| world.database.user_procedure(head)) {
            world.database.undefine(id);
        }
        world.tables.forget_answers();
        let added = self.engine.program().add_clause(read)?;
        let clause = added.read.as_ref().map(Arc::downgrade).unwrap_or_default();
        let named = NamedFunction {
            text,
            predicate: added.indicator.name,
            clause,
            outermost,
            is_from_decimal,
        };
        self.engine.world.environment.names.define(function, named);
        Ok(())
    }

    /// All that has been defined, unless that takes more than about `max_bytes` of memory.
    #[cfg(feature = "playground")]
    pub fn save(self, max_bytes: usize) -> Option<builtin::SavedSession> {
        let world = &mut self.engine.world;
        if world.database.bytes() + world.environment.names.bytes() > max_bytes {
            return None;
        }
        Access::new(self.engine.machine.store_mut(), world).save().ok()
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
