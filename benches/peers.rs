//! Times quorem beside whichever peers are installed: whole processes, taken in turn, with every
//! answer checked. Run `cargo bench --bench peers`, with workload names after `--` to choose.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

const PROGRAMS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/programs");

#[derive(Clone, Copy, PartialEq)]
enum Work {
    /// This many queries on standard input.
    Queries(u64),
    /// This many lines of sums, for the calculator.
    Sums(u64),
    /// A table of this many orders.
    Orders(u64),
    /// A program within GNU Prolog's bounded integers and small library.
    Portable,
    Unbounded,
    /// A program for `library(clpfd)`, beside GNU Prolog's solver.
    Constraints,
    /// A program that has a twin in Python, on `decimal` or mpmath.
    BesidePython,
    /// `series.pl`, at this many digits and points.
    Series(u32, u32),
}

/// The answers are those of SWI-Prolog, and of Python for the decimals, equations and series.
const WORKLOADS: &[(&str, Work, &str)] = &[
    ("startup", Work::Queries(1), "X = 10"),
    ("stream", Work::Queries(100_000), "X = 3333333334"),
    ("calculator", Work::Sums(100_000), "2023999.25"),
    ("euclid", Work::Portable, "5893024"),
    ("orbit", Work::Portable, "477"),
    ("tak", Work::Portable, "9"),
    ("queens", Work::Portable, "2680"),
    ("cryptarithm", Work::Portable, "10652"),
    ("polynomial", Work::Portable, "21990232555520"),
    ("houses", Work::Portable, "german"),
    ("quicksort", Work::Portable, "48271"),
    ("sudoku", Work::Constraints, "7265"),
    ("rulers", Work::Constraints, "144"),
    ("boxes", Work::Constraints, "661436"),
    ("lists", Work::Unbounded, "20001200016"),
    ("closures", Work::Unbounded, "5813262"),
    ("hashes", Work::Unbounded, "3201077188360555200"),
    ("rho", Work::Unbounded, "14737418102"),
    ("pell", Work::Unbounded, "903041185"),
    ("bernoulli", Work::Unbounded, "474396167"),
    ("derangements", Work::Unbounded, "973759846"),
    ("repunit", Work::Unbounded, "204494070"),
    ("coprime", Work::Unbounded, "722156189"),
    ("series-34", Work::Series(34, 25_000), "50059567061795"),
    ("series-10000", Work::Series(10_000, 25), "48286270159"),
    ("series-100000", Work::Series(100_000, 1), "2818832525"),
    ("orders", Work::Orders(1_000_000), "part 1000000,2,26.01,61.90"),
    ("invoices", Work::BesidePython, "2519789703.71"),
    ("wilkinson", Work::BesidePython, "2870"),
    ("dottie", Work::BesidePython, "388023680"),
    ("yield", Work::BesidePython, "4997786555838689394932489924"),
];

/// Commands with their arguments; quorem's comes first.
fn contenders(name: &str, work: Work) -> Vec<Vec<String>> {
    let (quorem, prolog, python) = (
        env!("CARGO_BIN_EXE_quorem"),
        format!("{PROGRAMS}/{name}.pl"),
        format!("{PROGRAMS}/{name}.py"),
    );
    let names = format!("{PROGRAMS}/for_gnu_prolog.pl");
    let ours = vec![quorem, &prolog, "-g", "main"];
    let swi = vec!["swipl", "-O", "-q", "-g", "main", "-t", "halt", &prolog];
    let commands = match work {
        Work::Queries(_) => vec![vec![quorem], vec!["swipl", "-q"], vec!["gprolog"]],
        Work::Sums(_) => vec![vec![quorem, "--calc"], vec!["bc", "-l"]],
        Work::Orders(_) => vec![
            vec![quorem, "--csv", "-", "-e", "Gross is round(Qty * Price * 1.19, 2)"],
            vec!["python3", &python],
            vec!["mlr", "--csv", "put", r#"$Gross = fmtnum($Qty * $Price * 1.19, "%.2f")"#],
        ],
        Work::Portable => {
            vec![ours, swi, vec!["gprolog", "--consult-file", &prolog, "--query-goal", "main,halt"]]
        }
        Work::Unbounded => vec![ours, swi],
        Work::Constraints => {
            let files = ["--consult-file", &names, "--consult-file", &prolog];
            vec![ours, [&["gprolog"], &files[..], &["--query-goal", "main,halt"]].concat()]
        }
        Work::BesidePython => vec![ours, vec!["python3", &python]],
        Work::Series(digits, points) => {
            let [prolog, python] = ["pl", "py"].map(|ending| format!("{PROGRAMS}/series.{ending}"));
            return vec![
                vec![quorem.into(), prolog, "-g".into(), format!("digest({digits}, {points})")],
                vec!["python3".into(), python, digits.to_string(), points.to_string()],
            ];
        }
    };
    commands.into_iter().map(|command| command.into_iter().map(String::from).collect()).collect()
}

/// `None` if the command is missing or no line of its output is the answer.
fn seconds(command: &[String], input: &Path, answer: &str) -> Option<f64> {
    let printed = input.with_extension("out");
    let mut process = Command::new(&command[0]);
    process
        .args(&command[1..])
        .stdin(File::open(input).ok()?)
        .stdout(File::create(&printed).ok()?)
        .stderr(Stdio::null());
    // GNU Prolog has fixed stacks and no garbage collector.
    process.envs([("GLOBALSZ", "1200000"), ("LOCALSZ", "600000"), ("TRAILSZ", "100000")]);
    let start = Instant::now();
    process.status().ok()?;
    let took = start.elapsed().as_secs_f64();
    fs::read_to_string(printed)
        .ok()?
        .lines()
        .any(|line| {
            line.strip_prefix(answer).is_some_and(|rest| {
                rest.is_empty()
                    || rest == "."
                    || (answer.contains('.') && rest.trim_matches('0').is_empty())
            })
        })
        .then_some(took)
}

/// Prints a row, and tells whether quorem's answer was right.
fn measure(name: &str, work: Work, answer: &str, input: &Path) -> bool {
    let queries = if let Work::Queries(count) = work { count } else { 0 };
    let script: String = match work {
        Work::Sums(count) => {
            (1..=count).map(|n| format!("{n} * 19.99 + ({n} - 3) / 4\n")).collect()
        }
        Work::Orders(count) => {
            let order = |n| format!("part {n},{},{}.{:02}\n", n % 7 + 1, n % 997 + 17, n % 99);
            std::iter::once("Item,Qty,Price\n".into()).chain((1..=count).map(order)).collect()
        }
        _ => (1..=queries).map(|n| format!("X is {n} * {n} // 3 + (-{n}) mod 11.\n")).collect(),
    };
    fs::write(input, script).expect("the temporary folder is writable");
    let commands = contenders(name, work);
    let mut runs: Vec<Option<Vec<f64>>> = vec![Some(Vec::new()); commands.len()];
    let rounds = if queries == 1 { 101 } else { 5 };
    for _ in 0..rounds {
        for (command, times) in commands.iter().zip(&mut runs) {
            *times = times.take().and_then(|earlier| {
                Some([earlier, vec![seconds(command, input, answer)?]].concat())
            });
        }
    }
    let median = |mut times: Vec<f64>| *times.select_nth_unstable_by(rounds / 2, f64::total_cmp).1;
    let medians: Vec<Option<f64>> = runs.into_iter().map(|times| times.map(median)).collect();
    let Some(ours) = medians[0] else {
        println!("{name:13} quorem's answer is wrong");
        return false;
    };
    print!("{name:13} quorem {ours:.4} s");
    for (command, theirs) in commands.iter().zip(&medians).skip(1) {
        let result = theirs.map_or("gave no answer".into(), |theirs| {
            format!("{theirs:.4} s ({:.1}x)", theirs / ours)
        });
        print!("   {} {result}", command[0]);
    }
    println!();
    true
}

fn main() -> ExitCode {
    let chosen: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let wanted = WORKLOADS
        .iter()
        .filter(|(name, ..)| chosen.is_empty() || chosen.iter().any(|wanted| wanted == name));
    let wrong = wanted
        .filter(|&&(name, work, answer)| !measure(name, work, answer, &folder.path().join("input")))
        .count();
    if wrong == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
