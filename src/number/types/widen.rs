//! Bringing two numbers to one type, and comparing them.

use std::cmp::Ordering;

use crate::number::{
    ArithmeticWarning, Context, Exact, Kind, Number, NumberResult, Substep, WideDecimal,
    WordFraction, decimal, float, rational, text,
};

/// The type in which an operation on two types is done.
#[inline]
pub fn common_kind(a: Kind, b: Kind) -> Kind {
    match (a.min(b), a.max(b)) {
        (Kind::Rational, Kind::Decimal) => Kind::Rational,
        (_, wider) => wider,
    }
}

/// `x` as a `kind`. An integer passes for a rational.
pub fn convert(cx: &Context, x: Number, kind: Kind) -> NumberResult {
    match kind {
        Kind::Integer | Kind::Rational => rational::exactly(cx, x),
        Kind::Float32 | Kind::Float => float::nearest(kind, &x),
        Kind::Decimal => decimal::exactly(cx, x),
    }
}

/// Converts both numbers to their common type, and returns that type.
#[inline]
pub fn widen(cx: &Context, x: &mut Number, y: &mut Number) -> NumberResult<Kind> {
    let kind = common_kind(x.kind(), y.kind());
    for operand in [x, y] {
        match *operand {
            _ if operand.kind() == kind => {}
            Number::Int(_) if kind == Kind::Rational => {}
            Number::Int(n) if kind == Kind::Decimal && cx.substeps.is_none() => {
                *operand = Number::Decimal(n, 0);
            }
            _ => widen_one(cx, operand, kind)?,
        }
    }
    Ok(kind)
}

pub(in crate::number) fn widen_one(cx: &Context, x: &mut Number, kind: Kind) -> NumberResult<()> {
    warn_if_widened_inexactly(cx, x, kind);
    let to = convert(cx, x.clone(), kind)?;
    if to.kind() != x.kind() {
        cx.record_substep(|| Substep::Widened { from: x.clone(), to: to.clone() });
    }
    *x = to;
    Ok(())
}

pub fn differs_from_its_digits(float: &Number) -> bool {
    text::as_written(float.clone()).is_ok_and(|written| compare_exactly(&written, float).is_ne())
}

fn warn_if_widened_inexactly(cx: &Context, x: &Number, kind: Kind) {
    if let (Number::Float(float), Kind::Decimal) = (x, kind) {
        cx.warn_if(|| differs_from_its_digits(x).then_some(ArithmeticWarning::Widened(*float)));
    }
}

/// Compares after widening. What is too large for the float type lies beyond every float.
pub fn compare(cx: &Context, x: &Number, y: &Number) -> Ordering {
    let kind = common_kind(x.kind(), y.kind());
    if !kind.is_float() {
        warn_if_widened_inexactly(cx, x, kind);
        warn_if_widened_inexactly(cx, y, kind);
        return compare_exactly(x, y);
    }
    let widened = |n: &Number| {
        let beyond = if n.is_negative() { f64::NEG_INFINITY } else { f64::INFINITY };
        float::nearest(kind, n).ok().and_then(|n| n.float()).unwrap_or(beyond)
    };
    widened(x).total_cmp(&widened(y))
}

/// Compares exact values, which unlike [`compare`] is transitive. Neither may be symbolic.
pub fn compare_exactly(x: &Number, y: &Number) -> Ordering {
    use Number::{BigInt, Float, Int, WideInt};
    match (x, y) {
        (Int(a), Int(b)) => a.cmp(b),
        (Float(a), Float(b)) => a.total_cmp(b),
        (BigInt(a), BigInt(b)) => a.cmp(b),
        (BigInt(_), Int(_) | WideInt(..)) => x.sign(),
        (Int(_) | WideInt(..), BigInt(_)) => y.sign().reverse(),
        _ => compare_directly(x, y).unwrap_or_else(|| Exact::from(x).compare(&Exact::from(y))),
    }
}

/// Compares the numbers that need neither an allocation nor a long product for it.
fn compare_directly(x: &Number, y: &Number) -> Option<Ordering> {
    if let (Number::BigDecimal(x), Number::BigDecimal(y)) = (x, y) {
        let (a, s) = x.as_bigint_and_scale();
        let (b, t) = y.as_bigint_and_scale();
        return (s == t).then(|| a.cmp(&b));
    }
    if x.kind().max(y.kind()) == Kind::Rational {
        return compare_fractions(x, y);
    }
    let (a, b) = WideDecimal::of(x)?.aligned(WideDecimal::of(y)?)?;
    Some(a.cmp(&b))
}

fn compare_fractions(x: &Number, y: &Number) -> Option<Ordering> {
    /// Past this, logarithms tell two fractions apart sooner than products do.
    const MAX_PRODUCT_BITS: u64 = 1024;
    if let (Some(x), Some(y)) = (WordFraction::of(x), WordFraction::of(y)) {
        return Some(x.compare(y));
    }
    let [a, b] = rational::parts(x).ok()?;
    let [c, d] = rational::parts(y).ok()?;
    let bits = (a.bits() + d.bits()).max(c.bits() + b.bits());
    (bits <= MAX_PRODUCT_BITS).then(|| (&*a * &*d).cmp(&(&*c * &*b)))
}

impl Exact {
    /// The value as a `kind`, or the nearest float. For a decimal, its denominator must be one.
    pub(in crate::number) fn into_kind(self, cx: &Context, kind: Kind) -> NumberResult {
        match kind {
            Kind::Integer | Kind::Rational => rational::new(cx, self),
            Kind::Float32 | Kind::Float => self.nearest_float(kind),
            Kind::Decimal => decimal::from_scaled(self),
        }
    }
}
