//! Chooses between an operation on the five types and its counterpart on symbolic values. Every
//! function goes this way, whoever calls it.

use std::cmp::Ordering;

use super::{basic, symbolic};
use crate::number::{Arithmetic, ArithmeticWarning, Context, Fault, Number, NumberResult};

/// Applies an operation as the context's arithmetic demands. Without `on_symbolic`, the operation
/// needs every digit of its operands.
#[inline(always)]
pub fn apply<const N: usize>(
    cx: &Context,
    operands: [Number; N],
    on_concrete: impl Fn(&Context, [Number; N]) -> NumberResult,
    on_symbolic: Option<impl Fn(&Context, [Number; N]) -> NumberResult>,
) -> NumberResult {
    if cx.arithmetic.is_exact() || !operands.iter().all(Number::is_concrete) {
        return apply_exactly(cx, operands, on_concrete, on_symbolic);
    }
    on_concrete(cx, operands)
}

#[inline(never)]
fn apply_exactly<const N: usize>(
    cx: &Context,
    mut operands: [Number; N],
    on_concrete: impl Fn(&Context, [Number; N]) -> NumberResult,
    on_symbolic: Option<impl Fn(&Context, [Number; N]) -> NumberResult>,
) -> NumberResult {
    if symbolic::follow_floats(cx, &mut operands)? {
        let widening = Context { arithmetic: Arithmetic::Widening, ..cx.clone() };
        let result = on_concrete(&widening, operands);
        // Here a float was asked for, so the warnings that one has arisen unasked do not apply.
        if let Some(warning @ ArithmeticWarning::FloatRemainder { .. }) = widening.warning.get() {
            cx.warning.set(Some(warning));
        }
        return result;
    }
    let on_symbolic = if cx.arithmetic.is_exact() { on_symbolic } else { None };
    let Some(on_symbolic) = on_symbolic else {
        // Such a function, as `scale/1`, is about the digits that a rounded answer shows.
        convert_each(&mut operands, |x| symbolic::as_operand(cx, x.into_shown()))?;
        convert_each(&mut operands, |x| symbolic::to_concrete(cx, x))?;
        return on_concrete(cx, operands);
    };
    convert_each(&mut operands, |x| symbolic::as_operand(cx, x))?;
    if operands.iter().all(Number::is_concrete) {
        let result = on_concrete(cx, operands.clone());
        match result.and_then(|x| cx.check_digits(&x).map(|()| x)) {
            // A value that is too long to write out may still be held symbolically.
            Err(Fault::Digits) => {}
            result => return result,
        }
    }
    on_symbolic(cx, operands)
}

#[inline]
fn convert_each(
    numbers: &mut [Number],
    convert: impl Fn(Number) -> NumberResult,
) -> NumberResult<()> {
    for number in numbers.iter_mut().filter(|number| !number.is_exact_word()) {
        *number = convert(std::mem::replace(number, Number::Int(0)))?;
    }
    Ok(())
}

/// Checks a function's result against `max_digits`, and gives it the form that the context's
/// arithmetic keeps between steps.
#[inline]
pub fn finish(cx: &Context, result: Number) -> NumberResult {
    cx.check_digits(&result)?;
    match cx.arithmetic {
        Arithmetic::Widening => Ok(result),
        Arithmetic::MultiPrecision => symbolic::as_operand(cx, result),
        Arithmetic::Calculator => symbolic::simplified(cx, result),
    }
}

type BinaryOperation = fn(&Context, Number, Number) -> NumberResult;

fn binary(
    cx: &Context,
    operands: [Number; 2],
    on_concrete: BinaryOperation,
    on_symbolic: BinaryOperation,
) -> NumberResult {
    cx.poll()?;
    let result = apply(
        cx,
        operands,
        |cx, [x, y]| on_concrete(cx, x, y),
        Some(|cx: &Context, [x, y]: [Number; 2]| on_symbolic(cx, x, y)),
    )?;
    finish(cx, result)
}

pub fn add(cx: &Context, x: Number, y: Number) -> NumberResult {
    binary(cx, [x, y], basic::add, symbolic::add)
}

pub fn subtract(cx: &Context, x: Number, y: Number) -> NumberResult {
    binary(cx, [x, y], basic::subtract, symbolic::subtract)
}

pub fn multiply(cx: &Context, x: Number, y: Number) -> NumberResult {
    binary(cx, [x, y], basic::multiply, symbolic::multiply)
}

pub fn divide(cx: &Context, x: Number, y: Number) -> NumberResult {
    binary(cx, [x, y], basic::divide, symbolic::divide)
}

pub fn min(cx: &Context, x: Number, y: Number) -> NumberResult {
    binary(cx, [x, y], basic::min, |cx, x, y| symbolic::extreme(cx, x, y, Ordering::Greater))
}

pub fn max(cx: &Context, x: Number, y: Number) -> NumberResult {
    binary(cx, [x, y], basic::max, |cx, x, y| symbolic::extreme(cx, x, y, Ordering::Less))
}
