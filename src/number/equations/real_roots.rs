//! The real roots of a polynomial with integer coefficients, isolated by Descartes' rule of signs.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::bracket::{Bracket, Curve, SharedCurve};
use super::dyadic::Dyadic;
use super::polynomial::Polynomial;
use super::real_interval::RealInterval;
use crate::number::proven::{Ball, Expression, Kernel, Node, NodeId};
use crate::number::{Context, Exact, NumberResult, Symbolic};

fn integer(n: &BigInt) -> Symbolic {
    Exact::scaled(n.clone(), 0).into()
}

/// The polynomial whose one root is a fraction.
fn with_root(cx: &Context, root: &Exact) -> NumberResult<Polynomial> {
    let ratio = root.as_ratio(cx)?;
    Ok(Polynomial::new(vec![-ratio.numerator, ratio.denominator]))
}

impl Curve for Polynomial {
    fn value(&self, cx: &Context, x: &Dyadic, bits: usize) -> NumberResult<RealInterval> {
        cx.check_precision(bits)?;
        let mut value = Ball::from(0);
        for coefficient in self.coefficients().iter().rev() {
            cx.poll()?;
            value = value.times(x.ball(), bits).plus(&coefficient.into(), bits);
        }
        Ok(RealInterval::around(value, bits))
    }

    fn is_plainly_zero(&self, cx: &Context, x: &Symbolic) -> NumberResult<bool> {
        if let Some(fraction) = x.fraction() {
            return Ok(self.exact_quotient(cx, &with_root(cx, &fraction)?)?.is_some());
        }
        let mut value = Symbolic::default();
        for coefficient in self.coefficients().iter().rev() {
            value = value.times(cx, x)?.plus(cx, &integer(coefficient))?;
        }
        Ok(value.is_zero())
    }

    fn constants(&self) -> &[Symbolic] {
        &[]
    }

    fn expression(&self, cx: &Context) -> NumberResult<(Expression, NodeId)> {
        let mut expression = Expression::default();
        let unknown = expression.unknown(0);
        let mut sum = expression.constant(0);
        for (coefficient, exponent) in self.coefficients().iter().zip(0..) {
            let mut term = expression.constant(integer(coefficient));
            if exponent > 0 && !coefficient.is_zero() {
                let power = expression.add(cx, Node::IntegerPower(unknown, exponent))?;
                term = expression.add(cx, Node::Multiply(power, term))?;
            }
            sum = expression.add(cx, Node::Add(sum, term))?;
        }
        Ok((expression, sum))
    }
}

/// The real roots of `c + bx + ax^2`, where `a` is not zero.
pub fn quadratic_roots(cx: &Context, [c, b, a]: [&Symbolic; 3]) -> NumberResult<Vec<Symbolic>> {
    let twice_a = a.times(cx, &2.into())?;
    let discriminant = b.times(cx, b)?.minus(cx, &twice_a.times(cx, &c.times(cx, &2.into())?)?)?;
    let sides: &[bool] = match discriminant.sign(cx)? {
        std::cmp::Ordering::Less => return Ok(Vec::new()),
        std::cmp::Ordering::Equal => &[false],
        std::cmp::Ordering::Greater => &[true, false],
    };
    let root = discriminant.apply(cx, Kernel::Sqrt)?;
    let solution =
        |&side: &bool| root.clone().negated_if(side).minus(cx, b)?.divided_by(cx, &twice_a);
    sides.iter().map(solution).collect()
}

/// By Descartes' rule there are this many positive roots, or fewer by an even number.
pub fn sign_changes<'a>(coefficients: impl IntoIterator<Item = &'a BigInt>) -> usize {
    let signs: Vec<_> =
        coefficients.into_iter().filter(|it| !it.is_zero()).map(BigInt::is_negative).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// The coefficients of the polynomial in `x + 1`.
fn shifted_by_one(cx: &Context, mut coefficients: Vec<BigInt>) -> NumberResult<Vec<BigInt>> {
    for first in 0..coefficients.len() {
        cx.poll()?;
        for power in (first + 1..coefficients.len()).rev() {
            let (lower, higher) = coefficients.split_at_mut(power);
            lower[power - 1] += &higher[0];
        }
    }
    Ok(coefficients)
}

/// All roots are smaller than two to this power, by Fujiwara's bound.
fn root_bound_bits(coefficients: &[BigInt]) -> i64 {
    let mut from_top = coefficients.iter().rev().map(|it| it.bits() as i64);
    let leading = from_top.next().unwrap_or(0);
    (1..)
        .zip(from_top)
        .map(|(distance, bits)| (bits - leading + 1) / distance + 2)
        .max()
        .unwrap_or(0)
        .max(0)
}

/// The positive roots that fell on a point of division, and open intervals with one of the others each.
#[derive(Default)]
struct Isolated {
    exact: Vec<Dyadic>,
    intervals: Vec<[Dyadic; 2]>,
}

/// The bisection of Vincent, Collins and Akritas, for a polynomial with no repeated positive root.
fn isolate_positive(cx: &Context, polynomial: &Polynomial) -> NumberResult<Isolated> {
    let coefficients = polynomial.coefficients();
    let degree = polynomial.degree();
    let bound = root_bound_bits(coefficients);
    let mut isolated = Isolated::default();
    match sign_changes(coefficients) {
        0 => return Ok(isolated),
        1 => {
            return Ok(Isolated { intervals: vec![[0.into(), Dyadic::two_to(bound)]], ..isolated });
        }
        _ => {
            cx.memory.check_scratch(degree.saturating_mul(degree).saturating_mul(bound as usize))?
        }
    }
    // Each entry maps 0..1 to the interval of width `2^scale` that is the `index`th from zero.
    let stretched = (0..).zip(coefficients).map(|(power, it)| it << (bound * power)).collect();
    let mut pending: Vec<(Vec<BigInt>, BigInt, i64)> = vec![(stretched, BigInt::ZERO, bound)];
    while let Some((local, index, scale)) = pending.pop() {
        let bytes: usize = local.iter().map(|it| it.bits() as usize / 8 + degree).sum();
        cx.memory.check_scratch(bytes.saturating_mul(pending.len() + 4))?;
        match sign_changes(&shifted_by_one(cx, local.iter().rev().cloned().collect())?) {
            0 => {}
            1 => {
                isolated.intervals.push([&index, &(&index + 1)].map(|end| Dyadic::new(end, scale)))
            }
            _ => {
                let mut left: Vec<BigInt> =
                    (0..).zip(local).map(|(power, it)| it << (degree - power)).collect();
                let twos = left.iter().filter_map(BigInt::trailing_zeros).min().unwrap_or(0);
                for coefficient in &mut left {
                    *coefficient >>= twos;
                }
                let right = shifted_by_one(cx, left.clone())?;
                let middle = 2 * &index + 1;
                if right[0].is_zero() {
                    isolated.exact.push(Dyadic::new(&middle, scale - 1));
                }
                pending.push((right, middle, scale - 1));
                pending.push((left, 2 * index, scale - 1));
            }
        }
    }
    Ok(isolated)
}

fn without_roots(
    cx: &Context,
    mut polynomial: Polynomial,
    roots: &[Symbolic],
) -> NumberResult<Polynomial> {
    for fraction in roots.iter().filter_map(Symbolic::fraction) {
        polynomial =
            polynomial.exact_quotient(cx, &with_root(cx, &fraction)?)?.unwrap_or(polynomial);
    }
    Ok(polynomial)
}

/// The positive roots of a primitive polynomial that has no root at zero, and no positive one twice. A
/// root that is rational, or is one of `candidates`, is given in that form.
pub fn positive_roots(
    cx: &Context,
    polynomial: &Polynomial,
    candidates: &[Symbolic],
) -> NumberResult<Vec<Symbolic>> {
    /// A root with a longer denominator is not recognized as a fraction, and only gets its digits.
    const MAX_DENOMINATOR_BITS: u64 = 4000;
    let Isolated { exact, intervals } = isolate_positive(cx, polynomial)?;
    let mut roots: Vec<Symbolic> =
        exact.iter().map(|root| root.to_symbolic(cx)).collect::<NumberResult<_>>()?;
    // Without those roots, the polynomial is not zero at the end of any interval.
    let rest = without_roots(cx, polynomial.clone(), &roots)?;
    let denominator_bits =
        rest.coefficients().last().map_or(0, BigInt::bits).min(MAX_DENOMINATOR_BITS);
    let bytes = rest.bytes();
    let curve = SharedCurve::new(cx, rest, bytes);
    for ends in intervals {
        roots.push(Bracket::new(cx, curve.clone(), ends)?.into_value(
            cx,
            candidates,
            denominator_bits as usize,
        )?);
    }
    Ok(roots)
}

/// The real roots of a primitive polynomial that has none twice, in no particular order.
pub fn real_roots(
    cx: &Context,
    polynomial: &Polynomial,
    candidates: &[Symbolic],
) -> NumberResult<Vec<Symbolic>> {
    let mut roots = Vec::new();
    let mut rest = polynomial.clone();
    if rest.coefficients().first().is_some_and(BigInt::is_zero) {
        roots.push(Symbolic::default());
        rest = without_roots(cx, rest, &roots)?;
    }
    let mut irrational = Vec::new();
    if rest.degree() > 2 {
        let opposites: Vec<_> = candidates.iter().cloned().map(Symbolic::negated).collect();
        let negative =
            positive_roots(cx, &rest.mirrored(), &opposites)?.into_iter().map(Symbolic::negated);
        let found = negative.chain(positive_roots(cx, &rest, candidates)?);
        let rational: Vec<_>;
        (rational, irrational) = found.partition(|root| root.fraction().is_some());
        rest = without_roots(cx, rest, &rational)?;
        roots.extend(rational);
    }
    // A formula gives a root in a form that later arithmetic can simplify.
    roots.extend(match rest.coefficients() {
        [b, a] => vec![integer(b).negated().divided_by(cx, &integer(a))?],
        [c, b, a] => quadratic_roots(cx, [c, b, a].map(integer).each_ref())?,
        _ => irrational,
    });
    Ok(roots)
}
