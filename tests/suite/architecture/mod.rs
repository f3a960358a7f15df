//! The layout that docs/architecture.md describes is the one that the code has.

mod imports;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use imports::{Module, Sources};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The imports that a recursive type needs. A number may be a symbolic value, which is a sum of
/// symbols, which have symbolic arguments or stand for an expression on a tape.
const RECURSIVE_TYPES: [[&str; 2]; 4] = [
    ["number::types", "number::proven::symbolic"],
    ["number::proven::symbol", "number::proven::symbolic"],
    ["number::proven::symbol", "number::proven::unknown"],
    ["number::proven::expression", "number::proven::symbolic"],
];

/// Two modules of one folder, of which the first imports from the second, and an example of that.
struct Dependency {
    from: Module,
    to: Module,
    example: String,
}

/// A folder's `mod.rs` joins its files and may define what they share, so it has no place in their
/// order.
fn dependencies() -> Vec<Dependency> {
    let imports = Sources::read(&Path::new(ROOT).join("src")).imports();
    assert!(imports.len() > 1000, "only {} imports were found", imports.len());
    let between_siblings = |(from, to): (Module, Module)| {
        let names = [from.join("::"), to.join("::")];
        if RECURSIVE_TYPES.contains(&[&names[0], &names[1]]) {
            return None;
        }
        let fork = from.iter().zip(&to).position(|(own, other)| own != other)?;
        let example = names.join(" imports from ");
        Some(Dependency { from: from[..=fork].to_vec(), to: to[..=fork].to_vec(), example })
    };
    imports.into_iter().filter_map(between_siblings).collect()
}

/// The modules in the page's tables, from the lowest layer up.
fn documented_order() -> Vec<Module> {
    let page = std::fs::read_to_string(Path::new(ROOT).join("docs/architecture.md")).unwrap();
    let layers = page.split("\n## ").next().unwrap();
    let paths = layers.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next());
    let module = |path: &str| {
        path.trim_end_matches(".rs").trim_end_matches('/').split('/').map(String::from).collect()
    };
    paths.map(module).collect()
}

#[test]
fn no_import_runs_up_the_documented_order() {
    let order = documented_order();
    let rank = |module: &Module| order.iter().position(|own| own == module);
    let mut upward = dependencies();
    upward.retain(|it| rank(&it.from).zip(rank(&it.to)).is_some_and(|(from, to)| from < to));
    let examples: Vec<String> = upward.into_iter().map(|it| it.example).collect();
    assert!(examples.is_empty(), "\n{}", examples.join("\n"));
}

#[test]
fn the_documented_order_has_every_module_of_its_folders() {
    let order: BTreeSet<Module> = documented_order().into_iter().collect();
    let folders: BTreeSet<&[String]> = order.iter().map(|it| &it[..it.len() - 1]).collect();
    let sources = Sources::read(&Path::new(ROOT).join("src"));
    let is_listed = |module: &&Module| module.split_last().is_some_and(|it| folders.contains(it.1));
    assert_eq!(sources.modules().filter(is_listed).cloned().collect::<BTreeSet<_>>(), order);
}

#[test]
fn no_folder_has_a_circle_of_imports() {
    let mut edges: BTreeMap<_, _> =
        dependencies().into_iter().map(|it| ((it.from, it.to), it.example)).collect();
    // An edge that starts at a module which nothing imports, or ends at one which imports nothing, is
    // in no circle. Once those are gone, only circles are left.
    loop {
        let (sources, targets): (BTreeSet<_>, BTreeSet<_>) = edges.keys().cloned().unzip();
        let count = edges.len();
        edges.retain(|(from, to), _| targets.contains(from) && sources.contains(to));
        if edges.len() == count {
            break;
        }
    }
    let examples: Vec<String> = edges.into_values().collect();
    assert!(examples.is_empty(), "\n{}", examples.join("\n"));
}

#[test]
fn each_predicate_of_the_prolog_library_has_a_header_and_short_lines() {
    let entries =
        |folder: &Path| std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let topics = entries(&Path::new(ROOT).join("src/engine/builtin")).filter(|path| path.is_dir());
    let files =
        topics.flat_map(|topic| entries(&topic)).filter(|path| path.extension().unwrap() == "pl");
    let texts: Vec<String> = files.map(|path| std::fs::read_to_string(path).unwrap()).collect();
    assert!(texts.len() > 30);
    for text in texts {
        let text = text.replace("\r\n", "\n");
        for line in text.lines() {
            assert!(line.chars().count() <= 100, "{line}");
        }
        for predicate in text.split("\n\n").skip(1) {
            let header = predicate.lines().next().unwrap();
            assert!(header.starts_with("%!  ") && header.contains(" is "), "{predicate}");
        }
    }
}
