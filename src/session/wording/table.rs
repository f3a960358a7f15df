//! What is wrong with a table, in words, with the cell marked.

use super::{Diagnostic, unreadable};
use crate::syntax::{Excerpt, Span};
use crate::table::{
    Columns, MAX_CELL_BYTES, MAX_COLUMNS, MAX_ROW_BYTES, MarkAmbiguity, Row, RowDefect, TableError,
};

pub fn refusal(file: &str, refusal: &TableError) -> Diagnostic {
    let (message, hint) = match refusal {
        TableError::Unreadable(error) => return unreadable(file, error),
        TableError::Workbook => {
            (format!("{file} is a workbook, not text"), "save the sheet as CSV")
        }
        TableError::Binary => (format!("{file} is binary data, not text"), "save the table as CSV"),
        TableError::CommasOpen => (
            format!("each line of {file} could be one number with a comma in it, or several"),
            "say which with --separator , or --separator ';'",
        ),
        TableError::HeaderOpen => (
            format!("the first row of {file} could be a header with years in it"),
            "say which with --header or --no-header",
        ),
        TableError::UnclosedQuote { line } => (
            format!(
                "{file}:{line}: a quote in this row is never closed, so the rest cannot be read"
            ),
            "close it; within quotes, a quote is written twice",
        ),
        TableError::TooLarge { line } => {
            let cell = MAX_CELL_BYTES >> 10;
            let row = MAX_ROW_BYTES >> 20;
            return Diagnostic::error(format!(
                "{file}:{line}: this row is too large: a cell may have {cell} KiB, and a row {row} MiB and {MAX_COLUMNS} cells"
            ));
        }
    };
    Diagnostic::error(message).hint([hint])
}

/// A row of a file, for messages about it.
pub struct RowLocation<'a> {
    pub file: &'a str,
    pub row: &'a Row<'a>,
    pub columns: &'a Columns,
}

impl RowLocation<'_> {
    /// Marks a cell, or else the start of the row.
    pub fn mark(&self, diagnostic: Diagnostic, column: Option<usize>) -> Diagnostic {
        let Row { cells, text, line, .. } = *self.row;
        let mut span = 0..0;
        for (index, cell) in cells.iter().take(column.map_or(0, |column| column + 1)).enumerate() {
            let start = span.end + index.min(1);
            let is_quoted = text.get(start..).is_some_and(|rest| rest.starts_with('"'));
            span = start
                ..start + cell.len() + if is_quoted { 2 + cell.matches('"').count() } else { 0 };
        }
        let excerpt = Excerpt {
            origin: self.file.into(),
            text: text.into(),
            lead: 0,
            line: line as usize,
            column: 1,
        };
        diagnostic.at(&excerpt, column.map_or(Span::START, |_| span.into()))
    }

    /// `Price is "n/a"`.
    fn cell(&self, column: usize) -> String {
        let text = self.row.cells[column].trim();
        let start = &text[..text.floor_char_boundary(60)];
        format!(
            "{} is \"{start}{}\"",
            self.columns.title(column),
            if start == text { "" } else { "…" }
        )
    }

    pub fn defect(&self, defect: RowDefect) -> Diagnostic {
        let counts = format!(
            "this row has {} cells, and the table {} columns",
            self.row.cells.len(),
            self.columns.count
        );
        match defect {
            RowDefect::Short => {
                self.mark(Diagnostic::error(counts.replace("has 1 cells", "has 1 cell")), None)
            }
            RowDefect::Long => self.mark(
                Diagnostic::error(counts).hint(["a cell with a separator in it needs quotes"]),
                Some(self.columns.count),
            ),
            RowDefect::StrayQuote => self.mark(
                Diagnostic::error("a cell of this row goes on after its closing quote")
                    .hint(["within quotes, a quote is written twice"]),
                None,
            ),
        }
    }

    pub fn ambiguity(&self, ambiguity: MarkAmbiguity, column: usize) -> Diagnostic {
        let why = match ambiguity {
            MarkAmbiguity::Open => "which could have a fraction or thousands",
            MarkAmbiguity::Contradicts => "but other cells have the other decimal mark",
        };
        self.mark(
            Diagnostic::error(format!("{}, {why}", self.cell(column)))
                .hint(["say which with --decimal-mark . or --decimal-mark ,"]),
            Some(column),
        )
    }

    /// An error of the query. `text` is the column whose text it took for a number, if it did.
    pub fn failure(
        &self,
        raised: &Diagnostic,
        text: Option<usize>,
        read: impl Iterator<Item = usize>,
    ) -> Diagnostic {
        match text {
            Some(column) if self.row.cells[column].trim().is_empty() => {
                let empty = raised.reworded(format!("{} is empty", self.columns.title(column)));
                self.mark(empty.hint(["to count it as zero, use --empty 0"]), text)
            }
            Some(column) => self.mark(
                raised.reworded(format!("{}, which is not a number", self.cell(column))),
                text,
            ),
            None => {
                let cells: Vec<String> = read.take(4).map(|column| self.cell(column)).collect();
                let message = if cells.is_empty() {
                    raised.message().into()
                } else {
                    format!("{}, where {}", raised.message(), cells.join(" and "))
                };
                self.mark(raised.reworded(message).hint(raised.hints()), None)
            }
        }
    }
}
