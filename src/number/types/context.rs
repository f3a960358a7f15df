//! What every operation is told: precision, rounding, limits, and whether to take notes.

use std::cell::{Cell, RefCell};

use num_bigint::BigInt;

use crate::number::{Fault, Gauge, Number, Outcome, RoundingMode, Signal, long};

pub const MAX_PRECISION: i64 = 100_000;

/// The digits of a working value that a preview has time for.
const MAX_PREVIEW_DIGITS: f64 = 2500.0;

#[derive(Clone, Debug)]
pub struct Context {
    /// Significant digits of a decimal result that has to be rounded.
    pub precision: i64,
    pub rounding: RoundingMode,
    pub iso: bool,
    /// SWI-Prolog's rules for `/`, `**`, rounding, `min` and `max`.
    pub swi: bool,
    /// Inside `mp/2`: nothing is rounded unasked, and what would be a float is a decimal or a form.
    pub proving: bool,
    /// The calculator's arithmetic: `proving` is on throughout, and a whole value is an integer.
    pub calculating: bool,
    pub max_digits: u64,
    pub max_memory: usize,
    /// Whether to start on work that takes more than moments; a preview does not.
    pub patient: bool,
    pub signal: Signal,
    /// The bytes in the symbols of all forms.
    pub gauge: Gauge,
    /// Whether `19.99` reads as a decimal, so that a float is unlikely to be wanted.
    pub prefers_decimals: bool,
    /// Whether to look for surprises, and one that has yet to be told.
    pub warns: bool,
    pub warning: Cell<Option<ArithmeticWarning>>,
    /// The inner steps of the current operation, while `explain/1` listens.
    pub substeps: Option<RefCell<Vec<Substep>>>,
}

/// Where the rules give what a user is unlikely to expect.
#[derive(Clone, Copy, Debug)]
pub enum ArithmeticWarning {
    /// A whole float has failed to match this integer.
    Mismatch(i64),
    /// `/` or `**` of two integers has given a large float that is not the exact value.
    LargeQuotient,
    /// The digits that a float is written with can be exact where it is not, as for `1.0e23`.
    LargePower {
        is_written_exactly: bool,
    },
    /// A float that differs from its printed digits has become a decimal, or has come from two
    /// integers where decimals are preferred.
    Widened(f64),
    FloatQuotient(f64),
}

/// A step inside one operation.
#[derive(Clone, Debug)]
pub enum Substep {
    Widened {
        from: Number,
        to: Number,
    },
    /// A division whose quotient is then made whole. `float` is the quotient, where that was
    /// rounded to a float first.
    Quotient {
        dividend: Number,
        divisor: Number,
        float: Option<Number>,
        mode: RoundingMode,
        whole: Number,
    },
    /// The float product of a whole quotient and its divisor.
    Product {
        whole: Number,
        divisor: Number,
        product: Number,
    },
    /// The operation's purpose is to round its first argument.
    Rounded(RoundingMode),
    /// A decimal result had more digits than the context's precision.
    RoundedToPrecision(i64, RoundingMode),
}

impl Default for Context {
    fn default() -> Self {
        Context {
            precision: 34,
            rounding: RoundingMode::HalfEven,
            iso: false,
            proving: false,
            calculating: false,
            max_digits: 10_000_000,
            max_memory: 1 << 30,
            patient: true,
            signal: Signal::default(),
            gauge: Gauge::default(),
            swi: false,
            prefers_decimals: false,
            warns: true,
            warning: Cell::new(None),
            substeps: None,
        }
    }
}

impl Context {
    /// A context for a side calculation, rounding to the nearest at `precision` digits.
    pub fn at_precision(&self, precision: i64) -> Context {
        Context { precision, rounding: RoundingMode::HalfEven, substeps: None, ..self.clone() }
    }

    #[inline]
    pub fn record_substep(&self, substep: impl FnOnce() -> Substep) {
        if let Some(substeps) = &self.substeps {
            substeps.borrow_mut().push(substep());
        }
    }

    /// ISO's rules and SWI-Prolog's are chosen on purpose, and `explain/1` tells all anyway.
    #[inline]
    pub fn checks_for_warnings(&self) -> bool {
        self.warns && !self.iso && !self.swi && self.substeps.is_none()
    }

    #[inline]
    pub fn warn_if(&self, warning: impl FnOnce() -> Option<ArithmeticWarning>) {
        if let Some(found) = self.checks_for_warnings().then(warning).flatten() {
            self.warning.set(Some(found));
        }
    }

    /// Whether `floor` and its like give integers.
    #[inline]
    pub fn rounds_to_integers(&self) -> bool {
        self.iso || self.swi
    }

    #[inline]
    pub fn poll(&self) -> Outcome<()> {
        self.signal.check().map_err(Fault::Stopped)
    }

    /// Refuses to start on an integer of about `digits` digits. The slack lets working values
    /// through under a low limit; [`Self::check_digits`] holds results to the limit itself.
    pub fn check_size(&self, digits: f64) -> Outcome<()> {
        // A product or quotient needs room for about ten numbers of 0.42 bytes a digit.
        const WORKING_BYTES_PER_DIGIT: f64 = 4.0;
        let slack = 2000.0 + 3.0 * self.precision as f64;
        if digits > self.max_digits as f64 + slack || (!self.patient && digits > MAX_PREVIEW_DIGITS)
        {
            Err(Fault::Digits)
        } else if digits * WORKING_BYTES_PER_DIGIT > self.max_memory as f64 {
            Err(Fault::Memory)
        } else {
            Ok(())
        }
    }

    /// [`Self::check_size`] within a calculation, where it is also a moment to stop.
    pub fn check_limits(&self, digits: f64) -> Outcome<()> {
        self.check_size(digits).and_then(|()| self.poll())
    }

    /// Judges a precision to work at. The digits that a proof may add do not count as a number's.
    pub fn check_precision(&self, bits: usize) -> Outcome<()> {
        let digits = bits as f64 * std::f64::consts::LOG10_2;
        self.check_limits(if self.patient { digits - 21_000.0 } else { 4.0 * digits })
    }

    /// Whether word arithmetic that gives a decimal of this scale needs no further step. ISO has
    /// no decimals, and the calculator turns one without places into an integer.
    #[inline]
    pub fn keeps_word_decimal(&self, scale: i32) -> bool {
        !self.iso && (scale > 0 || !self.calculating)
    }

    /// Checks a finished number against `max_digits`.
    #[inline]
    pub fn check_digits(&self, number: &Number) -> Outcome<()> {
        const WORD_DIGITS: u64 = 19;
        if self.max_digits >= WORD_DIGITS && number.boxed_bytes() == 0 {
            return Ok(());
        }
        // A digit is between three and four bits, which settles most numbers without counting.
        let fits = |n: &BigInt| {
            n.bits() / 3 < self.max_digits
                || (n.bits() / 4 <= self.max_digits && long::digits(n) as u64 <= self.max_digits)
        };
        let admitted = match number {
            Number::Int(n) | Number::Decimal(n, _) => fits(&BigInt::from(*n)),
            Number::BigInt(n) => fits(n),
            Number::Rational(r) => fits(r.numer()) && fits(r.denom()),
            Number::BigDecimal(d) => fits(&d.as_bigint_and_scale().0),
            Number::Float32(_) | Number::Float(_) | Number::Symbolic(_) => true,
        };
        if admitted { Ok(()) } else { Err(Fault::Digits) }
    }
}
