//! What the store records beside the heap: choice points, attributes, and the changes to undo.

use crate::constraint::{ConstraintSolver, Mark, Variable};
use crate::engine::code::Label;
use crate::term::{Cell, HeapMark};

#[derive(Clone, Copy)]
pub struct Attribute {
    /// A reference to the variable.
    pub home: Cell,
    /// The goals that wait for it: `[]`, or `'$suspended'(IsDone, Goal, Older)`. A goal that waits
    /// for several variables shares its `IsDone` among them, and binds it when it runs.
    pub suspensions: Cell,
    /// About how many those are.
    pub goal_count: u32,
    pub integer: Option<Variable>,
}

#[derive(Default)]
pub struct Attributes {
    pub(super) entries: Vec<Attribute>,
    pub(super) solver: ConstraintSolver,
    /// For the solver's variables, the entries of the variables that stand for them in terms.
    pub(super) owners: Vec<Option<u32>>,
    /// The entries whose variables have been bound since the last wake.
    pub(super) bound: Vec<u32>,
    /// What is to be handed to `'$wake'/1`.
    pub(super) due_goals: Vec<Cell>,
}

impl Attributes {
    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.entries[..]) + self.solver.bytes()
    }

    pub(super) fn set_owner(&mut self, integer: Variable, entry: usize) {
        self.owners.resize(self.solver.variable_count(), None);
        self.owners[integer.index()] = Some(entry as u32);
    }
}

pub(super) struct ChoicePoint {
    pub alternative: Label,
    pub frame: u32,
    /// The stack below this must stay as it is.
    pub protected: u32,
    /// Where its own cells start in `Store::saved`.
    pub saved: u32,
    pub heap: HeapMark,
    pub trail: u32,
    pub changes: u32,
}

pub(super) enum Change {
    /// `home` refers to a cell that held `old`.
    Cell {
        home: Cell,
        old: Cell,
    },
    Attribute {
        entry: usize,
        old: Attribute,
    },
    NewestGlobal(Option<Cell>),
    /// Comes before the first use of the attributes or the solver since the newest choice point.
    Level {
        entries: usize,
        solver: Mark,
    },
}
