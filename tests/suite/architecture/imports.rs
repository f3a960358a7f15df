//! Finds which file of `src` imports from which, following re-exports to where a name is defined.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// The path of a module from the crate's root, such as `["engine", "vm", "store"]`.
pub type Module = Vec<String>;

struct Source {
    /// The code without comments, and without the tests at its end.
    code: String,
    /// The paths that it names for its own use.
    used: Vec<Vec<String>>,
    /// The paths of all its `use` items, through which other modules may reach a name.
    imported: Vec<Vec<String>>,
}

pub struct Sources(BTreeMap<Module, Source>);

/// The paths of a tree such as `a::{b, c::{d, e}}`.
fn expand(tree: &str) -> Vec<Vec<String>> {
    let segments = |path: &str| -> Vec<String> {
        let path = path.split(" as ").next().unwrap();
        path.split("::").map(str::trim).filter(|it| !it.is_empty()).map(String::from).collect()
    };
    let Some((prefix, rest)) = tree.split_once('{') else { return vec![segments(tree)] };
    let mut depth = 0;
    let branches = rest[..rest.rfind('}').unwrap()].split(|sign| {
        depth += i32::from(sign == '{') - i32::from(sign == '}');
        sign == ',' && depth == 0
    });
    let paths = branches.filter(|branch| !branch.trim().is_empty()).flat_map(expand);
    paths.map(|path| [segments(prefix), path].concat()).collect()
}

impl Source {
    fn parse(text: &str) -> Self {
        let text = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let lines = text.lines().map(str::trim).filter(|line| !line.starts_with("//"));
        let mut lines = lines.map(|line| line.replace("pub(in crate::", "pub("));
        let mut source = Source { code: String::new(), used: Vec::new(), imported: Vec::new() };
        while let Some(mut line) = lines.next() {
            let is_export = line.starts_with("pub") && line.split(' ').nth(1) == Some("use");
            if !is_export && !line.starts_with("use ") {
                source.code += &format!("{line}\n");
                continue;
            }
            while !line.ends_with(';') {
                line += &lines.next().unwrap();
            }
            let paths = expand(line.split_once("use ").unwrap().1.trim_end_matches(';'));
            if !is_export {
                source.used.extend(paths.clone());
            }
            source.imported.extend(paths);
        }
        let words = source.code.split(|sign: char| !sign.is_alphanumeric() && !"_:".contains(sign));
        let inline =
            words.filter(|word| word.starts_with("crate::") || word.starts_with("super::"));
        source.used.extend(inline.flat_map(expand));
        source
    }

    fn defines(&self, name: &str) -> bool {
        let words: Vec<&str> =
            self.code.split(|sign: char| !sign.is_alphanumeric() && sign != '_').collect();
        let kinds = ["struct", "enum", "trait", "type", "fn", "const", "static"];
        words.windows(2).any(|pair| kinds.contains(&pair[0]) && pair[1] == name)
    }
}

impl Sources {
    pub fn read(root: &Path) -> Self {
        let mut sources = BTreeMap::new();
        let mut folders = vec![(root.to_owned(), Module::new())];
        while let Some((folder, parent)) = folders.pop() {
            for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
                let name = path.file_stem().unwrap().to_str().unwrap();
                let mut module = parent.clone();
                if !["mod", "lib"].contains(&name) {
                    module.push(name.into());
                }
                if path.is_dir() {
                    folders.push((path, module));
                } else if path.extension().unwrap() == "rs" && !["tests", "main"].contains(&name) {
                    sources.insert(module, Source::parse(&std::fs::read_to_string(path).unwrap()));
                }
            }
        }
        Sources(sources)
    }

    pub fn modules(&self) -> impl Iterator<Item = &Module> {
        self.0.keys()
    }

    /// The module that defines what a path names, unless that is in another crate.
    fn resolve(&self, from: &Module, path: &[String]) -> Option<Module> {
        let mut module = from.clone();
        for segment in path {
            let child = [&module[..], std::slice::from_ref(segment)].concat();
            match segment.as_str() {
                "crate" => module.clear(),
                "super" => drop(module.pop()),
                "self" | "*" => {}
                _ if self.0.contains_key(&child) => module = child,
                name => {
                    let home = self.home(&module, name)?;
                    if home.last().is_none_or(|last| last != name) {
                        return Some(home);
                    }
                    module = home;
                }
            }
        }
        Some(module)
    }

    /// Where a name that a module knows is defined.
    fn home(&self, module: &Module, name: &str) -> Option<Module> {
        let source = &self.0[module];
        let ending_in =
            |last| source.imported.iter().filter(move |path| path.last().unwrap() == last);
        if let Some(path) = ending_in(name).find(|path| path.len() > 1) {
            return self.resolve(module, path);
        }
        if source.defines(name) {
            return Some(module.clone());
        }
        // Only a glob of a module's own child re-exports anything.
        ending_in("*").find_map(|glob| {
            let child = [&module[..], &glob[..1]].concat();
            self.0.contains_key(&child).then(|| self.resolve(&child, &[name.into()]))?
        })
    }

    /// Each module with each other one that it imports from.
    pub fn imports(&self) -> BTreeSet<(Module, Module)> {
        let mut imports = BTreeSet::new();
        for (module, source) in &self.0 {
            let homes = source.used.iter().filter_map(|path| self.resolve(module, path));
            imports.extend(homes.filter(|home| home != module).map(|home| (module.clone(), home)));
        }
        imports
    }
}
