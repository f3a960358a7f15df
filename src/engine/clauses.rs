//! The clauses of one procedure, indexed by first argument, under the logical update view: a
//! call sees the clauses of the generation in which it began.

use std::collections::{BTreeMap, BTreeSet};

use super::code::BlockId;
use super::guard::Guard;
use crate::term::{Cell, Heap};

pub type Generation = u64;

/// Up to this many clauses, a scan of their keys beats the index.
const FEW: usize = 16;

#[derive(Clone, Copy)]
pub struct Clause {
    /// [`crate::term::Cell::key`] of the first argument.
    key: u64,
    guard: Guard,
    pub block: BlockId,
    pub place: Place,
}

#[derive(Clone, Copy)]
pub struct Place {
    /// Rises from the first clause to the last, and never changes.
    pub order: i64,
    /// The index in `Clauses::few`, while the procedure is unchanged.
    position: usize,
}

/// What a call knows of its arguments. Without `slots`, guards pass over no clause.
#[derive(Clone, Copy)]
pub struct Arguments<'a> {
    pub key: u64,
    pub heap: &'a Heap,
    pub slots: &'a [Cell],
}

#[derive(Default)]
pub struct Clauses {
    /// All clauses if they are few, and otherwise none.
    few: Vec<Clause>,
    /// By order, each with the generation that added it.
    all: BTreeMap<i64, (Clause, Generation)>,
    by_key: BTreeSet<(u64, i64)>,
    /// Erased clauses that older calls may still see, with the generations that saw them.
    erased: BTreeMap<i64, (Clause, std::ops::Range<Generation>)>,
    /// The orders given out so far.
    orders: std::ops::Range<i64>,
    changed: Generation,
    /// Whether any clause has had a key.
    keyed: bool,
}

#[inline(always)]
fn may_match(clause: &Clause, key: u64) -> bool {
    key == 0 || clause.key == key || clause.key == 0
}

impl Clauses {
    pub fn iter(&self) -> impl Iterator<Item = &Clause> {
        self.all.values().map(|(clause, _)| clause)
    }

    #[inline(always)]
    pub fn is_keyed(&self) -> bool {
        self.keyed
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub fn contains(&self, order: i64) -> bool {
        self.all.contains_key(&order)
    }

    pub fn add(&mut self, key: u64, guard: Guard, block: BlockId, first: bool, now: Generation) {
        let order = if first { self.orders.start - 1 } else { self.orders.end };
        self.orders = self.orders.start.min(order)..self.orders.end.max(order + 1);
        self.all.insert(
            order,
            (Clause { key, guard, block, place: Place { order, position: 0 } }, now),
        );
        self.by_key.insert((key, order));
        self.keyed |= key != 0;
        self.refresh(now);
    }

    /// Returns the clause's code, unless it was erased already.
    pub fn erase(&mut self, order: i64, now: Generation) -> Option<BlockId> {
        let (clause, added) = self.all.remove(&order)?;
        self.by_key.remove(&(clause.key, order));
        self.erased.insert(order, (clause, added..now));
        self.refresh(now);
        Some(clause.block)
    }

    /// Drops an erased clause that no call can see any more.
    pub fn forget(&mut self, order: i64) {
        self.erased.remove(&order);
    }

    fn refresh(&mut self, now: Generation) {
        self.changed = now;
        self.few.clear();
        if self.all.len() <= FEW {
            self.few.extend(self.all.values().map(|&(clause, _)| clause));
            self.few
                .iter_mut()
                .zip(0..)
                .for_each(|(clause, position)| clause.place.position = position);
        }
    }

    /// The first two clauses that may match a new call. Guards count only among few.
    #[inline(always)]
    pub fn first(
        &self,
        arguments: Arguments,
        now: Generation,
    ) -> Option<(&Clause, Option<&Clause>)> {
        if self.few.is_empty() {
            let first = self.search(i64::MIN, arguments.key, now)?;
            return Some((first, self.search(first.place.order + 1, arguments.key, now)));
        }
        let mut rest = self.few.iter();
        Some((arguments.scan(&mut rest)?, arguments.scan(&mut rest)))
    }

    /// The clause after `previous` that may match a call begun in `generation`.
    #[inline(always)]
    pub fn after(
        &self,
        previous: Place,
        arguments: Arguments,
        generation: Generation,
    ) -> Option<&Clause> {
        match self.few.get(previous.position + 1..) {
            Some(rest) if self.changed <= generation => arguments.scan(&mut rest.iter()),
            _ => self.search(previous.order + 1, arguments.key, generation),
        }
    }

    #[cold]
    fn search(&self, from: i64, key: u64, generation: Generation) -> Option<&Clause> {
        let is_visible = |entry: &&(Clause, Generation)| entry.1 <= generation;
        let keyed = |key| {
            self.by_key
                .range((key, from)..=(key, i64::MAX))
                .map(|(_, order)| &self.all[order])
                .find(is_visible)
        };
        let live = match key {
            0 => self.all.range(from..).map(|(_, entry)| entry).find(is_visible),
            _ => {
                keyed(key).into_iter().chain(keyed(0)).min_by_key(|(clause, _)| clause.place.order)
            }
        };
        let live = live.map(|(clause, _)| clause);
        if self.changed <= generation {
            return live;
        }
        let mut erased =
            self.erased.range(from..live.map_or(i64::MAX, |clause| clause.place.order));
        let seen = erased
            .find(|(_, (clause, seen_in))| seen_in.contains(&generation) && may_match(clause, key));
        seen.map(|(_, (clause, _))| clause).or(live)
    }
}

impl Arguments<'_> {
    #[inline(always)]
    #[expect(clippy::manual_find, reason = "`find` is not always inlined into the solver's loop")]
    fn scan<'a>(self, clauses: &mut std::slice::Iter<'a, Clause>) -> Option<&'a Clause> {
        for clause in clauses {
            if may_match(clause, self.key) && clause.guard.may_hold(self.heap, self.slots) {
                return Some(clause);
            }
        }
        None
    }
}
