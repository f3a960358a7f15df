//! The procedures and the compiled code of a session.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::builtin::{self, Predicate};
use super::clauses::{Clauses, Generation};
use super::code::{Block, BlockId, MAX_CODE, ProcedureId};
use super::guard::Guard;
use crate::term::error::Exception;
use crate::term::{AtomMarks, Atoms, Indicator};

/// Built-in predicates call each other in a name space of their own, so that a program which
/// defines its own `append/3` does not disturb them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Space {
    User,
    System,
}

#[derive(Clone, Copy)]
pub enum Definition {
    Clauses,
    /// The user's name for a built-in that is written in Prolog, once that is loaded.
    Alias(ProcedureId),
    /// `call/N`: like clauses, it can be a last call.
    Meta,
    Builtin(&'static Predicate),
    Unknown,
}

pub struct Procedure {
    pub indicator: Indicator,
    pub definition: Definition,
    pub clauses: Clauses,
    pub dynamic: bool,
    pub discontiguous: bool,
    /// The file that defines it.
    pub file: Option<Arc<str>>,
}

/// Code that is out of the program but may still be running, or be seen by an older call.
struct Retired {
    block: BlockId,
    clause: Option<(ProcedureId, i64, Generation)>,
}

#[derive(Default)]
pub struct Program {
    pub procedures: Vec<Procedure>,
    by_name: FxHashMap<(Indicator, Space), ProcedureId>,
    pub blocks: Vec<Block>,
    free_blocks: Vec<BlockId>,
    retired: Vec<Retired>,
    pub generation: Generation,
    /// Twice the greatest [`Block::stack_need`] so far: a clause that is returned to writes its
    /// next call above the frames that choice points protect, before any check.
    pub stack_need: usize,
    bytes: usize,
}

impl std::ops::Index<ProcedureId> for Program {
    type Output = Procedure;

    #[inline(always)]
    fn index(&self, id: ProcedureId) -> &Procedure {
        &self.procedures[id as usize]
    }
}

impl std::ops::IndexMut<ProcedureId> for Program {
    fn index_mut(&mut self, id: ProcedureId) -> &mut Procedure {
        &mut self.procedures[id as usize]
    }
}

impl Program {
    #[inline(always)]
    pub fn block(&self, id: BlockId) -> &Block {
        &self.blocks[id as usize]
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// The procedure that a name stands for, which need not be defined yet.
    #[inline]
    pub fn resolve(&mut self, atoms: &Atoms, indicator: Indicator, space: Space) -> ProcedureId {
        if let Some(&known) = self.by_name.get(&(indicator, space)) {
            return known;
        }
        let id = self.procedures.len() as ProcedureId;
        let definition = builtin::definition(atoms, indicator, space);
        let clauses = Clauses::default();
        self.procedures.push(Procedure {
            indicator,
            definition,
            clauses,
            dynamic: false,
            discontiguous: false,
            file: None,
        });
        self.bytes += 2 * size_of::<Procedure>();
        self.by_name.insert((indicator, space), id);
        id
    }

    /// The procedure of this name that the user has defined or declared.
    pub fn user_defined(&self, indicator: Indicator) -> Option<ProcedureId> {
        let id = *self.by_name.get(&(indicator, Space::User))?;
        matches!(self[id].definition, Definition::Clauses).then_some(id)
    }

    /// Whether the user has the predicate, of one more argument, that makes this a function.
    pub fn is_user_function(&self, called: Indicator) -> bool {
        self.user_defined(Indicator { arity: called.arity + 1, ..called }).is_some()
    }

    /// All that the user has defined or declared, oldest first.
    pub fn user_procedures(&self) -> impl Iterator<Item = ProcedureId> {
        (0..self.procedures.len() as ProcedureId)
            .filter(|&id| self.user_defined(self[id].indicator) == Some(id))
    }

    pub fn add_block(&mut self, block: Block) -> Result<BlockId, Exception> {
        if block.code.len() >= MAX_CODE || self.blocks.len() >= MAX_CODE {
            return Err(Exception::out_of_memory());
        }
        self.bytes += block.bytes();
        self.stack_need = self.stack_need.max(2 * block.stack_need());
        let id = self.free_blocks.pop().unwrap_or_else(|| {
            self.blocks.push(Block::default());
            self.blocks.len() as BlockId - 1
        });
        self.blocks[id as usize] = block;
        Ok(id)
    }

    /// Removes code that is known not to be running.
    pub fn take_block(&mut self, id: BlockId) -> Block {
        let block = std::mem::take(&mut self.blocks[id as usize]);
        self.bytes -= block.bytes();
        self.free_blocks.push(id);
        block
    }

    pub fn add_clause(&mut self, id: ProcedureId, key: u64, block: BlockId, first: bool) {
        self.generation += 1;
        let now = self.generation;
        self[id].definition = Definition::Clauses;
        let guard = Guard::of(&self.block(block).code, self[id].indicator.arity, key != 0);
        self[id].clauses.add(key, guard, block, first, now);
    }

    pub fn erase_clause(&mut self, id: ProcedureId, order: i64) {
        self.generation += 1;
        let now = self.generation;
        let erased = self[id].clauses.erase(order, now);
        self.retired.extend(erased.map(|block| Retired { block, clause: Some((id, order, now)) }));
    }

    /// Removes the user's definition, which uncovers any built-in of that name.
    pub fn undefine(&mut self, atoms: &Atoms, id: ProcedureId) {
        for order in self[id].clauses.iter().map(|clause| clause.place.order).collect::<Vec<_>>() {
            self.erase_clause(id, order);
        }
        let procedure = &mut self[id];
        procedure.definition = builtin::definition(atoms, procedure.indicator, Space::User);
        (procedure.dynamic, procedure.discontiguous, procedure.file) = (false, false, None);
    }

    pub fn retire_block(&mut self, block: BlockId) {
        self.retired.push(Retired { block, clause: None });
    }

    pub fn retired_count(&self) -> usize {
        self.retired.len()
    }

    /// Frees the retired code that is not `running`, nor visible to its procedure's oldest call.
    pub fn sweep(
        &mut self,
        running: &FxHashSet<BlockId>,
        oldest_calls: &FxHashMap<ProcedureId, Generation>,
    ) {
        for retired in std::mem::take(&mut self.retired) {
            let visible =
                |(id, _, erased)| oldest_calls.get(&id).is_some_and(|&began| began < erased);
            if running.contains(&retired.block) || retired.clause.is_some_and(visible) {
                self.retired.push(retired);
                continue;
            }
            self.take_block(retired.block);
            if let Some((id, order, _)) = retired.clause {
                self[id].clauses.forget(order);
            }
        }
    }

    pub fn mark_atoms(&self, marks: &mut AtomMarks) {
        self.procedures.iter().for_each(|procedure| marks.mark(procedure.indicator.name));
        self.blocks.iter().for_each(|block| block.term.heap.mark_atoms(marks));
    }
}
