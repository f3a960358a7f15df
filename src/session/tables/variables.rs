//! Which variables of a table's query are columns, and which look like mistakes.

use super::cells::{Aspect, Binding};
use super::names::{may_be_column, near_column, no_such_column, only_column};
use super::planner::Planner;

use crate::session::answering::evaluated_variables;
use crate::session::calculator::Line;
use crate::session::wording::Diagnostic;
use crate::syntax::{ReadTerm, Variable, is_shown};
use crate::term::{Cell, atom};

impl Planner<'_> {
    /// Finds the variables that are columns, and refuses one that nothing could give a value.
    pub(super) fn bind_columns(&mut self, read: &mut ReadTerm) -> Result<Vec<Binding>, Diagnostic> {
        let heap = &read.term.heap;
        let evaluated: Vec<Cell> = evaluated_variables(&self.answerer.engine, heap)
            .into_iter()
            .map(|address| heap[address])
            .collect();
        let is_computed = |own: Cell| {
            heap.cells().iter().any(|goal| goal.is(atom::IS, 2) && heap[goal.address()] == own)
        };
        let mut bindings = Vec::new();
        for (index, variable) in read.source_map.variables.iter_mut().enumerate() {
            let name = read.source_map.excerpt.slice(variable.name);
            let own = Cell::var(variable.address);
            let is_candidate = !name.is_empty() && may_be_column(name) && !name.starts_with('$');
            let occurrences = || heap.cells().iter().filter(|&&cell| cell == own).count() - 1;
            match if is_candidate { only_column(name, self.columns)? } else { None } {
                Some(_) if variable.is_given => {
                    return Err(Diagnostic::error(format!(
                        "{name} is both a column and given by --let"
                    )));
                }
                Some(column) => {
                    if is_computed(own) {
                        let warning = Diagnostic::warning(format!(
                            "{name} is a column already, so `{name} is` compares with it, and drops the rows that differ"
                        ));
                        self.listener
                            .diagnostic(warning.hint(["for a new column, use a new name"]));
                    }
                    variable.is_given = true;
                    bindings.push(Binding { variable: index, column, aspect: Aspect::Value });
                }
                None if variable.is_given || name.starts_with('$') || is_quarter(name) => {}
                None if evaluated.iter().filter(|&&cell| cell == own).count() == occurrences() => {
                    return Err(no_such_column(name, self.columns));
                }
                None => {}
            }
        }
        Ok(bindings)
    }

    /// In `Region = North`, `North` is a new variable, and the test keeps every row.
    pub(super) fn check_lone_variables(&mut self, read: &mut ReadTerm) -> Result<(), Diagnostic> {
        let line = Line { engine: &mut self.answerer.engine, read };
        for goal in line.goals() {
            let term = line.heap()[goal];
            for address in line.addresses(goal) {
                let source_map = &line.read.source_map;
                let is_lone = |variable: &&Variable| {
                    line.heap()[address] == Cell::var(variable.address)
                        && !variable.repeated
                        && !variable.is_given
                };
                let Some(variable) = source_map.variables.iter().find(is_lone) else { continue };
                let name = source_map.excerpt.slice(variable.name);
                let is_left = address == term.address();
                if !is_shown(name)
                    || self.job.groups.iter().any(|group| group.trim() == name)
                    || (term.is(atom::IS, 2) && is_left)
                {
                    continue;
                }
                let is_equality = line.is_equality(goal);
                let is_copy = term.is(atom::UNIFY, 2)
                    && is_left
                    && line.heap().subterms(line.heap().arg(term, 1)).any(Cell::is_var);
                let near = near_column(name, self.columns);
                let hint = match &near {
                    Some(near) => format!("did you mean {near}?"),
                    None if is_equality && !is_left => format!("for the text, write '{name}'"),
                    None => format!("if its value does not matter, write _{name}"),
                };
                let message =
                    format!("{name} is no column, and is used only once, so it matches anything");
                if !self.job.totals.is_empty() {
                    return Err(Diagnostic::error(message).hint([hint]));
                }
                if (is_equality
                    && !is_copy
                    && (!is_left || near.is_some() || !term.is(atom::UNIFY, 2)))
                    || (near.is_some() && is_left && !is_copy)
                {
                    self.listener.diagnostic(Diagnostic::warning(message).hint([hint]));
                }
            }
        }
        Ok(())
    }
}

/// `Q1` is read as a variable in `2026-Q1`.
fn is_quarter(name: &str) -> bool {
    matches!(name, "Q1" | "Q2" | "Q3" | "Q4")
}
