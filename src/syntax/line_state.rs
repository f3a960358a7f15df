//! Whether the end of a line would end a term, under the flag `line_terms`.

use super::chars::untypeset;
use super::{Fixity, Notation, TokenKind};

#[derive(Default)]
pub struct LineState {
    open_brackets: usize,
    /// Where the latest token ends, unless it is an operator that wants an operand.
    end: Option<usize>,
}

impl LineState {
    pub fn note(&mut self, notation: &Notation, kind: &TokenKind, text: &str, end: usize) {
        let wants_operand = |name: &str| {
            let is = |fixity| {
                notation.atoms.find(name).and_then(|name| notation.operators.get(name, fixity))
            };
            is(Fixity::Infix).or_else(|| is(Fixity::Prefix)).is_some()
        };
        match kind {
            TokenKind::Punctuation('(' | '[' | '{') => self.open_brackets += 1,
            TokenKind::Punctuation(')' | ']' | '}') => {
                self.open_brackets = self.open_brackets.saturating_sub(1)
            }
            _ => {}
        }
        let goes_on = match kind {
            TokenKind::Name if matches!(text, "+" | "-" | "*" | "/" | "<=") => true,
            TokenKind::Sign(sign) => !sign.is_suffix(),
            TokenKind::Name if text.is_ascii() => wants_operand(text),
            TokenKind::Name => wants_operand(&text.chars().map(untypeset).collect::<String>()),
            _ => matches!(kind, TokenKind::Punctuation(',' | '|')),
        };
        self.end = (!goes_on).then_some(end);
    }

    pub fn wants_operand(&self) -> bool {
        self.end.is_none()
    }

    /// Where the term ends, if it would.
    pub fn end(&self) -> Option<usize> {
        if self.open_brackets == 0 { self.end } else { None }
    }
}
