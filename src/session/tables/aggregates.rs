//! The text of a `--total`, taken apart: the aggregates in it, such as `max(V)`, and the formula
//! around them.

use super::totals::AggregateKind;
use crate::engine::Engine;
use crate::syntax::{Token, TokenKind};
use crate::term::Indicator;

pub struct TotalText {
    /// Each with the expression that it takes over the rows; `count` has none.
    pub aggregates: Vec<(AggregateKind, String)>,
    /// The text with `__1`, `__2` and so on for the aggregates, unless it is just one of them.
    pub formula: Option<String>,
}

/// Whether a query gives a variable a list. `sum(L)` is then the function of that list, in each row.
fn holds_list(variable: &str, queries: &[String]) -> bool {
    let packed: String = queries.concat().split_whitespace().collect();
    let makes_lists = ["findall(", "bagof(", "setof(", "numlist(", "maplist("]
        .iter()
        .any(|name| packed.contains(name));
    packed.contains(&format!("{variable}=["))
        || (makes_lists && packed.contains(&format!(",{variable})")))
}

/// The index of the bracket that closes a call with one argument, which starts at `open`.
fn end_of_only_argument(tokens: &[Token], open: usize) -> Option<usize> {
    let mut depth = 0;
    for (index, token) in tokens.iter().enumerate().skip(open) {
        match token.kind {
            TokenKind::Punctuation('[') if index == open + 1 => return None,
            TokenKind::Punctuation('(' | '[') => depth += 1,
            TokenKind::Punctuation(')') if depth == 1 => {
                return Some(index).filter(|_| index > open + 1);
            }
            TokenKind::Punctuation(')' | ']') => depth -= 1,
            TokenKind::Punctuation(',') if depth == 1 => return None,
            _ if depth == 0 => return None,
            _ => {}
        }
    }
    None
}

pub fn take_apart(engine: &Engine, text: &str, queries: &[String]) -> TotalText {
    let tokens: Vec<Token> =
        engine.lexer().tokens(text).filter(|token| !token.kind.is_layout()).collect();
    let mut aggregates = Vec::new();
    let mut formula = String::new();
    let mut copied = 0;
    for (index, token) in tokens.iter().enumerate() {
        let span = token.span.range();
        let name = &text[span.clone()];
        let Some(kind) = AggregateKind::named(name).filter(|_| span.start >= copied) else {
            continue;
        };
        let arity = usize::from(kind != AggregateKind::Count);
        let atom = engine.notation().atoms.find(name);
        if atom
            .is_some_and(|atom| engine.definitions().is_user_function(Indicator::new(atom, arity)))
        {
            continue;
        }
        let has_bracket =
            tokens.get(index + 1).is_some_and(|next| next.kind == TokenKind::Punctuation('('));
        let (argument, end) = match end_of_only_argument(&tokens, index + 1) {
            Some(close) => {
                let argument = tokens[index + 2].span.to(tokens[close - 1].span);
                (&text[argument.range()], tokens[close].span.range().end)
            }
            None if kind == AggregateKind::Count && !has_bracket => ("", span.end),
            None => continue,
        };
        if argument.is_empty() || !holds_list(argument, queries) {
            aggregates.push((kind, argument.to_owned()));
            formula += &format!("{} __{} ", &text[copied..span.start], aggregates.len());
            copied = end;
        }
    }
    if aggregates.is_empty() {
        return TotalText { aggregates: vec![(AggregateKind::Sum, text.into())], formula: None };
    }
    formula += &text[copied..];
    TotalText { aggregates, formula: (formula.trim() != "__1").then_some(formula) }
}
