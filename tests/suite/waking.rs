//! Every way of binding a variable wakes what waits for it, and the rest of Prolog respects that.

use std::process::Command;

use crate::support::{QUOREM, check, finish, run};

#[test]
fn each_way_of_binding_wakes() {
    let facts: String = (1..=100).map(|n| format!("many({n}) :- true. ")).collect();
    check(&format!(
        "p(1) :- true. p(5) :- true. X #> 3, p(X) ==> X = 5
        {facts} X #> 99, many(X) ==> X = 100
        assertz(d(1)), assertz(d(5)). X #> 3, d(X) ==> X = 5
        assertz(d(1)), assertz(d(5)). X #> 3, retract(d(X)), findall(_Y, d(_Y), L) ==> X = 5, L = [1]
        p(f(1), a) :- true. p(f(5), b) :- true. X #> 3, p(f(X), Y) ==> X = 5, Y = b
        p([1|_]) :- true. p([5|_]) :- true. X #> 3, p([X]) ==> X = 5
        same(X, X) :- true. X #> 3, same(X, 1) ==> false
        X #> 3, X is 1 + 1 ==> false
        X #> 3, atom_length(abc, X) ==> false
        X #> 3, length([a], X) ==> false
        X in 2..3, once(length(_, X)) ==> X = 2
        X #> 3, memberchk(X, [1, 2, 7, 8]) ==> X = 7
        X #> 3, memberchk(X-Y, [1-a, 7-b]) ==> X = 7, Y = b
        X #> 3, arg(1, f(2), X) ==> false
        X #> 3, catch(catch(throw(1), X, Y = inner), _, Y = outer), X = 4 ==> X = 4, Y = outer
        sum(0, S, S) :- !. sum(N, A, S) :- N > 0, B is A + N, M is N - 1, sum(M, B, S). S #< 100, sum(9000, 0, S) ==> false
        f(0, 0) :- !. f(N, F) :- M is N - 1, f(M, G), F is G + 1. F #= Y + 1, f(9000, F) ==> F = 9000, Y = 8999"
    ));
}

#[test]
fn a_test_takes_its_other_branch_when_a_woken_goal_fails() {
    check(
        "X in 4..5, ( X = 1 -> Y = then ; Y = else ) ==> Y = else, X in 4..5
        X in 4..5, ( X = 4 -> Y = then ; Y = else ) ==> X = 4, Y = then
        X in 4..5, A = f(Z, X), B = f(9, 1), ( A = B -> fail ; var(Z) ), X = 4, Z = 0 ==> X = 4, A = f(0,4), Z = 0, B = f(9,1)
        X in 4..5, X \\= 1, \\+ X = 2 ==> X in 4..5
        X in 4..5, X \\= 4 ==> false
        dif(X, a), f(X) \\= f(a) ==> dif(X,a)
        p(1, one) :- !. p(_, other) :- true. X in 4..5, p(X, Y) ==> Y = other, X in 4..5
        p(X, X) :- !, write(same). p(_, _) :- write(other). dif(A, B), p(A, B) ==> other
        X in 0..9, ( X #> 20 -> Y = then ; X #> 7 -> Y = middle ; Y = else ) ==> Y = middle, X in 8..9
        p(X, Y) :- ( X #> 3, X #< 2 -> Y = 1 ; Y = 2 ). X in 0..9, p(X, Y) ==> Y = 2, X in 0..9",
    );
}

#[test]
fn goals_wake_after_the_whole_unification_and_keep_their_alternatives() {
    check(
        "p(1, f(2)) :- true. freeze(X, write(Y)), p(X, f(Y)) ==> 2
        p(1, 2) :- true. freeze(X, write(Y)), p(X, Y) ==> 2
        q(X, Y) :- f(X, g(Y)) = f(1, g(2)). freeze(X, write(Y)), q(X, Y) ==> 2
        p(1, f(a)) :- true. freeze(X, write(woken)), \\+ p(X, f(b)), X = 2 ==> woken
        w([], []) :- true. w([a|T], [b|R]) :- w(T, R). freeze(X, member(Y, [1, 2])), w([X, a], L) ==> X = a, Y = 1, L = [b,b] ; X = a, Y = 2, L = [b,b]
        p(a) :- !. freeze(X, member(Y, [1, 2])), p(X) ==> X = a, Y = 1
        freeze(X, member(Y, [1, 2])), ( X = a -> true ; true ) ==> X = a, Y = 1
        freeze(X, write(a)), freeze(X, write(b)), freeze(Y, write(c)), X = Y, write(-), Y = 1 ==> -abc
        freeze(X, write(fixed)), X in 1..5, X #> 4 ==> fixed
        catch((freeze(X, throw(up)), X = 1), Ball, true) ==> Ball = up
        when((nonvar(X) ; nonvar(Y)), write(once)), X = 1, Y = 2 ==> once
        when(?=(X, Y), write(known)), X = Y ==> known
        dif(X, X) ==> false
        dif(f(X, Y), f(Y, X)), X = Y ==> false
        dif(f(X, Y), f(1, 2)), Y = 3 ==> Y = 3
        dif(X, Y), X = Z, Y = W, Z = W ==> false
        dif(X, Y), X #= Y ==> false",
    );
}

#[test]
fn copies_keep_constraints_and_clauses_drop_them() {
    check(
        "_X #< _Y, _Y in 0..2, copy_term(_X, C), _X = 0, _Y = 1, C = 2 ==> false
        bagof(_X, (_X in 1..2 ; _X in 5..6), [A, B]) ==> A in 1..2, B in 5..6
        dif(X, a), nb_setval(k, X), nb_getval(k, a) ==> false
        X in 1..2, assertz(p(X)), X = 1, p(9) ==> X = 1
        X in 1..2, copy_term(X, Y, G), X = 1 ==> X = 1, G = [in(Y,..(1,2))]
        :- table n/1. n(X) :- between(1, 3, X). _X #> 2, n(_X), findall(_Y, n(_Y), L) ==> L = [1,2,3]
        :- table n/1. n(X) :- X in 1..3. n(_A), _A = 1, n(B) ==> B in 1..3
        X in 1..4, foreach(between(1, 3, _N), X #\\= _N) ==> X = 4
        X in 1..2, Y = f(X). Z = $Y ==> existence_error(variable,'Y')
        p :- X #> Y, Y #> X. p ==> _A#<_B, _B#<_A
        p :- _ in 1..2. p ==> true",
    );
}

#[test]
fn constraints_on_known_values_take_only_integers() {
    check(
        "p(X, Y, Z) :- Z #= X + Y. p(0.5, 0.5, _) ==> domain_error(clpfd_expression,0.5)
        p(X, Y, Z) :- Z #= X + Y. p(1r2, 1r2, _) ==> domain_error(clpfd_expression,1r2)
        p(X, Y, Z) :- Z #= X + Y. p(1 + 1, 2 * 3, Z), p(1, 2, W + 1) ==> Z = 8, W = 2
        p(X, Y) :- X #< Y. p(1.0, 2.0) ==> domain_error(clpfd_expression,1.0)
        p(X) :- X > 0. p(X) :- X #> 0. p(1.5), fail ==> domain_error(clpfd_expression,1.5)
        p(X, Y) :- Y #= 6 // X. p(0, _) ==> false
        up(0, A, A) :- !. up(N, A, R) :- B #= A * 3, M #= N - 1, up(M, B, R). up(900, 1, _R), _R =:= 3^900 ==> true
        up(0, A, A) :- !. up(N, A, R) :- B #= A + 1, M #= N - 1, up(M, B, R). up(900, 0.5, _) ==> domain_error(clpfd_expression,0.5)
        up(0, A, A) :- !. up(N, A, R) :- B #= A + 1, M #= N - 1, up(M, B, R). up(900, A, 1000) ==> A = 100
        X + Y #= 4, X = Y ==> X = 2, Y = 2
        X in 1..3, X = a ==> type_error(integer,a)
        :- op(700, xfx, #=). X #= X :- true. p(A) :- A #= 1 + 1. p(B) ==> B = 1+1",
    );
}

#[test]
fn posting_ends_on_vast_domains() {
    for goals in [
        "X #> Y, Y #> X, X #> 0",
        "X #> X * X, X #> 1",
        "X #> X ^ X, X #> 1",
        "X #> ((X * X) ^ 9) ^ 9, X #> 1",
        "[X, Y] ins 0..10000000000000000, X #> Y, Y #> X",
        "[X, Y] ins 0..sup, 2 * X #= 2 * Y + Z, Z = 1",
    ] {
        let ran = run(&["-e", goals], "");
        assert!(ran.stderr.is_empty() && ran.stdout != "true.\n", "{goals}: {ran:?}");
    }
    check("X #> Y, Y #> X, X #> 0, X = 1000 ==> false");
}

#[test]
fn a_loop_with_constraints_runs_in_constant_memory() {
    let script = "\
        step(0, _) :- !.
        step(N, X) :- Y #= X + 1, dif(Y, Z), ( Y #> 0 -> true ; true ), X #= N, Z = a, W in 0..N \\/ 0, M is N - 1, step(M, W).
        loop(0) :- !.
        loop(N) :- A #< B, freeze(A, true), B in 1..2, A #> 0, M is N - 1, loop(M).
        :- loop(300000), step(300000, _), write(done).";
    let ran = run(&["--max-memory", "8M"], script);
    assert_eq!((&*ran.stdout, &*ran.stderr), ("done", ""));
}

#[test]
fn so_does_one_that_spends_nearly_all_its_time_under_a_passing_choice_point() {
    let script = "\
        idle(0) :- !.
        idle(N) :- atom(a), M is N - 1, idle(M).
        loop(0) :- !.
        loop(N) :- X #> N, X #< N + 9, once((label([X]), idle(200))), M is N - 1, loop(M).
        :- loop(50000), write(done).";
    let ran = run(&["--max-memory", "8M"], script);
    assert_eq!((&*ran.stdout, &*ran.stderr), ("done", ""));
}

#[test]
fn the_solver_meets_the_limits() {
    for (goals, resource) in [
        ("length(L, 2000), L ins 1..2000, all_pairs(L)", "memory"),
        ("length(L, 30), L ins 1..29, all_different(L), label(L)", "time"),
        ("X #= 7 ^ Y, Y = 100000000000", "digits"),
    ] {
        let script = format!(
            "all_pairs([]). all_pairs([X|T]) :- maplist(#\\=(X), T), all_pairs(T). {goals}. X #= 1 + 1."
        );
        let timeout = if resource == "time" { "0.2" } else { "60" };
        let ran = run(&["--max-memory", "16M", "--timeout", timeout], script);
        assert!(ran.stderr.contains(&format!("resource_error({resource})")), "{ran:?}");
        assert_eq!(ran.stdout, "X = 2.\n");
    }
}

#[test]
fn woken_goals_survive_a_collection_at_every_call() {
    let script = "\
        double(In, Out) :- freeze(In, ( In = [X|Xs] -> Y #= 2 * X, Out = [Y|Ys], double(Xs, Ys) ; Out = [] )).
        fill(0, []) :- !.
        fill(N, [N|T]) :- M is N - 1, fill(M, T).
        :- double(A, B), double(B, C), fill(60, A), sum_list(C, S), write(S).";
    let ran = finish(Command::new(QUOREM).env("QUOREM_STRESS", "1"), script.as_bytes());
    assert_eq!(ran.stdout, (4 * 60 * 61 / 2).to_string());
}

#[test]
fn errors_say_what_to_do() {
    for (query, words) in [
        ("X #> 0, label([X])", "X has no finite domain"),
        ("X #= 1.5", "solve/2"),
        ("X #= 7 / 2", "divide with //"),
        ("X #<= 2", "write #=<"),
        ("X #>-1", "put a space before the minus"),
        ("X in 1-5", "1..9"),
        ("X in 1..2, labeling([fast], [X])", "leftmost"),
        ("circuit([_, _])", "not built in"),
        ("use_module(library(clpq))", "not built in"),
    ] {
        let ran = run(&["-e", query], "");
        assert!(ran.status == 1 && ran.stderr.contains(words), "{query}: {ran:?}");
    }
    assert!(run(&["--iso"], "X #= 1.").stderr.contains("run without --iso"));
}

#[test]
fn a_file_that_only_mentions_what_is_missing_loads() {
    let program = ":- use_module(library(clpq)).\ntour(L) :- circuit(L).\nmain :- write(ran).";
    let folder = crate::support::folder_with(&[("a.pl", program)]);
    let ran = crate::support::run_in(folder.path(), &["a.pl", "-g", "main"], "");
    assert_eq!(
        (ran.status, &*ran.stdout, ran.stderr.matches("not built in").count()),
        (0, "ran", 1)
    );
}

#[test]
fn the_operators_change_no_earlier_text() {
    check(
        "X = in(a, ..(1, 2)) ==> X = in(a,..(1,2))
        :- use_module(library(clpfd)). X = in(a, ..(1, 2)) ==> X = (a in 1..2)
        X = [#, #\\, in, - in] ==> X = [#,#\\,in,-in]
        #X #= #Y + 1, Y = 1 ==> X = 2, Y = 1",
    );
    crate::support::calculates(
        "in = 2.54\\n12 in - 1 ==> in = 2.54.\\n29.48
        3 in 1..5 ==> true.
        X in -2..2, X #> 1 ==> X = 2.",
    );
}

#[test]
fn a_negation_may_precede_a_sign_or_another_negation() {
    check(
        "X in -3.. -2, #\\ -3 #= X ==> X = -2
        X in 2..3, #\\ - X #= -3 ==> X = 2
        B #<==> #\\ #\\ Y #= 1, Y = 1 ==> B = 1, Y = 1
        X = [#\\, -], length(X, N), X = [_, Y] ==> X = [#\\,-], N = 2, Y = (-)",
    );
}

#[test]
fn a_bound_that_creeps_stays_short() {
    for query in ["2^X #= X", "X #> 1, X*X #< X", "X #> 1, X^3 #= Y, X #> Y"] {
        let ran = run(&["-e", query], "");
        assert!((1..1000).contains(&ran.stdout.len()), "{query} gave {}", ran.stdout);
    }
}
