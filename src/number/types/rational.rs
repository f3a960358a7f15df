//! Exact fractions.

use std::borrow::Cow;
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::fraction;
use crate::number::{Context, Exact, Fault, Kind, Number, NumberResult, WordFraction, WordOp};

/// A fraction that is already in lowest terms; a whole one is an integer.
pub fn reduced(numerator: BigInt, denominator: BigInt) -> Number {
    match (numerator.to_i64(), denominator.to_i64()) {
        (_, Some(1)) => numerator.into(),
        (Some(numerator), Some(denominator)) => {
            Number::Rational(WordFraction { numerator, denominator })
        }
        _ => Number::BigRational(Arc::new(BigRational::new_raw(numerator, denominator))),
    }
}

/// The numerator and denominator of a rational, or of an integer taken as one.
pub fn parts(x: &Number) -> NumberResult<[Cow<'_, BigInt>; 2]> {
    match x {
        Number::Rational(r) => Ok([r.numerator, r.denominator].map(|n| Cow::Owned(n.into()))),
        Number::BigRational(r) => Ok([r.numer(), r.denom()].map(Cow::Borrowed)),
        _ if x.kind() == Kind::Integer => Ok([x.integer()?, Cow::Owned(BigInt::one())]),
        _ => Err(Fault::Type(Kind::Rational, Box::new(x.clone()))),
    }
}

/// `+`, `-` or `*` on rationals and integers of any length, or else the quotient.
pub(in crate::number) fn operate(cx: &Context, op: WordOp, x: &Number, y: &Number) -> NumberResult {
    if let (Some(x), Some(y)) = (WordFraction::of(x), WordFraction::of(y))
        && let Some(short) = x.operate(op, y)
    {
        return Ok(short.into());
    }
    let [a, b] = parts(x)?;
    let [c, d] = parts(y)?;
    let Exact { numerator, denominator, .. } = match op {
        WordOp::Add => fraction::sum(cx, |a, b| a + b, [&a, &b], [&c, &d])?,
        WordOp::Subtract => fraction::sum(cx, |a, b| a - b, [&a, &b], [&c, &d])?,
        WordOp::Multiply => fraction::product(cx, [&a, &b], [&c, &d])?,
        _ if c.is_zero() => return Err(Fault::ZeroDivisor),
        _ => fraction::product(cx, [&a, &b], [&d, &c])?,
    };
    Ok(if denominator.is_negative() {
        reduced(-numerator, -denominator)
    } else {
        reduced(numerator, denominator)
    })
}

pub fn new(cx: &Context, value: Exact) -> NumberResult {
    let Exact { numerator, denominator, .. } = value.as_ratio(cx)?;
    Ok(reduced(numerator, denominator))
}

pub fn exactly(cx: &Context, x: Number) -> NumberResult {
    if x.kind() <= Kind::Rational { Ok(x) } else { new(cx, Exact::from(&x)) }
}

pub fn divide(cx: &Context, x: Number, y: Number) -> NumberResult {
    if x.kind().max(y.kind()) <= Kind::Rational {
        return operate(cx, WordOp::ExactDivide, &x, &y);
    }
    new(cx, Exact::quotient(&x, &y)?)
}

/// The first convergent of a float's continued fraction that reads back as the float.
pub fn simplest(cx: &Context, x: Number) -> NumberResult {
    if !x.kind().is_float() {
        return exactly(cx, x);
    }
    let Exact { numerator, denominator: mut bottom, .. } = Exact::from(&x);
    let sign = numerator.signum();
    let mut top = numerator.abs();
    let mut previous = Exact::ratio(BigInt::zero(), BigInt::one());
    let mut current = Exact::ratio(sign, BigInt::zero());
    // The last convergent is the float itself, so the loop ends before `bottom` is zero.
    loop {
        let term = &top / &bottom;
        (top, bottom) = (bottom.clone(), top - &term * bottom);
        let next = Exact::ratio(
            &term * &current.numerator + previous.numerator,
            &term * &current.denominator + previous.denominator,
        );
        if next.clone().nearest_float(x.kind()).as_ref() == Ok(&x) {
            return new(cx, next);
        }
        previous = current;
        current = next;
    }
}

pub fn numerator(_: &Context, x: Number) -> NumberResult {
    let [numerator, _] = parts(&x)?;
    Ok(numerator.into_owned().into())
}

pub fn denominator(_: &Context, x: Number) -> NumberResult {
    let [_, denominator] = parts(&x)?;
    Ok(denominator.into_owned().into())
}
