//! Exact binary fractions, which are the ends of intervals.

use std::cmp::Ordering;

use dashu_base::BitTest;
use num_bigint::BigInt;
use num_traits::One;

use crate::number::proven::{Ball, Magnitude};
use crate::number::{Context, Exact, NumberResult, Symbolic};

/// A ball without a radius.
#[derive(Clone, Debug)]
pub struct Dyadic(Ball);

impl From<i64> for Dyadic {
    fn from(n: i64) -> Self {
        Dyadic(Ball::from(n.unsigned_abs()).negated_if(n < 0))
    }
}

impl Ord for Dyadic {
    fn cmp(&self, other: &Self) -> Ordering {
        self.sign().cmp(&other.sign()).then_with(|| {
            let magnitudes = self.bits().cmp(&other.bits()).then_with(|| {
                let exponent = self.0.exponent.min(other.0.exponent);
                self.0.units(exponent).0.cmp(&other.0.units(exponent).0)
            });
            if self.sign().is_lt() { magnitudes.reverse() } else { magnitudes }
        })
    }
}

impl PartialOrd for Dyadic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Dyadic {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Dyadic {}

impl Dyadic {
    /// `coefficient * 2^exponent`.
    pub fn new(coefficient: &BigInt, exponent: i64) -> Self {
        Dyadic(Ball::from(coefficient).shifted(exponent))
    }

    pub fn two_to(exponent: i64) -> Self {
        Dyadic(Ball::ONE.shifted(exponent))
    }

    pub fn midpoint_of(ball: Ball) -> Self {
        Dyadic(ball.midpoint())
    }

    /// A value at or below all of a ball, and one at or above, of about so many bits.
    pub fn ends_of(ball: Ball, bits: usize) -> [Self; 2] {
        if ball.radius.is_zero() {
            return [Dyadic(ball.clone()), Dyadic(ball)];
        }
        let exponent = ball.radius.bits().max(ball.upper().bits() - bits as i64);
        let middle = Ball::exactly(ball.units(exponent).0, exponent).negated_if(ball.negative);
        // In these units, the radius and what was cut off are each below one.
        let margin = Ball::TWO.shifted(exponent);
        [Dyadic(middle.minus(&margin, bits + 8)), Dyadic(middle.plus(&margin, bits + 8))]
    }

    pub fn ball(&self) -> &Ball {
        debug_assert!(self.0.radius == Magnitude::ZERO, "a binary fraction is exact");
        &self.0
    }

    pub fn sign(&self) -> Ordering {
        match (self.0.mantissa.is_zero(), self.0.negative) {
            (true, _) => Ordering::Equal,
            (false, true) => Ordering::Less,
            (false, false) => Ordering::Greater,
        }
    }

    /// Its magnitude is below two to this power, and unless it is zero, at least half of that.
    pub fn bits(&self) -> i64 {
        if self.0.mantissa.is_zero() {
            i64::MIN / 4
        } else {
            self.0.exponent + self.0.mantissa.bit_len() as i64
        }
    }

    pub fn negated(&self) -> Self {
        Dyadic(self.0.clone().negated_if(true))
    }

    pub fn shifted(&self, bits: i64) -> Self {
        Dyadic(self.0.clone().shifted(bits))
    }

    /// The sum to about so many bits, for choosing a point.
    pub fn plus(&self, other: &Self, bits: usize) -> Self {
        Self::midpoint_of(self.0.plus(&other.0, bits))
    }

    /// The width of an interval is below two to this power.
    pub fn bits_between(&self, other: &Self) -> i64 {
        self.0
            .minus(&other.0, 8 + self.0.mantissa.bit_len().max(other.0.mantissa.bit_len()))
            .upper()
            .bits()
    }

    /// The nearest multiple of `2^exponent`.
    pub fn rounded_to(&self, exponent: i64) -> Self {
        Dyadic(self.0.clone().shifted(-exponent).nearest_integer().shifted(exponent))
    }

    pub fn to_exact(&self, cx: &Context) -> NumberResult<Exact> {
        let zeros = self.0.mantissa.trailing_zeros().map_or(0, |zeros| zeros as i64);
        let exponent = if self.0.mantissa.is_zero() { 0 } else { self.0.exponent + zeros };
        cx.check_limits(exponent.unsigned_abs() as f64 * std::f64::consts::LOG10_2)?;
        let odd = self.0.coefficient() >> zeros;
        Ok(Exact::ratio(odd << exponent.max(0), BigInt::one() << (-exponent).max(0)))
    }

    pub fn to_symbolic(&self, cx: &Context) -> NumberResult<Symbolic> {
        self.to_exact(cx).map(Symbolic::from)
    }

    /// A point well inside an interval, with few digits. Special points such as 0 and 1 are where
    /// curves end or touch, and they are easier to prove at the end of an interval than inside it.
    pub fn split_point(low: &Self, high: &Self) -> Self {
        /// Ends whose magnitudes differ by more than this many bits are split between their exponents.
        const GEOMETRIC_BITS: i64 = 16;
        if low.sign().is_lt() {
            return if high.sign().is_gt() {
                0.into()
            } else {
                Self::split_point(&high.negated(), &low.negated()).negated()
            };
        }
        let least_bits = if low.sign().is_eq() { 0 } else { low.bits() };
        if high.bits() - least_bits > GEOMETRIC_BITS {
            return Self::two_to((high.bits() + least_bits) / 2);
        }
        let width_bits = high.bits_between(low);
        let middle = low.plus(high, (high.bits() - width_bits + 16) as usize).shifted(-1);
        let inside = (1..).map(|finer| middle.rounded_to(width_bits - finer));
        inside.take(16).find(|point| low < point && point < high).unwrap_or(middle)
    }
}
