//! Division and base conversion of integers with hundreds of thousands of digits. At that size
//! dashu multiplies in near-linear time, but its division costs seven products; Newton's method
//! needs three.

use std::thread;

use dashu_base::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// Bits of divisor and quotient from which Newton's method wins.
pub(super) const NEWTON_BITS: usize = 500_000;
const GUARD_BITS: usize = 32;

/// `2^(2k) / d` to within a few units, where `d` has `k` bits.
fn reciprocal(d: &UBig) -> UBig {
    let k = d.bit_len();
    if k < NEWTON_BITS / 8 {
        return (UBig::ONE << (2 * k)) / d;
    }
    let half = k / 2 + GUARD_BITS;
    let rough = reciprocal(&(d >> (k - half)));
    let error = IBig::from(UBig::ONE << (k + half)) - IBig::from(d * &rough);
    let dropped = half - GUARD_BITS;
    let correction = ((error >> dropped) * &rough) >> (2 * half - dropped);
    (correction + (rough << (k - half))).unsigned_abs()
}

pub fn div_rem(n: UBig, d: &UBig) -> (UBig, UBig) {
    let excess = |n: &UBig| n.bit_len().saturating_sub(d.bit_len());
    if d.bit_len().min(excess(&n)) < NEWTON_BITS {
        return n.div_rem(d);
    }
    // The quotient comes in pieces of at most half the divisor's length.
    let piece = excess(&n) / excess(&n).div_ceil(d.bit_len() / 2 + GUARD_BITS) + GUARD_BITS;
    let precision = piece + GUARD_BITS;
    let inverse = reciprocal(&(d >> (d.bit_len() - precision)));
    let (mut quotient, mut rest) = (UBig::ZERO, n);
    while excess(&rest) > 4 * GUARD_BITS {
        let shift = excess(&rest).saturating_sub(piece);
        let leading = &rest >> (shift + d.bit_len() - GUARD_BITS);
        // The estimate is at most one too high, and the next round makes up for too low.
        let estimate = ((leading * &inverse) >> (precision + GUARD_BITS)) - UBig::ONE;
        rest -= (&estimate * d) << shift;
        quotient += estimate << shift;
    }
    let (last, rest) = rest.div_rem(d);
    (quotient + last, rest)
}

pub fn to_digits(n: UBig, radix: u8) -> String {
    digits_of_halves(n, radix, true)
}

fn digits_of_halves(n: UBig, radix: u8, in_parallel: bool) -> String {
    if n.bit_len() < 2 * NEWTON_BITS || radix.is_power_of_two() {
        return n.in_radix(radix).to_string();
    }
    let places = (n.bit_len() as f64 / f64::from(radix).log2() / 2.0) as usize;
    // The twos of the radix are a shift, which leaves a shorter divisor.
    let twos = radix.trailing_zeros() as usize * places;
    let (lowest, upper) = n.split_bits(twos);
    let (high, middle) = div_rem(upper, &UBig::from(radix >> radix.trailing_zeros()).pow(places));
    let low = (middle << twos) | lowest;
    let convert = |half: &UBig| digits_of_halves(half.clone(), radix, false);
    let (high, low) = thread::scope(|scope| {
        let helper =
            in_parallel.then(|| thread::Builder::new().spawn_scoped(scope, || convert(&high)).ok());
        let low = convert(&low);
        (
            helper
                .flatten()
                .and_then(|helper| helper.join().ok())
                .unwrap_or_else(|| convert(&high)),
            low,
        )
    });
    high + &"0".repeat(places - low.len()) + &low
}
