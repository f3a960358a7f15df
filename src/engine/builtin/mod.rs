//! The built-in predicates, a file a family. One row feeds solving, `help/1`, completion and
//! the reference. What backtracks or calls a goal is written in Prolog, and compiled on first use.

mod checks;
mod control;
mod database;
mod format;
pub mod help;
mod listing;
mod lists;
mod numbers;
mod output;
mod settings;
mod solutions;
mod terms;
mod text;

pub(super) use solutions::Bag;

use super::machine::Machine;
use super::program::{Definition, Space};
use crate::eval::{Family, Manual};
use crate::term::error::Exception;
use crate::term::{Atoms, Cell, Indicator};

/// Whether a native predicate succeeded. Its arguments arrive dereferenced.
pub type Solved = Result<bool, Exception>;

#[derive(Clone, Copy)]
pub enum Code {
    /// The compiler turns the goal into instructions.
    Inline,
    /// The solver calls the first argument.
    Meta,
    /// Clauses, with those of the predicate's own helpers.
    Prolog(&'static str),
    Native0(fn(&mut Machine) -> Solved),
    Native1(fn(&mut Machine, Cell) -> Solved),
    Native2(fn(&mut Machine, Cell, Cell) -> Solved),
    Native3(fn(&mut Machine, Cell, Cell, Cell) -> Solved),
    Native4(fn(&mut Machine, Cell, Cell, Cell, Cell) -> Solved),
}

pub struct Predicate {
    pub name: &'static str,
    pub arities: std::ops::RangeInclusive<usize>,
    pub code: Code,
    /// ISO's predicates cannot be redefined.
    pub iso: bool,
    pub manual: Manual,
}

const fn row(
    name: &'static str,
    arity: usize,
    usage: &'static str,
    code: Code,
    summary: &'static str,
    example: [&'static str; 2],
) -> Predicate {
    Predicate {
        name,
        arities: arity..=arity,
        code,
        iso: false,
        manual: Manual { usage, summary, example },
    }
}

/// A helper that only other built-ins can call.
const fn internal(name: &'static str, arity: usize, code: Code) -> Predicate {
    row(name, arity, "", code, "", ["", ""])
}

impl Predicate {
    const fn iso(self) -> Self {
        Predicate { iso: true, ..self }
    }

    const fn up_to(self, most: usize) -> Self {
        Predicate { arities: *self.arities.start()..=most, ..self }
    }

    pub fn is_internal(&self) -> bool {
        self.manual.usage.is_empty()
    }
}

pub static PREDICATE_FAMILIES: &[Family<Predicate>] = &[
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

pub(super) fn find(name: &str, arity: usize, space: Space) -> Option<&'static Predicate> {
    let mut rows = PREDICATE_FAMILIES.iter().flat_map(|family| family.rows).chain(checks::ROWS);
    rows.find(|row| {
        row.name == name
            && row.arities.contains(&arity)
            && (space == Space::System || !row.is_internal())
    })
}

/// What a name means until clauses are added to it.
pub(super) fn definition(atoms: &Atoms, indicator: Indicator, space: Space) -> Definition {
    match find(atoms.name(indicator.name), indicator.arity, space) {
        Some(Predicate { code: Code::Meta, .. }) => Definition::Meta,
        Some(builtin) => Definition::Builtin(builtin),
        None => Definition::Unknown,
    }
}

impl Machine {
    fn unify(&mut self, left: Cell, right: impl Into<Cell>) -> Solved {
        Ok(self.state.unify(left, right.into()))
    }

    fn unify_list(&mut self, list: Cell, items: &[Cell]) -> Solved {
        self.reserve(2 * size_of_val(items))?;
        let built = self.state.heap.list(items);
        self.unify(list, built)
    }

    fn unify_atom(&mut self, term: Cell, name: &str) -> Solved {
        self.reserve(name.len())?;
        let atom = self.notation.atoms.intern(name);
        self.unify(term, atom)
    }
}
