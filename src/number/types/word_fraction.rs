//! Fractions of two machine words, for rationals and for the calculator's exact values. As with
//! [`WordOp::ints`], `None` only ever means "take the general path".

use std::cmp::Ordering;

use crate::number::long::double_word::word_gcd;
use crate::number::{Number, WordOp};

/// A fraction in lowest terms, with a positive denominator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct WordFraction {
    pub numerator: i64,
    pub denominator: i64,
}

impl From<WordFraction> for Number {
    #[inline(always)]
    fn from(fraction: WordFraction) -> Self {
        match fraction.denominator {
            1 => Number::Int(fraction.numerator),
            _ => Number::Rational(fraction),
        }
    }
}

/// An integer and a positive one without their common factor, and that factor.
#[inline]
fn without_common_factor(n: i64, positive: i64) -> [i64; 3] {
    if positive == 1 {
        return [n, 1, 1];
    }
    match word_gcd(n.unsigned_abs(), positive.unsigned_abs()) as i64 {
        1 => [n, positive, 1],
        common => [n / common, positive / common, common],
    }
}

impl WordFraction {
    /// `denominator` is positive.
    pub fn in_lowest_terms(numerator: i64, denominator: i64) -> Self {
        let [numerator, denominator, _] = without_common_factor(numerator, denominator);
        WordFraction { numerator, denominator }
    }

    /// A rational or an integer that is short enough.
    #[inline]
    pub fn of(number: &Number) -> Option<Self> {
        match *number {
            Number::Int(numerator) => Some(WordFraction { numerator, denominator: 1 }),
            Number::Rational(fraction) => Some(fraction),
            _ => None,
        }
    }

    /// `+ - * /`, by the methods of [`super::fraction`].
    #[inline]
    pub fn operate(self, op: WordOp, other: Self) -> Option<Self> {
        match op {
            WordOp::Add => self.plus(other),
            WordOp::Subtract => {
                self.plus(WordFraction { numerator: other.numerator.checked_neg()?, ..other })
            }
            WordOp::Multiply => self.times(other),
            WordOp::Divide | WordOp::ExactDivide => self.times(other.inverse()?),
            _ => None,
        }
    }

    #[inline]
    pub fn compare(self, other: Self) -> Ordering {
        let across = |x: Self, y: Self| i128::from(x.numerator) * i128::from(y.denominator);
        across(self, other).cmp(&across(other, self))
    }

    fn inverse(self) -> Option<Self> {
        let denominator = self.numerator.checked_abs().filter(|&size| size != 0)?;
        Some(WordFraction { numerator: self.denominator * self.numerator.signum(), denominator })
    }

    fn plus(self, other: Self) -> Option<Self> {
        let [b, d, common] = without_common_factor(self.denominator, other.denominator);
        let sum = self.numerator.checked_mul(d)?.checked_add(other.numerator.checked_mul(b)?)?;
        let [numerator, common, _] = without_common_factor(sum, common);
        Some(WordFraction { numerator, denominator: b.checked_mul(d)?.checked_mul(common)? })
    }

    fn times(self, other: Self) -> Option<Self> {
        let [a, d, _] = without_common_factor(self.numerator, other.denominator);
        let [c, b, _] = without_common_factor(other.numerator, self.denominator);
        Some(WordFraction { numerator: a.checked_mul(c)?, denominator: b.checked_mul(d)? })
    }
}
