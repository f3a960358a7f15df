use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use proptest::prelude::*;
use quorem::{Number, Session};

use super::*;

pub const MODES: [&str; 8] = [
    "toward_zero",
    "away_from_zero",
    "floor",
    "ceiling",
    "half_up",
    "half_down",
    "half_even",
    "exact",
];

pub fn modes() -> impl Strategy<Value = &'static str> {
    prop::sample::select(&MODES[..])
}
/// The multiple of `step` that a mode chooses, by its definition; `None` where `exact` refuses.
pub fn multiple(x: &BigRational, step: &BigRational, mode: &str) -> Option<BigRational> {
    let below = (x / step).floor() * step;
    let above = (x / step).ceil() * step;
    let (inner, outer) = if x.is_negative() { (&above, &below) } else { (&below, &above) };
    let is_tie = x - &below == &above - x;
    let chosen = match mode {
        _ if below == above => &below,
        "exact" => return None,
        "toward_zero" => inner,
        "away_from_zero" => outer,
        "floor" => &below,
        "ceiling" => &above,
        _ if !is_tie => {
            if x - &below < &above - x {
                &below
            } else {
                &above
            }
        }
        "half_up" => outer,
        "half_down" => inner,
        _ => {
            if (&below / step).to_integer().is_even() {
                &below
            } else {
                &above
            }
        }
    };
    Some(chosen.clone())
}

fn significant(x: &BigRational, digits: i32, mode: &str) -> Option<BigRational> {
    let length = |n: &num_bigint::BigInt| n.magnitude().to_string().len() as i32;
    let exponent = (length(x.numer()) - length(x.denom())..)
        .find(|&exponent| x.abs() < ten_to(exponent))
        .unwrap();
    multiple(x, &ten_to(exponent - digits), mode)
}

/// Checks an expression against an exact value, or the float nearest to it.
fn check(
    session: &mut Session,
    expression: &str,
    expected: Option<BigRational>,
) -> Result<(), TestCaseError> {
    let result = session.evaluate(expression).map_err(|error| error.term().map(String::from));
    let nearest = |function: &str, exact: BigRational| {
        fraction(&value(&format!("{function}({} rdiv {})", exact.numer(), exact.denom())))
    };
    let expected =
        expected.ok_or(Some("evaluation_error(inexact)".into())).map(|exact| match result {
            Ok(Number::Float(_)) => nearest("float", exact),
            Ok(Number::Float32(_)) => nearest("float32", exact),
            _ => exact,
        });
    prop_assert_eq!(result.map(|number| fraction(&number)), expected, "{}", expression);
    Ok(())
}

proptest! {
    #![proptest_config(Config { cases: 2000, ..seeded() })]

    #[test]
    fn places(x in numbers(), places in -4..6i32, mode in modes()) {
        let expected = multiple(&fraction(&x), &ten_to(-places), mode);
        check(&mut Session::new(), &format!("round({x}, {places}, {mode})"), expected.clone())?;
        check(&mut Session::new(), &format!("decimal({x}, {places}, {mode})"), expected.clone())?;
        if expected.is_some() {
            prop_assert_eq!(value(&format!("scale(decimal({x}, {places}, {mode}))")), Number::Integer(places.into()));
        }
    }

    #[test]
    fn steps(x in numbers(), step in prop::sample::select(vec!["2", "-50", "0d0.05", "0d2E+1", "2r3", "0.25"]), mode in modes()) {
        let expected = multiple(&fraction(&x), &fraction(&value(step)).abs(), mode);
        let fits_every_type = fraction(&x).abs() < ten_to(38);
        prop_assume!(fits_every_type);
        check(&mut Session::new(), &format!("round_to({x}, {step}, {mode})"), expected)?;
    }

    #[test]
    fn significant_digits(x in numbers(), digits in 1..6i32, mode in modes()) {
        check(&mut Session::new(), &format!("significant({x}, {digits}, {mode})"), significant(&fraction(&x), digits, mode))?;
    }

    #[test]
    fn decimal_division(x in decimals(), y in decimals(), digits in 1..40i32, mode in modes()) {
        prop_assume!(!fraction(&y).is_zero());
        let mut session = Session::new();
        session.query(&format!("set_prolog_flag(decimal_precision, {digits}), set_prolog_flag(decimal_rounding, {mode})")).unwrap();
        let rounded = |exact| significant(&exact, digits, mode);
        check(&mut session, &format!("({x}) / ({y})"), rounded(fraction(&x) / fraction(&y)))?;
        // Exact results, ties among them, must come back from the roots and powers too.
        check(&mut session, &format!("sqrt(({y}) ^ 2)"), rounded(fraction(&y).abs()))?;
        check(&mut session, &format!("cbrt(({y}) ^ 3)"), rounded(fraction(&y)))?;
        check(&mut session, &format!("(({y}) ^ 4) ** 0d0.75"), rounded(fraction(&y).abs().pow(3)))?;
        check(&mut session, &format!("({y}) ^ -2"), rounded(fraction(&y).pow(-2)))?;
    }
}
