//! Running a routine.

use std::hint::cold_path;

use super::operation::{Address, Operation, Register, apply};
use super::{MachineState, Routine};
use crate::eval::Environment;
use crate::number::{Number, WordOp, basic, rounding};

/// A frame is seen through a window that any register fits.
const WINDOW: usize = 1 << Register::BITS;
/// Deeper recursion is handed to the machine, a stackful at a time.
const MAX_FRAME_START: usize = 4096;

/// The frames of a routine. Each but the first has, in register zero, what its caller needs back.
#[derive(Default)]
pub struct Registers {
    words: Vec<u64>,
    /// Where the routine stopped: each frame's start and address, from the innermost out.
    frames: Vec<(usize, Address)>,
}

struct Caller {
    address: Address,
    frame_size: Register,
    result: Register,
}

impl Caller {
    #[inline(always)]
    fn packed(self) -> u64 {
        u32::from_le_bytes([self.address, self.frame_size, self.result, 0]).into()
    }

    #[inline(always)]
    fn unpacked(word: u64) -> Self {
        let [address, frame_size, result, ..] = word.to_le_bytes();
        Caller { address, frame_size, result }
    }
}

#[inline(always)]
fn window(words: &mut [u64], start: usize) -> Option<&mut [u64; WINDOW]> {
    words.get_mut(start..)?.first_chunk_mut()
}

impl Registers {
    #[inline]
    pub fn set_arguments(&mut self, arguments: impl Iterator<Item = u64>) {
        if self.words.is_empty() {
            self.words = vec![0; MAX_FRAME_START + WINDOW];
        }
        for (word, argument) in self.words[1..].iter_mut().zip(arguments) {
            *word = argument;
        }
    }

    /// Runs a routine until it deoptimizes or has made `fuel` calls, which is at least one, and
    /// returns the fuel left. No frame starts past the free part of the stack.
    #[inline]
    pub fn run(
        &mut self,
        routine: &Routine,
        environment: &Environment,
        fuel: i32,
        free_bytes: usize,
    ) -> i32 {
        let words = &mut self.words[..free_bytes.min(MAX_FRAME_START) + WINDOW];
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

    /// The frames that the routine has left, from the outermost in, each with its start and its
    /// registers. All but the last stand at a call.
    #[inline]
    pub fn frames<'a>(
        &'a self,
        routine: &'a Routine,
    ) -> impl Iterator<Item = (usize, &'a MachineState, &'a [u64])> {
        let frame = |&(start, address)| {
            (start, &routine.states[usize::from(address)], &self.words[start..])
        };
        self.frames.iter().rev().map(frame)
    }
}

impl Routine {
    /// Returns the frame and the address at which the routine stopped, and the fuel that is left.
    #[inline(never)]
    fn run(
        &self,
        environment: &Environment,
        words: &mut [u64],
        mut fuel: i32,
    ) -> (usize, Address, i32) {
        use Operation::*;
        let (mut start, mut next): (usize, Address) = (0, 0);
        let needs_no_warning =
            |x: &f64| !basic::is_large_float(*x) || !environment.cx.checks_for_warnings();
        let mut frame = window(words, start).expect("the first frame fits");
        loop {
            macro_rules! word {
                ($register:expr) => {
                    frame[usize::from($register)]
                };
            }
            macro_rules! leave {
                () => {{
                    cold_path();
                    return (start, next, fuel);
                }};
            }
            macro_rules! integers {
                ($op:expr, $it:ident) => {
                    integers!($op, $it, word!($it.right) as i64)
                };
                ($op:expr, $it:ident, $right:expr) => {{
                    let Some(n) = $op.ints(word!($it.left) as i64, $right) else { leave!() };
                    word!($it.target) = n as u64;
                }};
            }
            macro_rules! floats {
                ($op:expr, $it:ident) => {
                    floats!($op, $it, |_: &f64| true)
                };
                ($op:expr, $it:ident, $is_plain:expr) => {{
                    let a = f64::from_bits(word!($it.left));
                    let b = f64::from_bits(word!($it.right));
                    let Some(x) = $op.floats(a, b).filter($is_plain) else { leave!() };
                    word!($it.target) = x.to_bits();
                }};
            }
            macro_rules! test {
                ($it:ident, $left:expr, $right:expr) => {
                    if !$it.holds_for.holds($left, $right) {
                        // The processor predicts a real branch, whereas it would have to wait for a
                        // conditional move.
                        cold_path();
                        next = $it.otherwise;
                        continue;
                    }
                };
            }
            /// A remainder is mostly compared at once. That branch is hard to predict, so it is made
            /// here, where it is decided sooner.
            macro_rules! remainder {
                ($op:expr, $it:ident, $right:expr) => {{
                    integers!($op, $it, $right);
                    let following = next.wrapping_add(1);
                    if let CompareConstant(ref test, n) = self.operations[usize::from(following)]
                        && test.left == $it.target
                    {
                        next = following;
                        test!(test, word!($it.target) as i64, n);
                    }
                }};
            }
            macro_rules! enter {
                ($entry:expr) => {{
                    next = $entry;
                    fuel -= 1;
                    if fuel == 0 {
                        leave!()
                    }
                    continue;
                }};
            }
            macro_rules! back {
                () => {{
                    let caller = Caller::unpacked(frame[0]);
                    start -= usize::from(caller.frame_size);
                    next = caller.address;
                    frame = window(words, start).expect("a caller's frame has fitted");
                    caller
                }};
            }

            match self.operations[usize::from(next)] {
                Move { target, source } => word!(target) = word!(source),
                Constant { target, bits } => word!(target) = bits,
                Widen { target, source } => word!(target) = (word!(source) as i64 as f64).to_bits(),
                Add(ref it) => integers!(WordOp::Add, it),
                Subtract(ref it) => integers!(WordOp::Subtract, it),
                Multiply(ref it) => integers!(WordOp::Multiply, it),
                OnIntegers(ref it, op) => integers!(op, it),
                AddConstant(ref it, n) => integers!(WordOp::Add, it, n),
                MultiplyConstant(ref it, n) => integers!(WordOp::Multiply, it, n),
                QuotientConstant(ref it, n) => integers!(WordOp::Quotient, it, n),
                ModuloConstant(ref it, n) => remainder!(WordOp::Mod, it, n),
                AndConstant(ref it, n) => remainder!(WordOp::And, it, n),
                AddFloats(ref it) => floats!(WordOp::Add, it),
                SubtractFloats(ref it) => floats!(WordOp::Subtract, it),
                MultiplyFloats(ref it) => floats!(WordOp::Multiply, it),
                DivideFloats(ref it) => floats!(WordOp::Divide, it),
                MultiplyMixed(ref it) => floats!(WordOp::Multiply, it, needs_no_warning),
                DivideMixed(ref it) => floats!(WordOp::Divide, it, needs_no_warning),
                Apply { ref it, are_floats, result, function } => {
                    let number = |bits, is_float| {
                        if is_float {
                            Number::Float(f64::from_bits(bits))
                        } else {
                            Number::Int(bits as i64)
                        }
                    };
                    let x = number(word!(it.left), are_floats[0]);
                    let y = number(word!(it.right), are_floats[1]);
                    match apply(environment, function, x, y) {
                        Some((word, bits)) if word == result => word!(it.target) = bits,
                        _ => leave!(),
                    }
                }
                Round { ref it, scale, places, mode } => {
                    let number = (word!(it.left) as i64, scale.into());
                    match rounding::word_places(number, places.into(), mode) {
                        Some((n, _)) if word!(it.right) == u64::from(places) => {
                            word!(it.target) = n as u64
                        }
                        _ => leave!(),
                    }
                }
                Compare(ref it) => test!(it, word!(it.left) as i64, word!(it.right) as i64),
                CompareConstant(ref it, n) => test!(it, word!(it.left) as i64, n),
                CompareFloats(ref it) => {
                    test!(it, f64::from_bits(word!(it.left)), f64::from_bits(word!(it.right)))
                }
                Jump(address) => {
                    next = address;
                    continue;
                }
                LastCall(entry) => enter!(entry),
                Call { entry, frame_size, result } => {
                    let above = start + usize::from(frame_size);
                    let Some(callee) = window(words, above) else { leave!() };
                    callee[0] = Caller { address: next, frame_size, result }.packed();
                    frame = callee;
                    start = above;
                    enter!(entry)
                }
                Return(source) => {
                    let value = word!(source);
                    let caller = back!();
                    word!(caller.result) = value;
                    next = next.wrapping_add(1);
                }
                Fail => _ = back!(),
                Leave => leave!(),
            }
            next = next.wrapping_add(1);
        }
    }
}
