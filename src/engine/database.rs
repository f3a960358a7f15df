//! Defining, replacing and inspecting the user's predicates, and loading the built-in ones.

use std::sync::Arc;

use super::builtin;
use super::clauses::Arguments;
use super::code::{BlockId, ProcedureId};
use super::compile::Unit;
use super::machine::Machine;
use super::program::{Definition, Space};
use super::run::Control;
use super::state::{Alternative, Cursor};
use super::throw::Thrown;
use crate::number::Context;
use crate::syntax::{FinalStop, Next, Operators, ReadTerm, Reader, Spelling};
use crate::term::error::{Action, Exception, Object, Type};
use crate::term::{Cell, Extent, Heap, Indicator, Snapshot, atom};

/// Where clauses come from.
#[derive(Clone, Debug, PartialEq)]
pub enum Origin {
    /// The prompt or a pipe. These clauses add to what is there, and stay open to `retract/1`.
    Typed,
    /// A file, by its canonical name. It replaces what another file defined.
    File(Arc<str>),
}

/// What adding a clause did.
pub struct Added {
    block: BlockId,
    pub indicator: Indicator,
    /// Whether the predicate had clauses from this source already.
    pub continues: bool,
    pub may_be_scattered: bool,
    /// The other source whose definition it replaced.
    pub replaced: Option<Origin>,
}

/// What a node of an asserted term costs, with its code.
const BYTES_PER_NODE: usize = 96;

/// The head and body of a dereferenced clause.
pub fn head_and_body(heap: &Heap, clause: Cell) -> [Cell; 2] {
    heap.unpack(clause, atom::NECK).unwrap_or([clause, atom::TRUE.into()])
}

fn first_key(heap: &Heap, head: Cell) -> u64 {
    heap.args(head).next().map_or(0, Cell::key)
}

fn arguments_of(heap: &Heap, head: Cell) -> Arguments<'_> {
    Arguments { key: first_key(heap, head), heap, slots: &[] }
}

pub(super) fn callable(head: Cell) -> Result<Indicator, Exception> {
    head.indicator().ok_or_else(|| Exception::expected(Type::Callable, head))
}

impl Machine {
    /// Whether a goal of this name would find a definition.
    pub fn is_predicate(&self, indicator: Indicator) -> bool {
        self.is_user_predicate(indicator) || self.builtin(indicator).is_some()
    }

    /// Whether a term of this name could be evaluated.
    pub fn is_function(&self, indicator: Indicator) -> bool {
        self.environment.functions.get(indicator).is_some()
            || self.program.is_user_function(indicator)
    }

    pub fn is_user_predicate(&self, indicator: Indicator) -> bool {
        self.program.user_defined(indicator).is_some()
    }

    pub fn builtin(&self, indicator: Indicator) -> Option<&'static builtin::Predicate> {
        builtin::find(self.notation.atoms.name(indicator.name), indicator.arity, Space::User)
    }

    /// The user's predicates, among the first `searched` names that the session met.
    pub fn user_predicates(&self, searched: usize) -> impl Iterator<Item = Indicator> {
        let indicators =
            self.program.procedures.iter().take(searched).map(|procedure| procedure.indicator);
        indicators.filter(|&indicator| self.is_user_predicate(indicator))
    }

    /// Removes what a file defined, before it is read again.
    pub fn forget_file(&mut self, file: &str) {
        let defined_there = |&id: &ProcedureId| self.program[id].file.as_deref() == Some(file);
        for id in self.program.user_procedures().filter(defined_there).collect::<Vec<_>>() {
            self.program.undefine(&self.notation.atoms, id);
        }
    }

    /// The procedure to which the user may add clauses under this name: any but ISO's.
    pub(super) fn definable(&mut self, indicator: Indicator) -> Result<ProcedureId, Exception> {
        let id = self.program.resolve(&self.notation.atoms, indicator, Space::User);
        match self.program[id].definition {
            Definition::Clauses | Definition::Unknown => Ok(id),
            _ if self.builtin(indicator).is_some_and(|builtin| !builtin.iso) => Ok(id),
            _ => {
                Err(Exception::permission_error(Action::Modify, Object::StaticProcedure, indicator))
            }
        }
    }

    /// The procedure that `assertz/1` and `retract/1` may change under this name.
    pub(super) fn modifiable(&mut self, indicator: Indicator) -> Result<ProcedureId, Exception> {
        let id = self.definable(indicator)?;
        match &self.program[id] {
            procedure if procedure.dynamic || procedure.file.is_none() => Ok(id),
            _ => {
                Err(Exception::permission_error(Action::Modify, Object::StaticProcedure, indicator))
            }
        }
    }

    /// Makes a predicate exist without clauses. The first file to do so owns it.
    pub(super) fn declare(&mut self, id: ProcedureId) {
        let procedure = &mut self.program[id];
        if let (None, Origin::File(file)) = (&procedure.file, &self.origin) {
            procedure.file = Some(file.clone());
        }
        procedure.definition = Definition::Clauses;
    }

    /// Adds a clause that was read from the current origin.
    pub fn add_read_clause(&mut self, read: &mut ReadTerm) -> Result<Added, Thrown> {
        let [head, _] = head_and_body(&read.term.heap, read.term.term());
        let key = first_key(&read.term.heap, head);
        let checked = callable(head).and_then(|indicator| {
            self.reserve_for_good(read.term.heap.len() * size_of::<Cell>())?;
            self.definable(indicator)
        });
        let id = checked.map_err(|exception| {
            let clause = read.term.term();
            let address = Some(if clause == head { read.term.root } else { clause.address() });
            Thrown { address, ..self.thrown_by(exception, Some(&mut read.term.heap)) }
        })?;
        let block = self.compile_written(read, Unit::Clause, Space::User)?;
        let procedure = &self.program[id];
        let replaceable =
            self.origin != Origin::Typed && !procedure.dynamic && !procedure.clauses.is_empty();
        let owner = procedure.file.clone().map_or(Origin::Typed, Origin::File);
        let replaced = (replaceable && owner != self.origin).then_some(owner);
        if replaced.is_some() {
            self.program.undefine(&self.notation.atoms, id);
        }
        self.declare(id);
        let procedure = &self.program[id];
        let may_be_scattered =
            procedure.dynamic || procedure.discontiguous || self.origin == Origin::Typed;
        let continues = !procedure.clauses.is_empty();
        let added =
            Added { block, indicator: procedure.indicator, continues, may_be_scattered, replaced };
        self.program.add_clause(id, key, block, false);
        Ok(added)
    }

    /// How a clause that was just added was written, if the clause keeps that.
    pub fn spelling_of(&self, added: &Added) -> Option<&Spelling> {
        self.program.block(added.block).spelling()
    }

    /// Checks that a term can be compiled, which takes it as a tree.
    pub fn check_compilable(&self, heap: &Heap, term: Cell) -> Result<(), Exception> {
        match heap.extent(term) {
            Extent::Finite(nodes) => {
                self.reserve_for_good(nodes.saturating_add(4).saturating_mul(BYTES_PER_NODE))
            }
            Extent::Cyclic(_) => Err(Exception::cyclic()),
        }
    }

    pub(super) fn assert(&mut self, clause: Cell, first: bool) -> Result<bool, Exception> {
        let [head, body] = head_and_body(&self.state.heap, clause);
        let id = self.modifiable(callable(head)?)?;
        self.check_compilable(&self.state.heap, clause)?;
        let mut term = Snapshot::of(&self.state.heap, clause);
        term.heap.shrink_to(0);
        let block = self.compile(term, Unit::Clause, Space::User, body)?;
        self.program[id].dynamic = true;
        self.program.add_clause(id, first_key(&self.state.heap, head), block, first);
        Ok(true)
    }

    /// Starts `'$clause'(Head, Body)` or `'$retract'(Head, Body)` on a user's procedure.
    pub(super) fn start_inspecting(&mut self, id: ProcedureId, erase: bool) -> bool {
        let (arguments, generation) =
            (arguments_of(&self.state.heap, self.state.argument(0)), self.program.generation);
        let first = self.program[id].clauses.first(arguments, generation);
        let cursor = first.map(|(clause, _)| Cursor::new(id, generation, clause));
        cursor.is_some_and(|cursor| matches!(self.inspect(cursor, erase), Control::Return))
    }

    /// Unifies the current call's two arguments with the head and body at a cursor.
    pub(super) fn inspect(&mut self, cursor: Cursor, erase: bool) -> Control {
        let state = &mut self.state;
        let (head, body) = (state.argument(0), state.argument(1));
        let Cursor { procedure, block, place, generation } = cursor;
        let clauses = &self.program[procedure].clauses;
        if let Some(next) = clauses.after(place, arguments_of(&state.heap, head), generation) {
            let cursor = Cursor::new(procedure, generation, next);
            state.push_choice(Alternative::Inspect { cursor, erase }, state.frame, 3);
        }
        let copy = self.program.block(block).term.restore(&mut state.heap);
        let [its_head, its_body] = head_and_body(&state.heap, copy);
        if (erase && !clauses.contains(place.order))
            || !state.unify(head, its_head)
            || !state.unify(body, its_body)
        {
            return Control::Backtrack;
        }
        if erase {
            self.program.erase_clause(procedure, place.order);
        }
        Control::Return
    }

    /// Compiles a built-in that is written in Prolog, on its first call, and returns it.
    pub(super) fn load_builtin(
        &mut self,
        called: ProcedureId,
        text: &str,
    ) -> Result<ProcedureId, Exception> {
        let id = self.program.resolve(
            &self.notation.atoms,
            self.program[called].indicator,
            Space::System,
        );
        if !matches!(self.program[id].definition, Definition::Clauses) {
            let standard = Operators::standard(&mut self.notation.atoms);
            let users = std::mem::replace(&mut self.notation.operators, standard);
            let loaded = self.load_system_clauses(text);
            self.notation.operators = users;
            loaded?;
        }
        if id != called {
            self.program[called].definition = Definition::Alias(id);
        }
        Ok(id)
    }

    fn load_system_clauses(&mut self, text: &str) -> Result<(), Exception> {
        let (mut reader, mut read) =
            (Reader::new("", text.as_bytes(), FinalStop::Optional), ReadTerm::default());
        let cx = Context::default();
        while let Ok(Next::Term) = reader.next(&mut self.notation, &cx, &mut read, &mut || {}) {
            let [head, _] = head_and_body(&read.term.heap, read.term.term());
            let (indicator, key) = (callable(head)?, first_key(&read.term.heap, head));
            let id = self.program.resolve(&self.notation.atoms, indicator, Space::System);
            let block = self.compile(
                std::mem::take(&mut read.term),
                Unit::Clause,
                Space::System,
                atom::TRUE.into(),
            )?;
            self.program.add_clause(id, key, block, false);
        }
        Ok(())
    }
}
