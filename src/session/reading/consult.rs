//! Consulting files, and adding their clauses.

use std::io::{self, BufRead};
use std::ops::ControlFlow::{Break, Continue};
use std::path::Path;

use super::files::{identity, open_failure, with_optional_extension};
use super::{Loader, Source, SourceKind};
use crate::engine::{Engine, Thrown};
use crate::session::answering::{Abort, Flow};
use crate::session::wording::{Diagnostic, Wording, unreadable};
use crate::syntax::{FinalStop, ReadTerm, Span, parse_term};
use crate::term::error::{Action, Cause, Exception, Formal, Object, Resource};
use crate::term::{Cell, Indicator};

/// Files that consult files nest on the native stack.
const MAX_NESTED_FILES: usize = 64;

/// Whether what was given as the name of a file is more likely a query.
fn looks_like_query(engine: &mut Engine, text: &str) -> bool {
    let (notation, cx) = engine.notation_and_context();
    let Ok(read) = parse_term(text, notation, cx) else { return false };
    let whole = read.term.term();
    let is_known = |term: Cell| {
        !term.is_var()
            && term.indicator().is_none_or(|found| engine.definitions().is_function(found))
    };
    let is_builtin =
        whole.indicator().is_some_and(|found| engine.definitions().builtin(found).is_some());
    whole.is_compound() && (is_builtin || read.term.heap.subterms(whole).all(is_known))
}

impl Loader<'_> {
    pub fn read_file(&mut self, path: &Path) -> Flow {
        let path = with_optional_extension(path.into());
        match self.sources.files.open(&path, &self.answerer.engine.cx().signal) {
            Ok(file) => self.read_open_file(&path, file),
            Err(error) => {
                let name = path.to_string_lossy();
                let is_query = error.kind() == io::ErrorKind::NotFound
                    && looks_like_query(&mut self.answerer.engine, &name);
                let option = if self.answerer.engine.is_calculator() { "-ce" } else { "-e" };
                let hint =
                    is_query.then(|| format!("to answer it, write quorem {option} '{name}'"));
                Break(Abort::Unreadable(unreadable(&name, &error).hint(hint)))
            }
        }
    }

    fn read_open_file(&mut self, path: &Path, file: impl BufRead + Send) -> Flow {
        let reading = SourceKind::Program(identity(path).to_string_lossy().into());
        let source = Source::new(&path.to_string_lossy(), file, reading, FinalStop::Required);
        self.sources.files.record_consult(path);
        self.sources.files.loading.push(path.into());
        let flow = self.read(source);
        self.sources.files.loading.pop();
        flow
    }

    /// Consults again the files that have changed.
    pub(super) fn make(&mut self) -> Flow {
        for path in self.sources.files.changed() {
            if self.sources.files.is_loading(&path) {
                continue;
            }
            self.listener
                .diagnostic(Diagnostic::note(format!("consulting {} again", path.display())));
            match self.read_file(&path) {
                Break(Abort::Unreadable(error)) => self.listener.diagnostic(error),
                flow => flow?,
            }
        }
        Continue(())
    }

    /// Serves `consult/1`. A file that cannot be read raises an error in the query.
    pub(super) fn consult_for_query(&mut self, name: &str) -> Flow {
        self.try_consult(name).unwrap_or_else(|exception| {
            self.answerer.engine.raise(exception);
            Continue(())
        })
    }

    fn try_consult(&mut self, name: &str) -> Result<Flow, Exception> {
        let culprit = Cell::from(self.answerer.engine.intern(name));
        let files = &self.sources.files;
        let path = files.locate(name, culprit)?;
        let refusal = |action, cause| {
            Exception::permission_error(action, Object::SourceSink, culprit).because(cause)
        };
        if files.is_loading(&path) {
            return Err(refusal(Action::Load, Cause::ConsultedAlready { file: name.into() }));
        }
        if files.loading.len() >= MAX_NESTED_FILES {
            let cause = Cause::NestedFiles(MAX_NESTED_FILES);
            return Err(Exception::from(Formal::Resource(Resource::Nesting)).because(cause));
        }
        let file = files.open(&path, &self.answerer.engine.cx().signal).map_err(|error| {
            open_failure(&self.answerer.engine.cx().signal, name, culprit, &error)
        })?;
        match self.read_open_file(&path, file) {
            Break(Abort::Unreadable(why)) => {
                // The first atom may have been collected while the file ran.
                let culprit = Cell::from(self.answerer.engine.intern(name));
                Err(Exception::permission_error(Action::Open, Object::SourceSink, culprit)
                    .because(Cause::Reported { place: None, message: why.message().into() }))
            }
            flow => Ok(flow),
        }
    }

    pub(super) fn add_clause(&mut self, read: &mut ReadTerm, is_fact: bool) -> Result<(), Thrown> {
        let is_evaluable = is_fact && self.answerer.wording().could_be_expression(&read.term);
        let added = self.answerer.engine.program().add_clause(read)?;
        let wording = self.answerer.wording();
        let source_map = &added.read.as_deref().unwrap_or(read).source_map;
        let previous = self.sources.files.previous_predicate.replace(added.indicator);
        if let Some(warning) = wording.predicate_warning(&added, previous, is_fact, is_evaluable) {
            self.listener.diagnostic(warning.at(&source_map.excerpt, Span::START));
        }
        if self.listener.is_interactive()
            && let Some(note) = wording.retyped_note(added.indicator)
        {
            self.listener.diagnostic(note);
        }
        for warning in Wording::singleton_warnings(source_map) {
            self.listener.diagnostic(warning);
        }
        Ok(())
    }

    /// Stores the one clause of a function that `=` has defined.
    pub(super) fn define(
        &mut self,
        function: Indicator,
        text: String,
        read: &mut ReadTerm,
    ) -> Result<(), Thrown> {
        self.answerer.engine.program().define_function(function, text, read)?;
        if self.listener.is_interactive() && !self.sources.is_quiet {
            let name = self.answerer.engine.notation().atoms.name(function.name);
            self.listener.diagnostic(Diagnostic::note(format!("the function {name} is defined")));
        }
        Ok(())
    }
}
