//! Every function and predicate in the manual is called with a large or awkward value in each
//! argument. Whatever it answers, it must answer, within the limits of time and memory.

use std::sync::Mutex;

use super::probe::Probe;

const LIMITS: [&str; 4] = ["--timeout", "0.05", "--max-memory", "32M"];

/// Half as much again as the limit, and 32 MiB for the program itself.
const ALLOWED_MEBIBYTES: usize = 80;

/// Each goal binds `_V`. The values fit the memory limit, but a careless copy of them does not.
const LARGE_VALUES: [&str; 9] = [
    "numlist(1, 400000, _V)",
    "length(_V, 300000)",
    "length(_V, 100), maplist(=(0d1E+9000000), _V)",
    "format(atom(_V), \"~*c\", [6000000, 0'7])",
    "format(string(_V), \"~*c\", [3000000, 0'é])",
    "_V is (1 << 16000000) - 1",
    "_V = 1000000000",
    "_V = 0d1E+9000000",
    "doubled(100, _V)",
];

/// Variables with constraints, long bounds and waiting goals, and a file that never delivers.
const WAITING_VALUES: [&str; 8] = [
    "_B is 10^200000, _V in 0.._B",
    "_B is 10^200000, _V = 0.._B",
    "_B is 10^200000, length(_L, 2000), _V = [_B|_L]",
    "length(_V, 3000), _V ins 1..100000, all_different(_V)",
    "numlist(1, 10000, _L), maplist([_N, _H]>>(_H is 2 * _N), _L, _Hs), maplist(#\\=(_V), _Hs)",
    "length(_V, 10000), maplist(waits_with(_V), _V)",
    "freeze(_V, fail)",
    "_V = pipe",
];

/// These are values that the calculator holds as formulas. The last is zero, which it cannot prove.
const SYMBOLIC_VALUES: [&str; 6] = [
    "_V = sqrt(2)",
    "_V is sqrt(2)",
    "_V is -1/3",
    "_V = [pi, 1/3, -sqrt(2)]",
    "_A is pi, _B is 1/3, _V = [_A, _B, _A]",
    "_V = tanh(1) - 1 + 2 / (exp(2) + 1)",
];

const HELPER: &str = "doubled(0, 1) :- !. doubled(N, T + T) :- M is N - 1, doubled(M, T).
    waits_with(List, X) :- freeze(X, is_list(List)).";

/// These end the process, as they should.
const HALTING: [&str; 3] = ["halt", "quit", "exit"];

struct Builtin {
    name: String,
    /// The arguments of its example, so that the others are of use while one is large.
    arguments: Vec<String>,
}

/// The arguments of the first call of `name` in `text` that has `arity` of them.
fn arguments_in(text: &str, name: &str, arity: usize) -> Option<Vec<String>> {
    text.match_indices(&format!("{name}(")).find_map(|(start, opening)| {
        let mut arguments = vec![String::new()];
        let mut depth = 0;
        let mut is_quoted = false;
        for character in text[start + opening.len()..].chars() {
            match character {
                '"' => is_quoted = !is_quoted,
                _ if is_quoted => {}
                '(' | '[' | '{' => depth += 1,
                ')' if depth == 0 => break,
                ')' | ']' | '}' => depth -= 1,
                ',' if depth == 0 => {
                    arguments.push(String::new());
                    continue;
                }
                _ => {}
            }
            arguments.last_mut()?.push(character);
        }
        (arguments.len() == arity).then_some(arguments)
    })
}

/// Reads the tables of the manual, which a unit test keeps equal to the program's own.
fn builtins() -> Vec<Builtin> {
    let manual =
        [include_str!("../../../docs/reference.md"), include_str!("../../../docs/libraries.md")];
    let rows = manual.into_iter().flat_map(str::lines).filter_map(|line| line.strip_prefix("| `"));
    let builtins_of = |row: &str| -> Vec<Builtin> {
        let cells: Vec<String> = row.split(" | ").map(|cell| cell.replace("\\|", "|")).collect();
        let (indicator, _) = cells[0].split_once('`').unwrap();
        let (name, arities) = indicator.rsplit_once('/').unwrap();
        let (least, most) = arities.split_once("..").unwrap_or((arities, arities));
        let with_arity = |arity: usize| {
            let arguments = arguments_in(&cells[3], name, arity);
            Builtin { name: name.into(), arguments: arguments.unwrap_or(vec!["2".into(); arity]) }
        };
        // Past its first two arities, a predicate only passes more arguments on.
        (least.parse().unwrap()..=most.parse().unwrap()).take(2).map(with_arity).collect()
    };
    let all: Vec<Builtin> = rows.flat_map(builtins_of).collect();
    assert!(all.len() > 400, "the manual's tables were not understood");
    all.into_iter().filter(|builtin| !HALTING.contains(&&*builtin.name)).collect()
}

impl Builtin {
    /// Calls with `_V` in each argument in turn, then in all but the last, and then in all.
    fn calls(&self) -> Vec<String> {
        let arity = self.arguments.len();
        let mut argument_lists = Vec::new();
        for position in 0..arity {
            let mut arguments = self.arguments.clone();
            arguments[position] = "_V".into();
            argument_lists.push(arguments);
        }
        if arity > 2 {
            argument_lists.push([vec!["_V".into(); arity - 1], vec!["_".into()]].concat());
        }
        if arity > 1 {
            argument_lists.push(vec!["_V".into(); arity]);
        }
        let name = self.name.replace('\\', "\\\\");
        let call = |arguments: &Vec<String>| format!("'{name}'({})", arguments.join(","));
        argument_lists.iter().map(call).collect()
    }
}

/// Gives each built-in a process of its own, so that none runs in what another has left.
fn check_every_builtin(options: &[&str], values: &[&str]) {
    let waiting = Mutex::new(builtins());
    let faults = Mutex::new(Vec::new());
    let next_builtin = || waiting.lock().unwrap().pop();
    let check = |builtin: Builtin| -> Result<(), String> {
        let mut probe = Probe::start(&[options, &LIMITS].concat(), HELPER);
        for call in builtin.calls() {
            // A name is tried as a function if it is no predicate.
            let goal =
                format!("catch({call}, error(existence_error(procedure, _), _), _ is {call})");
            for value in values {
                let query = format!("{value}, once({goal}), fail.");
                let reply = probe.ask(&query)?;
                let peak = probe.peak_mebibytes();
                if peak > ALLOWED_MEBIBYTES {
                    return Err(format!("{peak} MiB for {query}"));
                }
                if reply.contains("\"term\":\"syntax_error(operator_expected") {
                    return Err(format!("the test wrote {query}"));
                }
            }
        }
        Ok(())
    };
    std::thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| {
                while let Some(builtin) = next_builtin() {
                    let fault = check(builtin).err();
                    faults.lock().unwrap().extend(fault);
                }
            });
        }
    });
    let faults = faults.into_inner().unwrap();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
#[ignore = "takes minutes"]
fn large_arguments_stay_within_the_limits() {
    check_every_builtin(&[], &LARGE_VALUES);
}

#[test]
#[ignore = "takes minutes"]
fn constrained_arguments_stay_within_the_limits() {
    check_every_builtin(&[], &WAITING_VALUES);
}

#[test]
fn symbolic_arguments_get_an_answer_or_an_error() {
    check_every_builtin(&["--calc"], &SYMBOLIC_VALUES);
}
