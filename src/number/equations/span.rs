//! Interval arithmetic. A span holds the result for all values in its operands' spans, however wide
//! they are.

use std::cmp::Ordering;

use super::dyadic::Dyadic;
use crate::number::proven::Ball;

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

    fn times(&self, other: &End, bits: usize) -> Span {
        match (self, other) {
            (End::Finite(a), End::Finite(b)) => Span::around(a.ball().times(b.ball(), bits), bits),
            // An infinite end stands for finite values, so zero times it is zero.
            _ if self.sign().is_eq() || other.sign().is_eq() => Span::point(0),
            _ => Span::point(End::Infinity).negated_if(self.sign() != other.sign()),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    pub low: End,
    pub high: End,
}

impl Span {
    pub const ALL: Span = Span { low: End::MinusInfinity, high: End::Infinity };

    pub fn new(low: impl Into<End>, high: impl Into<End>) -> Self {
        Span { low: low.into(), high: high.into() }
    }

    pub fn point(value: impl Into<End>) -> Self {
        let value = value.into();
        Span { low: value.clone(), high: value }
    }

    pub fn between(low: &Dyadic, high: &Dyadic) -> Self {
        Span { low: End::Finite(low.clone()), high: End::Finite(high.clone()) }
    }

    /// For a positive value that is too large to be written.
    pub fn huge() -> Self {
        Span { low: End::Finite(Dyadic::two_to(RANGE_BITS / 2)), high: End::Infinity }
    }

    pub fn around(ball: Ball, bits: usize) -> Self {
        match ball.upper().bits() {
            _ if ball.upper().is_zero() => Span::point(0),
            size if size > RANGE_BITS && ball.lower().bits() > RANGE_BITS / 2 + 1 => {
                Span::huge().negated_if(ball.negative)
            }
            size if size > RANGE_BITS => Span::ALL,
            size if size < -RANGE_BITS => {
                let tiny = Dyadic::two_to(-RANGE_BITS);
                Span::between(&tiny.negated(), &tiny)
            }
            _ => {
                let [low, high] = Dyadic::ends_of(ball, bits).map(End::Finite);
                Span { low, high }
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

    pub fn hull(self, other: Span) -> Span {
        Span { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn intersection(&self, other: &Span) -> Option<Span> {
        let low = (&self.low).max(&other.low).clone();
        let high = (&self.high).min(&other.high).clone();
        (low <= high).then_some(Span { low, high })
    }

    pub fn negated_if(self, is_wanted: bool) -> Span {
        if is_wanted { Span { low: self.high.negated(), high: self.low.negated() } } else { self }
    }

    /// The magnitudes of its values from zero up, and of those below zero, each with whether it is
    /// the negative part.
    pub fn parts_by_sign(&self) -> impl Iterator<Item = (Span, bool)> {
        let is_there =
            [self.high.sign().is_gt() || self.low.sign().is_eq(), self.low.sign().is_lt()];
        let parts = [false, true].into_iter().filter(move |&side| is_there[usize::from(side)]);
        parts.map(|is_negative| {
            let Span { low, high } = self.clone().negated_if(is_negative);
            (Span { low: low.max(0.into()), high }, is_negative)
        })
    }

    pub fn plus(&self, other: &Span, bits: usize) -> Span {
        let sum = |a: &End, b: &End| {
            Some(Span::around(a.finite()?.ball().plus(b.finite()?.ball(), bits), bits))
        };
        Span {
            low: sum(&self.low, &other.low).map_or(End::MinusInfinity, |it| it.low),
            high: sum(&self.high, &other.high).map_or(End::Infinity, |it| it.high),
        }
    }

    pub fn times(&self, other: &Span, bits: usize) -> Span {
        let scaled =
            |factor: &End| self.low.times(factor, bits).hull(self.high.times(factor, bits));
        if other.low == other.high {
            scaled(&other.low)
        } else {
            scaled(&other.low).hull(scaled(&other.high))
        }
    }

    /// The inverses of magnitudes, of which zero has none.
    pub fn inverse_of_magnitudes(&self, bits: usize) -> Option<Span> {
        let inverse = |end: &End| {
            Ball::ONE.divided_by(end.finite()?.ball(), bits).ok().map(|it| Span::around(it, bits))
        };
        self.high.sign().is_gt().then(|| Span {
            low: inverse(&self.high).map_or(0.into(), |it| it.low.max(0.into())),
            high: inverse(&self.low).map_or(End::Infinity, |it| it.high),
        })
    }

    pub fn power_of_magnitudes(&self, count: u64, bits: usize) -> Span {
        let power =
            |end: &End| Some(Span::around(end.finite()?.ball().power(count, bits + 32), bits));
        Span {
            low: power(&self.low).map_or(0.into(), |it| it.low.max(0.into())),
            high: power(&self.high).map_or(End::Infinity, |it| it.high),
        }
    }
}

/// A union of a few spans. Near a pole or a jump, a function skips the values between them.
#[derive(Clone, Debug, Default)]
pub struct Spans(Vec<Span>);

impl From<Span> for Spans {
    fn from(span: Span) -> Self {
        Spans(vec![span])
    }
}

impl FromIterator<Span> for Spans {
    fn from_iter<I: IntoIterator<Item = Span>>(parts: I) -> Self {
        const MAX_PARTS: usize = 4;
        let mut spans: Vec<Span> = parts.into_iter().collect();
        spans.sort_by(|a, b| a.low.cmp(&b.low));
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
    pub fn iter(&self) -> impl Iterator<Item = &Span> {
        self.0.iter()
    }

    /// `None` if there are no values.
    pub fn hull(&self) -> Option<Span> {
        Some(Span { low: self.0.first()?.low.clone(), high: self.0.last()?.high.clone() })
    }

    pub fn has_zero(&self) -> bool {
        self.iter().any(Span::has_zero)
    }

    pub fn parts_by_sign(&self) -> impl Iterator<Item = (Span, bool)> {
        self.iter().flat_map(Span::parts_by_sign)
    }

    pub fn combine(&self, other: &Spans, operation: impl Fn(&Span, &Span) -> Span) -> Spans {
        self.iter().flat_map(|a| other.iter().map(|b| operation(a, b))).collect()
    }

    pub fn inverse(&self, bits: usize) -> Spans {
        let inverse = |(part, is_negative): (Span, bool)| {
            Some(part.inverse_of_magnitudes(bits)?.negated_if(is_negative))
        };
        self.parts_by_sign().filter_map(inverse).collect()
    }
}
