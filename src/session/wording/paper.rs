//! What the calculator's notation refuses, with each reading spelled out so that it can
//! be typed back in.

use std::ops::Range;

use super::Wording;
use crate::syntax::{Excerpt, Fixity, Span, SyntaxError, SyntaxFault, Token, TokenKind};

/// A longer term gets no suggestion, and no search for doubtful parts.
pub(super) const SEARCHED_BYTES: usize = 4096;
/// The priority of `+` and `-`.
pub(super) const SUM_PRIORITY: u16 = 500;

/// The tokens of a term that could not be parsed, in which operands are found by their outline.
pub(super) struct Outline<'a> {
    pub wording: Wording<'a>,
    pub text: &'a str,
    pub tokens: Vec<Token>,
}

impl<'a> Outline<'a> {
    pub fn of(wording: Wording<'a>, excerpt: &'a Excerpt) -> Self {
        let text = &excerpt.text[excerpt.lead..];
        let text = &text[..text.floor_char_boundary(SEARCHED_BYTES)];
        let tokens = wording.engine.lexer().tokens(text).filter(|token| !token.kind.is_layout());
        Outline {
            wording,
            text,
            tokens: tokens.take_while(|token| token.kind != TokenKind::End).collect(),
        }
    }

    pub fn spelled(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| &self.text[token.span.range()])
    }

    pub fn span(&self, tokens: Range<usize>) -> Option<Span> {
        let tokens = self.tokens.get(tokens)?;
        Some(tokens.first()?.span.to(tokens.last()?.span))
    }

    pub fn source(&self, tokens: Range<usize>) -> Option<&'a str> {
        self.text.get(self.span(tokens)?.range())
    }

    pub fn infix_priority(&self, index: usize) -> Option<u16> {
        let notation = self.wording.engine.notation();
        let name = notation.atoms.find(self.spelled(index))?;
        Some(notation.operators.get(name, Fixity::Infix)?.priority)
    }

    fn is_suffix(&self, index: usize) -> bool {
        let is_sign =
            |token: &Token| matches!(token.kind, TokenKind::Sign(sign) if sign.is_suffix());
        self.tokens.get(index).is_some_and(is_sign) || matches!(self.spelled(index), "!" | "deg")
    }

    fn is_name(&self, index: usize) -> bool {
        self.tokens.get(index).is_some_and(|token| token.kind == TokenKind::Name)
            && self.spelled(index).starts_with(char::is_alphabetic)
            && self.infix_priority(index).is_none()
    }

    fn is_atomic(&self, index: usize) -> bool {
        let is_value =
            |token: &Token| matches!(token.kind, TokenKind::Number(_) | TokenKind::Variable);
        self.tokens.get(index).is_some_and(is_value) || self.is_name(index)
    }

    pub fn ends_operand(&self, index: usize) -> bool {
        self.is_atomic(index) || self.is_suffix(index) || self.spelled(index) == ")"
    }

    /// The first of `indexes` at which the brackets on the way are balanced again.
    fn partner(&self, mut indexes: impl Iterator<Item = usize>) -> Option<usize> {
        let mut depth = 0;
        indexes.find(|&index| {
            depth += i32::from(matches!(self.spelled(index), "(" | "["));
            depth -= i32::from(matches!(self.spelled(index), ")" | "]"));
            depth == 0
        })
    }

    /// Where the operand starts that ends before the token at `end`, without any sign before it.
    fn operand_start(&self, end: usize) -> Option<usize> {
        let last = (0..end).rfind(|&index| !self.is_suffix(index))?;
        if self.spelled(last) != ")" {
            return self.is_atomic(last).then_some(last);
        }
        let opening = self.partner((0..=last).rev())?;
        Some(opening.checked_sub(1).filter(|&name| self.is_name(name)).unwrap_or(opening))
    }

    /// The same with the minus signs before it, as far as they are no subtractions.
    fn signed_operand_start(&self, end: usize) -> Option<usize> {
        let mut start = self.operand_start(end)?;
        while start > 0
            && matches!(self.spelled(start - 1), "-" | "−" | "+")
            && (start == 1 || !self.ends_operand(start - 2))
        {
            start -= 1;
        }
        Some(start)
    }

    /// Where the operand ends that starts at `start`, with its suffixes and powers.
    fn operand_end(&self, start: usize) -> Option<usize> {
        let mut next = start;
        loop {
            while matches!(self.spelled(next), "-" | "−" | "+" | "√" | "∛" | "$") {
                next += 1;
            }
            if self.is_name(next) && self.spelled(next + 1) == "(" {
                next += 1;
            }
            if self.spelled(next) == "(" {
                next = self.partner(next..self.tokens.len())?;
            } else if !self.is_atomic(next) {
                return None;
            }
            next += 1;
            while self.is_suffix(next) {
                next += 1;
            }
            if !matches!(self.spelled(next), "^" | "**") {
                return Some(next);
            }
            next += 1;
        }
    }

    /// Where the sum starts whose last operator is at `end`.
    fn sum_start(&self, end: usize) -> usize {
        let mut start = end;
        while let Some(before) = start.checked_sub(1) {
            let is_looser =
                self.infix_priority(before).is_some_and(|priority| priority > SUM_PRIORITY);
            start = match self.spelled(before) {
                ")" | "]" => self.partner((0..=before).rev()).unwrap_or(0),
                "(" | "[" | "," | "<=" | "!=" => break,
                _ if is_looser => break,
                _ => before,
            };
        }
        start
    }

    /// The operands on both sides of the `width` tokens at `index`.
    fn operands_around(&self, index: usize, width: usize) -> Option<(&'a str, &'a str)> {
        let left = self.source(self.signed_operand_start(index)?..index)?;
        let right = self.source(index + width..self.operand_end(index + width)?)?;
        Some((left, right))
    }

    fn readings_of_product(&self, index: usize) -> Option<String> {
        let width = usize::from(self.spelled(index) == "of");
        let factor = self.source(index + width..self.operand_end(index + width)?)?;
        if let Some(number) = factor.strip_prefix('x').filter(|rest| rest.parse::<f64>().is_ok()) {
            return Some(format!("to multiply, write * {number}"));
        }
        let mut second = self.signed_operand_start(index)?;
        let mut operator = second.checked_sub(1)?;
        // In `1/2^3(4)` the power is in doubt first.
        let first = match self.spelled(operator) {
            "√" | "∛" => operator,
            "-" | "+" => {
                second = operator;
                operator = operator.checked_sub(1)?;
                self.signed_operand_start(operator)?
            }
            _ => self.signed_operand_start(operator)?,
        };
        let lead = &self.text
            [self.tokens[first].span.range().start..self.tokens[second].span.range().start];
        let second = self.source(second..index)?;
        Some(format!("write {lead}{second}*{factor}, or {lead}({second}*{factor})"))
    }

    fn readings_of_degree(&self, index: usize) -> Option<String> {
        let divisor = self.signed_operand_start(index)?;
        let (dividend, _) = self.operands_around(divisor.checked_sub(1)?, 1)?;
        let divisor = self.source(divisor..index)?;
        Some(format!("write ({dividend}/{divisor})°, or {dividend}/({divisor}°)"))
    }

    fn readings_of_added_percentage(&self, index: usize) -> Option<String> {
        let start = self.signed_operand_start(index)?;
        let operator = (0..start).rfind(|&index| self.spelled(index) != "(")?;
        let sign = self.spelled(operator);
        let base = self.sum_start(operator);
        let is_one_operand = self.signed_operand_start(operator) == Some(base);
        let base = self.source(base..operator)?;
        let factor = if is_one_operand { base.into() } else { format!("({base})") };
        let share = self.source(start..index)?;
        Some(format!(
            "write {factor} * (1 {sign} {share}%) to change it by that share, or {base} {sign} {share}/100"
        ))
    }

    fn readings_of_percent_sign(&self, index: usize) -> Option<String> {
        let (x, y) = self.operands_around(index, 1)?;
        Some(format!("write {x} mod {y} for a remainder, or {x}% * {y} for a percentage"))
    }

    fn readings_of_percent_off(&self, index: usize) -> Option<String> {
        let (share, base) = self.operands_around(index, 2)?;
        Some(format!(
            "write {base} * (1 - {share}%) for what is left, or {share}% of {base} for the discount"
        ))
    }
}

impl Wording<'_> {
    /// Both readings of what the notation has refused. There are none if its operands are unclear.
    pub(super) fn readings(&self, error: SyntaxError, excerpt: &Excerpt) -> Option<String> {
        let outline = Outline::of(*self, excerpt);
        let start = error.span.range().start;
        let index = outline.tokens.iter().position(|token| token.span.range().start == start)?;
        match error.fault {
            SyntaxFault::AmbiguousDegree => outline.readings_of_degree(index),
            SyntaxFault::AmbiguousProduct => outline.readings_of_product(index),
            SyntaxFault::PercentAdded => outline.readings_of_added_percentage(index),
            SyntaxFault::PercentOff => outline.readings_of_percent_off(index),
            SyntaxFault::PercentOrRemainder => outline.readings_of_percent_sign(index),
            _ => None,
        }
    }
}
