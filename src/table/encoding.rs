//! Which legacy encoding a file that is not UTF-8 has. Nothing in its bytes proves one, but the names
//! and texts that the query looks for do.

use std::io::{self, BufRead, Read};

use encoding_rs::Encoding;

use super::columns::key;

static CANDIDATES: [&Encoding; 17] = [
    encoding_rs::WINDOWS_1250,
    encoding_rs::WINDOWS_1251,
    encoding_rs::WINDOWS_1253,
    encoding_rs::WINDOWS_1254,
    encoding_rs::WINDOWS_1255,
    encoding_rs::WINDOWS_1256,
    encoding_rs::WINDOWS_1257,
    encoding_rs::WINDOWS_874,
    encoding_rs::GB18030,
    encoding_rs::BIG5,
    encoding_rs::SHIFT_JIS,
    encoding_rs::EUC_JP,
    encoding_rs::EUC_KR,
    encoding_rs::ISO_8859_2,
    encoding_rs::KOI8_R,
    encoding_rs::IBM866,
    encoding_rs::MACINTOSH,
];

/// An encoding in which the start of a file has more of the wanted names than in Windows-1252.
pub fn find(start: &[u8], wanted: &[&str]) -> Option<&'static Encoding> {
    let is_utf8 = str::from_utf8(start).map_or_else(|error| error.error_len().is_none(), |_| true);
    let keys: Vec<String> =
        wanted.iter().filter(|name| !name.is_ascii()).map(|name| key(name)).collect();
    if is_utf8
        || keys.is_empty()
        || Encoding::for_bom(start).is_some()
        || start.iter().take(4).any(|&byte| byte == 0)
    {
        return None;
    }
    let names_found = |encoding: &'static Encoding| {
        let text = key(&encoding.decode_without_bom_handling(start).0);
        keys.iter().filter(|name| text.contains(name.as_str())).count()
    };
    let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
    detector.feed(start, false);
    let likeliest = detector.guess(None, chardetng::Utf8Detection::Deny);
    // Of equally good ones the last is taken, so the likeliest goes there.
    let best = CANDIDATES
        .into_iter()
        .rev()
        .chain([likeliest])
        .max_by_key(|&encoding| names_found(encoding))?;
    (names_found(best) > names_found(encoding_rs::WINDOWS_1252)).then_some(best)
}

/// Reads text in any encoding as UTF-8. A byte-order mark wins over the encoding that is given.
pub struct Transcoder<R> {
    input: R,
    /// `None` once the input has ended.
    decoder: Option<encoding_rs::Decoder>,
    decoded: io::Cursor<String>,
}

impl<R> Transcoder<R> {
    pub fn new(input: R, encoding: &'static Encoding) -> Self {
        Transcoder { input, decoder: Some(encoding.new_decoder()), decoded: io::Cursor::default() }
    }
}

impl<R: BufRead> Read for Transcoder<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = &mut self.decoder
            && self.decoded.fill_buf()?.is_empty()
        {
            let bytes = self.input.fill_buf()?;
            let is_last = bytes.is_empty();
            let mut text = String::with_capacity(
                decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(bytes.len()),
            );
            let (_, used, _) = decoder.decode_to_string(bytes, &mut text, is_last);
            self.input.consume(used);
            self.decoded = io::Cursor::new(text);
            if is_last {
                self.decoder = None;
            }
        }
        self.decoded.read(out)
    }
}
