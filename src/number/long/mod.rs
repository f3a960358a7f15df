//! Arithmetic on long integers. num-bigint holds them; above measured sizes the work is done on
//! dashu's, with algorithms of our own where they grow more slowly still. A product or a quotient
//! runs to its end, and whatever takes many of them looks at a [`Signal`] in between.

mod digits;
pub mod double_word;
mod gcd;
pub(super) mod product;
pub(super) mod quotient;
pub(super) mod root;
#[cfg(target_pointer_width = "64")]
mod transform;

#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::sync::OnceLock;

use dashu_int::{IBig, UBig, Word};
use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::{Signal, StopReason};

/// Bits from which dashu's integers win, conversions included: of the smaller factor, of divisor
/// and quotient, and of a number going to or from text.
const MULTIPLY_BITS: u64 = 4_000;
const DIVIDE_BITS: u64 = 2_000;
const TEXT_BITS: u64 = 2_000;

pub(super) fn to_dashu(n: &BigUint) -> UBig {
    if let Some(short) = n.to_u128() {
        return short.into();
    }
    #[cfg(target_pointer_width = "64")]
    let words = n.to_u64_digits();
    #[cfg(not(target_pointer_width = "64"))]
    let words: Vec<Word> = {
        let parts =
            |digit: u64| (0..64 / Word::BITS).map(move |i| (digit >> (i * Word::BITS)) as Word);
        n.iter_u64_digits().flat_map(parts).collect()
    };
    UBig::from_words(&words)
}
pub(super) fn from_dashu(n: &UBig) -> BigUint {
    if let Ok(short) = u128::try_from(n) {
        return short.into();
    }
    let halves = |&word: &Word| -> [u32; Word::BITS as usize / 32] {
        std::array::from_fn(|i| (word >> (32 * i)) as u32)
    };
    BigUint::new(n.as_words().iter().flat_map(halves).collect())
}

fn from_signed_dashu(n: IBig) -> BigInt {
    let (sign, magnitude) = n.into_parts();
    let sign = if sign == dashu_base::Sign::Negative { Sign::Minus } else { Sign::Plus };
    BigInt::from_biguint(sign, from_dashu(&magnitude))
}

#[inline]
pub fn multiply(a: &BigInt, b: &BigInt) -> BigInt {
    if let (Some(a), Some(b)) = (a.to_i64(), b.to_i64()) {
        return (i128::from(a) * i128::from(b)).into();
    }
    if a.bits().min(b.bits()) < MULTIPLY_BITS {
        return a * b;
    }
    let product = product::product(&to_dashu(a.magnitude()), &to_dashu(b.magnitude()));
    BigInt::from_biguint(a.sign() * b.sign(), from_dashu(&product))
}

pub fn div_rem(n: &BigUint, d: &BigUint) -> (BigUint, BigUint) {
    if d.bits().min(n.bits().saturating_sub(d.bits())) < DIVIDE_BITS {
        return n.div_rem(d);
    }
    let (quotient, rest) = quotient::div_rem(to_dashu(n), &to_dashu(d));
    (from_dashu(&quotient), from_dashu(&rest))
}

/// `n` modulo `d`, which is not zero.
pub fn remainder(n: &BigUint, d: &BigUint) -> BigUint {
    if let Some(short) = d.to_u128() {
        return double_word::remainder(n, short).into();
    }
    match short_quotient(n, d) {
        Some(quotient) => n - d * quotient.unsigned_abs(),
        None => div_rem(n, d).1,
    }
}

/// The whole part of `n / d` for long numbers of like size, where their leading bits prove it
/// and prove that the division is not exact.
pub fn short_quotient(n: &BigUint, d: &BigUint) -> Option<i64> {
    let shift = d.bits().checked_sub(72)?;
    if n.bits() > d.bits() + 54 {
        return None;
    }
    let shifted = |number: &BigUint| {
        let (leading, dropped) = double_word::leading_bits(number);
        leading.checked_shr((shift - dropped).try_into().ok()?)
    };
    let (n, d) = (shifted(n)?, shifted(d)?);
    let quotient = n / (d + 1);
    (quotient * (d + 1) < n && n + 1 < (quotient + 1) * d).then_some(quotient as i64)
}
/// `base^exponent`. The caller has checked the size of the result.
pub fn power(base: &BigInt, exponent: u64) -> BigInt {
    if let Ok(small) = u32::try_from(exponent)
        && base.bits().saturating_mul(exponent) < MULTIPLY_BITS
    {
        return base.pow(small);
    }
    let sign = if exponent % 2 == 1 { base.sign() } else { Sign::Plus };
    BigInt::from_biguint(sign, from_dashu(&product::power(&to_dashu(base.magnitude()), exponent)))
}

pub fn power_of_ten(exponent: u64) -> Cow<'static, BigInt> {
    /// Decimals at the usual precisions are aligned and rounded with no power above this.
    const MAX_TABULATED: usize = 160;
    static TABLE: [OnceLock<BigInt>; MAX_TABULATED + 1] = [const { OnceLock::new() }; _];
    let compute = || power(&BigInt::from(5), exponent) << exponent;
    match usize::try_from(exponent).ok().and_then(|index| TABLE.get(index)) {
        Some(entry) => Cow::Borrowed(entry.get_or_init(compute)),
        None => Cow::Owned(compute()),
    }
}
/// The product of the `count` terms `first`, `first + step` and so on. It is split in halves, which
/// keeps the factors balanced.
pub fn progression_product(
    first: &BigInt,
    step: &BigInt,
    count: u64,
    signal: &Signal,
) -> Result<BigInt, StopReason> {
    signal.check()?;
    if count <= 4 {
        return Ok((0..count)
            .fold(BigInt::from(1), |product, index| multiply(&product, &(first + step * index))));
    }
    let half = count / 2;
    let low = progression_product(first, step, half, signal)?;
    let high = progression_product(&(first + step * half), step, count - half, signal)?;
    Ok(multiply(&low, &high))
}

/// num-bigint's own `gcd` takes a bit at a time, so it is slower at every size.
pub fn gcd(a: &BigInt, b: &BigInt, signal: &Signal) -> Result<BigInt, StopReason> {
    let (a, b) = (a.magnitude(), b.magnitude());
    Ok(match ((a, a.to_u128()), (b, b.to_u128())) {
        ((_, Some(a)), (_, Some(b))) => double_word::gcd(a, b).into(),
        ((long, None), (_, Some(short @ 1..))) | ((_, Some(short @ 1..)), (long, None)) => {
            double_word::gcd(short, double_word::remainder(long, short)).into()
        }
        _ => from_dashu(&gcd::gcd([a, b].map(to_dashu), signal)?).into(),
    })
}
/// A number that times `n` is 1 modulo `modulus`, which is not zero.
pub fn modular_inverse(
    n: &BigInt,
    modulus: &BigInt,
    signal: &Signal,
) -> Result<Option<BigInt>, StopReason> {
    let inverse = gcd::inverse(to_dashu(n.magnitude()), to_dashu(modulus.magnitude()), signal)?;
    Ok(inverse.map(|inverse| from_signed_dashu(inverse) * n.signum()))
}

/// `n / d` where `d` is known to divide `n`.
pub fn divide_exactly(n: &BigInt, d: &BigInt) -> BigInt {
    BigInt::from_biguint(n.sign() * d.sign(), div_rem(n.magnitude(), d.magnitude()).0)
}

/// The whole part of the `degree`-th root of `|n|`, and whether that is all of it.
pub fn root(n: &BigInt, degree: u64, signal: &Signal) -> Result<(BigInt, bool), StopReason> {
    let (root, exact) = root::root(&to_dashu(n.magnitude()), degree, signal)?;
    Ok((from_dashu(&root).into(), exact))
}

/// Divides `n` by `factor` as often as it goes, `most` times at most, and counts the times.
pub fn remove_factor(mut n: BigInt, factor: &BigInt, most: u64) -> (BigInt, u64) {
    if let (Some(mut word), Some(factor)) = (n.to_i64(), factor.to_i64()) {
        let mut removed = 0;
        while removed < most && word != 0 && word % factor == 0 {
            word /= factor;
            removed += 1;
        }
        return (word.into(), removed);
    }
    // The stride doubles while it succeeds and then halves, so n zeros cost log n divisions.
    let mut removed = 0;
    let mut stride = 1;
    let mut growing = true;
    while stride > 0 && !n.is_zero() {
        let divided = (stride <= most - removed)
            .then(|| div_rem(n.magnitude(), power(factor, stride).magnitude()))
            .filter(|(_, rest)| rest.is_zero());
        growing &= divided.is_some();
        if let Some((quotient, _)) = divided {
            n = BigInt::from_biguint(n.sign(), quotient);
            removed += stride;
        }
        stride = if growing { stride * 2 } else { stride / 2 };
    }
    (n, removed)
}

/// The decimal logarithm of `|n|`, to about 15 digits; minus infinity for zero.
pub fn log10(n: &BigInt) -> f64 {
    let mut words = n.iter_u64_digits();
    let Some(high) = words.next_back() else { return f64::NEG_INFINITY };
    let below = words.len() as f64;
    let leading = high as f64 + words.next_back().unwrap_or(0) as f64 / 2f64.powi(64);
    leading.log10() + 64.0 * below * std::f64::consts::LOG10_2
}

/// How many decimal digits `n` has; zero has one.
pub fn digits(n: &BigInt) -> i64 {
    if let Some(short) = n.magnitude().to_u128() {
        return double_word::digits(short).max(1);
    }
    let estimate = log10(n);
    let nearest = estimate.round();
    if (estimate - nearest).abs() > estimate * 1e-14 {
        return estimate as i64 + 1;
    }
    nearest as i64 + i64::from(n.magnitude() >= power_of_ten(nearest as u64).magnitude())
}

/// The digits of `|n|`, in lower case.
pub fn to_digits(n: &BigInt, radix: u8, signal: &Signal) -> Result<String, StopReason> {
    if let (10, Some(short)) = (radix, n.magnitude().to_u128()) {
        return Ok(itoa::Buffer::new().format(short).into());
    }
    if n.bits() < TEXT_BITS {
        return Ok(n.magnitude().to_str_radix(radix.into()));
    }
    digits::write(to_dashu(n.magnitude()), radix, signal)
}

pub fn from_digits(digits: &str, radix: u32) -> Option<BigInt> {
    if (digits.len() as u64) < TEXT_BITS / 4 {
        return BigInt::parse_bytes(digits.as_bytes(), radix);
    }
    digits::read(digits, radix).map(|n| from_dashu(&n).into())
}

pub fn is_unit(n: &BigInt) -> bool {
    n.magnitude().is_one()
}
