//! Terms to instructions. The compiler recurses only to a fixed depth: whatever is nested deeper
//! is built as a term and compiled or evaluated when it is reached.

mod body;
mod expression;
mod inline;
mod terms;

pub use inline::Inline;

use super::code::{Block, BlockId, Instruction, Label, Slot, Source};
use super::database::head_and_body;
use super::machine::Machine;
use super::program::{Program, Space};
use super::throw::Thrown;
use crate::eval::Functions;
use crate::syntax::ReadTerm;
use crate::term::error::{Exception, Type};
use crate::term::{Atoms, Cell, Heap, Snapshot, atom};

const MAX_DEPTH: usize = 64;

/// What a term is compiled as. Parameters are the addresses of the variables that arrive in the
/// argument slots.
#[derive(Clone, Copy)]
pub enum Unit<'a> {
    Clause,
    Query {
        goal: usize,
        parameters: &'a [usize],
    },
    /// The skeleton of a goal given to `call/1`.
    Goal {
        parameters: &'a [usize],
    },
}

#[derive(Clone, Copy, Default)]
struct Variable {
    /// Zero until it has one.
    slot: Slot,
    /// Occurrences still to be compiled.
    remaining: u32,
    /// Whether its slot holds its value on the path being compiled.
    known: bool,
}

/// Buffers that are kept from one compilation to the next.
#[derive(Default)]
pub struct Scratch {
    code: Vec<Instruction>,
    sites: Vec<u32>,
    /// By heap address.
    variables: Vec<Variable>,
    /// The addresses of the known variables, in the order in which they became so.
    known: Vec<usize>,
    free_slots: Vec<Slot>,
    pending: Vec<usize>,
}

struct Compiler<'a> {
    heap: &'a Heap,
    program: &'a mut Program,
    atoms: &'a Atoms,
    functions: &'a Functions,
    space: Space,
    unit: Unit<'a>,
    out: &'a mut Scratch,
    frame_size: Slot,
}

/// The address of a goal that is a number.
struct NotCallable(usize);

impl Compiler<'_> {
    fn unit(&mut self, root: usize) -> Result<(), NotCallable> {
        self.count_occurrences(root);
        let (goal, parameters) = match self.unit {
            Unit::Query { goal, parameters } => (goal, parameters),
            Unit::Goal { parameters } => (root, parameters),
            Unit::Clause => {
                let clause = self.heap.get(root);
                let is_rule = clause.is(atom::NECK, 2);
                self.head(if is_rule { clause.address() } else { root });
                if is_rule {
                    return self.body(clause.address() + 1);
                }
                self.emit(Instruction::Return, root);
                return Ok(());
            }
        };
        for &address in parameters {
            let slot = self.new_slot();
            // A variable that was recalled with `$X` is bound, and no parameter.
            if self.heap[address] == Cell::var(address) {
                self.assign(address, slot);
            }
        }
        self.body(goal)
    }

    fn count_occurrences(&mut self, root: usize) {
        let Scratch { variables, pending, .. } = self.out;
        variables.resize(self.heap.len(), Variable::default());
        pending.push(root);
        while let Some(address) = pending.pop() {
            match self.heap.get(address) {
                var if var.is_var() => variables[var.address()].remaining += 1,
                term => pending.extend(term.arguments()),
            }
        }
    }

    fn emit(&mut self, instruction: Instruction, site: usize) -> usize {
        self.out.code.push(instruction);
        self.out.sites.push(site as u32);
        self.out.code.len() - 1
    }

    /// Makes an instruction's label lead to the next one to be emitted.
    fn land(&mut self, instruction: usize) {
        let skipped = (self.out.code.len() - instruction - 1) as Label;
        self.out.code[instruction].label_mut().into_iter().for_each(|label| *label = skipped);
    }

    fn new_slot(&mut self) -> Slot {
        self.frame_size += 1;
        self.frame_size - 1
    }

    fn take_slot(&mut self) -> Slot {
        self.out.free_slots.pop().unwrap_or_else(|| self.new_slot())
    }

    fn assign(&mut self, address: usize, slot: Slot) {
        let variable = &mut self.out.variables[address];
        (variable.slot, variable.known) = (slot, true);
        self.out.known.push(address);
    }
}

impl Scratch {
    fn clear(&mut self) {
        /// Buffers that a huge term has grown are not kept.
        const KEPT_ITEMS: usize = 4096;
        if self.variables.capacity() > KEPT_ITEMS {
            *self = Scratch::default();
        }
        self.code.clear();
        self.sites.clear();
        self.variables.clear();
        self.known.clear();
        self.free_slots.clear();
    }
}

impl Machine {
    fn compile_block(
        &mut self,
        term: &Snapshot,
        unit: Unit,
        space: Space,
    ) -> Result<Block, NotCallable> {
        self.compiler.clear();
        let (program, out) = (&mut self.program, &mut self.compiler);
        let (atoms, functions) = (&self.notation.atoms, &self.environment.functions);
        let mut compiler = Compiler {
            heap: &term.heap,
            program,
            atoms,
            functions,
            space,
            unit,
            out,
            frame_size: 1,
        };
        compiler.unit(term.root)?;
        for instruction in &mut compiler.out.code {
            if let Instruction::Call(call) | Instruction::LastCall(call) = instruction {
                call.frame_size = compiler.frame_size;
            }
        }
        Ok(Block {
            frame_size: compiler.frame_size,
            code: compiler.out.code.drain(..).collect(),
            ..Block::default()
        })
    }

    /// Compiles a term that has no source text. `body` stands for it on the solver's heap, in the
    /// error for a goal that cannot be called.
    pub(super) fn compile(
        &mut self,
        term: Snapshot,
        unit: Unit,
        space: Space,
        body: Cell,
    ) -> Result<BlockId, Exception> {
        let block = self
            .compile_block(&term, unit, space)
            .map_err(|_| Exception::type_error(Type::Callable, body))?;
        self.program.add_block(Block { term, ..block })
    }

    /// Compiles a term that the user wrote. On success the block owns it, and its spelling
    /// unless it is a plain fact.
    pub(super) fn compile_written(
        &mut self,
        read: &mut ReadTerm,
        unit: Unit,
        space: Space,
    ) -> Result<BlockId, Thrown> {
        let block =
            self.compile_block(&read.term, unit, space).map_err(|NotCallable(address)| {
                let body = match unit {
                    Unit::Query { goal, .. } => read.term.heap.get(goal),
                    _ => head_and_body(&read.term.heap, read.term.term())[1],
                };
                Thrown {
                    address: Some(address),
                    ..self.thrown_by(
                        Exception::type_error(Type::Callable, body),
                        Some(&mut read.term.heap),
                    )
                }
            })?;
        let mut term = std::mem::take(&mut read.term);
        let is_clause = matches!(unit, Unit::Clause);
        // A fact raises no error to mark, so without names to list it needs no text.
        let is_plain_fact = is_clause
            && read.spelling.variables.is_empty()
            && head_and_body(&term.heap, term.term())[1] == atom::TRUE.into();
        let source = (!is_plain_fact).then(|| {
            Box::new(Source {
                spelling: std::mem::take(&mut read.spelling),
                sites: self.compiler.sites.clone(),
            })
        });
        if is_clause {
            term.heap.shrink_to(0);
        }
        self.program
            .add_block(Block { term, source, ..block })
            .map_err(|exception| self.thrown_by(exception, None))
    }
}
