//! Hostile input, each case under a cap on address space and processor time, and each followed by
//! a query that must still be answered.

mod constraints;
mod deadline;
mod every_builtin;
mod probe;

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use quorem::{Options, Session};
use serde_json::Value;

use crate::support::{QUOREM, Run, answer, finish, folder_with, run_in};

const MILLION: usize = 1_000_000;

fn capped(arguments: &[&str]) -> Command {
    let mut command = Command::new("sh");
    command
        .args(["-c", "ulimit -v 3000000; ulimit -t 100; exec \"$0\" \"$@\"", QUOREM])
        .args(arguments);
    command
}

/// The error term, value or status of each reply to a script.
fn outcomes(arguments: &[&str], script: impl AsRef<[u8]>) -> Vec<String> {
    let input = [script.as_ref(), b"\n6 * 7.\n"].concat();
    let Run { stdout, .. } = finish(capped(arguments).arg("--json"), &input);
    let outcome = |line: &str| {
        let reply: Value = serde_json::from_str(line).unwrap();
        let told = [
            &reply["error"]["term"],
            &reply["value"],
            &reply["solutions"][0]["X"],
            &reply["status"],
        ];
        told.into_iter().find_map(Value::as_str).unwrap().to_owned()
    };
    let mut outcomes: Vec<String> = stdout.lines().map(outcome).collect();
    assert_eq!(outcomes.pop().as_deref(), Some("42"), "the next query was not answered");
    outcomes
}

fn each_ends_in(arguments: &[&str], expected: &str, scripts: &[&str]) {
    for script in scripts {
        assert_eq!(outcomes(arguments, script), [expected], "{:.80}", script);
    }
}

/// The peak resident memory in MiB, read once the script has been answered.
fn peak_memory(arguments: &[&str], script: String) -> usize {
    let mut child = capped(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let writer = std::thread::spawn(move || {
        input.write_all((script + "\nwriteln(finished).\n").as_bytes()).map(|()| input)
    });
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(
        lines.find(|line| line == "finished" || line == "false.").as_deref(),
        Some("finished")
    );
    let peak = peak_mebibytes(&child);
    drop(writer.join().unwrap());
    assert!(child.wait().unwrap().code().is_some());
    peak
}

fn peak_mebibytes(child: &Child) -> usize {
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    peak.trim().trim_end_matches(" kB").parse::<usize>().unwrap() / 1024
}

#[test]
fn digits_are_estimated_before_the_work() {
    each_ends_in(
        &[],
        "resource_error(digits)",
        &[
            "9 ^ 9 ^ 9.",
            "7 ^ 10 ^ 50.",
            "0d1.5 ^ 10 ^ 12.",
            "2r3 ^ 10 ^ 12.",
            "1 << 10 ^ 12.",
            "(1 << 30000000) * (1 << 30000000).",
            "factorial(10 ^ 9).",
            "binomial(10 ^ 9, 10 ^ 8).",
            "0d1E+2000000000 + 1.",
            "0d1E+2000000000 // 7.",
            "X is integer(0d1E+2000000000).",
            "X is rational(0d1E-2000000000).",
            "round(0d1.5, 10 ^ 9).",
            "significant(1r3, 10 ^ 9).",
            "sin(0d1E+2000000000).",
            "format(\"~1000000000f\", [1]).",
            "format(\"~2f\", [0d1E+2000000000]).",
            "format(\"~t~99999999999999999999999|\", []).",
            "tab(10 ^ 12).",
            &format!("X = {}.", "1".repeat(11 * MILLION)),
        ],
    );
    assert_eq!(
        outcomes(&["--max-digits", "30"], "10 ^ 30 - 1 > 0. 10 ^ 29 > 0."),
        ["resource_error(digits)", "true"]
    );
    assert_eq!(
        outcomes(&[], "_X is 10 ^ 40, set_prolog_flag(max_digits, 30), write(_X)."),
        ["resource_error(digits)"]
    );
}

#[test]
fn what_has_a_cheap_answer_gets_it() {
    each_ends_in(
        &[],
        "true",
        &[
            "0d1E+2000000000 > 0d1E-2000000000.",
            "0d1E+2000000000 > 1r3, 0d1E-2000000000 < 1.0e-300.",
            "0d1E+2000000000 mod 7 =:= powm(10, 2000000000, 7).",
            "0d1E-2000000000 rem 1 > 0, -0d1E-2000000000 div 1 =:= -1.",
            "ceiling(0d1E-2000000000) =:= 1, float(0d1E-2000000000) =:= 0.",
            "0d0E+2000000000 + 1 =:= 1, 0 << 10 ^ 30 =:= 0, 1 >> 10 ^ 30 =:= 0.",
            "round(1.5, 10 ^ 30) =:= 1.5, round(15, -(10 ^ 30)) =:= 0.",
            "sqrt(0d1E+2000000000) =:= 0d1E+1000000000, log10(0d1E-2000000000) =:= -2000000000.",
            "hypot(0d1E+2000000000, 1) =:= 0d1E+2000000000, atan(0d1E+2000000000) > 1.57.",
        ],
    );
}

#[test]
fn memory_runs_out_quickly_and_comes_back() {
    let runaways = [
        "p :- p, true, p. p",
        "p :- ( p ; true ). p",
        "p(L) :- p([a | L]). p([])",
        "f(N, X) :- X is 1 + f(N + 1). X is f(1)",
        "p(N, L) :- X is 2 ^ 100000 + N, M is N + 1, p(M, [X | L]). p(0, [])",
        "p(A) :- atom_concat(A, A, B), p(B). p(a)",
        "length(_, 10000000000)",
        "numlist(1, 10000000000, _)",
        "findall(x, repeat, _)",
        &format!("_ = \"{}\"", "a".repeat(60 * MILLION)),
        "repeat, write(captured_output), fail",
    ];
    for runaway in runaways {
        let script = format!("{runaway}.\nnumlist(1, 500000, _).");
        assert_eq!(
            outcomes(&["--max-memory", "30M"], script),
            ["resource_error(memory)", "true"],
            "{runaway}"
        );
    }
    let small = ["--max-memory", "30M", "--max-solutions", "100000000"];
    assert_eq!(outcomes(&small, "between(1, inf, X)."), ["resource_error(memory)"]);
    assert_eq!(
        outcomes(&small, "p :- p, p. catch(p, error(X, _), numlist(1, 500000, _))."),
        ["resource_error(memory)"]
    );
    let clauses = "repeat, assertz(n(1)), fail. retractall(n(_)). numlist(1, 500000, _).";
    assert_eq!(outcomes(&small, clauses), ["resource_error(memory)", "true", "true"]);
}

#[test]
fn the_time_limit_ends_any_query() {
    each_ends_in(
        &["--timeout", "0.2"],
        "resource_error(time)",
        &[
            "repeat, fail.",
            "catch((repeat, fail), _, true).",
            "p :- catch(p, _, p). p.",
            &format!("{}fail.", "( true ; true ), ".repeat(60)),
            "mp(lgamma(0.3), 9000).",
            "between(2, inf, N), _ is mp(atan(N), 100000), fail.",
            "_ is (0d7 ^ 200000 + 1) ** 0d0.0001, repeat, fail.",
            "gcd(7 ^ 5000000 + 2, 3 ^ 9000000 + 2).",
            "powm(3, 7 ^ 100000, 7 ^ 100000 + 2).",
        ],
    );
}

#[test]
fn the_time_limit_ends_a_long_consult() {
    let folder = folder_with(&[("facts.pl", &"fact(1).\n".repeat(MILLION))]);
    let script = format!("consult('{}/facts.pl').", folder.path().display());
    assert_eq!(outcomes(&["--timeout", "0.05"], script), ["resource_error(time)"]);
}

#[test]
fn a_million_terms_deep() {
    let chain = |operand: &str, operator: &str| vec![operand; MILLION].join(operator);
    for (term, value) in
        [(chain("1", "+"), "1000000"), (chain("1", "^"), "1"), ("+ ".repeat(MILLION) + "7", "7")]
    {
        let script = format!(
            "_T = {term}, X is _T, copy_term(_T, _C), _C == _T, _C = _T, term_to_atom(_T, _)."
        );
        assert_eq!(outcomes(&[], script), [value]);
    }
    each_ends_in(
        &[],
        "true",
        &[
            &format!("{}.", chain("true", ",")),
            &format!("call(({}; true)).", chain("fail", ";")),
            &format!("{}true.", "\\+ ".repeat(MILLION)),
            &format!("{} =:= {MILLION}.", chain("1", "+")),
            &format!("{}1{} =:= 1.", "(".repeat(3 * MILLION), ")".repeat(3 * MILLION)),
            "count(0, 0) :- !. count(N, C) :- M is N - 1, count(M, D), C is D + 1. count(1000000, 1000000).",
            "sum(0, 0) :- !. sum(N, S) :- S is N + sum(N - 1). sum(1000000) =:= 500000500000.",
            "findall(N, between(1, 1000000, N), _L), reverse(_L, _R), msort(_R, _S), _S == _L, copy_term(_L, _L), print(_L).",
        ],
    );
}

#[test]
fn a_cut_works_at_any_depth() {
    let nested = format!("{}!{}", "( fail ; ".repeat(500), " )".repeat(500));
    let script = format!(
        "p(X) :- member(X, [1, 2]), {nested}.\nfindall(Y, p(Y), X).\nfindall(Y, (member(Y, [1, 2]), {nested}), X)."
    );
    assert_eq!(outcomes(&[], script), ["[1]", "[1]"]);
}

#[test]
fn deep_terms_need_no_native_stack() {
    let work = || {
        let depth = 200_000;
        let nested = format!("{}1{}", "abs((".repeat(depth), "))".repeat(depth));
        let mut session = Session::new();
        assert_eq!(answer(&mut session, &nested), "1");
        assert_eq!(
            answer(&mut session, &format!("X = {}{}", "[".repeat(depth), "]".repeat(depth))).len(),
            4 + 2 * depth
        );
        assert_eq!(
            answer(
                &mut session,
                &format!("call(({}true{}))", "(true -> ".repeat(depth), ")".repeat(depth))
            ),
            "true"
        );
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn cyclic_and_shared_terms_end() {
    each_ends_in(
        &[],
        "representation_error(acyclic_term)",
        &[
            "X = X + 1, _ is X.",
            "X = f(X), write(X).",
            "X = f(X), assertz(p(X)).",
            "X = (true, X), X.",
        ],
    );
    each_ends_in(
        &[],
        "f(X)",
        &[
            "X = f(X), _Y = f(f(_Y)), X = _Y, X == _Y, compare(=, X, _Y), ground(X).",
            "_Y = f(_Y), copy_term(_Y, X).",
        ],
    );
    each_ends_in(
        &[],
        "true",
        &[
            "_L = [a | _L], \\+ is_list(_L), forall(member(G, [length(_L, _), msort(_L, _), memberchk(b, _L), last(_L, _)]), catch((G, fail), error(type_error(list, _), _), true)).",
        ],
    );
    let doubled = |goal: &str| {
        format!("d(0, 1) :- !. d(N, T + T) :- M is N - 1, d(M, T). d(200, _T), d(200, _U), {goal}.")
    };
    each_ends_in(
        &[],
        "true",
        &[&doubled(
            "_T =:= 2 ^ 200, _T = _U, _T == _U, copy_term(_T, _U), ground(_T), findall(_T, true, _)",
        )],
    );
    each_ends_in(
        &[],
        "resource_error(memory)",
        &[&doubled("write(_T)"), &doubled("X = _T"), &doubled("assertz(k(_T))")],
    );
    each_ends_in(&[], "true", &[&format!("{}pi{} > 3.", "mp(".repeat(60), ", 5)".repeat(60))]);
}

#[test]
fn garbage_does_not_pile_up() {
    let looping = |step: &str, steps: usize| {
        format!("go(0) :- !. go(N) :- {step}, M is N - 1, go(M).\nassertz(n(0)), go({steps}).")
    };
    assert!(
        peak_memory(
            &[],
            looping("X is 100000000000000000000 + N, append([X], [N], _)", 10 * MILLION)
        ) < 32
    );
    assert!(
        peak_memory(
            &[],
            looping(
                "retract(n(_)), assertz(n(N)), atom_number(_, N), catch((true, true), _, true)",
                MILLION
            )
        ) < 32
    );
    assert!(
        peak_memory(&[], (0..MILLION).map(|n| format!("X{n} = a{n}, Y is {n} mod 7.\n")).collect())
            < 20
    );
}

#[test]
fn facts_are_small_and_all_that_grows_is_counted() {
    let facts =
        |count| format!("forall(between(1, {count}, I), assertz(f(I, I))), f(7, _), f(_, 7).");
    assert!(peak_memory(&[], facts("1000000")) <= 120);
    for script in [facts("inf"), "between(1, inf, I), assertz((p(I) :- q(I, I))), fail.".into()] {
        let peak = peak_memory(&["--max-memory", "128M"], script);
        assert!(peak <= 160, "{peak}");
    }
}

#[test]
fn a_closed_pipe_ends_a_run_of_errors() {
    let script = "yes '1 // 0.' | \"$0\" 2>&1 | head -n 1";
    let ran = finish(Command::new("timeout").args(["60", "sh", "-c", script, QUOREM]), b"");
    assert_eq!((ran.status, ran.stdout.lines().count()), (0, 1));
}

#[test]
fn oversized_and_binary_input_gets_one_message() {
    each_ends_in(
        &[],
        "resource_error(input)",
        &[&"a".repeat(100 * MILLION), &format!("X = [{}].", "12345678,\n".repeat(7 * MILLION))],
    );
    assert_eq!(outcomes(&[], format!("% {}", "a".repeat(100 * MILLION))), [""; 0]);
    let mut generator = fastrand::Rng::with_seed(1);
    let junk: Vec<u8> = (0..MILLION).map(|_| generator.u8(..)).collect();
    for binary in [junk, std::fs::read("/bin/sh").unwrap()] {
        assert_eq!(outcomes(&[], binary), ["syntax_error(binary_data)"]);
    }
    assert_eq!(outcomes(&[], "1 / 0. a b. flor(1). ".repeat(10_000)).len(), 30_000);
}

#[test]
fn files_that_cannot_be_consulted_get_one_message() {
    let folder = folder_with(&[("self.pl", ":- consult(self).\nloaded.\n"), ("folder/a", "")]);
    let cases = [
        ("self.pl", 1, "being consulted already"),
        ("folder", 2, "it is a folder"),
        ("missing.pl", 2, "no such file"),
    ];
    for (file, status, words) in cases {
        let as_argument = run_in(folder.path(), &[file], "");
        assert!(
            as_argument.status == status && as_argument.stderr.contains(words),
            "{as_argument:?}"
        );
        let consulted = run_in(folder.path(), &[], &format!("consult('{file}').\n6 * 7."));
        assert!(
            consulted.stdout.ends_with("42\n") && consulted.stderr.matches("error:").count() == 1,
            "{consulted:?}"
        );
    }
}

#[test]
fn a_closed_pipe_is_quiet_and_a_full_disk_is_not() {
    let shell = |line: &str| {
        finish(
            Command::new("bash").args([
                "-o",
                "pipefail",
                "-c",
                &format!("ulimit -t 100; {line}"),
                QUOREM,
            ]),
            b"",
        )
    };
    let closed = shell("\"$0\" -e 'repeat, writeln(y), fail' | head -1");
    assert_eq!(closed, Run { status: 0, stdout: "y\n".into(), stderr: String::new() });
    for arguments in ["-e 1", "--json -e 1", "--help", "-e 'repeat, write(y), fail'"] {
        let full = shell(&format!("\"$0\" {arguments} >/dev/full"));
        assert_eq!(
            (full.status, full.stderr.as_str()),
            (1, "error: cannot write to standard output: no space left on device\n")
        );
    }
    assert_eq!(shell("\"$0\" -e 1/0 -e 2 2>/dev/full").stdout, "2\n");
}

#[test]
fn the_library_has_the_same_limits() {
    let mut options = Options::default();
    options.max_memory = 8 << 20;
    options.timeout = Some(Duration::from_millis(500));
    let mut session = Session::with_options(options);
    assert_eq!(answer(&mut session, "length(_, 1000000)"), "resource_error(memory)");
    assert_eq!(answer(&mut session, "repeat, fail"), "resource_error(time)");
    assert_eq!(answer(&mut session, "6 * 7"), "42");
}

#[test]
fn scratch_space_counts_toward_the_memory_limit() {
    let doubled = "doubled(0, A, A) :- !. doubled(N, A, C) :- atom_concat(A, A, B), M is N - 1, doubled(M, B, C).";
    for goal in [
        "doubled(23, '~t', A), format(atom(_), A, [])",
        "length(L, 100), maplist(=(0d1E+9000000), L), allocate(100, L, _)",
        "_ is mp(exp(1), 3000000)",
    ] {
        let script = format!("{doubled} catch(({goal}), _, true), fail ; true.");
        let peak = peak_memory(&["--max-memory", "32M", "--timeout", "5"], script);
        assert!(peak <= 80, "{peak} MiB for {goal}");
    }
}

#[test]
fn groups_count_toward_the_memory_limit() {
    let rows: String = (0..MILLION).map(|n| format!("key{n},1.50\n")).collect();
    let arguments = ["--max-memory", "16M", "--csv", "-", "--total", "V", "--by", "k"];
    let ran = finish(&mut capped(&arguments), format!("k,v\n{rows}").as_bytes());
    assert!(ran.status == 1 && ran.stderr.contains("out of memory"), "{}", ran.stderr);
    assert_eq!(ran.stdout, "");
}
