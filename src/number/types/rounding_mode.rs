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

    /// The remainder of `n / d` that goes with a quotient rounded `TowardZero` or to the `Floor`.
    pub fn remainder(self, n: &BigInt, d: &BigInt) -> BigInt {
        let rest = BigInt::from_biguint(n.sign(), long::div_rem(n.magnitude(), d.magnitude()).1);
        let has_wrong_sign =
            self == RoundingMode::Floor && !rest.is_zero() && rest.sign() != d.sign();
        if has_wrong_sign { rest + d } else { rest }
    }
}
