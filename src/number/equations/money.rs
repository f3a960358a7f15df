//! Money over time, with the arguments and signs of OpenFormula: what is paid out is negative.
//!
//! With a growth `g = 1 + rate` in each of `n` periods, all but `npv` and `irr` solve one equation:
//! `present * g^n + payment * (1 + rate * timing) * (g^n - 1) / rate + future = 0`.

use num_bigint::BigInt;

use super::expand::{Expansion, RationalPolynomial};
use super::places::{compare, shown, sorted_once};
use super::real_roots::{positive_roots, sign_changes};
use super::zeros::{root_bound, solutions};
use crate::number::proven::{Kernel, Tape};
use crate::number::{Context, EquationFault, Exact, Fault, NumberResult, RoundingMode, Symbolic};

/// The first five arguments. Those that are left out are zero, and the last is the timing.
fn arguments(cx: &Context, given: Vec<Symbolic>) -> NumberResult<([Symbolic; 4], bool)> {
    let mut given = given.into_iter();
    let amounts = std::array::from_fn(|_| given.next().unwrap_or_default());
    let timing = given.next().unwrap_or_default();
    match timing.fraction().map_or(Ok(None), |timing| timing.to_word(cx))? {
        Some(timing @ (0 | 1)) => Ok((amounts, timing == 1)),
        _ => Err(EquationFault::Timing.into()),
    }
}

fn whole_count(cx: &Context, periods: &Symbolic) -> NumberResult<Option<u64>> {
    let count = periods.fraction().map_or(Ok(None), |periods| periods.to_word(cx))?;
    Ok(count.and_then(|count| u64::try_from(count).ok()))
}

/// What one unit at the start, and a payment of one unit in each period, have grown to at the end.
struct Growth {
    of_present: Symbolic,
    of_payments: Symbolic,
}

impl Growth {
    fn over(
        cx: &Context,
        rate: &Symbolic,
        periods: &Symbolic,
        is_in_advance: bool,
    ) -> NumberResult<Self> {
        let growth = rate.clone().plus(cx, &1.into())?;
        let of_present = growth.clone().power(cx, periods).map_err(|fault| match fault {
            Fault::Undefined | Fault::ZeroDivisor => EquationFault::RateTooLow.into(),
            _ => fault,
        })?;
        let series = match whole_count(cx, periods)? {
            // While an equation is being solved for the rate, nobody can tell whether it is zero.
            Some(count) if rate.tape().is_some() => geometric_sum(cx, &growth, count)?,
            _ if rate.sign(cx)?.is_eq() => periods.clone(),
            _ => of_present.clone().minus(cx, &1.into())?.divided_by(cx, rate)?,
        };
        Ok(Growth {
            of_present,
            of_payments: if is_in_advance { series.times(cx, &growth)? } else { series },
        })
    }
}

/// The sum of the first `count` powers, from the zeroth on, without a division.
fn geometric_sum(cx: &Context, ratio: &Symbolic, count: u64) -> NumberResult<Symbolic> {
    let mut sum = Symbolic::default();
    let mut terms = 0_i64;
    for bit in (0..u64::BITS - count.leading_zeros()).rev() {
        if terms > 0 {
            sum = sum.times(cx, &ratio.clone().power(cx, &terms.into())?.plus(cx, &1.into())?)?;
            terms *= 2;
        }
        if count >> bit & 1 == 1 {
            sum = sum.times(cx, ratio)?.plus(cx, &1.into())?;
            terms += 1;
        }
    }
    Ok(sum)
}

/// A quotient whose divisor is zero in the case that `fault` describes.
fn quotient_or(
    cx: &Context,
    dividend: Symbolic,
    divisor: &Symbolic,
    fault: EquationFault,
) -> NumberResult<Symbolic> {
    dividend
        .divided_by(cx, divisor)
        .map_err(|own| if own == Fault::ZeroDivisor { fault.into() } else { own })
}

pub fn payment(cx: &Context, given: Vec<Symbolic>) -> NumberResult<Symbolic> {
    let ([rate, periods, present, future], is_in_advance) = arguments(cx, given)?;
    let growth = Growth::over(cx, &rate, &periods, is_in_advance)?;
    let owed = present.times(cx, &growth.of_present)?.plus(cx, &future)?;
    let fault =
        if periods.is_zero() { EquationFault::NoPeriods } else { EquationFault::RateTooLow };
    quotient_or(cx, owed.negated(), &growth.of_payments, fault)
}

pub fn future_value(cx: &Context, given: Vec<Symbolic>) -> NumberResult<Symbolic> {
    let ([rate, periods, payment, present], is_in_advance) = arguments(cx, given)?;
    let growth = Growth::over(cx, &rate, &periods, is_in_advance)?;
    let paid = payment.times(cx, &growth.of_payments)?;
    Ok(present.times(cx, &growth.of_present)?.plus(cx, &paid)?.negated())
}

pub fn present_value(cx: &Context, given: Vec<Symbolic>) -> NumberResult<Symbolic> {
    let ([rate, periods, payment, future], is_in_advance) = arguments(cx, given)?;
    let growth = Growth::over(cx, &rate, &periods, is_in_advance)?;
    let at_end = payment.times(cx, &growth.of_payments)?.plus(cx, &future)?;
    quotient_or(cx, at_end.negated(), &growth.of_present, EquationFault::RateTooLow)
}

pub fn periods(cx: &Context, given: Vec<Symbolic>) -> NumberResult<Symbolic> {
    let ([rate, payment, present, future], is_in_advance) = arguments(cx, given)?;
    let growth = rate.clone().plus(cx, &1.into())?;
    if growth.sign(cx)?.is_le() {
        return Err(EquationFault::RateTooLow.into());
    }
    let debt = present.clone().plus(cx, &future)?;
    let stuck = || {
        Ok::<_, Fault>(if debt.sign(cx)?.is_eq() {
            EquationFault::EveryTerm
        } else {
            EquationFault::NeverRepaid
        })
    };
    let payment = if is_in_advance { payment.times(cx, &growth)? } else { payment };
    // What the balance changes by in the first period.
    let change = present.times(cx, &rate)?.plus(cx, &payment)?;
    if change.tape().is_none() && change.sign(cx)?.is_eq() {
        return Err(stuck()?.into());
    }
    if rate.sign(cx)?.is_eq() {
        return debt.negated().divided_by(cx, &payment);
    }
    let total_growth = payment.minus(cx, &future.times(cx, &rate)?)?.divided_by(cx, &change)?;
    if total_growth.tape().is_none() && total_growth.sign(cx)?.is_le() {
        return Err(EquationFault::NeverRepaid.into());
    }
    let [above, below] = [&total_growth, &growth].map(|it| it.clone().apply(cx, Kernel::Log));
    let periods = above?.divided_by(cx, &below?)?;
    if periods.tape().is_some() {
        return Ok(periods);
    }
    // A quotient of logarithms does not show that it is whole, so the nearest integer is tried.
    let nearby = periods.clone().plus(cx, &Symbolic::pi(cx)?.divided_by(cx, &7.into())?)?;
    let whole: Symbolic = Exact::scaled(nearby.round(cx, 0, RoundingMode::Floor)?, 0).into();
    let is_whole = growth.power(cx, &whole)?.minus(cx, &total_growth)?.is_zero();
    Ok(if is_whole { whole } else { periods })
}

/// The rate comes first, and then the flows, of which the first is one period away.
pub fn net_present_value(cx: &Context, given: Vec<Symbolic>) -> NumberResult<Symbolic> {
    let Some((rate, flows)) = given.split_first() else { return Err(Fault::Undefined) };
    let growth = rate.clone().plus(cx, &1.into())?;
    let discount = quotient_or(cx, 1.into(), &growth, EquationFault::RateTooLow)?;
    flows
        .iter()
        .try_rfold(Symbolic::default(), |later, flow| later.plus(cx, flow)?.times(cx, &discount))
}

/// The one rate among those that give these growths.
fn only_rate(cx: &Context, growths: Vec<Symbolic>, flows_one_way: bool) -> NumberResult<Symbolic> {
    let rates = sorted_once(cx, growths)?.into_iter().map(|growth| growth.minus(cx, &1.into()));
    let mut rates: Vec<Symbolic> = rates.collect::<NumberResult<_>>()?;
    if rates.len() > 1 {
        let listed = rates.iter().map(|rate| shown(cx, rate)).collect::<NumberResult<_>>()?;
        return Err(EquationFault::SeveralRates(listed).into());
    }
    rates.pop().ok_or(EquationFault::NoRate { flows_one_way }.into())
}

fn signs(cx: &Context, values: &[Symbolic]) -> NumberResult<Vec<BigInt>> {
    values.iter().map(|value| Ok((value.sign(cx)? as i8).into())).collect()
}

/// The positive zeros, up to a bound, of a function of the growth.
fn growths_where_zero(
    cx: &Context,
    window: [Symbolic; 2],
    function: impl FnOnce(&Symbolic) -> NumberResult<Symbolic>,
) -> NumberResult<Vec<Symbolic>> {
    let growth = Tape::unknowns(cx, 1)?.pop().unwrap_or_default();
    let tape = growth.tape().ok_or(Fault::Undefined)?;
    Tape::keep_results(cx, vec![growth.clone(), function(&growth)?])?;
    let recording = tape.finished()?;
    let mut found = solutions(cx, recording.expression, recording.results[0], Some(&window))?;
    found.retain(|growth| !growth.is_zero());
    Ok(found)
}

pub fn internal_rate(cx: &Context, mut flows: Vec<Symbolic>) -> NumberResult<Symbolic> {
    // Flows of zero at either end change no rate.
    let signs = signs(cx, &flows)?;
    let is_flow = |sign: &BigInt| *sign != BigInt::ZERO;
    let first = signs.iter().position(is_flow).ok_or(EquationFault::EveryRate)?;
    flows.truncate(signs.iter().rposition(is_flow).map_or(0, |last| last + 1));
    flows.drain(..first);
    let changes = sign_changes(&signs);
    // The value of all flows at the end is a polynomial in the growth, whose constant is the last flow.
    flows.reverse();
    let growths = match RationalPolynomial::from_coefficients(cx, &flows)? {
        _ if changes == 0 => Vec::new(),
        Some(polynomial) if changes == 1 => positive_roots(cx, &polynomial.primitive(cx)?, &[])?,
        Some(polynomial) => positive_roots(cx, &polynomial.square_free(cx)?, &[])?,
        None => growths_where_zero(cx, [0.into(), root_bound(cx, &flows)?], |growth| {
            flows
                .iter()
                .try_rfold(Symbolic::default(), |sum, flow| sum.times(cx, growth)?.plus(cx, flow))
        })?,
    };
    only_rate(cx, growths, changes == 0)
}

pub fn rate(cx: &Context, given: Vec<Symbolic>) -> NumberResult<Symbolic> {
    let ([periods, payment, present, future], is_in_advance) = arguments(cx, given)?;
    if periods.sign(cx)?.is_le() {
        return Err(EquationFault::NoPeriods.into());
    }
    let total = payment.times(cx, &periods)?.plus(cx, &present)?.plus(cx, &future)?;
    let (first, last) = if is_in_advance {
        (present.plus(cx, &payment)?, future)
    } else {
        (present, future.plus(cx, &payment)?)
    };
    if let Some(count) =
        whole_count(cx, &periods)?.filter(|&count| count <= RationalPolynomial::MAX_DEGREE as u64)
    {
        let between = std::iter::repeat_n(payment, count as usize - 1);
        return internal_rate(cx, std::iter::once(first).chain(between).chain([last]).collect());
    }
    // Times the rate, the equation is a sum of four powers of the growth, with one more zero at 1.
    let mut terms = vec![
        (Symbolic::default(), last.clone().negated()),
        (1.into(), last.minus(cx, &payment)?),
        (periods.clone(), payment.minus(cx, &first)?),
        (periods.clone().plus(cx, &1.into())?, first),
    ];
    if compare(cx, &periods, &1.into())?.is_lt() {
        terms.swap(1, 2);
    }
    terms.retain(|(_, coefficient)| !coefficient.is_zero());
    if terms.is_empty() {
        return Err(EquationFault::EveryRate.into());
    }
    let coefficients: Vec<Symbolic> = terms.iter().map(|term| term.1.clone()).collect();
    // Descartes' rule holds for any real exponents.
    let changes = sign_changes(&signs(cx, &coefficients)?);
    let is_zero_a_rate = total.sign(cx)?.is_eq();
    let mut growths = Vec::new();
    if changes > 1 + usize::from(is_zero_a_rate) {
        let from_top: Vec<_> = terms.iter().rev().cloned().collect();
        let window = [dominance_bound(cx, &terms)?, dominance_bound(cx, &from_top)?];
        growths = growths_where_zero(cx, window, |growth| {
            let term = |(exponent, coefficient): &(Symbolic, Symbolic)| {
                growth.clone().power(cx, exponent)?.times(cx, coefficient)
            };
            terms.iter().try_fold(Symbolic::default(), |sum, next| sum.plus(cx, &term(next)?))
        })?;
        growths.retain(|growth| !growth.is_same(&1.into()));
    }
    growths.extend(is_zero_a_rate.then(|| 1.into()));
    only_rate(cx, growths, changes <= 1)
}

/// The growth beyond which the first of some powers outweighs all others. Each is an exponent with its
/// coefficient, and the exponents run away from the first in one direction.
fn dominance_bound(cx: &Context, terms: &[(Symbolic, Symbolic)]) -> NumberResult<Symbolic> {
    let mut weight = Symbolic::from(2);
    for (_, coefficient) in &terms[1..] {
        weight =
            weight.plus(cx, &coefficient.divided_by(cx, &terms[0].1)?.apply(cx, Kernel::Abs)?)?;
    }
    let gap = terms[0].0.clone().minus(cx, &terms[1].0)?;
    weight.power(cx, &Symbolic::from(1).divided_by(cx, &gap)?)
}
