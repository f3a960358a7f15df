//! The stack of frames. A frame is seen through a window that any slot fits, so slots are read
//! with no check of bounds, and two windows may overlap, so a call can fill one from the other.

use std::cell;

use crate::engine::code::{Arguments, Label, Moves, Slot};
use crate::term::Cell;

pub const WINDOW: usize = Slot::COUNT;

/// How far a cell's second word lies from its first. Side by side they would be copied by one wide
/// load, which stalls behind the two narrow stores that wrote them.
const APART: usize = 3;

const fn words_for(cells: usize) -> usize {
    2 * cells + APART
}

/// Plain words, which the allocator hands out zeroed without touching a page.
#[derive(Default)]
pub struct Cells(Vec<u64>);

impl Cells {
    pub fn len(&self) -> usize {
        self.0.len().saturating_sub(words_for(0)) / 2
    }

    pub fn get(&self, index: usize) -> Option<Cell> {
        Some(Cell::from_words([*self.0.get(2 * index)?, *self.0.get(2 * index + APART)?]))
    }

    pub fn set(&mut self, index: usize, cell: Cell) {
        [self.0[2 * index], self.0[2 * index + APART]] = cell.to_words();
    }

    pub fn grow(&mut self, length: usize) {
        match self.0.len() {
            0 => self.0 = vec![0; words_for(length)],
            _ => self.0.resize(words_for(length), 0),
        }
    }

    /// Makes sure that a frame can start at this index.
    pub fn grow_to_hold(&mut self, frame: usize) {
        if frame + WINDOW > self.len() {
            self.grow(frame + WINDOW);
        }
    }

    pub fn shrink(&mut self, length: usize, capacity: usize) {
        self.0.truncate(words_for(length));
        self.0.shrink_to(words_for(capacity));
    }
}

/// Slot zero of a frame.
#[derive(Clone, Copy)]
pub struct Header {
    pub returns_to: Label,
    pub caller: u32,
    /// How many choice points a cut in this call leaves.
    pub cut: u32,
}

/// With the tag's 8 bits, this puts the return label in the top 32 bits, so reading it needs no mask.
const LABEL_SHIFT: u32 = 24;

impl From<Header> for Cell {
    #[inline(always)]
    fn from(Header { returns_to, caller, cut }: Header) -> Cell {
        Cell::payload(
            u64::from(returns_to) << LABEL_SHIFT,
            u64::from(cut) << 32 | u64::from(caller),
        )
    }
}

impl From<Cell> for Header {
    #[inline(always)]
    fn from(cell: Cell) -> Header {
        let (label, word) = cell.payload_parts();
        Header {
            returns_to: (label >> LABEL_SHIFT) as Label,
            caller: word as u32,
            cut: (word >> 32) as u32,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Stack<'a>(&'a [cell::Cell<u64>]);

impl<'a> Stack<'a> {
    #[inline(always)]
    pub fn of(cells: &'a mut Cells) -> Self {
        Stack(cell::Cell::from_mut(&mut cells.0[..]).as_slice_of_cells())
    }

    #[inline(always)]
    pub fn try_frame(self, start: u32) -> Option<Frame<'a>> {
        let first = 2 * start as usize;
        self.0.get(first..first + words_for(WINDOW))?.first_chunk().map(Frame)
    }

    /// How far above an open frame another may start.
    pub fn slots_above(self, start: u32) -> usize {
        (self.0.len() - words_for(WINDOW)) / 2 - start as usize
    }

    /// A frame that was opened, and so fits.
    #[inline(always)]
    pub fn frame(self, start: u32) -> Frame<'a> {
        self.try_frame(start).expect("the stack never shrinks below a frame's window")
    }
}

#[derive(Clone, Copy)]
pub struct Frame<'a>(&'a [cell::Cell<u64>; words_for(WINDOW)]);

impl Frame<'_> {
    #[inline(always)]
    pub fn get(self, slot: Slot) -> Cell {
        let first = slot.word();
        Cell::from_words([self.0[first].get(), self.0[first + APART].get()])
    }

    #[inline(always)]
    pub fn set(self, slot: Slot, value: Cell) {
        let first = slot.word();
        let [head, word] = value.to_words();
        self.0[first].set(head);
        self.0[first + APART].set(word);
    }

    pub fn pair(self, first: Slot, second: Slot) -> [Cell; 2] {
        [self.get(first), self.get(second)]
    }

    #[inline(always)]
    pub fn header(self) -> Header {
        self.get(Slot::HEADER).into()
    }

    #[inline(always)]
    pub fn set_cut(self, cut: u32) {
        self.0[APART].set(Cell::from(Header { cut, ..self.header() }).to_words()[1]);
    }

    pub fn set_arguments(self, arguments: impl IntoIterator<Item = Cell>) {
        for (index, argument) in arguments.into_iter().enumerate() {
            self.set(Slot::argument(index), argument);
        }
    }

    /// The header and what follows it.
    #[inline(always)]
    pub fn first(self, count: usize) -> impl Iterator<Item = Cell> {
        (0..count).map(move |index| self.get(Slot::nth(index)))
    }

    #[inline(always)]
    pub fn set_first(self, cells: &[Cell]) {
        for (index, &cell) in cells.iter().enumerate() {
            self.set(Slot::nth(index), cell);
        }
    }

    /// Gives a frame above this one its arguments.
    #[inline(always)]
    pub fn pass(self, arguments: &Arguments, callee: Frame) {
        // Copying a spare slot costs less than telling more counts apart.
        let copy =
            |index: usize| callee.set(Slot::argument(index), self.get(arguments.slots[index]));
        (0..2).for_each(copy);
        if arguments.count > 2 {
            copy(2);
            if arguments.count > 3 {
                (3..5).for_each(copy);
                if arguments.count > 5 {
                    self.pass_all(arguments, callee);
                }
            }
        }
    }

    #[inline(never)]
    fn pass_all(self, arguments: &Arguments, callee: Frame) {
        callee.set_arguments(arguments.iter().map(|slot| self.get(slot)));
    }

    #[inline(always)]
    pub fn make_moves(self, moves: &Moves) {
        for &(target, source) in moves.iter().take_while(|(target, _)| *target != Slot::NONE) {
            self.set(target, self.get(source));
        }
    }

    /// Gives this frame new arguments: all are read before any is written.
    #[inline(never)]
    pub fn replace_arguments(self, arguments: &Arguments) {
        const LAST: usize = Arguments::LISTED - 1;
        let listed: [Cell; LAST] = std::array::from_fn(|index| self.get(arguments.slots[index]));
        // The rest is a run of slots, which may overlap its new place on either side.
        let (from, count) =
            (arguments.slots[LAST].index(), usize::from(arguments.count).saturating_sub(LAST));
        let copy =
            |offset| self.set(Slot::argument(LAST + offset), self.get(Slot::nth(from + offset)));
        if from > LAST {
            (0..count).for_each(copy)
        } else {
            (0..count).rev().for_each(copy)
        }
        self.set_arguments(listed);
    }
}
