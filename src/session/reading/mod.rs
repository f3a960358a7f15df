//! Where terms come from, and what each is for: scripts, files, standard input, and values that
//! are given from outside.

mod classify;
mod conditions;
mod consult;
mod external_values;
mod files;
mod input;
mod script;
mod source;
mod stoppable;
#[cfg(feature = "playground")]
mod storing;
mod table_term;

use std::ops::ControlFlow::Continue;

pub use classify::{TermKind, term_kind};
pub use external_values::{ExternalValues, external_value};
use files::Files;
pub(crate) use files::open;
use input::StandardInput;
pub use source::{Source, SourceKind, has_only_clauses, only_term};

use super::Options;
use super::answering::{Answerer, Flow, InputProvider, Listener};
use crate::engine::InputRequest;
use crate::term::{Atom, Heap, Snapshot, atom};

/// All that a session knows of the text that it has read and may read.
pub struct Sources {
    files: Files,
    pub input: StandardInput,
    pub external: ExternalValues,
    /// Whether the lines that only keep a value print nothing.
    pub is_quiet: bool,
}

impl Sources {
    pub fn new(options: &Options) -> Self {
        Sources {
            files: Files::new(options),
            input: StandardInput::new(options),
            external: ExternalValues::default(),
            is_quiet: false,
        }
    }

    /// Whether `[user]` has made a term on its own a fact.
    pub fn is_loading_user(&self) -> bool {
        self.files.user_load.is_some()
    }

    pub fn end_user_load(&mut self) {
        self.files.user_load = None;
    }
}

/// Reads sources, and hands their clauses and queries to the answerer.
pub struct Loader<'a> {
    pub answerer: &'a mut Answerer,
    pub sources: &'a mut Sources,
    pub listener: &'a mut dyn Listener,
}

fn reply_of(name: Atom) -> Snapshot {
    let mut heap = Heap::default();
    Snapshot { constraints: None, root: heap.push(name.into()), heap }
}

impl InputProvider for Sources {
    fn serve(
        &mut self,
        answerer: &mut Answerer,
        request: InputRequest,
        listener: &mut dyn Listener,
    ) -> Flow {
        let reply = match request {
            InputRequest::Consult(name) => {
                return Loader { answerer, sources: self, listener }.consult_for_query(&name);
            }
            InputRequest::Make => return Loader { answerer, sources: self, listener }.make(),
            InputRequest::ConsultUser => {
                self.files.begin_user_load();
                return Continue(());
            }
            InputRequest::ReadTable(request) => {
                table_term::read(&mut answerer.engine, &self.files, &request)
            }
            InputRequest::Open { file, alias } => {
                self.files.open_stream(&mut answerer.engine, &file, alias.as_deref()).map(reply_of)
            }
            InputRequest::FindFile(name) => {
                let path = self.files.locate_data(&name, answerer.engine.intern(&name).into());
                path.map(|path| reply_of(if path.is_file() { atom::TRUE } else { atom::FALSE }))
            }
            InputRequest::ReadStandardInput(wanted) => {
                let received = self.input.read(&wanted, answerer, listener);
                answerer.engine.receive(received);
                return Continue(());
            }
        };
        // A read that the signal has cut short has failed for that reason alone.
        let stopped = answerer.engine.cx().signal.check().err();
        answerer.engine.reply(reply.map_err(|error| stopped.map_or(error, Into::into)));
        Continue(())
    }
}
