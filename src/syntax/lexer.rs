//! Tokens. Any text is a sequence of them: what is wrong becomes a `Bad` token.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_until, take_while, take_while1};
use nom::combinator::{recognize, rest, value};

use super::chars::{self, is_alphanumeric, is_layout, is_symbol, untypeset};
use super::paper::CommentRule;
use super::token::{Parsed, Token, TokenKind};
use super::{Grammar, SyntaxFault, numeral, paper, quoted};
use crate::number::{Context, Number};

#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    pub cx: &'a Context,
    pub grammar: Grammar,
}

impl Lexer<'_> {
    /// The first token of `input` and its length, unless `input` is empty.
    #[inline]
    pub fn first(self, input: &str) -> Option<(TokenKind, usize)> {
        use TokenKind::*;
        let first = input.chars().next()?;
        let after_first = &input[first.len_utf8()..];
        if self.grammar == Grammar::Paper
            && let Some((sign, length)) = paper::sign(input)
        {
            return Some((Sign(sign), length));
        }
        let word = |kind| match self.grammar {
            Grammar::Prolog => value(kind, take_while(is_alphanumeric)).parse(after_first),
            Grammar::Paper => Ok((&input[paper::word_length(input).max(first.len_utf8())..], kind)),
        };
        let parsed: Parsed<TokenKind> = match first {
            '0'..='9' if self.grammar == Grammar::Paper => {
                numeral::number(self.cx, self.grammar, input)
                    .map(|(after, number)| (paper::past_bare_point(input, after), number))
            }
            '0'..='9' => numeral::number(self.cx, self.grammar, input),
            '.' if self.grammar == Grammar::Paper && paper::starts_with_point(input) => {
                numeral::from_point(self.cx, input)
            }
            '(' | ')' | '[' | ']' | '{' | '}' | ',' | '|' => Ok((after_first, Punctuation(first))),
            '!' | ';' => Ok((after_first, Name)),
            '\'' => Ok(quoted::token(input, !self.cx.rules().extended_syntax, QuotedName)),
            '"' => Ok(quoted::token(input, !self.cx.rules().extended_syntax, Text)),
            '`' if self.cx.rules().extended_syntax => Ok(quoted::token(input, false, Text)),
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

    /// What [`Self::first`] gives in Prolog's grammar, for the commonest tokens only, which takes less time.
    #[inline(always)]
    pub fn first_if_common(self, input: &str) -> Option<(TokenKind, usize)> {
        let bytes = input.as_bytes();
        // A run that ends in anything but ASCII may go on.
        let run = |belongs: fn(u8) -> bool| {
            bytes.iter().position(|&byte| !belongs(byte)).filter(|&end| bytes[end].is_ascii())
        };
        let word = || run(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        match *bytes {
            [b'0'..=b'9', ..] => {
                let (after, word) = numeral::word(input).ok()?;
                self.cx.check_digits(&Number::Int(word)).ok()?;
                Some((TokenKind::Number(Number::Int(word)), input.len() - after.len()))
            }
            [b'a'..=b'z', ..] => Some((TokenKind::Name, word()?)),
            [b'A'..=b'Z' | b'_', ..] => Some((TokenKind::Variable, word()?)),
            [first @ (b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',' | b'|'), ..] => {
                Some((TokenKind::Punctuation(first.into()), 1))
            }
            [b'.', ..] | [b'/', b'*', ..] => None,
            _ => {
                let length = run(|byte| is_symbol(byte.into()))?;
                (length > 0 && bytes[length - 1] != b'$').then_some((TokenKind::Name, length))
            }
        }
    }

    /// The token for a `%` that is no comment, at the start of `input` and a `gap` after an operand.
    pub fn percent(self, rule: CommentRule, gap: &str, input: &str) -> Option<(TokenKind, usize)> {
        let rest = input.strip_prefix('%')?;
        let may_be_sign = self.grammar == Grammar::Paper
            && gap.trim_matches([' ', '\t']).chars().all(|c| c == '\u{a0}');
        if !may_be_sign {
            return None;
        }
        match paper::percent_sign(rule, gap.is_empty(), super::window::first_line(rest)) {
            paper::PercentSign::Percent => Some((TokenKind::Sign(paper::Sign::Percent), 1)),
            paper::PercentSign::Off => Some((TokenKind::Bad(SyntaxFault::PercentOff), 1)),
            paper::PercentSign::Ambiguous => {
                let signs = input.len() - input.trim_start_matches('%').len();
                Some((TokenKind::Bad(SyntaxFault::PercentOrRemainder), signs))
            }
            paper::PercentSign::Comment => None,
        }
    }

    /// All tokens of `text`, layout included.
    pub fn tokens(self, text: &str) -> impl Iterator<Item = Token> {
        let mut start = 0;
        let mut operand_end = None;
        std::iter::from_fn(move || {
            let percent = operand_end.and_then(|end| {
                self.percent(CommentRule::ProseOnly, &text[end..start], &text[start..])
            });
            let (kind, length) = percent.or_else(|| self.first(&text[start..]))?;
            start += length;
            if kind != TokenKind::Space {
                operand_end = kind
                    .takes_percent(&text[start - length..start], CommentRule::ProseOnly)
                    .then_some(start);
            }
            Some(Token { kind, span: (start - length..start).into() })
        })
    }

    fn symbols(self, input: &str) -> Parsed<'_, TokenKind> {
        let (after, run) = take_while1(|c| is_symbol(untypeset(c))).parse(input)?;
        let end = match run.strip_suffix('$') {
            // `X=$Y` recalls Y.
            Some(before)
                if !before.is_empty()
                    && self.cx.rules().extended_syntax
                    && after.starts_with(char::is_uppercase) =>
            {
                before.len()
            }
            // Nobody who typesets `3×−2` means an operator `*-`.
            _ if matches!(run, "×−" | "×–" | "×-" | "÷−" | "÷–" | "÷-") => {
                '×'.len_utf8()
            }
            _ if self.grammar == Grammar::Paper => {
                paper::leading_operator(run, after).unwrap_or(run.len())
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
