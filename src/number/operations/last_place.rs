//! The functions that are about the last place of a number.

use crate::number::float::{format, nearest, new, to_f64};
use crate::number::{Context, Fault, Kind, Number, NumberResult, decimal, widen};

/// The neighbour of `x` on the side of `target`; a float32 stays one.
pub fn next_toward(cx: &Context, x: Number, target: Number) -> NumberResult {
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
pub fn ulp(_: &Context, x: Number) -> NumberResult {
    let (kind, size) = match (x.kind(), x.float()) {
        (kind, Some(size)) => (kind, size),
        (Kind::Integer, _) => return Ok(Number::Int(1)),
        (Kind::Decimal, _) => {
            return decimal::new(1.into(), decimal::parts(&x)?.1);
        }
        _ => return Err(Fault::Type(Kind::Float, Box::new(x))),
    };
    let (bits, least) = format(kind);
    let last_bit = if size == 0.0 { least } else { (libm::frexp(size).1 - bits).max(least) };
    new(kind, libm::ldexp(1.0, last_bit))
}
