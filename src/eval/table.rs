//! Every function: one row feeds evaluation, `help/1`, completion and the reference.

use std::cmp::Ordering;
use std::ops::RangeInclusive;

use super::Requirement::{self, *};
use super::function::ExactFunction;
use super::function::Implementation::{self, *};
use super::function::Parameter::{self, Date, Dates, NumberOrNumbers, Numbers};
use super::names::CalculatorNames;
use super::varying::VaryingState;
use super::{Function, Manual, Provenance, clock};
use crate::number::RoundingMode::{Ceiling, Floor, HalfUp, TowardZero};
use crate::number::equations::money::{Arguments, annuity, flows, rates};
use crate::number::{
    Context, Kind, Number, NumberResult, Symbolic, Tape, WordOp, basic, bits, decimal, division,
    elementary, float, integer, last_place, power, primes, rational, rounding, statistics,
    symbolic,
};

const fn row(
    name: &'static str,
    usage: &'static str,
    implementation: Implementation,
    summary: &'static str,
    example: [&'static str; 2],
) -> Function {
    let manual = Manual { usage, summary, example };
    Function {
        name,
        implementation,
        word: None,
        on_symbolic: None,
        provenance: Provenance::Core,
        converts: false,
        rounds_to_places: false,
        rounds_to_whole: false,
        is_remainder: false,
        requirement: None,
        manual,
    }
}

impl Function {
    const fn iso(self) -> Self {
        Function { provenance: Provenance::Iso, ..self }
    }

    const fn extension(self) -> Self {
        Function { provenance: Provenance::Extension, ..self }
    }

    const fn converts(self) -> Self {
        Function { converts: true, ..self }
    }

    const fn rounds_to_places(self) -> Self {
        Function { rounds_to_places: true, ..self }
    }

    const fn rounds_to_whole(self) -> Self {
        Function { rounds_to_whole: true, ..self }
    }

    const fn on_symbolic(self, implementation: Implementation) -> Self {
        Function { on_symbolic: Some(implementation), ..self }
    }

    /// Marks a row whose operation also takes symbolic values.
    const fn accepts_symbolic(self) -> Self {
        Function { on_symbolic: Some(self.implementation), ..self }
    }

    const fn remainder(self) -> Self {
        Function { is_remainder: true, ..self }
    }

    const fn requires(self, requirement: Requirement) -> Self {
        Function { requirement: Some(requirement), ..self }
    }

    const fn word(self, op: WordOp) -> Self {
        Function { word: Some(op), ..self }
    }
}

/// Rows that the manual lists together.
pub struct FunctionFamily {
    pub title: &'static str,
    pub rows: &'static [Function],
}

pub const FUNCTION_FAMILIES: &[FunctionFamily] = &[
    FunctionFamily { title: "Basic operations", rows: BASIC },
    FunctionFamily { title: "Division", rows: DIVISION },
    FunctionFamily { title: "Rounding", rows: ROUNDING },
    FunctionFamily { title: "Types and their parts", rows: TYPES },
    FunctionFamily { title: "Integers and bits", rows: INTEGERS },
    FunctionFamily { title: "Roots, logarithms and angles", rows: REAL },
    FunctionFamily { title: "Lists of numbers", rows: LISTS },
    FunctionFamily { title: "Cases, sums and products", rows: CONTROL },
    FunctionFamily { title: "Money over time", rows: MONEY },
    FunctionFamily { title: "Floats", rows: FLOATS },
    FunctionFamily { title: "Values that change", rows: VARYING },
];

/// Takes a list of an unknown and of values, and keeps those on the unknown's tape.
pub(super) const RECORDING: Function = row(
    "",
    "",
    exact(1..=1, &[Numbers], |cx, given| Tape::keep_results(cx, given.concat())),
    "",
    ["", ""],
);

/// A function of exact arguments.
const fn exact(
    arities: RangeInclusive<u8>,
    parameters: &'static [Parameter],
    apply: fn(&Context, Arguments) -> NumberResult<Symbolic>,
) -> Implementation {
    Exact(ExactFunction {
        least_arity: *arities.start(),
        greatest_arity: *arities.end(),
        parameters,
        apply,
    })
}

/// The same, where each is one number.
const fn of_numbers(
    arities: RangeInclusive<u8>,
    apply: fn(&Context, Arguments) -> NumberResult<Symbolic>,
) -> Implementation {
    exact(arities, &[Parameter::Number], apply)
}

/// `'$shadowed'(Name, Value, Expression)` evaluates the expression while the name has that value.
pub(super) const SHADOWED: Function = row("", "", Shadowed, "", ["", ""]);

/// `'$captured'(Name, Value)` is a variable in a function of the calculator. It has the value that it
/// had at the definition, unless it is the unknown or the index of what calls the function.
pub(super) const CAPTURED: Function = row("", "", Captured, "", ["", ""]);

/// What `explain/1` wraps around its expression.
pub(super) const EXPLAINED: Function = row("", "", Explained, "", ["", ""]);

#[rustfmt::skip]
const BASIC: &[Function] = &[
    row("+", "X + Y", Binary(basic::add),
        "The sum. Decimals give the larger scale.", ["0d1.50 + 2", "0d3.50"]).iso().word(WordOp::Add)
        .on_symbolic(Binary(symbolic::add)),
    row("-", "X - Y", Binary(basic::subtract),
        "The difference. Decimals give the larger scale.", ["0d5.00 - 5", "0d0.00"]).iso().word(WordOp::Subtract)
        .on_symbolic(Binary(symbolic::subtract)),
    row("*", "X * Y", Binary(basic::multiply),
        "The product. Decimals give the sum of the scales.", ["0d1.00 * 0d2.5", "0d2.500"]).iso().word(WordOp::Multiply)
        .on_symbolic(Binary(symbolic::multiply)),
    row("-", "-X", Unary(basic::negate), "X with the other sign.", ["-(0d2.50)", "-0d2.50"]).iso().accepts_symbolic(),
    row("+", "+X", Unary(|_, x| Ok(x)), "X itself.", ["+(3)", "3"]).iso().accepts_symbolic(),
    row("abs", "abs(X)", Unary(basic::abs), "X without its sign.", ["abs(-2.5)", "2.5"]).iso()
        .on_symbolic(Unary(symbolic::abs)),
    row("sign", "sign(X)", Unary(basic::sign), "-1, 0 or 1, in the type of X.", ["sign(-2.5)", "-1.0"]).iso()
        .on_symbolic(Unary(symbolic::sign)),
    row("min", "min(X, Y)", Binary(basic::min),
        "The smaller, widened; X on a tie.", ["min(1, 2.0)", "1.0"]).iso().word(WordOp::Min)
        .on_symbolic(Binary(|cx, x, y| symbolic::extreme(cx, x, y, Ordering::Greater))),
    row("max", "max(X, Y)", Binary(basic::max),
        "The larger, widened; X on a tie.", ["max(0d1.0, 0d1.00)", "0d1.0"]).iso().word(WordOp::Max)
        .on_symbolic(Binary(|cx, x, y| symbolic::extreme(cx, x, y, Ordering::Less))),
    row("^", "X ^ Y", Binary(power::raise),
        "The power, exact and in the type of X for a whole Y from 0 up.", ["0d1.05 ^ 3", "0d1.157625"]).requires(InvertibleBase).iso()
        .word(WordOp::Power).on_symbolic(Binary(power::real_power)),
    row("**", "X ** Y", Binary(power::double_star),
        "The power as a float, or as a rounded decimal if X or Y is one.", ["2 ** -1", "0.5"]).requires(InvertibleBase).iso().accepts_symbolic(),
    row("pow", "pow(X, Y)", Binary(power::any_power),
        "X ^ Y, or X ** Y for a negative power of an integer.", ["pow(2, 10)", "1024"]).extension()
        .on_symbolic(Binary(power::real_power)),
];

#[rustfmt::skip]
const DIVISION: &[Function] = &[
    row("/", "X / Y", Binary(basic::divide),
        "The quotient: a float for integers, rounded to decimal_precision for decimals.",
        ["0d5.00 / 2", "0d2.50"]).iso().word(WordOp::Divide)
        .on_symbolic(Binary(symbolic::divide)),
    row("//", "X // Y", Binary(|cx, x, y| division::quotient(cx, x, y, TowardZero)),
        "The quotient rounded toward zero, as an integer. A float quotient is rounded to a float first; quo/3 takes the exact one.", ["-5 // 2", "-2"]).iso().word(WordOp::Quotient)
        .on_symbolic(Binary(|cx, x, y| symbolic::quotient(cx, x, y, TowardZero))),
    row("div", "X div Y", Binary(|cx, x, y| division::quotient(cx, x, y, Floor)),
        "The quotient rounded toward minus infinity, as an integer. A float quotient is rounded to a float first; quo/3 takes the exact one.", ["-5 div 2", "-3"]).iso().word(WordOp::Div)
        .on_symbolic(Binary(|cx, x, y| symbolic::quotient(cx, x, y, Floor))),
    row("rem", "X rem Y", Binary(|cx, x, y| division::remainder(cx, x, y, TowardZero)),
        "The remainder X - (X // Y) * Y. On exact types it has the sign of X. On floats each step is rounded, so it can be off, even in sign; rem/3 and fmod/2 are exact.",
        ["-5 rem 2", "-1"]).remainder().iso().word(WordOp::Rem)
        .on_symbolic(Binary(|cx, x, y| symbolic::remainder(cx, x, y, TowardZero))),
    row("mod", "X mod Y", Binary(|cx, x, y| division::remainder(cx, x, y, Floor)),
        "The remainder X - (X div Y) * Y. On exact types it has the sign of Y. On floats each step is rounded, so it can be off, even in sign; rem(X, Y, floor) and fmod/2 are exact.",
        ["-5 mod 2", "1"]).remainder().iso().word(WordOp::Mod)
        .on_symbolic(Binary(|cx, x, y| symbolic::remainder(cx, x, y, Floor))),
    row("fmod", "fmod(X, Y)", Binary(division::fmod),
        "The remainder with the sign of X, from the exact quotient for floats too.", ["fmod(1.0, 0.1)", "0.09999999999999995"]).remainder()
        .on_symbolic(Binary(|cx, x, y| symbolic::remainder(cx, x, y, TowardZero))),
    row("quo", "quo(X, Y, Mode)", WithDivisionMode(division::quotient_in_mode),
        "The exact quotient, also of floats, rounded once to an integer. Mode is a rounding mode, or euclidean.",
        ["quo(-7, 2, half_even)", "-4"]).extension()
        .on_symbolic(WithDivisionMode(symbolic::quotient_in_mode)),
    row("rem", "rem(X, Y, Mode)", WithDivisionMode(division::remainder_in_mode),
        "The exact remainder X - quo(X, Y, Mode) * Y, or for floats the nearest float to it. divisions/2 tells which mode a language has.",
        ["rem(-7, -2, euclidean)", "1"]).remainder().extension()
        .on_symbolic(WithDivisionMode(symbolic::remainder_in_mode)),
    row("rdiv", "X rdiv Y", Binary(rational::divide), "The exact quotient, as a fraction.", ["0d100 rdiv 3", "100r3"]).word(WordOp::ExactDivide)
        .on_symbolic(Binary(|cx, x, y| symbolic::rational(cx, symbolic::divide(cx, x, y)?))),
];

#[rustfmt::skip]
const ROUNDING: &[Function] = &[
    row("integer", "integer(X)", Unary(rounding::integer),
        "X rounded toward zero, always as an integer.", ["X is integer(-3.7)", "X = -3."])
        .on_symbolic(Unary(|cx, x| symbolic::integer(cx, x, cx.rules().integer_rounding))),
    row("truncate", "truncate(X)", Unary(|cx, x| rounding::whole(cx, x, TowardZero)),
        "X rounded toward zero, in the type of X.", ["truncate(-3.7)", "-3.0"]).iso().rounds_to_whole()
        .on_symbolic(Unary(|cx, x| symbolic::whole(cx, x, TowardZero))),
    row("trunc", "trunc(X)", Unary(|cx, x| rounding::whole(cx, x, TowardZero)),
        "Another name for truncate(X).", ["trunc(0d3.7)", "0d3"]).extension().rounds_to_whole()
        .on_symbolic(Unary(|cx, x| symbolic::whole(cx, x, TowardZero))),
    row("floor", "floor(X)", Unary(|cx, x| rounding::whole(cx, x, Floor)),
        "X rounded toward minus infinity, in the type of X.", ["floor(-3.14)", "-4.0"]).iso().rounds_to_whole()
        .on_symbolic(Unary(|cx, x| symbolic::whole(cx, x, Floor))),
    row("ceiling", "ceiling(X)", Unary(|cx, x| rounding::whole(cx, x, Ceiling)),
        "X rounded toward plus infinity, in the type of X.", ["ceiling(0d3.14)", "0d4"]).iso().rounds_to_whole()
        .on_symbolic(Unary(|cx, x| symbolic::whole(cx, x, Ceiling))),
    row("ceil", "ceil(X)", Unary(|cx, x| rounding::whole(cx, x, Ceiling)),
        "Another name for ceiling(X).", ["ceil(7r2)", "4"]).rounds_to_whole()
        .on_symbolic(Unary(|cx, x| symbolic::whole(cx, x, Ceiling))),
    row("round", "round(X)", Unary(|cx, x| rounding::whole(cx, x, HalfUp)),
        "X rounded to the nearest, a tie away from zero, in the type of X.", ["round(-2.5)", "-3.0"]).iso().rounds_to_whole()
        .on_symbolic(Unary(|cx, x| symbolic::whole(cx, x, HalfUp))),
    row("round", "round(X, Places)", Binary(|cx, x, places| rounding::places(cx, x, places, HalfUp)),
        "X rounded half_up to Places after the point, in the type of X.", ["round(0d2.345, 2)", "0d2.35"]).rounds_to_places()
        .on_symbolic(Binary(|cx, x, places| symbolic::places(cx, x, places, HalfUp))),
    row("round", "round(X, Places, Mode)", WithMode(rounding::places),
        "X rounded to Places, which may be negative, in a rounding mode.", ["round(1250, -2, half_even)", "1200"]).rounds_to_places()
        .on_symbolic(WithMode(symbolic::places)),
    row("round_to", "round_to(X, Step)", Binary(|cx, x, step| rounding::step(cx, x, step, HalfUp)),
        "X rounded half_up to a multiple of Step.", ["round_to(0d1.98, 0d0.05)", "0d2.00"]).requires(NonzeroStep)
        .on_symbolic(Binary(|cx, x, step| symbolic::step(cx, x, step, HalfUp))),
    row("round_to", "round_to(X, Step, Mode)", WithMode(rounding::step),
        "X rounded to a multiple of Step in a rounding mode.", ["round_to(17, 5, floor)", "15"]).requires(NonzeroStep)
        .on_symbolic(WithMode(symbolic::step)),
    row("significant", "significant(X, Digits)", Binary(|cx, x, digits| rounding::significant(cx, x, digits, HalfUp)),
        "X rounded half_up to at most Digits significant digits.", ["significant(0d9.996, 3)", "0d10.0"])
        .on_symbolic(Binary(|cx, x, digits| symbolic::significant(cx, x, digits, HalfUp))),
    row("significant", "significant(X, Digits, Mode)", WithMode(rounding::significant),
        "X rounded to significant digits in a rounding mode.", ["significant(12345, 2, ceiling)", "13000"])
        .on_symbolic(WithMode(symbolic::significant)),
    row("decimal", "decimal(X, Places)", Binary(|cx, x, places| rounding::decimal_places(cx, x, places, HalfUp)),
        "X rounded half_up to a decimal with that scale.", ["decimal(100r3, 2)", "0d33.33"]).rounds_to_places()
        .on_symbolic(Binary(|cx, x, places| symbolic::places(cx, x, places, HalfUp))),
    row("decimal", "decimal(X, Places, Mode)", WithMode(rounding::decimal_places),
        "X rounded to a decimal with that scale in a rounding mode.", ["decimal(2r3, 2, floor)", "0d0.66"]).rounds_to_places()
        .on_symbolic(WithMode(symbolic::places)),
    row("mp", "mp(Expression, Digits)", MultiPrecision,
        "The true value of the whole expression, rounded once to Digits significant digits.",
        ["mp(pi, 30)", "0d3.14159265358979323846264338328"]),
];

#[rustfmt::skip]
const TYPES: &[Function] = &[
    row("float", "float(X)", Unary(|_, x| float::nearest(Kind::Float, &x)),
        "The float nearest to X.", ["X is float(1r4)", "X = 0.25."]).iso()
        .converts().on_symbolic(Unary(|cx, x| symbolic::nearest_float(cx, x, Kind::Float))),
    row("float32", "float32(X)", Unary(|_, x| float::nearest(Kind::Float32, &x)),
        "The float32 nearest to X.", ["X is float32(16777217)", "X = 0f16777216.0."])
        .converts().on_symbolic(Unary(|cx, x| symbolic::nearest_float(cx, x, Kind::Float32))),
    row("decimal", "decimal(X)", Unary(decimal::exactly),
        "X as a decimal, exactly; an error for a fraction such as 1r3.", ["X is decimal(0.375)", "X = 0d0.375."]).requires(TerminatingDecimal).accepts_symbolic(),
    row("rational", "rational(X)", Unary(rational::exactly), "X as a fraction, exactly.", ["X is rational(0.25)", "X = 1r4."])
        .on_symbolic(Unary(symbolic::rational)),
    row("rationalize", "rationalize(X)", Unary(rational::simplest),
        "A simple fraction that converts back to the float X.", ["rationalize(0.1)", "1r10"])
        .on_symbolic(Unary(symbolic::rational)),
    row("numerator", "numerator(X)", Unary(rational::numerator),
        "The numerator of a fraction in lowest terms.", ["numerator(-6r4)", "-3"]),
    row("denominator", "denominator(X)", Unary(rational::denominator),
        "The denominator of a fraction in lowest terms.", ["denominator(-6r4)", "2"]),
    row("scale", "scale(X)", Unary(decimal::scale), "The places after a decimal's point.", ["scale(0d19.90)", "2"]),
    row("precision", "precision(X)", Unary(decimal::precision),
        "The digits in a decimal's coefficient.", ["precision(0d19.90)", "4"]),
    row("unscaled", "unscaled(X)", Unary(decimal::unscaled),
        "A decimal's coefficient, as an integer.", ["unscaled(0d19.90)", "1990"]),
    row("float_integer_part", "float_integer_part(X)", Unary(rounding::integer_part),
        "What stands before the point, in the type of X.", ["float_integer_part(-2.5)", "-2.0"]).iso()
        .on_symbolic(Unary(|cx, x| symbolic::whole(cx, x, TowardZero))),
    row("float_fractional_part", "float_fractional_part(X)", Unary(rounding::fractional_part),
        "What stands after the point, with the sign of X.", ["float_fractional_part(-2.5)", "-0.5"]).iso()
        .on_symbolic(Unary(symbolic::fractional_part)),
    row("frac", "frac(X)", Unary(rounding::fractional_part),
        "Another name for float_fractional_part(X).", ["frac(0d3.75)", "0d0.75"]).extension()
        .on_symbolic(Unary(symbolic::fractional_part)),
];

#[rustfmt::skip]
const INTEGERS: &[Function] = &[
    row("gcd", "gcd(X, Y)", Binary(integer::gcd), "The greatest common divisor.", ["gcd(12, -18)", "6"]),
    row("lcm", "lcm(X, Y)", Binary(integer::lcm), "The least common multiple.", ["lcm(4, 6)", "12"]),
    row("isqrt", "isqrt(N)", Unary(integer::square_root), "The whole part of the square root.", ["isqrt(99)", "9"]).requires(NonnegativeRadicand),
    row("powm", "powm(Base, Exponent, Modulus)", Ternary(integer::power_modulo),
        "Base ^ Exponent mod Modulus, without the large power.", ["powm(2, 100, 101)", "1"]),
    row("mod_inverse", "mod_inverse(X, Modulus)", Binary(integer::modular_inverse),
        "The number that times X is 1 mod Modulus.", ["mod_inverse(3, 7)", "5"]).requires(CoprimeToModulus).extension(),
    row("next_prime", "next_prime(N)", Unary(primes::next_prime), "The least prime above N.", ["next_prime(100)", "101"]).extension(),
    row("factorial", "factorial(N)", Unary(integer::factorial), "The product of 1 to N.", ["factorial(10)", "3628800"]),
    row("binomial", "binomial(N, K)", Binary(integer::binomial),
        "The ways to choose K things from N.", ["binomial(49, 6)", "13983816"]),
    row("ncr", "ncr(N, K)", Binary(integer::binomial), "Another name for binomial(N, K): the combinations.", ["ncr(5, 2)", "10"]).extension(),
    row("npr", "npr(N, K)", Binary(integer::permutations),
        "The permutations: the ways to arrange K things from N.", ["npr(5, 2)", "20"]).extension(),
    row("signed", "signed(X, Bits)", Binary(bits::signed),
        "X wrapped to a signed integer of that width, as a machine does at an overflow.", ["signed(255, 8)", "-1"]).extension(),
    row("unsigned", "unsigned(X, Bits)", Binary(bits::unsigned),
        "X wrapped to an unsigned integer of that width.", ["unsigned(-1, 8)", "255"]).extension(),
    row("/\\", "X /\\ Y", Binary(bits::and), "Bitwise and.", ["12 /\\ 10", "8"]).iso().word(WordOp::And),
    row("\\/", "X \\/ Y", Binary(bits::or), "Bitwise or.", ["12 \\/ 10", "14"]).iso().word(WordOp::Or),
    row("xor", "X xor Y", Binary(bits::xor), "Bitwise exclusive or.", ["12 xor 10", "6"]).iso().word(WordOp::Xor),
    row("\\", "\\X", Unary(bits::not), "Bitwise complement.", ["\\ 5", "-6"]).iso(),
    row("<<", "X << N", Binary(bits::shift_left),
        "X shifted left; a negative N shifts right.", ["1 << 64", "18446744073709551616"]).iso().word(WordOp::ShiftLeft),
    row(">>", "X >> N", Binary(bits::shift_right),
        "X shifted right, toward minus infinity; a negative N shifts left.", ["-5 >> 1", "-3"]).iso().word(WordOp::ShiftRight),
    row("max_tagged_integer", "max_tagged_integer", Constant(|_| Ok(Number::Int((1 << 56) - 1))),
        "A bound that SWI-Prolog has; no limit here.", ["max_tagged_integer", "72057594037927935"]).extension(),
    row("max_integer", "max_integer", Constant(|_| Ok(Number::Int(i64::MAX))),
        "The largest integer of 64 bits; no limit here.", ["max_integer", "9223372036854775807"]).extension(),
    row("min_integer", "min_integer", Constant(|_| Ok(Number::Int(i64::MIN))),
        "The least integer of 64 bits; no limit here.", ["min_integer", "-9223372036854775808"]).extension(),
    row("msb", "msb(N)", Unary(bits::highest_bit), "The index of the highest set bit.", ["msb(1000)", "9"]),
    row("lsb", "lsb(N)", Unary(bits::lowest_bit), "The index of the lowest set bit.", ["lsb(1000)", "3"]),
    row("popcount", "popcount(N)", Unary(bits::count_ones), "The number of set bits.", ["popcount(255)", "8"]),
    row("getbit", "getbit(N, Index)", Binary(bits::bit), "The bit at an index, 0 or 1.", ["getbit(5, 2)", "1"]),
];

#[rustfmt::skip]
const REAL: &[Function] = &[
    row("pi", "pi", Constant(elementary::pi), "The ratio of a circle to its diameter.", ["pi", "3.141592653589793"]).iso(),
    row("tau", "tau", Constant(elementary::tau), "Twice pi.", ["tau", "6.283185307179586"]).extension(),
    row("π", "π", Constant(elementary::pi), "Another name for pi.", ["π", "3.141592653589793"]).extension(),
    row("τ", "τ", Constant(elementary::tau), "Another name for tau.", ["τ", "6.283185307179586"]).extension(),
    row("e", "e", Constant(elementary::e), "The base of natural logarithms.", ["e", "2.718281828459045"]),
    row("sqrt", "sqrt(X)", Unary(elementary::square_root), "The square root.", ["sqrt(0d2.25)", "0d1.5"]).requires(NonnegativeRadicand).iso().accepts_symbolic(),
    row("cbrt", "cbrt(X)", Unary(elementary::cube_root), "The cube root.", ["cbrt(-27)", "-3.0"]).accepts_symbolic(),
    row("root", "root(X, N)", Binary(elementary::any_root), "The Nth root of X.", ["root(-32, 5)", "-2.0"]).extension().accepts_symbolic(),
    row("hypot", "hypot(X, Y)", Binary(elementary::hypotenuse), "The square root of X^2 + Y^2.", ["hypot(3, 4)", "5.0"]).accepts_symbolic(),
    row("exp", "exp(X)", Unary(|cx, x| elementary::EXP.of(cx, x)),
        "e to the power X.", ["exp(0d1)", "0d2.718281828459045235360287471352662"]).iso().accepts_symbolic(),
    row("log", "log(X)", Unary(|cx, x| elementary::LOG.of(cx, x)), "The natural logarithm.", ["log(1)", "0.0"]).requires(LogarithmDomain).iso().accepts_symbolic(),
    row("ln", "ln(X)", Unary(|cx, x| elementary::LOG.of(cx, x)), "Another name for log(X).", ["ln(e)", "1.0"]).requires(LogarithmDomain).extension().accepts_symbolic(),
    row("expm1", "expm1(X)", Unary(|cx, x| elementary::EXPM1.of(cx, x)), "exp(X) - 1, rounded once.", ["expm1(1.0e-20)", "1.0e-20"]).extension().accepts_symbolic(),
    row("log1p", "log1p(X)", Unary(|cx, x| elementary::LOG1P.of(cx, x)), "log(1 + X), rounded once.", ["log1p(1.0e-20)", "1.0e-20"]).extension().accepts_symbolic(),
    row("log", "log(Base, X)", Binary(elementary::logarithm), "The logarithm to a base.", ["log(3, 0d81)", "0d4"]).requires(LogarithmDomain).accepts_symbolic(),
    row("log2", "log2(X)", Unary(|cx, x| elementary::LOG2.of(cx, x)), "The logarithm to base 2.", ["log2(1024)", "10.0"]).requires(LogarithmDomain).accepts_symbolic(),
    row("log10", "log10(X)", Unary(|cx, x| elementary::LOG10.of(cx, x)), "The logarithm to base 10.", ["log10(0d1000)", "0d3"]).requires(LogarithmDomain).accepts_symbolic(),
    row("lg", "lg(X)", Unary(|cx, x| elementary::LOG10.of(cx, x)), "Another name for log10(X).", ["lg(100)", "2.0"]).requires(LogarithmDomain).extension().accepts_symbolic(),
    row("degrees", "degrees(X)", Unary(|cx, x| elementary::DEGREES.of(cx, x)), "X radians in degrees.", ["degrees(pi)", "180.0"]).extension().accepts_symbolic(),
    row("radians", "radians(X)", Unary(|cx, x| elementary::RADIANS.of(cx, x)), "X degrees in radians.", ["radians(90) / pi", "0.5"]).extension().accepts_symbolic(),
    row("sin", "sin(X)", Unary(|cx, x| elementary::SIN.of(cx, x)), "The sine of X radians.", ["sin(pi / 2)", "1.0"]).iso().accepts_symbolic(),
    row("cos", "cos(X)", Unary(|cx, x| elementary::COS.of(cx, x)), "The cosine of X radians.", ["cos(pi)", "-1.0"]).iso().accepts_symbolic(),
    row("tan", "tan(X)", Unary(|cx, x| elementary::TAN.of(cx, x)), "The tangent of X radians.", ["mp(tan(1), 5)", "0d1.5574"]).iso().accepts_symbolic(),
    row("cot", "cot(X)", Unary(|cx, x| elementary::COT.of(cx, x)), "The cotangent, cos(X) / sin(X).", ["mp(cot(1), 5)", "0d0.64209"]).extension().accepts_symbolic(),
    row("sec", "sec(X)", Unary(|cx, x| elementary::SEC.of(cx, x)), "The secant, 1 / cos(X).", ["sec(0)", "1.0"]).extension().accepts_symbolic(),
    row("csc", "csc(X)", Unary(|cx, x| elementary::CSC.of(cx, x)), "The cosecant, 1 / sin(X).", ["mp(csc(1), 5)", "0d1.1884"]).extension().accepts_symbolic(),
    row("acot", "acot(X)", Unary(|cx, x| elementary::ACOT.of(cx, x)), "atan(1 / X), and pi / 2 for 0.", ["acot(-1) / pi", "-0.25"]).extension().accepts_symbolic(),
    row("asin", "asin(X)", Unary(|cx, x| elementary::ASIN.of(cx, x)), "The angle with sine X.", ["asin(1) / pi", "0.5"]).iso().accepts_symbolic(),
    row("acos", "acos(X)", Unary(|cx, x| elementary::ACOS.of(cx, x)), "The angle with cosine X.", ["acos(-1) / pi", "1.0"]).iso().accepts_symbolic(),
    row("atan", "atan(X)", Unary(|cx, x| elementary::ATAN.of(cx, x)), "The angle with tangent X.", ["atan(1) / pi", "0.25"]).iso().accepts_symbolic(),
    row("arcsin", "arcsin(X)", Unary(|cx, x| elementary::ASIN.of(cx, x)), "Another name for asin(X).", ["arcsin(1) / pi", "0.5"]).extension().accepts_symbolic(),
    row("arccos", "arccos(X)", Unary(|cx, x| elementary::ACOS.of(cx, x)), "Another name for acos(X).", ["arccos(0) / pi", "0.5"]).extension().accepts_symbolic(),
    row("arctan", "arctan(X)", Unary(|cx, x| elementary::ATAN.of(cx, x)), "Another name for atan(X).", ["arctan(1) / pi", "0.25"]).extension().accepts_symbolic(),
    row("atan", "atan(Y, X)", Binary(elementary::angle), "Another name for atan2(Y, X).", ["atan(1, 0) / pi", "0.5"]).accepts_symbolic(),
    row("atan2", "atan2(Y, X)", Binary(elementary::angle),
        "The angle of the point (X, Y), from -pi to pi.", ["atan2(0, -1) / pi", "1.0"]).iso().accepts_symbolic(),
    row("sinh", "sinh(X)", Unary(|cx, x| elementary::SINH.of(cx, x)), "The hyperbolic sine.", ["mp(sinh(1), 5)", "0d1.1752"]).accepts_symbolic(),
    row("cosh", "cosh(X)", Unary(|cx, x| elementary::COSH.of(cx, x)), "The hyperbolic cosine.", ["cosh(0)", "1.0"]).accepts_symbolic(),
    row("tanh", "tanh(X)", Unary(|cx, x| elementary::TANH.of(cx, x)), "The hyperbolic tangent.", ["mp(tanh(1), 5)", "0d0.76159"]).accepts_symbolic(),
    row("asinh", "asinh(X)", Unary(|cx, x| elementary::ASINH.of(cx, x)), "The inverse of sinh.", ["mp(asinh(1), 5)", "0d0.88137"]).accepts_symbolic(),
    row("acosh", "acosh(X)", Unary(|cx, x| elementary::ACOSH.of(cx, x)), "The inverse of cosh.", ["acosh(1)", "0.0"]).accepts_symbolic(),
    row("atanh", "atanh(X)", Unary(|cx, x| elementary::ATANH.of(cx, x)), "The inverse of tanh.", ["mp(atanh(0.5), 5)", "0d0.54931"]).accepts_symbolic(),
    row("erf", "erf(X)", Unary(|cx, x| elementary::ERF.preferring_floats(cx, x)),
        "The error function; outside mp/2 always a float.", ["mp(erf(1), 20)", "0d0.84270079294971486934"]).accepts_symbolic(),
    row("erfc", "erfc(X)", Unary(|cx, x| elementary::ERFC.preferring_floats(cx, x)),
        "1 - erf(X); outside mp/2 always a float.", ["erfc(0)", "1.0"]).accepts_symbolic(),
    row("gamma", "gamma(X)", Unary(|cx, x| elementary::GAMMA.of(cx, x)),
        "The gamma function, which is the factorial of X - 1.", ["gamma(5)", "24.0"]).extension().accepts_symbolic(),
    row("lgamma", "lgamma(X)", Unary(|cx, x| elementary::LOG_GAMMA.preferring_floats(cx, x)),
        "The logarithm of the size of gamma(X); outside mp/2 always a float.", ["round(exp(lgamma(5)))", "24.0"]).accepts_symbolic(),
];

#[rustfmt::skip]
const LISTS: &[Function] = &[
    row("sum", "sum(List)", OfList(statistics::sum), "The sum of the items.", ["sum([0d1.10, 2])", "0d3.10"]).extension(),
    row("mean", "mean(List)", OfList(statistics::mean), "The sum of the items, divided by their number.", ["mean([1, 2, 6])", "3.0"]).extension(),
    row("avg", "avg(List)", OfList(statistics::mean), "Another name for mean(List): the average.", ["avg([0d1.00, 2])", "0d1.50"]).extension(),
    row("variance", "variance(List)", OfList(statistics::variance),
        "The variance of a sample, which divides by one less than the number of items.", ["variance([1, 2, 6])", "7.0"]).extension(),
    row("stdev", "stdev(List)", OfList(statistics::standard_deviation),
        "The standard deviation of a sample: the square root of its variance.", ["stdev([1, 3, 5])", "2.0"]).extension(),
    row("median", "median(List)", OfList(statistics::median),
        "The middle item by size, or the mean of the middle two.", ["median([9, 1, 2])", "2"]).extension(),
    row("min", "min(List)", OfList(statistics::min),
        "The smallest item.", ["min([3, 1, 2])", "1"]).extension(),
    row("max", "max(List)", OfList(statistics::max),
        "The largest item.", ["max([3, 1, 2])", "3"]).extension(),
    row("min", "min(X, Y, Z)", Many(statistics::min),
        "The smallest of three or more arguments.", ["min(3, 1, 2, 5)", "1"]).extension(),
    row("max", "max(X, Y, Z)", Many(statistics::max),
        "The largest of three or more arguments.", ["max(1, 7, 3)", "7"]).extension(),
];

#[rustfmt::skip]
const CONTROL: &[Function] = &[
    row("if", "if(Test, Then, Else)", Conditional,
        "Then if the goal Test succeeds, and otherwise Else. Only that branch is evaluated, and Test binds nothing.",
        ["if(0 =:= 0, 0, 1 / 0)", "0"]).extension(),
    row("sum", "sum(Expression, K, Low, High)", Indexed(WordOp::Add),
        "The sum of Expression as K runs over the integers from Low to High. K is a variable or a name, and keeps no value.",
        ["sum(k ^ 2, k, 1, 10)", "385"]).extension(),
    row("product", "product(Expression, K, Low, High)", Indexed(WordOp::Multiply),
        "The product of Expression as K runs over the integers from Low to High.",
        ["product(2 * k, k, 1, 4)", "384"]).extension(),
];

#[rustfmt::skip]
const MONEY: &[Function] = &[
    row("pmt", "pmt(Rate, Periods, Present)", of_numbers(3..=5, annuity::payment),
        "The payment in each period that repays a loan; money paid out is negative. Two more arguments may give a final value, and 1 for payments in advance.",
        ["pmt(0.1, 2, 2100)", "-1210"]).extension(),
    row("fv", "fv(Rate, Periods, Payment)", of_numbers(3..=5, annuity::future_value),
        "The future value of savings. Two more arguments may give a present value, and 1 for payments in advance.",
        ["fv(0.1, 2, -1000)", "2100"]).extension(),
    row("pv", "pv(Rate, Periods, Payment)", of_numbers(3..=5, annuity::present_value),
        "The present value of payments, such as the loan that they repay. It takes two more arguments as pmt does.",
        ["pv(0.1, 2, -1210)", "2100"]).extension(),
    row("nper", "nper(Rate, Payment, Present)", of_numbers(3..=5, annuity::periods),
        "The number of periods in which the payments repay a loan. It takes two more arguments as pmt does.",
        ["nper(0.1, -1210, 2100)", "2"]).extension(),
        row("rate", "rate(Periods, Payment, Present)", of_numbers(3..=6, rates::rate),
        "The interest rate for one period. It takes two more arguments as pmt does, and then a guess that picks one of several rates.",
        ["rate(2, -1210, 2100)", "0d0.1"]).extension(),
    row("ipmt", "ipmt(Rate, Period, Periods, Present)", of_numbers(4..=6, |cx, given| annuity::parts_of_payment(cx, given).map(|[interest, _]| interest)),
        "The interest in the payment of one period, counted from 1. It takes two more arguments as pmt does.",
        ["ipmt(0.1, 1, 2, 2100)", "-210"]).extension(),
    row("ppmt", "ppmt(Rate, Period, Periods, Present)", of_numbers(4..=6, |cx, given| annuity::parts_of_payment(cx, given).map(|[_, principal]| principal)),
        "The part of one period's payment that repays the loan. It takes two more arguments as pmt does.",
        ["ppmt(0.1, 1, 2, 2100)", "-1000"]).extension(),
    row("cumipmt", "cumipmt(Rate, Periods, Present, First, Last)", of_numbers(5..=6, |cx, given| annuity::parts_of_payments(cx, given).map(|[interest, _]| interest)),
        "The interest in the payments from period First to Last. One more argument may be 1 for payments in advance.",
        ["cumipmt(0.1, 2, 2100, 1, 2)", "-320"]).extension(),
    row("cumprinc", "cumprinc(Rate, Periods, Present, First, Last)", of_numbers(5..=6, |cx, given| annuity::parts_of_payments(cx, given).map(|[_, principal]| principal)),
        "What the payments from period First to Last repay of the loan. One more argument may be 1 for payments in advance.",
        ["cumprinc(0.1, 2, 2100, 1, 2)", "-2100"]).extension(),
    row("effect", "effect(Nominal, Periods)", of_numbers(2..=2, rates::effective),
        "The effective yearly rate, where interest is added so many times a year.", ["effect(0.1, 2)", "0d0.1025"]).extension(),
    row("nominal", "nominal(Effective, Periods)", of_numbers(2..=2, rates::nominal),
        "The nominal yearly rate that has this effect, where interest is added so many times a year.", ["nominal(0.1025, 2)", "0d0.1"]).extension(),
    row("npv", "npv(Rate, Flows)", exact(2..=u8::MAX, &[Parameter::Number, NumberOrNumbers], flows::net_present_value),
        "The net present value of cash flows, in a list or one by one. The first is one period away.",
        ["npv(0.1, [110, 121])", "200"]).extension(),
    row("irr", "irr(Flows)", exact(1..=2, &[Numbers, Parameter::Number], rates::internal_rate),
        "The internal rate of return of a list of cash flows. If several rates fit, a guess as the second argument picks the nearest.",
        ["irr([-200, 110, 121])", "0d0.1"]).extension(),
    row("mirr", "mirr(Flows, FinanceRate, ReinvestmentRate)", exact(3..=3, &[Numbers, Parameter::Number], flows::modified_rate),
        "The modified internal rate of return, with one rate for what is paid out and one for what is received.",
        ["mirr([-100, 0, 121], 0.05, 0.08)", "0d0.1"]).extension(),
    row("xnpv", "xnpv(Rate, Flows, Dates)", exact(3..=3, &[Parameter::Number, Numbers, Dates], flows::dated_present_value),
        "The value of dated cash flows on the first date, at a rate for a year of 365 days.",
        ["xnpv(0.1, [-100, 121], [2025-01-01, 2026-01-01])", "10"]).extension(),
    row("xirr", "xirr(Flows, Dates)", exact(2..=3, &[Numbers, Dates, Parameter::Number], rates::dated_internal_rate),
        "The yearly rate at which xnpv is zero. If several rates fit, a guess as the third argument picks the nearest.",
        ["xirr([-100, 110], [2025-01-01, 2026-01-01])", "0d0.1"]).extension(),
    row("days", "days(From, To)", exact(2..=2, &[Date], flows::days),
        "The days from one date to another. A date is written as 2026-01-31, quoted or not.", ["days(2026-01-15, 2026-03-01)", "45"]).extension(),
];

#[rustfmt::skip]
const FLOATS: &[Function] = &[
    row("epsilon", "epsilon", Constant(|_| Ok(Number::Float(f64::EPSILON))),
        "The gap between 1.0 and the next float.", ["epsilon", "2.220446049250313e-16"]),
    row("epsilon32", "epsilon32", Constant(|_| Ok(Number::Float32(f32::EPSILON))),
        "The gap between 0f1.0 and the next float32.", ["epsilon32", "0f1.1920929e-7"]),
    row("ulp", "ulp(X)", Unary(last_place::ulp), "The value of the last place of X.", ["ulp(0d19.90)", "0d0.01"]),
    row("nexttoward", "nexttoward(X, Y)", Binary(last_place::next_toward),
        "The float next to X on the side of Y.", ["nexttoward(1.0, 2)", "1.0000000000000002"]),
    row("fma", "fma(X, Y, Z)", Ternary(basic::fused_multiply_add),
        "X * Y + Z, rounded once: a fused multiply-add.", ["fma(0.1, 10, -1)", "5.551115123125783e-17"]).extension()
        .on_symbolic(Ternary(symbolic::fused_multiply_add)),
    row("copysign", "copysign(X, Y)", Binary(basic::copy_sign),
        "X with the sign of Y, as a float unless X is a float32 or a decimal.", ["copysign(2, -1)", "-2.0"])
        .on_symbolic(Binary(symbolic::copy_sign)),
];

#[rustfmt::skip]
const VARYING: &[Function] = &[
    row("ans", "ans", Recalled(CalculatorNames::recall_ans), "The number in the latest answer.", ["6 * 7. ans + 1", "42\n43"]).requires(EarlierAnswer),
    row("random", "random(N)", VaryingUnary(VaryingState::random_below),
        "A random integer from 0 to N - 1; not for secrets.", ["random(6) < 6", "true."]),
    row("random_float", "random_float", Varying(VaryingState::random_float),
        "A random float between 0 and 1.", ["random_float < 1", "true."]),
    row("cputime", "cputime", Varying(|_| Ok(Number::Float(clock::cpu_seconds()))),
        "The seconds of processor time used so far.", ["cputime >= 0", "true."]),
];
