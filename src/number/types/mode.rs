//! The eight rounding modes, and the one decision that all rounding goes through.

use std::cmp::Ordering;

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{Signed, Zero};

use crate::number::{Fault, Outcome, long};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    TowardZero,
    AwayFromZero,
    Floor,
    Ceiling,
    HalfUp,
    HalfDown,
    HalfEven,
    Exact,
}

impl Mode {
    pub const ALL: [Mode; 8] = [
        Mode::TowardZero,
        Mode::AwayFromZero,
        Mode::Floor,
        Mode::Ceiling,
        Mode::HalfUp,
        Mode::HalfDown,
        Mode::HalfEven,
        Mode::Exact,
    ];

    /// Where the mode rounds, in words.
    pub fn direction(self) -> &'static str {
        match self {
            Mode::TowardZero => "toward zero",
            Mode::AwayFromZero => "away from zero",
            Mode::Floor => "toward minus infinity",
            Mode::Ceiling => "toward plus infinity",
            Mode::HalfUp => "to the nearest, ties away from zero",
            Mode::HalfDown => "to the nearest, ties toward zero",
            Mode::HalfEven => "to the nearest, ties to even",
            Mode::Exact => "not at all: it raises an error instead",
        }
    }

    /// Whether a value between two integers goes to the one further from zero. `odd` describes
    /// the one nearer to zero, and `fraction` compares the part after the point with a half.
    #[inline]
    pub fn rounds_away(self, negative: bool, odd: bool, fraction: Ordering) -> Outcome<bool> {
        Ok(match self {
            Mode::TowardZero => false,
            Mode::AwayFromZero => true,
            Mode::Floor => negative,
            Mode::Ceiling => !negative,
            Mode::HalfUp => fraction.is_ge(),
            Mode::HalfDown => fraction.is_gt(),
            Mode::HalfEven => fraction.is_gt() || (fraction.is_eq() && odd),
            Mode::Exact => return Err(Fault::Inexact),
        })
    }

    /// `n / d` as an integer, for `d` of at least 2.
    #[inline]
    pub fn divide_word(self, n: i64, d: i64) -> Outcome<i64> {
        let (quotient, rest) = (n / d, (n % d).abs());
        let away =
            rest != 0 && self.rounds_away(n < 0, quotient & 1 == 1, rest.cmp(&(d - rest)))?;
        Ok(if away { quotient + n.signum() } else { quotient })
    }

    /// `n / d` as an integer, and whether that is exact. `d` is not zero.
    pub fn divide(self, n: &BigInt, d: &BigInt) -> Outcome<(BigInt, bool)> {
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
}
