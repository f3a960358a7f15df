//! Roots, logarithms and trigonometry. The result is a correctly rounded decimal for a decimal
//! argument, and otherwise the nearest float. pxfm finds that float for float arguments, and a
//! symbolic value does for all others.

use super::root;
use crate::number::proven::Kernel;
use crate::number::{Context, Exact, Fault, Kind, Number, NumberResult, Substep, Symbolic, float};

#[derive(Clone, Copy)]
enum SymbolicMethod {
    Kernel(Kernel),
    Composed(fn(&Context, Symbolic) -> NumberResult<Symbolic>),
}

/// A function of one argument, on floats and on symbolic values.
#[derive(Clone, Copy)]
pub struct Elementary {
    float: fn(f64) -> f64,
    method: SymbolicMethod,
}

const fn kernel(float: fn(f64) -> f64, kernel: Kernel) -> Elementary {
    Elementary { float, method: SymbolicMethod::Kernel(kernel) }
}

const fn composed(
    float: fn(f64) -> f64,
    method: fn(&Context, Symbolic) -> NumberResult<Symbolic>,
) -> Elementary {
    Elementary { float, method: SymbolicMethod::Composed(method) }
}

pub const EXP: Elementary = kernel(pxfm::f_exp, Kernel::Exp);
pub const LOG: Elementary = kernel(pxfm::f_log, Kernel::Log);
pub const LOG2: Elementary = composed(pxfm::f_log2, |cx, x| symbolic_logarithm(cx, 2.into(), x));
pub const LOG10: Elementary = composed(pxfm::f_log10, |cx, x| symbolic_logarithm(cx, 10.into(), x));
pub const SIN: Elementary = kernel(pxfm::f_sin, Kernel::Sin);
pub const COS: Elementary = kernel(pxfm::f_cos, Kernel::Cos);
pub const TAN: Elementary = kernel(pxfm::f_tan, Kernel::Tan);
pub const ASIN: Elementary = kernel(pxfm::f_asin, Kernel::Asin);
pub const ACOS: Elementary = kernel(pxfm::f_acos, Kernel::Acos);
pub const ATAN: Elementary = kernel(pxfm::f_atan, Kernel::Atan);
pub const SINH: Elementary = kernel(pxfm::f_sinh, Kernel::Sinh);
pub const COSH: Elementary = kernel(pxfm::f_cosh, Kernel::Cosh);
pub const TANH: Elementary = kernel(pxfm::f_tanh, Kernel::Tanh);
pub const ASINH: Elementary = kernel(pxfm::f_asinh, Kernel::Asinh);
pub const ACOSH: Elementary = kernel(pxfm::f_acosh, Kernel::Acosh);
pub const ATANH: Elementary = kernel(pxfm::f_atanh, Kernel::Atanh);
pub const ERF: Elementary = kernel(pxfm::f_erf, Kernel::Erf);
pub const ERFC: Elementary = kernel(pxfm::f_erfc, Kernel::Erfc);
pub const GAMMA: Elementary = composed(pxfm::f_tgamma, |cx, x| x.gamma(cx));
pub const LOG_GAMMA: Elementary = composed(pxfm::f_lgamma, |cx, x| x.log_gamma(cx));
pub const COT: Elementary = composed(pxfm::f_cot, |cx, x| {
    quotient_unless_pole(cx, x.clone().apply(cx, Kernel::Cos)?, x.apply(cx, Kernel::Sin)?)
});
pub const SEC: Elementary =
    composed(pxfm::f_sec, |cx, x| quotient_unless_pole(cx, 1.into(), x.apply(cx, Kernel::Cos)?));
pub const CSC: Elementary =
    composed(pxfm::f_csc, |cx, x| quotient_unless_pole(cx, 1.into(), x.apply(cx, Kernel::Sin)?));
pub const ACOT: Elementary = composed(
    |x| pxfm::f_atan2(1f64.copysign(x), x.abs()),
    |cx, x| {
        let negative = x.sign(cx)?.is_lt();
        Ok(Symbolic::from(1).angle(cx, &x.negated_if(negative))?.negated_if(negative))
    },
);
pub const EXPM1: Elementary =
    composed(pxfm::f_expm1, |cx, x| x.apply(cx, Kernel::Exp)?.minus(cx, &1.into()));
pub const LOG1P: Elementary =
    composed(pxfm::f_log1p, |cx, x| x.plus(cx, &1.into())?.apply(cx, Kernel::Log));
/// A product of floats would be rounded twice, so these two always take the symbolic path.
pub const DEGREES: Elementary =
    composed(|_| f64::NAN, |cx, x| x.times(cx, &180.into())?.divided_by(cx, &Symbolic::pi(cx)?));
pub const RADIANS: Elementary =
    composed(|_| f64::NAN, |cx, x| x.times(cx, &Symbolic::pi(cx)?)?.divided_by(cx, &180.into()));
const SQRT: Elementary = kernel(f64::sqrt, Kernel::Sqrt);
const CBRT: Elementary =
    composed(pxfm::f_cbrt, |cx, x| x.power_with_odd_roots(cx, &Exact::from(3).inverse()?.into()));

/// A quotient that has a pole, and so no value, where its divisor is zero.
fn quotient_unless_pole(
    cx: &Context,
    dividend: Symbolic,
    divisor: Symbolic,
) -> NumberResult<Symbolic> {
    if divisor.is_zero() { Err(Fault::Undefined) } else { dividend.divided_by(cx, &divisor) }
}

impl Elementary {
    #[inline]
    pub fn of(self, cx: &Context, x: Number) -> NumberResult {
        if !wants_decimal(cx, &[&x]) {
            return self.as_float(cx, x);
        }
        let scale = (!x.is_symbolic()).then_some(0);
        self.of_symbolic(cx, x.into())?.into_decimal(cx, scale)
    }

    /// Like [`Self::of`], but a float even for a decimal, except inside `mp/2`.
    pub fn preferring_floats(self, cx: &Context, x: Number) -> NumberResult {
        if cx.arithmetic.is_exact() { self.of(cx, x) } else { self.as_float(cx, x) }
    }

    #[inline]
    fn as_float(self, cx: &Context, x: Number) -> NumberResult {
        match exactly_float(cx, &x).map(self.float) {
            Some(result) if result.is_finite() => float::new(Kind::Float, result),
            // The symbolic path also tells an overflow from a value that does not exist.
            _ => self.of_symbolic(cx, x.into())?.nearest_float(cx, Kind::Float),
        }
    }

    fn of_symbolic(self, cx: &Context, x: Symbolic) -> NumberResult<Symbolic> {
        match self.method {
            SymbolicMethod::Kernel(kernel) => x.apply(cx, kernel),
            SymbolicMethod::Composed(method) => method(cx, x),
        }
    }
}

pub(super) fn wants_decimal(cx: &Context, arguments: &[&Number]) -> bool {
    cx.arithmetic.is_exact() || arguments.iter().any(|x| x.kind() == Kind::Decimal)
}

/// `x` as a float, if one has just that value. ISO converts it whatever that loses.
#[inline]
pub(super) fn exactly_float(cx: &Context, x: &Number) -> Option<f64> {
    let float = match *x {
        Number::Float(x) => return Some(x),
        Number::Int(n) if n.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS => n as f64,
        _ => float::to_f64(x).ok().filter(|&float| {
            (cx.rules().rounds_function_arguments && float != 0.0)
                || Exact::from(&Number::Float(float)).compare(&Exact::from(x)).is_eq()
        })?,
    };
    cx.record_substep(|| Substep::Widened { from: x.clone(), to: Number::Float(float) });
    Some(float)
}

fn nth_root(cx: &Context, x: Number, function: Elementary, degree: i64) -> NumberResult {
    if x.is_symbolic() || !wants_decimal(cx, &[&x]) {
        return function.of(cx, x);
    }
    let x = Exact::from(&x);
    if cx.arithmetic.is_exact() || x.numerator.sign() == num_bigint::Sign::Minus && degree == 2 {
        let scale = root::ideal_scale(&x, degree);
        return function.of_symbolic(cx, x.into())?.into_decimal(cx, Some(scale));
    }
    root::root(cx, x, degree)
}

pub fn square_root(cx: &Context, x: Number) -> NumberResult {
    nth_root(cx, x, SQRT, 2)
}

pub fn cube_root(cx: &Context, x: Number) -> NumberResult {
    nth_root(cx, x, CBRT, 3)
}

/// The real root of any degree: that of a negative number is negative if the degree is odd.
pub fn any_root(cx: &Context, x: Number, degree: Number) -> NumberResult {
    let of_symbolic = |x: Symbolic, degree: Symbolic| {
        x.root_by_inverse(cx, &quotient_unless_pole(cx, 1.into(), degree)?)
    };
    binary(cx, [x, degree], |_, _| f64::NAN, of_symbolic, scale_zero)
}

/// A function of two arguments, in decimals or in floats as its arguments decide.
pub(super) fn binary(
    cx: &Context,
    [x, y]: [Number; 2],
    of_floats: impl FnOnce(f64, f64) -> f64,
    of_symbolic: impl FnOnce(Symbolic, Symbolic) -> NumberResult<Symbolic>,
    ideal_scale: impl FnOnce(&Number, &Number) -> NumberResult<Option<i64>>,
) -> NumberResult {
    if wants_decimal(cx, &[&x, &y]) {
        let scale = ideal_scale(&x, &y)?;
        return of_symbolic(x.into(), y.into())?.into_decimal(cx, scale);
    }
    match exactly_float(cx, &x).zip(exactly_float(cx, &y)).map(|(x, y)| of_floats(x, y)) {
        Some(result) if result.is_finite() => float::new(Kind::Float, result),
        _ => of_symbolic(x.into(), y.into())?.nearest_float(cx, Kind::Float),
    }
}

fn scale_zero(x: &Number, y: &Number) -> NumberResult<Option<i64>> {
    Ok((!x.is_symbolic() && !y.is_symbolic()).then_some(0))
}

pub fn angle(cx: &Context, y: Number, x: Number) -> NumberResult {
    let of_floats = |y, x| if y == 0.0 && x == 0.0 { f64::NAN } else { pxfm::f_atan2(y, x) };
    binary(cx, [y, x], of_floats, |y, x| y.angle(cx, &x), scale_zero)
}

pub fn hypotenuse(cx: &Context, x: Number, y: Number) -> NumberResult {
    if !cx.arithmetic.is_exact() && wants_decimal(cx, &[&x, &y]) {
        return root::hypotenuse(cx, Exact::from(&x), Exact::from(&y));
    }
    let of_symbolic = |x: Symbolic, y: Symbolic| {
        x.times(cx, &x)?.plus(cx, &y.times(cx, &y)?)?.apply(cx, Kernel::Sqrt)
    };
    let larger_scale = |x: &Number, y: &Number| {
        let scales =
            [x, y].into_iter().filter(|leg| !leg.is_zero()).map(|leg| -Exact::from(leg).exponent);
        Ok(scale_zero(x, y)?.map(|zero| scales.max().unwrap_or(zero)))
    };
    binary(cx, [x, y], pxfm::f_hypot, of_symbolic, larger_scale)
}

fn symbolic_logarithm(cx: &Context, base: Symbolic, x: Symbolic) -> NumberResult<Symbolic> {
    let below = base.apply(cx, Kernel::Log)?;
    if below.is_zero() {
        Err(Fault::Undefined)
    } else {
        x.apply(cx, Kernel::Log)?.divided_by(cx, &below)
    }
}

pub fn logarithm(cx: &Context, base: Number, x: Number) -> NumberResult {
    // A quotient of two rounded logarithms would miss the nearest float.
    let of_floats = |base, x| match base {
        2.0 => pxfm::f_log2(x),
        10.0 => pxfm::f_log10(x),
        _ => f64::NAN,
    };
    binary(cx, [base, x], of_floats, |base, x| symbolic_logarithm(cx, base, x), scale_zero)
}

pub fn pi(cx: &Context) -> NumberResult {
    Ok(if cx.arithmetic.is_exact() {
        Symbolic::pi(cx)?.into()
    } else {
        Number::Float(std::f64::consts::PI)
    })
}

pub fn tau(cx: &Context) -> NumberResult {
    super::dispatch::multiply(cx, pi(cx)?, Number::Int(2))
}

pub fn e(cx: &Context) -> NumberResult {
    if cx.arithmetic.is_exact() {
        EXP.of(cx, Number::Int(1))
    } else {
        Ok(Number::Float(std::f64::consts::E))
    }
}
