//! What a name means at present: a function, a predicate, or a variable's latest value.

use crate::engine::builtin::{self, Predicate};
use crate::engine::database::{Origin, Space};
use crate::engine::world::World;
use crate::eval::{Function, Provenance};
use crate::syntax::ReadTerm;
use crate::term::{Cell, Indicator, Snapshot};

#[derive(Clone, Copy)]
pub struct Definitions<'a> {
    world: &'a World,
}

impl<'a> Definitions<'a> {
    pub(super) fn of(world: &'a World) -> Self {
        Definitions { world }
    }

    /// The built-in function of this name.
    pub fn function(self, indicator: Indicator) -> Option<&'static Function> {
        self.world.environment.functions.get(indicator)
    }

    pub fn builtin(self, indicator: Indicator) -> Option<&'static Predicate> {
        builtin::find(self.world.notation.atoms.name(indicator.name), indicator.arity, Space::User)
            .map(|(_, row)| row)
    }

    pub fn is_user_predicate(self, indicator: Indicator) -> bool {
        self.world.database.user_procedure(indicator).is_some()
    }

    /// Whether the user has the predicate that makes this a function.
    pub fn is_user_function(self, indicator: Indicator) -> bool {
        self.world.is_user_function(indicator)
    }

    /// Whether the calculator's `=` has given this name and arity a meaning.
    pub fn is_named(self, indicator: Indicator) -> bool {
        self.world.is_named(indicator)
    }

    /// The built-in function that evaluates a term, unless the user has taken its name.
    pub fn function_in_force(self, term: Cell) -> Option<&'static Function> {
        self.world.function_in_force(term.indicator()?)
    }

    /// Whether a goal of this name would find a definition.
    pub fn is_predicate(self, indicator: Indicator) -> bool {
        self.is_user_predicate(indicator) || self.builtin(indicator).is_some()
    }

    /// Whether a term of this name could be evaluated.
    pub fn is_function(self, indicator: Indicator) -> bool {
        self.world.is_function(indicator)
    }

    /// Whether a term on its own is evaluated. Where a name is both a function and a predicate, the
    /// predicate wins, unless it is an extension or `=` has defined the function.
    pub fn is_expression(self, term: Cell) -> bool {
        let is_core_predicate =
            |found| self.builtin(found).is_some_and(|row| row.provenance != Provenance::Extension);
        let is_only_a_function = |found| {
            // No predicate has the name of a basic operation, and looking takes time.
            let is_basic = self.function(found).is_some_and(Function::is_basic);
            self.is_function(found)
                && !self.is_user_predicate(found)
                && (is_basic || !is_core_predicate(found))
        };
        let is_recalled = term.is_var() && self.world.environment.recalls_variables;
        self.world.environment.cx.rules().bare_expressions
            && (term.is_number()
                || is_recalled
                || term
                    .indicator()
                    .is_some_and(|found| is_only_a_function(found) || self.is_named(found)))
    }

    /// The user's predicates, among the first `searched` names that the session met.
    pub fn user_predicates(self, searched: usize) -> impl Iterator<Item = Indicator> {
        let database = &self.world.database;
        database.user_procedures(searched).into_iter().map(|id| database[id].indicator())
    }

    /// Whether the user has this predicate, and no file owns it.
    pub fn is_interactive_predicate(self, indicator: Indicator) -> bool {
        let database = &self.world.database;
        let declared = database.user_procedure(indicator).and_then(|id| database[id].declaration());
        declared.is_some_and(|declared| declared.owner == Origin::Interactive && !declared.dynamic)
    }

    /// The rules of a user's predicate, unless it has many.
    pub fn rules_of(self, indicator: Indicator) -> Vec<&'a ReadTerm> {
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

    /// The latest value of a variable, if that is a number, an expression of numbers or a list of those.
    pub fn recall_expression(self, name: &str) -> Option<&'a Snapshot> {
        self.world.history.get(name).filter(|value| {
            self.world.is_made_of_numbers_or_list(&value.heap, value.term(), |_| false)
        })
    }
}
