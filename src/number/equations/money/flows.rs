//! The value of cash flows that differ from each other.

use super::{Arguments, growth_at, quotient_or, with_rate_blamed};
use crate::number::proven::SymbolicSum;
use crate::number::{Context, EquationFault, Fault, NumberResult, Symbolic};

pub(super) const DAYS_IN_YEAR: i64 = 365;

/// The sum of each coefficient times the power of `x` at its index. Taking it in halves keeps the exact
/// fractions short for as long as possible.
fn polynomial_at(cx: &Context, coefficients: &[Symbolic], x: &Symbolic) -> NumberResult<Symbolic> {
    let mut sums = coefficients.to_vec();
    let mut power = x.clone();
    while sums.len() > 1 {
        let joined = |pair: &[Symbolic]| match pair {
            [low, high] => high.times(cx, &power)?.plus(cx, low),
            _ => Ok(pair[0].clone()),
        };
        sums = sums.chunks(2).map(joined).collect::<NumberResult<_>>()?;
        if sums.len() > 1 {
            power = power.times(cx, &power)?;
        }
    }
    Ok(sums.pop().unwrap_or_default())
}

fn discount_at(cx: &Context, rate: &Symbolic) -> NumberResult<Symbolic> {
    quotient_or(cx, 1.into(), &growth_at(cx, rate)?, EquationFault::RateTooLow)
}

/// The rate comes first, and then the flows, of which the first is one period away.
pub fn net_present_value(cx: &Context, given: Arguments) -> NumberResult<Symbolic> {
    let given = given.concat();
    let discount = discount_at(cx, &given[0])?;
    polynomial_at(cx, &given[1..], &discount)?.times(cx, &discount)
}

/// Each flow with its days after the first.
pub(super) fn dated<'a>(
    cx: &Context,
    flows: &'a [Symbolic],
    dates: &[Symbolic],
) -> NumberResult<Vec<(i64, &'a Symbolic)>> {
    if flows.len() != dates.len() {
        return Err(EquationFault::UnequalLists(flows.len(), dates.len()).into());
    }
    let days = |date: &Symbolic| {
        date.clone()
            .minus(cx, &dates[0])?
            .fraction()
            .map_or(Ok(None), |days| days.to_word(cx))?
            .ok_or(Fault::Undefined)
    };
    dates.iter().zip(flows).map(|(date, flow)| Ok((days(date)?, flow))).collect()
}

/// The value of dated flows on the first date.
pub(super) fn discounted(
    cx: &Context,
    flows: &[(i64, &Symbolic)],
    growth: &Symbolic,
) -> NumberResult<Symbolic> {
    let mut sum = SymbolicSum::default();
    for &(days, flow) in flows {
        let years = Symbolic::from(-days).divided_by(cx, &DAYS_IN_YEAR.into())?;
        sum.add(cx, with_rate_blamed(growth.clone().power(cx, &years))?.times(cx, flow)?)?;
    }
    sum.value(cx)
}

/// `xnpv(Rate, Flows, Dates)`.
pub fn dated_present_value(cx: &Context, given: Arguments) -> NumberResult<Symbolic> {
    discounted(cx, &dated(cx, &given[1], &given[2])?, &growth_at(cx, &given[0][0])?)
}

/// `mirr(Flows, FinanceRate, ReinvestmentRate)`.
pub fn modified_rate(cx: &Context, given: Arguments) -> NumberResult<Symbolic> {
    let (mut outlays, mut returns) = (Vec::new(), Vec::new());
    for flow in &given[0] {
        let is_outlay = flow.sign(cx)?.is_lt();
        outlays.push(if is_outlay { flow.clone().negated() } else { 0.into() });
        returns.push(if is_outlay { 0.into() } else { flow.clone() });
    }
    if [&outlays, &returns].iter().any(|flows| flows.iter().all(Symbolic::is_zero)) {
        return Err(EquationFault::NoRate { flows_one_way: true }.into());
    }
    returns.reverse();
    let cost = polynomial_at(cx, &outlays, &discount_at(cx, &given[1][0])?)?;
    let yielded = polynomial_at(cx, &returns, &growth_at(cx, &given[2][0])?)?;
    let share = Symbolic::from(1).divided_by(cx, &(outlays.len() as i64 - 1).into())?;
    let growth = quotient_or(cx, yielded, &cost, EquationFault::RateTooLow)?.power(cx, &share);
    with_rate_blamed(growth)?.minus(cx, &1.into())
}

/// `days(From, To)`.
pub fn days(cx: &Context, given: Arguments) -> NumberResult<Symbolic> {
    given[1][0].clone().minus(cx, &given[0][0])
}
