//! Joins the terms of a job's options into the one goal that runs for each row.

use crate::syntax::{ReadTerm, Span, Variable};
use crate::term::{Atom, Cell, atom};

/// A subterm, with the place of its principal token.
type Placed = (Cell, Span);

/// Each part keeps its text, on lines of its own, so that a message quotes only what the user typed.
/// Variables of one name are the same variable in all parts.
#[derive(Default)]
pub struct GoalBuilder {
    read: ReadTerm,
    goals: Vec<Placed>,
}

/// Adds a variable that has no name, and returns its index among the term's variables.
pub fn add_unnamed_variable(read: &mut ReadTerm) -> usize {
    let address = read.term.heap.new_var().address();
    let source_map = &mut read.source_map;
    source_map.spans.resize(read.term.heap.len(), Span::default());
    let variable = Variable { name: Span::default(), address, repeated: true, is_given: false };
    source_map.variables.push(variable);
    source_map.variables.len() - 1
}

impl GoalBuilder {
    pub fn is_empty(&self) -> bool {
        self.goals.is_empty()
    }

    pub fn add_goal(&mut self, part: &ReadTerm) {
        let goal = self.import(part);
        self.goals.push(goal);
    }

    /// Adds `Value is Expression`, and returns the index of the variable.
    pub fn add_expression(&mut self, part: &ReadTerm) -> usize {
        let (index, value) = self.new_variable();
        let expression = self.import(part);
        let goal = self.compound(atom::IS, value, expression);
        self.goals.push(goal);
        index
    }

    /// Adds a call of a user's function through `helper`, which lets its value be a text. The arguments for
    /// which `is_expression` holds are evaluated first. Returns the index of the variable.
    pub fn add_call(
        &mut self,
        part: &ReadTerm,
        helper: Atom,
        is_expression: impl Fn(Cell) -> bool,
    ) -> usize {
        let (index, value) = self.new_variable();
        let call = self.import(part);
        for address in call.0.arguments() {
            let argument = (self.read.term.heap[address], self.read.source_map.spans[address]);
            if is_expression(argument.0) {
                let (_, result) = self.new_variable();
                let evaluation = self.compound(atom::IS, result, argument);
                self.goals.push(evaluation);
                self.read.term.heap[address] = result.0;
            }
        }
        let goal = self.compound(helper, call, value);
        self.goals.push(goal);
        index
    }

    /// Adds `( Test -> Value = true ; Value = false )`, and returns the index of the variable.
    pub fn add_truth_value(&mut self, part: &ReadTerm) -> usize {
        let (index, value) = self.new_variable();
        let test = self.import(part);
        let [if_true, if_false] = [atom::TRUE, atom::FALSE]
            .map(|truth| self.compound(atom::UNIFY, value, (truth.into(), Span::default())));
        let first_branch = self.compound(atom::ARROW, test, if_true);
        let goal = self.compound(atom::SEMICOLON, first_branch, if_false);
        self.goals.push(goal);
        index
    }

    /// The conjunction of all that was added.
    pub fn finish(mut self) -> ReadTerm {
        let mut whole = self.goals.pop().unwrap_or((atom::TRUE.into(), Span::default()));
        while let Some(earlier) = self.goals.pop() {
            whole = self.compound(atom::COMMA, earlier, whole);
        }
        self.read.term.root = self.place(whole);
        self.read
    }

    fn new_variable(&mut self) -> (usize, Placed) {
        let index = add_unnamed_variable(&mut self.read);
        (index, (Cell::var(self.read.source_map.variables[index].address), Span::default()))
    }

    fn place(&mut self, (cell, span): Placed) -> usize {
        self.read.source_map.spans.push(span);
        self.read.term.heap.push(cell)
    }

    fn compound(&mut self, name: Atom, left: Placed, right: Placed) -> Placed {
        let address = self.place(left);
        self.place(right);
        (Cell::compound(name, 2, address), right.1)
    }

    /// Copies a part's cells, text and variables, and gives its term.
    fn import(&mut self, part: &ReadTerm) -> Placed {
        let ReadTerm { term, source_map } = &mut self.read;
        let first_cell = term.heap.import(&part.term.heap, 0..part.term.heap.len());
        let excerpt = &part.source_map.excerpt;
        let first_byte = source_map.excerpt.text.len() + excerpt.lead;
        source_map.excerpt.text.extend([&excerpt.text, "\n"]);
        source_map.excerpt.origin = "-e".into();
        (source_map.excerpt.line, source_map.excerpt.column) = (1, 1);
        let moved =
            |span: Span| Span::from(span.range().start + first_byte..span.range().end + first_byte);
        source_map.spans.extend(part.source_map.spans.iter().copied().map(moved));
        source_map.spans.resize(term.heap.len(), Span::default());

        for variable in &part.source_map.variables {
            let address = first_cell + variable.address;
            let Some(index) = source_map.find(excerpt.slice(variable.name)) else {
                source_map.variables.push(Variable {
                    name: moved(variable.name),
                    address,
                    ..*variable
                });
                continue;
            };
            let known = &mut source_map.variables[index];
            known.repeated = true;
            for occurrence in first_cell..term.heap.len() {
                if occurrence != address && term.heap[occurrence] == Cell::var(address) {
                    term.heap[occurrence] = Cell::var(known.address);
                }
            }
        }
        // The checks of a query count its cells, so the term must not stay in two places.
        let root = first_cell + part.term.root;
        (std::mem::replace(&mut term.heap[root], atom::NIL.into()), source_map.spans[root])
    }
}
