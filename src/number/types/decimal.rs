//! Decimals as a coefficient and a scale. `BigDecimal` holds the long ones, but its operators
//! drop scales and align without a limit, so arithmetic is done here on the parts.

use std::borrow::Cow;
use std::sync::Arc;

use bigdecimal::BigDecimal;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::number::{Context, Exact, Fault, Kind, Number, NumberResult, Substep, long};

pub fn new(coefficient: BigInt, scale: i64) -> NumberResult {
    let short_scale = i32::try_from(scale).map_err(|_| Fault::Overflow)?;
    Ok(match coefficient.to_i64() {
        Some(word) => Number::Decimal(word, short_scale),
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
        Number::BigDecimal(d) => Ok(d.as_bigint_and_scale()),
        Number::Int(_) | Number::BigInt(_) => Ok((x.integer()?, 0)),
        Number::Rounded(rounded) => parts(&rounded.shown),
        _ => Err(Fault::Type(Kind::Decimal, x.clone())),
    }
}

#[inline]
pub fn word_power_of_ten(exponent: i64) -> Option<i64> {
    const POWERS: [i64; 19] = {
        let mut powers = [1; 19];
        let mut i = 1;
        while i < powers.len() {
            powers[i] = powers[i - 1] * 10;
            i += 1;
        }
        powers
    };
    POWERS.get(usize::try_from(exponent).ok()?).copied()
}

/// The coefficients of two decimals at their larger scale, if they still fit machine words.
#[inline(always)]
pub(in crate::number) fn aligned(
    (a, s): (i64, i32),
    (b, t): (i64, i32),
) -> Option<(i64, i64, i32)> {
    let power = word_power_of_ten((i64::from(s) - i64::from(t)).abs())?;
    Some(if s < t { (a.checked_mul(power)?, b, t) } else { (a, b.checked_mul(power)?, s) })
}

/// Two word-sized integers or decimals as integers in the same ratio.
#[inline]
pub(in crate::number) fn in_ratio(x: &Number, y: &Number) -> Option<(i64, i64)> {
    let parts = |number: &Number| match *number {
        Number::Int(n) => Some((n, 0)),
        Number::Decimal(n, scale) => Some((n, scale)),
        _ => None,
    };
    aligned(parts(x)?, parts(y)?).map(|(a, b, _)| (a, b))
}

/// `x` as a decimal, with nothing lost.
pub fn exactly(cx: &Context, x: Number) -> NumberResult {
    match x {
        Number::Int(n) => return Ok(Number::Decimal(n, 0)),
        Number::Decimal(..) | Number::BigDecimal(_) | Number::Symbolic(_) => return Ok(x),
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
