//! Finds the row for a name and arity.

use super::function::{Function, Implementation};
use super::table::{CAPTURED, EXPLAINED, FUNCTION_FAMILIES, RECORDING, SHADOWED};
use crate::number::WordOp;
use crate::term::{Atom, Atoms, Indicator, atom};

/// The table, indexed by atom and arity. All arities from three up share a place.
pub struct Functions {
    by_atom: Vec<[Option<&'static Function>; 4]>,
    by_word: [&'static Function; WordOp::COUNT],
}

impl Functions {
    pub fn empty() -> Self {
        Functions { by_atom: Vec::new(), by_word: [&EXPLAINED; WordOp::COUNT] }
    }

    pub fn new(atoms: &mut Atoms) -> Self {
        let mut functions = Functions::empty();
        functions.add(atom::EXPLAINED, &EXPLAINED);
        functions.add(atom::RECORDING, &RECORDING);
        functions.add(atom::SHADOWED, &SHADOWED);
        functions.add(atom::CAPTURED, &CAPTURED);
        for function in FUNCTION_FAMILIES.iter().flat_map(|family| family.rows) {
            functions.add(atoms.intern(function.name), function);
        }
        atoms.keep_all();
        functions
    }

    fn add(&mut self, name: Atom, function: &'static Function) {
        self.by_atom.resize(self.by_atom.len().max(name.index() + 1), [None; 4]);
        for arity in function.arities() {
            self.by_atom[name.index()][arity.min(3)] = Some(function);
        }
        if let Some(op) = function.word {
            self.by_word[op as usize] = function;
        }
    }

    #[inline]
    pub fn get(&self, indicator: Indicator) -> Option<&'static Function> {
        let row = self.by_atom.get(indicator.name.index())?;
        let takes_more = |function: &&Function| {
            matches!(function.implementation, Implementation::Many(_))
                || function.arities().contains(&indicator.arity)
        };
        if indicator.arity < 3 { row[indicator.arity] } else { row[3].filter(takes_more) }
    }

    #[inline]
    pub fn of_word(&self, op: WordOp) -> &'static Function {
        self.by_word[op as usize]
    }

    /// The name and arity under which a function is found.
    pub fn indicator(&self, function: &'static Function) -> Option<Indicator> {
        let is_it = |row: &[Option<&Function>; 4]| {
            row[function.arity().min(3)].is_some_and(|own| std::ptr::eq(own, function))
        };
        Some(Indicator::new(Atom::at(self.by_atom.iter().position(is_it)?), function.arity()))
    }
}
