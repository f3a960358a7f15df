//! Running a routine.

use std::hint::cold_path;

use super::operation::{Address, Operands, Operation, Register, Test, apply};
use super::{MachineState, Routine, Word};
use crate::eval::{Environment, Function};
use crate::number::{Number, RoundingMode, WordOp, basic, rounding};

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

/// What an operation asks of the loop.
enum Flow {
    Next,
    Jump(Address),
    /// Goes to the start of a call, which takes fuel.
    Enter(Address),
    /// Like `Enter`, in a new frame above this one.
    Call {
        entry: Address,
        frame_size: Register,
        result: Register,
    },
    /// Goes back to the caller with a result, or with `None` after a failure.
    Return(Option<u64>),
    Deoptimize,
}

/// The registers of the running call. Every method is inlined into the loop.
struct Frame<'a>(&'a mut [u64; WINDOW]);

impl Routine {
    /// Returns the frame and the address at which the routine stopped, and the fuel that is left.
    #[inline(never)]
    fn run(
        &self,
        environment: &Environment,
        words: &mut [u64],
        mut fuel: i32,
    ) -> (usize, Address, i32) {
        let (mut start, mut next): (usize, Address) = (0, 0);
        let mut frame = window(words, start).expect("the first frame fits");
        loop {
            match self.step(environment, Frame(frame), next) {
                Flow::Next => next = next.wrapping_add(1),
                Flow::Jump(address) => next = address,
                Flow::Enter(entry) => {
                    next = entry;
                    fuel -= 1;
                    if fuel == 0 {
                        break;
                    }
                }
                Flow::Call { entry, frame_size, result } => {
                    let above = start + usize::from(frame_size);
                    let Some(callee) = window(words, above) else { break };
                    callee[0] = Caller { address: next, frame_size, result }.packed();
                    (frame, start, next) = (callee, above, entry);
                    fuel -= 1;
                    if fuel == 0 {
                        break;
                    }
                }
                Flow::Return(value) => {
                    let caller = Caller::unpacked(frame[0]);
                    start -= usize::from(caller.frame_size);
                    frame = window(words, start).expect("a caller's frame has fitted");
                    next = caller.address.wrapping_add(1);
                    if let Some(value) = value {
                        frame[usize::from(caller.result)] = value;
                        next = next.wrapping_add(1);
                    }
                }
                Flow::Deoptimize => break,
            }
        }
        (start, next, fuel)
    }

    #[inline(always)]
    #[rustfmt::skip]
    fn step(&self, environment: &Environment, frame: Frame, address: Address) -> Flow {
        use Operation::*;
        use WordOp as Op;
        match self.operations[usize::from(address)] {
            Move { target, source } => { let bits = frame.get(source); frame.set(target, bits) }
            Constant { target, bits } => frame.set(target, bits),
            Widen { target, source } => { let x = frame.integer(source) as f64; frame.set(target, x.to_bits()) }
            Add(ref it) => frame.on_integers(Op::Add, it),
            Subtract(ref it) => frame.on_integers(Op::Subtract, it),
            Multiply(ref it) => frame.on_integers(Op::Multiply, it),
            OnIntegers(ref it, op) => frame.on_integers(op, it),
            AddConstant(ref it, n) => frame.with_constant(Op::Add, it, n),
            MultiplyConstant(ref it, n) => frame.with_constant(Op::Multiply, it, n),
            QuotientConstant(ref it, n) => frame.with_constant(Op::Quotient, it, n),
            ModuloConstant(ref it, n) => self.remainder(frame, address, Op::Mod, it, n),
            AndConstant(ref it, n) => self.remainder(frame, address, Op::And, it, n),
            AddFloats(ref it) => frame.on_floats(Op::Add, it),
            SubtractFloats(ref it) => frame.on_floats(Op::Subtract, it),
            MultiplyFloats(ref it) => frame.on_floats(Op::Multiply, it),
            DivideFloats(ref it) => frame.on_floats(Op::Divide, it),
            MultiplyMixed(ref it) => frame.on_mixed(environment, Op::Multiply, it),
            DivideMixed(ref it) => frame.on_mixed(environment, Op::Divide, it),
            Apply { ref it, are_floats, result, function } => frame.apply(environment, function, it, are_floats, result),
            Round { ref it, scale, places, mode } => frame.round(it, scale, places, mode),
            Compare(ref it) => branch(it, frame.integer(it.left), frame.integer(it.right), Flow::Next),
            CompareConstant(ref it, n) => branch(it, frame.integer(it.left), n, Flow::Next),
            CompareFloats(ref it) => branch(it, frame.float(it.left), frame.float(it.right), Flow::Next),
            Jump(address) => Flow::Jump(address),
            LastCall(entry) => Flow::Enter(entry),
            Call { entry, frame_size, result } => Flow::Call { entry, frame_size, result },
            Return(source) => Flow::Return(Some(frame.get(source))),
            Fail => Flow::Return(None),
            Leave => deoptimize(),
        }
    }

    /// A remainder is mostly compared at once. That branch is hard to predict, so it is made here,
    /// where it is decided sooner.
    #[inline(always)]
    fn remainder(
        &self,
        frame: Frame,
        address: Address,
        op: WordOp,
        it: &Operands,
        divisor: i64,
    ) -> Flow {
        let Some(remainder) = op.ints(frame.integer(it.left), divisor) else { return deoptimize() };
        frame.set(it.target, remainder as u64);
        match self.operations[usize::from(address.wrapping_add(1))] {
            Operation::CompareConstant(ref test, n) if test.left == it.target => {
                branch(test, remainder, n, Flow::Jump(address.wrapping_add(2)))
            }
            _ => Flow::Next,
        }
    }
}

#[inline(always)]
fn deoptimize() -> Flow {
    cold_path();
    Flow::Deoptimize
}

/// The processor predicts a real branch, whereas it would have to wait for a conditional move.
#[inline(always)]
fn branch<T: PartialOrd + Copy>(test: &Test, left: T, right: T, if_it_holds: Flow) -> Flow {
    if test.holds_for.holds(left, right) {
        return if_it_holds;
    }
    cold_path();
    Flow::Jump(test.otherwise)
}

impl Frame<'_> {
    #[inline(always)]
    fn get(&self, register: Register) -> u64 {
        self.0[usize::from(register)]
    }

    #[inline(always)]
    fn integer(&self, register: Register) -> i64 {
        self.get(register) as i64
    }

    #[inline(always)]
    fn float(&self, register: Register) -> f64 {
        f64::from_bits(self.get(register))
    }

    #[inline(always)]
    fn set(self, register: Register, bits: u64) -> Flow {
        self.0[usize::from(register)] = bits;
        Flow::Next
    }

    #[inline(always)]
    fn on_integers(self, op: WordOp, it: &Operands) -> Flow {
        let right = self.integer(it.right);
        self.with_constant(op, it, right)
    }

    #[inline(always)]
    fn with_constant(self, op: WordOp, it: &Operands, right: i64) -> Flow {
        match op.ints(self.integer(it.left), right) {
            Some(n) => self.set(it.target, n as u64),
            None => deoptimize(),
        }
    }

    #[inline(always)]
    fn on_floats(self, op: WordOp, it: &Operands) -> Flow {
        match op.floats(self.float(it.left), self.float(it.right)) {
            Some(x) => self.set(it.target, x.to_bits()),
            None => deoptimize(),
        }
    }

    #[inline(always)]
    fn on_mixed(self, environment: &Environment, op: WordOp, it: &Operands) -> Flow {
        match op.floats(self.float(it.left), self.float(it.right)) {
            Some(x) if !basic::is_large_float(x) || !environment.cx.checks_for_warnings() => {
                self.set(it.target, x.to_bits())
            }
            _ => deoptimize(),
        }
    }

    #[inline(always)]
    fn apply(
        self,
        environment: &Environment,
        function: &'static Function,
        it: &Operands,
        are_floats: [bool; 2],
        expected: Word,
    ) -> Flow {
        let number = |register, is_float| {
            if is_float {
                Number::Float(self.float(register))
            } else {
                Number::Int(self.integer(register))
            }
        };
        match apply(
            environment,
            function,
            number(it.left, are_floats[0]),
            number(it.right, are_floats[1]),
        ) {
            Some((word, bits)) if word == expected => self.set(it.target, bits),
            _ => deoptimize(),
        }
    }

    #[inline(always)]
    fn round(self, it: &Operands, scale: u8, places: u8, mode: RoundingMode) -> Flow {
        match rounding::word_places((self.integer(it.left), scale.into()), places.into(), mode) {
            Some((n, _)) if self.get(it.right) == u64::from(places) => {
                self.set(it.target, n as u64)
            }
            _ => deoptimize(),
        }
    }
}
