//! Finding and opening files, and the record of those that have been consulted.

use std::fs::File;
use std::io::{self, BufReader, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use super::stoppable::{self, Stoppable};
use crate::engine::Engine;
use crate::number::Signal;
use crate::session::Options;
use crate::session::wording::io_error_text;
use crate::syntax::{FinalStop, Reader};
use crate::term::error::{Action, Cause, Exception, Formal, Object};
use crate::term::{Atom, Cell, Indicator};

pub struct Files {
    is_sandboxed: bool,
    has_time_limit: bool,
    /// The files being consulted, outermost first.
    pub loading: Vec<PathBuf>,
    /// Each file that has been consulted, and when it had last changed.
    consulted: Vec<(PathBuf, Option<SystemTime>)>,
    /// The name of the `[user]` under way.
    pub user_load: Option<Arc<str>>,
    user_load_count: usize,
    /// The predicate of the latest clause that was read.
    pub previous_predicate: Option<Indicator>,
}

/// The first of a path and the path with `.pl` that is a file, or else the path.
pub fn with_optional_extension(path: PathBuf) -> PathBuf {
    let mut extended = path.clone().into_os_string();
    extended.push(".pl");
    if !path.is_file() && Path::new(&extended).is_file() { extended.into() } else { path }
}

pub(crate) fn open(path: &Path) -> io::Result<File> {
    if path.is_dir() {
        return Err(io::Error::new(io::ErrorKind::IsADirectory, "it is a folder"));
    }
    File::open(path)
}

fn last_change(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|about| about.modified()).ok()
}

/// The name that all paths to one file share.
pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

impl Files {
    pub fn new(options: &Options) -> Self {
        Files {
            is_sandboxed: options.sandboxed,
            has_time_limit: options.timeout.is_some(),
            loading: Vec::new(),
            consulted: Vec::new(),
            user_load: None,
            user_load_count: 0,
            previous_predicate: None,
        }
    }

    /// Looks for a file beside the one that asks, and then in the working folder.
    pub fn locate(&self, name: &str, culprit: Cell) -> Result<PathBuf, Exception> {
        self.check_permission(culprit)?;
        let beside = self.asking_folder().map(|folder| with_optional_extension(folder.join(name)));
        Ok(beside
            .filter(|path| path.exists())
            .unwrap_or_else(|| with_optional_extension(name.into())))
    }

    /// Looks for a program's input, as SWI-Prolog does, only in the working folder.
    pub fn locate_data(&self, name: &str, culprit: Cell) -> Result<PathBuf, Exception> {
        self.check_permission(culprit).map(|()| name.into())
    }

    fn asking_folder(&self) -> Option<&Path> {
        self.loading.last()?.parent()
    }

    /// Every file that a program names is located first, so this is where a sandbox refuses it.
    fn check_permission(&self, culprit: Cell) -> Result<(), Exception> {
        if self.is_sandboxed {
            return Err(Exception::permission_error(Action::Open, Object::SourceSink, culprit)
                .because(Cause::FilesDenied));
        }
        Ok(())
    }

    /// Serves `open/4`, and returns the name of the stream.
    pub fn open_stream(
        &self,
        engine: &mut Engine,
        name: &str,
        alias: Option<&str>,
    ) -> Result<Atom, Exception> {
        let culprit = Cell::from(engine.intern(name));
        let path = self.locate_data(name, culprit)?;
        let input = self
            .open(&path, &engine.cx().signal)
            .map_err(|error| open_failure(&engine.cx().signal, name, culprit, &error))?;
        Ok(engine.add_stream(name, alias, Reader::new(name, input, FinalStop::Required)))
    }

    /// Opens a file so that the signal can cut its reading short.
    pub fn open(&self, path: &Path, signal: &Signal) -> io::Result<BufReader<Stoppable>> {
        // Opening a named pipe waits for its writer, and so does each read.
        let is_special = path.exists() && !path.is_file();
        let owned = path.to_owned();
        let file = if is_special {
            stoppable::wait_for(signal, move || open(&owned))
        } else {
            open(path)
        }?;
        // A read that is left waiting on a terminal would take the next line from the prompt.
        let may_block = is_special && (self.has_time_limit || !file.is_terminal());
        Ok(BufReader::new(Stoppable::new(file, signal.clone(), may_block)))
    }

    pub fn is_loading(&self, path: &Path) -> bool {
        let wanted = identity(path);
        self.loading.iter().any(|open| identity(open) == wanted)
    }

    pub fn record_consult(&mut self, path: &Path) {
        let own = identity(path);
        self.consulted.retain(|(seen, _)| identity(seen) != own);
        self.consulted.push((path.into(), last_change(path)));
    }

    /// The files that have changed since they were consulted.
    pub fn changed(&self) -> Vec<PathBuf> {
        let has_changed = |(path, changed): &&(PathBuf, _)| {
            last_change(path).is_some_and(|now| Some(now) != *changed)
        };
        self.consulted.iter().filter(has_changed).map(|(path, _)| path.clone()).collect()
    }

    pub fn begin_user_load(&mut self) {
        self.user_load_count += 1;
        self.user_load = Some(format!("[user] {}", self.user_load_count).into());
    }
}

/// The error for a file that a program has named, with the atom `culprit`, and that cannot be opened.
pub fn open_failure(signal: &Signal, name: &str, culprit: Cell, error: &io::Error) -> Exception {
    if let Err(reason) = signal.check() {
        return reason.into();
    }
    if error.kind() == io::ErrorKind::NotFound {
        return Formal::Existence(Object::SourceSink, culprit.into()).into();
    }
    let cause = Cause::UnreadableFile { file: name.into(), reason: io_error_text(error) };
    Exception::permission_error(Action::Open, Object::SourceSink, culprit).because(cause)
}
