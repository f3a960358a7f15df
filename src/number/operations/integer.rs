//! Number theory and counting.

use std::borrow::Cow;
use std::f64::consts::{LN_10, LOG10_E};

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::number::basic::checked_product;
use crate::number::{
    Context, Fault, MAX_PRECISION, Number, NumberResult, Range, RoundingMode, Wide, long,
};

/// The value of an integer that must lie in `range`.
pub fn in_range(x: &Number, range: Range) -> NumberResult<Cow<'_, BigInt>> {
    let within = match range {
        Range::NotNegative => x.count()? >= 0,
        Range::Positive => x.count()? > 0,
        Range::Precision => (1..=MAX_PRECISION).contains(&x.count()?),
    };
    if within { x.integer() } else { Err(Fault::Range(range, Box::new(x.clone()))) }
}

pub fn gcd(cx: &Context, x: Number, y: Number) -> NumberResult {
    if let (Some(a), Some(b)) = (x.wide_integer(), y.wide_integer()) {
        return Ok(Wide::new(false, long::double_word::gcd(a.magnitude, b.magnitude)).into());
    }
    Ok(long::gcd(&*x.integer()?, &*y.integer()?, &cx.signal)?.into())
}

pub fn lcm(cx: &Context, x: Number, y: Number) -> NumberResult {
    if let (&Number::Int(a @ 1..), &Number::Int(b @ 1..)) = (&x, &y)
        && let Some(word) = (a / num_integer::gcd(a, b)).checked_mul(b)
    {
        return Ok(Number::Int(word));
    }
    let a = x.integer()?;
    let b = y.integer()?;
    if a.is_zero() || b.is_zero() {
        return Ok(Number::Int(0));
    }
    Ok(checked_product(cx, &long::divide_exactly(&a, &long::gcd(&a, &b, &cx.signal)?), &b)?
        .abs()
        .into())
}

pub fn square_root(cx: &Context, x: Number) -> NumberResult {
    match (&x, x.integer()?) {
        _ if x.is_negative() => Err(Fault::Undefined),
        (Number::Int(n), _) => Ok(Number::Int(n.isqrt())),
        (_, n) => Ok(long::root(&n, 2, &cx.signal)?.0.into()),
    }
}

/// `powm/3`. A negative exponent takes the inverse of the base, where it has one.
pub fn power_modulo(cx: &Context, base: Number, exponent: Number, modulus: Number) -> NumberResult {
    if let (&Number::Int(base), &Number::Int(exponent @ 0..), &Number::Int(modulus @ 1..)) =
        (&base, &exponent, &modulus)
    {
        return Ok(Number::Int(word_power_modulo(base, exponent, modulus)));
    }
    let mut base = base.into_integer()?;
    let exponent = exponent.integer()?;
    let modulus = modulus.integer()?;
    if modulus.is_zero() {
        return Err(Fault::ZeroDivisor);
    }
    if exponent.is_negative() {
        base = long::modular_inverse(&base, &modulus, &cx.signal)?.ok_or(Fault::Undefined)?;
    }
    let power = modular_power(cx, &base, &exponent.abs(), &modulus.abs())?;
    Ok(RoundingMode::Floor.remainder(&power, &modulus)?.into())
}

fn word_power_modulo(base: i64, exponent: i64, modulus: i64) -> i64 {
    let times = |a: i64, b: i64| match a.checked_mul(b) {
        Some(product) => product % modulus,
        None => (i128::from(a) * i128::from(b) % i128::from(modulus)) as i64,
    };
    let base = base.rem_euclid(modulus);
    (0..i64::BITS - exponent.leading_zeros()).rev().fold(1 % modulus, |power, bit| {
        let square = times(power, power);
        if exponent >> bit & 1 == 1 { times(square, base) } else { square }
    })
}

pub fn modular_inverse(cx: &Context, x: Number, modulus: Number) -> NumberResult {
    power_modulo(cx, x, Number::Int(-1), modulus)
}

pub(in crate::number) fn modular_power(
    cx: &Context,
    base: &BigInt,
    exponent: &BigInt,
    modulus: &BigInt,
) -> NumberResult<BigInt> {
    /// Up to this size the library's faster, unstoppable loop takes milliseconds.
    const QUICK_BITS: u64 = 4096;
    let reduce = |n: &BigInt| RoundingMode::Floor.remainder(n, modulus);
    let base = reduce(base)?;
    let quick_bits = if cx.is_preview { QUICK_BITS / 8 } else { QUICK_BITS };
    if exponent.bits().max(modulus.bits()) <= quick_bits {
        return Ok(base.modpow(exponent, modulus));
    }
    let mut power = reduce(&BigInt::one())?;
    for bit in (0..exponent.bits()).rev() {
        cx.poll()?;
        power = reduce(&long::multiply(&power, &power))?;
        if exponent.bit(bit) {
            power = reduce(&long::multiply(&power, &base))?;
        }
    }
    Ok(power)
}

/// The product of `count` consecutive integers.
fn rising_product(cx: &Context, first: &BigInt, count: u64) -> NumberResult<BigInt> {
    Ok(long::progression_product(first, &BigInt::one(), count, &cx.signal)?)
}

fn log10_factorial(n: f64) -> f64 {
    libm::lgamma(n + 1.0) / LN_10
}

pub fn factorial(cx: &Context, x: Number) -> NumberResult {
    in_range(&x, Range::NotNegative)?;
    let n = x.count()?.unsigned_abs();
    cx.check_limits(log10_factorial(n as f64))?;
    Ok(rising_product(cx, &BigInt::one(), n)?.into())
}

pub fn permutations(cx: &Context, n: Number, k: Number) -> NumberResult {
    let n = in_range(&n, Range::NotNegative)?;
    let k = k.integer()?;
    if k.is_negative() || k > n {
        return Ok(Number::Int(0));
    }
    let count = k.to_u64().ok_or(Fault::Digits)?;
    // The geometric mean of the factors is at least n / e.
    cx.check_limits((long::log10(&n) - std::f64::consts::LOG10_E).max(0.0) * count as f64)?;
    Ok(rising_product(cx, &(&*n - &*k + 1u8), count)?.into())
}

pub fn binomial(cx: &Context, n: Number, k: Number) -> NumberResult {
    let n = in_range(&n, Range::NotNegative)?;
    let k = k.integer()?;
    if k.is_negative() || k > n {
        return Ok(Number::Int(0));
    }
    let k = (&*n - &*k).min(k.into_owned()).to_u64().ok_or(Fault::Digits)?;
    if k == 0 {
        return Ok(Number::Int(1));
    }
    // Stirling's formula, in a form that does not cancel when n is far larger than k.
    let log_ratio = long::log10(&n) - (k as f64).log10();
    let share = 10f64.powf(-log_ratio).max(1e-300);
    cx.check_limits(k as f64 * (log_ratio - (1.0 / share - 1.0) * (-share).ln_1p() * LOG10_E))?;
    match n.to_u64() {
        Some(n) if n / k < 64 => binomial_by_primes(cx, n, k),
        _ => {
            let numerator = rising_product(cx, &(&*n - k + 1), k)?;
            let denominator = rising_product(cx, &BigInt::one(), k)?;
            Ok(long::divide_exactly(&numerator, &denominator).into())
        }
    }
}

/// Multiplies the prime powers of the result, which for a large `k` is far smaller than the
/// quotient of two products.
fn binomial_by_primes(cx: &Context, n: u64, k: u64) -> NumberResult {
    cx.memory.check_scratch(usize::try_from(n / 2).unwrap_or(usize::MAX))?;
    let mut composite = vec![0u8; n as usize / 8 + 1];
    // Partial products, each about half the size of the one before.
    let mut partial: Vec<BigInt> = Vec::new();
    for prime in 2..=n {
        if composite[prime as usize / 8] >> (prime % 8) & 1 == 1 {
            continue;
        }
        cx.poll()?;
        for multiple in (prime.saturating_mul(prime)..=n).step_by(prime as usize) {
            composite[multiple as usize / 8] |= 1 << (multiple % 8);
        }
        let powers = std::iter::successors(Some(prime), |p| p.checked_mul(prime));
        let times: u64 = powers.take_while(|&p| p <= n).map(|p| n / p - k / p - (n - k) / p).sum();
        let mut product = BigInt::from(prime.pow(times as u32));
        while let Some(smaller) = partial.pop_if(|last| last.bits() <= product.bits()) {
            product = long::multiply(&product, &smaller);
        }
        partial.push(product);
    }
    Ok(partial.iter().rfold(BigInt::one(), |product, next| long::multiply(&product, next)).into())
}
