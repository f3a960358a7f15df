//! Finds the zeros of a curve without jumps by dividing its range. A part is dropped once interval
//! arithmetic shows that the curve misses zero there, and is settled once the curve is monotone on it.

use std::cmp::Ordering;
use std::sync::Arc;

use super::asymptotics::Asymptotics;
use super::bracket::{Bracket, Curve, SharedCurve};
use super::cover::{Effort, Obstacle, Part, Verdict, cover};
use super::derivative::differentiate;
use super::dyadic::Dyadic;
use super::enclose::{Enclosing, Enclosure, Regularity, span_of};
use super::findings::{Window, Zeros};
use super::places::placed;
use super::real_interval::RealInterval;
use crate::number::proven::{Expression, Node, NodeId};
use crate::number::types::short_fraction;
use crate::number::{Context, Fault, NumberResult, Symbolic};

/// A solution is tried as a fraction whose denominator has up to this many bits.
const DENOMINATOR_BITS: usize = 128;

struct SmoothCurve {
    expression: Expression,
    /// The nodes that the value is made of. It is the last.
    nodes: Vec<NodeId>,
}

impl SmoothCurve {
    fn of(cx: &Context, whole: &Expression, root: NodeId) -> NumberResult<Self> {
        let (expression, root) = whole.extract(cx, root, |_| None)?;
        Ok(SmoothCurve { nodes: expression.support(&[root]), expression })
    }

    /// All numbers, unless the curve surely has values throughout the span.
    fn over(&self, cx: &Context, span: &RealInterval, bits: usize) -> NumberResult<RealInterval> {
        let found = Enclosing { cx, bits }.nodes(&self.expression, &self.nodes, span)?;
        let defined = found.last().filter(|it| it.regularity == Regularity::Continuous);
        Ok(defined.and_then(|it| it.values.hull()).unwrap_or(RealInterval::ALL))
    }
}

impl Curve for SmoothCurve {
    fn value(&self, cx: &Context, x: &Dyadic, bits: usize) -> NumberResult<RealInterval> {
        self.over(cx, &RealInterval::between(x, x), bits)
    }

    fn is_plainly_zero(&self, cx: &Context, x: &Symbolic) -> NumberResult<bool> {
        match self.expression.value_at(cx, &self.nodes, x, &[]) {
            Err(Fault::Undecided(_) | Fault::Digits | Fault::Overflow) => Ok(false),
            value => Ok(value?.is_some_and(|value| value.is_zero())),
        }
    }

    fn constants(&self) -> &[Symbolic] {
        self.expression.constants()
    }

    fn expression(&self, _: &Context) -> NumberResult<(Expression, NodeId)> {
        Ok((self.expression.clone(), self.nodes.last().copied().unwrap_or_default()))
    }
}

fn settled(zero: Option<Symbolic>) -> Verdict {
    Verdict::Settled(Zeros::at(zero))
}

/// The verdict on a part that has one zero at most, if that has been found.
fn settled_if_found(zero: Option<Symbolic>) -> Verdict {
    if zero.is_some() { settled(zero) } else { Verdict::Open(Obstacle::NearZero) }
}
struct Search<'a> {
    cx: &'a Context,
    curve: Arc<SharedCurve>,
    /// The curve's expression, with the derivative of each node added.
    expression: Expression,
    nodes: Vec<NodeId>,
    root: NodeId,
    slopes: Vec<NodeId>,
    window: &'a Window,
}

/// The zeros of a node in a window. Some may come twice, or lie just outside.
pub fn zeros_by_search(
    cx: &Context,
    expression: &Expression,
    root: NodeId,
    window: &Window,
    effort: &mut Effort,
) -> NumberResult<Zeros> {
    let curve = SmoothCurve::of(cx, expression, root)?;
    let root = curve.nodes[curve.nodes.len() - 1];
    let mut expression = curve.expression.clone();
    let slopes = differentiate(cx, &mut expression)?;
    let curve = SharedCurve::new(cx, curve, expression.bytes());
    let nodes = (0..expression.len()).collect();
    let search = Search { cx, curve, expression, nodes, root, slopes, window };
    cover(cx, window, effort, search.nodes.len(), |part, effort| {
        let verdict = search.examine(part)?;
        if matches!(&verdict, Verdict::Settled(found) if !found.points.is_empty()) {
            effort.note_solution();
        }
        Ok(verdict)
    })
}

/// The zero of a curve that is known to have just one in a window, and opposite signs at its ends.
pub fn only_zero(
    cx: &Context,
    expression: &Expression,
    root: NodeId,
    window: &Window,
) -> NumberResult<Symbolic> {
    let curve = SharedCurve::new(cx, SmoothCurve::of(cx, expression, root)?, expression.bytes());
    let Part { low, high } = Part::around(cx, window)?;
    Bracket::new(cx, curve, [low, high])?.into_value(cx, &[], DENOMINATOR_BITS)
}

impl Search<'_> {
    fn examine(&self, part: &Part) -> NumberResult<Verdict> {
        let cx = self.cx;
        let bits = part.working_bits();
        let found = Enclosing { cx, bits }.nodes(&self.expression, &self.nodes, &part.span())?;
        let Enclosure { values, regularity, .. } = &found[self.root];
        if !values.has_zero() {
            return Ok(settled(None));
        }
        let has_negative_base = |&id: &NodeId| match self.expression[id] {
            Node::Power(base, _, rule) => {
                rule.varies()
                    && found[base].values.iter().any(|span| span.low.sign().is_lt())
                    && found[id].regularity == Regularity::Broken
            }
            _ => false,
        };
        if self.nodes[..=self.root].iter().any(has_negative_base) {
            return self.beside_break(part, Obstacle::NegativeBase);
        }
        let slope_of =
            |id: NodeId| found[self.slopes[id]].values.hull().unwrap_or(RealInterval::ALL);
        // Where each operand that meets the edge of a domain is monotone, the curve is in one piece.
        let is_connected = *regularity != Regularity::Broken
            && (found[..=self.root].iter().filter_map(|it| it.clipped_operand))
                .all(|id| !slope_of(id).has_zero());
        if !is_connected {
            return self.beside_break(part, Obstacle::Break);
        }
        let slope = slope_of(self.root);
        let is_smooth = *regularity == Regularity::Continuous && slope.finite().is_some();
        let never_turns = slope.low.sign().is_ge() || slope.high.sign().is_le();
        if slope.has_zero() && !(is_smooth && never_turns) {
            if !is_smooth {
                return self.beside_break(part, Obstacle::NearZero);
            }
            if self.misses_zero(part, &slope)? {
                return Ok(settled(None));
            }
            return Ok(settled_if_found(self.multiple_zero(part)?));
        }
        let at_ends = [
            self.curve.curve.value(cx, &part.low, bits)?,
            self.curve.curve.value(cx, &part.high, bits)?,
        ];
        let signs = at_ends.each_ref().map(|value| value.sign().filter(|it| it.is_ne()));
        match signs {
            [Some(first), Some(second)] if first == second => Ok(settled(None)),
            [Some(_), Some(_)] if at_ends.iter().any(|value| value.finite().is_none()) => {
                Ok(Verdict::Open(Obstacle::NearZero))
            }
            [Some(_), Some(_)] => {
                let bracket =
                    Bracket::new(cx, self.curve.clone(), [part.low.clone(), part.high.clone()])?;
                bracket
                    .into_value(cx, self.window, DENOMINATOR_BITS)
                    .map(|zero| settled(Some(zero)))
            }
            // A smooth curve that never turns can only be level if it is so throughout.
            [None, None] if slope.has_zero() => Ok(Verdict::Open(Obstacle::NearZero)),
            _ => match self.exact_zero(part, signs)? {
                None if !is_smooth => self.beside_break(part, Obstacle::NearZero),
                zero => Ok(settled_if_found(zero)),
            },
        }
    }

    /// Settles a narrow part around an end of the window or a short fraction, if the leading terms on
    /// either side of that place show that there is no other zero.
    fn beside_break(&self, part: &Part, obstacle: Obstacle) -> NumberResult<Verdict> {
        /// Series cost much more than enclosures, so they are tried only at these degrees of fineness.
        const TRIED_FINENESS: [i64; 5] = [8, 16, 32, 64, 128];
        let cx = self.cx;
        if !TRIED_FINENESS.contains(&part.fineness()) {
            return Ok(Verdict::Open(obstacle));
        }
        let asymptotics = Asymptotics { cx, expression: &self.expression, root: self.root };
        let width_bits = part.high.bits_between(&part.low);
        for place in self.exact_places(part)? {
            let is_clear = |end: Symbolic, direction, limit: &Symbolic| {
                Ok::<_, Fault>(
                    end.is_same(&place)
                        || limit.is_same(&place)
                        || asymptotics.misses_zero_beside(&place, direction, width_bits)?,
                )
            };
            let [low, high] = part.window(cx)?;
            if is_clear(low, -1, &self.window[0])? && is_clear(high, 1, &self.window[1])? {
                let value = self.expression.value_at(
                    cx,
                    &self.expression.support(&[self.root]),
                    &place,
                    &[],
                );
                let sign = value.and_then(|value| value.map(|value| value.sign(cx)).transpose());
                return Ok(settled(
                    (placed(cx, &place, sign)? == Some(Ordering::Equal)).then_some(place),
                ));
            }
        }
        Ok(Verdict::Open(obstacle))
    }

    /// The ends of the window that lie in a part, and a short fraction if it has one.
    fn exact_places(&self, part: &Part) -> NumberResult<Vec<Symbolic>> {
        let cx = self.cx;
        let mut places = Vec::new();
        for end in self.window {
            let span = span_of(cx, end, 2 * part.working_bits() + 400)?;
            if span.intersection(&part.span()).as_ref() == Some(&span) {
                places.push(end.clone());
            }
        }
        let ends = [part.low.to_exact(cx)?, part.high.to_exact(cx)?];
        places.extend(short_fraction(&ends, part.fineness() as u64 / 3)?.map(Symbolic::from));
        Ok(places)
    }

    /// By the mean value theorem, from the value in the middle and the slope.
    fn misses_zero(&self, part: &Part, slope: &RealInterval) -> NumberResult<bool> {
        let bits = part.working_bits();
        let middle =
            part.low.plus(&part.high, bits).shifted(-1).clamp(part.low.clone(), part.high.clone());
        let offsets =
            part.span().plus(&RealInterval::between(&middle, &middle).negated_if(true), bits);
        let value = self.curve.curve.value(self.cx, &middle, bits)?;
        Ok(!value.plus(&slope.times(&offsets, bits), bits).has_zero())
    }

    /// Looks for a short fraction at which the curve and its first derivatives are exactly zero. If the
    /// next derivative is nowhere zero in the part, then by Taylor's theorem the curve has no other.
    fn multiple_zero(&self, part: &Part) -> NumberResult<Option<Symbolic>> {
        const MAX_ORDER: usize = 5;
        const MAX_NODES: usize = 2000;
        const TRIED_FINENESS: std::ops::Range<i64> = 4..64;
        let cx = self.cx;
        if !TRIED_FINENESS.contains(&part.fineness()) || self.expression.len() > MAX_NODES {
            return Ok(None);
        }
        let ends = [part.low.to_exact(cx)?, part.high.to_exact(cx)?];
        let Some(x) = short_fraction(&ends, part.fineness() as u64 / 3)?.map(Symbolic::from) else {
            return Ok(None);
        };
        let mut curve = SmoothCurve::of(cx, &self.expression, self.root)?;
        for _ in 0..MAX_ORDER {
            if curve.nodes.len() > MAX_NODES || !curve.is_plainly_zero(cx, &x)? {
                break;
            }
            let SmoothCurve { mut expression, nodes } = curve;
            let slopes = differentiate(cx, &mut expression)?;
            curve = SmoothCurve::of(cx, &expression, slopes[nodes[nodes.len() - 1]])?;
            if !curve.over(cx, &part.span(), part.working_bits())?.has_zero() {
                return Ok(Some(x));
            }
        }
        Ok(None)
    }

    /// Looks for the one zero that a monotone curve can have, where its sign at an end is not known. It
    /// may be that end, an end of the window, or a short fraction at the edge of a domain.
    fn exact_zero(
        &self,
        part: &Part,
        signs: [Option<Ordering>; 2],
    ) -> NumberResult<Option<Symbolic>> {
        let cx = self.cx;
        let unsigned_ends =
            part.window(cx)?.into_iter().zip(signs).filter(|(_, sign)| sign.is_none());
        let candidates =
            self.exact_places(part)?.into_iter().chain(unsigned_ends.map(|(end, _)| end));
        for candidate in candidates {
            if self.curve.curve.is_plainly_zero(cx, &candidate)? {
                return Ok(Some(candidate));
            }
        }
        Ok(None)
    }
}
