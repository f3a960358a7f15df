//! Calls that search the database, and the choice points in which their cursors wait.

use super::frame::Frame;
use super::{Machine, Stop, Store};
use crate::engine::code::{
    FAIL, Label, NEXT_CLAUSE, NO_CODE, ProcedureId, RETURN, SearchPurpose, Slot,
};
use crate::engine::database::{Clauses, Cursor, Database, Position};
use crate::term::{Cell, atom};

/// What such a choice point saves first; the frame's header and arguments follow.
#[derive(Clone, Copy)]
pub(super) struct Search {
    pub procedure: ProcedureId,
    purpose: SearchPurpose,
    pub cursor: Cursor,
}

impl Search {
    pub const CELLS: usize = 2;

    #[inline]
    pub fn packed(self) -> [Cell; Search::CELLS] {
        let Cursor { generation, index, key, next: [keyed, open] } = self.cursor;
        let what = u64::from(self.procedure) | u64::from(index) << 32 | (self.purpose as u64) << 40;
        [
            Cell::payload(what, generation),
            Cell::payload(key.into(), u64::from(keyed) | u64::from(open) << 32),
        ]
    }

    #[inline]
    pub fn unpacked(cells: &[Cell]) -> Self {
        let (what, generation) = cells[0].payload_parts();
        let (key, next) = cells[1].payload_parts();
        Search {
            procedure: what as ProcedureId,
            purpose: [SearchPurpose::Run, SearchPurpose::Show, SearchPurpose::Erase]
                [(what >> 40) as usize],
            cursor: Cursor {
                generation,
                index: (what >> 32) as u8,
                key: key as u32,
                next: [next as u32, (next >> 32) as u32],
            },
        }
    }
}

impl Store {
    /// Unifies a call's arguments with a fact.
    fn match_row(&mut self, clauses: &Clauses, position: Position, arguments: &[Cell]) -> bool {
        let rows = clauses.rows();
        let row = clauses.row(position);
        let stored = &rows.cells()[row.clone()];
        if stored.iter().all(|cell| cell.is_constant()) && stored.len() == arguments.len() {
            return stored.iter().zip(arguments).all(|(&stored, &given)| self.unify(given, stored));
        }
        let copy = self.heap.import(rows, row);
        (copy..).zip(arguments).all(|(address, &given)| self.unify(given, self.heap[address]))
    }
}

impl Machine {
    /// Gathers the arguments of the head that is searched for, and returns how many arguments the
    /// frame has.
    fn gather(&mut self, slots: Frame, arity: usize, purpose: SearchPurpose) -> usize {
        let heap = &self.store.heap;
        self.arguments.clear();
        if purpose == SearchPurpose::Run {
            self.arguments.extend((0..arity).map(|index| slots.get(Slot::argument(index))));
            return arity;
        }
        self.arguments
            .extend_from_slice(&heap.cells()[heap.deref(slots.get(Slot::argument(0))).arguments()]);
        2
    }

    /// Starts a search, and returns the next label.
    #[inline(never)]
    pub(super) fn search(
        &mut self,
        database: &mut Database,
        slots: Frame,
        procedure: ProcedureId,
        purpose: SearchPurpose,
    ) -> Result<Label, Stop> {
        let count = self.gather(slots, database[procedure].indicator().arity, purpose);
        let mut cursor = database.search(procedure, &self.store.heap, &self.arguments);
        if purpose == SearchPurpose::Run {
            database.count_call(procedure);
            self.find_float_mismatch(database[procedure].clauses());
        }
        if !cursor.has_more() {
            return Ok(FAIL);
        }
        let position =
            database[procedure].clauses().take(&mut cursor, &self.store.heap, &self.arguments);
        let search = Search { procedure, purpose, cursor };
        if cursor.has_more() {
            self.store.push_choice(NEXT_CLAUSE, self.frame, self.frame);
            self.store.saved.extend(search.packed().into_iter().chain(slots.first(1 + count)));
        }
        self.use_clause(database, slots, search, position)
    }

    /// Looks for a clause with the integer that a whole float among the arguments fails to match.
    /// An index would skip that clause, and the warning would be lost.
    #[inline]
    fn find_float_mismatch(&mut self, clauses: &Clauses) {
        /// The warning about `2.0` not matching `2` checks only this many clauses of an indexed
        /// predicate, since base cases come first.
        const CLAUSES_SEEN: usize = 8;
        for (index, &argument) in self.arguments.iter().enumerate() {
            let argument = self.store.heap.deref(argument);
            if argument.as_float().is_some_and(|x| x.fract() == 0.0) {
                let stored = || {
                    clauses
                        .positions()
                        .take(CLAUSES_SEEN)
                        .map(|position| clauses.rows()[clauses.row(position).start + index])
                };
                if let Some(twin) = stored().find_map(|cell| argument.integer_equal_to_float(cell))
                    && stored().all(|cell| cell != argument)
                {
                    self.store.float_mismatch.get_or_insert(twin);
                }
            }
        }
    }

    /// Goes on with the search in the newest choice point.
    #[inline(never)]
    pub(super) fn next_clause(
        &mut self,
        database: &mut Database,
        slots: Frame,
    ) -> Result<Label, Stop> {
        let start = self.store.choices.last().map_or(0, |choice| choice.saved as usize);
        let mut search = Search::unpacked(&self.store.saved[start..]);
        slots.set_first(&self.store.saved[start + Search::CELLS..]);
        let procedure = &database[search.procedure];
        self.gather(slots, procedure.indicator().arity, search.purpose);
        let position =
            procedure.clauses().take(&mut search.cursor, &self.store.heap, &self.arguments);
        if search.cursor.has_more() {
            self.store.saved[start..][..Search::CELLS].copy_from_slice(&search.packed());
        } else {
            self.store.pop_choice();
        }
        self.use_clause(database, slots, search, position)
    }

    #[inline]
    fn use_clause(
        &mut self,
        database: &mut Database,
        slots: Frame,
        search: Search,
        position: Position,
    ) -> Result<Label, Stop> {
        let procedure = &database[search.procedure];
        let store = &mut self.store;
        let matched = match (search.purpose, procedure.clauses().rule(position)) {
            (SearchPurpose::Run, Some(rule)) if rule.code == NO_CODE => {
                return Err(Stop::Rule(search.procedure, position));
            }
            (SearchPurpose::Run, Some(rule)) => return Ok(rule.code),
            (SearchPurpose::Run, None) => {
                store.match_row(procedure.clauses(), position, &self.arguments)
            }
            _ => {
                let [head, body] = procedure.copy_clause(&mut store.heap, position);
                store.unify(slots.get(Slot::argument(0)), head)
                    && store.unify(slots.get(Slot::argument(1)), body)
            }
        };
        // The warning is decided when a search starts, and not by the clauses that it passes later.
        self.store.float_mismatch.take_if(|_| !matched);
        if matched && search.purpose == SearchPurpose::Erase {
            if self.store.is_wake_due {
                // A constraint may yet refuse the clause, so it is erased after the wake.
                let identity = database[search.procedure].clauses().identity(position);
                let parts = [search.procedure.into(), identity as i64].map(Cell::int);
                let goal = self.store.heap.compound(atom::ERASE_LATER, &parts);
                self.store.schedule(goal);
            } else {
                database.erase(search.procedure, position);
            }
        }
        if matched && self.store.is_wake_due {
            self.next = RETURN;
            return Err(Stop::Wake { is_once: false });
        }
        Ok(if matched { RETURN } else { FAIL })
    }
}
