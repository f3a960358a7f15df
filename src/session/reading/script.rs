//! Reading a source term by term, and acting on each.

use std::io;
use std::ops::ControlFlow::{Break, Continue};

use super::conditions::Conditions;
use super::{Loader, Source, SourceKind, TermKind, term_kind};
use crate::engine::{Engine, Origin};
use crate::session::answering::{Abort, Ending, Flow, QueryKind, Question};
use crate::session::calculator::{self, Interpretation, LineKind};
use crate::session::wording::{Diagnostic, unreadable};
use crate::syntax::{CommentRule, Next, ReadTerm};
use crate::term::atom;

/// Whether a line is one of those that `listing` writes for a value.
fn only_keeps_value(engine: &Engine, question: &Question, read: &ReadTerm) -> bool {
    let heap = &read.term.heap;
    let goal = heap.get(question.address);
    let binds_variable = goal.indicator().is_some_and(|found| {
        match (engine.notation().atoms.name(found.name), found.arity) {
            ("is" | "=" | "$unifies_by_value", 2) => heap.arg(goal, 0).is_var(),
            (name, arity) => name == "solve" && arity == 4,
        }
    });
    question.kind == QueryKind::Assignment || (question.kind == QueryKind::Query && binds_variable)
}

impl Loader<'_> {
    /// Acts on every term of a source, and then on the goals of its `initialization/1`.
    pub fn read(&mut self, mut source: Source) -> Flow {
        let engine = &mut self.answerer.engine;
        if !engine.queries().is_running() {
            engine.cx().signal.clear();
        }
        if let SourceKind::Program(file) = &source.kind {
            engine.program().forget(&Origin::File(file.clone()));
        }
        let outer_origin = engine.program().loading().set_origin(Origin::Interactive);
        let older_goals = engine.program().loading().deferred_count();
        let flow = self.read_terms(&mut source);
        self.answerer.engine.program().loading().set_origin(outer_origin);
        self.run_deferred(older_goals, flow)
    }

    /// Runs the deferred goals after the first `older`. They are dropped once `flow` has broken.
    fn run_deferred(&mut self, older: usize, mut flow: Flow) -> Flow {
        self.answerer.engine.program().loading().reverse_deferred_above(older);
        while let Some((mut goal, cause)) =
            self.answerer.engine.program().loading().pop_deferred_above(older)
        {
            if flow.is_continue() && !self.answerer.deadline.is_spent(cause) {
                let question = Question {
                    cause: Some(cause),
                    ..Question::new(QueryKind::Directive, goal.term.root)
                };
                flow = self.act(TermKind::Question(question), &mut goal, None);
                self.answerer.engine.collect_if_due();
            }
        }
        if older == 0 && !self.answerer.engine.queries().is_running() {
            self.answerer.deadline.forget_allowances();
        }
        flow
    }

    fn read_terms(&mut self, source: &mut Source) -> Flow {
        let mut read = ReadTerm::default();
        let mut conditions = Conditions::default();
        loop {
            let (next, has_guessed_encoding) = self.next_term(source, &mut read);
            let engine = &self.answerer.engine;
            let is_stopped =
                (engine.queries().is_running() || next.is_err()) && engine.cx().signal.is_raised();
            let syntax_error = match next {
                _ if self.listener.is_closed() => return Break(Abort::Closed),
                _ if is_stopped => return Break(Abort::Interrupted),
                Err(error) => return Break(Abort::Unreadable(unreadable(&source.name, &error))),
                Ok(Next::End) => {
                    let Some(error) = conditions.unclosed() else { return Continue(()) };
                    return self.report(error.line().unwrap_or(1), error);
                }
                Ok(Next::Term)
                    if self.handle_conditional_directive(&mut conditions, &mut read)? =>
                {
                    continue;
                }
                Ok(_) if conditions.is_skipping() => continue,
                Ok(Next::Term) => None,
                Ok(Next::Unreadable(error)) => {
                    Some(self.answerer.describe_syntax_error(error, &read.source_map.excerpt))
                }
            };
            if has_guessed_encoding {
                self.warn_of_encoding(&read);
            }

            let user_load = if source.kind == SourceKind::Script {
                self.sources.files.user_load.clone()
            } else {
                None
            };
            let is_user_load = user_load.is_some();
            let kind = user_load.map_or_else(|| source.kind.clone(), SourceKind::Program);
            self.answerer.engine.program().loading().set_origin(match &kind {
                SourceKind::Program(file) => Origin::File(file.clone()),
                _ => Origin::Interactive,
            });
            let prepared = match syntax_error {
                Some(error) => Err(error),
                None => self.prepare_term(&mut read, source, &kind),
            };
            match prepared {
                Err(error) => self.report(read.source_map.excerpt.line, error)?,
                Ok((TermKind::EndOfFile, _)) if is_user_load => self.sources.end_user_load(),
                Ok((TermKind::EndOfFile, _)) => return Continue(()),
                Ok((term_kind, warning)) => self.act(term_kind, &mut read, warning)?,
            }
            self.answerer.engine.collect_if_due();
        }
    }

    /// Binds a term's values from outside, and finds what it is for and what is to be said of it first.
    fn prepare_term(
        &mut self,
        read: &mut ReadTerm,
        source: &Source,
        kind: &SourceKind,
    ) -> Result<(TermKind, Option<Diagnostic>), Diagnostic> {
        self.sources.external.bind(self.answerer, read, source.is_argument)?;
        let misreading = self.answerer.misreading(read, *kind == SourceKind::Script);
        let engine = &mut self.answerer.engine;
        let Interpretation { kind: line_kind, form, remark } = match kind {
            SourceKind::Goals | SourceKind::Tests => calculator::interpret_goal(engine, read)?,
            _ if source.is_prolog_file() || *kind != source.kind => Interpretation::AS_WRITTEN,
            SourceKind::Script => calculator::interpret(engine, read, false)?,
            SourceKind::Program(_) => {
                let may_be_fact = matches!(term_kind(engine, read, kind), TermKind::Fact);
                calculator::interpret(engine, read, may_be_fact)?
            }
        };
        let mut term_kind = match line_kind {
            LineKind::Definition(function, text) => TermKind::Definition(function, text),
            LineKind::List => TermKind::Question(Question::new(QueryKind::List, read.term.root)),
            LineKind::Assignment => {
                TermKind::Question(Question::new(QueryKind::Assignment, read.term.root))
            }
            LineKind::Ordinary if form.is_some() && !read.term.term().is(atom::IS, 2) => {
                TermKind::Question(Question::new(QueryKind::Expression, read.term.root))
            }
            LineKind::Ordinary => term_kind(engine, read, kind),
        };
        let mut warning = misreading.or(remark);
        if let TermKind::Question(question) = &mut term_kind {
            question.is_argument = source.is_argument;
            question.form = form;
            question.is_warned = warning.is_some();
            question.is_quiet =
                self.sources.is_quiet && only_keeps_value(&self.answerer.engine, question, read);
            if self.listener.is_interactive() {
                warning = warning
                    .or_else(|| self.answerer.wording().leading_plus(&read.source_map.excerpt));
                warning = warning.or_else(|| self.answerer.first_use_note(read));
            }
        }
        Ok((term_kind, warning))
    }

    /// Reads a term, and tells whether it is the first whose encoding had to be guessed.
    fn next_term(&mut self, source: &mut Source, read: &mut ReadTerm) -> (io::Result<Next>, bool) {
        let (notation, cx) = self.answerer.engine.notation_and_context();
        let is_prolog_file = source.is_prolog_file();
        let reader = match &mut source.reader {
            Some(own) => own,
            None => return self.sources.input.next_script_term(notation, cx, read, self.listener),
        };
        reader.obeys_lines = !is_prolog_file;
        reader.comment_rule =
            if is_prolog_file { CommentRule::AnyWords } else { CommentRule::ProseOnly };
        let next = reader.next(notation, cx, read, &mut || self.listener.flush());
        (next, reader.take_encoding_guess(read))
    }

    fn warn_of_encoding(&mut self, read: &ReadTerm) {
        let excerpt = &read.source_map.excerpt;
        let message = format!("{} is not UTF-8, so it is read as Windows-1252", excerpt.origin);
        self.listener.begin(excerpt.line, false);
        self.listener.diagnostic(
            Diagnostic::warning(message)
                .hint(["save it as UTF-8 to be sure of its accents and signs"]),
        );
        self.listener.end(Ending::Done);
    }

    /// Reports an error of a term that is not acted on.
    pub(super) fn report(&mut self, line: usize, error: Diagnostic) -> Flow {
        self.listener.begin(line, false);
        self.answerer.end(Ending::Error(error), self.listener)
    }

    /// Answers or stores a term. A `warning` about it comes first.
    pub fn act(
        &mut self,
        term_kind: TermKind,
        read: &mut ReadTerm,
        warning: Option<Diagnostic>,
    ) -> Flow {
        let is_asked = matches!(
            term_kind,
            TermKind::Question(Question {
                kind: QueryKind::Query
                    | QueryKind::Expression
                    | QueryKind::List
                    | QueryKind::Assignment,
                is_quiet: false,
                ..
            })
        );
        self.listener.begin(read.source_map.excerpt.line, is_asked);
        if let Some(warning) = warning {
            self.listener.diagnostic(warning);
        }
        let stored = match term_kind {
            TermKind::Question(question) => {
                return self.answerer.answer(question, read, self.sources, self.listener);
            }
            TermKind::Clause => self.add_clause(read, false),
            TermKind::Fact => self.add_clause(read, true),
            TermKind::GrammarRule => self
                .answerer
                .engine
                .program()
                .translate_rule(read)
                .and_then(|()| self.add_clause(read, false)),
            TermKind::Definition(function, text) => self.define(function, text, read),
            TermKind::EndOfFile => Ok(()),
        };
        let ending = match stored {
            Ok(()) => Ending::Done,
            Err(thrown) => Ending::Error(self.answerer.wording().describe_unstarted(&thrown, read)),
        };
        self.answerer.end(ending, self.listener)
    }
}
