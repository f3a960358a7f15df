//! The forms in which the calculator's `to` shows one answer.

use super::{display, symbolic};
use crate::number::{Context, Exact, MAX_PRECISION, Number, NumberResult, Symbolic, text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AnswerForm {
    Base(u8),
    Fraction,
    Scientific,
    /// The one form that changes the number: it is an angle, and is converted from radians.
    Degrees,
    Decimal,
    Places(usize),
    /// Significant digits, with an exponent where that is shorter.
    Digits(usize),
}

impl AnswerForm {
    pub const NAMES: &str = "hex, bin, oct, dec, fraction, sci, deg, 2 places and 4 digits";

    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "hex" | "hexadecimal" => AnswerForm::Base(16),
            "bin" | "binary" => AnswerForm::Base(2),
            "oct" | "octal" => AnswerForm::Base(8),
            "dec" | "decimal" => AnswerForm::Decimal,
            "fraction" | "frac" => AnswerForm::Fraction,
            "sci" | "scientific" => AnswerForm::Scientific,
            "deg" | "degrees" => AnswerForm::Degrees,
            _ => return None,
        })
    }

    /// A form such as `4 digits`.
    pub fn counted(count: i64, unit: &str) -> Option<Self> {
        match (count, unit) {
            (0..=MAX_PRECISION, "places" | "place" | "dp" | "decimals") => {
                Some(AnswerForm::Places(count as usize))
            }
            (1..=MAX_PRECISION, "digits" | "digit" | "sf") => {
                Some(AnswerForm::Digits(count as usize))
            }
            _ => None,
        }
    }

    /// The text of an answer in this form, or `None` if the form would misstate it. `places` is
    /// what the user has asked of all answers.
    pub fn show(
        self,
        cx: &Context,
        answer: &Number,
        places: Option<usize>,
    ) -> NumberResult<Option<String>> {
        let value = answer.unrounded();
        let ratio =
            || Symbolic::from(value.clone()).fraction().map(|exact| exact.as_ratio(cx)).transpose();
        Ok(match self {
            AnswerForm::Base(base) => match ratio()? {
                Some(Exact { numerator, denominator, .. }) if denominator == 1.into() => {
                    Some(text::in_base(cx, numerator, base)?)
                }
                _ => None,
            },
            AnswerForm::Fraction => match ratio()? {
                Some(ratio) => {
                    let literal = text::literal(
                        cx,
                        &crate::number::rational::reduced(ratio.numerator, ratio.denominator),
                    )?;
                    Some(literal.replace('r', "/"))
                }
                None => None,
            },
            AnswerForm::Places(places) => Some(display::fixed(cx, value, places)?),
            AnswerForm::Digits(digits) => {
                Some(shorter_form(scientific(cx, value, Some(digits - 1))?))
            }
            AnswerForm::Scientific => Some(scientific(cx, value, places)?),
            AnswerForm::Degrees | AnswerForm::Decimal => Some(match places {
                Some(places) => display::fixed(cx, value, places)?,
                None => text::without_prefixes(&text::literal(
                    cx,
                    &symbolic::as_shown(cx, answer.clone())?,
                )?),
            }),
        })
    }
}

/// A number such as `1.235E+3` without its exponent, unless that takes more characters.
fn shorter_form(scientific: String) -> String {
    let (mantissa, exponent) = scientific.split_once('E').unwrap_or((&scientific, "0"));
    let exponent = exponent.parse::<i64>().unwrap_or(0);
    let sign = if mantissa.starts_with('-') { "-" } else { "" };
    let digits = mantissa.replace(['-', '.'], "");
    let distance = exponent.unsigned_abs() as usize;
    let plain = match exponent {
        _ if distance > scientific.len() => return scientific,
        ..0 => format!("{sign}0.{}{digits}", "0".repeat(distance - 1)),
        _ if distance + 1 >= digits.len() => format!("{sign}{digits:0<0$}", distance + 1),
        _ => format!("{sign}{}.{}", &digits[..=distance], &digits[distance + 1..]),
    };
    if plain.len() <= scientific.len() { plain } else { scientific }
}

/// Without `places`, all of the context's digits but the zeros at the end.
fn scientific(cx: &Context, value: &Number, places: Option<usize>) -> NumberResult<String> {
    let value = text::as_written(value.clone())?;
    let written = display::scientific(cx, &value, places.unwrap_or(cx.precision as usize - 1))?;
    let (mut mantissa, exponent) = written.split_once('e').unwrap_or((&written, "0"));
    if places.is_none() && mantissa.contains('.') {
        mantissa = mantissa.trim_end_matches('0').trim_end_matches('.');
    }
    Ok(format!("{mantissa}E{:+}", exponent.parse::<i64>().unwrap_or(0)))
}
