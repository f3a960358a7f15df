//! What a session may ask and tell the engine, apart from running queries.

use super::{Engine, Thrown};
use crate::engine::builtin::{self, Access, Added, Predicate};
use crate::engine::database::{Origin, Space};
use crate::engine::world::DeferredGoals;
use crate::engine::world::Foreign;
use crate::eval::Provenance;
use crate::eval::{Environment, Function};
use crate::number::Context;
use crate::number::Dialect;
use crate::number::Number;
use crate::syntax::Lexer;
use crate::syntax::{Notation, ReadTerm, Writer};
use crate::term::Atom;
use crate::term::error::Exception;
use crate::term::{Cell, Heap, Indicator, Snapshot};

impl Engine {
    pub fn notation(&self) -> &Notation {
        &self.world.notation
    }

    pub fn cx(&self) -> &Context {
        &self.world.environment.cx
    }

    pub fn environment(&self) -> &Environment {
        &self.world.environment
    }

    pub fn become_calculator(&mut self) {
        self.world.become_calculator();
    }

    /// Whether a line that the user gives directly is meant as on a calculator. That takes both its
    /// notation and its arithmetic.
    #[inline]
    pub fn is_calculator(&self) -> bool {
        self.notation().grammar == crate::syntax::Grammar::Paper
            && self.cx().arithmetic.rounds_answers()
    }

    /// Sets the flag `dialect`, and with `is_iso` the flag `iso`, which wins while it is on.
    pub fn set_dialect(&mut self, dialect: Dialect, is_iso: bool) {
        self.world.set_dialect_flag(dialect);
        self.world.set_iso_flag(is_iso);
    }

    /// From now on a program may lower a limit, but not raise it.
    pub fn cap_limits(&mut self) {
        self.world.are_limits_capped = true;
    }

    pub fn are_limits_capped(&self) -> bool {
        self.world.are_limits_capped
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

    /// The goals of `initialization/1` that wait for the end of their source.
    pub fn deferred(&mut self) -> &mut DeferredGoals {
        &mut self.world.deferred
    }

    /// From now on plots are handed to the caller to draw, and help speaks of the page.
    #[cfg(feature = "playground")]
    pub fn serve_a_page(&mut self) {
        self.world.front_end = crate::engine::world::FrontEnd::Page;
    }

    /// Returns the number by which `'$foreign'/3` calls it.
    pub fn add_foreign(&mut self, name: &str, function: Foreign) -> usize {
        self.world.foreign.push((name.into(), function));
        self.world.foreign.len() - 1
    }

    pub fn is_tracing(&self) -> bool {
        self.world.is_tracing
    }

    /// Turns a grammar rule into a clause.
    pub fn translate_rule(&mut self, read: &mut ReadTerm) -> Result<(), Thrown> {
        builtin::translate_rule(read, &self.world.notation.atoms)
            .map_err(|exception| self.thrown_by(exception, Some(&mut read.term.heap)))
    }

    /// Sets the flag `argv`.
    pub fn set_argv(&mut self, words: Vec<String>) {
        self.world.words = words;
    }

    /// The heap that holds the values of the running query.
    pub fn heap(&self) -> &Heap {
        &self.machine.store().heap
    }

    pub fn writer<'a>(&'a self, heap: &'a Heap) -> Writer<'a> {
        self.world.writer(self.machine.store(), heap)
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
        self.world.budget.held = bytes;
    }

    /// Hands over what goals have written, if anything.
    pub fn take_output(&mut self, take: impl FnOnce(&str)) {
        let output = &mut self.world.output;
        if !output.is_empty() && self.world.captures.is_empty() {
            take(output);
            output.clear();
            output.shrink_to(1 << 16);
        }
    }

    /// Tells that the caller has ended the line of output.
    pub fn start_line(&mut self) {
        self.world.column = 0;
    }

    /// The goals that state the constraints which the running query has left pending. `is_bare` tells
    /// that its answer shows no binding.
    #[inline]
    pub fn pending_goals(&mut self, is_bare: bool) -> Result<Vec<Cell>, Exception> {
        let store = self.machine.store_mut();
        if !store.has_constraints() {
            return Ok(Vec::new());
        }
        self.world.pending_in_answer(store, store.query_argument(), is_bare)
    }

    /// Keeps a value of the running query for `$Name`.
    pub fn remember(&mut self, name: &str, term: Cell) {
        // Without its constraints, a value would stand for more than the answer did.
        let store = self.machine.store();
        let is_constrained = |part| store.attribute(part).is_some();
        if store.has_constraints() && store.heap.subterms(term).any(is_constrained) {
            return self.world.recall.forget(name);
        }
        let max_bytes = self.max_remembered_bytes();
        match self.with_latest_values(term) {
            Some(closed) => {
                self.world.recall.remember(name, &closed.heap, closed.term(), max_bytes)
            }
            None => self.world.recall.remember(name, &self.machine.store().heap, term, max_bytes),
        }
    }

    /// Like [`Self::remember`], for a value on a heap of its own.
    pub fn remember_from(&mut self, name: &str, heap: &Heap, term: Cell) {
        self.world.recall.remember(name, heap, term, self.max_remembered_bytes());
    }

    /// Old answers must never be the reason that a new query runs out of memory.
    fn max_remembered_bytes(&self) -> usize {
        self.cx().memory.limit() / 8
    }

    /// For an expression such as `Price * 3` whose variables all have latest values, a copy with those
    /// values. A later line could not tell any more which variables they were.
    fn with_latest_values(&self, term: Cell) -> Option<Snapshot> {
        /// A longer expression is more likely a program's data.
        const MAX_BYTES: usize = 8 << 10;
        if !self.environment().recalls_variables || !term.is_compound() {
            return None;
        }
        let store = self.machine.store();
        let latest = |variable| self.recall_expression(self.world.query.name_of(store, variable)?);
        let is_expression =
            self.world.is_made_of_numbers(&store.heap, term, |variable| latest(variable).is_some());
        if !is_expression || store.heap.copy_bytes(term) > MAX_BYTES {
            return None;
        }
        let mut closed = Snapshot::of(&store.heap, term);
        let copies = closed.heap.variables(closed.term());
        for (variable, copy) in store.heap.variables(term).into_iter().zip(copies) {
            closed.heap[copy.address()] = latest(variable)?.restore(&mut closed.heap);
        }
        Some(closed)
    }

    /// The latest value of a variable, if that is a number or an expression of numbers.
    pub fn recall_expression(&self, name: &str) -> Option<&Snapshot> {
        self.recall(name).filter(|value| self.is_made_of_numbers(&value.heap, value.term()))
    }

    /// Whether a term has no variables, and nothing but numbers and functions.
    pub fn is_made_of_numbers(&self, heap: &Heap, term: Cell) -> bool {
        self.world.is_made_of_numbers(heap, term, |_| false)
    }

    /// Gives a name of the calculator its value.
    pub fn assign(&mut self, name: Atom, value: Number) -> Result<(), Exception> {
        self.world.reserve_permanently(self.machine.store(), value.boxed_bytes())?;
        self.world.environment.assigned.assign(name, value);
        self.world.tables.forget_answers();
        Ok(())
    }

    /// Drops the clauses of a user's function, for the one that `=` is about to define.
    pub fn redefine_function(&mut self, function: Indicator) {
        let predicate = Indicator::new(function.name, function.arity + 1);
        if let Some(id) = self.world.database.user_procedure(predicate) {
            self.world.database.undefine(id);
        }
        self.world.environment.assigned.note_function(function);
        self.world.tables.forget_answers();
    }

    /// Keeps a value from outside, such as one of `--let`, for `$Name`.
    pub fn remember_given(&mut self, name: &str, heap: &Heap, term: Cell) {
        self.world.recall.remember(name, heap, term, usize::MAX);
    }

    /// The rules of a user's predicate, unless it has many.
    pub fn rules_of(&self, indicator: Indicator) -> Vec<&ReadTerm> {
        const MOST: usize = 50;
        let database = &self.world.database;
        let clauses = database
            .user_procedure(indicator)
            .map(|id| database[id].clauses())
            .filter(|clauses| clauses.len() <= MOST);
        let rules = clauses.into_iter().flat_map(|clauses| {
            clauses.positions().filter_map(|position| Some(&*clauses.rule(position)?.read))
        });
        rules.collect()
    }

    /// Whether the user has this predicate, and no file owns it.
    pub fn is_interactive_predicate(&self, indicator: Indicator) -> bool {
        let database = &self.world.database;
        let declared = database.user_procedure(indicator).and_then(|id| database[id].declaration());
        declared.is_some_and(|declared| declared.owner == Origin::Interactive && !declared.dynamic)
    }

    pub fn recall(&self, name: &str) -> Option<&Snapshot> {
        self.world.recall.get(name)
    }

    /// The built-in function of this name.
    pub fn function(&self, indicator: Indicator) -> Option<&'static Function> {
        self.world.environment.functions.get(indicator)
    }

    pub fn builtin(&self, indicator: Indicator) -> Option<&'static Predicate> {
        builtin::find(self.notation().atoms.name(indicator.name), indicator.arity, Space::User)
            .map(|(_, row)| row)
    }

    pub fn is_user_predicate(&self, indicator: Indicator) -> bool {
        self.world.database.user_procedure(indicator).is_some()
    }

    /// Whether the user has the predicate that makes this a function.
    pub fn is_user_function(&self, indicator: Indicator) -> bool {
        self.world.database.is_user_function(indicator)
    }

    /// Whether a goal of this name would find a definition.
    pub fn is_predicate(&self, indicator: Indicator) -> bool {
        self.is_user_predicate(indicator) || self.builtin(indicator).is_some()
    }

    /// Whether a term of this name could be evaluated.
    pub fn is_function(&self, indicator: Indicator) -> bool {
        self.world.is_function(indicator)
    }

    /// Whether a term on its own is evaluated. Where a name is both a function and a predicate, the
    /// predicate wins, unless it is an extension.
    pub fn is_expression(&self, term: Cell) -> bool {
        let is_core_predicate =
            |found| self.builtin(found).is_some_and(|row| row.provenance != Provenance::Extension);
        let is_only_a_function = |found| {
            // No predicate has the name of an operation on machine words, and looking takes time.
            let is_basic = self.function(found).is_some_and(|function| function.word.is_some());
            self.is_function(found)
                && !self.is_user_predicate(found)
                && (is_basic || !is_core_predicate(found))
        };
        let is_recalled = term.is_var() && self.environment().recalls_variables;
        self.cx().rules().bare_expressions
            && (term.is_number() || is_recalled || term.indicator().is_some_and(is_only_a_function))
    }

    /// The user's predicates, among the first `searched` names that the session met.
    pub fn user_predicates(&self, searched: usize) -> impl Iterator<Item = Indicator> {
        let database = &self.world.database;
        database.user_procedures(searched).into_iter().map(|id| database[id].indicator())
    }

    /// Says where clauses now come from, and returns where they came from before.
    pub fn set_origin(&mut self, origin: Origin) -> Origin {
        std::mem::replace(&mut self.world.origin, origin)
    }

    /// Removes what a file defined, before it is read again.
    pub fn forget(&mut self, file: &Origin) {
        self.world.database.forget(file);
        self.world.tables.forget_answers();
    }

    /// Adds a clause that was read from the current origin, and takes it if it keeps its text.
    pub fn add_clause(&mut self, read: &mut ReadTerm) -> Result<Added, Thrown> {
        let add = |engine: &mut Engine, read: &mut ReadTerm| {
            Access::new(engine.machine.store_mut(), &mut engine.world).add_read_clause(read)
        };
        let added = match add(self, read) {
            Err((exception, _)) if exception.is_out_of_memory() => {
                // The clause is parked among the deferred goals, so that its atoms outlast the
                // collection.
                self.world.deferred.push(read.clone(), 0);
                self.collect_for_retry();
                self.world.deferred.pop_above(0);
                add(self, read)
            }
            added => added,
        };
        added.map_err(|(exception, address)| {
            self.thrown_by(exception, Some(&mut read.term.heap)).at(address)
        })
    }
}
