//! The sizes at which one algorithm hands over to another, against num-bigint and laws.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::One;

use super::*;
use crate::number::long;

fn random_bits(generator: &mut fastrand::Rng, bits: u64) -> BigUint {
    // Runs of ones and zeros provoke the carries and corrections that random words rarely do.
    let pattern = generator.u8(..3);
    let word = |_| match (pattern, generator.u8(..16)) {
        (0, _) | (_, 0) => generator.u32(..),
        (1, _) => u32::MAX,
        _ => 0,
    };
    let words = bits.div_ceil(32);
    (BigUint::new((0..words).map(word).collect()) >> (32 * words - bits))
        | (BigUint::one() << (bits - 1))
}

/// Sizes on both sides of a threshold.
fn around(bits: u64) -> [u64; 4] {
    [bits - 65, bits - 1, bits + 1, 2 * bits + 77]
}

#[test]
fn products_agree_with_num_bigint_across_the_threshold() {
    let mut generator = fastrand::Rng::with_seed(1);
    for (left, right) in around(MULTIPLY_BITS)
        .into_iter()
        .chain([17 * MULTIPLY_BITS, 100 * MULTIPLY_BITS])
        .flat_map(|left| around(MULTIPLY_BITS).map(|right| (left, right)))
    {
        let a = BigInt::from(random_bits(&mut generator, left));
        let b = -BigInt::from(random_bits(&mut generator, right));
        assert_eq!(long::multiply(&a, &b), &a * &b);
        assert_eq!(long::multiply(&b, &-&b), -(&b * &b));
    }
}

#[test]
fn quotients_are_right_across_both_thresholds() {
    let mut generator = fastrand::Rng::with_seed(2);
    for threshold in [long::DIVIDE_BITS, quotient::NEWTON_BITS as u64, 300_000] {
        for (divisor, quotient) in around(threshold)
            .into_iter()
            .flat_map(|divisor| around(threshold).map(|quotient| (divisor, quotient)))
        {
            let d = random_bits(&mut generator, divisor);
            let q = random_bits(&mut generator, quotient);
            let rest = [BigUint::ZERO, &d - 1u8, random_bits(&mut generator, divisor - 1)]
                [generator.usize(..3)]
            .clone();
            assert!(
                long::div_rem(&(&q * &d + &rest), &d) == (q, rest),
                "{divisor} and {quotient} bits"
            );
        }
    }
}

#[cfg(target_pointer_width = "64")]
#[test]
fn the_transform_is_right_at_every_short_length() {
    let Some(vectors) = transform::Vectors::detect() else { return };
    let mut generator = fastrand::Rng::with_seed(6);
    for words in (1..1400).chain([2688, 2689, 5376, 5377]) {
        let [a, b] = [words, generator.u64(1..=words)]
            .map(|words| to_dashu(&random_bits(&mut generator, 64 * words)));
        assert!(
            UBig::from_words(&vectors.multiply(a.as_words(), b.as_words())) == &a * &b,
            "{words}"
        );
    }
}

/// Repeating patterns push every digit of the convolution to its bound at once.
#[test]
fn patterned_products_are_right_at_the_digit_limit() {
    const BITS: usize = 84 * 64 * 6180;
    let ones = (UBig::ONE << BITS) - UBig::ONE;
    let ones_times = |n: &UBig| (n << BITS) - n;
    assert!(product::product(&ones, &ones) == ones_times(&ones));
    for period in [2, 42, 64, 84, 168] {
        let unit = (UBig::ONE << period) - UBig::ONE;
        for pattern in [UBig::ONE << (period - 1), &unit - UBig::ONE, &unit >> (period / 2)] {
            let repeated = &ones / &unit * &pattern;
            let square = product::product(&repeated, &repeated);
            assert!(square * &unit == ones_times(&repeated) * pattern, "period {period}");
        }
    }
}

#[test]
fn text_agrees_with_num_bigint_across_both_thresholds() {
    let mut generator = fastrand::Rng::with_seed(3);
    let signal = Signal::default();
    let leaf = digits::LEAF_DIGITS as u64 * 3322 / 1000;
    for bits in [TEXT_BITS, leaf, 2 * leaf, 20 * leaf].into_iter().flat_map(around) {
        for radix in [10, 7, 16, 36] {
            let n = BigInt::from(random_bits(&mut generator, bits));
            let digits = to_digits(&n, radix, &signal).unwrap();
            assert!(digits == n.to_str_radix(radix.into()), "{bits} bits in radix {radix}");
            assert!(from_digits(&digits, radix.into()) == Some(n));
        }
    }
    let zeros_in_the_middle = to_digits(&(&*power_of_ten(700_000) + 1), 10, &signal);
    assert!(zeros_in_the_middle == Ok(format!("1{}1", "0".repeat(699_999))));
    assert!(to_digits(&(&*power_of_ten(96_000) - 1), 10, &signal) == Ok("9".repeat(96_000)));
}

#[test]
fn a_short_quotient_is_right_or_withheld() {
    let mut generator = fastrand::Rng::with_seed(4);
    let mut given = 0;
    for _ in 0..2000 {
        let bits = generator.u64(60..300);
        let quotient = generator.u64(..) >> generator.u32(..64);
        let d = random_bits(&mut generator, bits);
        let rest = [BigUint::ZERO, BigUint::one(), &d - 1u8, &d >> 1][generator.usize(..4)].clone();
        if let Some(found) = long::short_quotient(&(&d * quotient + &rest), &d) {
            assert_eq!((found as u64, rest == BigUint::ZERO), (quotient, false));
            given += 1;
        }
    }
    assert!(given > 200);
}

#[test]
fn digits_are_counted_exactly_at_powers_of_ten() {
    for exponent in [1, 18, 19, 20, 40, 1000, 30_103] {
        let power = BigInt::from(10).pow(exponent);
        assert_eq!(
            (long::digits(&(&power - 1)), long::digits(&-power)),
            (i64::from(exponent), i64::from(exponent) + 1)
        );
    }
}

#[test]
fn the_gcd_agrees_with_dashu_and_inverses_multiply_to_one() {
    let mut generator = fastrand::Rng::with_seed(5);
    let signal = Signal::default();
    let long = around(gcd::HALF_GCD_BITS as u64).into_iter().cycle().take(24);
    for bits in [1, 30, 64, 65, 128, 129, 700].into_iter().chain(long) {
        let sizes =
            [bits, bits + (generator.u64(..=bits) >> generator.u32(..20)), generator.u64(1..=bits)];
        let [a, b, common] = sizes.map(|bits| BigInt::from(random_bits(&mut generator, bits)));
        let theirs = dashu_base::Gcd::gcd(to_dashu(a.magnitude()), to_dashu(b.magnitude()));
        let theirs = BigInt::from(from_dashu(&theirs));
        assert!(
            gcd(&(&a * &common), &(-&b * &common), &signal) == Ok(&theirs * &common),
            "{sizes:?}"
        );
        assert!(gcd(&a, &BigInt::ZERO, &signal) == Ok(a.clone()));
        match modular_inverse(&-&a, &b, &signal).unwrap() {
            Some(inverse) => assert!((inverse * -a - 1u8).is_multiple_of(&b), "{sizes:?}"),
            None => assert!(!theirs.is_one()),
        }
    }
}

#[test]
fn roots_are_exact_at_powers_and_one_less_just_below() {
    let mut generator = fastrand::Rng::with_seed(7);
    let signal = Signal::default();
    let direct = root::DIRECT_BITS as u64 / 2;
    let short = [2, 5, 43, 44, 45, 46, 64, 90, 700]
        .into_iter()
        .flat_map(|bits| [2, 3, 7, 1000].map(|degree| (bits, degree)));
    for (bits, degree) in short.chain(around(direct).map(|bits| (bits, 2))).chain([(direct, 3)]) {
        let base = BigInt::from(random_bits(&mut generator, bits));
        let whole = power(&base, degree);
        assert!(root(&whole, degree, &signal) == Ok((base.clone(), true)), "{bits} {degree}");
        assert!(root(&(whole - 1), degree, &signal) == Ok((base - 1, false)), "{bits} {degree}");
    }
}

#[test]
fn short_numbers_agree_with_num_bigint_around_one_word_and_two() {
    let edges = [63, 64, 128].map(|bits: u32| BigInt::one() << bits);
    let near = edges.iter().flat_map(|edge| [edge - 1, edge.clone(), -edge, -edge - 1]);
    let numbers: Vec<BigInt> = near.chain([BigInt::ZERO]).collect();
    for a in &numbers {
        assert_eq!(to_digits(a, 10, &Signal::default()), Ok(a.magnitude().to_string()));
        assert!(numbers.iter().all(|b| multiply(a, b) == a * b), "{a}");
    }
    assert!((0..200).all(|n| *power_of_ten(n.into()) == BigInt::from(10).pow(n)));
}
