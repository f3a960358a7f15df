//! The procedures of a session: their clauses, where each came from, and how long it lives.

mod backoff;
mod clauses;
mod index;

#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::sync::Arc;

pub use clauses::{Clauses, Cursor};
pub use index::Position;
use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{Label, NO_CODE, ProcedureId};
use crate::sort::CompactSort;
use crate::syntax::ReadTerm;
use crate::term::{AtomMarks, Cell, Heap, Indicator, Snapshot, atom};

/// Built-in predicates call each other in a name space of their own, so that a program which
/// defines its own `append/3` does not disturb them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Space {
    User,
    System,
}

/// Where clauses are read from.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Origin {
    /// The prompt or a pipe. These clauses add to what is there, and stay open to `retract/1`.
    #[default]
    Interactive,
    /// A file, by its canonical name.
    File(Arc<str>),
}

/// What is known of a predicate that has been defined or declared.
#[derive(Clone)]
pub struct Declaration {
    pub owner: Origin,
    pub dynamic: bool,
    pub discontiguous: bool,
    /// Rises with each new predicate.
    serial: u64,
}

/// How a procedure's calls are run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Linkage {
    /// Calls run code that is not the procedure's own, such as a built-in's.
    Borrowed,
    /// Calls run code that was compiled for all its clauses at once, and that any change outdates.
    Compiled,
    /// Calls search its clauses. After this many calls with no change, it is linked again.
    Searched { calls: u32 },
}

pub struct Procedure {
    entry: Label,
    linkage: Linkage,
    /// Calls since the last change, while it is searched.
    calls_since_change: u32,
    times_compiled: u32,
    /// How many calls' worth of time specialization may still waste on it.
    specialization_budget: i32,
    indicator: Indicator,
    space: Space,
    declaration: Option<Declaration>,
    clauses: Clauses,
}

impl Procedure {
    /// Where a call goes, or `NO_CODE`.
    #[inline(always)]
    pub fn entry(&self) -> Label {
        self.entry
    }

    pub fn indicator(&self) -> Indicator {
        self.indicator
    }

    pub fn space(&self) -> Space {
        self.space
    }

    #[inline]
    pub fn declaration(&self) -> Option<&Declaration> {
        self.declaration.as_ref()
    }

    #[inline]
    pub fn clauses(&self) -> &Clauses {
        &self.clauses
    }

    /// The calls without a change for which compiling a dynamic predicate should wait; `None`
    /// once they are made. Each compilation that a change has wasted doubles them.
    pub fn calls_to_wait(&self) -> Option<u32> {
        let calls = 256 << self.times_compiled.min(20);
        (self.declaration.as_ref()?.dynamic && self.calls_since_change < calls).then_some(calls)
    }

    /// A clause as a whole term.
    pub fn clause(&self, position: Position) -> Arc<ReadTerm> {
        self.clauses.rule(position).map(|rule| rule.read.clone()).unwrap_or_else(|| {
            let mut heap = Heap::default();
            let head = self.head_on(&mut heap, position);
            let root = heap.push(head);
            Arc::new(ReadTerm {
                term: Snapshot { heap, root, constraints: None },
                ..ReadTerm::default()
            })
        })
    }

    fn head_on(&self, heap: &mut Heap, position: Position) -> Cell {
        let arguments = heap.import(self.clauses.rows(), self.clauses.row(position));
        match self.indicator {
            Indicator { name, arity: 0 } => name.into(),
            Indicator { name, arity } => Cell::compound(name, arity, arguments),
        }
    }

    /// Copies of a clause's head and body.
    pub fn copy_clause(&self, heap: &mut Heap, position: Position) -> [Cell; 2] {
        match self.clauses.rule(position) {
            Some(rule) => {
                let clause = rule.read.term.restore(heap);
                heap.head_and_body(clause)
            }
            None => [self.head_on(heap, position), atom::TRUE.into()],
        }
    }
}

/// What a clause has beside its head.
#[derive(Default)]
pub struct NewClause<'a> {
    /// `None` for a plain fact.
    pub rule: Option<Arc<ReadTerm>>,
    /// `None` for a clause that is asserted.
    pub origin: Option<&'a Origin>,
    pub goes_first: bool,
}

#[derive(Default)]
pub struct Database {
    procedures: Vec<Procedure>,
    by_name: FxHashMap<(Indicator, Space), ProcedureId>,
    free: Vec<ProcedureId>,
    generation: clauses::Generation,
    /// The procedures that have erased clauses.
    needing_compaction: Vec<ProcedureId>,
    outdated_code: Vec<Label>,
    relinkings: u64,
    backed_off: VecDeque<ProcedureId>,
    bytes: usize,
}

impl std::ops::Index<ProcedureId> for Database {
    type Output = Procedure;

    #[inline(always)]
    fn index(&self, id: ProcedureId) -> &Procedure {
        &self.procedures[id as usize]
    }
}

impl Database {
    pub fn bytes(&self) -> usize {
        /// A procedure with its name, and the least that its allocations take.
        const PROCEDURE_BYTES: usize = size_of::<Procedure>() + 384;
        self.bytes + self.by_name.len() * PROCEDURE_BYTES
    }

    #[inline]
    pub fn find(&self, indicator: Indicator, space: Space) -> Option<ProcedureId> {
        self.by_name.get(&(indicator, space)).copied()
    }

    /// The procedure that a name stands for, which need not be defined yet.
    pub fn resolve(&mut self, indicator: Indicator, space: Space) -> ProcedureId {
        *self.by_name.entry((indicator, space)).or_insert_with(|| {
            let procedure = Procedure {
                entry: NO_CODE,
                linkage: Linkage::Borrowed,
                calls_since_change: 0,
                times_compiled: 0,
                specialization_budget: 0,
                indicator,
                space,
                declaration: None,
                clauses: Clauses::new(indicator.arity),
            };
            let id = self.free.pop().unwrap_or(self.procedures.len() as ProcedureId);
            match self.procedures.get_mut(id as usize) {
                Some(unused) => *unused = procedure,
                None => self.procedures.push(procedure),
            }
            id
        })
    }

    /// The procedure of this name that the user has defined or declared.
    #[inline]
    pub fn user_procedure(&self, indicator: Indicator) -> Option<ProcedureId> {
        self.find(indicator, Space::User).filter(|&id| self[id].declaration.is_some())
    }

    /// Whether the user has the predicate, of one more argument, that makes this a function.
    pub fn is_user_function(&self, called: Indicator) -> bool {
        self.user_procedure(Indicator { arity: called.arity + 1, ..called }).is_some()
    }

    /// Those of the user, oldest first, among the first `searched` names.
    pub fn user_procedures(&self, searched: usize) -> Vec<ProcedureId> {
        let serial = |&id: &ProcedureId| self[id].declaration().map(|declared| declared.serial);
        let ids = (0..self.procedures.len() as ProcedureId).take(searched);
        let mut found: Vec<_> =
            ids.filter(|id| self[*id].space == Space::User && serial(id).is_some()).collect();
        found.compact_sort_by_key(serial);
        found
    }

    pub fn link(&mut self, id: ProcedureId, entry: Label, linkage: Linkage) {
        self.unlink(id);
        let procedure = &mut self.procedures[id as usize];
        procedure.entry = entry;
        procedure.linkage = linkage;
        procedure.times_compiled += u32::from(linkage == Linkage::Compiled);
    }

    /// Incremented on every relink.
    #[inline]
    pub fn relinkings(&self) -> u64 {
        self.relinkings
    }

    fn unlink(&mut self, id: ProcedureId) {
        self.relinkings += 1;
        let procedure = &mut self.procedures[id as usize];
        let entry = std::mem::replace(&mut procedure.entry, NO_CODE);
        procedure.specialization_budget = backoff::MAX_SPECIALIZATION_BUDGET;
        if std::mem::replace(&mut procedure.linkage, Linkage::Borrowed) != Linkage::Borrowed {
            self.outdated_code.push(entry);
        }
    }

    pub fn link_rule(&mut self, id: ProcedureId, position: Position, code: Label) {
        if let Some(rule) = self.procedures[id as usize].clauses.rule_mut(position) {
            rule.code = code;
        }
    }

    /// The code that no procedure leads to any more.
    pub fn take_outdated_code(&mut self) -> impl Iterator<Item = Label> {
        self.outdated_code.drain(..)
    }

    /// Makes a predicate exist, and gives its declaration to change.
    pub fn declare(&mut self, id: ProcedureId, owner: &Origin) -> &mut Declaration {
        if self[id].declaration.is_none() {
            self.unlink(id);
            self.generation += 1;
        }
        let serial = self.generation;
        self.procedures[id as usize].declaration.get_or_insert_with(|| Declaration {
            owner: owner.clone(),
            dynamic: false,
            discontiguous: false,
            serial,
        })
    }

    fn counting<T>(&mut self, id: ProcedureId, work: impl FnOnce(&mut Clauses) -> T) -> T {
        let clauses = &mut self.procedures[id as usize].clauses;
        let before = clauses.bytes();
        let result = work(clauses);
        self.bytes = self.bytes + clauses.bytes() - before;
        result
    }

    /// Starts a new generation for a change to a procedure's clauses.
    fn change(&mut self, id: ProcedureId) -> clauses::Generation {
        if self[id].entry != NO_CODE && !matches!(self[id].linkage, Linkage::Searched { .. }) {
            self.unlink(id);
        }
        self.procedures[id as usize].calls_since_change = 0;
        self.generation += 1;
        self.generation
    }

    /// Adds a clause, whose head lies on `heap`, to a predicate that is declared.
    pub fn add(&mut self, id: ProcedureId, heap: &Heap, head: Cell, new: NewClause) {
        let now = self.change(id);
        self.counting(id, |clauses| clauses.add(heap, head, new, now));
    }

    pub fn erase(&mut self, id: ProcedureId, position: Position) {
        let now = self.change(id);
        let clauses = &mut self.procedures[id as usize].clauses;
        if clauses.erase(position, now) && clauses.erased_count() == 1 {
            self.needing_compaction.push(id);
        }
    }

    fn erase_where(&mut self, id: ProcedureId, is_unwanted: impl Fn(Option<&Origin>) -> bool) {
        let clauses = &self[id].clauses;
        let unwanted: Vec<_> =
            clauses.positions().filter(|&at| is_unwanted(clauses.origin(at))).collect();
        for position in unwanted {
            self.erase(id, position);
        }
    }

    /// Removes a definition, which uncovers any built-in of that name.
    pub fn undefine(&mut self, id: ProcedureId) {
        self.erase_where(id, |_| true);
        self.unlink(id);
        self.procedures[id as usize].declaration = None;
    }

    /// Removes the clauses that were read from a file, and the file's declarations for predicates
    /// that have no clause left.
    pub fn forget(&mut self, file: &Origin) {
        for id in 0..self.procedures.len() as ProcedureId {
            if self[id].clauses.may_have_any_from(file) {
                self.erase_where(id, |origin| origin == Some(file));
            }
            if self[id].clauses.is_empty()
                && self[id].declaration().is_some_and(|it| it.owner == *file)
            {
                self.undefine(id);
            }
        }
    }

    /// Starts a search for the clauses whose heads may match these arguments.
    #[inline]
    pub fn search(&mut self, id: ProcedureId, heap: &Heap, arguments: &[Cell]) -> Cursor {
        let index = self[id].clauses.planned(heap, arguments);
        let index = index.unwrap_or_else(|bound| self.counting(id, |clauses| clauses.plan(bound)));
        self[id].clauses.search(index, heap, arguments, self.generation)
    }

    /// Counts a call of a predicate that is searched.
    #[inline]
    pub fn count_call(&mut self, id: ProcedureId) {
        let procedure = &mut self.procedures[id as usize];
        procedure.calls_since_change = procedure.calls_since_change.saturating_add(1);
        if procedure.linkage == (Linkage::Searched { calls: procedure.calls_since_change }) {
            self.unlink(id);
        }
    }

    /// Frees erased clauses that none of the searches under way can see, and moves their cursors.
    /// Unless `thoroughly`, a predicate waits until a fair share of it is erased.
    pub fn compact(&mut self, cursors: &mut [(ProcedureId, Cursor)], thoroughly: bool) {
        let mut by_procedure: FxHashMap<ProcedureId, Vec<&mut Cursor>> = FxHashMap::default();
        for (id, cursor) in cursors.iter_mut() {
            by_procedure.entry(*id).or_default().push(cursor);
        }
        for id in std::mem::take(&mut self.needing_compaction) {
            if thoroughly || 2 * self[id].clauses.erased_count() > self[id].clauses.len() {
                let mut cursors = by_procedure.remove(&id).unwrap_or_default();
                let code = self.counting(id, |clauses| clauses.compact(&mut cursors));
                self.outdated_code.extend(code);
            }
            if self[id].clauses.erased_count() > 0 {
                self.needing_compaction.push(id);
            }
        }
    }

    /// Frees the names that have no definition and are not `in_use`.
    pub fn sweep(&mut self, in_use: &FxHashSet<ProcedureId>) {
        self.by_name.retain(|_, id| {
            let procedure = &self.procedures[*id as usize];
            let is_kept = procedure.declaration.is_some()
                || procedure.entry != NO_CODE
                || procedure.clauses.erased_count() > 0
                || in_use.contains(id);
            if !is_kept {
                self.free.push(*id);
            }
            is_kept
        });
        self.by_name.shrink_to(2 * self.by_name.len());
    }

    pub fn mark_atoms(&self, marks: &mut AtomMarks) {
        for procedure in self.by_name.values().map(|&id| &self[id]) {
            marks.mark(procedure.indicator.name);
            procedure.clauses.mark_atoms(marks);
        }
    }
}
