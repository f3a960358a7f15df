//! The built-in predicates, in a folder for each topic.
//!
//! A family is one Rust file with its rows and native predicates, and beside it a Prolog file of
//! the same name with those that backtrack or call a goal. One row feeds solving, `help/1`,
//! completion and the manual.

mod access;
mod audit;
mod checks;
mod clause_loader;
mod host;
mod predicate;

mod arithmetic;
mod constraints;
mod control;
mod database;
mod io;
mod lists;
mod solutions;
mod system;
mod terms;
mod text;

use std::sync::OnceLock;

pub use access::{Access, GoalResult};
pub use audit::library_faults;
pub use control::grammar::translate_rule;
pub use database::defining::Added;
#[cfg(feature = "playground")]
pub use database::saving::{Loss, SavedDefinition, SavedSession};
pub use predicate::{Definition, ManualPage, Predicate, PredicateFamily};
use predicate::{internal, library_row, row};
pub use system::help;

use super::code::NativeId;
use super::database::Space;
use crate::sort::CompactSort;

/// Every family of predicates, in the order in which the manual lists them.
const FAMILIES: &[PredicateFamily] = &[
    arithmetic::numbers::FAMILY,
    arithmetic::equations::FAMILY,
    control::basic::FAMILY,
    terms::basic::FAMILY,
    solutions::collecting::FAMILY,
    database::clauses::FAMILY,
    database::files::FAMILY,
    lists::basic::FAMILY,
    text::atoms::FAMILY,
    io::output::FAMILY,
    system::settings::FAMILY,
    constraints::integers::FAMILY,
    constraints::search::FAMILY,
    constraints::global::FAMILY,
    constraints::waiting::FAMILY,
    lists::extended::FAMILY,
    lists::apply::FAMILY,
    lists::pairs::FAMILY,
    lists::ordsets::FAMILY,
    lists::assoc::FAMILY,
    lists::heaps::FAMILY,
    arithmetic::random::FAMILY,
    arithmetic::parts::FAMILY,
    solutions::aggregate::FAMILY,
    solutions::tabling::FAMILY,
    control::constructs::FAMILY,
    control::trace::FAMILY,
    database::globals::FAMILY,
    terms::errors::FAMILY,
    terms::extended::FAMILY,
    system::time::FAMILY,
    text::strings::FAMILY,
    text::parsing::FAMILY,
    io::input::FAMILY,
    io::streams::FAMILY,
    checks::FAMILY,
];

/// All rows with their families, sorted by name. A native predicate's number is its index here.
///
/// The rows are constants that only this function reads. A static would keep every built-in in the
/// binary of the unit tests, which would then take twice as long to build.
#[inline]
fn by_name() -> &'static [(&'static Predicate, &'static PredicateFamily)] {
    static ROWS: OnceLock<Vec<(&Predicate, &PredicateFamily)>> = OnceLock::new();
    ROWS.get_or_init(|| {
        let with_family =
            |family: &'static PredicateFamily| family.rows.iter().map(move |row| (row, family));
        let mut rows: Vec<_> = FAMILIES.iter().flat_map(with_family).collect();
        rows.compact_sort_by_key(|(row, _)| row.name);
        rows
    })
}

/// The built-in that a goal in this name space would call. A user's goals cannot call helpers.
pub fn find(name: &str, arity: usize, space: Space) -> Option<(NativeId, &'static Predicate)> {
    let first = by_name().partition_point(|(row, _)| row.name < name);
    let mut named = (first as NativeId..)
        .zip(by_name()[first..].iter().map(|&(row, _)| row))
        .take_while(|(_, row)| row.name == name);
    named.find(|(_, row)| {
        let is_visible = space == Space::System || row.manual.is_some() || row.is_reachable;
        is_visible && row.arities.contains(&arity)
    })
}

#[inline]
pub fn row_of(native: NativeId) -> &'static Predicate {
    by_name()[usize::from(native)].0
}

pub fn family_of(native: NativeId) -> &'static PredicateFamily {
    by_name()[usize::from(native)].1
}
