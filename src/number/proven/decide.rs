//! The sign and digits of a symbolic value, found from balls at rising precision until one settles
//! the question.

use std::cmp::Ordering;
use std::f64::consts::{LOG2_10, LOG10_2};

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{One, Signed};

use super::algebra::EXACT_BITS;
use super::enclosure::{Ball, EnclosureError};
use super::symbolic::{Monomial, Symbolic};
use crate::number::{
    Context, Exact, Fault, Kind, Number, NumberResult, RoundingMode, Undecided, decimal, float,
    long,
};

/// A question counts as undecided at this many digits beyond those asked for, and beyond twice
/// those of the longest number in the value.
const EXTRA_DIGITS: i64 = 20_000;
/// With this many spare bits, one first try in a million lies too near a boundary.
const GUARD_BITS: usize = 28;
/// No decimal is as large as two to this power, or as small as its inverse.
const DECIMAL_RANGE_BITS: i64 = 7_200_000_000;

fn bits_for(digits: i64) -> usize {
    (digits.max(0) as f64 * LOG2_10) as usize + GUARD_BITS
}

/// Where a value lies, in halves of a unit: less than one of them from `halves`.
struct HalfUnitPosition {
    halves: BigInt,
    /// On which side of it, if the ball showed that.
    side: Option<Ordering>,
}

impl HalfUnitPosition {
    fn of(ball: &Ball, places: i64, bits: usize) -> Option<Self> {
        let doubled = ball.clone().times_ten_to(places, bits).ok()?.shifted(1);
        if doubled.radius.bits() > -2 || doubled.upper().bits() > bits as i64 {
            return None;
        }
        let halves = doubled.nearest_integer();
        Some(HalfUnitPosition {
            side: doubled.minus(&halves, bits).sign(),
            halves: halves.coefficient(),
        })
    }

    /// Rounds a value on this side of the halves, and tells whether nothing was lost.
    fn round(&self, side: Ordering, mode: RoundingMode) -> NumberResult<(BigInt, bool)> {
        let negative = self.halves.is_negative() || (self.halves.bits() == 0 && side.is_lt());
        let size = self.halves.magnitude();
        let outward = if negative { side.reverse() } else { side };
        let (whole, fraction): (BigUint, _) = match (size.bit(0), outward) {
            (false, Ordering::Equal) => return Ok((&self.halves / 2, true)),
            (false, Ordering::Less) => ((size >> 1) - 1u8, Ordering::Greater),
            (false, Ordering::Greater) => (size >> 1, Ordering::Less),
            (true, _) => (size >> 1, outward),
        };
        let away = mode.rounds_away(negative, whole.bit(0), fraction)?;
        let size = BigInt::from(whole + u8::from(away));
        Ok((if negative { -size } else { size }, false))
    }
}

impl Symbolic {
    /// Asks `settles` of ever narrower balls, from a precision of `bits` on.
    fn refine<T>(
        &self,
        cx: &Context,
        mut bits: usize,
        mut decides: impl FnMut(&Ball, usize) -> NumberResult<Option<T>>,
    ) -> NumberResult<T> {
        let first = bits;
        let mut last = None;
        loop {
            cx.check_precision(bits)?;
            let ball = match self.enclose(cx, bits) {
                Ok(ball) => Some(ball),
                Err(EnclosureError::TooWide) => None,
                Err(EnclosureError::Fault(fault)) => return Err(fault),
            };
            if let Some(answer) = ball.as_ref().map_or(Ok(None), |ball| decides(ball, bits))? {
                return Ok(answer);
            }
            let last = *last.get_or_insert_with(|| {
                first + bits_for(EXTRA_DIGITS + 20) + 2 * self.length().min(EXACT_BITS as usize)
            });
            if bits >= last {
                let within = ball.map(|ball| (ball.upper().log2() * LOG10_2).ceil() as i64);
                return Err(Fault::Undecided(Box::new(Undecided { near: Number::Int(0), within })));
            }
            bits = (2 * bits).min(last);
        }
    }

    /// Asks a question of this value, and if that stays open, of its Taylor expansion.
    fn decide<T>(
        &self,
        cx: &Context,
        question: impl Fn(&Symbolic) -> NumberResult<T>,
    ) -> NumberResult<T> {
        match question(self) {
            Err(Fault::Undecided(open)) => match self.taylor_expanded(cx)? {
                Some(taylor_expanded) => question(&taylor_expanded),
                None => Err(Fault::Undecided(open)),
            },
            answer => answer,
        }
    }

    /// How the value compares with zero.
    pub fn sign(&self, cx: &Context) -> NumberResult<Ordering> {
        self.decide(cx, |form| {
            let by_balls = |form: &Symbolic| {
                form.refine(cx, bits_for(cx.precision.min(50)), |ball, _| Ok(ball.sign()))
            };
            let monomial = match &form.monomials[..] {
                [] => return Ok(Ordering::Equal),
                [monomial] => monomial,
                _ => return by_balls(form),
            };
            // A positive factor is left out, since it may be too small for a ball.
            let open = monomial.factors.iter().filter(|(symbol, _)| !symbol.is_positive());
            let factors: Vec<_> = open.cloned().collect();
            if factors.is_empty() {
                return Ok(monomial.coefficient.numerator.sign().cmp(&Sign::NoSign));
            }
            let is_whole = factors.len() == monomial.factors.len();
            let rest = Monomial { coefficient: monomial.coefficient.clone(), factors }.into();
            // An error reports on the whole value, and not on the part that stayed undecided.
            by_balls(&rest).or_else(|fault| if is_whole { Err(fault) } else { by_balls(form) })
        })
    }

    /// How the value compares with a fraction in lowest terms.
    fn compare(&self, cx: &Context, fraction: Exact) -> NumberResult<Ordering> {
        self.clone().minus(cx, &fraction.clone().into())?.sign(cx).map_err(|mut fault| {
            if let Fault::Undecided(open) = &mut fault {
                match fraction.terminating(cx, 0) {
                    Ok(Some(near)) => open.near = near,
                    _ => open.within = None,
                }
            }
            fault
        })
    }

    /// Rounds at a position, deciding the side only where the mode makes it matter.
    fn round_at(
        &self,
        cx: &Context,
        position: &HalfUnitPosition,
        places: i64,
        mode: RoundingMode,
    ) -> NumberResult<(BigInt, bool)> {
        if let Some(side) = position.side {
            return position.round(side, mode);
        }
        let [below, above] =
            [Ordering::Less, Ordering::Greater].map(|side| position.round(side, mode));
        if below == above && (mode != RoundingMode::Exact || position.halves.bit(0)) {
            return below;
        }
        let boundary = Exact::scaled(&position.halves * 5, -places - 1);
        position.round(self.compare(cx, boundary)?, mode)
    }

    /// The value times `10^places`, rounded to an integer.
    pub fn round(&self, cx: &Context, places: i64, mode: RoundingMode) -> NumberResult<BigInt> {
        if let Some(fraction) = self.fraction() {
            return Ok(fraction.shifted(places).round(cx, mode)?.0);
        }
        let places = i64::from(i32::try_from(places).map_err(|_| Fault::Overflow)?);
        let size =
            self.refine(cx, bits_for(cx.precision.min(50)), |ball, _| Ok(Some(ball.lower())))?;
        let digits = (size.bits() as f64 * LOG10_2) as i64 + places;
        cx.check_limits(digits as f64)?;
        let position = self.refine(cx, bits_for(digits) + 32, |ball, bits| {
            Ok(HalfUnitPosition::of(ball, places, bits))
        });
        Ok(self.round_at(cx, &position.map_err(Fault::without_error_bound)?, places, mode)?.0)
    }

    /// The value with a coefficient of exactly `digits` digits, and whether nothing was lost.
    pub fn round_significant(
        &self,
        cx: &Context,
        digits: i64,
        mode: RoundingMode,
    ) -> NumberResult<(Exact, bool)> {
        cx.check_limits(digits as f64)?;
        self.decide(cx, |form| match form.fraction() {
            Some(fraction) if fraction.is_zero() => Ok((0.into(), true)),
            Some(fraction) => fraction.round_significant(cx, digits, mode),
            None => form.leading_digits(cx, digits, mode),
        })
    }

    fn leading_digits(
        &self,
        cx: &Context,
        digits: i64,
        mode: RoundingMode,
    ) -> NumberResult<(Exact, bool)> {
        let (position, mut places) = self.refine(cx, bits_for(digits), |ball, bits| {
            let least = ball.lower();
            let most = ball.upper();
            if least.bits() > DECIMAL_RANGE_BITS
                || (most.bits() < -DECIMAL_RANGE_BITS && self.sign(cx)?.is_ne())
            {
                return Err(Fault::Overflow);
            }
            if most > least.shifted(1) {
                return Ok(None);
            }
            // The estimate errs low, so the position has at least the digits asked for.
            let size = least.log2() * LOG10_2;
            let mut places = digits - 1 - (size - size.abs() * 1e-14 - 1e-14).floor() as i64;
            loop {
                let Some(position) = HalfUnitPosition::of(ball, places, bits) else {
                    return Ok(None);
                };
                let has_more = long::log10(&position.halves) > digits as f64
                    && long::digits(&((position.halves.abs() - 1) / 2)) > digits;
                if !has_more {
                    return Ok(Some((position, places)));
                }
                places -= 1;
            }
        })?;
        let (mut coefficient, mut exact) = self.round_at(cx, &position, places, mode)?;
        // At the power of ten, or just past it and rounded away from it.
        if long::log10(&coefficient) > digits as f64 - 0.5 && long::digits(&coefficient) > digits {
            let is_whole;
            (coefficient, is_whole) =
                RoundingMode::AwayFromZero.divide(&coefficient, &10.into())?;
            places -= 1;
            exact = exact && is_whole;
        }
        Ok((Exact::scaled(coefficient, -places), exact))
    }

    /// Rounded to the context's precision, with all its digits written.
    pub fn to_precision(&self, cx: &Context) -> NumberResult {
        let (rounded, exact) = self.round_significant(cx, cx.precision, cx.rounding)?;
        if exact { decimal::from_scaled(rounded) } else { decimal::rounded(cx, rounded) }
    }

    /// The decimal result of a function. It stays exact in exact arithmetic, and is otherwise rounded.
    /// A value that ends gets the scale nearest to `ideal_scale`; without one, it has all its digits.
    pub fn into_decimal(self, cx: &Context, ideal_scale: Option<i64>) -> NumberResult {
        match (self.fraction().zip(ideal_scale), cx.arithmetic.is_exact()) {
            (Some((fraction, scale)), true) => {
                Ok(fraction.terminating(cx, scale)?.unwrap_or_else(|| self.into()))
            }
            (Some((fraction, scale)), false) => decimal::to_precision(cx, fraction, scale),
            (None, true) => Ok(self.into()),
            (None, false) => self.to_precision(cx),
        }
    }

    pub fn nearest_float(&self, cx: &Context, kind: Kind) -> NumberResult {
        /// Beyond two to this power, and below its inverse, there are no floats.
        const RANGE_BITS: i64 = 1100;
        if let Some(fraction) = self.fraction() {
            return fraction.nearest_float(kind);
        }
        let ends_agree = |ball: &Ball, bits: usize| {
            let size = ball.upper().bits();
            if ball.lower().bits() > RANGE_BITS {
                return Err(Fault::Overflow);
            }
            if size.abs() > RANGE_BITS {
                return (size < 0).then(|| float::new(kind, 0.0)).transpose();
            }
            let exponent = (size - bits as i64).max(ball.radius.bits());
            // In these units, the radius and the cut are each below one.
            let middle =
                Ball::exactly(ball.units(exponent).0, 0).negated_if(ball.negative).coefficient();
            let [low, high] = [-2, 2].map(|end| {
                let end: BigInt = &middle + end;
                Exact::ratio(end << exponent.max(0), BigInt::one() << (-exponent).max(0))
                    .nearest_float(kind)
            });
            (low == high).then_some(low).transpose()
        };
        self.decide(cx, |form| form.refine(cx, 96, ends_agree).map_err(Fault::without_error_bound))
    }
}
