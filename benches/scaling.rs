//! How time and peak memory grow when a job grows tenfold. Run `cargo bench --bench scaling`.
//! Memory is read from `/proc`, so it is shown on Linux alone.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::time::Instant;

const SIZE: usize = 100_000;

/// A script of a given size, whose last answer is `X = size`.
type Job = fn(usize) -> String;

const JOBS: &[(&str, Job)] = &[
    ("script length", |size| (1..=size).map(|n| format!("X is {n} * 3 // 3.\n")).collect()),
    ("errors", |size| format!("{}X = {size}.\n", "1 / 0.\n".repeat(size))),
    ("term size", |size| format!("X is {}.\n", vec!["1"; size].join("+"))),
    ("list length", |size| {
        format!(
            "findall(N, between(1, {size}, N), _L), msort(_L, _S), copy_term(_S, _C), length(_C, X).\n"
        )
    }),
    ("clause count", |size| {
        let clauses: String = (1..=size).map(|n| format!("p({n}) :- true.\n")).collect();
        clauses + &format!("aggregate_all(count, (between(1, {size}, _N), p(_N)), X).\n")
    }),
];

/// The predicates of `scaling.pl`. Constraints take more memory than plain terms, so they start smaller.
const CONSTRAINT_SIZE: usize = SIZE / 5;
const CONSTRAINT_JOBS: [&str; 9] = [
    "unify_frozen",
    "merge_constrained",
    "goals_on_one",
    "when_ground",
    "dif_of_lists",
    "many_holes",
    "label_element",
    "label_tuples",
    "retract_constrained",
];

fn constraint_script(predicate: &str, size: usize) -> String {
    let program = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/scaling.pl");
    format!(":- consult('{program}').\n\\+ \\+ {predicate}({size}), X = {size}.\n")
}

/// Seconds, and peak resident MiB, for a table with a new column. Its end is held back, so that the
/// process is still there to be looked at.
fn measure_table(rows: usize) -> (f64, f64) {
    let order = |n| format!("part {n},{},{}.{:02}\n", n % 7 + 1, n % 997, n % 99);
    let table: String =
        std::iter::once("Item,Qty,Price\n".into()).chain((0..rows).map(order)).collect();
    let start = Instant::now();
    let mut command = Command::new(env!("CARGO_BIN_EXE_quorem"));
    command.args(["--csv", "-", "-e", "Gross is round(Qty * Price * 1.19, 2)"]);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::null()).spawn().expect("quorem starts");
    let mut input = child.stdin.take().expect("it is piped");
    input.write_all(table.as_bytes()).expect("quorem reads");
    let peak = peak_mebibytes(child.id());
    drop(input);
    assert!(child.wait().expect("quorem ends").success());
    (start.elapsed().as_secs_f64(), peak)
}

fn peak_mebibytes(process: u32) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    let peak = status.lines().find_map(|line| {
        line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok()
    });
    peak.unwrap_or(f64::NAN) / 1024.0
}

/// The same for a script.
fn measure(script: String, size: usize) -> (f64, f64) {
    let answer = format!("X = {size}.");
    let start = Instant::now();
    let mut command = Command::new(env!("CARGO_BIN_EXE_quorem"));
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .expect("quorem starts");
    let (mut input, output) = child.stdin.take().zip(child.stdout.take()).expect("both are piped");
    let writer = std::thread::spawn(move || {
        input.write_all((script + "finished = X.\n").as_bytes()).map(|()| input)
    });
    let lines = BufReader::new(output).lines().map_while(Result::ok);
    assert_eq!(lines.take_while(|line| line != "X = finished.").last(), Some(answer));
    let seconds = start.elapsed().as_secs_f64();
    // The input is still open, so the process is still there to be looked at.
    let peak = peak_mebibytes(child.id());
    drop(writer.join());
    child.wait().expect("quorem ends");
    (seconds, peak)
}

fn report(name: &str, size: usize, measure: impl Fn(usize) -> (f64, f64)) {
    let best = |size| {
        (0..3).map(|_| measure(size)).min_by(|a, b| a.0.total_cmp(&b.0)).expect("three runs")
    };
    let ((short, small), (long, large)) = (best(size), best(10 * size));
    println!(
        "{name:20} {short:.3} s to {long:.3} s ({:.1}x)   {small:.0} MiB to {large:.0} MiB ({:.1}x)",
        long / short,
        large / small
    );
}

fn main() {
    for &(name, job) in JOBS {
        report(name, SIZE, |size| measure(job(size), size));
    }
    report("table rows", SIZE, measure_table);
    for name in CONSTRAINT_JOBS {
        report(name, CONSTRAINT_SIZE, |size| measure(constraint_script(name, size), size));
    }
}
