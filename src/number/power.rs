//! `^` and `**`.

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::{Context, Exact, Fault, Kind, Number, Outcome};
use super::{basic, big, decimal, float, rational, real, root, series};

/// `^`: exact, and in the base's type, wherever the exponent is a whole count.
pub fn raise(cx: &Context, base: Number, exponent: Number) -> Outcome {
    if let (&Number::Int(b), &Number::Int(e)) = (&base, &exponent)
        && let Some(word) = u32::try_from(e).ok().and_then(|e| b.checked_pow(e))
    {
        return Ok(Number::Int(word));
    }
    let Ok(count) = exponent.integer() else { return real_power(cx, base, exponent) };
    match (base.kind(), count.is_negative()) {
        (Kind::Integer, true) if base.is_zero() => Err(Fault::ZeroDivisor),
        (Kind::Integer, negative) if !negative || big::is_unit(&*base.integer()?) => {
            Ok(integer_power(cx, &*base.integer()?, &count)?.into())
        }
        (Kind::Integer, _) if !cx.decimals_only => Err(Fault::Type(Kind::Float, base)),
        (Kind::Rational, _) => {
            let power = exact_power(cx, Exact::from(&base), &count)?;
            Ok(rational::reduced(power.numerator, power.denominator))
        }
        (Kind::Decimal, false) if !cx.decimals_only => {
            decimal::from_scaled(exact_power(cx, Exact::from(&base), &count)?)
        }
        (Kind::Float32, false) => float::nearest(Kind::Float32, &float_power(cx, base, exponent)?),
        _ => real_power(cx, base, exponent),
    }
}

/// `base^|count|`.
fn integer_power(cx: &Context, base: &BigInt, count: &BigInt) -> Outcome<BigInt> {
    if count.is_zero() {
        return Ok(BigInt::one());
    }
    if base.bits() <= 1 {
        return Ok(if count.bit(0) { base.clone() } else { base.abs() });
    }
    let count = count.magnitude().to_u64().ok_or(Fault::Digits)?;
    cx.judge(big::log10(base) * count as f64)?;
    let (base, heavy) = (base.clone(), base.bits().saturating_mul(count) > 1 << 23);
    cx.offload_if(heavy, move |_| Ok(big::power(&base, count)))
}

fn exact_power(cx: &Context, base: Exact, count: &BigInt) -> Outcome<Exact> {
    let base = if count.is_negative() { base.inverse()? } else { base };
    let numerator = integer_power(cx, &base.numerator, count)?;
    let denominator = integer_power(cx, &base.denominator, count)?;
    let exponent = (count.abs() * base.exponent).to_i64().filter(|e| e.unsigned_abs() < 1 << 40);
    Ok(Exact { numerator, denominator, exponent: exponent.ok_or(Fault::Overflow)? })
}

/// `**`: a float, or a correctly rounded decimal if an argument is a decimal.
pub fn real_power(cx: &Context, base: Number, exponent: Number) -> Outcome {
    if base.is_zero() && exponent.is_negative() {
        Err(Fault::ZeroDivisor)
    } else if real::wants_decimal(cx, &[&base, &exponent]) {
        decimal_power(cx, decimal::argument(cx, base)?, exponent)
    } else {
        float_power(cx, base, exponent)
    }
}

fn float_power(cx: &Context, base: Number, exponent: Number) -> Outcome {
    let Some(b) = real::float_argument(cx, &base) else {
        return real::through_decimals(cx, |cx| real_power(cx, base, exponent));
    };
    let beyond = f64::MAX.copysign(f64::from(exponent.sign() as i8));
    let e = float::to_f64(&exponent).unwrap_or(beyond);
    // A long integer loses its parity in a float.
    let power = match exponent.integer() {
        Ok(count) if count.bit(0) => b.abs().powf(e).copysign(b),
        _ => b.powf(e),
    };
    float::new(Kind::Float, power)
}

/// Whether `x` is odd, if it is a whole number.
fn parity(cx: &Context, x: &Exact) -> Outcome<Option<bool>> {
    if x.exponent > 0 {
        return Ok(Some(false));
    }
    let (whole, exact) = x.clone().round(cx, super::Mode::TowardZero)?;
    Ok(exact.then(|| whole.bit(0)))
}

fn decimal_power(cx: &Context, base: Number, exponent: Number) -> Outcome {
    let (b, e) = (Exact::from(&base), Exact::from(&exponent));
    if e.is_zero() || b.is_zero() {
        return Ok(Number::Decimal(e.is_zero().into(), 0));
    }
    let negative = b.numerator.is_negative() && parity(cx, &e)?.ok_or(Fault::Undefined)?;
    let signed = |size: Exact| if negative { size.negated() } else { size };
    let b = b.abs();
    match short_power(cx, &b, &e)? {
        Some(power) => {
            let whole = (e.log10() < 10.0).then(|| rational::new(cx, e.clone()).ok()).flatten();
            let count = whole.and_then(|n| n.count().ok()).unwrap_or(0);
            let ideal_scale = b.exponent.saturating_mul(-count).clamp(-(1 << 40), 1 << 40);
            decimal::to_precision(cx, signed(power), ideal_scale)
        }
        None => {
            let exponent = decimal::argument(cx, exponent)?;
            series::power(cx, &basic::abs(cx, base)?, &exponent, negative)
        }
    }
}

/// `base^exponent` for a positive decimal base, if it could have few enough digits to lie on a
/// rounding boundary, where a series would never settle.
pub(super) fn short_power(cx: &Context, base: &Exact, exponent: &Exact) -> Outcome<Option<Exact>> {
    let (core, zeros) = big::remove_factor(base.numerator.clone(), 10, u64::MAX);
    let tens = base.exponent + zeros as i64;
    if core.is_one() && tens == 0 {
        return Ok(Some(Exact::scaled(core, 0)));
    }
    if exponent.log10().abs() > 12.0 {
        return Ok(None);
    }
    let fraction = Exact::from(&rational::new(cx, exponent.clone())?);
    let Some(degree) = fraction.denominator.to_i64().filter(|degree| tens % degree == 0) else {
        return Ok(None);
    };
    // Neither a power of `root` nor its inverse is shorter than a quarter of this length.
    let length = big::log10(&core) * 10f64.powf(fraction.log10());
    if length > 4.0 * (cx.precision + 10) as f64 {
        return Ok(None);
    }
    match root::integer_root(cx, core, degree)? {
        (root, true) => {
            exact_power(cx, Exact::scaled(root, tens / degree), &fraction.numerator).map(Some)
        }
        _ => Ok(None),
    }
}
