//! The stack of frames. A frame is seen through a window that any slot fits, so slots are read
//! with no check of bounds, and two windows may overlap, so a call can fill one from the other.

use std::cell;

use crate::engine::code::{Arguments, Label, Slot};
use crate::term::Cell;

pub const WINDOW: usize = Slot::MAX as usize + 1;

/// The two words of each cell lie in separate arrays. Side by side they would be copied by one
/// wide load, which stalls behind the two narrow stores that wrote them. Plain words also let the
/// allocator hand them out zeroed without touching a page.
#[derive(Default)]
pub struct Cells([Vec<u64>; 2]);

impl Cells {
    pub fn len(&self) -> usize {
        self.0[0].len()
    }

    pub fn get(&self, index: usize) -> Option<Cell> {
        Some(Cell::from_words([*self.0[0].get(index)?, *self.0[1].get(index)?]))
    }

    pub fn set(&mut self, index: usize, cell: Cell) {
        [self.0[0][index], self.0[1][index]] = cell.to_words();
    }

    pub fn grow(&mut self, length: usize) {
        for words in &mut self.0 {
            match words.len() {
                0 => *words = vec![0; length],
                _ => words.resize(length, 0),
            }
        }
    }

    pub fn shrink(&mut self, length: usize, capacity: usize) {
        for words in &mut self.0 {
            words.truncate(length);
            words.shrink_to(capacity);
        }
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

impl From<Header> for Cell {
    #[inline(always)]
    fn from(Header { returns_to, caller, cut }: Header) -> Cell {
        Cell::payload(returns_to.into(), u64::from(cut) << 32 | u64::from(caller))
    }
}

impl From<Cell> for Header {
    #[inline(always)]
    fn from(cell: Cell) -> Header {
        let (label, word) = cell.payload_parts();
        Header { returns_to: label as Label, caller: word as u32, cut: (word >> 32) as u32 }
    }
}

#[derive(Clone, Copy)]
pub struct Stack<'a>([&'a [cell::Cell<u64>]; 2]);

impl<'a> Stack<'a> {
    #[inline(always)]
    pub fn of(Cells([heads, words]): &'a mut Cells) -> Self {
        // With one length, one check serves both.
        let words = &mut words[..heads.len()];
        Stack([&mut heads[..], words].map(|half| cell::Cell::from_mut(half).as_slice_of_cells()))
    }

    #[inline(always)]
    pub fn try_frame(self, start: usize) -> Option<Frame<'a>> {
        let window = |half: usize| self.0[half].get(start..start + WINDOW)?.first_chunk();
        Some(Frame(window(0)?, window(1)?))
    }

    /// A frame that was opened, and so fits.
    #[inline(always)]
    pub fn frame(self, start: usize) -> Frame<'a> {
        self.try_frame(start).expect("the stack never shrinks below a frame's window")
    }
}

type Window<'a> = &'a [cell::Cell<u64>; WINDOW];

#[derive(Clone, Copy)]
pub struct Frame<'a>(Window<'a>, Window<'a>);

impl Frame<'_> {
    #[inline(always)]
    pub fn get(self, slot: Slot) -> Cell {
        Cell::from_words([self.0[usize::from(slot)].get(), self.1[usize::from(slot)].get()])
    }

    #[inline(always)]
    pub fn set(self, slot: Slot, value: Cell) {
        let [head, word] = value.to_words();
        self.0[usize::from(slot)].set(head);
        self.1[usize::from(slot)].set(word);
    }

    #[inline(always)]
    pub fn header(self) -> Header {
        self.get(0).into()
    }

    #[inline(always)]
    pub fn set_cut(self, cut: u32) {
        self.1[0].set(Cell::from(Header { cut, ..self.header() }).to_words()[1]);
    }

    pub fn set_arguments(self, arguments: impl IntoIterator<Item = Cell>) {
        arguments.into_iter().zip(1..).for_each(|(argument, slot)| self.set(slot, argument));
    }

    /// Gives another frame its arguments, or this one new ones: all are read before any is written.
    #[inline(always)]
    pub fn pass(self, arguments: &Arguments, callee: Frame) {
        // Copying a spare slot costs less than telling more counts apart.
        match arguments.count {
            0..=2 => self.pass_listed::<2>(arguments, callee),
            3 => self.pass_listed::<3>(arguments, callee),
            4..=6 => self.pass_listed::<6>(arguments, callee),
            _ => {
                std::hint::cold_path();
                self.pass_many(arguments, callee)
            }
        }
    }

    #[inline(always)]
    fn pass_listed<const COUNT: usize>(self, arguments: &Arguments, callee: Frame) {
        for (from, to) in [(self.0, callee.0), (self.1, callee.1)] {
            let words: [u64; COUNT] =
                std::array::from_fn(|index| from[usize::from(arguments.slots[index])].get());
            to[1..].iter().zip(words).for_each(|(slot, word)| slot.set(word));
        }
    }

    #[inline(never)]
    fn pass_many(self, arguments: &Arguments, callee: Frame) {
        const LAST: usize = Arguments::LISTED - 1;
        let listed: [Cell; LAST] = std::array::from_fn(|index| self.get(arguments.slots[index]));
        // The rest is a run of slots, which may overlap its new place on either side.
        let (from, count) = (arguments.slots[LAST], arguments.count - LAST as u16);
        let copy = |offset| callee.set(LAST as Slot + 1 + offset, self.get(from + offset));
        if usize::from(from) > LAST {
            (0..count).for_each(copy)
        } else {
            (0..count).rev().for_each(copy)
        }
        callee.set_arguments(listed);
    }
}
