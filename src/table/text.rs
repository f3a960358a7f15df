//! A file's decoded text on its way to the `csv` crate, kept from the start of the row being read.

use std::io::{self, Read};

use super::MAX_ROW_BYTES;
use crate::syntax::Decoder;

/// The form is found from this much of a file, or from its first two rows if they are longer.
pub const SAMPLE_BYTES: usize = 128 << 10;
/// More NULs in a row than this are not padding, but binary data that may never end.
const MAX_PADDING_BYTES: usize = 16 << 20;

pub struct Text<'a> {
    pub decoder: Decoder<'a>,
    pub has_more: bool,
    pub buffer: String,
    /// The bytes that have left the buffer, and offsets in it.
    pub dropped: u64,
    pub row_start: usize,
    handed_over: usize,
    /// How many bytes of padding have been taken off the end of the text so far.
    padding: usize,
}

impl<'a> Text<'a> {
    pub fn new(decoder: Decoder<'a>) -> Self {
        Text {
            decoder,
            has_more: true,
            buffer: String::new(),
            dropped: 0,
            row_start: 0,
            handed_over: 0,
            padding: 0,
        }
    }

    /// Starts afresh at an offset in the buffer, for a new reader.
    pub fn restart_at(&mut self, offset: usize) {
        self.buffer.drain(..offset);
        self.dropped = 0;
        self.row_start = 0;
        self.handed_over = 0;
    }

    /// The whole lines from an offset in the buffer on, with enough read to find a form from.
    pub fn sample(&mut self, offset: usize) -> io::Result<&str> {
        let is_enough = |sample: &str| {
            sample.len() > 2 * MAX_ROW_BYTES
                || (sample.len() > SAMPLE_BYTES && sample.lines().nth(2).is_some())
        };
        while self.has_more && !is_enough(&self.buffer[offset..]) {
            self.fill()?;
        }
        let sample = &self.buffer[offset..];
        Ok(match sample.rfind('\n') {
            Some(last_break) if self.has_more => &sample[..last_break],
            _ => sample,
        })
    }

    fn drop_spent(&mut self) {
        let spent = std::mem::take(&mut self.row_start);
        self.buffer.drain(..spent);
        self.dropped += spent as u64;
        self.handed_over -= spent;
    }

    fn fill(&mut self) -> io::Result<()> {
        let start = self.buffer.len();
        self.has_more = self.decoder.fill(&mut self.buffer)?;
        // Some programs pad a file with NULs. They are dropped, unless text follows them after all.
        let is_padding = |c: char| matches!(c, '\0' | '\u{1a}' | '\n');
        let text_end = start + self.buffer[start..].trim_end_matches(is_padding).len();
        if text_end > start && std::mem::take(&mut self.padding) > 0 {
            self.buffer.insert(start, '\0');
        } else if let Some(offset) = self.buffer[text_end..].find(['\0', '\u{1a}'])
            && self.padding < MAX_PADDING_BYTES
        {
            self.padding += self.buffer.len() - (text_end + offset);
            self.buffer.truncate(text_end + offset);
        }
        Ok(())
    }
}

impl Read for Text<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.handed_over - self.row_start > MAX_ROW_BYTES {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        // Looking ahead for a further table can keep the buffer from ever running out.
        if self.row_start > MAX_ROW_BYTES {
            self.drop_spent();
        }
        while self.handed_over == self.buffer.len() && self.has_more {
            self.drop_spent();
            self.fill()?;
        }
        let count = (&self.buffer.as_bytes()[self.handed_over..]).read(out)?;
        self.handed_over += count;
        Ok(count)
    }
}
