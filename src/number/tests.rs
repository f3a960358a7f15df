//! The layers under the operations: our wrappers of other crates, and the sizes at which one
//! algorithm hands over to another. The operations themselves are tested through the session.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::One;

use super::*;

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
    for (left, right) in around(big::MULTIPLY_BITS)
        .into_iter()
        .flat_map(|left| around(big::MULTIPLY_BITS).map(|right| (left, right)))
    {
        let (a, b) = (
            BigInt::from(random_bits(&mut generator, left)),
            -BigInt::from(random_bits(&mut generator, right)),
        );
        assert_eq!(big::multiply(&a, &b), &a * &b);
        assert_eq!(big::multiply(&b, &-&b), -(&b * &b));
    }
}

#[test]
fn quotients_are_right_across_both_thresholds() {
    let mut generator = fastrand::Rng::with_seed(2);
    for threshold in [big::DIVIDE_BITS, huge::NEWTON_BITS as u64] {
        for (divisor, quotient) in around(threshold)
            .into_iter()
            .flat_map(|divisor| around(threshold).map(|quotient| (divisor, quotient)))
        {
            let (d, q) =
                (random_bits(&mut generator, divisor), random_bits(&mut generator, quotient));
            let rest = [BigUint::ZERO, &d - 1u8, random_bits(&mut generator, divisor - 1)]
                [generator.usize(..3)]
            .clone();
            assert!(
                big::div_rem(&(&q * &d + &rest), &d) == (q, rest),
                "{divisor} and {quotient} bits"
            );
        }
    }
}

#[test]
fn text_agrees_with_num_bigint_across_both_thresholds() {
    let mut generator = fastrand::Rng::with_seed(3);
    for bits in around(big::TEXT_BITS).into_iter().chain(around(2 * huge::NEWTON_BITS as u64)) {
        let (n, radix) = (
            BigInt::from(random_bits(&mut generator, bits)),
            [10, 10, 7, 16, 36][generator.usize(..5)],
        );
        let digits = big::to_digits(&n, radix);
        assert!(digits == n.to_str_radix(radix.into()), "{bits} bits in radix {radix}");
        assert!(big::from_digits(&digits, radix.into()) == Some(n));
    }
    let zeros_in_the_middle = big::power_of_ten(700_000) + 1;
    assert!(big::to_digits(&zeros_in_the_middle, 10) == format!("1{}1", "0".repeat(699_999)));
}

#[test]
fn a_short_quotient_is_right_or_withheld() {
    let mut generator = fastrand::Rng::with_seed(4);
    let mut given = 0;
    for _ in 0..2000 {
        let (bits, quotient) = (generator.u64(60..300), generator.u64(..) >> generator.u32(..64));
        let d = random_bits(&mut generator, bits);
        let rest = [BigUint::ZERO, BigUint::one(), &d - 1u8, &d >> 1][generator.usize(..4)].clone();
        if let Some(found) = big::short_quotient(&(&d * quotient + &rest), &d) {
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
            (big::digits(&(&power - 1)), big::digits(&-power)),
            (i64::from(exponent), i64::from(exponent) + 1)
        );
    }
}

#[test]
fn gcd_and_roots_agree_with_num_bigint() {
    let mut generator = fastrand::Rng::with_seed(5);
    for bits in [1, 30, 64, 65, 128, 129, 700] {
        let [a, b, common] =
            [bits, bits + 9, bits].map(|bits| BigInt::from(random_bits(&mut generator, bits)));
        assert_eq!(big::gcd(&(&a * &common), &(-&b * &common)), a.gcd(&b) * &common);
        assert_eq!(big::gcd(&a, &BigInt::ZERO), a);
        assert_eq!(big::root(&b.pow(3), 3), (b.clone(), true));
        assert_eq!(big::root(&(b.pow(3) - 1), 3), (b - 1, false));
    }
}
