//! A binary midpoint and a radius. Every operation returns a ball that holds the result for all
//! values in its operands' balls; `bits` is the length to which the midpoint is cut.

use std::cmp::Ordering;

use dashu_base::BitTest;
use dashu_int::UBig;
use num_bigint::{BigInt, Sign};
use num_traits::{One, Signed};

use super::{EnclosureError, EnclosureResult, Magnitude};
use crate::number::long::product::product;
use crate::number::long::{self, quotient, root};
use crate::number::{Exact, Signal};

/// The values within `radius` of `±mantissa * 2^exponent`.
#[derive(Clone, Debug)]
pub struct Ball {
    pub negative: bool,
    pub mantissa: UBig,
    pub exponent: i64,
    pub radius: Magnitude,
}

impl From<u64> for Ball {
    fn from(n: u64) -> Self {
        Ball::exactly(n.into(), 0)
    }
}

impl From<&BigInt> for Ball {
    fn from(n: &BigInt) -> Self {
        Ball::exactly(long::to_dashu(n.magnitude()), 0).negated_if(n.is_negative())
    }
}

impl Ball {
    pub const ONE: Ball = Ball::exactly(UBig::ONE, 0);
    pub const TWO: Ball = Ball::exactly(UBig::ONE, 1);

    pub const fn exactly(mantissa: UBig, exponent: i64) -> Self {
        Ball { negative: false, mantissa, exponent, radius: Magnitude::ZERO }
    }

    pub fn around_zero(radius: Magnitude) -> Self {
        Ball::from(0).widened(radius)
    }

    pub fn of_fraction(x: &Exact, bits: usize) -> EnclosureResult {
        let mut ball = Ball::from(&x.numerator).cut(bits);
        if !x.denominator.is_one() {
            ball = ball.divided_by(&Ball::from(&x.denominator).cut(bits), bits)?;
        }
        ball.times_ten_to(x.exponent, bits)
    }

    pub fn times_ten_to(self, places: i64, bits: usize) -> EnclosureResult {
        if places == 0 {
            return Ok(self);
        }
        let count = places.unsigned_abs();
        let fives = match u32::try_from(count).ok().and_then(|count| 5u128.checked_pow(count)) {
            Some(short) => Ball::exactly(short.into(), 0),
            None => Ball::from(5).power(count, bits + count.bit_len()),
        };
        Ok(if places > 0 { self.times(&fives, bits) } else { self.divided_by(&fives, bits)? }
            .shifted(places))
    }

    pub fn negated_if(self, negate: bool) -> Self {
        Ball { negative: self.negative != negate, ..self }
    }

    /// The ball or its negation, whichever has a midpoint from zero up.
    pub fn unsigned(&self) -> Self {
        Ball { negative: false, ..self.clone() }
    }

    /// Times `2^bits`.
    pub fn shifted(self, bits: i64) -> Self {
        Ball { exponent: self.exponent + bits, radius: self.radius.shifted(bits), ..self }
    }

    pub fn widened(self, error: Magnitude) -> Self {
        Ball { radius: self.radius + error, ..self }
    }

    pub fn midpoint(self) -> Self {
        Ball { radius: Magnitude::ZERO, ..self }
    }

    fn midpoint_bound(&self) -> Magnitude {
        Magnitude::above(&self.mantissa, self.exponent)
    }

    /// No value in the ball is larger in size.
    pub fn upper(&self) -> Magnitude {
        self.midpoint_bound() + self.radius
    }

    /// No value in the ball is smaller in size.
    pub fn lower(&self) -> Magnitude {
        Magnitude::below(&self.mantissa, self.exponent).less(self.radius)
    }

    /// The midpoint, for choosing a method.
    pub fn estimate(&self) -> f64 {
        if self.negative {
            -self.midpoint_bound().estimate()
        } else {
            self.midpoint_bound().estimate()
        }
    }

    /// The sign that all its values share, if they do.
    pub fn sign(&self) -> Option<Ordering> {
        if self.lower().is_zero() {
            self.upper().is_zero().then_some(Ordering::Equal)
        } else {
            Some(if self.negative { Ordering::Less } else { Ordering::Greater })
        }
    }

    /// The size of the midpoint in units of `2^exponent`, and what was cut off.
    pub fn units(&self, exponent: i64) -> (UBig, Magnitude) {
        match usize::try_from(self.exponent - exponent) {
            _ if self.mantissa.is_zero() => (UBig::ZERO, Magnitude::ZERO),
            Ok(longer) => (&self.mantissa << longer, Magnitude::ZERO),
            Err(_) => {
                let shorter = usize::try_from(exponent - self.exponent).unwrap_or(usize::MAX);
                let is_whole = self.mantissa.trailing_zeros() >= Some(shorter);
                let lost = if is_whole { Magnitude::ZERO } else { Magnitude::two_to(exponent) };
                (&self.mantissa >> shorter.min(self.mantissa.bit_len()), lost)
            }
        }
    }

    /// The integer nearest to the midpoint. The caller has checked its size.
    pub fn nearest_integer(&self) -> Ball {
        Ball::exactly((self.units(-1).0 + UBig::ONE) >> 1, 0).negated_if(self.negative)
    }

    /// The size of the midpoint, with its sign, as an integer.
    pub fn coefficient(&self) -> BigInt {
        let sign = if self.negative { Sign::Minus } else { Sign::Plus };
        BigInt::from_biguint(sign, long::from_dashu(&self.mantissa))
    }

    #[inline]
    pub fn cut(mut self, bits: usize) -> Self {
        if let Some(dropped @ 1..) = self.mantissa.bit_len().checked_sub(bits) {
            self.mantissa >>= dropped;
            self.exponent += dropped as i64;
            self.radius = self.radius + Magnitude::two_to(self.exponent);
        }
        self
    }

    /// Like [`Self::cut`], without copying what is dropped.
    pub fn leading(&self, bits: usize) -> Self {
        let exponent = self.exponent + self.mantissa.bit_len().saturating_sub(bits) as i64;
        let (mantissa, lost) = self.units(exponent);
        Ball { negative: self.negative, mantissa, exponent, radius: self.radius + lost }
    }

    pub fn plus(&self, other: &Ball, bits: usize) -> Self {
        self.sum(other, other.negative, bits)
    }

    pub fn minus(&self, other: &Ball, bits: usize) -> Self {
        self.sum(other, !other.negative, bits)
    }

    fn sum(&self, other: &Ball, other_negative: bool, bits: usize) -> Self {
        let nonzero = || [self, other].into_iter().filter(|ball| !ball.mantissa.is_zero());
        let top = nonzero().map(|ball| ball.exponent + ball.mantissa.bit_len() as i64).max();
        let last = nonzero().map(|ball| ball.exponent).min();
        let exponent = top.zip(last).map_or(0, |(top, last)| last.max(top - bits as i64 - 2));
        let (a, lost) = self.units(exponent);
        let (b, also_lost) = other.units(exponent);
        let (negative, mantissa) = match self.negative == other_negative {
            true => (self.negative, a + b),
            false if a >= b => (self.negative, a - b),
            false => (other_negative, b - a),
        };
        Ball { negative, mantissa, exponent, radius: self.radius + other.radius + lost + also_lost }
    }

    pub fn times(&self, other: &Ball, bits: usize) -> Self {
        let radius = self.upper() * other.radius + other.midpoint_bound() * self.radius;
        let mantissa = product(&self.mantissa, &other.mantissa);
        let exponent = self.exponent + other.exponent;
        Ball { negative: self.negative != other.negative, mantissa, exponent, radius }.cut(bits)
    }

    pub fn squared(&self, bits: usize) -> Self {
        self.times(self, bits)
    }

    pub fn power(&self, count: u64, bits: usize) -> Self {
        (0..count.bit_len()).rev().fold(Ball::ONE, |result, bit| {
            let square = result.squared(bits);
            if count.bit(bit) { square.times(self, bits) } else { square }
        })
    }

    /// With midpoints `a` and `b`, `|x/y - a/b| <= (|x - a| + |a/b| |y - b|) / |y|`.
    pub fn divided_by(&self, other: &Ball, bits: usize) -> EnclosureResult {
        let least = other.lower();
        if least.is_zero() {
            return Err(EnclosureError::TooWide);
        }
        let longer = (bits + other.mantissa.bit_len()).saturating_sub(self.mantissa.bit_len());
        let (mantissa, rest) = quotient::div_rem(&self.mantissa << longer, &other.mantissa);
        let exponent = self.exponent - other.exponent - longer as i64;
        let lost = if rest.is_zero() { Magnitude::ZERO } else { Magnitude::two_to(exponent) };
        let spread = self.radius + (Magnitude::above(&mantissa, exponent) + lost) * other.radius;
        let negative = self.negative != other.negative;
        Ok(Ball { negative, mantissa, exponent, radius: spread / least + lost })
    }

    /// The root of a value that is known not to be negative. With midpoint `a`,
    /// `|sqrt(x) - sqrt(a)| <= |x - a| / sqrt(a)`.
    pub fn sqrt(&self, bits: usize, signal: &Signal) -> EnclosureResult {
        if self.negative || self.lower().is_zero() {
            return Ok(Ball::around_zero(self.upper().sqrt()));
        }
        let longer = (2 * bits).saturating_sub(self.mantissa.bit_len());
        let longer = longer + (self.exponent - longer as i64).rem_euclid(2) as usize;
        let mantissa = root::from_above(&(&self.mantissa << longer), 2, signal)?;
        let exponent = (self.exponent - longer as i64) / 2;
        let spread = (self.radius * self.radius / self.lower()).sqrt();
        Ok(Ball {
            negative: false,
            mantissa,
            exponent,
            radius: spread + Magnitude::two_to(exponent + 2),
        })
    }
}
