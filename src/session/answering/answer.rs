//! Solutions as text, and their values kept for `$X` and `ans`.

use rustc_hash::FxHashSet;

use crate::session::{Session, Solution, Value};
use crate::syntax::{ReadTerm, VariableNames, WriteOptions, letter_name};
use crate::term::error::Exception;
use crate::term::{Cell, Heap};

/// The priority of what may follow `X = ` without brackets.
const RIGHT_OF_EQUALS: u16 = 699;

/// Whether a variable is one whose value matters to its writer.
pub(in crate::session) fn is_shown(name: &str) -> bool {
    !name.starts_with(['_', '$'])
}

impl Session {
    fn value(&self, heap: &Heap, term: Cell, names: &VariableNames) -> Result<Value, Exception> {
        let writer = self.engine.writer(heap);
        let unrounded = |number: &_| self.engine.environment().unrounded(number);
        let options = WriteOptions {
            names: Some(names),
            as_answer: Some(&unrounded),
            ..WriteOptions::QUOTED
        };
        let text = writer.to_string(term, options)?;
        Ok(Value {
            text,
            number: heap.as_number(term),
            loose: writer.needs_brackets(term, RIGHT_OF_EQUALS),
        })
    }

    pub(in crate::session) fn expression_value(&mut self) -> Result<Value, Exception> {
        let term = self.engine.bindings().last().map_or(Cell::int(0), |(_, term)| term);
        let value = self.value(self.engine.heap(), term, &VariableNames::default())?;
        self.engine.settings().1.latest_answer = value.number.clone();
        Ok(value)
    }

    /// The answer to an expression that needs no query.
    pub(in crate::session) fn short_answer(
        &mut self,
        read: &mut ReadTerm,
        expression: usize,
    ) -> Option<Value> {
        let heap = &mut read.term.heap;
        self.engine.notation().answers.places.is_none().then_some(())?;
        let number = self.engine.short_value(heap, heap.get(expression))?;
        let term = heap.number(number);
        let value = self.value(heap, term, &VariableNames::default()).ok()?;
        self.engine.settings().1.latest_answer.clone_from(&value.number);
        Some(value)
    }

    /// Names for what a solution leaves unbound: the query's own, or else `_A`, `_B` and on.
    fn variable_names(&self) -> VariableNames {
        let bindings = self
            .engine
            .bindings()
            .filter(|(name, term)| !name.starts_with('$') && (term.is_var() || term.is_compound()));
        if bindings.clone().next().is_none() {
            return VariableNames::default();
        }
        let (shown, hidden) = (
            bindings.clone().filter(|(name, _)| is_shown(name)),
            bindings.filter(|(name, _)| !is_shown(name)),
        );
        let mut names: VariableNames =
            hidden.chain(shown.clone()).map(|(name, term)| (term, name.to_owned())).collect();
        let mut unnamed = shown
            .flat_map(|(_, term)| self.engine.heap().subterms(term))
            .filter(|term| term.is_var())
            .peekable();
        if unnamed.peek().is_some() {
            let taken: FxHashSet<&str> = self.engine.bindings().map(|(name, _)| name).collect();
            let mut fresh = (0..)
                .map(|index| format!("_{}", letter_name(index)))
                .filter(|name| !taken.contains(name.as_str()));
            // Past a few thousand, names would cost more than the term.
            for var in unnamed.take(10_000) {
                names.entry(var).or_insert_with(|| fresh.next().unwrap_or_default());
            }
        }
        names
    }

    pub(in crate::session) fn solution(&mut self) -> Result<Solution, Exception> {
        let names = self.variable_names();
        let is_bound = |name: &str, term: Cell| {
            !term.is_var() || names.get(&term).is_some_and(|its_name| its_name != name)
        };
        let (mut bindings, mut terms) = (Vec::new(), Vec::new());
        let mut bytes = 0;
        for (name, term) in
            self.engine.bindings().filter(|&(name, term)| is_shown(name) && is_bound(name, term))
        {
            let value = self.value(self.engine.heap(), term, &names)?;
            bytes += value.bytes();
            self.engine.reserve(bytes)?;
            bindings.push((name.to_owned(), value));
            terms.push(term);
        }
        for ((name, value), term) in bindings.iter().zip(terms) {
            self.engine.remember(name, term);
            if value.number.is_some() {
                self.engine.settings().1.latest_answer.clone_from(&value.number);
            }
        }
        Ok(Solution { bindings })
    }
}
