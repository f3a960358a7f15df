//! Bytes to text, as they arrive: UTF-8, UTF-16 or Windows-1252, with any line ending.

use std::io::{self, BufRead};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

const CHUNK_BYTES: usize = 64 << 10;

enum Encoding {
    Unknown,
    /// UTF-8, in which any byte that is not valid is read as Windows-1252.
    Utf8,
    /// UTF-16, or an encoding that the caller has named.
    Other(encoding_rs::Decoder),
}

pub struct Decoder<'a> {
    input: Box<dyn BufRead + Send + 'a>,
    encoding: Encoding,
    undecoded: Vec<u8>,
    after_return: bool,
    /// Whether a byte has been taken as Windows-1252.
    pub guessed: bool,
    /// Whether the text has a byte-order mark, or is known not to be UTF-8.
    pub is_marked: bool,
}

impl<'a> Decoder<'a> {
    pub fn new(input: Box<dyn BufRead + Send + 'a>) -> Self {
        Decoder {
            input,
            encoding: Encoding::Unknown,
            undecoded: Vec::new(),
            after_return: false,
            guessed: false,
            is_marked: false,
        }
    }

    /// Decodes text whose encoding is known. A byte-order mark still wins.
    pub fn with_encoding(
        input: Box<dyn BufRead + Send + 'a>,
        encoding: &'static encoding_rs::Encoding,
    ) -> Self {
        let is_marked = encoding != encoding_rs::UTF_8;
        Decoder {
            encoding: Encoding::Other(encoding.new_decoder()),
            is_marked,
            ..Decoder::new(input)
        }
    }

    /// Appends what one read brings, and tells whether more may follow.
    pub fn fill(&mut self, text: &mut String) -> io::Result<bool> {
        let chunk = match self.input.fill_buf() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(true),
            chunk => chunk?,
        };
        let length = chunk.len().min(CHUNK_BYTES);
        self.undecoded.extend_from_slice(&chunk[..length]);
        self.input.consume(length);
        let start = text.len();
        let last = length == 0;
        if matches!(self.encoding, Encoding::Unknown) {
            self.detect(last);
        }
        match &mut self.encoding {
            Encoding::Unknown => {}
            Encoding::Utf8 => self.decode_utf8(text, last),
            Encoding::Other(decoder) => {
                text.reserve(self.undecoded.len() * 3 + 16);
                let (_, read, _) = decoder.decode_to_string(&self.undecoded, text, last);
                self.undecoded.drain(..read);
            }
        }
        self.unify_line_endings(text, start);
        Ok(!last)
    }

    fn detect(&mut self, last: bool) {
        let utf16 = |order: &'static encoding_rs::Encoding| {
            Encoding::Other(order.new_decoder_with_bom_removal())
        };
        self.encoding = match self.undecoded[..] {
            [] | [_] | [0xef, 0xbb] | [0, _] | [_, 0] | [0, _, _] | [_, 0, _] if !last => return,
            [0xff, 0xfe, ..] | [1..=0x7f, 0, 1..=0x7f, 0, ..] => utf16(UTF_16LE),
            [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, 1..=0x7f, ..] => utf16(UTF_16BE),
            [0xef, 0xbb, 0xbf, ..] => {
                self.undecoded.drain(..3);
                self.is_marked = true;
                Encoding::Utf8
            }
            _ => Encoding::Utf8,
        };
        self.is_marked |= matches!(self.encoding, Encoding::Other(_));
    }

    fn decode_utf8(&mut self, text: &mut String, last: bool) {
        // Checking the whole at once is many times quicker than going by chunks.
        if let Ok(whole) = str::from_utf8(&self.undecoded) {
            text.push_str(whole);
            return self.undecoded.clear();
        }
        let mut used = 0;
        for chunk in self.undecoded.utf8_chunks() {
            let valid = chunk.valid();
            let invalid = chunk.invalid();
            text.push_str(valid);
            used += valid.len();
            // The next read may complete a character that this one cut short.
            if invalid.is_empty() || (!last && used + invalid.len() == self.undecoded.len()) {
                break;
            }
            text.push_str(&WINDOWS_1252.decode_without_bom_handling(invalid).0);
            used += invalid.len();
            self.guessed = true;
        }
        self.undecoded.drain(..used);
    }

    fn unify_line_endings(&mut self, text: &mut String, start: usize) {
        if !self.after_return && !text[start..].contains('\r') {
            return;
        }
        for c in text.split_off(start).chars() {
            match c {
                '\n' if self.after_return => {}
                '\r' => text.push('\n'),
                _ => text.push(c),
            }
            self.after_return = c == '\r';
        }
    }
}
