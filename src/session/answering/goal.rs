//! Changes that a term goes through before it is compiled as a query.

use crate::engine::{Engine, Inline};
use crate::syntax::{ReadTerm, Span, Variable};
use crate::term::{Atom, Cell, Heap, Indicator, atom};

/// Rewrites a term as `Value is Expression`, and returns the address of that goal. The new
/// variable is the term's last, and has no name.
pub fn as_evaluation(read: &mut ReadTerm, expression: usize) -> usize {
    as_call(read, atom::IS, expression)
}

/// The same with another predicate in the place of `is/2`.
pub fn as_call(read: &mut ReadTerm, predicate: Atom, expression: usize) -> usize {
    let heap = &mut read.term.heap;
    let spans = &mut read.source_map.spans;
    let span = spans.get(expression).copied().unwrap_or_default();
    let value = heap.len();
    let goal = heap.compound(predicate, &[Cell::var(value), heap[expression]]);
    read.term.root = heap.push(goal);
    spans.resize(heap.len(), span);
    read.source_map.variables.push(Variable {
        name: Span::default(),
        address: value,
        repeated: false,
        is_given: false,
    });
    read.term.root
}

/// Hands a goal to the tracer if that is on, or if the goal itself turns it on.
pub fn traced_if_wanted(engine: &mut Engine, read: &mut ReadTerm, goal: usize) -> usize {
    let whole = read.term.heap.get(goal);
    let heap = &mut read.term.heap;
    let is_trace = |name| {
        engine.notation().atoms.name(name) == "trace"
            && !engine.definitions().is_user_predicate(Indicator::new(name, 0))
    };
    let turns_it_on = heap
        .unpack(whole, atom::COMMA)
        .is_some_and(|[first, _]| first.as_atom().is_some_and(is_trace));
    if engine.queries().is_running() || !(engine.settings().is_tracing || turns_it_on) {
        return goal;
    }
    let traced = heap.compound(engine.intern("$trace"), &[whole]);
    heap.push(traced)
}

/// Wraps each variable with a value from outside where the term's own arithmetic reads it. A text
/// in it is then refused even if it spells `pi`.
pub fn guard_external_text(engine: &Engine, read: &mut ReadTerm) {
    let heap = &mut read.term.heap;
    let source_map = &mut read.source_map;
    let may_be_text = source_map
        .variables
        .iter()
        .filter(|variable| variable.is_given && !heap[variable.address].is_number());
    let given: Vec<Cell> = may_be_text.map(|variable| Cell::var(variable.address)).collect();
    if given.is_empty() {
        return;
    }
    for address in evaluated_variables(engine, heap) {
        let term = heap[address];
        if given.contains(&term) {
            heap[address] = heap.compound(atom::GIVEN, &[term]);
            let span = source_map.spans.get(address).copied().unwrap_or_default();
            source_map.spans.resize(heap.len(), span);
        }
    }
}

/// The addresses at which a term's own arithmetic reads a variable.
pub fn evaluated_variables(engine: &Engine, heap: &Heap) -> Vec<usize> {
    let operands = |goal: &Cell| {
        let found =
            goal.indicator().filter(|&found| !engine.definitions().is_user_predicate(found));
        let evaluates_first = || {
            found
                .and_then(|found| engine.definitions().builtin(found))
                .is_some_and(|row| row.evaluates_first)
        };
        match Inline::of_goal(*goal) {
            Some(Inline::Is) => goal.address() + 1..goal.address() + 2,
            Some(Inline::Compare(_)) => goal.arguments(),
            _ if goal.is(atom::VALUES, 2) => goal.address() + 1..goal.address() + 2,
            _ if evaluates_first() => goal.address()..goal.address() + 1,
            _ => 0..0,
        }
    };
    let mut pending: Vec<usize> = heap.cells().iter().flat_map(operands).collect();
    let mut found = Vec::new();
    while let Some(address) = pending.pop() {
        let term = heap[address];
        if term.is_var() {
            found.push(address);
        }
        let function = engine.definitions().function_in_force(term);
        let has_mode = function.is_some_and(|function| function.takes_mode());
        // A test is a goal, and has been looked at as one.
        let has_test = function.is_some_and(|function| function.is_conditional());
        let operands = term.arguments().take(term.arity() - usize::from(has_mode));
        pending.extend(operands.skip(usize::from(has_test)));
    }
    found
}
