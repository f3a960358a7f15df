//! What the fuzz targets share: a session under tight limits, and the names in the reference.

use std::time::Duration;

use quorem::{Options, Session};

pub fn session(iso: bool) -> Session {
    let mut options = Options::default();
    options.iso = iso;
    options.max_digits = 3000;
    options.max_memory = 8 << 20;
    options.max_solutions = 5;
    options.timeout = Some(Duration::from_millis(50));
    Session::with_options(options)
}

/// The quoted names and arities that the reference lists under a heading.
pub fn documented(heading: &str) -> Vec<(String, usize)> {
    let reference = include_str!("../../docs/reference.md").split("\n## ");
    let libraries = include_str!("../../docs/libraries.md").strip_prefix("# ");
    let section = reference.chain(libraries).find(|section| section.starts_with(heading));
    let rows =
        section.expect("the heading exists").lines().filter_map(|row| row.strip_prefix("| `"));
    rows.flat_map(|row| {
        let (name, arities) =
            row.split('`').next().and_then(|cell| cell.rsplit_once('/')).expect("Name/Arity");
        let (least, most) = arities.split_once("..").unwrap_or((arities, arities));
        let name = format!("'{}'", name.replace('\\', "\\\\"));
        (least.parse().expect("an arity")..=most.parse().expect("an arity"))
            .map(move |arity| (name.clone(), arity))
    })
    .collect()
}

pub fn application(name: &str, arguments: Vec<String>) -> String {
    if arguments.is_empty() {
        format!("({name})")
    } else {
        format!("{name}({})", arguments.join(", "))
    }
}
