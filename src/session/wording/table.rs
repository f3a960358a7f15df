//! What is wrong with a table, in words, with the cell marked.

use super::{Diagnostic, unreadable};
use crate::syntax::{Excerpt, Span};
use crate::table::{
    Columns, DateAmbiguity, Doubt, Findings, MAX_CELL_BYTES, MAX_COLUMNS, MAX_ROW_BYTES,
    MarkAmbiguity, Row, RowDefect, TableError, is_date, is_empty, is_missing, is_number,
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
    /// A cell of the row. A short row's last cells are empty.
    #[inline]
    pub fn text(&self, column: usize) -> &str {
        self.row.cells.get(column).unwrap_or("")
    }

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
        let text = self.text(column).trim();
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
            RowDefect::Shifted => self.mark(
                Diagnostic::error(counts.replace("has 1 cells", "has 1 cell")).hint([
                    "its cells do not fit their columns, so one may be missing in the middle",
                ]),
                None,
            ),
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

    pub fn date_ambiguity(&self, ambiguity: DateAmbiguity, column: usize) -> Diagnostic {
        let why = match ambiguity {
            DateAmbiguity::Open => "in which either the day or the month could come first",
            DateAmbiguity::Contradicts => "but its column has day and month in the other order",
        };
        let error = Diagnostic::error(format!("{}, {why}", self.cell(column)));
        self.mark(error.hint(["say which with --date-order dmy or --date-order mdy"]), Some(column))
    }

    pub fn open_sign(&self, column: usize) -> Diagnostic {
        let message = format!(
            "{}, but its column mixes CR with bare amounts, which leaves their signs open",
            self.cell(column)
        );
        let title = self.columns.variable(column);
        let hint = format!(
            "total each kind apart, with -e \"contains({title}, cr)\" and -e \"\\+ contains({title}, cr)\""
        );
        self.mark(Diagnostic::error(message).hint([hint]), Some(column))
    }

    /// For a cell that arithmetic has met, and that is no number. `raised` has the error's term.
    pub fn not_a_number(&self, raised: &Diagnostic, column: usize) -> Diagnostic {
        let text = self.text(column);
        let error = match () {
            _ if is_empty(text) => {
                raised.reworded(format!("{} is empty", self.columns.title(column)))
            }
            _ => raised.reworded(format!("{}, which is not a number", self.cell(column))),
        };
        let hint = match () {
            _ if is_empty(text) || is_missing(text) => "to count it as zero, use --empty 0".into(),
            _ if is_date(text) => "days(From, To) counts the days between two dates".into(),
            _ => self.numbers_elsewhere(column),
        };
        self.mark(error.hint([hint]), Some(column))
    }

    /// A hint for a column that has a text where a number is wanted.
    fn numbers_elsewhere(&self, column: usize) -> String {
        const LISTED: usize = 8;
        let Columns { count, profiles, names, .. } = self.columns;
        let variable = |column| self.columns.variable(column);
        let has_numbers = |&column: &usize| profiles[column].has_numbers;
        let next = Some(column + 1)
            .filter(|next| names.get(*next).is_some_and(|name| name.trim().is_empty()));
        let numeric: Vec<String> =
            (0..*count).filter(has_numbers).take(LISTED).map(variable).collect();
        match next.filter(has_numbers) {
            _ if has_numbers(&column) || numeric.is_empty() => format!(
                "to leave out every row that has no number there, add -e 'number({})'",
                variable(column)
            ),
            Some(next) => format!(
                "its numbers stand in the next column, which has no name: write {}",
                variable(next)
            ),
            None => format!("the columns with numbers are {}", numeric.join(", ")),
        }
    }

    pub fn not_a_date(&self, raised: &Diagnostic, column: usize) -> Diagnostic {
        let hint = format!(
            "to leave such rows out, test {} \\== '{}' first",
            self.columns.variable(column),
            self.text(column).trim()
        );
        self.mark(
            raised.reworded(format!("{}, which is not a date", self.cell(column))).hint([hint]),
            Some(column),
        )
    }

    /// Any other error of the query, with the cells that it has read.
    pub fn failure(&self, raised: &Diagnostic, read: impl Iterator<Item = usize>) -> Diagnostic {
        let cells: Vec<String> = read.take(4).map(|column| self.cell(column)).collect();
        let message = if cells.is_empty() {
            raised.message().into()
        } else {
            format!("{}, where {}", raised.message(), cells.join(" and "))
        };
        self.mark(raised.reworded(message).hint(raised.hints()), None)
    }

    /// For a row that is counted, though it may be a summary. The hint is a test that leaves it out.
    pub fn doubt(&self, doubt: Doubt) -> Diagnostic {
        let columns = 0..self.columns.count;
        let is_telling = |&column: &usize| {
            !is_empty(self.text(column))
                && !is_number(self.text(column))
                && !is_date(self.text(column))
        };
        let is_lacking = |&column: &usize| {
            self.columns.profiles[column].is_usually_filled && is_empty(self.text(column))
        };
        let (why, column) = match doubt {
            Doubt::Label(column) => ("is labelled like a total or a balance", Some(column)),
            Doubt::EqualsSum => {
                ("looks like a total of the others", columns.clone().find(is_telling))
            }
            Doubt::LacksCells => (
                "lacks cells that the others have, as a total would",
                columns.clone().find(is_lacking),
            ),
        };
        let column = column.unwrap_or(0);
        let label = self.text(column).trim().replace('\\', "\\\\").replace('\'', "''");
        let hint = format!(
            "to leave out every row with this cell, add -e \"{} \\== '{label}'\"",
            self.columns.variable(column)
        );
        self.mark(
            Diagnostic::warning(format!("this row {why}, and is counted too")).hint([hint]),
            Some(column),
        )
    }
}

/// The one note that gives the lines of the rows that are no data.
pub fn left_out(file: &str, findings: &Findings) -> Option<Diagnostic> {
    let run = |&[first, last]: &[u64; 2]| match last - first {
        0 => first.to_string(),
        1..=3 => (first..=last).map(|line| line.to_string()).collect::<Vec<_>>().join(", "),
        _ => format!("{first} to {last}"),
    };
    let mut lines = findings.left_out.iter().map(run).collect::<Vec<_>>().join(", ");
    let listed: u64 = findings.left_out.iter().map(|[first, last]| last - first + 1).sum();
    if listed < findings.left_out_count {
        lines += &format!(" and {} more", findings.left_out_count - listed);
    }
    let subject = match findings.left_out_count {
        0 => return None,
        1 => format!("line {lines} is no data, and is"),
        _ => format!("lines {lines} are no data, and are"),
    };
    Some(Diagnostic::note(format!("{file}: {subject} left out; --strict keeps every row")))
}
