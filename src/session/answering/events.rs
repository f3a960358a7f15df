//! The loop that resumes the engine and acts on its events, and the cleanup goals of a query.

use std::ops::ControlFlow::{Break, Continue};

use super::{Abort, Answerer, Ending, Flow, InputProvider, Listener};
use crate::engine::{Event, InputRequest, Request};
use crate::number::StopReason;
use crate::session::wording::{Diagnostic, Wording, note_text};
use crate::syntax::{ReadTerm, SourceMap};
use crate::term::Snapshot;
use crate::term::error::{Cause, Exception, Formal, Resource};

/// A cleanup goal that cuts another one runs it on the native stack.
const MAX_NESTED_CLEANUPS: usize = 64;

impl Answerer {
    /// Runs the newest query until it ends, or until `deliver` ends it after a solution.
    #[inline]
    pub fn search(
        &mut self,
        provider: &mut dyn InputProvider,
        listener: &mut dyn Listener,
        mut deliver: impl FnMut(&mut Self, &mut dyn Listener) -> Option<Ending>,
    ) -> (Ending, Flow) {
        loop {
            self.engine.count_held(self.held_bytes + listener.held());
            if listener.is_closed() {
                return (Ending::Done, Break(Abort::Closed));
            }
            let event = self.engine.resume();
            self.engine.output().drain(|text| listener.output(text));
            match event {
                Event::Output => {}
                Event::Warning(warning, read, address) => {
                    let wording = Wording { engine: &self.engine, timeout: None };
                    if let Some(warning) =
                        self.advisor.arithmetic_warning(wording, warning, &read, address)
                    {
                        listener.diagnostic(warning);
                    }
                }
                Event::Pause => {
                    self.deadline.poll();
                    listener.flush();
                }
                Event::Exhausted => return (Ending::Exhausted, Continue(())),
                Event::Solution => {
                    if let Some(ending) = deliver(self, listener) {
                        return (ending, Continue(()));
                    }
                }
                // The outermost query reports why they all have stopped.
                Event::Uncaught(thrown) if thrown.stopped && self.engine.queries().is_nested() => {
                    return (Ending::Done, Break(Abort::Interrupted));
                }
                Event::Uncaught(thrown) => {
                    let is_interrupted =
                        self.engine.cx().signal.check() == Err(StopReason::Interrupt);
                    let flow =
                        if is_interrupted { Break(Abort::Interrupted) } else { Continue(()) };
                    return (Ending::Error(self.wording().describe_uncaught(&thrown)), flow);
                }
                Event::Request(request) => match self.serve(request, provider, listener) {
                    Continue(()) => {}
                    Break(Abort::Halt(status)) => {
                        return (Ending::Halted(status), Break(Abort::Halt(status)));
                    }
                    Break(Abort::Interrupted) => {
                        let why = self.engine.cx().signal.check().err();
                        self.engine.raise(why.unwrap_or(StopReason::Interrupt).into());
                    }
                    abort => return (Ending::Done, abort),
                },
            }
        }
    }

    fn serve(
        &mut self,
        request: Request,
        provider: &mut dyn InputProvider,
        listener: &mut dyn Listener,
    ) -> Flow {
        match request {
            Request::Halt(status) => {
                let has_failed = self.has_failed && !listener.is_interactive();
                return Break(Abort::Halt(status.unwrap_or(has_failed.into())));
            }
            Request::Run(_) if self.cleanup_depth >= MAX_NESTED_CLEANUPS => {
                let cause = Cause::NestedCleanups(MAX_NESTED_CLEANUPS);
                self.engine
                    .raise(Exception::from(Formal::Resource(Resource::Nesting)).because(cause));
            }
            Request::Run(goal) => return self.run_cleanup(goal, provider, listener),
            Request::Defer(term) => {
                // The goal gets the text of the query that asked for it, for its messages.
                let excerpt =
                    self.engine.queries().source_map().map(|source_map| source_map.excerpt.clone());
                let source_map =
                    SourceMap { excerpt: excerpt.unwrap_or_default(), ..SourceMap::default() };
                let cause = self.deadline.share();
                self.engine.program().loading().defer(ReadTerm { term, source_map }, cause);
            }
            Request::Draw(plot) => listener.plot(plot),
            Request::ErrorOutput(text) => listener.error_output(&text),
            Request::Report(note) => listener.diagnostic(Diagnostic::note(note_text(&note))),
            Request::Input(request) => {
                self.has_begun_user_load |= matches!(request, InputRequest::ConsultUser);
                return provider.serve(self, request, listener);
            }
        }
        Continue(())
    }

    /// Runs the cleanup goals whose choice points the end of a query has cut.
    #[inline]
    pub fn run_cleanups(
        &mut self,
        provider: &mut dyn InputProvider,
        listener: &mut dyn Listener,
    ) -> Flow {
        let is_outermost = !self.engine.queries().is_running();
        // A stopped query leaves its cleanup goals to the outermost one.
        if !is_outermost && self.engine.cx().signal.is_raised() {
            return Continue(());
        }
        let Some(first) = self.engine.take_cleanup() else { return Continue(()) };
        if is_outermost {
            self.deadline.allow_cleanup();
        }
        let mut flow = self.run_cleanup(first, provider, listener);
        while (is_outermost || flow.is_continue())
            && let Some(cleanup) = self.engine.take_cleanup()
        {
            // Once a cleanup goal has been stopped too, the rest are dropped.
            if flow.is_continue() {
                flow = self.run_cleanup(cleanup, provider, listener);
            }
        }
        // The time limit ends only this query, and the script goes on.
        let has_timed_out = self.engine.cx().signal.check() == Err(StopReason::Timeout);
        match flow {
            Break(Abort::Interrupted) if is_outermost && has_timed_out => Continue(()),
            _ => flow,
        }
    }

    /// Runs a goal once, as a part of the query at hand.
    fn run_cleanup(
        &mut self,
        term: Snapshot,
        provider: &mut dyn InputProvider,
        listener: &mut dyn Listener,
    ) -> Flow {
        let root = term.root;
        let mut read = ReadTerm { term, ..ReadTerm::default() };
        let (ending, flow) = match self.engine.prepare(&mut read, root) {
            Err(thrown) => {
                (Ending::Error(self.wording().describe_unstarted(&thrown, &read)), Continue(()))
            }
            Ok(prepared) => {
                self.cleanup_depth += 1;
                self.engine.start(&prepared, &mut []);
                let outcome = self.search(provider, listener, |_, _| Some(Ending::Done));
                self.engine.finish();
                self.engine.release(prepared);
                self.cleanup_depth -= 1;
                outcome
            }
        };
        let Ending::Error(error) = ending else { return flow };
        listener.diagnostic(error);
        self.record_failure()?;
        if self.engine.cx().signal.is_raised() { Break(Abort::Interrupted) } else { flow }
    }
}
