//! Functions of balls. Only the series have bounds of their own: everything else is an identity
//! worked in ball arithmetic, so a poor choice of method can cost digits but never truth.

mod ball;
mod circular;
mod constants;
mod exponential;
mod magnitude;
mod series;
mod special;

pub use ball::Ball;
pub use constants::pi;
pub use magnitude::Magnitude;

use super::Kernel;
use crate::number::{Context, Fault, StopReason};

/// Sizes beyond two to this power overflow, and those below its inverse are only bounded. That is
/// far outside the range of decimals, and far inside that of an exponent.
const RANGE_BITS: i64 = 1 << 44;
/// What a function adds to the precision asked of it, for its own roundings.
const GUARD_BITS: usize = 16;

/// Why there is no ball.
#[derive(Debug)]
pub enum EnclosureError {
    /// An argument is not known well enough yet.
    TooWide,
    Fault(Fault),
}

pub type EnclosureResult<T = Ball> = Result<T, EnclosureError>;

impl From<Fault> for EnclosureError {
    fn from(fault: Fault) -> Self {
        EnclosureError::Fault(fault)
    }
}

impl From<StopReason> for EnclosureError {
    fn from(why: StopReason) -> Self {
        EnclosureError::Fault(why.into())
    }
}

/// A precision to work at, and the limits to keep.
#[derive(Clone, Copy)]
struct WorkingPrecision<'a> {
    cx: &'a Context,
    bits: usize,
}

impl WorkingPrecision<'_> {
    fn at(self, bits: usize) -> Self {
        WorkingPrecision { bits, ..self }
    }

    fn sum(self, series: series::Series, y: &Ball) -> EnclosureResult {
        series.sum(self.cx, y, self.bits)
    }

    fn sqrt(self, x: &Ball) -> EnclosureResult {
        x.sqrt(self.bits, &self.cx.signal)
    }

    fn pi(self) -> EnclosureResult {
        pi(self.bits, &self.cx.signal)
    }

    /// How often to halve an argument before its series. Each halving costs a product to undo,
    /// and the cube root balances that against the terms saved.
    fn halvings(self, x: &Ball) -> i64 {
        match self.bits {
            ..=series::SHORT_BITS => 0,
            bits => ((bits as f64).cbrt() as i64 + x.upper().bits()).max(0),
        }
    }

    /// The precision of a first guess at an inverse function, where a series at `x` would be long.
    fn precision_for_first_guess(self, x: &Ball) -> Option<Self> {
        const SHORT_SERIES: usize = 24;
        let gained = self.bits / SHORT_SERIES;
        let is_long = self.bits > 4 * series::SHORT_BITS && x.upper().bits() > -(gained as i64);
        is_long.then(|| self.at(gained.max(64)))
    }
}

impl Kernel {
    /// The function on a ball whose true value is known to lie in its domain.
    pub fn enclose(self, cx: &Context, x: &Ball, bits: usize) -> EnclosureResult {
        let work = WorkingPrecision { cx, bits: bits + GUARD_BITS };
        let odd = |function: &dyn Fn(&Ball) -> EnclosureResult| {
            function(&x.unsigned()).map(|value| value.negated_if(x.negative))
        };
        match self {
            Kernel::Identity => Ok(x.clone()),
            Kernel::Abs => Ok(x.unsigned()),
            Kernel::Sqrt => work.sqrt(x),
            Kernel::Exp => work.exp(x),
            Kernel::Log => work.log(x),
            Kernel::Sin => work.sin(x, 0),
            Kernel::Cos => work.sin(x, 1),
            Kernel::Tan => work.tan(x),
            Kernel::Asin => work.asin(x),
            Kernel::Acos => Ok(work.pi()?.shifted(-1).minus(&work.asin(x)?, work.bits)),
            Kernel::Atan => odd(&|x| work.atan(x)),
            Kernel::Sinh => odd(&|x| work.sinh(x)),
            Kernel::Cosh => work.cosh(&x.unsigned()),
            Kernel::Tanh => odd(&|x| work.tanh(x)),
            Kernel::Asinh => odd(&|x| work.asinh(x)),
            Kernel::Acosh => work.acosh(x),
            Kernel::Atanh => odd(&|x| work.atanh(x)),
            Kernel::Erf => odd(&|x| work.erf(x)),
            Kernel::Erfc => work.erfc(x),
            Kernel::LogGamma => work.log_gamma(x),
        }?
        .in_range()
    }
}

impl Ball {
    /// Keeps exponents small enough for a few products more.
    pub fn in_range(self) -> EnclosureResult {
        let least = Magnitude::two_to(-RANGE_BITS);
        match self.upper() {
            _ if self.lower().bits() > RANGE_BITS => Err(Fault::Overflow.into()),
            upper if upper.bits() > RANGE_BITS => Err(EnclosureError::TooWide),
            upper if upper < least => Ok(Ball::around_zero(least)),
            upper if self.mantissa.is_zero() || self.exponent < -2 * RANGE_BITS => {
                Ok(Ball::around_zero(upper))
            }
            _ if self.radius.is_zero() || self.radius.bits() > -2 * RANGE_BITS => Ok(self),
            _ => Ok(self.widened(Magnitude::two_to(-2 * RANGE_BITS))),
        }
    }
}
