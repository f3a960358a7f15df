//! Running the command and the library, for all tests.

#[cfg(target_os = "linux")]
pub mod terminal;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use quorem::{Reply, Session, Status};

pub const QUOREM: &str = env!("CARGO_BIN_EXE_quorem");

#[derive(Debug, PartialEq)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Runs a command to its end; death by a signal fails the test.
pub fn finish(command: &mut Command, input: &[u8]) -> Run {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The child may leave before it has read everything.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run {
        status: output.status.code().unwrap_or_else(|| panic!("killed: {stderr}")),
        stdout,
        stderr,
    }
}

pub fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    finish(Command::new(QUOREM).args(arguments), input.as_ref())
}

pub fn run_in(folder: &Path, arguments: &[&str], input: &str) -> Run {
    finish(Command::new(QUOREM).args(arguments).current_dir(folder), input.as_bytes())
}

pub fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}

/// A reply in one line: its error term, its value, what it wrote, or its solutions.
pub fn summary(reply: &Reply) -> String {
    let solutions: Vec<String> = reply.solutions().iter().map(ToString::to_string).collect();
    match (reply.error(), reply.value()) {
        (Some(error), _) => error.term().unwrap().into(),
        (_, Some(value)) => value.text().into(),
        _ if reply.status() == Status::False => "false".into(),
        _ if !reply.output().is_empty() => reply.output().into(),
        _ => solutions.join(" ; "),
    }
}

/// The summary of a script's last reply.
pub fn answer(session: &mut Session, script: &str) -> String {
    summary(session.run(script).last().expect(script))
}

/// Checks lines of `script ==> summary`, each in a session of its own.
pub fn check(cases: &str) {
    let cases = cases.lines().map(str::trim).filter(|line| !line.is_empty());
    let wrong: Vec<String> = cases
        .filter_map(|case| {
            let (script, expected) = case.rsplit_once(" ==> ").expect(case);
            let got = answer(&mut Session::new(), script).replace('\n', "\\n");
            (got != expected).then(|| format!("{case}, but got {got}"))
        })
        .collect();
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

/// A loop that moves each of `count` arguments one place a step, and gives the first as `R`. They
/// start as `prefix` with their own index.
pub fn turning_script(count: usize, prefix: &str, steps: usize) -> String {
    let list = |name: &str, first: usize| {
        (0..count).map(|n| format!("{name}{}", (n + first) % count)).collect::<Vec<_>>().join(",")
    };
    format!(
        "turn({0}, 0, A0) :- !. turn({0}, N, R) :- M is N - 1, turn({1}, M, R). turn({2}, {steps}, R)",
        list("A", 0),
        list("A", 1),
        list(prefix, 0)
    )
}

/// Checks lines of `input ==> output` under `--calc`, with `\n` for a line break; an output of
/// `!text` is an error that has this text.
pub fn calculates(cases: &str) {
    for case in cases.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (input, expected) = case.split_once(" ==> ").unwrap();
        let ran = run(&["-c"], input.replace("\\n", "\n"));
        match expected.strip_prefix('!') {
            Some(text) => assert!(ran.status == 1 && ran.stderr.contains(text), "{case}: {ran:?}"),
            None => assert_eq!(
                (ran.stdout.trim_end().replace('\n', "\\n"), &*ran.stderr),
                (expected.into(), ""),
                "{case}"
            ),
        }
    }
}
