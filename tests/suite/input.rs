//! Input as editors, systems and manuals leave it.

use crate::support::{Run, run};

const CLEAN: &str = "% Größe\nX = 'é × €',\n  Y is -7 * 2 / 4 - 1.0e-1.\n1 mod 0.\n";

/// The same from standard input and from a file, which this checks.
fn both_ways(bytes: &[u8]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("script.pl");
    std::fs::write(&path, bytes).unwrap();
    let piped = run(&[], bytes);
    let from_file = run(&[path.to_str().unwrap()], "");
    assert_eq!(
        Run { stderr: from_file.stderr.replace(path.to_str().unwrap(), "stdin"), ..from_file },
        piped
    );
    piped
}

#[test]
fn encodings_and_line_endings_change_nothing() {
    let clean = both_ways(CLEAN.as_bytes());
    assert_eq!(clean.stdout, "X = 'é × €', Y = -3.6.\n");
    let marked = format!("\u{feff}{CLEAN}");
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let variants = [
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked.replace('\n', "\r\n"), u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.replace("Y is ", "Y\u{a0}is\u{202f}").into(),
        CLEAN.replace("-7 * 2 / 4 - 1.0e-1", "−7 × 2 ÷ 4 – 1.0e−1").into(),
    ];
    for (index, variant) in variants.iter().enumerate() {
        assert_eq!(both_ways(variant), clean, "variant {index}");
    }
}

#[test]
fn windows_1252_is_read_with_one_warning() {
    let (bytes, ..) = encoding_rs::WINDOWS_1252.encode(CLEAN);
    let run = both_ways(&bytes);
    assert_eq!(
        (run.stdout.as_str(), run.stderr.matches("Windows-1252").count()),
        ("X = 'é × €', Y = -3.6.\n", 1)
    );
}

#[test]
fn a_syntax_error_costs_its_term_and_an_open_quote_its_line() {
    let run = both_ways(b"1 +\n* 2\n).\n?- 2.\n?- X = 'open.\n?- 3.\n?- '\\z. a'. ?- 4.\n");
    assert_eq!((run.stdout.as_str(), run.stderr.matches("error:").count()), ("2\n3\n4\n", 3));
}

#[test]
fn colour_codes_are_named() {
    assert!(both_ways(b"\x1b[32m1 + 2.\x1b[0m\n").stderr.contains("colour code"));
}

#[test]
fn control_characters_are_escaped_in_answers_and_messages() {
    let run = run(&[], "X = '\x1b[31m\u{202e}'.\n'\x1b[2J'(1). % \x07\nconsult('\x1b]0;x').\n");
    assert_eq!(run.stdout, "X = '\\33\\[31m\\x202e\\'.\n");
    assert!(!run.stderr.contains(|c: char| c.is_control() && c != '\n'), "{:?}", run.stderr);
}
