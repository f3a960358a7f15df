//! The clauses of one predicate. Each head is a row of cells, which for a plain fact is all that
//! there is. A search sees the clauses of the generation in which it began.

use std::ops::Range;
use std::sync::Arc;

use super::Origin;
use super::index::{Index, NONE, Paths, Position};
use crate::engine::code::{Label, NO_CODE};
use crate::sort::CompactSort;
use crate::syntax::ReadTerm;
use crate::term::{AtomMarks, Cell, Heap, HeapMark};

pub type Generation = u64;

/// Up to this many clauses, a scan beats an index.
pub(super) const FEW: usize = 8;
const MAX_INDEXES: usize = 12;
const ALIVE: Generation = Generation::MAX;

#[derive(Clone, Copy)]
struct Clause {
    /// Where its row starts: the head's arguments, then what they refer to.
    row: u32,
    rule: u32,
    /// An index into `origins`; `NONE` for a clause that was asserted.
    origin: u32,
    goes_first: bool,
    born: Generation,
    erased: Generation,
}

/// A clause that has a body or variable names, as a whole term.
pub struct Rule {
    pub read: Arc<ReadTerm>,
    /// Its own code, once a search has run it.
    pub code: Label,
}

impl Rule {
    fn bytes(&self) -> usize {
        size_of::<Rule>() + self.read.bytes()
    }
}

/// A search under way.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub generation: Generation,
    pub index: u8,
    pub key: u32,
    /// The next clause that may match: among those with the key, and among the open ones.
    pub next: [Position; 2],
}

impl Cursor {
    #[inline]
    pub fn has_more(&self) -> bool {
        self.next != [NONE; 2]
    }
}

#[derive(Default)]
pub struct Clauses {
    arity: usize,
    rows: Heap,
    clauses: Vec<Clause>,
    rules: Vec<Rule>,
    rule_bytes: usize,
    origins: Vec<Origin>,
    /// The first index has no key. No index is removed while a cursor may refer to it.
    indexes: Vec<Index>,
    /// Which index serves calls with these places bound. It was chosen when there were `planned_at`
    /// clauses.
    plans: Vec<(Paths, u8)>,
    planned_at: usize,
    live: usize,
    last_erasure: Generation,
}

/// False only if the two cannot unify. It looks at no more than `budget` compounds.
#[inline]
fn may_match(rows: &Heap, stored: Cell, heap: &Heap, given: Cell, budget: &mut u32) -> bool {
    let given = heap.deref(given);
    if stored.is_var() || given.is_var() {
        true
    } else if stored.is_boxed() || given.is_boxed() {
        rows.as_number(stored) == heap.as_number(given)
    } else if stored.is_constant() || !stored.same_shape(given) {
        stored == given
    } else {
        may_match_inside(rows, stored, heap, given, budget)
    }
}

fn may_match_inside(rows: &Heap, stored: Cell, heap: &Heap, given: Cell, budget: &mut u32) -> bool {
    let Some(left) = budget.checked_sub(1) else { return true };
    *budget = left;
    stored
        .arguments()
        .zip(given.arguments())
        .all(|(a, b)| may_match(rows, rows[a], heap, heap[b], budget))
}

impl Clauses {
    pub(super) fn new(arity: usize) -> Self {
        Clauses { arity, ..Clauses::default() }
    }

    /// The number of clauses that are not erased.
    pub fn len(&self) -> usize {
        self.live
    }

    pub fn is_empty(&self) -> bool {
        self.live == 0
    }

    pub(super) fn erased_count(&self) -> usize {
        self.clauses.len() - self.live
    }

    pub(super) fn bytes(&self) -> usize {
        let indexes: usize = self.indexes.iter().map(Index::bytes).sum();
        self.rows.bytes() + size_of_val(&self.clauses[..]) + self.rule_bytes + indexes
    }

    /// A number that no other clause has, and that outlasts compaction.
    pub fn identity(&self, position: Position) -> Generation {
        self.clauses[position as usize].born
    }

    /// Where the clause with this identity is, unless it has been erased.
    pub fn position_of(&self, identity: Generation) -> Option<Position> {
        let found = self.clauses.binary_search_by_key(&identity, |clause| clause.born).ok()?;
        Some(found as Position).filter(|&position| !self.is_erased(position))
    }

    /// The heap that holds all rows.
    #[inline]
    pub fn rows(&self) -> &Heap {
        &self.rows
    }

    #[inline]
    pub fn row(&self, position: Position) -> Range<usize> {
        let next = self.clauses.get(position as usize + 1);
        self.clauses[position as usize].row as usize
            ..next.map_or(self.rows.len(), |next| next.row as usize)
    }

    #[inline]
    fn arguments(&self, position: Position) -> &[Cell] {
        &self.rows.cells()[self.clauses[position as usize].row as usize..][..self.arity]
    }

    #[inline]
    pub fn rule(&self, position: Position) -> Option<&Rule> {
        self.rules.get(self.clauses[position as usize].rule as usize)
    }

    pub(super) fn rule_mut(&mut self, position: Position) -> Option<&mut Rule> {
        self.rules.get_mut(self.clauses[position as usize].rule as usize)
    }

    pub fn origin(&self, position: Position) -> Option<&Origin> {
        self.origins.get(self.clauses[position as usize].origin as usize)
    }

    pub(super) fn may_have_any_from(&self, origin: &Origin) -> bool {
        self.origins.contains(origin)
    }

    #[inline]
    fn is_erased(&self, position: Position) -> bool {
        self.clauses[position as usize].erased != ALIVE
    }

    /// The positions of the clauses that are not erased, in order.
    pub fn positions(&self) -> impl Iterator<Item = Position> {
        let order = self.indexes.first();
        let present = |position| Some(position).filter(|&position| position != NONE);
        let first = order.and_then(|order| present(order.starts(0)[0]));
        std::iter::successors(first, move |&position| present(order?.after(position)))
            .filter(|&position| !self.is_erased(position))
    }

    pub(super) fn add(&mut self, heap: &Heap, head: Cell, new: super::NewClause, now: Generation) {
        let row = self.rows.push_copies(heap, &heap.cells()[head.arguments()]) as u32;
        let origin = new.origin.map_or(NONE, |origin| {
            let known = self.origins.iter().rposition(|known| known == origin);
            known.unwrap_or_else(|| {
                self.origins.push(origin.clone());
                self.origins.len() - 1
            }) as u32
        });
        let rule = new.rule.map_or(NONE, |read| {
            let rule = Rule { read, code: NO_CODE };
            self.rule_bytes += rule.bytes();
            self.rules.push(rule);
            self.rules.len() as u32 - 1
        });
        self.clauses.push(Clause {
            row,
            rule,
            origin,
            goes_first: new.goes_first,
            born: now,
            erased: ALIVE,
        });
        self.live += 1;
        let position = self.clauses.len() as Position - 1;
        if self.indexes.is_empty() {
            self.indexes.push(Index::new(Paths::default(), 0));
        }
        for at in 0..self.indexes.len() {
            let paths = self.indexes[at].paths;
            let key = paths.key(&self.rows, self.arguments(position));
            self.indexes[at].add(key, new.goes_first);
            if self.indexes[at].is_crowded() {
                self.indexes[at] = Index::new(paths, 0);
                self.indexes[at] = self.index_on(paths);
            }
        }
    }

    /// Erases a clause, and tells whether it was still there.
    pub(super) fn erase(&mut self, position: Position, now: Generation) -> bool {
        let was_there = !self.is_erased(position);
        if was_there {
            self.clauses[position as usize].erased = now;
            self.last_erasure = now;
            self.live -= 1;
        }
        was_there
    }

    fn index_on(&self, paths: Paths) -> Index {
        let mut index = Index::new(paths, self.clauses.len());
        for (position, clause) in (0..).zip(&self.clauses) {
            index.add(paths.key(&self.rows, self.arguments(position)), clause.goes_first);
        }
        index
    }

    /// Of the places that a call has bound, those worth a key: a clause with a variable at any of
    /// them must be tried by every call.
    fn selective_paths(&self, bound: Paths) -> Paths {
        let survey = |path: Paths| {
            let mut open = 0;
            let mut first = None;
            let mut varies = false;
            for position in self.positions() {
                match path.key(&self.rows, self.arguments(position)) {
                    None => open += 1,
                    Some(key) => varies |= *first.get_or_insert(key) != key,
                }
            }
            (path, open, varies)
        };
        let surveyed: Vec<_> = bound.each().map(survey).collect();
        let least_open =
            surveyed.iter().filter(|(.., varies)| *varies).map(|&(_, open, _)| open).min();
        let allowed = (2 * least_open.unwrap_or(0)).max(FEW / 2).min(self.live - 1);
        let telling = surveyed.iter().filter(|(_, open, _)| *open <= allowed);
        telling.fold(Paths::default(), |paths, (path, ..)| paths.with(*path))
    }

    /// Chooses an index for calls with these places bound, and builds it if need be.
    #[cold]
    pub(super) fn plan(&mut self, bound: Paths) -> u8 {
        const MAX_PLANS: usize = 32;
        if self.clauses.len() > 4 * self.planned_at {
            self.planned_at = self.clauses.len();
            self.plans.clear();
        }
        if self.plans.len() < MAX_PLANS && self.indexes.len() < MAX_INDEXES {
            let paths = self.selective_paths(bound);
            let known = self.indexes.iter().position(|index| index.paths == paths);
            self.plans.push((bound, known.unwrap_or(self.indexes.len()) as u8));
            if known.is_none() {
                self.indexes.push(self.index_on(paths));
            }
            return known.unwrap_or(self.indexes.len() - 1) as u8;
        }
        (0..self.indexes.len() as u8)
            .max_by_key(|&at| self.indexes[usize::from(at)].paths.count_within(bound))
            .unwrap_or(0)
    }

    /// The index that was chosen for calls like this one, or else the places that it has bound.
    #[inline]
    pub(super) fn planned(&self, heap: &Heap, arguments: &[Cell]) -> Result<u8, Paths> {
        if self.live <= FEW {
            return Ok(0);
        }
        let bound = Paths::bound(heap, arguments);
        if self.clauses.len() > 4 * self.planned_at {
            return Err(bound);
        }
        self.plans.iter().find(|(paths, _)| *paths == bound).map(|&(_, index)| index).ok_or(bound)
    }

    #[inline]
    pub(super) fn search(
        &self,
        index: u8,
        heap: &Heap,
        arguments: &[Cell],
        generation: Generation,
    ) -> Cursor {
        let mut cursor = Cursor { generation, index, key: 0, next: [NONE; 2] };
        if let Some(index) = self.indexes.get(usize::from(index)) {
            cursor.key = index.paths.key(heap, arguments).unwrap_or(0);
            let starts = index.starts(cursor.key);
            cursor.next =
                [0, 1].map(|chain| self.matching(&cursor, chain, starts[chain], heap, arguments));
        }
        cursor
    }

    /// The first clause from this one on in a chain that the search sees and that may match.
    #[inline]
    fn matching(
        &self,
        cursor: &Cursor,
        chain: usize,
        mut position: Position,
        heap: &Heap,
        arguments: &[Cell],
    ) -> Position {
        let index = &self.indexes[usize::from(cursor.index)];
        while position != NONE {
            if chain == 1 || index.key_at(position) == cursor.key {
                let clause = &self.clauses[position as usize];
                let mut pairs = self.arguments(position).iter().zip(arguments);
                if (clause.born..clause.erased).contains(&cursor.generation)
                    && pairs.all(|(&stored, &given)| {
                        may_match(&self.rows, stored, heap, given, &mut 32)
                    })
                {
                    break;
                }
            }
            position = if self.erased_count() > 0
                && self.last_erasure <= cursor.generation
                && self.is_erased(position)
            {
                index.past_erased(position, |position| self.is_erased(position))
            } else {
                index.after(position)
            };
        }
        position
    }

    /// The next clause of a search that has more, after which the cursor knows if it still has.
    #[inline]
    pub fn take(&self, cursor: &mut Cursor, heap: &Heap, arguments: &[Cell]) -> Position {
        let order = |position: Position| match self.clauses.get(position as usize) {
            Some(clause) if clause.goes_first => -i64::from(position) - 1,
            _ => i64::from(position),
        };
        let chain =
            usize::from(cursor.next[1] != NONE && order(cursor.next[1]) < order(cursor.next[0]));
        let position = cursor.next[chain];
        let after = self.indexes[usize::from(cursor.index)].after(position);
        cursor.next[chain] = self.matching(cursor, chain, after, heap, arguments);
        position
    }

    /// Drops the erased clauses that none of these searches sees, and returns their code.
    pub(super) fn compact(&mut self, cursors: &mut [&mut Cursor]) -> Vec<Label> {
        cursors.compact_sort_by_key(|cursor| cursor.generation);
        let is_seen = |clause: &Clause| {
            let first = cursors.partition_point(|cursor| cursor.generation < clause.born);
            clause.erased == ALIVE
                || cursors.get(first).is_some_and(|cursor| cursor.generation < clause.erased)
        };
        // Indexes that no search uses are built again on demand.
        let used = cursors.iter().map(|cursor| usize::from(cursor.index)).max().unwrap_or(0);
        let paths: Vec<Paths> =
            self.indexes.drain(..).take(used + 1).map(|index| index.paths).collect();
        let mut rules = std::mem::take(&mut self.rules).into_iter();
        let end = self.rows.len();
        let mut moved = Vec::with_capacity(self.clauses.len());
        let mut unused_code = Vec::new();
        let mut kept = 0;
        let mut rows_kept = HeapMark::default();
        for position in 0..self.clauses.len() {
            let mut clause = self.clauses[position];
            let row = clause.row as usize
                ..self.clauses.get(position + 1).map_or(end, |next| next.row as usize);
            let rule = (clause.rule != NONE).then(|| rules.next()).flatten();
            moved.push(kept as Position);
            if !is_seen(&clause) {
                self.rule_bytes -= rule.as_ref().map_or(0, Rule::bytes);
                unused_code.extend(rule.map(|rule| rule.code).filter(|&code| code != NO_CODE));
                continue;
            }
            clause.row = self.rows.slide(row, &mut rows_kept) as u32;
            if let Some(rule) = rule {
                clause.rule = self.rules.len() as u32;
                self.rules.push(rule);
            }
            self.clauses[kept] = clause;
            kept += 1;
        }
        self.rows.truncate(rows_kept);
        self.rows.shrink_to(2 * rows_kept.cells);
        self.clauses.truncate(kept);
        self.clauses.shrink_to(2 * kept);
        self.plans = Vec::new();
        self.planned_at = 0;
        if kept > 0 {
            self.indexes = paths.into_iter().map(|paths| self.index_on(paths)).collect();
        } else {
            self.origins = Vec::new();
        }
        for position in cursors.iter_mut().flat_map(|cursor| &mut cursor.next) {
            *position = moved.get(*position as usize).copied().unwrap_or(NONE);
        }
        unused_code
    }

    pub(super) fn mark_atoms(&self, marks: &mut AtomMarks) {
        self.rows.mark_atoms(marks);
        for rule in &self.rules {
            rule.read.term.heap.mark_atoms(marks);
        }
    }
}
