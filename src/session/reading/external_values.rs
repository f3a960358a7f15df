//! Values that a query does not compute: those given from outside, and those of earlier answers.

use crate::engine::{ExternalValue, Inline};
use crate::session::{Diagnostic, Session};
use crate::syntax::{ReadTerm, parse_number};
use crate::term::error::{Formal, Object};
use crate::term::{Cell, Heap, atom};

#[derive(Default)]
pub struct ExternalValues {
    values: Vec<(String, ExternalValue)>,
    /// Whether the source being read gets them as `Name`, and not only as `$Name`.
    pub by_name: bool,
}

impl ExternalValues {
    fn get(&self, name: &str) -> Option<&ExternalValue> {
        self.values.iter().find(|(own, _)| own == name).map(|(_, value)| value)
    }
}

impl Session {
    /// Gives a name the number that a text spells, or else the text as an atom.
    pub(crate) fn give_text(&mut self, name: &str, text: &str) {
        self.give(name, self.external_value(text));
    }

    pub(in crate::session) fn external_value(&self, text: &str) -> ExternalValue {
        let number = parse_number(text.trim(), self.engine.notation().lexer(self.engine.cx()));
        number.map_or_else(|_| ExternalValue::Text(text.into()), ExternalValue::Number)
    }

    pub(crate) fn give(&mut self, name: &str, value: ExternalValue) {
        let mut heap = Heap::default();
        let term = self.external_term(&mut heap, value.clone());
        self.engine.remember_given(name, &heap, term);
        self.given.values.retain(|(own, _)| own != name);
        self.given.values.push((name.into(), value));
    }

    fn external_term(&mut self, heap: &mut Heap, value: ExternalValue) -> Cell {
        match value {
            ExternalValue::Number(number) => heap.number(number),
            ExternalValue::Text(text) => self.engine.settings().0.atoms.intern(&text).into(),
        }
    }

    /// Binds each `$X` of a term to the latest value of `X`, and each given name to its value.
    pub(in crate::session) fn recall_variables(
        &mut self,
        read: &mut ReadTerm,
    ) -> Result<(), Diagnostic> {
        let by_name = self.given.by_name && !read.term.term().is(atom::NECK, 2);
        for variable in &mut read.source_map.variables {
            let (written, heap) =
                (read.source_map.excerpt.slice(variable.name), &mut read.term.heap);
            let (name, address) = (written.strip_prefix('$').unwrap_or(written), variable.address);
            if name == written && !by_name {
                continue;
            }
            let given = self.given.get(name).cloned();
            variable.is_given = given.is_some();
            let recalled = match (self.engine.recall(name).filter(|_| name != written), given) {
                (Some(value), _) => {
                    heap[address] = value.restore(heap);
                    self.engine.reserve_for_code(heap, heap[read.term.root])
                }
                (None, Some(value)) => {
                    heap[address] = self.external_term(heap, value);
                    Ok(())
                }
                (None, None) if name == written => Ok(()),
                (None, None) => {
                    let culprit = Cell::from(self.engine.settings().0.atoms.intern(name));
                    Err(Formal::Existence(Object::Variable, culprit.into()).into())
                }
            };
            if let Err(exception) = recalled {
                let thrown = self.engine.thrown_by(exception, Some(heap)).at(address);
                return Err(self.describe_unstarted(&thrown, read));
            }
        }
        Ok(())
    }

    /// Wraps each given variable that the term's own arithmetic reads, so that a text in it is
    /// refused even if it spells `pi`.
    pub(in crate::session) fn guard_given(&self, read: &mut ReadTerm) {
        let (heap, source_map) = (&mut read.term.heap, &mut read.source_map);
        let may_be_text = source_map
            .variables
            .iter()
            .filter(|variable| variable.is_given && !heap[variable.address].is_number());
        let given: Vec<Cell> = may_be_text.map(|variable| Cell::var(variable.address)).collect();
        if given.is_empty() {
            return;
        }
        for address in self.evaluated_variables(heap) {
            let term = heap[address];
            if given.contains(&term) {
                heap[address] = heap.compound(atom::GIVEN, &[term]);
                let span = source_map.spans.get(address).copied().unwrap_or_default();
                source_map.spans.resize(heap.len(), span);
            }
        }
    }

    /// The addresses at which a term's own arithmetic reads a variable.
    pub(in crate::session) fn evaluated_variables(&self, heap: &Heap) -> Vec<usize> {
        let operands = |goal: &Cell| {
            let found = goal.indicator().filter(|&found| !self.engine.is_user_predicate(found));
            let evaluates_first = || {
                found
                    .and_then(|found| self.engine.builtin(found))
                    .is_some_and(|row| row.evaluates_first)
            };
            match Inline::of_goal(*goal) {
                Some(Inline::Is) => goal.address() + 1..goal.address() + 2,
                Some(Inline::Compare(_)) => goal.arguments(),
                _ if evaluates_first() => goal.address()..goal.address() + 1,
                _ => 0..0,
            }
        };
        let (mut pending, mut found): (Vec<usize>, _) =
            (heap.cells().iter().flat_map(operands).collect(), Vec::new());
        while let Some(address) = pending.pop() {
            let term = heap[address];
            found.extend(term.is_var().then_some(address));
            let function = term.indicator().and_then(|found| self.engine.function(found));
            let has_mode = function.is_some_and(|function| function.takes_mode());
            pending.extend(term.arguments().take(term.arity() - usize::from(has_mode)));
        }
        found
    }
}
