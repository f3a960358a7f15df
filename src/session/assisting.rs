//! What a line editor needs to know about text that is still being typed.

use std::ops::Range;
use std::time::Duration;

use super::answering::Answerer;
use super::reading::Sources;
use crate::engine::help::topics;
use crate::engine::{Engine, Flag};
use crate::eval::{EvaluationProgress, EvaluationScope, Evaluator};
use crate::number::{Carry, Context, RoundingMode, symbolic};
use crate::sort::CompactSort;
use crate::syntax::{
    LineState, ReadTerm, SyntaxFault, Token, TokenKind, Variable, WriteOptions, parse_term,
};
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

/// Looks at unfinished text, without running anything that has an effect.
pub struct Assistant<'a> {
    pub answerer: &'a mut Answerer,
    pub sources: &'a Sources,
}
impl Assistant<'_> {
    /// Whether `text`, which ends with a line break, needs more lines.
    pub fn entry(&mut self, text: &str) -> Entry {
        let is_comment =
            |line: &str| line.split_whitespace().next().is_none_or(|first| first == "#");
        if self.answerer.engine.notation().line_terms && text.lines().all(is_comment) {
            return Entry::Blank;
        }
        let mut tokens = self::tokens(&self.answerer.engine, text);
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
                let by_lines = self.answerer.engine.notation().line_terms;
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

    /// What an unfinished entry is waiting for, in words. After an operator or a comma that is plain enough.
    pub fn awaited(&self, text: &str) -> Option<&'static str> {
        let engine = &self.answerer.engine;
        let mut line = LineState::default();
        let mut tokens = tokens(engine, text);
        tokens.retain(|token| token.kind != TokenKind::Space && token.kind != TokenKind::Comment);
        for token in &tokens {
            line.note(
                engine.notation(),
                &token.kind,
                &text[token.span.range()],
                token.span.range().end,
            );
        }
        Some(match tokens.last().map(|token| &token.kind) {
            Some(TokenKind::Bad(SyntaxFault::UnclosedComment)) => "the end of the comment",
            Some(TokenKind::Bad(SyntaxFault::UnclosedQuote)) => "a closing quote",
            _ if line.wants_operand() => return None,
            _ if line.end().is_none() => "a closing bracket",
            _ => "a full stop",
        })
    }

    fn lines(&self, text: &str, tokens: &[Token]) -> Entry {
        let mut line = LineState::default();
        let mut terms = 1;
        for token in tokens {
            let span = token.span.range();
            if line.end().is_some_and(|end| text[end..span.start].contains('\n')) {
                terms += 1;
            }
            line.note(self.answerer.engine.notation(), &token.kind, &text[span.clone()], span.end);
        }
        line.end().map_or(Entry::Unfinished, |_| Entry::Finished { terms })
    }

    /// Whether a text is a whole expression, `X is Expression`, or a command of one word.
    fn needs_no_stop(&mut self, text: &str) -> bool {
        let (notation, cx) = self.answerer.engine.notation_and_context();
        let Ok(read) = parse_term(text, notation, cx) else { return false };
        let heap = &read.term.heap;
        let whole = read.term.term();
        let [asked] = heap.unpack(whole, atom::QUERY).unwrap_or([whole]);
        let is_evaluation = heap.unpack(asked, atom::IS).is_some_and(|[result, _]| result.is_var());
        let is_command = asked.as_atom().is_some_and(|name| {
            matches!(
                self.answerer.engine.notation().atoms.name(name),
                "help" | "halt" | "quit" | "exit" | "flags" | "listing"
            )
        });
        // `1 +` and `2 * -` can be read, with the operator as an atom.
        let last = tokens(&self.answerer.engine, text).pop().map(|token| &text[token.span.range()]);
        let is_operator = |name| self.answerer.engine.notation().operators.contains(name);
        let goes_on = last
            .and_then(|last| self.answerer.engine.notation().atoms.find(last))
            .is_some_and(is_operator);
        !goes_on
            && !self.sources.is_loading_user()
            && (is_evaluation
                || is_command
                || self.answerer.engine.definitions().is_expression(asked)
                || text.trim().starts_with('$') && asked.is_var())
    }

    /// The value of an expression or of `X is Expression`, if that is quick and has no effect.
    pub fn preview(&mut self, text: &str) -> Option<String> {
        if text.len() > PREVIEW_BYTES {
            return None;
        }
        let cx = self.answerer.engine.cx();
        let quick = Context {
            max_digits: PREVIEW_DIGITS.min(cx.max_digits),
            is_preview: true,
            ..cx.clone()
        };
        let usual = std::mem::replace(&mut self.answerer.engine.environment_mut().cx, quick);
        let value = self.read_for_preview(text).and_then(|(read, expression)| {
            let Answerer { engine, deadline, .. } = self.answerer;
            deadline.within(PREVIEW_TIME, || pure_value(engine, &read, expression))
        });
        self.answerer.engine.environment_mut().cx = usual;
        value
    }

    /// The term of a text, with its `$X` bound, and the expression in it that is worth a preview.
    fn read_for_preview(&mut self, text: &str) -> Option<(ReadTerm, Cell)> {
        let (notation, cx) = self.answerer.engine.notation_and_context();
        let mut read = parse_term(text, notation, cx).ok()?;
        let is_literal = read.term.term().is_number();
        let names = read
            .source_map
            .variables
            .iter()
            .map(|variable| read.source_map.excerpt.slice(variable.name));
        let mut recalled =
            names.filter_map(|name| self.answerer.engine.history().get(name.strip_prefix('$')?));
        if recalled.any(|value| value.heap.bytes() > PREVIEW_BYTES) {
            return None;
        }
        self.sources.external.bind(self.answerer, &mut read, false).ok()?;
        let heap = &read.term.heap;
        let is_external_text =
            |variable: &Variable| variable.is_given && !heap[variable.address].is_number();
        if read.source_map.variables.iter().any(is_external_text) {
            return None;
        }
        let whole = read.term.term();
        let [asked] = heap.unpack(whole, atom::QUERY).unwrap_or([whole]);
        let expression = match heap.unpack(asked, atom::IS) {
            Some([result, expression]) if result.is_var() && !expression.is_number() => expression,
            _ if self.answerer.engine.is_calculator()
                && let Some([name, expression]) = heap.unpack(asked, atom::UNIFY)
                && name.as_atom().is_some()
                && !expression.is_number() =>
            {
                expression
            }
            _ if self.answerer.engine.definitions().is_expression(asked) && !is_literal => asked,
            _ => return None,
        };
        Some((read, expression))
    }
}

/// The value of an expression, unless it is random or calls a function of the user's.
fn pure_value(engine: &mut Engine, read: &ReadTerm, expression: Cell) -> Option<String> {
    let heap = &read.term.heap;
    let mut functions = heap.subterms(expression).filter_map(Cell::indicator);
    if functions.any(|found| {
        engine.definitions().function(found).is_some_and(|function| function.is_random())
    }) {
        return None;
    }
    let called = heap.subterms(expression).filter_map(Cell::indicator);
    let user_functions: Vec<_> = called
        .filter(|&found| engine.definitions().is_user_function(found))
        .map(|found| engine.environment().names.callee(found))
        .collect();
    let latest_of = |variable: &Variable| {
        let value = engine.history().get(read.source_map.excerpt.slice(variable.name))?;
        let number = value.heap.stored_number(value.term())?;
        let is_usable =
            engine.environment().recalls_variables && value.heap.bytes() <= PREVIEW_BYTES;
        is_usable.then_some((Cell::var(variable.address), number))
    };
    let known: Vec<_> = read.source_map.variables.iter().filter_map(latest_of).collect();

    let (notation, environment) = engine.notation_and_environment();
    let mut scope = EvaluationScope {
        heap,
        atoms: &notation.atoms,
        environment,
        is_user_function: &|called| user_functions.contains(&called),
        latest: &|variable| {
            known.iter().find(|(own, _)| *own == variable).map(|(_, value)| value.clone())
        },
        free_bytes: 1 << 20,
    };
    let mut evaluator = Evaluator::default();
    let progress = evaluator.start(&mut scope, expression);
    evaluator.unwind(0, &mut scope.environment.cx);
    let EvaluationProgress::Done(mut value) = progress.ok()? else { return None };
    if engine.cx().arithmetic.rounds_answers() {
        value = symbolic::rounded_answer(engine.cx(), value, Carry::Shown).ok()?;
    }
    let mut heap = Heap::default();
    let term = heap.number(value);
    engine
        .writer(&heap)
        .to_string(term, WriteOptions { is_answer: true, ..WriteOptions::QUOTED })
        .ok()
}

fn tokens(engine: &Engine, text: &str) -> Vec<Token> {
    engine.lexer().tokens(text).collect()
}

pub fn highlights(engine: &Engine, text: &str) -> Vec<(Range<usize>, Highlight)> {
    let highlight = |token: &Token| match token.kind {
        TokenKind::Number(_) => Highlight::Number,
        TokenKind::Variable => Highlight::Variable,
        TokenKind::Name if topics().any(|topic| topic.name == &text[token.span.range()]) => {
            Highlight::Known
        }
        TokenKind::QuotedName | TokenKind::Text | TokenKind::Bad(SyntaxFault::UnclosedQuote) => {
            Highlight::Quoted
        }
        TokenKind::Comment | TokenKind::Bad(SyntaxFault::UnclosedComment) => Highlight::Comment,
        TokenKind::Punctuation(bracket @ ('(' | ')' | '[' | ']' | '{' | '}')) => {
            Highlight::Bracket(bracket)
        }
        TokenKind::Bad(_) => Highlight::Fault,
        _ => Highlight::Plain,
    };
    tokens(engine, text).iter().map(|token| (token.span.range(), highlight(token))).collect()
}

/// The names of functions, predicates, flags and rounding modes that start with `prefix`, sorted.
pub fn completions(engine: &Engine, prefix: &str) -> Vec<String> {
    let atoms = &engine.notation().atoms;
    let users = engine.definitions().user_predicates(usize::MAX).map(|found| found.name);
    let mut names: Vec<&str> = users
        .chain(RoundingMode::ALL.map(Into::into))
        .chain([atom::EUCLIDEAN])
        .map(|name| atoms.name(name))
        .collect();
    names.extend(topics().map(|topic| topic.name));
    names.extend(engine.environment().names.names().map(|name| atoms.name(name)));
    names.extend(Flag::ALL.iter().map(|flag| flag.name()));
    names.retain(|name| {
        name.starts_with(prefix) && name.chars().all(crate::syntax::is_alphanumeric)
    });
    names.compact_sort();
    names.dedup();
    names.into_iter().map(String::from).collect()
}
