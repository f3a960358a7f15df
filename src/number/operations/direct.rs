//! The machine's ways to exact numbers that are too long for a cell. They borrow their operands, and go
//! straight to the operation on one type. As with [`WordOp::ints`], `None` only ever means "take the
//! general path", which also reports any error.
//!
//! The commonest results come back in their own types. Copying a [`Number`] that has just been written
//! stalls the processor for longer than a sum takes.

use std::cmp::Ordering;
use std::sync::Arc;

use num_bigint::{BigInt, Sign};
use num_modular::udouble;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{basic, division};
use crate::number::long::double_word;
use crate::number::types::spare;
use crate::number::{
    Context, Kind, MAX_QUICK_DIGITS, Number, RoundingMode, Wide, WideDecimal, WordFraction, WordOp,
    long, rational, widen,
};

/// A digit has more than three bits, so an integer of this many is within [`MAX_QUICK_DIGITS`]. Longer ones
/// gain more from the general path, which updates them in place.
const MAX_BITS: u64 = 3 * MAX_QUICK_DIGITS;

/// The result on two integers of moderate length, which is the same in every mode.
pub fn on_integers(op: WordOp, x: &Number, y: &Number) -> Option<Number> {
    on_wides(op, x, y).map(Number::from).or_else(|| on_long_integers(op, x, y).map(Number::from))
}

#[inline(always)]
pub fn on_wides(op: WordOp, x: &Number, y: &Number) -> Option<Wide> {
    let b = y.wide_integer()?;
    let a = match x {
        Number::BigInt(long) if matches!(op, WordOp::Rem | WordOp::Mod) => reduced(long, b)?,
        _ => x.wide_integer()?,
    };
    op.wides(a, b)
}

/// A short integer that has the same sign and leaves the same remainder.
#[inline(never)]
fn reduced(n: &BigInt, divisor: Wide) -> Option<Wide> {
    let is_quick = divisor.magnitude != 0 && n.bits() <= MAX_BITS;
    is_quick.then(|| {
        Wide::new(n.is_negative(), double_word::remainder(n.magnitude(), divisor.magnitude))
    })
}

/// The result may turn out to be short.
#[inline(always)]
pub fn on_long_integers(op: WordOp, x: &Number, y: &Number) -> Option<Arc<BigInt>> {
    match (x, y) {
        _ if op == WordOp::ExactDivide => None,
        (Number::BigInt(a), Number::BigInt(b)) => on_big_integers(op, a, b),
        (Number::BigInt(a), _) => on_big_integers(op, a, &y.wide_integer()?.into()),
        (_, Number::BigInt(b)) => on_big_integers(op, &x.wide_integer()?.into(), b),
        _ => {
            let (a, b) = (x.wide_integer()?, y.wide_integer()?);
            if op == WordOp::Multiply {
                Some(full_product(a, b))
            } else {
                on_big_integers(op, &a.into(), &b.into())
            }
        }
    }
}

fn full_product(a: Wide, b: Wide) -> Arc<BigInt> {
    let udouble { lo, hi } = udouble::widening_mul(a.magnitude, b.magnitude);
    let digits: [u32; 8] =
        std::array::from_fn(|index| ([lo, hi][index / 4] >> (32 * (index % 4))) as u32);
    let sign = if a.is_negative == b.is_negative { Sign::Plus } else { Sign::Minus };
    spare::computed(|place| {
        spare::release_if_longer(place, digits.len());
        place.assign_from_slice(sign, &digits);
    })
}

/// A sum or difference of integers of any length, for operands that cannot be updated in place.
pub fn long_sum(cx: &Context, op: WordOp, x: &Number, y: &Number) -> Option<Number> {
    let (Number::BigInt(a), Number::BigInt(b)) = (x, y) else { return None };
    let result = match op {
        WordOp::Add => updated(a, |sum| *sum += &**b),
        WordOp::Subtract => updated(a, |difference| *difference -= &**b),
        _ => return None,
    };
    Some(result.into()).filter(|result| cx.check_digits(result).is_ok())
}

fn on_big_integers(op: WordOp, a: &BigInt, b: &BigInt) -> Option<Arc<BigInt>> {
    let (a_bits, b_bits) = (a.bits(), b.bits());
    let count = || b.to_u64().filter(|&count| count <= MAX_BITS);
    let result_bits = match op {
        WordOp::Multiply => a_bits + b_bits,
        WordOp::Power => a_bits * count()?,
        WordOp::ShiftLeft => a_bits + count()?,
        _ => a_bits.max(b_bits) + 1,
    };
    if result_bits > MAX_BITS {
        return None;
    }
    let (longer, shorter) = if a_bits < b_bits { (b, a) } else { (a, b) };
    let result = match op {
        WordOp::Add => return Some(updated(longer, |sum| *sum += shorter)),
        WordOp::Subtract => return Some(updated(a, |difference| *difference -= b)),
        WordOp::Multiply if let Some(word) = shorter.to_i64() => {
            return Some(updated(longer, |product| *product *= word));
        }
        WordOp::Multiply => a * b,
        WordOp::Quotient | WordOp::Div | WordOp::Rem | WordOp::Mod if b.is_zero() => return None,
        WordOp::Quotient if let Some(word) = b.to_i64() => {
            return Some(updated(a, |quotient| *quotient = std::mem::take(quotient) / word));
        }
        WordOp::Quotient => division::integer_quotient(a, b, RoundingMode::TowardZero).ok()?,
        WordOp::Div => division::integer_quotient(a, b, RoundingMode::Floor).ok()?,
        WordOp::Rem => RoundingMode::TowardZero.remainder(a, b).ok()?,
        WordOp::Mod => RoundingMode::Floor.remainder(a, b).ok()?,
        WordOp::Power => long::power(a, count()?),
        WordOp::And => a & b,
        WordOp::Or => a | b,
        WordOp::Xor => a ^ b,
        WordOp::ShiftLeft => a << count()?,
        WordOp::ShiftRight => a >> count()?,
        WordOp::Divide | WordOp::ExactDivide | WordOp::Min | WordOp::Max => return None,
    };
    Some(spare::computed(|place| *place = result))
}

/// A changed copy, which mostly needs no allocation.
#[inline(always)]
fn updated(n: &BigInt, update: impl FnOnce(&mut BigInt)) -> Arc<BigInt> {
    spare::computed(|place| {
        spare::release_if_longer(place, 2 * n.iter_u64_digits().len());
        place.clone_from(n);
        update(place);
    })
}

/// Whether the result is that of arithmetic on fractions.
#[inline(always)]
fn gives_fraction(cx: &Context, op: WordOp, x: &Number, y: &Number) -> bool {
    let takes_fractions = match x.kind().max(y.kind()) {
        Kind::Integer => op == WordOp::ExactDivide,
        Kind::Rational => matches!(
            op,
            WordOp::Add
                | WordOp::Subtract
                | WordOp::Multiply
                | WordOp::Divide
                | WordOp::ExactDivide
        ),
        _ => false,
    };
    takes_fractions && !cx.arithmetic.is_exact()
}

#[inline(always)]
pub fn on_word_fractions(cx: &Context, op: WordOp, x: &Number, y: &Number) -> Option<WordFraction> {
    let (a, b) = (WordFraction::of(x)?, WordFraction::of(y)?);
    if gives_fraction(cx, op, x, y) { a.operate(op, b) } else { None }
}

#[inline(always)]
pub fn on_wide_decimals(cx: &Context, op: WordOp, x: &Number, y: &Number) -> Option<WideDecimal> {
    let (a, b) = (WideDecimal::of(x)?, WideDecimal::of(y)?);
    match op {
        _ if x.kind().max(y.kind()) != Kind::Decimal => None,
        WordOp::Divide if !cx.arithmetic.is_exact() => a.divide(cx, b),
        _ => a.operate(op, b).filter(|result| cx.keeps_word_decimal(result.scale)),
    }
}

/// On rationals and decimals of any length, where the result is exact.
pub fn on_long_fractions(cx: &Context, op: WordOp, x: &Number, y: &Number) -> Option<Number> {
    let is_decimal = |number: &Number| {
        number.is_concrete() && matches!(number.kind(), Kind::Integer | Kind::Decimal)
    };
    let gives_decimal = matches!(op, WordOp::Add | WordOp::Subtract | WordOp::Multiply)
        && x.kind().max(y.kind()) == Kind::Decimal
        && is_decimal(x)
        && is_decimal(y)
        && !cx.arithmetic.is_exact();
    let result = if gives_decimal {
        basic::on_long_decimals(cx, op, x, y)
    } else if gives_fraction(cx, op, x, y) {
        rational::operate(cx, op, x, y)
    } else {
        return None;
    };
    result.ok().filter(|result| cx.check_digits(result).is_ok())
}

/// Compares integers, rationals and decimals, on which the modes agree.
#[inline]
pub fn compare(x: &Number, y: &Number) -> Option<Ordering> {
    let is_exact = |number: &Number| number.is_concrete() && !number.kind().is_float();
    (is_exact(x) && is_exact(y)).then(|| widen::compare_exactly(x, y))
}
