//! `mp/2`: how many guard digits an expression gets, and when its digits count as settled.
//!
//! The expression is evaluated again and again, with more guard digits each round. Agreement of
//! two rounds is not enough: `exp(1.0e-100) - 1` is zero at 30 digits and at 60. So a round
//! counts only if its guard digits also cover the spread of all the sizes met on the way.

use crate::number::integer::in_range;
use crate::number::widen::compare_exactly;
use crate::number::{Context, Exact, Fault, Kind, Mode, Number, Outcome, Range, decimal};

const FIRST_GUARD: i64 = 16;
const LAST_GUARD: i64 = 2048;

/// The settings that the rounds replace.
#[derive(Clone, Copy)]
struct Outer {
    precision: i64,
    rounding: Mode,
    decimals_only: bool,
    rounded: bool,
}

pub struct Precise {
    digits: i64,
    guard: i64,
    outer: Outer,
    previous: Option<Number>,
    /// The least and greatest decimal logarithm of a value in this round.
    sizes: (f64, f64),
    ever_nonzero: bool,
}

impl Precise {
    /// Sets up `cx` for the first round.
    pub fn start(cx: &mut Context, digits: &Number) -> Outcome<Self> {
        in_range(digits, Range::Precision)?;
        let Context { precision, rounding, decimals_only, .. } = *cx;
        let outer = Outer { precision, rounding, decimals_only, rounded: cx.rounded.get() };
        let mut precise = Precise {
            digits: digits.count()?,
            guard: 0,
            outer,
            previous: None,
            sizes: (0.0, 0.0),
            ever_nonzero: false,
        };
        precise.start_round(cx, FIRST_GUARD);
        Ok(precise)
    }

    fn start_round(&mut self, cx: &mut Context, guard: i64) {
        (self.guard, self.sizes) = (guard, (0.0, 0.0));
        (cx.precision, cx.rounding, cx.decimals_only) = (self.digits + guard, Mode::HalfEven, true);
        cx.rounded.set(false);
    }

    pub fn restore(&self, cx: &mut Context) {
        let Outer { precision, rounding, decimals_only, rounded } = self.outer;
        (cx.precision, cx.rounding, cx.decimals_only) = (precision, rounding, decimals_only);
        cx.rounded.set(rounded);
    }

    pub fn observe(&mut self, value: &Number) {
        if !value.is_zero() {
            let size = Exact::from(value).log10();
            self.sizes = (self.sizes.0.min(size), self.sizes.1.max(size));
        }
    }

    /// The result, if `value` settles it; otherwise `cx` is set up for another round.
    pub fn end_round(&mut self, cx: &mut Context, value: &Number) -> Outcome<Option<Number>> {
        let mut last = cx.at_precision(self.digits);
        last.rounding = self.outer.rounding;
        let ideal_scale = if value.kind() == Kind::Decimal { decimal::parts(value)?.1 } else { 0 };
        let result = decimal::to_precision(&last, Exact::from(value), ideal_scale)?;
        if !cx.rounded.get() {
            return Ok(Some(result));
        }
        let needed = (self.sizes.1 - self.sizes.0) as i64 + FIRST_GUARD;
        let agrees = self
            .previous
            .as_ref()
            .is_some_and(|previous| compare_exactly(previous, &result).is_eq());
        self.ever_nonzero |= !result.is_zero();
        // Zero is what every cancellation looks like, so it has to survive all the rounds.
        let settled = match result.is_zero() {
            true => self.guard == LAST_GUARD && needed <= LAST_GUARD && !self.ever_nonzero,
            false => agrees && self.guard >= needed.min(LAST_GUARD),
        };
        if settled {
            return Ok(Some(result));
        }
        if self.guard == LAST_GUARD {
            return Err(Fault::Unsettled);
        }
        self.previous = Some(result);
        self.start_round(cx, (2 * self.guard).max(needed.min(LAST_GUARD / 2)).min(LAST_GUARD));
        Ok(None)
    }
}
