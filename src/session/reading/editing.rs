//! What a line editor needs to know about text that is still being typed.

use std::ops::Range;
use std::time::Duration;

use crate::engine::Flag;
use crate::engine::help::topics;
use crate::eval::{EvaluationProgress, EvaluationScope, Evaluator};
use crate::number::{Context, RoundingMode, symbolic};
use crate::session::Session;
use crate::syntax::{LineState, SyntaxFault, Token, TokenKind, Variable, WriteOptions, parse_term};
use crate::term::{Cell, Heap, atom};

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
    pub(crate) fn entry(&mut self, text: &str) -> Entry {
        let mut tokens = self.tokens(text);
        tokens.retain(|token| !token.kind.is_layout());
        // A quote that a backslash carries over to the next line is not yet unclosed.
        let ends_term = |token: &&Token| match token.kind {
            TokenKind::Bad(SyntaxFault::UnclosedQuote) => token.span.range().end < text.len(),
            _ => token.kind == TokenKind::End,
        };
        match tokens.last() {
            None => Entry::Blank,
            // By habit, a full stop may follow an expression that Enter has answered.
            Some(last) if last.kind == TokenKind::End && tokens.len() == 1 => Entry::Blank,
            Some(last) if ends_term(&last) => {
                Entry::Finished { terms: tokens.iter().filter(ends_term).count() }
            }
            Some(last) => {
                let start = tokens.iter().rfind(ends_term).map_or(0, |end| end.span.range().end);
                let terms = tokens.iter().filter(ends_term).count() + 1;
                let (term, after) = text[start..].split_at(last.span.range().end - start);
                let by_lines = self.engine.notation().line_terms;
                match by_lines {
                    true => self.lines(text, &tokens),
                    // A comment may stand within a term, but `15%` is surely meant as the end.
                    false if matches!(after.trim_end(), "" | "%") && self.needs_no_stop(term) => {
                        Entry::Finished { terms }
                    }
                    false => Entry::Unfinished,
                }
            }
        }
    }

    fn lines(&self, text: &str, tokens: &[Token]) -> Entry {
        let (mut line, mut terms) = (LineState::default(), 1);
        for token in tokens {
            let span = token.span.range();
            if line.end().is_some_and(|end| text[end..span.start].contains('\n')) {
                terms += 1;
            }
            line.note(self.engine.notation(), &token.kind, &text[span.clone()], span.end);
        }
        line.end().map_or(Entry::Unfinished, |_| Entry::Finished { terms })
    }

    /// Whether a text is a whole expression, `X is Expression`, or a command of one word.
    fn needs_no_stop(&mut self, text: &str) -> bool {
        let (notation, environment) = self.engine.settings();
        let Ok(read) = parse_term(text, notation, &environment.cx) else { return false };
        let (heap, whole) = (&read.term.heap, read.term.term());
        let [asked] = heap.unpack(whole, atom::QUERY).unwrap_or([whole]);
        let is_evaluation = heap.unpack(asked, atom::IS).is_some_and(|[result, _]| result.is_var());
        let is_command = asked.as_atom().is_some_and(|name| {
            matches!(
                self.engine.notation().atoms.name(name),
                "help" | "halt" | "quit" | "exit" | "flags" | "listing"
            )
        });
        // `1 +` and `2 * -` can be read, with the operator as an atom.
        let last = self.tokens(text).pop().map(|token| &text[token.span.range()]);
        let is_operator = |name| self.engine.notation().operators.contains(name);
        let goes_on =
            last.and_then(|last| self.engine.notation().atoms.find(last)).is_some_and(is_operator);
        !goes_on
            && !self.is_loading_user()
            && (is_evaluation
                || is_command
                || self.is_expression(asked)
                || text.trim().starts_with('$') && asked.is_var())
    }

    /// Whether what was given as the name of a file is more likely a query.
    pub(in crate::session) fn looks_like_query(&mut self, text: &str) -> bool {
        let (notation, environment) = self.engine.settings();
        let Ok(read) = parse_term(text, notation, &environment.cx) else { return false };
        let (heap, whole) = (&read.term.heap, read.term.term());
        let is_known =
            |term: Cell| term.indicator().is_none_or(|found| self.engine.is_function(found));
        whole.is_compound()
            && (heap.subterms(whole).all(|term| is_known(term) && !term.is_var())
                || whole.indicator().is_some_and(|found| self.engine.builtin(found).is_some()))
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
            users.chain(RoundingMode::ALL.map(Into::into)).map(|name| atoms.name(name)).collect();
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
            .source_map
            .variables
            .iter()
            .map(|variable| read.source_map.excerpt.slice(variable.name));
        let mut recalled = names.filter_map(|name| self.engine.recall(name.strip_prefix('$')?));
        if recalled.any(|value| value.heap.bytes() > PREVIEW_BYTES) {
            return None;
        }
        self.given.by_name = false;
        self.recall_variables(&mut read).ok()?;
        if read
            .source_map
            .variables
            .iter()
            .any(|variable| variable.is_given && !read.term.heap[variable.address].is_number())
        {
            return None;
        }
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
        let recalls = self.engine.environment().recalls_variables;
        let latest_of = |variable: &Variable| {
            let value = self
                .engine
                .recall(read.source_map.excerpt.slice(variable.name))
                .filter(|_| recalls)?;
            let number = value
                .heap
                .as_number(value.term())
                .filter(|_| value.heap.bytes() <= PREVIEW_BYTES)?;
            Some((Cell::var(variable.address), number))
        };
        let known: Vec<_> = read.source_map.variables.iter().filter_map(latest_of).collect();
        let latest = |variable| {
            known.iter().find(|(own, _)| *own == variable).map(|(_, value)| value.clone())
        };
        let (notation, environment) = self.engine.settings();
        let function = |term: Cell| environment.functions.get(term.indicator()?);
        if heap.subterms(expression).filter_map(function).any(|function| function.is_random()) {
            return None;
        }
        let mut scope = EvaluationScope {
            heap,
            atoms: &notation.atoms,
            environment,
            is_user_function: &is_user_function,
            latest: &latest,
            free_bytes: 1 << 20,
        };
        let EvaluationProgress::Done(exact) =
            Evaluator::default().start(&mut scope, expression).ok()?
        else {
            return None;
        };
        let value = match environment.cx.calculating {
            true => symbolic::rounded_answer(&environment.cx, exact.clone()).ok()?,
            false => exact.clone(),
        };
        let (mut heap, unrounded) = (Heap::default(), |_: &_| exact.clone());
        let term = heap.number(value);
        self.engine
            .writer(&heap)
            .to_string(term, WriteOptions { as_answer: Some(&unrounded), ..WriteOptions::QUOTED })
            .ok()
    }
}
