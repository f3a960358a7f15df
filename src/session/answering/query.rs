//! Running one query, expression or directive from its start to its end.

use std::ops::ControlFlow::{Break, Continue};

use crate::engine::{Event, Request};
use crate::number::StopReason;
use crate::session::reading::classify::Intent;
use crate::session::reading::script::Flow;
use crate::session::{Abort, Diagnostic, Ending, Listener, Session, Severity};
use crate::syntax::{ReadTerm, Span, Variable};
use crate::term::{Cell, Indicator, Snapshot, atom};

/// Rewrites a term as `Value is Expression`, and returns the address of that goal.
pub(in crate::session) fn as_evaluation(read: &mut ReadTerm, expression: usize) -> usize {
    let (heap, spans) = (&mut read.term.heap, &mut read.source_map.spans);
    let span = spans.get(expression).copied().unwrap_or_default();
    let value = heap.len();
    let goal = heap.compound(atom::IS, &[Cell::var(value), heap[expression]]);
    read.term.root = heap.push(goal);
    spans.resize(heap.len(), span);
    read.source_map.variables.push(Variable {
        name: Span::default(),
        address: value,
        repeated: false,
        is_given: false,
    });
    read.term.root
}

impl Session {
    pub(in crate::session) fn solve(
        &mut self,
        intent: Intent,
        goal: usize,
        read: &mut ReadTerm,
        listener: &mut dyn Listener,
    ) -> Flow {
        if let (Intent::Expression(_), false) = (intent, listener.is_interactive())
            && let Some(value) = self.short_answer(read, goal)
        {
            listener.value(value);
            self.engine.start_line();
            return self.end(Ending::Done, listener);
        }
        let goal =
            if matches!(intent, Intent::Expression(_)) { as_evaluation(read, goal) } else { goal };
        self.guard_given(read);
        let goal = self.traced_if_wanted(intent, read, goal);
        let (outermost, is_argument) = (!self.engine.is_running(), self.given.by_name);
        let prepared = match self.engine.prepare(read, goal) {
            Ok(prepared) => prepared,
            Err(thrown) => {
                return self.end(Ending::Error(self.describe_unstarted(&thrown, read)), listener);
            }
        };
        self.engine.start(&prepared, &mut []);
        let mut found = 0;
        let (ending, flow) = self.search(outermost, listener, |session, listener| {
            found += 1;
            session.deliver(intent, found, listener)
        });
        if outermost {
            self.engine.count_held(0);
        }
        self.engine.finish();
        *read = self.engine.release(prepared);
        let cleaned = self.run_cleanups(listener);
        let flow = if flow.is_continue() { cleaned } else { flow };

        let is_directive = matches!(intent, Intent::Directive(_));
        let failed_directive = is_directive && matches!(ending, Ending::Exhausted);
        let warning = |message: &str| {
            Diagnostic::new(Severity::Warning, message).at(&read.source_map.excerpt, Span::START)
        };
        if failed_directive {
            listener.diagnostic(warning("this goal failed"));
        } else if matches!(ending, Ending::Truncated) {
            let message = format!(
                "stopped after {} solutions; there may be more",
                self.options.max_solutions
            );
            listener.diagnostic(warning(&message).hint(["raise the limit with --max-solutions"]));
        } else if listener.is_interactive() || is_argument || self.engine.cx().calculating {
            let notes = self.notes_on_query(read, goal, &ending, listener.is_interactive());
            notes.into_iter().for_each(|note| listener.diagnostic(note));
        }
        self.refuted |= matches!((intent, &ending), (Intent::Test(_), Ending::Exhausted));
        if !is_directive {
            self.engine.start_line();
        }
        let after_ending = self.end(ending, listener);
        flow?;
        after_ending?;
        if failed_directive { self.fail() } else { Continue(()) }
    }

    /// Runs the newest query until it ends, or `deliver` says how it does after a solution. The
    /// time limit starts with the outermost query.
    #[inline]
    pub(in crate::session) fn search(
        &mut self,
        outermost: bool,
        listener: &mut dyn Listener,
        deliver: impl FnMut(&mut Self, &mut dyn Listener) -> Option<Ending>,
    ) -> (Ending, Flow) {
        self.timed_if(outermost, |session| session.follow_events(outermost, listener, deliver))
    }

    #[inline]
    fn timed_if<T>(&mut self, is_timed: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        if is_timed {
            self.watchdog.arm(self.options.timeout);
        }
        let outcome = work(self);
        if is_timed {
            self.watchdog.disarm();
        }
        outcome
    }

    #[inline]
    fn follow_events(
        &mut self,
        outermost: bool,
        listener: &mut dyn Listener,
        mut deliver: impl FnMut(&mut Self, &mut dyn Listener) -> Option<Ending>,
    ) -> (Ending, Flow) {
        loop {
            self.engine.count_held(listener.held());
            if listener.is_closed() {
                return (Ending::Done, Break(Abort::Closed));
            }
            let event = self.engine.resume();
            self.engine.take_output(|text| listener.output(text));
            match event {
                Event::Output => {}
                Event::Warning(warning, read, address) => {
                    self.arithmetic_warning(warning, &read, address)
                        .into_iter()
                        .for_each(|warning| listener.diagnostic(warning));
                }
                Event::Pause => {
                    self.watchdog.poll();
                    listener.flush();
                }
                Event::Exhausted => return (Ending::Exhausted, Continue(())),
                Event::Solution => {
                    if let Some(ending) = deliver(self, listener) {
                        return (ending, Continue(()));
                    }
                }
                // The query that consults this file reports why it stopped.
                Event::Uncaught(thrown) if thrown.stopped && !outermost => {
                    return (Ending::Done, Break(Abort::Interrupted));
                }
                Event::Uncaught(thrown) => {
                    let interrupted = self.engine.cx().signal.check() == Err(StopReason::Interrupt);
                    let flow = if interrupted { Break(Abort::Interrupted) } else { Continue(()) };
                    return (Ending::Error(self.describe_uncaught(&thrown)), flow);
                }
                Event::Request(request) => match self.serve(request, listener) {
                    Continue(()) => {}
                    Break(Abort::Halt(status)) => {
                        return (Ending::Halted(status), Break(Abort::Halt(status)));
                    }
                    Break(Abort::Interrupted) => {
                        let why = self.engine.cx().signal.check().err();
                        self.engine.raise(why.unwrap_or(StopReason::Interrupt).into());
                    }
                    stop => return (Ending::Done, stop),
                },
            }
        }
    }

    fn serve(&mut self, request: Request, listener: &mut dyn Listener) -> Flow {
        match request {
            Request::Halt(status) => {
                return Break(Abort::Halt(
                    status.unwrap_or((self.failed && !listener.is_interactive()).into()),
                ));
            }
            Request::Consult(name) => return self.consult_for_query(&name, listener),
            Request::ReadTable { file, choices, functor, converts } => {
                let rows = self.table_term(&file, choices, &functor, converts);
                self.engine.reply(rows);
            }
            Request::ReadTerm | Request::ReadLine => {
                let read = if matches!(request, Request::ReadTerm) {
                    self.input_term(listener)
                } else {
                    self.input_line(listener)
                };
                self.engine.reply(read);
            }
            Request::Run(goal) => return self.run_goal(goal, listener),
            Request::Draw(plot) => listener.plot(plot),
            Request::Make => return self.make(listener),
            Request::ErrorOutput(text) => listener.error_output(&text),
            Request::ConsultUser => self.begin_user_load(),
            Request::Defer(goal) => self.engine.defer(goal),
            Request::Report(note) => listener.diagnostic(Diagnostic::new(Severity::Note, note)),
        }
        Continue(())
    }

    /// Those of `setup_call_cleanup/3` that the end of a query has cut.
    pub(in crate::session) fn run_cleanups(&mut self, listener: &mut dyn Listener) -> Flow {
        while let Some(cleanup) = self.engine.take_cleanup() {
            // The query may have been stopped, and its cleanup must not be.
            let is_outermost = !self.engine.is_running();
            if is_outermost {
                self.engine.cx().signal.clear();
            }
            self.timed_if(is_outermost, |session| session.run_goal(cleanup, listener))?;
        }
        Continue(())
    }

    /// Runs a goal once, as a part of the query at hand.
    fn run_goal(&mut self, term: Snapshot, listener: &mut dyn Listener) -> Flow {
        let (root, mut read) = (term.root, ReadTerm { term, ..ReadTerm::default() });
        let (ending, flow) = match self.engine.prepare(&mut read, root) {
            Err(thrown) => (Ending::Error(self.describe_unstarted(&thrown, &read)), Continue(())),
            Ok(prepared) => {
                self.engine.start(&prepared, &mut []);
                let outcome = self.search(false, listener, |_, _| Some(Ending::Done));
                self.engine.finish();
                self.engine.release(prepared);
                outcome
            }
        };
        let Ending::Error(error) = ending else { return flow };
        listener.diagnostic(error);
        self.fail()
    }

    /// Hands a query to the tracer if that is on, or if the query itself turns it on.
    pub(in crate::session) fn traced_if_wanted(
        &mut self,
        intent: Intent,
        read: &mut ReadTerm,
        goal: usize,
    ) -> usize {
        let (whole, heap) = (read.term.heap.get(goal), &mut read.term.heap);
        let turns_it_on = |[first, _]: [Cell; 2]| {
            first.as_atom().is_some_and(|name| {
                self.engine.notation().atoms.name(name) == "trace"
                    && !self.engine.is_user_predicate(Indicator::new(name, 0))
            })
        };
        let is_traced =
            self.engine.is_tracing() || heap.unpack(whole, atom::COMMA).is_some_and(turns_it_on);
        if !is_traced || self.engine.is_running() || matches!(intent, Intent::Expression(_)) {
            return goal;
        }
        let traced = heap.compound(self.engine.settings().0.atoms.intern("$trace"), &[whole]);
        heap.push(traced)
    }

    /// Hands over the solution just found, and tells how the query ends if it does.
    fn deliver(
        &mut self,
        intent: Intent,
        found: usize,
        listener: &mut dyn Listener,
    ) -> Option<Ending> {
        let may_be_more = self.engine.has_alternatives();
        let shown = match intent {
            Intent::Expression(_) => {
                self.expression_value().map(|value| listener.value(value)).map(|()| None)
            }
            // `[user]` has yet to read.
            Intent::Query(_) if listener.is_interactive() && self.loads.begins_user() => Ok(None),
            Intent::Query(_) => self.solution().map(Some),
            _ => Ok(None),
        };
        let solution = match shown {
            Ok(solution) => solution,
            Err(exception) => {
                return Some(Ending::Error(self.describe_exception(exception)));
            }
        };
        let Some(solution) = solution else { return Some(Ending::Done) };
        self.engine.start_line();
        let asks = listener.asks_for_more();
        if asks {
            self.watchdog.disarm();
        }
        if !listener.solution(solution, may_be_more) || !may_be_more {
            return Some(Ending::Done);
        }
        if asks {
            self.watchdog.arm(self.options.timeout);
        }
        (!asks && found >= self.options.max_solutions).then_some(Ending::Truncated)
    }
}
