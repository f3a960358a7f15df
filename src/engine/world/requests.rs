//! What a built-in asks of the engine's caller, and the answer that comes back.

use super::Part;
use super::streams::{Received, Wanted};
use crate::eval::Plot;
use crate::table::FormOptions;
use crate::term::{AtomMarks, Snapshot};

/// What a built-in needs from the world outside the engine.
pub enum Request {
    Halt(Option<i32>),
    Input(InputRequest),
    /// A goal to run at the end of the source that is being read.
    Defer(Snapshot),
    /// A cleanup goal, to run now and once.
    Run(Snapshot),
    Draw(Plot),
    /// Text for standard error.
    ErrorOutput(String),
    Report(Note),
}

/// Something for the user to know, apart from the output.
pub enum Note {
    /// What `time/1` has measured.
    Time { calls: i64, seconds: f64 },
    /// A call has failed under the flag `unknown`.
    UnknownPredicate { name: String, arity: usize },
    /// The file with this name is not UTF-8.
    GuessedEncoding(String),
    /// A file has asked for this library of constraints.
    MissingSolver(String),
    /// A template of `writef/2` has this letter after a `%`.
    UnknownDirective(String),
}

/// A request that needs a file or standard input.
pub enum InputRequest {
    Consult(String),
    ConsultUser,
    /// Consults again the files that have changed.
    Make,
    /// The reply is the rows of a file as a list.
    ReadTable(TableRequest),
    /// The reply is the name of the new stream.
    Open {
        file: String,
        alias: Option<String>,
    },
    /// The reply is `true` or `false`.
    FindFile(String),
    ReadStandardInput(Wanted),
}

pub struct TableRequest {
    pub file: String,
    pub form: FormOptions,
    /// The name of each row's term.
    pub functor: String,
    /// Whether a cell that spells a number becomes one.
    pub converts: bool,
    /// Whether the white space around a text is dropped.
    pub strips: bool,
}

impl From<InputRequest> for Request {
    fn from(request: InputRequest) -> Self {
        Request::Input(request)
    }
}

/// Holds a request until the caller takes it, and its answer until the next built-in does.
#[derive(Default)]
pub struct Mailbox {
    request: Option<Request>,
    reply: Option<Snapshot>,
    received: Option<Received>,
}

impl Mailbox {
    pub fn post_request(&mut self, request: Request) {
        self.request = Some(request);
    }

    pub fn take_request(&mut self) -> Option<Request> {
        self.request.take()
    }

    pub fn post_reply(&mut self, reply: Snapshot) {
        self.reply = Some(reply);
    }

    /// The bytes that a copy of the reply would take.
    pub fn reply_bytes(&self) -> usize {
        self.reply.as_ref().map_or(0, |reply| reply.heap.bytes())
    }

    pub fn take_reply(&mut self) -> Option<Snapshot> {
        self.reply.take()
    }

    /// Leaves what a read has brought.
    pub fn post_received(&mut self, received: Received) {
        self.received = Some(received);
    }

    pub fn take_received(&mut self) -> Option<Received> {
        self.received.take()
    }
}

impl Part for Mailbox {
    /// The very next goal takes what is here, and reserves the space for it.
    fn bytes(&self) -> usize {
        0
    }

    fn mark_atoms(&self, marks: &mut AtomMarks) {
        if let Some(Request::Defer(goal) | Request::Run(goal)) = &self.request {
            goal.heap.mark_atoms(marks);
        }
        if let Some(reply) = &self.reply {
            reply.heap.mark_atoms(marks);
        }
        if let Some(Received::Term(read)) = &self.received {
            read.heap.mark_atoms(marks);
        }
    }
}
