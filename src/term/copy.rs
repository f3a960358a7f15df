//! Copying terms between heaps.

use rustc_hash::FxHashMap;

use super::{Cell, Heap, View};

/// A term in a heap of its own, which outlasts backtracking.
#[derive(Clone, Debug, Default)]
pub struct Snapshot {
    pub heap: Heap,
    /// The address of the cell that is the term.
    pub root: usize,
}

impl Snapshot {
    pub fn of(source: &Heap, term: Cell) -> Self {
        let mut snapshot = Snapshot::default();
        snapshot.replace(source, term);
        snapshot
    }

    /// Holds another term, reusing the storage.
    pub fn replace(&mut self, source: &Heap, term: Cell) {
        self.heap.clear();
        self.root = self.heap.push_copy(source, term);
    }

    pub fn term(&self) -> Cell {
        self.heap.get(self.root)
    }

    /// A copy on `target`, with fresh variables.
    pub fn restore(&self, target: &mut Heap) -> Cell {
        let (cells, numbers) = (target.cells.len(), target.numbers.len());
        target.cells.extend(self.heap.cells.iter().map(|&cell| match cell {
            _ if cell.is_var() || cell.is_compound() => cell.at(cell.address() + cells),
            _ if cell.is_boxed() => cell.at(cell.address() + numbers),
            _ => cell,
        }));
        target.numbers.extend_from_slice(&self.heap.numbers);
        target.number_bytes += self.heap.number_bytes;
        target.get(cells + self.root)
    }
}

impl Heap {
    /// Copies a term here, with fresh variables, and returns its address. Cycles are kept, and
    /// in all but small terms so is sharing, so the copy is hardly larger than the original.
    pub fn push_copy(&mut self, source: &Heap, term: Cell) -> usize {
        let start = self.mark();
        if !self.copy(source, term, false) {
            self.truncate(start);
            self.copy(source, term, true);
        }
        start.cells
    }

    /// Without `sharing`, which takes a table of compounds, this gives up on a large term.
    fn copy(&mut self, source: &Heap, term: Cell, sharing: bool) -> bool {
        const SMALL_TERM_CELLS: usize = 256;
        let (mut vars, mut compounds) = (FxHashMap::default(), FxHashMap::default());
        let root = self.push(term);
        // The cells from `next` on still refer to the source.
        let mut next = root;
        while next < self.len() {
            let cell = source.deref(self.cells[next]);
            let end = self.len();
            self.cells[next] = match cell.view() {
                View::Var(address) => Cell::var(*vars.entry(address).or_insert(next)),
                View::Compound(..) if !sharing && end - root > SMALL_TERM_CELLS => return false,
                View::Compound(..) => {
                    let address =
                        if sharing { *compounds.entry(cell.address()).or_insert(end) } else { end };
                    if address == end {
                        self.cells.extend_from_slice(&source.cells[cell.arguments()]);
                    }
                    cell.at(address)
                }
                View::Number if cell.is_boxed() => {
                    self.number(source.numbers[cell.address()].clone())
                }
                View::Number | View::Atom(_) => cell,
            };
            next += 1;
        }
        true
    }
}
