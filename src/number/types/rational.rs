//! Exact fractions.

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::number::{Context, Exact, Fault, Kind, Number, NumberResult};

/// A fraction that is already in lowest terms; a whole one is an integer.
pub fn reduced(numerator: BigInt, denominator: BigInt) -> Number {
    if denominator.is_one() {
        numerator.into()
    } else {
        Number::Rational(Arc::new(BigRational::new_raw(numerator, denominator)))
    }
}

pub fn new(cx: &Context, value: Exact) -> NumberResult {
    let Exact { numerator, denominator, .. } = value.as_ratio(cx)?;
    Ok(reduced(numerator, denominator))
}

pub fn exactly(cx: &Context, x: Number) -> NumberResult {
    if x.kind() <= Kind::Rational { Ok(x) } else { new(cx, Exact::from(&x)) }
}

pub fn divide(cx: &Context, x: Number, y: Number) -> NumberResult {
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

fn fraction(x: Number) -> NumberResult<Exact> {
    if x.kind() <= Kind::Rational {
        Ok(Exact::from(&x))
    } else {
        Err(Fault::Type(Kind::Rational, x))
    }
}

pub fn numerator(_: &Context, x: Number) -> NumberResult {
    Ok(fraction(x)?.numerator.into())
}

pub fn denominator(_: &Context, x: Number) -> NumberResult {
    Ok(fraction(x)?.denominator.into())
}
