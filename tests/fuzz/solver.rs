//! Any built-ins on any arguments, in clauses and queries: no panic or hang, and the session goes on.
#![no_main]

use std::sync::LazyLock;

use arbitrary::{Result, Unstructured};
use quorem_fuzz::{application, documented, session};

static PREDICATES: LazyLock<Vec<(String, usize)>> = LazyLock::new(|| {
    let reads = |name: &str| {
        ["'read", "'get_c", "'peek_", "'at_end", "'phrase_from", "'open", "'see", "'skip"]
            .iter()
            .any(|start| name.starts_with(start))
    };
    let leaves = |name: &str| {
        reads(name)
            || matches!(
                name,
                "'halt'" | "'quit'" | "'exit'" | "'consult'" | "'.'" | "'initialization'" | "'op'"
            )
    };
    let own = [("p", 1), ("p", 2), ("q", 0)].map(|(name, arity)| (name.to_owned(), arity));
    let joins =
        ["','", "';'", "'->'", "'='"].repeat(6).into_iter().map(|name| (name.to_owned(), 2));
    documented("Predicates")
        .into_iter()
        .chain(documented("Libraries"))
        .filter(|(name, _)| !leaves(name))
        .chain(own)
        .chain(joins)
        .collect()
});
const LEAVES: &[&str] = &[
    "X",
    "Y",
    "Z",
    "_",
    "a",
    "[]",
    "''",
    "0",
    "1",
    "-1",
    "3",
    "1000",
    "100000000000000000000",
    "2.5",
    "0d1.50",
    "[1,2,3]",
    "[X|Y]",
    "[b-1,a-X]",
    "f(X)",
    "X+1",
    "p(X)",
    "p/1",
    "inf",
    "(@<)",
    "count",
    "max(X)",
    "Y^p(X,Y)",
    "(p(X):-q)",
    "'12'",
    "\"ab\"",
    "$X",
    "'~w~t~*|~a'",
    "'~2f~n~3c~+'",
    "'~D~8r~e~s'",
    "max_digits",
    "mp(p(1),5)",
    "q",
];

fn term(bytes: &mut Unstructured, depth: usize) -> Result<String> {
    if depth == 0 || bytes.ratio(1, 2)? {
        Ok(bytes.choose(LEAVES)?.to_string())
    } else {
        goal(bytes, depth)
    }
}

fn goal(bytes: &mut Unstructured, depth: usize) -> Result<String> {
    let (name, arity) = bytes.choose(&PREDICATES)?;
    Ok(application(name, (0..*arity).map(|_| term(bytes, depth - 1)).collect::<Result<_>>()?))
}

fn check(bytes: &mut Unstructured) -> Result<()> {
    let mut session = session(false);
    for _ in 0..bytes.int_in_range(1..=5)? {
        let head =
            bytes.choose(&["", "", "p(X) :- ", "p(X, Y) :- ", "p(0, [X|Y]) :- ", "q :- "])?;
        session.run(&format!("{head}{}, {}.", goal(bytes, 4)?, goal(bytes, 4)?));
    }
    match session.evaluate("1 + 1") {
        Ok(two) => assert_eq!(two.to_string(), "2"),
        Err(error) => assert_eq!(error.term(), Some("resource_error(time)")),
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    _ = check(&mut Unstructured::new(bytes));
});
