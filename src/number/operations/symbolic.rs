//! Arithmetic inside `mp/2`: how values enter and leave it, and the operations on those that are
//! forms. A form passes for a decimal whose digits never end, so what is rounded from it is one.

use std::cmp::Ordering;

use super::basic;
use crate::number::integer::in_range;
use crate::number::proven::Kernel;
use crate::number::{
    Context, Exact, Fault, Kind, Number, Outcome, Range, RoundingMode, Substep, Symbolic,
};
use crate::number::{decimal, rational, text, widen};

/// A value as arithmetic takes it: inside `mp/2` a float as it is written, and outside, a form
/// that a program has kept as a decimal.
#[inline]
pub fn as_operand(cx: &Context, x: Number) -> Outcome {
    match x {
        Number::Float(_) | Number::Float32(_) if cx.proving => text::as_written(x),
        Number::Symbolic(symbolic) if !cx.proving => symbolic.to_precision(cx),
        _ => Ok(x),
    }
}

/// A value as the calculator keeps it between steps: a decimal if it ends, and an integer if that
/// has no places.
#[inline]
pub fn simplified(cx: &Context, x: Number) -> Outcome {
    /// A decimal with more zeros than this before its point keeps its exponent.
    const MAX_ZEROS: i64 = 10_000;
    let x = match &x {
        Number::Decimal(n, 0) => return Ok(Number::Int(*n)),
        Number::Decimal(_, 1..) => return Ok(x),
        Number::Decimal(..) | Number::BigDecimal(_) => x,
        Number::Symbolic(symbolic) if !symbolic.may_end() => return Ok(x),
        Number::Symbolic(symbolic) => {
            match symbolic.fraction().map(|fraction| fraction.terminating(cx, 0)) {
                Some(Ok(Some(ending))) if cx.check_digits(&ending).is_ok() => ending,
                _ => return Ok(x),
            }
        }
        _ => return Ok(x),
    };
    let (coefficient, scale) = decimal::parts(&x)?;
    if !(-MAX_ZEROS..=0).contains(&scale) {
        return Ok(x);
    }
    decimal::append_zeros(cx, coefficient.into_owned(), -scale).map(Number::from)
}

/// The calculator's answer: whole if it ends, and otherwise rounded once.
pub fn rounded_answer(cx: &Context, x: Number) -> Outcome {
    let x = if x.kind() == Kind::Rational { Symbolic::from(x).into() } else { x };
    match simplified(cx, x)? {
        Number::Symbolic(symbolic) => symbolic.to_precision(cx),
        x => Ok(x),
    }
}

/// The settings that `mp/2` replaces while it runs.
#[derive(Clone, Copy)]
pub struct PrecisionScope {
    digits: i64,
    outer_precision: i64,
    was_proving: bool,
    was_calculating: bool,
}

impl PrecisionScope {
    pub fn begin(cx: &mut Context, digits: &Number) -> Outcome<Self> {
        /// A user's function may size its own series by the flag `decimal_precision`.
        const GUARD_DIGITS: i64 = 16;
        let digits = in_range(digits, Range::Precision).and_then(|_| digits.count())?;
        let proof = PrecisionScope {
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
            Number::Symbolic(symbolic) => symbolic.to_precision(cx),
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
pub fn to_concrete(cx: &Context, x: Number) -> Outcome {
    let Number::Symbolic(symbolic) = x else { return Ok(x) };
    let fraction = symbolic.fraction().ok_or(Fault::Irrational)?;
    fraction.terminating(cx, 0)?.map_or_else(|| rational::new(cx, fraction), Ok)
}

pub fn compare(cx: &Context, x: Number, y: Number) -> Outcome<Ordering> {
    let (x, y) = (as_operand(cx, x)?, as_operand(cx, y)?);
    match x.is_symbolic() || y.is_symbolic() {
        true => Symbolic::from(x).minus(cx, &y.into())?.sign(cx),
        false => Ok(widen::compare(cx, &x, &y)),
    }
}

pub fn add(cx: &Context, x: Number, y: Number) -> Outcome {
    Ok(Symbolic::from(x).plus(cx, &y.into())?.into())
}

pub fn subtract(cx: &Context, x: Number, y: Number) -> Outcome {
    Ok(Symbolic::from(x).minus(cx, &y.into())?.into())
}

pub fn multiply(cx: &Context, x: Number, y: Number) -> Outcome {
    Ok(Symbolic::from(x).times(cx, &y.into())?.into())
}

pub fn divide(cx: &Context, x: Number, y: Number) -> Outcome {
    Ok(Symbolic::from(x).divided_by(cx, &y.into())?.into())
}

pub fn abs(cx: &Context, x: Number) -> Outcome {
    Ok(Symbolic::from(x).apply(cx, Kernel::Abs)?.into())
}

pub fn sign(cx: &Context, x: Number) -> Outcome {
    Ok(Number::Decimal(Symbolic::from(x).sign(cx)? as i64, 0))
}

pub fn copy_sign(cx: &Context, x: Number, y: Number) -> Outcome {
    let size = if x.is_symbolic() { abs(cx, x)? } else { basic::abs(cx, x)? };
    if Symbolic::from(y).sign(cx)?.is_lt() { basic::negated(size) } else { Ok(size) }
}

/// `min` or `max`: `y` if `x` compares so with it. Two values that cannot be told apart still
/// have a mean, and half a distance.
pub fn extreme(cx: &Context, x: Number, y: Number, replaced: Ordering) -> Outcome {
    match compare(cx, x.clone(), y.clone()) {
        Err(Fault::Undecided(_)) => {
            let distance = Symbolic::from(abs(cx, subtract(cx, x.clone(), y.clone())?)?);
            let sum = add(cx, add(cx, x, y)?, distance.negated_if(replaced.is_gt()).into())?;
            divide(cx, sum, Number::Int(2))
        }
        order => Ok(if order? == replaced { y } else { x }),
    }
}

pub fn quotient(cx: &Context, x: Number, y: Number, mode: RoundingMode) -> Outcome {
    if cx.iso {
        x.count().and(y.count())?;
    }
    Ok(Symbolic::from(x).divided_by(cx, &y.into())?.round(cx, 0, mode)?.into())
}

pub fn remainder(cx: &Context, x: Number, y: Number, mode: RoundingMode) -> Outcome {
    let whole = quotient(cx, x.clone(), y.clone(), mode)?;
    subtract(cx, x, multiply(cx, whole, y)?)
}

pub fn integer(cx: &Context, x: Number, mode: RoundingMode) -> Outcome {
    cx.record_substep(|| Substep::Rounded(mode));
    Ok(Symbolic::from(x).round(cx, 0, mode)?.into())
}

pub fn whole(cx: &Context, x: Number, mode: RoundingMode) -> Outcome {
    if cx.rounds_to_integers() { integer(cx, x, mode) } else { places(cx, x, Number::Int(0), mode) }
}

pub fn fractional_part(cx: &Context, x: Number) -> Outcome {
    remainder(cx, x, Number::Int(1), RoundingMode::TowardZero)
}

pub fn places(cx: &Context, x: Number, places: Number, mode: RoundingMode) -> Outcome {
    cx.record_substep(|| Substep::Rounded(mode));
    let places = places.count()?;
    decimal::new(Symbolic::from(x).round(cx, places, mode)?, places)
}

pub fn step(cx: &Context, x: Number, step: Number, mode: RoundingMode) -> Outcome {
    let step = copy_sign(cx, step, Number::Int(1))?;
    let steps = decimal::new(
        Symbolic::from(x).divided_by(cx, &step.clone().into())?.round(cx, 0, mode)?,
        0,
    )?;
    let multiple = if step.is_symbolic() {
        multiply(cx, steps, step)
    } else {
        basic::multiply(cx, steps, step)
    };
    cx.record_substep(|| Substep::Rounded(mode));
    multiple
}

pub fn significant(cx: &Context, x: Number, digits: Number, mode: RoundingMode) -> Outcome {
    let digits = in_range(&digits, Range::Positive).and_then(|_| digits.count())?;
    cx.record_substep(|| Substep::Rounded(mode));
    decimal::from_scaled(Symbolic::from(x).round_significant(cx, digits, mode)?.0)
}

pub fn nearest_float(cx: &Context, x: Number, kind: Kind) -> Outcome {
    Symbolic::from(x).nearest_float(cx, kind)
}

/// `rational/1`: a form that is no fraction stays as exact as it is.
pub fn rational(cx: &Context, x: Number) -> Outcome {
    Symbolic::from(x.clone()).fraction().map_or(Ok(x), |fraction| rational::new(cx, fraction))
}
