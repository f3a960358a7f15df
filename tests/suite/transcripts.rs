//! The transcripts in the README and the manual. In a `console` block, `$ ` starts a shell command
//! and `?- ` a line for one session that lasts through the block; the lines after it are its output.

use std::path::Path;
use std::process::Command;

use crate::support::{QUOREM, finish};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn shell(command: &str, input: &str) -> String {
    let path = format!(
        "{}:{}",
        Path::new(QUOREM).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    finish(
        Command::new("sh")
            .args(["-c", &format!("{{ {command}\n}} 2>&1")])
            .env("PATH", path)
            .current_dir(ROOT),
        input.as_bytes(),
    )
    .stdout
}

/// The block, with the output that its commands give now.
fn replayed(block: &str) -> String {
    let mut out = String::new();
    let mut script = String::new();
    let mut printed = 0;
    for line in block.lines() {
        if let Some(command) = line.strip_prefix("$ ") {
            out += &format!("{line}\n{}", shell(command, ""));
        } else if let Some(query) = line.strip_prefix("?- ") {
            script += &format!("{query}\n");
            let so_far = shell("quorem", &script);
            out += &format!("{line}\n{}", &so_far[printed..]);
            printed = so_far.len();
        }
    }
    out
}

fn files(folder: &str, extension: &str) -> Vec<String> {
    let names = std::fs::read_dir(Path::new(ROOT).join(folder))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    names.filter(|name| name.ends_with(extension)).map(|name| format!("{folder}/{name}")).collect()
}

#[test]
fn transcripts_show_what_happens() {
    let pages = files("docs", ".md").into_iter().chain(["README.md".into()]);
    let text: String =
        pages.map(|page| std::fs::read_to_string(Path::new(ROOT).join(page)).unwrap()).collect();
    let blocks: Vec<&str> =
        text.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    let stale: Vec<String> = blocks
        .iter()
        .map(|block| (block, replayed(block)))
        .filter(|(block, now)| *block != now)
        .map(|(block, now)| format!("{block}-- is now --\n{now}"))
        .collect();
    assert!(stale.is_empty(), "{}", stale.join("\n"));
    for example in files("docs/examples", ".pl") {
        assert!(
            blocks.iter().any(|block| block.contains(&example)),
            "no transcript runs {example}"
        );
    }
}
