//! What a clause is compiled to.
//!
//! Each call has a frame of slots on one stack: a header, the arguments, then the clause's
//! variables and temporaries. A slot holds a whole cell, so word-sized numbers pass through an
//! expression without touching the heap, and an unbound variable is always on the heap.

use std::cmp::Ordering;

use crate::eval::Function;
use crate::number::{Kind, Number, WordOp};
use crate::syntax::Spelling;
use crate::term::{Cell, Heap, Snapshot};

pub type Slot = u32;
pub type BlockId = u32;
pub type ProcedureId = u32;

/// Where a failed test goes on: how many instructions to skip, or [`BACKTRACK`].
pub type Label = u32;
pub const BACKTRACK: Label = Label::MAX;

/// Blocks, and instructions in one, that a frame header can tell apart.
pub const MAX_CODE: usize = 1 << 28;

#[derive(Clone, Copy, Debug, Default)]
pub struct CodePoint {
    pub block: BlockId,
    pub pc: u32,
}

/// Slot zero of a frame.
#[derive(Clone, Copy)]
pub struct Header {
    pub returns_to: CodePoint,
    pub caller: u32,
    /// How many choice points a cut in this call leaves.
    pub cut: u32,
}

impl From<Header> for Cell {
    #[inline(always)]
    fn from(Header { returns_to, caller, cut }: Header) -> Cell {
        let point = u64::from(returns_to.block) << 28 | u64::from(returns_to.pc);
        Cell::payload(point, u64::from(cut) << 32 | u64::from(caller))
    }
}

impl From<Cell> for Header {
    #[inline(always)]
    fn from(cell: Cell) -> Header {
        let (point, word) = cell.payload_parts();
        let returns_to =
            CodePoint { block: (point >> 28) as u32, pc: point as u32 % MAX_CODE as u32 };
        Header { returns_to, caller: word as u32, cut: (word >> 32) as u32 }
    }
}

/// An argument of a call, or a cell of a term to build or match.
#[derive(Clone, Debug)]
#[repr(u8)]
pub enum Part {
    Slot(Slot),
    /// The first occurrence of a variable.
    Fresh(Slot),
    /// A variable that occurs once.
    Void,
    Constant(Cell),
    /// A compound whose address counts from the first cell being built.
    Nested(Cell),
    Boxed(Number),
}

/// An operand of arithmetic or of a test: a constant, or a slot packed into a payload cell.
#[derive(Clone, Copy, Debug)]
pub struct Operand(Cell);

impl Operand {
    pub fn constant(cell: Cell) -> Self {
        Operand(cell)
    }

    pub fn variable(slot: Slot) -> Self {
        Operand(Cell::payload(0, slot.into()))
    }

    /// A slot that is read once, so a big number in it may be updated in place.
    pub fn temporary(slot: Slot) -> Self {
        Operand(Cell::payload(1, slot.into()))
    }

    #[inline(always)]
    pub fn slot(self) -> Result<Slot, Cell> {
        if self.0.is_payload() { Ok(self.0.payload_parts().1 as Slot) } else { Err(self.0) }
    }

    /// The slot of an operand that is no constant.
    #[inline(always)]
    pub fn known_slot(self) -> usize {
        self.0.address()
    }

    /// The value, not yet dereferenced.
    #[inline(always)]
    pub fn cell(self, slots: &[Cell]) -> Cell {
        if self.0.is_payload() { slots[self.0.address()] } else { self.0 }
    }

    #[inline]
    pub fn is_temporary(self) -> bool {
        self.0.is_payload() && self.0.payload_parts().0 == 1
    }
}

/// The outcomes of a comparison for which it holds.
#[derive(Clone, Copy, Debug)]
pub struct Outcomes(u8);

impl Outcomes {
    pub const fn of(less: bool, equal: bool, greater: bool) -> Self {
        Outcomes(less as u8 | (equal as u8) << 1 | (greater as u8) << 2)
    }

    #[inline(always)]
    pub fn contains(self, ordering: Ordering) -> bool {
        self.0 >> (ordering as i8 + 1) & 1 == 1
    }
}

#[derive(Clone, Copy, Debug)]
pub enum TypeTest {
    Var,
    Nonvar,
    Atom,
    Number,
    Integer,
    Float,
    Atomic,
    Compound,
    Callable,
}

impl TypeTest {
    #[inline]
    pub fn holds(self, heap: &Heap, term: Cell) -> bool {
        let kind = || heap.as_number(term).map(|number| number.kind());
        match self {
            TypeTest::Var => term.is_var(),
            TypeTest::Nonvar => !term.is_var(),
            TypeTest::Atom => term.as_atom().is_some(),
            TypeTest::Number => term.is_number(),
            TypeTest::Integer => term.as_int().is_some() || kind() == Some(Kind::Integer),
            TypeTest::Float => kind().is_some_and(Kind::is_float),
            TypeTest::Atomic => !term.is_var() && !term.is_compound(),
            TypeTest::Compound => term.is_compound(),
            TypeTest::Callable => term.indicator().is_some(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Relation {
    Identical,
    NotIdentical,
    NotUnifiable,
}

/// An application of a binary function that has a fast path on machine words.
pub struct Binary {
    pub function: &'static Function,
    pub operands: [Operand; 2],
    pub target: Slot,
}

pub struct Call {
    pub procedure: ProcedureId,
    pub arguments: Box<[Part]>,
    /// The index of the next instruction and the caller's frame size, so that neither is looked up.
    pub next: u32,
    pub frame_size: u32,
}

#[repr(u8)]
pub enum Instruction {
    Set {
        target: Slot,
        value: Part,
    },
    /// Builds a whole term; `shape` is its root.
    Build {
        target: Slot,
        shape: Cell,
        cells: Box<[Part]>,
    },
    /// Unifies a slot with one level of a compound.
    Match {
        slot: Slot,
        shape: Cell,
        arguments: Box<[Part]>,
    },
    MatchConstant {
        slot: Slot,
        constant: Cell,
        otherwise: Label,
    },
    Unify {
        left: Slot,
        right: Slot,
    },

    /// The commonest operations on two slots have instructions of their own, which saves branches.
    Add(Binary),
    Subtract(Binary),
    /// An addition or subtraction of a constant to a slot, as this amount.
    Offset(i64, Binary),
    /// Any other operation on a slot and an integer.
    WithConstant(WordOp, i64, Binary),
    Multiply(Binary),
    Word(WordOp, Binary),
    Apply {
        function: &'static Function,
        target: Slot,
        operands: Box<[Operand]>,
    },
    /// Evaluates a term that is known only at run time.
    Evaluate {
        target: Slot,
        term: Operand,
    },
    Compare {
        holds_for: Outcomes,
        left: Operand,
        right: Operand,
        otherwise: Label,
    },
    HasType {
        test: TypeTest,
        term: Operand,
        otherwise: Label,
    },
    Relate {
        relation: Relation,
        left: Operand,
        right: Operand,
        otherwise: Label,
    },

    Call(Call),
    /// A call that may reuse the frame. No argument reads a slot that an earlier one overwrites.
    LastCall(Call),
    Return,
    Jump(Label),
    /// Pushes a choice point that goes on at the label.
    Try(Label),
    /// Stores the number of choice points, for `CutTo`.
    Mark(Slot),
    /// Stores the number of choice points that `Cut` would leave.
    MarkClause(Slot),
    CutTo(Slot),
    Cut,
    /// Ends a query's code.
    Solution,
}

impl Instruction {
    /// The function that this applies, its operands and the slot for its result.
    pub fn application(&self) -> Option<(&'static Function, &[Operand], Slot)> {
        use Instruction::*;
        match self {
            Add(binary)
            | Subtract(binary)
            | Multiply(binary)
            | Offset(_, binary)
            | WithConstant(.., binary)
            | Word(_, binary) => Some((binary.function, &binary.operands, binary.target)),
            Apply { function, target, operands } => Some((function, operands, *target)),
            _ => None,
        }
    }

    pub fn label_mut(&mut self) -> Option<&mut Label> {
        use Instruction::*;
        match self {
            MatchConstant { otherwise, .. }
            | Compare { otherwise, .. }
            | HasType { otherwise, .. }
            | Relate { otherwise, .. } => Some(otherwise),
            Jump(label) | Try(label) => Some(label),
            _ => None,
        }
    }

    fn parts(&self) -> &[Part] {
        use Instruction::*;
        match self {
            Build { cells: parts, .. } | Match { arguments: parts, .. } => parts,
            Call(call) | LastCall(call) => &call.arguments,
            _ => &[],
        }
    }
}

/// The code of one clause or query.
#[derive(Default)]
pub struct Block {
    pub code: Box<[Instruction]>,
    pub frame_size: u32,
    /// The term that was compiled.
    pub term: Snapshot,
    /// Present if a user wrote the term as text.
    pub source: Option<Box<Source>>,
}

pub struct Source {
    pub spelling: Spelling,
    /// For each instruction, the address of the subterm that it comes from.
    pub sites: Vec<u32>,
}

impl Block {
    pub fn spelling(&self) -> Option<&Spelling> {
        self.source.as_ref().map(|source| &source.spelling)
    }

    pub fn bytes(&self) -> usize {
        /// Allocations, and a clause's entries in its procedure's indexes.
        const OVERHEAD: usize = 160;
        let parts: usize =
            self.code.iter().map(|instruction| size_of_val(instruction.parts())).sum();
        let source = self.source.as_ref().map_or(0, |source| {
            let Source { spelling, sites } = &**source;
            size_of::<Source>()
                + OVERHEAD
                + size_of_val(&sites[..])
                + size_of_val(&spelling.spans[..])
                + spelling.excerpt.text.len()
        });
        size_of::<Block>()
            + OVERHEAD
            + size_of_val(&self.code[..])
            + parts
            + self.term.heap.bytes()
            + source
    }

    /// The stack that a call of this block needs, with the arguments of its own calls.
    pub fn stack_need(&self) -> usize {
        use Instruction::{Call, LastCall};
        let calls =
            self.code.iter().filter(|instruction| matches!(instruction, Call(_) | LastCall(_)));
        self.frame_size as usize + 1 + calls.map(|call| call.parts().len()).max().unwrap_or(0)
    }
}
