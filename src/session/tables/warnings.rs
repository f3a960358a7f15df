//! Warnings about a table's header, spellings and currencies, and which errors of its rows to show.

use super::cells::CellReader;
use super::plan::{ComparedText, Label, Plan};
use super::totals::{AggregateKind, essentials};
use crate::session::wording::table::RowLocation;
use crate::session::wording::{Diagnostic, DiagnosticKind};
use crate::table::{Columns, FormOptions, Table, unwrapped};

pub fn header_warnings(
    file: &str,
    table: &Table,
    wanted: &[&str],
    choices: FormOptions,
) -> Vec<Diagnostic> {
    let columns = &table.columns;
    let mut warnings = Vec::new();
    if let Some((first, second)) = columns.duplicate_names()
        && columns.title(first).eq_ignore_ascii_case(&columns.title(second))
    {
        warnings.push(Diagnostic::warning(format!(
            "columns {} and {} are both called {}",
            first + 1,
            second + 1,
            columns.title(first)
        )));
    }
    let Some(header) = &table.header else { return warnings };
    if table.has_table_above {
        warnings.push(Diagnostic::warning(format!("{file}: the table that starts at line {} is read; one above it has the same column, and is not", header.line)));
    }
    let mut by_position = wanted
        .iter()
        .filter(|name| columns.named(name).is_empty())
        .flat_map(|name| columns.find(name));
    let has_digits = |&column: &usize| {
        columns.title(column) != format!("C{}", column + 1)
            && columns.title(column).contains(|c: char| c.is_ascii_digit())
    };
    if let Some(column) = by_position.find(has_digits)
        && choices.has_header.is_none()
    {
        let warning =
            Diagnostic::warning("this row is taken as the header, though its cell has digits");
        let place = RowLocation { file, row: &header.borrowed(), columns };
        warnings.push(
            place.mark(warning.hint(["if it is data, say so with --no-header"]), Some(column)),
        );
    }
    warnings
}

/// For a cell that a query compares with a text, and that differs from it only in its spelling.
#[inline]
pub fn near_miss(plan: &Plan, place: &RowLocation) -> Option<Diagnostic> {
    let is_near = |(column, text): &&ComparedText| {
        let cell = unwrapped(place.text(*column));
        let starts_otherwise = |own: &str| {
            own.is_ascii()
                && text.is_ascii()
                && !own.get(..1).zip(text.get(..1)).is_some_and(|(a, b)| a.eq_ignore_ascii_case(b))
        };
        cell != text
            && !starts_otherwise(cell)
            && essentials(cell).eq(essentials(text))
            && !plan.compared_texts.iter().any(|(own, other)| own == column && other == cell)
    };
    let (column, text) = plan.compared_texts.iter().find(is_near)?;
    let warning = Diagnostic::warning(format!(
        "this cell looks like \"{text}\", but is spelled differently and does not equal it"
    ));
    let hint = format!(
        "contains({}, \"{text}\") ignores case, and member/2 takes several spellings",
        place.columns.variable(*column)
    );
    Some(place.mark(warning.hint([hint]), Some(*column)))
}

/// Notices amounts in two currencies, over all the files.
#[derive(Default)]
pub struct CurrencyWatch {
    /// The columns of the table at hand that name the currency of a summed one.
    columns: Vec<usize>,
    /// The first value in each of those.
    firsts: Vec<Option<String>>,
    has_warned: bool,
}

impl CurrencyWatch {
    pub fn start_table(&mut self, plan: &Plan, columns: &Columns) {
        let has_amounts = |kind| {
            !matches!(kind, AggregateKind::Count | AggregateKind::Earliest | AggregateKind::Latest)
        };
        let is_grouped_by = |column| {
            plan.groups
                .iter()
                .any(|grouping| matches!(grouping.label, Label::Column(own) if own == column))
        };
        self.columns.clear();
        if plan.aggregates.iter().any(|&(kind, _)| has_amounts(kind)) {
            let named =
                plan.summed_columns(columns).into_iter().filter_map(|it| columns.currency_of(it));
            self.columns.extend(named.filter(|&column| !is_grouped_by(column)));
            self.columns.dedup();
        }
        self.firsts.resize(self.columns.len().max(self.firsts.len()), None);
    }

    /// For a row that is counted. It warns only once.
    #[inline]
    pub fn check(&mut self, cells: &CellReader, place: &RowLocation) -> Option<Diagnostic> {
        if self.has_warned {
            return None;
        }
        let title = |column| place.columns.title(column);
        let second_currency = |(&column, first): (&usize, &mut Option<String>)| {
            let own = Some(unwrapped(place.text(column))).filter(|own| !own.is_empty())?;
            let first = first.get_or_insert_with(|| own.into());
            (!first.eq_ignore_ascii_case(own)).then(|| {
                let hint =
                    format!("for a total of each, add --by {}", place.columns.variable(column));
                (column, format!("the rows have amounts in both {first} and {own}"), Some(hint))
            })
        };
        let (column, message, hint) = match cells.mixed_currencies {
            Some((column, [first, second])) => (
                column,
                format!("{} has amounts in both {first} and {second}", title(column)),
                None,
            ),
            None => self.columns.iter().zip(&mut self.firsts).find_map(second_currency)?,
        };
        self.has_warned = true;
        let warning = Diagnostic::warning(format!("{message}, which are added as they stand"));
        Some(place.mark(warning.hint(hint), Some(column)))
    }
}

#[derive(Default)]
pub struct RowErrors {
    count: u64,
    /// The terms of the errors so far that lie in the query, and so would come again in every row.
    of_query: Vec<String>,
}

impl RowErrors {
    /// Further errors are only counted.
    const MAX_SHOWN: u64 = 20;

    /// Counts an error, and tells whether to show it.
    pub fn admits(&mut self, error: &Diagnostic) -> bool {
        let is_of_query = |term: &&str| {
            matches!(error.kind(), DiagnosticKind::Instantiation)
                || term.starts_with("type_error(evaluable")
                || term.starts_with("existence_error(procedure")
        };
        if let Some(term) = error.term().filter(is_of_query) {
            if self.of_query.iter().any(|known| known == term) {
                return false;
            }
            self.of_query.extend((self.count < Self::MAX_SHOWN).then(|| term.into()));
        }
        self.count += 1;
        self.count <= Self::MAX_SHOWN
    }

    pub fn summary(&self) -> Option<Diagnostic> {
        let hidden = self.count.checked_sub(Self::MAX_SHOWN).filter(|&hidden| hidden > 0)?;
        Some(Diagnostic::error(format!("{hidden} more rows have errors, {} in all", self.count)))
    }
}
