//! Tells the rows of data from notices, repeated headers, totals and balances.
//!
//! A summary row has two of three marks: a label, the sum of the rows that it closes, and a lack of
//! the cells that other rows have. Whether a doubtful row is the last only shows later, so it is
//! held back until the next row of data or the end. A doubtful first row is held to the end.

use super::columns::key;
use super::date::is_date;
use super::labels::{Label, LabelKind, label_of};
use super::sums::{Amounts, RunningSums};
use super::{Columns, MarkEvidence, OwnedRow, Row, RowDefect, is_empty, is_missing, is_number};
use crate::sort::CompactSort;

/// More doubtful rows than this in a run are no footer.
const MAX_HELD: usize = 200;

/// What speaks against a row's being data.
#[derive(Clone, Copy, Default)]
struct Marks {
    /// With the column that has it.
    label: Option<(usize, Label)>,
    has_date: bool,
    /// Whether the other rows have a date, and this one has none.
    lacks_date: bool,
    /// How many cells that other rows fill are empty here.
    missing: usize,
    has_amount: bool,
}

impl Marks {
    fn exact_label(self) -> Option<LabelKind> {
        self.label.filter(|(_, label)| label.is_exact).map(|(_, label)| label.kind)
    }

    /// A payment often lacks one cell, such as its reference, but never its date as well.
    fn lacks_cells(self) -> bool {
        self.lacks_date || self.missing > usize::from(self.has_date)
    }

    fn is_doubtful(self) -> bool {
        self.label.is_some() || self.lacks_cells()
    }
}

struct Held {
    row: OwnedRow,
    marks: Marks,
    amounts: Amounts,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Top,
    Middle,
    Bottom,
}

/// Why a row that is counted might not be data.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Doubt {
    /// This column labels it as a total or a balance.
    Label(usize),
    EqualsSum,
    LacksCells,
}

#[derive(Default)]
pub struct Findings {
    /// The first runs of lines that were left out, and how many rows that was in all.
    pub left_out: Vec<[u64; 2]>,
    pub left_out_count: u64,
    pub doubts: Vec<(OwnedRow, Doubt)>,
}

impl Findings {
    /// Only so many are listed, so that memory stays constant.
    const MAX_RUNS: usize = 1000;
    const MAX_DOUBTS: usize = 5;

    fn leave_out(&mut self, line: u64) {
        self.left_out_count += 1;
        let has_space = self.left_out.len() < Self::MAX_RUNS;
        match self.left_out.last_mut() {
            Some([_, last]) if *last + 1 == line => *last = line,
            _ if has_space => self.left_out.push([line; 2]),
            _ => {}
        }
    }

    fn doubt(&mut self, row: &OwnedRow, doubt: Doubt) {
        if self.doubts.len() < Self::MAX_DOUBTS {
            self.doubts.push((row.clone(), doubt));
        }
    }
}

pub struct SummaryRowFilter {
    /// The columns whose amounts are added up.
    summed: Vec<usize>,
    date_columns: Vec<usize>,
    sums: RunningSums,
    amounts: Amounts,
    leading: Vec<Held>,
    held: Vec<Held>,
    /// The first and the latest row that had no mark, unless a doubtful one is further out.
    first: Option<(OwnedRow, Amounts)>,
    latest: (OwnedRow, Amounts),
    /// Whether a row was left out, or a line blank, since the latest row of data.
    is_past_data: bool,
    is_past_summary: bool,
    /// Whether a row has been left out for its sum, so that later labelled rows need less proof.
    has_subtotals: bool,
    buffer: String,
    /// The rows that were held, and have turned out to be data. The caller takes them.
    pub released: Vec<OwnedRow>,
    findings: Findings,
}

impl SummaryRowFilter {
    pub fn new(summed: Vec<usize>, columns: &Columns) -> Self {
        let is_dated = |&column: &usize| {
            let profile = columns.profiles[column];
            profile.has_dates && profile.is_usually_filled && !summed.contains(&column)
        };
        SummaryRowFilter {
            date_columns: (0..columns.count).filter(is_dated).collect(),
            sums: RunningSums::new(summed.len()),
            summed,
            amounts: Amounts::default(),
            leading: Vec::new(),
            held: Vec::new(),
            first: None,
            latest: Default::default(),
            is_past_data: false,
            is_past_summary: false,
            has_subtotals: false,
            buffer: String::new(),
            released: Vec::new(),
            findings: Findings::default(),
        }
    }

    /// Tells whether a row is data for certain. Rows in [`Self::released`] come before it.
    pub fn admits(&mut self, row: &Row, columns: &Columns, evidence: MarkEvidence) -> bool {
        let has_amount = self.amounts.read(row.cells, &self.summed, evidence);
        if !has_amount && is_header(row, columns) {
            // What stands above a repeated header is the end of one table and the title of the next.
            self.settle_held(Position::Bottom, columns);
            self.sums.start_section();
            self.findings.leave_out(row.line);
            return false;
        }
        self.is_past_data |= row.follows_blank_line;
        let marks = self.marks(row, columns, has_amount);
        if self.is_plainly_no_data(row, marks, columns) {
            self.is_past_data = true;
            self.is_past_summary |= marks.label.is_some();
            if has_amount {
                self.settle_held(Position::Middle, columns);
                self.sums.start_section();
            }
            self.findings.leave_out(row.line);
            return false;
        }
        if marks.is_doubtful() || (!has_amount && self.could_be_notice(row, marks)) {
            if self.held.len() >= MAX_HELD {
                self.settle_held(Position::Middle, columns);
            }
            self.held.push(Held { row: row.into(), marks, amounts: self.amounts.clone() });
            return false;
        }
        self.admit(row, columns);
        true
    }

    fn admit(&mut self, row: &Row, columns: &Columns) {
        if self.sums.rows() == 0 && self.leading.is_empty() {
            self.leading = std::mem::take(&mut self.held);
            self.first = Some((row.into(), self.amounts.clone()));
        }
        self.settle_held(Position::Middle, columns);
        self.sums.add(&self.amounts);
        self.latest.0.assign(row);
        self.latest.1.clone_from(&self.amounts);
        self.is_past_data = false;
        self.is_past_summary = false;
    }

    fn marks(&mut self, row: &Row, columns: &Columns, has_amount: bool) -> Marks {
        let cell = |column: usize| row.cells.get(column).unwrap_or("");
        // Brokers write `01/05/2026 as of 01/04/2026`.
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

    fn summed_cells<'a>(&self, row: &Row<'a>) -> impl Iterator<Item = &'a str> {
        let cells = row.cells;
        self.summed
            .iter()
            .filter_map(move |&column| cells.get(column))
            .filter(|cell| !is_empty(cell))
    }

    fn is_plainly_no_data(&self, row: &Row, marks: Marks, columns: &Columns) -> bool {
        if marks.has_amount {
            let is_labelled = match marks.label {
                Some((_, Label { is_exact: true, .. })) => true,
                Some((_, Label { kind, .. })) => {
                    marks.lacks_date && (kind == LabelKind::Balance || marks.missing > 1)
                }
                None => false,
            };
            return is_labelled && marks.lacks_cells();
        }
        // Digits in a summed cell may be an amount that is misspelled, and must get their error.
        let may_have_amount =
            self.summed_cells(row).any(|cell| cell.contains(|c: char| c.is_ascii_digit()));
        let is_short = row.cells.len() < columns.count;
        match () {
            _ if may_have_amount => false,
            _ if marks.has_date => {
                is_short && row.defect.is_none() && self.summed_cells(row).next().is_none()
            }
            _ if is_short => true,
            _ => {
                (marks.lacks_date || marks.label.is_some())
                    && row.defect.is_none()
                    && self.summed_cells(row).next().is_none()
            }
        }
    }

    /// Whether a row without an amount would be a notice, if no data came after it.
    fn could_be_notice(&self, row: &Row, marks: Marks) -> bool {
        let is_wordy = |cell: &str| cell.split_whitespace().count() >= 3;
        let is_prose = |cell: &str| {
            !is_missing(cell) && (is_wordy(cell) || !cell.contains(|c: char| c.is_ascii_digit()))
        };
        let is_set_apart =
            self.is_past_data || !self.held.is_empty() || self.summed_cells(row).any(is_wordy);
        !marks.has_date
            && self.sums.rows() > 0
            && is_set_apart
            && self.summed_cells(row).all(is_prose)
    }

    fn settle_held(&mut self, position: Position, columns: &Columns) {
        for held in std::mem::take(&mut self.held) {
            self.settle(held, position, columns);
        }
    }

    fn settle(&mut self, held: Held, position: Position, columns: &Columns) {
        let Held { row, marks, amounts } = held;
        let has_only_numbers =
            row.cells.iter().all(|cell| is_empty(cell) || is_number(cell)) && marks.missing > 0;
        let is_no_data = match marks.has_amount {
            true => self.is_summary(&row, marks, &amounts, position, has_only_numbers, columns),
            false if position == Position::Middle => false,
            false => {
                marks.lacks_date
                    || marks.exact_label().is_some()
                    || self.could_be_notice(&row.borrowed(), marks)
                    || (!marks.has_date
                        && marks.missing > 0
                        && self.summed_cells(&row.borrowed()).next().is_none())
            }
        };
        if is_no_data {
            self.is_past_data = true;
            self.is_past_summary |= marks.has_amount;
            self.has_subtotals |= marks.has_amount;
            self.sums.start_section();
            return self.findings.leave_out(row.line);
        }
        let is_firm = marks.has_date
            && position == Position::Middle
            && marks.exact_label() == Some(LabelKind::Total);
        match marks.label {
            _ if !marks.has_amount || is_firm => {}
            Some((column, label))
                if label.is_exact || marks.lacks_cells() || self.sums.closes(&amounts, 1) =>
            {
                self.findings.doubt(&row, Doubt::Label(column))
            }
            _ if has_only_numbers || (marks.lacks_date && position != Position::Middle) => {
                self.findings.doubt(&row, Doubt::LacksCells)
            }
            _ if position != Position::Middle
                && self.sums.rows() > 1
                && self.sums.equals_all(&amounts) =>
            {
                self.findings.doubt(&row, Doubt::EqualsSum)
            }
            _ => {}
        }
        self.sums.add(&amounts);
        if position == Position::Bottom {
            self.latest.1 = Amounts::default();
        }
        self.released.push(row);
    }

    /// Whether a row with an amount and one mark has a second one.
    fn is_summary(
        &self,
        row: &OwnedRow,
        marks: Marks,
        amounts: &Amounts,
        position: Position,
        has_only_numbers: bool,
        columns: &Columns,
    ) -> bool {
        // Two equal payments in a row are common, so the sum of one row is a weak mark.
        let follows_other_subtotals = self.has_subtotals && marks.label.is_some();
        let is_unmistakable = marks.exact_label().is_some() || has_only_numbers;
        if position == Position::Middle {
            let least = if has_only_numbers || follows_other_subtotals { 1 } else { 2 };
            let is_marked = marks.label.is_some() || has_only_numbers;
            return is_marked && !marks.has_date && self.sums.closes(amounts, least);
        }
        let least = if is_unmistakable || follows_other_subtotals { 1 } else { 2 };
        let is_outer_balance = marks.exact_label() == Some(LabelKind::Balance) && marks.missing > 0;
        let is_unlike_data = marks.missing > 1
            || row.cells.len() < columns.count
            || row.defect == Some(RowDefect::Long);
        let is_footer = position == Position::Bottom
            && marks.lacks_date
            && (self.is_past_summary || (self.is_past_data && is_unlike_data));
        is_outer_balance || is_footer || self.sums.closes(amounts, least)
    }

    /// Decides about the rows that are still held. Those that are data are then in [`Self::released`].
    pub fn finish(&mut self, columns: &Columns) -> Findings {
        let left_out_before = self.findings.left_out_count;
        let is_latest_last = self.held.is_empty() && !self.is_past_summary;
        // With nothing but doubtful rows, only the last can be the sum of the others.
        if self.sums.rows() == 0
            && let Some(last) = self.held.pop()
        {
            self.settle_held(Position::Middle, columns);
            self.held.push(last);
        }
        self.settle_held(Position::Bottom, columns);
        let is_first_first = self.leading.is_empty();
        for held in std::mem::take(&mut self.leading) {
            self.settle(held, Position::Top, columns);
        }
        let (first, latest) = (self.first.take(), std::mem::take(&mut self.latest));
        let first = if is_first_first { first } else { None };
        let is_last = is_latest_last && left_out_before == self.findings.left_out_count;
        let last = is_last.then_some(latest);
        let mut outer = last.into_iter().chain(first);
        if let Some((row, _)) =
            outer.find(|(_, amounts)| self.sums.rows() > 2 && self.sums.is_half(amounts))
        {
            self.findings.doubt(&row, Doubt::EqualsSum);
        }
        self.findings.left_out.compact_sort();
        std::mem::take(&mut self.findings)
    }
}

fn is_header(row: &Row, columns: &Columns) -> bool {
    let is_its_name = |(cell, name): &(&str, &String)| {
        !is_empty(cell) && cell.len() <= name.len() + 8 && key(cell) == key(name)
    };
    let named = columns.names.iter().filter(|name| !name.trim().is_empty()).count();
    let could_be = row
        .cells
        .iter()
        .zip(&columns.names)
        .any(|(cell, name)| !is_empty(cell) && cell.trim().eq_ignore_ascii_case(name.trim()));
    could_be && 2 * row.cells.iter().zip(&columns.names).filter(is_its_name).count() > named
}
