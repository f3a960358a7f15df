//! `17 % n` could be a remainder, or a number with a comment of one word. The lexer cannot tell,
//! since that depends on whether the word has a value.

use super::Line;
use crate::session::wording::Diagnostic;
use crate::syntax::{Span, TokenKind, is_alphanumeric};
use crate::term::Indicator;

impl Line<'_> {
    /// Refuses a comment that could be an operand, and warns of any other that is only one word.
    pub(super) fn check_comment(&self) -> Result<Option<Diagnostic>, Diagnostic> {
        let excerpt = &self.read.source_map.excerpt;
        let text = &excerpt.text[excerpt.lead..];
        if !text.contains('%') || !self.is_numeric_or_evaluation() {
            return Ok(None);
        }
        let tokens =
            self.engine.lexer().tokens(text).take_while(|token| token.kind != TokenKind::End);
        let Some(comment) = tokens.filter(|token| token.kind == TokenKind::Comment).last() else {
            return Ok(None);
        };
        let word = text[comment.span.range()].trim_start_matches('%').trim().trim_end_matches('.');
        let start = comment.span.range().start;
        let follows_operand = text[..start]
            .trim_end_matches([' ', '\t'])
            .ends_with(|c| is_alphanumeric(c) || ")!%°".contains(c));
        if word.is_empty() || !word.chars().all(is_alphanumeric) || !follows_operand {
            return Ok(None);
        }
        let sign = Span::from(start..start + 1);
        let name = self.engine.notation().atoms.find(word);
        let has_value =
            name.is_some_and(|name| self.engine.definitions().is_function(Indicator::new(name, 0)));
        let left = text[..start].lines().last().unwrap_or_default().trim();
        let advice = format!(
            "write {left} mod {word} for a remainder, or {left}% * {word} for a percentage"
        );
        if has_value || word.chars().count() <= 2 {
            let error = Diagnostic::error(
                "% between two values is a remainder in some tools, and a percentage in others",
            );
            return Err(error.at(excerpt, sign).hint([advice]));
        }
        let warning = Diagnostic::warning(format!(
            "{word} has no value, so this % is taken to start a comment"
        ));
        Ok(Some(warning.at(excerpt, sign)))
    }

    fn is_numeric_or_evaluation(&self) -> bool {
        let last_argument = self.whole().arguments().last();
        self.is_numeric(self.read.term.root)
            || last_argument.is_some_and(|address| self.is_numeric(address))
            || self.whole().is(crate::term::atom::COMMA, 2)
    }
}
