//! The four power series behind all elementary functions, summed in fixed point.
//!
//! Each is `c(0) + c(1) y + c(2) y^2 + ...` with `c(0) = 1` and coefficients that fall. For
//! `|y| <= 0.7` the terms from `k` on add up to at most `4 c(k) |y|^k`, and the slope is below 2.

use dashu_int::{IBig, UBig};

use super::{Ball, EnclosureError, EnclosureResult, Magnitude};
use crate::number::Context;
use crate::number::long::product::{product, signed_product};

const MAX_ARGUMENT: f64 = 0.7;
/// Up to this precision a sum fits three machine words.
pub const SHORT_BITS: usize = 184;
const SHORT_TERMS: usize = 96;

#[derive(Clone, Copy)]
pub enum Series {
    /// `(exp(y) - 1) / y`.
    ExpMinusOne,
    /// `sin(x) / x`, for `y = -x^2`.
    Sine,
    /// `2 (1 - cos(x)) / x^2`, for `y = -x^2`.
    Versine,
    /// `atan(x) / x` for `y = -x^2`, and `atanh(x) / x` for `y = x^2`.
    Arc,
}

/// A value below two, in units of 2^-191, the least word first.
type FixedPoint = [u64; 3];

/// Each `c(k)`, at most `k` units too small.
static COEFFICIENTS: [[FixedPoint; SHORT_TERMS]; 4] = [
    Series::ExpMinusOne.coefficients(),
    Series::Sine.coefficients(),
    Series::Versine.coefficients(),
    Series::Arc.coefficients(),
];

impl Series {
    /// `c(k) / c(k - 1)`, as a numerator and a denominator.
    const fn ratio(self, k: u64) -> (u64, u64) {
        match self {
            Series::ExpMinusOne => (1, k + 1),
            Series::Sine => (1, 2 * k * (2 * k + 1)),
            Series::Versine => (1, (2 * k + 1) * (2 * k + 2)),
            Series::Arc => (2 * k - 1, 2 * k + 1),
        }
    }

    const fn coefficients(self) -> [FixedPoint; SHORT_TERMS] {
        let mut table = [[0, 0, 1 << 63]; SHORT_TERMS];
        let mut k = 1;
        while k < SHORT_TERMS {
            let (above, below) = self.ratio(k as u64);
            let [low, middle, high] = table[k - 1];
            let above = above as u128;
            let below = below as u128;
            let high = high as u128 * above;
            let middle = ((high % below) << 64) + middle as u128 * above;
            let low = ((middle % below) << 64) + low as u128 * above;
            let (low, middle) = (low / below, middle / below + ((low / below) >> 64));
            table[k] = [low as u64, middle as u64, (high / below + (middle >> 64)) as u64];
            k += 1;
        }
        table
    }

    /// The sum, with an error of about `2^-bits`.
    pub fn sum(self, cx: &Context, y: &Ball, bits: usize) -> EnclosureResult {
        if y.upper().estimate() > MAX_ARGUMENT {
            return Err(EnclosureError::TooWide);
        }
        let short = (bits <= SHORT_BITS).then(|| self.short_sum(y, bits)).flatten();
        let sum = short.map_or_else(|| self.long_sum(cx, y, bits), Ok)?;
        Ok(sum.widened(y.radius.shifted(1)))
    }

    /// Horner's rule. Step `k` errs by at most `k + 7` units, of which `0.7^k` reaches the sum:
    /// under 64 in all, with the cutting of `y`.
    fn short_sum(self, y: &Ball, bits: usize) -> Option<Ball> {
        let table = &COEFFICIENTS[self as usize];
        let per_term = y.upper().log2().max(-200.0);
        let is_negligible = |k: &usize| {
            let [_, middle, high] = table[*k];
            let zeros = (u128::from(high) << 64 | u128::from(middle)).leading_zeros();
            *k as f64 * per_term + 2.0 - f64::from(zeros) < -(bits as f64)
        };
        let terms = (1..SHORT_TERMS).find(is_negligible)?;
        let (low, high) = y.units(-192).0.split_bits(64);
        let y0 = u128::try_from(low).ok()?;
        let high = u128::try_from(high).ok()?;
        let y1 = u128::from(high as u64);
        let y2 = high >> 64;
        // The sum is `upper * 2^64 + lower`.
        let mut upper = 0u128;
        let mut lower = 0u64;
        for &[c0, c1, c2] in table[..terms].iter().rev() {
            let s0 = u128::from(lower);
            let s1 = u128::from(upper as u64);
            let s2 = upper >> 64;
            let left = s2 * y1;
            let right = s1 * y2;
            let small = ((s2 * y0) >> 64) + ((s1 * y1) >> 64) + ((s0 * y2) >> 64);
            let small = small + u128::from(left as u64) + u128::from(right as u64);
            let large = s2 * y2 + (left >> 64) + (right >> 64) + (small >> 64);
            let leading = u128::from(c2) << 64 | u128::from(c1);
            (upper, lower) = if y.negative {
                // The true partial sum is positive, so stopping at zero only helps.
                let (lower, borrow) = c0.overflowing_sub(small as u64);
                leading
                    .checked_sub(large + u128::from(borrow))
                    .map_or((0, 0), |upper| (upper, lower))
            } else {
                let (lower, carry) = c0.overflowing_add(small as u64);
                (leading.checked_add(large + u128::from(carry))?, lower)
            };
        }
        let error = Magnitude::two_to(6 - 191) + Magnitude::two_to(2 - bits as i64);
        Some(Ball::exactly(UBig::from(upper) << 64 | UBig::from(lower), -191).widened(error))
    }

    /// Horner's rule in `y^m`, with a table of the powers below that: `N` terms take `2 sqrt(N)`
    /// long products. A block of terms that weighs `2^-d` in the sum is worked with `d` bits less.
    ///
    /// A power errs by at most 8 units and a partial sum is below 4, so a step adds under 64
    /// units, and no step enlarges the errors before it.
    fn long_sum(self, cx: &Context, y: &Ball, bits: usize) -> EnclosureResult {
        let point = bits + 24;
        // For each term, the bits by which it is sure to be below one.
        let mut weights = Vec::new();
        let mut term = Magnitude::two_to(0);
        let size = y.upper();
        while term.bits() > -(point as i64) {
            weights.push((-term.bits()).max(0) as usize);
            let (above, below) = self.ratio(weights.len() as u64);
            term = term * size * Magnitude::new(above as f64, 0) / Magnitude::new(below as f64, 0);
        }
        // A smaller table of powers only costs more products, so it yields to the memory limit.
        let affordable = cx.memory.scratch_bytes() / 4 / (point / 8);
        let block = (weights.len() / 2).isqrt().min(affordable).max(1);
        let mut powers = vec![UBig::ONE << point, y.units(-(point as i64)).0];
        for index in 2..=block {
            cx.poll()?;
            powers.push(product(&powers[index / 2], &powers[index - index / 2]) >> point);
        }
        let is_negative = |power: usize| y.negative && power % 2 == 1;
        let mut sum = IBig::ZERO;
        let mut dropped = 0;
        for (index, weights) in weights.chunks(block).enumerate().rev() {
            let later = std::mem::replace(&mut dropped, weights[0]);
            sum = signed_product(&sum, &(&powers[block] >> dropped)) >> (point - later);
            if is_negative(block) {
                sum = -sum;
            }
            for power in (0..weights.len()).rev() {
                cx.poll()?;
                let (above, below) = self.ratio((index * block + power + 1) as u64);
                sum = if above == 1 { sum } else { sum * above } / below;
                let term = &powers[power] >> dropped;
                sum = if is_negative(power) { sum - term } else { sum + term };
            }
        }
        let error = Magnitude::new(weights.len() as f64, 6 - point as i64) + term.shifted(2);
        Ok(Ball::exactly(sum.into_parts().1, -(point as i64)).widened(error))
    }
}
