//! The calculator's names, lists and functions, `if/3`, sums over an index, and keeping all of that.

use quorem::{Formula, Number};

use crate::support::{calculates, check, folder_with, run, run_in};

#[test]
fn a_function_wins_on_a_line_and_arities_stand_side_by_side() {
    calculates(
        r"area(r) = 3*r^2\narea(w, h) = w*h\narea(2, 3)\narea(2)\narea(2, A) ==> 6\n12\nA = 12.
        append(a, b, c) = a + b + c\nappend(1, 2, 3) ==> 6
        compare(a, b) = a - b\ncompare(5, 3)\ncompare(O, 1, 2) ==> 2\nO = (<).
        sq(x) = x^2\nmaplist(sq, [1, 2], L) ==> L = [1,4].
        sq(x) = x^2\nabolish(sq/2)\nsq(2) ==> !sq/1",
    );
}

#[test]
fn a_name_or_a_variable_holds_a_list() {
    calculates(
        r"d = [1/3, 2/3, 2]\nsum(d)\nlength(d, N) ==> d = [0.3333333333333333333333333333333333,0.6666666666666666666666666666666667,2].\n3\nN = 3.
        d = [1, 5]\nf(x) = x * mean(d)\nf(2)\nd = [2, 6]\nf(2)\nd ==> d = [1,5].\n6\nd = [2,6].\n8\n[2,6]
        d = [1, 5]\nspread(xs) = max(xs) - min(xs)\nspread(d) + spread([2, 2 + 1]) ==> d = [1,5].\n5
        F = [-100, 110]\nirr(F) = 0.1\nsolve(npv(r, F) = 0, r, 0, 1) ==> F = [-100,110].\ntrue.\nr = 0.1.
        d = []\nsum(d) ==> d = [].\n0
        d = [1, oops] ==> !oops has no value
        d = [1]\nd to hex ==> !only a value",
    );
}

#[test]
fn only_the_branch_that_is_taken_is_evaluated() {
    check(
        "if(1 < 2, 3, 1 // 0) ==> 3
        if((1 < 2, 3 < 2), 1 // 0, 4) ==> 4
        if((2 < 1 ; \\+ 3 < 2), 5, 6) ==> 5
        X is if(member(Y, [1]), 2, 3), var(Y) ==> X = 2
        f(X, Y) :- Y is if(X > 0, X, -X) + 1. f(-2, A), f(1 + 1, B) ==> A = 3, B = 3
        if(_, _, _, 7) :- true. f(X) :- X is if(1, 2, 3). f(X) ==> X = 7
        T = if(true, T, 0), X is T ==> representation_error(acyclic_term)
        if(_, 1, 2) ==> instantiation_error",
    );
    calculates(
        r"f(n) = if(n < 2, 1, n * f(n - 1))\nf(20) == 20! ==> true.
        g(x) = if(x == 0, 0, 1/x)\ng(0.0)\ng(3) * 3 ==> 0\n1
        if(7 mod 2 == 1.0, 1, 0) ==> 1
        if(y == 0, 1, 2) ==> !y has no value
        g(x) = if(x < 0, 0, x)\nsolve(g(x) = 1, x) ==> !branches on the unknown",
    );
}

#[test]
fn an_index_runs_over_the_integers_and_binds_nothing() {
    check(
        "X is sum(K ^ 2, K, 1, 10), var(K) ==> X = 385
        sum(k, k, 1, 0) + product(k, k, 1, 0) ==> 1
        sum(k, k, 0.5, 3.9) ==> 6
        sum(sum(K, K, 1, K), K, 1, 3) ==> 10
        sum(k, k, 2 ^ 63 - 2, 2 ^ 63) - 3 * (2 ^ 63 - 1) ==> 0
        sum(if(is_prime(K), K, 0), K, 1, 10) ==> 17
        K = 1, X is sum(K, K, 1, 2) ==> uninstantiation_error(1)
        sum(e, e, 1, 2) ==> uninstantiation_error(e)
        catch(_ is sum(1 // (k - 2), k, 1, 3), _, true), catch(_ is k, error(E, _), true) ==> E = type_error(evaluable,k/0)",
    );
    calculates(
        r"k = 7\nsum(1/k, k, 1, 3) * 6\nk ==> k = 7.\n11\n7
        sum(k, k, 1, 3) == 6 ==> true.
        K is 5\nsum(K, K, 1, K) ==> K = 5.\n15
        f(k) = sum(k, k, 1, k)\nf(4) ==> 10",
    );
}

#[test]
fn an_unknown_or_an_index_reaches_into_functions() {
    calculates(
        r"p = 3\nf(q) = p*q - 100\nsolve(f(10) = 0, p)\nsum(f(1), p, 1, 2)\np ==> p = 3.\np = 10.\n-197\n3
        P is 3\nf(q) = P*q - 100\nP is 4\nsolve(f(10) = 0, P)\nf(1) ==> P = 3.\nP = 4.\nP = 10.\n-97
        a = 1\nf(x) = a + x\nsolve([f(b) = 5, a - b = 1], [a, b]) ==> a = 1.\na = 3, b = 2.
        :- table t/1.\nk = 0\nt(X) :- X is k.\nsum(t, k, 1, 3)\nt ==> k = 0.\n6\n0
        solve(x^2 = 4, x), x > 0 ==> x = 2.
        solve(x + 1 = 3, x)\nx ==> !write x = ans",
    );
    let plots = ["f(1)", "p * 1"].map(|curve| {
        let drawn =
            run(&["-c", "p = 0", "f(q) = p*q", &format!("plot({curve}, p, 0, 4)")], "").stdout;
        drawn.lines().take(15).collect::<String>()
    });
    assert_eq!(plots[0], plots[1]);
}

#[test]
fn a_line_with_a_word_that_has_no_value_is_never_just_false() {
    for (line, words) in [
        ("allocate(100, 2, [1, 1], shares)", "Shares"),
        ("x == y", "y has no value"),
        ("factors(12, f)", "f has no value"),
        ("f(0) = 1", "if(n == 0"),
        ("x is 3", "x = "),
    ] {
        let ran = run(&["-c", line], "");
        assert!(ran.stdout == "false.\n" && ran.stderr.contains(words), "{line}: {ran:?}");
    }
    calculates("member(d, [a, b]) ==> false.\n1 == 2 ==> false.");
    let folder = folder_with(&[("rates.pl", "\nvat = 0.19.\n")]);
    let said = run_in(folder.path(), &["rates.pl"], "").stderr;
    assert!(said.contains("rates.pl:2:1") && said.contains("vat(0.19)"), "{said}");
}

#[test]
fn rounded_answers_are_ordered_and_grouped_by_their_exact_values() {
    let alike = "_A is 1000/3001, _B is 1001/3003, _C is 1/3";
    for (goal, expected) in [
        ("sort([_B, _A, _C], _L), length(_L, N)", "N = 2."),
        ("compare(O, _A, _B), compare(P, _B, _C)", "O = (<), P = (=)."),
        ("list_to_set([_A, _B, _C], _L), length(_L, N)", "N = 2."),
        ("clumped([_A, _B, _C], [_-M, _-N])", "M = 1, N = 2."),
        ("\\+ is_ordset([_B, _A]), \\+ ord_memberchk(_A, [_B])", "true."),
        ("aggregate_all(count, bagof(_V, member(_K-_V, [_A-1, _B-2, _C-3]), _), N)", "N = 2."),
        ("list_to_assoc([_A-1, _B-2], _T), get_assoc(_C, _T, V)", "V = 2."),
        ("aggregate_all(count, distinct(_X, member(_X, [_A, _B, _C])), N)", "N = 2."),
    ] {
        let ran = run(&["-c", "--digits", "3", &format!("{alike}, {goal}")], "");
        assert_eq!(ran.stdout.trim_end(), expected, "{goal}: {ran:?}");
    }
}

#[test]
fn what_came_from_a_decimal_is_rounded_to_its_places() {
    calculates(
        r"round(119.00/1.19, 2)\nround(7, 2)\nround(300/3, 2)\nfactorial(6.0/2.0) ==> 100.00\n7\n100\n6
        n = 119.00/1.19\nround(n, 2)\n1.5 * 2\nround(ans, 1) ==> n = 100.\n100.00\n3.0\n3.0
        f(g) = g/1.19\nr(x) = round(x, 2)\nr(f(119))\nr(7) ==> 100.00\n7",
    );
}

#[test]
fn a_listing_reads_back_solutions_that_have_no_closed_form() {
    let work =
        "solve(cos(x) = x, x)\na = ans\nsolve(y^5 + y = a, y)\nb = [2 * ans, irr([-9, 4, 4, 4])]\n";
    let asked = "mp(a, 60)\nmp(sum(b), 60)\n";
    let first = run(&["-c"], format!("{work}{asked}")).stdout;
    let listing = run(&["-c"], format!("{work}listing\n")).stdout;
    let kept: Vec<&str> = listing.lines().skip(4).filter(|line| *line != "true.").collect();
    let second = run(&["-c"], format!("{}\n{asked}", kept.join("\n"))).stdout;
    let last = |text: &str| text.lines().rev().take(2).map(String::from).collect::<Vec<_>>();
    assert!(last(&first)[1].starts_with("0.7390851332151606416553120876738734040134"), "{first}");
    assert_eq!(last(&first), last(&second));
}

#[test]
fn kept_lines_print_nothing_into_a_table() {
    let folder = folder_with(&[(
        "rates.txt",
        "# this year's\nVat is 19%\ngross(x) = round(x * (1 + Vat), 2)\nn = 2\n",
    )]);
    let query = "G is gross(Net), S is sum(K * Net, K, 1, n), T is if(Kind == \"a\", 1, 0)";
    let ran =
        run_in(folder.path(), &["rates.txt", "--csv", "-", "-e", query], "net,kind\n10.00,a\n");
    assert_eq!((&*ran.stdout, &*ran.stderr), ("net,kind,G,S,T\n10.00,a,11.90,30.00,1\n", ""));
}

#[test]
fn a_formula_has_cases_and_sums_but_calls_no_predicate() {
    let formula = Formula::parse("if(N == 0, 0, sum(K, K, 1, N) // N)").unwrap();
    assert_eq!(formula.variables(), ["N"]);
    assert_eq!(formula.evaluate(&[Number::from(5)]).unwrap(), Number::from(3));
    assert_eq!(formula.evaluate(&["0d0.0".parse().unwrap()]).unwrap(), Number::from(0));
    assert!(Formula::parse("if(write(x), 1, 2)").unwrap_err().message().contains("no predicate"));
}

#[test]
fn the_last_line_of_a_file_needs_no_line_break() {
    let folder = crate::support::folder_with(&[("kept.txt", "#\u{a0}rates\ndouble(x) = 2 * x")]);
    let ran = crate::support::run_in(folder.path(), &["-c", "kept.txt", "double(4)"], "");
    assert_eq!((&*ran.stdout, &*ran.stderr), ("8\n", ""));
}
