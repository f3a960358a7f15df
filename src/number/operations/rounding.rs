//! Rounding to whole numbers, places, steps and significant digits. Each function rounds its
//! argument's exact value once.

use num_traits::Zero;

use crate::number::long::double_word::word_power_of_ten;
use crate::number::{
    Context, Exact, Fault, Kind, Number, NumberResult, Range, RoundingMode, Substep, WideDecimal,
    basic, decimal, float, long, widen,
};

/// No float has a digit beyond this decimal place, or more significant digits.
const FLOAT_PLACES: i64 = 1100;

/// A float rounded by the processor, for the modes that it supports.
fn whole_float(x: &Number, mode: RoundingMode) -> Option<f64> {
    let x = x.float()?;
    match mode {
        RoundingMode::TowardZero => Some(x.trunc()),
        RoundingMode::Floor => Some(x.floor()),
        RoundingMode::Ceiling => Some(x.ceil()),
        RoundingMode::HalfUp => Some(x.round()),
        _ => None,
    }
}

pub(in crate::number) fn to_integer(cx: &Context, x: &Number, mode: RoundingMode) -> NumberResult {
    match whole_float(x, mode) {
        Some(whole) if whole.abs() < i64::MAX as f64 => Ok(Number::Int(whole as i64)),
        _ if x.kind() == Kind::Integer => Ok(x.clone()),
        _ => Ok(Exact::from(x).round(cx, mode)?.0.into()),
    }
}

/// `integer/1`.
pub fn integer(cx: &Context, x: Number) -> NumberResult {
    cx.record_substep(|| Substep::Rounded(cx.rules().integer_rounding));
    to_integer(cx, &x, cx.rules().integer_rounding)
}

/// `truncate`, `floor`, `ceiling` and `round/1`, which keep the type outside ISO mode.
pub fn whole(cx: &Context, x: Number, mode: RoundingMode) -> NumberResult {
    cx.record_substep(|| Substep::Rounded(mode));
    if cx.rules().rounds_to_integers {
        to_integer(cx, &x, mode)
    } else {
        whole_in_kind(cx, x, mode)
    }
}

fn whole_in_kind(cx: &Context, x: Number, mode: RoundingMode) -> NumberResult {
    match (x.kind(), whole_float(&x, mode)) {
        (kind, Some(whole)) => float::new(kind, whole),
        (Kind::Decimal, _) if decimal::parts(&x)?.1 <= 0 => Ok(x),
        (kind, _) => at_places(cx, &x, 0, mode, kind),
    }
}

pub fn integer_part(cx: &Context, x: Number) -> NumberResult {
    whole_in_kind(cx, x, RoundingMode::TowardZero)
}

pub fn fractional_part(cx: &Context, x: Number) -> NumberResult {
    basic::subtract(cx, x.clone(), integer_part(cx, x)?)
}

/// `round/2,3`.
pub fn places(cx: &Context, x: Number, places: Number, mode: RoundingMode) -> NumberResult {
    cx.record_substep(|| Substep::Rounded(mode));
    at_places(cx, &x, places.count()?, mode, x.kind())
}

/// `decimal/2,3`.
pub fn decimal_places(cx: &Context, x: Number, places: Number, mode: RoundingMode) -> NumberResult {
    cx.record_substep(|| Substep::Rounded(mode));
    at_places(cx, &x, places.count()?, mode, Kind::Decimal)
}

/// A word-sized decimal with fewer places. The machine calls it inline; `None` means the general way.
#[inline]
pub fn word_places(
    (coefficient, scale): (i64, i32),
    places: i64,
    mode: RoundingMode,
) -> Option<(i64, i32)> {
    let power =
        word_power_of_ten(i64::from(scale).checked_sub(places)?).filter(|&power| power > 1)?;
    Some((mode.divide_word(coefficient, power).ok()?, places.try_into().ok()?))
}

/// An integer or a decimal, as a decimal with these places. `None` means the general way.
#[inline]
pub fn decimal_at_places(x: &Number, places: i64, mode: RoundingMode) -> Option<Number> {
    if let Number::Decimal(coefficient, scale) = *x
        && let Some((coefficient, scale)) = word_places((coefficient, scale), places, mode)
    {
        return Some(Number::Decimal(coefficient, scale));
    }
    match WideDecimal::of(x) {
        Some(short) => short.at_places(places, mode).map(Number::from),
        None => decimal::with_fewer_places(x, places, mode),
    }
}

#[inline]
fn at_places(
    cx: &Context,
    x: &Number,
    places: i64,
    mode: RoundingMode,
    kind: Kind,
) -> NumberResult {
    if kind == Kind::Decimal
        && let Some(rounded) = decimal_at_places(x, places, mode)
    {
        return Ok(rounded);
    }
    if (kind == Kind::Integer && places >= 0) || (kind.is_float() && places > FLOAT_PLACES) {
        return Ok(x.clone());
    }
    let (coefficient, _) = Exact::from(x).shifted(places).round(cx, mode)?;
    Exact::scaled(coefficient, -places).into_kind(cx, kind)
}

/// `round_to/2,3`: the multiples of a step and of its negation are the same.
pub fn step(cx: &Context, x: Number, mut step: Number, mode: RoundingMode) -> NumberResult {
    let kind = widen::common_kind(x.kind(), step.kind());
    if kind == Kind::Decimal {
        widen::widen_one(cx, &mut step, kind)?;
    }
    let step = Exact::from(&step).abs();
    let (steps, _) = Exact::from(&x).times(&step.clone().inverse()?).round(cx, mode)?;
    cx.record_substep(|| Substep::Rounded(mode));
    Exact::scaled(steps, 0).times(&step).into_kind(cx, kind)
}

/// `significant/2,3`. A number with no more digits than asked for is not padded.
pub fn significant(cx: &Context, x: Number, digits: Number, mode: RoundingMode) -> NumberResult {
    let wanted = digits.count()?;
    if wanted < 1 {
        return Err(Fault::Range(Range::Positive, Box::new(digits)));
    }
    cx.record_substep(|| Substep::Rounded(mode));
    let value = Exact::from(&x);
    let short_enough = match x.kind() {
        Kind::Integer | Kind::Decimal => long::digits(&value.numerator) <= wanted,
        Kind::Float32 | Kind::Float => wanted > FLOAT_PLACES || value.numerator.is_zero(),
        Kind::Rational => false,
    };
    if short_enough {
        return Ok(x);
    }
    value.round_significant(cx, wanted, mode)?.0.into_kind(cx, x.kind())
}
