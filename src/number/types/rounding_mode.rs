//! The eight rounding modes, and the one decision that all rounding goes through.

use std::cmp::Ordering;

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{Signed, Zero};

use crate::number::{Fault, NumberResult, long};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RoundingMode {
    TowardZero,
    AwayFromZero,
    Floor,
    Ceiling,
    HalfUp,
    HalfDown,
    HalfEven,
    Exact,
}

/// How `quo/3` and `rem/3` make a quotient whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DivisionMode {
    Rounding(RoundingMode),
    /// The remainder is never negative.
    Euclidean,
}

impl DivisionMode {
    /// The rounding that this comes to, for a divisor with this sign.
    pub fn for_divisor(self, sign: Ordering) -> RoundingMode {
        match self {
            DivisionMode::Rounding(mode) => mode,
            DivisionMode::Euclidean if sign.is_lt() => RoundingMode::Ceiling,
            DivisionMode::Euclidean => RoundingMode::Floor,
        }
    }
}

impl RoundingMode {
    pub const ALL: [RoundingMode; 8] = [
        RoundingMode::TowardZero,
        RoundingMode::AwayFromZero,
        RoundingMode::Floor,
        RoundingMode::Ceiling,
        RoundingMode::HalfUp,
        RoundingMode::HalfDown,
        RoundingMode::HalfEven,
        RoundingMode::Exact,
    ];

    /// Where the mode rounds, in words.
    pub fn direction(self) -> &'static str {
        match self {
            RoundingMode::TowardZero => "toward zero",
            RoundingMode::AwayFromZero => "away from zero",
            RoundingMode::Floor => "toward minus infinity",
            RoundingMode::Ceiling => "toward plus infinity",
            RoundingMode::HalfUp => "to the nearest, ties away from zero",
            RoundingMode::HalfDown => "to the nearest, ties toward zero",
            RoundingMode::HalfEven => "to the nearest, ties to even",
            RoundingMode::Exact => "not at all: it raises an error instead",
        }
    }

    /// Whether a value between two integers goes to the one further from zero. `odd` describes
    /// the one nearer to zero, and `fraction` compares the part after the point with a half.
    #[inline]
    pub fn rounds_away(self, negative: bool, odd: bool, fraction: Ordering) -> NumberResult<bool> {
        Ok(match self {
            RoundingMode::TowardZero => false,
            RoundingMode::AwayFromZero => true,
            RoundingMode::Floor => negative,
            RoundingMode::Ceiling => !negative,
            RoundingMode::HalfUp => fraction.is_ge(),
            RoundingMode::HalfDown => fraction.is_gt(),
            RoundingMode::HalfEven => fraction.is_gt() || (fraction.is_eq() && odd),
            RoundingMode::Exact => return Err(Fault::Inexact),
        })
    }

    /// `n / d` as an integer, for `d` of at least 2.
    #[inline]
    pub fn divide_word(self, n: i64, d: i64) -> NumberResult<i64> {
        let quotient = n / d;
        let rest = (n % d).abs();
        let away =
            rest != 0 && self.rounds_away(n < 0, quotient & 1 == 1, rest.cmp(&(d - rest)))?;
        Ok(if away { quotient + n.signum() } else { quotient })
    }

    /// Rounds the magnitude `truncated + rest / divisor`. It is `None` where the mode refuses to.
    #[inline]
    pub fn round_double_word(
        self,
        negative: bool,
        truncated: u128,
        rest: u128,
        divisor: u128,
    ) -> Option<u128> {
        let away = rest != 0
            && self.rounds_away(negative, truncated & 1 == 1, rest.cmp(&(divisor - rest))).ok()?;
        Some(truncated + u128::from(away))
    }

    /// [`Self::rounds_away`] for a fraction `rest / divisor`, which only the nearest modes look at.
    fn rounds_long_away(
        self,
        negative: bool,
        odd: bool,
        rest: &BigUint,
        divisor: &BigUint,
    ) -> NumberResult<bool> {
        if rest.is_zero() {
            return Ok(false);
        }
        let fraction = match self {
            RoundingMode::HalfUp | RoundingMode::HalfDown | RoundingMode::HalfEven => {
                (rest << 1u8).cmp(divisor)
            }
            _ => Ordering::Equal,
        };
        self.rounds_away(negative, odd, fraction)
    }
    /// `n / d` as an integer, and whether that is exact. `d` is not zero.
    pub fn divide(self, n: &BigInt, d: &BigInt) -> NumberResult<(BigInt, bool)> {
        let negative = n.is_negative() != d.is_negative();
        let (mut quotient, rest): (BigUint, BigUint) = long::div_rem(n.magnitude(), d.magnitude());
        if self.rounds_long_away(negative, quotient.bit(0), &rest, d.magnitude())? {
            quotient += 1u8;
        }
        let sign = if negative { Sign::Minus } else { Sign::Plus };
        Ok((BigInt::from_biguint(sign, quotient), rest.is_zero()))
    }

    /// The remainder that goes with [`Self::divide`].
    pub fn remainder(self, n: &BigInt, d: &BigInt) -> NumberResult<BigInt> {
        let (odd, mut rest) = if self == RoundingMode::HalfEven {
            let (quotient, rest) = long::div_rem(n.magnitude(), d.magnitude());
            (quotient.bit(0), rest)
        } else {
            (false, long::remainder(n.magnitude(), d.magnitude()))
        };
        let mut sign = n.sign();
        let negative = n.is_negative() != d.is_negative();
        if self.rounds_long_away(negative, odd, &rest, d.magnitude())? {
            rest = d.magnitude() - rest;
            sign = -sign;
        }
        Ok(BigInt::from_biguint(sign, rest))
    }
}
