//! Warnings and notes about terms that were read and run, but perhaps not as they were meant.

use std::mem::{Discriminant, discriminant};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::Inline;
use crate::number::{ArithmeticWarning, Number, text};
use crate::session::answering::answer::is_shown;
use crate::session::{Diagnostic, Ending, Session, Severity};
use crate::syntax::{LineState, ReadTerm, Span, TokenKind, VariableNames, WriteOptions};
use crate::term::{Cell, Indicator, atom};

/// Of each kind, in one session.
const MAX_WARNINGS: usize = 5;

/// What has been said already.
#[derive(Default)]
pub struct AdviceHistory {
    misreadings: usize,
    told_of_facts: FxHashSet<String>,
    /// The places of each kind.
    warned_places: FxHashMap<Discriminant<ArithmeticWarning>, FxHashSet<String>>,
}

fn note(text: String) -> Diagnostic {
    Diagnostic::new(Severity::Note, text)
}

impl Session {
    /// A warning if a term's text looks as if it meant something else.
    pub(in crate::session) fn misreading(
        &mut self,
        read: &ReadTerm,
        is_script: bool,
    ) -> Option<Diagnostic> {
        let excerpt =
            Some(&read.source_map.excerpt).filter(|_| self.advice.misreadings < MAX_WARNINGS)?;
        // An expression among the goals has an error of its own.
        let goals = read.term.heap.unpack(read.term.term(), atom::COMMA);
        let is_refused = goals
            .is_some_and(|goals: [Cell; 2]| goals.iter().any(|&goal| self.is_expression(goal)));
        let warning = self
            .grouped_digits(excerpt)
            .filter(|_| !is_refused)
            .or_else(|| is_script.then(|| self.joined_lines(read))?)?;
        self.advice.misreadings += 1;
        Some(warning)
    }

    /// Lines such as `1+2` and `-3*4`, which are one term for lack of full stops.
    fn joined_lines(&self, read: &ReadTerm) -> Option<Diagnostic> {
        let (excerpt, notation) = (&read.source_map.excerpt, self.engine.notation());
        let text = &excerpt.text[excerpt.lead..];
        if !text.split('\n').skip(1).any(|line| line.starts_with(['-', '+']))
            || read.term.term().is(atom::NECK, 2)
        {
            return None;
        }
        let mut line = LineState::default();
        let tokens =
            notation.lexer(self.engine.cx()).tokens(text).filter(|token| !token.kind.is_layout());
        for token in tokens.take_while(|token| token.kind != TokenKind::End) {
            let span = token.span.range();
            let is_sign =
                matches!(&text[span.clone()], "-" | "+") && !text[span.end..].starts_with(' ');
            if is_sign && line.end().is_some() && text[..span.start].ends_with('\n') {
                let warning = Diagnostic::new(
                    Severity::Warning,
                    "this line goes on from the one before, which has no full stop",
                );
                return Some(
                    warning
                        .at(excerpt, token.span)
                        .hint(["end each with a full stop, or use --calc, where a line is a term"]),
                );
            }
            line.note(notation, &token.kind, &text[span.clone()], span.end);
        }
        None
    }

    pub(in crate::session) fn notes_on_query(
        &mut self,
        read: &ReadTerm,
        goal: usize,
        ending: &Ending,
        is_interactive: bool,
    ) -> Vec<Diagnostic> {
        let goal = read.term.heap.get(goal);
        let failed = matches!(ending, Ending::Exhausted);
        let meant_as_fact = is_interactive && (failed || matches!(ending, Ending::Error(_)));
        let notes = [
            failed.then(|| self.type_test_note(read, goal)),
            meant_as_fact.then(|| self.fact_note(read)),
        ];
        notes.into_iter().flatten().flatten().collect()
    }

    /// For a query that could have been meant as an expression, as `float(3)` can.
    fn type_test_note(&self, read: &ReadTerm, goal: Cell) -> Option<Diagnostic> {
        let test = goal.indicator().filter(|&found| self.engine.builtin(found).is_some())?;
        let name =
            self.engine.function(test).filter(|_| !self.engine.is_user_predicate(test))?.name;
        let has_value = read.term.heap.args(goal).all(|argument| self.is_expression(argument));
        has_value.then(|| {
            note(format!("on its own, {name}/1 tests a type; to convert, write X is {name}(…)"))
        })
    }

    /// For a query that asks for no value, of a predicate whose rules were typed.
    fn fact_note(&mut self, read: &ReadTerm) -> Option<Diagnostic> {
        let (source_map, name) = (
            &read.source_map,
            self.indicator_text(
                read.term
                    .term()
                    .indicator()
                    .filter(|&found| self.engine.is_interactive_predicate(found))?,
            ),
        );
        let asks = source_map.variables.iter().any(|variable| {
            !variable.repeated && is_shown(source_map.excerpt.slice(variable.name))
        });
        (!asks && self.advice.told_of_facts.insert(name.clone())).then(|| {
            note(format!("that was a query; to add a fact to {name}, end it with :- true."))
        })
    }

    /// For a typed rule that an earlier one will always come before: it has the same head, and
    /// either the same first goal or nothing that could fail.
    pub(in crate::session) fn retyped_note(&self, indicator: Indicator) -> Option<Diagnostic> {
        let rules = self.engine.rules_of(indicator);
        let (new, earlier) =
            rules.split_last().filter(|_| self.engine.is_interactive_predicate(indicator))?;
        let opening = |rule: &ReadTerm| {
            let heap = &rule.term.heap;
            let [head, body] = heap.head_and_body(rule.term.term());
            let [first, _] = heap.unpack(body, atom::COMMA).unwrap_or([body; 2]);
            let names: VariableNames = heap
                .variables(rule.term.term())
                .into_iter()
                .zip(0..)
                .map(|(variable, n)| (variable, format!("_{n}")))
                .collect();
            let options = WriteOptions { names: Some(&names), ..WriteOptions::CANONICAL };
            let mut goals = std::iter::successors(Some(body), |&rest| {
                heap.unpack(rest, atom::COMMA).map(|[_, rest]| rest)
            });
            let only_computes = goals.all(|rest| {
                let [goal, _] = heap.unpack(rest, atom::COMMA).unwrap_or([rest; 2]);
                matches!(Inline::of_goal(goal), Some(Inline::Is | Inline::Cut | Inline::True))
            });
            (
                [head, first].map(|part| self.engine.writer(heap).to_string(part, options).ok()),
                only_computes,
            )
        };
        let [head, first] = opening(new).0;
        let hides = |([its_head, its_first], only_computes): ([_; 2], bool)| {
            its_head == head && (only_computes || its_first == first)
        };
        let name = self.indicator_text(indicator);
        earlier.iter().map(|rule| opening(rule)).any(hides).then(|| {
            note(format!("the earlier rule still comes first; abolish({name}). drops both"))
        })
    }

    /// Once for a place, and only a few of each kind.
    pub(in crate::session) fn arithmetic_warning(
        &mut self,
        warning: ArithmeticWarning,
        read: &ReadTerm,
        address: usize,
    ) -> Option<Diagnostic> {
        let (excerpt, span) = (
            &read.source_map.excerpt,
            read.source_map.spans.get(address).copied().unwrap_or(Span::START),
        );
        // A value that is only printed, and printed right, misleads nobody.
        let is_whole_query = read.source_map.spans.get(read.term.root) == Some(&span);
        if is_whole_query
            && matches!(warning, ArithmeticWarning::LargePower { is_written_exactly: true })
        {
            return None;
        }
        let places = self.advice.warned_places.entry(discriminant(&warning)).or_default();
        let (line, column) = (places.len() < MAX_WARNINGS).then(|| excerpt.position(span))?;
        places
            .insert(format!("{}:{line}:{column}:{}", excerpt.origin, excerpt.text))
            .then_some(())?;
        let (message, hint): (String, String) = match warning {
            ArithmeticWarning::Mismatch(n) => (
                format!("the float {} does not match the integer {n}", Number::Float(n as f64)),
                "/, ** and floor can give floats here; write //, ^ or integer(…), compare with =:=, or run with --swi".into(),
            ),
            ArithmeticWarning::LargeQuotient => ("this quotient of integers is a float, and too large to be exact".into(), "write // or rdiv for an exact result, or run with --swi".into()),
            ArithmeticWarning::LargePower { .. } => ("this power of integers is a float, and too large to be exact".into(), "write ^ for an exact power, or run with --swi".into()),
            ArithmeticWarning::Widened(x) => {
                let (float, written) = (Number::Float(x), text::as_written(Number::Float(x)).ok()?);
                (format!("the float {float} is inexact as a decimal"), format!("write {written}, or use --calc, where no float arises"))
            }
            ArithmeticWarning::FloatQuotient(x) => (
                format!("this quotient of integers is the inexact float {}", Number::Float(x)),
                "--decimal changes only literals; use --calc, where no float arises".into(),
            ),
        };
        Some(Diagnostic::new(Severity::Warning, message).at(excerpt, span).hint([hint]))
    }
}
