//! `+ - * /`, signs, `min` and `max`.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use num_bigint::BigInt;

use crate::number::widen::{compare, widen};
use crate::number::{
    ArithmeticWarning, Context, Exact, Fault, FractionLiterals, Kind, Number, NumberResult,
    RoundingMode, Symbolic, WideDecimal, WordFraction, WordOp, decimal, float, long, rational,
    widen,
};

/// `op` on two floats of one kind.
pub(in crate::number) fn on_floats(op: WordOp, x: &Number, y: &Number) -> NumberResult {
    let result = op.floats(float::to_f64(x)?, float::to_f64(y)?);
    float::new(x.kind(), result.ok_or(Fault::Overflow)?)
}

fn is_sole_owner(x: &Number) -> bool {
    matches!(x, Number::BigInt(n) if Arc::strong_count(n) == 1)
}

pub fn add(cx: &Context, x: Number, y: Number) -> NumberResult {
    sum(cx, WordOp::Add, x, y)
}

pub fn subtract(cx: &Context, x: Number, y: Number) -> NumberResult {
    sum(cx, WordOp::Subtract, x, y)
}

#[inline(always)]
fn sum(cx: &Context, op: WordOp, mut x: Number, mut y: Number) -> NumberResult {
    let kind = widen(cx, &mut x, &mut y)?;
    match op.exact_numbers(&x, &y) {
        Some(result) => Ok(result),
        None => long_sum(cx, op, kind, x, y),
    }
}

fn long_sum(cx: &Context, op: WordOp, kind: Kind, x: Number, y: Number) -> NumberResult {
    let adding = op == WordOp::Add;
    match kind {
        Kind::Float32 | Kind::Float => on_floats(op, &x, &y),
        Kind::Rational => rational::operate(cx, op, &x, &y),
        Kind::Decimal => on_long_decimals(cx, op, &x, &y),
        // An intermediate result is updated in place.
        Kind::Integer => Ok(Number::from(match (adding, is_sole_owner(&y)) {
            (true, true) => y.into_integer()? + &*x.integer()?,
            (true, false) => x.into_integer()? + &*y.integer()?,
            (false, true) => &*x.integer()? - y.into_integer()?,
            (false, false) => x.into_integer()? - &*y.integer()?,
        })),
    }
}

/// `+`, `-` or else `*`, on decimals and integers of any length.
pub(super) fn on_long_decimals(cx: &Context, op: WordOp, x: &Number, y: &Number) -> NumberResult {
    if op == WordOp::Multiply {
        let (a, s) = decimal::parts(x)?;
        let (b, t) = decimal::parts(y)?;
        return decimal::new(checked_product(cx, &a, &b)?, s + t);
    }
    let (coefficients, scale) = decimal::aligned_parts(cx, x, y)?;
    // A coefficient that aligning has made is updated in place.
    let coefficient = match (op, coefficients) {
        (WordOp::Add, [Cow::Borrowed(a), Cow::Owned(b)]) => a + b,
        (WordOp::Add, [a, b]) => a.into_owned() + &*b,
        (_, [a, b]) => a.into_owned() - &*b,
    };
    decimal::new(coefficient, scale)
}

/// Warns where an integer and a whole float, which likely stands for an integer, give a float that
/// is too large to be exact.
#[inline]
fn warn_of_large_mixed_result(cx: &Context, op: WordOp, x: &Number, y: &Number) {
    let float = match (x, y) {
        (&Number::Float(float), other) | (other, &Number::Float(float))
            if other.kind() == Kind::Integer =>
        {
            float
        }
        _ => return,
    };
    cx.warn_if(|| {
        let result = op.floats(float::to_f64(x).ok()?, float::to_f64(y).ok()?)?;
        if !is_large_float(result) || float.fract() != 0.0 {
            return None;
        }
        let exact = match op {
            WordOp::Divide => Exact::quotient(x, y).ok()?,
            _ => Exact::from(x).times(&Exact::from(y)),
        };
        let is_inexact = exact.compare(&Exact::from(&Number::Float(result))).is_ne();
        is_inexact.then_some(ArithmeticWarning::LargeMixedResult)
    });
}

pub fn multiply(cx: &Context, mut x: Number, mut y: Number) -> NumberResult {
    warn_of_large_mixed_result(cx, WordOp::Multiply, &x, &y);
    let kind = widen(cx, &mut x, &mut y)?;
    if let Some(result) = WordOp::Multiply.exact_numbers(&x, &y) {
        return Ok(result);
    }
    match (kind, x, y) {
        (Kind::Float32 | Kind::Float, x, y) => on_floats(WordOp::Multiply, &x, &y),
        (Kind::Integer, long, Number::Int(word)) | (Kind::Integer, Number::Int(word), long) => {
            Ok((long.into_integer()? * word).into())
        }
        (Kind::Rational, x, y) => rational::operate(cx, WordOp::Multiply, &x, &y),
        (Kind::Integer, x, y) => Ok(checked_product(cx, &*x.integer()?, &*y.integer()?)?.into()),
        (Kind::Decimal, x, y) => on_long_decimals(cx, WordOp::Multiply, &x, &y),
    }
}

/// `x * y + z`, in the type that this would have, and rounded once.
pub fn fused_multiply_add(cx: &Context, x: Number, y: Number, z: Number) -> NumberResult {
    if let (&Number::Float(a), &Number::Float(b), &Number::Float(c)) = (&x, &y, &z) {
        return float::new(Kind::Float, libm::fma(a, b, c));
    }
    let kinds = [x.kind(), y.kind(), z.kind()];
    let kind = match widen::common_kind(widen::common_kind(kinds[0], kinds[1]), kinds[2]) {
        Kind::Decimal if kinds.contains(&Kind::Rational) => Kind::Rational,
        kind => kind,
    };
    let mut operands = [x, y, z];
    if kind == Kind::Decimal {
        operands.iter_mut().try_for_each(|operand| widen::widen_one(cx, operand, kind))?;
    }
    let [x, y, z] = operands.each_ref().map(Exact::from);
    cx.check_limits((x.bits() + y.bits()) as f64 * std::f64::consts::LOG10_2)?;
    x.times(&y).plus(cx, &z)?.into_kind(cx, kind)
}

pub(in crate::number) fn checked_product(
    cx: &Context,
    a: &BigInt,
    b: &BigInt,
) -> NumberResult<BigInt> {
    cx.check_limits((a.bits() + b.bits()) as f64 * std::f64::consts::LOG10_2)?;
    Ok(long::multiply(a, b))
}

pub fn divide(cx: &Context, mut x: Number, mut y: Number) -> NumberResult {
    if y.is_zero() {
        return Err(Fault::ZeroDivisor);
    }
    warn_of_large_mixed_result(cx, WordOp::Divide, &x, &y);
    match widen(cx, &mut x, &mut y)? {
        Kind::Rational => rational::divide(cx, x, y),
        Kind::Integer if cx.prefers_rationals && !cx.arithmetic.is_exact() => {
            rational::divide(cx, x, y)
        }
        Kind::Float32 | Kind::Float if y.is_zero() => Err(Fault::ZeroDivisor),
        Kind::Float32 | Kind::Float => on_floats(WordOp::Divide, &x, &y),
        Kind::Integer if !cx.arithmetic.is_exact() => divide_integers(cx, &x, &y),
        Kind::Decimal
            if !cx.arithmetic.is_exact()
                && let Some(short) = divide_short_decimals(cx, &x, &y) =>
        {
            Ok(short)
        }
        Kind::Integer | Kind::Decimal => {
            let quotient = Exact::quotient(&x, &y)?;
            let ideal_scale = -quotient.exponent;
            let quotient =
                if cx.arithmetic.is_exact() { quotient.in_lowest_terms(cx)? } else { quotient };
            Symbolic::from(quotient).into_decimal(cx, Some(ideal_scale))
        }
    }
}

fn divide_short_decimals(cx: &Context, x: &Number, y: &Number) -> Option<Number> {
    WideDecimal::of(x)?.divide(cx, WideDecimal::of(y)?).map(Number::from)
}

/// From here on, not every integer is a float.
pub(in crate::number) const LARGE_FLOAT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

#[inline]
pub fn is_large_float(x: f64) -> bool {
    x.abs() >= LARGE_FLOAT
}

#[inline]
fn divide_integers(cx: &Context, x: &Number, y: &Number) -> NumberResult {
    let prefers_integers = cx.rules().prefers_integers;
    if prefers_integers && let Some(whole) = exact_integer_quotient(x, y)? {
        return Ok(whole);
    }
    let is_float_already = |n: i64| n.unsigned_abs() <= LARGE_FLOAT as u64;
    let quotient = match (x, y) {
        (&Number::Int(a), &Number::Int(b)) if is_float_already(a) && is_float_already(b) => {
            float::new(Kind::Float, a as f64 / b as f64)
        }
        // SWI-Prolog rounds both operands first.
        _ if prefers_integers && let (Ok(a), Ok(b)) = (float::to_f64(x), float::to_f64(y)) => {
            float::new(Kind::Float, a / b)
        }
        _ => Exact::quotient(x, y)?.nearest_float(Kind::Float),
    }?;
    cx.warn_if(|| match quotient.float()? {
        large if large.abs() >= LARGE_FLOAT => Exact::quotient(x, y)
            .ok()?
            .compare(&(&quotient).into())
            .is_ne()
            .then_some(ArithmeticWarning::LargeQuotient),
        float => (cx.fraction_literals == FractionLiterals::Decimal
            && widen::differs_from_its_digits(&quotient))
        .then_some(ArithmeticWarning::FloatQuotient(float)),
    });
    Ok(quotient)
}

/// `x / y`, if that leaves no remainder. `y` is not zero.
fn exact_integer_quotient(x: &Number, y: &Number) -> NumberResult<Option<Number>> {
    if let (&Number::Int(a), &Number::Int(b)) = (x, y)
        && let Some(rest) = a.checked_rem(b)
    {
        return Ok((rest == 0).then(|| Number::Int(a / b)));
    }
    let (quotient, is_exact) = RoundingMode::TowardZero.divide(&*x.integer()?, &*y.integer()?)?;
    Ok(is_exact.then(|| quotient.into()))
}

pub fn negate(_: &Context, x: Number) -> NumberResult {
    negated(x)
}

pub fn negated(x: Number) -> NumberResult {
    Ok(match x {
        Number::Int(n) if n != i64::MIN => Number::Int(-n),
        Number::Decimal(n, scale) if n != i64::MIN => Number::Decimal(-n, scale),
        Number::Float32(x) => Number::Float32(0.0 - x),
        Number::Float(x) => Number::Float(0.0 - x),
        Number::Int(_) | Number::WideInt(..) | Number::BigInt(_) => (-x.into_integer()?).into(),
        Number::Rational(r) if r.numerator != i64::MIN => {
            Number::Rational(WordFraction { numerator: -r.numerator, ..r })
        }
        Number::Rational(_) | Number::BigRational(_) => {
            let [numerator, denominator] = rational::parts(&x)?.map(Cow::into_owned);
            rational::reduced(-numerator, denominator)
        }
        Number::Decimal(..) | Number::WideDecimal(..) | Number::BigDecimal(_) => {
            decimal::from_scaled(Exact::from(&x).negated())?
        }
        Number::Rounded(rounded) => negated(rounded.shown.clone())?,
        Number::Symbolic(symbolic) => Arc::unwrap_or_clone(symbolic).negated().into(),
    })
}

pub fn abs(_: &Context, x: Number) -> NumberResult {
    if x.is_negative() { negated(x) } else { Ok(x) }
}

/// The size of `x` with the sign of `y`.
pub fn copy_sign(cx: &Context, x: Number, y: Number) -> NumberResult {
    let stays_exact = !cx.rules().widens_extremes;
    let keeps_type = x.kind() > Kind::Rational || cx.arithmetic.is_exact() || stays_exact;
    let x = if keeps_type { x } else { float::nearest(Kind::Float, &x)? };
    if x.is_negative() == y.is_negative() { Ok(x) } else { negated(x) }
}

pub fn sign(cx: &Context, x: Number) -> NumberResult {
    widen::convert(cx, Number::Int(x.sign() as i64), x.kind())
}

pub fn min(cx: &Context, x: Number, y: Number) -> NumberResult {
    extreme(cx, x, y, Ordering::Less)
}

pub fn max(cx: &Context, x: Number, y: Number) -> NumberResult {
    extreme(cx, x, y, Ordering::Greater)
}

/// Only the winner is converted, so the loser may be too large for the common type.
fn extreme(cx: &Context, x: Number, y: Number, side: Ordering) -> NumberResult {
    let order = compare(cx, &y, &x);
    let wins_tie = !cx.rules().widens_extremes && y.kind().is_float() && x.kind() <= Kind::Rational;
    let second = order == side || (order.is_eq() && wins_tie);
    let kind = widen::common_kind(x.kind(), y.kind());
    let mut winner = if second { y } else { x };
    if cx.rules().widens_extremes {
        widen::widen_one(cx, &mut winner, kind)?;
    }
    Ok(winner)
}
