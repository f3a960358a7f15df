//! The engine as a coroutine: start a query, then resume it from event to event. It gives the
//! machine whatever that stops for.

mod answers;
mod collect;
mod definitions;
mod evaluation;
mod interface;
mod link;
mod program;
mod query;
mod throw;
mod waking;

use std::sync::Arc;

use collect::{Collector, Schedule};
pub use definitions::Definitions;
use link::{CodeCache, Linker};
pub use program::Program;
pub use query::Queries;
use query::RunningQuery;
pub use throw::{Place, Thrown};

use super::code::{Code, Label};
use super::compile::check_body;
use super::vm::{Machine, Stop};
use super::world::streams::Received;
use super::world::{QueryVariables, Request, World};
use crate::number::{ArithmeticWarning, Number};
use crate::syntax::{ReadTerm, Reader, SourceMap};
use crate::term::error::Exception;
use crate::term::{Atom, Cell, Snapshot, atom};

pub enum Event {
    Solution,
    Exhausted,
    Uncaught(Thrown),
    /// There is output to take.
    Output,
    /// The query has run for a while.
    Pause,
    Request(Request),
    /// With the clause or query in which it arose, and the address of the subterm.
    Warning(ArithmeticWarning, Arc<ReadTerm>, usize),
}

/// A query's code, which can be run many times.
pub struct Prepared {
    entry: Label,
    pub read: Arc<ReadTerm>,
}

/// A value from outside.
#[derive(Clone, Debug)]
pub enum ExternalValue {
    Number(Number),
    Text(String),
}

/// The term that holds a query's variables.
fn holder(count: usize, first: usize) -> Cell {
    if count == 0 { atom::QUERY.into() } else { Cell::compound(atom::QUERY, count, first) }
}

pub struct Engine {
    world: World,
    machine: Machine,
    code: Code,
    cache: CodeCache,
    queries: Vec<RunningQuery>,
    /// What the next resumption raises.
    pending: Option<Exception>,
    /// The exception that a `catch/3` is looking at.
    thrown: Option<Thrown>,
    schedule: Schedule,
}

impl Engine {
    pub fn new(world: World) -> Self {
        Engine {
            machine: Machine::new(world.environment.cx.signal.clone()),
            world,
            code: Code::default(),
            cache: CodeCache::default(),
            queries: Vec::new(),
            pending: None,
            thrown: None,
            schedule: Schedule::default(),
        }
    }

    fn linker(&mut self) -> Linker<'_> {
        let Engine { world, machine, code, cache, .. } = self;
        Linker { world, machine, code, cache }
    }

    fn collector(&mut self) -> Collector<'_> {
        let Engine { world, machine, code, schedule, thrown, .. } = self;
        Collector { world, machine, code, schedule, thrown: thrown.as_ref() }
    }

    /// Between queries: frees what the last ones left behind.
    pub fn collect_if_due(&mut self) {
        let is_oversized = self.machine.is_oversized() && self.queries.is_empty();
        self.collector().collect_if_due(is_oversized);
    }

    /// Compiles the goal at `goal` in a term, which [`Self::release`] hands back.
    pub fn prepare(&mut self, read: &mut ReadTerm, goal: usize) -> Result<Prepared, Thrown> {
        let heap = &mut read.term.heap;
        if let Err((exception, address)) = check_body(heap, heap.get(goal)) {
            return Err(Thrown {
                address: address.or(Some(goal)),
                ..self.thrown_by(exception, Some(heap))
            });
        }
        // The query's one argument holds its variables. One that was recalled with `$X` is bound.
        let count = read.source_map.variables.len();
        let first = heap.len();
        for variable in &read.source_map.variables {
            let own = Cell::var(variable.address);
            heap.push(if heap[variable.address] == own { own } else { Cell::var(heap.len()) });
        }
        let variables = heap.push(holder(count, first));
        let read = Arc::new(std::mem::take(read));
        let entry = self.linker().compile_query(read.clone(), variables, goal);
        Ok(Prepared { entry, read })
    }

    pub fn release(&mut self, Prepared { entry, read }: Prepared) -> ReadTerm {
        self.code.remove(entry);
        Arc::unwrap_or_clone(read)
    }

    /// Starts a query. `given` has a value for any of its first variables, in their order.
    pub fn start(
        &mut self,
        Prepared { entry, read }: &Prepared,
        given: &mut [Option<ExternalValue>],
    ) {
        self.collector().grow_stack();
        let count = read.source_map.variables.len();
        let World { notation, environment, .. } = &mut self.world;
        environment.external_atoms.clear();
        environment.cx.warning.take();
        let mark = self.machine.start(&self.code, *entry, |store| {
            let first = store.heap.len();
            for index in 0..count {
                let value = match given.get_mut(index).and_then(Option::take) {
                    None => Cell::var(first + index),
                    Some(ExternalValue::Number(number)) => store.heap.number(number),
                    Some(ExternalValue::Text(text)) => {
                        (*environment.external_atoms.push_mut(notation.atoms.intern(&text))).into()
                    }
                };
                store.heap.push(value);
            }
            holder(count, first)
        });
        let latest = self.latest_numbers(&read.source_map);
        // A query that is given values runs once for each row, where sharing its text would take time.
        let variables = QueryVariables { read: given.is_empty().then(|| read.clone()), latest };
        let outer_variables = std::mem::replace(&mut self.world.query, variables);
        self.queries.push(RunningQuery {
            mark,
            read: read.clone(),
            depths: self.world.depths(),
            outer_variables,
        });
    }

    fn latest_numbers(&self, source_map: &SourceMap) -> Vec<Option<Number>> {
        if !self.world.environment.recalls_variables {
            return Vec::new();
        }
        let values = source_map
            .variables
            .iter()
            .map(|variable| self.world.history.get(source_map.excerpt.slice(variable.name)));
        values.map(|value| value.and_then(|value| value.heap.stored_number(value.term()))).collect()
    }

    /// Ends the newest query, undoing its bindings.
    pub fn finish(&mut self) {
        let Some(RunningQuery { mark, depths, outer_variables, .. }) = self.queries.pop() else {
            return;
        };
        self.world.query = outer_variables;
        self.world.environment.external_atoms.clear();
        self.machine.finish(mark);
        self.world.unwind(depths);
        if self.queries.is_empty() {
            self.world.end_query();
        }
        self.pending = None;
        self.thrown = None;
    }

    /// Answers the request that the engine has just made.
    pub fn reply(&mut self, reply: Result<Snapshot, Exception>) {
        match reply {
            Ok(term) => self.world.mailbox.post_reply(term),
            Err(exception) => self.raise(exception),
        }
    }

    /// Answers a request to read standard input.
    pub fn receive(&mut self, received: Result<Received, Exception>) {
        match received {
            Ok(received) => self.world.mailbox.post_received(received),
            Err(exception) => self.raise(exception),
        }
    }

    /// Lets the program read a file that it has asked to open, and returns the stream's name.
    pub fn add_stream(&mut self, file: &str, alias: Option<&str>, reader: Reader<'static>) -> Atom {
        self.world.streams.add(&mut self.world.notation.atoms, file, alias, reader)
    }

    /// Makes the next [`Self::resume`] raise an exception, as from the built-in that asked.
    pub fn raise(&mut self, exception: Exception) {
        self.pending = Some(exception);
    }

    pub fn resume(&mut self) -> Event {
        loop {
            if let Some(event) = self.warning() {
                return event;
            }
            if self.pending.is_none()
                && let Some(goal) = self.take_cleanup()
            {
                return Event::Request(Request::Run(goal));
            }
            let stop = match self.pending.take() {
                Some(exception) => Stop::Raise(exception),
                None => self.machine.run(&self.code, &mut self.world),
            };
            let handled = match stop {
                Stop::Solution => return Event::Solution,
                Stop::Exhausted => return Event::Exhausted,
                Stop::Checkpoint => {
                    let is_due =
                        self.collector().checkpoint().map_err(|exception| self.raise(exception))
                            == Ok(true);
                    match self.world.mailbox.take_request() {
                        Some(request) => return Event::Request(request),
                        None if is_due => return Event::Pause,
                        None if !self.world.output.is_empty() => return Event::Output,
                        None => Ok(()),
                    }
                }
                Stop::Warning | Stop::CleanupDue => Ok(()),
                Stop::Link(procedure) => self.linker().link(procedure),
                Stop::Goal => self.linker().link_goal(),
                Stop::Rule(procedure, position) => self.linker().link_rule(procedure, position),
                Stop::Evaluate(term) => {
                    self.evaluate(|evaluator, scope| evaluator.start(scope, term))
                }
                Stop::Resume(value) => {
                    let value = self.heap().stored_number(value).unwrap_or(Number::Int(0));
                    self.evaluate(|evaluator, scope| evaluator.resume(scope, value))
                }
                Stop::NativeError(_, exception)
                    if exception.is_out_of_memory() && self.collector().collect_for_retry() =>
                {
                    Ok(())
                }
                Stop::NativeError(native, exception) => {
                    Err(self.attribute_to_native(native, exception))
                }
                Stop::RoundAnswer(slot) => self.round_answer(slot),
                Stop::Wake { is_once } => self.wake(is_once),
                Stop::Trial(trial) => self.run_trial(trial),
                Stop::Raise(exception) => Err(exception),
                Stop::Rethrow => match self.thrown.take().and_then(|thrown| self.throw(thrown)) {
                    Some(uncaught) => return Event::Uncaught(uncaught),
                    None => Ok(()),
                },
            };
            let handled = handled.or_else(|exception| self.linker().fail_if_unknown(exception));
            if let Some(uncaught) = handled.err().and_then(|exception| self.throw_here(exception)) {
                return Event::Uncaught(uncaught);
            }
        }
    }

    #[inline]
    fn warning(&self) -> Option<Event> {
        let warning = self.cx().warning.take()?;
        let (read, address) = self.innermost_user_goal()?;
        // A predicate that has a clause for the integer and one for the float tells them apart on
        // purpose, so it gets no warning.
        let has_both = |integer: i64| {
            let clauses = self.code.block(self.machine.at()).map_or(&[][..], |block| &block.terms);
            let heads = || {
                clauses.iter().flat_map(|read| {
                    read.term.heap.subterms(read.term.heap.head_and_body(read.term.term())[0])
                })
            };
            clauses.len() > 1
                && [Cell::int(integer), Cell::float(integer as f64)]
                    .iter()
                    .all(|&own| heads().any(|cell| cell == own))
        };
        (!matches!(warning, ArithmeticWarning::Mismatch(integer) if has_both(integer)))
            .then(|| Event::Warning(warning, read.clone(), address))
    }

    /// A goal of `setup_call_cleanup/3` whose choice point has gone.
    #[inline]
    pub fn take_cleanup(&mut self) -> Option<Snapshot> {
        let store = self.machine.store_mut();
        let goal = self.world.cleanups.pop_due(store.choice_count())?;
        store.cleanup_barrier = self.world.cleanups.barrier();
        Some(goal)
    }
}
