//! Dates in a table's query. A date cell stays an atom, so a goal that compares dates or takes them
//! apart is rewritten to work on numbers: those of the cell come with each row, and those of a date
//! that was typed are worked out here.

use super::cells::{Aspect, DatePart};
use super::filters::Rewriter;
use crate::engine::Inline;
use crate::session::wording::Diagnostic;
use crate::table::{Date, DateOrder, is_date, read_date, without_time};
use crate::term::{Cell, atom};

/// What a side of a comparison counts in.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Unit {
    Day,
    Month,
    Quarter,
}

impl Unit {
    fn part(self) -> DatePart {
        match self {
            Unit::Day => DatePart::DayNumber,
            Unit::Month => DatePart::MonthNumber,
            Unit::Quarter => DatePart::QuarterNumber,
        }
    }

    fn example(self) -> &'static str {
        match self {
            Unit::Day => "a date is written as 2026-01-31, and year(Date) gives its year",
            Unit::Month => "a month is written as 2026-01",
            Unit::Quarter => "a quarter is written as '2026-Q1'",
        }
    }
}

impl Rewriter<'_> {
    /// Returns where the goal now is.
    pub(super) fn rewrite_dates(&mut self, mut goal: usize) -> Result<usize, Diagnostic> {
        self.move_previous_outward(goal);
        self.compare_by_calendar(goal)?;
        let term = self.line.heap()[goal];
        let is_label =
            |part: Cell| self.is_call(part, "month", 1) || self.is_call(part, "quarter", 1);
        let is_binding = term.is(atom::IS, 2) || term.is(atom::UNIFY, 2);
        if is_binding && is_label(self.line.heap()[term.address() + 1]) {
            self.label_variables.push(self.line.heap()[term.address()]);
            self.put(goal, Cell::compound(atom::UNIFY, 2, term.address()));
        }
        let parts = self.line.addresses(goal);
        for &call in parts[1..].iter().rev() {
            let term = self.line.heap()[call];
            if self.is_call(term, "days", 2) {
                for side in term.arguments() {
                    self.put_number(side, Unit::Day, None)?;
                }
                let [from, to] = self.line.heap().pair_at(term.address());
                let difference = self.line.build(atom::MINUS, &[to, from], call);
                self.put(call, difference);
            }
            let functions = [
                ("year", DatePart::Year),
                ("quarter", DatePart::QuarterLabel),
                ("month", DatePart::MonthLabel),
            ];
            let Some((name, part)) =
                functions.into_iter().find(|(name, _)| self.is_call(term, name, 1))
            else {
                continue;
            };
            let Some(column) = self.column_at(term.address()) else {
                return Err(self
                    .line
                    .mark(Diagnostic::error(format!("{name}/1 takes a column of dates")), call));
            };
            let variable = self.variable_for(column, Aspect::Date(part), term.address());
            self.put(call, variable);
            // A label is never evaluated, so a cell that is no date needs a goal to raise its error.
            let day = self.variable_for(column, Aspect::Date(DatePart::DayNumber), term.address());
            let check = self.line.build(atom::EQUAL, &[day, day], call);
            goal = self.precede(goal, check);
        }
        Ok(goal)
    }

    /// `month(previous(Date))` becomes `previous(month(Date))`, so that `month/1` gets its column.
    fn move_previous_outward(&mut self, goal: usize) {
        for call in self.line.addresses(goal) {
            let term = self.line.heap()[call];
            let is_part =
                ["year", "quarter", "month"].iter().any(|name| self.is_call(term, name, 1));
            if is_part && let Some(date) = self.previous_argument(term.address()) {
                let previous = self.line.heap()[term.address()];
                self.put(call, previous.at(term.address()));
                self.put(term.address(), term.at(date));
            }
        }
    }

    /// The text of `2026-01-31` or `2026-01`, which was read as a subtraction.
    fn unquoted_date_at(&self, address: usize) -> Option<String> {
        let mut parts = Vec::new();
        let mut rest = address;
        while parts.len() < 3 && self.line.heap()[rest].is(atom::MINUS, 2) {
            rest = self.line.heap()[rest].address();
            parts.insert(0, self.line.spelled(rest + 1));
        }
        parts.insert(0, self.line.spelled(rest));
        let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        let [year, rest @ ..] = &parts[..] else { return None };
        let is_like_one = year.len() == 4
            && is_digits(year)
            && (1..=2).contains(&rest.len())
            && rest.iter().all(|part| part.len() <= 2 && is_digits(part.trim_start_matches('Q')));
        is_like_one.then(|| parts.join("-"))
    }

    fn typed_text_at(&self, address: usize) -> Option<String> {
        self.unquoted_date_at(address).or_else(|| self.text_at(address))
    }

    /// The unit that a side of a comparison calls for, if it is about dates.
    fn unit_at(&self, address: usize, is_equality: bool) -> Option<Unit> {
        if let Some(inner) = self.previous_argument(address) {
            return self.unit_at(inner, is_equality);
        }
        let term = self.line.heap()[address];
        let is_date_column = |column: usize| {
            let profile = self.columns.profiles[column];
            profile.has_dates && !profile.has_numbers
        };
        match () {
            _ if self.is_call(term, "month", 1) => Some(Unit::Month),
            _ if self.is_call(term, "quarter", 1) => Some(Unit::Quarter),
            _ if self
                .unquoted_date_at(address)
                .is_some_and(|text| text.matches('-').count() == 2) =>
            {
                Some(Unit::Day)
            }
            _ if is_equality => None,
            _ if self.text_at(address).is_some_and(|text| is_date(&text)) => Some(Unit::Day),
            _ => self.column_at(address).is_some_and(is_date_column).then_some(Unit::Day),
        }
    }

    /// A year is a number even in quotes, and the label of a month or quarter a text even without.
    fn match_type_of_typed_side(&mut self, [left, right]: [usize; 2]) {
        for (computed, typed) in [(left, right), (right, left)] {
            let term = self.line.heap()[computed];
            let Some(text) = self.typed_text_at(typed) else { continue };
            if self.label_variables.contains(&term) {
                let label = self.line.engine.intern(&text);
                self.put(typed, label.into());
            } else if self.is_call(term, "year", 1)
                && let Ok(year) = text.parse()
            {
                self.put(typed, Cell::int(year));
            }
        }
    }

    fn compare_by_calendar(&mut self, goal: usize) -> Result<(), Diagnostic> {
        let term = self.line.heap()[goal];
        let is_equality = self.line.is_equality(goal);
        if !is_equality && !matches!(Inline::of_goal(term), Some(Inline::Compare(_))) {
            return Ok(());
        }
        let sides = [term.address(), term.address() + 1];
        if is_equality {
            self.match_type_of_typed_side(sides);
        }
        let dated_column = sides
            .into_iter()
            .filter_map(|side| self.column_at(side))
            .find(|&column| self.columns.profiles[column].has_dates);
        // `Date == '2026-01-31'` holds however the column writes its dates. Any other text is only a text.
        let is_iso_date = |side| {
            self.text_at(side).is_some_and(|text| {
                text.len() == 10 && text.as_bytes()[4] == b'-' && is_date(&text)
            })
        };
        let is_quoted_equality =
            is_equality && dated_column.is_some() && sides.into_iter().any(is_iso_date);
        // No date cell is equal to `01/02/2026`, which is a division.
        let is_arithmetic =
            |side: usize| self.line.heap()[side].is_compound() && self.line.is_numeric(side);
        let is_mistyped_date = dated_column
            .is_some_and(|column| !self.columns.profiles[column].has_numbers)
            && sides.into_iter().any(is_arithmetic);
        let unit = sides
            .into_iter()
            .find_map(|side| self.unit_at(side, is_equality))
            .or((is_quoted_equality || is_mistyped_date).then_some(Unit::Day));
        let is_unbound =
            |side: usize| self.line.heap().get(side).is_var() && self.column_at(side).is_none();
        match unit {
            // `M = month(Date)` binds a variable to the label.
            Some(Unit::Month | Unit::Quarter)
                if is_equality && sides.into_iter().any(is_unbound) =>
            {
                Ok(())
            }
            Some(unit) => {
                let order =
                    dated_column.and_then(|column| self.columns.profiles[column].date_order);
                sides.into_iter().try_for_each(|side| self.put_number(side, unit, order))
            }
            None => Ok(()),
        }
    }

    /// Replaces a date, month or quarter by its number.
    fn put_number(
        &mut self,
        address: usize,
        unit: Unit,
        order: Option<DateOrder>,
    ) -> Result<(), Diagnostic> {
        if let Some(inner) = self.previous_argument(address) {
            return self.put_number(inner, unit, order);
        }
        let term = self.line.heap()[address];
        let holder = match unit {
            Unit::Day => Some(address),
            Unit::Month => self.is_call(term, "month", 1).then(|| term.address()),
            Unit::Quarter => self.is_call(term, "quarter", 1).then(|| term.address()),
        };
        if let Some((holder, column)) =
            holder.and_then(|holder| Some((holder, self.column_at(holder)?)))
        {
            let variable = self.variable_for(column, Aspect::Date(unit.part()), holder);
            self.put(address, variable);
            return Ok(());
        }
        let digits =
            || self.line.heap().get(address).as_decimal().map(|(digits, _)| digits.to_string());
        let text = self.typed_text_at(address).or_else(digits).unwrap_or_default();
        let Some(number) = typed_number(&text, unit, order) else {
            let message = if without_time(&text) == text {
                "this cannot be compared with a date, or counted from"
            } else {
                "dates are compared by the calendar, without their times"
            };
            return Err(self.line.mark(Diagnostic::error(message), address).hint([unit.example()]));
        };
        self.put(address, Cell::int(number));
        Ok(())
    }
}

/// The number of a date, month or quarter that was typed in a query.
fn typed_number(text: &str, unit: Unit, mut order: Option<DateOrder>) -> Option<i64> {
    let counted = |separator, per_year: i64| {
        let (year, part) = text.split_once(separator)?;
        let part = part.parse().ok().filter(|part| (1..=per_year).contains(part))?;
        if year.len() != 4 {
            return None;
        }
        Some(per_year * i64::from(year.parse::<u16>().ok()?) + part)
    };
    match unit {
        Unit::Day if without_time(text) != text => None,
        Unit::Day => read_date(text, &mut order).ok()?.map(Date::day_number),
        Unit::Month => counted("-", 12),
        Unit::Quarter => counted("-Q", 4),
    }
}
