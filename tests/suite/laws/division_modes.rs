//! `quo/3`, `rem/3` and `fma/3` against exact fractions.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use proptest::prelude::*;
use proptest::sample::select;
use quorem::{Formula, Number, Options, Session};

use super::*;
use crate::support::{answer, check, run};

fn division_modes() -> Vec<&'static str> {
    [&rounding::MODES[..], &["euclidean"]].concat()
}

/// Picks one of the two integers around the quotient, by each mode's definition.
fn whole_quotient(x: &BigRational, y: &BigRational, mode: &str) -> Option<BigInt> {
    let quotient = x / y;
    let [below, above] = [quotient.floor(), quotient.ceil()];
    let [inner, outer] = if quotient.is_negative() { [&above, &below] } else { [&below, &above] };
    let nearest_or = |on_tie| match (&quotient - &below).cmp(&(&above - &quotient)) {
        std::cmp::Ordering::Less => &below,
        std::cmp::Ordering::Equal => on_tie,
        std::cmp::Ordering::Greater => &above,
    };
    let whole = match mode {
        "toward_zero" => inner,
        "away_from_zero" => outer,
        "floor" => &below,
        "ceiling" => &above,
        "half_up" => nearest_or(outer),
        "half_down" => nearest_or(inner),
        "half_even" => nearest_or(if below.to_integer().is_even() { &below } else { &above }),
        "euclidean" => {
            [&below, &above].into_iter().find(|whole| !(x - *whole * y).is_negative())?
        }
        _ if below == above => &below,
        _ => return None,
    };
    Some(whole.to_integer())
}

/// Whether a number is the value, or for a float the nearest to it.
fn is_nearest(number: &Number, value: &BigRational) -> bool {
    let (neighbours, is_even) = match *number {
        Number::Float(x) => ([x.next_down(), x.next_up()], x.to_bits() % 2 == 0),
        Number::Float32(x) => ([x.next_down(), x.next_up()].map(f64::from), x.to_bits() % 2 == 0),
        _ => return fraction(number) == *value,
    };
    let own = (fraction(number) - value).abs();
    let mut distances = neighbours
        .into_iter()
        .filter_map(BigRational::from_float)
        .map(|other| (other - value).abs());
    distances.all(|other| own < other || (own == other && is_even))
}

/// The place of a number's type in the order of widening. A whole rational is an integer.
fn rank(number: &Number) -> u8 {
    match number {
        Number::Integer(_) | Number::Rational(_) => 0,
        Number::Float32(_) => 1,
        Number::Float(_) => 2,
        _ => 3,
    }
}

fn floats() -> impl Strategy<Value = Number> {
    use proptest::num::{f32, f64};
    prop_oneof![
        (f64::POSITIVE | f64::NEGATIVE | f64::NORMAL | f64::SUBNORMAL).prop_map(Number::Float),
        (f32::POSITIVE | f32::NEGATIVE | f32::NORMAL | f32::SUBNORMAL).prop_map(Number::Float32),
        select(vec![5e-324, 2.2250738585072014e-308, 1.7976931348623157e308, 0.1, -0.5])
            .prop_map(Number::Float),
    ]
}

fn operands() -> impl Strategy<Value = Number> {
    let edges = (select(vec![63, 64, 126, 127, 128]), -2..=2, select(vec![-1, 1]));
    let edges = edges.prop_map(|(bits, offset, sign)| {
        Number::Integer(((BigInt::from(1) << bits) + offset) * sign)
    });
    prop_oneof![4 => numbers(), 2 => floats(), 1 => edges]
}

/// Any two numbers, or two whose quotient is whole or lies midway between two integers.
fn pairs() -> impl Strategy<Value = (Number, Number)> {
    let ties = (exact_numbers(), -9..10, select(vec!["1", "0.25", "0f0.25"])).prop_map(
        |(unit, halves, float)| {
            let unit = if float == "1" { unit.to_string() } else { float.into() };
            (value(&format!("({unit}) * ({halves})")), value(&format!("({unit}) * 2")))
        },
    );
    prop_oneof![3 => (operands(), operands()), 1 => ties]
}

proptest! {
    #![proptest_config(Config { cases: 1000, ..seeded() })]

    #[test]
    fn every_mode_rounds_the_exact_quotient_once((x, y) in pairs(), is_swi: bool) {
        let (a, b) = (fraction(&x), fraction(&y));
        prop_assume!(!b.is_zero());
        let mut options = Options::default();
        options.swi = is_swi;
        let mut session = Session::with_options(options);
        let has_rational = [&x, &y].iter().any(|it| matches!(it, Number::Rational(_)));
        let widened = match rank(&x).max(rank(&y)) {
            3 if has_rational => 0,
            wider => wider,
        };
        for mode in division_modes() {
            let [quotient, remainder] = ["quo", "rem"].map(|name| session.evaluate(&format!("{name}({x}, {y}, {mode})")));
            let Some(whole) = whole_quotient(&a, &b, mode) else {
                for result in [quotient, remainder] {
                    prop_assert_eq!(result.map_err(|error| error.term().map(String::from)), Err(Some("evaluation_error(inexact)".into())));
                }
                continue;
            };
            let rest = &a - &b * &whole;
            prop_assert_eq!(quotient.unwrap(), Number::Integer(whole), "{}", mode);
            // Only a remainder that a long integer leaves can be too large for its type.
            let Ok(remainder) = remainder else {
                prop_assert!(widened == 1 && rest.abs() > BigRational::from_float(f32::MAX).unwrap());
                continue;
            };
            prop_assert!(is_nearest(&remainder, &rest), "{}: {}", mode, remainder);
            prop_assert_eq!(rank(&remainder), widened);
        }
    }

    #[test]
    fn nested_divisions_are_exact_in_the_calculator_and_in_a_formula(
        parts in prop::array::uniform4((-60i32..60, 1i32..10)),
        modes in prop::array::uniform3(select(division_modes().into_iter().filter(|mode| *mode != "exact").collect::<Vec<_>>())),
    ) {
        let [a, b, c, d] = parts.map(|(top, bottom): (i32, i32)| BigRational::new(top.into(), bottom.into()));
        prop_assume!(!b.is_zero() && !c.is_zero() && !d.is_zero());
        let remainder = |x: &BigRational, y, mode| x - y * whole_quotient(x, y, mode).unwrap();
        let inner = remainder(&remainder(&a, &b, modes[0]), &c, modes[1]);
        let expected = Number::Integer(whole_quotient(&(inner * BigInt::from(7) + &a), &d, modes[2]).unwrap());
        let [first, second, third] = modes;
        let text = format!("quo(fma(rem(rem(A, B, {first}), C, {second}), 7, A), D, {third})");
        let values = [&a, &b, &c, &d].map(|it| value(&format!("{} rdiv {}", it.numer(), it.denom())));
        prop_assert_eq!(&Formula::parse(&text).unwrap().evaluate(&values).unwrap(), &expected);

        let mut options = Options::default();
        options.calculator = true;
        let mut calculator = Session::with_options(options);
        calculator.run(&format!("A is {a}\nB is {b}\nC is {c}\nD is {d}"));
        prop_assert_eq!(calculator.evaluate(&text).unwrap(), expected);
    }

    #[test]
    fn fma_rounds_once(x in operands(), y in operands(), z in operands()) {
        let exact = fraction(&x) * fraction(&y) + fraction(&z);
        match Session::new().evaluate(&format!("fma({x}, {y}, {z})")) {
            Ok(result) => prop_assert!(is_nearest(&result, &exact), "{}", result),
            Err(_) => prop_assert!(exact.abs() > BigRational::from_float(f32::MAX).unwrap()),
        }
    }

    #[test]
    fn a_float_remainder_warns_just_if_it_is_out_of_range(tenths in -400..400, hundredths in select(vec![-70, -10, -1, 1, 3, 10, 30])) {
        let (x, y) = (f64::from(tenths) / 10.0, f64::from(hundredths) / 100.0);
        for (operator, whole, sign_giver) in [("rem", (x / y).trunc(), x), ("mod", (x / y).floor(), y)] {
            let rest = x - whole * y;
            let is_out_of_range = rest * sign_giver < 0.0 || rest.abs() >= y.abs();
            let line = format!("({}) {operator} ({})", Number::Float(x), Number::Float(y));
            // The last route runs it in a specialized loop.
            for script in [line.clone(), format!("true, X is {line}"), format!("f(0, _, _) :- !. f(N, X, Y) :- _ is X {operator} Y, M is N - 1, f(M, X, Y). f(9, {x:?}, {y:?})")] {
                let replies = Session::new().run(&script);
                let hints: Vec<&str> = replies.last().unwrap().warnings().iter().flat_map(|it| it.hints()).collect();
                prop_assert_eq!(hints.iter().any(|hint| hint.contains("rem/3")), is_out_of_range, "{}", script);
            }
        }
    }

    #[test]
    fn divisions_fits_one_screen((x, y) in pairs()) {
        prop_assume!(!fraction(&y).is_zero());
        let shown = answer(&mut Session::new(), &format!("divisions({x}, {y})"));
        prop_assume!(shown != "evaluation_error(float_overflow)");
        prop_assert!(shown.starts_with("mode") && shown.lines().count() <= 20, "{}", shown);
        prop_assert!(shown.lines().all(|line| line.chars().count() <= 80), "{}", shown);
    }
}

#[test]
fn scales_that_are_far_apart_cost_nothing() {
    // Ten to any power is 1 modulo 3, and 4 modulo 6, so the quotient by 3 is odd.
    check(
        "rem(0d1E+1000000000, 3, half_even) ==> 0d1
         rem(0d1E+1000000000, 3, ceiling) ==> -0d2
         rem(0d1E-1000000000, 3, half_even) ==> 0d1E-1000000000
         quo(0d1E-1000000000, 3, ceiling) ==> 1",
    );
}

#[test]
fn the_euclidean_mode_is_for_division_alone() {
    check(
        "round(1.5, 0, euclidean) ==> domain_error(rounding_mode,euclidean)
         M = euclidean, X is round(0d1.55, 1, M) ==> domain_error(rounding_mode,euclidean)
         set_prolog_flag(decimal_rounding, euclidean) ==> domain_error(flag_value,decimal_rounding+euclidean)
         _M = euclidean, X is quo(-7, 2, _M) ==> X = -4
         mp(rem(-10, pi, euclidean), 5) ==> 0d2.5664
         solve(rem(X, -3, euclidean) = 1, X, -3, 2) ==> X = -2 ; X = 1",
    );
    let table = run(&["--csv", "-", "--total", "rem(Amount, 5, euclidean)"], "Amount\n-7.5\n6\n");
    assert_eq!(table.stdout, "3.5\n");
}

#[test]
fn the_calculator_warns_of_a_float_that_was_asked_for() {
    assert!(run(&["-c", "float(1.7) mod 0.1"], "").stderr.contains("rem/3"));
    assert_eq!(run(&["-c", "1.7 mod 0.1"], "").stderr, "");
}
