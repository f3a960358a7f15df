//! The two float types, and the functions that are about their format.

use crate::number::{Context, Exact, Fault, Kind, Number, Outcome, widen};

/// The bits of a float kind's mantissa, and the exponent of its smallest value.
pub(in crate::number) fn format(kind: Kind) -> (i32, i32) {
    if kind == Kind::Float32 { (24, -149) } else { (53, -1074) }
}

/// `x` as a float of the given kind. Arithmetic on float32 is done in `f64` and rounded here,
/// which for `+ - * /` gives the same as rounding once.
#[inline]
pub fn new(kind: Kind, x: f64) -> Outcome {
    match kind {
        _ if x.is_nan() => Err(Fault::Undefined),
        Kind::Float32 if (x as f32).is_finite() => Ok(Number::Float32(x as f32 + 0.0)),
        Kind::Float if x.is_finite() => Ok(Number::Float(x + 0.0)),
        _ => Err(Fault::Overflow),
    }
}

/// The float of the given kind that is nearest to `x`.
#[inline]
pub fn nearest(kind: Kind, x: &Number) -> Outcome {
    match *x {
        Number::Int(n) if kind == Kind::Float32 => Ok(Number::Float32(n as f32)),
        Number::Int(n) => Ok(Number::Float(n as f64)),
        Number::Float32(x) => new(kind, x.into()),
        Number::Float(x) => new(kind, x),
        _ => Exact::from(x).nearest_float(kind),
    }
}

#[inline]
pub fn to_f64(x: &Number) -> Outcome<f64> {
    nearest(Kind::Float, x)?.float().ok_or(Fault::Overflow)
}

/// The neighbour of `x` on the side of `target`; a float32 stays one.
pub fn next_toward(cx: &Context, x: Number, target: Number) -> Outcome {
    if cx.arithmetic.is_exact() {
        return Err(Fault::FloatOnly);
    }
    let x = if x.kind().is_float() { x } else { nearest(Kind::Float, &x)? };
    let up = match widen::compare_exactly(&x, &target) {
        std::cmp::Ordering::Equal => return Ok(x),
        side => side.is_lt(),
    };
    let next = match (&x, to_f64(&x)?) {
        (Number::Float32(x), _) => f64::from(if up { x.next_up() } else { x.next_down() }),
        (_, x) if up => x.next_up(),
        (_, x) => x.next_down(),
    };
    new(x.kind(), next)
}

/// The value of the last place of a float's mantissa or a decimal's coefficient.
pub fn ulp(_: &Context, x: Number) -> Outcome {
    let (kind, size) = match (x.kind(), x.float()) {
        (kind, Some(size)) => (kind, size),
        (Kind::Integer, _) => return Ok(Number::Int(1)),
        (Kind::Decimal, _) => {
            return crate::number::decimal::new(1.into(), crate::number::decimal::parts(&x)?.1);
        }
        _ => return Err(Fault::Type(Kind::Float, x)),
    };
    let (bits, least) = format(kind);
    let last_bit = if size == 0.0 { least } else { (libm::frexp(size).1 - bits).max(least) };
    new(kind, libm::ldexp(1.0, last_bit))
}
