//! A variable whose latest value is a term, as after `Net = 3 * 19.99`, stands for that term in
//! arithmetic. The engine itself only recalls numbers.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Line;
use crate::session::answering::evaluated_variables;
use crate::term::{Cell, atom};

impl Line<'_> {
    pub(super) fn use_recalled_expressions(&mut self) {
        let source_map = &self.read.source_map;
        let holds_expression = |name| {
            self.engine
                .definitions()
                .recall_expression(name)
                .is_some_and(|value| !value.term().is_number())
        };
        let mut names =
            source_map.variables.iter().map(|variable| source_map.excerpt.slice(variable.name));
        if !self.engine.environment().recalls_variables || !names.any(holds_expression) {
            return;
        }
        let whole = self.whole();
        let parts = self.addresses(self.read.term.root);
        let is_all_arithmetic = self.engine.definitions().is_expression(whole)
            || whole.is(atom::IDENTICAL, 2)
            || whole.is(atom::NOT_IDENTICAL, 2);
        let evaluated: FxHashSet<usize> = if is_all_arithmetic {
            parts.iter().copied().collect()
        } else {
            evaluated_variables(self.engine, self.heap()).into_iter().collect()
        };
        // A goal could bind a variable that occurs elsewhere, and it then has that value instead.
        let result = whole.is(atom::IS, 2).then(|| whole.address());
        let mut is_only_evaluated: FxHashMap<Cell, bool> = FxHashMap::default();
        for &address in parts.iter().filter(|&&address| self.heap()[address].is_var()) {
            *is_only_evaluated.entry(self.heap()[address]).or_insert(true) &=
                evaluated.contains(&address) || Some(address) == result;
        }
        for address in evaluated {
            if is_only_evaluated.get(&self.heap()[address]) == Some(&true) {
                self.replace_by_latest(address);
            }
        }
    }
}
