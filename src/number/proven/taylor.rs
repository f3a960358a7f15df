//! The last resort for a value that no precision tells from a short number, as `sin(0d1E-900000)`
//! from its argument: the function is written as its first terms, which then cancel exactly.

use super::enclosure::{Ball, Magnitude};
use super::symbol::{Symbol, SymbolKind};
use super::{Kernel, Symbolic};
use crate::number::{Context, Exact, NumberResult};

/// Arguments below two to the minus this count as tiny, and above this as large.
const FAR_BITS: i64 = 1000;

impl Symbolic {
    /// An equal value in which such functions are expanded, if there are any.
    pub(super) fn taylor_expanded(&self, cx: &Context) -> NumberResult<Option<Self>> {
        self.substituted(cx, |symbol| taylor_expanded(cx, symbol))
    }
}

/// Some value within `spread` of one.
fn nearly_one(cx: &Context, spread: Magnitude) -> NumberResult<Symbolic> {
    Symbolic::symbol(cx, SymbolKind::Within(Ball::ONE.widened(spread)))
}

fn taylor_expanded(cx: &Context, symbol: &Symbol) -> NumberResult<Option<Symbolic>> {
    use Kernel::*;
    let SymbolKind::Of(kernel, argument) = &symbol.kind else { return Ok(None) };
    let x = if *kernel == Log { argument.clone().minus(cx, &1.into())? } else { argument.clone() };
    let Ok(ball) = x.enclose(cx, 64) else { return cx.poll().map(|()| None) };
    if matches!(kernel, Tanh | Erf) && ball.lower().estimate() > 100.0 {
        let size = x.negated_if(ball.negative);
        let gap = match kernel {
            Erf => size.wrapped(cx, Erfc)?,
            // 1 - tanh(x) = 2 / (exp(2x) + 1)
            _ => {
                let fading = size.times(cx, &(-2).into())?.exp(cx)?;
                fading.times(cx, &2.into())?.divided_by(cx, &fading.clone().plus(cx, &1.into())?)?
            }
        };
        return Ok(Some(Symbolic::from(1).minus(cx, &gap)?.negated_if(ball.negative)));
    }
    // f(x) = constant + slope x + x^degree / divisor * (1 + e), where |e| <= |x|.
    let (constant, slope, degree, divisor): (i64, i64, i32, i64) = match kernel {
        _ if ball.upper().bits() > -FAR_BITS => return Ok(None),
        Exp => (1, 1, 2, 2),
        Log => (0, 1, 2, -2),
        Cos => (1, 0, 2, -2),
        Cosh => (1, 0, 2, 2),
        Sin | Asinh => (0, 1, 3, -6),
        Sinh | Asin => (0, 1, 3, 6),
        Tan | Atanh => (0, 1, 3, 3),
        Tanh | Atan => (0, 1, 3, -3),
        Identity | Abs | Sqrt | Acos | Acosh | Erf | Erfc | LogGamma => return Ok(None),
    };
    let last = x.integer_power(cx, degree)?.times(cx, &nearly_one(cx, ball.upper())?)?;
    let last = last.times(cx, &Exact::from(divisor).inverse()?.into())?;
    Symbolic::from(constant).plus(cx, &x.times(cx, &slope.into())?)?.plus(cx, &last).map(Some)
}
