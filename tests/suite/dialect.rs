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
