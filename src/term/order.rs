//! The standard order of terms: variables, numbers, atoms, compounds.

use std::cmp::Ordering;

use super::{Atom, Atoms, Cell, Heap, PairWalk, View, atom};
use crate::number::{Context, NumberResult, symbolic};

impl Heap {
    /// Fails if a symbolic value cannot be told from the number that it is compared with.
    #[inline]
    pub fn compare(
        &self,
        cx: &Context,
        atoms: &Atoms,
        walk: &mut PairWalk,
        left: Cell,
        right: Cell,
    ) -> NumberResult<Ordering> {
        let left = self.deref(left);
        let right = self.deref(right);
        match (left.as_int(), right.as_int()) {
            (Some(a), Some(b)) => Ok(a.cmp(&b)),
            _ => self.compare_deeply(cx, atoms, walk, left, right),
        }
    }

    fn compare_deeply(
        &self,
        cx: &Context,
        atoms: &Atoms,
        walk: &mut PairWalk,
        left: Cell,
        right: Cell,
    ) -> NumberResult<Ordering> {
        // Most keys are pairs or rows that differ in an integer or are the same up to there.
        if left.is_compound() && left.same_shape(right) {
            let difference =
                self.args(left).zip(self.args(right)).find(|(own, other)| own != other);
            match difference.map(|(own, other)| (own.as_int(), other.as_int())) {
                None => return Ok(Ordering::Equal),
                Some((Some(own), Some(other))) => return Ok(own.cmp(&other)),
                Some(_) => {}
            }
        }
        walk.restart();
        let mut pair = Some((left, right));
        while let Some((left, right)) = pair {
            if left != right {
                match self.compare_roots(cx, atoms, left, right)? {
                    Ordering::Equal if left.is_compound() => walk.descend(self, left, right),
                    Ordering::Equal => {}
                    decided => return Ok(decided),
                }
            }
            pair = walk.next(self);
        }
        Ok(Ordering::Equal)
    }

    fn compare_roots(
        &self,
        cx: &Context,
        atoms: &Atoms,
        left: Cell,
        right: Cell,
    ) -> NumberResult<Ordering> {
        let names = |a: Atom, b: Atom| {
            if a == b { Ordering::Equal } else { atoms.name(a).cmp(atoms.name(b)) }
        };
        let rank = |view| match view {
            View::Var(_) => 0,
            View::Number => 1,
            View::Compound(atom::STRING, 1) => 2,
            View::Atom(_) => 3,
            View::Compound(..) => 4,
        };
        Ok(match (left.view(), right.view()) {
            (View::Var(a), View::Var(b)) => a.cmp(&b),
            (View::Atom(a), View::Atom(b)) => names(a, b),
            (first @ View::Compound(a, m), second @ View::Compound(b, n)) => {
                rank(first).cmp(&rank(second)).then(m.cmp(&n)).then_with(|| names(a, b))
            }
            (a, b) => match (self.examined_number(left), self.examined_number(right)) {
                (Some(x), Some(y)) => symbolic::standard_order(cx, &x, &y)?,
                _ => rank(a).cmp(&rank(b)),
            },
        })
    }
}
