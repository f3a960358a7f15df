//! What a name means in arithmetic, and whether a term is an expression. That decides what a line of
//! the calculator asks for.

use super::World;
use crate::engine::database::Space;
use crate::engine::vm::Store;
use crate::eval::{Function, NamedFunction, Provenance, Value};
use crate::syntax::WriteOptions;
use crate::term::error::Exception;
use crate::term::{Cell, Heap, Indicator, atom};

impl World {
    /// Whether the user has the predicate that makes this a function.
    pub fn is_user_function(&self, indicator: Indicator) -> bool {
        self.database.is_user_function(self.environment.names.callee(indicator))
    }

    /// The function that `=` has defined, unless a program has since replaced or removed its clause.
    pub fn named_function(&self, function: Indicator) -> Option<&NamedFunction> {
        let named = self.environment.names.function(function)?;
        let id =
            self.database.find(Indicator::new(named.predicate, function.arity + 1), Space::User)?;
        let clauses = self.database[id].clauses();
        let first = clauses.rule(clauses.positions().next()?)?;
        std::ptr::eq(&*first.read, named.clause.as_ptr()).then_some(named)
    }

    /// Whether `=` has given this name a meaning. On a line it then wins over any predicate.
    pub fn is_named(&self, indicator: Indicator) -> bool {
        self.environment.names.contains(indicator)
            && (indicator.arity == 0 || self.named_function(indicator).is_some())
    }

    /// The built-in function that a term of this name is evaluated by.
    pub fn function_in_force(&self, indicator: Indicator) -> Option<&'static Function> {
        let function = self.environment.functions.get(indicator)?;
        let yields =
            function.provenance == Provenance::Extension && self.is_user_function(indicator);
        (!yields).then_some(function)
    }

    /// Whether a term of this name could be evaluated.
    pub fn is_function(&self, indicator: Indicator) -> bool {
        self.environment.functions.get(indicator).is_some()
            || self.is_user_function(indicator)
            || self.is_named(indicator)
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
            _ if self.evaluator.shadowed_value(part).is_some() => true,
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
        // A test, an index or a date is no expression either, so only evaluating such a call can tell.
        let has_other_arguments = |part: Cell| {
            let function = part.indicator().and_then(|found| self.function_in_force(found));
            function.is_some_and(Function::has_unevaluated_arguments)
        };
        is_value(term)
            && (heap.subterms(term).all(|part| is_argument(part) || is_value(part))
                || heap.subterms(term).any(has_other_arguments))
    }

    /// The same, or whether it is a list of such terms.
    pub fn is_made_of_numbers_or_list(
        &self,
        heap: &Heap,
        term: Cell,
        has_value: impl Fn(Cell) -> bool,
    ) -> bool {
        if !term.is(atom::DOT, 2) {
            return self.is_made_of_numbers(heap, term, has_value);
        }
        let mut are_numeric = true;
        let end = heap.walk_list(term, |item| {
            are_numeric = are_numeric && self.is_made_of_numbers(heap, item, &has_value);
        });
        are_numeric && end == atom::NIL.into()
    }

    /// The lines of the calculator that give a variable this value, if arithmetic can use it.
    pub fn variable_definition(
        &self,
        store: &Store,
        name: &str,
        heap: &Heap,
        term: Cell,
    ) -> Result<Option<String>, Exception> {
        if let Some(value) = Value::of(heap, term) {
            let sign = if term.is_number() { "is" } else { "=" };
            return Ok(Some(value.definition(&self.environment.cx, &format!("{name} {sign}"))?.0));
        }
        if !self.is_made_of_numbers_or_list(heap, term, |_| false) {
            return Ok(None);
        }
        let options = WriteOptions { operand_of: Some(699), ..WriteOptions::QUOTED };
        Ok(Some(format!("{name} = {}\n", self.writer(store, heap).to_string(term, options)?)))
    }

    /// Whether a term of the running query is an expression, in which a variable may have a latest value.
    pub fn is_numeric(&self, store: &Store, term: Cell) -> bool {
        self.is_made_of_numbers(&store.heap, term, |variable| {
            self.query.latest_of(store, variable).is_some()
        })
    }
}
