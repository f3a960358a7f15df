//! Asymptotic series with a proven remainder, for a variable `y` from some start to infinity.
//!
//! The exact terms let leading parts cancel, as they do in `sqrt(y + 5) - sqrt(y)`. Like an enclosure,
//! a series describes a function wherever that has a value.

use std::cmp::Ordering;

use super::dyadic::Dyadic;
use super::enclose::{Enclosing, span_of};
use super::real_interval::{End, RealInterval, Spans};
use super::scale::{Scale, Term, add_term};
use crate::number::proven::{Kernel, NegativeBase};
use crate::number::{Context, Exact, NumberResult, Symbolic};

pub const BITS: usize = 96;
const MAX_TERMS: usize = 5;
/// The exact terms of a Taylor polynomial.
const ORDER: i64 = 4;
/// A higher tower of exponentials is only bounded, so that work on scales stays shallow.
const MAX_HEIGHT: usize = 3;

/// A scale, times some function whose values lie in an interval.
#[derive(Clone)]
pub struct Bound {
    pub factor: RealInterval,
    pub scale: Scale,
}

/// The sum of its terms and its remainder. With neither, it is exactly zero.
#[derive(Clone, Default)]
pub struct Series {
    /// The fastest first, and all faster than the remainder.
    terms: Vec<Term>,
    remainder: Option<Bound>,
}

impl From<Bound> for Series {
    fn from(bound: Bound) -> Self {
        Series { terms: Vec::new(), remainder: Some(bound) }
    }
}

impl From<RealInterval> for Series {
    fn from(factor: RealInterval) -> Self {
        Bound { factor, scale: Scale::default() }.into()
    }
}

impl From<Term> for Series {
    fn from(term: Term) -> Self {
        Series { terms: vec![term], remainder: None }
    }
}

impl Series {
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty() && self.remainder.is_none()
    }
}

/// Arithmetic on the series of one tail. Where a function has no value on it, the result is `None`.
pub struct Tail<'a> {
    cx: &'a Context,
    /// The values of `log(y)`.
    logarithms: RealInterval,
    /// The values of `log(log(y)) / log(y)`.
    double_logarithm_share: RealInterval,
}

fn apply(cx: &Context, kernel: Kernel, x: &RealInterval) -> NumberResult<Option<RealInterval>> {
    Ok(Enclosing { cx, bits: BITS }.kernel(kernel, &x.clone().into())?.0.hull())
}

/// The same, where the function has a value everywhere in the span.
fn apply_within_domain(
    cx: &Context,
    kernel: Kernel,
    x: &RealInterval,
) -> NumberResult<RealInterval> {
    Ok(apply(cx, kernel, x)?.unwrap_or(RealInterval::ALL))
}

impl<'a> Tail<'a> {
    /// From this power of two on, `log(y)` is above e, and so `log(log(y)) / log(y)` falls.
    pub const MIN_START_BITS: i64 = 4;

    pub fn from_power_of_two(cx: &'a Context, start_bits: i64) -> NumberResult<Self> {
        debug_assert!(start_bits >= Self::MIN_START_BITS);
        let least = apply_within_domain(
            cx,
            Kernel::Log,
            &RealInterval::point(End::Finite(Dyadic::two_to(start_bits))),
        )?;
        let inverse = least.inverse_of_magnitudes(BITS).unwrap_or(RealInterval::ALL);
        let share = apply_within_domain(cx, Kernel::Log, &least)?.times(&inverse, BITS);
        Ok(Tail {
            cx,
            logarithms: RealInterval { high: End::Infinity, ..least },
            double_logarithm_share: RealInterval { low: 0.into(), ..share },
        })
    }

    fn span(&self, value: &Symbolic) -> NumberResult<RealInterval> {
        span_of(self.cx, value, BITS)
    }
    /// The values of a scale. Its logarithm is written as its fastest part times the sum of all parts'
    /// shares in that, which are bounded.
    fn values_of_scale(&self, scale: &Scale) -> NumberResult<RealInterval> {
        let cx = self.cx;
        let log_power = self.span(&scale.log_power)?;
        let Some(Term { scale: fastest, .. }) = scale.exponent.first() else {
            if scale.log_power.is_zero() {
                return Ok(RealInterval::point(1));
            }
            let logarithm = apply_within_domain(cx, Kernel::Log, &self.logarithms)?;
            return apply_within_domain(cx, Kernel::Exp, &logarithm.times(&log_power, BITS));
        };
        let share_of = |part: &Scale| self.values_of_scale(&part.over(cx, fastest)?);
        let mut shares = log_power
            .times(&self.double_logarithm_share, BITS)
            .times(&share_of(&Scale::logarithm())?, BITS);
        for term in &scale.exponent {
            shares = shares
                .plus(&self.span(&term.coefficient)?.times(&share_of(&term.scale)?, BITS), BITS);
        }
        apply_within_domain(cx, Kernel::Exp, &self.values_of_scale(fastest)?.times(&shares, BITS))
    }

    fn sum_of_bounds(&self, first: Option<Bound>, second: Bound) -> NumberResult<Bound> {
        let Some(first) = first else { return Ok(second) };
        let is_slower = first.scale.compare(self.cx, &second.scale)?.is_lt();
        let (fast, slow) = if is_slower { (second, first) } else { (first, second) };
        let share = self.values_of_scale(&slow.scale.over(self.cx, &fast.scale)?)?;
        Ok(Bound { factor: fast.factor.plus(&slow.factor.times(&share, BITS), BITS), ..fast })
    }

    /// Moves the slowest terms into the remainder, until `most` are left and all are faster than it.
    fn shortened(&self, mut series: Series, most: usize) -> NumberResult<Series> {
        while let Some(Term { coefficient, scale }) = series.terms.last() {
            let is_hidden =
                |remainder: &Bound| scale.compare(self.cx, &remainder.scale).map(Ordering::is_le);
            if series.terms.len() <= most
                && !series.remainder.as_ref().map_or(Ok(false), is_hidden)?
            {
                break;
            }
            let bound = Bound { factor: self.span(coefficient)?, scale: scale.clone() };
            series.remainder = Some(self.sum_of_bounds(series.remainder.take(), bound)?);
            series.terms.pop();
        }
        Ok(series)
    }

    /// The whole series as a multiple of its fastest scale.
    pub fn bound(&self, series: &Series) -> NumberResult<Bound> {
        let zero = || Bound { factor: RealInterval::point(0), scale: Scale::default() };
        Ok(self.shortened(series.clone(), 0)?.remainder.unwrap_or_else(zero))
    }

    pub fn values(&self, series: &Series) -> NumberResult<RealInterval> {
        let Bound { factor, scale } = self.bound(series)?;
        Ok(factor.times(&self.values_of_scale(&scale)?, BITS))
    }

    /// The sign that it has on the whole tail, if that is known.
    pub fn sign(&self, series: &Series) -> NumberResult<Option<Ordering>> {
        Ok(self.bound(series)?.factor.sign())
    }

    pub fn constant(&self, value: Symbolic) -> NumberResult<Series> {
        let is_zero = value.sign(self.cx)?.is_eq();
        Ok(if is_zero {
            Series::default()
        } else {
            Term { coefficient: value, scale: Scale::default() }.into()
        })
    }

    pub fn plus(&self, mut sum: Series, other: &Series) -> NumberResult<Series> {
        for term in &other.terms {
            add_term(self.cx, &mut sum.terms, term.clone())?;
        }
        if let Some(bound) = &other.remainder {
            sum.remainder = Some(self.sum_of_bounds(sum.remainder.take(), bound.clone())?);
        }
        self.shortened(sum, MAX_TERMS)
    }

    pub fn times(&self, a: &Series, b: &Series) -> NumberResult<Series> {
        let cx = self.cx;
        let mut product = Series::default();
        for (x, y) in a.terms.iter().flat_map(|x| b.terms.iter().map(move |y| (x, y))) {
            let coefficient = x.coefficient.times(cx, &y.coefficient)?;
            add_term(
                cx,
                &mut product.terms,
                Term { coefficient, scale: x.scale.times(cx, &y.scale)? },
            )?;
        }
        let terms_of_a = Series { terms: a.terms.clone(), remainder: None };
        for (remainder, other) in [(&a.remainder, b), (&b.remainder, &terms_of_a)] {
            if let Some(remainder) = remainder
                && !other.is_zero()
            {
                let other = self.bound(other)?;
                let bound = Bound {
                    factor: remainder.factor.times(&other.factor, BITS),
                    scale: remainder.scale.times(cx, &other.scale)?,
                };
                product.remainder = Some(self.sum_of_bounds(product.remainder.take(), bound)?);
            }
        }
        self.shortened(product, MAX_TERMS)
    }

    pub fn scaled(&self, series: &Series, factor: impl Into<Symbolic>) -> NumberResult<Series> {
        self.times(series, &self.constant(factor.into())?)
    }

    /// A function of `u` by Taylor's theorem, from its derivatives at zero. `next_derivative` encloses
    /// the one of [`ORDER`] between zero and `u`.
    fn taylor(
        &self,
        u: &Series,
        derivative: impl Fn(i64) -> NumberResult<Symbolic>,
        next_derivative: RealInterval,
    ) -> NumberResult<Series> {
        let mut sum = Series::from(next_derivative);
        for order in (0..ORDER).rev() {
            let step = self.scaled(u, Exact::ratio(1.into(), (order + 1).into()))?;
            sum = self.plus(self.times(&sum, &step)?, &self.constant(derivative(order)?)?)?;
        }
        Ok(sum)
    }

    /// A series of one sign as its leading term times `1 + u`, with `u` and the values from 1 to `1 + u`.
    fn factored(&self, series: &Series) -> NumberResult<Option<(Term, Series, RealInterval)>> {
        let cx = self.cx;
        let Some((leading, later)) = series.terms.split_first() else { return Ok(None) };
        let inverse = Term {
            coefficient: Symbolic::from(1).divided_by(cx, &leading.coefficient)?,
            scale: Scale::default().over(cx, &leading.scale)?,
        };
        let rest = Series { terms: later.to_vec(), remainder: series.remainder.clone() };
        let u = self.times(&rest, &inverse.into())?;
        let near_one =
            self.values(&u)?.hull(RealInterval::point(0)).plus(&RealInterval::point(1), BITS);
        Ok(near_one.low.sign().is_gt().then(|| (leading.clone(), u, near_one)))
    }

    fn power_of_span(
        &self,
        base: RealInterval,
        exponent: &Symbolic,
        rule: NegativeBase,
    ) -> NumberResult<Option<RealInterval>> {
        let exponent = Spans::from(self.span(exponent)?);
        Ok(Enclosing { cx: self.cx, bits: BITS }.power(&base.into(), &exponent, rule)?.0.hull())
    }

    /// The exponent is not zero.
    pub fn power(
        &self,
        base: &Series,
        exponent: &Symbolic,
        rule: NegativeBase,
    ) -> NumberResult<Option<Series>> {
        let cx = self.cx;
        let factored = if rule.varies() { None } else { self.factored(base)? };
        let Some((leading, u, near_one)) = factored else {
            let Bound { factor, scale } = self.bound(base)?;
            let scale = scale.power(cx, exponent)?;
            return Ok(self
                .power_of_span(factor, exponent, rule)?
                .map(|factor| Bound { factor, scale }.into()));
        };
        if rule == NegativeBase::Undefined && leading.coefficient.sign(cx)?.is_lt() {
            return Ok(None);
        }
        let lowered = |count: i64| exponent.clone().minus(cx, &count.into());
        let derivative = |order| {
            (0..order)
                .try_fold(Symbolic::from(1), |product, count| product.times(cx, &lowered(count)?))
        };
        let spread = self
            .power_of_span(near_one, &lowered(ORDER)?, NegativeBase::Undefined)?
            .unwrap_or(RealInterval::ALL);
        let correction =
            self.taylor(&u, derivative, self.span(&derivative(ORDER)?)?.times(&spread, BITS))?;
        let leading = Term {
            coefficient: leading.coefficient.power_by_rule(cx, exponent, rule)?,
            scale: leading.scale.power(cx, exponent)?,
        };
        self.times(&leading.into(), &correction).map(Some)
    }

    pub fn logarithm(&self, series: &Series) -> NumberResult<Option<Series>> {
        let cx = self.cx;
        let Some((leading, u, near_one)) = self.factored(series)? else {
            let Bound { factor, scale } = self.bound(series)?;
            let Some(of_factor) = apply(cx, Kernel::Log, &factor)? else { return Ok(None) };
            return self.plus(self.logarithm_of_scale(scale)?, &of_factor.into()).map(Some);
        };
        if leading.coefficient.sign(cx)?.is_lt() {
            return Ok(None);
        }
        let derivative = |order: i64| {
            Ok(match order {
                0 => leading.coefficient.clone().apply(cx, Kernel::Log)?,
                _ => (1..order).map(|count| -count).product::<i64>().into(),
            })
        };
        let spread = self
            .power_of_span(near_one, &(-ORDER).into(), NegativeBase::Undefined)?
            .unwrap_or(RealInterval::ALL);
        let correction =
            self.taylor(&u, derivative, self.span(&derivative(ORDER)?)?.times(&spread, BITS))?;
        self.plus(self.logarithm_of_scale(leading.scale)?, &correction).map(Some)
    }

    fn logarithm_of_scale(&self, Scale { log_power, exponent }: Scale) -> NumberResult<Series> {
        let sum = Series { terms: exponent, remainder: None };
        if log_power.is_zero() {
            return Ok(sum);
        }
        // No scale is as slow as log(log(y)), which lies between zero and the root of log(y).
        let root = Scale::logarithm().power(self.cx, &Exact::ratio(1.into(), 2.into()).into())?;
        let factor = self.span(&log_power)?.hull(RealInterval::point(0));
        self.plus(sum, &Bound { factor, scale: root }.into())
    }

    /// The terms that grow, the constant one, and what is left. It is `None` if the remainder grows.
    fn by_growth(&self, series: &Series) -> NumberResult<Option<(Vec<Term>, Symbolic, Series)>> {
        if let Some(remainder) = &series.remainder
            && remainder.scale.growth(self.cx)?.is_gt()
        {
            return Ok(None);
        }
        let mut growing = Vec::new();
        let mut constant = Symbolic::default();
        let mut rest = Series { terms: Vec::new(), remainder: series.remainder.clone() };
        for term in series.terms.iter().cloned() {
            match term.scale.growth(self.cx)? {
                Ordering::Greater => growing.push(term),
                Ordering::Equal => constant = term.coefficient,
                Ordering::Less => rest.terms.push(term),
            }
        }
        Ok(Some((growing, constant, rest)))
    }

    fn vanishes(&self, series: &Series) -> NumberResult<bool> {
        Ok(series.is_zero() || self.bound(series)?.scale.growth(self.cx)?.is_lt())
    }

    pub fn exponential(&self, series: &Series) -> NumberResult<Series> {
        let cx = self.cx;
        let only_bounded =
            |series| Ok(apply_within_domain(cx, Kernel::Exp, &self.values(series)?)?.into());
        let Some((exponent, constant, u)) = self.by_growth(series)? else {
            return only_bounded(series);
        };
        let is_too_slow =
            |term: &Term| term.scale.compare(cx, &Scale::logarithm()).map(Ordering::is_lt);
        let scale = Scale { exponent, ..Scale::default() };
        if scale.height() > MAX_HEIGHT || scale.exponent.last().map_or(Ok(false), is_too_slow)? {
            return only_bounded(series);
        }
        let correction = if self.vanishes(&u)? {
            let spread = self.values(&u)?.hull(RealInterval::point(0));
            self.taylor(&u, |_| Ok(1.into()), apply_within_domain(cx, Kernel::Exp, &spread)?)?
        } else {
            only_bounded(&u)?
        };
        self.times(
            &Term { coefficient: constant.apply(cx, Kernel::Exp)?, scale }.into(),
            &correction,
        )
    }

    /// The sine or the cosine.
    pub fn wave(&self, kernel: Kernel, angle: &Series) -> NumberResult<Series> {
        let cx = self.cx;
        match self.by_growth(angle)? {
            Some((growing, limit, u)) if growing.is_empty() && self.vanishes(&u)? => {
                let derivative = |order: i64| {
                    let quarter_turns = order + i64::from(kernel == Kernel::Cos);
                    let kernel = if quarter_turns % 2 == 0 { Kernel::Sin } else { Kernel::Cos };
                    Ok(limit.clone().apply(cx, kernel)?.negated_if(quarter_turns % 4 >= 2))
                };
                self.taylor(&u, derivative, RealInterval::new(-1, 1))
            }
            _ => Ok(apply_within_domain(cx, kernel, &self.values(angle)?)?.into()),
        }
    }
}
