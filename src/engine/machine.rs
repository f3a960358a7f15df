//! The solver as a coroutine: start a query, then resume it from event to event.

use rustc_hash::FxHashMap;

use super::builtin::{Bag, Code, Predicate};
use super::call::GoalCache;
use super::code::{Block, BlockId, CodePoint, Header, ProcedureId};
use super::compile::{self, Unit};
use super::database::Origin;
use super::memory::Budget;
use super::program::{Definition, Program, Space};
use super::run::{Control, Exit};
use super::state::{Alternative, State};
use super::throw::Thrown;
use crate::eval::{Environment, Evaluator};
use crate::number::Number;
use crate::syntax::{Notation, ReadTerm, Spelling, Writer};
use crate::term::error::{Exception, Formal, Object};
use crate::term::{Cell, Heap, Snapshot};

/// Calls between two checkpoints.
const FUEL: u32 = 1 << 14;

pub(super) type Solving = Result<Control, Exception>;

pub enum Event {
    Solution,
    Exhausted,
    Uncaught(Thrown),
    /// [`Machine::output`] has text.
    Output,
    /// The query has run for a while.
    Pause,
    Request(Request),
}

/// What a built-in needs from the world outside the solver.
pub enum Request {
    Halt(Option<i32>),
    Consult(String),
    ConsultUser,
    /// A note for the user, apart from the output.
    Report(String),
}

/// A query under way. Consulting a file runs further queries on top of it.
struct Query {
    block: BlockId,
    frame: usize,
    /// The choice points, bags and evaluations that were there before it.
    choices: usize,
    bags: usize,
    evaluations: usize,
    interrupted: (CodePoint, usize, Control),
}

pub struct Machine {
    pub notation: Notation,
    pub environment: Environment,
    /// Text that goals have written and the caller has yet to take.
    pub output: String,
    /// Characters written since the last line break.
    pub column: usize,
    /// The values for `$X`, each with the serial number of its answer.
    pub recalled: FxHashMap<Box<str>, (Snapshot, u64)>,
    /// Goals of `initialization/1` that wait for the end of their source.
    pub deferred: Vec<ReadTerm>,
    /// Where the clauses and declarations now being read come from.
    pub origin: Origin,
    pub budget: Budget,
    pub(super) state: State,
    pub(super) program: Program,
    pub(super) evaluator: Evaluator,
    pub(super) compiler: compile::Scratch,
    pub(super) goals: GoalCache,
    pub(super) bags: Vec<Bag>,
    pub(super) request: Option<Request>,
    /// The exception on its way to a `catch/3`, and whether that has yet to look at it.
    pub(super) thrown: Option<Thrown>,
    pub(super) unwinding: bool,
    /// The value of a user's function, on its way back to the evaluator.
    pub(super) function_value: Option<Number>,
    next: Solving,
    queries: Vec<Query>,
    fuel_given: u64,
}

impl Default for Machine {
    fn default() -> Self {
        let mut notation = Notation::default();
        Machine {
            environment: Environment::new(&mut notation),
            notation,
            output: String::new(),
            column: 0,
            recalled: FxHashMap::default(),
            deferred: Vec::new(),
            origin: Origin::Typed,
            budget: Budget::default(),
            state: State::default(),
            program: Program::default(),
            evaluator: Evaluator::default(),
            compiler: compile::Scratch::default(),
            goals: GoalCache::default(),
            bags: Vec::new(),
            request: None,
            thrown: None,
            unwinding: false,
            function_value: None,
            next: Ok(Control::Backtrack),
            queries: Vec::new(),
            fuel_given: 0,
        }
    }
}

impl Machine {
    /// Starts the goal at `goal` in a term, which [`Self::finish`] hands back.
    pub fn start(&mut self, read: &mut ReadTerm, goal: usize) -> Result<(), Thrown> {
        let parameters: Vec<usize> =
            read.spelling.variables.iter().map(|variable| variable.address).collect();
        let block =
            self.compile_written(read, Unit::Query { goal, parameters: &parameters }, Space::User)?;
        let frame = if self.queries.is_empty() { 0 } else { self.top_in_call() };
        let State { at, frame: outer, .. } = self.state;
        let interrupted = (at, outer, self.next.clone().unwrap_or(Control::Backtrack));
        let (choices, bags, evaluations) =
            (self.state.choices.len(), self.bags.len(), self.evaluator.depth());
        self.queries.push(Query { block, frame, choices, bags, evaluations, interrupted });
        self.state.push_choice(Alternative::Exhausted, frame, 0);
        self.state.at = CodePoint { block, pc: 0 };
        // A header that names its own frame ends the chain of callers.
        self.open_frame(
            frame,
            Header { returns_to: self.state.at, caller: frame as u32, cut: choices as u32 + 1 },
            &[],
        );
        for slot in 1..=parameters.len() {
            self.state.stack[frame + slot] = self.state.heap.new_var();
        }
        self.next = Ok(Control::Continue);
        Ok(())
    }

    /// Ends the newest query, undoing its bindings.
    pub fn finish(&mut self, read: &mut ReadTerm) {
        let Some(Query { block, choices, bags, evaluations, interrupted, .. }) = self.queries.pop()
        else {
            return;
        };
        self.state.cut(choices + 1);
        self.state.rewind();
        self.state.cut(choices);
        self.unwind_to(bags, evaluations);
        (self.thrown, self.unwinding) = (None, false);
        (self.state.at, self.state.frame, self.next) =
            (interrupted.0, interrupted.1, Ok(interrupted.2));
        let Block { term, source, .. } = self.program.take_block(block);
        *read =
            ReadTerm { term, spelling: source.map(|source| source.spelling).unwrap_or_default() };
    }

    pub fn is_running(&self) -> bool {
        !self.queries.is_empty()
    }

    pub fn heap(&self) -> &Heap {
        &self.state.heap
    }

    /// How the newest query was written.
    pub fn query_spelling(&self) -> Option<&Spelling> {
        self.program.block(self.queries.last()?.block).spelling()
    }

    /// The named variables of the newest query, with their values.
    pub fn bindings(&self) -> impl Iterator<Item = (&str, Cell)> + Clone {
        let slots =
            self.queries.last().map_or(&[][..], |query| &self.state.stack[query.frame + 1..]);
        let names = self.query_spelling().into_iter().flat_map(|spelling| {
            spelling.variables.iter().map(|variable| spelling.excerpt.slice(variable.name))
        });
        names.zip(slots.iter().map(|&slot| self.state.heap.deref(slot)))
    }

    /// After a solution, whether there may be another.
    pub fn has_alternatives(&self) -> bool {
        self.queries.last().is_some_and(|query| self.state.choices.len() > query.choices + 1)
    }

    /// Makes the next [`Self::resume`] raise an exception, as from the built-in that asked.
    pub fn raise(&mut self, exception: Exception) {
        self.next = Err(exception);
    }

    pub fn writer<'a>(&'a self, heap: &'a Heap) -> Writer<'a> {
        Writer { heap, notation: &self.notation, cx: &self.environment.cx, room: self.room() / 2 }
    }

    pub(super) fn calls_so_far(&self) -> u64 {
        self.fuel_given - u64::from(self.state.fuel)
    }

    pub fn resume(&mut self) -> Event {
        let mut next = std::mem::replace(&mut self.next, Ok(Control::Backtrack));
        loop {
            let control = match next.or_else(|exception| self.throw(exception)) {
                Ok(control) => control,
                Err(thrown) => return Event::Uncaught(thrown),
            };
            let mut event = None;
            next = match self.state.run(&self.program, &self.environment, control) {
                Exit::Solution => return Event::Solution,
                Exit::Exhausted => return Event::Exhausted,
                Exit::Call(id) => {
                    let next = self.call(id);
                    if self.request.is_some() || !self.output.is_empty() {
                        event = Some(self.request.take().map_or(Event::Output, Event::Request));
                    }
                    next
                }
                Exit::Checkpoint(id) => {
                    event = Some(Event::Pause);
                    self.checkpoint(id)
                }
                Exit::Collect => {
                    self.check_memory(self.top_in_clause()).map(|()| Control::Continue)
                }
                Exit::Evaluate => self.evaluate(),
                Exit::Inspect { cursor, erase } => Ok(self.inspect(cursor, erase)),
                Exit::Raise(exception) => {
                    Err(self.last_function().into_iter().fold(exception, Exception::within))
                }
            };
            if let Some(event) = event {
                self.next = next;
                return event;
            }
        }
    }

    fn checkpoint(&mut self, id: ProcedureId) -> Solving {
        self.environment.cx.signal.check()?;
        self.fuel_given += u64::from(FUEL - self.state.fuel);
        self.state.fuel = FUEL;
        self.check_memory(self.top_of_arguments(self.program[id].indicator.arity))?;
        self.grow_stack(self.state.frame);
        Ok(Control::Call(id))
    }

    /// Calls a procedure that is not made of clauses.
    fn call(&mut self, id: ProcedureId) -> Solving {
        let indicator = self.program[id].indicator;
        let builtin = match self.program[id].definition {
            Definition::Meta => return self.call_goal(indicator),
            Definition::Builtin(builtin) => builtin,
            _ => {
                return Err(Exception::from(Formal::Existence(
                    Object::Procedure,
                    indicator.into(),
                ))
                .within(indicator));
            }
        };
        if let Code::Prolog(text) = builtin.code {
            return self.load_builtin(id, text).map(Control::Call);
        }
        let top = self.top_of_arguments(indicator.arity);
        // What filled the memory may be garbage. Built-ins ask for room before they act.
        let result = match self.call_native(builtin) {
            Err(exception) if exception.is_out_of_memory() => {
                self.collect(top, true);
                self.call_native(builtin)
            }
            result => result,
        };
        let control =
            result.map_err(|exception| exception.within(self.public_name(builtin, indicator)))?;
        self.check_memory(top).map(|()| control)
    }

    #[inline]
    fn call_native(&mut self, builtin: &Predicate) -> Solving {
        let at = |index| self.state.argument(index);
        let succeeded = match builtin.code {
            Code::Native0(code) => code(self),
            Code::Native1(code) => code(self, at(0)),
            Code::Native2(code) => code(self, at(0), at(1)),
            Code::Native3(code) => code(self, at(0), at(1), at(2)),
            Code::Native4(code) => code(self, at(0), at(1), at(2), at(3)),
            Code::Inline | Code::Meta | Code::Prolog(_) => Ok(false),
        }?;
        Ok(if succeeded { Control::Return } else { Control::Backtrack })
    }

    /// Makes a frame at `frame` the current one.
    pub(super) fn open_frame(&mut self, frame: usize, header: Header, arguments: &[Cell]) {
        self.grow_stack(frame + 1 + arguments.len());
        self.state.stack[frame] = header.into();
        self.state.stack[frame + 1..][..arguments.len()].copy_from_slice(arguments);
        self.state.frame = frame;
    }
}
