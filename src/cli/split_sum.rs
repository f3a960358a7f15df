//! A sum that was typed without quotes, and that the shell has split into words.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

const OPERATORS: [&str; 17] = [
    "+", "-", "*", "/", "^", "**", "//", "%", "=", "==", "×", "÷", "mod", "rem", "div", "of", "to",
];

/// What the shell makes of `*`.
fn visible_entries() -> BTreeSet<String> {
    let entries = std::fs::read_dir(".").into_iter().flatten().flatten();
    let names = entries.map(|entry| entry.file_name().to_string_lossy().into_owned());
    names.filter(|name| !name.starts_with('.')).collect()
}

/// A line that was quoted has spaces, or defines something for what follows, as in `'x=2' -`.
fn is_operand(word: &str) -> bool {
    !word.contains([' ', '=']) && !Path::new(word).is_file()
}

/// The words, with a `*` again where the shell has put the folder's files between two operands.
fn with_stars(mut words: Vec<&str>) -> Vec<&str> {
    let inner = words.get(1..words.len().saturating_sub(1)).unwrap_or_default();
    if !inner.iter().any(|word| Path::new(word).exists()) {
        return words;
    }
    let entries = visible_entries();
    let is_all =
        |run: &[&str]| run.iter().copied().collect::<BTreeSet<_>>().into_iter().eq(entries.iter());
    let mut start = 1;
    while !entries.is_empty() && start + entries.len() < words.len() {
        let run = start..start + entries.len();
        if is_all(&words[run.clone()]) {
            words.splice(run, ["*"]);
        }
        start += 1;
    }
    words
}

/// The sum as it was typed, if the calculator's arguments are the pieces of one.
pub fn rejoined(arguments: &[PathBuf]) -> Option<String> {
    let words = arguments.iter().map(|path| path.to_str().map(str::trim_start));
    let words = with_stars(words.collect::<Option<_>>()?);
    let is_split = |three: &[&str]| {
        OPERATORS.contains(&three[1]) && is_operand(three[0]) && is_operand(three[2])
    };
    words.windows(3).any(is_split).then(|| words.join(" "))
}
