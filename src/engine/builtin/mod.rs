//! The built-in predicates, a file a family. One row feeds solving, `help/1`, completion and
//! the reference. What backtracks or calls a goal is written in Prolog, in `prolog/`.

mod access;
mod checks;
mod control;
mod database;
mod defining;
mod format;
mod grammar;
pub mod help;
mod libraries;
mod library;
mod listing;
mod lists;
mod numbers;
mod output;
mod plot;
mod settings;
mod solutions;
mod terms;
mod text;

use std::sync::LazyLock;

pub use access::Access;
pub use defining::Added;
pub use grammar::translate_rule;
pub use library::Library;

use super::code::{NativeId, SearchPurpose};
use super::database::Space;
use crate::eval::{Family, Manual, Provenance};
use crate::term::Cell;
use crate::term::error::Exception;

/// Whether a native predicate succeeded. Its arguments arrive dereferenced.
pub type Solved = Result<bool, Exception>;

#[derive(Clone, Copy)]
pub enum Definition {
    /// The compiler turns the goal into instructions.
    Inline,
    /// The machine searches the database for the two arguments, a head and a body.
    Search(SearchPurpose),
    Prolog(&'static Library),
    Native0(fn(&mut Access) -> Solved),
    Native1(fn(&mut Access, Cell) -> Solved),
    Native2(fn(&mut Access, Cell, Cell) -> Solved),
    Native3(fn(&mut Access, Cell, Cell, Cell) -> Solved),
    Native4(fn(&mut Access, Cell, Cell, Cell, Cell) -> Solved),
}

pub struct Predicate {
    pub name: &'static str,
    pub arities: std::ops::RangeInclusive<usize>,
    pub definition: Definition,
    pub provenance: Provenance,
    /// Whether it is called for its effect, so that nobody would state it as a fact.
    pub is_command: bool,
    /// Whether its first argument is an expression.
    pub evaluates_first: bool,
    /// Whether the code that the session makes for a user may call it, though it has no manual.
    is_reachable: bool,
    /// `None` for a helper of other built-ins.
    pub manual: Option<Manual>,
}

const fn row(
    name: &'static str,
    arity: usize,
    usage: &'static str,
    definition: Definition,
    summary: &'static str,
    example: [&'static str; 2],
) -> Predicate {
    Predicate {
        manual: Some(Manual { usage, summary, example }),
        ..internal(name, arity, definition)
    }
}

const fn internal(name: &'static str, arity: usize, definition: Definition) -> Predicate {
    Predicate {
        name,
        arities: arity..=arity,
        definition,
        provenance: Provenance::Core,
        is_command: false,
        evaluates_first: false,
        is_reachable: false,
        manual: None,
    }
}

impl Predicate {
    const fn iso(self) -> Self {
        Predicate { provenance: Provenance::Iso, ..self }
    }

    const fn extension(self) -> Self {
        Predicate { provenance: Provenance::Extension, ..self }
    }

    const fn command(self) -> Self {
        Predicate { is_command: true, ..self }
    }

    const fn evaluates_first(self) -> Self {
        Predicate { evaluates_first: true, ..self }
    }

    const fn reachable(self) -> Self {
        Predicate { is_reachable: true, provenance: Provenance::Extension, ..self }
    }

    const fn up_to(self, most: usize) -> Self {
        Predicate { arities: *self.arities.start()..=most, ..self }
    }

    pub(super) fn is_native(&self) -> bool {
        !matches!(
            self.definition,
            Definition::Inline | Definition::Search(_) | Definition::Prolog(_)
        )
    }
}

static FAMILIES: &[Family<Predicate>] = &[
    Family { title: "Numbers", rows: numbers::ROWS },
    Family { title: "Control", rows: control::ROWS },
    Family { title: "Terms", rows: terms::ROWS },
    Family { title: "All solutions", rows: solutions::ROWS },
    Family { title: "Clauses and files", rows: database::ROWS },
    Family { title: "Lists", rows: lists::ROWS },
    Family { title: "Text", rows: text::ROWS },
    Family { title: "Output", rows: output::ROWS },
    Family { title: "Flags, operators and help", rows: settings::ROWS },
];

/// All rows, in the order of their names. A native predicate's number is its index here.
static BY_NAME: LazyLock<Vec<&'static Predicate>> = LazyLock::new(|| {
    let mut rows: Vec<_> = FAMILIES
        .iter()
        .chain(libraries::FAMILIES)
        .flat_map(|family| family.rows)
        .chain(checks::ROWS)
        .collect();
    rows.sort_unstable_by_key(|row| row.name);
    rows
});

pub fn find(name: &str, arity: usize, space: Space) -> Option<(NativeId, &'static Predicate)> {
    let first = BY_NAME.partition_point(|row| row.name < name);
    let mut named = (first as NativeId..)
        .zip(BY_NAME[first..].iter().copied())
        .take_while(|(_, row)| row.name == name);
    named.find(|(_, row)| {
        row.arities.contains(&arity)
            && (space == Space::System || row.manual.is_some() || row.is_reachable)
    })
}

#[inline]
pub fn row_of(native: NativeId) -> &'static Predicate {
    BY_NAME[usize::from(native)]
}
