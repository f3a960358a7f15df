//! Decimals as a coefficient and a scale. `BigDecimal` holds the long ones, but its operators
//! drop scales and align without a limit, so arithmetic is done here on the parts.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use bigdecimal::BigDecimal;
use num_bigint::BigInt;

use crate::number::types::append_zeros;
use crate::number::{
    Context, Exact, Fault, Kind, Number, NumberResult, RoundingMode, Substep, Wide, WideDecimal,
    long,
};

pub fn new(coefficient: BigInt, scale: i64) -> NumberResult {
    let short_scale = i32::try_from(scale).map_err(|_| Fault::Overflow)?;
    Ok(match Wide::from_long(&coefficient) {
        Some(coefficient) => WideDecimal { coefficient, scale: short_scale }.into(),
        None => Number::BigDecimal(Arc::new(BigDecimal::new(coefficient, scale))),
    })
}

/// A decimal from a value whose denominator is one.
pub(in crate::number) fn from_scaled(value: Exact) -> NumberResult {
    new(value.numerator, -value.exponent)
}

/// The coefficient and scale of a decimal, or of an integer taken as one.
pub fn parts(x: &Number) -> NumberResult<(Cow<'_, BigInt>, i64)> {
    match x {
        Number::Decimal(coefficient, scale) => {
            Ok((Cow::Owned((*coefficient).into()), (*scale).into()))
        }
        &Number::WideDecimal(is_negative, size, scale) => {
            Ok((Cow::Owned(Wide::from_halves(is_negative, size).into()), scale.into()))
        }
        Number::BigDecimal(d) => Ok(d.as_bigint_and_scale()),
        Number::Int(_) | Number::WideInt(..) | Number::BigInt(_) => Ok((x.integer()?, 0)),
        Number::Rounded(rounded) => parts(&rounded.shown),
        _ => Err(Fault::Type(Kind::Decimal, Box::new(x.clone()))),
    }
}

/// The coefficients of two integers or decimals at their larger scale, and that scale.
pub(in crate::number) fn aligned_parts<'a>(
    cx: &Context,
    x: &'a Number,
    y: &'a Number,
) -> NumberResult<([Cow<'a, BigInt>; 2], i64)> {
    let (a, s) = parts(x)?;
    let (b, t) = parts(y)?;
    let coefficients = match s.cmp(&t) {
        Ordering::Less => [Cow::Owned(append_zeros(cx, a.into_owned(), t - s)?), b],
        Ordering::Equal => [a, b],
        Ordering::Greater => [a, Cow::Owned(append_zeros(cx, b.into_owned(), s - t)?)],
    };
    Ok((coefficients, s.max(t)))
}

/// An integer or a decimal with this many places, if that drops some of its digits but not all.
pub(in crate::number) fn with_fewer_places(
    x: &Number,
    places: i64,
    mode: RoundingMode,
) -> Option<Number> {
    let (coefficient, scale) = parts(x).ok()?;
    let dropped =
        u64::try_from(scale - places).ok().filter(|&dropped| dropped < coefficient.bits() / 3)?;
    let (rounded, _) = mode.divide(&coefficient, &long::power_of_ten(dropped)).ok()?;
    new(rounded, places).ok()
}
/// `x` as a decimal, with nothing lost.
pub fn exactly(cx: &Context, x: Number) -> NumberResult {
    match x {
        Number::Int(n) => return Ok(Number::Decimal(n, 0)),
        Number::WideInt(is_negative, size) => return Ok(Number::WideDecimal(is_negative, size, 0)),
        Number::Decimal(..)
        | Number::WideDecimal(..)
        | Number::BigDecimal(_)
        | Number::Symbolic(_) => return Ok(x),
        _ => {}
    }
    Exact::from(&x).terminating(cx, 0)?.ok_or(Fault::Inexact)
}

/// The decimal for a value that had more digits than the context's precision.
pub(in crate::number) fn rounded(cx: &Context, value: Exact) -> NumberResult {
    cx.record_substep(|| Substep::RoundedToPrecision(cx.precision, cx.rounding));
    from_scaled(value)
}

/// Rounds to the context's precision. An exact result sheds trailing zeros down to
/// `ideal_scale`, as General Decimal Arithmetic prescribes.
pub fn to_precision(cx: &Context, value: Exact, ideal_scale: i64) -> NumberResult {
    if value.is_zero() {
        return new(BigInt::ZERO, ideal_scale);
    }
    let (rounded, exact) = value.round_significant(cx, cx.precision, cx.rounding)?;
    if !exact {
        return self::rounded(cx, rounded);
    }
    let scale = -rounded.exponent;
    let spare = (scale - ideal_scale).max(0).unsigned_abs();
    let (coefficient, shed) = long::remove_factor(rounded.numerator, &10.into(), spare);
    new(coefficient, scale - shed as i64)
}

/// Rounds a value known only by its first digits: `truncated` has more than the context's
/// precision, and something was cut off after them.
pub(in crate::number) fn round_truncated(cx: &Context, truncated: Exact) -> NumberResult {
    let sticky = num_traits::Signed::signum(&truncated.numerator);
    to_precision(cx, Exact::scaled(truncated.numerator * 10 + sticky, truncated.exponent - 1), 0)
}

pub fn scale(_: &Context, x: Number) -> NumberResult {
    Ok(Number::Int(parts(&x)?.1))
}

pub fn precision(_: &Context, x: Number) -> NumberResult {
    Ok(Number::Int(long::digits(&parts(&x)?.0)))
}

pub fn unscaled(_: &Context, x: Number) -> NumberResult {
    Ok(parts(&x)?.0.into_owned().into())
}
