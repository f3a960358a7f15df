//! The calculator's answers, and `allocate/3`.

use num_rational::BigRational;
use num_traits::{Signed, Zero};
use proptest::prelude::*;
use quorem::{Options, Session};

use super::{decimals, exact_numbers, fraction, seeded, ten_to};

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn shares_add_up_and_each_is_within_a_unit(amount in decimals(), weights in prop::collection::vec(exact_numbers(), 1..7)) {
        let total: BigRational = weights.iter().map(|weight| fraction(weight).abs()).sum();
        prop_assume!(!total.is_zero());
        let listed: Vec<String> = weights.iter().map(|weight| format!("abs({weight})")).collect();
        let query = format!("allocate({amount}, [{}], _L), member(S, _L), U is ulp(S), U =:= ulp({amount})", listed.join(", "));
        let found = Session::new().query(&query).unwrap();
        let column = |name| found.iter().map(move |solution| fraction(&solution.get(name).unwrap().number().unwrap()));
        prop_assert_eq!((found.len(), column("S").sum::<BigRational>()), (weights.len(), fraction(&amount)));
        for ((share, unit), weight) in column("S").zip(column("U")).zip(&weights) {
            prop_assert!((share - fraction(&amount) * fraction(weight).abs() / &total).abs() < unit);
        }
    }

    /// The first form is evaluated as it stands, and the second is compiled.
    #[test]
    fn an_answer_is_rounded_at_most_once(x in exact_numbers(), y in exact_numbers(), z in decimals()) {
        prop_assume!(!fraction(&y).is_zero());
        let mut options = Options::default();
        options.calculator = true;
        let exact = fraction(&x) / fraction(&y) + fraction(&z);
        let ends = (&exact * ten_to(400)).is_integer();
        for text in [format!("{x} / {y} + {z}"), format!("abs(0) + {x} / {y} + {z}")] {
            let gap = (fraction(&Session::with_options(options.clone()).evaluate(&text).unwrap()) - &exact).abs();
            let most = if ends { BigRational::zero() } else { exact.abs() * ten_to(-33) };
            prop_assert!(&gap + &gap <= most, "{}", text);
        }
    }
}
