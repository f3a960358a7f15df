//! How a job is run on each row: its one goal, and what each variable of that stands for.

use super::cells::Binding;
use super::totals::AggregateKind;
use crate::engine::Prepared;
use crate::sort::CompactSort;
use crate::syntax::ReadTerm;
use crate::table::Columns;

/// How one job is run on each row. Variables are identified by their indexes in the goal.
pub struct Plan {
    pub prepared: Prepared,
    pub bindings: Vec<Binding>,
    pub compared_texts: Vec<ComparedText>,
    /// The variables that become new columns, each with its title.
    pub added: Vec<(usize, String)>,
    pub aggregates: Vec<Aggregate>,
    pub totals: Vec<PlannedTotal>,
    pub groups: Vec<Grouping>,
    /// Whether the goal only tests, so that a row counts once however often it succeeds.
    pub is_test: bool,
    /// Whether the goal is only `true`, and need not be run.
    pub is_trivial: bool,
}

/// A column, and a text that its cells are compared with.
pub type ComparedText = (usize, String);

pub type Aggregate = (AggregateKind, Source);

/// Where an aggregate gets each row's value.
pub enum Source {
    /// It only counts the row.
    Row,
    /// From columns that are added or, if marked, subtracted. An empty cell is nothing there.
    Columns(Vec<(usize, bool)>),
    /// The number of the day in a column's cell.
    Date(usize),
    Variable(usize),
}

#[derive(Clone)]
pub struct PlannedTotal {
    pub title: String,
    /// The indexes of its aggregates.
    pub aggregates: std::ops::Range<usize>,
    /// The goal that works it out from them, unless it is just one aggregate.
    pub formula: Option<TotalFormula>,
}

/// `Value is Expression`, where the expression has a variable for each aggregate.
#[derive(Clone)]
pub struct TotalFormula {
    pub goal: ReadTerm,
    /// The index of the first aggregate's variable. The others follow it, and then that of the value.
    pub first_aggregate: usize,
}

#[derive(Clone, Copy)]
pub enum Label {
    Column(usize),
    Variable(usize),
}

#[derive(Clone)]
pub struct Grouping {
    pub label: Label,
    pub title: String,
}

impl Plan {
    /// The columns by whose amounts a summary row is told from data.
    pub fn summed_columns(&self, columns: &Columns) -> Vec<usize> {
        let is_numeric = |&column: &usize| {
            columns.profiles[column].has_numbers && !columns.profiles[column].has_dates
        };
        let mut summed = Vec::new();
        for (_, source) in &self.aggregates {
            match source {
                Source::Row | Source::Date(_) => {}
                Source::Columns(terms) => summed.extend(terms.iter().map(|&(column, _)| column)),
                Source::Variable(_) => summed
                    .extend(self.bindings.iter().map(|binding| binding.column).filter(is_numeric)),
            }
        }
        if summed.is_empty() {
            summed.extend((0..columns.count).filter(is_numeric));
        }
        summed.compact_sort();
        summed.dedup();
        summed
    }
}
