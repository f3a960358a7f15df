//! What a user may define and change, and what adding a clause does to a predicate's owner.

use std::sync::Arc;

use crate::engine::builtin::checks::{CheckResult, callable};
use crate::engine::builtin::{Access, GoalResult, Predicate, find};
use crate::engine::code::{MAX_PREDICATE_ARITY, ProcedureId};
use crate::engine::compile::{check_body, wrap_variable_goals};
use crate::engine::database::{NewClause, Origin, Space};
use crate::eval::Provenance;
use crate::syntax::ReadTerm;
use crate::term::error::{Action, Exception, Formal, Object, Representation};
use crate::term::{Cell, Indicator, Snapshot, atom};

/// What adding a clause did.
pub struct Added {
    /// The clause, if it has taken the text that was read.
    pub read: Option<Arc<ReadTerm>>,
    pub indicator: Indicator,
    /// Whether the predicate had clauses already.
    pub continues: bool,
    pub may_be_discontiguous: bool,
    /// The other source whose definition it replaced.
    pub replaced: Option<Origin>,
    /// The file to whose static predicate it was added from the prompt.
    pub extends: Option<Arc<str>>,
}

fn is_static(indicator: Indicator) -> Exception {
    Exception::permission_error(Action::Modify, Object::StaticProcedure, indicator)
}

impl Access<'_> {
    pub fn builtin(&self, indicator: Indicator) -> Option<&'static Predicate> {
        find(self.world.notation.atoms.name(indicator.name), indicator.arity, Space::User)
            .map(|(_, row)| row)
    }

    /// The user's predicate of this name, if there is one. Any but ISO's may be defined.
    pub fn definable(&self, indicator: Indicator) -> CheckResult<Option<ProcedureId>> {
        match self.world.database.user_procedure(indicator) {
            None if self
                .builtin(indicator)
                .is_some_and(|row| row.provenance == Provenance::Iso) =>
            {
                Err(is_static(indicator))
            }
            None if indicator.arity > MAX_PREDICATE_ARITY => {
                Err(Formal::Representation(Representation::MaxArity).into())
            }
            found => Ok(found),
        }
    }

    /// Like [`Self::definable`], for `assertz/1` and `retract/1`, which may not change a file's
    /// static predicates.
    pub fn modifiable(&self, indicator: Indicator) -> CheckResult<Option<ProcedureId>> {
        let found = self.definable(indicator)?;
        match found.and_then(|id| self.world.database[id].declaration()) {
            Some(declared) if !declared.dynamic && declared.owner != Origin::Interactive => {
                Err(is_static(indicator))
            }
            _ => Ok(found),
        }
    }

    /// Makes a predicate exist. The first file to do so owns it.
    pub fn declare(&mut self, indicator: Indicator) -> ProcedureId {
        let id = self.world.database.resolve(indicator, Space::User);
        let origin = self.world.loading.origin();
        let declared = self.world.database.declare(id, origin);
        if declared.owner == Origin::Interactive {
            declared.owner = origin.clone();
        }
        id
    }

    pub fn make_dynamic(&mut self, indicator: Indicator) -> CheckResult<ProcedureId> {
        let id = self.modifiable(indicator)?;
        let id = id.unwrap_or_else(|| self.world.database.resolve(indicator, Space::User));
        self.world.database.declare(id, &Origin::Interactive).dynamic = true;
        Ok(id)
    }

    pub fn assert(&mut self, clause: Cell, goes_first: bool) -> GoalResult {
        let heap = &self.store.heap;
        let [head, body] = heap.head_and_body(clause);
        let indicator = callable(head)?;
        self.modifiable(indicator)?;
        self.world.reserve_for_code(self.store, heap, clause)?;
        check_body(heap, body).map_err(|(exception, _)| exception)?;
        let rule = (body != atom::TRUE.into()).then(|| {
            let mut read = ReadTerm { term: Snapshot::of(heap, clause), ..ReadTerm::default() };
            wrap_variable_goals(&mut read.term);
            read.shrink();
            Arc::new(read)
        });
        let id = self.make_dynamic(indicator)?;
        self.world.database.add(
            id,
            &self.store.heap,
            head,
            NewClause { rule, origin: None, goes_first },
        );
        Ok(true)
    }

    /// Adds a clause that was read from the current origin. An error comes with its address.
    pub fn add_read_clause(&mut self, read: &mut ReadTerm) -> Result<Added, (Exception, usize)> {
        self.rename_if_tabled(&mut read.term);
        let heap = &read.term.heap;
        let clause = read.term.term();
        let [head, body] = heap.head_and_body(clause);
        let at_head =
            |exception| (exception, if clause == head { read.term.root } else { clause.address() });
        let indicator = callable(head).map_err(at_head)?;
        self.world.reserve_permanently(self.store, heap.bytes()).map_err(at_head)?;
        let existing = self.definable(indicator).map_err(at_head)?;
        check_body(heap, body)
            .map_err(|(exception, address)| (exception, address.unwrap_or(clause.address() + 1)))?;

        let database = &mut self.world.database;
        let origin = self.world.loading.origin().clone();
        let has_static_clauses = |&id: &ProcedureId| {
            !database[id].clauses().is_empty()
                && database[id].declaration().is_some_and(|it| !it.dynamic)
        };
        let owner = existing
            .filter(has_static_clauses)
            .and_then(|id| Some(database[id].declaration()?.owner.clone()));
        let (replaced, extends) = match owner.filter(|owner| *owner != origin) {
            Some(Origin::File(file)) if origin == Origin::Interactive => (None, Some(file)),
            other => (other, None),
        };
        if let Some(id) = existing
            && replaced.is_some()
        {
            database.undefine(id);
        }
        let id = self.declare(indicator);
        let procedure = &self.world.database[id];
        let is_free = procedure.declaration().is_some_and(|it| it.dynamic || it.discontiguous);
        let continues = !procedure.clauses().is_empty();
        let may_be_discontiguous = is_free || origin == Origin::Interactive;

        // A clause's text is kept for error messages and for the variable names in `listing/1`. A
        // fact without variable names needs it for neither.
        let kept =
            (body != atom::TRUE.into() || !read.source_map.variables.is_empty()).then(|| {
                let mut kept = std::mem::take(read);
                wrap_variable_goals(&mut kept.term);
                kept.shrink();
                Arc::new(kept)
            });
        let heap = &kept.as_deref().unwrap_or(read).term.heap;
        self.world.database.add(
            id,
            heap,
            head,
            NewClause { rule: kept.clone(), origin: Some(&origin), goes_first: false },
        );
        Ok(Added { read: kept, indicator, continues, may_be_discontiguous, replaced, extends })
    }
}
