use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use proptest::prelude::*;
use quorem::Number;

use super::*;

/// Whether no neighbour is nearer to `exact`, and a tie went to the even one.
fn is_nearest(exact: &BigRational, result: &Number) -> bool {
    let (neighbours, even) = match *result {
        Number::Float(x) => ([x.next_down(), x.next_up()], x.to_bits() % 2 == 0),
        Number::Float32(x) => ([x.next_down().into(), x.next_up().into()], x.to_bits() % 2 == 0),
        _ => return false,
    };
    let distance = (fraction(result) - exact).abs();
    neighbours.into_iter().filter_map(BigRational::from_float).all(|other| {
        let its_distance = (other - exact).abs();
        distance < its_distance || (distance == its_distance && even)
    })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn conversions_give_the_nearest_float(x in exact_numbers(), tiny in prop::sample::select(vec![0, 40, 330])) {
        let exact = fraction(&x) * ten_to(-tiny);
        prop_assert!(is_nearest(&exact, &value(&format!("float(({x}) * 0d1E-{tiny})"))), "float");
        if exact.abs() < ten_to(38) {
            prop_assert!(is_nearest(&exact, &value(&format!("float32(({x}) * 0d1E-{tiny})"))), "float32");
        }
    }

    #[test]
    fn values_next_to_a_tie_round_once(mantissa in (1u64 << 52)..(1 << 53), nudge in -1..=1) {
        for (function, mantissa) in [("float", mantissa), ("float32", mantissa >> 29)] {
            let near_tie: BigInt = (BigInt::from(2 * mantissa + 1) << 70) + nudge;
            prop_assert!(is_nearest(&BigRational::from(near_tie.clone()), &value(&format!("{function}({near_tie})"))), "{}", function);
        }
    }

    #[test]
    fn a_quotient_of_integers_is_the_nearest_float(a in integers(), b in integers()) {
        prop_assume!(!b.is_zero());
        prop_assert!(is_nearest(&BigRational::new(a.clone(), b.clone()), &value(&format!("({a}) / ({b})"))), "{} / {}", a, b);
    }

    #[test]
    fn a_float_reads_back_and_converts_exactly(x in prop::num::f64::NORMAL | prop::num::f64::SUBNORMAL | prop::num::f64::NEGATIVE | prop::num::f64::POSITIVE) {
        let float = Number::Float(x);
        prop_assert_eq!(&value(&float.to_string()), &float);
        prop_assert_eq!(fraction(&value(&format!("decimal({float})"))), fraction(&float));
        prop_assert_eq!(fraction(&value(&format!("rational({float})"))), fraction(&float));
        prop_assert_eq!(value(&format!("float(rationalize({float}))")), float);
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn numbers_compare_as_their_exact_values(x in numbers(), y in numbers()) {
        prop_assert_eq!(x.cmp_by_value(&y), Some(fraction(&x).cmp(&fraction(&y))));
    }
}
