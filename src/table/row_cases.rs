//! The cases by which a row is data or not. In each table, the first case that applies decides.
//!
//! A summary row has two of three marks: a label, the sum of the rows that it closes, and a lack of
//! the cells that other rows have.

use super::labels::LabelKind;
use super::row_marks::Marks;
use super::sums::{Amounts, RunningSums};
use super::{Columns, Row, RowDefect, is_date, is_empty, is_missing, is_number};

/// Why a row that is counted might not be data.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Doubt {
    /// This column labels it as a total or a balance.
    Label(usize),
    EqualsSum,
    LacksCells,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Top,
    Middle,
    Bottom,
}

/// What has come between the latest row of data and this one.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    #[default]
    None,
    /// A blank line, or a row that was left out.
    Break,
    /// A total or a balance.
    Summary,
}

/// A row, with all that is known around it.
#[derive(Clone, Copy)]
pub struct Case<'a> {
    pub row: &'a Row<'a>,
    pub marks: Marks,
    pub amounts: &'a Amounts,
    pub columns: &'a Columns,
    pub summed: &'a [usize],
    pub sums: &'a RunningSums,
    pub gap: Gap,
    /// Whether doubtful rows stand just above it.
    pub follows_held: bool,
    /// Whether a row has been left out for its sum, so that later labelled rows need less proof.
    pub has_subtotals: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FirstLook {
    Data,
    NoData,
    /// It depends on whether the row is at the top, in the middle or at the bottom.
    Undecided,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Data,
    NoData,
    Doubtful(Doubt),
}

type Test = fn(&Case) -> bool;
type PlacedTest = fn(&Case, Position) -> bool;

const AT_FIRST_LOOK: &[(Test, FirstLook)] = &[
    (is_labelled_and_lacks_cells, FirstLook::NoData),
    (has_shifted_amount, FirstLook::Data),
    (is_short_without_amount, FirstLook::NoData),
    (is_undated_or_labelled_without_amount, FirstLook::NoData),
    (|case| case.marks.is_doubtful(), FirstLook::Undecided),
    (|case| !case.marks.has_amount && could_be_notice(case), FirstLook::Undecided),
];

const WITHOUT_AMOUNT: &[(PlacedTest, Verdict)] = &[
    (|_, position| position == Position::Middle, Verdict::Data),
    (|case, _| case.marks.lacks_date || case.marks.exact_label().is_some(), Verdict::NoData),
    (|case, _| could_be_notice(case), Verdict::NoData),
    (|case, _| is_incomplete_and_blank(case), Verdict::NoData),
];

/// The column of [`Doubt::Label`] is filled in afterwards.
const WITH_AMOUNT: &[(PlacedTest, Verdict)] = &[
    (is_subtotal, Verdict::NoData),
    (is_outer_balance, Verdict::NoData),
    (is_footer, Verdict::NoData),
    (is_outer_total, Verdict::NoData),
    (is_firm_named_total, Verdict::Data),
    (|case, _| has_telling_label(case), Verdict::Doubtful(Doubt::Label(0))),
    (lacks_telling_cells, Verdict::Doubtful(Doubt::LacksCells)),
    (equals_the_others, Verdict::Doubtful(Doubt::EqualsSum)),
];

impl<'a> Case<'a> {
    pub fn first_look(&self) -> FirstLook {
        if self.marks.has_amount && !self.marks.is_doubtful() {
            return FirstLook::Data;
        }
        let case = AT_FIRST_LOOK.iter().find(|(applies, _)| applies(self));
        case.map_or(FirstLook::Data, |&(_, look)| look)
    }

    pub fn verdict(&self, position: Position) -> Verdict {
        let cases = if self.marks.has_amount { WITH_AMOUNT } else { WITHOUT_AMOUNT };
        let case = cases.iter().find(|(applies, _)| applies(self, position));
        match (case.map_or(Verdict::Data, |&(_, verdict)| verdict), self.marks.label) {
            (Verdict::Doubtful(Doubt::Label(_)), Some((column, _))) => {
                Verdict::Doubtful(Doubt::Label(column))
            }
            (verdict, _) => verdict,
        }
    }

    /// The cells of the summed columns that are not empty.
    fn summed_cells(&self) -> impl Iterator<Item = &'a str> {
        let cells = self.row.cells;
        self.summed.iter().filter_map(|&column| cells.get(column)).filter(|cell| !is_empty(cell))
    }

    fn has_nothing_to_sum(&self) -> bool {
        self.summed_cells().next().is_none()
    }

    /// Digits in a summed cell may be an amount that is misspelled, and must get their error.
    fn may_have_amount(&self) -> bool {
        self.marks.has_amount || self.summed_cells().any(has_digit)
    }

    fn is_short(&self) -> bool {
        self.row.cells.len() < self.columns.count
    }

    fn has_only_numbers(&self) -> bool {
        let mut cells = self.row.cells.iter();
        self.marks.missing > 0 && cells.all(|cell| is_empty(cell) || is_number(cell))
    }

    /// Two equal payments in a row are common, so the sum of one row counts only with a clear mark.
    fn closes_rows(&self, is_clearly_marked: bool) -> bool {
        let follows_subtotals = self.has_subtotals && self.marks.label.is_some();
        let is_clear = is_clearly_marked || follows_subtotals || self.has_only_numbers();
        self.sums.closes(self.amounts, if is_clear { 1 } else { 2 })
    }
}

fn has_digit(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit())
}

fn is_labelled_and_lacks_cells(&Case { marks, .. }: &Case) -> bool {
    let is_labelled = marks.label.is_some_and(|(_, label)| {
        let is_far_from_data = label.kind == LabelKind::Balance || marks.missing > 1;
        label.is_exact || (marks.lacks_date && is_far_from_data)
    });
    marks.has_amount && is_labelled && marks.lacks_cells()
}

/// A payment that has lost a cell or two. It goes on as data, and so gets its error.
fn has_shifted_amount(case: &Case) -> bool {
    let length = case.row.cells.len();
    let is_amount = |cell: &str| is_number(cell) && cell.contains(['.', ',']) && !is_date(cell);
    !case.marks.has_amount
        && case.marks.label.is_none()
        && case.row.defect == Some(RowDefect::Shifted)
        && length >= case.columns.count.saturating_sub(2).max(3)
        && case.row.cells.iter().any(is_amount)
}

fn is_short_without_amount(case: &Case) -> bool {
    let fits = case.row.defect.is_none() && case.has_nothing_to_sum();
    case.is_short() && !case.may_have_amount() && (!case.marks.has_date || fits)
}

fn is_undated_or_labelled_without_amount(case: &Case) -> bool {
    let Marks { has_amount, has_date, lacks_date, label, .. } = case.marks;
    let is_marked = !has_date && (lacks_date || label.is_some());
    !has_amount && is_marked && case.row.defect.is_none() && case.has_nothing_to_sum()
}

/// Whether a row without an amount would be a notice, if no data came after it.
fn could_be_notice(case: &Case) -> bool {
    let is_wordy = |cell: &str| cell.split_whitespace().count() >= 3;
    let is_prose = |cell: &str| !is_missing(cell) && (is_wordy(cell) || !has_digit(cell));
    let is_set_apart =
        case.gap > Gap::None || case.follows_held || case.summed_cells().any(is_wordy);
    !case.marks.has_date
        && case.sums.rows() > 0
        && is_set_apart
        && case.summed_cells().all(is_prose)
}

fn is_incomplete_and_blank(case: &Case) -> bool {
    !case.marks.has_date && case.marks.missing > 0 && case.has_nothing_to_sum()
}

fn is_subtotal(case: &Case, position: Position) -> bool {
    let is_marked = case.marks.label.is_some() || case.has_only_numbers();
    position == Position::Middle && is_marked && !case.marks.has_date && case.closes_rows(false)
}

fn is_outer_balance(&Case { marks, .. }: &Case, position: Position) -> bool {
    let is_balance = marks.exact_label() == Some(LabelKind::Balance);
    position != Position::Middle && is_balance && marks.missing > 0
}

/// An undated row below the table's own total, or below a break if it looks unlike data.
fn is_footer(case: &Case, position: Position) -> bool {
    let is_unlike_data =
        case.marks.missing > 1 || case.is_short() || case.row.defect == Some(RowDefect::Long);
    let is_past_data = case.gap == Gap::Summary || (case.gap == Gap::Break && is_unlike_data);
    position == Position::Bottom && case.marks.lacks_date && is_past_data
}

fn is_outer_total(case: &Case, position: Position) -> bool {
    position != Position::Middle && case.closes_rows(case.marks.exact_label().is_some())
}

/// A payment to `Total`, with its date, among the others.
fn is_firm_named_total(&Case { marks, .. }: &Case, position: Position) -> bool {
    position == Position::Middle && marks.has_date && marks.exact_label() == Some(LabelKind::Total)
}

fn has_telling_label(case: &Case) -> bool {
    case.marks.label.is_some_and(|(_, label)| {
        label.is_exact || case.marks.lacks_cells() || case.sums.closes(case.amounts, 1)
    })
}

fn lacks_telling_cells(case: &Case, position: Position) -> bool {
    case.has_only_numbers() || (case.marks.lacks_date && position != Position::Middle)
}

fn equals_the_others(case: &Case, position: Position) -> bool {
    position != Position::Middle && case.sums.rows() > 1 && case.sums.equals_all(case.amounts)
}
