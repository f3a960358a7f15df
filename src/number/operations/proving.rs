//! Arithmetic inside `mp/2`: how values enter and leave it, and the operations on those that are
//! forms. A form passes for a decimal whose digits never end, so what is rounded from it is one.

use std::cmp::Ordering;

use super::basic;
use crate::number::integer::in_range;
use crate::number::proven::Kernel;
use crate::number::{Context, Exact, Fault, Kind, Mode, Note, Number, Outcome, Range, Real};
use crate::number::{decimal, rational, text, widen};

/// A value as arithmetic takes it: inside `mp/2` a float as it is written, and outside, a form
/// that a program has kept as a decimal.
#[inline]
pub fn working_value(cx: &Context, x: Number) -> Outcome {
    match x {
        Number::Float(_) | Number::Float32(_) if cx.proving => text::as_written(x),
        Number::Real(real) if !cx.proving => real.to_precision(cx),
        _ => Ok(x),
    }
}

/// A value as the calculator keeps it between steps: a decimal if it ends, and an integer if that
/// has no places.
#[inline]
pub fn simplified(cx: &Context, x: Number) -> Outcome {
    /// A decimal with more zeros than this before its point keeps its exponent.
    const MOST_ZEROS: i64 = 10_000;
    let x = match &x {
        Number::Decimal(n, 0) => return Ok(Number::Int(*n)),
        Number::Decimal(_, 1..) => return Ok(x),
        Number::Decimal(..) | Number::BigDecimal(_) => x,
        Number::Real(real) if !real.may_end() => return Ok(x),
        Number::Real(real) => match real.fraction().map(|fraction| fraction.terminating(cx, 0)) {
            Some(Ok(Some(ending))) if cx.admit(&ending).is_ok() => ending,
            _ => return Ok(x),
        },
        _ => return Ok(x),
    };
    let (coefficient, scale) = decimal::parts(&x)?;
    if !(-MOST_ZEROS..=0).contains(&scale) {
        return Ok(x);
    }
    decimal::append_zeros(cx, coefficient.into_owned(), -scale).map(Number::from)
}

/// The calculator's answer: whole if it ends, and otherwise rounded once.
pub fn concluded(cx: &Context, x: Number) -> Outcome {
    let x = if x.kind() == Kind::Rational { Real::from(x).into() } else { x };
    match simplified(cx, x)? {
        Number::Real(real) => real.to_precision(cx),
        x => Ok(x),
    }
}

/// The settings that `mp/2` replaces while it runs.
#[derive(Clone, Copy)]
pub struct Proof {
    digits: i64,
    outer_precision: i64,
    was_proving: bool,
    was_calculating: bool,
}

impl Proof {
    pub fn begin(cx: &mut Context, digits: &Number) -> Outcome<Self> {
        /// A user's function may size its own series by the flag `decimal_precision`.
        const GUARD_DIGITS: i64 = 16;
        let digits = in_range(digits, Range::Precision).and_then(|_| digits.count())?;
        let proof = Proof {
            digits,
            outer_precision: cx.precision,
            was_proving: cx.proving,
            was_calculating: cx.calculating,
        };
        (cx.precision, cx.proving, cx.calculating) = (digits + GUARD_DIGITS, true, false);
        Ok(proof)
    }

    pub fn abandon(self, cx: &mut Context) {
        (cx.precision, cx.proving, cx.calculating) =
            (self.outer_precision, self.was_proving, self.was_calculating);
    }

    /// Rounds the value of the whole expression.
    pub fn end(self, cx: &mut Context, value: &Number) -> Outcome {
        cx.precision = self.digits;
        let result = match value {
            Number::Real(real) => real.to_precision(cx),
            _ => {
                let exact = Exact::from(value);
                let scale = -exact.exponent;
                decimal::to_precision(cx, exact, scale)
            }
        };
        self.abandon(cx);
        result
    }
}

/// A form as a number of an ordinary type, for a function that needs every digit.
pub fn plain(cx: &Context, x: Number) -> Outcome {
    let Number::Real(real) = x else { return Ok(x) };
    let fraction = real.fraction().ok_or(Fault::Irrational)?;
    fraction.terminating(cx, 0)?.map_or_else(|| rational::new(cx, fraction), Ok)
}

pub fn compare(cx: &Context, x: Number, y: Number) -> Outcome<Ordering> {
    let (x, y) = (working_value(cx, x)?, working_value(cx, y)?);
    match x.is_real() || y.is_real() {
        true => Real::from(x).minus(cx, &y.into())?.sign(cx),
        false => Ok(widen::compare(cx, &x, &y)),
    }
}

pub fn add(cx: &Context, x: Number, y: Number) -> Outcome {
    Ok(Real::from(x).plus(cx, &y.into())?.into())
}

pub fn subtract(cx: &Context, x: Number, y: Number) -> Outcome {
    Ok(Real::from(x).minus(cx, &y.into())?.into())
}

pub fn multiply(cx: &Context, x: Number, y: Number) -> Outcome {
    Ok(Real::from(x).times(cx, &y.into())?.into())
}

pub fn divide(cx: &Context, x: Number, y: Number) -> Outcome {
    Ok(Real::from(x).over(cx, &y.into())?.into())
}

pub fn abs(cx: &Context, x: Number) -> Outcome {
    Ok(Real::from(x).apply(cx, Kernel::Abs)?.into())
}

pub fn sign(cx: &Context, x: Number) -> Outcome {
    Ok(Number::Decimal(Real::from(x).sign(cx)? as i64, 0))
}

pub fn copy_sign(cx: &Context, x: Number, y: Number) -> Outcome {
    let size = if x.is_real() { abs(cx, x)? } else { basic::abs(cx, x)? };
    if Real::from(y).sign(cx)?.is_lt() { basic::negated(size) } else { Ok(size) }
}

/// `min` or `max`: `y` if `x` compares so with it. Two values that cannot be told apart still
/// have a mean, and half a distance.
pub fn extreme(cx: &Context, x: Number, y: Number, replaced: Ordering) -> Outcome {
    match compare(cx, x.clone(), y.clone()) {
        Err(Fault::Undecided(_)) => {
            let distance = Real::from(abs(cx, subtract(cx, x.clone(), y.clone())?)?);
            let sum = add(cx, add(cx, x, y)?, distance.negated_if(replaced.is_gt()).into())?;
            divide(cx, sum, Number::Int(2))
        }
        order => Ok(if order? == replaced { y } else { x }),
    }
}

pub fn quotient(cx: &Context, x: Number, y: Number, mode: Mode) -> Outcome {
    if cx.iso {
        x.count().and(y.count())?;
    }
    Ok(Real::from(x).over(cx, &y.into())?.round(cx, 0, mode)?.into())
}

pub fn remainder(cx: &Context, x: Number, y: Number, mode: Mode) -> Outcome {
    let whole = quotient(cx, x.clone(), y.clone(), mode)?;
    subtract(cx, x, multiply(cx, whole, y)?)
}

pub fn integer(cx: &Context, x: Number, mode: Mode) -> Outcome {
    cx.note(|| Note::Rounded(mode));
    Ok(Real::from(x).round(cx, 0, mode)?.into())
}

pub fn whole(cx: &Context, x: Number, mode: Mode) -> Outcome {
    if cx.rounds_to_integers() { integer(cx, x, mode) } else { places(cx, x, Number::Int(0), mode) }
}

pub fn fractional_part(cx: &Context, x: Number) -> Outcome {
    remainder(cx, x, Number::Int(1), Mode::TowardZero)
}

pub fn places(cx: &Context, x: Number, places: Number, mode: Mode) -> Outcome {
    cx.note(|| Note::Rounded(mode));
    let places = places.count()?;
    decimal::new(Real::from(x).round(cx, places, mode)?, places)
}

pub fn step(cx: &Context, x: Number, step: Number, mode: Mode) -> Outcome {
    let step = copy_sign(cx, step, Number::Int(1))?;
    let steps = decimal::new(Real::from(x).over(cx, &step.clone().into())?.round(cx, 0, mode)?, 0)?;
    let multiple =
        if step.is_real() { multiply(cx, steps, step) } else { basic::multiply(cx, steps, step) };
    cx.note(|| Note::Rounded(mode));
    multiple
}

pub fn significant(cx: &Context, x: Number, digits: Number, mode: Mode) -> Outcome {
    let digits = in_range(&digits, Range::Positive).and_then(|_| digits.count())?;
    cx.note(|| Note::Rounded(mode));
    decimal::from_scaled(Real::from(x).round_significant(cx, digits, mode)?.0)
}

pub fn nearest_float(cx: &Context, x: Number, kind: Kind) -> Outcome {
    Real::from(x).nearest_float(cx, kind)
}

/// `rational/1`: a form that is no fraction stays as exact as it is.
pub fn rational(cx: &Context, x: Number) -> Outcome {
    Real::from(x.clone()).fraction().map_or(Ok(x), |fraction| rational::new(cx, fraction))
}
