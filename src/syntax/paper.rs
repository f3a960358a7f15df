//! The calculator reads arithmetic as you would write it on paper: `1+-2`, `.75`, `5!` and `15%`.
//! These are the rules for tokens; the parser makes `-2^2` negative, and refuses `200 + 15%`.

use super::chars::{is_alphanumeric, starts_variable, untypeset};

/// The signs that may start a run of symbols, longest first.
const SIGNS: &[&str] = &[
    "=:=", "=\\=", "**", "//", "=<", ">=", "<<", ">>", "/\\", "\\/", "+", "-", "*", "/", "^", "<",
    ">", "=",
];

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

pub fn starts_with_point(text: &str) -> bool {
    text.strip_prefix('.').is_some_and(starts_with_digit)
}

/// The length of the operator with which a run of symbols starts, if the rest of the run is the
/// sign or the point of an operand.
pub fn leading_operator(run: &str, after: &str) -> Option<usize> {
    if run.len() == 1 {
        return None;
    }
    let plain: String = run.chars().take(8).map(untypeset).collect();
    let plain = plain.strip_suffix('.').filter(|_| starts_with_digit(after)).unwrap_or(&plain);
    let is_first = |sign: &&&str| {
        plain.strip_prefix(**sign).is_some_and(|rest| rest.chars().all(|c| c == '+' || c == '-'))
    };
    SIGNS.iter().find(is_first).map(|sign| run.chars().take(sign.len()).map(char::len_utf8).sum())
}

/// What `%` means after an operand.
pub enum PercentSign {
    Percent,
    /// It stands between two operands, as for a remainder.
    Ambiguous,
    Comment,
}

/// `rest` is what follows the sign on its line.
pub fn percent_sign(touches_operand: bool, rest: &str) -> PercentSign {
    let next = rest.trim_start();
    let (word, after_word) =
        next.split_at(next.find(|c| !is_alphanumeric(c)).unwrap_or(next.len()));
    let unsigned = next
        .strip_prefix(|c| untypeset(c) == '-')
        .filter(|_| !touches_operand || next == rest)
        .unwrap_or(next);
    let is_prose = after_word.trim_start().starts_with(char::is_alphabetic);
    let is_name = word.starts_with(starts_variable) || matches!(word, "pi" | "e" | "tau" | "ans");
    if starts_with_digit(unsigned)
        || starts_with_point(unsigned)
        || unsigned.starts_with(['(', '$'])
        || (is_name && !is_prose)
        || (!word.is_empty() && after_word.starts_with('('))
    {
        PercentSign::Ambiguous
    } else if touches_operand || (word.is_empty() && !next.starts_with('%')) {
        PercentSign::Percent
    } else {
        PercentSign::Comment
    }
}
