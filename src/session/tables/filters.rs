//! Rewrites a table's query so that a filter does what it appears to do. A cell has no quotes and no
//! one type, so where a goal wants its text or its date, the goal gets a variable that holds that.

use super::cells::{Aspect, Binding};
use super::plan::ComparedText;
use crate::session::calculator::Line;
use crate::session::wording::Diagnostic;
use crate::table::Columns;
use crate::term::{Cell, atom};

pub struct Rewriter<'a> {
    pub line: Line<'a>,
    pub columns: &'a Columns,
    pub bindings: &'a mut Vec<Binding>,
    pub is_strict: bool,
    /// How many calls of `running/1` have been found.
    pub running_sums: i64,
    /// The variables that stand for the calls of `previous/1`.
    pub previous_values: Vec<Cell>,

    pub compared_texts: Vec<ComparedText>,
    /// The variables that have been bound to the label of a month or a quarter.
    pub label_variables: Vec<Cell>,
}

/// Built-ins whose first argument is a text.
pub(super) const TEXT_PREDICATES: [(&str, usize); 3] =
    [("contains", 2), ("sub_atom", 5), ("sub_string", 5)];

/// The terms of a sum or difference, each with whether it is subtracted.
pub fn terms_of_sum(line: &Line, root: usize) -> Vec<(usize, bool)> {
    let mut terms = Vec::new();
    let mut pending = vec![(root, false)];
    while let Some((address, is_negated)) = pending.pop() {
        let term = line.heap()[address];
        match term.indicator().map(|found| (found.name, found.arity)) {
            Some((sign @ (atom::PLUS | atom::MINUS), arity @ 1..=2)) => {
                pending.push((term.address() + arity - 1, is_negated != (sign == atom::MINUS)));
                pending.extend((arity == 2).then_some((term.address(), is_negated)));
            }
            _ => terms.push((address, is_negated)),
        }
    }
    terms
}

impl Rewriter<'_> {
    pub fn rewrite(&mut self) -> Result<(), Diagnostic> {
        self.try_filters_once();
        for goal in self.line.tests().into_iter().chain(self.line.goals()) {
            self.expand_membership(goal);
        }
        for test in self.line.tests() {
            let test = self.rewrite_dates(test)?;
            self.compare_as_text(test);
        }
        for goal in self.line.goals() {
            let mut goal = self.rewrite_dates(goal)?;
            while let Some(moved) =
                self.rewrite_running_sum(goal).or_else(|| self.rewrite_previous(goal))
            {
                goal = moved;
            }
            self.compare_as_text(goal);
        }
        self.guard_first_row();
        Ok(())
    }

    /// Whether a term is a call of this name, which the user has not defined for themselves.
    pub(super) fn is_call(&self, term: Cell, name: &str, arity: usize) -> bool {
        let engine = &self.line.engine;
        term.indicator().is_some_and(|found| {
            found.arity == arity
                && self.line.name(found.name) == name
                && !engine.definitions().is_user_predicate(found)
                && !engine.definitions().is_user_function(found)
        })
    }

    /// The column whose variable stands at an address.
    pub(super) fn column_at(&self, address: usize) -> Option<usize> {
        let variables = &self.line.read.source_map.variables;
        let is_it = |binding: &&Binding| {
            self.line.heap()[address] == Cell::var(variables[binding.variable].address)
        };
        self.bindings
            .iter()
            .filter(|binding| binding.aspect == Aspect::Value)
            .find(is_it)
            .map(|binding| binding.column)
    }

    /// The variable that holds an aspect of a column. It is called as the column is at `address`.
    pub(super) fn variable_for(&mut self, column: usize, aspect: Aspect, address: usize) -> Cell {
        let known = self
            .bindings
            .iter()
            .find(|binding| binding.column == column && binding.aspect == aspect);
        if let Some(binding) = known {
            return Cell::var(self.line.read.source_map.variables[binding.variable].address);
        }
        let cell = self.line.new_variable(address);
        let variables = &mut self.line.read.source_map.variables;
        let variable = variables.len() - 1;
        variables[variable].is_given = true;
        self.bindings.push(Binding { variable, column, aspect });
        cell
    }

    pub(super) fn put(&mut self, address: usize, term: Cell) {
        self.line.read.term.heap[address] = term;
    }

    /// Runs `first` before the goal at `address`, and returns where that goal now is.
    pub(super) fn precede(&mut self, address: usize, first: Cell) -> usize {
        let both = self.line.build(atom::COMMA, &[first, self.line.heap()[address]], address);
        self.put(address, both);
        both.address() + 1
    }

    /// The text at an address, if it is in quotes of either kind or was given with `--let`.
    pub(super) fn text_at(&self, address: usize) -> Option<String> {
        let heap = self.line.heap();
        let term = heap.get(address);
        if let Some(name) =
            heap.as_string(term).or(term.as_atom().filter(|&name| name != atom::NIL))
        {
            let is_text =
                heap[address].is_var() || self.line.spelled(address).starts_with(['\'', '"']);
            return is_text.then(|| self.line.name(name).to_owned());
        }
        if !self.line.spelled(address).starts_with('"') {
            return None;
        }
        let mut text = String::new();
        heap.walk_list(term, |item| match (item.as_atom(), item.as_decimal()) {
            (Some(character), _) => text += self.line.name(character),
            (_, code) => text.extend(code.and_then(|(code, _)| char::from_u32(code as u32))),
        });
        Some(text)
    }

    /// A test that can succeed in several ways, as `A ; B` can, must not count its row twice.
    fn try_filters_once(&mut self) {
        let mut conjuncts = vec![self.line.read.term.root];
        while let Some(address) = conjuncts.pop() {
            let goal = self.line.heap()[address];
            if goal.is(atom::COMMA, 2) {
                conjuncts.extend(goal.arguments());
                continue;
            }
            let is_test = goal.is(atom::SEMICOLON, 2)
                || self.is_call(goal, "sub_atom", 5)
                || self.is_call(goal, "sub_string", 5);
            let binds_nothing = || {
                self.line.addresses(address).into_iter().all(|part| {
                    let term = self.line.heap().get(part);
                    self.column_at(part).is_some() || self.line.variable_name(term).is_none()
                })
            };
            if is_test && binds_nothing() {
                let once = self.line.build(atom::ARROW, &[goal, atom::TRUE.into()], address);
                self.put(address, once);
            }
        }
    }

    /// `member(Region, ["North", "East"])` becomes a choice of equalities, which are then rewritten.
    fn expand_membership(&mut self, address: usize) {
        let goal = self.line.heap()[address];
        let is_member = self.is_call(goal, "member", 2) || self.is_call(goal, "memberchk", 2);
        let is_part_of_date = || {
            ["year", "quarter", "month"]
                .iter()
                .any(|name| self.is_call(self.line.heap()[goal.address()], name, 1))
        };
        if !is_member || (self.column_at(goal.address()).is_none() && !is_part_of_date()) {
            return;
        }
        let mut items = Vec::new();
        let mut rest = self.line.heap()[goal.address() + 1];
        while rest.is(atom::DOT, 2) {
            items.push(rest.address());
            rest = self.line.heap()[rest.address() + 1];
        }
        if rest != atom::NIL.into() || items.iter().any(|&item| self.line.heap().get(item).is_var())
        {
            return;
        }
        let mut choices = Cell::from(atom::FAIL);
        for &item in items.iter().rev() {
            let sides = [self.line.heap()[goal.address()], self.line.heap()[item]];
            let equality = self.line.build(atom::IDENTICAL, &sides, goal.address());
            self.line.read.source_map.spans[equality.address() + 1] = self.line.span(item);
            choices = self.line.build(atom::SEMICOLON, &[equality, choices], address);
        }
        let once = self.line.build(atom::ARROW, &[choices, atom::TRUE.into()], address);
        self.put(address, once);
    }

    /// `Zip == '01234'` is about the cell's text, though that also spells a number.
    fn compare_as_text(&mut self, address: usize) {
        let goal = self.line.heap()[address];
        let first = goal.address();
        if TEXT_PREDICATES.iter().any(|&(name, arity)| self.is_call(goal, name, arity)) {
            if let Some(column) = self.column_at(first) {
                let text = self.variable_for(column, Aspect::Text, first);
                self.put(first, text);
            }
            return self.make_atom(first + goal.arity() - 1);
        }
        if !self.line.is_equality(address) {
            return;
        }
        for (cell, text) in [(first, first + 1), (first + 1, first)] {
            if let Some(column) = self.column_at(cell)
                && let Some(compared) = self.text_at(text)
            {
                self.compared_texts.push((column, compared));
                let variable = self.variable_for(column, Aspect::Text, cell);
                self.put(cell, variable);
                self.make_atom(text);
            } else if self.line.heap().get(cell).is_var()
                && self.line.heap()[text].is_compound()
                && let Some(name) = self.text_at(text)
            {
                return self.compare_atoms_as_text(address, cell, text, &name);
            }
        }
    }

    /// A variable that is no column may still hold a cell's text, which is an atom. `V == "a"`
    /// becomes `( atom(V) -> V == a ; V == "a" )`.
    fn compare_atoms_as_text(&mut self, address: usize, variable: usize, text: usize, name: &str) {
        let goal = self.line.heap()[address];
        let Some(operator) = goal.indicator() else { return };
        let variable = self.line.heap()[variable];
        let name = self.line.engine.intern(name);
        let is_atom = self.line.build(atom::ATOM, &[variable], text);
        let on_atoms = self.line.build(operator.name, &[variable, name.into()], address);
        let first_branch = self.line.build(atom::ARROW, &[is_atom, on_atoms], address);
        let choice = self.line.build(atom::SEMICOLON, &[first_branch, goal], address);
        self.put(address, choice);
    }

    fn make_atom(&mut self, address: usize) {
        if let Some(text) = self.text_at(address) {
            let name = self.line.engine.intern(&text);
            self.put(address, name.into());
        }
    }

    /// Takes the innermost `running(Expression)` out of a goal into one before it, and returns where
    /// the goal now is. The sum grows when a row gets that far, even if a later test fails.
    fn rewrite_running_sum(&mut self, goal: usize) -> Option<usize> {
        let parts = self.line.addresses(goal);
        let call = *parts[1..].iter().rfind(|&&part| {
            self.is_call(self.line.heap()[part], "running", 1)
                || self.previous_argument(part).is_some()
        })?;
        if self.previous_argument(call).is_some() {
            return None;
        }
        let expression = self.line.heap()[call].address();
        let terms = terms_of_sum(&self.line, expression);
        let columns: Option<Vec<usize>> =
            terms.iter().map(|&(term, _)| self.column_at(term)).collect();
        if let Some(columns) = columns
            && !self.is_strict
        {
            for (&(term, _), column) in terms.iter().zip(columns) {
                let variable = self.variable_for(column, Aspect::ValueOrZero, term);
                self.put(term, variable);
            }
        }
        let value = self.line.read.term.heap.new_var();
        let sum = self.line.read.term.heap.new_var();
        let evaluation =
            self.line.build(atom::IS, &[value, self.line.heap()[expression]], expression);
        let name = self.line.engine.intern("$running");
        let addition = self.line.build(name, &[Cell::int(self.running_sums), value, sum], call);
        self.running_sums += 1;
        self.put(call, sum);
        let goal = self.precede(goal, evaluation);
        Some(self.precede(goal, addition))
    }
}
