//! Suggestions for what people really type: other languages' signs, and signs that are missing.

use super::Wording;
use super::settings::Mode;
use crate::engine::help::Role;
use crate::number::AnswerForm;
use crate::syntax::{Excerpt, Fixity, Operator, SyntaxError, SyntaxFault, is_alphanumeric};

pub struct Suggestion {
    /// Better words for the fault than the parser's own.
    pub cause: Option<String>,
    pub advice: String,
}

pub fn suggestion(cause: impl Into<String>, advice: impl Into<String>) -> Option<Suggestion> {
    Some(Suggestion { cause: Some(cause.into()), advice: advice.into() })
}

/// A suggestion that keeps the parser's own words for the fault.
fn advice(advice: impl Into<String>) -> Option<Suggestion> {
    Some(Suggestion { cause: None, advice: advice.into() })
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
];

/// Signs that only the calculator reads, and what to write without it.
const CALCULATOR_SIGNS: [(&str, &str); 2] = [("√", "sqrt(X)"), ("°", "radians(X)")];

/// Other solvers' spellings of constraints, and ours.
const FOREIGN_CONSTRAINTS: [(&str, &str); 5] =
    [("#<=", "#=<"), ("#=>", "#>="), ("#!=", "#\\="), ("#==", "#="), ("#<=>", "#<==>")];

/// The rules for a token that does not fit where it stands. The first that applies wins.
const RULES: &[fn(&Slip) -> Option<Suggestion>] = &[
    answer_form_after_wrong_word,
    second_answer_form,
    if_as_a_word,
    constraint_under_iso,
    constraint_joined_to_minus,
    foreign_constraint,
    colour_code,
    operator_at_start_of_line,
    compound_assignment,
    foreign_sign,
    calculator_sign,
    tilde_as_complement,
    currency_sign,
    unquoted_file_name,
    operator_before_full_stop,
    point_without_leading_digit,
    capitalized_operator,
    missing_stop_on_previous_line,
    missing_operator,
];

/// A syntax error, with the text around its mark.
struct Slip<'a> {
    wording: Wording<'a>,
    fault: SyntaxFault,
    before: &'a str,
    marked: &'a str,
    after: &'a str,
    /// The marked text and all after it.
    from_mark: &'a str,
}

fn is_in_word(c: char) -> bool {
    is_alphanumeric(c) || c == '.'
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

fn ends_with_digit(text: &str) -> bool {
    text.ends_with(|c: char| c.is_ascii_digit())
}

fn is_constraint_sign(sign: &str) -> bool {
    Operator::of_constraints(sign, Fixity::Infix).is_some()
}

impl Wording<'_> {
    pub fn suggestion_for_syntax(
        &self,
        error: SyntaxError,
        excerpt: &Excerpt,
    ) -> Option<Suggestion> {
        use SyntaxFault::*;
        const MAX_MARKED_BYTES: usize = 200;
        let [before, marked, after] = excerpt.split(error.span);
        let from_mark = &excerpt.text[before.len()..];
        let before = &before[excerpt.lead..];
        let slip = Slip { wording: *self, fault: error.fault, before, marked, after, from_mark };
        match error.fault {
            CommentBeforeStop if marked == "%" => suggestion(
                "% starts a comment, which hides the rest of this line and its full stop",
                slip.percent_advice(before, after)?,
            ),
            AmbiguousDegree | AmbiguousProduct | PercentAdded | PercentOff | PercentOrRemainder => {
                advice(self.readings(error, excerpt)?)
            }
            OperatorExpected
            | PriorityClash
            | IllegalCharacter
            | OperandExpected
            | UnexpectedPunctuation
                if marked.len() <= MAX_MARKED_BYTES =>
            {
                RULES.iter().find_map(|rule| rule(&slip))
            }
            _ => None,
        }
    }
}

impl Slip<'_> {
    /// The number or name before the mark.
    fn left_word(&self) -> &str {
        self.before.trim_end().rsplit(|c| !is_in_word(c)).next().unwrap_or("")
    }

    /// The number or name after the mark.
    fn right_word(&self) -> &str {
        let word = self.after.trim_start().split(|c| !is_in_word(c)).next().unwrap_or("");
        word.trim_end_matches('.')
    }

    fn is_calculator(&self) -> bool {
        self.wording.engine.is_calculator()
    }

    fn reads_only_iso(&self) -> bool {
        !self.wording.engine.cx().rules().extended_syntax
    }

    fn is_infix(&self, name: &str) -> bool {
        let notation = self.wording.engine.notation();
        let atom = notation.atoms.find(name);
        atom.is_some_and(|name| notation.operators.get(name, Fixity::Infix).is_some())
    }

    fn is_known(&self, name: &str, role: Role) -> bool {
        self.wording.known(role).any(|(known, _)| known == name)
    }

    /// What a `%` between these two texts was meant as, if not a comment.
    fn percent_advice(&self, before: &str, after: &str) -> Option<String> {
        let next = after.trim_start();
        let word = next.trim_end_matches(['.', ' ']);
        let is_variable = word.starts_with(char::is_uppercase) && word.chars().all(is_alphanumeric);
        if starts_with_digit(next) || next.starts_with('(') || is_variable {
            return Some("for a remainder, write mod or rem".into());
        }
        let or_calculator = self.wording.offer(Mode::Calculator, ", or use {}");
        ends_with_digit(before).then(|| format!("for a percentage, divide by 100{or_calculator}"))
    }
}

/// `255 in hex`.
fn answer_form_after_wrong_word(slip: &Slip) -> Option<Suggestion> {
    let pairs = [(slip.marked, slip.right_word()), (slip.left_word(), slip.marked)];
    let is_misplaced = |&(word, form): &(&str, &str)| {
        matches!(word, "in" | "as") && AnswerForm::named(form).is_some()
    };
    let (word, form) = pairs.into_iter().find(is_misplaced)?;
    suggestion(format!("{word} is not an operator"), format!("in the calculator, write to {form}"))
}

/// `x to deg to 2 places`.
fn second_answer_form(slip: &Slip) -> Option<Suggestion> {
    if slip.marked != "to" || slip.fault != SyntaxFault::PriorityClash || !slip.is_calculator() {
        return None;
    }
    suggestion(
        "a line can show its answer in only one form",
        format!("on the next line, write ans {}", slip.from_mark.lines().next()?),
    )
}

/// `if X > 3 then Y = 1`.
fn if_as_a_word(slip: &Slip) -> Option<Suggestion> {
    if slip.left_word() != "if" || slip.marked == "(" {
        return None;
    }
    suggestion(
        "if is not a keyword",
        "write ( Test -> Then ; Else ) for goals, or if(Test, Then, Else) for a value",
    )
}

fn constraint_under_iso(slip: &Slip) -> Option<Suggestion> {
    if !is_constraint_sign(slip.marked) || !slip.reads_only_iso() {
        return None;
    }
    suggestion(
        format!("{} belongs to constraints, which ISO Prolog does not have", slip.marked),
        format!("run without {}", slip.wording.option(Mode::Iso)),
    )
}

fn space_before_minus(sign: &str) -> Option<Suggestion> {
    suggestion(
        format!("{sign}- reads as one unknown operator"),
        format!("put a space before the minus: {sign} -1"),
    )
}

/// `X #=-1`.
fn constraint_joined_to_minus(slip: &Slip) -> Option<Suggestion> {
    space_before_minus(slip.marked.strip_suffix('-').filter(|sign| is_constraint_sign(sign))?)
}

fn foreign_constraint(slip: &Slip) -> Option<Suggestion> {
    let (foreign, ours) =
        FOREIGN_CONSTRAINTS.iter().find(|(foreign, _)| *foreign == slip.marked)?;
    suggestion(format!("{foreign} is not an operator"), format!("write {ours}"))
}

fn colour_code(slip: &Slip) -> Option<Suggestion> {
    if slip.marked != "\x1b" {
        return None;
    }
    suggestion(
        "this is a terminal's colour code, not text",
        "save or copy the text without its colours",
    )
}

/// `* 2`, in the calculator.
fn operator_at_start_of_line(slip: &Slip) -> Option<Suggestion> {
    let sign = slip.before.trim();
    if !slip.is_calculator() || !matches!(sign, "*" | "/" | "^") {
        return None;
    }
    suggestion(
        format!("{sign} has nothing on its left"),
        format!("to go on from the latest answer, write ans {sign} …"),
    )
}

/// `total += 5`, in the calculator.
fn compound_assignment(slip: &Slip) -> Option<Suggestion> {
    let sign =
        slip.marked.strip_suffix('=').filter(|sign| matches!(*sign, "+" | "-" | "*" | "/"))?;
    let name = slip.left_word();
    if !slip.is_calculator() || slip.before.trim() != name || !name.starts_with(char::is_lowercase)
    {
        return None;
    }
    suggestion(format!("{sign}= is not an operator"), format!("write {name} = {name} {sign} …"))
}

fn foreign_sign(slip: &Slip) -> Option<Suggestion> {
    let (sign, ours) = FOREIGN_SIGNS.iter().find_map(|(signs, ours)| {
        Some((*signs.iter().find(|sign| slip.from_mark.starts_with(**sign))?, ours))
    })?;
    if slip.is_calculator() && matches!(sign, "<=" | "!=" | "≤" | "≥" | "≠" | "·" | "⋅") {
        return None;
    }
    suggestion(format!("{sign} is not a Prolog operator"), format!("write {ours}"))
}

fn calculator_sign(slip: &Slip) -> Option<Suggestion> {
    if slip.is_calculator() {
        return None;
    }
    let (sign, ours) =
        CALCULATOR_SIGNS.iter().find(|(sign, _)| slip.from_mark.starts_with(sign))?;
    let calculator = slip.wording.option(Mode::Calculator);
    suggestion(
        format!("{sign} is not a Prolog operator"),
        format!("write {ours}, or use {calculator}"),
    )
}

fn tilde_as_complement(slip: &Slip) -> Option<Suggestion> {
    if !slip.before.trim_end().ends_with('~') {
        return None;
    }
    suggestion("~ is not a Prolog operator", "write \\ for a bitwise complement")
}

fn currency_sign(slip: &Slip) -> Option<Suggestion> {
    const SIGNS: [char; 4] = ['$', '€', '£', '¥'];
    let is_after_sign = slip.before.ends_with(SIGNS) && starts_with_digit(slip.marked);
    let is_sign = slip.marked.strip_prefix(SIGNS) == Some("");
    if !is_after_sign && !is_sign {
        return None;
    }
    suggestion("a number has no currency sign", "leave the sign out")
}

/// `consult(loan.pl)`.
fn unquoted_file_name(slip: &Slip) -> Option<Suggestion> {
    let extension = slip.right_word();
    let is_in_name = slip.left_word().starts_with(char::is_lowercase)
        && extension.starts_with(char::is_lowercase);
    if slip.marked != "." || !is_in_name {
        return None;
    }
    let stem = slip.before.rsplit(|c| !is_in_word(c) && !"/-".contains(c)).next()?;
    let before_name = slip.before.strip_suffix(stem)?.trim_end();
    if !before_name.ends_with(['(', '[', ',']) {
        return None;
    }
    suggestion("a name with a point in it needs quotes", format!("write '{stem}.{extension}'"))
}

/// `X is 1 +.`
fn operator_before_full_stop(slip: &Slip) -> Option<Suggestion> {
    let sign = slip.marked.strip_suffix('.')?;
    if !slip.is_infix(sign) || slip.after.starts_with(|c: char| !c.is_whitespace()) {
        return None;
    }
    suggestion(
        format!("a term is missing after {sign}"),
        "finish the expression before the full stop",
    )
}

/// `X is .5`.
fn point_without_leading_digit(&Slip { before, marked, after, .. }: &Slip) -> Option<Suggestion> {
    const MAX_SHOWN_DIGITS: usize = 20;
    let (before_point, after_point) = match marked {
        "." => (before, after),
        _ if marked.ends_with('.') => (before.strip_suffix('.').unwrap_or(""), after),
        _ => (before.strip_suffix('.')?, marked),
    };
    let digits: String =
        after_point.chars().take_while(char::is_ascii_digit).take(MAX_SHOWN_DIGITS).collect();
    if digits.is_empty() || before_point.ends_with(is_alphanumeric) {
        return None;
    }
    suggestion("a number needs a digit before its point", format!("write 0.{digits}"))
}

/// `7 MOD 2`.
fn capitalized_operator(slip: &Slip) -> Option<Suggestion> {
    let lower = slip.marked.to_lowercase();
    if lower == slip.marked || !slip.is_infix(&lower) {
        return None;
    }
    suggestion(
        format!("{} is a variable, since it starts with a capital", slip.marked),
        format!("write {lower}"),
    )
}

fn missing_stop_on_previous_line(slip: &Slip) -> Option<Suggestion> {
    const CAUSE: &str = "the line before has no full stop";
    let starts_line = slip.before.trim_end_matches([' ', '\t']).ends_with('\n');
    if !starts_line
        || !matches!(slip.fault, SyntaxFault::OperatorExpected | SyntaxFault::PriorityClash)
    {
        return None;
    }
    let previous = slip.before.trim_end().rsplit('\n').next().unwrap_or("");
    let hides_stop =
        |&(code, comment): &(&str, &str)| !code.trim().is_empty() && comment.ends_with('.');
    let hidden = previous.split_once('%').filter(hides_stop);
    if let Some(advice) = hidden.and_then(|(code, comment)| slip.percent_advice(code, comment)) {
        return suggestion(format!("{CAUSE}: % starts a comment, which hides it"), advice);
    }
    let is_sum =
        !previous.contains(char::is_uppercase) && previous.contains(|c: char| c.is_ascii_digit());
    let has_no_stops = !slip.before.contains(":-") && !slip.from_mark.trim_end().ends_with('.');
    if hidden.is_none() && is_sum && has_no_stops && !slip.is_calculator() {
        let calculator = slip.wording.option(Mode::Calculator);
        return suggestion(
            CAUSE,
            format!("end each line with one, or use {calculator}, where a line is a term"),
        );
    }
    suggestion(
        CAUSE,
        "end that line with a full stop, or with a comma if the goals belong together",
    )
}

/// Two terms that stand side by side.
fn missing_operator(slip: &Slip) -> Option<Suggestion> {
    let &Slip { wording, fault, before, marked, after, .. } = slip;
    if fault != SyntaxFault::OperatorExpected {
        return None;
    }
    let previous = before.trim_end().rsplit(|c| !is_alphanumeric(c)).next().unwrap_or("");
    let lower = previous.to_lowercase();
    let is_capitalized_name = || {
        previous.starts_with(char::is_uppercase)
            && (slip.is_known(&lower, Role::Function) || slip.is_known(&lower, Role::Predicate))
    };
    let is_unary_function = || wording.known(Role::Function).any(|known| known == (previous, 1));
    let is_factor = || {
        let is_letter = marked.starts_with(char::is_uppercase) && marked.len() == 1;
        marked == "(" || is_letter || (marked != "e" && slip.is_known(marked, Role::Function))
    };
    match marked {
        "(" if is_capitalized_name() => suggestion(
            format!("{previous} is a variable, since it starts with a capital"),
            format!("write {lower}(…)"),
        ),
        "(" if previous.starts_with(char::is_lowercase) => {
            advice("a name and its bracket have no space between them")
        }
        _ if previous == "x" && starts_with_digit(marked) => advice("to multiply, write *"),
        _ if marked.starts_with(is_alphanumeric) && is_unary_function() => {
            let argument = if matches!(after.trim(), "" | ".") { marked } else { "…" };
            advice(format!("a function needs brackets: write {previous}({argument})"))
        }
        "." if after.starts_with(char::is_alphabetic) => {
            suggestion("a full stop needs a space or a line break after it", "add one")
        }
        "!" if ends_with_digit(before) && !after.starts_with('!') => {
            advice("for a factorial, write factorial(N)")
        }
        _ if let Some(sign) = marked.strip_suffix('-')
            && slip.is_infix(sign)
            && !after.starts_with(['.', ')']) =>
        {
            space_before_minus(sign)
        }
        _ if slip.reads_only_iso()
            && ends_with_digit(before)
            && marked.starts_with(['d', 'f', 'r', 'e', 'E', '_']) =>
        {
            advice(format!("{} reads only ISO's number literals", wording.option(Mode::Iso)))
        }
        _ if starts_with_digit(previous) && is_factor() => advice("to multiply, write *"),
        _ => None,
    }
}
