//! One row of a table.

use super::Record;
use super::error::RowDefect;

pub struct Row<'a> {
    pub cells: &'a Record,
    /// As it stands in the file, without its line break.
    pub text: &'a str,
    pub line: u64,
    pub defect: Option<RowDefect>,
    pub follows_blank_line: bool,
    /// Whether some of its cells have been joined, so that its text no longer reads as they do.
    pub is_rejoined: bool,
}

/// A row that is kept while later ones are read.
#[derive(Clone, Default)]
pub struct OwnedRow {
    pub cells: Record,
    pub text: String,
    pub line: u64,
    pub defect: Option<RowDefect>,
}

impl OwnedRow {
    pub fn borrowed(&self) -> Row<'_> {
        Row {
            cells: &self.cells,
            text: &self.text,
            line: self.line,
            defect: self.defect,
            follows_blank_line: false,
            is_rejoined: false,
        }
    }

    /// Becomes a copy of another row, reusing the storage.
    pub fn assign(&mut self, row: &Row) {
        self.cells.clear();
        self.cells.extend(row.cells);
        row.text.clone_into(&mut self.text);
        self.line = row.line;
        self.defect = row.defect;
    }
}

impl From<&Row<'_>> for OwnedRow {
    fn from(row: &Row) -> Self {
        let mut owned = OwnedRow::default();
        owned.assign(row);
        owned
    }
}

/// The cells up to the last that is not empty.
pub fn extent(row: &Record) -> usize {
    row.len() - row.iter().rev().take_while(|cell| cell.trim().is_empty()).count()
}

pub fn filled(row: &Record) -> impl Iterator<Item = &str> {
    row.iter().map(str::trim).filter(|cell| !cell.is_empty())
}
