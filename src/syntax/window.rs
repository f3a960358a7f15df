//! The part of a text stream that is in memory: the term being read, and a little around it.

use std::io::{self, BufRead};
use std::sync::Arc;

use super::chars::is_layout;
use super::decode::Decoder;
use super::excerpt::advanced;
use super::{Characters, Excerpt, full_width};

/// How much of the line before and after a term is kept for messages.
const CONTEXT_BYTES: usize = 120;
/// From this length on, unfinished text is not looked at again after every read.
const LONG_BYTES: usize = 64 << 10;

/// Called before each read, which may block.
pub type Waiting<'a> = &'a mut dyn FnMut();

pub struct Window<'a> {
    decoder: Decoder<'a>,
    origin: Arc<str>,
    buffer: String,
    pub more_input: bool,
    /// The offset of the last layout in the buffer.
    settled: usize,
    /// The offset, line and column of the term being read.
    start: usize,
    pub position: (usize, usize),
    /// Bytes of that term scanned so far.
    pub scanned: usize,
}

/// The start of the first line of `text`.
#[inline]
pub fn first_line(text: &str) -> &str {
    let start = &text[..text.floor_char_boundary(CONTEXT_BYTES)];
    &start[..start.bytes().position(|byte| byte == b'\n').unwrap_or(start.len())]
}

impl<'a> Window<'a> {
    pub fn new(origin: &str, input: impl BufRead + Send + 'a) -> Self {
        let decoder = Decoder::new(Box::new(input));
        let origin = origin.into();
        Window {
            decoder,
            origin,
            buffer: String::new(),
            more_input: true,
            settled: 0,
            start: 0,
            position: (1, 1),
            scanned: 0,
        }
    }

    /// Whether a byte has been taken as Windows-1252.
    pub fn guessed_encoding(&self) -> bool {
        self.decoder.guessed
    }

    /// All that has been read, from the start of the term.
    #[inline]
    pub fn text(&self) -> &str {
        &self.buffer[self.start..]
    }

    #[inline]
    pub fn unscanned(&self) -> &str {
        &self.buffer[self.start + self.scanned..]
    }

    /// Whether more input could not change a token of this length: layout follows it, or nothing.
    #[inline]
    pub fn is_whole(&self, length: usize) -> bool {
        self.scanned + length <= self.settled_length()
    }

    /// How much of the text more input could not change.
    #[inline]
    pub fn settled_length(&self) -> usize {
        if self.more_input { self.settled.saturating_sub(self.start) } else { self.text().len() }
    }

    /// Drops what has been scanned.
    pub fn advance(&mut self) {
        self.position = advanced(self.position, &self.text()[..self.scanned]);
        self.start += std::mem::take(&mut self.scanned);
    }

    /// Turns the full-width signs from here to the end of the line into ASCII.
    pub fn narrow_line(&mut self) {
        let start = self.start + self.scanned;
        let (narrowed, length) = full_width::narrowed_start(&self.buffer[start..]);
        self.buffer.replace_range(start..start + length, &narrowed);
        self.settled = self.buffer.rfind(is_layout).unwrap_or(0);
    }

    /// At the end of the input, puts back a line that was dropped, so that it can be quoted.
    pub fn restore(&mut self, position: (usize, usize), line: String) {
        self.position = position;
        self.start = 0;
        self.scanned = line.len();
        self.buffer = line;
    }

    pub fn fill(&mut self, waiting: Waiting) -> io::Result<()> {
        let spent = self.context_start();
        self.buffer.drain(..spent);
        self.start -= spent;
        self.settled = self.settled.saturating_sub(spent);
        if spent > 4 * LONG_BYTES {
            self.buffer.shrink_to_fit();
        }
        waiting();
        let old = self.buffer.len();
        self.more_input = self.decoder.fill(&mut self.buffer)?;
        self.settled =
            self.buffer[old..].rfind(is_layout).map_or(self.settled, |layout| old + layout);
        Ok(())
    }

    /// Reads on until an unfinished token is worth scanning again: when it has doubled or passed
    /// `most` bytes, or when the writer may be waiting for an answer.
    pub fn fill_token(&mut self, most: usize, waiting: Waiting) -> io::Result<()> {
        let enough = (2 * self.unscanned().len()).min(most + 1);
        loop {
            self.fill(waiting)?;
            let text = self.unscanned();
            let paused = text.ends_with(". ") || (text.ends_with('\n') && !text.ends_with("\\\n"));
            if !self.more_input || paused || text.len() < LONG_BYTES || text.len() >= enough {
                return Ok(());
            }
        }
    }

    /// Drops the term and then lines until one that `stops`, which goes too if `inclusive`.
    pub fn skip_lines(
        &mut self,
        stops: impl Fn(&str) -> bool,
        inclusive: bool,
        waiting: Waiting,
    ) -> io::Result<()> {
        self.advance();
        // The line at hand has been read in part, so it never starts anything.
        let mut partial = true;
        loop {
            let text = self.unscanned();
            let Some(end) = text.find('\n').or((!self.more_input).then_some(text.len())) else {
                if text.len() > LONG_BYTES {
                    self.scanned = text.floor_char_boundary(text.len() - CONTEXT_BYTES);
                    partial = true;
                    self.advance();
                }
                self.fill(waiting)?;
                continue;
            };
            let found =
                text.is_empty() || ((inclusive || !partial) && stops(text[..end].trim_end()));
            if inclusive || !found {
                self.scanned = text.len().min(end + 1);
                partial = false;
                self.advance();
            }
            if found {
                return Ok(());
            }
        }
    }

    fn context_start(&self) -> usize {
        self.buffer.floor_char_boundary(self.start.saturating_sub(CONTEXT_BYTES))
    }

    /// Quotes the first `length` bytes of the term.
    pub fn quote(&self, length: usize, excerpt: &mut Excerpt) {
        let before =
            if self.position.1 == 1 { "" } else { &self.buffer[self.context_start()..self.start] };
        let lead = before.rfind('\n').map_or(before.len(), |newline| before.len() - newline - 1);
        let end = self.start + length;
        excerpt.text.clear();
        excerpt
            .text
            .push_str(&self.buffer[self.start - lead..end + first_line(&self.buffer[end..]).len()]);
        excerpt.lead = lead;
        (excerpt.line, excerpt.column) = self.position;
        if !Arc::ptr_eq(&excerpt.origin, &self.origin) {
            excerpt.origin = self.origin.clone();
        }
    }
}

/// A window, read by the character.
pub struct WindowCharacters<'a, 'b> {
    pub window: &'a mut Window<'b>,
    pub waiting: Waiting<'a>,
}

impl Characters for WindowCharacters<'_, '_> {
    fn available(&mut self) -> io::Result<&str> {
        while self.window.unscanned().is_empty() && self.window.more_input {
            self.window.advance();
            self.window.fill(self.waiting)?;
        }
        Ok(self.window.unscanned())
    }

    fn consume(&mut self, bytes: usize) {
        self.window.scanned += bytes;
    }
}
