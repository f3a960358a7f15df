//! Clauses, control, the built-in predicates and files.

use quorem::Session;

use crate::support::{answer, check, folder_with, run_in};

#[test]
fn control() {
    check("
        member(X, [1, 2, 3]), (X > 1, ! ; true) ==> X = 1 ; X = 2
        member(X, [1, 2]), call(!) ==> X = 1 ; X = 2
        _G = !, findall(X, (member(X, [1, 2]), _G), L) ==> L = [1]
        member(X, [1, 2]), _G = !, _G ==> X = 1 ; X = 2
        ( (member(X, [1, 2]), !, X > 1) -> Y = then ; Y = else ) ==> Y = else
        ( X = 1 ; Y = 2 ), Z = X - Y ==> X = 1, Z = 1-Y ; Y = 2, Z = X-2
        p(Z) :- ( fail, X = 1 ; Y = 2 ), Z = X - Y. p(Z) ==> Z = _A-2
        p(A, B, C, L) :- q(C, A, B, A, L). q(A, B, C, D, [A, B, C, D]) :- true. p(1, 2, 3, L) ==> L = [3,1,2,1]
        call((write(early), 1)) ==> type_error(callable,(write(early),1))
        call(_) ==> instantiation_error
        time(member(X, [1, 2])) ==> X = 1 ; X = 2
        call(',', X = 1, Y is X + 1) ==> X = 1, Y = 2
    ");
}

#[test]
fn exceptions() {
    check("
        catch(member(X, [1, 2]), _, true), throw(after) ==> after
        catch((member(X, [1, 2]), (X > 1 -> throw(t) ; true)), t, X = caught), X \\== 1 ==> X = caught
        catch(catch(throw(a), b, X = inner), a, X = outer) ==> X = outer
        findall(X, catch(findall(_, throw(t), _), t, member(X, [1, 2])), L) ==> L = [1,2]
        catch(1 > 1 / 0, error(_, context(Where, _)), true) ==> Where = (/)/2
        catch(between(a, 1, _), error(_, context(Where, _)), true) ==> Where = between/3
        throw(_) ==> instantiation_error
    ");
}

#[test]
fn guards_select_clauses_without_changing_answers() {
    check("
        s(N, neg) :- N < 0. s(N, zero) :- N =:= 0. s(N, pos) :- N > 0. s(-1, A), s(0.0, B), s(2 ^ 70, C) ==> A = neg, B = zero, C = pos
        s(N) :- N < 0. s(_) ==> instantiation_error
        t(_, 1, a) :- true. t(_, 2, b) :- true. t(x, 2, A), t(x, N, a) ==> A = b, N = 1
        v(_, [], a) :- true. v(_, [_], b) :- true. v(_, x, c) :- true. v(0, [1], A), v(0, L, c) ==> A = b, L = x
        u(N) :- write(seen), N < 0. u(1) ; true ==> seen
    ");
}

#[test]
fn a_call_sees_the_clauses_of_its_start() {
    check("
        maplist(assertz, [n(1), n(2), n(3)]), findall(X, (n(X), retractall(n(_))), L) ==> L = [1,2,3]
        maplist(assertz, [n(1), n(2)]), findall(X, (retract(n(X)), asserta(n(0)), assertz(n(9))), L) ==> L = [1,2]
        forall(between(1, 2000, I), assertz(n(I))), aggregate_all(sum(X), (n(X), Y is 2001 - X, retractall(n(Y))), S) ==> S = 2001000
        forall(between(1, 40, I), assertz(n(I, I))), assertz(n(_, any)), asserta(n(7, first)), findall(V, n(7, V), L) ==> L = [first,7,any]
        assertz((p(X) :- retractall(p(_)), forall(between(1, 999, _), (assertz(q), retract(q))), X = done)), p(Y) ==> Y = done
        assertz(k(1)), assertz(k(1.0)), assertz(k(0d1)), assertz(k(100000000000000000000)), _B is 10 ^ 20, k(_B), \\+ k(0d1.0) ==> true
        assertz((a :- 1)) ==> type_error(callable,1)
        assertz(_) ==> instantiation_error
        retract(atom(_)) ==> permission_error(modify,static_procedure,atom/1)
        clause(append(_, _, _), _) ==> permission_error(access,private_procedure,append/3)
    ");
}

#[test]
fn user_functions() {
    check(
        "
        f(0, 1) :- !. f(N, F) :- F is N * f(N - 1). X is f(20) mod 23 ==> X = 11
        f(X, Y) :- member(Y, [X, 9]). X is f(1) + f(2) ==> X = 3
        f(X, Y) :- Y is 2 * X. _E = f(3) + 1, ( _E > f(4) -> X = yes ; X is _E * _E ) ==> X = 49
        rate(0d0.19) :- true. 100 * rate ==> 0d19.00
        abs(_, 0) :- true. abs(-2) ==> 2
        f(1, 2) :- true. f(1) :- true. f(1) ==> true
        f(1, 2) :- true. f(2) ==> evaluation_error(undefined)
        f(_, a) :- true. f(1) ==> type_error(number,a)
        f(X, Y) :- catch(Y is 1 + g(X), _, Y = 0). g(_, _) :- throw(t). 5 + f(1) * 2 ==> 5
        X is succ(1) ==> type_error(evaluable,succ/1)
    ",
    );
}

#[test]
fn a_program_may_replace_any_predicate_outside_iso() {
    check("
        append(_, _, mine) :- true. append([1], [2], A), append([[1], [2]], B) ==> A = mine, B = [1,2]
        member(_, _) :- fail. current_op(P, _, mod), permutation([1], L) ==> P = 400, L = [1]
        main(X) :- between(1, 2, X). between(_, _, mine) :- true. main(X) ==> X = mine
        length(_, 7) :- true. length([], N) ==> N = 7
        atom_length(_, 7) :- true ==> permission_error(modify,static_procedure,atom_length/2)
        op(0, yfx, +). sum_list([1, 2], S) ==> S = 3
        '$bag_add'(x) ==> existence_error(procedure,'$bag_add'/1)
    ");
}

#[test]
fn solutions_and_lists() {
    check(
        "
        bagof(X, fail, L) ==> false
        maplist(assertz, [p(1, f(_)), p(2, g), p(3, f(_))]), bagof(X, p(X, Y), L) ==> Y = g, L = [2] ; Y = f(_A), L = [1,3]
        setof(K-Vs, setof(V, member(K-V, [b-2, a-1, b-1]), Vs), L) ==> L = [a-[1],b-[1,2]]
        findall(X, true, foo) ==> type_error(list,foo)
        aggregate_all(max(N, W), member(N-W, [1-a, 3-b, 3-c]), M) ==> M = max(3,b)
        aggregate_all(min(X), fail, _) ==> false
        aggregate_all(sum(X), fail, S) ==> S = 0
        between(1, 0d2.5, X) ==> X = 1 ; X = 2
        between(1, inf, 5) ==> true
        between(1, 3, 2.0) ==> type_error(integer,2.0)
        succ(_, _) ==> instantiation_error
        length(L, N), N >= 1, ! ==> L = [_A], N = 1
        length([a | b], _) ==> type_error(list,[a|b])
        reverse(L, [1, 2]) ==> L = [2,1]
        permutation(P, [1, 2]) ==> P = [1,2] ; P = [2,1]
        memberchk(a, L) ==> L = [a|_A]
        sort(1, @>, [f(1, a), f(2, b), f(1, c)], L) ==> L = [f(2,b),f(1,a)]
        keysort([a], _) ==> type_error(pair,a)
        functor(T, f, 2), T = f(1, 2) ==> T = f(1,2)
        functor(_, f(x), 1) ==> type_error(atomic,f(x))
        _ =.. [] ==> domain_error(non_empty_list,[])
    ",
    );
}

#[test]
fn copies_of_every_size_keep_their_variables_apart() {
    check("
        length(_Other, 100000), forall(member(N, [3, 300, 30000]), (length(L, N), copy_term(L-L, A-B), A == B, A \\== L, term_variables(A, Vs), length(Vs, N))) ==> true
    ");
}

#[test]
fn text() {
    check(
        "
        atom_concat(A, B, ab) ==> A = '', B = ab ; A = a, B = b ; A = ab, B = ''
        sub_atom(ababa, B, _, A, aba) ==> B = 0, A = 2 ; B = 2, A = 0
        sub_atom(größe, B, 2, 1, S) ==> B = 2, S = öß
        atom_length(_, _) ==> instantiation_error
        atom_chars(X, ['1', '2']) ==> X = '12'
        number_codes(X, \" -0x1f\") ==> X = -31
        number_chars(_, \"1 \") ==> syntax_error(illegal_number)
        atom_number(abc, _) ==> false
        char_code(_, -1) ==> representation_error(character_code)
        term_to_atom([], A), term_to_atom(T, A) ==> A = [], T = []
        term_to_atom(T, 'f(X, Y, X)') ==> T = f(_A,_B,_A)
    ",
    );
}

#[test]
fn format_rounds_exactly_and_lays_out_columns() {
    check("
        format(\"~0f ~0f ~1f ~1f ~1f\", [0.5, -2.5, 0.35, 0d0.35, 7r20]) ==> 1 -3 0.3 0.4 0.4
        format(\"~2f ~2f ~20f\", [-0.001, 10 ^ 25, 0f0.1]) ==> 0.00 10000000000000000000000000.00 0.10000000149011611938
        format(\"~2e ~e ~0e\", [0d999.5, 0, 1.0e-7]) ==> 1.00e+03 0.000000e+00 1e-07
        format(\"~2d ~2D ~D ~8r ~16R\", [-5, 123456789, -1000, 64, -255]) ==> -0.05 1,234,567.89 -1,000 100 -FF
        format(\"~a~s~3c~*c~q~~~n\", [a, \"bc\", 0'x, 2, 0'y, 'A']) ==> abcxxxyy'A'~\\n
        format(\"[~t~w~t~8|]~t~w~5+~`.t~w~4+\", [ab, 1, 2]) ==> [  ab   ]   1...2
        write(abc), format(\"~t~w~6|~nx~t~3+y\", [1]) ==> abc  1\\nx  y
        format(\"~w\", hello) ==> hello
        format(\"~w ~w\", [a]) ==> format('not enough arguments')
        format(\"~w\", [a, b]) ==> format('too many arguments')
        format(\"~d\", [1.0]) ==> type_error(integer,1.0)
    ");
}

#[test]
fn earlier_answers_can_be_recalled() {
    check(
        "
        X is 6 * 7. Y is $X + ans ==> Y = 84
        X = [1, 2]. length($X, N) ==> N = 2
        X = 1. Y=$X ==> Y = 1
        member(X, [1, 2]). $X ==> 2
        X = 5. f(Y) :- Y = $X. X = 6. f(Y) ==> Y = 5
        $X ==> existence_error(variable,'X')
        ans ==> evaluation_error(undefined)
    ",
    );
}

#[test]
fn a_listing_reads_back_as_the_same_program() {
    let program = ":- dynamic sign/2.\n\nsign(N, S) :-\n    (   N < 0\n    ->  S = -1\n    ;   N > 0,\n        !\n    ->  S = 1\n    ;   S = 'no sign'\n    ).\nsign(_, [a, b|_]).\n\n";
    let mut session = Session::new();
    assert!(session.consult("sign.pl", program).is_empty());
    assert_eq!(answer(&mut session, "listing(sign/2)"), program);
}

#[test]
fn consulting_again_replaces_a_file_and_leaves_the_rest() {
    let mut session = Session::new();
    session.consult("a.pl", "p(1). p(2). gone.");
    session.consult("b.pl", "q(1).");
    assert!(session.consult("a.pl", "p(3).").is_empty());
    assert_eq!(answer(&mut session, "p(X), q(Y)"), "X = 3, Y = 1");
    assert_eq!(answer(&mut session, "gone"), "existence_error(procedure,gone/0)");
    assert_eq!(
        answer(&mut session, "assertz(p(4))"),
        "permission_error(modify,static_procedure,p/1)"
    );
}

#[test]
fn a_file_is_a_program() {
    let program = ":- use_module(library(lists)).\n:- initialization(writeln(loaded)).\n:- op(700, xfx, likes).\n\
                   ada likes 7.\nprecision(10).\n7 rem 2.\nX is floor(2.5).\nbroken(.\nlast(one).\n?- precision(P).\n";
    let folder = folder_with(&[("p.pl", program)]);
    let run = run_in(folder.path(), &["p.pl", "-e", "Who likes 7, last(X)"], "");
    assert_eq!(
        (run.status, run.stdout.as_str()),
        (1, "1\nX = 2.0.\nP = 10.\nloaded\nWho = ada, X = one.\n")
    );
    assert!(run.stderr.contains("p.pl:5:1") && run.stderr.contains("p.pl:8:8"), "{}", run.stderr);
}

#[test]
fn a_fact_that_looks_like_a_call_of_your_function_gets_a_warning() {
    let replies = Session::new()
        .consult("p.pl", "twice(X, Y) :- Y is 2 * X.\ntwice(21).\nname(ada, 1).\nname(ada).");
    assert_eq!(
        replies.iter().map(|reply| (reply.line(), reply.warnings().len())).collect::<Vec<_>>(),
        [(2, 1)]
    );
}

#[test]
fn a_file_finds_the_files_beside_it() {
    let folder =
        folder_with(&[("lib/main.pl", ":- consult(rates).\n"), ("lib/rates.pl", "rate(19).\n")]);
    assert_eq!(
        run_in(folder.path(), &[], "consult('lib/main'), rate(X).\n[lib/main], rate(X).").stdout,
        "X = 19.\nX = 19.\n"
    );
}

#[test]
fn a_frame_fits_above_choice_points_wherever_the_stack_ends() {
    for padding in 0..12 {
        let arguments = "_, ".repeat(padding);
        let program = format!(
            "pick({arguments}a) :- true. pick({arguments}b) :- true.
             down(0) :- !. down(N) :- pick({arguments}_), pick({arguments}_), M is N - 1, down(M).
             down(2000), !."
        );
        assert_eq!(answer(&mut Session::new(), &program), "true");
    }
}
