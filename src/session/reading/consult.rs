//! Programs: opening files, `[user]`, and the warnings that a clause can earn.

use std::fs::File;
use std::io::{self, BufReader};
use std::ops::ControlFlow::{Break, Continue};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use super::script::Flow;
use crate::engine::{Added, Origin, Thrown};
use crate::eval::Provenance;
use crate::session::answering::answer::is_shown;
use crate::session::{Abort, Diagnostic, Listener, Reading, Session, Severity, Source};
use crate::syntax::{FinalStop, ReadTerm, SourceMap, Span};
use crate::term::error::{Action, Exception, Formal, Object, Resource};
use crate::term::{Cell, Indicator, Snapshot};

/// Files that consult files nest on the native stack.
const MAX_NESTED_FILES: usize = 64;
/// Warnings about the variables of one clause.
const MAX_SINGLETONS: usize = 5;

#[derive(Default)]
pub struct Loads {
    /// The files being read, outermost first.
    open: Vec<PathBuf>,
    /// Each file that has been read, and when it had last changed.
    seen: Vec<(PathBuf, Option<SystemTime>)>,
    /// The name of the `[user]` under way.
    pub user: Option<Arc<str>>,
    user_count: usize,
    /// The latest `[user]` of which [`Loads::begins_user`] has told.
    announced: usize,
    previous_predicate: Option<Indicator>,
}

impl Loads {
    /// True once for each `[user]`.
    pub fn begins_user(&mut self) -> bool {
        std::mem::replace(&mut self.announced, self.user_count) < self.user_count
    }
}

/// An error in words, without the number that the system gives it.
pub(crate) fn io_error_text(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_lowercase()
}

pub(crate) fn unreadable(name: &str, error: &io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot read {name}: {}", io_error_text(error)))
}

/// The first of a path and the path with `.pl` that is a file, or else the path.
fn with_optional_extension(path: PathBuf) -> PathBuf {
    let mut extended = path.clone().into_os_string();
    extended.push(".pl");
    if !path.is_file() && Path::new(&extended).is_file() { extended.into() } else { path }
}

pub(crate) fn open(path: &Path) -> io::Result<File> {
    if path.is_dir() {
        Err(io::Error::new(io::ErrorKind::IsADirectory, "it is a folder"))
    } else {
        File::open(path)
    }
}

fn last_change(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|about| about.modified()).ok()
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

fn singleton_warnings(source_map: &SourceMap) -> impl Iterator<Item = Diagnostic> {
    let warnings =
        source_map.variables.iter().filter(|variable| !variable.repeated).filter_map(|variable| {
            let name =
                Some(source_map.excerpt.slice(variable.name)).filter(|name| is_shown(name))?;
            let message = format!("singleton variable {name}: it occurs only once in this clause");
            let hint = format!("check its spelling, or write _{name} if that is meant");
            Some(
                Diagnostic::new(Severity::Warning, message)
                    .at(&source_map.excerpt, variable.name)
                    .hint([hint]),
            )
        });
    warnings.take(MAX_SINGLETONS)
}

impl Session {
    pub(crate) fn read_file(&mut self, path: &Path, listener: &mut dyn Listener) -> Flow {
        let path = with_optional_extension(path.into());
        match open(&path) {
            Ok(file) => self.read_open_file(&path, file, listener),
            Err(error) => {
                let name = path.to_string_lossy();
                let is_query =
                    error.kind() == io::ErrorKind::NotFound && self.looks_like_query(&name);
                let hint = is_query.then(|| format!("to answer it, write quorem -e '{name}'"));
                Break(Abort::Unreadable(unreadable(&name, &error).hint(hint)))
            }
        }
    }

    fn read_open_file(&mut self, path: &Path, file: File, listener: &mut dyn Listener) -> Flow {
        let reading = Reading::Program(identity(path).to_string_lossy().into());
        let source = Source::new(
            &path.to_string_lossy(),
            BufReader::new(file),
            reading,
            FinalStop::Required,
        );
        self.loads.seen.retain(|(seen, _)| identity(seen) != identity(path));
        self.loads.seen.push((path.into(), last_change(path)));
        self.loads.open.push(path.into());
        let flow = self.read(source, listener);
        self.loads.open.pop();
        flow
    }

    pub(in crate::session) fn make(&mut self, listener: &mut dyn Listener) -> Flow {
        for (path, changed) in self.loads.seen.clone() {
            if last_change(&path).is_some_and(|now| Some(now) != changed)
                && !self.loads.open.contains(&path)
            {
                listener.diagnostic(Diagnostic::new(
                    Severity::Note,
                    format!("consulting {} again", path.display()),
                ));
                match self.read_file(&path, listener) {
                    Break(Abort::Unreadable(error)) => listener.diagnostic(error),
                    flow => flow?,
                }
            }
        }
        Continue(())
    }

    /// Looks for a file beside the one that asks, and then in the working folder.
    pub(in crate::session) fn locate(
        &self,
        name: &str,
        culprit: Cell,
    ) -> Result<PathBuf, Exception> {
        if self.options.sandboxed {
            return Err(Exception::permission_error(Action::Open, Object::SourceSink, culprit)
                .because("this session is denied files"));
        }
        let beside = self
            .loads
            .open
            .last()
            .and_then(|asking| Some(with_optional_extension(asking.parent()?.join(name))));
        Ok(beside
            .filter(|path| path.exists())
            .unwrap_or_else(|| with_optional_extension(name.into())))
    }

    pub(in crate::session) fn consult_for_query(
        &mut self,
        name: &str,
        listener: &mut dyn Listener,
    ) -> Flow {
        let culprit = Cell::from(self.engine.settings().0.atoms.intern(name));
        let path = match self.locate(name, culprit) {
            Ok(path) => path,
            Err(refusal) => {
                self.engine.raise(refusal);
                return Continue(());
            }
        };
        let refused = |action, why: &str| {
            Exception::permission_error(action, Object::SourceSink, culprit)
                .because(format!("cannot read {name}: {why}"))
        };
        let wanted = identity(&path);
        let exception = match open(&path) {
            _ if self.loads.open.iter().any(|open| identity(open) == wanted) => {
                refused(Action::Load, "it is being consulted already")
            }
            _ if self.loads.open.len() >= MAX_NESTED_FILES => {
                Exception::from(Formal::Resource(Resource::Nesting))
                    .because(format!("files may consult files only {MAX_NESTED_FILES} deep"))
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                Formal::Existence(Object::SourceSink, culprit.into()).into()
            }
            Err(error) => refused(Action::Open, &io_error_text(&error)),
            Ok(file) => match self.read_open_file(&path, file, listener) {
                Break(Abort::Unreadable(why)) => {
                    // The first atom may have been collected while the file ran.
                    let culprit = Cell::from(self.engine.settings().0.atoms.intern(name));
                    Exception::permission_error(Action::Open, Object::SourceSink, culprit)
                        .because(why.message())
                }
                flow => return flow,
            },
        };
        self.engine.raise(exception);
        Continue(())
    }

    pub(in crate::session) fn begin_user_load(&mut self) {
        self.loads.user_count += 1;
        self.loads.user = Some(format!("[user] {}", self.loads.user_count).into());
    }

    pub(crate) fn end_user_load(&mut self) {
        self.loads.user = None;
    }

    /// Whether `[user]` has made a term on its own a fact.
    pub(crate) fn is_loading_user(&self) -> bool {
        self.loads.user.is_some()
    }

    pub(in crate::session) fn add_clause(
        &mut self,
        read: &mut ReadTerm,
        is_fact: bool,
        listener: &mut dyn Listener,
    ) -> Result<(), Thrown> {
        let evaluable = is_fact && self.could_be_expression(&read.term);
        let added = self.engine.add_clause(read)?;
        let source_map = &added.read.as_deref().unwrap_or(read).source_map;
        let about_predicate = self
            .predicate_warning(&added, is_fact, evaluable)
            .map(|warning| warning.at(&source_map.excerpt, Span::START));
        let retyped =
            listener.is_interactive().then(|| self.retyped_note(added.indicator)).flatten();
        for warning in
            about_predicate.into_iter().chain(retyped).chain(singleton_warnings(source_map))
        {
            listener.diagnostic(warning);
        }
        self.loads.previous_predicate = Some(added.indicator);
        Ok(())
    }

    /// Programs often have both `p/1` and `p/2`, so a user's function counts only on numbers.
    fn could_be_expression(&self, fact: &Snapshot) -> bool {
        let term = fact.term();
        let is_built_in = term.indicator().is_some_and(|found| {
            self.engine
                .function(found)
                .is_some_and(|function| function.provenance != Provenance::Extension)
        });
        let on_numbers = || {
            term.indicator().is_some_and(|found| self.engine.function(found).is_none())
                && term.is_compound()
                && fact.heap.args(term).all(Cell::is_number)
        };
        (is_built_in || on_numbers()) && self.is_expression(term)
    }

    fn predicate_warning(
        &self,
        added: &Added,
        is_fact: bool,
        evaluable: bool,
    ) -> Option<Diagnostic> {
        let (indicator, first_fact) = (added.indicator, is_fact && !added.continues);
        let name = || self.indicator_text(indicator);
        let (message, hint) = match &added.replaced {
            Some(Origin::File(file)) => (format!("this replaces the {} from {file}", name()), None),
            Some(Origin::Interactive) => {
                (format!("this replaces the {} that was typed in", name()), None)
            }
            None if let Some(file) = &added.extends => (
                format!("this adds a clause to the end of {} from {file}", name()),
                Some("to change that predicate, edit the file and consult it again".into()),
            ),
            None if added.continues
                && !added.may_be_discontiguous
                && self.loads.previous_predicate != Some(indicator) =>
            {
                (
                    format!("the clauses of {} do not stand together", name()),
                    Some(format!("if that is meant, declare :- discontiguous {}.", name())),
                )
            }
            None if first_fact && evaluable => (
                format!("this is stored as a fact, though {} is a function", name()),
                Some("with ?- before it, it would be evaluated".into()),
            ),
            None if first_fact
                && self.engine.builtin(indicator).is_some_and(|row| row.is_command) =>
            {
                (
                    format!("this is stored as a fact, which hides the built-in {}", name()),
                    Some("with :- or ?- before it, it would be run".into()),
                )
            }
            None => return None,
        };
        Some(Diagnostic::new(Severity::Warning, message).hint(hint))
    }
}
