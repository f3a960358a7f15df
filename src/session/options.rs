//! How a session starts, and its limits.

use std::time::Duration;

use super::wording::cause_text;
use crate::engine::{Engine, Modes, Settings, World};
use crate::number::{Context, Dialect, FractionLiterals, MAX_PRECISION, MemoryMeter, RoundingMode};

/// How a [`Session`](crate::Session) starts, and its limits. Start from the default and change fields.
///
/// ```
/// let mut options = quorem::Options::default();
/// options.max_digits = 100;
/// let error = quorem::Session::with_options(options).evaluate("10 ^ 100").unwrap_err();
/// assert_eq!(error.term(), Some("resource_error(digits)"));
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// ISO arithmetic and syntax only, so that `floor(-3.14)` is `-4`. It wins over [`Self::swi`],
    /// which applies again if a program turns the flag `iso` off.
    pub iso: bool,
    /// The arithmetic and strings of SWI-Prolog, so that `6 / 2` is `3`.
    pub swi: bool,
    /// Reads `19.99` as the decimal `0d19.99`.
    pub decimal_literals: bool,
    /// The calculator of `quorem --calc`: literals are decimals, every expression is worked out
    /// exactly and rounded at most once, and arithmetic is written as on paper. It combines with
    /// either dialect, and wins over [`Self::decimal_literals`] being `false`.
    ///
    /// ```
    /// let mut options = quorem::Options::default();
    /// options.calculator = true;
    /// let mut session = quorem::Session::with_options(options);
    /// assert_eq!(session.run("round(4.50 * 15%, 2)")[0].value().unwrap().text(), "0.68");
    /// ```
    pub calculator: bool,
    /// The significant digits of a decimal that has to be rounded; 34 by default. A value outside
    /// 1 to 100,000 counts as the nearer of those.
    ///
    /// ```
    /// let mut options = quorem::Options::default();
    /// options.decimal_precision = 5;
    /// options.decimal_rounding = quorem::Rounding::TowardZero;
    /// let share = quorem::Session::with_options(options).evaluate("0d2 / 3")?;
    /// assert_eq!(share.to_string(), "0d0.66666");
    /// # Ok::<(), quorem::Diagnostic>(())
    /// ```
    pub decimal_precision: u32,
    /// How such a decimal is rounded; to the nearest, ties to even, by default.
    pub decimal_rounding: Rounding,
    /// Denies programs all files and standard input, and lets them lower a limit but not raise it.
    ///
    /// ```
    /// let mut options = quorem::Options::default();
    /// options.sandboxed = true;
    /// let error = quorem::Session::with_options(options).query("consult(rates)").unwrap_err();
    /// assert_eq!(error.term(), Some("permission_error(open,source_sink,rates)"));
    /// ```
    pub sandboxed: bool,
    /// Stops at the first error or failed directive of a text.
    pub fail_fast: bool,
    /// The most solutions to find for one query; at least one is. 1,000 by default.
    pub max_solutions: usize,
    /// The most digits in one number. Ten million by default.
    pub max_digits: u64,
    /// The most bytes that the session holds; no more than 48 GiB are used. 1 GiB by default.
    pub max_memory: usize,
    /// The time that one query may take. No limit by default.
    pub timeout: Option<Duration>,
}

/// How a value is rounded. Each has the name of its atom in Prolog, such as `half_even`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rounding {
    /// Toward zero.
    TowardZero,
    /// Away from zero.
    AwayFromZero,
    /// Toward minus infinity.
    Floor,
    /// Toward plus infinity.
    Ceiling,
    /// To the nearest, and a tie away from zero.
    HalfUp,
    /// To the nearest, and a tie toward zero.
    HalfDown,
    /// To the nearest, and a tie to the even digit.
    #[default]
    HalfEven,
    /// Not at all: a value that would have to be rounded is an error.
    Exact,
}

impl Rounding {
    fn mode(self) -> RoundingMode {
        match self {
            Rounding::TowardZero => RoundingMode::TowardZero,
            Rounding::AwayFromZero => RoundingMode::AwayFromZero,
            Rounding::Floor => RoundingMode::Floor,
            Rounding::Ceiling => RoundingMode::Ceiling,
            Rounding::HalfUp => RoundingMode::HalfUp,
            Rounding::HalfDown => RoundingMode::HalfDown,
            Rounding::HalfEven => RoundingMode::HalfEven,
            Rounding::Exact => RoundingMode::Exact,
        }
    }
}

impl Default for Options {
    fn default() -> Self {
        let cx = Context::default();
        Options {
            iso: false,
            swi: false,
            decimal_literals: false,
            calculator: false,
            decimal_precision: cx.precision as u32,
            decimal_rounding: Rounding::default(),
            sandboxed: false,
            fail_fast: false,
            max_solutions: 1000,
            max_digits: cx.max_digits,
            max_memory: cx.memory.limit(),
            timeout: None,
        }
    }
}

impl Options {
    /// An engine in these modes. This is the one place where the fields become modes.
    pub(super) fn engine(&self) -> Engine {
        /// Frames are numbered in 32 bits.
        const ADDRESSABLE_BYTES: u64 = 48 << 30;
        let max_memory = self.max_memory.min(ADDRESSABLE_BYTES.try_into().unwrap_or(usize::MAX));
        let cx = Context {
            fraction_literals: if self.decimal_literals {
                FractionLiterals::Decimal
            } else {
                FractionLiterals::Float
            },
            precision: i64::from(self.decimal_precision).clamp(1, MAX_PRECISION),
            rounding: self.decimal_rounding.mode(),
            max_digits: self.max_digits,
            memory: MemoryMeter::new(max_memory),
            ..Context::default()
        };
        let mut world = World::new(cx, Settings::new(cause_text));
        world.settings.are_limits_capped = self.sandboxed;
        if self.calculator {
            world.replace_modes(Modes::CALCULATOR);
        }
        world.set_dialect_flag(if self.swi { Dialect::Swi } else { Dialect::Default });
        world.set_iso_flag(self.iso);

        Engine::new(world)
    }
}
