//! The calculator's answers, and `allocate/3`.

use num_rational::BigRational;
use num_traits::{Signed, Zero};
use proptest::prelude::*;
use quorem::{Options, Rounding, Session};

use super::{decimals, exact_numbers, fraction, seeded, ten_to};
use crate::support::answer;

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

/// A short line takes a quick way on machine words, and `X is` the general one.
#[test]
fn the_quick_way_gives_what_the_general_one_does() {
    let mut generator = fastrand::Rng::with_seed(5);
    let modes = [
        Rounding::HalfEven,
        Rounding::Floor,
        Rounding::AwayFromZero,
        Rounding::HalfDown,
        Rounding::Exact,
    ];
    for precision in [1, 2, 18, 19, 34, 36, 37] {
        for rounding in modes {
            let mut options = Options::default();
            options.calculator = true;
            options.decimal_precision = precision;
            options.decimal_rounding = rounding;
            let mut session = Session::with_options(options);
            for _ in 0..400 {
                let [a, b, c, d] = [(); 4].map(|()| {
                    let size = [3, 13, 1000, 3_037_000_500, i64::MAX][generator.usize(..5)];
                    let fraction = ["", "", "", ".0", ".50", ".999"][generator.usize(..6)];
                    format!("{}{fraction}", generator.i64(-size..=size))
                });
                let [p, q, r] =
                    [(); 3].map(|()| generator.choice(['+', '-', '*', '/', '/']).unwrap());
                let text = format!("{a} {p} {b} {q} ({c} {r} {d})");
                let quick = answer(&mut session, &text);
                let carried = answer(&mut session, "ans to fraction");
                assert_eq!(
                    quick,
                    answer(&mut session, &format!("X is {text}")).trim_start_matches("X = "),
                    "{text}"
                );
                assert_eq!(carried, answer(&mut session, "ans to fraction"), "{text}");
            }
        }
    }
}
