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
        let is_all_arithmetic = self.engine.definitions().is_expression(whole)
            || whole.is(atom::IDENTICAL, 2)
            || whole.is(atom::NOT_IDENTICAL, 2);
        let evaluated = if is_all_arithmetic {
            self.addresses(self.read.term.root).into_iter().collect()
        } else {
            evaluated_variables(self.engine, self.heap()).into_iter().collect()
        };
        self.recall_at(evaluated);
    }

    /// A variable whose latest value is a list stands for it as the argument of any function.
    pub(super) fn use_recalled_lists(&mut self) {
        if self.read.source_map.variables.is_empty() || !self.engine.environment().recalls_variables
        {
            return;
        }
        let mut calls = self.addresses(self.read.term.root);
        calls.retain(|&part| self.heap()[part].is_compound() && self.is_numeric(part));
        let arguments = calls.into_iter().flat_map(|call| self.heap()[call].arguments());
        self.recall_at(arguments.filter(|&argument| self.is_list(argument)).collect());
    }

    fn recall_at(&mut self, evaluated: FxHashSet<usize>) {
        let whole = self.whole();
        let parts = self.addresses(self.read.term.root);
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
