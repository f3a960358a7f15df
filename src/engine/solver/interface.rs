//! What a session may ask and tell the engine, apart from running queries.

use super::{Engine, Thrown};
use crate::engine::builtin::{self, Access, Added, Predicate};
use crate::engine::database::{Origin, Space};
use crate::engine::world::{Foreign, World};
use crate::eval::{Environment, EvaluationProgress, EvaluationScope, Function};
use crate::number::{Context, Number, WordOp, symbolic};
use crate::syntax::{Notation, ReadTerm, SourceMap, Writer};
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

    pub fn follow_swi_prolog(&mut self) {
        self.world.set_swi(true);
    }

    #[cfg(feature = "playground")]
    pub fn hand_over_plots(&mut self) {
        self.world.hands_over_plots = true;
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

    /// All that reading and evaluating depend on, to change.
    pub fn settings(&mut self) -> (&mut Notation, &mut Environment) {
        (&mut self.world.notation, &mut self.world.environment)
    }

    /// The heap that holds the values of the running query.
    pub fn heap(&self) -> &Heap {
        &self.machine.store().heap
    }

    pub fn writer<'a>(&'a self, heap: &'a Heap) -> Writer<'a> {
        self.world.writer(self.machine.store(), heap)
    }

    /// The value of a short sum of small numbers, which is quicker evaluated than compiled. Anything
    /// else, and any error, is left to a query.
    pub fn short_value(&mut self, heap: &Heap, expression: Cell) -> Option<Number> {
        const SHORT_CELLS: usize = 64;
        let World { environment, evaluator, notation, .. } = &mut self.world;
        let is_quick = |cell: &Cell| match cell.indicator() {
            Some(found) => environment
                .functions
                .get(found)
                .and_then(|function| function.word)
                .is_some_and(|op| !matches!(op, WordOp::ShiftLeft | WordOp::ShiftRight)),
            None => {
                cell.is_constant() && cell.as_decimal().is_none_or(|(_, scale)| scale.abs() < 100)
            }
        };
        if heap.len() > SHORT_CELLS || evaluator.depth() > 0 || !heap.cells().iter().all(is_quick) {
            return None;
        }
        let mut scope = EvaluationScope {
            heap,
            atoms: &notation.atoms,
            environment,
            is_user_function: &|_| false,
            latest: &|_| None,
            free_bytes: usize::MAX,
        };
        let progress = evaluator.start(&mut scope, expression);
        evaluator.unwind(0, &mut environment.cx);
        environment.cx.warning.take().is_none().then_some(())?;
        match progress.ok()? {
            EvaluationProgress::Done(value) if environment.cx.calculating => {
                symbolic::rounded_answer(&environment.cx, value).ok()
            }
            EvaluationProgress::Done(value) => Some(value),
            EvaluationProgress::Call(..) => None,
        }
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

    /// Keeps a value of the running query for `$Name`.
    pub fn remember(&mut self, name: &str, term: Cell) {
        // Old answers must never be the reason that a new query runs out of memory.
        let most_bytes = self.cx().max_memory / 8;
        self.world.recall.remember(name, &self.machine.store().heap, term, most_bytes);
    }

    /// The same for a value from outside.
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
        self.function(indicator).is_some() || self.is_user_function(indicator)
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
        if self.world.has_tables {
            self.world.tables = Default::default();
        }
    }

    /// Adds a clause that was read from the current origin, and takes it if it keeps its text.
    pub fn add_clause(&mut self, read: &mut ReadTerm) -> Result<Added, Thrown> {
        let add = |engine: &mut Engine, read: &mut ReadTerm| {
            Access::new(engine.machine.store_mut(), &mut engine.world).add_read_clause(read)
        };
        let added = match add(self, read) {
            Err((exception, _)) if exception.is_out_of_memory() => {
                // The clause's atoms must outlast the collection.
                self.world.deferred.push(read.clone());
                self.collect_for_retry();
                self.world.deferred.pop();
                add(self, read)
            }
            added => added,
        };
        added.map_err(|(exception, address)| {
            self.thrown_by(exception, Some(&mut read.term.heap)).at(address)
        })
    }

    /// Keeps a goal for later, with the text of the query that asked for it.
    pub fn defer(&mut self, term: Snapshot) {
        let excerpt = self
            .query_source_map()
            .map(|source_map| source_map.excerpt.clone())
            .unwrap_or_default();
        let goal = ReadTerm { term, source_map: SourceMap { excerpt, ..SourceMap::default() } };
        self.world.budget.deferred += goal.bytes();
        self.world.deferred.push(goal);
    }

    /// How many goals of `initialization/1` are waiting.
    pub fn deferred_count(&self) -> usize {
        self.world.deferred.len()
    }

    /// Puts those after the first `older` in the order in which they are to be taken.
    pub fn order_deferred(&mut self, older: usize) {
        self.world.deferred[older..].reverse();
    }

    /// Each goal waits here until its turn, where the collector sees its atoms.
    pub fn take_deferred(&mut self, older: usize) -> Option<ReadTerm> {
        let goal = (self.deferred_count() > older).then(|| self.world.deferred.pop())??;
        self.world.budget.deferred -= goal.bytes();
        Some(goal)
    }
}
