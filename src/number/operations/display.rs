//! A number rounded to a given count of digits, as `format/2` and `--places` show it.

use crate::number::text::{digits, sign, with_point};
use crate::number::{Context, Kind, Number, NumberResult, RoundingMode, Symbolic};

/// SWI-Prolog prints a float as C does.
fn tie_mode(cx: &Context, x: &Number) -> RoundingMode {
    let rounds_as_c = cx.rules().prints_floats_as_c && x.kind().is_float();
    if rounds_as_c { RoundingMode::HalfEven } else { RoundingMode::HalfUp }
}

/// As C's `%g`: with or without an exponent, and no zeros at the end.
pub fn general(cx: &Context, x: &Number, digits: usize) -> NumberResult<String> {
    let short = scientific(cx, x, digits.max(1) - 1)?;
    let (mantissa, exponent) = short.split_at(short.find('e').unwrap_or(0));
    let trimmed = |text: &str| {
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
            .to_owned()
    };
    match exponent[1..]
        .parse::<i64>()
        .map(|exponent| (exponent, digits.max(1) as i64 - 1 - exponent))
    {
        Ok((-4.., places @ 0..)) => Ok(trimmed(&fixed(cx, x, places as usize)?)),
        _ => Ok(trimmed(mantissa) + exponent),
    }
}

/// The exact value of `x` rounded to `places`.
pub fn fixed(cx: &Context, x: &Number, places: usize) -> NumberResult<String> {
    cx.check_limits(places as f64)?;
    let n = Symbolic::from(x.clone()).round(cx, places as i64, tie_mode(cx, x))?;
    let keeps_sign_of_zero = cx.rules().prints_floats_as_c && x.kind() != Kind::Decimal;
    let sign = if keeps_sign_of_zero && x.is_negative() { "-" } else { sign(&n) };
    Ok(format!("{sign}{}", with_point(&digits(cx, n, 10)?, places)))
}

/// Like [`fixed`], with one digit before the point and an exponent as C writes it.
pub fn scientific(cx: &Context, x: &Number, places: usize) -> NumberResult<String> {
    cx.check_limits(places as f64)?;
    let (rounded, _) =
        Symbolic::from(x.clone()).round_significant(cx, places as i64 + 1, tie_mode(cx, x))?;
    let exponent = if rounded.is_zero() { 0 } else { rounded.exponent + places as i64 };
    let sign = sign(&rounded.numerator);
    Ok(format!("{sign}{}e{exponent:+03}", with_point(&digits(cx, rounded.numerator, 10)?, places)))
}
