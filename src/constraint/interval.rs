//! Intervals of integers, on machine words where those suffice.

use super::Extended;
use crate::number::WordOp;

/// The arithmetic of bounds. A rule that is written against this trait runs on `i64` where its
/// caller has made sure that nothing can overflow, and on [`Extended`] otherwise.
pub trait Scalar: Ord + Clone + From<i64> + Into<Extended> {
    fn is_finite(&self) -> bool;
    fn plus(&self, other: &Self) -> Self;
    fn negated(&self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn floor_div(&self, divisor: &Self) -> Self;

    #[inline]
    fn offset(&self, by: i64) -> Self {
        self.plus(&by.into())
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    #[inline]
    fn ceil_div(&self, divisor: &Self) -> Self {
        self.negated().floor_div(divisor).negated()
    }
}

impl Scalar for i64 {
    #[inline]
    fn is_finite(&self) -> bool {
        true
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    #[inline]
    fn negated(&self) -> Self {
        -self
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        self * other
    }

    #[inline]
    fn floor_div(&self, divisor: &Self) -> Self {
        WordOp::Div.ints(*self, *divisor).expect("the divisor is not zero, and the words are small")
    }
}

impl Scalar for Extended {
    fn is_finite(&self) -> bool {
        Extended::is_finite(self)
    }

    fn plus(&self, other: &Self) -> Self {
        Extended::plus(self, other)
    }

    fn negated(&self) -> Self {
        Extended::negated(self)
    }

    fn times(&self, other: &Self) -> Self {
        Extended::times(self, other)
    }

    fn floor_div(&self, divisor: &Self) -> Self {
        Extended::floor_div(self, divisor)
    }
}

/// The integers from `low` to `high`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval<T = Extended> {
    pub low: T,
    pub high: T,
}

impl Interval {
    pub const ALL: Interval = Interval { low: Extended::MinusInfinity, high: Extended::Infinity };

    pub fn at_least(low: Extended) -> Self {
        Interval { low, high: Extended::Infinity }
    }

    pub fn at_most(high: Extended) -> Self {
        Interval { low: Extended::MinusInfinity, high }
    }
}

impl<T: Scalar> Interval<T> {
    #[inline]
    pub fn new(low: impl Into<T>, high: impl Into<T>) -> Self {
        Interval { low: low.into(), high: high.into() }
    }

    #[inline]
    pub fn point(value: T) -> Self {
        Interval { low: value.clone(), high: value }
    }

    #[inline]
    pub fn is_point(&self) -> bool {
        self.low == self.high
    }

    #[inline]
    pub fn contains(&self, value: &T) -> bool {
        self.low <= *value && *value <= self.high
    }

    /// `None` if it has no integers.
    #[inline]
    pub fn non_empty(self) -> Option<Self> {
        (self.low < self.high || (self.is_point() && self.low.is_finite())).then_some(self)
    }

    #[inline]
    pub fn negated(&self) -> Self {
        Interval { low: self.high.negated(), high: self.low.negated() }
    }

    #[inline]
    pub fn negated_if(&self, is_wanted: bool) -> Self {
        if is_wanted { self.negated() } else { self.clone() }
    }

    #[inline]
    pub fn intersection(&self, other: &Self) -> Option<Self> {
        let low = (&self.low).max(&other.low).clone();
        let high = (&self.high).min(&other.high).clone();
        Interval { low, high }.non_empty()
    }

    /// The least interval around both.
    #[inline]
    pub fn hull(self, other: Self) -> Self {
        Interval { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// Its values from `low` up.
    #[inline]
    pub fn from(&self, low: i64) -> Option<Self> {
        Interval { low: self.low.clone().max(low.into()), high: self.high.clone() }.non_empty()
    }

    /// The magnitudes, from `least` up, of its positive and of its negative values. Each part comes
    /// with whether it is the negative one.
    #[inline]
    pub fn parts_by_sign(&self, least: i64) -> impl Iterator<Item = (Self, bool)> {
        [false, true].into_iter().filter_map(move |is_negative| {
            Some((self.negated_if(is_negative).from(least)?, is_negative))
        })
    }

    /// The least and the greatest absolute value.
    pub fn magnitudes(&self) -> Self {
        let high = self.high.clone().max(self.low.negated());
        let low = self.low.clone().max(self.high.negated()).max(0.into());
        Interval { low, high }
    }

    #[inline]
    pub fn times(&self, other: &Self) -> Self {
        let scaled = |factor: &T| {
            Interval::point(self.low.times(factor)).hull(Interval::point(self.high.times(factor)))
        };
        scaled(&other.low).hull(scaled(&other.high))
    }
}

/// Widens the hull of some intervals by one more.
#[inline]
pub fn include<T: Scalar>(hull: &mut Option<Interval<T>>, more: Interval<T>) {
    *hull = Some(match hull.take() {
        Some(earlier) => earlier.hull(more),
        None => more,
    });
}
