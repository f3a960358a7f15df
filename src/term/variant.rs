//! A term as a key of a hash table.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;

use super::{AtomMarks, Cell, Heap};
use crate::number::Number;

/// A finite term, written out in prefix order with its variables numbered. Two keys are equal if
/// their terms differ only in the names of their variables.
#[derive(Clone)]
pub struct Variant {
    cells: Box<[Cell]>,
    /// The boxed numbers, in their order.
    numbers: Box<[Number]>,
}

impl Variant {
    /// `None` for a term that is cyclic, or has more than `max_nodes` when it is written out.
    pub fn of(heap: &Heap, term: Cell, max_nodes: usize) -> Option<Self> {
        let term = heap.deref(term);
        if let Some(cells) = Self::flat_cells(heap, term) {
            return Some(Variant { cells, numbers: Box::default() });
        }
        let mut cells = Vec::new();
        let mut numbers = Vec::new();
        let mut variables = FxHashMap::default();
        let mut pending = Vec::new();
        let mut next = Some(term);
        while let Some(cell) = next {
            if cells.len() + pending.len() + cell.arity() > max_nodes {
                return None;
            }
            pending.extend(heap.args(cell).rev());
            cells.push(if cell.is_var() {
                let count = variables.len();
                Cell::var(*variables.entry(cell).or_insert(count))
            } else if cell.is_boxed() {
                numbers.extend(heap.stored_number(cell));
                cell.at(0)
            } else {
                cell.principal()
            });
            next = pending.pop();
        }
        Some(Variant { cells: cells.into(), numbers: numbers.into() })
    }

    /// The same, with one allocation, for a term that has only constants and at most one variable as
    /// arguments. Most tabled calls and all names of global variables are such.
    fn flat_cells(heap: &Heap, term: Cell) -> Option<Box<[Cell]>> {
        const FEW_ARGUMENTS: usize = 8;
        let arguments = || heap.args(term);
        let is_flat = !term.is_var()
            && !term.is_boxed()
            && term.arity() <= FEW_ARGUMENTS
            && arguments().all(|argument| argument.is_constant() || argument.is_var())
            && arguments().filter(|argument| argument.is_var()).count() <= 1;
        let key_cell = |cell: Cell| if cell.is_var() { Cell::var(0) } else { cell.principal() };
        is_flat.then(|| std::iter::once(term).chain(arguments()).map(key_cell).collect())
    }

    pub fn has_boxed_numbers(&self) -> bool {
        !self.numbers.is_empty()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.cells) + self.numbers.iter().map(Number::boxed_bytes).sum::<usize>()
    }

    pub fn mark_atoms(&self, marks: &mut AtomMarks) {
        for indicator in self.cells.iter().filter_map(|cell| cell.indicator()) {
            marks.mark(indicator.name);
        }
    }
}

/// Rounded answers that show the same digits are one term, but may give different results.
impl PartialEq for Variant {
    fn eq(&self, other: &Self) -> bool {
        self.cells == other.cells
            && self.numbers.iter().zip(&other.numbers).all(|(a, b)| a.is_interchangeable_with(b))
    }
}

impl Eq for Variant {}

impl Hash for Variant {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.cells.hash(state);
        for number in &self.numbers {
            state.write_u64(number.unrounded().digest());
        }
    }
}
