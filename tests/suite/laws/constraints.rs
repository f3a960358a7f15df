//! The solver finds exactly the solutions that trying every value finds.

use std::process::Command;

use quorem::Session;

use super::constraint_problems::Problem;
use crate::support::{QUOREM, answer, finish};

fn drawn(seed: u64) -> (Problem, String, String) {
    let mut random = fastrand::Rng::with_seed(seed);
    let draw = &mut |count| random.usize(..count);
    let problem = Problem::draw(draw);
    let (script, expected) = problem.script(draw);
    (problem, script, expected)
}

fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("QUOREM_CASES").map_or(usual, |count| count.parse().unwrap())
}

#[test]
fn labelling_gives_the_solutions_in_their_order() {
    let mut solvable = 0;
    for seed in seeds(6000) {
        let (problem, script, expected) = drawn(seed);
        assert_eq!(answer(&mut Session::new(), &script), expected, "seed {seed}:\n{script}");
        solvable += u64::from(!problem.solutions.is_empty());
    }
    assert!(solvable > seeds(6000).end / 4, "too few problems have a solution");
}

#[test]
fn a_collection_at_every_call_changes_nothing() {
    for (first, mode) in [(0, "--swi"), (300, "--decimal"), (600, "--calc")] {
        let cases: Vec<_> = (first..first + 300).map(drawn).collect();
        let script: String = (cases.iter())
            .map(|(_, script, _)| {
                format!(
                    ":- abolish(posted/1).\n{}",
                    script.replace("\nfindall", "\n:- findall").replace("write(", "writeln(")
                )
            })
            .collect();
        let mut command = Command::new(QUOREM);
        let ran = finish(command.arg(mode).env("QUOREM_STRESS", "1"), script.as_bytes());
        assert_eq!(ran.stdout.lines().count(), cases.len(), "{mode}: {:.2000}", ran.stderr);
        for (line, (_, script, expected)) in ran.stdout.lines().zip(&cases) {
            assert_eq!(line, expected, "{mode}: {script}");
        }
    }
}

#[test]
fn an_answer_typed_back_has_the_same_solutions() {
    let mut with_pending = 0;
    for seed in seeds(2000) {
        let (problem, ..) = drawn(seed);
        let mut session = Session::new();
        let variables = problem.variables.replace("_V", "V");
        let answers = session.query(&problem.goals.join(", ").replace("_V", "V")).unwrap();
        let typed_back = answers.first().map_or("fail".into(), ToString::to_string);
        with_pending += u64::from(answers.iter().any(|it| it.pending().next().is_some()));
        let query =
            format!("findall({variables}, ({typed_back}, label({variables})), L), write(L).");
        let expected = format!("{:?}", problem.solutions).replace(' ', "");
        assert_eq!(
            answer(&mut session, &query),
            expected,
            "seed {seed}: {:?}\n{query}",
            problem.goals
        );
    }
    assert!(with_pending > seeds(2000).end / 5, "too few answers have constraints");
}

/// With no search at all, each value that is left is in some solution.
#[test]
fn all_distinct_leaves_no_value_without_a_solution() {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..400 {
        let count = random.usize(2..7);
        let domain = |index| {
            let values: Vec<_> =
                (0..random.usize(1..5)).map(|_| random.usize(..=count).to_string()).collect();
            format!("_V{index} in {}", values.join(" \\/ "))
        };
        let domains = (0..count).map(domain).collect::<Vec<_>>().join(", ");
        let list = (0..count).map(|index| format!("_V{index}")).collect::<Vec<_>>().join(",");
        let script = format!(
            "values(X, Values) :- fd_dom(X, D), findall(Y, (Y in D, indomain(Y)), Values).
             {domains}, _L = [{list}],
             findall(_L, (label(_L), is_set(_L)), _Rows), transpose(_Rows, _Columns), maplist(sort, _Columns, _Sets),
             ( all_distinct(_L) -> maplist(values, _L, _Left) ; _Left = [] ), _Left == _Sets, write(same)."
        );
        assert_eq!(answer(&mut Session::new(), &script), "same", "{domains}");
    }
}
