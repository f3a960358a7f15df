//! Hash indexes on some of a predicate's arguments, and on arguments one level inside them.
//!
//! Clauses with one hash are chained in their order. A link stays when its clause is erased, so a
//! search that began earlier still finds the clause.

use std::cell;

use crate::term::{Cell, Heap};

/// A clause's index among those of its predicate, in the order in which they were added.
pub type Position = u32;
pub const NONE: Position = Position::MAX;

/// A set of places in a head. Each argument has a run of bits: itself, then its own arguments.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Paths(u128);

fn stride(arity: usize) -> usize {
    (128 / arity.max(1)).clamp(1, 16)
}

impl Paths {
    /// The places at which these arguments are bound.
    #[inline]
    pub fn bound(heap: &Heap, arguments: &[Cell]) -> Self {
        let stride = stride(arguments.len());
        let mut paths = 0;
        for (index, &argument) in arguments.iter().take(128).enumerate() {
            let argument = heap.deref(argument);
            let inner = heap.args(argument).take(stride - 1).zip(1..);
            let own = inner.fold(u16::from(!argument.is_var()), |bits, (inner, bit)| {
                bits | u16::from(!inner.is_var()) << bit
            });
            paths |= u128::from(own) << (index * stride);
        }
        Paths(paths)
    }

    pub fn each(self) -> impl Iterator<Item = Paths> {
        (0..128).map(|bit| 1 << bit).filter(move |path| self.0 & path != 0).map(Paths)
    }

    pub fn with(self, other: Paths) -> Self {
        Paths(self.0 | other.0)
    }

    /// The number of these places, if `other` includes them all.
    pub fn count_within(self, other: Paths) -> Option<u32> {
        (self.0 & !other.0 == 0).then(|| self.0.count_ones())
    }

    /// The hash of what stands at these places; `None` if a variable does.
    #[inline]
    pub fn key(self, heap: &Heap, arguments: &[Cell]) -> Option<u32> {
        let mut rest = self.0;
        let mut hash = 0u64;
        let stride = stride(arguments.len()) as u32;
        while rest != 0 {
            let bit = rest.trailing_zeros();
            rest &= rest - 1;
            let outer = heap.deref(arguments[(bit / stride) as usize]);
            let term = match (bit % stride).checked_sub(1) {
                Some(inner) if (inner as usize) < outer.arity() => heap.arg(outer, inner as usize),
                _ => outer,
            };
            if term.is_var() {
                return None;
            }
            let mixed = u128::from(hash ^ heap.digest(term)) * 0x9e37_79b9_7f4a_7c15;
            hash = (mixed as u64 ^ (mixed >> 64) as u64).rotate_left(23);
        }
        Some((hash ^ hash >> 32) as u32)
    }
}

struct Link {
    key: u32,
    next: Position,
    /// A later link, with only erased clauses before it.
    skip: cell::Cell<Position>,
}

#[derive(Clone, Copy)]
struct Chain {
    first: Position,
    last: Position,
}

const EMPTY: Chain = Chain { first: NONE, last: NONE };

pub struct Index {
    pub paths: Paths,
    links: Vec<Link>,
    buckets: Vec<Chain>,
    /// The clauses with a variable at one of the places.
    open: Chain,
}

impl Index {
    /// An empty index for this many clauses. Without paths, it is one chain of them all.
    pub fn new(paths: Paths, clauses: usize) -> Self {
        let buckets = if paths == Paths::default() { 1 } else { clauses.next_power_of_two() };
        Index {
            paths,
            links: Vec::with_capacity(clauses),
            buckets: vec![EMPTY; buckets],
            open: EMPTY,
        }
    }

    pub fn is_crowded(&self) -> bool {
        self.links.len() > 2 * self.buckets.len() && self.paths != Paths::default()
    }

    pub fn bytes(&self) -> usize {
        size_of::<Index>() + size_of_val(&self.links[..]) + size_of_val(&self.buckets[..])
    }

    /// Adds the clause at the next position, before or after all others.
    pub fn add(&mut self, key: Option<u32>, goes_first: bool) {
        let position = self.links.len() as Position;
        let mask = self.buckets.len() - 1;
        let chain = key.map_or(&mut self.open, |key| &mut self.buckets[key as usize & mask]);
        let next = if goes_first { chain.first } else { NONE };
        if chain.first == NONE {
            *chain = Chain { first: position, last: position };
        } else if goes_first {
            chain.first = position;
        } else {
            let last = &mut self.links[std::mem::replace(&mut chain.last, position) as usize];
            last.next = position;
            last.skip = position.into();
        }
        self.links.push(Link { key: key.unwrap_or(0), next, skip: next.into() });
    }

    /// Where the chain for a key starts, and the chain of open clauses.
    #[inline]
    pub fn starts(&self, key: u32) -> [Position; 2] {
        [self.buckets[key as usize & (self.buckets.len() - 1)].first, self.open.first]
    }

    #[inline]
    pub fn key_at(&self, position: Position) -> u32 {
        self.links[position as usize].key
    }

    #[inline]
    pub fn after(&self, position: Position) -> Position {
        self.links[position as usize].next
    }

    /// The first clause that is not erased, after one that is. The way there is shortened, so that
    /// a counter's old values are not passed again and again.
    pub fn past_erased(&self, from: Position, is_erased: impl Fn(Position) -> bool) -> Position {
        let skip = |position: Position| &self.links[position as usize].skip;
        let mut end = from;
        while is_erased(end) && skip(end).get() != NONE {
            end = skip(end).get();
        }
        let mut passed = from;
        while passed != end {
            passed = skip(passed).replace(end);
        }
        if is_erased(end) { NONE } else { end }
    }
}
