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
    /// Copies a term here, with fresh variables, and returns its address. Sharing and cycles
    /// are kept, so the copy is hardly larger than the original.
    pub fn push_copy(&mut self, source: &Heap, term: Cell) -> usize {
        /// Small terms are not worth a table of their compounds.
        const UNSHARED_CELLS: usize = 128;
        let (mut vars, mut compounds) = (FxHashMap::default(), FxHashMap::default());
        let root = self.push(term);
        // The cells from `next` on still refer to the source.
        let mut next = root;
        while next < self.len() {
            let cell = source.deref(self.cells[next]);
            let end = self.len();
            self.cells[next] = match cell.view() {
                View::Var(address) => Cell::var(*vars.entry(address).or_insert(next)),
                View::Compound(..) => {
                    let small = end - root < UNSHARED_CELLS;
                    let address =
                        if small { end } else { *compounds.entry(cell.address()).or_insert(end) };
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
        root
    }
}
