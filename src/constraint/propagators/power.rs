//! The bounds of a power, of its base and of its exponent.

use num_bigint::BigInt;

use super::{CREEPING_BITS, Failure, Function, MAX_BOUND_BITS, Progress};

use crate::constraint::variables::Variables;
use crate::constraint::{Domain, Extended, Inconsistent, Interval};
use crate::number::{Context, NumberResult, long};

/// Bounds on `base^exponent`, for a base and an exponent from zero up. They are equal unless the
/// power is too long to work out.
fn power(base: &Extended, exponent: &Extended) -> Interval {
    match (base, exponent) {
        (_, Extended::Small(0)) => return Interval::point(Extended::ONE),
        (Extended::Small(0 | 1) | Extended::Infinity, _) => return Interval::point(base.clone()),
        _ => {}
    }
    let short = |&count: &u64| count.saturating_mul(base.bits() - 1) <= MAX_BOUND_BITS;
    let Some(count) = exponent.as_small().map(i64::unsigned_abs).filter(short) else {
        return Interval::at_least((BigInt::from(1) << MAX_BOUND_BITS).into());
    };
    let word = base.as_small().and_then(|base| base.checked_pow(count as u32));
    Interval::point(word.map_or_else(|| long::power(&base.to_big(), count).into(), Extended::from))
}

/// The integers whose power of this degree lies in an interval, all from zero up.
fn roots(cx: &Context, powers: &Interval, degree: u64) -> NumberResult<Interval> {
    let floor_root = |value: &Extended| -> NumberResult<Extended> {
        Ok(match value {
            Extended::Small(0) | Extended::Infinity => value.clone(),
            _ if value.bits() <= degree => Extended::ONE,
            _ => long::root(&value.to_big(), degree, &cx.signal)?.0.into(),
        })
    };
    let low = if powers.low > Extended::ZERO {
        floor_root(&powers.low.minus(&Extended::ONE))?.plus(&Extended::ONE)
    } else {
        Extended::ZERO
    };
    Ok(Interval { low, high: floor_root(&powers.high)? })
}

/// The greatest exponent at which a finite base from two up is at most a finite positive value.
fn floor_log(base: &Extended, value: &Extended) -> Extended {
    let base = base.to_big();
    let value = value.to_big();
    let estimate = long::log10(&value) / long::log10(&base);
    // The estimate is far nearer than one half to the true logarithm.
    let nearest = estimate.round() as u64;
    let is_too_high = long::power(&base, nearest) > *value;
    (nearest as i64 - i64::from(is_too_high)).into()
}

/// For a fixed exponent from one up.
pub fn with_exponent(
    cx: &Context,
    variables: &mut Variables,
    function: &Function,
    exponent: u64,
) -> Result<Progress, Failure> {
    let &Function { left: base, result, .. } = function;
    let count = Extended::from(exponent as i64);
    let is_odd = exponent % 2 == 1;
    let signed_powers = |(magnitudes, is_negative): (Interval, bool)| {
        let low = power(&magnitudes.low, &count).low;
        Interval { low, high: power(&magnitudes.high, &count).high }
            .negated_if(is_negative && is_odd)
    };
    let powers = variables
        .bounds::<Extended>(base)
        .parts_by_sign(0)
        .map(signed_powers)
        .reduce(Interval::hull);
    variables.narrow(result, powers.ok_or(Inconsistent)?)?;
    let results = variables.bounds::<Extended>(result);
    if !is_odd {
        variables.narrow_magnitude(base, roots(cx, &results, exponent)?)?;
        let is_settled = results.is_point() && roots(cx, &results, exponent)?.is_point();
        return Ok(if is_settled { Progress::Entailed } else { Progress::Partial });
    }
    let mut bases = Vec::new();
    for (magnitudes, is_negative) in results.parts_by_sign(0) {
        bases.push(roots(cx, &magnitudes, exponent)?.negated_if(is_negative));
    }
    variables.restrict(base, &Domain::from_intervals(bases).ok_or(Inconsistent)?)?;
    Ok(Progress::Partial)
}

pub fn propagate(
    cx: &Context,
    variables: &mut Variables,
    function: &Function,
) -> Result<Progress, Failure> {
    let &Function { left: base, right: exponent, result, .. } = function;
    let two = Extended::from(2);
    match variables.domain(exponent).value() {
        Some(Extended::Small(0)) => {
            variables.assign(result, Extended::ONE)?;
            return Ok(Progress::Entailed);
        }
        Some(Extended::Small(count @ 1..)) => {
            return with_exponent(cx, variables, function, count as u64);
        }
        _ => {}
    }
    // Only 1 and -1 have negative powers that are integers.
    if ![1, -1].iter().any(|&unit| variables.domain(base).contains_word(unit)) {
        variables.narrow(exponent, Interval::at_least(Extended::ZERO))?;
    }
    if variables.bounds::<Extended>(exponent).high.is_negative() {
        variables.narrow_magnitude(base, Interval::point(Extended::ONE))?;
    }
    let results = variables.bounds::<Extended>(result).magnitudes();
    if results.low >= two {
        variables.narrow_magnitude(base, Interval::at_least(two.clone()))?;
        variables.narrow(exponent, Interval::at_least(Extended::ONE))?;
    }
    let signed_bases = variables.bounds::<Extended>(base);
    let mut bases = signed_bases.magnitudes();
    if !(-1..=1).any(|small| variables.domain(base).contains_word(small)) {
        bases.low = bases.low.max(two.clone());
    }
    if bases.low >= two && results.high.is_finite() && results.high > Extended::ZERO {
        variables.narrow(exponent, Interval::at_most(floor_log(&bases.low, &results.high)))?;
    }
    if results.low >= two && bases.high.is_finite() {
        let too_low = floor_log(&bases.high, &results.low.minus(&Extended::ONE));
        variables.narrow(exponent, Interval::at_least(too_low.plus(&Extended::ONE)))?;
    }
    let exponents = variables.bounds::<Extended>(exponent);
    if let Extended::Small(least @ 1..) = exponents.low {
        let high = roots(cx, &results, least as u64)?.high;
        variables.narrow_magnitude(base, Interval::new(0, high))?;
    }
    let low = if bases.low > Extended::ZERO {
        power(&bases.low, &exponents.low.clone().max(Extended::ZERO)).low
    } else {
        Extended::ZERO
    };
    // Where nothing bounds the power from above, as in `2^X = X`, a huge lower bound rules out nothing.
    let low = if results.high.is_finite() || exponents.high.is_finite() {
        low
    } else {
        low.min((BigInt::from(1) << CREEPING_BITS).into())
    };
    let high = power(&bases.high.max(Extended::ONE), &exponents.high.max(Extended::ZERO)).high;
    if signed_bases.low.is_negative() {
        variables.narrow_magnitude(result, Interval { low, high })?
    } else {
        variables.narrow(result, Interval { low, high })?
    }
    Ok(Progress::Partial)
}
