//! What a method has found out about a range.

use std::cmp::Ordering;

use super::places::compare;
use crate::number::{Context, EquationFault, Fault, NumberResult, Symbolic};

/// The two ends of a finite range.
pub type Window = [Symbolic; 2];

/// A range that may lack an end on either side.
#[derive(Clone, Default)]
pub struct Range {
    pub low: Option<Symbolic>,
    pub high: Option<Symbolic>,
}

impl From<Window> for Range {
    fn from([low, high]: Window) -> Self {
        Range { low: Some(low), high: Some(high) }
    }
}

impl Range {
    pub fn window(&self) -> Option<Window> {
        Some([self.low.clone()?, self.high.clone()?])
    }

    pub fn ends(&self) -> impl Iterator<Item = &Symbolic> {
        self.low.iter().chain(&self.high)
    }

    /// Whether a place lies within, with the ends counted.
    pub fn contains(&self, cx: &Context, x: &Symbolic) -> NumberResult<bool> {
        self.has(cx, x, Ordering::is_le)
    }

    pub fn contains_strictly(&self, cx: &Context, x: &Symbolic) -> NumberResult<bool> {
        self.has(cx, x, Ordering::is_lt)
    }

    fn has(
        &self,
        cx: &Context,
        x: &Symbolic,
        is_in_order: fn(Ordering) -> bool,
    ) -> NumberResult<bool> {
        let is_before = |a, b| compare(cx, a, b).map(is_in_order);
        Ok(self.low.as_ref().map_or(Ok(true), |low| is_before(low, x))?
            && self.high.as_ref().map_or(Ok(true), |high| is_before(x, high))?)
    }

    pub fn is_same(&self, other: &Range) -> bool {
        let is_same = |a: &Option<Symbolic>, b: &Option<Symbolic>| match (a, b) {
            (Some(a), Some(b)) => a.is_same(b),
            _ => a.is_none() && b.is_none(),
        };
        is_same(&self.low, &other.low) && is_same(&self.high, &other.high)
    }
}

/// An account of a whole range: every zero in it is one of the points, or lies in a stretch or a gap.
#[derive(Default)]
#[must_use]
pub struct Zeros {
    pub points: Vec<Symbolic>,
    /// Ranges on which the equation, or one piece of it, has turned out to be an identity.
    pub stretches: Vec<Range>,
    /// Ranges that stayed undecided, each with the reason.
    pub gaps: Vec<(Range, EquationFault)>,
}

impl Zeros {
    pub fn at(points: impl IntoIterator<Item = Symbolic>) -> Self {
        Zeros { points: points.into_iter().collect(), ..Zeros::default() }
    }

    pub fn throughout(range: &Range) -> Self {
        Zeros { stretches: vec![range.clone()], ..Zeros::default() }
    }

    pub fn unknown_in(range: &Range, reason: EquationFault) -> Self {
        Zeros { gaps: vec![(range.clone(), reason)], ..Zeros::default() }
    }

    /// Takes over all that another account has, so that no part of it can be forgotten.
    pub fn merge(&mut self, Zeros { points, stretches, gaps }: Zeros) {
        self.points.extend(points);
        self.stretches.extend(stretches);
        self.gaps.extend(gaps);
    }

    /// The same account with only those points that pass a test.
    pub fn with_points_where(
        mut self,
        mut test: impl FnMut(&Symbolic) -> NumberResult<bool>,
    ) -> NumberResult<Self> {
        for point in std::mem::take(&mut self.points) {
            if test(&point)? {
                self.points.push(point);
            }
        }
        Ok(self)
    }
}

/// Makes a gap of a range in which a question about some place has stayed open.
pub fn with_gap_if_undecided(
    found: NumberResult<Zeros>,
    range: impl FnOnce() -> NumberResult<Range>,
) -> NumberResult<Zeros> {
    match found {
        Err(Fault::Equation(fault)) if matches!(*fault, EquationFault::Undecided(_)) => {
            Ok(Zeros::unknown_in(&range()?, *fault))
        }
        found => found,
    }
}

pub fn is_undecided(fault: &Fault) -> bool {
    match fault {
        Fault::Equation(fault) => matches!(**fault, EquationFault::Undecided(_)),
        fault => matches!(fault, Fault::Undecided(_)),
    }
}
