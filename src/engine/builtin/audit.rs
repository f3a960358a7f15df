//! Checks the built-ins that are written in Prolog against their rows. The suite runs this.

use rustc_hash::FxHashMap;

use super::{Definition, FAMILIES, find};
use crate::engine::compile::Inline;
use crate::engine::database::Space;
use crate::syntax::Notation;
use crate::term::{Cell, Heap, Indicator};

/// The predicates that a body calls by name.
fn called(heap: &Heap, goal: Cell, found: &mut Vec<Indicator>) {
    match Inline::of_goal(goal) {
        Some(Inline::Catch) => {
            for inner in heap.args(goal).step_by(2) {
                called(heap, inner, found);
            }
        }
        Some(inline) if inline.is_control() => {
            for inner in heap.args(goal) {
                called(heap, inner, found);
            }
        }
        Some(_) => {}
        None => found.extend(goal.indicator()),
    }
}

/// What is wrong with the library: a file that does not read, a predicate in two files, a row without
/// clauses in its own file, or a call of something that does not exist.
pub fn library_faults() -> Vec<String> {
    let mut notation = Notation::default();
    let mut faults = Vec::new();
    // The index of the family that has each predicate's clauses.
    let mut homes: FxHashMap<Indicator, usize> = FxHashMap::default();
    for (index, family) in FAMILIES.iter().enumerate() {
        let title = family.title;
        let clauses = family.read_clauses(&mut notation).unwrap_or_else(|error| {
            faults.push(format!("{title} does not read: {error:?}"));
            Vec::new()
        });
        let mut calls = Vec::new();
        for read in clauses {
            let [head, body] = read.term.heap.head_and_body(read.term.term());
            if head.indicator().is_none_or(|own| *homes.entry(own).or_insert(index) != index) {
                faults.push(format!("{title} has a clause that belongs elsewhere"));
            }
            called(&read.term.heap, body, &mut calls);
        }
        for row in family.rows.iter().filter(|row| matches!(row.definition, Definition::Prolog)) {
            let name = notation.atoms.intern(row.name);
            let lacks_clauses =
                |&arity: &usize| homes.get(&Indicator::new(name, arity)) != Some(&index);
            for arity in row.arities.clone().filter(lacks_clauses) {
                faults.push(format!("{title} has no clauses for {}/{arity}", row.name));
            }
        }
        for goal in calls {
            let name = notation.atoms.name(goal.name);
            if homes.get(&goal) != Some(&index) && find(name, goal.arity, Space::System).is_none() {
                faults.push(format!("{title} calls {name}/{}", goal.arity));
            }
        }
    }
    faults
}
