//! The Program box. It is a Prolog file that may also have the calculator's names and functions.

use crate::engine::Modes;
use crate::session::{Diagnostic, Listener, Session, Source, SourceKind};
use crate::syntax::{FinalStop, Grammar, Lexer, LineState, Notation, TokenKind};

pub const NAME: &str = "program.pl";

/// The length of the line of the calculator that a text starts with, if it does. `name = …` is one
/// with or without a full stop, since it can be no clause. The other lines that `listing` writes are
/// queries in Prolog too, so they must have none.
fn calculator_line(notation: &Notation, lexer: Lexer, text: &str) -> Option<usize> {
    if text.split(['\n', ' ']).next().is_some_and(|first| first.trim_end() == "#") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    let mut state = LineState::default();
    let mut outside_brackets = Vec::new();
    let mut depth = 0;
    let (mut length, mut has_stop) = (0, false);
    for token in lexer.tokens(text) {
        let spelled = &text[token.span.range()];
        if token.kind.is_layout() {
            if has_stop || (state.end().is_some() && spelled.contains('\n')) {
                break;
            }
            continue;
        }
        length = token.span.range().end;
        has_stop = token.kind == TokenKind::End;
        state.note(notation, &token.kind, spelled, length);
        depth += i32::from(matches!(spelled, "(" | "[")) - i32::from(matches!(spelled, ")" | "]"));
        if depth == 0 && spelled != ")" {
            outside_brackets.push(spelled);
        }
    }
    let is_line = match outside_brackets[..] {
        _ if outside_brackets.iter().any(|sign| matches!(*sign, ":-" | "-->")) => false,
        [name, "=", ..] if name.starts_with(char::is_lowercase) => true,
        [name, "=" | "is", ..] if name.starts_with(char::is_uppercase) => !has_stop,
        ["?-", "solve"] => true,
        _ => false,
    };
    is_line.then_some(length)
}

/// The Prolog text and the calculator's lines. Each keeps its line numbers.
fn split(session: &mut Session, text: &str) -> [String; 2] {
    let engine = session.engine();
    let paper = Lexer { grammar: Grammar::Paper, ..engine.lexer() };
    let [mut prolog, mut lines] = [String::new(), String::new()];
    let mut rest = text;
    while let Some(first) = engine.lexer().tokens(rest).next() {
        let is_layout = first.kind.is_layout();
        let line = if is_layout { None } else { calculator_line(engine.notation(), paper, rest) };
        let end =
            engine.lexer().tokens(rest).find(|token| is_layout || token.kind == TokenKind::End);
        let (part, later) =
            rest.split_at(line.or(end.map(|end| end.span.range().end)).unwrap_or(rest.len()));
        let (own, other) =
            if line.is_some() { (&mut lines, &mut prolog) } else { (&mut prolog, &mut lines) };
        own.push_str(part);
        other.extend(part.matches('\n'));
        if line.is_some() {
            own.push(' ');
        }
        rest = later;
    }
    [prolog, lines]
}

/// Runs lines of the calculator in any mode. Those that keep a value print nothing.
pub fn calculate(session: &mut Session, lines: &str, listener: &mut dyn Listener) {
    let outer = session.engine().replace_modes(Modes::CALCULATOR);
    session.set_quiet(true);
    let _ = session.read(
        Source::new(NAME, lines.as_bytes(), SourceKind::Script, FinalStop::Optional),
        listener,
    );
    session.set_quiet(false);
    session.engine().replace_modes(outer);
}

pub fn load(session: &mut Session, text: &str, listener: &mut dyn Listener) {
    let [prolog, lines] = split(session, text);
    let _ =
        session.read(Source::argument(NAME, &prolog, SourceKind::Program(NAME.into())), listener);
    calculate(session, &lines, listener);
}

/// The first error that shows without running any query.
pub fn first_error(session: &mut Session, text: &str) -> Option<Diagnostic> {
    let [prolog, lines] = split(session, text);
    let mut errors = session.store(Some(NAME), &prolog);
    session.engine().replace_modes(Modes::CALCULATOR);
    errors.extend(session.syntax_errors(NAME, &lines));
    errors.into_iter().min_by_key(Diagnostic::line)
}
