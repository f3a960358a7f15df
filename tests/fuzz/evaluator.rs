//! Any expression: no panic or hang, and compiled code, the evaluator and `explain/1` agree.
#![no_main]

use std::sync::LazyLock;

use arbitrary::{Result, Unstructured};
use quorem_fuzz::{application, documented, session};

static FUNCTIONS: LazyLock<Vec<(String, usize)>> = LazyLock::new(|| {
    let varies =
        |name: &str| ["random", "cputime", "ans"].iter().any(|varying| name.contains(varying));
    documented("Functions").into_iter().filter(|(name, _)| !varies(name)).collect()
});
const EDGES: &[&str] = &[
    "0",
    "1",
    "-1",
    "2",
    "9223372036854775807",
    "-9223372036854775808",
    "18446744073709551616",
    "0.0",
    "0.1",
    "5.0e-324",
    "1.7976931348623157e308",
    "0f1.0e-45",
    "0f3.0e38",
    "0d0",
    "0d1.00",
    "0d0E+2147483647",
    "0d1E-2147483647",
    "-0d9E+2147483647",
    "0d9223372036854775807E-18",
    "10^400",
    "1 rdiv 10^400",
];
const MODES: &[&str] = &[
    "toward_zero",
    "away_from_zero",
    "floor",
    "ceiling",
    "half_up",
    "half_down",
    "half_even",
    "exact",
];

fn expression(bytes: &mut Unstructured, depth: usize) -> Result<String> {
    Ok(match bytes.int_in_range(0..=if depth == 0 { 4 } else { 10 })? {
        0 => bytes.choose(EDGES)?.to_string(),
        1 => bytes.arbitrary::<i8>()?.to_string(),
        2 => format!("0d{}E{}", bytes.arbitrary::<u16>()?, bytes.arbitrary::<i8>()?),
        3 => format!("{}.0e{}", bytes.arbitrary::<i16>()?, bytes.arbitrary::<i8>()?),
        4 => format!("{}r{}", bytes.arbitrary::<i8>()?, bytes.int_in_range(1..=99)?),
        _ => {
            let (name, arity) = bytes.choose(&FUNCTIONS)?;
            let is_mode = |index| index == 2 && !name.contains("powm");
            let argument = |index| {
                if is_mode(index) {
                    Ok(bytes.choose(MODES)?.to_string())
                } else {
                    expression(bytes, depth - 1)
                }
            };
            application(name, (0..*arity).map(argument).collect::<Result<_>>()?)
        }
    })
}

fn check(bytes: &mut Unstructured) -> Result<()> {
    let mut session = session(false);
    let (precision, mode) = (bytes.int_in_range(1..=40)?, bytes.choose(MODES)?);
    session.run(&format!("set_prolog_flag(decimal_precision, {precision}), set_prolog_flag(decimal_rounding, {mode})."));
    let expression = expression(bytes, 3)?;
    let replies = session
        .run(&format!("X is {expression}.\n_E = {expression}, X is _E.\nexplain({expression})."));
    if replies.iter().any(|reply| {
        reply
            .error()
            .and_then(|error| error.term())
            .is_some_and(|term| term.starts_with("resource"))
    }) {
        return Ok(());
    }
    let value = |index: usize| {
        replies[index]
            .solutions()
            .first()
            .and_then(|solution| solution.get("X"))
            .map(|value| value.text())
    };
    assert_eq!(value(0), value(1), "{expression}");
    let explained =
        replies[2].output().trim_end().rsplit(' ').next().filter(|last| !last.is_empty());
    assert_eq!(value(0), explained, "{expression}");
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    _ = check(&mut Unstructured::new(bytes));
});
