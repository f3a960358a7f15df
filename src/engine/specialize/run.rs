//! Running a routine.

use std::cmp::Ordering;
use std::hint::cold_path;

use super::operation::{Address, Operands, Operation, Register, Test, apply};
use super::registers::{Caller, Window, read_wide, window, write_wide};
use super::{Routine, Word};
use crate::eval::{Environment, Function};
use crate::number::{Number, RoundingMode, Wide, WordOp, basic, rounding};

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

/// The registers of the running call. All but the longest methods are inlined into the loop.
struct Frame<'a>(&'a mut Window);

impl Routine {
    /// Returns the frame and the address at which the routine stopped, and the fuel that is left.
    #[inline(never)]
    pub(super) fn run(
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
            OnWides { ref it, op, are_wide } => next_if(frame.on_wides(op, it, are_wide).is_some()),
            HighConstant { target, is_negative, bits } => frame.complete_wide(target, is_negative, bits),
            MoveHigh { target, source } => { let n = frame.wide(source, true); frame.complete_wide(target, n.is_negative, n.halves()[1]) }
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
            CompareWides(ref it, are_wide) => branch(it, frame.compare_wides(it, are_wide), Ordering::Equal, Flow::Next),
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

#[inline(always)]
fn next_if(is_done: bool) -> Flow {
    if is_done { Flow::Next } else { deoptimize() }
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
    fn wide(&self, register: Register, is_wide: bool) -> Wide {
        if is_wide { read_wide(self.0, register.into()) } else { self.integer(register).into() }
    }

    #[inline(always)]
    fn complete_wide(self, register: Register, is_negative: bool, high: u64) -> Flow {
        let n = Wide::from_halves(is_negative, [self.get(register), high]);
        write_wide(self.0, register.into(), n);
        Flow::Next
    }

    #[inline(never)]
    fn on_wides(self, op: WordOp, it: &Operands, [left, right, result]: [bool; 3]) -> Option<()> {
        let n = op.wides(self.wide(it.left, left), self.wide(it.right, right))?;
        if result {
            write_wide(self.0, it.target.into(), n);
        } else {
            self.set(it.target, n.to_word()? as u64);
        }
        Some(())
    }

    #[inline(never)]
    fn compare_wides(self, it: &Test, [left, right]: [bool; 2]) -> Ordering {
        self.wide(it.left, left).cmp(&self.wide(it.right, right))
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
