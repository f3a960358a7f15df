//! What the choice among a predicate's clauses needs to know of each: its head, and how its body
//! opens.

use super::CompileTarget;
use super::assembler::Assembler;
use super::guard::{Guard, GuardTest, Path};
use super::inline::conjuncts;
use crate::engine::code::{Label, Slot};
use crate::syntax::ReadTerm;
use crate::term::{Cell, Snapshot, atom};

const MAX_PATH_DEPTH: usize = 4;
/// Of a compound inside a head, only so many arguments are looked at.
const MAX_INSPECTED_ARITY: usize = 8;
const MAX_SUBTERMS: usize = 100;

/// The addresses of a clause's arguments, and of its body.
pub fn parts(clause: &Snapshot) -> (Vec<usize>, Option<usize>) {
    let whole = clause.term();
    let [head, _] = clause.heap.head_and_body(whole);
    (head.arguments().collect(), whole.is(atom::NECK, 2).then(|| whole.address() + 1))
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
    /// Where the code after the guard and that cut starts, unless the clause is run as data.
    pub rest: Option<Label>,
    pub overwrites_arguments: bool,
}

impl<'a> Outline<'a> {
    /// `None` for a large head, or one with a long number, which only the database tells apart.
    pub fn of(read: &'a ReadTerm, target: &CompileTarget, out: &mut Assembler) -> Option<Self> {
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
        let is_cut_after =
            |count| opening.get(count).is_some_and(|&goal| heap.get(goal) == atom::CUT.into());
        // Without a cut, the test of a type seldom saves a choice point.
        let is_worth_trying =
            |guard: &Guard| !matches!(guard.test, GuardTest::HasType(_)) || is_cut_after(1);
        outline.guard = (opening.first())
            .and_then(|&goal| Guard::at(heap, target, &outline.subterms, goal))
            .filter(is_worth_trying);
        outline.cuts = is_cut_after(usize::from(outline.guard.is_some()));
        Some(outline)
    }

    /// The number of leading goals that clause selection has already run.
    pub fn opening_goals(&self) -> usize {
        usize::from(self.guard.is_some()) + usize::from(self.cuts)
    }

    /// The address of the body, and then of what is left of it after each goal.
    pub fn body_tails(&self) -> impl Iterator<Item = usize> {
        let heap = &self.read.term.heap;
        std::iter::successors(parts(&self.read.term).1, |&address| {
            let goals = heap.get(address);
            goals.is(atom::COMMA, 2).then(|| goals.address() + 1)
        })
    }

    /// Whether a clause is left if the opening goals are dropped, which brackets may prevent.
    pub fn can_be_shortened(&self) -> bool {
        let heap = &self.read.term.heap;
        let starts_with_brackets = |address| {
            let goals = heap.unpack(heap.get(address), atom::COMMA);
            goals.is_some_and(|[first, _]| first.is(atom::COMMA, 2))
        };
        self.opening_goals() > 0
            && !self.body_tails().take(self.opening_goals()).any(starts_with_brackets)
    }

    /// The first two places, among those that are wanted, at which the head has one variable.
    pub fn repeated_variable(&self, is_wanted: impl Fn(&[u32]) -> bool) -> Option<[&Path; 2]> {
        let places =
            || self.subterms.iter().filter(|(path, term)| term.is_var() && is_wanted(path));
        places().enumerate().find_map(|(index, (path, variable))| {
            let (other, _) = places().skip(index + 1).find(|(_, other)| other == variable)?;
            Some([path, other])
        })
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
