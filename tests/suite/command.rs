//! Options, exit statuses, and the forms of answers.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::support::{QUOREM, folder_with, run, run_in};

#[test]
fn a_script_gets_one_line_an_answer() {
    let script = "#!/usr/bin/env quorem\n?- X is floor(-3.14), _Y = 1.\n0d5.00 rem 2.\nmember(X, [1, 2, 3]), X < 3.\n1 > 2.\n\
                  :- write(a).\nX = Y, Z = (a :- b), Op = mod.\nX = f(X).\nwrite(b).\nmember(X, [1, 2]), write(X), X < 2.\nX = @@";
    let expected = "X = -4.0.\n0d1.00\nX = 1 ;\nX = 2.\nfalse.\na\nX = Y, Z = (a:-b), Op = (mod).\nX = f(X).\nb\ntrue.\n\
                    1\nX = 1 ;\n2\nfalse.\nX = @@ .\n";
    let run = run(&[], script);
    assert_eq!((run.status, run.stdout.as_str(), run.stderr.as_str()), (0, expected, ""));
}

#[test]
fn exit_statuses() {
    let cases: &[(&[&str], &str, i32, &str)] = &[
        (&[], "fail.", 0, "false.\n"),
        (&[], "1 / 0.\n2.", 1, "2\n"),
        (&["--fail-fast"], "1 / 0.\n2.", 1, ""),
        (&[], ":- fail.\n2.", 1, "2\n"),
        (&[], "1 / 0.\nhalt.", 1, ""),
        (&[], "write(a), halt(7).\n2.", 7, "a"),
        (&[], "X is 5 % 2.", 1, ""),
        (&["--iso"], "X is 5", 1, ""),
        (&["--iso", "-e", "X is floor(-3.14)"], "", 0, "X = -4.\n"),
        (&["--decimal", "-e", "0.1 + 0.2"], "", 0, "0d0.3\n"),
        (
            &["-e", "-5 mod 2", "-g", "member(X, [a, b]), writeln(X)", "-e", "2."],
            "3.",
            0,
            "1\na\n2\n",
        ),
        (&["-g", "fail"], "", 1, ""),
        (&["-", "-e", "p(X)"], "p(1).\n?- p(1).", 0, "true.\nX = 1.\n"),
        (&["-e", "1", "-i"], "2.", 0, "1\n2\n"),
        (&["--max-solutions", "2"], "between(1, inf, X).", 0, "X = 1 ;\nX = 2.\n"),
        (&["missing.pl", "-e", "1"], "", 2, ""),
        (&["--no-such-option"], "", 2, ""),
        (&["--max-memory", "lots"], "", 2, ""),
        (&["--timeout", "0"], "", 2, ""),
        (&["--max-solutions", "0"], "", 2, ""),
    ];
    for &(arguments, input, status, stdout) in cases {
        let run = run(arguments, input);
        assert_eq!((run.status, run.stdout.as_str()), (status, stdout), "{arguments:?} {input}");
        assert!(
            matches!(status, 0 | 7) || !run.stderr.is_empty(),
            "{arguments:?} {input} fails in silence"
        );
    }
}

#[test]
fn solutions_stop_at_a_thousand_with_a_warning() {
    let endless = run(&[], "repeat.");
    assert_eq!(endless.stdout.lines().count(), 1000);
    assert!(endless.stderr.contains("--max-solutions"));
    assert_eq!(run(&[], "between(1, 1000, _).").stderr, "");
}

#[test]
fn json_has_a_line_for_each_term_with_something_to_tell() {
    let folder = folder_with(&[("p.pl", "p(X) :-\n  X is 1 mod 0.\n")]);
    let script = "X is 0d5.00 rem 2.\nwrite(hi), fail.\n5 // 2.\nq :- true.\n:- true.\n:- fail.\np(_).\nfoo bar.\n(X = 1 ; throw(up(_))).\nrepeat.";
    let run = run_in(folder.path(), &["--json", "--max-solutions", "2", "p.pl", "-i"], script);
    let mut lines: Vec<Value> =
        run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    for error in lines.iter_mut().filter_map(|line| line.get_mut("error")?.as_object_mut()) {
        assert!(error.remove("message").is_some_and(|message| message != ""));
    }
    let error = |term, file, line, column| json!({"term": term, "file": file, "line": line, "column": column});
    let expected = [
        json!({"line": 1, "status": "true", "solutions": [{"X": "0d1.00"}], "output": ""}),
        json!({"line": 2, "status": "false", "solutions": [], "output": "hi"}),
        json!({"line": 3, "status": "true", "value": "2", "solutions": [{}], "output": ""}),
        json!({"line": 6, "status": "false", "solutions": [], "output": ""}),
        json!({"line": 7, "status": "error", "solutions": [], "output": "", "error": error("evaluation_error(zero_divisor)", "p.pl", 2, 10)}),
        json!({"line": 8, "status": "error", "solutions": [], "output": "", "error": error("syntax_error(operator_expected)", "stdin", 8, 5)}),
        json!({"line": 9, "status": "error", "solutions": [{"X": "1"}], "output": "", "error": error("up(_)", "stdin", 9, 10)}),
        json!({"line": 10, "status": "true", "solutions": [{}, {}], "output": "", "truncated": true}),
    ];
    assert_eq!((run.status, lines), (1, expected.into()));
}

#[test]
fn each_answer_comes_before_the_next_query_is_sent() {
    for (arguments, start) in [(&[][..], "X = "), (&["--json"], "{\"line\":")] {
        let mut child = Command::new(QUOREM)
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut input = child.stdin.take().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        let long = format!("X = 3, _ = '{}'.\n", "a".repeat(300_000));
        for (index, query) in ["X = 1.\n", "X = 2. ", &long].into_iter().enumerate() {
            input.write_all(query.as_bytes()).unwrap();
            let line = lines.next().unwrap().unwrap();
            assert!(line.starts_with(start) && line.contains(&(index + 1).to_string()), "{line}");
        }
        drop(input);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn colour_is_off_in_a_pipe_unless_asked_for() {
    let coloured = |arguments| {
        let run = run(arguments, "1 + 1. 1 / 0.");
        (run.stdout.contains('\x1b'), run.stderr.contains('\x1b'))
    };
    assert_eq!((coloured(&[]), coloured(&["--color", "always"])), ((false, false), (true, true)));
}

#[test]
fn help_version_completions_and_man_page() {
    let cases: &[(&[&str], &str)] = &[
        (&["--help"], "--max-memory <SIZE>"),
        (&["--version"], env!("CARGO_PKG_VERSION")),
        (&["--completions", "bash"], "--fail-fast"),
        (&["--completions", "zsh"], "#compdef quorem"),
        (&["--man"], ".TH quorem 1"),
    ];
    for (arguments, expected) in cases {
        let run = run(arguments, "");
        assert!(run.status == 0 && run.stdout.contains(expected), "{arguments:?}");
    }
}

#[test]
fn help_fits_eighty_columns() {
    let text = run(&["--help"], "").stdout
        + &run(&[], "help. flags. apropos(e). help(round). help(format). help(mp). help(floor).")
            .stdout;
    assert_eq!(text.lines().filter(|line| line.chars().count() > 80).collect::<Vec<_>>(), [""; 0]);
}
