//! Equal payments in each period.
//!
//! With a growth `g = 1 + rate` in each of `n` periods, they all solve one equation:
//! `present * g^n + payment * (1 + rate * timing) * (g^n - 1) / rate + future = 0`.

use super::{Arguments, growth_at, quotient_or, with_rate_blamed};
use crate::number::equations::places::compare;
use crate::number::proven::Kernel;
use crate::number::{Context, EquationFault, Exact, Fault, NumberResult, RoundingMode, Symbolic};

/// The first five arguments. Those that are left out are zero, and the last is the timing.
pub(super) fn arguments(cx: &Context, given: Arguments) -> NumberResult<([Symbolic; 4], bool)> {
    let mut given = given.into_iter().flatten();
    let amounts = std::array::from_fn(|_| given.next().unwrap_or_default());
    let timing = given.next().unwrap_or_default();
    match timing.fraction().map_or(Ok(None), |timing| timing.to_word(cx))? {
        Some(timing @ (0 | 1)) => Ok((amounts, timing == 1)),
        _ => Err(EquationFault::Timing.into()),
    }
}

pub(super) fn whole_count(cx: &Context, periods: &Symbolic) -> NumberResult<Option<u64>> {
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
        let growth = growth_at(cx, rate)?;
        let of_present = with_rate_blamed(growth.clone().power(cx, periods))?;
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
pub(super) fn geometric_sum(cx: &Context, ratio: &Symbolic, count: u64) -> NumberResult<Symbolic> {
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

struct Loan {
    rate: Symbolic,
    periods: Symbolic,
    present: Symbolic,
    payment: Symbolic,
    is_in_advance: bool,
}

impl Loan {
    /// From the arguments of `pmt`.
    fn new(cx: &Context, given: Arguments) -> NumberResult<Self> {
        let ([rate, periods, present, future], is_in_advance) = arguments(cx, given)?;
        let growth = Growth::over(cx, &rate, &periods, is_in_advance)?;
        let owed = present.times(cx, &growth.of_present)?.plus(cx, &future)?;
        let fault =
            if periods.is_zero() { EquationFault::NoPeriods } else { EquationFault::RateTooLow };
        let payment = quotient_or(cx, owed.negated(), &growth.of_payments, fault)?;
        Ok(Loan { rate, periods, present, payment, is_in_advance })
    }

    /// What is owed just after so many payments.
    fn balance(&self, cx: &Context, payments: u64) -> NumberResult<Symbolic> {
        // A first payment in advance meets no interest, and the others then fall at the ends of periods.
        let (start, periods) = match payments {
            1.. if self.is_in_advance => {
                (self.present.clone().plus(cx, &self.payment)?, payments - 1)
            }
            _ => (self.present.clone(), payments),
        };
        let growth = Growth::over(cx, &self.rate, &(periods as i64).into(), false)?;
        start.times(cx, &growth.of_present)?.plus(cx, &self.payment.times(cx, &growth.of_payments)?)
    }

    /// The interest and the principal in the payments from one period to another.
    fn parts(&self, cx: &Context, [first, last]: [&Symbolic; 2]) -> NumberResult<[Symbolic; 2]> {
        let is_past_the_end =
            self.periods.tape().is_none() && compare(cx, last, &self.periods)?.is_gt();
        let span = whole_count(cx, first)?.zip(whole_count(cx, last)?);
        let (first, last) = span
            .filter(|&(first, last)| (1..=last).contains(&first) && !is_past_the_end)
            .ok_or(EquationFault::NoSuchPeriod)?;
        let principal = self.balance(cx, last)?.minus(cx, &self.balance(cx, first - 1)?)?;
        let paid = self.payment.times(cx, &((last - first + 1) as i64).into())?;
        Ok([paid.minus(cx, &principal)?, principal])
    }
}

pub fn payment(cx: &Context, given: Arguments) -> NumberResult<Symbolic> {
    Ok(Loan::new(cx, given)?.payment)
}

/// The interest and the principal in one payment. Its period is the second argument.
pub fn parts_of_payment(cx: &Context, mut given: Arguments) -> NumberResult<[Symbolic; 2]> {
    let period = given.remove(1).pop().unwrap_or_default();
    Loan::new(cx, given)?.parts(cx, [&period, &period])
}

/// The same for the payments from one period to another, which stand in the place of a final value.
pub fn parts_of_payments(cx: &Context, mut given: Arguments) -> NumberResult<[Symbolic; 2]> {
    let span: Vec<Symbolic> = given.splice(3..5, [vec![0.into()]]).flatten().collect();
    Loan::new(cx, given)?.parts(cx, [&span[0], &span[1]])
}
pub fn future_value(cx: &Context, given: Arguments) -> NumberResult<Symbolic> {
    let ([rate, periods, payment, present], is_in_advance) = arguments(cx, given)?;
    let growth = Growth::over(cx, &rate, &periods, is_in_advance)?;
    let paid = payment.times(cx, &growth.of_payments)?;
    Ok(present.times(cx, &growth.of_present)?.plus(cx, &paid)?.negated())
}

pub fn present_value(cx: &Context, given: Arguments) -> NumberResult<Symbolic> {
    let ([rate, periods, payment, future], is_in_advance) = arguments(cx, given)?;
    let growth = Growth::over(cx, &rate, &periods, is_in_advance)?;
    let at_end = payment.times(cx, &growth.of_payments)?.plus(cx, &future)?;
    quotient_or(cx, at_end.negated(), &growth.of_present, EquationFault::RateTooLow)
}

pub fn periods(cx: &Context, given: Arguments) -> NumberResult<Symbolic> {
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
