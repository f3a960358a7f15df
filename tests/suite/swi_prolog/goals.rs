//! Drawn arithmetic under `--swi`, and the examples of the libraries.

use fastrand::Rng;

use super::swi_prolog;
use crate::support::{folder_with, run_in};

/// Both systems must print the same for each goal: its `X`, `no`, or the kind of its error.
fn compare(goals: &[String]) {
    let clauses: String =
        goals.iter().zip(0..).map(|(goal, n)| format!("goal({n}, X) :- {goal}.\n")).collect();
    let text = format!(
        ":- style_check(-singleton).\n:- use_module([library(clpfd), library(dcg/basics), library(dcg/high_order)]).\n{clauses}main :- forall(between(0, {}, N), show(N)).
        show(N) :- catch(( goal(N, X) -> ( var(X) -> write(yes) ; X == -0.0 -> write(0.0) ; writeq(X) ) ; write(no) ), error(E, _), ( functor(E, Kind, _), write(Kind) )), nl.\n",
        goals.len() - 1
    );
    let folder = folder_with(&[("goals.pl", &text)]);
    let ours = run_in(folder.path(), &["--swi", "goals.pl", "-g", "main"], "").stdout;
    let theirs = swi_prolog(folder.path(), "goals.pl");
    let lines = goals.iter().zip(ours.lines().zip(theirs.lines()));
    // Where two shortest spellings of a float are equally near, SWI-Prolog takes the even one.
    let is_tie = |a: &str, b: &str| {
        a.len() == b.len() && a.contains('.') && a.parse::<f64>().is_ok_and(|a| b.parse() == Ok(a))
    };
    let differs = |a: &str, b: &str| a != b && !is_tie(a, b);
    let wrong: Vec<_> = lines.filter(|(_, (a, b))| differs(a, b)).take(30).collect();
    assert!(wrong.is_empty(), "{}", wrong.iter().map(|it| format!("{it:?}\n")).collect::<String>());
    assert_eq!([ours.lines().count(), theirs.lines().count()], [goals.len(); 2]);
}

fn expression(random: &mut Rng, depth: usize) -> String {
    const LEAVES: [&str; 12] = [
        "1",
        "2",
        "3",
        "6",
        "-7",
        "12",
        "2.5",
        "-3.5",
        "4.25",
        "7r3",
        "4611686018427387905",
        "100000000000000000000",
    ];
    let mut inner = || {
        if depth == 0 {
            random.choice(LEAVES).unwrap().into()
        } else {
            expression(random, depth - 1)
        }
    };
    let x = inner();
    let y = inner();
    match random.u8(..10) {
        0..=4 => format!(
            "({x} {} {y})",
            random.choice(["+", "-", "*", "/", "/", "//", "mod", "rem", "div"]).unwrap()
        ),
        5 => format!(
            "(({}) {} {})",
            random.i8(1..9),
            random.choice(["**", "^"]).unwrap(),
            random.i8(-2..30)
        ),
        // After `min` or `max` of a rational, SWI-Prolog 9.0 takes an integer for one too.
        6 if depth == 0 && x != "7r3" && y != "7r3" => {
            format!("{}({x}, {y})", random.choice(["min", "max"]).unwrap())
        }
        6 | 7 => format!(
            "{}({x})",
            random
                .choice(["floor", "ceiling", "round", "truncate", "integer", "abs", "sign", "-"])
                .unwrap()
        ),
        _ => x,
    }
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn drawn_arithmetic_is_swi_prologs() {
    let random = &mut Rng::with_seed(1);
    // Of two errors in one expression, the two systems may meet a different one first.
    let goal = |n: usize| format!("catch(X is {}, _, X = error)", expression(random, n % 2));
    compare(&(0..4000).map(goal).collect::<Vec<_>>());
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn the_examples_of_the_libraries_are_swi_prologs() {
    let page = include_str!("../../../docs/libraries.md");
    let cells = page
        .lines()
        .filter(|row| row.starts_with("| `"))
        .map(|row| row.rsplit(" | ").take(2).collect::<Vec<_>>());
    // The others print, or are directives; `subseq/3` came after version 9.0.
    let is_plain = |cells: &Vec<&str>| {
        !cells[0].contains("<br>")
            && !["trace", "module(", "multifile", "meta_predicate", "make.", "main", "subseq"]
                .iter()
                .any(|word| cells[1].contains(word))
    };
    let goals: Vec<String> = cells
        .filter(is_plain)
        .map(|cells| cells[1].trim_matches(['`', ' ']).trim_end_matches('.').replace("\\|", "|"))
        .collect();
    assert!(goals.len() > 140, "{}", goals.len());
    compare(&goals);
}
