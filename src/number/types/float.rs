//! The two float types, and the nearest float to an exact value.

use num_integer::Integer;
use num_traits::ToPrimitive;

use crate::number::long::double_word;
use crate::number::long::double_word::word_power_of_ten;
use crate::number::{Exact, Fault, Kind, Number, NumberResult, RoundingMode, Wide};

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
        _ => match Binary::of(x) {
            Some(binary) => binary.nearest_float(kind),
            None => Exact::from(x).nearest_float(kind),
        },
    }
}

/// The value `bits * 2^exponent`, where the lowest bit also stands for any that were cut off. If some
/// were, at least 64 are left, so it rounds to the same float as the whole.
struct Binary {
    bits: Wide,
    exponent: i32,
}

impl Binary {
    /// For the exact numbers that need no long division. None of them is near the least float.
    fn of(x: &Number) -> Option<Self> {
        match *x {
            Number::WideInt(..) => Some(Binary { bits: x.wide_integer()?, exponent: 0 }),
            Number::BigInt(ref n) => {
                let (leading, dropped) = double_word::leading_bits(n.magnitude());
                let is_cut = n.trailing_zeros()? < dropped;
                let bits = Wide::new(x.is_negative(), leading | u128::from(is_cut));
                Some(Binary { bits, exponent: dropped.try_into().ok()? })
            }
            Number::Rational(r) => Some(Binary::quotient(r.numerator, r.denominator)),
            Number::Decimal(n, scale) if n != 0 => {
                Some(Binary::quotient(n, word_power_of_ten(scale.into())?))
            }
            _ => None,
        }
    }

    /// The numerator is not zero, and the denominator is positive.
    fn quotient(numerator: i64, denominator: i64) -> Self {
        let size = u128::from(numerator.unsigned_abs());
        let shift = size.leading_zeros();
        let (quotient, rest) = (size << shift).div_rem(&denominator.unsigned_abs().into());
        let bits = Wide::new(numerator < 0, quotient | u128::from(rest != 0));
        Binary { bits, exponent: -(shift as i32) }
    }

    fn nearest_float(self, kind: Kind) -> NumberResult {
        let Wide { is_negative, magnitude } = self.bits;
        // Halving first keeps the greatest magnitudes from rounding up to a float32 infinity.
        let halved = if magnitude >> 127 == 1 { 1 } else { 0 };
        let magnitude = magnitude >> halved | magnitude & 1;
        let rounded =
            if kind == Kind::Float32 { (magnitude as f32).into() } else { magnitude as f64 };
        let size = libm::ldexp(rounded, self.exponent.saturating_add(halved));
        new(kind, if is_negative { -size } else { size })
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
