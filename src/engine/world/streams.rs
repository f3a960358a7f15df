//! The files that a program has open, and what it may ask of any input.

use std::io;

use super::Part;
use crate::number::Context;
use crate::syntax::{MAX_TERM_BYTES, Next, Notation, Piece, Portion, ReadTerm, Reader, Variable};
use crate::term::error::{Action, Cause, Exception, Formal, Object, Resource};
use crate::term::{Atom, AtomMarks, Atoms, Cell, Snapshot, atom};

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
                let file = excerpt.origin.to_string();
                let cause = Cause::Syntax { file, line, column, fault: error.fault.name() };
                return Err(Exception::from(Formal::from(error.fault)).because(cause));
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
        io::ErrorKind::FileTooLarge => {
            Exception::from(Formal::Resource(Resource::Input)).because(Cause::TextTooLong)
        }
        kind => Exception::permission_error(Action::Open, Object::SourceSink, Cell::from(stream))
            .because(Cause::UnreadableInput(kind)),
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
    opened: u64,
    /// Where `read/1` and its like read from, unless that is standard input.
    current: Option<Atom>,
}

impl Streams {
    pub fn is_full(&self) -> bool {
        self.open.len() >= MAX_OPEN_STREAMS
    }

    /// Lets the program read a file that it has asked to open, and returns the stream's name.
    pub fn add(
        &mut self,
        atoms: &mut Atoms,
        file: &str,
        alias: Option<&str>,
        reader: Reader<'static>,
    ) -> Atom {
        self.opened += 1;
        let name = atoms.intern(&format!("<stream>({})", self.opened));
        let file = atoms.intern(file);
        let alias = alias.map(|alias| atoms.intern(alias));
        self.open.push(Stream { name, alias, file, reader });
        name
    }

    pub fn current(&self) -> Option<Atom> {
        self.current
    }

    pub fn set_current(&mut self, name: Option<Atom>) {
        self.current = name;
    }

    pub fn find(&mut self, name: Atom) -> Option<&mut Stream> {
        self.open.iter_mut().find(|stream| stream.name == name || stream.alias == Some(name))
    }

    pub fn close(&mut self, name: Atom) {
        self.open.retain(|stream| stream.name != name);
        self.current.take_if(|current| *current == name);
    }
}

impl Part for Streams {
    #[inline]
    fn bytes(&self) -> usize {
        self.open.len() * STREAM_BYTES
    }

    fn mark_atoms(&self, marks: &mut AtomMarks) {
        for stream in &self.open {
            for name in [stream.name, stream.file].into_iter().chain(stream.alias) {
                marks.mark(name);
            }
        }
    }
}
