//! Suggestions for what people really type: other languages' signs, and signs that are missing.

use super::Wording;
use crate::engine::help::Role;
use crate::number::AnswerForm;
use crate::syntax::Operator;
use crate::syntax::{Excerpt, Fixity, SyntaxError, SyntaxFault, is_alphanumeric};

pub struct Suggestion {
    /// Better words for the fault than the parser's own.
    pub cause: Option<String>,
    pub advice: String,
}

pub fn suggestion(cause: impl Into<String>, advice: impl Into<String>) -> Option<Suggestion> {
    Some(Suggestion { cause: Some(cause.into()), advice: advice.into() })
}

/// Signs from elsewhere, and what Prolog has in their place.
const FOREIGN_SIGNS: &[(&[&str], &str)] = &[
    (&["<=", "≤"], "=< for less than or equal"),
    (&["=>", "≥"], ">= for greater than or equal"),
    (&["!=", "<>", "/=", "≠"], "=\\= to compare numbers, or \\= for terms"),
    (&["&&"], "a comma for and"),
    (&["||"], "; for or"),
    (&[":="], "is to evaluate, as in X is 1 + 2"),
    (&["·", "⋅"], "* to multiply"),
    (&["&"], "/\\ for a bitwise and"),
    (&["|"], "\\/ for a bitwise or, or abs(X) for the size of X"),
    (&["√"], "sqrt(X), or use --calc"),
    (&["°"], "radians(X), or use --calc"),
];

/// What `%` after `before` was meant as, if not a comment.
fn percent_advice(before: &str, after: &str) -> Option<&'static str> {
    let next = after.trim_start();
    let digit = |c: char| c.is_ascii_digit();
    let word = next.trim_end_matches(['.', ' ']);
    let is_variable = word.starts_with(char::is_uppercase) && word.chars().all(is_alphanumeric);
    if next.starts_with(digit) || next.starts_with('(') || is_variable {
        Some("for a remainder, write mod or rem")
    } else {
        before.ends_with(digit).then_some("for a percentage, divide by 100, or use --calc")
    }
}

impl Wording<'_> {
    fn is_infix(&self, name: &str) -> bool {
        let notation = self.engine.notation();
        notation
            .atoms
            .find(name)
            .is_some_and(|name| notation.operators.get(name, Fixity::Infix).is_some())
    }

    pub fn suggestion_for_syntax(
        &self,
        error: SyntaxError,
        excerpt: &Excerpt,
    ) -> Option<Suggestion> {
        use SyntaxFault::*;
        let [before, marked, after] = excerpt.split(error.span);
        let (before, from_mark) = (&before[excerpt.lead..], &excerpt.text[before.len()..]);

        let is_in_number = |c: char| is_alphanumeric(c) || c == '.';
        // The number or name before the mark, and the one after it.
        let left = before.trim_end().rsplit(|c| !is_in_number(c)).next().unwrap_or("");
        let right = after
            .trim_start()
            .split(|c| !is_in_number(c))
            .next()
            .unwrap_or("")
            .trim_end_matches('.');
        match error.fault {
            CommentBeforeStop if marked == "%" => {
                let cause =
                    "% starts a comment, which hides the rest of this line and its full stop";
                return suggestion(cause, percent_advice(before, after)?);
            }
            AmbiguousDegree | AmbiguousProduct | PercentAdded | PercentOff | PercentOrRemainder => {
                return Some(Suggestion { cause: None, advice: self.readings(error, excerpt)? });
            }
            _ => {}
        }
        if !matches!(
            error.fault,
            OperatorExpected
                | PriorityClash
                | IllegalCharacter
                | OperandExpected
                | UnexpectedPunctuation
        ) || marked.len() > 200
        {
            return None;
        }
        let misplaced_form = [(marked, right), (left, marked)]
            .into_iter()
            .find(|(word, form)| matches!(*word, "in" | "as") && AnswerForm::named(form).is_some());
        if let Some((word, form)) = misplaced_form {
            return suggestion(
                format!("{word} is not an operator"),
                format!("in the calculator, write to {form}"),
            );
        }
        let is_constraint_sign =
            |sign: &str| Operator::of_constraints(sign, Fixity::Infix).is_some();
        if is_constraint_sign(marked) && !self.engine.cx().rules().extended_syntax {
            return suggestion(
                format!("{marked} belongs to constraints, which ISO Prolog does not have"),
                "run without --iso",
            );
        }
        if let Some(sign) = marked.strip_suffix('-').filter(|sign| is_constraint_sign(sign)) {
            return suggestion(
                format!("{marked} reads as one unknown operator"),
                format!("put a space before the minus: {sign} -1"),
            );
        }
        if let Some(ours) =
            [("#<=", "#=<"), ("#=>", "#>="), ("#!=", "#\\="), ("#==", "#="), ("#<=>", "#<==>")]
                .into_iter()
                .find_map(|(foreign, ours)| (foreign == marked).then_some(ours))
        {
            return suggestion(format!("{marked} is not an operator"), format!("write {ours}"));
        }
        if marked == "\x1b" {
            return suggestion(
                "this is a terminal's colour code, not text",
                "save or copy the text without its colours",
            );
        }
        if self.engine.is_calculator() {
            if matches!(before.trim(), "*" | "/" | "^") {
                let cause = format!("{} has nothing on its left", before.trim());
                return suggestion(
                    cause,
                    format!("to go on from the latest answer, write ans {} …", before.trim()),
                );
            }
            if let Some(sign @ ("+" | "-" | "*" | "/")) = marked
                .strip_suffix('=')
                .filter(|_| before.trim() == left && left.starts_with(char::is_lowercase))
            {
                return suggestion(
                    format!("{marked} is not an operator"),
                    format!("write {left} = {left} {sign} …"),
                );
            }
        }
        let foreign = FOREIGN_SIGNS.iter().find_map(|(signs, ours)| {
            Some((signs.iter().find(|sign| from_mark.starts_with(**sign))?, ours))
        });
        let is_read_here = |sign: &str| {
            self.engine.is_calculator()
                && matches!(sign, "<=" | "!=" | "≤" | "≥" | "≠" | "·" | "⋅" | "√" | "°")
        };
        if let Some((sign, ours)) = foreign.filter(|(sign, _)| !is_read_here(sign)) {
            return suggestion(format!("{sign} is not a Prolog operator"), format!("write {ours}"));
        }
        if before.trim_end().ends_with('~') {
            return suggestion("~ is not a Prolog operator", "write \\ for a bitwise complement");
        }
        let currency = |c| "$€£¥".contains(c);
        if (before.ends_with(currency) && marked.starts_with(|c: char| c.is_ascii_digit()))
            || marked.starts_with(currency) && marked.chars().count() == 1
        {
            return suggestion("a number has no currency sign", "leave the sign out");
        }
        if marked == "."
            && left.starts_with(char::is_lowercase)
            && right.starts_with(char::is_lowercase)
        {
            let stem =
                before.rsplit(|c| !is_in_number(c) && !"/-".contains(c)).next().unwrap_or(left);
            let is_argument =
                before[..before.len() - stem.len()].trim_end().ends_with(['(', '[', ',']);
            if is_argument {
                return suggestion(
                    "a name with a point in it needs quotes",
                    format!("write '{stem}.{right}'"),
                );
            }
        }
        if let Some(sign) = marked.strip_suffix('.').filter(|sign| {
            self.is_infix(sign) && after.chars().next().is_none_or(char::is_whitespace)
        }) {
            return suggestion(
                format!("a term is missing after {sign}"),
                "finish the expression before the full stop",
            );
        }
        let leading_digits =
            |text: &str| text.chars().take_while(char::is_ascii_digit).take(20).collect::<String>();
        let fraction =
            if marked.ends_with('.') { leading_digits(after) } else { leading_digits(marked) };
        let before_point =
            if marked == "." { before } else { before.strip_suffix('.').unwrap_or("") };
        if !fraction.is_empty()
            && (marked.ends_with('.') || before.ends_with('.'))
            && !before_point.ends_with(is_alphanumeric)
        {
            return suggestion(
                "a number needs a digit before its point",
                format!("write 0.{fraction}"),
            );
        }
        if marked != marked.to_lowercase() && self.is_infix(&marked.to_lowercase()) {
            return suggestion(
                format!("{marked} is a variable, since it starts with a capital"),
                format!("write {}", marked.to_lowercase()),
            );
        }
        if matches!(error.fault, OperatorExpected | PriorityClash)
            && before.trim_end_matches([' ', '\t']).ends_with('\n')
        {
            let previous = before.trim_end().rsplit('\n').next().unwrap_or("");
            let hidden = previous
                .split_once('%')
                .filter(|(code, comment)| !code.trim().is_empty() && comment.ends_with('.'));
            let is_sum = |line: &str| {
                !line.contains(char::is_uppercase) && line.contains(|c: char| c.is_ascii_digit())
            };
            let cause = "the line before has no full stop";
            return match hidden.map(|(code, comment)| percent_advice(code, comment)) {
                Some(Some(advice)) => {
                    suggestion(format!("{cause}: % starts a comment, which hides it"), advice)
                }
                None if is_sum(previous)
                    && !before.contains(":-")
                    && !from_mark.trim_end().ends_with('.') =>
                {
                    suggestion(
                        cause,
                        "end each line with one, or use --calc, where a line is a term",
                    )
                }
                _ => suggestion(
                    cause,
                    "end that line with a full stop, or with a comma if the goals belong together",
                ),
            };
        }
        (error.fault == OperatorExpected)
            .then(|| self.suggestion_for_missing_operator(before, marked, after))
            .flatten()
    }

    fn is_known(&self, name: &str, role: Role) -> bool {
        self.known(role).any(|(known, _)| known == name)
    }

    fn suggestion_for_missing_operator(
        &self,
        before: &str,
        marked: &str,
        after: &str,
    ) -> Option<Suggestion> {
        let previous = before.trim_end().rsplit(|c| !is_alphanumeric(c)).next().unwrap_or("");
        let advise = |advice: &str| Some(Suggestion { cause: None, advice: advice.into() });
        match marked {
            "(" if previous.starts_with(char::is_uppercase)
                && [Role::Function, Role::Predicate]
                    .into_iter()
                    .any(|role| self.is_known(&previous.to_lowercase(), role)) =>
            {
                suggestion(
                    format!("{previous} is a variable, since it starts with a capital"),
                    format!("write {}(…)", previous.to_lowercase()),
                )
            }
            "(" if previous.starts_with(char::is_lowercase) => {
                advise("a name and its bracket have no space between them")
            }
            _ if previous == "x" && marked.starts_with(|c: char| c.is_ascii_digit()) => {
                advise("to multiply, write *")
            }
            _ if self.known(Role::Function).any(|known| known == (previous, 1))
                && marked.starts_with(is_alphanumeric) =>
            {
                let argument = if matches!(after.trim(), "" | ".") { marked } else { "…" };
                advise(&format!("a function needs brackets: write {previous}({argument})"))
            }
            "." if after.starts_with(char::is_alphabetic) => {
                suggestion("a full stop needs a space or a line break after it", "add one")
            }
            "!" if before.ends_with(|c: char| c.is_ascii_digit()) && !after.starts_with('!') => {
                advise("for a factorial, write factorial(N)")
            }
            _ if marked.strip_suffix('-').is_some_and(|sign| self.is_infix(sign))
                && !after.starts_with(['.', ')']) =>
            {
                suggestion(
                    format!("{marked} reads as one unknown operator"),
                    format!("put a space before the minus: {} -1", &marked[..marked.len() - 1]),
                )
            }
            _ if !self.engine.cx().rules().extended_syntax
                && before.ends_with(|c: char| c.is_ascii_digit())
                && marked.starts_with(['d', 'f', 'r', 'e', 'E', '_']) =>
            {
                advise("--iso reads only ISO's number literals")
            }
            _ if previous.starts_with(|c: char| c.is_ascii_digit())
                && (marked == "("
                    || marked.starts_with(char::is_uppercase) && marked.len() == 1
                    || marked != "e" && self.is_known(marked, Role::Function)) =>
            {
                advise("to multiply, write *")
            }
            _ => None,
        }
    }
}
