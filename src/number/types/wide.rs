//! Integers of up to two machine words, which need no allocation. As with [`WordOp::ints`], `None`
//! only ever means "take the general path".

use std::cmp::Ordering;

use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;

use crate::number::long::double_word;
use crate::number::{RoundingMode, WordOp};

/// The sign is kept apart, so that the product of any two unsigned words fits. Zero is not negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wide {
    pub is_negative: bool,
    pub magnitude: u128,
}

/// A magnitude as its low and high word. A `u128` would make every number a third larger, by its
/// alignment.
pub type Halves = [u64; 2];

impl From<i64> for Wide {
    #[inline]
    fn from(n: i64) -> Self {
        Wide { is_negative: n < 0, magnitude: n.unsigned_abs().into() }
    }
}

impl From<Wide> for BigInt {
    #[inline]
    fn from(n: Wide) -> Self {
        let sign = if n.is_negative { Sign::Minus } else { Sign::Plus };
        BigInt::from_biguint(sign, n.magnitude.into())
    }
}

impl Ord for Wide {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let by_size = self.magnitude.cmp(&other.magnitude);
        let by_sign = other.is_negative.cmp(&self.is_negative);
        by_sign.then(if self.is_negative { by_size.reverse() } else { by_size })
    }
}

impl PartialOrd for Wide {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Wide {
    #[inline]
    pub fn new(is_negative: bool, magnitude: u128) -> Self {
        Wide { is_negative: is_negative && magnitude != 0, magnitude }
    }

    #[inline]
    pub fn from_halves(is_negative: bool, [low, high]: Halves) -> Self {
        Wide { is_negative, magnitude: u128::from(high) << 64 | u128::from(low) }
    }

    #[inline]
    pub fn from_long(n: &BigInt) -> Option<Self> {
        Some(Wide { is_negative: n.sign() == Sign::Minus, magnitude: n.magnitude().to_u128()? })
    }

    #[inline]
    pub fn halves(self) -> Halves {
        [self.magnitude as u64, (self.magnitude >> 64) as u64]
    }

    #[inline]
    pub fn to_word(self) -> Option<i64> {
        let size = u64::try_from(self.magnitude).ok()?;
        if self.is_negative { 0i64.checked_sub_unsigned(size) } else { size.try_into().ok() }
    }

    #[inline]
    pub fn negated(self) -> Self {
        Wide::new(!self.is_negative, self.magnitude)
    }

    #[inline]
    pub fn times_power_of_ten(self, exponent: i64) -> Option<Self> {
        let magnitude = self.magnitude.checked_mul(double_word::power_of_ten(exponent)?)?;
        Some(Wide { magnitude, ..self })
    }

    /// The quotient, made whole. It is `None` for a zero divisor, and where the mode refuses to round.
    #[inline]
    pub fn quotient(self, divisor: Wide, mode: RoundingMode) -> Option<Self> {
        let is_negative = self.is_negative != divisor.is_negative;
        let truncated = self.magnitude.checked_div(divisor.magnitude)?;
        let rest = self.magnitude - truncated * divisor.magnitude;
        let size = mode.round_double_word(is_negative, truncated, rest, divisor.magnitude)?;
        Some(Wide::new(is_negative, size))
    }

    #[inline]
    fn plus(self, other: Wide) -> Option<Self> {
        if self.is_negative == other.is_negative {
            return Some(Wide { magnitude: self.magnitude.checked_add(other.magnitude)?, ..self });
        }
        let larger = if self.magnitude >= other.magnitude { self } else { other };
        Some(Wide::new(larger.is_negative, self.magnitude.abs_diff(other.magnitude)))
    }

    /// The remainder with the sign of the dividend.
    #[inline]
    fn rem(self, divisor: Wide) -> Option<Self> {
        let size = if divisor.magnitude.is_power_of_two() {
            self.magnitude & (divisor.magnitude - 1)
        } else {
            self.magnitude.checked_rem(divisor.magnitude)?
        };
        Some(Wide::new(self.is_negative, size))
    }

    #[inline]
    fn natural(self) -> Option<u128> {
        (!self.is_negative).then_some(self.magnitude)
    }

    /// The lowest 128 bits in two's complement.
    #[inline]
    fn low_bits(self) -> u128 {
        if self.is_negative { self.magnitude.wrapping_neg() } else { self.magnitude }
    }
}

impl WordOp {
    #[inline(always)]
    pub fn wides(self, a: Wide, b: Wide) -> Option<Wide> {
        let natural = |magnitude| Wide { is_negative: false, magnitude };
        let count = || u32::try_from(b.natural()?).ok();
        match self {
            WordOp::Add => a.plus(b),
            WordOp::Subtract => a.plus(b.negated()),
            WordOp::Multiply => {
                let size = a.magnitude.checked_mul(b.magnitude)?;
                Some(Wide::new(a.is_negative != b.is_negative, size))
            }
            WordOp::Divide | WordOp::ExactDivide => None,
            WordOp::Quotient => a.quotient(b, RoundingMode::TowardZero),
            WordOp::Div => a.quotient(b, RoundingMode::Floor),
            WordOp::Rem => a.rem(b),
            WordOp::Mod => {
                let rest = a.rem(b)?;
                let has_wrong_sign = rest.magnitude != 0 && rest.is_negative != b.is_negative;
                if has_wrong_sign { rest.plus(b) } else { Some(rest) }
            }
            WordOp::Power => {
                let count = count()?;
                Some(Wide::new(a.is_negative && count % 2 == 1, a.magnitude.checked_pow(count)?))
            }
            WordOp::Min => Some(a.min(b)),
            WordOp::Max => Some(a.max(b)),
            WordOp::And if a.is_negative && b.is_negative => None,
            WordOp::And => Some(natural(a.low_bits() & b.low_bits())),
            WordOp::Or => Some(natural(a.natural()? | b.natural()?)),
            WordOp::Xor => Some(natural(a.natural()? ^ b.natural()?)),
            WordOp::ShiftLeft => {
                let count = count().filter(|&count| count <= a.magnitude.leading_zeros())?;
                Some(Wide { magnitude: a.magnitude.checked_shl(count)?, ..a })
            }
            WordOp::ShiftRight => a.natural()?.checked_shr(count()?).map(natural),
        }
    }
}
