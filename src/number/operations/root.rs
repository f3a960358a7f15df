//! Correctly rounded roots of decimals, by integer root, so that exact ties return.

use num_traits::Signed;

use crate::number::{Context, Exact, NumberResult, RoundingMode, decimal, long};

/// The scale of an exact root, by General Decimal Arithmetic.
pub fn ideal_scale(x: &Exact, degree: i64) -> i64 {
    -x.exponent.div_euclid(degree)
}

pub fn root(cx: &Context, x: Exact, degree: i64) -> NumberResult {
    let ideal_scale = ideal_scale(&x, degree);
    if x.is_zero() {
        return decimal::to_precision(cx, x, ideal_scale);
    }
    // Shifted so that the integer root has digits to spare.
    let places = cx.precision + 1 - x.leading_exponent().div_euclid(degree);
    let sign = x.numerator.signum();
    let (radicand, all_digits) = x.shifted(places * degree).round(cx, RoundingMode::TowardZero)?;
    let (root, perfect) = long::root(&radicand, degree.unsigned_abs(), &cx.signal)?;
    let root = Exact::scaled(root * sign, -places);
    if all_digits && perfect {
        decimal::to_precision(cx, root, ideal_scale)
    } else {
        decimal::round_truncated(cx, root)
    }
}

pub fn hypotenuse(cx: &Context, x: Exact, y: Exact) -> NumberResult {
    let (long, mut short) = if x.compare_size(&y).is_lt() { (y, x) } else { (x, y) };
    // A leg far below the last digit that counts only has to stay below it.
    let negligible = long.exponent - cx.precision - 10 - long::digits(&long.denominator);
    if short.log10() < negligible as f64 {
        short = Exact::scaled(
            short.numerator.signum(),
            if short.is_zero() { long.exponent } else { negligible },
        );
    }
    root(cx, long.times(&long).plus(cx, &short.times(&short))?, 2)
}
