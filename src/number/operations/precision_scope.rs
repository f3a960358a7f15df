//! The exact arithmetic that `mp/2` and the functions of money turn on for their arguments.

use super::dispatch;
use super::symbolic::{as_operand, simplified};
use crate::number::integer::in_range;
use crate::number::{Arithmetic, Context, Exact, Number, NumberResult, Range, Symbolic, decimal};

/// A running call of `mp/2`, with the settings that it has replaced.
#[derive(Clone, Copy)]
pub struct PrecisionScope {
    digits: i64,
    outer_precision: i64,
    outer_arithmetic: Arithmetic,
}

impl PrecisionScope {
    pub fn begin(cx: &mut Context, digits: &Number) -> NumberResult<Self> {
        /// A user's function may size its own series by the flag `decimal_precision`.
        const GUARD_DIGITS: i64 = 16;
        let digits = in_range(digits, Range::Precision).and_then(|_| digits.count())?;
        let scope = PrecisionScope {
            digits,
            outer_precision: cx.precision,
            outer_arithmetic: cx.arithmetic,
        };
        cx.precision = digits + GUARD_DIGITS;
        cx.arithmetic = Arithmetic::MultiPrecision;
        Ok(scope)
    }

    /// For a function whose arguments are evaluated exactly in every mode.
    pub fn begin_exact(cx: &mut Context) -> NumberResult<Self> {
        if !cx.arithmetic.is_exact() {
            return Self::begin(cx, &Number::Int(cx.precision));
        }
        let outer_precision = cx.precision;
        Ok(PrecisionScope {
            digits: outer_precision,
            outer_precision,
            outer_arithmetic: cx.arithmetic,
        })
    }

    /// Gives that function's value as the calculator would, unless exact arithmetic goes on with it.
    pub fn end_exact(self, cx: &mut Context, value: Symbolic) -> NumberResult {
        self.abandon(cx);
        let value = simplified(cx, value.into())?;
        dispatch::finish(cx, as_operand(cx, value)?)
    }

    pub fn abandon(self, cx: &mut Context) {
        cx.precision = self.outer_precision;
        cx.arithmetic = self.outer_arithmetic;
    }

    /// Rounds the value of the whole expression.
    pub fn end(self, cx: &mut Context, value: &Number) -> NumberResult {
        cx.precision = self.digits;
        let result = match value.carried(cx) {
            Number::Symbolic(symbolic) => symbolic.to_precision(cx),
            value => {
                let exact = Exact::from(value);
                let scale = -exact.exponent;
                decimal::to_precision(cx, exact, scale)
            }
        };
        self.abandon(cx);
        result
    }
}
