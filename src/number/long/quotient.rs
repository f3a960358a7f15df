//! Division. A long divisor gets a reciprocal by Newton's method, after which a quotient costs
//! two products. The remainder is always computed, so the estimates bear only on speed.

use dashu_base::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::product::{product, signed_product};

/// Bits of divisor and quotient from which a reciprocal pays.
pub const NEWTON_BITS: usize = 60_000;
const GUARD_BITS: usize = 32;

/// `2^(2k) / d` to within a few units, where `d` has `k` bits.
fn reciprocal(d: &UBig) -> UBig {
    let k = d.bit_len();
    if k < NEWTON_BITS / 2 {
        return (UBig::ONE << (2 * k)) / d;
    }
    let half = k / 2 + GUARD_BITS;
    let rough = reciprocal(&(d >> (k - half)));
    let error = IBig::from(UBig::ONE << (k + half)) - IBig::from(product(d, &rough));
    let dropped = half - GUARD_BITS;
    let correction = signed_product(&(error >> dropped), &rough) >> (2 * half - dropped);
    (correction + (rough << (k - half))).unsigned_abs()
}

/// A divisor, ready to give quotients a piece at a time.
pub struct Divisor {
    value: UBig,
    piece: usize,
    /// The reciprocal of the divisor's first `piece + GUARD_BITS` bits.
    inverse: UBig,
}

impl Divisor {
    /// For quotients that come `bits` at a time.
    pub fn new(value: UBig, bits: usize) -> Self {
        let piece = bits + GUARD_BITS;
        let leading = (&value << (piece + GUARD_BITS)) >> value.bit_len();
        Divisor { inverse: reciprocal(&leading), value, piece }
    }

    pub fn div_rem(&self, n: UBig) -> (UBig, UBig) {
        let d = &self.value;
        let piece = self.piece;
        let mut quotient = UBig::ZERO;
        let mut rest = n;
        while excess(&rest, d) > 4 * GUARD_BITS {
            let shift = excess(&rest, d).saturating_sub(piece);
            let leading = &rest >> (shift + d.bit_len() - GUARD_BITS);
            // The estimate is at most one too high, and the next round makes up for too low.
            let estimate =
                (product(&leading, &self.inverse) >> (piece + 2 * GUARD_BITS)) - UBig::ONE;
            rest -= product(&estimate, d) << shift;
            quotient += estimate << shift;
        }
        let (last, rest) = rest.div_rem(d);
        (quotient + last, rest)
    }
}

fn excess(n: &UBig, d: &UBig) -> usize {
    n.bit_len().saturating_sub(d.bit_len())
}

#[inline]
pub fn div_rem(n: UBig, d: &UBig) -> (UBig, UBig) {
    if d.bit_len().min(excess(&n, d)) < NEWTON_BITS { n.div_rem(d) } else { long_div_rem(n, d) }
}

fn long_div_rem(n: UBig, d: &UBig) -> (UBig, UBig) {
    /// Each piece passes over the whole dividend, so there must not be many.
    const MAX_PIECES: usize = 32;
    let bits = excess(&n, d);
    let pieces = bits.div_ceil(d.bit_len() / 2 + GUARD_BITS).min(MAX_PIECES);
    Divisor::new(d.clone(), bits / pieces).div_rem(n)
}
