//! The bounds of a product and of its factors.

use super::{Function, Progress, PropagationResult};
use crate::constraint::interval::include;
use crate::constraint::variables::{Bound, Narrowing, Variables};
use crate::constraint::{Domain, Inconsistent, Interval, Variable};

pub fn propagate<T: Bound>(variables: &mut Variables, function: &Function) -> PropagationResult {
    let &Function { left, right, result, .. } = function;
    let factors = [left, right].map(|factor| variables.bounds::<T>(factor));
    variables.narrow(result, factors[0].times(&factors[1]))?;
    if factors.contains(&Interval::point(0.into())) {
        return Ok(Progress::Entailed);
    }
    if !variables.domain(result).contains_word(0) {
        variables.remove_word(left, 0)?;
        variables.remove_word(right, 0)?;
    }
    narrow_factor::<T>(variables, left, right, result)?;
    narrow_factor::<T>(variables, right, left, result)?;
    Ok(Progress::Partial)
}

fn narrow_factor<T: Bound>(
    variables: &mut Variables,
    factor: Variable,
    other: Variable,
    product: Variable,
) -> Narrowing {
    if variables.domain(other).contains_word(0) && variables.domain(product).contains_word(0) {
        return Ok(());
    }
    let Interval { low, high } = variables.bounds::<T>(product);
    let mut quotients = None;
    for (divisor, is_negative) in variables.bounds::<T>(other).parts_by_sign(1) {
        let zero = T::from(0);
        let part = Interval {
            low: low.ceil_div(if low < zero { &divisor.low } else { &divisor.high }),
            high: high.floor_div(if high > zero { &divisor.low } else { &divisor.high }),
        };
        if let Some(part) = part.non_empty() {
            include(&mut quotients, part.negated_if(is_negative));
        }
    }
    variables.narrow(factor, quotients.ok_or(Inconsistent)?)
}

/// The greatest integer whose square is at most `n`, for an `n` from zero up to 2^60.
#[inline]
fn floor_sqrt(n: i64) -> i64 {
    // The float's root is off by at most one, and is several times quicker than `isqrt`.
    let near = (n as f64).sqrt() as i64;
    near - i64::from(near * near > n) + i64::from((near + 1) * (near + 1) <= n)
}

/// A product `X * (X + gap)` on machine words. As two free factors, their bounds would creep to the
/// roots one value at a time. Completing the square finds them at once, since
/// `(2X + gap)^2 = 4 * product + gap^2`.
pub fn of_neighbours(
    variables: &mut Variables,
    function: &Function,
    gap: i64,
) -> PropagationResult {
    let progress = propagate::<i64>(variables, function)?;
    let Interval { low, high } = variables.bounds::<i64>(function.result);
    let [least_square, greatest_square] = [low, high].map(|product| 4 * product + gap * gap);
    if greatest_square < 0 {
        return Err(Inconsistent);
    }
    let least = if least_square > 0 { (least_square - 1).isqrt() + 1 } else { 0 };
    let greatest = greatest_square.isqrt();
    let factors = |low: i64, high: i64| {
        Interval::new((low - gap + 1).div_euclid(2), (high - gap).div_euclid(2))
    };
    let both = Domain::from_intervals([factors(-greatest, -least), factors(least, greatest)]);
    variables.restrict(function.left, &both.ok_or(Inconsistent)?)?;
    Ok(progress)
}

/// A square on machine words, whose root is not negative.
#[inline]
pub fn square_of_natural(variables: &mut Variables, function: &Function) -> PropagationResult {
    let &Function { left: root, result, .. } = function;
    let squares = variables.bounds::<i64>(result);
    let mut roots = variables.bounds::<i64>(root);
    if squares.high < 0 {
        return Err(Inconsistent);
    }
    if roots.low * roots.low < squares.low {
        roots.low = floor_sqrt(squares.low - 1) + 1;
    }
    if roots.high * roots.high > squares.high {
        roots.high = floor_sqrt(squares.high);
    }
    variables.narrow(root, roots)?;
    let Interval { low, high } = variables.bounds::<i64>(root);
    let squares = Interval { low: low * low, high: high * high };
    variables.narrow(result, squares)?;
    Ok(match variables.bounds::<i64>(result) == squares && root != result {
        true if squares.is_point() => Progress::Entailed,
        true => Progress::Fixpoint,
        false => Progress::Partial,
    })
}
