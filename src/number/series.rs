//! Correctly rounded transcendental functions of decimals, through dashu-float.
//!
//! dashu truncates to a few more digits than we need, and our own routine rounds those. Its
//! loop cannot settle on a result that is exact, or too close to a short decimal, so all of
//! those are decided here first.

use dashu_base::Approximation;
use dashu_float::round::mode::Zero as Truncate;
use dashu_float::{FBig, FpError, FpResult, Repr};
use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::real::Real;
use super::{Context, Exact, Fault, Number, Outcome, big, decimal, power};

type Library = dashu_float::Context<Truncate>;
type Truncated = FpResult<FBig<Truncate, 10>>;

const SPARE_DIGITS: i64 = 2;
/// Beyond `10^10`, an exponential leaves the range of scales.
const LARGEST_EXPONENT: f64 = 10.0;

fn repr(x: &Exact) -> Repr<10> {
    Repr::new(big::to_signed_dashu(&x.numerator), x.exponent as isize)
}

fn one() -> Exact {
    Exact::scaled(BigInt::one(), 0)
}

/// The leading digits of a value that is known to have more.
fn truncated<const N: usize>(
    cx: &Context,
    arguments: [&Exact; N],
    compute: impl FnOnce(Library, [Repr<10>; N]) -> Truncated + Send + 'static,
) -> Outcome<Exact> {
    const QUICK_DIGITS: f64 = 300.0;
    let digits = cx.precision + SPARE_DIGITS;
    let size = |x: &&Exact| big::log10(&x.numerator).max(x.log10());
    let heavy = arguments.iter().map(size).fold(digits as f64, f64::max) > QUICK_DIGITS;
    let arguments = arguments.map(Exact::clone);
    let result = cx.offload_if(heavy, move |_| {
        compute(Library::new(digits as usize), arguments.each_ref().map(repr)).map_err(|fault| {
            match fault {
                FpError::Overflow(_) | FpError::Underflow(_) => Fault::Overflow,
                FpError::ZivRetryLimitExceeded => Fault::Unsettled,
                _ => Fault::Undefined,
            }
        })
    })?;
    let (significand, exponent) = Approximation::value(result).into_repr().into_parts();
    let significand = big::from_signed_dashu(significand);
    // dashu drops trailing zeros.
    let missing = (digits - big::digits(&significand)).max(0);
    Ok(Exact::scaled(decimal::append_zeros(cx, significand, missing)?, exponent as i64 - missing))
}

/// Rounds a value that is `x` made larger or smaller in size by less than any digit that counts.
fn just_beside(cx: &Context, x: Exact, larger: bool) -> Outcome {
    let places = negligible_places(cx, &x);
    let factor = big::power_of_ten(places.unsigned_abs()) + if larger { 1 } else { -1 };
    decimal::to_precision(cx, x.times(&Exact::scaled(factor, -places)), 0)
}

/// A relative change below `10^-places` cannot carry `x` across a rounding boundary.
fn negligible_places(cx: &Context, x: &Exact) -> i64 {
    cx.precision + big::digits(&x.numerator) + big::digits(&x.denominator) + 5
}

fn square_is_negligible(cx: &Context, x: &Exact) -> bool {
    2.0 * x.log10() < -negligible_places(cx, x) as f64
}

/// Brings in an argument so large or small that the result no longer depends on how much so.
fn clamped(cx: &Context, x: Exact) -> Exact {
    let reach = cx.precision + 60;
    match x.log10() {
        size if size.abs() <= reach as f64 || x.is_zero() => x,
        size => Exact::scaled(x.numerator.signum(), reach * size.signum() as i64),
    }
}

pub fn unary(cx: &Context, function: Real, x: Exact) -> Outcome {
    use Real::*;
    let is_one = x.compare(&one()).is_eq();
    let positive = x.numerator.is_positive();
    let flat = square_is_negligible(cx, &x);
    let x = match function {
        Exp | Cos | Cosh if x.is_zero() => return Ok(Number::Decimal(1, 0)),
        Log | Acos | Acosh if is_one => return Ok(Number::Decimal(0, 0)),
        Log2 => return logarithm(cx, Exact::scaled(2.into(), 0), x),
        Log10 => return logarithm(cx, Exact::scaled(10.into(), 0), x),
        Acos => clamped(cx, x),
        _ if x.is_zero() => return Ok(Number::Decimal(0, 0)),
        Exp if x.log10() < -negligible_places(cx, &one()) as f64 => {
            return just_beside(cx, one(), positive);
        }
        Cos | Cosh if flat => return just_beside(cx, one(), function == Cosh),
        Sin | Atan | Tanh | Asinh if flat => return just_beside(cx, x, false),
        Tan | Asin | Sinh | Atanh if flat => return just_beside(cx, x, true),
        Tanh if x.log10() > (2.0 * negligible_places(cx, &one()) as f64).log10() => {
            return just_beside(cx, Exact::scaled(x.numerator.signum(), 0), false);
        }
        Exp | Sinh | Cosh if x.log10() > LARGEST_EXPONENT => return Err(Fault::Overflow),
        Atan if x.log10() > 0.0 => clamped(cx, x),
        // Reducing the angle takes as many digits of pi as it has before the point.
        Sin | Cos | Tan => cx.judge(x.log10()).map(|()| x)?,
        _ => x,
    };
    // Far from zero, asinh and acosh are log(2x), without a square that could not be held.
    let as_logarithm = matches!(function, Asinh | Acosh) && x.log10() > (cx.precision + 60) as f64;
    if as_logarithm {
        let size = natural_logarithm(cx, &x.abs().times(&Exact::scaled(2.into(), 0)))?;
        return decimal::round_truncated(cx, if positive { size } else { size.negated() });
    }
    let leading = truncated(cx, [&x], move |library, [x]| match function {
        Sqrt => library.sqrt(&x),
        Cbrt => library.cbrt(&x),
        Exp => library.exp(&x, None),
        Log => library.ln(&x, None),
        Log2 => library.log2(&x, None),
        Log10 => library.log10(&x, None),
        Sin => library.sin(&x, None),
        Cos => library.cos(&x, None),
        Tan => library.tan(&x, None),
        Asin => library.asin(&x, None),
        Acos => library.acos(&x, None),
        Atan => library.atan(&x, None),
        Sinh => library.sinh(&x, None),
        Cosh => library.cosh(&x, None),
        Tanh => library.tanh(&x, None),
        Asinh => library.asinh(&x, None),
        Acosh => library.acosh(&x, None),
        Atanh => library.atanh(&x, None),
    })?;
    decimal::round_truncated(cx, leading)
}

fn natural_logarithm(cx: &Context, x: &Exact) -> Outcome<Exact> {
    truncated(cx, [x], |library, [x]| library.ln(&x, None))
}

/// The logarithm of a positive `x` to a positive `base` other than one.
pub fn logarithm(cx: &Context, base: Exact, x: Exact) -> Outcome {
    if x.compare(&one()).is_eq() {
        return Ok(Number::Decimal(0, 0));
    }
    let mut guard = 10;
    loop {
        let guarded = cx.at_precision(cx.precision + guard);
        let estimate =
            natural_logarithm(&guarded, &x)?.times(&natural_logarithm(&guarded, &base)?.inverse()?);
        // The estimate decides unless it is all but a short decimal, which may be the answer.
        let digits = cx.precision + SPARE_DIGITS;
        let round = |digits, mode| {
            estimate.clone().round_significant(&guarded, digits, mode).map(|(x, _)| x)
        };
        let short = round(digits, super::Mode::HalfEven)?;
        if short.compare(&round(guarded.precision - 2, super::Mode::HalfEven)?).is_ne() {
            return decimal::round_truncated(cx, round(digits, super::Mode::TowardZero)?);
        }
        let roomy = cx.at_precision(big::digits(&x.numerator));
        let power = power::short_power(&roomy, &base, &short);
        cx.poll()?;
        if power.is_ok_and(|power| power.is_some_and(|power| power.compare(&x).is_eq())) {
            return decimal::to_precision(cx, short, 0);
        }
        guard *= 4;
    }
}

/// The angle of the point `(x, y)`, which is not the origin.
pub fn angle(cx: &Context, y: Exact, x: Exact) -> Outcome {
    let rightward = x.numerator.is_positive();
    if y.is_zero() {
        return if rightward { Ok(Number::Decimal(0, 0)) } else { pi(cx) };
    }
    let (y, x) = match x.clone().inverse().map(|inverse| y.times(&inverse)) {
        Ok(slope) if rightward && square_is_negligible(cx, &slope) => {
            return just_beside(cx, slope, false);
        }
        Ok(slope)
            if slope.log10().abs() > (cx.precision + 60) as f64
                && (slope.log10() > 0.0 || !rightward) =>
        {
            let steepness = clamped(cx, slope).exponent;
            (Exact::scaled(y.numerator.signum(), steepness), Exact::scaled(x.numerator.signum(), 0))
        }
        _ => {
            let shift = -y.exponent;
            (y.shifted(shift), x.shifted(shift))
        }
    };
    decimal::round_truncated(
        cx,
        truncated(cx, [&y, &x], |library, [y, x]| library.atan2(&y, &x, None))?,
    )
}

/// `base^exponent`, negated if asked, for a positive base and a result that is not short.
pub fn power(cx: &Context, base: &Number, exponent: &Number, negate: bool) -> Outcome {
    let (base, exponent) = (Exact::from(base), Exact::from(exponent));
    let signed = |size: Exact| if negate { size.negated() } else { size };
    let logarithm = natural_logarithm(&cx.at_precision(5), &base)?.times(&exponent);
    if logarithm.log10() > LARGEST_EXPONENT {
        return Err(Fault::Overflow);
    }
    if logarithm.log10() < -negligible_places(cx, &one()) as f64 {
        return just_beside(cx, signed(one()), logarithm.numerator.is_positive());
    }
    let size = truncated(cx, [&base, &exponent], |library, [base, exponent]| {
        library.powf(&base, &exponent, None)
    })?;
    decimal::round_truncated(cx, signed(size))
}

pub fn pi(cx: &Context) -> Outcome {
    decimal::round_truncated(cx, truncated(cx, [], |library, []| Ok(library.pi(None)))?)
}
