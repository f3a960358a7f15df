//! Help while typing: colours, the matching bracket, the preview, and completion.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::time::{Duration, Instant};

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper};

use super::more::MorePrompt;
use crate::cli::palette::Palette;
use crate::session::{Highlight, Session, escaped};
use crate::syntax::is_alphanumeric;

/// Longer text is not coloured or previewed, so that a large paste stays quick.
const MAX_ASSISTED_BYTES: usize = 20_000;
const PREVIEW_WIDTH: usize = 48;
/// Keys that come sooner than this after the last was dealt with were waiting, as in a paste. Past
/// the length of a line that people type, they get no preview and no colours.
const PASTED_KEY_DELAY: Duration = Duration::from_millis(5);
const TYPED_LINE_BYTES: usize = 160;

pub struct EditorHelper<'a> {
    /// Borrowed elsewhere while a query asks whether to go on.
    session: &'a RefCell<&'a mut Session>,
    palette: Palette,
    question: MorePrompt,
    files: FilenameCompleter,
    /// The lines of this entry that came before the one being typed.
    pub earlier_lines: String,
    /// Whether the line is being drawn for the last time.
    finished: Cell<bool>,
    /// When the latest key had been dealt with, and whether it was part of a paste.
    idle_since: Cell<Instant>,
    is_pasting: Cell<bool>,
}

impl<'a> EditorHelper<'a> {
    pub fn new(
        session: &'a RefCell<&'a mut Session>,
        palette: Palette,
        question: MorePrompt,
    ) -> Self {
        EditorHelper {
            session,
            palette,
            question,
            files: FilenameCompleter::new(),
            earlier_lines: String::new(),
            finished: false.into(),
            idle_since: Instant::now().into(),
            is_pasting: false.into(),
        }
    }

    /// The whole entry so far, unless it is too long to assist with.
    fn entry(&self, line: &str) -> Option<String> {
        (self.earlier_lines.len() + line.len() <= MAX_ASSISTED_BYTES)
            .then(|| format!("{}{line}", self.earlier_lines))
    }
}

impl Helper for EditorHelper<'_> {}

/// The offsets of the bracket at or just before the cursor and of its partner.
fn matching_brackets(
    highlights: &[(Range<usize>, Highlight)],
    cursor: usize,
) -> Option<[usize; 2]> {
    let mut open = Vec::new();
    let mut pairs = Vec::new();
    for (range, highlight) in highlights {
        match *highlight {
            Highlight::Bracket(bracket @ ('(' | '[' | '{')) => open.push((range.start, bracket)),
            Highlight::Bracket(closing) => {
                let partner = open.pop().filter(|&(_, opening)| {
                    matches!((opening, closing), ('(', ')') | ('[', ']') | ('{', '}'))
                });
                pairs.extend(partner.map(|(start, _)| [start, range.start]));
            }
            _ => {}
        }
    }
    [cursor, cursor.wrapping_sub(1)]
        .iter()
        .find_map(|offset| pairs.iter().copied().find(|pair| pair.contains(offset)))
}

impl Highlighter for EditorHelper<'_> {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        let painted = self.painted(line, cursor);
        self.idle_since.set(Instant::now());
        painted
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        self.palette.faint(hint).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.finished.set(kind == CmdKind::ForcedRefresh);
        self.finished.get() || !self.is_pasting.get()
    }
}

impl EditorHelper<'_> {
    fn painted<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        if self.is_pasting.get() && !self.finished.get() && !line.contains(char::is_control) {
            return line.into();
        }
        let (Some(entry), Ok(session)) = (self.entry(line), self.session.try_borrow()) else {
            return line.into();
        };
        let highlights = session.highlights(&entry);
        let start = self.earlier_lines.len();
        let brackets =
            if self.finished.get() { None } else { matching_brackets(&highlights, start + cursor) };
        let paint = |(range, highlight): &(Range<usize>, Highlight)| {
            // A pasted control character takes no column, and must not reach the terminal.
            let text: String = entry[range.start.max(start)..range.end]
                .chars()
                .filter(|c| c.is_whitespace() || !c.is_control())
                .collect();
            match brackets {
                Some(pair) if pair.contains(&range.start) => self.palette.matching_bracket(&text),
                _ => self.palette.syntax(*highlight, &text),
            }
        };
        highlights
            .iter()
            .filter(|(range, _)| range.end > start)
            .map(paint)
            .collect::<String>()
            .into()
    }
}

/// A hint that is only shown, and that no key inserts.
pub struct Preview(String);

impl Hint for Preview {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for EditorHelper<'_> {
    type Hint = Preview;

    fn hint(&self, line: &str, _: usize, _: &Context<'_>) -> Option<Preview> {
        let was_waiting = self.idle_since.get().elapsed() < PASTED_KEY_DELAY;
        self.is_pasting.set(was_waiting && line.len() > TYPED_LINE_BYTES);
        let preview = if self.is_pasting.get() { None } else { self.preview(line) };
        self.idle_since.set(Instant::now());
        preview
    }
}

impl EditorHelper<'_> {
    fn preview(&self, line: &str) -> Option<Preview> {
        if line.is_empty() && !self.earlier_lines.is_empty() {
            let awaited =
                self.session.try_borrow_mut().ok()?.assistant().awaited(&self.entry(line)?)?;
            return Some(Preview(format!("% waiting for {awaited}; Enter ends the term here")));
        }
        if line.trim().is_empty() {
            return None;
        }
        let entry = self.entry(line)?;
        let value = self.session.try_borrow_mut().ok()?.assistant().preview(&entry)?;
        // As a comment, the preview cannot be taken for typed text even without colour.
        Some(Preview(match value.len() {
            length if length <= PREVIEW_WIDTH => format!("  % = {value}"),
            length => format!("  % = {}…{}", &value[..PREVIEW_WIDTH - 12], &value[length - 8..]),
        }))
    }
}

impl Completer for EditorHelper<'_> {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let Ok(session) = self.session.try_borrow() else { return Ok((cursor, Vec::new())) };
        let typed = &line[..cursor];
        let quoted = session.highlights(typed).pop().filter(|(_, last)| *last == Highlight::Quoted);
        let quote = quoted.and_then(|(range, _)| typed[range].chars().next());
        let start = typed.trim_end_matches(is_alphanumeric).len();
        let names_file = typed[..start].ends_with("consult(") || typed[..start].trim_start() == "[";
        if quote.is_some() || names_file {
            let from = if quote.is_some() { 0 } else { start };
            let (offset, mut files) = self.files.complete_path(&line[from..], cursor - from)?;
            for file in &mut files {
                file.display = escaped(&file.display).into_owned();
                file.replacement = file_name_as_term(&file.replacement, quote);
            }
            return Ok((from + offset, files));
        }
        let names = if start == cursor { Vec::new() } else { session.completions(&typed[start..]) };
        Ok((
            start,
            names
                .into_iter()
                .map(|name| Pair { display: name.clone(), replacement: name })
                .collect(),
        ))
    }
}

/// What completes a file name after the `quote` that was typed, if any: `loan` can stand for
/// `loan.pl` without one. A folder leaves its quote open.
fn file_name_as_term(name: &str, quote: Option<char>) -> String {
    let closing = |quote: char| {
        if name.ends_with(std::path::is_separator) { String::new() } else { quote.into() }
    };
    match (quote, name.strip_suffix(".pl")) {
        (Some(quote), _) => format!("{name}{}", closing(quote)),
        (None, Some(stem))
            if stem.starts_with(char::is_lowercase) && stem.chars().all(is_alphanumeric) =>
        {
            stem.into()
        }
        (None, _) => format!("'{}{}", name.replace("\\ ", " "), closing('\'')),
    }
}

impl Validator for EditorHelper<'_> {
    fn validate(&self, _: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(ValidationResult::Valid(self.question.echo().map(String::from)))
    }
}
