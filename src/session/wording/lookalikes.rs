//! Parts of a line that keep the value of their arithmetic, but look like something else.

use std::ops::Range;

use super::paper::{Outline, SEARCHED_BYTES, SUM_PRIORITY};
use super::{Diagnostic, Wording};
use crate::syntax::{Excerpt, Grammar, Span, TokenKind};
use crate::term::Indicator;

/// A doubtful part, what it looks like, and what to write.
struct Lookalike {
    span: Span,
    message: String,
    hint: String,
}

/// Each rule looks at the part that starts with, or turns on, one token.
const RULES: [fn(&Outline, usize) -> Option<Lookalike>; 4] =
    [date, repeating_decimal, shift_beside_sum, thousands_among_arguments];

impl Wording<'_> {
    pub fn lookalike(&self, excerpt: &Excerpt) -> Option<Diagnostic> {
        let is_suspect = |bytes: &[u8]| match bytes {
            [b'-', _, _, b'-'] | [b'/', _, _, b'/'] => true,
            [_, b'<', b'<', _] | [_, b'>', b'>', _] => true,
            [_, digit, b'(' | b',', next] => digit.is_ascii_digit() && next.is_ascii_digit(),
            _ => false,
        };
        let mut windows = excerpt.text.as_bytes()[excerpt.lead..].windows(4).take(SEARCHED_BYTES);
        if self.engine.notation().grammar != Grammar::Paper || !windows.any(is_suspect) {
            return None;
        }
        let outline = Outline::of(*self, excerpt);
        let found_at = |index| RULES.iter().find_map(|rule| rule(&outline, index));
        let Lookalike { span, message, hint } = (0..outline.tokens.len()).find_map(found_at)?;
        let message = format!("{} {message}", excerpt.slice(span));
        Some(Diagnostic::warning(message).at(excerpt, span).hint([hint]))
    }

    /// At the prompt, `+ 5` may be meant to go on from the answer before, as on a desk calculator.
    pub fn leading_plus(&self, excerpt: &Excerpt) -> Option<Diagnostic> {
        let line = excerpt.text[excerpt.lead..].lines().next()?;
        let rest = line.strip_prefix('+')?.trim();
        if !self.engine.is_calculator() || self.engine.environment().names.ans().is_none() {
            return None;
        }
        let warning =
            Diagnostic::warning("this + is a sign, and adds nothing to the answer before");
        Some(warning.at(excerpt, Span::START).hint([format!("to add to it, write ans + {rest}")]))
    }
}

impl Outline<'_> {
    /// The bracket that opens the innermost call or list around a token.
    fn opening_before(&self, index: usize) -> Option<usize> {
        let mut depth = 0;
        (0..index).rfind(|&before| {
            depth += i32::from(matches!(self.spelled(before), ")" | "]"));
            depth -= i32::from(matches!(self.spelled(before), "(" | "["));
            depth < 0
        })
    }

    /// The name of the innermost call around a token, with some arity.
    fn call_around(&self, index: usize, arity: usize) -> Option<Indicator> {
        let mut openings =
            std::iter::successors(self.opening_before(index), |&inner| self.opening_before(inner));
        let name =
            self.spelled(openings.find(|&opening| self.spelled(opening) == "(")?.checked_sub(1)?);
        Some(Indicator::new(self.wording.engine.notation().atoms.find(name)?, arity))
    }

    fn is_argument_of_dates(&self, index: usize) -> bool {
        let definitions = self.wording.engine.definitions();
        let function = |arity| definitions.function(self.call_around(index, arity)?);
        [2, 3].into_iter().filter_map(function).any(|function| function.takes_dates())
    }

    /// The tokens among `indexes` that are outside all brackets, as far as the brackets around them.
    fn on_one_level(&self, indexes: impl Iterator<Item = usize>, closers: [&str; 2]) -> Vec<usize> {
        let mut depth = 0;
        let mut found = Vec::new();
        for index in indexes {
            match self.spelled(index) {
                bracket if closers.contains(&bracket) && depth == 0 => break,
                bracket if closers.contains(&bracket) => depth -= 1,
                "(" | ")" | "[" | "]" => depth += 1,
                _ => {}
            }
            found.extend((depth == 0).then_some(index));
        }
        found
    }

    fn is_sum_sign(&self, index: usize) -> bool {
        matches!(self.spelled(index), "+" | "-" | "−") && index > 0 && self.ends_operand(index - 1)
    }

    /// Whether a token ends the operand of a shift, as C reads it.
    fn ends_shifted_sum(&self, index: usize) -> bool {
        let is_looser = self.infix_priority(index).is_some_and(|it| it >= SUM_PRIORITY);
        matches!(self.spelled(index), "<<" | ">>" | "," | "to" | "<=" | "!=" | "xor")
            || (is_looser && !matches!(self.spelled(index), "+" | "-"))
    }
}

/// `2026-12-21`, `2026/12/21` or `21/12/2026`.
fn date(outline: &Outline, index: usize) -> Option<Lookalike> {
    let span = outline.span(index..index + 5)?;
    let text = &outline.text[span.range()];
    let (sign, operation) =
        if text.contains('/') { ('/', "division") } else { ('-', "subtraction") };
    let is_in = |part: &str, width, range: Range<u32>| {
        part.len() == width && part.parse().is_ok_and(|number| range.contains(&number))
    };
    let is_day = |month, day| is_in(month, 2, 1..13) && is_in(day, 2, 1..32);
    let &[first, second, third] = &text.split(sign).collect::<Vec<_>>()[..] else { return None };
    let starts_with_year = is_in(first, 4, 1000..3000) && is_day(second, third);
    let ends_with_year =
        is_in(third, 4, 1900..2100) && (is_day(first, second) || is_day(second, first));
    if !(starts_with_year || ends_with_year) || outline.is_argument_of_dates(index) {
        return None;
    }
    Some(Lookalike {
        span,
        message: format!("looks like a date, but is a {operation} here"),
        hint: format!(
            "days(2026-01-15, 2026-03-01) counts days; for a {operation}, put spaces around each {sign}"
        ),
    })
}

/// A number such as `0.1(6)`, which is how `inspect/1` writes a period.
fn repeating_decimal(outline: &Outline, index: usize) -> Option<Lookalike> {
    let span = outline.span(index..index + 4)?;
    let (start, period) = outline.text[span.range()].strip_suffix(')')?.split_once('(')?;
    let (whole, fraction) = start.split_once('.')?;
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    [whole, fraction, period].into_iter().all(is_digits).then(|| Lookalike {
        span,
        message: "looks like a repeating decimal, but is a product here".into(),
        hint: "if it is one, write *".into(),
    })
}

/// `1 << 2 + 3`, where C and Python add first.
fn shift_beside_sum(outline: &Outline, index: usize) -> Option<Lookalike> {
    let sign = Some(outline.spelled(index)).filter(|sign| matches!(*sign, "<<" | ">>"))?;
    let side = |tokens: Vec<usize>| -> Vec<usize> {
        tokens.into_iter().take_while(|&token| !outline.ends_shifted_sum(token)).collect()
    };
    let left = side(outline.on_one_level((0..index).rev(), ["(", "["]));
    let right = side(outline.on_one_level(index + 1..outline.tokens.len(), [")", "]"]));
    let nearest_sign = |side: &[usize]| side.iter().copied().find(|&it| outline.is_sum_sign(it));
    let whole = *left.last()?..*right.last()? + 1;
    let shifted = nearest_sign(&left).map_or(whole.start, |sign| sign + 1)
        ..nearest_sign(&right).unwrap_or(whole.end);
    if shifted == whole {
        return None;
    }
    let text = |tokens| outline.source(tokens).unwrap_or_default();
    let here = [
        text(whole.start..shifted.start),
        &format!("({})", text(shifted.clone())),
        text(shifted.end..whole.end),
    ]
    .join(" ");
    let grouped = |tokens: Range<usize>, is_sum: bool| {
        if is_sum { format!("({})", text(tokens)) } else { text(tokens).into() }
    };
    let before = grouped(whole.start..index, whole.start < shifted.start);
    let after = grouped(index + 1..whole.end, shifted.end < whole.end);
    Some(Lookalike {
        span: outline.span(index..index + 1)?,
        message: "comes before + and - here, but after them in C and Python".into(),
        hint: format!("write {}, or {before} {sign} {after}", here.trim()),
    })
}

/// `pmt(0.004,360,250,000)`. Without spaces to go by, it takes a group that starts with a zero, or a
/// group that a long call could do without.
fn thousands_among_arguments(outline: &Outline, index: usize) -> Option<Lookalike> {
    const LONG_CALL: usize = 4;
    let digits = |index: usize| {
        let TokenKind::Number(_) = outline.tokens.get(index)?.kind else { return None };
        let whole = outline.spelled(index).split('.').next()?;
        whole.bytes().all(|byte| byte.is_ascii_digit()).then_some(whole)
    };
    let continues = |first: usize| {
        let joined = outline.source(first..first + 3).unwrap_or_default();
        joined == format!("{},{}", digits(first).unwrap_or("?"), outline.spelled(first + 2))
            && digits(first).is_some_and(|it| it.len() <= 3)
            && digits(first + 2).is_some_and(|it| it.len() == 3)
    };
    let first = digits(index).filter(|first| continues(index) && !first.starts_with('0'))?;
    let groups = (index..).step_by(2).take_while(|&it| continues(it)).count();
    let end = index + 2 * groups + 1;
    let zeros = (index + 2..end).step_by(2).position(|it| outline.spelled(it).starts_with('0'));
    let opening = outline.opening_before(index)?;
    let level = outline.on_one_level(opening + 1..outline.tokens.len(), [")", "]"]);
    let arity = 1 + level.iter().filter(|&&it| outline.spelled(it) == ",").count();
    let shorter = outline.call_around(index, arity.saturating_sub(groups));
    let definitions = outline.wording.engine.definitions();
    let function = shorter.and_then(|it| definitions.function(it));
    let takes_any_number = shorter
        .is_some_and(|it| definitions.is_function(Indicator { arity: 10 * LONG_CALL, ..it }));
    let is_spare = arity >= LONG_CALL
        && outline.spelled(end) == ")"
        && function.is_some()
        && !takes_any_number;
    let is_whole_number =
        zeros.is_some() && (function.is_some() || outline.spelled(opening) == "[");
    let is_telling = zeros == Some(0) || (first.len() < 3 && (is_whole_number || is_spare));
    if !is_telling {
        return None;
    }
    let span = outline.span(index..end)?;
    let text = &outline.text[span.range()];
    Some(Lookalike {
        span,
        message: "is not one number: a comma separates arguments".into(),
        hint: format!("write {} or {}", text.replace(',', ""), text.replace(',', "_")),
    })
}
