//! The rates that fit some payments, and a yearly rate in its two forms.

use num_bigint::BigInt;
use num_integer::Integer;

use super::annuity::{arguments, geometric_sum, whole_count};
use super::flows::{DAYS_IN_YEAR, dated, discounted};
use super::{Arguments, growth_at, with_rate_blamed};
use crate::number::equations::cover::Effort;
use crate::number::equations::enclose::span_of;
use crate::number::equations::expand::RationalPolynomial;
use crate::number::equations::findings::Window;
use crate::number::equations::places::{compare, shown, sorted_once};
use crate::number::equations::real_roots::{positive_roots, sign_changes};
use crate::number::equations::search::{only_zero, zeros_by_search};
use crate::number::equations::solutions;
use crate::number::proven::{Expression, Kernel, NodeId, Tape};
use crate::number::{Context, EquationFault, Fault, NumberResult, RateFunction, Symbolic};
use crate::sort::CompactSort;

/// The growths that fit some payments.
struct Growths {
    found: Vec<Symbolic>,
    flows_one_way: bool,
}

impl Growths {
    const NONE: Growths = Growths { found: Vec::new(), flows_one_way: true };

    fn of(found: Vec<Symbolic>) -> Self {
        Growths { found, flows_one_way: false }
    }

    /// The only rate, or the one that is nearest to a guess.
    fn rate(
        self,
        cx: &Context,
        function: RateFunction,
        guess: Option<&Symbolic>,
    ) -> NumberResult<Symbolic> {
        let rates =
            sorted_once(cx, self.found)?.into_iter().map(|growth| growth.minus(cx, &1.into()));
        let mut rates: Vec<Symbolic> = rates.collect::<NumberResult<_>>()?;
        while let (Some(guess), [.., low, high]) = (guess, &rates[..]) {
            let middle = low.clone().plus(cx, high)?.divided_by(cx, &2.into())?;
            match compare(cx, guess, &middle)? {
                std::cmp::Ordering::Less => rates.truncate(rates.len() - 1),
                std::cmp::Ordering::Greater => return Ok(high.clone()),
                std::cmp::Ordering::Equal => break,
            }
        }
        if rates.len() > 1 {
            let listed = rates.iter().map(|rate| shown(cx, rate)).collect::<NumberResult<_>>()?;
            return Err(EquationFault::SeveralRates(function, listed).into());
        }
        rates.pop().ok_or(EquationFault::NoRate { flows_one_way: self.flows_one_way }.into())
    }
}

fn signs<'a>(
    cx: &Context,
    values: impl IntoIterator<Item = &'a Symbolic>,
) -> NumberResult<Vec<BigInt>> {
    values.into_iter().map(|value| Ok((value.sign(cx)? as i8).into())).collect()
}

/// A function of the growth, as an expression.
fn recorded(
    cx: &Context,
    function: impl FnOnce(&Symbolic) -> NumberResult<Symbolic>,
) -> NumberResult<(Expression, NodeId)> {
    let growth = Tape::unknowns(cx, 1)?.pop().unwrap_or_default();
    let tape = growth.tape().ok_or(Fault::Undefined)?;
    Tape::keep_results(cx, vec![growth.clone(), function(&growth)?])?;
    let recording = tape.finished()?;
    Ok((recording.expression, recording.results[0]))
}

/// Which way the flows are taken.
#[derive(Clone, Copy, PartialEq)]
enum Direction {
    /// Each grows until the last one, and the variable is the growth.
    Forward,
    /// Each is discounted to the first one, and the variable is the inverse of the growth.
    Backward,
}

/// The growths at which the value of some flows is zero, given a window outside which it is not. If
/// `is_only_one`, Descartes' rule of signs has shown that there is just one, and no search is needed.
fn zeros_of(
    cx: &Context,
    window: Window,
    is_only_one: bool,
    value: impl Fn(&Symbolic, Direction) -> NumberResult<Symbolic>,
) -> NumberResult<Vec<Symbolic>> {
    if is_only_one {
        let (expression, root) = recorded(cx, |growth| value(growth, Direction::Forward))?;
        return Ok(vec![only_zero(cx, &expression, root, &window)?]);
    }
    // Each side of 1 is searched in the variable that is small there, where intervals stay narrow.
    let search = |least: Symbolic, direction| {
        let (expression, root) = recorded(cx, |x| value(x, direction))?;
        let found =
            zeros_by_search(cx, &expression, root, &[least, 1.into()], &mut { Effort::FULL })?;
        found
            .gaps
            .into_iter()
            .next()
            .map_or(Ok(found.points), |(_, reason)| Err(Fault::from(reason)))
    };
    let inverse = |x: &Symbolic| Symbolic::from(1).divided_by(cx, x);
    let [low, high] = window;
    let mut growths = search(low, Direction::Forward)?;
    for discount in search(inverse(&high)?, Direction::Backward)? {
        growths.push(inverse(&discount)?);
    }
    Ok(growths)
}
/// For flows that are one period apart.
fn growths_of_flows(cx: &Context, mut flows: Vec<Symbolic>) -> NumberResult<Growths> {
    // Flows of zero at either end change no rate.
    let signs = signs(cx, &flows)?;
    let is_flow = |sign: &BigInt| *sign != BigInt::ZERO;
    let first = signs.iter().position(is_flow).ok_or(EquationFault::EveryRate)?;
    flows.truncate(signs.iter().rposition(is_flow).map_or(0, |last| last + 1));
    flows.drain(..first);
    let changes = sign_changes(&signs);
    // The value of all flows at the end is a polynomial in the growth, whose constant is the last flow.
    flows.reverse();
    Ok(Growths::of(match RationalPolynomial::from_coefficients(cx, &flows)? {
        _ if changes == 0 => return Ok(Growths::NONE),
        Some(polynomial) if changes == 1 => positive_roots(cx, &polynomial.primitive(cx)?, &[])?,
        Some(polynomial) => positive_roots(cx, &polynomial.square_free(cx)?, &[])?,
        None => {
            let (expression, root) = recorded(cx, |growth| {
                flows.iter().try_rfold(Symbolic::default(), |sum, flow| {
                    sum.times(cx, growth)?.plus(cx, flow)
                })
            })?;
            solutions(cx, &expression, root, &[0.into(), root_bound(cx, &flows)?].into())?
        }
    }))
}

/// `irr(Flows, Guess)`.
pub fn internal_rate(cx: &Context, mut given: Arguments) -> NumberResult<Symbolic> {
    let flows = given.remove(0);
    growths_of_flows(cx, flows)?.rate(cx, RateFunction::Irr, given.concat().first())
}

/// `xirr(Flows, Dates, Guess)`.
pub fn dated_internal_rate(cx: &Context, given: Arguments) -> NumberResult<Symbolic> {
    let mut flows = dated(cx, &given[0], &given[1])?;
    flows.compact_sort_by(|a, b| a.0.cmp(&b.0));
    let mut by_day: Vec<(i64, Symbolic)> = Vec::new();
    for same_day in flows.chunk_by(|a, b| a.0 == b.0) {
        let sum =
            same_day.iter().try_fold(Symbolic::default(), |sum, (_, flow)| sum.plus(cx, flow))?;
        if sum.sign(cx)?.is_ne() {
            by_day.push((same_day[0].0, sum));
        }
    }
    let (start, _) = *by_day.first().ok_or(EquationFault::EveryRate)?;
    let period = by_day.iter().fold(0, |period, (day, _)| period.gcd(&(day - start))).max(1);
    let by_period: Vec<_> =
        by_day.into_iter().map(|(day, flow)| ((day - start) / period, flow)).collect();
    let mut growths = growths_of_sparse_flows(cx, &by_period)?;
    let periods_in_year = Symbolic::from(DAYS_IN_YEAR).divided_by(cx, &period.into())?;
    for growth in &mut growths.found {
        *growth = growth.clone().power(cx, &periods_in_year)?;
        // A yearly growth may be a short fraction where that of one period is not.
        if let Some(fraction) =
            growth.nearby_fraction(cx)?.filter(|it| !it.is_zero()).map(Symbolic::from)
            && discounted(cx, &flows, &fraction)?.is_zero()
        {
            *growth = fraction;
        }
    }
    growths.rate(cx, RateFunction::Xirr, given.get(2).and_then(|guess| guess.first()))
}

/// For flows other than zero, each with its period. Those rise from zero.
fn growths_of_sparse_flows(cx: &Context, flows: &[(i64, Symbolic)]) -> NumberResult<Growths> {
    /// Up to this many periods, a polynomial's roots are isolated exactly.
    const MAX_DENSE: i64 = 100;
    let last = flows[flows.len() - 1].0;
    if last <= MAX_DENSE {
        let mut dense = vec![Symbolic::default(); last as usize + 1];
        for (period, flow) in flows {
            dense[*period as usize] = flow.clone();
        }
        return growths_of_flows(cx, dense);
    }
    let changes = sign_changes(&signs(cx, flows.iter().map(|(_, flow)| flow))?);
    if changes == 0 {
        return Ok(Growths::NONE);
    }
    let powers: Vec<Power> =
        flows.iter().rev().map(|(period, flow)| ((last - period).into(), flow.clone())).collect();
    let value = |x: &Symbolic, direction| {
        let mut in_turn: Vec<_> = flows.iter().collect();
        if direction == Direction::Backward {
            in_turn.reverse();
        }
        in_turn.windows(2).try_fold(in_turn[0].1.clone(), |balance, pair| {
            let factor = x.clone().power(cx, &(pair[1].0 - pair[0].0).abs().into())?;
            balance.times(cx, &factor)?.plus(cx, &pair[1].1)
        })
    };
    zeros_of(cx, window_of_zeros(cx, &powers)?, changes == 1, value).map(Growths::of)
}

/// `rate(Periods, Payment, Present, Future, Timing, Guess)`.
pub fn rate(cx: &Context, given: Arguments) -> NumberResult<Symbolic> {
    let guess = given.get(5).and_then(|guess| guess.first().cloned());
    let ([periods, payment, present, future], is_in_advance) = arguments(cx, given)?;
    if periods.sign(cx)?.is_le() {
        return Err(EquationFault::NoPeriods.into());
    }
    let ends = if is_in_advance {
        [present.plus(cx, &payment)?, future]
    } else {
        [present, future.plus(cx, &payment)?]
    };
    growths_of_annuity(cx, periods, payment, ends)?.rate(cx, RateFunction::Rate, guess.as_ref())
}

/// For a flow at the start, one at the end, and a payment in each period between them.
fn growths_of_annuity(
    cx: &Context,
    periods: Symbolic,
    payment: Symbolic,
    [first, last]: [Symbolic; 2],
) -> NumberResult<Growths> {
    /// Up to this many periods, a polynomial's roots are isolated exactly, and no slower than by search.
    const MAX_DENSE: u64 = 400;
    let count = whole_count(cx, &periods)?;
    if let Some(count @ ..=MAX_DENSE) = count {
        let between = std::iter::repeat_n(payment, count as usize - 1);
        return growths_of_flows(cx, std::iter::once(first).chain(between).chain([last]).collect());
    }

    let powers = annuity_powers(cx, &periods, &payment, [&first, &last])?;
    // Descartes' rule holds for any real exponents.
    let changes = sign_changes(&signs(cx, powers.iter().map(|(_, coefficient)| coefficient))?);
    let total = payment
        .times(cx, &periods.clone().minus(cx, &1.into())?)?
        .plus(cx, &first)?
        .plus(cx, &last)?;
    let is_zero_a_rate = total.sign(cx)?.is_eq();
    match changes {
        0 => return Err(EquationFault::EveryRate.into()),
        1 => return Ok(Growths::NONE),
        2 if is_zero_a_rate => return Ok(Growths::of(vec![1.into()])),
        _ => {}
    }
    let value = |x: &Symbolic, direction| {
        let [first, last] =
            if direction == Direction::Forward { [&first, &last] } else { [&last, &first] };
        if let Some(count) = count {
            let paid = geometric_sum(cx, x, count - 1)?.times(cx, x)?.times(cx, &payment)?;
            return x
                .clone()
                .power(cx, &periods)?
                .times(cx, first)?
                .plus(cx, &paid)?
                .plus(cx, last);
        }
        let add = |sum: Symbolic, (exponent, coefficient): Power| {
            sum.plus(cx, &x.clone().power(cx, &exponent)?.times(cx, &coefficient)?)
        };
        let sum = annuity_powers(cx, &periods, &payment, [first, last])?
            .into_iter()
            .try_fold(Symbolic::default(), add)?;
        // A search finds the further zero at 1, which is dropped below. One bracket must not meet it.
        if changes == 2 { sum.divided_by(cx, &x.clone().minus(cx, &1.into())?) } else { Ok(sum) }
    };
    let mut found = zeros_of(cx, window_of_zeros(cx, &powers)?, changes == 2, value)?;
    found.retain(|growth| is_zero_a_rate || !growth.is_same(&1.into()));
    Ok(Growths::of(found))
}

/// Times the rate, an annuity's value is a sum of up to four powers of the growth, with one more zero at 1.
fn annuity_powers(
    cx: &Context,
    periods: &Symbolic,
    payment: &Symbolic,
    [first, last]: [&Symbolic; 2],
) -> NumberResult<Vec<Power>> {
    let mut powers = vec![
        (Symbolic::default(), last.clone().negated()),
        (1.into(), last.clone().minus(cx, payment)?),
        (periods.clone(), payment.clone().minus(cx, first)?),
        (periods.clone().plus(cx, &1.into())?, first.clone()),
    ];
    if compare(cx, periods, &1.into())?.is_lt() {
        powers.swap(1, 2);
    }
    powers.retain(|(_, coefficient)| !coefficient.is_zero());
    Ok(powers)
}

/// An exponent with its coefficient.
type Power = (Symbolic, Symbolic);

/// The growths between which a sum of two or more powers, in rising order, has all its zeros.
fn window_of_zeros(cx: &Context, powers: &[Power]) -> NumberResult<Window> {
    let from_top: Vec<Power> = powers.iter().rev().cloned().collect();
    Ok([dominance_bound(cx, powers)?, dominance_bound(cx, &from_top)?])
}

/// The growth beyond which the first of some powers outweighs all others. The exponents
/// run away from the first in one direction.
fn dominance_bound(cx: &Context, terms: &[Power]) -> NumberResult<Symbolic> {
    let mut weight = Symbolic::from(2);
    for (_, coefficient) in &terms[1..] {
        weight =
            weight.plus(cx, &coefficient.divided_by(cx, &terms[0].1)?.apply(cx, Kernel::Abs)?)?;
    }
    let gap = terms[0].0.clone().minus(cx, &terms[1].0)?;
    weight.power(cx, &Symbolic::from(1).divided_by(cx, &gap)?)
}

/// A power of two above all roots of a polynomial whose last coefficient is not zero, by Fujiwara's bound.
fn root_bound(cx: &Context, coefficients: &[Symbolic]) -> NumberResult<Symbolic> {
    let mut from_top = coefficients.iter().rev();
    let leading = from_top.next().cloned().unwrap_or_default();
    let mut bits = 0;
    for (distance, coefficient) in (1..).zip(from_top) {
        let ratio = coefficient.divided_by(cx, &leading)?;
        let mut precision = 64;
        let size = loop {
            match span_of(cx, &ratio, precision)?.finite() {
                Some([low, high]) => break low.bits().max(high.bits()),
                None => precision *= 2,
            }
            cx.check_precision(precision)?;
        };
        bits = bits.max(size / distance + 2);
    }
    Symbolic::from(2).power(cx, &bits.into())
}

/// A yearly rate, and how often in a year interest is added.
fn rate_and_count(cx: &Context, given: Arguments) -> NumberResult<[Symbolic; 2]> {
    let [rate, count] = [0, 1].map(|index| given[index][0].clone());
    whole_count(cx, &count)?.filter(|&count| count > 0).ok_or(EquationFault::PeriodsInYear)?;
    Ok([rate, count])
}

pub fn effective(cx: &Context, given: Arguments) -> NumberResult<Symbolic> {
    let [nominal, count] = rate_and_count(cx, given)?;
    growth_at(cx, &nominal.divided_by(cx, &count)?)?.power(cx, &count)?.minus(cx, &1.into())
}

pub fn nominal(cx: &Context, given: Arguments) -> NumberResult<Symbolic> {
    let [effective, count] = rate_and_count(cx, given)?;
    let growth = growth_at(cx, &effective)?.power(cx, &Symbolic::from(1).divided_by(cx, &count)?);
    with_rate_blamed(growth)?.minus(cx, &1.into())?.times(cx, &count)
}
