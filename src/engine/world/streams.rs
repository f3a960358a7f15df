//! The files that a program has open, and what it may ask of any input.

use std::io;

use crate::number::Context;
use crate::syntax::{MAX_TERM_BYTES, Next, Notation, Piece, Portion, ReadTerm, Reader, Variable};
use crate::term::error::{Action, Exception, Formal, Object, Resource};
use crate::term::{Atom, AtomMarks, Cell, Snapshot, atom};

/// It is well below what an operating system allows, so that files can still be consulted.
pub const MAX_OPEN_STREAMS: usize = 128;
/// What the buffers of a stream hold between reads.
const STREAM_BYTES: usize = 32 << 10;

/// What a program asks of an input.
pub enum Wanted {
    Term,
    Text(Portion),
}

/// What it gets.
pub enum Received {
    /// `Term-Names`, with a list of `Name = Variable`.
    Term(Snapshot),
    Text(Piece),
}

impl Received {
    pub fn term(
        next: Next,
        mut read: ReadTerm,
        notation: &mut Notation,
    ) -> Result<Self, Exception> {
        let term = match next {
            Next::Term => read.term.term(),
            Next::End => {
                read = ReadTerm::default();
                atom::END_OF_FILE.into()
            }
            Next::Unreadable(error) => {
                let excerpt = &read.source_map.excerpt;
                let (line, column) = excerpt.position(error.span);
                let place = format!(
                    "there is a syntax error at {}:{line}:{column}: {}",
                    excerpt.origin,
                    error.fault.name().replace('_', " ")
                );
                return Err(Exception::from(Formal::from(error.fault)).because(place));
            }
        };
        let ReadTerm { term: Snapshot { mut heap, .. }, source_map } = read;
        let pair = |variable: &Variable| {
            let name = notation.atoms.intern(source_map.excerpt.slice(variable.name));
            heap.compound(atom::UNIFY, &[name.into(), Cell::var(variable.address)])
        };
        let pairs: Vec<Cell> = source_map.variables.iter().map(pair).collect();
        let names = heap.list(&pairs);
        let both = heap.compound(atom::MINUS, &[term, names]);
        Ok(Received::Term(Snapshot { constraints: None, root: heap.push(both), heap }))
    }
}

/// The most text that one read may bring. It is in a string that grows, and in the table of atoms.
pub fn max_text_bytes(free_bytes: usize) -> usize {
    (free_bytes / 3).min(MAX_TERM_BYTES)
}

pub fn read_failure(cx: &Context, stream: Atom, error: &io::Error, max_bytes: usize) -> Exception {
    match error.kind() {
        // A read that the signal has cut short has failed for that reason alone.
        _ if let Err(reason) = cx.signal.check() => reason.into(),
        io::ErrorKind::FileTooLarge if max_bytes < MAX_TERM_BYTES => Exception::out_of_memory(),
        io::ErrorKind::FileTooLarge => Exception::from(Formal::Resource(Resource::Input))
            .because("this text is longer than the limit of 64 MiB for one read"),
        kind => Exception::permission_error(Action::Open, Object::SourceSink, Cell::from(stream))
            .because(format!("this input cannot be read: {kind}")),
    }
}

pub struct Stream {
    /// The atom that stands for it in a program.
    pub name: Atom,
    pub alias: Option<Atom>,
    /// The name by which the program opened it.
    pub file: Atom,
    pub reader: Reader<'static>,
}

#[derive(Default)]
pub struct Streams {
    open: Vec<Stream>,
    /// How many have ever been opened. No name is used twice, so a closed stream stays closed.
    pub opened: u64,
    /// Where `read/1` and its like read from, unless that is standard input.
    pub current: Option<Atom>,
}

impl Streams {
    #[inline]
    pub fn bytes(&self) -> usize {
        self.open.len() * STREAM_BYTES
    }

    pub fn is_full(&self) -> bool {
        self.open.len() >= MAX_OPEN_STREAMS
    }

    pub fn add(&mut self, stream: Stream) {
        self.open.push(stream);
    }

    pub fn find(&mut self, name: Atom) -> Option<&mut Stream> {
        self.open.iter_mut().find(|stream| stream.name == name || stream.alias == Some(name))
    }

    pub fn close(&mut self, name: Atom) {
        self.open.retain(|stream| stream.name != name);
        self.current.take_if(|current| *current == name);
    }

    pub fn mark_atoms(&self, marks: &mut AtomMarks) {
        for stream in &self.open {
            for name in [stream.name, stream.file].into_iter().chain(stream.alias) {
                marks.mark(name);
            }
        }
    }
}
