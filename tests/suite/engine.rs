//! How clauses are found, owned and compiled, on both sides of each change of method.

use quorem::{Options, Session};

use crate::support::{answer, check, folder_with, run, run_in, turning_script};

fn with_little_memory() -> Session {
    let mut options = Options::default();
    options.max_memory = 8 << 20;
    Session::with_options(options)
}

#[test]
fn a_call_that_one_clause_matches_leaves_no_choice() {
    for count in [2, 8, 9, 16, 17, 63, 64, 65, 300] {
        for key in ["k#", "#", "f(#, x)", "#.5", "0d#.0", "#r1009", "1000000000000000000000#"] {
            let key = |n: usize| key.replace('#', &n.to_string());
            let rules: String =
                (1..=count).map(|n| format!("step(S, {}, T) :- T is S + {n}. ", key(n))).collect();
            let script = format!(
                "{rules} go(0, S, S) :- !. go(N, S, U) :- step(S, {}, T), M is N - 1, go(M, T, U). go(200000, 0, S)",
                key(1)
            );
            assert_eq!(
                answer(&mut with_little_memory(), &script),
                "S = 200000",
                "{count} of {}",
                key(1)
            );
        }
    }
}

#[test]
fn a_counter_in_the_database_takes_no_room() {
    let script = "assertz(c(0)), ( between(1, 300000, _), retract(c(N)), M is N + 1, assertz(c(M)), fail ; c(Last) )";
    assert_eq!(answer(&mut with_little_memory(), script), "Last = 300000");
}

#[test]
fn retract_sees_the_clauses_of_its_start() {
    check("
        maplist(assertz, [i(1), i(2), i(3)]), findall(X, (retract(i(X)), ignore(retract(i(2)))), L) ==> L = [1,2,3]
        assertz((run(X) :- X)), clause(run(a), B) ==> B = call(a)
    ");
}

#[test]
fn a_file_owns_its_clauses_and_no_others() {
    let folder = folder_with(&[
        ("a.pl", ":- dynamic(r/1). r(a). s(1)."),
        ("b.pl", ":- dynamic(r/1). r(b). :- retractall(seen(none))."),
    ]);
    let script = "assertz(seen(1)), [a, b, b, a], findall(X, r(X), L), seen(Y).\ns(2) :- true.\n";
    let ran = run_in(folder.path(), &[], script);
    assert_eq!(ran.stdout, "L = [b,a], Y = 1.\n");
    assert!(ran.stderr.contains("warning") && ran.stderr.contains("a.pl"), "{}", ran.stderr);
}

#[test]
fn operands_run_from_left_to_right() {
    check("f(X, X) :- write(X). go :- A = f(1), _ is A + f(2) * f(3). go ==> 123");
}

#[test]
fn wide_and_long_clauses_run_like_small_ones() {
    for arity in [6, 7, 8, 9, 300] {
        let script = turning_script(arity, "a", 5);
        assert_eq!(answer(&mut Session::new(), &script), "R = a5");
    }
    for length in [10, 500, 5000, 70_000] {
        let chain: String = (0..length).map(|n| format!("X =:= {n} -> Y = {n} ; ")).collect();
        let steps: String = (0..length).map(|n| format!("X{} is X{n} + 1, ", n + 1)).collect();
        let script = format!(
            "p(X, Y) :- {chain} Y = none. q(X0, R) :- {steps} R = X{length}. p({length} - 1, A), p(-1, B), q(0, C)"
        );
        assert_eq!(
            answer(&mut Session::new(), &script),
            format!("A = {}, B = none, C = {length}", length - 1)
        );
    }
}

/// A clause that needs more than 32,768 slots is run as data.
#[test]
fn a_clause_may_fill_its_frame() {
    for count in 32_762..32_770 {
        let bindings: String = (0..count).map(|n| format!("X{n} = {n}, ")).collect();
        let uses: String = (0..count).map(|n| format!("X{n} == {n}, ")).collect();
        let script = format!("p(A, R) :- {bindings} {uses} R = A. p(whole, R)");
        assert_eq!(answer(&mut Session::new(), &script), "R = whole", "{count}");
    }
}

/// A last call's arguments are made in the places of the clause's own.
#[test]
fn backtracking_finds_the_arguments_as_they_were() {
    check("
        q(z, _) :- fail. p([_|T], R) :- q(T, R). p(L, L) :- true. p([a,b], R) ==> R = [a,b]
        q(X, X) :- true. p(N, R) :- ( M is N + 1 ; M is N + 2 ), q(M, R). findall(R, p(1, R), L) ==> L = [2,3]
        q(X, X) :- true. p(N, R) :- member(K, [1,2]), M is N * K, q(M, R). findall(R, p(5, R), L) ==> L = [5,10]
        q(X, X) :- true. p(N, R) :- M is N + 1, q(M, R). p(N, N) :- true. findall(R, p(1 + 1, R), L) ==> L = [3,1+1]
        q(A, B, A-B) :- true. p(A, B, R) :- C is B + 1, D is A + 1, q(C, D, R). p(1, 10, R) ==> R = 11-2
    ");
}

/// Work in proportion to the square of these sizes would take hours.
#[test]
fn nothing_is_quadratic() {
    for goal in [
        "length(L, 500000), maplist(=(é), L), atom_chars(A, L), forall(between(0, 499999, I), (sub_atom(A, I, 1, _, é), atom_length(A, _)))",
        "numlist(1, 1000000, L), forall(between(1, 500000, _), \\+ unify_with_occurs_check(X, f(X))), L = [_|_]",
        "forall(between(1, 300000, I), assertz(m(a, I-1, I))), forall(between(1, 300000, I), (m(a, I-1, J), m(_, _, J)))",
    ] {
        let ran = run(&["--timeout", "100", "-g", goal], "");
        assert_eq!((ran.status, &*ran.stderr), (0, ""), "{goal}");
    }
}

#[test]
fn details_of_iso() {
    check(
        "
        bagof(X, (true, _Y^member(X-_Y, [1-a])), L) ==> L = [1]
        number_chars(X, ['-', ' ', '7']) ==> X = -7
        write_term(f(X, Y), [variable_names(['X' = X, 'Why' = Y])]) ==> f(X,Why)
        X is '$compare'(1, 2) ==> type_error(evaluable,'$compare'/2)
    ",
    );
}
