//! The solver finds exactly the solutions that trying every value finds.

use std::collections::BTreeSet;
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

/// The solutions are split in two by the parity of their sum, and each half is one answer.
#[test]
fn grouping_and_tabling_keep_each_solution() {
    let searches = [
        "bagof(x, half(_, _All), _)",
        "setof(_Key, half(_Key, _All), _)",
        "bagof(x, _Key^half(_Key, _All), _)",
        "tabled(_, _All)",
        "tabled(_, _), !, setof(x, _Key^tabled(_Key, _All), _)",
        "findall(_Each, bagof(x, tabled(_, _Each), _), _Halves), member(_All, _Halves)",
    ];
    for seed in seeds(1500) {
        let (Problem { variables, goals, solutions, .. }, ..) = drawn(seed);
        let search = searches[seed as usize % searches.len()];
        let script = format!(
            ":- table tabled/2.
            tabled(Key, All) :- half(Key, All).
            half(Key, All) :- All = {variables}, {}, member(Key, [0, 1]), sum(All, #=, Sum), Sum mod 2 #= Key.
            findall(_All, ({search}, label(_All)), _Found), sort(_Found, _Sorted), write(_Sorted).",
            goals.join(", ")
        );
        let expected = format!("{solutions:?}").replace(' ', "");
        assert_eq!(answer(&mut Session::new(), &script), expected, "seed {seed}:\n{script}");
    }
}

/// What a tabled call hides from its arguments is shown, and has the solutions that it had.
#[test]
fn a_tabled_call_keeps_the_constraints_that_its_arguments_do_not_reach() {
    for seed in seeds(500) {
        let (problem, ..) = drawn(seed);
        let mut session = Session::new();
        let program = format!(
            ":- table inner/0, outer/0. outer :- inner. inner :- {}.",
            problem.goals.join(", ")
        );
        session.run(&program);
        for _ in 0..2 {
            let answers = session.query("outer").unwrap();
            let is_unconditional = answers.iter().any(|it| it.pending().next().is_none());
            assert!(!is_unconditional || !problem.solutions.is_empty(), "seed {seed}: {program}");
            assert!(!answers.is_empty() || problem.solutions.is_empty(), "seed {seed}: {program}");
        }
    }
}

/// Long tables are narrowed by what has changed, which must leave just the values of the possible rows.
#[test]
fn a_table_leaves_exactly_the_values_of_its_possible_rows() {
    let mut random = fastrand::Rng::with_seed(6);
    for _ in 0..150 {
        let count = random.choice([31, 32, 33, 140, 700]).unwrap();
        let is_element = random.bool();
        let spans = [(); 2].map(|()| random.choice([5, 100, 3000]).unwrap());
        let mut rows: Vec<[i64; 2]> = (1..=count)
            .map(|place| {
                [if is_element { place } else { random.i64(0..spans[0]) }, random.i64(0..spans[1])]
            })
            .collect();
        let mut query = if is_element {
            format!("element(_A, {:?}, _B)", Vec::from_iter(rows.iter().map(|row| row[1])))
        } else {
            format!("tuples_in([[_A, _B]], {rows:?})")
        };
        for _ in 0..12 {
            let column = random.usize(..2);
            let (name, value) = (["_A", "_B"][column], rows[random.usize(..rows.len())][column]);
            // A step that is taken back leaves the table with a fixpoint that no longer holds.
            query += &format!(", ( {name} #\\= {}, fail ; true )", rows[0][column]);
            if rows.iter().all(|row| row[column] == value) {
                break;
            }
            rows.retain(|row| row[column] != value);
            query += &format!(", {name} #\\= {value}");
            for (column, name) in ["_A", "_B"].into_iter().enumerate() {
                let values = BTreeSet::from_iter(rows.iter().map(|row| row[column]));
                query += &format!(", values({name}, {:?})", Vec::from_iter(values));
            }
        }
        let script = format!(
            "values(X, Values) :- fd_dom(X, D), findall(Y, (Y in D, indomain(Y)), Values).
            \\+ \\+ ({query}), write(same)."
        );
        assert_eq!(answer(&mut Session::new(), &script), "same", "{query}");
    }
}

#[test]
fn a_product_of_neighbours_has_the_solutions_of_trying_every_value() {
    for (gap, total) in (-5..=5).flat_map(|gap| (-8..40).map(move |total| (gap, total))) {
        let holds = |x: &i64| (total - 3..=total).contains(&((x + 2) * (x + 2 + gap)));
        let expected = format!("{:?}", Vec::from_iter((-200..=200).filter(holds))).replace(' ', "");
        let query = format!(
            "findall(_X, (_X in -200..200, _P in {} .. {total}, (_X + 2) * (_X + 2 + {gap}) #= _P, label([_X])), _L), write(_L)",
            total - 3
        );
        assert_eq!(answer(&mut Session::new(), &query), expected, "{query}");
    }
}

/// Variables are bound and unified in a drawn order. `dif/2` fails just when its sides become
/// identical, and `when/2` runs just when they become ground.
#[test]
fn waiting_goals_act_at_the_first_binding_that_decides_them() {
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..1500 {
        let length = random.choice([1, 3, 8, 9, 10, 20]).unwrap();
        let mut steps: Vec<String> = Vec::new();
        for index in 0..length {
            let other = random.usize(..length);
            steps.push(format!("_A{index} = _B{index}"));
            steps.push(match random.u8(..12) {
                0 => format!("_A{index} = _A{other}"),
                1 => format!("_B{index} = f(_C{other})"),
                2 => format!("_A{index} = 2"),
                _ => format!("_B{index} = 1"),
            });
            steps.push(format!("_C{index} = 1"));
        }
        random.shuffle(&mut steps);
        let list = |name| Vec::from_iter((0..length).map(|it| format!("{name}{it}"))).join(",");
        let script = format!(
            "steps([], _, _, _) :- true.
            steps([Step|Steps], A-B, Plain, IsGround) :- Plain = [Same|Later]-(C-D),
                ( \\+ Same -> steps(Steps, A-B, Later-(C-D), IsGround)
                ; Same, C == D -> \\+ Step
                ; Same, Step, ( ground(C-D) -> IsGround == yes ; var(IsGround) ), steps(Steps, A-B, Later-(C-D), IsGround) ).
            _Steps = [{}], _A = [{}], _B = [{}], copy_term(_Steps-(_A-_B), _Plain),
            \\+ \\+ (dif(_A, _B), when(ground(_A-_B), _G = yes), steps(_Steps, _A-_B, _Plain, _G)), write(same).",
            steps.join(", "), list("_A"), list("_B")
        );
        assert_eq!(answer(&mut Session::new(), &script), "same", "{script}");
    }
}
