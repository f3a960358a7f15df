//! Building terms, and matching them one level at a time.

use super::Store;
use super::frame::Frame;
use crate::engine::code::{Part, Relation, Slot};
use crate::term::{Cell, Shape};

impl Store {
    pub(super) fn build(&mut self, slots: Frame, shape: Shape, parts: &[Part]) -> Cell {
        let base = self.heap.len();
        for part in parts {
            let cell = match *part {
                Part::Slot(slot) => slots.get(slot),
                Part::Constant(cell) => cell,
                Part::Nested(cell) => cell.at(base + cell.address()),
                Part::Boxed(ref number) => self.heap.number(number.clone()),
                Part::Void => Cell::var(self.heap.len()),
                Part::Fresh(slot) => {
                    slots.set(slot, Cell::var(self.heap.len()));
                    Cell::var(self.heap.len())
                }
            };
            self.heap.push(cell);
        }
        shape.at(base)
    }

    #[inline(never)]
    pub(super) fn match_compound(
        &mut self,
        slots: Frame,
        slot: Slot,
        shape: Shape,
        parts: &[Part],
    ) -> bool {
        let term = self.heap.deref(slots.get(slot));
        if term.is_var() {
            let built = self.build(slots, shape, parts);
            self.bind(term, built);
            return true;
        }
        term.shape() == shape
            && parts.iter().zip(term.address()..).all(|(part, address)| {
                let expected = match *part {
                    Part::Slot(slot) => slots.get(slot),
                    Part::Constant(cell) | Part::Nested(cell) => cell,
                    Part::Boxed(ref number) => self.heap.number(number.clone()),
                    Part::Void => return true,
                    Part::Fresh(slot) => {
                        slots.set(slot, self.heap[address]);
                        return true;
                    }
                };
                self.unify(self.heap[address], expected)
            })
    }

    /// Matches a dereferenced term with an atom or a word-sized number.
    #[inline(always)]
    pub(super) fn match_constant(&mut self, term: Cell, constant: Cell) -> bool {
        if term.is_var() {
            self.bind(term, constant);
        } else if term != constant && self.heap.canonical(term) != constant {
            self.float_mismatch = term.integer_equal_to_float(constant);
            return false;
        }
        true
    }

    /// Matches a compound of two variables. One that is new gets its first value.
    #[inline(always)]
    pub(super) fn match_pair<const FIRST_NEW: bool, const SECOND_NEW: bool>(
        &mut self,
        slots: Frame,
        slot: Slot,
        shape: Shape,
        parts: &[Slot; 2],
    ) -> bool {
        let term = self.heap.deref(slots.get(slot));
        let pair = if term.shape() == shape {
            let pair = self.heap.pair_at(term.address());
            if !(FIRST_NEW || self.unify(slots.get(parts[0]), pair[0]))
                || !(SECOND_NEW || self.unify(slots.get(parts[1]), pair[1]))
            {
                return false;
            }
            pair
        } else if term.is_var() {
            let base = self.heap.len();
            let pair = [
                if FIRST_NEW { Cell::var(base) } else { slots.get(parts[0]) },
                if SECOND_NEW { Cell::var(base + 1) } else { slots.get(parts[1]) },
            ];
            self.heap.extend(pair);
            self.bind(term, shape.at(base));
            pair
        } else {
            return false;
        };
        if FIRST_NEW {
            slots.set(parts[0], pair[0]);
        }
        if SECOND_NEW {
            slots.set(parts[1], pair[1]);
        }
        true
    }

    /// False if two dereferenced terms clash at their roots, or at the roots of their arguments.
    #[inline(always)]
    pub fn may_unify(&self, left: Cell, right: Cell) -> bool {
        if left.is_compound() && left.same_shape(right) {
            !self.arguments_clash(left, right)
        } else {
            !left.clashes_with(right)
        }
    }

    #[inline(never)]
    fn arguments_clash(&self, left: Cell, right: Cell) -> bool {
        let [left, right] = [left, right].map(|term| &self.heap.cells()[term.arguments()]);
        left.iter().zip(right).any(|(&own, &other)| {
            let own = self.heap.deref(own);
            !own.is_var() && own.clashes_with(self.heap.deref(other))
        })
    }

    /// Whether a relation holds, or `None` if that depends on constraints.
    #[inline(never)]
    pub(super) fn relate(&mut self, relation: Relation, left: Cell, right: Cell) -> Option<bool> {
        let left = self.heap.deref(left);
        let right = self.heap.deref(right);
        let holds = match relation {
            Relation::Identical => Some(self.identical(left, right)),
            Relation::NotIdentical => Some(!self.identical(left, right)),
            Relation::NotUnifiable => self.unifiable(left, right).map(|unifiable| !unifiable),
        };
        // A program that compares terms means to tell types apart, so it gets no warning.
        self.float_mismatch = None;
        holds
    }
}
