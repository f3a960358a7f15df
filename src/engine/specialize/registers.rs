//! The registers of a routine, and the way of numbers into them and out again.

use super::operation::{Address, Register};
use super::{MachineState, Routine, Word};
use crate::eval::Environment;
use crate::number::Wide;
use crate::term::{Cell, Heap};

/// Deeper recursion is handed to the machine, a stackful at a time.
const MAX_FRAME_START: usize = 4096;
/// The registers are three planes of words. Most numbers use only the first; an integer of two
/// words has its high word and its sign at the same place in the other two.
const PLANE: usize = MAX_FRAME_START + (1 << Register::BITS);
const HIGH: usize = PLANE;
const SIGN: usize = 2 * PLANE;
const WINDOW: usize = SIGN + (1 << Register::BITS);

/// A frame is seen through a window that any register fits, in every plane.
pub(super) type Window = [u64; WINDOW];

#[inline(always)]
pub(super) fn read_wide(words: &[u64], index: usize) -> Wide {
    Wide::from_halves(words[SIGN + index] != 0, [words[index], words[HIGH + index]])
}

#[inline(always)]
pub(super) fn write_wide(words: &mut [u64], index: usize, n: Wide) {
    [words[index], words[HIGH + index]] = n.halves();
    words[SIGN + index] = n.is_negative.into();
}

/// The frames of a routine. Each but the first has, in register zero, what its caller needs back.
#[derive(Default)]
pub struct Registers {
    words: Vec<u64>,
    /// Where the routine stopped: each frame's start and address, from the innermost out.
    frames: Vec<(usize, Address)>,
}

pub(super) struct Caller {
    pub address: Address,
    pub frame_size: Register,
    pub result: Register,
}

impl Caller {
    #[inline(always)]
    pub fn packed(self) -> u64 {
        u32::from_le_bytes([self.address, self.frame_size, self.result, 0]).into()
    }

    #[inline(always)]
    pub fn unpacked(word: u64) -> Self {
        let [address, frame_size, result, ..] = word.to_le_bytes();
        Caller { address, frame_size, result }
    }
}

#[inline(always)]
pub(super) fn window(words: &mut [u64], start: usize) -> Option<&mut Window> {
    words.get_mut(start..)?.first_chunk_mut()
}

impl Registers {
    /// Loads those of a call's dereferenced arguments that are numbers.
    #[inline]
    pub fn set_arguments(&mut self, heap: &Heap, arguments: &[Cell]) {
        if self.words.is_empty() {
            self.words = vec![0; MAX_FRAME_START + WINDOW];
        }
        for (&argument, index) in arguments.iter().zip(1..) {
            if let Some((_, bits)) = Word::of(argument) {
                self.words[index] = bits;
            } else if let Some(wide) = heap.boxed_wide_integer(argument) {
                write_wide(&mut self.words, index, wide);
            }
        }
    }

    /// The number of this type at an index, which is the sum of a frame's start and a register.
    #[inline]
    pub fn cell(&self, heap: &mut Heap, word: Word, index: usize) -> Cell {
        let bits = self.words[index];
        match word {
            Word::Integer => Cell::int(bits as i64),
            Word::Wide => heap.number(read_wide(&self.words, index).into()),
            Word::Float => Cell::float(f64::from_bits(bits)),
            Word::Decimal(scale) => Cell::decimal(bits as i64, scale.into()),
        }
    }

    /// The operation at which the routine stopped.
    pub(super) fn last_address(&self) -> Option<Address> {
        self.frames.first().map(|&(_, address)| address)
    }
    /// Runs a routine until it deoptimizes or has made `fuel` calls, which is at least one, and
    /// returns the fuel left. No frame starts past the free part of the stack.
    #[inline]
    pub fn run(
        &mut self,
        routine: &Routine,
        environment: &Environment,
        fuel: i32,
        free_slots: usize,
    ) -> i32 {
        let words = &mut self.words[..free_slots.min(MAX_FRAME_START) + WINDOW];
        let (mut start, address, fuel) = routine.run(environment, words, fuel);
        self.frames.clear();
        self.frames.push((start, address));
        while start > 0 {
            let caller = Caller::unpacked(words[start]);
            start -= usize::from(caller.frame_size);
            self.frames.push((start, caller.address));
        }
        fuel
    }

    /// The frames that the routine has left, from the outermost in, each with its start. All but the last
    /// stand at a call.
    #[inline]
    pub fn frames<'a>(
        &'a self,
        routine: &'a Routine,
    ) -> impl Iterator<Item = (usize, &'a MachineState)> {
        self.frames
            .iter()
            .rev()
            .map(|&(start, address)| (start, &routine.states[usize::from(address)]))
    }
}
