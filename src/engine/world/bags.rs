//! Terms off the machine's heap, in which solutions are collected: a list that grows, or a total.

use super::Part;
use crate::number::total::Total;
use crate::term::{AtomMarks, Cell, Heap, Snapshot, atom};

struct Bag {
    content: Snapshot,
    /// The address of the `[]` that ends the list.
    end: usize,
    total: Total,
}

/// A stack of bags, of which only the newest is in use.
#[derive(Default)]
pub struct Bags {
    open: Vec<Bag>,
    /// A small bag's storage, for the next one.
    spare: Snapshot,
    /// The bytes of all bags but the newest.
    older_bytes: usize,
}

impl Bags {
    #[inline]
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    #[inline]
    fn newest_bytes(&self) -> usize {
        self.open.last().map_or(0, |bag| {
            2 * size_of::<Bag>() + bag.content.heap.bytes() + bag.total.boxed_bytes()
        })
    }

    /// What the newest bag holds.
    pub fn newest(&self) -> Option<&Snapshot> {
        self.open.last().map(|bag| &bag.content)
    }

    pub fn open(&mut self, source: &Heap, initial: Cell) {
        self.older_bytes = self.bytes();
        self.open.push(Bag {
            content: std::mem::take(&mut self.spare),
            end: 0,
            total: Total::default(),
        });
        self.set(source, initial, None);
    }

    pub fn close(&mut self) {
        const SMALL_CELLS: usize = 256;
        if let Some(Bag { mut content, .. }) =
            self.open.pop().filter(|bag| bag.content.heap.capacity() <= SMALL_CELLS)
        {
            content.heap.clear();
            self.spare = content;
        }
        self.older_bytes -= self.newest_bytes();
    }

    /// The newest bag's exact sum.
    pub fn total(&mut self) -> Option<&mut Total> {
        self.open.last_mut().map(|bag| &mut bag.total)
    }

    pub fn set(&mut self, source: &Heap, value: Cell, goals: Option<Cell>) {
        if let Some(bag) = self.open.last_mut() {
            match goals {
                None => bag.content.replace(source, value),
                Some(_) => bag.content = Snapshot::constrained(source, value, goals),
            }
        }
    }

    /// Replaces one constant by another.
    pub fn set_constant(&mut self, value: Cell) {
        if let Some(Bag { content, .. }) = self.open.last_mut() {
            content.heap[content.root] = value;
        }
    }

    /// Adds to the end of the list an item, with any goals that constrain it. Returns the bytes that
    /// this took.
    pub fn add(&mut self, source: &Heap, item: Cell, goals: Option<Cell>) -> usize {
        let Some(Bag { content, end, .. }) = self.open.last_mut() else { return 0 };
        let Snapshot { heap, constraints, .. } = content;
        let before = heap.bytes();
        let nil = atom::NIL.into();
        let pair = match goals {
            None => heap.push_copies(source, &[item, nil]),
            Some(goals) => {
                let pair = heap.push_copies(source, &[item, nil, goals, nil]);
                heap[pair + 3] = constraints.map_or(nil, |earlier| heap[earlier]);
                *constraints = Some(heap.push(Cell::compound(atom::DOT, 2, pair + 2)));
                pair
            }
        };
        heap[std::mem::replace(end, pair + 1)] = Cell::compound(atom::DOT, 2, pair);
        heap.bytes() - before
    }
}

impl Part for Bags {
    #[inline]
    fn bytes(&self) -> usize {
        self.older_bytes + self.newest_bytes()
    }

    fn mark_atoms(&self, marks: &mut AtomMarks) {
        for bag in &self.open {
            bag.content.heap.mark_atoms(marks);
        }
    }
}
