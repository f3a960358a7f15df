//! Integer roots, by Newton's method from the root of the leading half.

use dashu_base::{BitTest, SquareRoot};
use dashu_int::UBig;

use super::product::power;
use super::quotient::div_rem;
use crate::number::{Signal, StopReason};

/// Up to this many bits, dashu's square root is quicker.
pub const DIRECT_BITS: usize = 100_000;

/// The whole part of the `degree`-th root, and whether that is all of it.
pub fn root(n: &UBig, degree: u64, signal: &Signal) -> Result<(UBig, bool), StopReason> {
    if n.bit_len() as u64 <= degree || degree == 1 {
        let root = if degree == 1 || n.is_zero() { n.clone() } else { UBig::ONE };
        return Ok((root, degree == 1 || n.bit_len() <= 1));
    }
    let mut root = from_above(n, degree as usize, signal)?;
    loop {
        signal.check()?;
        match power(&root, degree).cmp(n) {
            std::cmp::Ordering::Greater => root -= UBig::ONE,
            order => return Ok((root, order.is_eq())),
        }
    }
}

/// The whole part of the root, or one or two more.
pub fn from_above(n: &UBig, degree: usize, signal: &Signal) -> Result<UBig, StopReason> {
    let root_bits = n.bit_len() / degree;
    // A step of Newton's method squares the error and multiplies it by the degree.
    let spare = degree.bit_len() + 4;
    if degree == 2 && n.bit_len() <= DIRECT_BITS {
        return Ok(n.sqrt());
    }
    if root_bits <= 44.max(spare + 2) {
        let dropped = n.bit_len().saturating_sub(64);
        let leading = (n >> dropped).to_f64().value().log2();
        // The whole twos stay out of the logarithm, which keeps 50 bits of the root.
        let fraction = ((leading + (dropped % degree) as f64) / degree as f64).exp2();
        let root = libm::ldexp(fraction * (1.0 + 5e-14), (dropped / degree) as i32);
        return Ok(UBig::from(root as u64));
    }
    let dropped = (root_bits - spare) / 2;
    let rough = from_above(&(n >> (degree * dropped)), degree, signal)? + UBig::ONE;
    signal.check()?;
    // Whatever the guess, a mean of its factors is not below their geometric mean.
    let rest = div_rem(n >> ((degree - 1) * dropped), &power(&rough, degree as u64 - 1)).0;
    Ok((((rough * (degree - 1)) << dropped) + rest) / UBig::from(degree))
}
