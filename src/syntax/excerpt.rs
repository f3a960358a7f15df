//! Places in source text.

use std::ops::Range;
use std::sync::Arc;

/// Bytes counted from the first token of a term.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    start: u32,
    end: u32,
}

impl From<Range<usize>> for Span {
    #[inline]
    fn from(range: Range<usize>) -> Self {
        Span { start: range.start as u32, end: range.end as u32 }
    }
}

impl Span {
    /// The first character of a term.
    pub const START: Span = Span { start: 0, end: 1 };
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }
}

/// The text of one term, with some of what shares its first and last line.
#[derive(Clone, Debug, Default)]
pub struct Excerpt {
    /// The name of the file or other source.
    pub origin: Arc<str>,
    pub text: String,
    /// The offset of the term in `text`.
    pub lead: usize,
    /// Where the term starts in the source, counted from one; the column in characters.
    pub line: usize,
    pub column: usize,
}

impl Excerpt {
    /// The text before a span, of it, and after it.
    pub fn split(&self, span: Span) -> [&str; 3] {
        let bound = |offset: usize| self.text.floor_char_boundary(self.lead + offset);
        let start = bound(span.range().start);
        let end = bound(span.range().end);
        [&self.text[..start], &self.text[start..end], &self.text[end..]]
    }

    pub fn slice(&self, span: Span) -> &str {
        self.text
            .get(self.lead + span.range().start..self.lead + span.range().end)
            .unwrap_or_default()
    }

    /// The line and column at which a span starts.
    pub fn position(&self, span: Span) -> (usize, usize) {
        advanced((self.line, self.column), &self.split(span)[0][self.lead..])
    }
}

/// The line and column that follow `text`.
#[inline]
pub(super) fn advanced(position: (usize, usize), text: &str) -> (usize, usize) {
    let mut line = position.0;
    let mut column = position.1;
    let mut rest = text;
    while let Some((_, after)) = rest.split_once('\n') {
        line += 1;
        column = 1;
        rest = after;
    }
    (line, column + if rest.is_ascii() { rest.len() } else { rest.chars().count() })
}
