//! Specialized routines, for predicates that loop or recurse on word-sized numbers.
//!
//! A routine is the instructions of a predicate and of those that it calls, translated for the
//! types of one call's arguments. It keeps bare words in registers, tests no tags and touches no
//! heap. It only handles cases that give a machine word or two. In any other, such as an overflow or a
//! `write/1`, it deoptimizes: each operation knows the [`MachineState`] that the machine would be
//! in there, and the machine goes on from that. So a routine cannot change a result.

mod arithmetic;
mod calls;
mod functions;
mod operation;
mod registers;
mod run;
mod state;
mod translate;
mod wide;

use operation::{ADDRESSES, Operation};
pub use registers::Registers;
pub use state::{Content, MachineState, Word};

use super::code::{Code, Label};
use super::database::Database;
use crate::eval::Environment;
use crate::number::{Arithmetic, Dialect};
use crate::term::{Cell, Heap};

const MAX_ARGUMENTS: usize = 32;
const MAX_ROUTINES: usize = 32;

pub struct Routine {
    operations: [Operation; ADDRESSES],
    /// The machine's state at each operation, by the operation's address.
    states: Vec<MachineState>,
}

/// What routines are made from.
#[derive(Clone, Copy)]
pub struct Program<'a> {
    pub code: &'a Code,
    pub database: &'a Database,
    pub environment: &'a Environment,
}

impl Program<'_> {
    fn modes(self) -> (Arithmetic, Dialect) {
        (self.environment.cx.arithmetic, self.environment.cx.dialect)
    }

    /// Whether floats are worked as floats and users' functions may be called. Some modes rule out
    /// one or the other.
    fn is_plain(self) -> bool {
        let cx = &self.environment.cx;
        !cx.arithmetic.is_exact() && cx.rules().user_functions && self.environment.names.is_empty()
    }
}

struct CachedRoutine {
    start: Label,
    modes: (Arithmetic, Dialect),
    arguments: Vec<Option<Word>>,
    /// The instructions whose results have been seen to overflow one word.
    wide_results: Vec<Label>,
    routine: Option<Box<Routine>>,
}

/// The routines used lately. They are few and small, so their memory is not counted.
#[derive(Default)]
pub struct Routines {
    cached: Vec<CachedRoutine>,
    /// The routines are outdated once [`Database::relinkings`] is past this count.
    relinkings: u64,
    /// The index of the routine that was asked for last.
    latest: usize,
}

impl Routines {
    /// The routine for the call that starts at a label, if there is one, and whether it took a
    /// translation to find out.
    #[inline]
    pub fn get(
        &mut self,
        program: Program,
        start: Label,
        heap: &Heap,
        arguments: &[Cell],
    ) -> (Option<&Routine>, bool) {
        if arguments.len() > MAX_ARGUMENTS {
            return (None, false);
        }
        let relinkings = program.database.relinkings();
        if std::mem::replace(&mut self.relinkings, relinkings) != relinkings
            || self.cached.len() > MAX_ROUTINES
        {
            self.cached.clear();
        }
        let modes = program.modes();
        let words = || arguments.iter().map(|&argument| Word::of_argument(heap, argument));
        let found = self.cached.iter().position(|cached| {
            (cached.start, cached.modes) == (start, modes)
                && words().eq(cached.arguments.iter().copied())
        });
        self.latest = found.unwrap_or_else(|| {
            let arguments: Vec<_> = words().collect();
            let routine = translate::routine(program, start, &arguments, &[]);
            self.cached.push(CachedRoutine {
                start,
                modes,
                arguments,
                wide_results: Vec::new(),
                routine,
            });
            self.cached.len() - 1
        });
        (self.cached[self.latest].routine.as_deref(), found.is_none())
    }

    /// If the latest routine has stopped at an operation on integers that can overflow, translates it
    /// again with two words for that result. Tells whether it did.
    #[inline]
    pub fn widen_latest(&mut self, program: Program, registers: &Registers) -> bool {
        let cached = &mut self.cached[self.latest];
        let (Some(routine), Some(address)) = (&cached.routine, registers.last_address()) else {
            return false;
        };
        let label = routine.states[usize::from(address)].label;
        if !routine.operations[usize::from(address)].can_overflow()
            || cached.wide_results.contains(&label)
        {
            return false;
        }
        cached.wide_results.push(label);
        cached.routine =
            translate::routine(program, cached.start, &cached.arguments, &cached.wide_results);
        true
    }
}
