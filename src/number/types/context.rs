//! What every operation is told: the modes, the precision, the limits, and where to report.

use std::cell::{Cell, RefCell};

use num_bigint::BigInt;

use crate::number::{
    Arithmetic, Dialect, DialectRules, DivisionOperands, Fault, FractionLiterals, MemoryMeter,
    Number, NumberResult, RoundingMode, Signal, Wide, long,
};

pub const MAX_PRECISION: i64 = 100_000;

/// The quick paths give no number with more digits than this, and so need not count them.
pub const MAX_QUICK_DIGITS: u64 = 1000;
/// The digits of a working value that a preview has time for.
const MAX_PREVIEW_DIGITS: f64 = 2500.0;

/// A session has one context, and whatever calculates on its behalf is given that one or a clone
/// of it. A clone shares the signal and the memory count, so no calculation escapes the limits.
#[derive(Clone, Debug)]
pub struct Context {
    pub dialect: Dialect,
    pub arithmetic: Arithmetic,
    pub fraction_literals: FractionLiterals,
    /// Significant digits of a decimal result that has to be rounded.
    pub precision: i64,
    pub rounding: RoundingMode,
    pub max_digits: u64,
    pub memory: MemoryMeter,
    pub signal: Signal,
    /// A preview refuses any work that would take more than a few milliseconds.
    pub is_preview: bool,
    /// The flag `prefer_rationals`: `/`, `^` and `**` of integers give a rational, not a float.
    pub prefers_rationals: bool,
    /// The flag `warnings`.
    pub warns: bool,
    /// A warning that the engine has yet to report.
    pub warning: Cell<Option<ArithmeticWarning>>,
    /// The inner steps of the current operation, while `explain/1` records them.
    pub substeps: Option<RefCell<Vec<Substep>>>,
}

/// Where the rules give what a user is unlikely to expect.
#[derive(Clone, Copy, Debug)]
pub enum ArithmeticWarning {
    /// A whole float has failed to match this integer.
    Mismatch(i64),
    /// `/` or `**` of two integers has given a large float that is not the exact value.
    LargeQuotient,
    /// `*` or `/` of an integer and a whole float has given a float that is too large to be exact.
    LargeMixedResult,
    /// The digits that a float is written with can be exact where it is not, as for `1.0e23`.
    LargePower {
        is_written_exactly: bool,
    },
    /// A float that differs from its printed digits has become a decimal, or has come from two
    /// integers where decimals are preferred.
    Widened(f64),
    FloatQuotient(f64),
    /// The float result of `rem` or `mod` has the wrong sign, or else is not smaller than the divisor.
    FloatRemainder {
        mode: RoundingMode,
        has_wrong_sign: bool,
    },
    /// The exact value of an answer is too large to go on with, so only its digits are kept.
    ExactValueDropped,
    /// `allocate/3` has given shares with fewer places than answers are shown with.
    CoarseShares {
        places: usize,
    },
    /// A function of money has a value at a rate of -100% or less.
    RateTooLow,
    /// `ans` stands for an answer that has outgrown its exact value.
    ExactAnsDropped,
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

/// The context that a session starts from, and that of a caller who converts a number outside any
/// session. A symbolic value is never decided under it.
impl Default for Context {
    fn default() -> Self {
        Context {
            dialect: Dialect::Default,
            arithmetic: Arithmetic::Widening,
            fraction_literals: FractionLiterals::Float,
            precision: 34,
            rounding: RoundingMode::HalfEven,
            max_digits: 10_000_000,
            memory: MemoryMeter::new(1 << 30),
            signal: Signal::default(),
            is_preview: false,
            prefers_rationals: false,
            warns: true,
            warning: Cell::new(None),
            substeps: None,
        }
    }
}

impl Context {
    #[inline]
    pub fn rules(&self) -> &'static DialectRules {
        self.dialect.rules()
    }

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

    /// Whether a float is worked with as a float. In the calculator one only arises where it was asked
    /// for, unless a program has made its literals floats.
    #[inline]
    pub fn keeps_floats(&self) -> bool {
        match self.arithmetic {
            Arithmetic::Widening => true,
            Arithmetic::MultiPrecision => false,
            Arithmetic::Calculator => self.fraction_literals == FractionLiterals::Decimal,
        }
    }

    /// `explain/1` gives no warnings, because it shows every loss of digits anyway.
    #[inline]
    pub fn checks_for_warnings(&self) -> bool {
        self.warns && self.rules().float_warnings && self.substeps.is_none()
    }

    /// Looks for the cause of a warning, unless none would be given.
    #[inline]
    pub fn warn_if(&self, find: impl FnOnce() -> Option<ArithmeticWarning>) {
        if self.checks_for_warnings()
            && let Some(warning) = find()
        {
            self.warning.set(Some(warning));
        }
    }

    #[inline]
    pub fn poll(&self) -> NumberResult<()> {
        self.signal.check().map_err(Fault::Stopped)
    }

    /// Refuses to start on an integer of about `digits` digits. The slack lets working values
    /// through under a low limit; [`Self::check_digits`] holds results to the limit itself.
    pub fn check_size(&self, digits: f64) -> NumberResult<()> {
        // A product or quotient needs space for about twelve numbers of 0.42 bytes a digit.
        const WORKING_BYTES_PER_DIGIT: f64 = 5.0;
        let slack = 2000.0 + 3.0 * self.precision as f64;
        let is_too_slow = self.is_preview && digits > MAX_PREVIEW_DIGITS;
        if digits > self.max_digits as f64 + slack || is_too_slow {
            return Err(Fault::Digits);
        }
        self.memory.check_scratch((digits * WORKING_BYTES_PER_DIGIT) as usize)
    }

    /// Like [`Self::check_size`], and also stops at Ctrl-C or the deadline.
    pub fn check_limits(&self, digits: f64) -> NumberResult<()> {
        self.check_size(digits)?;
        self.poll()
    }

    /// Checks a precision for enclosures. The extra digits that a proof may need do not count toward
    /// `max_digits`.
    pub fn check_precision(&self, bits: usize) -> NumberResult<()> {
        // The series for pi and log(2) multiply numbers that are several times as long as the result.
        const WORKING_BYTES_PER_BIT: usize = 10;
        let digits = bits as f64 * std::f64::consts::LOG10_2;
        self.check_limits(if self.is_preview { 4.0 * digits } else { digits - 21_000.0 })?;
        self.memory.check_scratch(bits.saturating_mul(WORKING_BYTES_PER_BIT))
    }

    /// Whether a decimal of this scale, from arithmetic on machine words, is the final result. It is
    /// not where `mod` refuses decimals, nor where the calculator would make it an integer.
    #[inline]
    pub fn keeps_word_decimal(&self, scale: i32) -> bool {
        self.rules().division_operands != DivisionOperands::Integers
            && (scale > 0 || !self.arithmetic.rounds_answers())
    }

    /// Whether compiled arithmetic and the other quick paths may run, since they cannot break `max_digits`.
    #[inline]
    pub fn allows_quick_paths(&self) -> bool {
        self.max_digits >= MAX_QUICK_DIGITS
    }
    /// Checks a finished number against `max_digits`.
    #[inline]
    pub fn check_digits(&self, number: &Number) -> NumberResult<()> {
        // A byte holds less than three digits.
        if self.allows_quick_paths()
            && (number.is_short() || number.boxed_bytes() as u64 <= self.max_digits / 3)
        {
            return Ok(());
        }
        self.check_digits_by_counting(number)
    }

    #[inline(never)]
    fn check_digits_by_counting(&self, number: &Number) -> NumberResult<()> {
        // A digit is between three and four bits, which settles most numbers without counting.
        let fits = |n: &BigInt| {
            n.bits() / 3 < self.max_digits
                || (n.bits() / 4 <= self.max_digits && long::digits(n) as u64 <= self.max_digits)
        };
        let admitted = match number {
            Number::Int(n) | Number::Decimal(n, _) => fits(&(*n).into()),
            Number::WideInt(_, size) | Number::WideDecimal(_, size, _) => {
                fits(&Wide::from_halves(false, *size).into())
            }
            Number::BigInt(n) => fits(n),
            Number::Rational(r) => fits(&r.numerator.into()) && fits(&r.denominator.into()),
            Number::BigRational(r) => fits(r.numer()) && fits(r.denom()),
            Number::BigDecimal(d) => fits(&d.as_bigint_and_scale().0),
            Number::Rounded(rounded) => return self.check_digits(&rounded.shown),
            Number::Float32(_) | Number::Float(_) | Number::Symbolic(_) => true,
        };
        if admitted { Ok(()) } else { Err(Fault::Digits) }
    }
}
