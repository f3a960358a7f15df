//! Whether a term is an arithmetic expression, which decides what `=` and `==` mean in the calculator.

use super::World;
use crate::engine::vm::Store;
use crate::term::{Cell, Heap, Indicator, atom};

impl World {
    /// Whether a term of this name could be evaluated.
    pub fn is_function(&self, indicator: Indicator) -> bool {
        self.environment.functions.get(indicator).is_some()
            || self.database.is_user_function(indicator)
            || (indicator.arity == 0 && self.environment.assigned.contains(indicator))
    }

    /// Whether a dereferenced term is made of numbers and functions alone, and of variables for which
    /// `has_value` holds. A text from outside is no function, even if it spells `pi`.
    pub fn is_made_of_numbers(
        &self,
        heap: &Heap,
        term: Cell,
        has_value: impl Fn(Cell) -> bool,
    ) -> bool {
        let is_value = |part: Cell| match part.indicator() {
            None => part.is_number() || has_value(part),
            Some(found)
                if found.arity == 0 && self.environment.external_atoms.contains(&found.name) =>
            {
                false
            }
            Some(found) => self.is_function(found),
        };
        if !term.is_compound() {
            return is_value(term);
        }
        // Lists and rounding modes are arguments of functions, but have no value themselves.
        let is_argument = |part: Cell| {
            part.is(atom::DOT, 2)
                || part
                    .as_atom()
                    .is_some_and(|name| name == atom::NIL || name.division_mode().is_some())
        };
        is_value(term) && heap.subterms(term).all(|part| is_argument(part) || is_value(part))
    }

    /// The same for a term of the running query, in which a variable may have a latest value.
    pub fn is_numeric(&self, store: &Store, term: Cell) -> bool {
        self.is_made_of_numbers(&store.heap, term, |variable| {
            self.query.latest_of(store, variable).is_some()
        })
    }
}
