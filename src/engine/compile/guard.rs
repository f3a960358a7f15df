//! The test that opens a body. It has no effects, so it can be made before the clause is entered.

use super::constraint::{IntegerComparison, is_integer_expression};
use super::{CompileTarget, Inline, Names};
use crate::engine::code::{Orderings, TypeTest};
use crate::eval::Function;
use crate::term::{Cell, Heap};

/// The argument numbers that lead from a head to a subterm.
pub type Path = Vec<u32>;

const MAX_NODES: usize = 16;

/// One node of an operand, in a form that clauses can share.
#[derive(PartialEq)]
enum Node {
    At(Path),
    Symbol(Cell),
}

#[derive(Clone, Copy)]
pub enum GuardTest {
    /// With `takes_only_integers`, as for `N #> 0`, any other number is left to the clause.
    Compare { holds_for: Orderings, takes_only_integers: bool },
    /// An unbound variable is left to the clause, since its head may yet bind it.
    HasType(TypeTest),
}

/// A test of parts of the head.
pub struct Guard {
    pub address: usize,
    pub test: GuardTest,
    operands: Vec<Vec<Node>>,
    /// Its variables, by address, and where the head has them.
    pub variables: Vec<(usize, Path)>,
}

/// The outcomes of a constraint that is likely a test, and not an equation that gives a result.
fn constraint_test(heap: &Heap, goal: Cell, names: &dyn Names) -> Option<Orderings> {
    let holds_for = IntegerComparison::of(goal, names)?.holds_for;
    let gives_result = holds_for == Orderings::EQUAL
        && heap.args(goal).any(Cell::is_var)
        && heap.args(goal).any(Cell::is_compound);
    (!gives_result).then_some(holds_for)
}

impl GuardTest {
    fn of(heap: &Heap, goal: Cell, names: &dyn Names) -> Option<Self> {
        let on_integers = |holds_for| {
            let is_plain = heap.args(goal).all(|side| is_integer_expression(heap, side, 0));
            is_plain.then_some(GuardTest::Compare { holds_for, takes_only_integers: true })
        };
        match Inline::of_goal(goal) {
            Some(Inline::Compare(holds_for)) => {
                Some(GuardTest::Compare { holds_for, takes_only_integers: false })
            }
            Some(Inline::HasType(test)) => {
                heap.arg(goal, 0).is_var().then_some(GuardTest::HasType(test))
            }
            // `0 is N mod 2` is a comparison.
            Some(Inline::Is) => heap.arg(goal, 0).as_int().and(on_integers(Orderings::EQUAL)),
            _ => on_integers(constraint_test(heap, goal, names)?),
        }
    }
}

impl Guard {
    /// The goal at `address`, if it is a guard for a head with these subterms.
    pub fn at(
        heap: &Heap,
        target: &CompileTarget,
        subterms: &[(Path, Cell)],
        address: usize,
    ) -> Option<Guard> {
        let goal = heap.get(address);
        let test = GuardTest::of(heap, goal, target.names)?;
        let is_basic = |found| target.functions.get(found).is_some_and(Function::is_basic);
        let mut guard = Guard { address, test, operands: Vec::new(), variables: Vec::new() };
        for operand in heap.args(goal) {
            let nodes = guard.operands.push_mut(Vec::new());
            for term in heap.subterms(operand) {
                if nodes.len() >= MAX_NODES
                    || term.is_boxed()
                    || !term.indicator().is_none_or(is_basic)
                {
                    return None;
                }
                nodes.push(if term.is_var() {
                    let (path, _) = subterms.iter().find(|(_, found)| *found == term)?;
                    guard.variables.push((term.address(), path.clone()));
                    Node::At(path.clone())
                } else {
                    Node::Symbol(term.principal())
                });
            }
        }
        Some(guard)
    }

    /// Whether this guard holds, if that follows from whether another does.
    pub fn follows_from(&self, other: &Guard, other_holds: bool) -> Option<bool> {
        use GuardTest::{Compare, HasType};
        let are_alike = self.operands == other.operands;
        match (self.test, other.test) {
            (HasType(own), HasType(known)) => (own == known && are_alike).then_some(other_holds),
            (
                Compare { takes_only_integers: true, .. },
                Compare { takes_only_integers: false, .. },
            ) => None,
            (Compare { holds_for, .. }, Compare { holds_for: known, .. }) => {
                let known = if other_holds { known } else { known.negated() };
                let are_mirrored = self.operands.iter().eq(other.operands.iter().rev());
                let outcomes =
                    if are_alike { known } else { are_mirrored.then(|| known.mirrored())? };
                let may_hold = outcomes.overlaps(holds_for);
                let may_fail = outcomes.overlaps(holds_for.negated());
                (may_hold != may_fail).then_some(may_hold)
            }
            _ => None,
        }
    }
}
