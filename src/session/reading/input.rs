//! Standard input, which a piped script and its own `read/1` share.

use std::io::{self, BufReader, Read};

use super::stoppable::Stoppable;
use crate::engine::Engine;
use crate::number::Context;
use crate::session::Options;
use crate::session::answering::{Answerer, Listener};
use crate::session::wording::io_error_text;
use crate::syntax::{FinalStop, MAX_TERM_BYTES, Next, Notation, ReadTerm, Reader, TokenKind};
use crate::term::error::{Action, Exception, Formal, Object, Resource};
use crate::term::{Cell, Heap, Snapshot, atom};

pub struct StandardInput {
    is_sandboxed: bool,
    has_time_limit: bool,
    /// What to read in place of the process's own standard input, until the reader takes it.
    stream: Option<Box<dyn Read + Send>>,
    /// It is made on first use.
    reader: Option<Reader<'static>>,
    /// What a person has typed after the term that was asked for.
    typed_ahead: String,
}

fn snapshot_of(mut heap: Heap, term: Cell) -> Snapshot {
    Snapshot { constraints: None, root: heap.push(term), heap }
}

fn refusal(engine: &mut Engine, why: String) -> Exception {
    let stream = Cell::from(engine.intern("user_input"));
    Exception::permission_error(Action::Open, Object::SourceSink, stream).because(why)
}

fn read_error(engine: &mut Engine, error: &io::Error) -> Exception {
    refusal(engine, format!("cannot read stdin: {}", io_error_text(error)))
}

impl StandardInput {
    pub fn new(options: &Options) -> Self {
        StandardInput {
            is_sandboxed: options.sandboxed,
            has_time_limit: options.timeout.is_some(),
            stream: None,
            reader: None,
            typed_ahead: String::new(),
        }
    }

    pub fn set_stream(&mut self, stream: impl Read + Send + 'static) {
        self.stream = Some(Box::new(stream));
    }

    fn reader(&mut self, cx: &Context) -> &mut Reader<'static> {
        self.reader.get_or_insert_with(|| {
            let stream = self.stream.take().unwrap_or_else(|| Box::new(io::stdin()));
            let stream = Stoppable::new(stream, cx.signal.clone(), self.has_time_limit);
            Reader::new("stdin", BufReader::new(stream), FinalStop::RequiredByIso)
        })
    }

    /// Reads a term of a script, and tells whether it is the first whose encoding had to be guessed.
    pub fn next_script_term(
        &mut self,
        notation: &mut Notation,
        cx: &Context,
        read: &mut ReadTerm,
        listener: &mut dyn Listener,
    ) -> (io::Result<Next>, bool) {
        let reader = self.reader(cx);
        // A term that `read/1` asks for needs its full stop, also in the calculator.
        reader.obeys_lines = true;
        let next = reader.next(notation, cx, read, &mut || listener.flush());
        reader.obeys_lines = false;
        (next, reader.take_encoding_guess(read))
    }

    fn check_permission(&self, engine: &mut Engine) -> Result<(), Exception> {
        if self.is_sandboxed {
            return Err(refusal(engine, "this session is denied standard input".into()));
        }
        Ok(())
    }

    /// Asks a person for lines until they hold a term, and returns its text.
    fn ask_for_term(&mut self, answerer: &mut Answerer, listener: &mut dyn Listener) -> String {
        loop {
            let end = answerer
                .engine
                .lexer()
                .tokens(&self.typed_ahead)
                .find(|token| token.kind == TokenKind::End);
            if let Some(end) = end {
                return self.typed_ahead.drain(..end.span.range().end).collect();
            }
            match answerer.deadline.paused(|| listener.ask_for_line()) {
                Some(line) => self.typed_ahead += &(line + "\n"),
                None => return std::mem::take(&mut self.typed_ahead),
            }
        }
    }

    /// Serves `read/1`.
    pub fn read_term(
        &mut self,
        answerer: &mut Answerer,
        listener: &mut dyn Listener,
    ) -> Result<Snapshot, Exception> {
        self.check_permission(&mut answerer.engine)?;
        let typed = listener.is_interactive().then(|| self.ask_for_term(answerer, listener));
        let mut read = ReadTerm::default();
        let (notation, cx) = answerer.engine.notation_and_context();
        let next = match typed {
            Some(text) => Reader::new("stdin", text.as_bytes(), FinalStop::Optional).next(
                notation,
                cx,
                &mut read,
                &mut || {},
            ),
            None => self.reader(cx).next(notation, cx, &mut read, &mut || listener.flush()),
        };
        match next.map_err(|error| read_error(&mut answerer.engine, &error))? {
            Next::Term => Ok(read.term),
            Next::Unreadable(error) => Err(Formal::from(error.fault).into()),
            Next::End => Ok(snapshot_of(Heap::default(), atom::END_OF_FILE.into())),
        }
    }

    /// The next line as a list of one atom, or an empty list at the end of the input.
    pub fn read_line(
        &mut self,
        answerer: &mut Answerer,
        listener: &mut dyn Listener,
    ) -> Result<Snapshot, Exception> {
        self.check_permission(&mut answerer.engine)?;
        // The line is in the reader's buffer, in a string, and in the table of atoms.
        let max_bytes = answerer.engine.free_bytes() / 3;
        let line = match listener.is_interactive() {
            true => Ok(answerer.deadline.paused(|| listener.ask_for_line())),
            false => self.reader(answerer.engine.cx()).line(max_bytes, &mut || listener.flush()),
        };
        let line = line.map_err(|error| match error.kind() {
            io::ErrorKind::FileTooLarge if max_bytes < MAX_TERM_BYTES => Exception::out_of_memory(),
            io::ErrorKind::FileTooLarge => Exception::from(Formal::Resource(Resource::Input))
                .because("this line is longer than the limit of 64 MiB"),
            _ => read_error(&mut answerer.engine, &error),
        })?;
        let atom = line.map(|line| answerer.engine.intern(&line).into());
        let mut heap = Heap::default();
        let list = heap.list(atom.as_slice());
        Ok(snapshot_of(heap, list))
    }
}
