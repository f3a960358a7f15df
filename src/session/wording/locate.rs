//! Which token of a term to mark for an error.

use crate::engine::Place;
use crate::syntax::Span;
use crate::term::{Cell, Indicator, atom};

impl Place<'_> {
    pub fn span(self) -> Span {
        self.source_map.spans.get(self.address).copied().unwrap_or(Span::START)
    }

    /// The addresses of this subterm and all within it, as far as they were written.
    fn addresses(self) -> impl Iterator<Item = usize> {
        let mut pending = vec![self.address];
        std::iter::from_fn(move || {
            let address = pending.pop()?;
            pending.extend(
                self.term.heap[address]
                    .arguments()
                    .rev()
                    .filter(|&argument| argument < self.source_map.spans.len()),
            );
            Some(address)
        })
    }

    /// The one subterm here with this name and arity.
    fn only(self, culprit: Indicator) -> Option<Self> {
        let mut found = self
            .addresses()
            .filter(|&address| self.term.heap[address].indicator() == Some(culprit));
        match (found.next(), found.next()) {
            (Some(address), None) => Some(Place { address, ..self }),
            _ => None,
        }
    }

    /// An instruction knows only the goal that it called. If the fault arose deeper, as within
    /// `findall/3`, this finds the culprit's text wherever that is beyond doubt.
    pub fn narrowed(self, culprit: Indicator) -> Self {
        if self.term.heap[self.address].indicator() == Some(culprit) {
            return self;
        }
        let whole = Place { address: self.term.root, ..self };
        match self.only(culprit) {
            Some(place) => place,
            None if self.has_variable() => whole.only(culprit).unwrap_or(self),
            None => self,
        }
    }

    /// Whether the culprit may have come here through a variable.
    fn has_variable(self) -> bool {
        let term = self.term.heap[self.address];
        term.is_var() || term.arguments().any(|argument| self.term.heap[argument].is_var())
    }

    /// Whether this lies on the right of an `is/2` whose left side is a number, as in `10 is X + 3`.
    pub fn is_in_backward_is(self) -> bool {
        let heap = &self.term.heap;
        let is_backward = |goal: &&Cell| goal.is(atom::IS, 2) && heap.arg(**goal, 0).is_number();
        heap.cells().iter().filter(is_backward).any(|goal| {
            Place { address: goal.address() + 1, ..self }
                .addresses()
                .any(|address| address == self.address)
        })
    }

    /// The argument that must have been unbound, if just one is a variable.
    pub fn unbound_argument(self) -> Self {
        let heap = &self.term.heap;
        let mut variables =
            heap[self.address].arguments().filter(|&argument| heap[argument].is_var());
        match (variables.next(), variables.next()) {
            (Some(address), None) => Place { address, ..self },
            _ => self,
        }
    }
}
