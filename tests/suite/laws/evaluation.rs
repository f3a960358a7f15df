use proptest::prelude::*;
use proptest::sample::select;
use quorem::{Options, Session};

use super::*;
use crate::support::{answer, check, summary};

fn expressions() -> impl Strategy<Value = String> {
    let infix = vec![
        "+", "-", "*", "/", "//", "div", "rem", "mod", "rdiv", "min", "max", "round_to", "fmod",
    ];
    let unary =
        vec!["floor", "round", "integer", "sqrt", "abs", "-", "float", "decimal", "sign", "atan"];
    numbers().prop_map(|number| number.to_string()).prop_recursive(3, 10, 2, move |inner| {
        prop_oneof![
            3 => (select(infix.clone()), inner.clone(), inner.clone()).prop_map(|(name, x, y)| format!("{name}({x}, {y})")),
            1 => (select(unary.clone()), inner.clone()).prop_map(|(name, x)| format!("{name}({x})")),
            1 => (inner, -1..3).prop_map(|(x, places)| format!("round({x}, {places}, half_even)")),
        ]
    })
}

/// Sums of a few digits, whose steps may break a low `max_digits` where their value does not.
fn short_sums() -> impl Strategy<Value = String> {
    let leaves = prop_oneof![
        4 => (-999..1000).prop_map(|n| format!("({n})")),
        1 => (1..1000).prop_map(|n| format!("0d{}.{}", n / 10, n % 10)),
    ];
    leaves.prop_recursive(3, 8, 2, |inner| {
        let operators = select(vec!["+", "-", "*", "*", "//", "mod", "/"]);
        (operators, inner.clone(), inner).prop_map(|(name, x, y)| format!("({x} {name} {y})"))
    })
}

/// A session in some mode, after a directive that sets some flag or limit.
fn sessions() -> impl Strategy<Value = (Options, &'static str)> {
    let flags = select(vec![
        "warnings, true",
        "max_digits, 3",
        "max_digits, 5",
        "max_digits, 18",
        "max_digits, 19",
        "max_digits, 40",
        "max_digits, 999",
        "max_digits, 1000",
        "decimal_precision, 5",
        "decimal_rounding, floor",
        "decimal_rounding, exact",
        "prefer_rationals, true",
    ]);
    (0..6, flags).prop_map(|(mode, flag)| {
        let mut options = Options::default();
        options.swi = matches!(mode, 1 | 4);
        options.calculator = matches!(mode, 2 | 4);
        options.decimal_literals = mode == 3;
        (options, flag)
    })
}

/// Scripts that all give X the value of `#`. A predicate of up to 48 clauses is compiled whole, and a
/// larger one is searched.
fn routes() -> Vec<String> {
    let direct = [
        "X is #.",
        "_E = f(#), arg(1, _E, _F), X is _F.",
        "call((true, X is #)).",
        "f(V) :- V is #.\nf(X).",
        "f(Z, V) :- Z =:= 0, V is (#).\nf(0, X).",
        "f(0, V, V) :- !.\nf(N, _, V) :- W is #, M is N - 1, f(M, W, V).\nf(9, 0, X).",
    ];
    let among = |count: usize| {
        let others: String =
            (1..count).map(|key| format!("f({key}, V) :- V is {key}.\n")).collect();
        format!("{others}f(0, V) :- V is #.\nf(0, X).")
    };
    direct.map(String::from).into_iter().chain([47, 48, 49].map(among)).collect()
}

proptest! {
    #![proptest_config(Config { cases: 600, ..seeded() })]

    #[test]
    fn all_routes_agree_in_every_mode_and_under_every_limit(
        expression in prop_oneof![expressions(), short_sums()],
        (options, flag) in sessions(),
    ) {
        let by_route = |route: &str| {
            let mut session = Session::with_options(options.clone());
            session.run(&format!("set_prolog_flag({flag})."));
            // A literal that breaks the limit is refused when its clause is read.
            let replies = session.run(&route.replace('#', &expression));
            summary(replies.iter().find(|reply| reply.error().is_some()).or(replies.last()).unwrap())
        };
        let compiled = by_route("true, X is #.");
        for route in routes() {
            prop_assert_eq!(&by_route(&route), &compiled, "{}", route.lines().last().unwrap());
        }
    }
}

#[test]
fn a_low_limit_holds_for_each_step_even_in_code_that_was_compiled_before() {
    check(
        "set_prolog_flag(max_digits, 3). X is 999*999-999*999 ==> resource_error(digits)
         set_prolog_flag(max_digits, 3), X is 999*999-999*999 ==> resource_error(digits)
         set_prolog_flag(max_digits, 3), Y = 999, X is Y*Y-Y*Y ==> resource_error(digits)
         set_prolog_flag(max_digits, 3), 999*999 > 0 ==> resource_error(digits)
         f(Y) :- Y < 999*999. f(1). set_prolog_flag(max_digits, 3). f(1) ==> resource_error(digits)
         set_prolog_flag(max_digits, 6), X is 999*999-999*999 ==> X = 0",
    );
}

proptest! {
    #![proptest_config(Config { cases: 2000, ..seeded() })]

    #[test]
    fn compiled_code_the_evaluator_and_explain_agree(expression in expressions()) {
        let mut session = Session::new();
        let compiled = answer(&mut session, &format!("true, X is {expression}"));
        prop_assert_eq!(&answer(&mut session, &format!("X is {expression}")), &compiled);
        prop_assert_eq!(&answer(&mut session, &format!("_E = {expression}, X is _E")), &compiled);
        prop_assert_eq!(&answer(&mut session, &format!("call((true, X is {expression}))")), &compiled);
        let explained = summary(&session.run(&format!("explain({expression})"))[0]);
        match compiled.strip_prefix("X") {
            Some(equals_value) => prop_assert!(explained.ends_with(&format!("{equals_value}\n")), "{}", explained),
            None => prop_assert_eq!(explained, compiled),
        }
    }

    #[test]
    fn any_text_leaves_the_session_answering(pieces in prop::collection::vec(select(PIECES), 0..25)) {
        let mut session = Session::new();
        session.run(&pieces.concat());
        prop_assert_eq!(answer(&mut session, "6 * 7"), "42");
    }
}

const PIECES: &[&str] = &[
    "X", "_", "a", "is", "mod", " ", "\n", ". ", "(", ")", "[", "]", "{", "}", ",", "|", "'", "\"",
    "\\", "%", "/*", "*/", "-", "^", "0'", "0d", "0x", "1", "9.", "e", "r", "$", ":-", "?-", "é",
    "−", "\0", "\u{1b}", "“", "<=", "!",
];

#[test]
fn a_term_of_integers_has_its_value_at_any_depth_and_size() {
    // Up to a depth of 8 and within a machine word, such a term takes a shorter way.
    for depth in 6..12 {
        for first in [1, i64::MAX - 8, i64::MAX] {
            let sum = format!("{first}{}", " + 1".repeat(depth));
            let expected = format!("X = {}", i128::from(first) + depth as i128);
            for query in ["X is #", "_E = #, X is _E", "aggregate_all(sum(#), true, X)"] {
                assert_eq!(answer(&mut Session::new(), &query.replace('#', &sum)), expected);
            }
        }
    }
}
