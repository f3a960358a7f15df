//! The tokens of the calculator, which reads arithmetic as you would write it on paper: `1+-2`,
//! `.75`, `√2`, `2²` and `15%`. Its grammar is in `parser/paper.rs`.

use super::chars::{is_alphanumeric, is_symbol, starts_variable, untypeset};

/// A sign that Prolog does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Percent,
    Degree,
    SquareRoot,
    CubeRoot,
    /// A run of raised digits, perhaps with a sign.
    Superscript,
    Times,
    NotEqual,
    AtMost,
    AtLeast,
}

impl Sign {
    /// Whether it ends an operand, and so may end a line.
    pub fn is_suffix(self) -> bool {
        matches!(self, Sign::Percent | Sign::Degree | Sign::Superscript)
    }
}

/// The signs that may start a run of symbols, longest first.
const OPERATORS: &[&str] = &[
    "=:=", "=\\=", "\\==", "**", "//", "=<", "<=", ">=", "==", "\\=", "<<", ">>", "/\\", "\\/",
    "+", "-", "*", "/", "^", "<", ">", "=",
];

/// The words that may follow an operand within an expression.
const OPERATOR_WORDS: [&str; 6] = ["mod", "rem", "div", "rdiv", "xor", "deg"];

const SUPERSCRIPT_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// The plain character for a raised one.
pub fn lowered(raised: char) -> Option<char> {
    match raised {
        _ if raised.is_ascii() => None,
        '⁻' => Some('-'),
        '⁺' => Some('+'),
        _ => char::from_digit(SUPERSCRIPT_DIGITS.iter().position(|&c| c == raised)? as u32, 10),
    }
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

pub fn starts_with_point(text: &str) -> bool {
    text.strip_prefix('.').is_some_and(starts_with_digit)
}

/// What follows the integer at the start of `input`, without the point of `5. + 1`. A point that no
/// operator follows is a full stop, also in `5. -3`.
pub fn past_bare_point<'a>(input: &str, after: &'a str) -> &'a str {
    let Some(rest) = after.strip_prefix('.') else { return after };
    let is_integer = input[..input.len() - after.len()].bytes().all(|byte| byte.is_ascii_digit());
    let next = rest.trim_start_matches(' ');
    let goes_on = match next.as_bytes() {
        [b'/', b'*', ..] => false,
        [b'*' | b'/' | b'^' | b')', ..] | [b'+' | b'-', b' ', ..] => true,
        [b'+' | b'-' | b',', ..] => next == rest,
        _ => false,
    };
    if is_integer && goes_on { rest } else { after }
}

/// The sign that `input` starts with, and its length. A `%` depends on what is around it, and is
/// left to [`percent_sign`].
#[inline]
pub fn sign(input: &str) -> Option<(Sign, usize)> {
    let first = input.chars().next()?;
    let sign = match first {
        // In `5!==120`, the `!` is a factorial.
        '!' => {
            let rest = input.strip_prefix("!=")?;
            let goes_on = rest.starts_with(|c| is_symbol(c) && !"+-.".contains(c));
            return (!goes_on).then_some((Sign::NotEqual, 2));
        }
        _ if first.is_ascii() => return None,
        '°' | 'º' => Sign::Degree,
        '√' => Sign::SquareRoot,
        '∛' => Sign::CubeRoot,
        '·' | '⋅' | '∙' => Sign::Times,
        '≠' => Sign::NotEqual,
        '≤' => Sign::AtMost,
        '≥' => Sign::AtLeast,
        _ => {
            let length = input.find(|c| lowered(c).is_none()).unwrap_or(input.len());
            return (length > 0).then_some((Sign::Superscript, length));
        }
    };
    Some((sign, first.len_utf8()))
}

/// The length of the name or variable that `input` starts with. `x²` is a square, and `πr` a product.
#[inline]
pub fn word_length(input: &str) -> usize {
    if let Some(rest) = input.strip_prefix(['π', 'τ'])
        && rest.starts_with(|c: char| c.is_ascii_alphabetic())
    {
        return input.len() - rest.len();
    }
    input.find(|c| !is_alphanumeric(c) || lowered(c).is_some()).unwrap_or(input.len())
}

/// The length of the operator with which a run of symbols starts, if the rest of the run is the
/// sign or the point of an operand.
pub fn leading_operator(run: &str, after: &str) -> Option<usize> {
    if run.len() == 1 {
        return None;
    }
    let plain: String = run.chars().take(8).map(untypeset).collect();
    let plain = match plain.strip_suffix('.') {
        Some(before_point) if starts_with_digit(after) => before_point,
        _ => &plain,
    };
    let is_first = |operator: &&&str| {
        plain
            .strip_prefix(**operator)
            .is_some_and(|rest| rest.chars().all(|c| c == '+' || c == '-'))
    };
    let operator = OPERATORS.iter().find(is_first)?;
    Some(run.chars().take(operator.len()).map(char::len_utf8).sum())
}

/// What `%` means after an operand.
pub enum PercentSign {
    Percent,
    /// It stands between two operands, as for a remainder.
    Ambiguous,
    /// As in `20% off 50`, which may be the discount or the price.
    Off,
    Comment,
}

/// Which words after a `%` are taken for a comment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CommentRule {
    /// In a line that the user gives directly, only words that cannot be arithmetic.
    ProseOnly,
    /// In a Prolog file, any words, as in Prolog.
    AnyWords,
}

/// The first word of a text, and what follows it.
fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c| !is_alphanumeric(c)).unwrap_or(text.len()))
}

/// Whether a word that is followed by `rest` cannot be the start of an expression.
fn is_prose(rest: &str) -> bool {
    let (second, after_second) = split_word(rest.trim_start());
    let (third, _) = split_word(after_second.trim_start());
    let is_operator = OPERATOR_WORDS.contains(&second)
        || (second == "to" && crate::number::AnswerForm::named(third).is_some());
    rest.starts_with([':', '\'', '’']) || (second.starts_with(char::is_alphabetic) && !is_operator)
}

/// `rest` is what follows the sign on its line.
pub fn percent_sign(rule: CommentRule, touches_operand: bool, rest: &str) -> PercentSign {
    let is_strict = rule == CommentRule::ProseOnly;
    let is_doubled = rest.starts_with('%');
    let next = if is_strict { rest.trim_start_matches('%') } else { rest }.trim_start();
    let (word, after_word) = split_word(next);
    let unsigned = match next.strip_prefix(|c| untypeset(c) == '-') {
        Some(after_minus) if !touches_operand || next == rest => after_minus,
        _ => next,
    };
    let is_prose = is_prose(after_word);
    let is_name =
        word.starts_with(starts_variable) || matches!(word, "pi" | "e" | "tau" | "ans" | "π" | "τ");
    let is_operand = starts_with_digit(unsigned)
        || starts_with_point(unsigned)
        || unsigned.starts_with(['(', '$', '√', '∛'])
        || (unsigned != next && unsigned.starts_with(char::is_alphabetic) && !touches_operand)
        || (is_name && !is_prose);
    let is_call = !word.is_empty() && after_word.starts_with('(');
    // Whether one word on its own is a name with a value is for the session to tell.
    let is_lone_word = matches!(after_word.trim_end(), "" | ".");
    match word {
        "of" | "to" | "is" if is_strict && !is_doubled => PercentSign::Percent,
        _ if is_strict && !is_doubled && OPERATOR_WORDS.contains(&word) => PercentSign::Percent,
        "off" if is_strict => PercentSign::Off,
        _ if is_operand || is_call => PercentSign::Ambiguous,
        "" if is_strict && is_doubled && !next.is_empty() => PercentSign::Ambiguous,
        "" if touches_operand || !(is_doubled || next.starts_with('%')) => PercentSign::Percent,
        "" => PercentSign::Comment,
        _ if is_strict && !is_prose && (touches_operand || !is_lone_word) => PercentSign::Ambiguous,
        _ if touches_operand => PercentSign::Percent,
        _ => PercentSign::Comment,
    }
}
