//! The integers, extended by an infinity at each end.

use std::cmp::Ordering;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::number::{Number, WordOp, long};

/// An integer that fits a machine word is always `Small`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Extended {
    MinusInfinity,
    Small(i64),
    Big(Arc<BigInt>),
    Infinity,
}

use Extended::*;

impl From<i64> for Extended {
    #[inline]
    fn from(n: i64) -> Self {
        Small(n)
    }
}

impl From<BigInt> for Extended {
    fn from(n: BigInt) -> Self {
        i64::try_from(&n).map_or_else(|_| Big(Arc::new(n)), Small)
    }
}

impl Ord for Extended {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Small(a), Small(b)) => a.cmp(b),
            _ => self.compare_beyond_words(other),
        }
    }
}

impl PartialOrd for Extended {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Extended {
    pub const ZERO: Extended = Small(0);
    pub const ONE: Extended = Small(1);

    /// `None` for a number that is no integer.
    pub fn from_number(number: Number) -> Option<Self> {
        match number {
            Number::Int(n) => Some(Small(n)),
            Number::WideInt(..) => number.into_integer().ok().map(Extended::from),
            Number::BigInt(n) => Some(Big(n)),
            _ => None,
        }
    }

    /// `None` for an infinity.
    #[inline]
    pub fn to_number(&self) -> Option<Number> {
        match self {
            Small(n) => Some(Number::Int(*n)),
            Big(n) => Some(n.clone().into()),
            MinusInfinity | Infinity => None,
        }
    }

    #[inline]
    pub fn as_small(&self) -> Option<i64> {
        if let Small(n) = self { Some(*n) } else { None }
    }

    #[inline(never)]
    fn compare_beyond_words(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Big(a), Big(b)) => a.cmp(b),
            _ => self.rank().cmp(&other.rank()),
        }
    }

    /// Orders values that are of different variants.
    fn rank(&self) -> i8 {
        match self {
            MinusInfinity => -2,
            Big(n) if n.is_negative() => -1,
            Small(_) => 0,
            Big(_) => 1,
            Infinity => 2,
        }
    }

    #[inline]
    pub fn is_finite(&self) -> bool {
        matches!(self, Small(_) | Big(_))
    }

    pub fn is_negative(&self) -> bool {
        *self < Small(0)
    }

    /// The value of a finite integer.
    pub(super) fn to_big(&self) -> std::borrow::Cow<'_, BigInt> {
        match self {
            Small(n) => std::borrow::Cow::Owned((*n).into()),
            Big(n) => std::borrow::Cow::Borrowed(n),
            MinusInfinity | Infinity => unreachable!("an infinity has no digits"),
        }
    }

    /// The bits of a finite integer's magnitude, and zero for an infinity.
    pub fn bits(&self) -> u64 {
        match self {
            Small(n) => (u64::BITS - n.unsigned_abs().leading_zeros()).into(),
            Big(n) => n.bits(),
            MinusInfinity | Infinity => 0,
        }
    }

    /// The bytes that it takes, with its digits.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.to_number().map_or(0, |number| number.boxed_bytes())
    }

    fn infinity(is_negative: bool) -> Self {
        if is_negative { MinusInfinity } else { Infinity }
    }

    #[inline]
    fn on_words(&self, op: WordOp, other: &Self) -> Option<Self> {
        op.ints(self.as_small()?, other.as_small()?).map(Small)
    }

    /// The two must not be opposite infinities.
    #[inline]
    pub fn plus(&self, other: &Self) -> Self {
        self.on_words(WordOp::Add, other).unwrap_or_else(|| match (self, other) {
            (infinite @ (MinusInfinity | Infinity), rest)
            | (rest, infinite @ (MinusInfinity | Infinity)) => {
                debug_assert!(*rest != infinite.negated(), "opposite infinities have no sum");
                infinite.clone()
            }
            (Small(0), sum) | (sum, Small(0)) => sum.clone(),
            _ => (&*self.to_big() + &*other.to_big()).into(),
        })
    }

    #[inline]
    pub fn minus(&self, other: &Self) -> Self {
        self.on_words(WordOp::Subtract, other).unwrap_or_else(|| self.plus(&other.negated()))
    }

    pub fn negated(&self) -> Self {
        match self {
            MinusInfinity => Infinity,
            Infinity => MinusInfinity,
            _ => Small(0)
                .on_words(WordOp::Subtract, self)
                .unwrap_or_else(|| (-&*self.to_big()).into()),
        }
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() { self.negated() } else { self.clone() }
    }

    /// Zero times an infinity is zero, since an infinite bound stands for finite values.
    #[inline]
    pub fn times(&self, other: &Self) -> Self {
        self.on_words(WordOp::Multiply, other).unwrap_or_else(|| match (self, other) {
            (Small(0), _) | (_, Small(0)) => Small(0),
            (Small(1), product) | (product, Small(1)) => product.clone(),
            _ if self.is_finite() && other.is_finite() => {
                long::multiply(&self.to_big(), &other.to_big()).into()
            }
            _ => Self::infinity(self.is_negative() != other.is_negative()),
        })
    }

    /// The quotient rounded down, for a divisor other than zero. An infinite divisor gives zero.
    #[inline]
    pub fn floor_div(&self, divisor: &Self) -> Self {
        self.on_words(WordOp::Div, divisor).unwrap_or_else(|| {
            let is_negative = self.is_negative() != divisor.is_negative();
            if !divisor.is_finite() {
                return Small(0);
            }
            if !self.is_finite() {
                return Self::infinity(is_negative);
            }
            let (quotient, rest) =
                long::div_rem(self.to_big().magnitude(), divisor.to_big().magnitude());
            let quotient = BigInt::from(quotient);
            if is_negative { -quotient - u8::from(!rest.is_zero()) } else { quotient }.into()
        })
    }

    pub fn ceil_div(&self, divisor: &Self) -> Self {
        self.negated().floor_div(divisor).negated()
    }

    /// The quotient of finite integers, if it is whole.
    pub fn exact_div(&self, divisor: &Self) -> Option<Self> {
        let quotient = self.floor_div(divisor);
        (quotient.times(divisor) == *self).then_some(quotient)
    }
}
