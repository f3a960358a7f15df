//! What a line editor needs to know about text that is still being typed.

use std::ops::Range;
use std::time::Duration;

use crate::engine::Flag;
use crate::engine::help::topics;
use crate::eval::{Evaluator, Progress, Scope};
use crate::number::{Context, Mode};
use crate::session::Session;
use crate::syntax::{SyntaxFault, Token, TokenKind, parse_term};
use crate::term::atom;

/// A preview that takes longer is not shown.
const PREVIEW_TIME: Duration = Duration::from_millis(5);
const PREVIEW_DIGITS: u64 = 2000;
/// Of the text, and of each earlier value that it names.
const PREVIEW_BYTES: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Entry {
    Blank,
    Unfinished,
    Finished { terms: usize },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Highlight {
    Plain,
    Number,
    Variable,
    /// The name of a built-in function or predicate.
    Known,
    Quoted,
    Comment,
    Bracket(char),
    Fault,
}

impl Session {
    fn tokens(&self, text: &str) -> Vec<Token> {
        self.engine.notation().lexer(self.engine.cx()).tokens(text).collect()
    }

    /// Whether `text`, which ends with a line break, needs more lines.
    pub(crate) fn entry(&self, text: &str) -> Entry {
        let mut tokens = self.tokens(text);
        tokens.retain(|token| !token.kind.is_layout());
        // A quote that a backslash carries over to the next line is not yet unclosed.
        let ends_term = |token: &&Token| match token.kind {
            TokenKind::Bad(SyntaxFault::UnclosedQuote) => token.span.range().end < text.len(),
            _ => token.kind == TokenKind::End,
        };
        match tokens.last() {
            None => Entry::Blank,
            Some(last) if ends_term(&last) => {
                Entry::Finished { terms: tokens.iter().filter(ends_term).count() }
            }
            Some(_) => Entry::Unfinished,
        }
    }

    pub(crate) fn highlights(&self, text: &str) -> Vec<(Range<usize>, Highlight)> {
        let highlight = |token: &Token| match token.kind {
            TokenKind::Number(_) => Highlight::Number,
            TokenKind::Variable => Highlight::Variable,
            TokenKind::Name if topics().any(|topic| topic.name == &text[token.span.range()]) => {
                Highlight::Known
            }
            TokenKind::QuotedName
            | TokenKind::Text
            | TokenKind::Bad(SyntaxFault::UnclosedQuote) => Highlight::Quoted,
            TokenKind::Comment | TokenKind::Bad(SyntaxFault::UnclosedComment) => Highlight::Comment,
            TokenKind::Punctuation(bracket @ ('(' | ')' | '[' | ']' | '{' | '}')) => {
                Highlight::Bracket(bracket)
            }
            TokenKind::Bad(_) => Highlight::Fault,
            _ => Highlight::Plain,
        };
        self.tokens(text).iter().map(|token| (token.span.range(), highlight(token))).collect()
    }

    /// The names of functions, predicates, flags and modes that start with `prefix`, sorted.
    pub(crate) fn completions(&self, prefix: &str) -> Vec<String> {
        let atoms = &self.engine.notation().atoms;
        let users = self.engine.user_predicates(usize::MAX).map(|found| found.name);
        let mut names: Vec<&str> =
            users.chain(Mode::ALL.map(Into::into)).map(|name| atoms.name(name)).collect();
        names.extend(
            topics().map(|topic| topic.name).chain(Flag::ALL.iter().map(|flag| flag.name())),
        );
        names.retain(|name| {
            name.starts_with(prefix) && name.chars().all(crate::syntax::is_alphanumeric)
        });
        names.sort_unstable();
        names.dedup();
        names.into_iter().map(String::from).collect()
    }

    /// The value of an expression or of `X is Expression`, if that is quick and has no effect.
    pub(crate) fn preview(&mut self, text: &str) -> Option<String> {
        if text.len() > PREVIEW_BYTES {
            return None;
        }
        let quick = Context {
            max_digits: PREVIEW_DIGITS.min(self.engine.cx().max_digits),
            patient: false,
            ..self.engine.cx().clone()
        };
        let usual = std::mem::replace(&mut self.engine.settings().1.cx, quick);
        usual.signal.clear();
        self.watchdog.arm(Some(PREVIEW_TIME));
        let value = self.pure_value(text);
        self.watchdog.disarm();
        self.engine.settings().1.cx = usual;
        value
    }

    fn pure_value(&mut self, text: &str) -> Option<String> {
        let (notation, environment) = self.engine.settings();
        let mut read = parse_term(text, notation, &environment.cx).ok()?;
        let is_literal = read.term.term().is_number();
        let names = read
            .spelling
            .variables
            .iter()
            .map(|variable| read.spelling.excerpt.slice(variable.name));
        let mut recalled = names.filter_map(|name| self.engine.recall(name.strip_prefix('$')?));
        if recalled.any(|value| value.heap.bytes() > PREVIEW_BYTES) {
            return None;
        }
        self.recall_variables(&mut read).ok()?;
        let (heap, whole) = (&read.term.heap, read.term.term());
        let [asked] = heap.unpack(whole, atom::QUERY).unwrap_or([whole]);
        let expression = match heap.unpack(asked, atom::IS) {
            Some([result, expression]) if result.is_var() && !expression.is_number() => expression,
            _ if self.is_expression(asked) && !is_literal => asked,
            _ => return None,
        };
        let users: Vec<_> = heap
            .subterms(expression)
            .filter_map(|term| term.indicator())
            .filter(|found| self.engine.is_user_function(*found))
            .collect();
        let is_user_function = |called| users.contains(&called);
        let (_, environment) = self.engine.settings();
        let mut functions = heap
            .subterms(expression)
            .filter_map(|term| environment.functions.get(term.indicator()?));
        if functions.any(|function| function.is_random()) {
            return None;
        }
        drop(functions);
        let mut scope =
            Scope { heap, environment, is_user_function: &is_user_function, room: 1 << 20 };
        let Progress::Done(value) = Evaluator::default().start(&mut scope, expression).ok()? else {
            return None;
        };
        crate::number::text::literal(&environment.cx, &value).ok()
    }
}
