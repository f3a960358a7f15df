//! The values of global variables that lie on the heap, and so last until backtracking.

use super::Store;
use super::records::Change;
use crate::term::{Cell, atom};

/// On the heap it is a compound of these four fields and the next older entry.
#[derive(Clone, Copy)]
pub struct Global {
    pub name: Cell,
    pub value: Cell,
    /// The value counts only while the variable's stored value has this version.
    pub version: i64,
    /// Whether the value is a copy of the stored one.
    pub is_copy: bool,
}

const OLDER: usize = 4;

impl Store {
    fn global_entries(&self) -> impl Iterator<Item = Cell> {
        let older = |&entry: &Cell| Some(self.heap.arg(entry, OLDER)).filter(|it| it.is_compound());
        std::iter::successors(self.newest_global, older)
    }

    pub fn globals(&self) -> impl Iterator<Item = Global> {
        self.global_entries().map(|entry| Global {
            name: self.heap.arg(entry, 0),
            value: self.heap.arg(entry, 1),
            version: self.heap.arg(entry, 2).as_int().unwrap_or_default(),
            is_copy: self.heap.arg(entry, 3) == Cell::int(1),
        })
    }

    pub fn set_global(&mut self, Global { name, value, version, is_copy }: Global) {
        let older = self.newest_global.unwrap_or(atom::NIL.into());
        let fields = [name, value, Cell::int(version), Cell::int(is_copy.into()), older];
        let own = self.global_entries().find(|&entry| self.heap.arg(entry, 0) == name);
        let Some(entry) = own else {
            let old = self.newest_global.replace(self.heap.compound(atom::MINUS, &fields));
            return self.changes.push(Change::NewestGlobal(old));
        };
        for (address, field) in entry.arguments().zip(fields).take(OLDER) {
            self.replace(address, field);
        }
    }
}
