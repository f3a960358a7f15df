//! The machine that runs code. It reads the code and the database, and stops for whatever needs
//! more; [`Stop`] says what. It knows nothing of which built-ins exist.

mod arithmetic;
mod attributes;
mod boxed;
mod calls;
mod changes;
mod cold_instructions;
mod collect;
mod compaction;
mod frame;
mod globals;
mod lambdas;
mod liveness;
mod matching;
mod mismatch;
mod records;
mod run;
mod search;
mod specialized;
mod store;
mod unify;
mod waking;

#[cfg(test)]
mod tests;

pub use attributes::succeeded;
use frame::{Cells, Frame, Header, Stack, WINDOW};
pub use globals::Global;
use lambdas::RecentLambdas;
pub use store::Store;
pub use waking::Trial;

use super::code::{
    Code, EXHAUSTED, FAIL, GoalCall, Instruction, Label, NativeId, ProcedureId, Slot,
};
use super::database::{Database, Position};
use super::specialize::{Registers, Routines};
use crate::eval::Environment;
use crate::number::Signal;
use crate::term::error::Exception;
use crate::term::{Cell, Snapshot};

/// What the machine needs from outside while it runs.
pub trait Host {
    fn database(&mut self) -> &mut Database;
    fn program(&self) -> (&Database, &Environment);
    #[inline(always)]
    fn environment(&self) -> &Environment {
        self.program().1
    }
    /// Runs a native predicate, and tells whether it succeeded. `argument` gives each one dereferenced.
    fn call(
        &mut self,
        native: NativeId,
        store: &mut Store,
        argument: impl Fn(&Store, usize) -> Cell,
    ) -> Result<bool, Exception>;
    /// Whether the last native predicate has left something for a checkpoint to do.
    fn wants_checkpoint(&self) -> bool;
    /// How much work the host has under way, to which an exception is to unwind it.
    fn depths(&self) -> Depths;
}

#[derive(Clone, Copy, Default)]
pub struct Depths {
    pub bags: usize,
    pub evaluations: usize,
}

/// Why the machine has stopped. Unless told otherwise, it goes on where it was.
pub enum Stop {
    Solution,
    Exhausted,
    /// Time to look at limits, garbage and the size of the stack.
    Checkpoint,
    /// The context has a warning to report.
    Warning,
    /// A cut has passed [`Store::cleanup_barrier`].
    CleanupDue,
    /// The procedure to be called has no code yet.
    Link(ProcedureId),
    /// The goal to be called has no code yet. It waits in [`Machine::goal`].
    Goal,
    /// A clause that a search has found has no code yet. It waits for [`Machine::jump`].
    Rule(ProcedureId, Position),
    /// An expression for the evaluator, or the value that it was waiting for.
    Evaluate(Cell),
    Resume(Cell),
    /// This slot has the exact result of an `is/2`, which the calculator is to round.
    RoundAnswer(Slot),
    /// A binding has woken the constraint solver, or goals. With `is_once`, they are to keep no alternatives.
    Wake {
        is_once: bool,
    },
    Trial(Trial),
    Raise(Exception),
    /// A native predicate raised this. Going on tries it again.
    NativeError(NativeId, Exception),
    /// A `catch/3` passes on the ball that it was given.
    Rethrow,
}

/// A query under way. Consulting a file runs further queries on top of it.
pub struct QueryMark {
    /// The choice points that were there before it.
    choices: usize,
    /// The registers of the query that it interrupted.
    outer: (Label, Label, u32, usize),
}

pub struct Machine {
    store: Store,
    stack: Cells,
    /// The next instruction, the one at which it stopped, and their frame.
    next: Label,
    at: Label,
    frame: u32,
    /// Calls left, and the heap size allowed in cells, before the next checkpoint.
    fuel: i32,
    heap_threshold: usize,
    signal: Signal,
    /// Whether arithmetic is exact, so that floats are not worked as floats.
    is_exact: bool,
    /// Whether compiled arithmetic runs. It does not count the digits of words, so under a
    /// `max_digits` that a word could break, each expression goes to the evaluator.
    runs_compiled_arithmetic: bool,
    /// The exception that a `catch/3` is about to look at.
    ball: Snapshot,
    arguments: Vec<Cell>,
    pub recent_lambdas: RecentLambdas,
    routines: Routines,
    registers: Registers,
}

impl Machine {
    pub fn new(signal: Signal) -> Self {
        Machine {
            store: Store::default(),
            stack: Cells::default(),
            next: FAIL,
            at: FAIL,
            frame: 0,
            fuel: 0,
            heap_threshold: 0,
            signal,
            is_exact: false,
            runs_compiled_arithmetic: true,
            ball: Snapshot::default(),
            arguments: Vec::new(),
            recent_lambdas: RecentLambdas::default(),
            routines: Routines::default(),
            registers: Registers::default(),
        }
    }

    pub fn store(&self) -> &Store {
        &self.store
    }

    pub fn store_mut(&mut self) -> &mut Store {
        &mut self.store
    }

    /// The instruction at which it stopped.
    pub fn at(&self) -> Label {
        self.at
    }

    pub fn jump(&mut self, label: Label) {
        self.next = label;
        self.at = label;
    }

    /// Allows so many calls and so much growth of the heap, and returns the calls that were left.
    pub fn refuel(&mut self, calls: u32, heap_bytes: usize) -> u32 {
        self.heap_threshold = (self.store.heap.bytes() + heap_bytes).div_ceil(size_of::<Cell>());
        std::mem::replace(&mut self.fuel, calls as i32).max(0) as u32
    }

    /// The end of the live stack.
    fn top(&self, code: &Code) -> usize {
        let own = code.block(self.at).map_or(0, |block| block.frame_size);
        (self.store.protected as usize).max(self.frame as usize + own)
    }

    /// About the bytes of the live stack.
    pub fn stack_bytes(&self) -> usize {
        self.frame.max(self.store.protected) as usize * size_of::<Cell>()
    }

    /// Grows the stack for the next call, and for `spare` slots more.
    pub fn grow_stack(&mut self, code: &Code, spare: usize) {
        let needed = self.top(code) + WINDOW;
        if needed > self.stack.len() {
            self.stack.grow(needed + spare);
        }
    }

    fn slots(&mut self) -> Frame<'_> {
        Stack::of(&mut self.stack).frame(self.frame)
    }

    pub fn slot(&mut self, slot: Slot) -> Cell {
        self.slots().get(slot)
    }

    pub fn set_slot(&mut self, slot: Slot, value: Cell) {
        self.slots().set(slot, value);
    }

    fn open_frame(&mut self, frame: u32, header: Header, entry: Label, arguments: &[Cell]) {
        self.frame = frame;
        self.slots().set(Slot::HEADER, header.into());
        self.slots().set_arguments(arguments.iter().copied());
        self.jump(entry);
    }

    /// Starts code that has one argument, which [`Store::query_argument`] gives at each solution.
    pub fn start(
        &mut self,
        code: &Code,
        entry: Label,
        argument: impl FnOnce(&mut Store) -> Cell,
    ) -> QueryMark {
        let query = QueryMark {
            choices: self.store.choices.len(),
            outer: (self.next, self.at, self.frame, self.store.query),
        };
        let frame = self.top(code) as u32;
        self.store.push_choice(EXHAUSTED, frame, frame);
        let argument = argument(&mut self.store);
        self.store.query = self.store.saved.len();
        self.store.saved.push(argument);
        // A header that names its own frame ends the chain of callers.
        let header = Header { returns_to: self.at, caller: frame, cut: query.choices as u32 + 1 };
        self.open_frame(frame, header, entry, &[argument]);
        query
    }

    /// After a solution, whether there may be another.
    pub fn has_alternatives(&self, query: &QueryMark) -> bool {
        self.store.choices.len() > query.choices + 1
    }

    /// Ends the newest query, undoing its bindings.
    pub fn finish(&mut self, query: QueryMark) {
        self.store.cut(query.choices + 1);
        self.store.rewind();
        self.store.pop_choice();
        (self.next, self.at, self.frame, self.store.query) = query.outer;
    }

    /// Makes the goal at which it stopped fail.
    pub fn fail(&mut self) {
        self.next = FAIL;
    }

    fn goal_call(&self, code: &Code) -> Option<GoalCall> {
        if let Instruction::CallGoal(call) = code.instructions()[self.at as usize] {
            Some(call)
        } else {
            None
        }
    }

    /// After [`Stop::Goal`]: the goal and the arguments to add, and whether it is the rest of a body.
    pub fn goal(&mut self, code: &Code) -> (&[Cell], bool) {
        let call = self.goal_call(code);
        let slots = Stack::of(&mut self.stack).frame(self.frame);
        self.arguments.clear();
        self.arguments.extend(
            call.iter()
                .flat_map(|call| call.arguments.iter())
                .map(|slot| self.store.heap.deref(slots.get(slot))),
        );
        (&self.arguments, call.is_some_and(|call| call.cut != Slot::NONE))
    }

    /// Where the frame for a call goes, and its header.
    #[inline(always)]
    fn callee(
        &self,
        slots: Frame,
        frame_size: u16,
        is_last: bool,
        returns_to: Label,
    ) -> (u32, Header) {
        let above = self.store.protected.max(self.frame + u32::from(frame_size));
        let cut = self.store.choices.len() as u32;
        if is_last {
            (
                if self.store.protected > self.frame { above } else { self.frame },
                Header { cut, ..slots.header() },
            )
        } else {
            (above, Header { returns_to, caller: self.frame, cut })
        }
    }

    /// Runs code in place of the goal that it stopped for.
    pub fn enter_goal(&mut self, code: &Code, entry: Label, arguments: &[Cell]) {
        let Some(call) = self.goal_call(code) else { return };
        let mut stack = std::mem::take(&mut self.stack);
        let slots = Stack::of(&mut stack).frame(self.frame);
        let (frame, mut header) = self.callee(slots, call.frame_size, call.is_last, self.at + 1);
        if call.cut != Slot::NONE {
            header.cut = slots.get(call.cut).address() as u32;
        }
        self.stack = stack;
        self.open_frame(frame, header, entry, arguments);
    }

    /// The slot for the evaluation that it stopped for, and the label of its `Resume`.
    fn evaluation(&self, code: &Code) -> (Slot, Label) {
        match code.instructions()[self.at as usize] {
            Instruction::Evaluate { target, .. } => (target, self.at + 1),
            Instruction::Resume { target } => (target, self.at),
            _ => unreachable!("only these two stop for the evaluator"),
        }
    }

    pub fn finish_evaluation(&mut self, code: &Code, value: Cell) {
        let (target, resume) = self.evaluation(code);
        self.slots().set(target, value);
        self.next = resume + 1;
    }

    /// Calls code with a goal and its result, a variable for which the evaluation waits.
    pub fn call_for_evaluation(&mut self, code: &Code, entry: Label, [goal, result]: [Cell; 2]) {
        let (target, returns_to) = self.evaluation(code);
        self.slots().set(target, result);
        self.grow_stack(code, 0);
        let header =
            Header { returns_to, caller: self.frame, cut: self.store.choices.len() as u32 };
        self.open_frame(self.top(code) as u32, header, entry, &[goal, result]);
    }

    /// The instruction at which it stopped, and then those of the calls that led to it.
    pub fn callers(&self) -> impl Iterator<Item = Label> {
        let mut frame = Some(self.frame);
        let outer = std::iter::from_fn(move || {
            let own = frame?;
            let cell = self.stack.get(own as usize)?;
            let header = Some(Header::from(cell))
                .filter(|header| cell.is_payload() && header.caller < own)?;
            frame = Some(header.caller);
            header.returns_to.checked_sub(1)
        });
        std::iter::once(self.at).chain(outer)
    }

    /// Goes to the innermost `catch/3` of this query whose goal is running, if there is one.
    pub fn catch(&mut self, code: &Code, query: &QueryMark, ball: &Snapshot) -> Option<Depths> {
        let Store { choices, saved, heap, .. } = &self.store;
        let (index, kept) =
            choices.iter().enumerate().skip(query.choices).rev().find_map(|(index, choice)| {
                let is_catch =
                    matches!(code.instructions()[choice.alternative as usize], Instruction::Catch);
                if !is_catch {
                    return None;
                }
                let &[exited, depths] = saved[choice.saved as usize..].first_chunk()?;
                heap.deref(exited).is_var().then_some((index, depths))
            })?;
        self.store.cut(index + 1);
        let (alternative, frame) = self.store.rewind()?;
        self.store.pop_choice();
        self.frame = frame;
        self.ball = ball.clone();
        self.jump(alternative + 1);
        let (bags, evaluations) = kept.payload_parts();
        Some(Depths { bags: bags as usize, evaluations: evaluations as usize })
    }
}
