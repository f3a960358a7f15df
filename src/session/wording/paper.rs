//! What the calculator's notation refuses or doubts, with each reading spelled out so that it can
//! be typed back in.

use std::ops::Range;

use super::{Diagnostic, Wording};
use crate::syntax::{Excerpt, Fixity, Grammar, Span, SyntaxError, SyntaxFault, Token, TokenKind};
use crate::term::Indicator;

/// A longer term gets no suggestion, and no search for doubtful parts.
const SEARCHED_BYTES: usize = 4096;
/// The priority of `+` and `-`.
const SUM_PRIORITY: u16 = 500;

/// The tokens of a term that could not be parsed, in which operands are found by their outline.
struct Outline<'a> {
    wording: Wording<'a>,
    text: &'a str,
    tokens: Vec<Token>,
}

impl<'a> Outline<'a> {
    fn of(wording: Wording<'a>, excerpt: &'a Excerpt) -> Self {
        let text = &excerpt.text[excerpt.lead..];
        let text = &text[..text.floor_char_boundary(SEARCHED_BYTES)];
        let tokens = wording.engine.lexer().tokens(text).filter(|token| !token.kind.is_layout());
        Outline {
            wording,
            text,
            tokens: tokens.take_while(|token| token.kind != TokenKind::End).collect(),
        }
    }

    fn spelled(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| &self.text[token.span.range()])
    }

    fn source(&self, tokens: Range<usize>) -> Option<&'a str> {
        let tokens = self.tokens.get(tokens)?;
        self.text.get(tokens.first()?.span.to(tokens.last()?.span).range())
    }

    fn infix_priority(&self, index: usize) -> Option<u16> {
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

    fn ends_operand(&self, index: usize) -> bool {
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

    /// Three integers with touching minus signs between them, which spell a year, a month and a day.
    fn date_at(&self, index: usize) -> Option<Span> {
        let span = self.tokens.get(index)?.span.to(self.tokens.get(index + 4)?.span);
        let parts: Vec<&str> = self.text[span.range()].split('-').collect();
        let is_in = |part: &str, width, range: Range<u32>| {
            part.len() == width && part.parse().is_ok_and(|number| range.contains(&number))
        };
        let &[year, month, day] = &parts[..] else { return None };
        (is_in(year, 4, 1000..3000)
            && is_in(month, 2, 1..13)
            && is_in(day, 2, 1..32)
            && !self.is_argument_of_dates(index))
        .then_some(span)
    }

    /// Whether the innermost call around a token is of a function that takes dates.
    fn is_argument_of_dates(&self, index: usize) -> bool {
        let mut depth = 0;
        let opening = (1..index).rfind(|&before| {
            depth +=
                i32::from(self.spelled(before) == ")") - i32::from(self.spelled(before) == "(");
            depth < 0
        });
        let engine = self.wording.engine;
        let Some(name) =
            opening.and_then(|opening| engine.notation().atoms.find(self.spelled(opening - 1)))
        else {
            return false;
        };
        let mut functions = [2, 3]
            .into_iter()
            .filter_map(|arity| engine.definitions().function(Indicator::new(name, arity)));
        functions.any(|function| function.takes_dates())
    }

    /// A number such as `0.1(6)`, which is how `inspect/1` writes a period.
    fn period_at(&self, index: usize) -> Option<Span> {
        let span = self.tokens.get(index)?.span.to(self.tokens.get(index + 3)?.span);
        let (start, period) = self.text[span.range()].strip_suffix(')')?.split_once('(')?;
        let (whole, fraction) = start.split_once('.')?;
        let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        [whole, fraction, period].into_iter().all(is_digits).then_some(span)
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

    /// A warning for a part of a line that is read as arithmetic, but looks like something else.
    pub fn lookalike(&self, excerpt: &Excerpt) -> Option<Diagnostic> {
        let is_suspect = |bytes: &[u8]| match bytes {
            [b'-', _, _, b'-'] => true,
            [_, digit, b'(', next] => digit.is_ascii_digit() && next.is_ascii_digit(),
            _ => false,
        };
        if self.engine.notation().grammar != Grammar::Paper
            || !excerpt.text.as_bytes()[excerpt.lead..]
                .windows(4)
                .take(SEARCHED_BYTES)
                .any(is_suspect)
        {
            return None;
        }
        let outline = Outline::of(*self, excerpt);
        (0..outline.tokens.len()).find_map(|index| {
            let (span, message, hint) = match (outline.date_at(index), outline.period_at(index)) {
                (Some(span), _) => (
                    span,
                    "looks like a date, but is a subtraction here",
                    "if it is one, put spaces around its minus signs",
                ),
                (_, Some(span)) => (
                    span,
                    "looks like a repeating decimal, but is a product here",
                    "if it is one, write *",
                ),
                _ => return None,
            };
            let message = format!("{} {message}", excerpt.slice(span));
            Some(Diagnostic::warning(message).at(excerpt, span).hint([hint]))
        })
    }
}
