//! Proves that an expression keeps away from zero far out, or next to a place where it has no value.
//! Interval arithmetic cannot, since there it meets infinity minus infinity, or zero times infinity.

use rustc_hash::FxHashMap;

use super::dyadic::Dyadic;
use super::enclose::Enclosing;
use super::findings::{Range, Window, is_undecided};
use super::places::compare;
use super::real_interval::{RealInterval, Spans};
use super::scale::{Scale, Term};
use super::series::{BITS, Bound, Series, Tail};
use crate::number::proven::{Expression, Kernel, NegativeBase, Node, NodeId};
use crate::number::{Context, Exact, Fault, NumberResult, Symbolic};

/// A larger expression is not tried, since each series takes a while.
const MAX_NODES: usize = 5000;
/// The powers of two from which a tail is tried.
const START_BITS: [i64; 8] = [Tail::MIN_START_BITS, 8, 16, 32, 64, 128, 512, 4096];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Behaviour {
    MissesZero,
    /// It is zero wherever it has a value.
    Vanishes,
    Unknown,
}

pub enum Reach {
    /// All zeros lie in this window.
    Within(Window),
    /// Far out on one side, the expression is zero throughout.
    Endless,
    Unknown,
}

pub struct Asymptotics<'a> {
    pub cx: &'a Context,
    pub expression: &'a Expression,
    pub root: NodeId,
}

impl Asymptotics<'_> {
    pub fn reach(&self, range: &Range) -> NumberResult<Reach> {
        let mut window = Window::default();
        for ((end, given), direction) in
            window.iter_mut().zip([&range.low, &range.high]).zip([-1, 1])
        {
            if let Some(given) = given {
                *end = given.clone();
                continue;
            }
            match self.far_out(direction)? {
                (Behaviour::MissesZero, bits) => {
                    *end = Dyadic::two_to(bits).to_symbolic(self.cx)?.negated_if(direction < 0)
                }
                (Behaviour::Vanishes, _) => return Ok(Reach::Endless),
                (Behaviour::Unknown, _) => return Ok(Reach::Unknown),
            }
        }
        // The one end that was given may itself lie in the tail.
        if let Some(given) = range.ends().next()
            && compare(self.cx, &window[0], &window[1])?.is_gt()
        {
            window = [given.clone(), given.clone()];
        }
        Ok(Reach::Within(window))
    }

    /// How it behaves beyond a power of two, and that power.
    fn far_out(&self, direction: i64) -> NumberResult<(Behaviour, i64)> {
        let unknown = Term { coefficient: direction.into(), scale: Scale::power_of_variable(1) };
        for bits in START_BITS {
            match self.behaviour(bits, |_| Ok(unknown.clone().into()))? {
                Behaviour::Unknown => {}
                known => return Ok((known, bits)),
            }
        }
        Ok((Behaviour::Unknown, 0))
    }

    /// Whether it is proven to have no zero on one side of a place, up to a distance of `2^width_bits`.
    pub fn misses_zero_beside(
        &self,
        place: &Symbolic,
        direction: i64,
        width_bits: i64,
    ) -> NumberResult<bool> {
        if -width_bits < Tail::MIN_START_BITS {
            return Ok(false);
        }
        let offset = Term { coefficient: direction.into(), scale: Scale::power_of_variable(-1) };
        let unknown = |tail: &Tail| tail.plus(tail.constant(place.clone())?, &offset.into());
        Ok(self.behaviour(-width_bits, unknown)? == Behaviour::MissesZero)
    }

    fn behaviour(
        &self,
        start_bits: i64,
        unknown: impl FnOnce(&Tail) -> NumberResult<Series>,
    ) -> NumberResult<Behaviour> {
        let tail = Tail::from_power_of_two(self.cx, start_bits)?;
        let found =
            unknown(&tail).and_then(|unknown| self.series(&tail, unknown)).and_then(|series| {
                Ok(match series {
                    None => Behaviour::MissesZero,
                    Some(series) if series.is_zero() => Behaviour::Vanishes,
                    Some(series) if tail.bound(&series)?.factor.has_zero() => Behaviour::Unknown,
                    Some(_) => Behaviour::MissesZero,
                })
            });
        match found {
            Err(fault)
                if is_undecided(&fault) || matches!(fault, Fault::Overflow | Fault::Digits) =>
            {
                Ok(Behaviour::Unknown)
            }
            found => found,
        }
    }

    /// `None` if the expression has no value on the tail.
    fn series(&self, tail: &Tail, unknown: Series) -> NumberResult<Option<Series>> {
        let nodes = self.expression.support(&[self.root]);
        if nodes.len() > MAX_NODES {
            return Ok(Some(RealInterval::ALL.into()));
        }
        let mut found: FxHashMap<NodeId, Series> = FxHashMap::default();
        for id in nodes {
            let series = match self.expression[id] {
                Node::Unknown(_) => Some(unknown.clone()),
                Node::Constant(index) => {
                    Some(tail.constant(self.expression.constants()[index].clone())?)
                }
                node => self.operation(tail, node, &found)?,
            };
            let Some(series) = series else { return Ok(None) };
            found.insert(id, series);
        }
        Ok(found.remove(&self.root))
    }

    fn operation(
        &self,
        tail: &Tail,
        node: Node,
        found: &FxHashMap<NodeId, Series>,
    ) -> NumberResult<Option<Series>> {
        let of = |id: NodeId| &found[&id];
        Ok(Some(match node {
            Node::Negate(a) => tail.scaled(of(a), -1)?,
            Node::Add(a, b) => tail.plus(of(a).clone(), of(b))?,
            Node::Multiply(a, b) => tail.times(of(a), of(b))?,
            Node::Divide(a, b) => return quotient(tail, of(a), of(b)),
            Node::IntegerPower(_, 0) => tail.constant(1.into())?,
            Node::IntegerPower(a, count @ 1..=4) => {
                (1..count).try_fold(of(a).clone(), |power, _| tail.times(&power, of(a)))?
            }
            Node::IntegerPower(a, count) => {
                let rule = if count % 2 == 0 { NegativeBase::Even } else { NegativeBase::Odd };
                return tail.power(of(a), &count.into(), rule);
            }
            Node::Power(a, b, rule)
                if let Some(exponent) = self.expression.as_constant(b)
                    && exponent.sign(self.cx)?.is_ne() =>
            {
                return tail.power(of(a), exponent, rule);
            }
            Node::Power(a, b, _)
                if let Some(sign) = tail.sign(of(a))?
                    && sign.is_ne() =>
            {
                let Some(logarithm) = tail.logarithm(&tail.scaled(of(a), sign as i64)?)? else {
                    return Ok(None);
                };
                let magnitude = tail.exponential(&tail.times(&logarithm, of(b))?)?;
                if sign.is_gt() {
                    magnitude
                } else {
                    tail.times(&magnitude, &RealInterval::new(-1, 1).into())?
                }
            }
            Node::Apply(Kernel::Sqrt, a) => {
                return tail.power(of(a), &half(), NegativeBase::Undefined);
            }
            Node::Apply(Kernel::Log, a) => return tail.logarithm(of(a)),
            Node::Apply(Kernel::Exp, a) => tail.exponential(of(a))?,
            Node::Apply(kernel @ (Kernel::Sinh | Kernel::Cosh), a) => {
                let falling = tail.exponential(&tail.scaled(of(a), -1)?)?;
                let falling = tail.scaled(&falling, if kernel == Kernel::Sinh { -1 } else { 1 })?;
                tail.scaled(&tail.plus(tail.exponential(of(a))?, &falling)?, half())?
            }
            Node::Apply(kernel @ (Kernel::Sin | Kernel::Cos), a) => tail.wave(kernel, of(a))?,
            Node::Apply(Kernel::Tan, a) => {
                return quotient(
                    tail,
                    &tail.wave(Kernel::Sin, of(a))?,
                    &tail.wave(Kernel::Cos, of(a))?,
                );
            }
            Node::Round(_, a)
                if let Bound { scale, .. } = tail.bound(of(a))?
                    && scale.growth(self.cx)?.is_gt() =>
            {
                tail.plus(of(a).clone(), &RealInterval::new(-1, 1).into())?
            }
            Node::Select(test, cases) if let Some(sign) = tail.sign(of(test))? => {
                of(cases[(sign as isize + 1) as usize]).clone()
            }
            _ => return self.enclosed(tail, node, found),
        }))
    }

    /// An operation of which only the range of its values is known.
    fn enclosed(
        &self,
        tail: &Tail,
        node: Node,
        found: &FxHashMap<NodeId, Series>,
    ) -> NumberResult<Option<Series>> {
        let values = |id| Ok((id, Spans::from(tail.values(&found[&id])?)));
        let operands: FxHashMap<NodeId, Spans> =
            node.operands().map(values).collect::<NumberResult<_>>()?;
        let enclosing = Enclosing { cx: self.cx, bits: BITS };
        let (values, _) = enclosing.node(node, &RealInterval::ALL, |id| &operands[&id])?;
        let Some(values) = values.hull() else { return Ok(None) };
        match values.finite() {
            Some([low, high]) if low == high => tail.constant(low.to_symbolic(self.cx)?).map(Some),
            _ => Ok(Some(values.into())),
        }
    }
}

fn half() -> Symbolic {
    Exact::ratio(1.into(), 2.into()).into()
}

fn quotient(tail: &Tail, dividend: &Series, divisor: &Series) -> NumberResult<Option<Series>> {
    let inverse = tail.power(divisor, &(-1).into(), NegativeBase::Odd)?;
    inverse.map(|inverse| tail.times(dividend, &inverse)).transpose()
}
