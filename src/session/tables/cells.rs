//! A cell as the value of a variable, or as an amount to add up.

use crate::engine::ExternalValue;
use crate::number::Number;
use crate::session::wording::Diagnostic;
use crate::session::wording::table::RowLocation;
use crate::table::{
    Amount, Columns, Date, DateOrder, MarkEvidence, Side, is_empty, is_missing, read_date,
    unwrapped,
};

/// What a variable gets of its column's cell. A query names a column once for all of these, and its
/// plan has a variable for each that it needs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aspect {
    /// A number if the cell spells one, and else its text.
    Value,
    /// The same, with zero for an empty cell.
    ValueOrZero,
    Text,
    /// A cell that is no date stays text, so that only a goal that needs the date raises an error.
    Date(DatePart),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DatePart {
    DayNumber,
    Year,
    /// These count from the year 0, for comparing.
    QuarterNumber,
    MonthNumber,
    /// These are `2026-Q1` and `2026-01`.
    QuarterLabel,
    MonthLabel,
}

impl DatePart {
    pub fn of(self, date: Date) -> ExternalValue {
        let number = |n| ExternalValue::Number(Number::Int(n));
        match self {
            DatePart::DayNumber => number(date.day_number()),
            DatePart::Year => number(date.year()),
            DatePart::QuarterNumber => number(4 * date.year() + date.quarter()),
            DatePart::MonthNumber => number(12 * date.year() + date.month()),
            DatePart::QuarterLabel => {
                ExternalValue::Text(format!("{}-Q{}", date.year(), date.quarter()))
            }
            DatePart::MonthLabel => {
                ExternalValue::Text(format!("{}-{:02}", date.year(), date.month()))
            }
        }
    }
}

/// What the cells that have been read show of their column.
#[derive(Clone, Copy, Default)]
struct ColumnState {
    date_order: Option<DateOrder>,
    has_credit: bool,
    has_bare_amount: bool,
    currency: Option<&'static str>,
}

pub struct CellReader {
    columns: Vec<ColumnState>,
    /// What `--empty` has given.
    empty: Option<ExternalValue>,
    /// A column in which a second currency has turned up, with both.
    pub mixed_currencies: Option<(usize, [&'static str; 2])>,
}

impl CellReader {
    pub fn new(columns: &Columns, empty: Option<ExternalValue>) -> Self {
        let state = |profile: &crate::table::ColumnProfile| ColumnState {
            date_order: profile.date_order,
            ..ColumnState::default()
        };
        CellReader {
            columns: columns.profiles.iter().map(state).collect(),
            empty,
            mixed_currencies: None,
        }
    }

    pub fn date_order(&self, column: usize) -> Option<DateOrder> {
        self.columns[column].date_order
    }

    /// The quick way for a plain number. `None` only means that [`Self::read`] must look.
    #[inline(always)]
    pub fn read_plain(
        &mut self,
        cell: &str,
        marks: &MarkEvidence,
        column: usize,
    ) -> Option<Number> {
        let state = self.columns.get_mut(column).filter(|state| !state.has_credit)?;
        let number = marks.read_short(cell)?;
        state.has_bare_amount |= !matches!(number, Number::Int(0) | Number::Decimal(0, _));
        Some(number)
    }

    #[inline]
    pub fn read(
        &mut self,
        place: &RowLocation,
        marks: &mut MarkEvidence,
        column: usize,
        aspect: Aspect,
    ) -> Result<ExternalValue, Diagnostic> {
        let cell = place.text(column);
        let text = || ExternalValue::Text(unwrapped(cell).into());
        match aspect {
            Aspect::Text => return Ok(text()),
            Aspect::Date(part) => {
                let date = read_date(cell, &mut self.columns[column].date_order);
                let date = date.map_err(|ambiguity| place.date_ambiguity(ambiguity, column))?;
                return Ok(date.map_or_else(text, |date| part.of(date)));
            }
            Aspect::Value | Aspect::ValueOrZero => {}
        }
        Ok(match marks.read(cell).map_err(|ambiguity| place.ambiguity(ambiguity, column))? {
            Some(amount) => ExternalValue::Number(self.checked(place, column, amount)?),
            None if let Some(filler) = &self.empty
                && (is_empty(cell) || is_missing(cell)) =>
            {
                filler.clone()
            }
            None if aspect == Aspect::ValueOrZero && is_empty(cell) => {
                ExternalValue::Number(Number::Int(0))
            }
            None => text(),
        })
    }

    #[inline]
    fn checked(
        &mut self,
        place: &RowLocation,
        column: usize,
        amount: Amount,
    ) -> Result<Number, Diagnostic> {
        let state = &mut self.columns[column];
        match amount.side {
            None => state.has_bare_amount |= !amount.number.is_zero(),
            Some(side) => state.has_credit |= side == Side::Credit,
        }
        if state.has_credit && std::mem::take(&mut state.has_bare_amount) {
            return Err(place.open_sign(column));
        }
        if let Some(currency) = amount.currency
            && let first = *state.currency.get_or_insert(currency)
            && first != currency
        {
            self.mixed_currencies.get_or_insert((column, [first, currency]));
        }
        Ok(amount.number)
    }
}

/// A variable that gets its value from a cell of each row.
#[derive(Clone, Copy)]
pub struct Binding {
    pub variable: usize,
    pub column: usize,
    pub aspect: Aspect,
}
