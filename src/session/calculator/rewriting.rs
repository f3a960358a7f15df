//! The means to look at a line and to change it. Each new cell gets the source position of the
//! part that it stands for, so that errors still mark what the user typed.

use crate::engine::Engine;
use crate::eval::Value;
use crate::session::wording::Diagnostic;
use crate::syntax::{ReadTerm, Span, Variable};
use crate::term::{Atom, Cell, Heap, atom};

pub struct Line<'a> {
    pub engine: &'a mut Engine,
    pub read: &'a mut ReadTerm,
}

impl Line<'_> {
    pub fn heap(&self) -> &Heap {
        &self.read.term.heap
    }

    pub fn whole(&self) -> Cell {
        self.read.term.term()
    }

    pub fn name(&self, atom: Atom) -> &str {
        self.engine.notation().atoms.name(atom)
    }

    pub fn span(&self, address: usize) -> Span {
        self.read.source_map.spans.get(address).copied().unwrap_or_default()
    }

    pub fn spelled(&self, address: usize) -> &str {
        self.read.source_map.excerpt.slice(self.span(address))
    }

    pub fn mark(&self, diagnostic: Diagnostic, address: usize) -> Diagnostic {
        diagnostic.at(&self.read.source_map.excerpt, self.span(address))
    }

    /// The atom that was typed at an address. One that a variable was given from outside is data.
    pub fn written_atom(&self, address: usize) -> Option<Atom> {
        self.heap()[address].as_atom()
    }

    /// The addresses of a part and of all that was typed within it.
    pub fn addresses(&self, address: usize) -> Vec<usize> {
        let mut found = vec![address];
        let mut next = 0;
        while let Some(&address) = found.get(next) {
            found.extend(self.heap()[address].arguments());
            next += 1;
        }
        found
    }

    /// The name of the variable that an unbound cell is.
    pub fn variable_name(&self, cell: Cell) -> Option<&str> {
        let source_map = &self.read.source_map;
        let is_it = |variable: &&Variable| cell == Cell::var(variable.address);
        Some(source_map.excerpt.slice(source_map.variables.iter().find(is_it)?.name))
    }

    /// Whether a part is meant as arithmetic, to judge by its outermost symbol.
    pub fn is_numeric(&self, address: usize) -> bool {
        let term = self.heap().get(address);
        match term.indicator() {
            Some(found) => self.engine.definitions().is_function(found),
            None if term.is_var() => self
                .variable_name(term)
                .is_some_and(|name| self.engine.definitions().recall_expression(name).is_some()),
            None => term.is_number(),
        }
    }

    fn place_new_cells(&mut self, like: usize) {
        let span = self.span(like);
        self.read.source_map.spans.resize(self.read.term.heap.len(), span);
    }

    /// A compound whose new cells have the position of the cell at `like`.
    pub fn build(&mut self, name: Atom, arguments: &[Cell], like: usize) -> Cell {
        let compound = self.read.term.heap.compound(name, arguments);
        self.place_new_cells(like);
        compound
    }

    /// Makes a new term the whole line.
    pub fn replace_whole(&mut self, term: Cell) {
        let old_root = self.read.term.root;
        self.read.term.root = self.read.term.heap.push(term);
        self.place_new_cells(old_root);
    }

    /// A variable that is called by the text at `address`.
    pub fn new_variable(&mut self, address: usize) -> Cell {
        let variable = self.read.term.heap.new_var();
        self.place_new_cells(address);
        let name = self.span(address);
        let entry = Variable { name, address: variable.address(), repeated: true, is_given: false };
        self.read.source_map.variables.push(entry);
        variable
    }

    /// Whether the part at an address is a sum or a product over an index.
    pub fn has_index(&self, address: usize) -> bool {
        let term = self.heap()[address];
        let definitions = self.engine.definitions();
        definitions.function_in_force(term).is_some_and(|function| function.has_index())
            && !term.indicator().is_some_and(|found| definitions.is_user_predicate(found))
    }

    /// Puts `term` wherever a name or a variable was typed within the part at `address`, except where it is
    /// the index of an inner sum.
    pub fn replace_name(&mut self, address: usize, name: Cell, term: Cell) {
        let mut pending = vec![address];
        while let Some(address) = pending.pop() {
            let part = self.heap()[address];
            if part == name {
                self.read.term.heap[address] = term;
            }
            let is_hidden = self.has_index(address) && self.heap()[part.address() + 1] == name;
            pending.extend(part.arguments().skip(if is_hidden { 2 } else { 0 }));
        }
    }

    /// Puts the latest value of the variable at `address` in its place, if that is an expression.
    pub fn replace_by_latest(&mut self, address: usize) {
        let name = self.variable_name(self.heap().get(address));
        if let Some(value) = name.and_then(|name| self.engine.definitions().recall_expression(name))
        {
            self.read.term.heap[address] = value.restore(&mut self.read.term.heap);
            self.place_new_cells(address);
        }
    }

    /// Puts the list that is named at an address in its place.
    pub fn replace_by_named_list(&mut self, address: usize) {
        if let Some(items) = self.engine.environment().names.list(self.heap()[address]) {
            self.read.term.heap[address] =
                Value::List(items.clone()).to_term(&mut self.read.term.heap);
            self.place_new_cells(address);
        }
    }

    /// Whether a part is a list in square brackets, or a name or a variable that holds one.
    pub fn is_list(&self, address: usize) -> bool {
        let term = self.heap().get(address);
        let is_pair = |term: Cell| term.is(atom::DOT, 2);
        let latest = self
            .variable_name(term)
            .and_then(|name| self.engine.definitions().recall_expression(name));
        ((is_pair(term) || term == atom::NIL.into())
            && !self.spelled(address).starts_with(['"', '`']))
            || self.engine.environment().names.list(term).is_some()
            || latest.is_some_and(|value| is_pair(value.term()))
    }
}
