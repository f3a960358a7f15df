//! The two float types, and the nearest float to an exact value.

use num_traits::ToPrimitive;

use crate::number::{Exact, Fault, Kind, Number, NumberResult, RoundingMode};

/// The bits of a float kind's mantissa, and the exponent of its smallest value.
pub(in crate::number) fn format(kind: Kind) -> (i32, i32) {
    if kind == Kind::Float32 { (24, -149) } else { (53, -1074) }
}

/// `x` as a float of the given kind. Arithmetic on float32 is done in `f64` and rounded here,
/// which for `+ - * /` gives the same as rounding once.
#[inline]
pub fn new(kind: Kind, x: f64) -> NumberResult {
    match kind {
        _ if x.is_nan() => Err(Fault::Undefined),
        Kind::Float32 if (x as f32).is_finite() => Ok(Number::Float32(x as f32 + 0.0)),
        Kind::Float if x.is_finite() => Ok(Number::Float(x + 0.0)),
        _ => Err(Fault::Overflow),
    }
}

/// The float of the given kind that is nearest to `x`.
#[inline]
pub fn nearest(kind: Kind, x: &Number) -> NumberResult {
    match *x {
        Number::Int(n) if kind == Kind::Float32 => Ok(Number::Float32(n as f32)),
        Number::Int(n) => Ok(Number::Float(n as f64)),
        Number::Float32(x) => new(kind, x.into()),
        Number::Float(x) => new(kind, x),
        _ => Exact::from(x).nearest_float(kind),
    }
}

#[inline]
pub fn to_f64(x: &Number) -> NumberResult<f64> {
    nearest(Kind::Float, x)?.float().ok_or(Fault::Overflow)
}

impl Exact {
    /// The nearest float of the given kind, ties to even. The conversions in num-bigint and
    /// bigdecimal miss it, and going through `f64` would round a float32 twice.
    pub fn nearest_float(self, kind: Kind) -> NumberResult {
        let (bits, least_exponent) = format(kind);
        match self.log10() {
            size if size > 310.0 => return Err(Fault::Overflow),
            size if size < -330.0 => return new(kind, 0.0),
            _ => {}
        }
        let (n, d) = self.expanded();
        let over_power = |e: i64| (&n << (-e).max(0), &d << e.max(0));
        let gap = n.bits() as i64 - d.bits() as i64;
        let (top, bottom) = over_power(gap);
        let leading_bit = gap - i64::from(top.magnitude() < bottom.magnitude());
        let last_bit = (leading_bit + 1 - i64::from(bits)).max(least_exponent.into());
        let (top, bottom) = over_power(last_bit);
        let mantissa =
            RoundingMode::HalfEven.divide(&top, &bottom)?.0.to_i64().ok_or(Fault::Overflow)?;
        new(kind, libm::ldexp(mantissa as f64, last_bit as i32))
    }
}
