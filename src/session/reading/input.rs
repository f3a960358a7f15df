//! Standard input, which a piped script and its own `read/1` share.

use std::io::{self, BufReader, Read};

use super::stoppable::Stoppable;
use crate::engine::{Received, Wanted, max_text_bytes, read_failure};
use crate::number::Context;
use crate::session::Options;
use crate::session::answering::{Answerer, Listener};
use crate::syntax::{
    Characters, FinalStop, Next, Notation, Piece, Portion, ReadTerm, Reader, TokenKind,
};
use crate::term::Cell;
use crate::term::error::{Action, Cause, Exception, Object};

/// What was read last. It decides whether the blank rest of a line is there for a program to read.
#[derive(Clone, Copy, PartialEq)]
enum Previous {
    ScriptTerm,
    ProgramTerm,
    Text,
}

pub struct StandardInput {
    is_sandboxed: bool,
    has_time_limit: bool,
    /// What to read in place of the process's own standard input, until the reader takes it.
    stream: Option<Box<dyn Read + Send>>,
    /// It is made on first use.
    reader: Option<Reader<'static>>,
    /// What a person has typed after what was asked for.
    typed_ahead: String,
    previous: Previous,
}

/// A person at a terminal, who is asked for a line whenever more text is needed.
struct Keyboard<'a> {
    typed_ahead: &'a mut String,
    answerer: &'a mut Answerer,
    listener: &'a mut dyn Listener,
}

impl Keyboard<'_> {
    /// Tells whether a line came.
    fn ask_for_line(&mut self) -> bool {
        let line = self.answerer.deadline.paused(|| self.listener.ask_for_line());
        line.map(|line| *self.typed_ahead += &(line + "\n")).is_some()
    }

    /// Asks for lines until they hold a term, and returns its text.
    fn term_text(&mut self) -> String {
        loop {
            let mut tokens = self.answerer.engine.lexer().tokens(self.typed_ahead);
            let end = tokens.find(|token| token.kind == TokenKind::End);
            drop(tokens);
            if let Some(end) = end {
                return self.typed_ahead.drain(..end.span.range().end).collect();
            }
            if !self.ask_for_line() {
                return std::mem::take(self.typed_ahead);
            }
        }
    }
}

impl Characters for Keyboard<'_> {
    fn available(&mut self) -> io::Result<&str> {
        if self.typed_ahead.is_empty() {
            self.ask_for_line();
        }
        Ok(self.typed_ahead)
    }

    fn consume(&mut self, bytes: usize) {
        self.typed_ahead.drain(..bytes);
    }
}

impl StandardInput {
    pub fn new(options: &Options) -> Self {
        StandardInput {
            is_sandboxed: options.sandboxed,
            has_time_limit: options.timeout.is_some(),
            stream: None,
            reader: None,
            typed_ahead: String::new(),
            previous: Previous::Text,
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
        self.previous = Previous::ScriptTerm;
        let reader = self.reader(cx);
        // A term that `read/1` asks for needs its full stop, also in the calculator.
        reader.obeys_lines = true;
        let next = reader.next(notation, cx, read, &mut || listener.flush());
        reader.obeys_lines = false;
        (next, reader.take_encoding_guess(read))
    }

    /// Serves a program's own read.
    pub fn read(
        &mut self,
        wanted: &Wanted,
        answerer: &mut Answerer,
        listener: &mut dyn Listener,
    ) -> Result<Received, Exception> {
        let name = answerer.engine.intern("user_input");
        if self.is_sandboxed {
            return Err(Exception::permission_error(
                Action::Open,
                Object::SourceSink,
                Cell::from(name),
            )
            .because(Cause::StandardInputDenied));
        }
        let max_bytes = max_text_bytes(answerer.engine.free_bytes());
        let failure = |cx: &Context, error| read_failure(cx, name, &error, max_bytes);
        match wanted {
            Wanted::Term => {
                let mut read = ReadTerm::default();
                let next = self.read_term(&mut read, answerer, listener);
                let (notation, cx) = answerer.engine.notation_and_context();
                Received::term(next.map_err(|error| failure(cx, error))?, read, notation)
            }
            Wanted::Text(portion) => self
                .read_text(portion, max_bytes, answerer, listener)
                .map(Received::Text)
                .map_err(|error| failure(answerer.engine.cx(), error)),
        }
    }

    fn read_term(
        &mut self,
        read: &mut ReadTerm,
        answerer: &mut Answerer,
        listener: &mut dyn Listener,
    ) -> io::Result<Next> {
        self.previous = Previous::ProgramTerm;
        let typed = listener.is_interactive().then(|| {
            Keyboard { typed_ahead: &mut self.typed_ahead, answerer, listener }.term_text()
        });
        let (notation, cx) = answerer.engine.notation_and_context();
        match typed {
            Some(text) => Reader::new("stdin", text.as_bytes(), FinalStop::Optional).next(
                notation,
                cx,
                read,
                &mut || {},
            ),
            None => self.reader(cx).next(notation, cx, read, &mut || listener.flush()),
        }
    }

    fn read_text(
        &mut self,
        portion: &Portion,
        max_bytes: usize,
        answerer: &mut Answerer,
        listener: &mut dyn Listener,
    ) -> io::Result<Piece> {
        let starts_on_next_line = match std::mem::replace(&mut self.previous, Previous::Text) {
            Previous::ScriptTerm => true,
            Previous::ProgramTerm => matches!(portion, Portion::Until(_)),
            Previous::Text => false,
        };
        if listener.is_interactive() {
            if starts_on_next_line && self.typed_ahead.trim().is_empty() {
                self.typed_ahead.clear();
            }
            let mut keyboard = Keyboard { typed_ahead: &mut self.typed_ahead, answerer, listener };
            return portion.read(&mut keyboard, max_bytes);
        }
        let reader = self.reader(answerer.engine.cx());
        if starts_on_next_line {
            reader.pass_blank_rest_of_line(&mut || listener.flush())?;
        }
        reader.text(portion, max_bytes, &mut || listener.flush())
    }
}
