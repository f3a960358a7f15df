//! The reader as a stream. What it accepts is tested by the examples in `grammar/`.

use std::io::BufReader;

use super::*;

/// Each term or fault with its line and column, read through a buffer of `chunk` bytes.
fn read_all(bytes: &[u8], chunk: usize) -> Vec<String> {
    let mut notation = Notation::default();
    let cx = Context::default();
    let mut read = ReadTerm::default();
    let mut reader =
        Reader::new("test", BufReader::with_capacity(chunk, bytes), FinalStop::Required);
    let mut found = Vec::new();
    loop {
        let (text, span) = match reader.next(&mut notation, &cx, &mut read, &mut || {}).unwrap() {
            Next::End => return found,
            Next::Unreadable(error) => (error.fault.name().into(), error.span),
            Next::Term => {
                let writer = Writer {
                    has_constraint_operators: false,
                    heap: &read.term.heap,
                    notation: &notation,
                    cx: &cx,
                    free_bytes: usize::MAX,
                };
                (writer.to_string(read.term.term(), WriteOptions::QUOTED).unwrap(), Span::default())
            }
        };
        let (line, column) = read.source_map.excerpt.position(span);
        found.push(format!("{line}:{column} {text}"));
    }
}

const SCRIPT: &str = "#!/usr/bin/env quorem\r\n1.5e3 + 0d1_000.50. 'é. \\\nb'.% c.\r\n/* a **/ 0' + 0'''.\n\
                      a b. 'open\n  x =.. y. /* never";

const TERMS: [&str; 7] = [
    "2:1 1500.0+0d1000.50",
    "2:21 'é. b'",
    "4:10 32+39",
    "5:3 operator_expected",
    "5:6 unclosed_quote",
    "6:3 x=..y",
    "6:12 unclosed_comment",
];

#[test]
fn terms_and_places_do_not_depend_on_how_the_bytes_arrive() {
    let utf16: Vec<u8> =
        "\u{feff}".encode_utf16().chain(SCRIPT.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    for chunk in (1..12).chain([4096]) {
        assert_eq!(read_all(SCRIPT.as_bytes(), chunk), TERMS, "UTF-8 in chunks of {chunk}");
        assert_eq!(read_all(&utf16, chunk), TERMS, "UTF-16 in chunks of {chunk}");
    }
}

#[test]
fn the_shortcut_for_common_tokens_agrees_with_the_lexer() {
    let pieces =
        ["", "a", "X", "_", "0", "7", "e", ".", "'", "/", "*", "$", "−", "é", " ", "(", "%"];
    let cx = Context::default();
    let lexer = Lexer { cx: &cx, grammar: Grammar::Prolog };
    let mut texts = vec![String::new()];
    for _ in 0..4 {
        texts =
            texts.iter().flat_map(|text| pieces.map(|piece| format!("{text}{piece}"))).collect();
    }
    let common = texts.iter().filter_map(|text| Some((text, lexer.first_if_common(text)?)));
    let checked = common.map(|(text, token)| assert_eq!(Some(token), lexer.first(text), "{text}"));
    assert!(checked.count() > texts.len() / 3);
}
