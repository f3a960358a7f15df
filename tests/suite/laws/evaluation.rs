use proptest::prelude::*;
use proptest::sample::select;
use quorem::Session;

use super::*;
use crate::support::{answer, summary};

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
