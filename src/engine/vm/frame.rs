//! The stack of frames. A frame is seen through a window that any slot fits, so slots are read
//! with no check of bounds, and two windows may overlap, so a call can fill one from the other.

use std::cell;

use crate::engine::code::{Arguments, Label, Slot};
use crate::term::Cell;

pub const WINDOW: usize = Slot::MAX as usize + 1;

/// A cell as plain words, which the allocator can hand out zeroed without touching a page.
pub type Words = [u64; 2];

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
pub struct Stack<'a>(&'a [cell::Cell<Words>]);

impl<'a> Stack<'a> {
    pub fn of(words: &'a mut [Words]) -> Self {
        Stack(cell::Cell::from_mut(words).as_slice_of_cells())
    }

    #[inline(always)]
    pub fn try_frame(self, start: usize) -> Option<Frame<'a>> {
        self.0.get(start..start + WINDOW)?.first_chunk().map(Frame)
    }

    /// A frame that was opened, and so fits.
    #[inline(always)]
    pub fn frame(self, start: usize) -> Frame<'a> {
        self.try_frame(start).expect("the stack never shrinks below a frame's window")
    }
}

#[derive(Clone, Copy)]
pub struct Frame<'a>(&'a [cell::Cell<Words>; WINDOW]);

impl Frame<'_> {
    #[inline(always)]
    pub fn get(self, slot: Slot) -> Cell {
        let [head, word] = self.0[usize::from(slot)].as_array_of_cells();
        Cell::from_words([head.get(), word.get()])
    }

    #[inline(always)]
    pub fn set(self, slot: Slot, value: Cell) {
        let ([head, word], words) =
            (self.0[usize::from(slot)].as_array_of_cells(), value.to_words());
        head.set(words[0]);
        word.set(words[1]);
    }

    #[inline(always)]
    pub fn header(self) -> Header {
        self.get(0).into()
    }

    pub fn set_arguments(self, arguments: impl IntoIterator<Item = Cell>) {
        arguments.into_iter().zip(1..).for_each(|(argument, slot)| self.set(slot, argument));
    }

    /// Gives another frame its arguments, or this one new ones: all are read before any is written.
    #[inline(always)]
    pub fn pass(self, arguments: &Arguments, callee: Frame) {
        match arguments.count {
            0 => {}
            1 => self.pass_listed::<1>(arguments, callee),
            2 => self.pass_listed::<2>(arguments, callee),
            3 => self.pass_listed::<3>(arguments, callee),
            4 => self.pass_listed::<4>(arguments, callee),
            5 => self.pass_listed::<5>(arguments, callee),
            6 => self.pass_listed::<6>(arguments, callee),
            _ => self.pass_many(arguments, callee),
        }
    }

    #[inline(always)]
    fn pass_listed<const COUNT: usize>(self, arguments: &Arguments, callee: Frame) {
        let mut values = [Cell::int(0); COUNT];
        for (value, &slot) in values.iter_mut().zip(&arguments.slots) {
            *value = self.get(slot);
        }
        for (index, value) in values.into_iter().enumerate() {
            callee.set(index as Slot + 1, value);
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
