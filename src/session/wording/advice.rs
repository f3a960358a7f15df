//! Warnings and notes about terms that were read and run, but perhaps not as they were meant.

use std::mem::{Discriminant, discriminant};

use rustc_hash::{FxHashMap, FxHashSet};

use super::settings::Mode;
use super::{Diagnostic, Wording};
use crate::engine::Inline;
use crate::number::{ArithmeticWarning, Number, text};
use crate::syntax::{
    DoubleQuotes, LineState, ReadTerm, Span, TokenKind, Variable, VariableNames, WriteOptions,
    is_shown,
};
use crate::term::{Cell, Indicator, atom};

/// The most warnings of each kind in one session.
const MAX_WARNINGS: usize = 5;

/// Gives each warning and note only a few times, so that they never bury the answers.
#[derive(Default)]
pub struct Advisor {
    misreadings: usize,
    told_of_facts: FxHashSet<String>,
    told_of_logarithms: [bool; 2],
    has_told_of_texts: bool,
    /// The predicate of the term before, if that was a query with the look of a fact.
    fact_asked: Option<Indicator>,
    /// The places at which each kind of warning has been given.
    warned_places: FxHashMap<Discriminant<ArithmeticWarning>, FxHashSet<String>>,
}

impl Advisor {
    /// A warning if a term's text looks as if it meant something else.
    pub fn misreading(
        &mut self,
        wording: Wording,
        read: &ReadTerm,
        is_script: bool,
    ) -> Option<Diagnostic> {
        if self.misreadings >= MAX_WARNINGS {
            return None;
        }
        // An expression among the goals gets an error of its own.
        let goals: Option<[Cell; 2]> = read.term.heap.unpack(read.term.term(), atom::COMMA);
        let is_refused = || {
            goals.is_some_and(|goals| {
                goals.iter().any(|&goal| wording.engine.definitions().is_expression(goal))
            })
        };
        let warning = match wording.grouped_digits(&read.source_map.excerpt) {
            Some(warning) if !is_refused() => warning,
            _ if is_script => wording.joined_lines(read)?,
            _ => return None,
        };
        self.misreadings += 1;
        Some(warning)
    }

    /// A note for a query that has failed or raised, if it was probably meant as a fact. That is
    /// so if it asks for no value, and the rules of its predicate were typed at the prompt.
    pub fn fact_note(&mut self, wording: Wording, read: &ReadTerm) -> Option<Diagnostic> {
        let predicate = read
            .term
            .term()
            .indicator()
            .filter(|&found| wording.engine.definitions().is_interactive_predicate(found))?;
        let name = wording.indicator_text(predicate);
        if asks_for_value(read) || !self.told_of_facts.insert(name.clone()) {
            return None;
        }
        Some(Diagnostic::note(format!(
            "that was a query; to add a fact to {name}, end it with :- true, or type the program after [user]."
        )))
    }

    /// A warning for a rule that follows what looks like a fact of the same predicate, as in a pasted
    /// program. It has to see every term of a script.
    pub fn fact_before_rule(&mut self, wording: Wording, read: &ReadTerm) -> Option<Diagnostic> {
        let whole = read.term.term();
        let Some([head, _]) = read.term.heap.unpack(whole, atom::NECK) else {
            self.fact_asked = if asks_for_value(read) { None } else { whole.indicator() };
            return None;
        };
        let predicate = self.fact_asked.take().filter(|&asked| Some(asked) == head.indicator())?;
        let name = wording.indicator_text(predicate);
        let is_new = !wording.engine.definitions().is_user_predicate(predicate);
        let message =
            format!("the term before this rule was run as a query, so it is no fact of {name}");
        let hint = "type or paste a program after [user]. and end it with end_of_file.";
        is_new.then(|| {
            Diagnostic::warning(message).at(&read.source_map.excerpt, Span::START).hint([hint])
        })
    }

    /// The first time that each `log` is typed, says which it is, since calculators differ on both.
    pub fn logarithm_note(&mut self, wording: Wording, read: &ReadTerm) -> Option<Diagnostic> {
        const NOTES: [&str; 2] = [
            "log is the natural logarithm; log10 and log2 are the others",
            "log(Base, X) takes its base first",
        ];
        let name = wording.engine.notation().atoms.find("log")?;
        let cells = read.term.heap.cells();
        let index = (0..2).find(|&index| {
            !self.told_of_logarithms[index] && cells.iter().any(|cell| cell.is(name, index + 1))
        })?;
        self.told_of_logarithms[index] = true;
        Some(Diagnostic::note(NOTES[index]))
    }

    /// The first time that `write("text")` is typed, says why it prints a list.
    pub fn text_note(&mut self, wording: Wording, read: &ReadTerm) -> Option<Diagnostic> {
        let is_list = matches!(
            wording.engine.notation().double_quotes,
            DoubleQuotes::Chars | DoubleQuotes::Codes
        );
        let writes_text = ["write(\"", "writeln(\""]
            .iter()
            .any(|call| read.source_map.excerpt.text.contains(call));
        (is_list && writes_text && !std::mem::replace(&mut self.has_told_of_texts, true)).then(|| Diagnostic::note("\"text\" is a list of characters; to print words, write 'text' or use format/1"))
    }

    /// Words a warning of the arithmetic at `address`, unless it has been given there before.
    pub fn arithmetic_warning(
        &mut self,
        wording: Wording,
        warning: ArithmeticWarning,
        read: &ReadTerm,
        address: usize,
    ) -> Option<Diagnostic> {
        let excerpt = &read.source_map.excerpt;
        let span = read.source_map.spans.get(address).copied().unwrap_or(Span::START);
        let is_harmless = match warning {
            // A value that is only printed, and printed right, misleads nobody.
            ArithmeticWarning::LargePower { is_written_exactly } => {
                is_written_exactly && read.source_map.spans.get(read.term.root) == Some(&span)
            }
            // The value of a bare expression only goes on as `ans`, which warns for itself.
            ArithmeticWarning::ExactValueDropped => is_value_of_bare_expression(read, address),
            _ => false,
        };
        let places = self.warned_places.entry(discriminant(&warning)).or_default();
        if is_harmless || places.len() >= MAX_WARNINGS {
            return None;
        }
        let (line, column) = excerpt.position(span);
        if !places.insert(format!("{}:{line}:{column}:{}", excerpt.origin, excerpt.text)) {
            return None;
        }
        let (message, hint) = arithmetic_message(wording, warning)?;
        Some(Diagnostic::warning(message).at(excerpt, span).hint([hint]))
    }
}

/// Whether a term has a variable that occurs once, and whose value an answer would show.
fn asks_for_value(read: &ReadTerm) -> bool {
    let is_asked = |variable: &Variable| {
        !variable.repeated && is_shown(read.source_map.excerpt.slice(variable.name))
    };
    read.source_map.variables.iter().any(is_asked)
}

/// Whether the expression at `address` is the right side of an `is/2` that the session has made.
/// Its variable has no name.
fn is_value_of_bare_expression(read: &ReadTerm, address: usize) -> bool {
    let result = address.checked_sub(1).map(|left| read.term.heap[left]);
    let variable = read
        .source_map
        .variables
        .iter()
        .find(|variable| Some(Cell::var(variable.address)) == result);
    variable.is_some_and(|variable| read.source_map.excerpt.slice(variable.name).is_empty())
}

/// The message and the hint for a warning.
fn arithmetic_message(wording: Wording, warning: ArithmeticWarning) -> Option<(String, String)> {
    let [calculator, decimal] = [Mode::Calculator, Mode::Decimal].map(|mode| wording.option(mode));
    let or_swi = wording.offer(Mode::Swi, ", or run with {}");
    let or_calculator = wording.offer(Mode::Calculator, ", or use {}, where no float arises");
    const KEEP_IT_EXACT: &str = "write the steps as one expression to keep every digit exact";
    Some(match warning {
        ArithmeticWarning::Mismatch(n) => (
            format!("the float {} does not match the integer {n}", Number::Float(n as f64)),
            format!("/, ** and floor can give floats here; write //, ^ or integer(…){or_swi}"),
        ),
        ArithmeticWarning::LargeQuotient => (
            "this quotient of integers is a float, and too large to be exact".into(),
            format!("write // or rdiv for an exact result{or_swi}"),
        ),
        ArithmeticWarning::LargeMixedResult => (
            "one operand here is a whole float, so the result is a float, and too large to be exact".into(),
            format!("/, ** and floor can give floats here; write //, ^ or integer(…){or_swi}"),
        ),
        ArithmeticWarning::LargePower { .. } => (
            "this power of integers is a float, and too large to be exact".into(),
            format!("write ^ for an exact power{or_swi}"),
        ),
        ArithmeticWarning::Widened(x) => (
            format!("the float {} is inexact as a decimal", Number::Float(x)),
            format!(
                "write {}{or_calculator}",
                text::as_written(Number::Float(x)).ok()?
            ),
        ),
        ArithmeticWarning::FloatQuotient(x) => (
            format!("this quotient of integers is the inexact float {}", Number::Float(x)),
            format!("{decimal} changes only literals; use {calculator}, where no float arises"),
        ),
        ArithmeticWarning::FloatRemainder { mode, has_wrong_sign } => {
let fault = if has_wrong_sign { "has the wrong sign" } else { "is not smaller than the divisor" };
let mode = wording.engine.notation().atoms.name(mode.into());
(
format!("this remainder {fault}, since it was rounded to a float"),
format!("rem/3 rounds only its result: write rem(X, Y, {mode}), or use decimals"),
)
}
ArithmeticWarning::ExactValueDropped => (
"the exact form of this value is over 8 KiB, so only its rounded digits are kept"
                .into(),
            KEEP_IT_EXACT.into(),
        ),
        ArithmeticWarning::CoarseShares { places } => (
            format!("these shares have the amount's own places, not the {places} that are shown"),
            format!(
                "write allocate(Amount, {places}, Weights, Shares) to split it at {places} places"
            ),
        ),
        ArithmeticWarning::RateTooLow => (
            "a rate of -100% or less has no meaning for money, though the formula has this value".into(),
            "a rate is a fraction for one period, such as 0.05 / 12".into(),
        ),
        ArithmeticWarning::ExactAnsDropped => (
            "the exact form of ans was over 8 KiB, so only its rounded digits were kept".into(),
            KEEP_IT_EXACT.into(),
        ),
    })
}

impl Wording<'_> {
    /// Lines such as `1+2` and `-3*4`, which are one term for lack of full stops.
    fn joined_lines(&self, read: &ReadTerm) -> Option<Diagnostic> {
        let excerpt = &read.source_map.excerpt;
        let notation = self.engine.notation();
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
                let warning = Diagnostic::warning(
                    "this line goes on from the one before, which has no full stop",
                );
                return Some(warning.at(excerpt, token.span).hint([format!(
                    "end each with a full stop{}",
                    self.offer(Mode::Calculator, ", or use {}, where a line is a term")
                )]));
            }
            line.note(notation, &token.kind, &text[span.clone()], span.end);
        }
        None
    }

    /// For a query that could have been meant as an expression, as `float(3)` can.
    pub fn type_test_note(&self, read: &ReadTerm, goal: Cell) -> Option<Diagnostic> {
        let test =
            goal.indicator().filter(|&found| self.engine.definitions().builtin(found).is_some())?;
        let name = self.engine.definitions().function(test)?.name;
        if self.engine.definitions().is_user_predicate(test) {
            return None;
        }
        let has_value = read
            .term
            .heap
            .args(goal)
            .all(|argument| self.engine.definitions().is_expression(argument));
        has_value.then(|| {
            Diagnostic::note(format!(
                "on its own, {name}/1 tests a type; to convert, write X is {name}(…)"
            ))
        })
    }

    /// For a typed rule that an earlier one will always come before: it has the same head, and
    /// either the same first goal or nothing that could fail.
    pub fn retyped_note(&self, indicator: Indicator) -> Option<Diagnostic> {
        let rules = self.engine.definitions().rules_of(indicator);
        let (new, earlier) = rules.split_last()?;
        if !self.engine.definitions().is_interactive_predicate(indicator) {
            return None;
        }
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
            Diagnostic::note(format!(
                "the earlier rule still comes first; abolish({name}). drops both"
            ))
        })
    }
}
