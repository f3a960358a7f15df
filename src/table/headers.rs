//! Tells the header of a further table from the rows of the one above it.

use super::columns::key;
use super::row::{extent, filled};
use super::{Columns, Record, is_date, is_number};

/// A longer cell is a sentence.
const MAX_NAME_BYTES: usize = 80;

fn is_value(cell: &str) -> bool {
    is_number(cell) || is_date(cell)
}

/// Whether a row has only names. This is asked of every row, and a row of data fails it quickly.
#[inline]
pub fn has_only_names(row: &Record) -> bool {
    let is_name = |cell: &str| {
        let start = cell.trim_start_matches([' ', '-']);
        !start.starts_with(|c: char| c.is_ascii_digit()) && cell.len() <= MAX_NAME_BYTES
    };
    row.iter().all(is_name) && filled(row).count() >= 2 && !filled(row).any(is_value)
}

impl Columns {
    /// How many of a row's cells are names of these columns.
    pub(super) fn names_in(&self, row: &Record) -> usize {
        filled(row).filter(|cell| !self.named(cell).is_empty()).count()
    }

    /// Whether each cell of a row could belong to its column.
    pub fn fits(&self, row: &Record) -> bool {
        extent(row) <= self.count && row.iter().zip(&self.profiles).all(|(cell, it)| it.fits(cell))
    }

    /// Whether a row that [`has_only_names`] starts another table, with `next` as its first row.
    pub(super) fn ends_at(&self, row: &Record, next: &Record, follows_break: bool) -> bool {
        let is_in_place =
            |(column, cell): (usize, &str)| cell.trim().is_empty() || key(cell) == self.key(column);
        let has_values = self.profiles.iter().any(|it| it.has_numbers || it.has_dates);
        let is_repeated = row.iter().enumerate().all(is_in_place);
        if is_repeated || !has_values || !filled(next).any(is_value) {
            return false;
        }
        let is_like_a_header = follows_break && filled(row).count() + 1 >= extent(row).max(4);
        let has_other_form = !self.fits(row) && !self.fits(next) && next.len() >= extent(row);
        match self.names_in(row) {
            0 => is_like_a_header && has_other_form,
            1 => (follows_break || filled(row).count() >= 3) && has_other_form,
            _ => true,
        }
    }
}
