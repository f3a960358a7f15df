//! Copying terms between heaps.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Cell, Heap, HeapMark, View};

/// A term in a heap of its own, which outlasts backtracking.
#[derive(Clone, Debug, Default)]
pub struct Snapshot {
    pub heap: Heap,
    /// The address of the cell that is the term.
    pub root: usize,
    /// The address of a list of goals that state the constraints on its variables, if it has any.
    pub constraints: Option<usize>,
}

impl Snapshot {
    pub fn of(source: &Heap, term: Cell) -> Self {
        let mut snapshot = Snapshot::default();
        snapshot.replace(source, term);
        snapshot
    }

    /// A term with the goals that constrain its variables.
    pub fn constrained(source: &Heap, term: Cell, goals: Option<Cell>) -> Self {
        let Some(goals) = goals else { return Snapshot::of(source, term) };
        let mut heap = Heap::default();
        let root = heap.push_copies(source, &[term, goals]);
        Snapshot { heap, root, constraints: Some(root + 1) }
    }

    /// Holds another term, reusing the storage.
    pub fn replace(&mut self, source: &Heap, term: Cell) {
        self.heap.clear();
        self.constraints = None;
        self.root = self.heap.push_copies(source, &[term]);
    }

    pub fn term(&self) -> Cell {
        self.heap.get(self.root)
    }

    /// A copy on `target`, with fresh variables.
    pub fn restore(&self, target: &mut Heap) -> Cell {
        let cells = target.cells.len();
        let numbers = target.numbers.len();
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
    /// Copies a run of cells that refer only to each other, and returns where it starts.
    pub fn import(&mut self, source: &Heap, run: Range<usize>) -> usize {
        let start = self.len();
        for &cell in &source.cells[run.clone()] {
            let copy = match cell {
                _ if cell.is_var() || cell.is_compound() => {
                    cell.at(cell.address() - run.start + start)
                }
                _ if cell.is_boxed() => self.number(source.numbers[cell.address()].clone()),
                _ => cell,
            };
            self.cells.push(copy);
        }
        start
    }

    /// Moves such a run down to `end`, which it advances, and returns where the run starts. Runs
    /// are taken in order, and what is left beyond `end` is then cut off.
    pub fn slide(&mut self, run: Range<usize>, end: &mut HeapMark) -> usize {
        let start = end.cells;
        for address in run.clone() {
            self.cells[end.cells] = match self.cells[address] {
                cell if cell.is_var() || cell.is_compound() => {
                    cell.at(cell.address() - run.start + start)
                }
                cell if cell.is_boxed() => {
                    self.numbers.swap(end.numbers, cell.address());
                    end.numbers += 1;
                    cell.at(end.numbers - 1)
                }
                cell => cell,
            };
            end.cells += 1;
        }
        start
    }

    /// Copies terms here side by side, with fresh variables, and returns where they start. Cycles are kept, and
    /// in all but small terms so is sharing, so the copy is hardly larger than the original.
    pub fn push_copies(&mut self, source: &Heap, terms: &[Cell]) -> usize {
        const SMALL_CELLS: usize = 256;
        let start = self.mark();
        // Each way to remember what has been copied costs more to set up than the one before.
        let mut copies = FxHashMap::default();
        if self.copy(source, terms, SMALL_CELLS, |cell, new| {
            if cell.is_var() { *copies.entry(cell).or_insert(new) } else { new }
        }) {
            return start.cells;
        }
        copies.clear();
        if self
            .copy(source, terms, source.len() / 64, |cell, new| *copies.entry(cell).or_insert(new))
        {
            return start.cells;
        }
        // One more than each copy's distance from the start, by address and kind; zero for none.
        let mut distances = vec![[0u32; 2]; source.len()];
        self.copy(source, terms, usize::MAX, |cell, new| {
            let distance = &mut distances[cell.address()][usize::from(cell.is_var())];
            if *distance == 0 {
                *distance = (new - start.cells) as u32 + 1;
            }
            start.cells + *distance as usize - 1
        });
        start.cells
    }

    /// Copies terms unless that takes more than about `most` cells. `place` gives the address
    /// of a variable's or compound's earlier copy, or else takes note of the new one.
    fn copy(
        &mut self,
        source: &Heap,
        terms: &[Cell],
        most: usize,
        mut place: impl FnMut(Cell, usize) -> usize,
    ) -> bool {
        let start = self.mark();
        // The cells from `next` on still refer to the source.
        let mut next = self.len();
        self.cells.extend_from_slice(terms);
        while next < self.len() {
            let cell = source.deref(self.cells[next]);
            let end = self.len();
            if end - start.cells > most {
                self.truncate(start);
                return false;
            }
            self.cells[next] = match cell.view() {
                View::Var(_) => Cell::var(place(cell, next)),
                View::Compound(..) => {
                    let address = place(cell, end);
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
