//! The machine's loop.

use super::arithmetic::refusal;
use super::frame::{Frame, Stack};
use super::{Host, Machine, Stop};
use crate::engine::code::{
    Arguments, Code, FAIL, GoalCall, Instruction, Label, MAX_PREDICATE_ARITY, NO_CODE, Purpose,
    Slot,
};
use crate::engine::database::{Database, Space};
use crate::number::WordOp;
use crate::term::{Cell, Indicator};

impl Machine {
    pub fn run(&mut self, code: &Code, host: &mut impl Host) -> Stop {
        self.proving = host.environment().cx.proving;
        // Borrowed apart from the machine, the stack stays in registers. It grows only outside.
        let mut stack = std::mem::take(&mut self.stack);
        let stop = self.solve(Stack::of(&mut stack), code, host);
        self.stack = stack;
        stop
    }

    /// Takes the fuel for one step that could lead to endless others, unless it is time to stop.
    #[inline(always)]
    fn may_go_on(&mut self) -> bool {
        let may =
            self.fuel > 0 && self.store.heap.len() <= self.cell_alarm && !self.signal.is_raised();
        self.fuel -= u32::from(may);
        may
    }

    /// Restores a frame from the newest choice point.
    #[inline(always)]
    fn restore(&self, slots: Frame, arity: Slot) {
        let saved = &self.store.saved[self.store.saved.len() - usize::from(arity) - 1..];
        saved.iter().enumerate().for_each(|(slot, &cell)| slots.set(slot as Slot, cell));
    }

    /// Where a plain goal that has code starts. Its arguments are left in `self.arguments`.
    #[inline(never)]
    fn find_goal(&mut self, database: &Database, slots: Frame, call: &GoalCall) -> Option<Label> {
        let (heap, mut given) =
            (&self.store.heap, call.arguments.iter().map(|slot| slots.get(slot)));
        let goal = heap.deref(given.next()?);
        let called = Indicator::new(
            goal.indicator()?.name,
            goal.arity() + usize::from(call.arguments.count) - 1,
        );
        let procedure =
            database.find(called, Space::User).filter(|_| called.arity <= MAX_PREDICATE_ARITY)?;
        self.arguments.clear();
        self.arguments.extend(heap.cells()[goal.arguments()].iter().copied().chain(given));
        Some(database[procedure].entry()).filter(|&entry| entry != NO_CODE)
    }

    #[inline(never)]
    fn solve(&mut self, stack: Stack, code: &Code, host: &mut impl Host) -> Stop {
        use Instruction::*;
        let instructions = code.instructions();
        let (mut next, mut slots) = (self.next as usize, stack.frame(self.frame));
        loop {
            let instruction = &instructions[next];
            next += 1;

            /// Stops at this instruction, to run it again.
            macro_rules! stop {
                ($why:expr) => {{
                    self.jump(next as Label - 1);
                    return $why;
                }};
            }
            macro_rules! go {
                ($label:expr) => {
                    next = $label as usize
                };
            }
            macro_rules! unless {
                ($holds:expr, $label:expr) => {
                    if !$holds {
                        go!($label);
                    }
                };
            }
            /// Goes where a method says, which may stop at this instruction.
            macro_rules! follow {
                ($step:expr) => {{
                    self.jump(next as Label - 1);
                    match $step {
                        Ok(label) => go!(label),
                        Err(stop) => return stop,
                    }
                }};
            }
            macro_rules! read {
                ($slot:expr) => {
                    self.store.heap.deref(slots.get($slot))
                };
            }
            macro_rules! calculate {
                () => {
                    follow!(self.calculate(code, host.environment(), slots, self.at))
                };
            }
            macro_rules! operate {
                ($op:expr, $it:ident, $a:expr, $b:expr) => {{
                    let (a, b) = ($a, $b);
                    if let Some(result) = self.on_words($op, a, b) {
                        slots.set($it.target, result);
                    } else {
                        std::hint::cold_path();
                        match Self::on_decimals(host.environment(), $op, a, b) {
                            Some(result) => slots.set($it.target, result),
                            None => calculate!(),
                        }
                    }
                }};
            }
            macro_rules! compare {
                ($it:ident, $b:expr) => {
                    match self.order_of_words(read!($it.left), $b) {
                        Some(order) => unless!($it.holds_for.contains(order), $it.otherwise),
                        None => {
                            std::hint::cold_path();
                            calculate!()
                        }
                    }
                };
            }
            macro_rules! look {
                ($slot:ident, $ways:ident, |$term:ident| $is_equal:expr) => {{
                    let mut $term = slots.get($slot);
                    if !$is_equal && $term.is_var() {
                        $term = self.store.heap.deref($term);
                        slots.set($slot, $term);
                    }
                    if $is_equal {
                        go!($ways.equal)
                    } else {
                        go!(if $term.is_var() { $ways.unbound } else { $ways.otherwise })
                    }
                }};
            }
            /// The frame for a call, with its start and header; or else a checkpoint.
            macro_rules! callee {
                ($call:ident, $is_last:expr) => {{
                    let (start, header) =
                        self.callee(slots, $call.frame_size, $is_last, next as Label);
                    match stack.try_frame(start) {
                        Some(callee) if self.may_go_on() => (callee, start, header),
                        _ => {
                            std::hint::cold_path();
                            stop!(Stop::Checkpoint)
                        }
                    }
                }};
            }
            macro_rules! call {
                ($call:ident, $is_last:expr) => {{
                    let entry = host.database()[$call.procedure].entry();
                    if entry == NO_CODE {
                        std::hint::cold_path();
                        stop!(Stop::Link($call.procedure));
                    }
                    let (callee, start, header) = callee!($call, $is_last);
                    if $call.fresh != 0 {
                        slots.set($call.fresh, self.store.heap.new_var());
                    }
                    slots.pass(&$call.arguments, callee);
                    callee.set(0, header.into());
                    (slots, self.frame, next) = (callee, start, entry as usize);
                }};
            }

            match *instruction {
                Move { target, source } => slots.set(target, slots.get(source)),
                Constant { target, value } => slots.set(target, value),
                Boxed { target, ref value } => {
                    slots.set(target, self.store.heap.number(value.clone()))
                }
                NewVariable { target } => slots.set(target, self.store.heap.new_var()),
                Load { target, ref term } => slots.set(target, term.restore(&mut self.store.heap)),
                Build { target, shape, ref parts } => {
                    slots.set(target, self.store.build(slots, shape, parts))
                }
                BuildPair { target, parts: [first, second], shape } => {
                    let built = shape.at(self.store.heap.len());
                    self.store.heap.push_pair([slots.get(first), slots.get(second)]);
                    slots.set(target, built);
                }
                Match { slot, shape, ref parts } => {
                    unless!(self.store.match_compound(slots, slot, shape, parts), FAIL)
                }
                MatchNewNew { slot, parts, shape } => {
                    unless!(self.store.match_pair::<true, true>(slots, slot, shape, parts), FAIL)
                }
                MatchKnownNew { slot, parts, shape } => {
                    unless!(self.store.match_pair::<false, true>(slots, slot, shape, parts), FAIL)
                }
                MatchNewKnown { slot, parts, shape } => {
                    unless!(self.store.match_pair::<true, false>(slots, slot, shape, parts), FAIL)
                }
                MatchConstant { slot, otherwise, constant } => match read!(slot) {
                    term if term.is_var() => self.store.bind(term, constant),
                    term => unless!(term == constant, otherwise),
                },
                Unify { left, right } => {
                    unless!(self.store.unify(slots.get(left), slots.get(right)), FAIL)
                }
                UnifyOr { left, right, otherwise } => {
                    unless!(self.store.unify_or_leave(slots.get(left), slots.get(right)), otherwise)
                }
                HasType { test, slot, otherwise } => {
                    unless!(test.holds(&self.store.heap, read!(slot)), otherwise)
                }
                Relate { relation, left, right, otherwise } => unless!(
                    self.store.relate(relation, slots.get(left), slots.get(right)),
                    otherwise
                ),

                Add(it) => operate!(WordOp::Add, it, read!(it.left), read!(it.right)),
                Subtract(it) => operate!(WordOp::Subtract, it, read!(it.left), read!(it.right)),
                Multiply(it) => operate!(WordOp::Multiply, it, read!(it.left), read!(it.right)),
                Word(it) => operate!(it.op, it, read!(it.left), read!(it.right)),
                AddInteger(it, n) => operate!(WordOp::Add, it, read!(it.left), Cell::int(n)),
                SubtractInteger(it, n) => {
                    operate!(WordOp::Subtract, it, read!(it.left), Cell::int(n))
                }
                MultiplyInteger(it, n) => {
                    operate!(WordOp::Multiply, it, read!(it.left), Cell::int(n))
                }
                QuotientInteger(it, n) => {
                    operate!(WordOp::Quotient, it, read!(it.left), Cell::int(n))
                }
                ModuloInteger(it, n) => operate!(WordOp::Mod, it, read!(it.left), Cell::int(n)),
                WordConstant(it, constant) => operate!(it.op, it, read!(it.left), constant),
                ConstantWord(it, constant) => operate!(it.op, it, constant, read!(it.right)),
                Apply { .. } => calculate!(),
                Compare(it) => compare!(it, read!(it.right)),
                CompareInteger(it, n) => compare!(it, Cell::int(n)),
                CompareConstant(it, constant) => compare!(it, constant),
                Evaluate { target, term } => match read!(term) {
                    term if term.is_number() && term.is_constant() => {
                        slots.set(target, term);
                        next += 1;
                    }
                    term => stop!(Stop::Evaluate(term)),
                },
                Resume { target } => stop!(Stop::Resume(read!(target))),
                IfFunction { procedure, otherwise } => {
                    unless!(
                        host.database()[procedure].declaration().is_some()
                            && !host.environment().cx.iso,
                        otherwise
                    );
                }
                Returned { slot, otherwise } => match self.own_number(read!(slot)) {
                    Some(number) => slots.set(slot, number),
                    None => go!(otherwise),
                },
                Refuse { why, function } => {
                    stop!(Stop::Raise(refusal(why, function, &self.store.heap, slots)))
                }

                Peek { target, source, index } => {
                    slots.set(target, self.store.heap[read!(source).address() + index as usize])
                }
                IfShape { slot, ref ways, shape } => {
                    look!(slot, ways, |term| term.shape() == shape)
                }
                IfNumber { slot, ref ways, number } => look!(slot, ways, |term| term == number),
                Switch { slot, unbound, otherwise, ref cases } => match read!(slot).principal() {
                    term if term.is_var() => go!(unbound),
                    term => go!(cases
                        .iter()
                        .find(|case| case.0 == term)
                        .map_or(otherwise, |case| case.1)),
                },
                Try { arity, clause, alternative } => {
                    self.store.push_choice(alternative, self.frame, self.frame);
                    self.store
                        .saved
                        .extend((0..usize::from(arity) + 1).map(|slot| slots.get(slot as Slot)));
                    go!(clause);
                }
                Retry { arity, clause, alternative } => {
                    self.restore(slots, arity);
                    self.store
                        .choices
                        .last_mut()
                        .into_iter()
                        .for_each(|choice| choice.alternative = alternative);
                    go!(clause);
                }
                Trust { arity, clause } => {
                    self.restore(slots, arity);
                    self.store.pop_choice();
                    go!(clause);
                }
                Clauses { procedure } => {
                    follow!(self.search(host.database(), slots, procedure, Purpose::Run))
                }
                Inspect { purpose } => {
                    match read!(1).indicator().and_then(|head| host.database().users(head)) {
                        Some(procedure) => {
                            follow!(self.search(host.database(), slots, procedure, purpose))
                        }
                        None => go!(FAIL),
                    }
                }
                NextClause => follow!(self.next_clause(host.database(), slots)),

                Call(ref call) => call!(call, false),
                LastCall(ref call) => call!(call, true),
                CallGoal(ref call) => {
                    let (callee, start, header) = callee!(call, call.is_last);
                    let Some(entry) = self.find_goal(host.database(), slots, call) else {
                        stop!(Stop::Goal)
                    };
                    callee.set(0, header.into());
                    callee.set_arguments(self.arguments.iter().copied());
                    (slots, self.frame, next) = (callee, start, entry as usize);
                }
                Native { native, ref arguments } => {
                    let mut cells = [Cell::int(0); Arguments::LISTED];
                    for (cell, &slot) in
                        cells.iter_mut().zip(&arguments.slots).take(arguments.count.into())
                    {
                        *cell = read!(slot);
                    }
                    let at = next as Label - 1;
                    match host.call(native, &mut self.store, &cells) {
                        Ok(succeeded) => unless!(succeeded, FAIL),
                        Err(exception) => stop!(Stop::Refused(native, exception)),
                    }
                    if host.wants_checkpoint() {
                        (self.at, self.next) = (at, next as Label);
                        return Stop::Checkpoint;
                    }
                }
                Return => {
                    let header = slots.header();
                    self.frame = header.caller as usize;
                    (slots, next) = (stack.frame(self.frame), header.returns_to as usize);
                }
                Jump(label) => go!(label),
                Fail => {
                    let Some((alternative, frame)) = self.store.rewind() else {
                        stop!(Stop::Exhausted)
                    };
                    (slots, self.frame, next) = (stack.frame(frame), frame, alternative as usize);
                }
                Either { mark, frame_size, alternative } => {
                    slots.set(mark, self.store.choices.len().into());
                    self.store.push_choice(
                        alternative,
                        self.frame,
                        self.frame + usize::from(frame_size),
                    );
                }
                // Disjunctions alone, with no call between them, can take exponential time.
                Or if self.signal.is_raised() => stop!(Stop::Checkpoint),
                Or => self.store.pop_choice(),
                Discard | Catch => {
                    self.store.pop_choice();
                    go!(FAIL);
                }
                MarkClause { mark } => slots.set(mark, Cell::int(slots.header().cut.into())),
                CutTo { mark, more } => {
                    self.store.cut(slots.get(mark).address() + usize::from(more))
                }
                Cut => self.store.cut(slots.header().cut as usize),
                EnterCatch { mark, frame_size, alternative } => {
                    let (exited, depths) = (self.store.heap.new_var(), host.depths());
                    slots.set(mark, self.store.choices.len().into());
                    self.store.push_choice(
                        alternative,
                        self.frame,
                        self.frame + usize::from(frame_size),
                    );
                    self.store.saved.extend([
                        exited,
                        Cell::payload(depths.bags as u64, depths.evaluations as u64),
                    ]);
                }
                // A goal that has left choices switches its catch off, until backtracking.
                ExitCatch { mark } => match &self.store.choices[slots.get(mark).address()..] {
                    [catch, _, ..] => {
                        self.store.bind(self.store.saved[catch.saved as usize], Cell::int(0))
                    }
                    _ => self.store.pop_choice(),
                },
                Ball { target } => slots.set(target, self.ball.restore(&mut self.store.heap)),
                Rethrow => stop!(Stop::Rethrow),
                Solution => {
                    (self.at, self.next) = (next as Label - 1, FAIL);
                    return Stop::Solution;
                }
                Exhausted => stop!(Stop::Exhausted),
            }
        }
    }
}
