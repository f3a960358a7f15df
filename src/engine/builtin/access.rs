//! What a native predicate may touch: terms and their bindings, and what outlasts backtracking.
//! It sees no frames and no code.

use crate::engine::vm::Store;
use crate::engine::world::{Request, World};
use crate::eval::EvaluationProgress;
use crate::number::{Context, Number};
use crate::syntax::Writer;
use crate::term::error::{Exception, Type};
use crate::term::{Cell, Extent, Indicator, Snapshot, Variant, atom};

/// Whether a native predicate succeeded. Its arguments arrive dereferenced.
pub type GoalResult = Result<bool, Exception>;

pub struct Access<'a> {
    pub(super) store: &'a mut Store,
    pub(super) world: &'a mut World,
}

impl<'a> Access<'a> {
    #[inline]
    pub fn new(store: &'a mut Store, world: &'a mut World) -> Self {
        Access { store, world }
    }

    pub(super) fn cx(&self) -> &Context {
        &self.world.environment.cx
    }

    /// Checks that the memory limit leaves space for something about to be made.
    #[inline]
    pub(super) fn reserve(&self, bytes: usize) -> Result<(), Exception> {
        self.world.reserve(self.store, bytes)
    }

    #[inline]
    pub(super) fn reserve_copies(&self, term: Cell, count: usize) -> Result<(), Exception> {
        self.world.reserve_copies(self.store, term, count)
    }

    /// The list of the goals that constrain a term's variables, if there are any.
    #[inline]
    pub(super) fn constraints_on(&mut self, term: Cell) -> Result<Option<Cell>, Exception> {
        self.world.constraints_on(self.store, term)
    }

    /// A copy of a term, with its constraints, that is to be stored until a program removes it.
    pub(super) fn snapshot(&mut self, term: Cell) -> Result<Snapshot, Exception> {
        self.reserve_copies(term, 1)?;
        let goals = self.constraints_on(term)?;
        let snapshot = Snapshot::constrained(&self.store.heap, term, goals);
        self.world.reserve_permanently(self.store, snapshot.heap.bytes())?;
        Ok(snapshot)
    }

    /// A term, with its constraints, as the key under which something is stored.
    pub(super) fn variant(&mut self, term: Cell) -> Result<Variant, Exception> {
        /// Nearly all keys are this short, and need no walk to measure them first.
        const SHORT_NODES: usize = 256;
        let term = match self.constraints_on(term)? {
            Some(goals) => self.store.heap.compound(atom::SUSPENDED, &[term, goals]),
            None => term,
        };
        let heap = &self.store.heap;
        if let Some(key) = Variant::of(heap, term, SHORT_NODES) {
            return Ok(key);
        }
        let Extent::Finite(nodes) = heap.extent(term) else { return Err(Exception::cyclic()) };
        self.reserve(nodes.saturating_mul(4 * size_of::<Cell>()))?;
        Variant::of(heap, term, nodes).ok_or_else(Exception::out_of_memory)
    }

    pub(super) fn writer(&self) -> Writer<'_> {
        self.world.writer(self.store, &self.store.heap)
    }

    #[inline]
    pub(super) fn unify(&mut self, left: Cell, right: impl Into<Cell>) -> GoalResult {
        Ok(self.store.unify(left, right.into()))
    }

    pub(super) fn unify_number(&mut self, term: Cell, number: Number) -> GoalResult {
        self.world.budget.spend(number.boxed_bytes());
        let number = self.store.heap.number(number);
        self.unify(term, number)
    }

    pub(super) fn unify_list(&mut self, list: Cell, items: &[Cell]) -> GoalResult {
        self.reserve(2 * size_of_val(items))?;
        let built = self.store.heap.list(items);
        self.unify(list, built)
    }

    pub(super) fn unify_numbers(&mut self, list: Cell, numbers: Vec<Number>) -> GoalResult {
        self.reserve(numbers.iter().map(Number::boxed_bytes).sum())?;
        let items: Vec<Cell> =
            numbers.into_iter().map(|number| self.store.heap.number(number)).collect();
        self.unify_list(list, &items)
    }

    pub(super) fn unify_atom(&mut self, term: Cell, name: &str) -> GoalResult {
        self.reserve(name.len())?;
        let atom = self.world.notation.atoms.intern(name);
        self.unify(term, atom)
    }

    pub(super) fn ask(&mut self, request: impl Into<Request>) -> GoalResult {
        self.world.mailbox.post_request(request.into());
        self.world.budget.call_for_checkpoint();
        Ok(true)
    }

    /// The value of a term that calls none of the user's functions, and no goal.
    pub(super) fn evaluate(&mut self, term: Cell) -> Result<Number, Exception> {
        let depths = self.world.depths();
        let result =
            self.world.evaluating(self.store, |evaluator, scope| evaluator.start(scope, term));
        self.world.unwind(depths);
        match result? {
            EvaluationProgress::Done(value) => Ok(value),
            EvaluationProgress::Call(name, operands) => {
                Err(Exception::type_error(Type::Evaluable, Indicator::new(name, operands.len())))
            }
            EvaluationProgress::Test(test) => Err(Exception::type_error(Type::Evaluable, test)),
        }
    }
}
