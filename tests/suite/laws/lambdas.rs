//! A compiled lambda means what copying and calling it means.

use proptest::prelude::*;
use proptest::sample::select;
use quorem::Session;

use super::seeded;
use crate::support::{answer, check};

/// The meaning of a lambda, in plain Prolog.
const REFERENCE: &str = "
    by_copy(Free/Parameters, Body, A, B) :- !,
        copy_term(Free/Parameters-Body, Free/[A, B]-Goal), call(Goal).
    by_copy(Parameters, Body, A, B) :- by_copy([]/Parameters, Body, A, B).";

fn terms() -> impl Strategy<Value = String> {
    let leaves =
        select(&["_X", "_Y", "F", "G", "_L", "1", "2", "a", "2^70", "1180591620717411303424"][..]);
    leaves.prop_map(String::from).prop_recursive(2, 3, 2, |inner| {
        (inner.clone(), select(&["+", "*"][..]), inner)
            .prop_map(|(a, op, b)| format!("({a} {op} {b})"))
    })
}

/// Bodies, with lambdas inside them. `LAMBDA` stands for the name that makes one.
fn bodies() -> impl Strategy<Value = String> {
    let relation = (terms(), select(&["=", "=", "is", "<", "==", "\\=="][..]), terms())
        .prop_map(|(a, op, b)| format!("{a} {op} {b}"));
    let leaves = prop_oneof![4 => relation, 1 => select(&["!", "true", "member(_Y, [1, F])", "var(G)"][..]).prop_map(String::from)];
    leaves.prop_recursive(3, 6, 2, |inner| {
        prop_oneof![
            (inner.clone(), select(&[",", ";", "->"][..]), inner.clone())
                .prop_map(|(a, op, b)| format!("({a} {op} {b})")),
            inner.clone().prop_map(|goal| format!("\\+ {goal}")),
            (heads(), inner).prop_map(|(head, body)| format!(
                "maplist(LAMBDA({head}, ({body})), [_X, 3], [_Y, _])"
            )),
        ]
    })
}

fn heads() -> impl Strategy<Value = &'static str> {
    select(
        &[
            "[_X, _Y]",
            "[_X, _Y]",
            "F/[_X, _Y]",
            "{F, G}/[_X, _Y]",
            "[_X, _X]",
            "G/[1, _Y]",
            "[F, _Y]",
        ][..],
    )
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_lambda_gives_the_solutions_of_its_copy(
        head in heads(),
        body in bodies(),
        before in select(&["true", "F = 2", "member(F, [1, 2, _, 1 + 1])", "F = G", "member(G, [f(_L), 5])"][..]),
        items in select(&["[1, 2, 1]", "[F, 1, G]", "[_X, _L, 2]"][..]),
    ) {
        // The lambda is built before its variables are bound, so it keeps its address while they change.
        let goal = format!("_Lambda = LAMBDA({head}, ({body})), {before}, maplist(_Lambda, {items}, Ys)");
        let query = format!(
            "set_prolog_flag(occurs_check, true).
             findall(F-G-Ys, limit(20, catch(({goal}), error(Ys, _), true)), _All), numbervars(_All, 0, _), All = _All."
        );
        let mut session = Session::new();
        session.run(REFERENCE);
        let expected = answer(&mut session, &query.replace("LAMBDA", "by_copy"));
        prop_assert!(expected.contains("All = "), "{}", expected);
        prop_assert_eq!(answer(&mut session, &query.replace("LAMBDA", "'>>'")), expected, "{}", goal);
    }
}

#[test]
fn lambdas_that_are_not_compiled_or_whose_code_is_dropped_still_run() {
    check(
        "maplist([_G]>>_G, [true, X = 1]) ==> X = 1
         call([_X]>>succ(_X), 1, Y) ==> Y = 2
         numlist(1, 200, _L), include([_X]>>memberchk(_X, _L), [0, 200, 201], Y) ==> Y = [200]
         '>>'(_, _, own) :- true. maplist([_X]>>fail, [Y]) ==> Y = own
         _F = [_X, _Y]>>(_Y is _X + 1), forall((between(1, 1500, _N), call(_F, _N, _M), atom_concat(f, _N, _Name), \
             _T =.. [_Name, _Z]), (call([_Z, _W]>>(_W = _T), _M, _R), arg(1, _R, _M))) ==> true",
    );
}
