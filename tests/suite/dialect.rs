//! What programs written for SWI-Prolog need: the warnings, control, grammar rules, tables and input.

use crate::support::{check, folder_with, run, run_in};

fn warnings(arguments: &[&str], script: &str) -> usize {
    run(arguments, script).stderr.lines().filter(|line| line.starts_with("warning")).count()
}

#[test]
fn each_surprise_gets_one_warning() {
    for script in [
        "0 is 6 / 2 mod 3.",
        "X is 4 / 2, f(X) = f(2).",
        "X is 4 / 2, ( X = 2 -> true ; true ).",
        "X is 4 / 2, member(X, [1, 2]).",
        "X is 4 / 2, memberchk(X, [1, 2]).",
        "p(2) :- true. X is 4 / 2, p(X).",
        "p(1) :- true. p(2) :- true. p(3) :- true. X is 4 / 2, p(X).",
        "assertz(p(2)), X is 4 / 2, p(X).",
        "p(0) :- !. p(_) :- true. forall(between(1, 99, _), p(0.0)).",
        "X is (2 ^ 54 + 2) / 2.",
        "E = 3 ** 35, X is E.",
        "0d1 * 0.1.",
        "0d0.1 =:= 0.1.",
    ] {
        assert_eq!(
            [
                warnings(&[], script),
                warnings(&[], &format!("set_prolog_flag(warnings, false). {script}"))
            ],
            [1, 0],
            "{script}"
        );
    }
    assert_eq!(warnings(&["--decimal"], "1 / 3. 1 / 4."), 1);
    assert_eq!(warnings(&[], &"0 is 0.0.\n".repeat(9)), 5);
}

#[test]
fn code_that_means_it_gets_none() {
    let script = "1 == 1.0. 1 \\= 1.0. 1 =:= 1.0. 1 = 2.0. 2 ** 60. 2 ^ 54 / 2. 1 / 3. 0d2 * 0.5. decimal(0.1, 30). 2.0 ** 70.
        kind(0, exact) :- true. kind(0.0, float) :- true. kind(0.0, K). explain(0d1 * 0.1).";
    assert_eq!(
        [
            warnings(&[], script),
            warnings(&["--swi"], "0 is 0.0."),
            warnings(&["--iso"], "0 is 0.0.")
        ],
        [0; 3]
    );
}

#[test]
fn soft_cut_and_cleanup() {
    check(
        "
        ( member(X, [1, 2]) *-> Y = then ; Y = else ) ==> X = 1, Y = then ; X = 2, Y = then
        _G = ( fail *-> X = then ; X = else ), _G ==> X = else
        p(X) :- ( member(X, [1, 2]) *-> ! ; true ). p(X) ==> X = 1
        setup_call_cleanup(write(a), member(X, [1, 2]), write(z)), write(X), fail ; true ==> a1z2
        p :- call_cleanup(member(_, [1, 2]), write(z)), write(a), !, write(b). p ==> azb
        catch(( call_cleanup(member(_, [1, 2]), write(z)), throw(t) ), t, write(c)) ==> zc
        catch(call_cleanup(throw(t), write(z)), t, write(c)) ==> zc
        \\+ call_cleanup(fail, write(z)) ==> z
        catch(with_output_to(atom(_), ( write(lost), throw(t) )), t, write(kept)) ==> kept
        findall(L, findnsols(2, X, between(1, 3, X), L), Ls) ==> Ls = [[1,2],[3]]
    ",
    );
    assert_eq!(run(&["-g", "call_cleanup(member(_, [1, 2]), write(z))"], "").stdout, "z");
}

#[test]
fn the_new_operators_change_no_older_reading() {
    check(
        "
        X = table - 1, Y = table(a), X =.. L ==> X = table-1, Y = table(a), L = [-,table,1]
        current_op(_, _, *->) ==> false
    ",
    );
}

#[test]
fn grammar_rules() {
    check(
        r#"
        ab --> [] | "a", ab, [b]. phrase(ab, [a, a, b, b]), \+ phrase(ab, [a]) ==> true
        peek(X), [X] --> [X]. phrase(peek(X), [1, 2], R) ==> X = 1, R = [1,2]
        n(N) --> [N], { N > 0 }, !. n(0) --> \+ [a], call(rest). rest(_, []) :- true. phrase(n(N), [-1]) ==> N = 0
        twice(G) --> G, G. phrase(twice([X]), [7, Y]) ==> X = 7, Y = 7
        bad --> 1. ==> type_error(callable,1)
    "#,
    );
    assert!(run(&[], "s --> [a],\n  missing.\nphrase(s, [a]).").stderr.contains("stdin:2:3"));
}

#[test]
fn tables_remember_and_refuse_a_cycle() {
    check("
        :- table f/2. f(N, F) :- N < 2, F = N. f(N, F) :- N > 1, F is f(N - 1) + f(N - 2). f(90) ==> 2880067194370816120
        :- table p/1. p(X) :- member(X, [1, 2, 1]). findall(X, p(X), L) ==> L = [1,2]
        :- table p/1. p(X) :- p(X). catch(p(1), _, true), p(1) ==> permission_error(access,procedure,p(1))
        :- table p/0. p :- throw(t). catch(p, t, true), p ==> t
    ");
}

#[test]
fn a_map_stays_sorted_and_shallow() {
    check("
        put(K, A, B) :- put_assoc(K, A, K, B). del(K, A, B) :- del_assoc(K, A, _, B). \
        numlist(1, 1000, _L), random_permutation(_L, _P), foldl(put, _L, t, _M), length(_Gone, 900), append(_Gone, _Left, _P), \
        foldl(del, _Gone, _M, _N), assoc_to_keys(_N, _Keys), msort(_Left, _Keys), arg(3, _M, H), arg(3, _N, _G), _G < 10 ==> H = 10
    ");
}

#[test]
fn conditions_choose_what_is_read() {
    let script = ":- if(fail). 1. :- if(true). 2. :- endif. not read. :- elif(true). 3. :- else. 4. :- endif. 5.";
    let ran = run(&[], script);
    assert_eq!((&*ran.stdout, ran.status), ("3\n5\n", 0));
    assert!(
        run(&[], ":- if(true).").stderr.contains("no :- endif") && run(&[], ":- else.").status == 1
    );
}

#[test]
fn a_script_and_its_reads_share_standard_input() {
    let script = "read(X).\nf(1). read_line_to_string(user_input, _S), atom_string(A, _S).\n a line\nread(Y).";
    assert_eq!(run(&[], script).stdout, "X = f(1).\nA = ' a line'.\nY = end_of_file.\n");
}

#[test]
fn trace_shows_each_step_until_notrace() {
    let ran = run(&[], "p(0) :- !. p(N) :- M is N - 1, p(M). trace. p(1). p(a). notrace. p(0).");
    assert!(ran.stderr.starts_with("call: p(1)\n  exit: 0 is 1-1\n  call: p(0)\n  exit: p(0)\nexit: p(1)\ncall: p(a)\nerror"), "{ran:?}");
    assert_eq!(ran.stderr.matches("call: p(0)").count(), 1);
}

#[cfg(target_os = "linux")]
#[test]
fn the_prompt_reads_and_makes() {
    let home = folder_with(&[("r.pl", "r(1).")]);
    let mut terminal = crate::support::terminal::Terminal::open(home.path(), &["r.pl", "-i"], &[]);
    terminal
        .press("read(X).\r")
        .ends_with("|:")
        .press("f(\r1).\r")
        .ends_with("X = f(1).\n?-")
        .answers("make.", "true.");
    std::fs::write(home.path().join("r.pl"), "r(2).").unwrap();
    terminal.press("make.\r").ends_with("again\ntrue.\n?-").answers("r(X).", "X = 2.");
}

#[test]
fn a_library_is_there_or_refused() {
    let folder = folder_with(&[("own.pl", ":- module(own, [one/1]). one(1).")]);
    assert_eq!(
        run_in(folder.path(), &["-e", "use_module([library(assoc), own]), own:one(X)"], "").stdout,
        "X = 1.\n"
    );
    assert_eq!(run(&["-g", "use_module(library(ugraphs))"], "").status, 1);
}

#[test]
fn a_power_that_is_only_printed_and_printed_right_gets_no_warning() {
    let warns = |query| run(&["-e", query], "").stderr.contains("too large to be exact");
    assert!(!warns("10 ** 23"));
    assert!(["10 ** 23 mod 7", "X is 10 ** 23", "3 ** 35"].into_iter().all(warns));
}

#[test]
fn a_number_under_a_soft_cut_is_a_type_error() {
    for number in ["1", "100000000000000000000", "1r3"] {
        for goal in ["(N *-> true)", "(N *-> true ; true)", "(true *-> N)"] {
            let query = format!(
                "N = {number}, catch(call({goal}), error(E, _), true), E = type_error(callable, _)"
            );
            assert_eq!(run(&["--test", &query], "").status, 0, "{query}");
        }
    }
}

#[test]
fn many_variables_are_each_found_once() {
    check("length(_L, 200), term_variables(_L-_L, _M), _M == _L ==> true");
}

#[test]
fn a_whole_float_that_misses_a_key_or_spoils_a_product_gets_a_warning() {
    for (script, count) in [
        ("list_to_assoc([1-a, 2-b, 3-c, 4-d, 5-e], A), get_assoc(3.0, A, _).", 1),
        ("list_to_assoc([(1-3.0)-a, (2-1)-b], A), del_assoc(1-3, A, _, _).", 1),
        ("ord_memberchk(2, [1, 2.0, 3]).", 1),
        ("ord_subset([2.0], [1, 2]).", 1),
        ("list_to_assoc([3.0-a, 3-b], A), get_assoc(3, A, _).", 0),
        ("ord_memberchk(2.5, [2, 3]).", 0),
        // 3 * 3002399751580331 is 2^53 + 1.
        ("X is 3.0 * 3002399751580331.", 1),
        ("X is 3.0 * 3002399751580330.", 0),
        ("X is 2.0 * 2 ^ 70.", 0),
        ("X is 3 ^ 40 / 3.0.", 1),
        ("X is 2.5 * 3 ^ 40.", 0),
        ("f(0, F, F) :- !. f(N, A, F) :- B is N * A, M is N - 1, f(M, B, F). f(18, 1.0, _).", 0),
        ("f(0, F, F) :- !. f(N, A, F) :- B is 3 * A, M is N - 1, f(M, B, F). f(600, 1.0, _).", 1),
    ] {
        assert_eq!([warnings(&[], script), warnings(&["--swi"], script)], [count, 0], "{script}");
    }
}

/// The answers are SWI-Prolog's.
#[test]
fn the_dialect_follows_swi_prolog_in_small_things() {
    let cases = "X is (-8) ** 2r3 ==> X = 4
        X is 8 ^ -1r3 ==> X = 1r2
        X is 2.0 ** 0 ==> X = 1
        X is -4 ** 1r2 ==> evaluation_error(undefined)
        X is min(2, 2.0) ==> X = 2.0
        X is copysign(1r2, -1) ==> X = -1r2
        X is - 2 ^ 2 ==> X = -4
        atom_number(' 7', _) ==> false
        print(-(1)) ==> - 1
        msort([f(x), a, \"b\", 1], X), \"s\" =.. Y ==> X = [1,\"b\",a,f(x)], Y = [\"s\"]
        write_canonical([a + 1]) ==> [+(a,1)]
        format('~2f', [-0.001]) ==> -0.00
        writef('%t %d \\\\65', ['A', 1 + 2]) ==> 'A' +(1,2) A";
    let in_dialect = |case: &str| format!("set_prolog_flag(dialect, swi). {}\n", case.trim());
    check(&cases.lines().map(in_dialect).collect::<String>());
    assert!(run(&["-g", "writef('%z', [1])"], "").stderr.contains("no directive %z"));
}

#[test]
fn flags_and_forms_that_other_prologs_have() {
    assert_eq!(run(&["-c", "12'345"], "").stdout, "");
    check(
        "X is 36'zz + 2'101 ==> X = 1300
        format('~a~t~4|~@~t~8|~@', [a, write(b), format('~@', write(c))]) ==> a   b   c
        format('a~@', [fail]) ==> false
        aggregate_all(r(count, max(_X), bag(_X)), member(_X, [2, 1]), R) ==> R = r(2,2,[2,1])
        aggregate_all(r(count, most), true, _) ==> domain_error(aggregate_spec,r(count,most))
        nth1(3, [a|T], x), T = [b, _, c] ==> T = [b,x,c]
        set_prolog_flag(prefer_rationals, true). X is 2 / 6 + 2 ^ -1, Y is 4 / 2, Z is 2 ** 3 ==> X = 5r6, Y = 2, Z = 8
        :- table h/1. h(X) :- X is 1 / 2. h(_), set_prolog_flag(prefer_rationals, true), h(X) ==> X = 1r2
        set_prolog_flag(unknown, fail). p(X) :- ( q ; X = 1 ). G = q(1), \\+ G, p(X) ==> G = q(1), X = 1
        set_prolog_flag(max_arity, 1) ==> permission_error(modify,flag,max_arity)
        current_prolog_flag(max_arity, _N), _M is _N + 1, functor(_, f, _M) ==> representation_error(max_arity)
        close(door) :- true. digit(a, b, c) :- true. close(X), digit(Y, _, _) ==> X = door, Y = a",
    );
}

#[test]
fn a_heap_gives_drawn_priorities_back_in_order() {
    check(
        "findall(_P-_I, (between(1, 500, _I), _P is random(50)), _L), list_to_heap(_L, _H), \
        delete_from_heap(_H, _Q, 77, _G), heap_to_list(_G, _S), selectchk(_Q-77, _L, _R), \
        keysort(_S, _S), msort(_S, _M), msort(_R, _M), heap_size(_G, N) ==> N = 499",
    );
}

/// Drawn changes must leave the pairs that a plain map has, in a tree that stays balanced.
#[test]
fn an_assoc_agrees_with_a_map() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut model = std::collections::BTreeMap::new();
    let mut script = String::from(
        "height(t, 0) :- true. \
        height(t(_, _, H, L, R), H) :- height(L, A), height(R, B), abs(A - B) =< 1, H =:= max(A, B) + 1. \
        step(K-none, A, B) :- !, del_assoc(K, A, _, B), height(B, _). \
        step(K-V, A, B) :- put_assoc(K, A, V, B), height(B, _). foldl(step, [0-0",
    );
    model.insert(0, 0);
    for value in 0..600 {
        let key = random.u8(..150);
        if random.bool() && model.remove(&key).is_some() {
            script += &format!(", {key}-none");
        } else {
            model.insert(key, value);
            script += &format!(", {key}-{value}");
        }
    }
    let pairs: Vec<String> = model.iter().map(|(key, value)| format!("{key}-{value}")).collect();
    check(&format!("{script}], t, _M), assoc_to_list(_M, X) ==> X = [{}]", pairs.join(",")));
}

#[test]
fn shortcuts_for_small_terms_and_words_change_no_result() {
    // Unification hands over to a walk after 32 compounds.
    for length in 30..36 {
        check(&format!(
            "numlist(1, {length}, _L), length(_M, {length}), _L-1 = _M-X, last(_M, Y) ==> X = 1, Y = {length}
            numlist(1, {length}, _L), length(_M, {length}), _L-1 \\= _M-2, _M = [X|_], X = a ==> X = a"
        ));
    }
    check(
        "sort(1, @>=, [-9223372036854775808-a, 2-b, 0-c, 2-d], L) ==> L = [2-b,2-d,0-c,-9223372036854775808-a]
        aggregate_all(sum(_X), member(_X, [9223372036854775807, 1, -2, 0r1]), S) ==> S = 9223372036854775806
        forall((member(_B, [-7, 0, 3, 9223372036854775807]), member(_E, [0, 1, 5, 64]), \
            member(_M, [1, 7, 9223372036854775783])), powm(_B, _E, _M) =:= _B ^ _E mod _M), X = ok ==> X = ok
        X is lcm(4611686018427387904, 6) ==> X = 13835058055282163712
        f(_A, _B, _A) =@= f(_B, _A, _B), f(_A, _B) \\=@= f(_A, _A), f(1) \\=@= f(1.0), X = ok ==> X = ok",
    );
}
