//! The gamma function of a symbolic value, and its logarithm.

use num_bigint::BigInt;
use num_traits::One;

use super::{Kernel, Symbolic};
use crate::number::{Context, Exact, Fault, NumberResult, RoundingMode, long};

/// Up to this size, gamma of a whole or half number is kept exact.
const MAX_EXACT_HALVES: i64 = 40_000;
/// Other fractions are reduced by the recurrence only while its product stays short.
const MAX_RECURRENCE_BITS: u64 = 4096;

impl Symbolic {
    pub fn gamma(self, cx: &Context) -> NumberResult<Self> {
        if let Some(x) = self.fraction()
            && let Some(value) = gamma_of_fraction(cx, &x)?
        {
            return Ok(value);
        }
        let (logarithm, is_negative) = self.enclosed_log_gamma(cx)?;
        Ok(logarithm.apply(cx, Kernel::Exp)?.negated_if(is_negative))
    }

    /// The logarithm of the size of the gamma function.
    pub fn log_gamma(self, cx: &Context) -> NumberResult<Self> {
        /// Beyond this, the series is quicker than the logarithm of a long product.
        const MAX_HALVES: i64 = 400;
        match self.fraction().map_or(Ok(None), |x| x.times(&2.into()).to_word(cx))? {
            Some(halves) if halves.unsigned_abs() <= MAX_HALVES as u64 => {
                self.gamma(cx)?.apply(cx, Kernel::Abs)?.apply(cx, Kernel::Log)
            }
            _ => Ok(self.enclosed_log_gamma(cx)?.0),
        }
    }

    /// The same by way of Stirling's series, and whether gamma is negative. Below zero it uses
    /// `gamma(x) gamma(1 - x) = pi / sin(pi x)`.
    fn enclosed_log_gamma(self, cx: &Context) -> NumberResult<(Self, bool)> {
        if self.sign(cx)?.is_gt() {
            return Ok((self.apply(cx, Kernel::LogGamma)?, false));
        }
        let sine = sine_of_pi_times(cx, &self)?;
        let is_negative = sine.sign(cx)?.is_lt();
        let reflected = Symbolic::from(1).minus(cx, &self)?.apply(cx, Kernel::LogGamma)?;
        let below = sine.negated_if(is_negative).apply(cx, Kernel::Log)?.plus(cx, &reflected)?;
        Ok((Symbolic::pi(cx)?.apply(cx, Kernel::Log)?.minus(cx, &below)?, is_negative))
    }
}

fn sine_of_pi_times(cx: &Context, x: &Symbolic) -> NumberResult<Symbolic> {
    x.times(cx, &Symbolic::pi(cx)?)?.apply(cx, Kernel::Sin)
}

/// Uses `gamma(x + 1) = x gamma(x)` to bring the argument above zero and up to one. `None` if that
/// would take too long.
fn gamma_of_fraction(cx: &Context, x: &Exact) -> NumberResult<Option<Symbolic>> {
    if x.log10().abs() > 6.0 || x.bits() > MAX_RECURRENCE_BITS {
        return Ok(None);
    }
    let Exact { numerator, denominator, .. } = x.as_ratio(cx)?;
    let (ceiling, is_whole) = RoundingMode::Ceiling.divide(&numerator, &denominator)?;
    let steps = i64::try_from(ceiling).map_err(|_| Fault::Overflow)? - 1;
    if is_whole && steps < 0 {
        return Err(Fault::Undefined);
    }
    let count = steps.unsigned_abs();
    let is_short = if denominator <= BigInt::from(2) {
        count <= MAX_EXACT_HALVES as u64 / 2
    } else {
        count * (numerator.bits() + denominator.bits()) <= MAX_RECURRENCE_BITS
    };
    if !is_short {
        return Ok(None);
    }
    cx.check_limits(
        count as f64 * (long::log10(&numerator) + long::log10(&denominator)).max(0.0) / 2.0,
    )?;
    let reduced = &numerator - &denominator * steps;
    let lowest = if steps < 0 { &numerator } else { &reduced };
    let product = long::progression_product(lowest, &denominator, count, &cx.signal)?;
    // Each factor is coprime to the denominator, so this is in lowest terms.
    let product = Exact::ratio(product, long::power(&denominator, count));
    let factor = if steps < 0 { product.inverse()? } else { product };
    gamma_up_to_one(cx, reduced, denominator)?.times(cx, &factor.into()).map(Some)
}

/// Above one half, the reflection formula leads to the same symbol as below it.
fn gamma_up_to_one(cx: &Context, numerator: BigInt, denominator: BigInt) -> NumberResult<Symbolic> {
    let by_series = |x: Symbolic| x.apply(cx, Kernel::LogGamma)?.apply(cx, Kernel::Exp);
    if denominator.is_one() {
        return Ok(1.into());
    }
    let side = (&numerator << 1u8).cmp(&denominator);
    let x = Symbolic::from(Exact::ratio(numerator, denominator));
    match side {
        std::cmp::Ordering::Less => by_series(x),
        std::cmp::Ordering::Equal => Symbolic::pi(cx)?.apply(cx, Kernel::Sqrt),
        std::cmp::Ordering::Greater => {
            let reflected = by_series(Symbolic::from(1).minus(cx, &x)?)?;
            Symbolic::pi(cx)?.divided_by(cx, &sine_of_pi_times(cx, &x)?)?.divided_by(cx, &reflected)
        }
    }
}
