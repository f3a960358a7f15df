//! The solver's stacks and registers: binding, unification and choice points.

use super::clauses::{Clause, Generation, Place};
use super::code::{BlockId, CodePoint, Header, ProcedureId};
use super::run::Exit;
use crate::term::{Cell, Heap, HeapMark, PairWalk};

/// The clause that a call will try next.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub procedure: ProcedureId,
    pub block: BlockId,
    pub place: Place,
    pub generation: Generation,
}

impl Cursor {
    #[inline(always)]
    pub fn new(procedure: ProcedureId, generation: Generation, next: &Clause) -> Self {
        Cursor { procedure, block: next.block, place: next.place, generation }
    }
}

/// What backtracking into a choice point does.
#[derive(Clone, Copy)]
pub enum Alternative {
    Clause(Cursor),
    Branch(CodePoint),
    /// The next clause for `clause/2` or `retract/1`.
    Inspect {
        cursor: Cursor,
        erase: bool,
    },
    /// Fails on; an exception stops here if the frame's first argument is still unbound.
    Catch {
        bags: usize,
        evaluations: usize,
    },
    /// The query has no more solutions.
    Exhausted,
}

pub struct Choice {
    pub alternative: Alternative,
    pub frame: u32,
    /// The stack below this must stay as it is.
    pub protected: u32,
    pub heap: HeapMark,
    pub trail: usize,
}

#[derive(Default)]
pub struct State {
    pub heap: Heap,
    pub stack: Vec<Cell>,
    pub choices: Vec<Choice>,
    /// The addresses of the variables to unbind on backtracking.
    pub trail: Vec<usize>,
    pub walk: PairWalk,
    /// The next instruction, and where its frame starts.
    pub at: CodePoint,
    pub frame: usize,
    /// Copies from the newest choice point: its protected stack, and its heap size.
    pub protected: usize,
    older_cells: usize,
    /// Calls left, and the heap size allowed in cells, before the next checkpoint.
    pub fuel: u32,
    pub cell_alarm: usize,

    /// Inside `mp/2`, where floats are not worked as floats.
    pub proving: bool,
    pub exit: Exit,
}

impl State {
    #[inline(always)]
    pub fn header(&self, frame: usize) -> Header {
        self.stack[frame].into()
    }

    /// An argument of the current call, dereferenced and counted from zero.
    #[inline(always)]
    pub fn argument(&self, index: usize) -> Cell {
        self.heap.deref(self.stack[self.frame + 1 + index])
    }

    /// Adds a choice point that protects the first `slots` of `frame`.
    #[inline(always)]
    pub fn push_choice(&mut self, alternative: Alternative, frame: usize, slots: usize) {
        let heap = self.heap.mark();
        self.protected = self.protected.max(frame + slots);
        self.older_cells = heap.cells;
        let (frame, protected) = (frame as u32, self.protected as u32);
        self.choices.push(Choice { alternative, frame, protected, heap, trail: self.trail.len() });
    }

    /// Leaves `count` choice points at most.
    #[inline(always)]
    pub fn cut(&mut self, count: usize) {
        if count < self.choices.len() {
            self.choices.truncate(count);
            self.reload_choice();
        }
    }

    #[inline(always)]
    pub fn reload_choice(&mut self) {
        (self.protected, self.older_cells) = self
            .choices
            .last()
            .map_or((0, 0), |newest| (newest.protected as usize, newest.heap.cells));
    }

    /// Undoes all that has happened since the newest choice point.
    #[inline(always)]
    pub fn rewind(&mut self) {
        if let Some(&Choice { trail, heap, .. }) = self.choices.last() {
            self.unbind(trail);
            self.heap.truncate(heap);
        }
    }

    #[inline(always)]
    fn unbind(&mut self, trail: usize) {
        while self.trail.len() > trail {
            if let Some(address) = self.trail.pop() {
                self.heap[address] = Cell::var(address);
            }
        }
    }

    #[inline(always)]
    pub fn bind(&mut self, var: Cell, value: Cell) {
        let address = var.address();
        self.heap[address] = value;
        if address < self.older_cells {
            self.trail.push(address);
        }
    }

    /// Binds inline where just one side is unbound, as for most results.
    #[inline(always)]
    pub fn unify_quickly(&mut self, left: Cell, right: Cell) -> bool {
        let (left, right) = (self.heap.deref(left), self.heap.deref(right));
        match (left.is_var(), right.is_var()) {
            (false, true) => self.bind(right, left),
            (true, false) => self.bind(left, right),
            _ => {
                std::hint::cold_path();
                return self.unify(left, right);
            }
        }
        true
    }

    #[inline(never)]
    pub fn unify(&mut self, left: Cell, right: Cell) -> bool {
        let (left, right) = (self.heap.deref(left), self.heap.deref(right));
        self.match_roots::<true>(left, right)
            .unwrap_or_else(|| self.match_deeply::<true>(left, right))
    }

    #[inline]
    pub fn identical(&mut self, left: Cell, right: Cell) -> bool {
        self.match_roots::<false>(left, right)
            .unwrap_or_else(|| self.match_deeply::<false>(left, right))
    }

    /// Whether two dereferenced terms unify; binds nothing.
    #[inline]
    pub fn unifiable(&mut self, left: Cell, right: Cell) -> bool {
        if left.is_constant() && right.is_constant() {
            return left == right;
        }
        let (trail, older_cells) =
            (self.trail.len(), std::mem::replace(&mut self.older_cells, usize::MAX));
        let unified = self.unify(left, right);
        self.unbind(trail);
        self.older_cells = older_cells;
        unified
    }

    /// Matches two dereferenced terms, unless that depends on their arguments or digits.
    #[inline(always)]
    fn match_roots<const BIND: bool>(&mut self, left: Cell, right: Cell) -> Option<bool> {
        if BIND && left.is_var() {
            // The younger variable is bound to the older, which outlives it.
            let swap = right.is_var() && right.address() > left.address();
            let (var, value) = if swap { (right, left) } else { (left, right) };
            self.bind(var, value);
            Some(true)
        } else if BIND && right.is_var() {
            self.bind(right, left);
            Some(true)
        } else if left == right {
            Some(true)
        } else {
            (!left.same_shape(right) || !(left.is_compound() || left.is_boxed())).then_some(false)
        }
    }

    #[inline(never)]
    fn match_deeply<const BIND: bool>(&mut self, left: Cell, right: Cell) -> bool {
        self.walk.restart();
        let mut pair = Some((left, right));
        while let Some((left, right)) = pair {
            match self.match_roots::<BIND>(left, right) {
                Some(true) => {}
                None if left.is_compound() => self.walk.descend(&self.heap, left, right),
                None if self.heap.same_boxed(left, right) => {}
                _ => return false,
            }
            pair = self.walk.next(&self.heap);
        }
        true
    }
}
