//! The clauses of one procedure, indexed by first argument, under the logical update view: a
//! call sees the clauses of the generation in which it began.

use std::collections::{BTreeMap, BTreeSet};

use super::code::BlockId;

pub type Generation = u64;

/// Up to this many clauses, a scan of their keys beats the index.
const FEW: usize = 16;

#[derive(Clone, Copy, Debug)]
pub struct Clause {
    /// [`crate::term::Cell::key`] of the first argument.
    pub key: u64,
    pub block: BlockId,
    /// The index in `Clauses::few`, while the procedure is unchanged.
    position: u32,
    /// Rises from the first clause to the last, and never changes.
    pub order: i64,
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
}

#[inline(always)]
fn may_match(clause: &Clause, key: u64) -> bool {
    clause.key == key || clause.key == 0 || key == 0
}

impl Clauses {
    pub fn iter(&self) -> impl Iterator<Item = &Clause> {
        self.all.values().map(|(clause, _)| clause)
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub fn contains(&self, order: i64) -> bool {
        self.all.contains_key(&order)
    }

    pub fn add(&mut self, key: u64, block: BlockId, first: bool, now: Generation) {
        let order = if first { self.orders.start - 1 } else { self.orders.end };
        self.orders = self.orders.start.min(order)..self.orders.end.max(order + 1);
        self.all.insert(order, (Clause { key, block, position: 0, order }, now));
        self.by_key.insert((key, order));
        self.refresh(now);
    }

    pub fn erase(&mut self, order: i64, now: Generation) {
        if let Some((clause, added)) = self.all.remove(&order) {
            self.by_key.remove(&(clause.key, order));
            self.erased.insert(order, (clause, added..now));
            self.refresh(now);
        }
    }

    /// Drops an erased clause that no call can see any more.
    pub fn forget(&mut self, order: i64) {
        self.erased.remove(&order);
    }

    fn refresh(&mut self, now: Generation) {
        self.changed = now;
        self.few.clear();
        if self.all.len() <= FEW {
            self.few.extend(
                self.all
                    .values()
                    .zip(0..)
                    .map(|(&(clause, _), position)| Clause { position, ..clause }),
            );
        }
    }

    /// The first two clauses that may match a new call.
    #[inline(always)]
    pub fn first(&self, key: u64, now: Generation) -> Option<(Clause, Option<Clause>)> {
        if self.few.is_empty() {
            let first = self.search(i64::MIN, key, now)?;
            return Some((first, self.search(first.order + 1, key, now)));
        }
        let mut candidates = self.few.iter().filter(|clause| may_match(clause, key));
        Some((*candidates.next()?, candidates.next().copied()))
    }

    /// The clause after `previous` that may match a call begun in `generation`.
    #[inline(always)]
    pub fn after(&self, previous: &Clause, key: u64, generation: Generation) -> Option<Clause> {
        match self.few.get(previous.position as usize + 1..) {
            Some(rest) if self.changed <= generation => {
                rest.iter().find(|clause| may_match(clause, key)).copied()
            }
            _ => self.search(previous.order + 1, key, generation),
        }
    }

    fn search(&self, from: i64, key: u64, generation: Generation) -> Option<Clause> {
        let visible =
            |(clause, added): &(Clause, Generation)| (*added <= generation).then_some(*clause);
        let keyed = |key| {
            self.by_key
                .range((key, from)..=(key, i64::MAX))
                .find_map(|(_, order)| visible(&self.all[order]))
        };
        let live = match key {
            0 => self.all.range(from..).find_map(|(_, entry)| visible(entry)),
            _ => keyed(key).into_iter().chain(keyed(0)).min_by_key(|clause| clause.order),
        };
        if self.changed <= generation {
            return live;
        }
        let mut erased = self
            .erased
            .range(from..live.map_or(i64::MAX, |clause| clause.order))
            .map(|(_, entry)| entry);
        erased
            .find(|(clause, seen_in)| seen_in.contains(&generation) && may_match(clause, key))
            .map(|(clause, _)| *clause)
            .or(live)
    }
}
