//! Terms to instructions. The compiler recurses only to a fixed depth: whatever is nested deeper
//! is built as a term, and compiled or evaluated when it is reached.

mod assembler;
mod body;
mod calls;
mod clause;
mod constraint;
mod entering;
mod expression;
mod guard;
mod in_place;
mod inline;
mod labels;
mod lambda;
mod layout;
mod outline;
mod selection;
mod skeleton;
mod terms;

use std::sync::Arc;

use assembler::Assembler;
use clause::{ClauseCompiler, Variables};
pub use inline::{Inline, check_body, wrap_variable_goals};
pub use lambda::LambdaForm;
pub use skeleton::Skeleton;

use super::code::{
    Arguments, Code, Instruction, Label, NativeId, ProcedureId, SearchPurpose, Slot,
};
use crate::eval::Functions;
use crate::syntax::ReadTerm;
use crate::term::{Heap, Indicator, Snapshot};

const MAX_DEPTH: usize = 64;
/// A predicate with more clauses is searched by index, and its clauses compiled one by one.
pub const MAX_CLAUSES: usize = 48;

/// What a goal calls.
pub enum Target {
    Procedure(ProcedureId),
    /// A call that is never a last call, so that an error in it is traced to the user's clause.
    Builtin(ProcedureId),
    Native(NativeId),
}

/// What the names in a clause mean.
pub trait Names {
    fn goal(&mut self, goal: Indicator) -> Target;
    fn is_user_defined(&self, goal: Indicator) -> bool;
    /// The native predicate of this name, unless the user has defined it.
    fn native(&self, goal: Indicator) -> Option<NativeId>;
    /// The user's predicate that would make this a function.
    fn function(&mut self, function: Indicator) -> ProcedureId;
}

pub struct CompileTarget<'a> {
    pub code: &'a mut Code,
    pub functions: &'a Functions,
    pub names: &'a mut dyn Names,
}

/// How a body ends, and what a variable among its goals is.
#[derive(Clone, Copy, PartialEq)]
enum UnitKind {
    Clause,
    Query,
    /// The body is a [`Skeleton`], in which a variable stands for the rest of the body.
    Goal,
}

/// An instruction or two that stand for a whole predicate.
pub enum Stub {
    Native(NativeId),
    Clauses(ProcedureId),
    Inspect(SearchPurpose),
    Count,
}

/// A term that was put together at run time, and so has no places in a text.
fn without_source(heap: &Heap) -> Arc<ReadTerm> {
    Arc::new(ReadTerm {
        term: Snapshot { heap: heap.clone(), ..Snapshot::default() },
        ..ReadTerm::default()
    })
}

/// Holds buffers from one compilation to the next. Every body that it is given has passed
/// [`check_body`].
#[derive(Default)]
pub struct Compiler {
    out: Assembler,
    variables: Variables,
}

impl Compiler {
    fn begin(&mut self) {
        self.out.clear();
    }

    fn finish(&mut self, code: &mut Code, terms: Vec<Arc<ReadTerm>>, entry: Label) -> Label {
        /// Buffers that a huge term has grown are not kept.
        const KEPT_CELLS: usize = 4096;
        let is_huge = terms.iter().any(|read| read.term.heap.len() > KEPT_CELLS);
        let entry = self.out.finish(code, terms, entry);
        if is_huge {
            *self = Compiler::default();
        }
        entry
    }

    fn clause_of<'a>(
        &'a mut self,
        target: &'a mut CompileTarget,
        read: &'a ReadTerm,
        unit: UnitKind,
    ) -> ClauseCompiler<'a> {
        ClauseCompiler::new(
            &read.term,
            unit,
            &mut self.out,
            &mut self.variables,
            target.functions,
            target.names,
        )
    }

    fn single(
        &mut self,
        mut target: CompileTarget,
        read: Arc<ReadTerm>,
        unit: UnitKind,
        parameters: &[usize],
        body: Option<usize>,
    ) -> Label {
        self.begin();
        let entry = self.out.here();
        self.clause_of(&mut target, &read, unit).compile(parameters, body, 0);
        self.finish(target.code, vec![read], entry)
    }

    /// The goal at `goal`, with one argument: the term at `variables`.
    pub fn query(
        &mut self,
        target: CompileTarget,
        read: Arc<ReadTerm>,
        variables: usize,
        goal: usize,
    ) -> Label {
        self.single(target, read, UnitKind::Query, &[variables], Some(goal))
    }

    /// A goal, whose arguments are those that the skeleton left out.
    pub fn goal(&mut self, target: CompileTarget, skeleton: &Skeleton) -> Label {
        self.single(
            target,
            without_source(skeleton.heap()),
            UnitKind::Goal,
            skeleton.parameters(),
            Some(0),
        )
    }

    /// A lambda, whose arguments are those of the form and then those of the call.
    pub fn lambda(&mut self, target: CompileTarget, lambda: &LambdaForm) -> Label {
        self.single(
            target,
            without_source(lambda.heap()),
            UnitKind::Clause,
            lambda.parameters(),
            Some(LambdaForm::BODY),
        )
    }

    pub fn clause(&mut self, target: CompileTarget, read: Arc<ReadTerm>) -> Label {
        let (parameters, body) = outline::parts(&read.term);
        self.single(target, read, UnitKind::Clause, &parameters, body)
    }

    /// All clauses of a predicate with the branches that choose among them, unless a search of
    /// the database would choose better.
    pub fn predicate(
        &mut self,
        mut target: CompileTarget,
        procedure: ProcedureId,
        clauses: Vec<Arc<ReadTerm>>,
        arity: usize,
    ) -> Option<Label> {
        self.begin();
        let mut outlines = Vec::new();
        for (index, read) in clauses.iter().enumerate() {
            let mut outline = outline::Outline::of(read, &target, &mut self.out)?;
            self.out.site.term = index as u32;
            let (parameters, body) = outline::parts(&read.term);
            let rest = self.clause_of(&mut target, read, UnitKind::Clause).compile(
                &parameters,
                body,
                outline.opening_goals(),
            );
            outline.rest = rest;
            outline.overwrites_arguments = self.variables.overwrite_arguments;
            outlines.push(outline);
        }
        let mut entry = selection::select(self, &mut target, &outlines, arity)?;
        if self.out.instructions().any(|it| it.procedure() == Some(procedure))
            && self.out.instructions().any(|it| it.as_operation().is_some())
        {
            let general = std::mem::replace(&mut entry, self.out.here());
            self.out.emit(Instruction::Specialized { procedure }, 0);
            self.out.emit(Instruction::Jump(general), 0);
        }
        self.out.put_in_order(entry);
        Some(self.finish(target.code, clauses, entry))
    }

    pub fn stub(&mut self, code: &mut Code, stub: Stub, arity: usize) -> Label {
        self.begin();
        let entry = self.out.here();
        let arguments =
            Arguments { count: arity as u16, slots: std::array::from_fn(Slot::argument) };
        let instruction = match stub {
            Stub::Native(native) => Instruction::Native { native, arguments },
            Stub::Clauses(procedure) => Instruction::Clauses { procedure },
            Stub::Inspect(purpose) => Instruction::Inspect { purpose },
            Stub::Count => {
                let [next, last, wanted, target, ..] = arguments.slots;
                let alternative = self.out.new_label();
                self.out.emit(Instruction::Either { mark: target, frame_size: 0, alternative }, 0);
                self.out.place(alternative);
                self.out.emit(Instruction::Count { next, last, target }, 0);
                Instruction::Unify { left: target, right: wanted }
            }
        };
        self.out.emit(instruction, 0);
        self.out.emit(Instruction::Return, 0);
        // The frame has the header, the arguments and one temporary.
        self.out.close_frame([0; 2], arity + 2);
        self.finish(code, Vec::new(), entry)
    }
}
