//! Arithmetic on magnitudes of one and two words, and of a long number by one of those.

use num_bigint::BigUint;
use num_modular::{Normalized2by1Divisor, Normalized3by2Divisor};

/// Every power of ten that two words hold.
const POWERS_OF_TEN: [u128; 39] = {
    let mut powers = [1; 39];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10;
        exponent += 1;
    }
    powers
};

#[inline]
pub fn power_of_ten(exponent: i64) -> Option<u128> {
    POWERS_OF_TEN.get(usize::try_from(exponent).ok()?).copied()
}

#[inline]
pub fn word_power_of_ten(exponent: i64) -> Option<i64> {
    const MAX_EXPONENT: i64 = 18;
    let power = power_of_ten(exponent)?;
    (exponent <= MAX_EXPONENT).then_some(power as i64)
}

/// How many decimal digits `n` has; zero has none.
#[inline]
pub fn digits(n: u128) -> i64 {
    // 1233 / 4096 is just under log10(2), so this is the count or one less.
    let estimate = ((u128::BITS - n.leading_zeros()) * 1233) >> 12;
    i64::from(estimate) + i64::from(n >= POWERS_OF_TEN[estimate as usize])
}

/// Stein's algorithm, written so that its only branch is the end of the loop.
#[inline]
pub fn word_gcd(a: u64, b: u64) -> u64 {
    let (smaller, larger) = (a.min(b), a.max(b));
    // Stein's steps take off a bit or two each, so a difference in length is divided away first.
    let rest = match larger.checked_rem(smaller) {
        None => return larger,
        Some(0) => return smaller,
        Some(rest) => rest,
    };
    let twos = (smaller | rest).trailing_zeros();
    let mut a = smaller >> smaller.trailing_zeros();
    let mut b = rest >> rest.trailing_zeros();
    while a != b {
        let zeros = a.wrapping_sub(b).trailing_zeros();
        (a, b) = (a.abs_diff(b) >> zeros, a.min(b));
    }
    a << twos
}

/// The same on two words, until the odd number fits one.
pub fn gcd(a: u128, b: u128) -> u128 {
    let (mut odd, mut other) = (a.min(b), a.max(b));
    if odd == 0 {
        return other;
    }
    let twos = (a | b).trailing_zeros();
    odd >>= odd.trailing_zeros();
    loop {
        if let Ok(word) = u64::try_from(odd) {
            return u128::from(word_gcd(word, (other % odd) as u64)) << twos;
        }
        if other == 0 {
            return odd << twos;
        }
        other >>= other.trailing_zeros();
        (odd, other) = (odd.min(other), odd.abs_diff(other));
    }
}
/// `n` modulo a divisor that is not zero. No quotient is stored.
pub fn remainder(n: &BigUint, divisor: u128) -> u128 {
    // A reciprocal needs its top bit set. What is left modulo that multiple is reduced at the end.
    if let Ok(word) = u64::try_from(divisor) {
        let multiple = Normalized2by1Divisor::<u64>::new(word << word.leading_zeros());
        let step = |rest, next| multiple.div_rem_2by1(u128::from(rest) << 64 | u128::from(next)).1;
        return (n.iter_u64_digits().rfold(0u64, step) % word).into();
    }
    let multiple = Normalized3by2Divisor::<u64, u128>::new(divisor << divisor.leading_zeros());
    n.iter_u64_digits().rfold(0, |rest, next| multiple.div_rem_3by2(next, rest).1) % divisor
}

/// The leading 128 bits of `n`, or all of them, and how many bits follow those.
#[inline]
pub fn leading_bits(n: &BigUint) -> (u128, u64) {
    let dropped = n.bits().saturating_sub(128);
    let mut words = n.iter_u64_digits().skip((dropped / 64) as usize).map(u128::from);
    let mut next = || words.next().unwrap_or(0);
    let [low, middle, high] = [next(), next(), next()];
    let shift = dropped % 64;
    ((high << 64 | middle) << (64 - shift) | low >> shift, dropped)
}
