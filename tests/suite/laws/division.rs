use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use proptest::prelude::*;
use quorem::Number;

use super::*;

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_four_equations_hold_on_exact_types(x in exact_numbers(), y in exact_numbers()) {
        let a = fraction(&x);
        let b = fraction(&y);
        prop_assume!(!b.is_zero());
        let of = |operator: &str| value(&format!("({x}) {operator} ({y})"));
        let toward_zero = (&a / &b).trunc();
        let downward = (&a / &b).floor();
        prop_assert_eq!(of("//"), Number::Integer(toward_zero.to_integer()));
        prop_assert_eq!(of("div"), Number::Integer(downward.to_integer()));
        let rem = fraction(&of("rem"));
        let modulo = fraction(&of("mod"));
        prop_assert_eq!(&rem, &(&a - toward_zero * &b));
        prop_assert_eq!(&modulo, &(&a - downward * &b));
        prop_assert!(rem.is_zero() || rem.signum() == a.signum());
        prop_assert!(modulo.is_zero() || modulo.signum() == b.signum());
    }

    #[test]
    fn float_remainders_follow_their_equations(x in -1.0e6..1.0e6f64, y in prop_oneof![-9.0..-0.01f64, 0.01..9.0f64]) {
        let of = |operator: &str| value(&format!("({}) {operator} ({})", Number::Float(x), Number::Float(y)));
        prop_assert_eq!(of("rem"), Number::Float(x - (x / y).trunc() * y));
        prop_assert_eq!(of("mod"), Number::Float(x - (x / y).floor() * y));
        prop_assert_eq!(value(&format!("fmod({}, {})", Number::Float(x), Number::Float(y))), Number::Float(x % y));
    }

    #[test]
    fn words_agree_with_big_integers(a in integers(), b in integers(), shift in 0..70usize) {
        let mut cases: Vec<(String, BigInt)> = [("+", &a + &b), ("-", &a - &b), ("*", &a * &b), ("/\\", &a & &b), ("\\/", &a | &b), ("xor", &a ^ &b)]
            .map(|(operator, expected)| (format!("({a}) {operator} ({b})"), expected))
            .into();
        cases.extend([
            (format!("({a}) << {shift}"), &a << shift),
            (format!("({a}) >> {shift}"), &a >> shift),
            (format!("({a}) << -{shift}"), &a >> shift),
            (format!("-({a})"), -&a),
            (format!("abs({a})"), a.abs()),
            (format!("\\({a})"), !&a),
            (format!("({a}) ^ 3"), a.pow(3)),
            (format!("gcd({a}, {b})"), a.gcd(&b)),
            (format!("min({a}, {b})"), a.clone().min(b.clone())),
        ]);
        for (expression, expected) in cases {
            // A result that fits a word must be the same term as its literal.
            let same = quorem::Session::new().query(&format!("X is {expression}, X == {expected}")).unwrap();
            prop_assert_eq!(same.len(), 1, "{} is not {}", expression, expected);
        }
    }

    #[test]
    fn decimals_keep_their_scale(x in decimals(), y in decimals()) {
        let scale = |number: &Number| if let Number::Decimal(d) = number { d.fractional_digit_count() } else { i64::MIN };
        let a = fraction(&x);
        let b = fraction(&y);
        let larger = scale(&x).max(scale(&y));
        for (operator, expected, its_scale) in [("+", &a + &b, larger), ("-", &a - &b, larger), ("*", &a * &b, scale(&x) + scale(&y))] {
            let result = value(&format!("({x}) {operator} ({y})"));
            prop_assert_eq!((fraction(&result), scale(&result)), (expected, its_scale));
        }
        prop_assume!(!b.is_zero());
        prop_assert_eq!(scale(&value(&format!("({x}) mod ({y})"))), larger);
    }
}
