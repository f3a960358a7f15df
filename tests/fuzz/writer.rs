//! Any term under any operators is written so that it reads back.
#![no_main]

use arbitrary::{Result, Unstructured};
use quorem_fuzz::{application, session};

const NAMES: &[&str] = &[
    "a", "b", "e", "r", "'-'", "'+'", "'*'", "'^'", "'='", "':-'", "','", "'|'", "';'", "'.'",
    "'[]'", "'{}'", "''", "'A'", "'\\\\+'", "mod", "dynamic", "'$'", "'/*'", "'!'", "'é'", "'a b'",
];
const NUMBERS: &[&str] =
    &["0", "1", "-1", "1.0", "-1.0e22", "0d1.50", "-0d1E+3", "0f2.5", "1r3", "-1r3"];

fn term(bytes: &mut Unstructured, depth: usize) -> Result<String> {
    let (name, arity) = (bytes.choose(NAMES)?, bytes.int_in_range(0..=4)?);
    match arity {
        4 => Ok(bytes.choose(NUMBERS)?.to_string()),
        _ if depth == 0 => Ok(application(name, Vec::new())),
        _ => Ok(application(
            name,
            (0..arity).map(|_| term(bytes, depth - 1)).collect::<Result<_>>()?,
        )),
    }
}

fn check(bytes: &mut Unstructured) -> Result<()> {
    let iso = bytes.arbitrary()?;
    let mut session = session(false);
    let term = term(bytes, 5)?;
    let mut operators = String::new();
    for _ in 0..bytes.int_in_range(0..=4)? {
        let priority = bytes.choose(&[0, 200, 400, 999, 1000, 1100, 1200])?;
        let specifier = bytes.choose(&["xfx", "xfy", "yfx", "fy", "fx", "xf", "yf"])?;
        operators +=
            &format!("catch(op({priority}, {specifier}, {}), _, true), ", bytes.choose(NAMES)?);
    }
    let iso = iso && !["0d", "0f", "1r"].iter().any(|literal| term.contains(literal));
    let query = format!(
        "_Term = {term}, {operators} set_prolog_flag(iso, {iso}), term_to_atom(_Term, Written),
         \\+ catch((term_to_atom(_Back, Written), _Back == _Term), error(syntax_error(_), _), fail)"
    );
    match session.query(&query) {
        Ok(differences) => {
            assert!(differences.is_empty(), "{query}\ncame back as {}", differences[0])
        }
        Err(error) => assert_eq!(error.term(), Some("resource_error(time)"), "{query}"),
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    _ = check(&mut Unstructured::new(bytes));
});
