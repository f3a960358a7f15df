//! A text to read, and how its terms are meant.

use std::io::BufRead;
use std::sync::Arc;

use crate::session::answering::Answerer;
use crate::session::wording::Diagnostic;
use crate::syntax::{FinalStop, Next, ReadTerm, Reader};
use crate::term::atom;

/// What a term on its own means.
#[derive(Clone, PartialEq)]
pub enum SourceKind {
    /// A query or an expression.
    Script,
    /// A fact, which belongs to the named file.
    Program(Arc<str>),
    /// A goal whose answer is not shown.
    Goals,
    /// A goal whose answer is not shown, and whose failure is no error.
    Tests,
}

pub struct Source<'a> {
    pub(super) name: Arc<str>,
    /// `None` for standard input, whose reader is the session's.
    pub(super) reader: Option<Reader<'a>>,
    pub(super) kind: SourceKind,
    /// Whether it is the text of an option or of one call of the library. The names that are
    /// given from outside are bound there.
    pub(super) is_argument: bool,
}

impl<'a> Source<'a> {
    pub fn new(
        name: &str,
        input: impl BufRead + Send + 'a,
        kind: SourceKind,
        final_stop: FinalStop,
    ) -> Self {
        Source {
            name: name.into(),
            reader: Some(Reader::new(name, input, final_stop)),
            kind,
            is_argument: false,
        }
    }

    /// A Prolog file keeps to full stops and to Prolog's `=`, also in the calculator.
    pub(super) fn is_prolog_file(&self) -> bool {
        matches!(self.kind, SourceKind::Program(_)) && self.name.ends_with(".pl")
    }

    pub fn standard_input(kind: SourceKind) -> Self {
        Source { name: "stdin".into(), reader: None, kind, is_argument: false }
    }

    /// The text of a command-line option or of one call of the library.
    pub fn argument(name: &str, text: &'a str, kind: SourceKind) -> Self {
        Source {
            is_argument: true,
            ..Source::new(name, text.as_bytes(), kind, FinalStop::Optional)
        }
    }
}

/// The one term of a text, which needs no full stop. With `obeys_lines`, the calculator ends a
/// term at the end of its line.
pub fn only_term(
    answerer: &mut Answerer,
    origin: &str,
    text: &str,
    obeys_lines: bool,
) -> Result<ReadTerm, Diagnostic> {
    let mut reader = Reader::new(origin, text.as_bytes(), FinalStop::Optional);
    reader.obeys_lines = obeys_lines;
    let mut read = ReadTerm::default();
    let (notation, cx) = answerer.engine.notation_and_context();
    let mut next =
        |read: &mut ReadTerm| reader.next(notation, cx, read, &mut || {}).unwrap_or(Next::End);
    match (next(&mut read), next(&mut ReadTerm::default())) {
        (Next::Term, Next::End) => Ok(read),
        (Next::Unreadable(error), _) => {
            Err(answerer.describe_syntax_error(error, &read.source_map.excerpt))
        }
        _ => Err(Diagnostic::error(format!("{origin} must be exactly one term here"))),
    }
}

/// Whether a script would only store clauses, and neither ask nor run anything.
pub fn has_only_clauses(answerer: &mut Answerer, script: &str) -> bool {
    let mut reader = Reader::new("", script.as_bytes(), FinalStop::Optional);
    reader.obeys_lines = true;
    let mut read = ReadTerm::default();
    let (notation, cx) = answerer.engine.notation_and_context();
    loop {
        match reader.next(notation, cx, &mut read, &mut || {}) {
            Ok(Next::End) => return true,
            Ok(Next::Term) if read.term.term() == atom::END_OF_FILE.into() => return true,
            Ok(Next::Term)
                if [atom::NECK, atom::GRAMMAR_RULE]
                    .iter()
                    .any(|&name| read.term.term().is(name, 2)) => {}
            _ => return false,
        }
    }
}
