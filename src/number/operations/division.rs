//! Quotients and remainders. The operators `//`, `div`, `rem` and `mod` widen their operands and round
//! toward zero or to the floor. `quo/3` and `rem/3` take exact values, and round in any mode.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::number::basic::on_floats;
use crate::number::integer::modular_power;
use crate::number::types::append_zeros;
use crate::number::widen::{common_kind, widen};
use crate::number::{
    ArithmeticWarning, Context, DivisionMode, DivisionOperands, Exact, Fault, Kind, Number,
    NumberResult, RoundingMode, Substep, Wide, WideDecimal, WordOp, decimal, float, long, rounding,
};

/// Checks the operands of `//`, `div`, `rem` and `mod` against what the dialect accepts.
#[inline]
pub(super) fn check_operand_types(cx: &Context, x: &Number, y: &Number) -> NumberResult<()> {
    let needs_integers = match cx.rules().division_operands {
        DivisionOperands::Any => false,
        DivisionOperands::Integers => true,
        DivisionOperands::IntegersOrDecimal => x.kind().max(y.kind()) != Kind::Decimal,
    };
    if needs_integers {
        x.count()?;
        y.count()?;
    }
    Ok(())
}

/// Checks and widens the operands.
#[inline]
fn prepare(cx: &Context, x: &mut Number, y: &mut Number) -> NumberResult<Kind> {
    check_operand_types(cx, x, y)?;
    if y.is_zero() {
        return Err(Fault::ZeroDivisor);
    }
    let kind = widen(cx, x, y)?;
    // A tiny rational widens to a zero float.
    if y.is_zero() { Err(Fault::ZeroDivisor) } else { Ok(kind) }
}

pub fn quotient(cx: &Context, mut x: Number, mut y: Number, mode: RoundingMode) -> NumberResult {
    match prepare(cx, &mut x, &mut y)? {
        kind if kind.is_float() => float_quotient(cx, &x, &y, mode),
        _ => exact_quotient(cx, &x, &y, mode),
    }
}

fn record_quotient(
    cx: &Context,
    [x, y]: [&Number; 2],
    float: Option<Number>,
    mode: RoundingMode,
    whole: &Number,
) {
    cx.record_substep(|| Substep::Quotient {
        dividend: x.clone(),
        divisor: y.clone(),
        float,
        mode,
        whole: whole.clone(),
    });
}

fn float_quotient(cx: &Context, x: &Number, y: &Number, mode: RoundingMode) -> NumberResult {
    let float = on_floats(WordOp::Divide, x, y)?;
    let whole = rounding::to_integer(cx, &float, mode)?;
    record_quotient(cx, [x, y], Some(float), mode, &whole);
    Ok(whole)
}

fn exact_quotient(cx: &Context, x: &Number, y: &Number, mode: RoundingMode) -> NumberResult {
    let whole = if let Some(short) = short_quotient(x, y, mode) {
        short.into()
    } else if let (Ok(a), Ok(b)) = (x.integer(), y.integer()) {
        integer_quotient(&a, &b, mode)?.into()
    } else {
        Exact::quotient(x, y)?.round(cx, mode)?.0.into()
    };
    record_quotient(cx, [x, y], None, mode, &whole);
    Ok(whole)
}

#[inline]
fn short_quotient(x: &Number, y: &Number, mode: RoundingMode) -> Option<Wide> {
    let (a, b) = WideDecimal::of(x)?.aligned(WideDecimal::of(y)?)?;
    a.quotient(b, mode)
}

/// `b` is not zero.
pub(super) fn integer_quotient(a: &BigInt, b: &BigInt, mode: RoundingMode) -> NumberResult<BigInt> {
    let is_negative = a.sign() != b.sign();
    Ok(match (mode, long::short_quotient(a.magnitude(), b.magnitude())) {
        (RoundingMode::TowardZero | RoundingMode::Floor, Some(size)) if !is_negative => size.into(),
        (RoundingMode::TowardZero, Some(size)) => (-size).into(),
        (RoundingMode::Floor, Some(size)) => (-size - 1).into(),
        _ => mode.divide(a, b)?.0,
    })
}
pub fn remainder(cx: &Context, mut x: Number, mut y: Number, mode: RoundingMode) -> NumberResult {
    let kind = prepare(cx, &mut x, &mut y)?;
    let (Some(a), Some(b)) = (x.float(), y.float()) else {
        return exact_remainder(cx, kind, &x, &y, mode);
    };
    let are_whole = a.fract() == 0.0 && b.fract() == 0.0;
    // From 2^53 on, a float quotient has no digits left for the remainder.
    let is_quotient_large = (a / b).abs() >= libm::ldexp(1.0, float::format(kind).0);
    let result = if are_whole || is_quotient_large {
        exact_remainder(cx, kind, &x, &y, mode)?
    } else {
        let whole = float_quotient(cx, &x, &y, mode)?;
        let product = on_floats(WordOp::Multiply, &float::nearest(kind, &whole)?, &y)?;
        let difference = on_floats(WordOp::Subtract, &x, &product)?;
        cx.record_substep(|| Substep::Product { whole, divisor: y, product });
        difference
    };
    cx.warn_if(|| {
        let rest = result.float()?;
        let sign_giver = if mode == RoundingMode::Floor { b } else { a };
        let has_wrong_sign = rest != 0.0 && (rest < 0.0) != (sign_giver < 0.0);
        (has_wrong_sign || rest.abs() >= b.abs())
            .then_some(ArithmeticWarning::FloatRemainder { mode, has_wrong_sign })
    });
    Ok(result)
}

pub fn fmod(cx: &Context, mut x: Number, mut y: Number) -> NumberResult {
    let kind = widen(cx, &mut x, &mut y)?;
    if y.is_zero() {
        return Err(Fault::ZeroDivisor);
    }
    exact_remainder(cx, kind, &x, &y, RoundingMode::TowardZero)
}

/// `quo/3`.
pub fn quotient_in_mode(cx: &Context, x: Number, y: Number, mode: DivisionMode) -> NumberResult {
    if y.is_zero() {
        return Err(Fault::ZeroDivisor);
    }
    exact_quotient(cx, &x, &y, mode.for_divisor(y.sign()))
}

/// `rem/3`. Only the result is rounded to a float, and not an operand.
pub fn remainder_in_mode(
    cx: &Context,
    mut x: Number,
    mut y: Number,
    mode: DivisionMode,
) -> NumberResult {
    if y.is_zero() {
        return Err(Fault::ZeroDivisor);
    }
    let kind = common_kind(x.kind(), y.kind());
    if !kind.is_float() {
        widen(cx, &mut x, &mut y)?;
    }
    exact_remainder(cx, kind, &x, &y, mode.for_divisor(y.sign()))
}

/// `x` minus the rounded exact quotient times `y`, as a `kind`. `y` is not zero.
#[inline]
fn exact_remainder(
    cx: &Context,
    kind: Kind,
    x: &Number,
    y: &Number,
    mode: RoundingMode,
) -> NumberResult {
    if cx.substeps.is_some() {
        exact_quotient(cx, x, y, mode)?;
    }
    let on_words = match mode {
        RoundingMode::TowardZero => WordOp::Rem.exact_numbers(x, y),
        RoundingMode::Floor => WordOp::Mod.exact_numbers(x, y),
        _ => None,
    };
    on_words.map_or_else(|| long_remainder(cx, kind, x, y, mode), Ok)
}

fn long_remainder(
    cx: &Context,
    kind: Kind,
    x: &Number,
    y: &Number,
    mode: RoundingMode,
) -> NumberResult {
    if let (Ok(a), Ok(b)) = (x.integer(), y.integer()) {
        return Ok(mode.remainder(&a, &b)?.into());
    }
    if let (Ok((a, s)), Ok((b, t))) = (decimal::parts(x), decimal::parts(y))
        && s == t
    {
        return decimal::new(mode.remainder(&a, &b)?, s);
    }
    if let (Some(a), Some(b), RoundingMode::TowardZero | RoundingMode::Floor) =
        (x.float(), y.float(), mode)
    {
        // The processor's remainder is exact, and a sum is the nearest float to its value.
        let rest = a % b;
        let wraps = mode == RoundingMode::Floor && rest != 0.0 && (rest < 0.0) != (b < 0.0);
        return float::new(kind, if wraps { rest + b } else { rest });
    }
    let rest = remainder_of_values(cx, Exact::from(x), &Exact::from(y), mode)?;
    rest.into_kind(cx, kind)
}

/// This finds no quotient, so it stays cheap where the scales are far apart.
fn remainder_of_values(
    cx: &Context,
    x: Exact,
    y: &Exact,
    mode: RoundingMode,
) -> NumberResult<Exact> {
    let gap = x.exponent - y.exponent;
    if gap < 0 && x.compare_size(y).is_lt() {
        let (whole, _) = x.times(&y.clone().inverse()?).round(cx, mode)?;
        if whole.is_zero() {
            return Ok(x);
        }
    }
    let mut a = long::multiply(&x.numerator, &y.denominator);
    let b = append_zeros(cx, long::multiply(&y.numerator, &x.denominator), (-gap).max(0))?;
    if gap > 0 {
        // The rounding depends only on the dividend's sign and its residue modulo twice the divisor.
        a *= modular_power(cx, &10.into(), &gap.into(), &(b.abs() << 1))?;
    }
    Ok(Exact {
        numerator: mode.remainder(&a, &b)?,
        denominator: long::multiply(&x.denominator, &y.denominator),
        exponent: x.exponent.min(y.exponent),
    })
}
