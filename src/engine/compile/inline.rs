//! The goals that become instructions rather than calls.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::code::{Orderings, Relation, TypeTest};
use crate::term::error::{Exception, Type};
use crate::term::{Cell, Extent, Heap, Indicator, Snapshot, atom};

#[derive(Clone, Copy)]
pub enum Inline {
    True,
    Fail,
    Cut,
    And,
    Or,
    IfThen,
    /// `*->`, which unlike the others is not ISO's, and yields to a user's own.
    SoftIf,
    Not,
    Call,
    Catch,
    Unify,
    Is,
    Compare(Orderings),
    Relate(Relation),
    HasType(TypeTest),
}

impl Inline {
    #[inline]
    pub fn of(goal: Indicator) -> Option<Inline> {
        let compare = |less, equal, greater| Inline::Compare(Orderings::of(less, equal, greater));
        Some(match (goal.name, goal.arity) {
            (atom::TRUE, 0) => Inline::True,
            (atom::FAIL | atom::FALSE, 0) => Inline::Fail,
            (atom::CUT, 0) => Inline::Cut,
            (atom::COMMA, 2) => Inline::And,
            (atom::SEMICOLON, 2) => Inline::Or,
            (atom::ARROW, 2) => Inline::IfThen,
            (atom::SOFT_ARROW, 2) => Inline::SoftIf,
            (atom::NOT, 1) => Inline::Not,
            (atom::CALL, 1..=8) => Inline::Call,
            (atom::CATCH, 3) => Inline::Catch,
            (atom::UNIFY, 2) => Inline::Unify,
            (atom::IS, 2) => Inline::Is,
            (atom::LESS, 2) => compare(true, false, false),
            (atom::AT_MOST, 2) => compare(true, true, false),
            (atom::EQUAL, 2) => compare(false, true, false),
            (atom::NOT_EQUAL, 2) => compare(true, false, true),
            (atom::AT_LEAST, 2) => compare(false, true, true),
            (atom::GREATER, 2) => compare(false, false, true),
            (atom::IDENTICAL, 2) => Inline::Relate(Relation::Identical),
            (atom::NOT_IDENTICAL, 2) => Inline::Relate(Relation::NotIdentical),
            (atom::NOT_UNIFIABLE, 2) => Inline::Relate(Relation::NotUnifiable),
            (atom::VAR, 1) => Inline::HasType(TypeTest::Var),
            (atom::NONVAR, 1) => Inline::HasType(TypeTest::Nonvar),
            (atom::ATOM, 1) => Inline::HasType(TypeTest::Atom),
            (atom::NUMBER, 1) => Inline::HasType(TypeTest::Number),
            (atom::INTEGER, 1) => Inline::HasType(TypeTest::Integer),
            (atom::FLOAT, 1) => Inline::HasType(TypeTest::Float),
            (atom::ATOMIC, 1) => Inline::HasType(TypeTest::Atomic),
            (atom::COMPOUND, 1) => Inline::HasType(TypeTest::Compound),
            (atom::CALLABLE, 1) => Inline::HasType(TypeTest::Callable),
            _ => return None,
        })
    }

    #[inline]
    pub fn of_goal(goal: Cell) -> Option<Inline> {
        goal.indicator().and_then(Inline::of)
    }

    /// Whether its arguments are goals of the same body.
    pub fn is_control(self) -> bool {
        matches!(self, Inline::And | Inline::Or | Inline::IfThen | Inline::Not)
    }

    /// Whether it binds nothing and leaves no choice, so that failing needs no undoing.
    pub fn is_test(self) -> bool {
        matches!(self, Inline::Compare(_) | Inline::Relate(_) | Inline::HasType(_))
    }
}

/// The goals of a conjunction, however it is nested.
pub fn conjuncts(heap: &Heap, address: usize) -> impl Iterator<Item = usize> {
    let mut next = Some(address);
    let mut later = Vec::new();
    std::iter::from_fn(move || {
        let mut address = next.take().or_else(|| later.pop())?;
        while heap.get(address).is(atom::COMMA, 2) {
            address = heap.get(address).address();
            later.push(address + 1);
        }
        Some(address)
    })
}

fn is_control(goal: Cell) -> bool {
    Inline::of_goal(goal).is_some_and(Inline::is_control)
}

/// Checks that every goal in a body could be called. The error comes with the address of the goal
/// at fault, unless that is the whole body.
pub fn check_body(heap: &Heap, body: Cell) -> Result<(), (Exception, Option<usize>)> {
    /// A body with more control constructs than this may contain itself.
    const SHORT: usize = 200;
    let mut next = Some((body, None));
    let mut pending = Vec::new();
    let mut constructs = 0;
    let mut seen = FxHashSet::default();
    while let Some((goal, address)) = next {
        if goal.is_number() {
            return Err((Exception::type_error(Type::Callable, body), address));
        }
        if is_control(goal) {
            constructs += 1;
            if constructs < SHORT || seen.insert(goal.address()) {
                pending.extend(goal.arguments().rev());
            } else if matches!(heap.extent(goal), Extent::Cyclic(_)) {
                return Err((Exception::cyclic(), None));
            }
        }
        next = pending.pop().map(|address| (heap.get(address), Some(address)));
    }
    Ok(())
}

/// Whether a term is a short body whose goals are all known, so that it means the same compiled
/// in its place as it would if it were called later.
pub(super) fn is_plain_body(heap: &Heap, body: Cell) -> bool {
    fn fits(heap: &Heap, goal: Cell, goals_left: &mut usize) -> bool {
        *goals_left = goals_left.saturating_sub(1);
        *goals_left > 0
            && goal.indicator().is_some()
            && (!is_control(goal) || heap.args(goal).all(|inner| fits(heap, inner, goals_left)))
    }
    fits(heap, body, &mut 32)
}

/// Turns each variable among the goals of a clause into `call(Variable)`, as ISO has it.
pub fn wrap_variable_goals(clause: &mut Snapshot) {
    let whole = clause.term();
    let heap = &mut clause.heap;
    let mut pending: Vec<usize> =
        whole.is(atom::NECK, 2).then(|| whole.address() + 1).into_iter().collect();
    let mut variables = Vec::new();
    let mut moved = FxHashMap::default();
    while let Some(address) = pending.pop() {
        match heap.get(address) {
            goal if goal.is_var() => variables.push((address, goal)),
            goal if is_control(goal) && !goal.is(atom::NOT, 1) => pending.extend(goal.arguments()),
            _ => {}
        }
    }
    for (address, variable) in variables {
        heap[address] = heap.compound(atom::CALL, &[variable]);
        // The goal's cell may have been the variable itself, to which the others refer.
        if variable.address() == address {
            moved.insert(variable, Cell::var(heap.len() - 1));
        }
    }
    for address in 0..if moved.is_empty() { 0 } else { heap.len() } {
        heap[address] = moved.get(&heap[address]).copied().unwrap_or(heap[address]);
    }
}
