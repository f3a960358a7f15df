//! The modes that a session can be in. Code elsewhere asks what a mode means for its own case,
//! and never which mode is on, so a new dialect is one more row of this file.

use crate::number::RoundingMode;

/// Which Prolog's rules apply where the systems differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Dialect {
    #[default]
    Default,
    /// The ISO standard and nothing more, for checking a portable program.
    Iso,
    /// SWI-Prolog 9.0.
    Swi,
}

/// How expressions are evaluated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    /// Each operation widens its operands to one type, and rounds its result in that type.
    #[default]
    Widening,
    /// Inside `mp/2`, where nothing is rounded unasked. What would be a float is a decimal or
    /// a symbolic value.
    MultiPrecision,
    /// Like `MultiPrecision`, but for every expression, and a whole value is an integer.
    Calculator,
}

impl Arithmetic {
    /// Whether a value that no type holds stays symbolic instead of being rounded.
    #[inline]
    pub fn is_exact(self) -> bool {
        self != Arithmetic::Widening
    }

    /// Whether each `is/2` rounds its exact result once, for the answer.
    #[inline]
    pub fn rounds_answers(self) -> bool {
        self == Arithmetic::Calculator
    }
}

/// What `19.99` reads as.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FractionLiterals {
    #[default]
    Float,
    Decimal,
}

/// The operands that `//`, `div`, `rem` and `mod` accept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DivisionOperands {
    Any,
    Integers,
    /// Integers, unless one of the two is a decimal.
    IntegersOrDecimal,
}

/// All that differs between the dialects.
pub struct DialectRules {
    /// Whether the reader takes more than ISO's syntax, such as `0d1.50` or `f(a :- b)`.
    pub extended_syntax: bool,
    /// Whether a term on its own, such as `1 + 2`, is evaluated.
    pub bare_expressions: bool,
    /// Whether a user's predicate can be called as a function.
    pub user_functions: bool,
    /// Whether a number passes for its text, and characters and codes pass for each other.
    pub lenient_text: bool,
    /// Whether to warn of floats that may surprise. Whoever picks another dialect knows its rules.
    pub float_warnings: bool,
    /// Whether `floor`, `ceiling`, `round` and `truncate` give integers.
    pub rounds_to_integers: bool,
    /// How `integer/1` rounds.
    pub integer_rounding: RoundingMode,
    pub division_operands: DivisionOperands,
    /// Whether `/` and `**` of integers give an integer where that is exact. Where it is not, `/`
    /// converts both operands to floats first, and `^` takes a negative exponent.
    pub prefers_integers: bool,
    /// Whether a power is exact wherever its value is rational, as `27 ** 1r3` and `2.0 ** 0` are.
    pub exact_powers: bool,
    /// Whether `- 1` is a negative number, like `-1`.
    pub joins_sign_across_layout: bool,
    /// Whether `atom_number/2` takes layout before the number.
    pub number_atoms_take_layout: bool,
    /// Whether lists keep their brackets where operators are ignored.
    pub always_brackets_lists: bool,
    /// Whether `min`, `max` and `copysign` convert their result to the wider type. If not, a float
    /// wins a tie.
    pub widens_extremes: bool,
    /// Whether `sqrt` and its like first round their argument to a float.
    pub rounds_function_arguments: bool,
    /// Whether floats are printed as C does it: `1.0e+22`, and in `format/2` ties to even and `-0.00`.
    pub prints_floats_as_c: bool,
    /// Whether `[X]` evaluates to X, and `format/2` evaluates the argument of `~d`.
    pub lenient_evaluation: bool,
    /// Whether `arg/3` enumerates the arguments when its index is unbound.
    pub enumerates_arguments: bool,
    /// Whether `format/2` counts a template's first column stop from the start of the line.
    pub first_column_from_line_start: bool,
    /// Whether to accept the flags that only tune SWI-Prolog.
    pub ignores_tuning_flags: bool,
}

const DEFAULT: DialectRules = DialectRules {
    extended_syntax: true,
    bare_expressions: true,
    user_functions: true,
    lenient_text: true,
    float_warnings: true,
    rounds_to_integers: false,
    integer_rounding: RoundingMode::TowardZero,
    division_operands: DivisionOperands::Any,
    prefers_integers: false,
    exact_powers: false,
    joins_sign_across_layout: true,
    number_atoms_take_layout: true,
    always_brackets_lists: false,
    widens_extremes: true,
    rounds_function_arguments: false,
    prints_floats_as_c: false,
    lenient_evaluation: false,
    enumerates_arguments: true,
    first_column_from_line_start: false,
    ignores_tuning_flags: false,
};

const ISO: DialectRules = DialectRules {
    extended_syntax: false,
    bare_expressions: false,
    user_functions: false,
    lenient_text: false,
    float_warnings: false,
    rounds_to_integers: true,
    division_operands: DivisionOperands::Integers,
    rounds_function_arguments: true,
    enumerates_arguments: false,
    ..DEFAULT
};

const SWI: DialectRules = DialectRules {
    float_warnings: false,
    rounds_to_integers: true,
    integer_rounding: RoundingMode::HalfUp,
    division_operands: DivisionOperands::IntegersOrDecimal,
    prefers_integers: true,
    exact_powers: true,
    joins_sign_across_layout: false,
    number_atoms_take_layout: false,
    always_brackets_lists: true,
    widens_extremes: false,
    prints_floats_as_c: true,
    lenient_evaluation: true,
    first_column_from_line_start: true,
    ignores_tuning_flags: true,
    ..DEFAULT
};

impl Dialect {
    #[inline]
    pub fn rules(self) -> &'static DialectRules {
        match self {
            Dialect::Default => &DEFAULT,
            Dialect::Iso => &ISO,
            Dialect::Swi => &SWI,
        }
    }
}
