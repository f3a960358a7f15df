//! The growable store of cells and of the numbers too large for one.

use std::mem::ManuallyDrop;

use super::{Atom, AtomMarks, Cell, Indicator, atom};
use crate::number::{Number, Wide};

#[derive(Clone, Debug, Default)]
pub struct Heap {
    pub(super) cells: Vec<Cell>,
    pub(super) numbers: Vec<Number>,
    pub(super) number_bytes: usize,
}

/// Room for a number that is not boxed, and so has nothing to drop.
pub type NumberSpace = ManuallyDrop<Option<Number>>;

/// A heap's size at some moment, to return to.
#[derive(Clone, Copy, Debug, Default)]
pub struct HeapMark {
    pub cells: usize,
    pub(super) numbers: usize,
}

impl std::ops::Index<usize> for Heap {
    type Output = Cell;

    #[inline]
    fn index(&self, address: usize) -> &Cell {
        &self.cells[address]
    }
}

impl std::ops::IndexMut<usize> for Heap {
    #[inline]
    fn index_mut(&mut self, address: usize) -> &mut Cell {
        &mut self.cells[address]
    }
}

impl Heap {
    #[inline]
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.cells.len() * size_of::<Cell>() + self.number_bytes
    }

    #[inline]
    pub fn mark(&self) -> HeapMark {
        HeapMark { cells: self.cells.len(), numbers: self.numbers.len() }
    }

    #[inline]
    pub fn truncate(&mut self, mark: HeapMark) {
        self.cells.truncate(mark.cells);
        if self.numbers.len() > mark.numbers {
            std::hint::cold_path();
            self.drop_numbers(mark.numbers);
        }
    }

    #[inline(never)]
    fn drop_numbers(&mut self, kept: usize) {
        while let Some(last) = self.numbers[kept..].last() {
            self.number_bytes -= last.boxed_bytes();
            self.numbers.pop().into_iter().for_each(Number::recycle);
        }
    }
    pub fn clear(&mut self) {
        self.truncate(HeapMark::default());
    }

    pub fn capacity(&self) -> usize {
        self.cells.capacity()
    }

    /// Gives back spare capacity beyond `cells`.
    pub fn shrink_to(&mut self, cells: usize) {
        self.cells.shrink_to(cells);
        self.numbers.shrink_to(cells);
    }

    /// Stores a cell and returns its address.
    #[inline]
    pub fn push(&mut self, cell: Cell) -> usize {
        let address = self.cells.len();
        self.cells.push(cell);
        address
    }

    #[inline(always)]
    pub fn extend(&mut self, cells: impl IntoIterator<Item = Cell>) {
        self.cells.extend(cells);
    }

    #[inline(always)]
    pub fn pair_at(&self, address: usize) -> [Cell; 2] {
        // The memory limit keeps addresses within 32 bits. Saying so spares a check for overflow.
        let address = address as u32 as usize;
        let pair = &self.cells[address..address + 2];
        [pair[0], pair[1]]
    }

    #[inline]
    pub fn new_var(&mut self) -> Cell {
        let var = Cell::var(self.len());
        self.cells.push(var);
        var
    }

    /// A compound, or for no arguments an atom.
    pub fn compound(&mut self, name: Atom, arguments: &[Cell]) -> Cell {
        if arguments.is_empty() {
            return name.into();
        }
        let compound = Cell::compound(name, arguments.len(), self.len());
        self.cells.extend_from_slice(arguments);
        compound
    }

    /// The term `Name/Arity`.
    pub fn indicator(&mut self, indicator: Indicator) -> Cell {
        self.compound(atom::SLASH, &[indicator.name.into(), indicator.arity.into()])
    }

    pub fn list(&mut self, items: &[Cell]) -> Cell {
        items.iter().rfold(atom::NIL.into(), |rest, &item| self.compound(atom::DOT, &[item, rest]))
    }

    #[inline]
    pub fn number(&mut self, number: Number) -> Cell {
        self.number_in_place(number)
    }

    /// [`Self::number`] for a caller that has just made the number, and can write it straight to the heap.
    #[inline(always)]
    pub fn number_in_place(&mut self, number: Number) -> Cell {
        if let Some(cell) = Cell::holding(&number) {
            // It has nothing to drop, and a call to find that out would keep it in memory.
            std::mem::forget(number);
            return cell;
        }
        let index = self.numbers.len();
        self.number_bytes += self.numbers.push_mut(number).boxed_bytes();
        Cell::boxed(index)
    }
    fn pop_number(&mut self) -> Option<Number> {
        self.numbers.pop().inspect(|number| self.number_bytes -= number.boxed_bytes())
    }

    /// A boxed number that is about to be looked at as a term. If it stands for the unknown of an
    /// equation, the program is branching on that, which `solve/2` must know.
    #[inline]
    fn examined(&self, cell: Cell) -> &Number {
        let number = &self.numbers[cell.address()];
        if let Number::Symbolic(symbolic) = number
            && let Some(tape) = symbolic.tape()
        {
            tape.note_examined();
        }
        number
    }

    /// The number in a dereferenced cell, as a term: a rounded answer is the decimal that it shows.
    #[inline]
    pub fn as_number(&self, cell: Cell) -> Option<Number> {
        if cell.is_boxed() {
            Some(self.examined(cell).shown().clone())
        } else {
            cell.as_inline_number()
        }
    }

    /// Like [`Self::stored_number`], for what puts terms in order.
    #[inline]
    pub(super) fn examined_number(&self, cell: Cell) -> Option<Number> {
        if cell.is_boxed() { Some(self.examined(cell).clone()) } else { cell.as_inline_number() }
    }

    /// Like [`Self::as_number`], but a rounded answer keeps its exact value. This is for arithmetic,
    /// and for copies.
    #[inline]
    pub fn stored_number(&self, cell: Cell) -> Option<Number> {
        if cell.is_boxed() {
            Some(self.numbers[cell.address()].clone())
        } else {
            cell.as_inline_number()
        }
    }

    /// The number in a dereferenced cell, without a copy of one that is boxed. Any other is put in `space`.
    #[inline(always)]
    pub fn borrow_number<'a>(
        &'a self,
        cell: Cell,
        space: &'a mut NumberSpace,
    ) -> Option<&'a Number> {
        if cell.is_boxed() {
            return Some(&self.numbers[cell.address()]);
        }
        // Integers have their own line so that they are written in place, which was measured to matter.
        match cell.as_int() {
            Some(n) => *space = ManuallyDrop::new(Some(Number::Int(n))),
            None => *space = ManuallyDrop::new(cell.as_inline_number()),
        }
        space.as_ref()
    }
    /// The value of a dereferenced term that is an integer of two words.
    #[inline]
    pub fn boxed_wide_integer(&self, cell: Cell) -> Option<Wide> {
        if cell.is_boxed() { self.numbers[cell.address()].wide_integer() } else { None }
    }

    /// Frees the number of a cell that nothing else refers to, if it is the newest.
    #[inline(always)]
    pub fn discard_number(&mut self, cell: Cell) {
        if cell.is_boxed() && cell.address() + 1 == self.numbers.len() {
            self.drop_numbers(cell.address());
        }
    }
    /// A dereferenced term as the cell that equal terms have. Only a rounded answer has another: it
    /// is boxed for the sake of its exact value, even where its digits would fit a cell.
    #[inline]
    pub fn canonical(&self, cell: Cell) -> Cell {
        match cell.is_boxed().then(|| self.examined(cell).shown()) {
            Some(&Number::Decimal(coefficient, scale)) => Cell::decimal(coefficient, scale),
            _ => cell,
        }
    }

    /// Like [`Self::stored_number`], for a cell that nothing else refers to: the newest number is
    /// handed over, so that it can be updated in place.
    #[inline]
    pub fn take_number(&mut self, cell: Cell) -> Option<Number> {
        let newest = cell.is_boxed() && cell.address() + 1 == self.numbers.len();
        if newest { self.pop_number() } else { self.stored_number(cell) }
    }

    /// Whether two dereferenced cells, of which at least one is boxed, are the same number.
    pub fn same_boxed(&self, a: Cell, b: Cell) -> bool {
        if a.is_boxed() && b.is_boxed() {
            let is_same = self.numbers[a.address()] == self.numbers[b.address()];
            return is_same || self.examined(a) == self.examined(b);
        }
        self.canonical(a) == self.canonical(b)
    }

    /// Follows bindings to a term or an unbound variable.
    #[inline(always)]
    pub fn deref(&self, mut cell: Cell) -> Cell {
        while cell.is_var() {
            let address = cell.address();
            cell = self.cells[address];
            if cell.address() == address && cell.is_var() {
                break;
            }
        }
        cell
    }

    /// An integer, given directly or through one reference, as a call's result is.
    #[inline(always)]
    pub fn near_integer(&self, cell: Cell) -> Option<i64> {
        cell.as_int().or_else(|| self.cells.get(cell.is_var().then_some(cell.address())?)?.as_int())
    }

    /// The dereferenced term at an address.
    #[inline]
    pub fn get(&self, address: usize) -> Cell {
        self.deref(self.cells[address])
    }

    /// A compound's argument, dereferenced and counted from zero.
    #[inline]
    pub fn arg(&self, compound: Cell, index: usize) -> Cell {
        self.get(compound.address() + index)
    }

    pub fn args(
        &self,
        compound: Cell,
    ) -> impl DoubleEndedIterator<Item = Cell> + ExactSizeIterator {
        compound.arguments().map(|address| self.get(address))
    }

    /// The arguments of a dereferenced term, if it has this name and `N` of them.
    #[inline]
    pub fn unpack<const N: usize>(&self, term: Cell, name: Atom) -> Option<[Cell; N]> {
        term.is(name, N).then(|| std::array::from_fn(|index| self.arg(term, index)))
    }

    pub fn as_string(&self, term: Cell) -> Option<Atom> {
        self.unpack(term, atom::STRING).and_then(|[text]| text.as_atom())
    }

    /// The head and body of a dereferenced clause.
    pub fn head_and_body(&self, clause: Cell) -> [Cell; 2] {
        self.unpack(clause, atom::NECK).unwrap_or([clause, atom::TRUE.into()])
    }

    /// A hash of a dereferenced term's outermost symbol, which for a number is its value.
    #[inline]
    pub fn digest(&self, term: Cell) -> u64 {
        let term = self.canonical(term);
        let [head, word] = term.principal().to_words();
        if term.is_boxed() {
            self.numbers[term.address()].digest()
        } else {
            head.rotate_left(21) ^ word.wrapping_mul(0x2545_f491_4f6c_dd1d)
        }
    }

    /// What follows up to `most` items of a dereferenced list, and how many they are.
    #[inline]
    pub fn skip_items(&self, list: Cell, most: usize) -> (Cell, usize) {
        if most == 0 || !list.is(atom::DOT, 2) {
            return (list, 0);
        }
        // A list's cells are often evenly spaced. While they are, the next address is known before
        // the tail has been loaded, so the loads need not wait for each other.
        let mut address = list.address();
        let spacing = self.cells[address + 1].address().wrapping_sub(address);
        let mut skipped = 0;
        while skipped < most
            && let expected = address.wrapping_add(spacing)
            && self.cells[address + 1] == list.at(expected)
        {
            address = expected;
            skipped += 1;
        }
        let mut rest = list.at(address);
        while skipped < most && rest.is(atom::DOT, 2) {
            rest = self.arg(rest, 1);
            skipped += 1;
        }
        (rest, skipped)
    }

    /// What [`Self::walk_list`] returns, and the number of items.
    #[inline]
    pub fn list_end(&self, list: Cell) -> (Cell, usize) {
        self.skip_items(self.deref(list), self.len() / 2 + 1)
    }

    /// Visits a list's items and returns what follows them: `[]` for a proper list, and a list
    /// cell for a cyclic one.
    pub fn walk_list(&self, list: Cell, mut visit: impl FnMut(Cell)) -> Cell {
        let mut rest = self.deref(list);
        for _ in 0..=self.len() / 2 {
            let Some([item, tail]) = self.unpack(rest, atom::DOT) else { break };
            visit(item);
            rest = tail;
        }
        rest
    }

    pub fn mark_atoms(&self, marks: &mut AtomMarks) {
        for found in self.cells.iter().filter_map(|cell| cell.indicator()) {
            marks.mark(found.name);
        }
    }
}
