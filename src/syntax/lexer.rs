//! Tokens. Any text is a sequence of them: what is wrong becomes a `Bad` token.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_until, take_while, take_while1};
use nom::combinator::{recognize, rest, value};
use nom::{IResult, Parser};

use super::chars::{self, is_alphanumeric, is_layout, is_symbol, untypeset};
use super::{FractionLiterals, Span, SyntaxFault, numeral, quoted};
use crate::number::{Context, Number};

pub(super) type Parsed<'a, T> = IResult<&'a str, T, ()>;

#[derive(Clone, Debug, PartialEq)]
pub enum TokenKind {
    Space,
    Comment,
    Name,
    QuotedName,
    Variable,
    Number(Number),
    Text,
    /// One of `( ) [ ] { } , |`.
    Punctuation(char),
    /// The full stop.
    End,
    Bad(SyntaxFault),
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

impl TokenKind {
    pub fn is_layout(&self) -> bool {
        matches!(self, TokenKind::Space | TokenKind::Comment)
    }
}

#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    pub cx: &'a Context,
    pub fraction_literals: FractionLiterals,
}

impl Lexer<'_> {
    /// The first token of `input` and its length, unless `input` is empty.
    #[inline]
    pub fn first(self, input: &str) -> Option<(TokenKind, usize)> {
        use TokenKind::*;
        let first = input.chars().next()?;
        let after_first = &input[first.len_utf8()..];
        let word = |kind| {
            value(kind, (nom::character::complete::anychar, take_while(is_alphanumeric)))
                .parse(input)
        };
        let parsed: Parsed<TokenKind> = match first {
            '0'..='9' => numeral::number(self, input),
            '(' | ')' | '[' | ']' | '{' | '}' | ',' | '|' => Ok((after_first, Punctuation(first))),
            '!' | ';' => Ok((after_first, Name)),
            '\'' => Ok(quoted::token(input, self.cx.iso, QuotedName)),
            '"' => Ok(quoted::token(input, self.cx.iso, Text)),
            '%' => value(Comment, take_till(|c| c == '\n')).parse(input),
            '/' if after_first.starts_with('*') => block_comment(input),
            '.' if after_first.chars().next().is_none_or(|c| is_layout(c) || c == '%') => {
                Ok((after_first, End))
            }
            _ if is_layout(first) => value(Space, take_while1(is_layout)).parse(input),
            _ if is_symbol(untypeset(first)) => self.symbols(input),
            _ if chars::starts_variable(first) => word(Variable),
            _ if chars::starts_name(first) => word(Name),
            '‘' | '’' | '“' | '”' | '„' => {
                Ok((after_first, Bad(SyntaxFault::CurlyQuote)))
            }
            _ => Err(nom::Err::Error(())),
        };
        let (after, kind) = parsed.unwrap_or((after_first, Bad(SyntaxFault::IllegalCharacter)));
        Some((kind, input.len() - after.len()))
    }

    /// All tokens of `text`, layout included.
    pub fn tokens(self, text: &str) -> impl Iterator<Item = Token> {
        let mut start = 0;
        std::iter::from_fn(move || {
            let (kind, length) = self.first(&text[start..])?;
            start += length;
            Some(Token { kind, span: (start - length..start).into() })
        })
    }

    fn symbols(self, input: &str) -> Parsed<'_, TokenKind> {
        let (after, run) = take_while1(|c| is_symbol(untypeset(c))).parse(input)?;
        let end = match run.strip_suffix('$') {
            // `X=$Y` recalls Y.
            Some(before)
                if !before.is_empty() && !self.cx.iso && after.starts_with(char::is_uppercase) =>
            {
                before.len()
            }
            // Nobody who typesets `3×−2` means an operator `*-`.
            _ if matches!(run, "×−" | "×–" | "×-" | "÷−" | "÷–" | "÷-") => {
                '×'.len_utf8()
            }
            _ => run.len(),
        };
        Ok((&input[end..], TokenKind::Name))
    }
}

fn block_comment(input: &str) -> Parsed<'_, TokenKind> {
    let closed = recognize((tag("/*"), take_until("*/"), tag("*/")));
    let unclosed = TokenKind::Bad(SyntaxFault::UnclosedComment);
    alt((value(TokenKind::Comment, closed), value(unclosed, rest))).parse(input)
}
