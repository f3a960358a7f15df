//! The tokens that text is cut into.

use nom::IResult;

use super::paper::CommentRule;
use super::{Span, SyntaxFault, paper};
use crate::number::Number;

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
    Sign(paper::Sign),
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
    /// Whether a `%` after this token, which is spelled `text`, may be something other than a comment.
    pub(super) fn takes_percent(&self, text: &str, rule: CommentRule) -> bool {
        match self {
            TokenKind::Number(_) | TokenKind::Variable | TokenKind::Punctuation(')') => true,
            _ if rule == CommentRule::AnyWords => false,
            TokenKind::Sign(sign) => sign.is_suffix(),
            TokenKind::Name => text == "!" || text.starts_with(char::is_alphabetic),
            _ => false,
        }
    }

    pub fn is_layout(&self) -> bool {
        matches!(self, TokenKind::Space | TokenKind::Comment)
    }
}
