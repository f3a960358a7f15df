//! Decimals as a coefficient and a scale. `BigDecimal` holds the long ones, but its operators
//! drop scales and align without a limit, so arithmetic is done here on the parts.

use std::borrow::Cow;
use std::sync::Arc;

use bigdecimal::BigDecimal;
use num_bigint::BigInt;
use num_traits::{One, ToPrimitive, Zero};

use super::{Context, Exact, Fault, Kind, Note, Number, Outcome, big};

pub fn new(coefficient: BigInt, scale: i64) -> Outcome {
    let short_scale = i32::try_from(scale).map_err(|_| Fault::Overflow)?;
    Ok(match coefficient.to_i64() {
        Some(word) => Number::Decimal(word, short_scale),
        None => Number::BigDecimal(Arc::new(BigDecimal::new(coefficient, scale))),
    })
}

/// A decimal from a value whose denominator is one.
pub(super) fn from_scaled(value: Exact) -> Outcome {
    new(value.numerator, -value.exponent)
}

/// The coefficient and scale of a decimal, or of an integer taken as one.
pub fn parts(x: &Number) -> Outcome<(Cow<'_, BigInt>, i64)> {
    match x {
        Number::Decimal(coefficient, scale) => {
            Ok((Cow::Owned((*coefficient).into()), (*scale).into()))
        }
        Number::BigDecimal(d) => Ok(d.as_bigint_and_scale()),
        Number::Int(_) | Number::BigInt(_) => Ok((x.integer()?, 0)),
        _ => Err(Fault::Type(Kind::Decimal, x.clone())),
    }
}

#[inline]
pub(super) fn word_power_of_ten(exponent: i64) -> Option<i64> {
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
pub(super) fn aligned((a, s): (i64, i32), (b, t): (i64, i32)) -> Option<(i64, i64, i32)> {
    let power = word_power_of_ten((i64::from(s) - i64::from(t)).abs())?;
    Some(if s < t { (a.checked_mul(power)?, b, t) } else { (a, b.checked_mul(power)?, s) })
}

/// Two word-sized integers or decimals as integers in the same ratio.
#[inline]
pub(super) fn in_ratio(x: &Number, y: &Number) -> Option<(i64, i64)> {
    let parts = |number: &Number| match *number {
        Number::Int(n) => Some((n, 0)),
        Number::Decimal(n, scale) => Some((n, scale)),
        _ => None,
    };
    aligned(parts(x)?, parts(y)?).map(|(a, b, _)| (a, b))
}

pub(super) fn append_zeros(cx: &Context, n: BigInt, zeros: i64) -> Outcome<BigInt> {
    if zeros == 0 || n.is_zero() {
        return Ok(n);
    }
    cx.judge(big::log10(&n) + zeros as f64)?;
    Ok(big::multiply(&n, &big::power_of_ten(zeros.unsigned_abs())))
}

/// `x` as a decimal, with nothing lost.
pub fn exactly(cx: &Context, x: Number) -> Outcome {
    match x {
        Number::Int(n) => return Ok(Number::Decimal(n, 0)),
        Number::Decimal(..) | Number::BigDecimal(_) => return Ok(x),
        _ => {}
    }
    let Exact { numerator, denominator, .. } = Exact::from(&x);
    let twos = denominator.trailing_zeros().unwrap_or(0);
    let (rest, fives) = big::remove_factor(denominator >> twos, 5, u64::MAX);
    if !rest.is_one() {
        return Err(Fault::Inexact);
    }
    let scale = twos.max(fives);
    cx.judge(big::log10(&numerator) + (scale - fives) as f64 * 5f64.log10())?;
    let coefficient = big::multiply(&numerator, &big::power(&5.into(), scale - fives));
    new(coefficient << (scale - twos), scale as i64)
}

/// Rounds to the context's precision. An exact result sheds trailing zeros down to
/// `ideal_scale`, as General Decimal Arithmetic prescribes.
pub fn to_precision(cx: &Context, value: Exact, ideal_scale: i64) -> Outcome {
    if value.is_zero() {
        return new(BigInt::ZERO, ideal_scale);
    }
    let (rounded, exact) = value.round_significant(cx, cx.precision, cx.rounding)?;
    if !exact {
        cx.rounded.set(true);
        cx.note(|| Note::ToPrecision(cx.precision, cx.rounding));
        return from_scaled(rounded);
    }
    let scale = -rounded.exponent;
    let spare = (scale - ideal_scale).max(0).unsigned_abs();
    let (coefficient, shed) = big::remove_factor(rounded.numerator, 10, spare);
    new(coefficient, scale - shed as i64)
}

/// Rounds a value known only by its first digits: `truncated` has more than the context's
/// precision, and something was cut off after them.
pub(super) fn round_truncated(cx: &Context, truncated: Exact) -> Outcome {
    let sticky = num_traits::Signed::signum(&truncated.numerator);
    to_precision(cx, Exact::scaled(truncated.numerator * 10 + sticky, truncated.exponent - 1), 0)
}

/// `x` as the argument of a decimal function: a rational is given many guard digits.
pub(super) fn argument(cx: &Context, x: Number) -> Outcome {
    const GUARD_DIGITS: i64 = 40;
    if x.kind() != Kind::Rational {
        return exactly(cx, x);
    }
    let value = Exact::from(&x);
    let guarded = cx.at_precision(cx.precision + GUARD_DIGITS + value.leading_exponent().max(0));
    let result = to_precision(&guarded, value, 0);
    cx.rounded.set(cx.rounded.get() || guarded.rounded.get());
    result
}

pub fn scale(_: &Context, x: Number) -> Outcome {
    Ok(Number::Int(parts(&x)?.1))
}

pub fn precision(_: &Context, x: Number) -> Outcome {
    Ok(Number::Int(big::digits(&parts(&x)?.0)))
}

pub fn unscaled(_: &Context, x: Number) -> Outcome {
    Ok(parts(&x)?.0.into_owned().into())
}
