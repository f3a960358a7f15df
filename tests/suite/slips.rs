//! Everyday slips get the right answer, or a warning or hint that is true.

use crate::support::{calculates, folder_with, run, run_in};

fn said(arguments: &[&str], input: &str) -> String {
    run(arguments, input).stderr
}

#[test]
fn a_sum_that_the_shell_has_split_is_refused() {
    let folder = folder_with(&[("a.txt", "writeln(loaded)."), ("b/c", ""), (".hidden", "")]);
    for (words, sum) in [
        ("10 - 3", "10 - 3"),
        ("1 / 3 + 2", "1 / 3 + 2"),
        ("2 a.txt b 3", "2 * 3"),
        ("2 a.txt b pi a.txt b -4", "2 * pi * -4"),
        ("7 mod 2", "7 mod 2"),
    ] {
        let arguments: Vec<&str> = ["-c"].into_iter().chain(words.split(' ')).collect();
        let ran = run_in(folder.path(), &arguments, "");
        assert!(ran.status == 2 && ran.stdout.is_empty(), "{ran:?}");
        assert!(ran.stderr.contains(&format!("'{sum}'")), "{ran:?}");
    }
    assert_eq!(run(&["-c", "x=2", "-", "x*5"], "x + 1").stdout, "x = 2.\n3\n10\n");
}

#[test]
fn a_bare_point_and_full_width_signs_are_read() {
    calculates(
        "5. + 1 ==> 6
        2 * (5.) / 5.*2 ==> 4
        max(1.,2) ==> 2
        （２＋３）＊４ ==> 20
        －２＾２ ==> -4
        1２.５％ ＊ 8 ==> 1.000
        atom_length('（２）', X), X == ３ ==> X = 3.",
    );
    assert_eq!(run(&["-c", "5. -3. 1"], "").stdout, "5\n-3\n1\n");
}

#[test]
fn an_answer_is_shown_to_so_many_places_or_digits() {
    calculates(
        "2.5 to 0 places ==> 3
        -1/8 to 2 dp ==> -0.13
        1234567 to 4 digits ==> 1235000
        123456789012 to 2 sf ==> 1.2E+11
        -0.00123456 to 3 digits ==> -0.00123
        0.0000123456 to 3 digits ==> 1.23E-5
        9.996 to 3 digits ==> 10.0
        pi to 40 digits ==> 3.141592653589793238462643383279502884197",
    );
    assert_eq!(run(&["-c", "1/3 to 1 place", "ans * 3"], "").stdout, "0.3\n1\n");
    assert_eq!(run(&["-c", "1 to 0 digits"], "").status, 1);
}

#[test]
fn a_doubtful_line_keeps_its_value_and_spells_out_the_other_reading() {
    for (line, value, words) in [
        ("1 << 4 - 1", "15", "write (1 << 4) - 1, or 1 << (4 - 1)"),
        ("2 + 3*4 >> 1", "8", "write 2 + (3*4 >> 1), or (2 + 3*4) >> 1"),
        ("abs((1 + 1) << (1 + 1) + 1)", "9", "or (1 + 1) << ((1 + 1) + 1)"),
        ("2000/01/10", "200", "looks like a date"),
        ("10/01/2000", "0.005", "looks like a date"),
        ("pv(0, 360, -1,200)", "160", "write 1200 or"),
        ("pv(0,360,-1,200)", "160", "write 1200 or"),
        ("pmt(0,10,250,000)", "-25", "write 250000 or"),
    ] {
        let ran = run(&["-c", line], "");
        assert!(ran.stdout.trim() == value && ran.stderr.contains(words), "{line}: {ran:?}");
    }
    for line in [
        "(1 << 2) + 3",
        "1 << -2",
        "max(1 << 2, 3 + 4)",
        "1 << 2 == 3 + 1",
        "mean([100,200,300])",
        "max(1,2,3,400)",
        "log(2,256)",
        "fv(0.01,12,100,0)",
        "2000/10/50",
        "days(2024/03/15, 2024/04/15)",
    ] {
        assert_eq!(said(&["-c", line], ""), "", "{line}");
    }
}

#[test]
fn the_calculator_takes_a_percentage_or_a_name_from_let() {
    let arguments = ["-c", "--let", "vat=7.5%", "--let", "Off=10%"];
    assert_eq!(run(&arguments, "(1 + vat) * $Off\n").stdout, "0.10750\n");
    for wrong in
        [&["--let", "vat=7"][..], &["-c", "--let", "vat=halt(3)"], &["-c", "--let", "x=inf"]]
    {
        assert_eq!(run(wrong, "").status, 2, "{wrong:?}");
    }
}

#[test]
fn a_forgotten_argument_names_both_arities() {
    let program = "parent(tom, bob) :- true.\nrev([], A, A) :- true.\np :- parent(tom).\n";
    for (query, both) in [
        ("parent(tom).", ["parent/1", "parent/2"]),
        ("parent(X).", ["parent/1", "parent/2"]),
        ("p.", ["parent/1", "parent/2"]),
        ("parent(a, b, c).", ["parent/3", "parent/2"]),
        ("rev([1, 2], R).", ["rev/2", "rev/3"]),
    ] {
        let error = said(&[], &format!("{program}{query}"));
        assert!(both.iter().all(|it| error.contains(it)) && !error.contains("function"), "{error}");
    }
}

#[test]
fn a_well_known_name_is_told_what_to_use() {
    for (line, words) in [
        ("integrate(x^2, x, 0, 1)", "no integrals"),
        ("sln(100, 10, 5)", "depreciation"),
        ("spy(foo)", "trace."),
        ("(1+2i)*(3-i)", "complex"),
        ("4.7k * 2", "4.7e3"),
        ("round(2.345; 2)", "a comma separates"),
        ("1 to deg to 2 dp", "write ans to 2 dp"),
        ("6/3x5", "to multiply, write * 5"),
        ("[1, 2] * 2", "a list is not a number"),
        ("nothing_known(x^2, 1)", "nothing_known"),
    ] {
        let error = said(&["-c", line], "");
        let misleads = ["assertz", "did you mean", "'.'"].iter().any(|it| error.contains(it));
        assert!(error.contains(words) && !misleads, "{error}");
    }
    assert!(said(&[], "male(tom).").contains("assertz(male(tom))"));
}

#[test]
fn no_message_shows_internals_or_offers_what_is_on() {
    for (arguments, unwanted) in [
        (&["--swi", "-e", "call(\"ab\", _)"][..], "$string"),
        (&["--swi", "-e", "X is 4.0 mod 2"], "--swi"),
        (&["-e", "setup_call_cleanup(true, member(X, [1, 2]), X is 1/0), !"], ":0:0"),
        (&["-c", "(1+2\n2+2\n3+3"], "--calc"),
    ] {
        let error = said(arguments, "");
        assert!(error.starts_with("error") && !error.contains(unwanted), "{error}");
    }
}

#[test]
fn a_pasted_fact_that_ran_as_a_query_is_told_of_user() {
    let rule = "append([H|T], L, [H|R]) :- append(T, L, R).\n";
    assert!(said(&[], &format!("append([], L, L).\n{rule}")).contains("[user]."));
    assert_eq!(said(&[], &format!("append([1], [2], X).\n{rule}")), "");
}

#[test]
fn unit_tests_are_skipped_with_one_note() {
    let block = ":- begin_tests(t).\ntest(a, X == 4) :- twice(2, X).\n:- fail.\n:- end_tests(t).\n";
    let ran = run(&[], format!("{block}{block}\\+ current_predicate(test/2)."));
    assert_eq!((ran.status, &*ran.stdout, ran.stderr.matches("note:").count()), (0, "true.\n", 1));
}

#[test]
fn help_knows_tables_and_fits_a_screen() {
    for word in ["running", "previous", "csv", "days", "to", "the", "a"] {
        let help = run(&["-c", "-g", &format!("help({word})")], "").stdout;
        assert!(!help.contains("no help") && help.lines().count() <= 24, "{help}");
    }
    assert!(run(&["-g", "help(spy)"], "").stdout.contains("trace."));
    assert!(!include_str!("../../docs/libraries.md").contains("| The same"));
}

#[test]
fn the_trace_shows_retries() {
    let trace = said(&[], "p(1) :- true.\np(2) :- true.\ntrace.\np(X), X > 1.");
    let ports = ["call: p(_)", "exit: p(1)", "fail: 1>1", "redo: p(_)", "exit: p(2)", "exit: 2>1"];
    assert_eq!(trace.lines().collect::<Vec<_>>(), ports);
}

#[test]
fn the_man_page_and_the_completions_have_the_values_of_options() {
    let page = run(&["--man"], "").stdout;
    for part in ["\\-\\-base\\fR\\ \\fIBASE", "EXIT STATUS", "FILES", "ENVIRONMENT", "dmy"] {
        assert!(page.contains(part), "{part}");
    }
    let completions = run(&["--completions", "bash"], "").stdout;
    for values in ["2 8 10 16", "dmy mdy", "comma semicolon bar tab"] {
        assert!(completions.contains(values), "{values}");
    }
    let table = ["--csv", "-", "--separator", "semicolon", "--total", "B"];
    assert_eq!(run(&table, "A;B\n1;2\n").stdout, "2\n");
}
