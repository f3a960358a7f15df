//! Typed code, for predicates that loop or recurse on word-sized integers and floats.
//!
//! A routine is the instructions of a predicate and of those that it calls, translated for the
//! types of one call's arguments. It keeps bare words in registers, tests no tags and touches no
//! heap. Whatever else it meets, be it an overflow or a `write/1`, it leaves to the machine: each
//! operation knows the [`State`] that the machine would be in there. So a routine decides no
//! meaning, and only saves time.

mod arithmetic;
mod calls;
mod operation;
mod run;
mod state;
mod translate;

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

pub use run::Registers;
pub use state::{Content, State, Word};

use super::code::{Code, Label};
use super::database::Database;
use crate::eval::Environment;
use crate::term::Cell;
use operation::{ADDRESSES, Operation};

const MOST_ARGUMENTS: usize = 32;
const MOST_ROUTINES: usize = 32;

pub struct Routine {
    operations: [Operation; ADDRESSES],
    /// By address.
    states: Vec<State>,
}

/// What routines are made from.
#[derive(Clone, Copy)]
pub struct Program<'a> {
    pub code: &'a Code,
    pub database: &'a Database,
    pub environment: &'a Environment,
}

impl Program<'_> {
    /// Whether floats are worked as floats and users' functions are called, which some modes deny.
    fn is_plain(self) -> bool {
        let cx = &self.environment.cx;
        !(cx.proving || cx.calculating || cx.iso)
    }
}

/// The routines used lately. They are few and small, so their memory is not counted.
#[derive(Default)]
pub struct Routines {
    /// By their first label, the types of their arguments as digits in base three, and the mode.
    made: FxHashMap<(Label, u64, bool), Option<Box<Routine>>>,
    /// They are outdated once [`Database::relinkings`] is past this.
    relinkings: u64,
}

impl Routines {
    /// The routine for the call that starts at a label, if there is one, and whether it took a
    /// translation to find out.
    #[inline]
    pub fn get(
        &mut self,
        program: Program,
        start: Label,
        arguments: &[Cell],
    ) -> (Option<&Routine>, bool) {
        if arguments.len() > MOST_ARGUMENTS {
            return (None, false);
        }
        let relinkings = program.database.relinkings();
        if std::mem::replace(&mut self.relinkings, relinkings) != relinkings
            || self.made.len() > MOST_ROUTINES
        {
            self.made.clear();
        }
        let digit = |&argument: &Cell| Word::of(argument).map_or(0, |(word, _)| 1 + word as u64);
        let types = arguments.iter().fold(0, |types, argument| 3 * types + digit(argument));
        let entry = self.made.entry((start, types, program.is_plain()));
        let is_new = matches!(entry, Entry::Vacant(_));
        let routine = entry.or_insert_with(|| translate::routine(program, start, arguments));
        (routine.as_deref(), is_new)
    }
}
