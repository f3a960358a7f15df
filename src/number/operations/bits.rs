//! Bit operations, on integers of any size in two's complement.

use num_bigint::{BigInt, Sign};

use crate::number::integer::in_range;
use crate::number::{Context, Number, NumberResult, Range, WordOp};

fn bitwise(op: WordOp, x: Number, y: Number, long: fn(BigInt, &BigInt) -> BigInt) -> NumberResult {
    if let Some(short) = op.exact_numbers(&x, &y) {
        return Ok(short);
    }
    Ok(long(x.into_integer()?, &*y.integer()?).into())
}

pub fn and(_: &Context, x: Number, y: Number) -> NumberResult {
    bitwise(WordOp::And, x, y, |a, b| a & b)
}

pub fn or(_: &Context, x: Number, y: Number) -> NumberResult {
    bitwise(WordOp::Or, x, y, |a, b| a | b)
}

pub fn xor(_: &Context, x: Number, y: Number) -> NumberResult {
    bitwise(WordOp::Xor, x, y, |a, b| a ^ b)
}

pub fn not(cx: &Context, x: Number) -> NumberResult {
    xor(cx, x, Number::Int(-1))
}

pub fn shift_left(cx: &Context, x: Number, by: Number) -> NumberResult {
    match WordOp::ShiftLeft.exact_numbers(&x, &by) {
        Some(short) => Ok(short),
        None => shift(cx, x.into_integer()?, by.count()?),
    }
}

pub fn shift_right(cx: &Context, x: Number, by: Number) -> NumberResult {
    match WordOp::ShiftRight.exact_numbers(&x, &by) {
        Some(short) => Ok(short),
        None => shift(cx, x.into_integer()?, -by.count()?),
    }
}

fn shift(cx: &Context, n: BigInt, left: i64) -> NumberResult {
    let bits = n.bits();
    let distance = left.unsigned_abs();
    if left <= 0 || bits == 0 {
        return Ok((n >> distance.min(bits)).into());
    }
    cx.check_limits((bits + distance) as f64 * std::f64::consts::LOG10_2)?;
    Ok((n << distance).into())
}

pub fn highest_bit(_: &Context, x: Number) -> NumberResult {
    Ok(Number::Int(in_range(&x, Range::Positive)?.bits() as i64 - 1))
}

pub fn lowest_bit(_: &Context, x: Number) -> NumberResult {
    Ok(Number::Int(in_range(&x, Range::Positive)?.trailing_zeros().unwrap_or(0) as i64))
}

pub fn count_ones(_: &Context, x: Number) -> NumberResult {
    Ok(Number::Int(in_range(&x, Range::NotNegative)?.magnitude().count_ones() as i64))
}

pub fn bit(_: &Context, x: Number, index: Number) -> NumberResult {
    let n = x.integer()?;
    in_range(&index, Range::NotNegative)?;
    Ok(Number::Int(n.bit(index.count()?.unsigned_abs()).into()))
}

/// The lowest bits of `x`, read as an integer without a sign.
pub fn unsigned(cx: &Context, x: Number, width: Number) -> NumberResult {
    in_range(&width, Range::Positive)?;
    let width = width.count()?.unsigned_abs();
    let n = x.into_integer()?;
    if n.sign() != Sign::Minus && n.bits() <= width {
        return Ok(n.into());
    }
    cx.check_limits(width as f64 * std::f64::consts::LOG10_2)?;
    Ok((n & ((BigInt::from(1) << width) - 1u8)).into())
}

/// The lowest bits of `x`, read in two's complement.
pub fn signed(cx: &Context, x: Number, width: Number) -> NumberResult {
    in_range(&width, Range::Positive)?;
    let sign_bit = width.count()?.unsigned_abs() - 1;
    if x.integer()?.bits() <= sign_bit {
        return Ok(x);
    }
    let n = unsigned(cx, x, width)?.into_integer()?;
    Ok(if n.bit(sign_bit) { n - (BigInt::from(2) << sign_bit) } else { n }.into())
}
