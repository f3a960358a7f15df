//! The standard order of terms: variables, numbers, atoms, compounds.

use std::cmp::Ordering;

use super::{Atom, Atoms, Cell, Heap, PairWalk, View};
use crate::number::widen;

impl Heap {
    #[inline]
    pub fn compare(&self, atoms: &Atoms, walk: &mut PairWalk, left: Cell, right: Cell) -> Ordering {
        let (left, right) = (self.deref(left), self.deref(right));
        match (left.as_int(), right.as_int()) {
            (Some(a), Some(b)) => a.cmp(&b),
            _ => self.compare_deeply(atoms, walk, left, right),
        }
    }

    fn compare_deeply(
        &self,
        atoms: &Atoms,
        walk: &mut PairWalk,
        left: Cell,
        right: Cell,
    ) -> Ordering {
        walk.restart();
        let mut pair = Some((left, right));
        while let Some((left, right)) = pair {
            if left != right {
                match self.compare_roots(atoms, left, right) {
                    Ordering::Equal if left.is_compound() => walk.descend(self, left, right),
                    Ordering::Equal => {}
                    decided => return decided,
                }
            }
            pair = walk.next(self);
        }
        Ordering::Equal
    }

    fn compare_roots(&self, atoms: &Atoms, left: Cell, right: Cell) -> Ordering {
        let names = |a: Atom, b: Atom| {
            if a == b { Ordering::Equal } else { atoms.name(a).cmp(atoms.name(b)) }
        };
        let rank = |view| match view {
            View::Var(_) => 0,
            View::Number => 1,
            View::Atom(_) => 2,
            View::Compound(..) => 3,
        };
        match (left.view(), right.view()) {
            (View::Var(a), View::Var(b)) => a.cmp(&b),
            (View::Atom(a), View::Atom(b)) => names(a, b),
            (View::Compound(a, m), View::Compound(b, n)) => m.cmp(&n).then_with(|| names(a, b)),
            (a, b) => match (self.as_number(left), self.as_number(right)) {
                (Some(x), Some(y)) => widen::standard_order(&x, &y),
                _ => rank(a).cmp(&rank(b)),
            },
        }
    }
}
