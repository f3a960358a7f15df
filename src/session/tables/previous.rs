//! `previous(Expression)` in a table's query: its value in the last row that got that far.
//!
//! In the first row there is none. What is computed from it then stays unbound, which is an empty cell
//! and nothing to a total, and a test that needs it fails.

use super::filters::Rewriter;
use crate::term::{Cell, atom};

impl Rewriter<'_> {
    /// The address of the argument, if the part at an address is a call of `previous/1`.
    pub(super) fn previous_argument(&self, address: usize) -> Option<usize> {
        let term = self.line.heap()[address];
        self.is_call(term, "previous", 1).then(|| term.address())
    }

    /// Takes the innermost call out of a goal into one before it, and returns where the goal now is.
    pub(super) fn rewrite_previous(&mut self, mut goal: usize) -> Option<usize> {
        let parts = self.line.addresses(goal);
        let call = *parts[1..].iter().rfind(|&&part| self.previous_argument(part).is_some())?;
        let expression = self.previous_argument(call)?;
        let whole = self.line.heap()[goal];
        if whole.is(atom::IS, 2) && call == whole.address() + 1 {
            // The value may be a text or a date.
            self.put(goal, Cell::compound(atom::UNIFY, 2, whole.address()));
        }
        let earlier = self.line.read.term.heap.new_var();
        let mut value = self.line.heap()[expression];
        if !value.is_var() {
            let result = self.line.read.term.heap.new_var();
            let evaluation = self.line.build(atom::IS, &[result, value], expression);
            goal = self.precede(goal, evaluation);
            value = result;
        }
        let name = self.line.engine.intern("$previous");
        let index = Cell::int(self.previous_values.len() as i64);
        let exchange = self.line.build(name, &[index, value, earlier], call);
        self.previous_values.push(earlier);
        self.put(call, earlier);
        Some(self.precede(goal, exchange))
    }

    /// Lets each goal that needs a previous value run only if there is one.
    pub(super) fn guard_first_row(&mut self) {
        let mut optional = self.previous_values.clone();
        for address in self.line.goals() {
            let goal = self.line.heap()[address];
            let name = goal.indicator().map_or("", |found| self.line.name(found.name));
            let result = match name {
                "$previous" => continue,
                "$running" => Some(goal.address() + 2),
                "is" | "=" if self.column_at(goal.address()).is_none() => Some(goal.address()),
                _ => None,
            };
            let result = result.map(|address| self.line.heap()[address]);
            let is_new = |cell: &Cell| cell.is_var() && !optional.contains(cell);
            let result = result.filter(is_new);
            let mut needed = self.line.heap().variables(goal);
            needed.retain(|variable| optional.contains(variable));
            if needed.is_empty() {
                continue;
            }
            let values = self.line.build(atom::PAIRS, &needed, address);
            let ground = self.line.engine.intern("ground");
            let has_values = self.line.build(ground, &[values], address);
            let mut guarded = self.line.build(atom::ARROW, &[has_values, goal], address);
            if let Some(result) = result {
                guarded = self.line.build(atom::SEMICOLON, &[guarded, atom::TRUE.into()], address);
                optional.push(result);
            }
            self.put(address, guarded);
        }
    }
}
