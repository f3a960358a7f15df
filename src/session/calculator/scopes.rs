//! The names that a line itself binds: the index of a sum, and the unknown of `solve` or `plot`.

use super::Line;
use crate::sort::CompactSort;
use crate::term::Cell;

impl Line<'_> {
    /// Makes each index that is a variable a name, so that it has nothing to do with a column, a latest
    /// value or a parameter that is spelled like it. A variable that is only an index is then gone.
    pub fn localize_indexes(&mut self) {
        if !self.heap().cells().iter().any(|cell| cell.arity() == 4) {
            return;
        }
        let mut indexes = Vec::new();
        for address in self.addresses(self.read.term.root) {
            if !self.has_index(address) {
                continue;
            }
            let expression = self.heap()[address].address();
            let index = self.heap()[expression + 1];
            let Some(name) =
                self.variable_name(index).filter(|name| !name.starts_with('$')).map(String::from)
            else {
                continue;
            };
            let name = self.engine.intern(&name).into();
            self.replace_name(expression, index, name);
            self.read.term.heap[expression + 1] = name;
            indexes.push(index);
        }
        let parts = self.addresses(self.read.term.root);
        indexes.retain(|&index| parts.iter().all(|&part| self.heap()[part] != index));
        self.read.source_map.variables.retain(|it| !indexes.contains(&Cell::var(it.address)));
    }

    /// Lets `plot(sin(x), x, 0, 7)` and `solve(x^2 = 2, x)` name their variables in lower case, as a
    /// function's definition does. In the goals that follow, the name stands for the solution.
    pub(super) fn name_unknowns(&mut self) {
        if !self.heap().cells().iter().any(|&cell| self.has_unknowns(cell)) {
            return;
        }
        let goals = self.goals();
        for (position, &address) in goals.iter().enumerate() {
            let goal = self.heap()[address];
            if !self.has_unknowns(goal) {
                continue;
            }
            let mut places = self.addresses(goal.address() + 1);
            places.retain(|&place| self.spelled(place).starts_with(char::is_lowercase));
            places.compact_sort_by_key(|&place| self.span(place).range().start);
            for place in places {
                let Some(name) = self.written_atom(place) else { continue };
                let variable = self.new_variable(place);
                self.read.term.heap[place] = variable;
                for &part in goals[position + 1..].iter().chain([&goal.address()]) {
                    self.replace_name(part, name.into(), variable);
                }
            }
        }
    }

    fn has_unknowns(&self, goal: Cell) -> bool {
        goal.indicator().is_some_and(|found| {
            matches!((found.arity, self.name(found.name)), (4, "plot") | (2 | 4, "solve"))
                && !self.engine.definitions().is_user_predicate(found)
                && !self.engine.definitions().is_named(found)
        })
    }
}
