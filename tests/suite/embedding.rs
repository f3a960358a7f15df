//! Formulas, numbers and open queries, from Rust.

use std::time::Duration;

use quorem::bigdecimal::BigDecimal;
use quorem::num_rational::BigRational;
use quorem::{Formula, Number, NumberError, Options, Session};

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

#[test]
fn a_formula_is_one_expression_and_nothing_else() {
    for text in [
        "",
        "1. 2",
        "X is 1",
        "halt",
        "consult(a)",
        "1, 2",
        "foo(X)",
        "$X + 1",
        "_ + 1",
        "a :- b",
        "1 +",
    ] {
        assert!(Formula::parse(text).is_err(), "{text}");
    }
    let formula = Formula::parse("sum([B, A]) / round(B, 0, floor).").unwrap();
    assert_eq!(formula.variables(), ["B", "A"]);
    assert_eq!(formula.evaluate(&[2.into(), 3.into()]).unwrap(), 2.5.into());
    let error = formula.evaluate(&[0.into(), 1.into()]).unwrap_err();
    assert_eq!(error.term(), Some("evaluation_error(zero_divisor)"));
    assert!(
        formula.evaluate(&[1.into()]).is_err()
            && formula.evaluate(&[f64::NAN.into(), 1.into()]).is_err()
    );
    assert_eq!(Formula::parse("X").unwrap().evaluate(&[number("1r3")]).unwrap(), number("1r3"));
}

#[test]
fn a_formula_has_the_limits_of_its_options_and_outlives_them() {
    let mut options = Options::default();
    (options.max_digits, options.timeout) = (1_000_000, Some(Duration::from_millis(100)));
    let formula = Formula::parse_with_options("next_prime(10 ^ N)", options).unwrap();
    let outcome = |n: i32| {
        formula
            .evaluate(&[n.into()])
            .map_or_else(|error| error.term().unwrap().into(), |value| value.to_string())
    };
    assert_eq!(
        [2_000_000, 9000, 2].map(outcome),
        ["resource_error(digits)", "resource_error(time)", "101"]
    );
}

#[test]
fn threads_share_a_formula() {
    let formula = &Formula::parse("X * X").unwrap();
    std::thread::scope(|scope| {
        for first in [0i64, 1 << 40] {
            scope.spawn(move || {
                (first..first + 5000).for_each(|x| {
                    assert_eq!(formula.evaluate(&[x.into()]).unwrap(), i128::from(x).pow(2).into())
                })
            });
        }
    });
}

#[test]
fn a_number_comes_back_whole_or_not_at_all() {
    for text in ["", " 1", "1 ", "1.", "+1", "- 1", "pi", "1+1", "1 % c", "1.0e999"] {
        assert_eq!(text.parse::<Number>(), Err(NumberError::NotALiteral), "{text}");
    }
    assert_eq!(
        [i8::try_from(number("-0d128.0")).ok(), number("128").try_into().ok()],
        [Some(-128), None]
    );
    assert!(
        f64::try_from(number("9007199254740993")).is_err() && f32::try_from(number("0.1")).is_err()
    );
    assert!(
        BigDecimal::try_from(number("1r3")).is_err()
            && i64::try_from(number("0d1E+2000000000")).is_err()
    );
    assert_eq!(BigDecimal::try_from(number("0d1.50")).unwrap().to_string(), "1.50");
    assert_eq!(BigRational::try_from(number("0.25")).map(Number::from), Ok(number("1r4")));
}

#[test]
fn an_open_query_ends_when_it_is_dropped() {
    let mut session = Session::new();
    let query = "call_cleanup(member(X, [1, Y, a]), assertz(closed)), Z is X + 1";
    let all: Vec<_> =
        session.solutions(query, &[("Y", 5.into())]).unwrap().map(|found| found.is_ok()).collect();
    assert_eq!(all, [true, true, false]);
    assert!(session.solutions(query, &[]).unwrap().next().unwrap().is_ok());
    assert_eq!(session.query("closed").unwrap().len(), 2);
    assert!(session.solutions("true", &[("Y", 1.into())]).is_err());
}

#[test]
fn a_function_in_rust_takes_no_name_that_is_built_in() {
    let mut session = Session::new();
    assert!(session.define_function("floor", 1, |x| Ok(x[0].clone())).is_err());
    for value in [1, 2] {
        session.define_function("a b", 0, move |_| Ok(value.into())).unwrap();
    }
    session.define_function("same", 1, |x| Ok(x[0].clone())).unwrap();
    assert_eq!(session.evaluate("mp(same(1/3) * 3 * 'a b', 3)").unwrap(), number("0d2"));
    assert!(session.evaluate("mp(same(pi), 50)").is_err());
}

#[test]
fn a_sandbox_has_no_files_and_no_input() {
    let mut options = Options::default();
    options.sandboxed = true;
    let mut session = Session::with_options(options);
    for query in [
        "consult('Cargo.toml')",
        "use_module('Cargo.toml')",
        "csv_read_file('Cargo.toml', _)",
        "read(_)",
        "read_line_to_string(user_input, _)",
    ] {
        assert!(
            session.query(query).unwrap_err().term().unwrap().starts_with("permission_error"),
            "{query}"
        );
    }
}
