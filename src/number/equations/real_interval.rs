//! Interval arithmetic. A span holds the result for all values in its operands' spans, however wide
//! they are.

use std::cmp::Ordering;

use super::dyadic::Dyadic;
use crate::number::proven::Ball;
use crate::sort::CompactSort;

/// Magnitudes beyond two to this power, or below its inverse, are only bounded.
const RANGE_BITS: i64 = 1 << 40;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum End {
    MinusInfinity,
    Finite(Dyadic),
    Infinity,
}

impl From<i64> for End {
    fn from(n: i64) -> Self {
        End::Finite(n.into())
    }
}

impl End {
    pub fn sign(&self) -> Ordering {
        match self {
            End::MinusInfinity => Ordering::Less,
            End::Finite(value) => value.sign(),
            End::Infinity => Ordering::Greater,
        }
    }

    pub fn finite(&self) -> Option<&Dyadic> {
        if let End::Finite(value) = self { Some(value) } else { None }
    }

    fn negated(&self) -> End {
        match self {
            End::MinusInfinity => End::Infinity,
            End::Finite(value) => End::Finite(value.negated()),
            End::Infinity => End::MinusInfinity,
        }
    }

    fn times(&self, other: &End, bits: usize) -> RealInterval {
        match (self, other) {
            (End::Finite(a), End::Finite(b)) => {
                RealInterval::around(a.ball().times(b.ball(), bits), bits)
            }
            // An infinite end stands for finite values, so zero times it is zero.
            _ if self.sign().is_eq() || other.sign().is_eq() => RealInterval::point(0),
            _ => RealInterval::point(End::Infinity).negated_if(self.sign() != other.sign()),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RealInterval {
    pub low: End,
    pub high: End,
}

impl RealInterval {
    pub const ALL: RealInterval = RealInterval { low: End::MinusInfinity, high: End::Infinity };

    pub fn new(low: impl Into<End>, high: impl Into<End>) -> Self {
        RealInterval { low: low.into(), high: high.into() }
    }

    pub fn point(value: impl Into<End>) -> Self {
        let value = value.into();
        RealInterval { low: value.clone(), high: value }
    }

    pub fn between(low: &Dyadic, high: &Dyadic) -> Self {
        RealInterval { low: End::Finite(low.clone()), high: End::Finite(high.clone()) }
    }

    /// For a positive value that is too large to be written.
    pub fn huge() -> Self {
        RealInterval { low: End::Finite(Dyadic::two_to(RANGE_BITS / 2)), high: End::Infinity }
    }

    pub fn around(ball: Ball, bits: usize) -> Self {
        match ball.upper().bits() {
            _ if ball.upper().is_zero() => RealInterval::point(0),
            size if size > RANGE_BITS && ball.lower().bits() > RANGE_BITS / 2 + 1 => {
                RealInterval::huge().negated_if(ball.negative)
            }
            size if size > RANGE_BITS => RealInterval::ALL,
            size if size < -RANGE_BITS => {
                let tiny = Dyadic::two_to(-RANGE_BITS);
                RealInterval::between(&tiny.negated(), &tiny)
            }
            _ => {
                let [low, high] = Dyadic::ends_of(ball, bits).map(End::Finite);
                RealInterval { low, high }
            }
        }
    }

    pub fn finite(&self) -> Option<[&Dyadic; 2]> {
        Some([self.low.finite()?, self.high.finite()?])
    }

    pub fn has_zero(&self) -> bool {
        self.low.sign().is_le() && self.high.sign().is_ge()
    }

    /// The sign that all its values share, if they do.
    pub fn sign(&self) -> Option<Ordering> {
        (self.low.sign() == self.high.sign()).then(|| self.low.sign())
    }

    pub fn hull(self, other: RealInterval) -> RealInterval {
        RealInterval { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn intersection(&self, other: &RealInterval) -> Option<RealInterval> {
        let low = (&self.low).max(&other.low).clone();
        let high = (&self.high).min(&other.high).clone();
        (low <= high).then_some(RealInterval { low, high })
    }

    pub fn negated_if(self, is_wanted: bool) -> RealInterval {
        if is_wanted {
            RealInterval { low: self.high.negated(), high: self.low.negated() }
        } else {
            self
        }
    }

    /// The magnitudes of its values from zero up, and of those below zero, each with whether it is
    /// the negative part.
    pub fn parts_by_sign(&self) -> impl Iterator<Item = (RealInterval, bool)> {
        let is_there =
            [self.high.sign().is_gt() || self.low.sign().is_eq(), self.low.sign().is_lt()];
        let parts = [false, true].into_iter().filter(move |&side| is_there[usize::from(side)]);
        parts.map(|is_negative| {
            let RealInterval { low, high } = self.clone().negated_if(is_negative);
            (RealInterval { low: low.max(0.into()), high }, is_negative)
        })
    }

    pub fn plus(&self, other: &RealInterval, bits: usize) -> RealInterval {
        let sum = |a: &End, b: &End| {
            Some(RealInterval::around(a.finite()?.ball().plus(b.finite()?.ball(), bits), bits))
        };
        RealInterval {
            low: sum(&self.low, &other.low).map_or(End::MinusInfinity, |it| it.low),
            high: sum(&self.high, &other.high).map_or(End::Infinity, |it| it.high),
        }
    }

    pub fn times(&self, other: &RealInterval, bits: usize) -> RealInterval {
        let scaled =
            |factor: &End| self.low.times(factor, bits).hull(self.high.times(factor, bits));
        if other.low == other.high {
            scaled(&other.low)
        } else {
            scaled(&other.low).hull(scaled(&other.high))
        }
    }

    /// The inverses of magnitudes, of which zero has none.
    pub fn inverse_of_magnitudes(&self, bits: usize) -> Option<RealInterval> {
        let inverse = |end: &End| {
            Ball::ONE
                .divided_by(end.finite()?.ball(), bits)
                .ok()
                .map(|it| RealInterval::around(it, bits))
        };
        self.high.sign().is_gt().then(|| RealInterval {
            low: inverse(&self.high).map_or(0.into(), |it| it.low.max(0.into())),
            high: inverse(&self.low).map_or(End::Infinity, |it| it.high),
        })
    }

    pub fn power_of_magnitudes(&self, count: u64, bits: usize) -> RealInterval {
        let power = |end: &End| {
            Some(RealInterval::around(end.finite()?.ball().power(count, bits + 32), bits))
        };
        RealInterval {
            low: power(&self.low).map_or(0.into(), |it| it.low.max(0.into())),
            high: power(&self.high).map_or(End::Infinity, |it| it.high),
        }
    }
}

/// A union of a few spans. Near a pole or a jump, a function skips the values between them.
#[derive(Clone, Debug, Default)]
pub struct Spans(Vec<RealInterval>);

impl From<RealInterval> for Spans {
    fn from(span: RealInterval) -> Self {
        Spans(vec![span])
    }
}

impl FromIterator<RealInterval> for Spans {
    fn from_iter<I: IntoIterator<Item = RealInterval>>(parts: I) -> Self {
        const MAX_PARTS: usize = 4;
        let mut spans: Vec<RealInterval> = parts.into_iter().collect();
        spans.compact_sort_by(|a, b| a.low.cmp(&b.low));
        let is_crowded = spans.len() > MAX_PARTS;
        spans.dedup_by(|next, kept| {
            let is_joined = is_crowded || next.low <= kept.high;
            if is_joined && next.high > kept.high {
                kept.high = next.high.clone();
            }
            is_joined
        });
        Spans(spans)
    }
}

impl Spans {
    pub fn iter(&self) -> impl Iterator<Item = &RealInterval> {
        self.0.iter()
    }

    /// `None` if there are no values.
    pub fn hull(&self) -> Option<RealInterval> {
        Some(RealInterval { low: self.0.first()?.low.clone(), high: self.0.last()?.high.clone() })
    }

    pub fn has_zero(&self) -> bool {
        self.iter().any(RealInterval::has_zero)
    }

    pub fn parts_by_sign(&self) -> impl Iterator<Item = (RealInterval, bool)> {
        self.iter().flat_map(RealInterval::parts_by_sign)
    }

    pub fn combine(
        &self,
        other: &Spans,
        operation: impl Fn(&RealInterval, &RealInterval) -> RealInterval,
    ) -> Spans {
        self.iter().flat_map(|a| other.iter().map(|b| operation(a, b))).collect()
    }

    pub fn inverse(&self, bits: usize) -> Spans {
        let inverse = |(part, is_negative): (RealInterval, bool)| {
            Some(part.inverse_of_magnitudes(bits)?.negated_if(is_negative))
        };
        self.parts_by_sign().filter_map(inverse).collect()
    }
}
