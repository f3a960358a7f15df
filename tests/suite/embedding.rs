//! Formulas, numbers and open queries, from Rust.

use std::time::Duration;

use quorem::bigdecimal::BigDecimal;
use quorem::num_rational::BigRational;
use quorem::{DiagnosticKind, Formula, Number, NumberError, Options, Rounding, Session};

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
    options.max_digits = 1_000_000;
    options.timeout = Some(Duration::from_millis(100));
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

#[test]
fn evaluate_takes_one_expression_and_runs_nothing_else() {
    let mut session = Session::new();
    session.run(":- dynamic(ran/0).");
    for text in [":- if(assertz(ran)). 1. :- endif.", "1. 2", "assertz(ran). 1", "ran :- true", ""]
    {
        assert!(session.evaluate(text).is_err(), "{text}");
    }
    assert!(session.query("ran").unwrap().is_empty());
}

#[test]
fn a_clause_that_query_refuses_is_not_stored() {
    let mut session = Session::new();
    assert!(session.query("stored(1) :- true.").is_err());
    assert_eq!(session.query("stored(_)").unwrap_err().kind(), DiagnosticKind::Existence);
}

#[test]
fn a_sandboxed_program_cannot_raise_the_digit_limit() {
    let mut options = Options::default();
    options.sandboxed = true;
    options.max_digits = 50;
    let mut session = Session::with_options(options);
    let refused = session.query("set_prolog_flag(max_digits, 51)").unwrap_err();
    assert_eq!(refused.kind(), DiagnosticKind::Permission);
    assert_eq!(session.evaluate("10 ^ 50").unwrap_err().kind(), DiagnosticKind::Resource);
    assert!(session.query("set_prolog_flag(max_digits, 40)").is_ok());
}

#[test]
fn a_precision_in_a_format_is_places() {
    assert_eq!(format!("{:.2}", Number::from(12345)), "12345.00");
    assert_eq!(format!("{:.2}", number("0d2.678")), "0d2.68");
    assert_eq!(format!("{:#.2}", number("0d2.678")), "2.68");
    assert_eq!(format!("{:*>#8.3}", number("-2r3")), "**-0.667");
    assert_eq!(format!("{:.1}", Number::from(1234.56)), "1234.6");
    assert_eq!(format!("{:<6}|", Number::from(42)), "42    |");
}

#[test]
fn options_set_the_precision_and_the_rounding() {
    let mut options = Options::default();
    options.decimal_precision = 3;
    options.decimal_rounding = Rounding::Floor;
    let formula = Formula::parse_with_options("X / 3", options.clone()).unwrap();
    assert_eq!(formula.evaluate(&[number("0d2")]).unwrap(), number("0d0.666"));
    assert_eq!(Session::with_options(options).evaluate("-0d2 / 3").unwrap(), number("-0d0.667"));
}

#[test]
fn an_error_has_a_kind() {
    for (query, kind) in [
        ("X is 1 +", DiagnosticKind::Syntax),
        ("X is Y", DiagnosticKind::Instantiation),
        ("X is foo", DiagnosticKind::Type),
        ("X is 1 / 0", DiagnosticKind::Evaluation),
        ("X is 9 ^ 9 ^ 9", DiagnosticKind::Resource),
        ("throw(mine)", DiagnosticKind::Thrown),
    ] {
        assert_eq!(Session::new().query(query).unwrap_err().kind(), kind, "{query}");
    }
}

#[test]
fn a_formula_warns_of_its_text() {
    assert_eq!(Formula::parse("max([1,000, X])").unwrap().warnings().len(), 1);
    assert!(Formula::parse("max([1000, X])").unwrap().warnings().is_empty());
}

#[cfg(feature = "serde")]
#[test]
fn serde_keeps_the_type_and_the_scale() {
    for literal in ["0d19.90", "1r3", "0.1", "-123456789012345678901234567890"] {
        let json = serde_json::to_string(&number(literal)).unwrap();
        assert_eq!(json, format!("\"{literal}\""));
        assert_eq!(serde_json::from_str::<Number>(&json).unwrap().to_string(), literal);
    }
    assert_eq!(serde_json::from_str::<Number>("42").unwrap(), Number::from(42));
    assert!(serde_json::from_str::<Number>("19.99").is_err());
}
