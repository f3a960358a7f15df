use num_traits::{Signed, Zero};
use proptest::prelude::*;
use proptest::sample::select;

use super::rounding::{modes, multiple};
use super::*;

/// An expression with its exact value, or with none if it divides by zero.
fn rational_expressions() -> impl Strategy<Value = (String, Option<BigRational>)> {
    let small = (-12..13i32).prop_map(|n| Number::Integer(n.into()));
    let leaves = prop_oneof![3 => small, 1 => exact_numbers()];
    leaves.prop_map(|n| (n.to_string(), Some(fraction(&n)))).prop_recursive(4, 16, 2, |inner| {
        let names = vec!["+", "-", "*", "/", "/", "mod", "div", "max", "undone"];
        (select(names), inner.clone(), inner).prop_map(|(name, (left, x), (right, y))| {
            let value = x.zip(y).and_then(|(x, y)| match name {
                "+" => Some(x + y),
                "-" => Some(x - y),
                "*" => Some(x * y),
                "max" => Some(x.max(y)),
                _ if y.is_zero() => None,
                "/" => Some(x / y),
                "div" => Some((x / y).floor()),
                "mod" => Some(&x - (&x / &y).floor() * y),
                _ => Some(x),
            });
            match name {
                "undone" => (format!("({left}) / ({right}) * ({right})"), value),
                _ => (format!("{name}({left}, {right})"), value),
            }
        })
    })
}

proptest! {
    #![proptest_config(Config { cases: 3000, ..seeded() })]

    #[test]
    fn mp_of_a_rational_expression_is_the_rounded_fraction(
        (expression, exact) in rational_expressions(), digits in 1..40i32, mode in modes(),
    ) {
        let mut session = Session::new();
        session.query(&format!("set_prolog_flag(decimal_rounding, {mode})")).unwrap();
        let got = session.evaluate(&format!("mp({expression}, {digits})"));
        let expected = exact.ok_or("evaluation_error(zero_divisor)").and_then(|exact| {
            let leading = (exact.numer().to_string().len() as i32 - exact.denom().to_string().len() as i32 - 3..).find(|&e| ten_to(e + 1) > exact.abs()).unwrap();
            let unit = ten_to(leading + 1 - digits);
            multiple(&exact, &unit, mode).ok_or("evaluation_error(inexact)")
        });
        prop_assert_eq!(got.as_ref().map(fraction).map_err(|error| error.term().unwrap()), expected);
    }
}
