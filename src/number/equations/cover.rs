//! Divides a window until each part of it is settled.
//!
//! The one loop here owns the parts. A method sees one at a time, and can only settle the whole of it
//! or ask for its halves. A part for which the effort runs out becomes a gap. So no method can stop
//! early and have the rest pass for empty.

use super::dyadic::Dyadic;
use super::enclose::span_of;
use super::findings::{Range, Window, Zeros, with_gap_if_undecided};
use super::places::shown;
use super::real_interval::RealInterval;
use crate::number::{Context, EquationFault, Fault, Number, NumberResult};
use crate::sort::CompactSort;

/// A part is not divided below this many bits of its magnitude, or of one.
const MAX_FINENESS: i64 = 1200;
/// Effort that runs out on a wider part has gone into a long stretch, and not into one place.
const PINPOINT_FINENESS: i64 = 24;

/// The work done since the latest solution was found, in operations at low precision.
pub struct Effort {
    spent: usize,
    limit: usize,
    failures: usize,
}

impl Effort {
    /// About a second's worth.
    pub const FULL: Effort = Effort { spent: 0, limit: 700_000, failures: 0 };
    /// For a first try, where another method is left.
    pub const BRIEF: Effort = Effort { limit: 20_000, ..Effort::FULL };

    /// Tells whether the work may be done.
    pub fn spend(&mut self, cost: usize) -> bool {
        self.spent += cost;
        self.spent <= self.limit
    }

    /// Past a failure a solution earns no more effort, since they may crowd there without end.
    pub fn note_solution(&mut self) {
        const NARROWING_COST: usize = 4000;
        self.spent = if self.failures == 0 { 0 } else { self.spent + NARROWING_COST };
    }
    /// The first few failures leave a little effort for the solutions elsewhere.
    pub fn note_failure(&mut self) {
        const MAX_FAILURES: usize = 3;
        self.failures += 1;
        self.spent = self.limit - if self.failures <= MAX_FAILURES { self.limit / 16 } else { 0 };
    }
}

#[derive(Clone)]
pub struct Part {
    pub low: Dyadic,
    pub high: Dyadic,
}

impl Part {
    /// A part that holds a window, and hardly more.
    pub fn around(cx: &Context, [low, high]: &Window) -> NumberResult<Self> {
        const BITS: usize = 400;
        let span = span_of(cx, low, BITS)?.hull(span_of(cx, high, BITS)?);
        let [low, high] = span.finite().ok_or(Fault::Overflow)?;
        Ok(Part { low: low.clone(), high: high.clone() })
    }

    pub fn span(&self) -> RealInterval {
        RealInterval::between(&self.low, &self.high)
    }

    pub fn window(&self, cx: &Context) -> NumberResult<Window> {
        Ok([self.low.to_symbolic(cx)?, self.high.to_symbolic(cx)?])
    }

    pub fn fineness(&self) -> i64 {
        (self.low.bits().max(self.high.bits()).max(0) - self.high.bits_between(&self.low))
            .clamp(0, MAX_FINENESS)
    }

    /// Near a double root, telling values from zero takes twice the bits that tell points apart.
    pub fn working_bits(&self) -> usize {
        96 + 2 * self.fineness() as usize
    }

    /// Where it is, for a message.
    fn place(&self, cx: &Context) -> NumberResult<Number> {
        let is_at_zero = [&self.low, &self.high].iter().any(|end| end.bits() < -MAX_FINENESS / 8);
        let place = if is_at_zero { 0.into() } else { Dyadic::split_point(&self.low, &self.high) };
        shown(cx, &place.to_symbolic(cx)?)
    }
}

/// Why a part is not settled yet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Obstacle {
    /// The curve comes near zero, and is not known to be monotone.
    NearZero,
    /// There may be a pole, a jump or the edge of a domain.
    Break,
    /// A negative number may have an exponent that varies.
    NegativeBase,
}

pub enum Verdict {
    Settled(Zeros),
    Open(Obstacle),
}

/// The account of a window. Looking at a part costs as much as `node_count` operations.
pub fn cover(
    cx: &Context,
    window: &Window,
    effort: &mut Effort,
    node_count: usize,
    mut examine: impl FnMut(&Part, &mut Effort) -> NumberResult<Verdict>,
) -> NumberResult<Zeros> {
    let mut zeros = Zeros::default();
    // Breaks come first, since zeros may crowd around one without end, as those of sin(1/X) do at 0.
    let mut near_breaks = vec![Part::around(cx, window)?];
    let mut others = Vec::new();
    while let Some(part) = near_breaks.pop().or_else(|| others.pop()) {
        let range = || part.window(cx).map(Range::from);
        let obstacle = match examine(&part, effort) {
            Ok(Verdict::Open(obstacle)) => obstacle,
            Ok(Verdict::Settled(found)) => {
                zeros.merge(found);
                continue;
            }
            Err(fault) => {
                zeros.merge(with_gap_if_undecided(Err(fault), range)?);
                effort.note_failure();
                continue;
            }
        };
        let cost = (node_count + 4) * (1 + part.working_bits().pow(2) / 100_000);
        if effort.spend(cost) && part.fineness() < MAX_FINENESS {
            let middle = Dyadic::split_point(&part.low, &part.high);
            let pending =
                if obstacle == Obstacle::NearZero { &mut others } else { &mut near_breaks };
            pending.push(Part { low: middle.clone(), high: part.high });
            pending.push(Part { low: part.low, high: middle });
            continue;
        }
        let reason = match obstacle {
            Obstacle::NearZero if part.fineness() < PINPOINT_FINENESS => EquationFault::StayClose,
            Obstacle::NearZero => EquationFault::Undecided,
            Obstacle::Break => EquationFault::UndecidedAtBreak,
            Obstacle::NegativeBase => EquationFault::NegativeBase,
        };
        zeros.merge(Zeros::unknown_in(&range()?, reason(part.place(cx)?)));
        // What effort is left goes to the wide parts, and not to the neighbours of this one.
        effort.note_failure();
        others.append(&mut near_breaks);
        others.compact_sort_by(|a, b| b.fineness().cmp(&a.fineness()));
    }
    Ok(zeros)
}
