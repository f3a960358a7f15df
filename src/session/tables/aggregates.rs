//! Finds the aggregates, such as `max(V)`, in the text of a `--total`.

use super::totals::AggregateKind;
use crate::engine::Engine;
use crate::syntax::{Span, Token, TokenKind};
use crate::term::Indicator;

/// A call such as `max(V)` in the text of a total.
pub struct AggregateCall<'a> {
    pub kind: AggregateKind,
    /// The expression that it takes over the rows. `count` has none.
    pub argument: &'a str,
    pub name: Span,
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
                return (index > open + 1).then_some(index);
            }
            TokenKind::Punctuation(')' | ']') => depth -= 1,
            TokenKind::Punctuation(',') if depth == 1 => return None,
            _ if depth == 0 => return None,
            _ => {}
        }
    }
    None
}

/// The outermost aggregates of a text, from left to right.
pub fn aggregate_calls<'a>(
    engine: &Engine,
    text: &'a str,
    queries: &[String],
) -> Vec<AggregateCall<'a>> {
    let tokens: Vec<Token> =
        engine.lexer().tokens(text).filter(|token| !token.kind.is_layout()).collect();
    let mut calls = Vec::new();
    let mut end_of_last_call = 0;
    for (index, token) in tokens.iter().enumerate() {
        let span = token.span.range();
        let name = &text[span.clone()];
        if span.start < end_of_last_call {
            continue;
        }
        let Some(kind) = AggregateKind::named(name) else { continue };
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
            calls.push(AggregateCall { kind, argument, name: token.span });
            end_of_last_call = end;
        }
    }
    calls
}
