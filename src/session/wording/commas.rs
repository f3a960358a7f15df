//! Commas between digits, which separate arguments here but belong to the number elsewhere.

use super::hints::{Suggestion, suggestion};
use super::{Diagnostic, Severity, Wording};
use crate::engine::Place;
use crate::syntax::{Excerpt, Span, Token, TokenKind};
use crate::term::Indicator;

/// How much of a term's text is searched.
const SEARCHED_BYTES: usize = 4096;

/// Numbers with nothing but a comma between each two.
struct DigitRun<'a> {
    text: &'a str,
    span: Span,
}

impl DigitRun<'_> {
    fn is_grouped(text: &str, separator: char) -> bool {
        let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
        let mut groups = text.split(separator);
        groups
            .next()
            .is_some_and(|first| first.len() <= 3 && !first.starts_with('0') && is_digits(first))
            && groups.all(|group| group.len() == 3 && is_digits(group))
    }

    /// Whether it is grouped in thousands, as `1,234.56` is.
    fn has_thousands(&self) -> bool {
        let (whole, fraction) = self.text.split_once('.').unwrap_or((self.text, ""));
        Self::is_grouped(whole, ',') && !fraction.contains(',')
    }

    /// The number that it would be elsewhere, as it is written here.
    fn meant(&self) -> Option<String> {
        if self.has_thousands() {
            return Some(self.text.replace(',', ""));
        }
        let (whole, fraction) = self.text.split_once(',')?;
        let is_number = (!whole.contains('.') || Self::is_grouped(whole, '.'))
            && !fraction.contains([',', '.']);
        is_number.then(|| format!("{}.{fraction}", whole.replace('.', "")))
    }
}

impl Wording<'_> {
    fn comma_runs<'a>(&self, excerpt: &'a Excerpt) -> Vec<DigitRun<'a>> {
        let text = &excerpt.text[excerpt.lead..];
        let lexer = self.engine.lexer();
        let tokens = lexer.tokens(&text[..text.floor_char_boundary(SEARCHED_BYTES)]);
        let tokens: Vec<Token> = tokens.take_while(|token| token.kind != TokenKind::End).collect();
        let is_number = |token: &Token| matches!(token.kind, TokenKind::Number(_));
        let runs =
            tokens.split(|token| !is_number(token) && token.kind != TokenKind::Punctuation(','));
        let spans = runs.filter_map(|run| {
            let first = run.iter().position(is_number)?;
            let last = run.iter().rposition(is_number)?;
            (first < last).then(|| run[first].span.to(run[last].span))
        });
        spans.map(|span| DigitRun { text: &text[span.range()], span }).collect()
    }

    /// A suggestion for a term that a comma between digits has broken. With a `function` that has
    /// too many arguments, the suggestion must leave it the right number of them, of the right
    /// kind.
    pub(super) fn suggestion_for_comma(
        &self,
        place: Place,
        function: Option<Indicator>,
    ) -> Option<Suggestion> {
        let runs = self.comma_runs(&place.source_map.excerpt);
        let from = function.map_or(0, |_| place.span().range().end);
        let run = runs.iter().find(|run| run.span.range().start >= from)?;
        let meant = run.meant()?;
        if let Some(found) = function {
            let arity = found.arity.checked_sub(run.text.matches(',').count())?;
            let corrected = self.engine.definitions().function(Indicator { arity, ..found })?;
            let is_open = place
                .term
                .heap
                .args(place.term.heap.get(place.address))
                .any(|argument| argument.is_var());
            if !(!is_open && (corrected.takes_fractions() || run.has_thousands())) {
                return None;
            }
        }
        let advice = if run.has_thousands() {
            format!("write {meant} or {}", run.text.replace(',', "_"))
        } else {
            format!("for a fraction, write {meant}")
        };
        suggestion(
            format!("{} is not one number: a comma separates goals or arguments", run.text),
            advice,
        )
    }

    /// A warning for amounts such as `[1,234.56, 2,000.00]`, which read as twice as many numbers.
    /// `[1,234,567]` is an ordinary list, so the warning needs more evidence: a group such as
    /// `000`, or spaces after the other commas.
    pub fn grouped_digits(&self, excerpt: &Excerpt) -> Option<Diagnostic> {
        let text = &excerpt.text[excerpt.lead..];
        let has_group = |(at, _): (usize, &str)| {
            text.as_bytes()
                .get(at + 1..at + 4)
                .is_some_and(|group| group.iter().all(u8::is_ascii_digit))
        };
        if !text[..text.floor_char_boundary(SEARCHED_BYTES)].match_indices(',').any(has_group) {
            return None;
        }
        let runs = self.comma_runs(excerpt);
        let is_spaced = |run: &DigitRun| {
            text[run.span.range().end..].starts_with(", ")
                || text[..run.span.range().start].ends_with(", ")
        };
        // In `between(1,100, X)` the space only sets the result apart, but not in `max(1,500, 900)`.
        let is_among_numbers = |run: &DigitRun| {
            let after = text[run.span.range().end..].strip_prefix(", ");
            let before = text[..run.span.range().start].trim_end_matches('-').strip_suffix(", ");
            let is_digit = |c: char| c.is_ascii_digit();
            after.is_some_and(|after| after.starts_with(is_digit))
                || before.is_some_and(|before| before.ends_with(is_digit))
        };
        let is_telling = |run: &&DigitRun| {
            run.text.contains(",0")
                || is_among_numbers(run)
                || (is_spaced(run) && (runs.len() > 1 || run.text.contains('.')))
        };
        let zeros = runs.iter().filter(|run| run.text.contains(",0"));
        let run = zeros.chain(&runs).find(is_telling)?;
        if !runs.iter().all(DigitRun::has_thousands) {
            return None;
        }
        let message = format!("{} is not one number: a comma separates arguments", run.text);
        let advice = format!("write {} or {}", run.meant()?, run.text.replace(',', "_"));
        Some(Diagnostic::new(Severity::Warning, message).at(excerpt, run.span).hint([advice]))
    }
}
