//! Money over time, with the arguments and signs of OpenFormula: what is paid out is negative.

pub mod annuity;
pub mod flows;
pub mod rates;

use crate::number::{ArithmeticWarning, Context, EquationFault, Fault, NumberResult, Symbolic};

/// The values of each argument, which are several for a list. A date is its number of days.
pub type Arguments = Vec<Vec<Symbolic>>;

/// One plus a rate. At -100% and below, a formula keeps whatever value it has, with a warning.
fn growth_at(cx: &Context, rate: &Symbolic) -> NumberResult<Symbolic> {
    let growth = rate.clone().plus(cx, &1.into())?;
    cx.warn_if(|| {
        let is_too_low = growth.tape().is_none() && growth.sign(cx).ok()?.is_le();
        is_too_low.then_some(ArithmeticWarning::RateTooLow)
    });
    Ok(growth)
}

/// A power of a growth has no value only where the rate is too low.
fn with_rate_blamed(power: NumberResult<Symbolic>) -> NumberResult<Symbolic> {
    power.map_err(|fault| match fault {
        Fault::Undefined | Fault::ZeroDivisor => EquationFault::RateTooLow.into(),
        _ => fault,
    })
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
