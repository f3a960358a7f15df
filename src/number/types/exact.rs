//! The exact value of a number of any type, for whatever must round only once.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{Float, One, Signed, Zero};

use crate::number::long::double_word::word_power_of_ten;
use crate::number::{Context, Fault, Number, NumberResult, RoundingMode, Wide, long};

/// `numerator / denominator * 10^exponent`, not in lowest terms, with a positive denominator.
/// The power of ten stays symbolic, so that `0d1E+2000000000` is small.
#[derive(Clone, Debug)]
pub struct Exact {
    pub numerator: BigInt,
    pub denominator: BigInt,
    pub exponent: i64,
}

/// `n * 10^zeros`.
pub(in crate::number) fn append_zeros(cx: &Context, n: BigInt, zeros: i64) -> NumberResult<BigInt> {
    if zeros == 0 || n.is_zero() {
        return Ok(n);
    }
    cx.check_limits(n.bits() as f64 * std::f64::consts::LOG10_2 + zeros as f64)?;
    Ok(match word_power_of_ten(zeros) {
        Some(word) => n * word,
        None => long::multiply(&n, &long::power_of_ten(zeros.unsigned_abs())),
    })
}

impl From<&Number> for Exact {
    fn from(number: &Number) -> Self {
        let of_float = |x: f64| {
            let (mantissa, power, sign) = x.integer_decode();
            let zeros = mantissa.trailing_zeros().min(63);
            let odd = BigInt::from(mantissa >> zeros) * sign;
            match i64::from(power) + i64::from(zeros) {
                power if power >= 0 || mantissa == 0 => Exact::scaled(odd << power.max(0), 0),
                power => Exact::ratio(odd, BigInt::one() << -power),
            }
        };
        match number {
            Number::Int(n) => Exact::scaled((*n).into(), 0),
            &Number::WideInt(is_negative, size) => {
                Exact::scaled(Wide::from_halves(is_negative, size).into(), 0)
            }
            Number::BigInt(n) => Exact::scaled((**n).clone(), 0),
            Number::Rational(r) => Exact::ratio(r.numerator.into(), r.denominator.into()),
            Number::BigRational(r) => Exact::ratio(r.numer().clone(), r.denom().clone()),
            Number::Float32(x) => of_float((*x).into()),
            Number::Float(x) => of_float(*x),
            Number::Decimal(n, scale) => Exact::scaled((*n).into(), -i64::from(*scale)),
            &Number::WideDecimal(is_negative, size, scale) => {
                Exact::scaled(Wide::from_halves(is_negative, size).into(), -i64::from(scale))
            }
            Number::BigDecimal(d) => {
                let (coefficient, scale) = d.as_bigint_and_exponent();
                Exact::scaled(coefficient, -scale)
            }
            Number::Rounded(rounded) => Exact::from(&rounded.shown),
            Number::Symbolic(_) => unreachable!("the digits of a symbolic value need a context"),
        }
    }
}

impl From<i64> for Exact {
    fn from(n: i64) -> Self {
        Exact::scaled(n.into(), 0)
    }
}

impl Exact {
    pub fn scaled(numerator: BigInt, exponent: i64) -> Self {
        Exact { numerator, denominator: BigInt::one(), exponent }
    }

    pub fn ratio(numerator: BigInt, denominator: BigInt) -> Self {
        Exact { numerator, denominator, exponent: 0 }
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn negated(self) -> Self {
        Exact { numerator: -self.numerator, ..self }
    }

    pub fn abs(self) -> Self {
        if self.numerator.is_negative() { self.negated() } else { self }
    }

    /// The value times `10^places`.
    pub fn shifted(self, places: i64) -> Self {
        Exact { exponent: self.exponent + places, ..self }
    }

    pub fn times(&self, other: &Exact) -> Self {
        Exact {
            numerator: long::multiply(&self.numerator, &other.numerator),
            denominator: long::multiply(&self.denominator, &other.denominator),
            exponent: self.exponent + other.exponent,
        }
    }

    pub fn inverse(self) -> NumberResult<Self> {
        if self.is_zero() {
            return Err(Fault::ZeroDivisor);
        }
        let (sign, magnitude) = self.numerator.into_parts();
        let numerator = BigInt::from_biguint(sign, self.denominator.into_parts().1);
        Ok(Exact { numerator, denominator: magnitude.into(), exponent: -self.exponent })
    }

    /// The exact quotient of two numbers.
    pub fn quotient(x: &Number, y: &Number) -> NumberResult<Self> {
        Ok(Exact::from(x).times(&Exact::from(y).inverse()?))
    }

    pub fn plus(&self, cx: &Context, other: &Exact) -> NumberResult<Self> {
        let exponent = self.exponent.min(other.exponent);
        let aligned = |a: &Exact, b: &Exact| {
            let numerator = long::multiply(&a.numerator, &b.denominator);
            append_zeros(cx, numerator, a.exponent - exponent)
        };
        let numerator = aligned(self, other)? + aligned(other, self)?;
        let denominator = long::multiply(&self.denominator, &other.denominator);
        Ok(Exact { numerator, denominator, exponent })
    }

    /// An estimate of the decimal logarithm of the absolute value.
    pub fn log10(&self) -> f64 {
        long::log10(&self.numerator) - long::log10(&self.denominator) + self.exponent as f64
    }

    /// The exponent of the leading digit of a value that is not zero.
    pub fn leading_exponent(&self) -> i64 {
        let estimate = self.log10();
        let nearest = estimate.round() as i64;
        if (estimate - estimate.round()).abs() > 1e-3 {
            return estimate.floor() as i64;
        }
        let power = Exact::scaled(BigInt::one(), nearest);
        nearest - i64::from(self.compare_size(&power).is_lt())
    }

    /// Numerator and denominator with the power of ten multiplied in. The caller has checked their
    /// size.
    pub(in crate::number) fn expanded(self) -> (BigInt, BigInt) {
        let power = || long::power_of_ten(self.exponent.unsigned_abs());
        match self.exponent.cmp(&0) {
            _ if self.is_zero() => (self.numerator, BigInt::one()),
            Ordering::Equal => (self.numerator, self.denominator),
            Ordering::Greater => (long::multiply(&self.numerator, &power()), self.denominator),
            Ordering::Less => {
                let denominator = long::multiply(&self.denominator, &power());
                (self.numerator, denominator)
            }
        }
    }

    pub fn compare(&self, other: &Exact) -> Ordering {
        self.numerator.sign().cmp(&other.numerator.sign()).then_with(|| {
            let size = self.compare_size(other);
            if self.numerator.is_negative() { size.reverse() } else { size }
        })
    }

    /// Compares absolute values. Only values of like size are expanded.
    pub fn compare_size(&self, other: &Exact) -> Ordering {
        let gap = self.log10() - other.log10();
        if gap.abs() > 0.01 {
            return gap.total_cmp(&0.0);
        }
        match other.clone().inverse() {
            // Were only one of them zero, the gap would be infinite.
            Err(_) => Ordering::Equal,
            Ok(inverse) => {
                let (numerator, denominator) = self.times(&inverse).expanded();
                numerator.magnitude().cmp(denominator.magnitude())
            }
        }
    }

    /// Rounds to an integer, and tells whether nothing was lost.
    pub fn round(self, cx: &Context, mode: RoundingMode) -> NumberResult<(BigInt, bool)> {
        let size = self.log10();
        if size < -2.0 {
            // Every value this small rounds as a hundredth of its sign does.
            return mode.divide(&self.numerator.signum(), &BigInt::from(100));
        }
        cx.check_limits(size)?;
        let (numerator, denominator) = self.expanded();
        mode.divide(&numerator, &denominator)
    }

    /// Rounds to a coefficient of exactly `digits` digits, and tells whether nothing was lost.
    pub fn round_significant(
        self,
        cx: &Context,
        digits: i64,
        mode: RoundingMode,
    ) -> NumberResult<(Exact, bool)> {
        if self.is_zero() {
            return Ok((Exact::scaled(BigInt::ZERO, self.exponent), true));
        }
        let places = digits - 1 - self.leading_exponent();
        let (coefficient, exact) = self.shifted(places).round(cx, mode)?;
        // 9.996 to three digits is 10.0, not 10.00.
        Ok(if long::digits(&coefficient) > digits {
            (Exact::scaled(coefficient / 10, 1 - places), exact)
        } else {
            (Exact::scaled(coefficient, -places), exact)
        })
    }
}
