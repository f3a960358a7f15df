//! Quoted text and its escapes, in both directions.

use std::fmt::Write;

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while_m_n};
use nom::character::complete::{anychar, char, hex_digit1, oct_digit1, satisfy};
use nom::combinator::{map_opt, value};
use nom::sequence::{delimited, preceded, terminated};

use super::chars::is_unprintable;
use super::token::Parsed;
use super::{SyntaxFault, TokenKind};

const CONTROL_ESCAPES: [(char, char); 7] = [
    ('a', '\x07'),
    ('b', '\x08'),
    ('f', '\x0c'),
    ('n', '\n'),
    ('r', '\r'),
    ('t', '\t'),
    ('v', '\x0b'),
];

fn escape(input: &str, is_strict: bool) -> Parsed<'_, char> {
    let code =
        |radix| move |digits| u32::from_str_radix(digits, radix).ok().and_then(char::from_u32);
    let unicode = |marker, length| {
        let digits = take_while_m_n(length, length, |c: char| c.is_ascii_hexdigit() && !is_strict);
        map_opt(preceded(char(marker), digits), code(16))
    };
    let letter = |c| match c {
        '\\' | '\'' | '"' | '`' => Some(c),
        'e' if !is_strict => Some('\x1b'),
        's' if !is_strict => Some(' '),
        _ => CONTROL_ESCAPES.iter().find(|(letter, _)| *letter == c).map(|(_, control)| *control),
    };
    let meaning = alt((
        map_opt(delimited(char('x'), hex_digit1, char('\\')), code(16)),
        map_opt(terminated(oct_digit1, char('\\')), code(8)),
        unicode('u', 4),
        unicode('U', 8),
        map_opt(anychar, letter),
    ));
    preceded(char('\\'), meaning).parse(input)
}

/// One character between `quote`s.
fn quoted_character(input: &str, quote: char, is_strict: bool) -> Parsed<'_, char> {
    let plain = satisfy(|c| c != quote && c != '\\' && c != '\n' && !(is_strict && c.is_control()));
    alt((plain, value(quote, (char(quote), char(quote))), |input| escape(input, is_strict)))
        .parse(input)
}

/// The character after `0'`.
pub fn character(input: &str, is_strict: bool) -> Parsed<'_, char> {
    quoted_character(input, '\'', is_strict)
}

/// Passes the characters of the quoted text at the start of `input` to `each`, and returns what
/// follows it. A bad escape does not hide the closing quote; an open quote ends with its line.
pub fn scan(
    input: &str,
    is_strict: bool,
    mut each: impl FnMut(char),
) -> (&str, Option<SyntaxFault>) {
    let mut chars = input.chars();
    let quote = chars.next().unwrap_or('\'');
    let mut rest = chars.as_str();
    let mut fault = None;
    loop {
        if let Ok((after, c)) = quoted_character(rest, quote, is_strict) {
            each(c);
            rest = after;
        } else if let Parsed::Ok((after, _)) = tag("\\\n").parse(rest) {
            rest = after;
        } else {
            let mut chars = rest.chars();
            match chars.next() {
                Some(c) if c == quote => return (chars.as_str(), fault),
                None | Some('\n') => return (rest, Some(SyntaxFault::UnclosedQuote)),
                Some('\\') => fault = Some(SyntaxFault::IllegalEscape),
                Some(_) => fault = Some(SyntaxFault::IllegalCharacter),
            }
            rest = chars.as_str();
        }
    }
}

pub fn token(input: &str, is_strict: bool, kind: TokenKind) -> (&str, TokenKind) {
    let (after, fault) = scan(input, is_strict, |_| {});
    (after, fault.map_or(kind, TokenKind::Bad))
}

/// Appends `name` in quotes, using ISO escapes alone.
pub fn write(out: &mut String, name: &str, quote: char) {
    out.push(quote);
    for c in name.chars() {
        let letter = CONTROL_ESCAPES.iter().find(|(_, control)| *control == c);
        let _ = match (c, letter) {
            (_, Some((letter, _))) => write!(out, "\\{letter}"),
            _ if c == quote || c == '\\' => write!(out, "\\{c}"),
            _ if c.is_ascii_control() => write!(out, "\\{:o}\\", u32::from(c)),
            _ if is_unprintable(c) => write!(out, "\\x{:x}\\", u32::from(c)),
            _ => out.write_char(c),
        };
    }
    out.push(quote);
}
