//! Bytes to text, as they arrive: UTF-8, UTF-16 or Windows-1252, with any line ending.
//!
//! encoding_rs is not used here, since any one of its decoders brings the tables of all, which would
//! be a tenth of the playground's size.

use std::io::{self, BufRead};

const CHUNK_BYTES: usize = 64 << 10;

enum Encoding {
    Unknown,
    /// UTF-8, in which any byte that is not valid is read as Windows-1252.
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
}

/// It differs from Latin-1, whose bytes are their own code points, only from 0x80 to 0x9f.
fn windows_1252(byte: u8) -> char {
    const DIFFERENT: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let own = byte.checked_sub(0x80).and_then(|index| DIFFERENT.chars().nth(index.into()));
    own.unwrap_or(byte.into())
}

pub struct Decoder<'a> {
    input: Box<dyn BufRead + Send + 'a>,
    encoding: Encoding,
    undecoded: Vec<u8>,
    after_return: bool,
    /// Whether a byte has been taken as Windows-1252.
    pub guessed: bool,
    /// Whether the text has a byte-order mark, or is UTF-16.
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
            &mut Encoding::Utf16(code_unit) => self.decode_utf16(code_unit, text, last),
        }
        self.unify_line_endings(text, start);
        Ok(!last)
    }

    fn detect(&mut self, last: bool) {
        self.encoding = match self.undecoded[..] {
            [] | [_] | [0xef, 0xbb] | [0, _] | [_, 0] | [0, _, _] | [_, 0, _] if !last => return,
            [0xff, 0xfe, ..] | [1..=0x7f, 0, 1..=0x7f, 0, ..] => {
                Encoding::Utf16(u16::from_le_bytes)
            }
            [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, 1..=0x7f, ..] => {
                Encoding::Utf16(u16::from_be_bytes)
            }
            [0xef, 0xbb, 0xbf, ..] => {
                self.undecoded.drain(..3);
                self.is_marked = true;
                Encoding::Utf8
            }
            _ => Encoding::Utf8,
        };
        self.is_marked |= matches!(self.encoding, Encoding::Utf16(_));
        if matches!(self.undecoded[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..])
            && matches!(self.encoding, Encoding::Utf16(_))
        {
            self.undecoded.drain(..2);
        }
    }

    fn decode_utf16(&mut self, code_unit: fn([u8; 2]) -> u16, text: &mut String, last: bool) {
        let (mut pairs, odd_byte) = self.undecoded.as_chunks();
        // The next read may bring the second half of a surrogate pair.
        if let [whole @ .., cut] = pairs
            && !last
            && (0xd800..0xdc00).contains(&code_unit(*cut))
        {
            pairs = whole;
        }
        let characters = char::decode_utf16(pairs.iter().map(|&pair| code_unit(pair)));
        text.extend(characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)));
        let mut used = 2 * pairs.len();
        if last && !odd_byte.is_empty() {
            text.push(char::REPLACEMENT_CHARACTER);
            used += 1;
        }
        self.undecoded.drain(..used);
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
            text.extend(invalid.iter().map(|&byte| windows_1252(byte)));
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

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(bytes: &[u8], chunk: usize) -> String {
        let mut decoder = Decoder::new(Box::new(io::BufReader::with_capacity(chunk, bytes)));
        let mut text = String::new();
        while decoder.fill(&mut text).unwrap() {}
        text
    }

    #[test]
    fn it_agrees_with_encoding_rs_however_the_bytes_arrive() {
        let legacy: Vec<u8> = (0x80..=0xff).flat_map(|byte| [b'a', byte]).collect();
        let units = "\u{feff}aé𝜋b".encode_utf16().chain([0xd800, 0x63, 0xdc00]);
        let little: Vec<u8> = units.clone().flat_map(u16::to_le_bytes).chain([0x64]).collect();
        let big: Vec<u8> = units.flat_map(u16::to_be_bytes).collect();
        for bytes in [legacy, little, big] {
            for chunk in [1, 2, 3, 5, 1000] {
                // A byte-order mark wins over the encoding that is named here.
                assert_eq!(decoded(&bytes, chunk), encoding_rs::WINDOWS_1252.decode(&bytes).0);
            }
        }
    }
}
