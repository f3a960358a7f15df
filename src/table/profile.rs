//! What a table's rows of data look like, to judge by its first ones.

use super::date::{DateOrder, is_date, order_shown_by};
use super::labels::label_of;
use super::{Record, SideWords, is_empty, is_number};

#[derive(Clone, Copy, Default)]
pub struct ColumnProfile {
    /// Whether most of its cells that are not empty are numbers, or are dates. `20260131` is both.
    pub has_numbers: bool,
    pub has_dates: bool,
    /// Whether it has text, and not one number.
    pub has_only_text: bool,
    /// Whether nearly every row of data fills it.
    pub is_usually_filled: bool,
    pub date_order: Option<DateOrder>,
    /// The words for debit and credit, if those are what it has.
    pub side_words: Option<&'static SideWords>,
}

/// The rows that decide all but the order of dates.
const ROWS_SEEN: usize = 200;

pub fn profile(rows: &[Record], width: usize) -> Vec<ColumnProfile> {
    let mut buffer = String::new();
    let mut is_plain_data = |row: &&Record| {
        row.iter().any(|cell| is_number(cell) || is_date(cell))
            && !row
                .iter()
                .any(|cell| label_of(cell, &mut buffer).is_some_and(|label| label.is_exact))
    };
    let data: Vec<&Record> = rows.iter().take(ROWS_SEEN).filter(&mut is_plain_data).collect();
    // Where rows have dates, those without are notices and totals, or at least not typical.
    let dated: Vec<&Record> = data.iter().copied().filter(|row| row.iter().any(is_date)).collect();
    let data = if 2 * dated.len() >= data.len() { dated } else { data };
    let of_column = |column: usize| {
        let cells = || data.iter().filter_map(|row| row.get(column)).filter(|cell| !is_empty(cell));
        // A short row may have been shifted, so it cannot show what a column may hold.
        let in_full_rows = || {
            data.iter()
                .filter(|row| row.len() >= width)
                .map(|row| &row[column])
                .filter(|cell| !is_empty(cell))
        };
        let filled = cells().count();
        let texts =
            data.iter().filter_map(|row| row.get(column)).filter(|cell| !cell.trim().is_empty());
        let words: Vec<&str> = texts.collect();
        let numbers = cells().filter(|cell| is_number(cell)).count();
        let has_dates = 2 * cells().filter(|cell| is_date(cell)).count() > filled;
        // One row that lacks a cell may be an unlabelled total.
        let may_lack = if data.len() > 2 { (data.len() / 10).max(1) } else { 0 };
        let dated_rows = if has_dates { rows } else { &[] };
        let mut orders = dated_rows.iter().filter_map(|row| order_shown_by(row.get(column)?));
        ColumnProfile {
            has_numbers: 2 * numbers > filled,
            has_dates,
            has_only_text: in_full_rows().next().is_some()
                && !in_full_rows().any(is_number)
                && !has_dates,
            is_usually_filled: filled > 0 && filled + may_lack >= data.len(),
            date_order: orders.next(),
            side_words: if numbers == 0 && !has_dates {
                SideWords::of_column(&words)
            } else {
                None
            },
        }
    };
    (0..width).map(of_column).collect()
}

impl ColumnProfile {
    /// Whether a cell could belong to this column. In a short row, one that could not has been shifted.
    pub fn fits(&self, cell: &str) -> bool {
        match () {
            _ if is_empty(cell) => true,
            _ if self.has_dates => is_date(cell),
            _ if self.has_numbers => is_number(cell),
            _ => !(self.has_only_text && is_number(cell)),
        }
    }
}
