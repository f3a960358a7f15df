//! Constraints on whole lists.

use crate::constraint::{Constraint, Extended, Failure, Strength, Table};
use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{
    Access, GoalResult, ManualPage, Predicate, PredicateFamily, internal, library_row,
};
use crate::term::Cell;

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "Constraints on lists",
    page: ManualPage::Libraries,
    clauses: include_str!("global.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    library_row("all_different(List)", Native1(|access, list| distinct(access, list, Strength::Values)),
        "The items are different integers.", ["X in 1..2, all_different([1, X])", "X = 2."]),
    library_row("all_distinct(List)", Native1(|access, list| distinct(access, list, Strength::Matching)),
        "The items are different integers. It takes longer than all_different, and rules out more values before any search.",
        ["[_A, _B] ins 1..2, X in 1..3, all_distinct([_A, _B, X]), _A = 1", "X = 3."]),
    library_row("sum(List, Relation, Expression)", Prolog, "The sum of the items stands in a relation such as #= or #< to Expression.",
        ["sum([1, X, 3], #=, 10)", "X = 6."]),
    library_row("scalar_product(Weights, List, Relation, Expression)", Prolog, "The sum of each item times its weight stands in a relation such as #= to Expression.",
        ["scalar_product([2, 5], [X, 1], #=, 11)", "X = 3."]),
    library_row("element(Index, List, X)", Native3(element), "X is the item at Index, counted from 1.",
        ["element(X, [10, 20, 30], 20)", "X = 2."]),
    library_row("tuples_in(Tuples, Rows)", Prolog, "Each tuple, a list, is one of the rows of integers.",
        ["tuples_in([[2, X]], [[1, 5], [2, 7]])", "X = 7."]),
    internal("$tuple_in", 2, Native2(tuple_in)),
    library_row("global_cardinality(List, Counts)", Prolog, "Counts has Value-Count for each value that the items may take.",
        ["global_cardinality([1, X, 1], [1-2, 5-_])", "X = 5."]),
    library_row("chain(List, Relation)", Prolog, "Each item stands in the relation to the next.",
        ["chain([1, X, 3], #<)", "X = 2."]),
    library_row("lex_chain(Lists)", Prolog, "The lists do not fall in the order of a dictionary.",
        ["X in 0..2, lex_chain([[1, 2], [1, X]])", "X = 2."]),
    library_row("zcompare(Order, X, Y)", Prolog, "Order is <, = or > as the integers X and Y compare, in any direction.",
        ["zcompare(=, 2, X)", "X = 2."]),
    library_row("transpose(Rows, Columns)", Prolog, "The columns of a list of rows of one length.",
        ["transpose([[1, 2], [3, 4]], X)", "X = [[1,3],[2,4]]."]),
];

impl Access<'_> {
    fn post_global(&mut self, constraint: Constraint) -> GoalResult {
        let outcome = self.solver_mut().post(constraint);
        self.propagate(outcome)
    }
}

fn distinct(access: &mut Access, list: Cell, strength: Strength) -> GoalResult {
    let variables = access.solver_variables(list)?;
    access.post_global(Constraint::Distinct { variables, strength })
}

fn element(access: &mut Access, index: Cell, list: Cell, value: Cell) -> GoalResult {
    let items = access.solver_variables(list)?;
    let index = access.solver_variable(index)?;
    let value = access.solver_variable(value)?;
    access.solver_mut().post_element(index, items, value);
    access.propagate(Ok::<_, Failure>(()))
}

fn tuple_in(access: &mut Access, tuple: Cell, rows: Cell) -> GoalResult {
    let tuple = access.solver_variables(tuple)?;
    let mut values = Vec::new();
    let mut has_row = false;
    for row in access.items(rows)? {
        let row = access.items(row)?;
        access.reserve(
            2 * (values.len() + row.len()) * (size_of::<Extended>() + Table::INDEX_BYTES),
        )?;
        let row: Vec<_> =
            row.into_iter().map(|item| access.extended(item)).collect::<Result<_, _>>()?;
        // A row of another length is one that the tuple cannot be.
        if row.len() == tuple.len() {
            values.extend(row);
            has_row = true;
        }
    }
    if tuple.is_empty() {
        return Ok(has_row);
    }
    let rows = Box::new(Table::new(values, tuple.len()));
    access.post_global(Constraint::Table { tuple, rows })
}
