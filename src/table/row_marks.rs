//! What speaks against a row's being data.

use super::date::is_date;
use super::labels::{Label, LabelKind, label_of};
use super::{Columns, Row, is_empty};

#[derive(Clone, Copy, Default)]
pub struct Marks {
    /// With the column that has it.
    pub label: Option<(usize, Label)>,
    pub has_date: bool,
    /// Whether the other rows have a date, and this one has none.
    pub lacks_date: bool,
    /// How many cells that other rows fill are empty here.
    pub missing: usize,
    /// Whether a summed column has a number.
    pub has_amount: bool,
}

impl Marks {
    pub fn exact_label(self) -> Option<LabelKind> {
        self.label.filter(|(_, label)| label.is_exact).map(|(_, label)| label.kind)
    }

    /// A payment often lacks one cell, such as its reference, but never its date as well.
    pub fn lacks_cells(self) -> bool {
        self.lacks_date || self.missing > usize::from(self.has_date)
    }

    pub fn is_doubtful(self) -> bool {
        self.label.is_some() || self.lacks_cells()
    }
}

pub struct MarkReader {
    /// The columns whose amounts are added up.
    pub summed: Vec<usize>,
    date_columns: Vec<usize>,
    buffer: String,
}

impl MarkReader {
    pub fn new(summed: Vec<usize>, columns: &Columns) -> Self {
        let is_dated = |&column: &usize| {
            let profile = columns.profiles[column];
            profile.has_dates && profile.is_usually_filled && !summed.contains(&column)
        };
        let date_columns = (0..columns.count).filter(is_dated).collect();
        MarkReader { summed, date_columns, buffer: String::new() }
    }

    pub fn marks(&mut self, row: &Row, columns: &Columns, has_amount: bool) -> Marks {
        let cell = |column: usize| row.cells.get(column).unwrap_or("");
        // A time or a remark may follow the date in its cell.
        let starts_with_date =
            |cell: &str| is_date(cell) || cell.split_whitespace().next().is_some_and(is_date);
        let has_date = self.date_columns.iter().any(|&column| starts_with_date(cell(column)));
        let mut marks = Marks {
            has_date,
            lacks_date: !has_date && !self.date_columns.is_empty(),
            has_amount,
            ..Marks::default()
        };
        for (column, profile) in columns.profiles.iter().enumerate() {
            let cell = cell(column);
            // Debit rows normally leave the credit cell empty, so an empty amount marks nothing.
            let is_amount =
                (has_date && profile.has_numbers) || (!has_amount && self.summed.contains(&column));
            if profile.is_usually_filled && !is_amount && is_empty(cell) {
                marks.missing += 1;
            }
            let is_plainly_no_label = (profile.has_numbers || profile.has_dates)
                && cell.ends_with(|c: char| c.is_ascii_digit())
                && cell.starts_with(|c: char| c.is_ascii_digit() || c == '-');
            if !is_plainly_no_label && marks.exact_label().is_none() {
                // With its date, `Total Fuels` is a firm.
                let label =
                    label_of(cell, &mut self.buffer).filter(|label| label.is_exact || !has_date);
                marks.label = label.map(|label| (column, label)).or(marks.label);
            }
        }
        marks
    }
}
