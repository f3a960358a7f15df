//! Code on demand: a predicate, a clause or a goal is compiled when it is first called.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Definitions;
use crate::engine::builtin::{self, Definition, PredicateFamily};
use crate::engine::code::{
    BlockKind, Code, Label, MAX_PREDICATE_ARITY, NO_CODE, NativeId, ProcedureId,
};
use crate::engine::compile::{
    CompileTarget, Compiler, Inline, LambdaForm, MAX_CLAUSES, Names, Skeleton, Stub, Target,
};
use crate::engine::database::{Database, Linkage, Position, Procedure, Space};
use crate::engine::vm::Machine;
use crate::engine::world::{Note, OnUnknown, Request, World};
use crate::eval::Provenance;
use crate::syntax::ReadTerm;
use crate::term::error::{Culprit, Exception, Formal, Object, Representation, Type};
use crate::term::{Atoms, Cell, Indicator, MAX_ARITY, atom};

const CACHED_GOALS: usize = 512;

struct Resolver<'a> {
    database: &'a mut Database,
    atoms: &'a Atoms,
    space: Space,
}

impl Names for Resolver<'_> {
    fn is_user_defined(&self, goal: Indicator) -> bool {
        self.space == Space::User && self.database.user_procedure(goal).is_some()
    }

    fn goal(&mut self, goal: Indicator) -> Target {
        if self.is_user_defined(goal) {
            return Target::Procedure(self.database.resolve(goal, self.space));
        }
        match builtin::find(self.atoms.name(goal.name), goal.arity, self.space) {
            Some((native, row))
                if row.is_native()
                    && (self.space == Space::System || row.provenance == Provenance::Iso) =>
            {
                Target::Native(native)
            }
            Some(_) if self.space == Space::User => {
                Target::Builtin(self.database.resolve(goal, self.space))
            }
            _ => Target::Procedure(self.database.resolve(goal, self.space)),
        }
    }

    fn native(&self, goal: Indicator) -> Option<NativeId> {
        let (native, row) = builtin::find(self.atoms.name(goal.name), goal.arity, self.space)?;
        (row.is_native() && !self.is_user_defined(goal)).then_some(native)
    }

    fn function(&mut self, function: Indicator) -> ProcedureId {
        self.database.resolve(Indicator { arity: function.arity + 1, ..function }, Space::User)
    }
}

fn unknown(indicator: Indicator) -> Exception {
    Exception::from(Formal::Existence(Object::Procedure, indicator.into())).within(indicator)
}

/// Whether branches would choose among a predicate's clauses better than a search does.
fn is_worth_compiling_whole(procedure: &Procedure) -> bool {
    /// The most cells in all heads together: for plain facts, which need no code at all, and for
    /// other clauses.
    const MAX_CELLS: [usize; 2] = [64, 2000];
    let clauses = procedure.clauses();
    (1..=MAX_CLAUSES).contains(&clauses.len()) && {
        let cells: usize = clauses.positions().map(|position| clauses.row(position).len()).sum();
        let has_rules = clauses.positions().any(|position| clauses.rule(position).is_some());
        cells <= MAX_CELLS[usize::from(has_rules)]
    }
}

/// What the linker keeps from one use to the next.
#[derive(Default)]
pub(super) struct CodeCache {
    compiler: Compiler,
    loaded: Vec<&'static PredicateFamily>,
    /// The code for goals that were called at run time, by the forms of their skeletons or lambdas.
    goals: FxHashMap<Box<[Cell]>, Label>,
    skeleton: Skeleton,
    lambda: LambdaForm,
}

/// Gives the machine the code that it has stopped for.
pub(super) struct Linker<'a> {
    pub world: &'a mut World,
    pub machine: &'a mut Machine,
    pub code: &'a mut Code,
    pub cache: &'a mut CodeCache,
}

impl Linker<'_> {
    /// `variables` and `goal` are addresses in the term.
    pub(super) fn compile_query(
        &mut self,
        read: Arc<ReadTerm>,
        variables: usize,
        goal: usize,
    ) -> Label {
        let entry = self
            .compile(Space::User, |compiler, target| compiler.query(target, read, variables, goal));
        self.code.set_kind(entry, BlockKind::Query);
        entry
    }

    fn compile<T>(
        &mut self,
        space: Space,
        work: impl FnOnce(&mut Compiler, CompileTarget) -> T,
    ) -> T {
        let world = &mut *self.world;
        let names =
            &mut Resolver { database: &mut world.database, atoms: &world.notation.atoms, space };
        work(
            &mut self.cache.compiler,
            CompileTarget { code: self.code, functions: &world.environment.functions, names },
        )
    }

    fn stub(&mut self, stub: Stub, arity: usize) -> Label {
        self.cache.compiler.stub(self.code, stub, arity)
    }

    /// Gives a procedure its code.
    pub(super) fn link(&mut self, id: ProcedureId) -> Result<(), Exception> {
        let procedure = &self.world.database[id];
        let indicator = procedure.indicator();
        let space = procedure.space();
        let waiting = procedure.calls_to_wait();
        if procedure.declaration().is_none() {
            return self.link_builtin(id, indicator, space);
        }
        let compiled = (waiting.is_none() && is_worth_compiling_whole(procedure))
            .then(|| {
                procedure.clauses().positions().map(|position| procedure.clause(position)).collect()
            })
            .and_then(|clauses| {
                self.compile(space, |compiler, target| {
                    compiler.predicate(target, id, clauses, indicator.arity)
                })
            });
        let (entry, linkage) = match compiled {
            Some(entry) => {
                self.mark_as_clauses(entry, space);
                (entry, Linkage::Compiled)
            }
            None => (
                self.stub(Stub::Clauses(id), indicator.arity),
                Linkage::Searched { calls: waiting.unwrap_or(0) },
            ),
        };
        self.world.database.link(id, entry, linkage);
        Ok(())
    }

    /// Turns the error for an unknown predicate into failure, if the flag `unknown` says so.
    pub(super) fn fail_if_unknown(&mut self, exception: Exception) -> Result<(), Exception> {
        let Exception::Error(raised) = &exception else { return Err(exception) };
        let Formal::Existence(Object::Procedure, Culprit::Indicator(goal)) = raised.formal else {
            return Err(exception);
        };
        match self.world.settings.on_unknown {
            OnUnknown::Error => return Err(exception),
            OnUnknown::Warning => {
                let name = self.world.notation.atoms.name(goal.name);
                let note = Note::UnknownPredicate { name: name.into(), arity: goal.arity };
                self.world.mailbox.post_request(Request::Report(note));
            }
            OnUnknown::Fail => {}
        }
        self.machine.fail();
        Ok(())
    }

    fn mark_as_clauses(&mut self, entry: Label, space: Space) {
        if space == Space::User {
            self.code.set_kind(entry, BlockKind::UserClause);
        }
    }

    fn link_builtin(
        &mut self,
        id: ProcedureId,
        indicator: Indicator,
        space: Space,
    ) -> Result<(), Exception> {
        let name = self.world.notation.atoms.name(indicator.name);
        let (native, row) =
            builtin::find(name, indicator.arity, space).ok_or_else(|| unknown(indicator))?;
        let entry = match row.definition {
            _ if space == Space::User => self.system_entry(indicator)?,
            Definition::Prolog if self.load(builtin::family_of(native))? => return self.link(id),
            Definition::Prolog | Definition::Inline => return Err(unknown(indicator)),
            Definition::Search(purpose) => self.stub(Stub::Inspect(purpose), indicator.arity),
            Definition::Count => self.stub(Stub::Count, indicator.arity),
            _ => self.stub(Stub::Native(native), indicator.arity),
        };
        self.world.database.link(id, entry, Linkage::Borrowed);
        Ok(())
    }

    /// Reads a family's clauses, and tells whether they are new.
    fn load(&mut self, family: &'static PredicateFamily) -> Result<bool, Exception> {
        if self.cache.loaded.iter().any(|&loaded| std::ptr::eq(loaded, family)) {
            return Ok(false);
        }
        self.cache.loaded.push(family);
        family.load(&mut *self.world)?;
        Ok(true)
    }

    pub(super) fn system_entry(&mut self, indicator: Indicator) -> Result<Label, Exception> {
        let id = self.world.database.resolve(indicator, Space::System);
        if self.world.database[id].entry() == NO_CODE {
            self.link(id)?;
        }
        Ok(self.world.database[id].entry())
    }

    pub(super) fn link_rule(
        &mut self,
        id: ProcedureId,
        position: Position,
    ) -> Result<(), Exception> {
        let clause = self.world.database[id].clause(position);
        let space = self.world.database[id].space();
        let entry = self.compile(space, |compiler, target| compiler.clause(target, clause));
        self.mark_as_clauses(entry, space);
        self.world.database.link_rule(id, position, entry);
        self.machine.jump(entry);
        Ok(())
    }

    /// `call/N` of a predicate that has no code yet, or of a control construct.
    pub(super) fn link_goal(&mut self) -> Result<(), Exception> {
        let (given, is_rest_of_body) = self.machine.goal(self.code);
        let mut goal = given[0];
        let added = given[1..].to_vec();
        let blame =
            |exception: Exception| exception.within(Indicator::new(atom::CALL, 1 + added.len()));
        let name =
            goal.indicator().ok_or_else(|| blame(Exception::expected(Type::Callable, goal)))?.name;
        let called = Indicator::new(name, goal.arity() + added.len());
        if called.arity > MAX_ARITY {
            return Err(Formal::Representation(Representation::MaxArity).into());
        }
        if Inline::of(called).is_none() || Definitions::of(self.world).is_user_predicate(called) {
            // A name that means nothing is not kept.
            let known = Definitions::of(self.world)
                .is_predicate(called)
                .then(|| self.world.database.resolve(called, Space::User));
            let id = known.ok_or_else(|| unknown(called))?;
            let procedure = &self.world.database[id];
            if goal.is(atom::LAMBDA, 2)
                && procedure.declaration().is_none()
                && procedure.entry() != NO_CODE
            {
                self.link_lambda(goal, added.len());
                return Ok(());
            }
            return self.link(id);
        }
        let heap = &mut self.machine.store_mut().heap;
        if !added.is_empty() {
            goal = heap.compound(name, &[&heap.cells()[goal.arguments()], &added[..]].concat());
        }
        self.cache
            .skeleton
            .set(heap, &self.world.environment.functions, goal, is_rest_of_body)
            .map_err(blame)?;
        let skeleton = std::mem::take(&mut self.cache.skeleton);
        let entry =
            self.cached_code(skeleton.form(), |compiler, target| compiler.goal(target, &skeleton));
        self.cache.skeleton = skeleton;
        self.machine.enter_goal(self.code, entry, self.cache.skeleton.arguments());
        Ok(())
    }

    /// Tells the machine how to call this lambda with `count` arguments.
    fn link_lambda(&mut self, term: Cell, count: usize) {
        let mut lambda = std::mem::take(&mut self.cache.lambda);
        let has_form = lambda.set(&self.machine.store().heap, term, count).is_some();
        let fits_a_call = lambda.arguments().len() + count <= MAX_PREDICATE_ARITY;
        let entry = (has_form && fits_a_call).then(|| {
            self.cached_code(lambda.form(), |compiler, target| compiler.lambda(target, &lambda))
        });
        let recent = self.machine.recent_lambdas.insert(term, count, lambda.cells_read());
        recent.entry = entry;
        lambda.arguments().clone_into(&mut recent.arguments);
        self.cache.lambda = lambda;
    }

    /// The code for a form, which `work` compiles if there is none yet.
    fn cached_code(
        &mut self,
        form: &[Cell],
        work: impl FnOnce(&mut Compiler, CompileTarget) -> Label,
    ) -> Label {
        if let Some(&entry) = self.cache.goals.get(form) {
            return entry;
        }
        if self.cache.goals.len() >= CACHED_GOALS {
            self.code.retire(self.cache.goals.drain().map(|(_, entry)| entry));
            self.machine.recent_lambdas = Default::default();
        }
        let entry = self.compile(Space::User, work);
        self.cache.goals.insert(form.into(), entry);
        entry
    }
}
