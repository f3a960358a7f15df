//! Instructions, and the one array that holds them all, so that a place in the code is a number.

mod instruction;
mod operands;

use std::collections::BTreeMap;
use std::sync::Arc;

pub use instruction::Instruction;
pub use operands::*;

use crate::sort::CompactSort;
use crate::syntax::ReadTerm;
use crate::term::AtomMarks;

/// An index into the code.
pub type Label = u32;
pub type ProcedureId = u32;
/// A native predicate, as whoever runs the machine numbers them.
pub type NativeId = u16;

/// Labels that every [`Code`] starts with.
pub const FAIL: Label = 0;
/// As a choice point's alternative, this drops the choice point and backtracks further.
pub const DISCARD: Label = 1;
pub const NEXT_CLAUSE: Label = 2;
pub const EXHAUSTED: Label = 3;
pub const RETURN: Label = 4;
/// Where woken goals return to.
pub const RESUME_INTERRUPTED: Label = 5;
pub const FIXED_LABELS: usize = 6;
/// Stands for code that has not been made yet.
pub const NO_CODE: Label = Label::MAX;

/// What the slow paths need to know of an instruction.
#[derive(Clone, Copy, Default)]
pub struct Site {
    /// Which of its block's terms it comes from, and the address of the subterm.
    pub term: u32,
    pub address: u32,
    pub fallback: Fallback,
    /// Whether it gives the result of `is/2`, which is where the calculator rounds.
    pub is_result: bool,
    pub waking: Waking,
    /// For the call of a goal, the slots that nothing reads after it has returned.
    pub unneeded_after: SlotSet,
}

/// When the goals run that an instruction has woken by binding a variable.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Waking {
    #[default]
    Now,
    /// Now, and with no alternatives, since the code leaves out a cut that follows.
    Once,
    /// After a later instruction, which finishes the same unification.
    Later,
}

/// What happens when a compiled arithmetic instruction cannot handle its operands.
#[derive(Clone, Copy, Default)]
pub enum Fallback {
    /// The operands are known to be numbers, so no fallback is needed.
    #[default]
    Never,
    /// An operand is an expression itself: this code evaluates the whole from its start.
    ToEvaluator(Label),
    /// The instruction only tests a guard to choose among clauses. Any error jumps to this label,
    /// where the clause itself decides.
    Undecided(Label),
    /// The instruction is part of a constraint such as `#=`, and handles only integers. In any other
    /// case, and at any error, this label is where the constraint solver takes over.
    ToSolver(Label),
}

impl Fallback {
    pub fn label(self) -> Option<Label> {
        match self {
            Fallback::Never => None,
            Fallback::ToEvaluator(label)
            | Fallback::Undecided(label)
            | Fallback::ToSolver(label) => Some(label),
        }
    }

    pub fn takes_only_integers(self) -> bool {
        matches!(self, Fallback::ToSolver(_))
    }
    pub fn label_mut(&mut self) -> Option<&mut Label> {
        match self {
            Fallback::Never => None,
            Fallback::ToEvaluator(label)
            | Fallback::Undecided(label)
            | Fallback::ToSolver(label) => Some(label),
        }
    }
}

/// Whose code a block is, which decides how the calculator keeps the results of its `is/2`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BlockKind {
    Query,
    UserClause,
    /// A built-in, or a goal that was called at run time. It works for whoever called it.
    Helper,
}

/// The code of one predicate, clause or query.
pub struct Block {
    pub kind: BlockKind,
    pub terms: Vec<Arc<ReadTerm>>,
    /// The most slots that any of its frames has.
    pub frame_size: usize,
    length: usize,
    bytes: usize,
    /// The block's length, rounded up so that its space can be reused.
    capacity: usize,
}

pub struct Code {
    instructions: Vec<Instruction>,
    sites: Vec<Site>,
    blocks: BTreeMap<Label, Block>,
    /// The free stretches of the array, by their exact length.
    gaps: BTreeMap<usize, Vec<Label>>,
    /// Blocks that nothing calls any more, but that may still be running.
    retired: Vec<Label>,
    bytes: usize,
}

impl Default for Code {
    fn default() -> Self {
        use Instruction::{Discard, Exhausted, Fail, NextClause, ResumeInterrupted, Return};
        Code {
            instructions: vec![Fail, Discard, NextClause, Exhausted, Return, ResumeInterrupted],
            sites: vec![Site::default(); FIXED_LABELS],
            blocks: BTreeMap::new(),
            gaps: BTreeMap::new(),
            retired: Vec::new(),
            bytes: 0,
        }
    }
}

const INSTRUCTION_BYTES: usize = size_of::<Instruction>() + size_of::<Site>();

impl Code {
    #[inline]
    pub fn instructions(&self) -> &[Instruction] {
        &self.instructions
    }

    #[inline]
    pub fn site(&self, label: Label) -> Site {
        self.sites[label as usize]
    }

    pub fn bytes(&self) -> usize {
        self.bytes + self.instructions.len() * INSTRUCTION_BYTES
    }

    /// Adds `length` instructions, made for the label at which they will start.
    pub fn add<Emitted: Iterator<Item = (Instruction, Site)>>(
        &mut self,
        length: usize,
        terms: Vec<Arc<ReadTerm>>,
        frame_size: usize,
        make: impl FnOnce(Label) -> Emitted,
    ) -> Label {
        /// A block's entry in the map, and its allocations.
        const BLOCK_BYTES: usize = 160;
        // Lengths are rounded up to three significant bits, so that a freed gap is likely to fit a
        // later block.
        let capacity = length.next_multiple_of((length.next_power_of_two() / 8).max(1));
        let start = self.gaps.get_mut(&capacity).and_then(Vec::pop).unwrap_or_else(|| {
            let end = self.instructions.len();
            self.instructions.resize_with(end + capacity, || Instruction::Fail);
            self.sites.resize(end + capacity, Site::default());
            end as Label
        });
        // A term that a clause holds too is counted there.
        let own_terms = terms.iter().filter(|term| Arc::strong_count(term) == 1);
        let mut bytes = BLOCK_BYTES + own_terms.map(|term| term.bytes()).sum::<usize>();
        for (at, (instruction, site)) in (start as usize..).zip(make(start)) {
            bytes += instruction.boxed_bytes();
            self.instructions[at] = instruction;
            self.sites[at] = site;
        }
        self.bytes += bytes;
        self.blocks.insert(
            start,
            Block { kind: BlockKind::Helper, terms, frame_size, length, bytes, capacity },
        );
        start
    }

    fn entry_of(&self, label: Label) -> Option<(Label, &Block)> {
        let (&start, block) = self.blocks.range(..=label).next_back()?;
        (label < start + block.length as Label).then_some((start, block))
    }

    pub fn block(&self, label: Label) -> Option<&Block> {
        self.entry_of(label).map(|(_, block)| block)
    }

    pub fn set_kind(&mut self, label: Label, kind: BlockKind) {
        if let Some((_, block)) = self.blocks.range_mut(..=label).next_back() {
            block.kind = kind;
        }
    }

    /// The term that an instruction comes from, and the address of its subterm.
    pub fn origin(&self, label: Label) -> Option<(&Arc<ReadTerm>, usize)> {
        let block = self.block(label)?;
        let site = self.site(label);
        Some((block.terms.get(site.term as usize)?, site.address as usize))
    }

    /// Removes the block around a label, which is known not to be running.
    pub fn remove(&mut self, label: Label) -> Option<Block> {
        let (start, _) = self.entry_of(label)?;
        let block = self.blocks.remove(&start)?;
        self.bytes -= block.bytes;
        if start as usize + block.capacity == self.instructions.len() {
            self.instructions.truncate(start as usize);
            self.sites.truncate(start as usize);
        } else {
            self.instructions[start as usize..][..block.length].fill_with(|| Instruction::Fail);
            self.gaps.entry(block.capacity).or_default().push(start);
        }
        Some(block)
    }

    pub fn retire(&mut self, labels: impl IntoIterator<Item = Label>) {
        self.retired.extend(labels);
    }

    pub fn has_retired(&self) -> bool {
        !self.retired.is_empty()
    }

    /// Frees the retired blocks that none of these labels lies in.
    pub fn sweep(&mut self, mut running: Vec<Label>) {
        running.compact_sort();
        for label in std::mem::take(&mut self.retired) {
            let Some((start, block)) = self.entry_of(label) else { continue };
            match running.get(running.partition_point(|&label| label < start)) {
                Some(&inside) if inside < start + block.length as Label => self.retired.push(label),
                _ => drop(self.remove(label)),
            }
        }
        let end = self
            .blocks
            .last_key_value()
            .map_or(FIXED_LABELS, |(&start, last)| start as usize + last.capacity);
        for gaps in self.gaps.values_mut() {
            gaps.retain(|&gap| (gap as usize) < end);
        }
        self.instructions.truncate(end);
        self.sites.truncate(end);
        self.instructions.shrink_to(2 * self.instructions.len() + 1024);
        self.sites.shrink_to(2 * self.sites.len() + 1024);
    }

    /// The procedures that any instruction names.
    pub fn procedures(&self) -> impl Iterator<Item = ProcedureId> {
        self.instructions.iter().filter_map(Instruction::procedure)
    }

    pub fn mark_atoms(&self, marks: &mut AtomMarks) {
        let terms = self.blocks.values().flat_map(|block| &block.terms);
        for read in terms {
            read.term.heap.mark_atoms(marks);
        }
    }
}
