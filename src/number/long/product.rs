//! Products and powers.

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

/// Words of the shorter factor from which the transform beats dashu.
#[cfg(target_pointer_width = "64")]
pub const TRANSFORM_WORDS: usize = 128;

#[cfg(target_pointer_width = "64")]
fn by_transform(a: &UBig, b: &UBig) -> Option<UBig> {
    use super::transform::{MAX_WORDS, Vectors};
    /// A factor this many times as long as the other is taken in halves, which stay in the cache.
    const LOPSIDED: usize = 16;
    let (long, short) = if a.bit_len() < b.bit_len() { (b, a) } else { (a, b) };
    let long_words = long.as_words().len();
    let short_words = short.as_words().len();
    if short_words < TRANSFORM_WORDS {
        return None;
    }
    let vectors = Vectors::detect()?;
    if long_words > LOPSIDED * short_words || long_words + short_words > MAX_WORDS {
        let bits = long_words / 2 * 64;
        let (low, high) = long.clone().split_bits(bits);
        return Some((product(&high, short) << bits) + product(&low, short));
    }
    Some(UBig::from_words(&vectors.multiply(long.as_words(), short.as_words())))
}

#[inline]
pub fn product(a: &UBig, b: &UBig) -> UBig {
    #[cfg(target_pointer_width = "64")]
    if a.as_words().len() >= TRANSFORM_WORDS
        && let Some(product) = by_transform(a, b)
    {
        return product;
    }
    if std::ptr::eq(a, b) { a.sqr() } else { a * b }
}

pub fn power(base: &UBig, exponent: u64) -> UBig {
    // The factors of two in the base become a shift.
    let twos = base.trailing_zeros().unwrap_or(0);
    let odd = base >> twos;
    let result = (0..exponent.bit_len()).rev().fold(UBig::ONE, |result, bit| {
        let square = product(&result, &result);
        if exponent.bit(bit) { product(&square, &odd) } else { square }
    });
    result << (twos * exponent as usize)
}

pub fn signed_product(a: &IBig, b: &UBig) -> IBig {
    let (sign, size) = a.clone().into_parts();
    IBig::from_parts(sign, product(&size, b))
}
