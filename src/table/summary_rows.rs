//! Tells the rows of data from notices, repeated headers, totals and balances.
//!
//! [`super::row_cases`] has the rules. Whether a doubtful row is the last only shows later, so it is
//! held back until the next row of data or the end. A doubtful first row is held to the end.

use super::columns::key;
use super::row_cases::{Case, Doubt, FirstLook, Gap, Position, Verdict};
use super::row_marks::{MarkReader, Marks};
use super::sums::{Amounts, RunningSums};
use super::{Columns, MarkEvidence, OwnedRow, Row, is_empty};
use crate::sort::CompactSort;

/// More doubtful rows than this in a run are no footer.
const MAX_HELD: usize = 200;

struct Held {
    row: OwnedRow,
    marks: Marks,
    amounts: Amounts,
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
    reader: MarkReader,
    sums: RunningSums,
    amounts: Amounts,
    leading: Vec<Held>,
    held: Vec<Held>,
    /// The first and the latest row that had no mark, unless a doubtful one is further out.
    first: Option<(OwnedRow, Amounts)>,
    latest: (OwnedRow, Amounts),
    gap: Gap,
    has_subtotals: bool,
    /// The rows that were held, and have turned out to be data. The caller takes them.
    pub released: Vec<OwnedRow>,
    findings: Findings,
}

impl SummaryRowFilter {
    pub fn new(summed: Vec<usize>, columns: &Columns) -> Self {
        SummaryRowFilter {
            sums: RunningSums::new(summed.len()),
            reader: MarkReader::new(summed, columns),
            amounts: Amounts::default(),
            leading: Vec::new(),
            held: Vec::new(),
            first: None,
            latest: Default::default(),
            gap: Gap::None,
            has_subtotals: false,
            released: Vec::new(),
            findings: Findings::default(),
        }
    }

    /// Tells whether a row is data for certain. Rows in [`Self::released`] come before it.
    pub fn admits(&mut self, row: &Row, columns: &Columns, evidence: MarkEvidence) -> bool {
        let has_amount = self.amounts.read(row.cells, &self.reader.summed, evidence);
        if !has_amount && is_header(row, columns) {
            // What stands above a repeated header is the end of one table and the title of the next.
            self.settle_held(Position::Bottom, columns);
            self.sums.start_section();
            self.findings.leave_out(row.line);
            return false;
        }
        if row.follows_blank_line {
            self.gap = self.gap.max(Gap::Break);
        }
        let marks = self.reader.marks(row, columns, has_amount);
        let look = self.case(row, marks, &self.amounts, columns).first_look();
        match look {
            FirstLook::Data => self.admit(row, columns),
            FirstLook::NoData => {
                if has_amount {
                    self.settle_held(Position::Middle, columns);
                    self.sums.start_section();
                }
                self.leave_out(row.line, marks.label.is_some());
            }
            FirstLook::Undecided => {
                if self.held.len() >= MAX_HELD {
                    self.settle_held(Position::Middle, columns);
                }
                self.held.push(Held { row: row.into(), marks, amounts: self.amounts.clone() });
            }
        }
        look == FirstLook::Data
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
        self.gap = Gap::None;
    }

    fn case<'a>(
        &'a self,
        row: &'a Row,
        marks: Marks,
        amounts: &'a Amounts,
        columns: &'a Columns,
    ) -> Case<'a> {
        Case {
            row,
            marks,
            amounts,
            columns,
            summed: &self.reader.summed,
            sums: &self.sums,
            gap: self.gap,
            follows_held: !self.held.is_empty(),
            has_subtotals: self.has_subtotals,
        }
    }

    fn leave_out(&mut self, line: u64, is_summary: bool) {
        self.gap = self.gap.max(if is_summary { Gap::Summary } else { Gap::Break });
        self.findings.leave_out(line);
    }

    fn settle_held(&mut self, position: Position, columns: &Columns) {
        for held in std::mem::take(&mut self.held) {
            self.settle(held, position, columns);
        }
    }

    fn settle(&mut self, held: Held, position: Position, columns: &Columns) {
        let Held { row, marks, amounts } = held;
        match self.case(&row.borrowed(), marks, &amounts, columns).verdict(position) {
            Verdict::NoData => {
                self.has_subtotals |= marks.has_amount;
                self.sums.start_section();
                return self.leave_out(row.line, marks.has_amount);
            }
            Verdict::Doubtful(doubt) => self.findings.doubt(&row, doubt),
            Verdict::Data => {}
        }
        self.sums.add(&amounts);
        if position == Position::Bottom {
            self.latest.1 = Amounts::default();
        }
        self.released.push(row);
    }

    /// Decides about the rows that are still held. Those that are data are then in [`Self::released`].
    pub fn finish(&mut self, columns: &Columns) -> Findings {
        let left_out_before = self.findings.left_out_count;
        let is_latest_last = self.held.is_empty() && self.gap != Gap::Summary;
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
