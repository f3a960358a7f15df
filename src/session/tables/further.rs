//! Tables that stand below the first in one file.

use crate::session::wording::Diagnostic;
use crate::table::{Columns, Table, TableError, is_date, is_number};

/// What the first table of a file asks of the others.
pub struct FirstTable {
    columns: Columns,
    /// The names of the job that are its columns.
    needed: Vec<String>,
}

fn has_dates(columns: &Columns) -> bool {
    columns.profiles.iter().any(|profile| profile.has_dates)
}

impl FirstTable {
    /// `None` if the job goes by position, so that other tables cannot be matched with this one.
    pub fn of(columns: &Columns, wanted: &[&str]) -> Option<Self> {
        let is_named = |name: &&str| !columns.named(name).is_empty();
        let is_position = |name: &&str| !is_named(name) && !columns.find(name).is_empty();
        if columns.names.is_empty() || wanted.iter().any(is_position) {
            return None;
        }
        let needed = wanted.iter().copied().filter(is_named).map(String::from).collect();
        Some(FirstTable { columns: columns.clone(), needed })
    }

    /// Why the rows of a further table do not belong with those of this one, if they do not.
    pub fn objection(&self, further: &Columns, is_listed: bool) -> Option<String> {
        if let Some(name) = self.needed.iter().find(|name| further.named(name).is_empty()) {
            return Some(format!("it has no column {name}"));
        }
        if has_dates(&self.columns) && !has_dates(further) {
            return Some("it has no dates, so it is likely a summary".into());
        }
        let mut titles = (0..further.count).map(|column| further.title(column));
        let extra = titles.find(|title| is_listed && self.columns.find(title).is_empty())?;
        Some(format!("the output has no place for its column {extra}"))
    }

    /// Reads past the rows of a table that is left out. Returns how many it has, or an error if one
    /// of them looks as if the first table went on.
    pub fn skip(
        &self,
        file: &str,
        table: &mut Table,
    ) -> Result<Result<u64, Diagnostic>, TableError> {
        let mut count = 0;
        while let Some((row, _, columns)) = table.next_row()? {
            let is_like_first = row.cells.len() == self.columns.count
                && row.cells.len() != columns.count
                && self.columns.fits(row.cells)
                && row.cells.iter().any(is_date)
                && row.cells.iter().any(is_number);
            if is_like_first {
                let message = format!(
                    "{file}:{}: this row has the form of the first table, but stands under another header",
                    row.line
                );
                return Ok(Err(
                    Diagnostic::error(message).hint(["repeat the first header above it"])
                ));
            }
            count += 1;
        }
        Ok(Ok(count))
    }
}
