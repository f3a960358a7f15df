//! One query, expression or directive, from its start to its end.

use std::ops::ControlFlow::Continue;

use super::{Answerer, Ending, Flow, InputProvider, Listener, Solution, TimeShare, answer, goal};
use crate::number::AnswerForm;
use crate::session::wording::{Diagnostic, Limit, Wording};
use crate::syntax::{ReadTerm, Span};
use crate::term::atom;

/// What is wanted of a goal or an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum QueryKind {
    /// Its solutions are shown.
    Query,
    /// Its value is shown.
    Expression,
    /// The same for a list of expressions.
    List,
    /// It is `Name is Expression`, and gives a name of the calculator its value.
    Assignment,
    /// It runs once, and its failure is an error.
    Directive,
    /// It runs once, and its failure is no error.
    Test,
}

#[derive(Clone, Copy)]
pub struct Question {
    pub kind: QueryKind,
    /// The address of the goal or the expression in its term.
    pub address: usize,
    /// Whether it is the text of an option, or of one call of the library.
    pub is_argument: bool,
    /// For a deferred goal, the query whose time it shares.
    pub cause: Option<TimeShare>,
    /// The form in which the calculator is to show the answer.
    pub form: Option<AnswerForm>,
    /// Whether its answer is only kept, and not shown.
    pub is_quiet: bool,
    /// Whether a warning has been given about it already.
    pub is_warned: bool,
}

impl Question {
    pub fn new(kind: QueryKind, address: usize) -> Self {
        Question {
            kind,
            address,
            is_argument: false,
            cause: None,
            form: None,
            is_quiet: false,
            is_warned: false,
        }
    }
}

impl Answerer {
    /// Answers a question, and tells the listener how it has ended.
    pub fn answer(
        &mut self,
        question: Question,
        read: &mut ReadTerm,
        provider: &mut dyn InputProvider,
        listener: &mut dyn Listener,
    ) -> Flow {
        let kind = question.kind;
        if self.answer_without_query(question, read, listener).is_some() {
            self.engine.output().start_line();
            return self.end(Ending::Done, listener);
        }
        let mut goal = question.address;
        if kind == QueryKind::Expression {
            goal = goal::as_evaluation(read, goal);
        } else if kind == QueryKind::List {
            goal = goal::as_call(read, atom::VALUES, goal);
        }
        goal::guard_external_text(&self.engine, read);
        if !matches!(kind, QueryKind::Expression | QueryKind::List | QueryKind::Assignment) {
            goal = goal::traced_if_wanted(&mut self.engine, read, goal);
        }

        let mut found = 0;
        let (ending, flow) = self.run_to_end(question, read, goal, &mut found, provider, listener);

        let is_exhausted = matches!(ending, Ending::Exhausted);
        let is_failed_directive = kind == QueryKind::Directive && is_exhausted;
        self.is_refuted |= kind == QueryKind::Test && is_exhausted;
        if is_exhausted
            && found == 0
            && !question.is_warned
            && let Some(warning) = self.wording().failure_warning(read)
        {
            listener.diagnostic(warning);
        }
        self.comment_on(&ending, question, read, goal, listener);
        if kind != QueryKind::Directive {
            self.engine.output().start_line();
        }
        let after_ending = self.end(ending, listener);
        flow?;
        after_ending?;
        if is_failed_directive { self.record_failure() } else { Continue(()) }
    }

    /// Answers a short sum in a script, which is quicker evaluated than compiled.
    fn answer_without_query(
        &mut self,
        Question { kind, address, form, is_quiet, .. }: Question,
        read: &mut ReadTerm,
        listener: &mut dyn Listener,
    ) -> Option<()> {
        if form.is_some() || is_quiet || listener.is_interactive() {
            return None;
        }
        match kind {
            QueryKind::Expression => {
                listener.value(answer::short_answer(&mut self.engine, read, address)?);
            }
            QueryKind::Query => {
                listener.solution(answer::short_solution(&mut self.engine, read, address)?, false);
            }
            _ => return None,
        }
        Some(())
    }

    /// Compiles and runs a goal and then its cleanup goals, all under one deadline.
    fn run_to_end(
        &mut self,
        question: Question,
        read: &mut ReadTerm,
        goal: usize,
        found: &mut usize,
        provider: &mut dyn InputProvider,
        listener: &mut dyn Listener,
    ) -> (Ending, Flow) {
        let is_outermost = !self.engine.queries().is_running();
        let prepared = match self.engine.prepare(read, goal) {
            Ok(prepared) => prepared,
            Err(thrown) => {
                return (
                    Ending::Error(self.wording().describe_unstarted(&thrown, read)),
                    Continue(()),
                );
            }
        };
        if is_outermost {
            self.deadline.start(question.cause);
        }
        self.engine.start(&prepared, &mut []);
        let (ending, flow) = self.search(provider, listener, |answerer, listener| {
            *found += 1;
            answerer.deliver(question, *found, listener)
        });
        if is_outermost {
            self.engine.count_held(self.held_bytes);
        }
        self.engine.finish();
        *read = self.engine.release(prepared);
        let cleaned = self.run_cleanups(provider, listener);
        if is_outermost {
            self.deadline.stop(matches!(ending, Ending::Error(_)));
        }
        (ending, if flow.is_continue() { cleaned } else { flow })
    }

    /// Hands over the solution just found, and tells how the query ends if it does.
    fn deliver(
        &mut self,
        question: Question,
        found: usize,
        listener: &mut dyn Listener,
    ) -> Option<Ending> {
        let awaits_clauses = std::mem::take(&mut self.has_begun_user_load);
        let may_be_more = self.engine.queries().has_alternatives();
        let mut solution = match question.kind {
            QueryKind::Query if !(listener.is_interactive() && awaits_clauses) => {
                answer::solution(&mut self.engine)
            }
            QueryKind::Assignment => answer::assignment(&mut self.engine),
            QueryKind::Expression | QueryKind::List => {
                let value = answer::expression_value(&mut self.engine).and_then(|mut value| {
                    answer::put_in_form(&self.engine, &mut value, question.form)?;
                    Ok(value)
                });
                return Some(match value {
                    Ok(value) => {
                        listener.value(value);
                        Ending::Done
                    }
                    Err(exception) => Ending::Error(self.describe_exception(exception)),
                });
            }
            _ => return Some(Ending::Done),
        };
        if let Ok(Solution { bindings, .. }) = &mut solution
            && let Some((_, value)) = bindings.last_mut()
            && let Err(exception) = answer::put_in_form(&self.engine, value, question.form)
        {
            solution = Err(exception);
        }
        let solution = match solution {
            Ok(solution) => solution,
            Err(exception) => return Some(Ending::Error(self.describe_exception(exception))),
        };
        if question.is_quiet {
            return Some(Ending::Done);
        }
        self.engine.output().start_line();
        if listener.asks_for_more() {
            // Someone who asks for another solution gets the whole time limit for it.
            self.deadline.stop(false);
            let wants_more = listener.solution(solution, may_be_more) && may_be_more;
            self.deadline.start(None);
            return (!wants_more).then_some(Ending::Done);
        }
        if !listener.solution(solution, may_be_more) || !may_be_more {
            return Some(Ending::Done);
        }
        (found >= self.max_solutions).then_some(Ending::Truncated)
    }

    /// Gives the warnings and notes that go with the way in which a query has ended.
    fn comment_on(
        &mut self,
        ending: &Ending,
        question: Question,
        read: &ReadTerm,
        goal: usize,
        listener: &mut dyn Listener,
    ) {
        let warning =
            |message: &str| Diagnostic::warning(message).at(&read.source_map.excerpt, Span::START);
        let wording = Wording { engine: &self.engine, timeout: None };
        let gets_notes = listener.is_interactive()
            || question.is_argument
            || self.engine.cx().arithmetic.rounds_answers();
        match ending {
            Ending::Exhausted if question.kind == QueryKind::Directive => {
                return listener.diagnostic(warning("this goal failed"));
            }
            Ending::Truncated => {
                let message =
                    format!("stopped after {} solutions; there may be more", self.max_solutions);
                return listener
                    .diagnostic(warning(&message).hint([wording.how_to_raise(Limit::Solutions)]));
            }
            Ending::Exhausted if gets_notes => {
                if let Some(note) = wording.type_test_note(read, read.term.heap.get(goal)) {
                    listener.diagnostic(note);
                }
            }
            Ending::Error(_) => {}
            _ => return,
        }
        if listener.is_interactive()
            && let Some(note) = self.advisor.fact_note(wording, read)
        {
            listener.diagnostic(note);
        }
    }
}
