//! Drawn programs and expressions, against SWI-Prolog. These need `swipl`, so they run only with
//! `cargo test -- --ignored`.

mod goals;
mod programs;

use std::path::Path;
use std::process::Command;

use crate::support::finish;

/// What SWI-Prolog prints for `main` in a file.
fn swi_prolog(folder: &Path, file: &str) -> String {
    let arguments = ["-q", "-g", "main", "-t", "halt", file];
    finish(Command::new("swipl").args(arguments).current_dir(folder), b"").stdout
}
