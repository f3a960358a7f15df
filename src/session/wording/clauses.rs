//! Warnings about a clause that has just been added.

use super::{Diagnostic, Wording};
use crate::engine::{Added, Origin};
use crate::eval::Provenance;
use crate::syntax::{SourceMap, is_shown};
use crate::term::{Cell, Indicator, Snapshot};

impl Wording<'_> {
    /// Warns of the first few variables of a clause that occur only once.
    pub fn singleton_warnings(source_map: &SourceMap) -> impl Iterator<Item = Diagnostic> {
        const MAX_SINGLETONS: usize = 5;
        let singletons = source_map.variables.iter().filter(|variable| !variable.repeated);
        let warnings = singletons.filter_map(|variable| {
            let name =
                Some(source_map.excerpt.slice(variable.name)).filter(|name| is_shown(name))?;
            let message = format!("singleton variable {name}: it occurs only once in this clause");
            let hint = format!("check its spelling, or write _{name} if that is meant");
            Some(Diagnostic::warning(message).at(&source_map.excerpt, variable.name).hint([hint]))
        });
        warnings.take(MAX_SINGLETONS)
    }

    /// Programs often have both `p/1` and `p/2`, so a user's function counts only on numbers.
    pub fn could_be_expression(&self, fact: &Snapshot) -> bool {
        let term = fact.term();
        let is_evaluable =
            match term.indicator().and_then(|found| self.engine.definitions().function(found)) {
                Some(function) => function.provenance != Provenance::Extension,
                None => term.is_compound() && fact.heap.args(term).all(Cell::is_number),
            };
        is_evaluable && self.engine.definitions().is_expression(term)
    }

    /// A warning about what the clause did to its predicate. `previous` is the predicate of the
    /// clause before it.
    pub fn predicate_warning(
        &self,
        added: &Added,
        previous: Option<Indicator>,
        is_fact: bool,
        is_evaluable: bool,
    ) -> Option<Diagnostic> {
        let indicator = added.indicator;
        let is_first_fact = is_fact && !added.continues;
        let is_discontiguous =
            added.continues && !added.may_be_discontiguous && previous != Some(indicator);
        let name = || self.indicator_text(indicator);
        let (message, hint) = match &added.replaced {
            Some(Origin::File(file)) => (format!("this replaces the {} from {file}", name()), None),
            Some(Origin::Interactive) => {
                (format!("this replaces the {} that was typed in", name()), None)
            }
            None if let Some(file) = &added.extends => (
                format!("this adds a clause to the end of {} from {file}", name()),
                Some("to change that predicate, edit the file and consult it again".into()),
            ),
            None if is_discontiguous => (
                format!("the clauses of {} do not stand together", name()),
                Some(format!("if that is meant, declare :- discontiguous {}.", name())),
            ),
            None if is_first_fact && is_evaluable => (
                format!("this is stored as a fact, though {} is a function", name()),
                Some("with ?- before it, it would be evaluated".into()),
            ),
            None if is_first_fact
                && self
                    .engine
                    .definitions()
                    .builtin(indicator)
                    .is_some_and(|row| row.is_command) =>
            {
                (
                    format!("this is stored as a fact, which hides the built-in {}", name()),
                    Some("with :- or ?- before it, it would be run".into()),
                )
            }
            None => return None,
        };
        Some(Diagnostic::warning(message).hint(hint))
    }
}
