//! Garbage collection by marking and sliding, which keeps cells in order of age.

use super::{Cell, Heap, HeapMark};
use crate::number::Number;

/// A set of indices that can tell how many members lie below any index.
struct RankedSet {
    bits: Vec<u64>,
    below: Vec<usize>,
}

impl RankedSet {
    fn new(size: usize) -> Self {
        RankedSet { bits: vec![0; size / 64 + 1], below: Vec::new() }
    }

    #[inline]
    fn contains(&self, index: usize) -> bool {
        self.bits[index / 64] >> (index % 64) & 1 == 1
    }

    /// Whether the index is new.
    #[inline]
    fn insert(&mut self, index: usize) -> bool {
        let new = !self.contains(index);
        self.bits[index / 64] |= 1 << (index % 64);
        new
    }

    fn count(&mut self) {
        let running = |total: &mut usize, word: &u64| {
            Some(std::mem::replace(total, *total + word.count_ones() as usize))
        };
        self.below = self.bits.iter().scan(0, running).collect();
    }

    #[inline]
    fn rank(&self, index: usize) -> usize {
        self.below[index / 64]
            + (self.bits[index / 64] & ((1 << (index % 64)) - 1)).count_ones() as usize
    }
}

impl Heap {
    /// About the bytes that a copy of a term takes. Finding out takes almost no memory itself.
    pub fn copy_bytes(&self, term: Cell) -> usize {
        let number_bytes = |index: usize| self.numbers[index].boxed_bytes();
        // Marking takes time in the size of the whole heap, so a small term is walked instead.
        let max_walked = self.len() / 64;
        let mut bytes = 0;
        for (index, cell) in self.subterms(term).enumerate() {
            if index > max_walked {
                let mut reachable = Reachable::new(self);
                reachable.mark(self, term);
                let cells: usize =
                    reachable.cells.bits.iter().map(|word| word.count_ones() as usize).sum();
                let numbers =
                    (0..self.numbers.len()).filter(|&index| reachable.numbers.contains(index));
                return cells * size_of::<Cell>() + numbers.map(number_bytes).sum::<usize>();
            }
            bytes +=
                size_of::<Cell>() + if cell.is_boxed() { number_bytes(cell.address()) } else { 0 };
        }
        bytes
    }
}

/// The part of a heap that roots lead to. Mark every root, compact, then translate every root.
pub struct Reachable {
    size: HeapMark,
    cells: RankedSet,
    numbers: RankedSet,
    pending: Vec<usize>,
}

impl Reachable {
    pub fn new(heap: &Heap) -> Self {
        let size = heap.mark();
        let cells = RankedSet::new(size.cells);
        let numbers = RankedSet::new(size.numbers);
        Reachable { size, cells, numbers, pending: Vec::new() }
    }

    /// A root may be a leftover that points past the end of the heap.
    fn is_dangling(&self, root: Cell) -> bool {
        (root.is_var() && root.address() >= self.size.cells)
            || (root.is_compound() && root.arguments().end > self.size.cells)
            || (root.is_boxed() && root.address() >= self.size.numbers)
    }

    pub fn mark(&mut self, heap: &Heap, root: Cell) {
        let mut next = (!self.is_dangling(root)).then_some(root);
        while let Some(cell) = next {
            if cell.is_boxed() {
                self.numbers.insert(cell.address());
            }
            let targets =
                if cell.is_var() { cell.address()..cell.address() + 1 } else { cell.arguments() };
            // Reversed, so that a list's tail waits for its item and not the other way round.
            for address in targets.rev() {
                if self.cells.insert(address) && !heap[address].is_constant() {
                    self.pending.push(address);
                }
            }
            next = self.pending.pop().map(|address| heap[address]);
        }
    }

    pub fn has_cell(&self, address: usize) -> bool {
        self.cells.contains(address)
    }

    pub fn compact(&mut self, heap: &mut Heap) {
        self.cells.count();
        self.numbers.count();
        let mut kept = 0;
        for (word, &bits) in self.cells.bits.iter().enumerate() {
            let mut bits = bits;
            while bits != 0 {
                heap.cells[kept] =
                    self.cell(heap.cells[word * 64 + bits.trailing_zeros() as usize]);
                kept += 1;
                bits &= bits - 1;
            }
        }
        heap.cells.truncate(kept);
        let mut indices = 0..;
        let is_dead =
            |_: &mut Number| indices.next().is_some_and(|index| !self.numbers.contains(index));
        heap.numbers.extract_if(.., is_dead).for_each(Number::recycle);
        heap.number_bytes = heap.numbers.iter().map(|number| number.boxed_bytes()).sum();
    }

    /// Where the cell that was at `address` is now, if it was kept.
    pub fn address(&self, address: usize) -> Option<usize> {
        self.cells.contains(address).then(|| self.cells.rank(address))
    }

    #[inline]
    pub fn cell(&self, cell: Cell) -> Cell {
        match cell {
            _ if self.is_dangling(cell) => Cell::int(0),
            _ if cell.is_var() || cell.is_compound() => cell.at(self.cells.rank(cell.address())),
            _ if cell.is_boxed() => cell.at(self.numbers.rank(cell.address())),
            _ => cell,
        }
    }

    pub fn heap_mark(&self, mark: HeapMark) -> HeapMark {
        let numbers = self.numbers.rank(mark.numbers.min(self.size.numbers));
        HeapMark { cells: self.cells.rank(mark.cells), numbers }
    }
}
