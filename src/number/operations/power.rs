//! `^` and `**`.

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::basic::{self, LARGE_FLOAT};
use super::elementary;
use crate::number::widen::compare_exactly;
use crate::number::{
    ArithmeticWarning, Context, Exact, Fault, Kind, Number, NumberResult, Symbolic, WordOp,
    decimal, long, rational, text,
};

/// Inside `mp/2`, a longer power of a decimal is enclosed and not written out.
const WRITTEN_DIGITS: f64 = 200_000.0;

/// `^`: exact, and in the base's type, wherever the exponent is a whole count.
pub fn raise(cx: &Context, base: Number, exponent: Number) -> NumberResult {
    if let Some(short) = WordOp::Power.exact_numbers(&base, &exponent) {
        return Ok(short);
    }
    if let Some(power) = swi_power(cx, &base, &exponent)? {
        return Ok(power);
    }
    let Ok(count) = exponent.integer() else { return real_power(cx, base, exponent) };
    match (base.kind(), count.is_negative()) {
        (Kind::Integer, true) if base.is_zero() => Err(Fault::ZeroDivisor),
        (Kind::Integer, negative) if !negative || long::is_unit(&*base.integer()?) => {
            Ok(integer_power(cx, &*base.integer()?, &count)?.into())
        }
        (Kind::Integer, _) if !cx.arithmetic.is_exact() && cx.prefers_rationals => {
            rational::new(cx, exact_power(cx, Exact::from(&base), &count)?)
        }
        (Kind::Integer, _) if !cx.arithmetic.is_exact() && !cx.rules().prefers_integers => {
            Err(Fault::Type(Kind::Float, Box::new(base)))
        }
        (Kind::Rational, _) => {
            let power = exact_power(cx, Exact::from(&base), &count)?;
            Ok(rational::reduced(power.numerator, power.denominator))
        }
        (Kind::Decimal, false)
            if !base.is_symbolic() && (!cx.arithmetic.is_exact() || is_short(&base, &count)) =>
        {
            decimal::from_scaled(exact_power(cx, Exact::from(&base), &count)?)
        }
        (Kind::Float32, false) => {
            Symbolic::from(base).power(cx, &exponent.into())?.nearest_float(cx, Kind::Float32)
        }
        _ => real_power(cx, base, exponent),
    }
}

/// The powers in which SWI-Prolog differs: those that it keeps exact, and odd roots of negative numbers.
fn swi_power(cx: &Context, base: &Number, exponent: &Number) -> NumberResult<Option<Number>> {
    let has_decimal = [base, exponent].iter().any(|x| x.kind() == Kind::Decimal);
    if !cx.rules().exact_powers || cx.arithmetic.is_exact() || has_decimal {
        return Ok(None);
    }
    if exponent.is_zero() {
        return Ok(Some(Number::Int(1)));
    }
    let [count, degree] = match (base, exponent) {
        (Number::Int(1), _) => return Ok(Some(Number::Int(1))),
        (Number::Int(0), _) if exponent.is_negative() => return Err(Fault::ZeroDivisor),
        (Number::Int(0), _) => return Ok(Some(Number::Int(0))),
        _ if exponent.kind() == Kind::Rational => rational::parts(exponent)?,
        _ => return Ok(None),
    };
    if base.is_negative() {
        if !degree.bit(0) {
            return Err(Fault::Undefined);
        }
        let size = raise(cx, basic::negated(base.clone())?, exponent.clone())?;
        return Ok(Some(if count.bit(0) { basic::negated(size)? } else { size }));
    }
    let exact = Exact::from(base);
    let longest = exact.numerator.bits().max(exact.denominator.bits());
    let degree = degree.to_u64().filter(|&degree| degree <= longest);
    let degree = match degree {
        Some(degree) if base.kind() <= Kind::Rational => degree,
        _ => return Ok(None),
    };
    let (numerator, is_exact_above) = long::root(&exact.numerator, degree, &cx.signal)?;
    let (denominator, is_exact_below) = long::root(&exact.denominator, degree, &cx.signal)?;
    if !is_exact_above || !is_exact_below {
        return Ok(None);
    }
    let root = Exact { numerator, denominator, exponent: 0 };
    rational::new(cx, exact_power(cx, root, &count)?).map(Some)
}

/// `pow`: like `^`, but an integer may have a negative power.
pub fn any_power(cx: &Context, base: Number, exponent: Number) -> NumberResult {
    match raise(cx, base.clone(), exponent.clone()) {
        Err(Fault::Type(..)) => real_power(cx, base, exponent),
        result => result,
    }
}

fn is_short(base: &Number, count: &BigInt) -> bool {
    let base = Exact::from(base);
    let digits = long::log10(&base.numerator).max(0.0) + base.exponent.unsigned_abs() as f64;
    digits * count.to_f64().unwrap_or(f64::MAX) <= WRITTEN_DIGITS
}

/// `base^|count|`.
fn integer_power(cx: &Context, base: &BigInt, count: &BigInt) -> NumberResult<BigInt> {
    if count.is_zero() {
        return Ok(BigInt::one());
    }
    if base.bits() <= 1 {
        return Ok(if count.bit(0) { base.clone() } else { base.abs() });
    }
    let count = count.magnitude().to_u64().ok_or(Fault::Digits)?;
    cx.check_limits(long::log10(base) * count as f64)?;
    Ok(long::power(base, count))
}

fn exact_power(cx: &Context, base: Exact, count: &BigInt) -> NumberResult<Exact> {
    let base = if count.is_negative() { base.inverse()? } else { base };
    let numerator = integer_power(cx, &base.numerator, count)?;
    let denominator = integer_power(cx, &base.denominator, count)?;
    let exponent = (count.abs() * base.exponent).to_i64().filter(|e| e.unsigned_abs() < 1 << 40);
    Ok(Exact { numerator, denominator, exponent: exponent.ok_or(Fault::Overflow)? })
}

/// `**`.
pub fn double_star(cx: &Context, base: Number, exponent: Number) -> NumberResult {
    if let Some(power) = swi_power(cx, &base, &exponent)? {
        return Ok(power);
    }
    if exponent.kind() != Kind::Integer || base.kind() > Kind::Rational || cx.arithmetic.is_exact()
    {
        return real_power(cx, base, exponent);
    }
    if cx.rules().prefers_integers || cx.prefers_rationals {
        return raise(cx, base, exponent);
    }
    let power = real_power(cx, base.clone(), exponent.clone())?;
    cx.warn_if(|| {
        power.float().filter(|float| float.abs() >= LARGE_FLOAT && base.kind() == Kind::Integer)?;
        let exact = raise(cx, base, exponent).ok()?;
        compare_exactly(&exact, &power).is_ne().then(|| ArithmeticWarning::LargePower {
            is_written_exactly: text::as_written(power.clone())
                .is_ok_and(|written| compare_exactly(&exact, &written).is_eq()),
        })
    });
    Ok(power)
}

/// A float, or a correctly rounded decimal if an argument is a decimal.
pub fn real_power(cx: &Context, base: Number, exponent: Number) -> NumberResult {
    let ideal_scale = |base: &Number, exponent: &Number| {
        let [b, e] = [base, exponent].map(|x| Symbolic::from(x.clone()).fraction());
        let is_trivial = |b: &Exact| b.is_zero() || (b.is_one() && exponent.is_symbolic());
        Ok(match (b, e) {
            (b, e)
                if b.as_ref().is_some_and(is_trivial) || e.as_ref().is_some_and(Exact::is_zero) =>
            {
                Some(0)
            }
            (Some(b), Some(e))
                if !base.is_symbolic()
                    && !exponent.is_symbolic()
                    && b.terminating(cx, 0)?.is_some() =>
            {
                let count = e.to_word(cx)?.unwrap_or(0);
                Some((-b.exponent).saturating_mul(count).clamp(-(1 << 40), 1 << 40))
            }
            _ => None,
        })
    };
    let of_symbolic = |base: Symbolic, exponent: Symbolic| {
        if cx.arithmetic.rounds_answers() {
            base.power_with_odd_roots(cx, &exponent)
        } else {
            base.power(cx, &exponent)
        }
    };
    elementary::binary(cx, [base, exponent], pxfm::f_pow, of_symbolic, ideal_scale)
}
