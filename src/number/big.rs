//! The costly steps on big integers. Above measured sizes they go to dashu, whose algorithms
//! grow more slowly than num-bigint's.

use dashu_base::{ExtendedGcd, Gcd};
use dashu_int::{IBig, UBig};
use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// Bits from which dashu wins, conversions included: of the smaller factor, of divisor and
/// quotient, and of a number going to or from text.
pub(super) const MULTIPLY_BITS: u64 = 100_000;
pub(super) const DIVIDE_BITS: u64 = 8_000;
pub(super) const TEXT_BITS: u64 = 4_000;

fn to_dashu(n: &BigUint) -> UBig {
    let bytes: Vec<u8> = n.iter_u64_digits().flat_map(u64::to_le_bytes).collect();
    UBig::from_le_bytes(&bytes)
}

fn from_dashu(n: &UBig) -> BigUint {
    let digit = |bytes: &[u8]| bytes.iter().rev().fold(0, |sum, &byte| sum << 8 | u32::from(byte));
    BigUint::new(n.to_le_bytes().chunks(4).map(digit).collect())
}

pub(super) fn to_signed_dashu(n: &BigInt) -> IBig {
    let magnitude = IBig::from(to_dashu(n.magnitude()));
    if n.is_negative() { -magnitude } else { magnitude }
}

pub(super) fn from_signed_dashu(n: IBig) -> BigInt {
    let (sign, magnitude) = n.into_parts();
    let sign = if sign == dashu_base::Sign::Negative { Sign::Minus } else { Sign::Plus };
    BigInt::from_biguint(sign, from_dashu(&magnitude))
}

pub fn multiply(a: &BigInt, b: &BigInt) -> BigInt {
    if a.bits().min(b.bits()) < MULTIPLY_BITS {
        return a * b;
    }
    let left = to_dashu(a.magnitude());
    let product =
        if a.magnitude() == b.magnitude() { left.sqr() } else { left * to_dashu(b.magnitude()) };
    BigInt::from_biguint(a.sign() * b.sign(), from_dashu(&product))
}

pub fn div_rem(n: &BigUint, d: &BigUint) -> (BigUint, BigUint) {
    if d.bits().min(n.bits().saturating_sub(d.bits())) < DIVIDE_BITS {
        return n.div_rem(d);
    }
    let (quotient, rest) = super::huge::div_rem(to_dashu(n), &to_dashu(d));
    (from_dashu(&quotient), from_dashu(&rest))
}

/// The whole part of `n / d` for long numbers of like size, where their leading bits prove it
/// and prove that the division is not exact.
pub fn short_quotient(n: &BigUint, d: &BigUint) -> Option<i64> {
    let shift = d.bits().checked_sub(72)?;
    if n.bits() > d.bits() + 54 {
        return None;
    }
    let (n, d) = ((n >> shift).to_u128()?, (d >> shift).to_u128()?);
    let quotient = n / (d + 1);
    (n > 0 && quotient == (n + 1) / d && quotient * (d + 1) < n).then_some(quotient as i64)
}

/// `base^exponent`; the caller has judged the size.
pub fn power(base: &BigInt, exponent: u64) -> BigInt {
    if let Ok(small) = u32::try_from(exponent)
        && base.bits().saturating_mul(exponent) < MULTIPLY_BITS
    {
        return base.pow(small);
    }
    from_signed_dashu(to_signed_dashu(base).pow(exponent as usize))
}

pub fn power_of_ten(exponent: u64) -> BigInt {
    match u32::try_from(exponent).ok().and_then(|small| 10u64.checked_pow(small)) {
        Some(word) => word.into(),
        None => power(&BigInt::from(5), exponent) << exponent,
    }
}

/// num-bigint's own `gcd` takes a bit at a time, so it is slower at every size.
pub fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    match (a.magnitude().to_u64(), b.magnitude().to_u64()) {
        (Some(a), Some(b)) => Integer::gcd(&a, &b).into(),
        _ => from_dashu(&Gcd::gcd(to_dashu(a.magnitude()), to_dashu(b.magnitude()))).into(),
    }
}

/// A number that times `n` is 1 modulo `modulus`, which is not zero.
pub fn modular_inverse(n: &BigInt, modulus: &BigInt) -> Option<BigInt> {
    let (common, inverse, _) = to_signed_dashu(n).gcd_ext(to_signed_dashu(modulus));
    common.is_one().then(|| from_signed_dashu(inverse))
}

/// `n / d` where `d` is known to divide `n`.
pub fn divide_exactly(n: &BigInt, d: &BigInt) -> BigInt {
    BigInt::from_biguint(n.sign() * d.sign(), div_rem(n.magnitude(), d.magnitude()).0)
}

/// The whole part of the `degree`-th root of `|n|`, and whether that is all of it.
pub fn root(n: &BigInt, degree: u64) -> (BigInt, bool) {
    if n.bits() <= degree {
        return (n.signum().abs(), n.bits() <= 1);
    }
    let magnitude = to_dashu(n.magnitude());
    let root = magnitude.nth_root(degree as usize);
    (from_dashu(&root).into(), root.pow(degree as usize) == magnitude)
}

/// Divides `n` by `factor` as often as it goes, `most` times at most, and counts the times.
pub fn remove_factor(mut n: BigInt, factor: u8, most: u64) -> (BigInt, u64) {
    // The stride doubles while it succeeds and then halves, so n zeros cost log n divisions.
    let (mut removed, mut stride, mut growing) = (0, 1, true);
    while stride > 0 && !n.is_zero() {
        let divided = (stride <= most - removed)
            .then(|| div_rem(n.magnitude(), power(&factor.into(), stride).magnitude()))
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
    if let Some(word) = n.magnitude().to_u64() {
        return i64::from(word.checked_ilog10().unwrap_or(0)) + 1;
    }
    let estimate = log10(n);
    let nearest = estimate.round();
    if (estimate - nearest).abs() > estimate * 1e-14 {
        return estimate as i64 + 1;
    }
    nearest as i64 + i64::from(n.magnitude() >= power_of_ten(nearest as u64).magnitude())
}

/// The digits of `|n|`, in lower case.
pub fn to_digits(n: &BigInt, radix: u8) -> String {
    if n.bits() < TEXT_BITS {
        return n.magnitude().to_str_radix(radix.into());
    }
    super::huge::to_digits(to_dashu(n.magnitude()), radix)
}

pub fn from_digits(digits: &str, radix: u32) -> Option<BigInt> {
    if (digits.len() as u64) < TEXT_BITS / 4 {
        return BigInt::parse_bytes(digits.as_bytes(), radix);
    }
    UBig::from_str_radix(digits, radix).ok().map(|n| from_dashu(&n).into())
}

pub fn is_unit(n: &BigInt) -> bool {
    n.magnitude().is_one()
}
