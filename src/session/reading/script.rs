//! Reading a source term by term, and acting on each.

use std::io::BufRead;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;

use super::classify::Intent;
use super::conditions::Conditions;
use crate::engine::Origin;
use crate::session::{Diagnostic, Ending, Listener, Session, Severity};
use crate::syntax::{FinalStop, Next, ReadTerm, Reader};

/// What a term on its own means.
#[derive(Clone, PartialEq)]
pub enum Reading {
    /// A query or an expression.
    Script,
    /// A fact, which belongs to the named file.
    Program(Arc<str>),
    /// A goal whose answer is not shown.
    Goals,
    /// The same, and its failure is no error.
    Tests,
    Expressions,
}

pub struct Source<'a> {
    name: Arc<str>,
    /// `None` for standard input, whose reader is the session's.
    reader: Option<Reader<'a>>,
    reading: Reading,
    /// Whether it is one query, in which the names given from outside are bound.
    takes_given: bool,
}

impl<'a> Source<'a> {
    pub fn new(
        name: &str,
        input: impl BufRead + Send + 'a,
        reading: Reading,
        final_stop: FinalStop,
    ) -> Self {
        Source {
            name: name.into(),
            reader: Some(Reader::new(name, input, final_stop)),
            reading,
            takes_given: false,
        }
    }

    pub fn standard_input(reading: Reading) -> Self {
        Source { name: "stdin".into(), reader: None, reading, takes_given: false }
    }

    /// The text of a command-line option or of one call of the library.
    pub fn argument(name: &str, text: &'a str, reading: Reading) -> Self {
        Source {
            takes_given: true,
            ..Source::new(name, text.as_bytes(), reading, FinalStop::Optional)
        }
    }
}

/// Why a source was not read to its end.
pub enum Abort {
    Halt(i32),
    /// An error, under `fail_fast`.
    Failed,
    /// By Ctrl-C, or in a file being consulted, by the time limit of the query that asked.
    Interrupted,
    /// The listener's output is closed.
    Closed,
    Unreadable(Diagnostic),
}

pub type Flow = ControlFlow<Abort>;

impl Session {
    /// Acts on every term of a source, and then on the goals of its `initialization/1`.
    pub(crate) fn read(&mut self, mut source: Source, listener: &mut dyn Listener) -> Flow {
        if !self.engine.is_running() {
            self.engine.cx().signal.clear();
        }
        if let Reading::Program(file) = &source.reading {
            self.engine.forget(&Origin::File(file.clone()));
        }
        let (origin, older) =
            (self.engine.set_origin(Origin::Interactive), self.engine.deferred_count());
        let mut flow = self.read_terms(&mut source, listener);
        self.engine.set_origin(origin);
        self.engine.order_deferred(older);
        while let Some(mut goal) = self.engine.take_deferred(older) {
            if flow.is_continue() {
                flow = self.act(Intent::Directive(goal.term.root), &mut goal, None, listener);
            }
        }
        flow
    }

    /// The one term of a text, which needs no full stop.
    pub(in crate::session) fn only_term(
        &mut self,
        origin: &str,
        text: &str,
    ) -> Result<ReadTerm, Diagnostic> {
        let (mut reader, mut read) =
            (Reader::new(origin, text.as_bytes(), FinalStop::Optional), ReadTerm::default());
        let (notation, environment) = self.engine.settings();
        let mut next = |read: &mut ReadTerm| {
            reader.next(notation, &environment.cx, read, &mut || {}).unwrap_or(Next::End)
        };
        match (next(&mut read), next(&mut ReadTerm::default())) {
            (Next::Term, Next::End) => Ok(read),
            (Next::Unreadable(fault), _) => {
                Err(self.describe_syntax_error(fault, &read.source_map.excerpt))
            }
            _ => Err(Diagnostic::error(format!("{origin} must be exactly one term here"))),
        }
    }

    fn read_terms(&mut self, source: &mut Source, listener: &mut dyn Listener) -> Flow {
        let (mut read, mut conditions) = (ReadTerm::default(), Conditions::default());
        // A Prolog file keeps to full stops.
        let obeys_lines =
            !matches!(source.reading, Reading::Program(_)) || !source.name.ends_with(".pl");
        loop {
            let (notation, environment) = self.engine.settings();
            let mut next_of = |reader: &mut Reader| {
                reader.obeys_lines = obeys_lines;
                let next =
                    reader.next(notation, &environment.cx, &mut read, &mut || listener.flush());
                reader.obeys_lines = false;
                (next, reader.take_encoding_guess(&read))
            };
            let (next, is_guessed) = match &mut source.reader {
                Some(own) => next_of(own),
                None => next_of(self.input.reader()),
            };
            let unreadable = match next {
                _ if listener.is_closed() => return Break(Abort::Closed),
                _ if self.engine.is_running() && self.engine.cx().signal.is_raised() => {
                    return Break(Abort::Interrupted);
                }
                Err(error) => {
                    return Break(Abort::Unreadable(super::consult::unreadable(
                        &source.name,
                        &error,
                    )));
                }
                Ok(Next::End) => {
                    let Some(error) = conditions.unclosed() else { return Continue(()) };
                    listener.begin(error.line().unwrap_or(1), false);
                    return self.end(Ending::Error(error), listener);
                }
                Ok(Next::Term)
                    if self.handle_conditional_directive(
                        &mut conditions,
                        &mut read,
                        listener,
                    )? =>
                {
                    continue;
                }
                Ok(_) if conditions.is_skipping() => continue,
                Ok(Next::Term) => None,
                Ok(Next::Unreadable(error)) => {
                    Some(self.describe_syntax_error(error, &read.source_map.excerpt))
                }
            };
            if is_guessed {
                self.warn_of_encoding(&read, listener);
            }
            let typing_in = self.loads.user.as_ref().filter(|_| source.reading == Reading::Script);
            let reading =
                typing_in.map_or(source.reading.clone(), |name| Reading::Program(name.clone()));
            let in_user_load = typing_in.is_some();
            self.engine.set_origin(match &reading {
                Reading::Program(file) => Origin::File(file.clone()),
                _ => Origin::Interactive,
            });
            self.given.by_name = source.takes_given;
            let is_script = reading == Reading::Script;
            match unreadable.or_else(|| self.recall_variables(&mut read).err()) {
                Some(error) => {
                    listener.begin(read.source_map.excerpt.line, false);
                    self.end(Ending::Error(error), listener)?;
                }
                None => match self.intent(&read, &reading) {
                    Intent::EndOfFile if in_user_load => self.end_user_load(),
                    Intent::EndOfFile => return Continue(()),
                    intent => {
                        let warning = self.misreading(&read, is_script);
                        self.act(intent, &mut read, warning, listener)?
                    }
                },
            }
            self.engine.collect_if_due();
        }
    }

    fn warn_of_encoding(&self, read: &ReadTerm, listener: &mut dyn Listener) {
        let excerpt = &read.source_map.excerpt;
        let message = format!("{} is not UTF-8, so it is read as Windows-1252", excerpt.origin);
        listener.begin(excerpt.line, false);
        listener.diagnostic(
            Diagnostic::new(Severity::Warning, message)
                .hint(["save it as UTF-8 to be sure of its accents and signs"]),
        );
        listener.end(Ending::Done);
    }

    pub(in crate::session) fn act(
        &mut self,
        intent: Intent,
        read: &mut ReadTerm,
        warning: Option<Diagnostic>,
        listener: &mut dyn Listener,
    ) -> Flow {
        listener.begin(
            read.source_map.excerpt.line,
            matches!(intent, Intent::Query(_) | Intent::Expression(_)),
        );
        warning.into_iter().for_each(|warning| listener.diagnostic(warning));
        let done = match intent {
            Intent::Query(goal)
            | Intent::Expression(goal)
            | Intent::Directive(goal)
            | Intent::Test(goal) => {
                return self.solve(intent, goal, read, listener);
            }
            Intent::Clause | Intent::Fact => {
                self.add_clause(read, matches!(intent, Intent::Fact), listener)
            }
            Intent::GrammarRule => self
                .engine
                .translate_rule(read)
                .and_then(|()| self.add_clause(read, false, listener)),
            Intent::EndOfFile => Ok(()),
        };
        let ending = done.map_or_else(
            |thrown| Ending::Error(self.describe_unstarted(&thrown, read)),
            |()| Ending::Done,
        );
        self.end(ending, listener)
    }

    /// Tells the listener, and decides whether to go on.
    pub(in crate::session) fn end(&mut self, ending: Ending, listener: &mut dyn Listener) -> Flow {
        let failed = matches!(ending, Ending::Error(_));
        listener.end(ending);
        if failed { self.fail() } else { Continue(()) }
    }

    pub(in crate::session) fn fail(&mut self) -> Flow {
        self.failed = true;
        if self.options.fail_fast { Break(Abort::Failed) } else { Continue(()) }
    }
}
