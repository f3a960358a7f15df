//! Walks over one term or two in step.
//!
//! A tree has no more nodes than its heap has cells. So each walk starts without bookkeeping,
//! and begins to remember where it has been only once it has taken more steps than that, or has
//! met its own tracks.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::address_map::AddressMap;
use super::{Cell, Heap};

/// How large a term is when written out.
pub enum Extent {
    /// This many nodes, saturating.
    Finite(usize),
    /// The addresses of compounds that contain themselves.
    Cyclic(FxHashSet<usize>),
}

/// Tells when a walk should begin to remember where it has been.
#[derive(Default)]
struct CycleDetector {
    steps: usize,
    /// A place that the walk has passed. As in Brent's cycle detection, it is moved at doubling
    /// intervals.
    landmark: Option<(usize, usize)>,
    moves_at: usize,
    has_revisited: bool,
}

impl CycleDetector {
    /// Counts a step into a compound, at a place.
    #[inline]
    fn cross(&mut self, heap: &Heap, arity: usize, place: (usize, usize)) -> bool {
        const SHORT_WALK: usize = 256;
        self.steps += arity;
        self.has_revisited |= self.steps > heap.len() || self.landmark == Some(place);
        if self.steps > self.moves_at + SHORT_WALK {
            self.landmark = Some(place);
            self.moves_at = 2 * self.steps;
        }
        self.has_revisited
    }
}

/// The addresses that a walk has yet to visit. A list or a flat term needs no allocation.
#[derive(Default)]
struct PendingAddresses {
    innermost: Range<usize>,
    outer: Vec<Range<usize>>,
}

impl PendingAddresses {
    #[inline]
    fn push(&mut self, addresses: Range<usize>) {
        let interrupted = std::mem::replace(&mut self.innermost, addresses);
        if !interrupted.is_empty() {
            self.outer.push(interrupted);
        }
    }

    #[inline]
    fn pop(&mut self) -> Option<usize> {
        if self.innermost.is_empty() {
            self.innermost = self.outer.pop()?;
        }
        self.innermost.next()
    }
}

impl Heap {
    /// Every subterm at least once, depth first and from the left.
    pub fn subterms(&self, term: Cell) -> impl Iterator<Item = Cell> {
        self.walk(term).map(|(cell, _)| cell)
    }

    /// Like [`Self::subterms`], and tells with each whether parts that were met before may have
    /// been left out.
    fn walk(&self, term: Cell) -> impl Iterator<Item = (Cell, bool)> {
        let mut first = Some(self.deref(term));
        let mut pending = PendingAddresses::default();
        let mut detector = CycleDetector::default();
        let mut seen = AddressMap::default();
        std::iter::from_fn(move || {
            let cell = first.take().or_else(|| pending.pop().map(|a| self.get(a)))?;
            if cell.is_compound()
                && (!detector.cross(self, cell.arity(), (cell.address(), 0))
                    || seen.replace(cell.address(), 1) == 0)
            {
                pending.push(cell.arguments());
            }
            Some((cell, detector.has_revisited))
        })
    }

    /// The distinct variables of a term, in order of first occurrence.
    pub fn variables(&self, term: Cell) -> Vec<Cell> {
        const FEW_ARGUMENTS: usize = 8;
        let term = self.deref(term);
        if term.is_compound()
            && term.arity() <= FEW_ARGUMENTS
            && !self.args(term).any(Cell::is_compound)
        {
            let mut found = Vec::new();
            for argument in self.args(term).filter(|argument| argument.is_var()) {
                if !found.contains(&argument) {
                    found.push(argument);
                }
            }
            return found;
        }
        // One bit for each variable, in words keyed by address, because a large term's variables
        // lie close together.
        let mut seen: FxHashMap<usize, u64> = FxHashMap::default();
        let mut is_new = |address: usize| {
            let word = seen.entry(address / 64).or_default();
            let bit = 1 << (address % 64);
            std::mem::replace(word, *word | bit) & bit == 0
        };
        self.subterms(term).filter(|cell| cell.is_var() && is_new(cell.address())).collect()
    }

    pub fn extent(&self, term: Cell) -> Extent {
        let term = self.deref(term);
        if !term.is_compound() {
            return Extent::Finite(1);
        }
        if !self.args(term).any(Cell::is_compound) {
            return Extent::Finite(1 + term.arity());
        }
        let as_tree = self
            .walk(term)
            .try_fold(0, |nodes, (_, has_revisited)| (!has_revisited).then_some(nodes + 1));
        as_tree.map_or_else(|| self.shared_extent(term), Extent::Finite)
    }

    fn shared_extent(&self, term: Cell) -> Extent {
        /// No compound has this size, so it marks those that the walk is still inside.
        const OPEN: u32 = 1;
        /// A compound on the way from the root. It is small, because a list is as deep as it is long.
        struct Visit {
            address: u32,
            next_argument: u32,
            end: u32,
            size: u32,
        }
        let visit = |compound: Cell| {
            let Range { start, end } = compound.arguments();
            Visit { address: start as u32, next_argument: start as u32, end: end as u32, size: 1 }
        };
        let mut sizes = AddressMap::default();
        let mut cycles = FxHashSet::default();
        let mut path = vec![visit(term)];
        sizes.replace(term.address(), OPEN);
        let mut finished = 0;
        while let Some(current) = path.last_mut() {
            current.size = current.size.saturating_add(std::mem::take(&mut finished));
            if current.next_argument == current.end {
                finished = current.size;
                sizes.replace(current.address as usize, finished);
                path.pop();
                continue;
            }
            let child = self.get(current.next_argument as usize);
            current.next_argument += 1;
            match child.is_compound().then(|| sizes.get(child.address())) {
                None => finished = 1,
                Some(0) => {
                    sizes.replace(child.address(), OPEN);
                    path.push(visit(child));
                }
                Some(OPEN) => drop(cycles.insert(child.address())),
                Some(size) => finished = size,
            }
        }
        match finished {
            _ if !cycles.is_empty() => Extent::Cyclic(cycles),
            u32::MAX => Extent::Finite(usize::MAX),
            nodes => Extent::Finite(nodes as usize),
        }
    }
}

/// The pairs of arguments that unification or comparison has yet to visit.
#[derive(Default)]
pub struct PairWalk {
    /// Addresses in the left term, and the distance to their partners.
    pending: Vec<(Range<usize>, usize)>,
    detector: CycleDetector,
    /// A union-find forest of the compounds already taken to be equal. It holds one more than the
    /// address of each parent.
    merged: Option<AddressMap>,
}

impl PairWalk {
    #[inline]
    pub fn restart(&mut self) {
        self.pending.clear();
        self.detector = CycleDetector::default();
        self.merged = None;
    }

    /// Adds the arguments of two compounds of one shape.
    #[inline]
    pub fn descend(&mut self, heap: &Heap, left: Cell, right: Cell) {
        if !self.detector.cross(heap, left.arity(), (left.address(), right.address()))
            || self.merge(left.address(), right.address())
        {
            self.pending.push((left.arguments(), right.address().wrapping_sub(left.address())));
        }
    }

    #[inline]
    pub fn next(&mut self, heap: &Heap) -> Option<(Cell, Cell)> {
        let (addresses, distance) = self.pending.last_mut()?;
        let left = addresses.start;
        let right = addresses.start.wrapping_add(*distance);
        addresses.start += 1;
        if addresses.start == addresses.end {
            self.pending.pop();
        }
        Some((heap.get(left), heap.get(right)))
    }

    /// Whether the two were apart until now.
    #[cold]
    fn merge(&mut self, left: usize, right: usize) -> bool {
        let parents = self.merged.get_or_insert_default();
        let mut root = |mut node: usize| {
            let parent_of =
                |parents: &AddressMap, node| (parents.get(node) as usize).checked_sub(1);
            while let Some(parent) = parent_of(parents, node) {
                let grandparent = parent_of(parents, parent).unwrap_or(parent);
                parents.replace(node, grandparent as u32 + 1);
                node = grandparent;
            }
            node
        };
        let left = root(left);
        let right = root(right);
        if left != right {
            parents.replace(left, right as u32 + 1);
        }
        left != right
    }
}
