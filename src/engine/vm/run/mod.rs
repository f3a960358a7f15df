//! The machine's loop. It only dispatches: what each instruction does is a method of [`Run`], in the
//! file of its topic.

mod arithmetic;
mod calls;
mod choices;
mod unification;

use std::hint::cold_path;

use super::frame::{Cells, Frame, Stack};
use super::{Host, Machine, Stop};
use crate::engine::code::{Code, Instruction, Label, Slot, TypeTest};
use crate::number::WordOp;
use crate::term::Cell;

/// The loop's own variables. Every method is inlined into the loop, so these stay in registers.
struct Run<'a, H> {
    machine: &'a mut Machine,
    host: &'a mut H,
    code: &'a Code,
    instructions: &'a [Instruction],
    stack: Stack<'a>,
    slots: Frame<'a>,
    /// The label after that of the running instruction, until that jumps.
    next: Label,
}

/// The loop goes on after an instruction, unless that stops the machine.
type Step = Result<(), Stop>;

impl Machine {
    pub fn run(&mut self, code: &Code, host: &mut impl Host) -> Stop {
        let cx = &host.environment().cx;
        self.is_exact = cx.arithmetic.is_exact();
        self.runs_compiled_arithmetic = cx.allows_quick_paths();
        // The stack is borrowed apart from the machine so that its address stays in a register. It
        // only grows outside this loop.
        let mut stack = std::mem::take(&mut self.stack);
        let Err(stop) = self.run_until_stopped(&mut stack, code, host);
        self.stack = stack;
        stop
    }

    #[inline(never)]
    fn run_until_stopped(
        &mut self,
        stack: &mut Cells,
        code: &Code,
        host: &mut impl Host,
    ) -> Result<std::convert::Infallible, Stop> {
        let stack = Stack::of(stack);
        let slots = stack.frame(self.frame);
        let next = self.next;
        let instructions = code.instructions();
        let mut run = Run { machine: self, host, code, instructions, stack, slots, next };
        loop {
            let instruction = &instructions[run.next as usize];
            run.next += 1;
            run.dispatch(instruction)?;
        }
    }
}

impl<H: Host> Run<'_, H> {
    #[inline(always)]
    #[rustfmt::skip]
    fn dispatch(&mut self, instruction: &Instruction) -> Step {
        use Instruction::*;
        use WordOp as Op;
        let slots = self.slots;
        let store = &mut self.machine.store;
        match *instruction {
            Move { target, source } => slots.set(target, slots.get(source)),
            Constant { target, value } => slots.set(target, value),
            NewVariable { target } => slots.set(target, store.heap.new_var()),
            Build { target, shape, ref parts } => slots.set(target, store.build(slots, shape, parts)),
            BuildPair { target, parts, shape } => self.build_pair(target, parts, shape),
            Peek { target, source, index } => self.peek(target, source, index),

            Match { slot, shape, ref parts } => self.match_compound(slot, shape, parts)?,
            MatchNewNew { slot, ref parts, shape } => self.match_pair::<true, true>(slot, shape, parts)?,
            MatchKnownNew { slot, ref parts, shape } => self.match_list_cell(slot, shape, parts)?,
            MatchNewKnown { slot, ref parts, shape } => self.match_pair::<true, false>(slot, shape, parts)?,
            MatchKnownKnown { slot, ref parts, shape } => self.match_pair::<false, false>(slot, shape, parts)?,
            MatchConstant { slot, otherwise, constant } => self.match_constant(slot, constant, otherwise)?,
            Unify { left, right } => self.unify(left, right)?,
            UnifyOr { left, right, otherwise } => self.unify_or(left, right, otherwise)?,
            UnifyAndReturn { left, right, ref otherwise } => self.unify_and_return(left, right, otherwise)?,
            MayUnify { left, right, otherwise } => self.may_unify(left, right, otherwise),
            HasType { test: TypeTest::PlainVar, slot, otherwise } => self.jump_unless(self.read(slot).is_plain_var(), otherwise),
            HasType { test, slot, otherwise } => self.has_type(test, slot, otherwise),
            Relate { relation, left, right, otherwise } => self.relate(relation, left, right, otherwise)?,

            Add(ref it) => self.operate(instruction, Op::Add, it, slots.pair(it.left, it.right))?,
            Subtract(ref it) => self.operate(instruction, Op::Subtract, it, slots.pair(it.left, it.right))?,
            Multiply(ref it) => self.operate(instruction, Op::Multiply, it, slots.pair(it.left, it.right))?,
            Word(ref it) => self.operate(instruction, it.op, it, slots.pair(it.left, it.right))?,
            AddInteger(ref it, n) => self.operate_with(instruction, Op::Add, it, Cell::int(n))?,
            SubtractInteger(ref it, n) => self.operate_with(instruction, Op::Subtract, it, Cell::int(n))?,
            MultiplyInteger(ref it, n) => self.operate_with(instruction, Op::Multiply, it, Cell::int(n))?,
            QuotientInteger(ref it, n) => self.operate_with(instruction, Op::Quotient, it, Cell::int(n))?,
            ModuloInteger(ref it, n) => self.operate_with(instruction, Op::Mod, it, Cell::int(n))?,
            WordConstant(ref it, constant) => self.operate_with(instruction, it.op, it, constant)?,
            ConstantWord(ref it, constant) => self.operate(instruction, it.op, it, [constant, slots.get(it.right)])?,
            Apply { function, target, operands, .. } => self.apply(function, target, operands)?,
            Compare(ref it) => self.compare(instruction, it, slots.get(it.right))?,
            CompareInteger(ref it, n) => self.compare(instruction, it, Cell::int(n))?,
            CompareConstant(ref it, constant) => self.compare(instruction, it, constant)?,
            Evaluate { target, term } => self.evaluate(target, term)?,
            IfCompiledArithmetic { may_call, otherwise } => self.if_compiled_arithmetic(may_call, otherwise),
            IfFunction { procedure, otherwise } => self.if_function(procedure, otherwise),
            Returned { slot, otherwise } => self.take_result(slot, otherwise),

            IfShape { slot, ref targets, shape } => _ = self.branch_on_shape(slot, shape, targets),
            IfPair { slot, ref parts, ref targets, shape } => self.branch_on_pair(slot, shape, parts, targets),
            IfNumber { slot, ref targets, ref number } => self.branch_on_number(slot, number, targets)?,
            Switch { slot, unbound, otherwise, ref cases } => self.switch(slot, cases, unbound, otherwise)?,
            Clauses { procedure } => self.search_clauses(procedure)?,
            NextClause => self.next_clause()?,
            Try { arity, alternative } => self.try_clause(arity, alternative),
            Retry { alternative } => self.retry(alternative),
            Trust { arity } => self.trust(arity),
            Either { mark, frame_size, alternative } => self.either(mark, frame_size, alternative),
            Or => self.start_alternative()?,
            Count { next, last, target } => self.count(next, last, target)?,
            Discard | Catch => self.discard_choice(),
            Fail => self.fail()?,
            MarkClause { mark } => slots.set(mark, Cell::int(slots.header().cut.into())),
            CutTo { mark, more } => self.cut(slots.get(mark).address() + usize::from(more))?,
            Cut => self.cut(slots.header().cut as usize)?,

            Specialized { procedure } => self.run_routine(procedure),
            Call(ref call) => self.call(call, false)?,
            LastCall(ref call) => self.last_call(call)?,
            CallInPlace { procedure, ref moves } => self.call_in_place(procedure, moves)?,
            CopyItems { procedure, from, to, shape } => self.copy_items(procedure, from, to, shape)?,
            CallGoal(ref call) => self.call_goal(call)?,
            Native { native, ref arguments } => self.call_native(native, arguments)?,
            Return => self.return_to_caller(),
            ResumeInterrupted => self.resume_interrupted(),
            Jump(label) => self.next = label,

            Boxed { .. } | Load { .. } | Resume { .. } | RaiseFunctionFailure { .. } | Inspect { .. }
            | EnterCatch { .. } | ExitCatch { .. } | Ball { .. } | SoftCut { .. } | Rethrow | Solution
            | Exhausted => self.follow(|machine, host| machine.run_cold_instruction(instruction, host, slots))?,
        }
        Ok(())
    }

    /// The dereferenced term in a slot.
    #[inline(always)]
    fn read(&self, slot: Slot) -> Cell {
        self.machine.store.heap.deref(self.slots.get(slot))
    }

    /// Stops at the running instruction, to run it again.
    #[inline(always)]
    fn stop<T>(&mut self, why: Stop) -> Result<T, Stop> {
        cold_path();
        self.machine.jump(self.next - 1);
        Err(why)
    }

    /// This is a real branch, which the processor predicts. A conditional move would make the next
    /// instruction wait for the test.
    #[inline(always)]
    fn jump_unless(&mut self, holds: bool, otherwise: Label) {
        if !holds {
            cold_path();
            self.next = otherwise;
        }
    }

    /// Goes where a method of the machine says, which may stop at the running instruction.
    #[inline(always)]
    fn follow(&mut self, method: impl FnOnce(&mut Machine, &mut H) -> Result<Label, Stop>) -> Step {
        self.machine.jump(self.next - 1);
        self.next = method(self.machine, self.host)?;
        Ok(())
    }

    /// Takes the fuel for one step that could lead to endless others, or stops for a checkpoint.
    #[inline(always)]
    fn consume_fuel(&mut self) -> Step {
        let machine = &mut *self.machine;
        if machine.store.heap.len() <= machine.heap_threshold && !machine.signal.is_raised() {
            machine.fuel -= 1;
            if machine.fuel >= 0 {
                return Ok(());
            }
        }
        self.stop(Stop::Checkpoint)
    }

    /// Makes the machine's frame the one that instructions see.
    #[inline(always)]
    fn switch_frame(&mut self) {
        self.slots = self.stack.frame(self.machine.frame);
    }
}
