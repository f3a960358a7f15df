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

    /// `n / d` as an integer. `d` is not zero, and neither is the least `i128`.
    #[inline]
    pub fn divide_wide(self, n: i128, d: i128) -> NumberResult<i128> {
        let quotient = n / d;
        let rest = (n - quotient * d).abs();
        let negative = (n < 0) != (d < 0);
        if rest == 0
            || !self.rounds_away(negative, quotient & 1 == 1, rest.cmp(&(d.abs() - rest)))?
        {
            return Ok(quotient);
        }
        Ok(if negative { quotient - 1 } else { quotient + 1 })
    }

    /// `n / d` as an integer, and whether that is exact. `d` is not zero.
    pub fn divide(self, n: &BigInt, d: &BigInt) -> NumberResult<(BigInt, bool)> {
        let negative = n.is_negative() != d.is_negative();
        let (mut quotient, rest): (BigUint, BigUint) = long::div_rem(n.magnitude(), d.magnitude());
        let exact = rest.is_zero();
        if !exact
            && self.rounds_away(negative, quotient.bit(0), (rest << 1u8).cmp(d.magnitude()))?
        {
            quotient += 1u8;
        }
        let sign = if negative { Sign::Minus } else { Sign::Plus };
        Ok((BigInt::from_biguint(sign, quotient), exact))
    }

    /// The remainder that goes with [`Self::divide`].
    pub fn remainder(self, n: &BigInt, d: &BigInt) -> NumberResult<BigInt> {
        let (quotient, mut rest) = long::div_rem(n.magnitude(), d.magnitude());
        let mut sign = n.sign();
        let negative = n.is_negative() != d.is_negative();
        if !rest.is_zero()
            && self.rounds_away(negative, quotient.bit(0), (&rest << 1u8).cmp(d.magnitude()))?
        {
            rest = d.magnitude() - rest;
            sign = -sign;
        }
        Ok(BigInt::from_biguint(sign, rest))
    }
}
