//! An error, warning or note, and how it is laid out.

use std::borrow::Cow;
use std::fmt::{self, Write};
use std::sync::Arc;

use unicode_width::UnicodeWidthStr;

use crate::eval::{PAGE_WIDTH, wrap};
use crate::syntax::{Excerpt, Span, is_unprintable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Warning,
    Note,
}

/// The parts of a diagnostic that may get a colour.
#[derive(Clone, Copy)]
pub(crate) enum Style {
    Alert(Severity),
    Frame,
}

/// What a [`Diagnostic`] is about. The kinds of error are those of ISO Prolog's error terms.
///
/// ```
/// let error = quorem::Session::new().evaluate("1 mod 0").unwrap_err();
/// assert_eq!(error.kind(), quorem::DiagnosticKind::Evaluation);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DiagnosticKind {
    /// The text could not be read.
    Syntax,
    /// A variable had no value where one was needed.
    Instantiation,
    /// A value had the wrong type, or a function is unknown.
    Type,
    /// A value had the right type, but is not among those allowed.
    Domain,
    /// There is no such predicate, file or variable.
    Existence,
    /// The operation is not allowed.
    Permission,
    /// A term cannot be represented, as a cyclic one cannot be written.
    Representation,
    /// An expression has no value, as in a division by zero.
    Evaluation,
    /// A limit on digits, memory, time or input was reached.
    Resource,
    /// The query was stopped by Ctrl-C or an [`InterruptHandle`](crate::InterruptHandle).
    Interrupted,
    /// The program threw a term of its own.
    Thrown,
    /// The call was wrong, as when a formula is given too few values.
    Usage,
    /// It is no error, but the result may not be what was meant.
    Warning,
    /// It is for information only.
    Note,
}

/// An error or a warning, in plain words and with its place. It displays as the command prints it.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    severity: Severity,
    message: String,
    kind: DiagnosticKind,
    term: Option<String>,
    hides_term: bool,
    hints: Vec<String>,
    place: Option<Location>,
    /// The query that led to a fault in a clause, as `file:line`.
    caller: Option<String>,
}

#[derive(Clone, Debug)]
struct Location {
    origin: Arc<str>,
    line: usize,
    column: usize,
    /// The source line, escaped and cut to fit: before the mark, under it, and after it.
    quote: [String; 3],
}

/// `text` with the characters that a terminal would obey spelled out.
pub(crate) fn escaped(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    let spell = |c: char| match c {
        '\t' => " ".into(),
        _ if is_unprintable(c) => format!("\\x{:x}\\", u32::from(c)),
        _ => c.to_string(),
    };
    text.chars().map(spell).collect::<String>().into()
}

/// The start of `text`, in at most `most` characters.
fn head(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some(_) => text.chars().take(most.saturating_sub(1)).chain(['…']).collect(),
        None => text.into(),
    }
}

/// The end of `text`, in at most `most` characters.
fn tail(text: &str, most: usize) -> String {
    let reversed: String = text.chars().rev().take(most + 1).collect();
    head(&reversed, most).chars().rev().collect()
}

impl Location {
    fn new(excerpt: &Excerpt, span: Span) -> Self {
        const QUOTE_WIDTH: usize = 72;
        let [before, marked, after] = excerpt.split(span);
        let before = before.rsplit('\n').next().unwrap_or(before);
        let (marked, after) =
            marked.split_once('\n').map_or((marked, after), |(first, _)| (first, ""));
        let marked = head(marked, 30);
        let after = head(after.split('\n').next().unwrap_or(after), QUOTE_WIDTH);
        let free_columns = QUOTE_WIDTH - marked.chars().count();
        let before = tail(before, free_columns - after.chars().count().min(free_columns / 3));
        let after = head(&after, free_columns - before.chars().count());
        let (line, column) = excerpt.position(span);
        let quote = [before, marked, after].map(|part| escaped(&part).into_owned());
        Location { origin: excerpt.origin.clone(), line, column, quote }
    }
}

impl Diagnostic {
    pub(crate) fn new(severity: Severity, message: impl AsRef<str>) -> Self {
        let message = escaped(message.as_ref()).into_owned();
        let kind = match severity {
            Severity::Error => DiagnosticKind::Usage,
            Severity::Warning => DiagnosticKind::Warning,
            Severity::Note => DiagnosticKind::Note,
        };
        Diagnostic(Box::new(Details {
            severity,
            kind,
            message,
            term: None,
            hides_term: false,
            hints: Vec::new(),
            place: None,
            caller: None,
        }))
    }

    pub(crate) fn error(message: impl AsRef<str>) -> Self {
        Diagnostic::new(Severity::Error, message)
    }

    pub(crate) fn warning(message: impl AsRef<str>) -> Self {
        Diagnostic::new(Severity::Warning, message)
    }

    pub(crate) fn note(message: impl AsRef<str>) -> Self {
        Diagnostic::new(Severity::Note, message)
    }

    pub(crate) fn at(mut self, excerpt: &Excerpt, span: Span) -> Self {
        // A cleanup goal is built at run time, and has no text.
        self.0.place = (excerpt.line > 0).then(|| Location::new(excerpt, span));
        self
    }

    /// The same fault in other words, and without its hints or its place.
    pub(crate) fn reworded(&self, message: impl AsRef<str>) -> Self {
        let mut new = Diagnostic::new(self.0.severity, message);
        new.0.term.clone_from(&self.0.term);
        new.0.kind = self.0.kind;
        new.0.hides_term = self.0.hides_term;
        new
    }

    pub(crate) fn called_from(mut self, query: &Excerpt) -> Self {
        self.0.caller = Some(format!("{}:{}", escaped(&query.origin), query.line));
        self
    }

    pub(crate) fn with_term(mut self, term: String, kind: DiagnosticKind) -> Self {
        self.0.term = Some(term);
        self.0.kind = kind;
        self
    }

    pub(crate) fn hiding_term(mut self) -> Self {
        self.0.hides_term = true;
        self
    }

    pub(crate) fn hint(mut self, hints: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.0.hints.extend(hints.into_iter().map(|hint| escaped(hint.as_ref()).into_owned()));
        self
    }

    #[cfg(feature = "playground")]
    pub(crate) fn severity(&self) -> Severity {
        self.0.severity
    }

    pub(crate) fn is_note(&self) -> bool {
        self.0.severity == Severity::Note
    }

    /// What it is about, for a caller that handles some errors in its own way.
    pub fn kind(&self) -> DiagnosticKind {
        self.0.kind
    }

    /// What is wrong, in plain words.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Suggestions that might put it right.
    pub fn hints(&self) -> impl Iterator<Item = &str> {
        self.0.hints.iter().map(String::as_str)
    }

    /// The `Formal` of an exception `error(Formal, _)`, or else the whole ball, as `writeq/1`
    /// prints it. A warning has none.
    pub fn term(&self) -> Option<&str> {
        self.0.term.as_deref()
    }

    /// The name of the file or text in which the fault lies.
    pub fn file(&self) -> Option<&str> {
        self.0.place.as_ref().map(|place| &*place.origin)
    }

    /// The line of the part at fault, counted from one.
    pub fn line(&self) -> Option<usize> {
        self.0.place.as_ref().map(|place| place.line)
    }

    /// The column of the part at fault, counted in characters from one.
    pub fn column(&self) -> Option<usize> {
        self.0.place.as_ref().map(|place| place.column)
    }

    /// The lines to show, each ending in a line break. Unfolded, a message is one line for `grep`.
    pub(crate) fn render(&self, folded: bool, paint: &dyn Fn(Style, &str) -> String) -> String {
        let Details { severity, message, term, hints, place, caller, .. } = &*self.0;
        let width = if folded { PAGE_WIDTH } else { usize::MAX };
        let alert = |text: &str| paint(Style::Alert(*severity), text);
        let title = match severity {
            Severity::Error => "error:",
            Severity::Warning => "warning:",
            Severity::Note => "note:",
        };
        let mut out = format!("{} ", alert(title));
        wrap(&mut out, message, title.len() + 1, width);
        let margin = " ".repeat(place.as_ref().map_or(1, |place| place.line.to_string().len()));
        let frame = |text: &str| paint(Style::Frame, &format!("{margin}{text}"));
        let shown_term = if self.0.hides_term { None } else { term.as_deref() };
        let mut term = shown_term.map(|term| head(&escaped(term), 200));
        if let Some(Location { origin, line, column, quote: [before, marked, after] }) = place {
            let indent = " ".repeat(before.width());
            let marks = "^".repeat(marked.width().max(1));
            let fits = |term: &mut String| {
                margin.len() + 4 + indent.len() + marks.len() + term.len() <= PAGE_WIDTH
            };
            let label = term.take_if(fits).map_or(marks.clone(), |term| format!("{marks} {term}"));
            let caller = caller
                .as_ref()
                .map_or(String::new(), |query| format!(", for the query at {query}"));
            let _ = writeln!(out, "{} {}:{line}:{column}{caller}", frame("-->"), escaped(origin));
            let _ = writeln!(
                out,
                "{} {}",
                paint(Style::Frame, &format!("{line} |")),
                [&**before, marked, after].concat().trim_end()
            );
            let _ = writeln!(out, "{} {indent}{}", frame(" |"), alert(&label));
        }
        for (label, text) in term
            .iter()
            .map(|term| (" = term:", term))
            .chain(hints.iter().map(|hint| (" = hint:", hint)))
        {
            let _ = write!(out, "{} ", frame(label));
            wrap(&mut out, text, margin.len() + label.len() + 1, width);
        }
        out
    }
}

impl std::error::Error for Diagnostic {}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.render(false, &|_, text| text.into()).trim_end())
    }
}
