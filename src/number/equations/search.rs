//! Finds the zeros of a curve without jumps by dividing its range. A part is dropped once interval
//! arithmetic shows that the curve misses zero there, and is settled once the curve is monotone on it.

use std::cmp::Ordering;
use std::sync::Arc;

use super::bracket::{Bracket, Curve, SharedCurve, short_fraction};
use super::derivative::differentiate;
use super::dyadic::Dyadic;
use super::enclose::{Enclosing, Enclosure, Regularity, span_of};
use super::places::undecided_near;
use super::real_interval::RealInterval;
use crate::number::proven::{Expression, NodeId};
use crate::number::{Context, Fault, NumberResult, Symbolic};

/// A part is not divided below this many bits of its magnitude, or of one.
const MAX_FINENESS: i64 = 1200;
/// The work that may be done without finding a solution, in operations at low precision. It takes
/// about a second.
const MAX_EFFORT: usize = 700_000;
/// A solution is tried as a fraction whose denominator has up to this many bits.
const DENOMINATOR_BITS: usize = 128;

/// The two ends of a range, both included.
pub type Window = [Symbolic; 2];

/// The work done since the latest solution was found.
#[derive(Default)]
pub struct Effort(usize);

/// One part of the range.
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

    fn fineness(&self) -> i64 {
        (self.low.bits().max(self.high.bits()).max(0) - self.high.bits_between(&self.low))
            .clamp(0, MAX_FINENESS)
    }

    /// Near a double root, telling values from zero takes twice the bits that tell points apart.
    pub fn working_bits(&self) -> usize {
        96 + 2 * self.fineness() as usize
    }

    /// The two halves, the right one first, as a stack wants them. It fails if dividing has gone too far.
    pub fn halves(
        &self,
        cx: &Context,
        effort: &mut Effort,
        node_count: usize,
    ) -> NumberResult<[Part; 2]> {
        let middle = Dyadic::split_point(&self.low, &self.high);
        effort.0 += (node_count + 4) * (1 + self.working_bits().pow(2) / 100_000);
        if self.fineness() == MAX_FINENESS || effort.0 > MAX_EFFORT {
            let ends = [&self.low, &self.high];
            let place = if ends.iter().any(|end| end.bits() < -MAX_FINENESS / 8) {
                0.into()
            } else {
                middle
            };
            return Err(undecided_near(cx, &place.to_symbolic(cx)?));
        }
        Ok([
            Part { low: middle.clone(), high: self.high.clone() },
            Part { low: self.low.clone(), high: middle },
        ])
    }
}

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
}

/// What is known of the zeros in a part.
enum Verdict {
    None,
    One(Symbolic),
    Open,
    /// Open, and the part may hold a pole or another break in the curve.
    Broken,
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
) -> NumberResult<Vec<Symbolic>> {
    let curve = SmoothCurve::of(cx, expression, root)?;
    let root = curve.nodes[curve.nodes.len() - 1];
    let mut expression = curve.expression.clone();
    let slopes = differentiate(cx, &mut expression)?;
    let curve = SharedCurve::new(cx, curve, expression.bytes());
    let nodes = (0..expression.len()).collect();
    let search = Search { cx, curve, expression, nodes, root, slopes, window };
    let mut zeros: Vec<Symbolic> = Vec::new();
    // Breaks come first, since zeros may crowd around one without end, as those of sin(1/X) do at 0.
    let mut near_breaks = vec![Part::around(cx, window)?];
    let mut unbroken = Vec::new();
    while let Some(part) = near_breaks.pop().or_else(|| unbroken.pop()) {
        match search.examine(&part)? {
            Verdict::None => {}
            Verdict::One(zero) => {
                zeros.push(zero);
                *effort = Effort::default();
            }
            Verdict::Open => unbroken.extend(part.halves(cx, effort, search.nodes.len())?),
            Verdict::Broken => near_breaks.extend(part.halves(cx, effort, search.nodes.len())?),
        }
    }
    Ok(zeros)
}

impl Search<'_> {
    fn examine(&self, part: &Part) -> NumberResult<Verdict> {
        let cx = self.cx;
        let bits = part.working_bits();
        let found = Enclosing { cx, bits }.nodes(&self.expression, &self.nodes, &part.span())?;
        let Enclosure { values, regularity, .. } = &found[self.root];
        if !values.has_zero() {
            return Ok(Verdict::None);
        }
        let slope_of =
            |id: NodeId| found[self.slopes[id]].values.hull().unwrap_or(RealInterval::ALL);
        // Where each operand that meets the edge of a domain is monotone, the curve is in one piece.
        let is_connected = *regularity != Regularity::Broken
            && (found[..=self.root].iter().filter_map(|it| it.clipped_operand))
                .all(|id| !slope_of(id).has_zero());
        if !is_connected {
            return Ok(Verdict::Broken);
        }
        let slope = slope_of(self.root);
        let is_smooth = *regularity == Regularity::Continuous && slope.finite().is_some();
        let never_turns = slope.low.sign().is_ge() || slope.high.sign().is_le();
        if slope.has_zero() && !(is_smooth && never_turns) {
            return match is_smooth {
                true if self.misses_zero(part, &slope)? => Ok(Verdict::None),
                true => Ok(self.multiple_zero(part)?.map_or(Verdict::Open, Verdict::One)),
                false => Ok(Verdict::Open),
            };
        }
        let at_ends = [
            self.curve.curve.value(cx, &part.low, bits)?,
            self.curve.curve.value(cx, &part.high, bits)?,
        ];
        let signs = at_ends.each_ref().map(|value| value.sign().filter(|it| it.is_ne()));
        match signs {
            [Some(first), Some(second)] if first == second => Ok(Verdict::None),
            [Some(_), Some(_)] if at_ends.iter().any(|value| value.finite().is_none()) => {
                Ok(Verdict::Open)
            }
            [Some(_), Some(_)] => {
                let bracket =
                    Bracket::new(cx, self.curve.clone(), [part.low.clone(), part.high.clone()])?;
                bracket.into_value(cx, self.window, DENOMINATOR_BITS).map(Verdict::One)
            }
            // A smooth curve that never turns can only be level if it is so throughout.
            [None, None] if slope.has_zero() => Ok(Verdict::Open),
            _ => Ok(self.exact_zero(part, signs)?.map_or(Verdict::Open, Verdict::One)),
        }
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
        let ends = [part.low.to_exact(cx)?, part.high.to_exact(cx)?];
        let mut candidates: Vec<Symbolic> = Vec::new();
        for end in self.window {
            let span = span_of(cx, end, 2 * part.working_bits() + 400)?;
            if span.intersection(&part.span()).as_ref() == Some(&span) {
                candidates.push(end.clone());
            }
        }
        candidates.extend(
            ends.iter().zip(signs).filter(|it| it.1.is_none()).map(|it| it.0.clone().into()),
        );
        candidates.extend(short_fraction(&ends, part.fineness() as u64 / 3)?.map(Symbolic::from));
        for candidate in candidates {
            if self.curve.curve.is_plainly_zero(cx, &candidate)? {
                return Ok(Some(candidate));
            }
        }
        Ok(None)
    }
}
