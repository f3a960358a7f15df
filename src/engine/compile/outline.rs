//! What the choice among a predicate's clauses needs to know of each: its head, and how its body
//! opens.

use super::assembler::Assembler;
use super::body::conjuncts;
use super::constraint::{IntegerComparison, is_integer_expression};
use super::{CompileTarget, Inline, Names};
use crate::engine::code::{Label, Outcomes, Slot};

use crate::syntax::ReadTerm;
use crate::term::{Cell, Heap, Snapshot, atom};

/// The argument numbers that lead from a head to a subterm.
pub type Path = Vec<u32>;

const MAX_PATH_DEPTH: usize = 4;
/// Of a compound inside a head, only so many arguments are looked at.
const MAX_INSPECTED_ARITY: usize = 8;
const MAX_SUBTERMS: usize = 100;
const MAX_GUARD_NODES: usize = 16;

/// The addresses of a clause's arguments, and of its body.
pub fn parts(clause: &Snapshot) -> (Vec<usize>, Option<usize>) {
    let whole = clause.term();
    let [head, _] = clause.heap.head_and_body(whole);
    (head.arguments().collect(), whole.is(atom::NECK, 2).then(|| whole.address() + 1))
}

/// The outcomes of a constraint that is likely a test, and not an equation that gives a result.
fn integer_test(heap: &Heap, goal: Cell, names: &dyn Names) -> Option<Outcomes> {
    let holds_for = IntegerComparison::of(goal, names)?.holds_for;
    let gives_result = holds_for == Outcomes::EQUAL
        && heap.args(goal).any(Cell::is_var)
        && heap.args(goal).any(Cell::is_compound);
    let is_plain = heap.args(goal).all(|side| is_integer_expression(heap, side, 0));
    (is_plain && !gives_result).then_some(holds_for)
}

/// One node of an expression, in a form that clauses can share.
#[derive(PartialEq)]
enum GuardNode {
    At(Path),
    Symbol(Cell),
}

/// A comparison of parts of the head that opens a body. It has no effects, so it can be made
/// before the clause is entered.
pub struct Guard {
    pub address: usize,
    pub holds_for: Outcomes,
    /// Whether it is a constraint, such as `N #> 0`.
    pub takes_only_integers: bool,
    sides: [Vec<GuardNode>; 2],
    /// Its variables, by address, and where the head has them.
    pub variables: Vec<(usize, Path)>,
}

impl Guard {
    /// Whether this guard holds, if that follows from the outcomes of another.
    pub fn follows_from(&self, other: &Guard, outcomes: Outcomes) -> Option<bool> {
        let outcomes = match &other.sides {
            _ if self.takes_only_integers && !other.takes_only_integers => return None,
            sides if *sides == self.sides => outcomes,
            [left, right] if *left == self.sides[1] && *right == self.sides[0] => {
                outcomes.mirrored()
            }
            _ => return None,
        };
        let may_hold = outcomes.overlaps(self.holds_for);
        let may_fail = outcomes.overlaps(self.holds_for.negated());
        (may_hold != may_fail).then_some(may_hold)
    }
}

/// What a flat head demands of an argument.
#[derive(Clone, Copy)]
pub enum Demand {
    Constant(Cell),
    SameAs(Slot),
}

pub struct Outline<'a> {
    pub read: &'a ReadTerm,
    pub entry: Label,
    /// Each subterm of the head, outer ones first, by [`Cell::principal`].
    pub subterms: Vec<(Path, Cell)>,
    pub guard: Option<Guard>,
    /// Whether a cut follows the head and the guard.
    pub cuts: bool,
    /// For a flat head, where the code after the guard and that cut starts.
    pub rest: Option<Label>,
    pub overwrites_arguments: bool,
}

impl<'a> Outline<'a> {
    /// `None` for a large head, or one with a long number, which only the database tells apart.
    pub fn of(read: &'a ReadTerm, setting: &CompileTarget, out: &mut Assembler) -> Option<Self> {
        let heap = &read.term.heap;
        let (arguments, body) = parts(&read.term);
        let mut found: Vec<(Path, Cell)> =
            (0..).zip(arguments).map(|(index, at)| (vec![index], heap.get(at))).collect();
        let mut next = 0;
        while let Some((path, term)) =
            found.get(next).filter(|(path, _)| path.len() < MAX_PATH_DEPTH).cloned()
        {
            let inner = (0..).zip(heap.args(term).take(MAX_INSPECTED_ARITY));
            found.extend(inner.map(|(index, inner)| ([&path[..], &[index]].concat(), inner)));
            next += 1;
        }
        if found.len() > MAX_SUBTERMS || found.iter().any(|(_, term)| term.is_boxed()) {
            return None;
        }
        let subterms = found.into_iter().map(|(path, term)| (path, term.principal())).collect();
        let mut outline = Outline {
            read,
            entry: out.here(),
            subterms,
            guard: None,
            cuts: false,
            rest: None,
            overwrites_arguments: false,
        };
        let opening: Vec<usize> =
            body.into_iter().flat_map(|body| conjuncts(heap, body)).take(2).collect();
        outline.guard = opening.first().and_then(|&goal| outline.guard_at(heap, setting, goal));
        let after_guard = opening.get(usize::from(outline.guard.is_some()));
        outline.cuts = after_guard.is_some_and(|&goal| heap.get(goal) == atom::CUT.into());
        Some(outline)
    }

    fn guard_at(&self, heap: &Heap, setting: &CompileTarget, address: usize) -> Option<Guard> {
        let functions = setting.functions;
        let goal = heap.get(address);
        let (holds_for, takes_only_integers) = match Inline::of_goal(goal) {
            Some(Inline::Compare(holds_for)) => (holds_for, false),
            _ => (integer_test(heap, goal, setting.names)?, true),
        };
        let sides = Default::default();
        let mut guard =
            Guard { address, holds_for, takes_only_integers, sides, variables: Vec::new() };
        for (nodes, side) in guard.sides.iter_mut().zip(heap.args(heap.get(address))) {
            for term in heap.subterms(side) {
                let has_word =
                    |found| functions.get(found).is_some_and(|function| function.word.is_some());
                if nodes.len() >= MAX_GUARD_NODES
                    || term.is_boxed()
                    || !term.indicator().is_none_or(has_word)
                {
                    return None;
                }
                nodes.push(if term.is_var() {
                    let (path, _) = self.subterms.iter().find(|(_, found)| *found == term)?;
                    guard.variables.push((term.address(), path.clone()));
                    GuardNode::At(path.clone())
                } else {
                    GuardNode::Symbol(term.principal())
                });
            }
        }
        Some(guard)
    }

    /// The number of leading goals that clause selection has already run.
    pub fn opening_goals(&self) -> usize {
        usize::from(self.guard.is_some()) + usize::from(self.cuts)
    }

    pub fn is_flat(&self) -> bool {
        self.subterms.iter().all(|(path, _)| path.len() == 1)
    }

    /// The outermost symbol that the head has at a path.
    pub fn symbol_at(&self, wanted: &[u32]) -> Option<Cell> {
        self.subterms
            .iter()
            .find(|(path, term)| path == wanted && !term.is_var())
            .map(|&(_, term)| term)
    }

    /// All that a flat head demands, by argument slot.
    pub fn demands(&self) -> impl Iterator<Item = (Slot, Demand)> {
        (0..).map(Slot::argument).zip(&self.subterms).filter_map(|(slot, &(_, term))| {
            if !term.is_var() {
                return Some((slot, Demand::Constant(term)));
            }
            let first = Slot::argument(self.subterms.iter().position(|&(_, other)| other == term)?);
            (first != slot).then_some((slot, Demand::SameAs(first)))
        })
    }
}
