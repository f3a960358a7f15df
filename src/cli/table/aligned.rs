//! Columns for a terminal. Rows wait in batches, and a later batch can only widen a column.

use unicode_width::UnicodeWidthStr;

use crate::cli::output::Output;
use crate::session::escaped;
use crate::table::is_number;

const BATCH_BYTES: usize = 256 << 10;

#[derive(Clone, Default)]
struct Column {
    width: usize,
    /// How many more of its cells are numbers than are text.
    numbers: isize,
}

#[derive(Default)]
pub struct Aligned {
    rows: Vec<Vec<String>>,
    bytes: usize,
    columns: Vec<Column>,
    has_begun: bool,
}

impl Aligned {
    pub fn new(titles: &[String]) -> Self {
        let mut aligned = Aligned::default();
        aligned.push(titles.iter().map(String::as_str));
        for column in &mut aligned.columns {
            column.numbers = 0;
        }
        aligned
    }

    /// Tells whether it is time to write.
    pub fn push<'a>(&mut self, cells: impl Iterator<Item = &'a str>) -> bool {
        let row: Vec<String> =
            cells.map(|cell| escaped(&cell.trim().replace('\n', "↵")).into_owned()).collect();
        self.columns.resize(self.columns.len().max(row.len()), Column::default());
        for (column, cell) in self.columns.iter_mut().zip(&row) {
            column.width = column.width.max(cell.width());
            column.numbers += if is_number(cell) { 1 } else { -isize::from(!cell.is_empty()) };
            self.bytes += cell.len() + size_of::<String>();
        }
        self.rows.push(row);
        self.bytes > BATCH_BYTES
    }

    pub fn write(&mut self, output: &mut Output) {
        let mut text = String::new();
        for row in self.rows.drain(..) {
            let padded = |(cell, column): (&String, &Column)| {
                let padding = " ".repeat(column.width - cell.width());
                if column.numbers > 0 { padding + cell } else { format!("{cell}{padding}") }
            };
            let line = row.iter().zip(&self.columns).map(padded).collect::<Vec<_>>().join("  ");
            let is_header = !std::mem::replace(&mut self.has_begun, true);
            text += &if is_header {
                output.palette.strong(line.trim_end())
            } else {
                line.trim_end().into()
            };
            text.push('\n');
        }
        self.bytes = 0;
        output.write(&text);
    }
}
