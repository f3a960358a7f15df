//! Standard input, which a piped script and its own `read/1` share.

use std::io::{self, BufRead, BufReader};

use crate::session::{Listener, Session, io_error_text};
use crate::syntax::{FinalStop, Next, ReadTerm, Reader, TokenKind};
use crate::term::error::{Action, Exception, Formal, Object};
use crate::term::{Cell, Heap, Snapshot, atom};

#[derive(Default)]
pub struct StandardInput {
    reader: Option<Reader<'static>>,
    /// What a person has typed after the term that was asked for.
    typed: String,
}

impl StandardInput {
    pub fn reader(&mut self) -> &mut Reader<'static> {
        self.reader.get_or_insert_with(|| {
            Reader::new("stdin", BufReader::new(io::stdin()), FinalStop::RequiredByIso)
        })
    }
}

fn only(mut heap: Heap, term: Cell) -> Snapshot {
    Snapshot { root: heap.push(term), heap }
}

impl Session {
    pub(crate) fn set_input(&mut self, input: impl BufRead + Send + 'static) {
        self.input.reader = Some(Reader::new("stdin", input, FinalStop::RequiredByIso));
    }

    fn refuse_input(&mut self, why: String) -> Exception {
        let stream = Cell::from(self.engine.settings().0.atoms.intern("user_input"));
        Exception::permission_error(Action::Open, Object::SourceSink, stream).because(why)
    }

    fn may_read(&mut self) -> Result<(), Exception> {
        if self.options.sandboxed {
            Err(self.refuse_input("this session is denied standard input".into()))
        } else {
            Ok(())
        }
    }

    /// Asks a person for lines until they hold a term, and returns its text.
    fn typed_term(&mut self, listener: &mut dyn Listener) -> String {
        loop {
            let lexer = self.engine.notation().lexer(self.engine.cx());
            let end = lexer.tokens(&self.input.typed).find(|token| token.kind == TokenKind::End);
            if let Some(end) = end {
                return self.input.typed.drain(..end.span.range().end).collect();
            }
            match listener.ask_for_line() {
                Some(line) => self.input.typed += &(line + "\n"),
                None => return std::mem::take(&mut self.input.typed),
            }
        }
    }

    pub(in crate::session) fn input_term(
        &mut self,
        listener: &mut dyn Listener,
    ) -> Result<Snapshot, Exception> {
        self.may_read()?;
        let (mut read, typed) =
            (ReadTerm::default(), listener.is_interactive().then(|| self.typed_term(listener)));
        let (notation, environment) = self.engine.settings();
        let next = match typed {
            Some(text) => Reader::new("stdin", text.as_bytes(), FinalStop::Optional).next(
                notation,
                &environment.cx,
                &mut read,
                &mut || {},
            ),
            None => self
                .input
                .reader()
                .next(notation, &environment.cx, &mut read, &mut || listener.flush()),
        };
        match next.map_err(|error| {
            self.refuse_input(format!("cannot read stdin: {}", io_error_text(&error)))
        })? {
            Next::Term => Ok(read.term),
            Next::Unreadable(error) => Err(Formal::from(error.fault).into()),
            Next::End => Ok(only(Heap::default(), atom::END_OF_FILE.into())),
        }
    }

    /// A list of one atom, or at the end of the input an empty one.
    pub(in crate::session) fn input_line(
        &mut self,
        listener: &mut dyn Listener,
    ) -> Result<Snapshot, Exception> {
        self.may_read()?;
        let line = if listener.is_interactive() {
            Ok(listener.ask_for_line())
        } else {
            self.input.reader().line(&mut || listener.flush())
        };
        let line = line.map_err(|error| {
            self.refuse_input(format!("cannot read stdin: {}", io_error_text(&error)))
        })?;
        let (mut heap, name) =
            (Heap::default(), line.map(|line| self.engine.settings().0.atoms.intern(&line).into()));
        let list = heap.list(name.as_slice());
        Ok(only(heap, list))
    }
}
