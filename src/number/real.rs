//! Roots, logarithms and trigonometry: a decimal for a decimal argument, otherwise a float.

use super::widen::compare_exactly;
use super::{Context, Exact, Fault, Kind, Note, Number, Outcome, decimal, float, root, series};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Real {
    Sqrt,
    Cbrt,
    Exp,
    Log,
    Log2,
    Log10,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
}

impl Real {
    pub fn of(self, cx: &Context, x: Number) -> Outcome {
        if !self.is_defined_at(&x) {
            return Err(Fault::Undefined);
        }
        if wants_decimal(cx, &[&x]) {
            return match self {
                Real::Sqrt => root::root(cx, Exact::from(&x), 2),
                Real::Cbrt => root::root(cx, Exact::from(&x), 3),
                _ => series::unary(cx, self, Exact::from(&decimal::argument(cx, x)?)),
            };
        }
        match float_argument(cx, &x) {
            Some(x) => float::new(Kind::Float, self.of_float(x)),
            None if self == Real::Exp && x.is_negative() && Exact::from(&x).log10() > 0.0 => {
                Ok(Number::Float(0.0))
            }
            None => through_decimals(cx, |cx| self.of(cx, x)),
        }
    }

    fn is_defined_at(self, x: &Number) -> bool {
        let against = |bound: i64| match x.float() {
            Some(x) => x.total_cmp(&(bound as f64)),
            None => compare_exactly(x, &Number::Int(bound)),
        };
        match self {
            Real::Sqrt => x.sign().is_ge(),
            Real::Log | Real::Log2 | Real::Log10 => x.sign().is_gt(),
            Real::Asin | Real::Acos => against(-1).is_ge() && against(1).is_le(),
            Real::Acosh => against(1).is_ge(),
            Real::Atanh => against(-1).is_gt() && against(1).is_lt(),
            _ => true,
        }
    }

    fn of_float(self, x: f64) -> f64 {
        match self {
            Real::Sqrt => x.sqrt(),
            Real::Cbrt => libm::cbrt(x),
            Real::Exp => x.exp(),
            Real::Log => x.ln(),
            Real::Log2 => x.log2(),
            Real::Log10 => x.log10(),
            Real::Sin => x.sin(),
            Real::Cos => x.cos(),
            Real::Tan => x.tan(),
            Real::Asin => x.asin(),
            Real::Acos => x.acos(),
            Real::Atan => x.atan(),
            Real::Sinh => x.sinh(),
            Real::Cosh => x.cosh(),
            Real::Tanh => x.tanh(),
            // The standard library's formulas for these lose digits or overflow at the edges.
            Real::Asinh => libm::asinh(x),
            Real::Acosh => libm::acosh(x),
            Real::Atanh => libm::atanh(x),
        }
    }
}

pub(super) fn wants_decimal(cx: &Context, arguments: &[&Number]) -> bool {
    cx.decimals_only || arguments.iter().any(|x| x.kind() == Kind::Decimal)
}

/// `x` as a float, unless it lies outside their range.
#[inline]
pub(super) fn float_argument(cx: &Context, x: &Number) -> Option<f64> {
    let float = float::to_f64(x).ok().filter(|&float| (float == 0.0) == x.is_zero())?;
    if x.kind() != Kind::Float {
        cx.note(|| Note::Widened { from: x.clone(), to: Number::Float(float) });
    }
    Some(float)
}

/// A float result for an argument outside the range of floats, as in `log(10^400)`.
pub(super) fn through_decimals(cx: &Context, work: impl FnOnce(&Context) -> Outcome) -> Outcome {
    let decimals = Context { decimals_only: true, ..cx.at_precision(40) };
    float::nearest(Kind::Float, &work(&decimals)?)
}

/// A function of two arguments, in decimals or in floats as its arguments decide.
fn binary(
    cx: &Context,
    [x, y]: [Number; 2],
    of_floats: fn(f64, f64) -> f64,
    of_decimals: fn(&Context, Exact, Exact) -> Outcome,
) -> Outcome {
    let in_decimals = |cx: &Context| {
        let argument = |n: &Number| decimal::argument(cx, n.clone()).map(|n| Exact::from(&n));
        of_decimals(cx, argument(&x)?, argument(&y)?)
    };
    if wants_decimal(cx, &[&x, &y]) {
        return in_decimals(cx);
    }
    match (float_argument(cx, &x), float_argument(cx, &y)) {
        (Some(x), Some(y)) => float::new(Kind::Float, of_floats(x, y)),
        _ => through_decimals(cx, in_decimals),
    }
}

pub fn angle(cx: &Context, y: Number, x: Number) -> Outcome {
    if y.is_zero() && x.is_zero() {
        return Err(Fault::Undefined);
    }
    binary(cx, [y, x], f64::atan2, series::angle)
}

pub fn hypotenuse(cx: &Context, x: Number, y: Number) -> Outcome {
    binary(cx, [x, y], f64::hypot, root::hypotenuse)
}

pub fn logarithm(cx: &Context, base: Number, x: Number) -> Outcome {
    if base.sign().is_le() || x.sign().is_le() || compare_exactly(&base, &Number::Int(1)).is_eq() {
        return Err(Fault::Undefined);
    }
    // A quotient of two rounded logarithms misses log(10, 1000) = 3.
    let of_floats = |base: f64, x: f64| match x.ln() / base.ln() {
        near if near.round() != 0.0
            && (near - near.round()).abs() < 1e-9
            && base.powf(near.round()) == x =>
        {
            near.round()
        }
        quotient => quotient,
    };
    binary(cx, [base, x], of_floats, series::logarithm)
}

pub fn pi(cx: &Context) -> Outcome {
    if cx.decimals_only { series::pi(cx) } else { Ok(Number::Float(std::f64::consts::PI)) }
}

pub fn e(cx: &Context) -> Outcome {
    if cx.decimals_only {
        Real::Exp.of(cx, Number::Int(1))
    } else {
        Ok(Number::Float(std::f64::consts::E))
    }
}
