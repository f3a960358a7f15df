//! The values that each node of an expression takes while the unknown runs through a span.

use super::dyadic::Dyadic;
use super::real_interval::{End, RealInterval, Spans};
use crate::number::proven::{EnclosureError, Expression, Kernel, NegativeBase, Node, NodeId};
use crate::number::{Context, Fault, NumberResult, RoundingMode, Symbolic};
use crate::sort::CompactSort;

/// How a node behaves on a span, from best to worst.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Regularity {
    /// It has a value everywhere, and no jump.
    #[default]
    Continuous,
    /// It has no jump, but may meet the edge of a function's domain.
    Clipped,
    /// It may have a pole or a jump.
    Broken,
}

#[derive(Clone, Default)]
pub struct Enclosure {
    /// Its values, where it has any.
    pub values: Spans,
    pub regularity: Regularity,
    /// The operand that may leave the domain of this very node.
    pub clipped_operand: Option<NodeId>,
}

/// A span around an exact value. One that cancels within itself gets more bits, so that its sign shows.
pub fn span_of(cx: &Context, value: &Symbolic, bits: usize) -> NumberResult<RealInterval> {
    const CANCELLED_BITS: usize = 1500;
    if value.is_zero() {
        return Ok(RealInterval::point(0));
    }
    let at = |bits| match value.enclose(cx, bits) {
        Ok(ball) => Ok(RealInterval::around(ball, bits)),
        Err(EnclosureError::TooWide) => Ok(RealInterval::ALL),
        Err(EnclosureError::Fault(fault)) => Err(fault),
    };
    let span = at(bits)?;
    if span.has_zero() { at(bits + CANCELLED_BITS) } else { Ok(span) }
}
/// A function that only rises or only falls.
struct Monotone {
    domain: RealInterval,
    /// Whether the ends of the domain are left out.
    is_open: bool,
    falls: bool,
    /// Holds all its values.
    range: RealInterval,
}

impl Monotone {
    fn of(kernel: Kernel) -> Self {
        use Kernel::*;
        let from = |low: i64| RealInterval::new(low, End::Infinity);
        let (domain, range) = match kernel {
            Sqrt => (from(0), from(0)),
            Exp => (RealInterval::ALL, from(0)),
            Log => (from(0), RealInterval::ALL),
            Asin | Atanh => (RealInterval::new(-1, 1), RealInterval::ALL),
            Acos => (RealInterval::new(-1, 1), from(0)),
            Cosh => (from(0), from(1)),
            Acosh => (from(1), from(0)),
            Tanh | Erf => (RealInterval::ALL, RealInterval::new(-1, 1)),
            Erfc => (RealInterval::ALL, RealInterval::new(0, 2)),
            Atan => (RealInterval::ALL, RealInterval::new(-2, 2)),
            Identity | Abs | Sin | Cos | Tan | Sinh | Asinh | LogGamma => {
                (RealInterval::ALL, RealInterval::ALL)
            }
        };
        Monotone {
            domain,
            is_open: matches!(kernel, Log | Atanh),
            falls: matches!(kernel, Acos | Erfc),
            range,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Enclosing<'a> {
    pub cx: &'a Context,
    pub bits: usize,
}

impl Enclosing<'_> {
    /// The enclosures of `nodes`, by their ids. Each node's operands are among those before it.
    pub fn nodes(
        self,
        expression: &Expression,
        nodes: &[NodeId],
        x: &RealInterval,
    ) -> NumberResult<Vec<Enclosure>> {
        self.cx.check_precision(self.bits)?;
        self.cx.memory.check_scratch(nodes.len().saturating_mul(256 + self.bits / 2))?;
        let mut found = vec![Enclosure::default(); nodes.last().map_or(0, |last| last + 1)];
        for &id in nodes {
            self.cx.poll()?;
            let node = expression[id];
            let (values, own) = match expression.as_constant(id) {
                None if let Node::Multiply(a, b) = node
                    && expression[b] == Node::Apply(Kernel::Log, a)
                    && let Some(values) = self.times_own_logarithm(&found[a].values)? =>
                {
                    (values, Regularity::Continuous)
                }
                Some(value) => (span_of(self.cx, value, self.bits)?.into(), Regularity::Continuous),
                None => self.node(node, x, |operand| &found[operand].values)?,
            };
            let regularity = node.operands().map(|it| found[it].regularity).fold(own, Ord::max);
            let clipped_operand =
                if own == Regularity::Clipped { node.operands().next() } else { None };
            found[id] = Enclosure { values, regularity, clipped_operand };
        }
        Ok(found)
    }

    pub fn node<'a>(
        self,
        node: Node,
        x: &RealInterval,
        of: impl Fn(NodeId) -> &'a Spans,
    ) -> NumberResult<(Spans, Regularity)> {
        let bits = self.bits;
        let pole_at_zero =
            |id| if of(id).has_zero() { Regularity::Broken } else { Regularity::Continuous };
        let continuous = |values| (values, Regularity::Continuous);
        Ok(match node {
            Node::Unknown(_) | Node::Constant(_) => continuous(x.clone().into()),
            Node::Negate(a) => {
                continuous(of(a).iter().map(|it| it.clone().negated_if(true)).collect())
            }
            Node::Add(a, b) => continuous(of(a).combine(of(b), |a, b| a.plus(b, bits))),
            Node::Multiply(a, b) => continuous(self.product(of(a), of(b))),
            Node::Divide(a, b) => (self.product(of(a), &of(b).inverse(bits)), pole_at_zero(b)),
            Node::IntegerPower(a, count) => {
                let power = |(part, is_negative): (RealInterval, bool)| {
                    part.power_of_magnitudes(count.unsigned_abs(), bits)
                        .negated_if(is_negative && count % 2 != 0)
                };
                let powers: Spans = of(a).parts_by_sign().map(power).collect();
                if count < 0 { (powers.inverse(bits), pole_at_zero(a)) } else { continuous(powers) }
            }
            Node::Power(base, exponent, rule) => self.power(of(base), of(exponent), rule)?,
            Node::Apply(Kernel::Tan, a) => {
                let cosines = self.kernel(Kernel::Cos, of(a))?.0;
                let tangents =
                    self.product(&self.kernel(Kernel::Sin, of(a))?.0, &cosines.inverse(bits));
                (
                    tangents,
                    if cosines.has_zero() { Regularity::Broken } else { Regularity::Continuous },
                )
            }
            Node::Apply(kernel, a) => self.kernel(kernel, of(a))?,
            Node::Round(mode, a) => {
                let rounded = of(a).iter().map(|span| self.rounded(span, mode));
                let values: Spans = rounded.collect::<NumberResult<_>>()?;
                let is_level = values.hull().is_none_or(|it| it.low == it.high);
                (values, if is_level { Regularity::Continuous } else { Regularity::Broken })
            }
            Node::Select(test, cases) => {
                let possible = possible_cases(of(test), cases);
                let values = possible.iter().flat_map(|&case| of(case).iter().cloned()).collect();
                (
                    values,
                    if possible.len() > 1 { Regularity::Broken } else { Regularity::Continuous },
                )
            }
        })
    }

    /// `x log(x)` next to zero, where it falls from zero though its second factor has no bound.
    fn times_own_logarithm(self, values: &Spans) -> NumberResult<Option<Spans>> {
        let is_small =
            |end: &End| end.finite().is_some_and(|it| it.sign().is_gt() && it.bits() < -2);
        let Some(RealInterval { high, .. }) =
            values.hull().filter(|it| it.has_zero() && is_small(&it.high))
        else {
            return Ok(None);
        };
        let high = Spans::from(RealInterval::point(high));
        let least = self.product(&high, &self.kernel(Kernel::Log, &high)?.0).hull();
        Ok(least.map(|least| RealInterval { high: 0.into(), ..least }.into()))
    }

    fn product(self, a: &Spans, b: &Spans) -> Spans {
        a.combine(b, |a, b| a.times(b, self.bits))
    }

    fn rounded(self, span: &RealInterval, mode: RoundingMode) -> NumberResult<RealInterval> {
        let round = |end: &End| -> NumberResult<End> {
            let Some(value) = end.finite() else { return Ok(end.clone()) };
            // A value with no bits after its point is whole, and all tiny values of one sign round alike.
            let value = match value.bits() {
                _ if value.ball().exponent >= 0 || value.sign().is_eq() => return Ok(end.clone()),
                ..-8 => value.shifted(-8 - value.bits()),
                _ => value.clone(),
            };
            Ok(End::Finite(Dyadic::new(&value.to_exact(self.cx)?.round(self.cx, mode)?.0, 0)))
        };
        Ok(RealInterval { low: round(&span.low)?, high: round(&span.high)? })
    }

    /// A function at one point of its domain. `None` if nothing is known of it.
    fn at_point(self, kernel: Kernel, x: &Dyadic) -> NumberResult<Option<RealInterval>> {
        use Kernel::*;
        // A ball is never exactly zero, and a curve that ends at zero is hard to prove without that.
        let is_zero = match kernel {
            Log | Acos | Acosh => *x == 1.into(),
            Exp | Cos | Cosh | Erfc => false,
            Identity | Abs | Sqrt | Sin | Tan | Asin | Atan | Sinh | Tanh | Asinh | Atanh | Erf
            | LogGamma => x.sign().is_eq(),
        };
        match kernel.enclose(self.cx, x.ball(), self.bits) {
            _ if is_zero => Ok(Some(RealInterval::point(0))),
            Ok(ball) => Ok(Some(RealInterval::around(ball, self.bits))),
            Err(EnclosureError::Fault(Fault::Overflow)) if matches!(kernel, Exp | Sinh | Cosh) => {
                Ok(Some(RealInterval::huge().negated_if(x.sign().is_lt())))
            }
            Err(EnclosureError::TooWide | EnclosureError::Fault(Fault::Overflow)) => Ok(None),
            Err(EnclosureError::Fault(fault)) => Err(fault),
        }
    }

    pub fn kernel(self, kernel: Kernel, arguments: &Spans) -> NumberResult<(Spans, Regularity)> {
        let function = Monotone::of(kernel);
        let mut regularity = Regularity::Continuous;
        let mut values = Vec::new();
        for span in arguments.iter() {
            match kernel {
                Kernel::Sin | Kernel::Cos => values.push(self.wave(kernel, span)?),
                Kernel::Cosh => {
                    for (magnitudes, _) in span.parts_by_sign() {
                        values.extend(self.monotone(kernel, &function, &magnitudes)?);
                    }
                }
                _ => {
                    let RealInterval { low, high } = &function.domain;
                    let meets = |end: &End, edge: &End| {
                        function.is_open && end == edge && end.finite().is_some()
                    };
                    if span.low < *low
                        || span.high > *high
                        || meets(&span.low, low)
                        || meets(&span.high, high)
                    {
                        regularity = Regularity::Clipped;
                    }
                    values.extend(self.monotone(kernel, &function, span)?);
                }
            }
        }
        Ok((values.into_iter().collect(), regularity))
    }

    /// `None` if no value of the span is in the domain.
    fn monotone(
        self,
        kernel: Kernel,
        function: &Monotone,
        span: &RealInterval,
    ) -> NumberResult<Option<RealInterval>> {
        let Monotone { domain, is_open, falls, range } = function;
        let Some(inside) = span.intersection(domain) else { return Ok(None) };
        let is_left_out = |end: &End| *is_open && (*end == domain.low || *end == domain.high);
        if inside.low == inside.high && is_left_out(&inside.low) {
            return Ok(None);
        }
        let at = |end: &End| match end.finite() {
            Some(x) if !is_left_out(end) => self.at_point(kernel, x),
            _ => Ok(None),
        };
        let at_low = at(&inside.low)?;
        let at_high = if inside.low == inside.high { at_low.clone() } else { at(&inside.high)? };
        let (least, greatest) = if *falls { (at_high, at_low) } else { (at_low, at_high) };
        let values = RealInterval {
            low: least.map_or(End::MinusInfinity, |it| it.low),
            high: greatest.map_or(End::Infinity, |it| it.high),
        };
        Ok(values.intersection(range))
    }

    /// The sine or the cosine. Within less than half a turn it has one extreme at most, which lies
    /// where its slope changes sign.
    fn wave(self, kernel: Kernel, span: &RealInterval) -> NumberResult<RealInterval> {
        let whole = RealInterval::new(-1, 1);
        let is_short =
            |[low, high]: &[&Dyadic; 2]| high.bits_between(low) <= 1 && high.bits() < 1 << 16;
        let Some([low, high]) = span.finite().filter(is_short) else { return Ok(whole) };
        let value = |x| Ok::<_, Fault>(self.at_point(kernel, x)?.unwrap_or(RealInterval::ALL));
        let mut values = value(low)?;
        if low != high {
            let other = if kernel == Kernel::Sin { Kernel::Cos } else { Kernel::Sin };
            // Only the sign of the slope matters, and an unknown sign errs on the safe side.
            let rough = Enclosing {
                bits: self.bits.min(64 + (-high.bits_between(low)).max(0) as usize),
                ..self
            };
            let slope = |x| {
                Ok::<_, Fault>(
                    rough
                        .at_point(other, x)?
                        .unwrap_or(RealInterval::ALL)
                        .negated_if(other == Kernel::Sin),
                )
            };
            let [before, after] = [slope(low)?, slope(high)?];
            values = values.hull(value(high)?);
            if before.high.sign().is_gt() && after.low.sign().is_lt() {
                values.high = 1.into();
            }
            if before.low.sign().is_lt() && after.high.sign().is_gt() {
                values.low = (-1).into();
            }
        }
        Ok(values.intersection(&whole).unwrap_or(whole))
    }

    pub fn power(
        self,
        bases: &Spans,
        exponents: &Spans,
        rule: NegativeBase,
    ) -> NumberResult<(Spans, Regularity)> {
        let Some(exponent) = exponents.hull() else { return Ok(Default::default()) };
        let mut regularity = Regularity::Continuous;
        let mut values = Vec::new();
        if bases.has_zero() {
            // Zero to a power is 0 for a positive exponent, 1 for zero, and a pole below that.
            values.extend(exponent.high.sign().is_gt().then(|| RealInterval::point(0)));
            values.extend(exponent.has_zero().then(|| RealInterval::point(1)));
            if exponent.low.sign().is_le() {
                regularity = Regularity::Broken;
            }
        }
        for (magnitudes, is_negative) in bases.parts_by_sign() {
            let has_integer = || -> NumberResult<bool> {
                let first = self
                    .rounded(&RealInterval::point(exponent.low.clone()), RoundingMode::Ceiling)?;
                Ok(first.low <= exponent.high)
            };
            let (signs, own): (&[bool], _) = match rule {
                _ if !is_negative => (&[false], Regularity::Continuous),
                NegativeBase::Even => (&[false], Regularity::Continuous),
                NegativeBase::Odd => (&[true], Regularity::Continuous),
                NegativeBase::Undefined => (&[], Regularity::Clipped),
                NegativeBase::AtIntegers if !has_integer()? => (&[], Regularity::Clipped),
                NegativeBase::AtIntegers
                | NegativeBase::AtOddRoots
                | NegativeBase::AtOddDegrees => (&[false, true], Regularity::Broken),
            };
            regularity = regularity.max(own);
            let logarithms = self.kernel(Kernel::Log, &magnitudes.into())?.0;
            let powers = self.kernel(Kernel::Exp, &self.product(&logarithms, exponents))?.0;
            for &is_negated in signs {
                values.extend(powers.iter().map(|span| span.clone().negated_if(is_negated)));
            }
        }
        Ok((values.into_iter().collect(), regularity))
    }
}

/// The distinct cases that a test with these values can choose.
pub fn possible_cases(test: &Spans, cases: [NodeId; 3]) -> Vec<NodeId> {
    let is_possible = [
        test.iter().any(|span| span.low.sign().is_lt()),
        test.has_zero(),
        test.iter().any(|span| span.high.sign().is_gt()),
    ];
    let mut possible: Vec<NodeId> =
        (0..3).filter(|&index| is_possible[index]).map(|index| cases[index]).collect();
    possible.compact_sort();
    possible.dedup();
    possible
}
