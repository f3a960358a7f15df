//! The table of totals, once all rows have been read.

use rustc_hash::FxHashMap;

use super::output::{OutputForm, write_cell};
use super::plan::{Grouping, PlannedTotal};
use super::totals::{Group, lookalikes};
use super::{Heading, OutputRow, TableListener};
use crate::engine::ExternalValue;
use crate::number::{Carry, symbolic};
use crate::session::answering::{Answerer, Ending};
use crate::session::reading::Sources;
use crate::session::wording::Diagnostic;
use crate::sort::CompactSort;
use crate::table::{DateOrder, Record, read_date};
use crate::term::Heap;

pub struct Report<'a> {
    pub answerer: &'a mut Answerer,
    pub sources: &'a mut Sources,
    pub listener: &'a mut dyn TableListener,
    pub form: &'a OutputForm,
    pub totals: &'a [PlannedTotal],
    /// Each with what is known of the order of its dates.
    pub groupings: &'a [(Grouping, Option<DateOrder>)],
}

/// A number by which a label sorts, if it is a date, a month or a quarter. A year counts as one
/// only if `year/1` has made it, since it could be any number.
fn calendar_rank(label: &str, mut order: Option<DateOrder>, is_year: bool) -> Option<i64> {
    let first_day = match label.split_once("-Q") {
        _ if is_year => format!("{label}-01-01"),
        Some((year, quarter)) => format!("{year}-{quarter}-01"),
        None if label.len() == 7 && label.as_bytes()[4] == b'-' => format!("{label}-01"),
        None => label.into(),
    };
    read_date(&first_day, &mut order).ok()?.map(crate::table::Date::day_number)
}

impl Report<'_> {
    /// Puts the levels that are dates in the order of the calendar. The others keep that of the file.
    fn sort_by_calendar(&self, groups: &mut Vec<Group>) {
        let mut has_dates = false;
        let mut ranks: Vec<Vec<i64>> = Vec::new();
        for (level, (grouping, order)) in self.groupings.iter().enumerate() {
            let labels = || groups.iter().map(|group| group.labels[level].as_str());
            let is_year = grouping.title.trim_start().starts_with("year(");
            let rank = |label: &str| {
                if label.is_empty() {
                    Some(i64::MAX)
                } else {
                    calendar_rank(label, *order, is_year)
                }
            };
            let dates: Option<Vec<i64>> = labels().map(rank).collect();
            has_dates |= dates.is_some();
            ranks.push(dates.unwrap_or_else(|| {
                let mut firsts = FxHashMap::default();
                labels()
                    .zip(0..)
                    .map(|(label, index)| *firsts.entry(label).or_insert(index))
                    .collect()
            }));
        }
        if has_dates {
            let mut numbered: Vec<(usize, Group)> = groups.drain(..).enumerate().collect();
            let ranks_of = |index: usize| ranks.iter().map(move |level| level[index]);
            numbered.compact_sort_by(|(a, _), (b, _)| ranks_of(*a).cmp(ranks_of(*b)));
            groups.extend(numbered.into_iter().map(|(_, group)| group));
        }
    }

    /// The value of a total's formula, given those of its aggregates.
    fn work_out(
        &mut self,
        total: &PlannedTotal,
        values: &[Option<ExternalValue>],
    ) -> Result<Option<ExternalValue>, Diagnostic> {
        let Some(formula) = &total.formula else { return Ok(values[0].clone()) };
        if values.iter().any(Option::is_none) {
            return Ok(None);
        }
        let mut given = vec![None; formula.first_aggregate];
        given.extend_from_slice(values);
        let mut read = formula.goal.clone();
        let engine = &mut self.answerer.engine;
        let prepared = engine
            .prepare(&mut read, formula.goal.term.root)
            .map_err(|_| Diagnostic::error("this total is no expression"))?;
        engine.start(&prepared, &mut given);
        let (ending, _) =
            self.answerer.search(self.sources, self.listener, |_, _| Some(Ending::Done));
        let engine = &mut self.answerer.engine;
        let value = engine.heap().stored_number(engine.queries().binding(given.len()));
        engine.finish();
        engine.release(prepared);
        match ending {
            Ending::Error(error) => Err(error
                .reworded(format!("{}, in the total {}", error.message(), total.title))
                .hint(error.hints())),
            _ => Ok(value.map(ExternalValue::Number)),
        }
    }

    fn cells_of(&mut self, group: Group) -> Result<(Record, Record), Diagnostic> {
        let mut values = Vec::new();
        for accumulator in group.accumulators {
            let value = accumulator.into_value(self.answerer.engine.cx());
            values.push(value.map_err(|fault| self.answerer.describe_exception(fault.into()))?);
        }
        let mut cells = Record::new();
        let mut text = String::new();
        for total in self.totals {
            let Some(value) = self.work_out(total, &values[total.aggregates.clone()])? else {
                // One group with a single row must not cost the others their totals.
                if self.groupings.is_empty() {
                    return Err(Diagnostic::error(format!(
                        "there are too few values for the total {}",
                        total.title
                    )));
                }
                cells.push_field("");
                continue;
            };
            let value = match value {
                ExternalValue::Number(number) => number,
                ExternalValue::Text(date) => {
                    cells.push_field(&date);
                    continue;
                }
            };
            let engine = &self.answerer.engine;
            let mut heap = Heap::default();
            let written = symbolic::rounded_answer(engine.cx(), value, Carry::Shown)
                .map_err(Into::into)
                .and_then(|answer| {
                    let term = heap.number(answer);
                    write_cell(engine, &heap, term, self.form.mark, &mut text)
                });
            written.map_err(|exception| self.answerer.describe_exception(exception))?;
            cells.push_field(&text);
        }
        Ok((group.labels.iter().collect(), cells))
    }

    pub fn write(&mut self, mut groups: Vec<Group>) -> Result<(), Diagnostic> {
        if let Some([first, second]) = lookalikes(&groups) {
            let message = format!(
                "\"{first}\" and \"{second}\" look alike, but are spelled differently and totalled apart"
            );
            self.listener.diagnostic(Diagnostic::warning(message));
        }
        self.sort_by_calendar(&mut groups);
        let group_titles = self.groupings.iter().map(|(grouping, _)| grouping.title.clone());
        let titles: Vec<String> =
            group_titles.chain(self.totals.iter().map(|total| total.title.clone())).collect();
        let is_bare = titles.len() == 1;
        let is_ascii = titles
            .iter()
            .chain(groups.iter().flat_map(|group| &group.labels))
            .all(|text| text.is_ascii());
        let mut heading = Some(Heading {
            titles,
            is_shown: !is_bare,
            is_bare,
            separator: self.form.separator,
            needs_byte_order_mark: self.form.needs_byte_order_mark && !is_bare && !is_ascii,
        });
        for group in groups {
            let (labels, cells) = self.cells_of(group)?;
            if let Some(heading) = heading.take() {
                self.listener.heading(heading);
            }
            self.listener.line(&OutputRow {
                copied: &labels,
                text: None,
                width: labels.len(),
                added: &cells,
            });
        }
        if let Some(heading) = heading {
            self.listener.heading(heading);
        }
        Ok(())
    }
}
