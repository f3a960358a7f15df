//! `//`, `div`, `rem`, `mod` and `fmod`. The mode is `TowardZero` or `Floor`.

use num_traits::Signed;

use crate::number::basic::on_floats;
use crate::number::types::append_zeros;
use crate::number::widen::widen;
use crate::number::{
    Context, DivisionOperands, Exact, Fault, Kind, Number, NumberResult, RoundingMode, Substep,
    WordOp, decimal, float, long, rational, rounding,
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
    let op = if mode == RoundingMode::Floor { WordOp::Div } else { WordOp::Quotient };
    let whole = if let Some(word) = decimal::in_ratio(x, y).and_then(|(a, b)| op.ints(a, b)) {
        Number::Int(word)
    } else if let (Ok(a), Ok(b)) = (x.integer(), y.integer()) {
        match long::short_quotient(a.magnitude(), b.magnitude()) {
            Some(size) if a.sign() == b.sign() => Number::Int(size),
            Some(size) => Number::Int(-size - i64::from(mode == RoundingMode::Floor)),
            None => mode.divide(&a, &b)?.0.into(),
        }
    } else {
        Exact::quotient(x, y)?.round(cx, mode)?.0.into()
    };
    record_quotient(cx, [x, y], None, mode, &whole);
    Ok(whole)
}

pub fn remainder(cx: &Context, mut x: Number, mut y: Number, mode: RoundingMode) -> NumberResult {
    let kind = prepare(cx, &mut x, &mut y)?;
    match (x.float(), y.float()) {
        (Some(a), Some(b)) if a.fract() == 0.0 && b.fract() == 0.0 && cx.substeps.is_none() => {
            // The processor's remainder is exact, and a sum is the nearest float to its value.
            let rest = a % b;
            let wraps = mode == RoundingMode::Floor && rest != 0.0 && (rest < 0.0) != (b < 0.0);
            float::new(kind, if wraps { rest + b } else { rest })
        }
        (Some(a), Some(b)) if a.fract() == 0.0 && b.fract() == 0.0 => {
            exact_remainder(cx, kind, &x, &y, mode)
        }
        // From 2^53 on, a float quotient has no digits left for the remainder.
        (Some(a), Some(b)) if (a / b).abs() < libm::ldexp(1.0, float::format(kind).0) => {
            let whole = float_quotient(cx, &x, &y, mode)?;
            let product = on_floats(WordOp::Multiply, &float::nearest(kind, &whole)?, &y)?;
            let result = on_floats(WordOp::Subtract, &x, &product);
            cx.record_substep(|| Substep::Product { whole, divisor: y, product });
            result
        }
        _ => exact_remainder(cx, kind, &x, &y, mode),
    }
}

pub fn fmod(cx: &Context, mut x: Number, mut y: Number) -> NumberResult {
    let kind = widen(cx, &mut x, &mut y)?;
    if y.is_zero() {
        return Err(Fault::ZeroDivisor);
    }
    exact_remainder(cx, kind, &x, &y, RoundingMode::TowardZero)
}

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
    let op = if mode == RoundingMode::Floor { WordOp::Mod } else { WordOp::Rem };
    op.exact_numbers(x, y).map_or_else(|| long_remainder(cx, kind, x, y, mode), Ok)
}

fn long_remainder(
    cx: &Context,
    kind: Kind,
    x: &Number,
    y: &Number,
    mode: RoundingMode,
) -> NumberResult {
    if let (Ok(a), Ok(b)) = (x.integer(), y.integer()) {
        return Ok(mode.remainder(&a, &b).into());
    }
    let x = Exact::from(x);
    let y = Exact::from(y);
    let gap = x.exponent - y.exponent;
    let keeps_x =
        mode != RoundingMode::Floor || x.is_zero() || x.numerator.sign() == y.numerator.sign();
    let rest = if gap < 0 && keeps_x && x.compare_size(&y).is_lt() {
        x
    } else {
        let mut a = long::multiply(&x.numerator, &y.denominator);
        let b = append_zeros(cx, long::multiply(&y.numerator, &x.denominator), (-gap).max(0))?;
        if gap > 0 {
            // Only 10^gap modulo b matters, so far-apart scales stay cheap.
            a *= crate::number::integer::modular_power(cx, &10.into(), &gap.into(), &b.abs())?;
        }
        Exact {
            numerator: mode.remainder(&a, &b),
            denominator: long::multiply(&x.denominator, &y.denominator),
            exponent: x.exponent.min(y.exponent),
        }
    };
    match kind {
        Kind::Decimal => decimal::from_scaled(rest),
        Kind::Float32 | Kind::Float => rest.nearest_float(kind),
        Kind::Integer | Kind::Rational => rational::new(cx, rest),
    }
}
