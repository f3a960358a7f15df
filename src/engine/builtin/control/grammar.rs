//! Grammar rules as clauses. The work is done in place, so that each goal keeps its place in the text.

use crate::engine::builtin::checks::{arity, callable};
use crate::engine::builtin::{Access, GoalResult};
use crate::syntax::{ReadTerm, Span};
use crate::term::error::{Exception, Type};
use crate::term::{Atom, Atoms, Cell, Heap, atom};

struct RuleTranslator<'a> {
    heap: &'a mut Heap,
    atoms: &'a Atoms,
    /// The source position of each cell of the heap, if the rule was read from text.
    spans: Option<&'a mut Vec<Span>>,
    /// The addresses of the bodies still to translate, each with the lists before and after it.
    pending: Vec<(usize, [Cell; 2])>,
}

impl RuleTranslator<'_> {
    /// Gives the new cells the source position of the cell at `source`.
    fn place(&mut self, source: usize) {
        if let Some(spans) = &mut self.spans {
            spans.resize(self.heap.len(), spans.get(source).copied().unwrap_or_default());
        }
    }

    /// Copies the cell at `address` to a new one, with its place.
    fn copy(&mut self, address: usize) -> usize {
        let copy = self.heap.push(self.heap.get(address));
        self.place(address);
        copy
    }

    fn extended(&mut self, address: usize, lists: [Cell; 2]) -> Result<Cell, Exception> {
        let goal = self.heap.get(address);
        let name = callable(goal)?.name;
        let arity = arity(goal.arity() + 2)?;
        let first = self.heap.len();
        for argument in goal.arguments() {
            self.copy(argument);
        }
        self.heap.extend(lists);
        Ok(Cell::compound(name, arity, first))
    }

    /// Builds a control construct around the same two bodies, and queues both for translation.
    fn pair(&mut self, name: Atom, body: Cell, lists: [[Cell; 2]; 2]) -> Cell {
        let first = self.heap.len();
        for (argument, lists) in body.arguments().zip(lists) {
            let copy = self.copy(argument);
            self.pending.push((copy, lists));
        }
        Cell::compound(name, 2, first)
    }

    fn terminals(&mut self, list: Cell, [before, after]: [Cell; 2]) -> Result<Cell, Exception> {
        let mut items = Vec::new();
        match self.heap.as_string(list) {
            Some(text) => {
                items.extend(self.atoms.name(text).chars().map(|c| Cell::int(u32::from(c).into())))
            }
            None if self.heap.walk_list(list, |item| items.push(item)) == atom::NIL.into() => {}
            None => return Err(Exception::type_error(Type::List, list)),
        }
        let whole = items
            .into_iter()
            .rfold(after, |rest, item| self.heap.compound(atom::DOT, &[item, rest]));
        Ok(self.heap.compound(atom::UNIFY, &[before, whole]))
    }

    fn goal(
        &mut self,
        address: usize,
        lists @ [before, after]: [Cell; 2],
    ) -> Result<Cell, Exception> {
        let body = self.heap.get(address);
        let then_same = |heap: &mut Heap, goal| {
            let same = heap.compound(atom::UNIFY, &lists);
            heap.compound(atom::COMMA, &[goal, same])
        };
        let Some(found) = body.indicator() else {
            return if body.is_var() {
                Ok(self.heap.compound(atom::PHRASE, &[body, before, after]))
            } else {
                Err(Exception::type_error(Type::Callable, body))
            };
        };
        Ok(match (found.name, found.arity) {
            (name @ (atom::COMMA | atom::ARROW | atom::SOFT_ARROW), 2) => {
                let between = self.heap.new_var();
                self.pair(name, body, [[before, between], [between, after]])
            }
            (atom::SEMICOLON | atom::BAR, 2) => self.pair(atom::SEMICOLON, body, [lists; 2]),
            (atom::NOT, 1) => {
                let rest = self.heap.new_var();
                let inner = self.copy(body.address());
                self.pending.push((inner, [before, rest]));
                then_same(self.heap, Cell::compound(atom::NOT, 1, inner))
            }
            (atom::CURLY, 1) => {
                let goal = self.heap.arg(body, 0);
                then_same(self.heap, goal)
            }
            (atom::CUT, 0) => then_same(self.heap, body),
            (atom::NIL, 0) | (atom::DOT, 2) | (atom::STRING, 1) => self.terminals(body, lists)?,
            _ => self.extended(address, lists)?,
        })
    }

    fn finish(mut self) -> Result<(), Exception> {
        while let Some((address, lists)) = self.pending.pop() {
            self.heap[address] = self.goal(address, lists)?;
            self.place(address);
        }
        Ok(())
    }
}

pub fn translate_rule(read: &mut ReadTerm, atoms: &Atoms) -> Result<(), Exception> {
    let root = read.term.root;
    let rule = read.term.term();
    let mut work = RuleTranslator {
        heap: &mut read.term.heap,
        atoms,
        spans: Some(&mut read.source_map.spans),
        pending: Vec::new(),
    };
    let mut head = rule.address();
    let body = rule.address() + 1;
    let [before, between, after] = [(); 3].map(|()| work.heap.new_var());
    work.place(root);
    let pushed_back = work.heap.unpack(work.heap.get(head), atom::COMMA);
    if let Some([_, list]) = pushed_back {
        head = work.heap.get(head).address();
        let last = work.terminals(list, [after, between])?;
        let first = work.copy(body);
        work.heap.push(last);
        work.heap[body] = Cell::compound(atom::COMMA, 2, first);
        work.pending.push((first, [before, between]));
    } else {
        work.pending.push((body, [before, after]));
    }
    work.heap[rule.address()] = work.extended(head, [before, after])?;
    work.heap[root] = Cell::compound(atom::NECK, 2, rule.address());
    work.place(root);
    work.finish()
}

/// Translates a grammar body that is only known at run time, for `phrase/3`.
pub fn translate_body(
    access: &mut Access,
    body: Cell,
    before: Cell,
    after: Cell,
    goal: Cell,
) -> GoalResult {
    callable(body)?;
    let is_construct = |name| body.is(name, 2);
    if [atom::COMMA, atom::SEMICOLON, atom::BAR, atom::ARROW, atom::SOFT_ARROW]
        .into_iter()
        .any(is_construct)
        || body.is(atom::NOT, 1)
    {
        access.world.reserve_for_code(access.store, &access.store.heap, body)?;
    }
    let heap = &mut access.store.heap;
    let atoms = &access.world.notation.atoms;
    let address = heap.push(body);
    RuleTranslator { heap, atoms, spans: None, pending: vec![(address, [before, after])] }
        .finish()?;
    access.unify(goal, access.store.heap[address])
}
