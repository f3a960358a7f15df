//! One solution between two points at which a continuous curve has opposite signs. It becomes a
//! symbol whose digits can be had to any precision.

use std::cmp::Ordering;
use std::sync::{Arc, Mutex, PoisonError};

use super::dyadic::Dyadic;
use super::enclose::span_of;
use super::places::undecided_near;
use super::real_interval::RealInterval;
use crate::number::proven::{
    Ball, EnclosureResult, Expression, IsolatedZero, Magnitude, NodeId, Refine,
};
use crate::number::types::short_fraction;
use crate::number::{Context, MemoryMeter, NumberResult, Symbolic};

pub trait Curve: Send + Sync {
    /// A span around the value at a point, worked out with so many bits.
    fn value(&self, cx: &Context, x: &Dyadic, bits: usize) -> NumberResult<RealInterval>;
    /// Whether exact arithmetic shows at once that the value is zero.
    fn is_plainly_zero(&self, cx: &Context, x: &Symbolic) -> NumberResult<bool>;
    /// The exact values that the curve is made of.
    fn constants(&self) -> &[Symbolic];
    /// The curve as an expression, with the node that is its value.
    fn expression(&self, cx: &Context) -> NumberResult<(Expression, NodeId)>;
}

/// A curve that solutions keep, and so counts toward the memory limit.
pub struct SharedCurve {
    pub curve: Box<dyn Curve>,
    bytes: usize,
    memory: MemoryMeter,
}

impl SharedCurve {
    pub fn new(cx: &Context, curve: impl Curve + 'static, bytes: usize) -> Arc<Self> {
        cx.memory.add_shared(bytes);
        Arc::new(SharedCurve { curve: Box::new(curve), bytes, memory: cx.memory.clone() })
    }
}

impl Drop for SharedCurve {
    fn drop(&mut self) {
        self.memory.remove_shared(self.bytes);
    }
}

/// Working precision is raised by at most this many bits to find the sign at one point.
const MAX_SPARE_BITS: usize = 1 << 17;

#[derive(Clone)]
struct Sample {
    x: Dyadic,
    /// Not far from the curve's value, and of its sign.
    y: Dyadic,
}

struct Narrowing {
    ends: [Sample; 2],
    /// The bits that the next step tries to gain.
    gain: i64,
    /// The bits that the curve's evaluation has been found to lose.
    spare_bits: usize,
}

pub struct Bracket {
    curve: Arc<SharedCurve>,
    /// The two points that it started from.
    ends: [Dyadic; 2],
    state: Mutex<Narrowing>,
}

impl Narrowing {
    /// Evaluates the curve at a point of which `digits` bits matter, with more bits until it has a sign.
    /// `None` if that takes many more, so that the point may be the solution itself.
    fn sample(
        &mut self,
        cx: &Context,
        curve: &dyn Curve,
        x: Dyadic,
        digits: usize,
    ) -> NumberResult<Option<Sample>> {
        for _ in 0..2 {
            let value = curve.value(cx, &x, digits + self.spare_bits)?;
            if let Some([low, high]) = value.finite()
                && value.sign().is_some()
            {
                return Ok(Some(Sample { y: low.plus(high, digits + 8).shifted(-1), x }));
            }
            self.spare_bits = (self.spare_bits * 3 / 2).min(MAX_SPARE_BITS);
        }
        Ok(None)
    }

    /// Abbott's quadratic interval refinement. It tests a short stretch around the secant's guess, and
    /// asks for twice as many bits each time that the solution is in it.
    fn step(
        &mut self,
        cx: &Context,
        curve: &dyn Curve,
        wanted_width_bits: i64,
    ) -> NumberResult<()> {
        let [low, high] = self.ends.clone();
        let width_bits = high.x.bits_between(&low.x);
        let gain = self.gain.min(width_bits - wanted_width_bits + 3).max(2);
        let digits = (low.x.bits().max(high.x.bits()) - width_bits + 3 * gain).max(0) as usize + 16;
        let points = if gain == 2 {
            let middle = Dyadic::split_point(&low.x, &high.x);
            [
                middle.clone(),
                Dyadic::split_point(&low.x, &middle),
                Dyadic::split_point(&middle, &high.x),
            ]
            .to_vec()
        } else {
            let share = low.y.ball().divided_by(&low.y.ball().minus(high.y.ball(), digits), digits);
            let way = high
                .x
                .ball()
                .minus(low.x.ball(), digits)
                .times(&share.unwrap_or(Ball::ONE), digits);
            let guess =
                low.x.plus(&Dyadic::midpoint_of(way), digits).rounded_to(width_bits - gain - 4);
            let reach = Dyadic::two_to(width_bits - gain - 1);
            [reach.negated(), reach].map(|offset| guess.plus(&offset, digits)).to_vec()
        };
        for x in points {
            let [low, high] = &self.ends;
            if x <= low.x || high.x <= x {
                continue;
            }
            match self.sample(cx, curve, x, digits)? {
                Some(root) if root.y.sign().is_eq() => self.ends = [root.clone(), root],
                Some(sample) => {
                    let side = usize::from(sample.y.sign() != self.ends[0].y.sign());
                    self.ends[side] = sample;
                }
                None => {}
            }
        }
        let [new_low, new_high] = &self.ends;
        if self.spare_bits == MAX_SPARE_BITS
            && (&new_low.x, &new_high.x) == (&low.x, &high.x)
            && gain == 2
        {
            return Err(undecided_near(cx, &low.x.to_symbolic(cx)?));
        }
        let has_hit = new_high.x.bits_between(&new_low.x) <= width_bits - gain + 1;
        self.gain = if has_hit { 2 * gain } else { gain / 2 };
        Ok(())
    }
}

impl Refine for Bracket {
    fn enclose(&self, cx: &Context, bits: usize) -> EnclosureResult {
        let [low, high] = self.narrowed(cx, bits)?;
        Ok(low.ball().clone().widened(if low == high {
            Magnitude::ZERO
        } else {
            Magnitude::two_to(high.bits_between(&low))
        }))
    }

    fn equation(&self, cx: &Context) -> NumberResult<IsolatedZero> {
        let (expression, root) = self.curve.curve.expression(cx)?;
        let [low, high] = &self.ends;
        Ok(IsolatedZero { expression, root, ends: [low.to_symbolic(cx)?, high.to_symbolic(cx)?] })
    }
}

impl Bracket {
    /// The curve has one zero between the two points, and its signs there are opposite and not zero.
    pub fn new(cx: &Context, curve: Arc<SharedCurve>, ends: [Dyadic; 2]) -> NumberResult<Self> {
        let unsampled = ends.clone().map(|x| Sample { x, y: 0.into() });
        let mut state = Narrowing { ends: unsampled, gain: 2, spare_bits: 48 };
        for (side, x) in ends.iter().enumerate() {
            state.ends[side] = loop {
                match state.sample(cx, &*curve.curve, x.clone(), 16)? {
                    Some(sample) => break sample,
                    None if state.spare_bits < MAX_SPARE_BITS => {}
                    None => return Err(undecided_near(cx, &x.to_symbolic(cx)?)),
                }
            };
        }
        debug_assert_eq!(state.ends[0].y.sign(), state.ends[1].y.sign().reverse());
        debug_assert_ne!(state.ends[0].y.sign(), Ordering::Equal);
        Ok(Bracket { curve, ends, state: Mutex::new(state) })
    }

    /// Two points around the solution that agree to so many bits, unless it is very near zero.
    fn narrowed(&self, cx: &Context, bits: usize) -> NumberResult<[Dyadic; 2]> {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        loop {
            let [low, high] = state.ends.clone().map(|end| end.x);
            let wanted = low.bits().min(high.bits()).max(-(bits as i64)) - bits as i64;
            if low == high || high.bits_between(&low) <= wanted {
                return Ok([low, high]);
            }
            state.step(cx, &*self.curve.curve, wanted)?;
        }
    }

    /// The solution. It is exact if it is one of `candidates`, or a fraction whose denominator has at
    /// most `denominator_bits`.
    pub fn into_value(
        self,
        cx: &Context,
        candidates: &[Symbolic],
        denominator_bits: usize,
    ) -> NumberResult<Symbolic> {
        /// Beyond two to this power, no fraction is looked for.
        const MAX_MAGNITUDE_BITS: i64 = 1 << 14;
        let [outer_low, outer_high] = self.narrowed(cx, 0)?;
        let magnitude = self.narrowed(cx, 8)?[0].bits().clamp(0, MAX_MAGNITUDE_BITS) as usize;
        let bits = magnitude + 2 * denominator_bits + 32;
        let [low, high] = self.narrowed(cx, bits)?;
        if low.bits() < MAX_MAGNITUDE_BITS {
            let ends = [low.to_exact(cx)?, high.to_exact(cx)?];
            if low == high {
                return Ok(ends[0].clone().into());
            }
            if let Some(fraction) =
                short_fraction(&ends, denominator_bits as u64)?.map(Symbolic::from)
                && self.curve.curve.is_plainly_zero(cx, &fraction)?
            {
                return Ok(fraction);
            }
        }
        let outer = RealInterval::between(&outer_low, &outer_high);
        for candidate in candidates {
            let span = span_of(cx, candidate, 2 * bits)?;
            if span.intersection(&outer).as_ref() == Some(&span)
                && span.intersection(&RealInterval::between(&low, &high)).is_some()
                && self.curve.curve.is_plainly_zero(cx, candidate)?
            {
                return Ok(candidate.clone());
            }
        }
        let curve = self.curve.clone();
        Symbolic::root(cx, Box::new(self), curve.curve.constants())
    }
}
