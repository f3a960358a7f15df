//! Rough sizes that err on a known side: a float with an exponent of its own.

use dashu_int::{UBig, Word};

/// These outweigh the few roundings of any one operation here.
const UP: f64 = 1.0 + 4.0 * f64::EPSILON;
const DOWN: f64 = 1.0 - 4.0 * f64::EPSILON;

/// `fraction * 2^exponent`. The operators round up.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Magnitude {
    exponent: i64,
    /// From one up to two, or zero.
    fraction: f64,
}

fn two_to(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

impl Magnitude {
    pub const ZERO: Magnitude = Magnitude { exponent: i64::MIN / 4, fraction: 0.0 };

    #[inline]
    pub fn new(value: f64, exponent: i64) -> Self {
        if value <= 0.0 {
            return Magnitude::ZERO;
        }
        let own = (value.to_bits() >> 52) as i64 - 1023;
        Magnitude { exponent: exponent + own, fraction: value * two_to(-own) }
    }

    pub fn two_to(exponent: i64) -> Self {
        Magnitude { exponent, fraction: 1.0 }
    }

    #[inline]
    fn near(n: &UBig, exponent: i64, side: f64) -> Self {
        let words = n.as_words();
        let skipped = words.len().saturating_sub(128 / Word::BITS as usize);
        let add = |sum: f64, &word: &Word| sum * two_to(Word::BITS.into()) + word as f64;
        let leading = words[skipped..].iter().rfold(0.0, add);
        Magnitude::new(leading * side, exponent + skipped as i64 * i64::from(Word::BITS))
    }

    /// At least `n * 2^exponent`.
    pub fn above(n: &UBig, exponent: i64) -> Self {
        Magnitude::near(n, exponent, UP)
    }

    pub fn below(n: &UBig, exponent: i64) -> Self {
        Magnitude::near(n, exponent, DOWN)
    }

    pub fn is_zero(self) -> bool {
        self.fraction == 0.0
    }

    /// The bound is below two to this power.
    pub fn bits(self) -> i64 {
        self.exponent + 1
    }

    pub fn log2(self) -> f64 {
        self.exponent as f64 + self.fraction.log2()
    }

    /// As a float, unless it is far from one: then merely very small or very large.
    pub fn estimate(self) -> f64 {
        self.fraction * two_to(self.exponent.clamp(-900, 900))
    }

    pub fn shifted(self, bits: i64) -> Self {
        if self.is_zero() { self } else { Magnitude { exponent: self.exponent + bits, ..self } }
    }

    /// The fraction at a larger exponent; too large, not too small, if it would vanish.
    #[inline]
    fn at(self, exponent: i64) -> f64 {
        self.fraction * two_to((self.exponent - exponent).max(-200))
    }

    /// At most the difference, and zero if that is not positive.
    pub fn less(self, other: Magnitude) -> Self {
        if self > other {
            Magnitude::new((self.fraction * DOWN - other.at(self.exponent)) * DOWN, self.exponent)
        } else {
            Magnitude::ZERO
        }
    }

    pub fn sqrt(self) -> Self {
        let odd = two_to(self.exponent & 1);
        Magnitude::new((self.fraction * odd).sqrt() * UP, self.exponent >> 1)
    }
}

impl std::ops::Add for Magnitude {
    type Output = Magnitude;

    #[inline]
    fn add(self, other: Magnitude) -> Magnitude {
        let exponent = self.exponent.max(other.exponent);
        Magnitude::new((self.at(exponent) + other.at(exponent)) * UP, exponent)
    }
}

impl std::ops::Mul for Magnitude {
    type Output = Magnitude;

    #[inline]
    fn mul(self, other: Magnitude) -> Magnitude {
        Magnitude::new(self.fraction * other.fraction * UP, self.exponent + other.exponent)
    }
}

impl std::ops::Div for Magnitude {
    type Output = Magnitude;

    /// The divisor is not zero.
    fn div(self, other: Magnitude) -> Magnitude {
        Magnitude::new(self.fraction / other.fraction * UP, self.exponent - other.exponent)
    }
}
