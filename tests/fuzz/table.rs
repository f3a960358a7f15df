//! Any bytes as a table: finding its form and reading its cells never panics or hangs.
#![no_main]

use std::sync::LazyLock;

use quorem_fuzz::session;

static FILE: LazyLock<std::path::PathBuf> =
    LazyLock::new(|| std::env::temp_dir().join(format!("quorem-fuzz-{}.csv", std::process::id())));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    std::fs::write(&*FILE, bytes).expect("the temporary folder is writable");
    let query = format!(
        "csv_read_file('{}', _Rows), forall((member(_Row, _Rows), _Row =.. [_|_Cells], member(_Cell, _Cells)), atomic(_Cell))",
        FILE.display()
    );
    match session(false).query(&query) {
        Ok(solutions) => assert_eq!(solutions.len(), 1),
        Err(error) => assert!(
            error.term().is_some_and(
                |term| term == "syntax_error(csv)" || term.starts_with("resource_error")
            ),
            "{error}"
        ),
    }
});
