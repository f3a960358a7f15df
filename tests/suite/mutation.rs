//! `setarg/3` and the global variables, where they meet backtracking, collection and constraints.

use std::process::Command;

use crate::support::{check, finish, run};

#[test]
fn changes_last_as_long_as_they_should() {
    check(
        "T = f(1), ( setarg(1, T, 2), fail ; true ) ==> T = f(1)
        T = f(1), catch((setarg(1, T, g(2)), throw(out)), out, true) ==> T = f(1)
        _T = f(1), copy_term(_T, C), setarg(1, _T, 2) ==> C = f(1)
        setarg(2, f(1), a) ==> false
        p :- functor(T, f, 1), arg(1, T, X), X #> 3, setarg(1, T, 2). p ==> false
        b_setval(v, X), b_getval(v, 3) ==> X = 3
        b_setval(v, 1). b_getval(v, _) ==> existence_error(variable,v)
        nb_setval(v, 1), ( b_setval(v, 2), fail ; nb_getval(v, X) ) ==> X = 1
        b_setval(v, 1), ( nb_setval(v, 2), fail ; b_getval(v, X) ) ==> X = 2
        nb_setval(v, f(1)), nb_getval(v, _), ( nb_setval(v, f(2)), fail ; nb_getval(v, X) ) ==> X = f(2)
        nb_setval(v, f(1)), ( nb_getval(v, _T), nb_setarg(1, _T, 2), fail ; nb_getval(v, X) ) ==> X = f(2)
        nb_setval(v, f(1)), nb_getval(v, _T), setarg(1, _T, 2), nb_getval(v, X) ==> X = f(2)",
    );
}

/// Drawn changes and choice points must leave what a model with copies predicts, also when the heap is
/// collected at every call.
#[test]
fn drawn_changes_agree_with_a_model() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut script = String::from("junk :- numlist(1, 20, _).\n");
    let mut expected = String::new();
    for _ in 0..100 {
        // Three arguments of a term, and two global variables.
        let mut states = vec![[0; 5]];
        script += "_T = t(n(0), n(0), n(0)), b_setval(g3, n(0)), b_setval(g4, n(0))";
        for value in 1..40 {
            let state = states.last_mut().unwrap();
            match random.usize(..9) {
                place @ 0..5 => {
                    state[place] = value;
                    script += &match place {
                        0..3 => format!(", setarg({}, _T, n({value}))", place + 1),
                        _ => format!(", b_setval(g{place}, n({value}))"),
                    };
                }
                5 | 6 => {
                    let copy = *state;
                    states.push(copy);
                    script += ", ( junk";
                }
                _ if states.len() > 1 => {
                    states.pop();
                    script += ", fail ; junk )";
                }
                _ => script += ", junk",
            }
        }
        script += &", fail ; junk )".repeat(states.len() - 1);
        script += ", _T = t(n(A), n(B), n(C)), b_getval(g3, n(D)), b_getval(g4, n(E)).\n";
        let [a, b, c, d, e] = states[0];
        expected += &format!("A = {a}, B = {b}, C = {c}, D = {d}, E = {e}.\n");
    }
    assert_eq!(run(&[], &script).stdout, expected);
    let mut stressed = Command::new(env!("CARGO_BIN_EXE_quorem"));
    assert_eq!(finish(stressed.env("QUOREM_STRESS", "1"), script.as_bytes()).stdout, expected);
}

#[test]
fn a_loop_of_changes_runs_in_constant_memory() {
    let script =
        "count(0, _) :- !. count(N, T) :- setarg(1, T, N), b_setval(v, N), M is N - 1, count(M, T).
        T = f(0), b_setval(v, 0), ( count(500000, T) ; fail ), !.";
    assert_eq!(run(&["--max-memory", "8M"], script).stdout, "T = f(1).\n");
}
