//! Primality: proven below 2^64, and by the Baillie-PSW test above, which no known composite passes.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use super::integer::modular_power;
use crate::number::{Context, Number, NumberResult, long};

pub(super) fn small_primes(below: u64) -> impl Iterator<Item = u64> {
    (2..below).filter(|&n| machine_prime::is_prime(n))
}

pub fn is_prime(cx: &Context, n: &BigInt) -> NumberResult<bool> {
    match n.to_u64() {
        Some(word) => Ok(word > 1 && machine_prime::is_prime(word)),
        None if *n < BigInt::ZERO || small_primes(300).any(|prime| (n % prime).is_zero()) => {
            Ok(false)
        }
        None => Ok(passes_strong_test(cx, n)? && passes_lucas_test(cx, n)?),
    }
}

/// The least prime above an integer.
pub fn next_prime(cx: &Context, x: Number) -> NumberResult {
    let mut candidate = x.into_integer()?.max(BigInt::one()) + 1;
    while !is_prime(cx, &candidate)? {
        cx.poll()?;
        candidate += 1;
    }
    Ok(candidate.into())
}

/// The Miller-Rabin test of an odd number, to base 2.
fn passes_strong_test(cx: &Context, n: &BigInt) -> NumberResult<bool> {
    let minus_one: BigInt = n - 1;
    let twos = minus_one.trailing_zeros().unwrap_or(0);
    let mut power = modular_power(cx, &2.into(), &(&minus_one >> twos), n)?;
    if power.is_one() {
        return Ok(true);
    }
    for _ in 0..twos {
        cx.poll()?;
        if power == minus_one {
            return Ok(true);
        }
        power = long::multiply(&power, &power) % n;
    }
    Ok(false)
}

/// The Jacobi symbol of a small number over an odd one.
fn jacobi(top: i64, bottom: &BigInt) -> i32 {
    let mut top = BigInt::from(top).mod_floor(bottom);
    let mut bottom = bottom.clone();
    let mut sign = 1;
    while let Some(twos) = top.trailing_zeros() {
        top >>= twos;
        if (twos % 2 == 1 && bottom.bit(1) != bottom.bit(2)) != (top.bit(1) && bottom.bit(1)) {
            sign = -sign;
        }
        (top, bottom) = (bottom % &top, top);
    }
    if bottom.is_one() { sign } else { 0 }
}

/// The strong Lucas test of an odd number, with Selfridge's parameters.
fn passes_lucas_test(cx: &Context, n: &BigInt) -> NumberResult<bool> {
    // For a square, the search for a discriminant would not end.
    if long::root(n, 2, &cx.signal)?.1 {
        return Ok(false);
    }
    let mut candidates = (5..).step_by(2).map(|size| if size % 4 == 1 { size } else { -size });
    let Some(discriminant) = candidates.find(|&d| jacobi(d, n) == -1) else { return Ok(false) };
    let (q, plus_one): (i64, BigInt) = ((1 - discriminant) / 4, n + 1);
    let twos = plus_one.trailing_zeros().unwrap_or(0);
    let times = |a: &BigInt, b: &BigInt| long::multiply(a, b).mod_floor(n);
    let half = |x: BigInt| (if x.is_odd() { x + n } else { x } >> 1u8).mod_floor(n);
    let mut u = BigInt::ZERO;
    let mut v = BigInt::from(2);
    let mut q_power = BigInt::one();
    for bit in (1..plus_one.bits()).rev() {
        cx.poll()?;
        u = times(&u, &v);
        v = (times(&v, &v) - (&q_power << 1u8)).mod_floor(n);
        q_power = times(&q_power, &q_power);
        if plus_one.bit(bit) {
            (u, v, q_power) = (half(&u + &v), half(&u * discriminant + &v), q_power * q);
        }
        if (bit == twos && u.is_zero()) || (bit <= twos && v.is_zero()) {
            return Ok(true);
        }
    }
    Ok(false)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The published first pseudoprimes of each half of the test; no number is in both lists.
    #[test]
    fn each_half_errs_only_on_its_known_pseudoprimes() {
        let cx = Context::default();
        let errors = |test: fn(&Context, &BigInt) -> NumberResult<bool>| -> Vec<u64> {
            let is_wrong =
                |&n: &u64| test(&cx, &n.into()) != Ok((2..=n.isqrt()).all(|d| n % d != 0));
            (101..20_000).step_by(2).filter(is_wrong).collect()
        };
        assert_eq!(errors(passes_strong_test), [2047, 3277, 4033, 4681, 8321, 15841]);
        assert_eq!(errors(passes_lucas_test), [5459, 5777, 10877, 16109, 18971]);
        assert!(errors(is_prime).is_empty());
    }
}
