//! The machine's loop.

use std::hint::cold_path;

use super::frame::{Cells, Frame, Stack};
use super::{Host, Machine, Stop};
use crate::engine::code::{
    Code, FAIL, Instruction, Label, NO_CODE, RETURN, SearchPurpose, Slot, TypeTest,
};
use crate::number::WordOp;
use crate::term::Cell;

impl Machine {
    pub fn run(&mut self, code: &Code, host: &mut impl Host) -> Stop {
        self.is_exact = host.environment().cx.arithmetic.is_exact();
        // The stack is borrowed apart from the machine so that its address stays in a register. It
        // only grows outside this loop.
        let mut stack = std::mem::take(&mut self.stack);
        let stop = self.solve(&mut stack, code, host);
        self.stack = stack;
        stop
    }

    /// Takes the fuel for one step that could lead to endless others, unless it is time to stop.
    #[inline(always)]
    fn may_go_on(&mut self) -> bool {
        self.store.heap.len() <= self.heap_threshold && !self.signal.is_raised() && {
            self.fuel -= 1;
            self.fuel >= 0
        }
    }

    /// Restores a frame from the newest choice point.
    #[inline(always)]
    fn restore(&self, slots: Frame, arity: u16) {
        let saved = &self.store.saved[self.store.saved.len() - usize::from(arity) - 1..];
        slots.set_first(saved);
    }

    #[inline(never)]
    fn solve(&mut self, stack: &mut Cells, code: &Code, host: &mut impl Host) -> Stop {
        use Instruction::*;
        let stack = Stack::of(stack);
        let instructions = code.instructions();
        let mut next: Label = self.next;
        let mut slots = stack.frame(self.frame);
        loop {
            let instruction = &instructions[next as usize];
            next += 1;

            /// Stops at this instruction, to run it again.
            macro_rules! stop {
                ($why:expr) => {{
                    self.jump(next - 1);
                    return $why;
                }};
            }
            macro_rules! go {
                ($label:expr) => {
                    next = $label
                };
            }
            /// A real branch, which is predicted: a conditional move would make the next
            /// instruction wait for the test.
            macro_rules! unless {
                ($holds:expr, $label:expr) => {
                    if !$holds {
                        cold_path();
                        go!($label);
                    }
                };
            }
            /// Goes where a method says, which may stop at this instruction.
            macro_rules! follow {
                ($step:expr) => {{
                    self.jump(next - 1);
                    match $step {
                        Ok(label) => go!(label),
                        Err(stop) => return stop,
                    }
                }};
            }
            /// Jumps to a label after a failure to match, which may earn a warning.
            macro_rules! miss {
                ($label:expr) => {{
                    cold_path();
                    if self.store.float_mismatch.is_none() {
                        go!($label)
                    } else {
                        follow!(self.after_mismatch(host, $label))
                    }
                }};
            }
            macro_rules! matching {
                ($matches:expr) => {
                    if !$matches {
                        miss!(FAIL)
                    } else if self.store.is_wake_due {
                        cold_path();
                        follow!(self.after_waking_binding(code, next))
                    }
                };
            }
            /// Runs `$then` after a test has unified two terms, unless that has woken goals.
            macro_rules! unless_woken {
                ($sides:expr, $next:expr, $otherwise:expr, $then:expr) => {
                    if self.store.is_wake_due {
                        cold_path();
                        follow!(self.after_waking_test(code, $next, $sides, $otherwise))
                    } else {
                        $then
                    }
                };
            }
            macro_rules! cut {
                ($count:expr) => {{
                    let count = $count;
                    self.store.cut(count);
                    if count < self.store.cleanup_barrier {
                        cold_path();
                        self.at = next - 1;
                        self.next = next;
                        return Stop::CleanupDue;
                    }
                }};
            }
            macro_rules! read {
                ($slot:expr) => {
                    self.store.heap.deref(slots.get($slot))
                };
            }
            macro_rules! operate {
                ($op:expr, $it:ident, $left:expr, $right:expr) => {{
                    if let Some(a) = self.store.heap.near_integer($left)
                        && let Some(b) = self.store.heap.near_integer($right)
                        && let Some(n) = $op.ints(a, b)
                    {
                        slots.set($it.target, Cell::int(n));
                    } else if let Some(a) = $left.as_float()
                        && let Some(b) = $right.as_float()
                        && !self.is_exact
                        && !$it.takes_only_integers
                        && let Some(x) = $op.floats(a, b)
                    {
                        slots.set($it.target, Cell::float(x));
                    } else {
                        cold_path();
                        if self.on_mixed(host.environment(), slots, instruction).is_none() {
                            follow!(self.apply_function(code, host, slots, self.at))
                        }
                    }
                }};
            }
            macro_rules! compare {
                ($it:ident, $right:expr) => {{
                    if let Some(a) = self.store.heap.near_integer(slots.get($it.left))
                        && let Some(b) = self.store.heap.near_integer($right)
                    {
                        unless!($it.holds_for.holds(a, b), $it.otherwise)
                    } else if let Some(a) = slots.get($it.left).as_float()
                        && let Some(b) = $right.as_float()
                        && !self.is_exact
                        && !$it.takes_only_integers
                    {
                        unless!($it.holds_for.holds(a, b), $it.otherwise)
                    } else {
                        cold_path();
                        match self.compare_mixed(slots, instruction) {
                            Some(holds) => unless!(holds, $it.otherwise),
                            None => follow!(self.calculate(code, host, slots, self.at)),
                        }
                    }
                }};
            }
            macro_rules! leave {
                () => {{
                    let header = slots.header();
                    self.frame = header.caller;
                    slots = stack.frame(self.frame);
                    go!(header.returns_to);
                }};
            }
            /// Branches on a term's functor, and runs `$then` first if it has this shape.
            macro_rules! look {
                ($slot:ident, $targets:ident, $shape:ident, |$term:ident| $then:expr) => {{
                    let mut $term = slots.get($slot);
                    if $term.is_var() {
                        $term = self.store.heap.deref($term);
                        slots.set($slot, $term);
                    }
                    if $term.shape() == $shape {
                        $then;
                    } else if $term.is_var() {
                        cold_path();
                        go!($targets.unbound);
                    } else {
                        cold_path();
                        go!($targets.unusual);
                    }
                }};
            }
            /// The frame for a call, with its start and header; or else a checkpoint.
            macro_rules! callee {
                ($call:ident, $is_last:expr) => {{
                    let (start, header) = self.callee(slots, $call.frame_size, $is_last, next);
                    match stack.try_frame(start) {
                        Some(callee) if self.may_go_on() => (callee, start, header),
                        _ => {
                            cold_path();
                            stop!(Stop::Checkpoint)
                        }
                    }
                }};
            }
            /// A procedure's code, if it has any.
            macro_rules! entry {
                ($procedure:expr) => {{
                    let entry = host.database()[$procedure].entry();
                    if entry == NO_CODE {
                        cold_path();
                        stop!(Stop::Link($procedure))
                    }
                    entry
                }};
            }
            macro_rules! make_result {
                ($call:ident) => {
                    if $call.fresh != Slot::NONE {
                        slots.set($call.fresh, self.store.heap.new_var());
                    }
                };
            }
            /// A call in a frame of its own.
            macro_rules! call {
                ($call:ident, $is_last:expr) => {{
                    let entry = entry!($call.procedure);
                    let (callee, start, header) = callee!($call, $is_last);
                    callee.set(Slot::HEADER, header.into());
                    go!(entry);
                    self.frame = start;
                    make_result!($call);
                    slots.pass(&$call.arguments, callee);
                    slots = callee;
                }};
            }
            /// A call that takes over this frame, once `$pass` has given it its arguments.
            macro_rules! reuse_frame {
                ($entry:expr, $pass:expr) => {{
                    let entry = $entry;
                    if !self.may_go_on() {
                        cold_path();
                        stop!(Stop::Checkpoint);
                    }
                    go!(entry);
                    slots.set_cut(self.store.choices.len() as u32);
                    $pass;
                }};
            }

            match *instruction {
                Move { target, source } => slots.set(target, slots.get(source)),
                Constant { target, value } => slots.set(target, value),
                NewVariable { target } => slots.set(target, self.store.heap.new_var()),
                Build { target, shape, ref parts } => {
                    slots.set(target, self.store.build(slots, shape, parts))
                }
                BuildPair { target, parts: [first, second], shape } => {
                    let built = shape.at(self.store.heap.len());
                    self.store.heap.extend([slots.get(first), slots.get(second)]);
                    slots.set(target, built);
                }
                Match { slot, shape, ref parts } => {
                    matching!(self.store.match_compound(slots, slot, shape, parts))
                }
                MatchNewNew { slot, ref parts, shape } => {
                    matching!(self.store.match_pair::<true, true>(slots, slot, shape, parts))
                }
                MatchKnownNew { slot, ref parts, shape } => {
                    if !self.store.match_pair::<false, true>(slots, slot, shape, parts) {
                        miss!(FAIL)
                    } else if self.store.is_wake_due {
                        cold_path();
                        follow!(self.after_waking_binding(code, next))
                    } else if let Some(CallInPlace { procedure, moves }) =
                        instructions.get(next as usize)
                        && self.store.protected <= self.frame
                    {
                        // A list's next cell is usually followed by a loop's call. A plain branch to
                        // that is predicted better than the jump to an instruction.
                        next += 1;
                        reuse_frame!(entry!(*procedure), slots.make_moves(moves))
                    }
                }
                MatchNewKnown { slot, ref parts, shape } => {
                    matching!(self.store.match_pair::<true, false>(slots, slot, shape, parts))
                }
                MatchKnownKnown { slot, ref parts, shape } => {
                    matching!(self.store.match_pair::<false, false>(slots, slot, shape, parts))
                }
                MatchConstant { slot, otherwise, constant } => {
                    match self.store.match_constant(read!(slot), constant) {
                        true => unless_woken!([slots.get(slot), constant], next, otherwise, {}),
                        false => miss!(otherwise),
                    }
                }
                Unify { left, right } => {
                    matching!(self.store.unify(slots.get(left), slots.get(right)))
                }
                UnifyOr { left, right, otherwise } => {
                    match self.store.unify_or_leave(slots.get(left), slots.get(right)) {
                        true => unless_woken!(slots.pair(left, right), next, otherwise, {}),
                        false => miss!(otherwise),
                    }
                }
                MayUnify { left, right, otherwise } => {
                    let left = read!(left);
                    unless!(left.is_var() || self.store.may_unify(left, read!(right)), otherwise)
                }
                HasType { test: TypeTest::PlainVar, slot, otherwise } => {
                    unless!(read!(slot).is_plain_var(), otherwise)
                }
                HasType { test, slot, otherwise } => {
                    unless!(test.holds(&self.store.heap, read!(slot)), otherwise)
                }
                Relate { relation, left, right, otherwise } => {
                    match self.store.relate(relation, slots.get(left), slots.get(right)) {
                        Some(holds) => unless!(holds, otherwise),
                        None => follow!(self.try_not_unifiable(slots.pair(left, right), otherwise)),
                    }
                }

                Add(ref it) => operate!(WordOp::Add, it, slots.get(it.left), slots.get(it.right)),
                Subtract(ref it) => {
                    operate!(WordOp::Subtract, it, slots.get(it.left), slots.get(it.right))
                }
                Multiply(ref it) => {
                    operate!(WordOp::Multiply, it, slots.get(it.left), slots.get(it.right))
                }
                Word(ref it) => operate!(it.op, it, slots.get(it.left), slots.get(it.right)),
                AddInteger(ref it, n) => {
                    operate!(WordOp::Add, it, slots.get(it.left), Cell::int(n))
                }
                SubtractInteger(ref it, n) => {
                    operate!(WordOp::Subtract, it, slots.get(it.left), Cell::int(n))
                }
                MultiplyInteger(ref it, n) => {
                    operate!(WordOp::Multiply, it, slots.get(it.left), Cell::int(n))
                }
                QuotientInteger(ref it, n) => {
                    operate!(WordOp::Quotient, it, slots.get(it.left), Cell::int(n))
                }
                ModuloInteger(ref it, n) => {
                    operate!(WordOp::Mod, it, slots.get(it.left), Cell::int(n))
                }
                WordConstant(ref it, constant) => operate!(it.op, it, slots.get(it.left), constant),
                ConstantWord(ref it, constant) => {
                    operate!(it.op, it, constant, slots.get(it.right))
                }
                Apply { function, target, operands, .. } => match function
                    .rounds_to_places
                    .then(|| self.rounded_word(function, slots, operands))
                {
                    Some(Some(result)) => slots.set(target, result),
                    _ => follow!(self.apply_function(code, host, slots, self.at)),
                },
                Compare(ref it) => compare!(it, slots.get(it.right)),
                CompareInteger(ref it, n) => compare!(it, Cell::int(n)),
                CompareConstant(ref it, constant) => compare!(it, constant),
                Evaluate { target, term } => match read!(term) {
                    term if term.is_number() && term.is_constant() => {
                        slots.set(target, term);
                        next += 1;
                    }
                    term => follow!(self.evaluate_words(host, slots, target, term)),
                },
                IfNotCalculating { otherwise } => {
                    unless!(!host.environment().cx.arithmetic.rounds_answers(), otherwise)
                }
                IfFunction { procedure, otherwise } => {
                    unless!(
                        host.database()[procedure].declaration().is_some()
                            && host.environment().cx.rules().user_functions,
                        otherwise
                    );
                }
                Returned { slot, otherwise } => match self.own_number(read!(slot)) {
                    Some(number) => slots.set(slot, number),
                    None => go!(otherwise),
                },

                Peek { target, source, index } => {
                    slots.set(target, self.store.heap[read!(source).address() + index as usize])
                }
                IfShape { slot, ref targets, shape } => look!(slot, targets, shape, |term| {}),
                IfPair { slot, ref parts, ref targets, shape } => {
                    look!(slot, targets, shape, |term| {
                        let pair = self.store.heap.pair_at(term.address());
                        slots.set(parts[0], pair[0]);
                        slots.set(parts[1], pair[1]);
                        next += 1;
                    })
                }
                IfNumber { slot, ref targets, ref number } => match slots.get(slot) {
                    term if term.same_shape(*number) => unless!(term != *number, targets.unusual),
                    _ => match read!(slot) {
                        term if term.is_var() => go!(targets.unbound),
                        term => {
                            slots.set(slot, term);
                            self.store.float_mismatch = term.integer_equal_to_float(*number);
                            miss!(if self.store.heap.canonical(term) == *number {
                                targets.unusual
                            } else {
                                next
                            })
                        }
                    },
                },
                Switch { slot, unbound, otherwise, ref cases } => match read!(slot).principal() {
                    term if term.is_var() => go!(unbound),
                    term => match cases.iter().find(|case| case.0 == term) {
                        Some(case) => go!(case.1),
                        None if !term.is_number() => go!(otherwise),
                        None => {
                            let label = self.switch_slowly(term, cases).unwrap_or(otherwise);
                            miss!(label)
                        }
                    },
                },
                Try { arity, alternative } => {
                    self.store.push_choice(alternative, self.frame, self.frame);
                    self.store.saved.extend(slots.first(1 + usize::from(arity)));
                }
                Retry { alternative } => {
                    if let Some(choice) = self.store.choices.last_mut() {
                        choice.alternative = alternative;
                    }
                }
                Trust { arity } => {
                    self.restore(slots, arity);
                    self.store.pop_choice();
                }
                Clauses { procedure } => {
                    follow!(
                        self.search(host.database(), slots, procedure, SearchPurpose::Run)
                            .and_then(|label| match self.store.float_mismatch {
                                None => Ok(label),
                                Some(_) => self.after_mismatch(host, label),
                            })
                    )
                }
                NextClause => follow!(self.next_clause(host.database(), slots)),

                Specialized { procedure } => {
                    self.at = next - 1;
                    go!(self.run_routine(code, stack, host, procedure));
                    slots = stack.frame(self.frame);
                }
                Call(ref call) => call!(call, false),
                CallInPlace { procedure, ref moves } => {
                    if self.store.protected <= self.frame {
                        reuse_frame!(entry!(procedure), slots.make_moves(moves))
                    }
                }
                CopyItems { procedure, from, to, shape } => {
                    if self.store.protected <= self.frame {
                        let entry = entry!(procedure);
                        // The predicate may have been changed since this code was made.
                        if entry == next - Instruction::COPYING_LOOP_LENGTH as Label {
                            self.copy_items(slots, from, to, shape);
                        }
                        reuse_frame!(entry, {})
                    }
                }
                LastCall(ref call) if self.store.protected <= self.frame => {
                    reuse_frame!(entry!(call.procedure), {
                        make_result!(call);
                        slots.replace_arguments(&call.arguments)
                    })
                }
                LastCall(ref call) => call!(call, true),
                CallGoal(ref call) => {
                    let (callee, start, header) = callee!(call, call.is_last);
                    let Some(entry) = self.find_goal(host.database(), slots, call) else {
                        stop!(Stop::Goal)
                    };
                    callee.set(Slot::HEADER, header.into());
                    callee.set_arguments(self.arguments.iter().copied());
                    slots = callee;
                    self.frame = start;
                    go!(entry);
                }
                Native { native, ref arguments } => {
                    follow!(self.call_native(host, slots, native, arguments))
                }
                Return => leave!(),
                UnifyAndReturn { left, right, ref otherwise } => {
                    match self.store.unify_as(*otherwise != FAIL, slots.get(left), slots.get(right))
                    {
                        true => {
                            unless_woken!(slots.pair(left, right), RETURN, *otherwise, leave!())
                        }
                        false => miss!(*otherwise),
                    }
                }
                ResumeInterrupted => {
                    go!(self.resume_interrupted(stack, slots));
                    slots = stack.frame(self.frame);
                }
                Jump(label) => go!(label),
                Fail => {
                    let Some((alternative, frame)) = self.store.rewind() else {
                        stop!(Stop::Exhausted)
                    };
                    slots = stack.frame(frame);
                    self.frame = frame;
                    go!(alternative);
                    // Most alternatives start by dropping their choice point, which is done at once.
                    if matches!(instructions.get(next as usize), Some(Or))
                        && !self.signal.is_raised()
                    {
                        self.store.pop_choice();
                        next += 1;
                    }
                }
                Either { mark, frame_size, alternative } => {
                    slots.set(mark, self.store.choices.len().into());
                    self.store.push_choice(
                        alternative,
                        self.frame,
                        self.frame + u32::from(frame_size),
                    );
                }
                // Disjunctions alone, with no call between them, can take exponential time.
                Or if self.signal.is_raised() => stop!(Stop::Checkpoint),
                Or => self.store.pop_choice(),
                Count { next, last, target } => {
                    if !self.may_go_on() {
                        cold_path();
                        stop!(Stop::Checkpoint);
                    }
                    let value = read!(next);
                    slots.set(target, value);
                    match value.as_int().filter(|_| value != read!(last)) {
                        Some(value) => slots.set(next, Cell::int(value + 1)),
                        None => self.store.pop_choice(),
                    }
                }
                Discard | Catch => {
                    self.store.pop_choice();
                    go!(FAIL);
                }
                MarkClause { mark } => slots.set(mark, Cell::int(slots.header().cut.into())),
                CutTo { mark, more } => {
                    cut!(slots.get(mark).address() + usize::from(more))
                }
                Cut => cut!(slots.header().cut as usize),
                Boxed { .. }
                | Load { .. }
                | Resume { .. }
                | RaiseFunctionFailure { .. }
                | Inspect { .. }
                | EnterCatch { .. }
                | ExitCatch { .. }
                | Ball { .. }
                | SoftCut { .. }
                | Rethrow
                | Solution
                | Exhausted => follow!(self.run_cold_instruction(instruction, host, slots)),
            }
        }
    }
}
