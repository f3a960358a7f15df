//! Exact arithmetic: how values enter and leave it, and the operations on symbolic values. A
//! symbolic value passes for a decimal whose digits never end, so rounding it gives a decimal.

use std::cmp::Ordering;
use std::sync::Arc;

use super::{basic, division};
use crate::number::integer::in_range;
use crate::number::proven::{Kernel, Node, traced};
use crate::number::types::append_zeros;
use crate::number::{
    Arithmetic, Carry, Context, DivisionMode, EquationFault, Fault, Kind, Number, NumberResult,
    Range, Rounded, RoundingMode, Substep, Symbolic, decimal, rational, text, widen,
};

/// A value as the context's arithmetic takes it. `mp/2` takes a float as it is written. Widening
/// arithmetic rounds a symbolic value, which a program may have stored inside `mp/2`.
#[inline]
pub fn as_operand(cx: &Context, x: Number) -> NumberResult {
    match x {
        Number::Float(_) | Number::Float32(_) if !cx.keeps_floats() => text::as_written(x),
        Number::Symbolic(symbolic) if !cx.arithmetic.is_exact() => symbolic.to_precision(cx),
        Number::Rounded(_) => Ok(x.carried(cx).clone()),
        _ => Ok(x),
    }
}

/// In the calculator, brings operands of which one is a float to that type, and tells whether it
/// did. Integers stay, since they may be counts. Ordinary widening would go the other way, to the
/// decimal, but here every literal is a decimal and only the float was asked for.
pub fn follow_floats(cx: &Context, operands: &mut [Number]) -> NumberResult<bool> {
    if !cx.arithmetic.is_exact() || !cx.keeps_floats() {
        return Ok(false);
    }
    let widest = operands.iter().map(Number::kind).filter(|kind| kind.is_float()).max();
    let Some(kind) = widest else {
        return Ok(false);
    };
    for operand in operands {
        if !operand.kind().is_float() && operand.kind() != Kind::Integer {
            *operand = nearest_float(cx, operand.carried(cx).clone(), kind)?;
        }
    }
    Ok(true)
}

/// A value from the Rust program around the session. The calculator takes a float as it is
/// written, since nobody has asked it for one.
#[inline]
pub fn from_outside(cx: &Context, x: Number) -> NumberResult {
    if cx.arithmetic.is_exact() { text::as_written(x) } else { Ok(x) }
}

/// The number that a term is written as: a symbolic value to the context's precision.
pub fn as_shown(cx: &Context, x: Number) -> NumberResult {
    match x {
        Number::Symbolic(symbolic) => symbolic.to_precision(cx),
        _ => Ok(x.into_shown()),
    }
}

/// A value as the calculator keeps it between steps: a decimal if it ends, and an integer if that
/// has no places.
#[inline]
pub fn simplified(cx: &Context, x: Number) -> NumberResult {
    /// A decimal with more zeros than this before its point keeps its exponent.
    const MAX_ZEROS: i64 = 10_000;
    let x = match &x {
        Number::Decimal(n, 0) => return Ok(Number::Int(*n)),
        Number::Decimal(_, 1..) => return Ok(x),
        Number::Decimal(..) | Number::WideDecimal(..) | Number::BigDecimal(_) => x,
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
    append_zeros(cx, coefficient.into_owned(), -scale).map(Number::from)
}

/// The calculator's answer. A value that ends is given whole. Any other is rounded once, and keeps
/// its exact value with it.
pub fn rounded_answer(cx: &Context, x: Number, carry: Carry) -> NumberResult {
    /// A larger exact value would make every later line slower than the one before.
    const MAX_CARRIED_BYTES: usize = 8 << 10;
    let x = x.carried(cx).clone();
    let x = if x.kind() == Kind::Rational { Symbolic::from(x).into() } else { x };
    let exact = simplified(cx, x)?;
    let Number::Symbolic(symbolic) = &exact else { return Ok(exact) };
    let shown = symbolic.to_precision(cx)?;
    let has_dropped_exact_value = carry == Carry::Exact && !symbolic.fits_in(MAX_CARRIED_BYTES);
    let carry = if has_dropped_exact_value { Carry::ExactValueDropped } else { carry };
    Ok(Number::Rounded(Arc::new(Rounded { shown, exact, carry })))
}

/// The context, with exact arithmetic if it has none.
pub fn exact_context(cx: &Context) -> Context {
    let arithmetic =
        if cx.arithmetic.is_exact() { cx.arithmetic } else { Arithmetic::MultiPrecision };
    Context { arithmetic, ..cx.clone() }
}

/// A symbolic value as a number of one of the five types, for a function that needs every digit.
pub fn to_concrete(cx: &Context, x: Number) -> NumberResult {
    let Number::Symbolic(symbolic) = x else { return Ok(x) };
    if symbolic.tape().is_some() {
        return Err(EquationFault::Branches.into());
    }
    let fraction = symbolic.fraction().ok_or(Fault::Irrational)?;
    fraction.terminating(cx, 0)?.map_or_else(|| rational::new(cx, fraction), Ok)
}

pub fn compare(cx: &Context, x: Number, y: Number) -> NumberResult<Ordering> {
    let mut operands = [as_operand(cx, x)?, as_operand(cx, y)?];
    // A value that no float can hold is compared as it is.
    if let Err(fault) = follow_floats(cx, &mut operands)
        && !matches!(fault, Fault::Overflow)
    {
        return Err(fault);
    }
    let [x, y] = operands;
    if x.is_symbolic() || y.is_symbolic() {
        Symbolic::from(x).minus(cx, &y.into())?.sign(cx)
    } else {
        Ok(widen::compare(cx, &x, &y))
    }
}

/// Compares exact values without widening, so that the order is transitive.
pub fn compare_values(cx: &Context, x: &Number, y: &Number) -> NumberResult<Ordering> {
    if x.is_symbolic() || y.is_symbolic() {
        return Symbolic::from(x.clone()).minus(cx, &y.clone().into())?.sign(cx);
    }
    Ok(widen::compare_exactly(x, y))
}

/// The standard order of terms: by value, then floats first, then by type and scale. A rounded answer
/// that carries its exact value is ordered by that.
pub fn standard_order(cx: &Context, x: &Number, y: &Number) -> NumberResult<Ordering> {
    let rank = |n: &Number| {
        let n = n.shown();
        let scale = decimal::parts(n).map_or(0, |(_, scale)| scale);
        (!n.kind().is_float(), n.kind(), n.is_symbolic(), scale)
    };
    Ok(compare_values(cx, x.carried_exactly(), y.carried_exactly())?
        .then_with(|| rank(x).cmp(&rank(y))))
}

pub fn add(cx: &Context, x: Number, y: Number) -> NumberResult {
    Ok(Symbolic::from(x).plus(cx, &y.into())?.into())
}

pub fn subtract(cx: &Context, x: Number, y: Number) -> NumberResult {
    Ok(Symbolic::from(x).minus(cx, &y.into())?.into())
}

pub fn multiply(cx: &Context, x: Number, y: Number) -> NumberResult {
    Ok(Symbolic::from(x).times(cx, &y.into())?.into())
}

pub fn divide(cx: &Context, x: Number, y: Number) -> NumberResult {
    Ok(Symbolic::from(x).divided_by(cx, &y.into())?.into())
}

pub fn abs(cx: &Context, x: Number) -> NumberResult {
    Ok(Symbolic::from(x).apply(cx, Kernel::Abs)?.into())
}

pub fn sign(cx: &Context, x: Number) -> NumberResult {
    let x = Symbolic::from(x);
    if x.tape().is_some() {
        return Ok(x.select(cx, [-1, 0, 1].map(Symbolic::from).each_ref())?.into());
    }
    Ok(Number::Decimal(x.sign(cx)? as i64, 0))
}

pub fn copy_sign(cx: &Context, x: Number, y: Number) -> NumberResult {
    let size = if x.is_symbolic() { abs(cx, x)? } else { basic::abs(cx, x)? };
    if Symbolic::from(y).sign(cx)?.is_lt() { basic::negated(size) } else { Ok(size) }
}

/// `min` or `max`: `y` if `x` compares so with it. Two values that cannot be told apart still
/// have a mean, and half a distance.
pub fn extreme(cx: &Context, x: Number, y: Number, replaced: Ordering) -> NumberResult {
    match compare(cx, x.clone(), y.clone()) {
        Err(Fault::Equation(_)) => {
            let [x, y] = [x, y].map(Symbolic::from);
            let cases = if replaced.is_lt() { [&y, &x, &x] } else { [&x, &x, &y] };
            Ok(x.clone().minus(cx, &y)?.select(cx, cases)?.into())
        }
        Err(Fault::Undecided(_)) => {
            let distance = Symbolic::from(abs(cx, subtract(cx, x.clone(), y.clone())?)?);
            let sum = add(cx, add(cx, x, y)?, distance.negated_if(replaced.is_gt()).into())?;
            divide(cx, sum, Number::Int(2))
        }
        order => Ok(if order? == replaced { y } else { x }),
    }
}

/// An integer, unless the value depends on an unknown.
fn to_integer(cx: &Context, x: Symbolic, mode: RoundingMode) -> NumberResult {
    if mode != RoundingMode::Exact
        && let Some(rounded) = traced(cx, [&x], |[x]| Node::Round(mode, x))
    {
        return Ok(rounded?.into());
    }
    Ok(x.round(cx, 0, mode)?.into())
}

pub fn quotient(cx: &Context, x: Number, y: Number, mode: RoundingMode) -> NumberResult {
    division::check_operand_types(cx, &x, &y)?;
    to_integer(cx, Symbolic::from(x).divided_by(cx, &y.into())?, mode)
}

pub fn remainder(cx: &Context, x: Number, y: Number, mode: RoundingMode) -> NumberResult {
    let whole = quotient(cx, x.clone(), y.clone(), mode)?;
    subtract(cx, x, multiply(cx, whole, y)?)
}

pub fn quotient_in_mode(cx: &Context, x: Number, y: Number, mode: DivisionMode) -> NumberResult {
    let divisor = Symbolic::from(y);
    let mode = match mode {
        DivisionMode::Rounding(mode) => mode,
        DivisionMode::Euclidean => mode.for_divisor(divisor.sign(cx)?),
    };
    to_integer(cx, Symbolic::from(x).divided_by(cx, &divisor)?, mode)
}

pub fn remainder_in_mode(cx: &Context, x: Number, y: Number, mode: DivisionMode) -> NumberResult {
    let whole = quotient_in_mode(cx, x.clone(), y.clone(), mode)?;
    subtract(cx, x, multiply(cx, whole, y)?)
}

pub fn fused_multiply_add(cx: &Context, x: Number, y: Number, z: Number) -> NumberResult {
    add(cx, multiply(cx, x, y)?, z)
}

pub fn integer(cx: &Context, x: Number, mode: RoundingMode) -> NumberResult {
    cx.record_substep(|| Substep::Rounded(mode));
    to_integer(cx, x.into(), mode)
}

pub fn whole(cx: &Context, x: Number, mode: RoundingMode) -> NumberResult {
    if cx.rules().rounds_to_integers {
        integer(cx, x, mode)
    } else {
        places(cx, x, Number::Int(0), mode)
    }
}

pub fn fractional_part(cx: &Context, x: Number) -> NumberResult {
    remainder(cx, x, Number::Int(1), RoundingMode::TowardZero)
}

pub fn places(cx: &Context, x: Number, places: Number, mode: RoundingMode) -> NumberResult {
    cx.record_substep(|| Substep::Rounded(mode));
    let places = places.count()?;
    let x = Symbolic::from(x);
    if x.tape().is_some() {
        return step(cx, x.into(), decimal::new(1.into(), places)?, mode);
    }
    decimal::new(x.round(cx, places, mode)?, places)
}

pub fn step(cx: &Context, x: Number, step: Number, mode: RoundingMode) -> NumberResult {
    let step = copy_sign(cx, step, Number::Int(1))?;
    let steps = match to_integer(cx, Symbolic::from(x).divided_by(cx, &step.clone().into())?, mode)?
    {
        traced @ Number::Symbolic(_) => traced,
        count => decimal::new(count.into_integer()?, 0)?,
    };
    let multiple = if step.is_symbolic() || steps.is_symbolic() {
        multiply(cx, steps, step)
    } else {
        basic::multiply(cx, steps, step)
    };
    cx.record_substep(|| Substep::Rounded(mode));
    multiple
}

pub fn significant(cx: &Context, x: Number, digits: Number, mode: RoundingMode) -> NumberResult {
    let digits = in_range(&digits, Range::Positive).and_then(|_| digits.count())?;
    cx.record_substep(|| Substep::Rounded(mode));
    decimal::from_scaled(Symbolic::from(x).round_significant(cx, digits, mode)?.0)
}

pub fn nearest_float(cx: &Context, x: Number, kind: Kind) -> NumberResult {
    Symbolic::from(x).nearest_float(cx, kind)
}

/// `rational/1`. A symbolic value that is no fraction stays as it is.
pub fn rational(cx: &Context, x: Number) -> NumberResult {
    Symbolic::from(x.clone()).fraction().map_or(Ok(x), |fraction| rational::new(cx, fraction))
}
