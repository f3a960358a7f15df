//! A row of the table of predicates, and the families in which rows are grouped.

use super::{Access, GoalResult};
use crate::engine::code::SearchPurpose;
use crate::eval::{Manual, Provenance, Requirement};
use crate::term::Cell;

/// The predicates of one topic.
pub struct PredicateFamily {
    pub title: &'static str,
    pub page: ManualPage,
    /// The Prolog source of the rows that are defined by clauses. It is read on first use.
    pub clauses: &'static str,
    pub rows: &'static [Predicate],
}

/// The page of the manual that lists a family.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ManualPage {
    /// The core of the language.
    Reference,
    /// What SWI-Prolog has in its libraries. Where an example there binds `X`, a test has
    /// SWI-Prolog run it too.
    Libraries,
}

#[derive(Clone, Copy)]
pub enum Definition {
    /// The compiler turns the goal into instructions.
    Inline,
    /// The machine searches the database for the two arguments, a head and a body.
    Search(SearchPurpose),
    /// The machine counts from the first argument up to the second, which are integers of one word.
    Count,
    /// Its clauses are in the Prolog file of its family.
    Prolog,
    Native0(fn(&mut Access) -> GoalResult),
    Native1(fn(&mut Access, Cell) -> GoalResult),
    Native2(fn(&mut Access, Cell, Cell) -> GoalResult),
    Native3(fn(&mut Access, Cell, Cell, Cell) -> GoalResult),
    Native4(fn(&mut Access, Cell, Cell, Cell, Cell) -> GoalResult),
}

impl Definition {
    /// Rows are constants, so one that contradicts this does not compile.
    const fn arity(self) -> Option<usize> {
        match self {
            Definition::Native0(_) => Some(0),
            Definition::Native1(_) => Some(1),
            Definition::Native2(_) | Definition::Search(_) => Some(2),
            Definition::Native3(_) | Definition::Count => Some(3),
            Definition::Native4(_) => Some(4),
            Definition::Inline | Definition::Prolog => None,
        }
    }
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
    pub is_reachable: bool,
    pub requirement: Option<Requirement>,
    /// `None` for a helper of other built-ins.
    pub manual: Option<Manual>,
}

pub const fn row(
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

pub const fn internal(name: &'static str, arity: usize, definition: Definition) -> Predicate {
    if let Some(own) = definition.arity() {
        assert!(own == arity, "a row has another arity than its definition");
    }
    Predicate {
        name,
        arities: arity..=arity,
        definition,
        provenance: Provenance::Core,
        is_command: false,
        evaluates_first: false,
        is_reachable: false,
        requirement: None,
        manual: None,
    }
}

impl Predicate {
    pub const fn iso(self) -> Self {
        Predicate { provenance: Provenance::Iso, ..self }
    }

    pub const fn extension(self) -> Self {
        Predicate { provenance: Provenance::Extension, ..self }
    }

    pub const fn command(self) -> Self {
        Predicate { is_command: true, ..self }
    }

    pub const fn evaluates_first(self) -> Self {
        Predicate { evaluates_first: true, ..self }
    }

    pub const fn reachable(self) -> Self {
        Predicate { is_reachable: true, provenance: Provenance::Extension, ..self }
    }

    pub const fn requires(self, requirement: Requirement) -> Self {
        Predicate { requirement: Some(requirement), ..self }
    }

    pub const fn up_to(self, most: usize) -> Self {
        assert!(self.definition.arity().is_none(), "this definition has one arity");
        Predicate { arities: *self.arities.start()..=most, ..self }
    }

    pub fn is_native(&self) -> bool {
        use Definition::{Count, Inline, Prolog, Search};
        !matches!(self.definition, Inline | Search(_) | Count | Prolog)
    }
}

/// A row whose name and arity are those of its usage, such as `sumlist(List, Sum)`.
pub const fn library_row(
    usage: &'static str,
    definition: Definition,
    summary: &'static str,
    example: [&'static str; 2],
) -> Predicate {
    let bytes = usage.as_bytes();
    let mut index = 0;
    let mut name_end = usage.len();
    let mut arity = 0;
    let mut depth = 0;
    while index < bytes.len() {
        match bytes[index] {
            b'(' if depth == 0 => (name_end, arity, depth) = (index, 1, 1),
            b'(' | b'[' => depth += 1,
            b')' | b']' => depth -= 1,
            b',' if depth == 1 => arity += 1,
            _ => {}
        }
        index += 1;
    }
    row(usage.split_at(name_end).0, arity, usage, definition, summary, example).extension()
}
