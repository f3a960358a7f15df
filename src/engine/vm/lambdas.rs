//! The lambdas that were called lately, so that the next call of one goes straight to its code.
//!
//! A lambda is recognized by comparing every cell that its code was chosen by. So nothing has to tell
//! this cache of a binding, of backtracking or of a collection.

use crate::engine::code::Label;
use crate::term::{Cell, Heap};

/// Enough for a few lambdas inside each other.
const CAPACITY: usize = 4;

#[derive(Default)]
pub struct RecentLambda {
    /// The address of its arguments, and the number of arguments that it was called with.
    call: Option<(usize, usize)>,
    cells: Vec<(usize, Cell)>,
    /// Without code, the lambda is copied and called.
    pub entry: Option<Label>,
    /// What the code takes before the arguments of the call.
    pub arguments: Vec<Cell>,
}

#[derive(Default)]
pub struct RecentLambdas {
    lambdas: [RecentLambda; CAPACITY],
    oldest: usize,
}

impl RecentLambdas {
    #[inline]
    pub(super) fn find(&self, heap: &Heap, lambda: Cell, count: usize) -> Option<&RecentLambda> {
        let is_unchanged =
            |&(address, cell): &(usize, Cell)| heap.cells().get(address) == Some(&cell);
        self.lambdas.iter().find(|recent| {
            recent.call == Some((lambda.address(), count)) && recent.cells.iter().all(is_unchanged)
        })
    }

    /// Takes the place of the oldest. The caller fills in the code.
    pub fn insert(
        &mut self,
        lambda: Cell,
        count: usize,
        cells: &[(usize, Cell)],
    ) -> &mut RecentLambda {
        let recent = &mut self.lambdas[self.oldest];
        self.oldest = (self.oldest + 1) % CAPACITY;
        recent.call = Some((lambda.address(), count));
        cells.clone_into(&mut recent.cells);
        recent
    }
}
