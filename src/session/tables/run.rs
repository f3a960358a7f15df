//! The loop over the rows.

use std::io::BufRead;
use std::ops::ControlFlow::{Break, Continue};

use super::messages::{RowLocation, refusal};
use super::plan::{Group, Plan};
use super::totals::Totals;
use super::{Heading, Job, OutputRow, TableListener};
use crate::engine::ExternalValue;
use crate::number::{Number, text};
use crate::session::reading::script::Flow;
use crate::session::{Abort, Diagnostic, Ending, Session, Severity};
use crate::syntax::{NumberStyle, WriteOptions};
use crate::table::{Amount, DecimalMark, MarkEvidence, Record, Table, TableError};
use crate::term::error::Exception;
use crate::term::{Cell, Heap};

/// Further errors are only counted.
const MAX_ERRORS: u64 = 20;
/// How often garbage and progress are looked at.
const ROWS_AT_A_TIME: u64 = 8;
/// With which the label of a spreadsheet's last row starts.
const TOTAL_WORDS: [&str; 7] =
    ["total", "grand total", "sum", "gesamt", "summe", "somme", "totaal"];

/// What lasts from row to row.
struct TableRun<'a> {
    file: &'a str,
    plan: Plan,
    empty: Option<ExternalValue>,
    given: Vec<Option<ExternalValue>>,
    /// The first currency of each bound column; `None` once two have been reported.
    currencies: Option<Vec<Option<&'static str>>>,
    /// The new cells of each solution of the row at hand, of which `found` are in use.
    solutions: Vec<Record>,
    found: usize,
    key: Vec<String>,
    totals: Totals,
    /// The line of the latest row that was summed, and whether it is labelled as a total.
    last_summed: (u64, bool),
    scratch: String,
    errors: u64,
}

fn warning(message: String) -> Diagnostic {
    Diagnostic::new(Severity::Warning, message)
}

impl TableRun<'_> {
    /// Reads the cells that the query needs.
    #[inline]
    fn bind(
        &mut self,
        place: &RowLocation,
        marks: &mut MarkEvidence,
        listener: &mut dyn TableListener,
    ) -> Result<(), Diagnostic> {
        place.row.defect.map_or(Ok(()), |defect| Err(place.defect(defect)))?;
        for (index, &(variable, column)) in self.plan.bound.iter().enumerate() {
            let cell = &place.row.cells[column];
            self.given[variable] = match marks
                .read(cell)
                .map_err(|ambiguity| place.ambiguity(ambiguity, column))?
            {
                Some(Amount { number, currency }) => {
                    if let (Some(own), Some(firsts)) = (currency, &mut self.currencies)
                        && let Some(first) =
                            Some(*firsts[index].get_or_insert(own)).filter(|first| *first != own)
                    {
                        let message = format!(
                            "{} has amounts in both {first} and {own}, which are added as they stand",
                            place.columns.title(column)
                        );
                        listener.diagnostic(place.mark(warning(message), Some(column)));
                        self.currencies = None;
                    }
                    Some(ExternalValue::Number(number))
                }
                None if cell.trim().is_empty() && self.empty.is_some() => self.empty.clone(),
                None => Some(ExternalValue::Text(cell.trim().into())),
            };
        }
        Ok(())
    }
}

impl Session {
    pub(crate) fn read_table(
        &mut self,
        file: &str,
        input: impl BufRead + Send,
        job: &Job,
        listener: &mut dyn TableListener,
    ) -> Flow {
        self.engine.settings().1.recalls_variables = false;
        let mut table = match Table::open(input, job.choices, &self.wanted_names(job)) {
            Ok(table) => table,
            Err(why) => return self.refuse(file, &why, listener),
        };
        let plan = match self.plan(job, &table.columns, listener) {
            Ok(plan) => plan,
            Err(error) => return self.end(Ending::Error(error), listener),
        };
        if let Some((first, second)) = table.columns.duplicate_names() {
            let message = format!(
                "columns {} and {} are both called {}",
                first + 1,
                second + 1,
                table.columns.title(first)
            );
            listener.diagnostic(warning(message));
        }
        let mut run = TableRun {
            file,
            empty: job.empty.as_ref().map(|text| self.external_value(text)),
            given: vec![None; plan.prepared.read.source_map.variables.len()],
            currencies: (!plan.totals.is_empty()).then(|| vec![None; plan.bound.len()]),
            solutions: Vec::new(),
            found: 0,
            key: vec![String::new(); plan.groups.len()],
            totals: Totals::default(),
            last_summed: (0, false),
            scratch: String::new(),
            errors: 0,
            plan,
        };
        let flow = self.read_rows(&mut table, &mut run, listener);
        if table.has_guessed_encoding() {
            listener
                .diagnostic(warning(format!("{file} is not UTF-8, so it is read as Windows-1252")));
        }
        if run.errors > MAX_ERRORS {
            let message =
                format!("{} more rows have errors, {} in all", run.errors - MAX_ERRORS, run.errors);
            listener.diagnostic(Diagnostic::error(message));
        }
        let is_complete = flow.is_continue() && !self.failed;
        let written = (is_complete && !run.plan.totals.is_empty())
            .then(|| self.write_totals(&table, &mut run, listener));
        self.engine.release(run.plan.prepared);
        match written {
            Some(Err(exception)) => {
                let error = self.describe_exception(exception);
                self.end(Ending::Error(error), listener)
            }
            _ => flow,
        }
    }

    fn refuse(&mut self, file: &str, why: &TableError, listener: &mut dyn TableListener) -> Flow {
        if matches!(why, TableError::Unreadable(_) | TableError::Workbook | TableError::Binary) {
            return Break(Abort::Unreadable(refusal(file, why)));
        }
        self.end(Ending::Error(refusal(file, why)), listener)?;
        Break(Abort::Failed)
    }

    fn read_rows(
        &mut self,
        table: &mut Table,
        run: &mut TableRun,
        listener: &mut dyn TableListener,
    ) -> Flow {
        let (width, lists_rows, keeps_text) =
            (table.columns.count, run.plan.totals.is_empty(), table.keeps_separator());
        if lists_rows {
            let (names, added) =
                (&table.columns.names, run.plan.added.iter().map(|(_, title)| title.clone()));
            let titles = (0..width).map(|index| {
                names.get(index).cloned().unwrap_or_else(|| table.columns.title(index))
            });
            let (separator, needs_byte_order_mark) =
                (table.separator(), table.needs_byte_order_mark);
            listener.heading(Heading {
                titles: titles.chain(added).collect(),
                is_shown: !names.is_empty(),
                is_bare: false,
                separator,
                needs_byte_order_mark,
            });
        }
        let blank: Record = run.plan.added.iter().map(|_| "").collect();
        for count in 1u64.. {
            let (row, marks, columns) = match table.next_row() {
                Ok(Some(next)) => next,
                Ok(None) => break,
                Err(why) => return self.refuse(run.file, &why, listener),
            };
            let place = RowLocation { file: run.file, row: &row, columns };
            run.found = 0;
            let (solved, flow) = match run.bind(&place, marks, listener) {
                Ok(()) => self.solve_row(
                    run,
                    &place,
                    marks.known.filter(|_| listener.keeps_mark()),
                    listener,
                ),
                Err(error) => (Err(error), Continue(())),
            };
            let is_plain = keeps_text
                && row.cells.len() == width
                && row.cells.as_slice().len() + width == row.text.len() + 1;
            let (shown, count_shown) = if solved.is_ok() {
                (&run.solutions[..], run.found)
            } else {
                (std::slice::from_ref(&blank), 1)
            };
            for added in shown.iter().take(count_shown).filter(|_| lists_rows) {
                listener.line(&OutputRow {
                    copied: row.cells,
                    text: is_plain.then_some(row.text),
                    width,
                    added,
                });
            }
            if let Err(error) = solved {
                run.errors += 1;
                if run.errors <= MAX_ERRORS {
                    listener.diagnostic(error);
                }
                self.fail()?;
            }
            flow?;
            if count % ROWS_AT_A_TIME == 0 {
                self.engine.collect_if_due();
                listener.progress(count);
            }
            if listener.is_closed() {
                return Break(Abort::Closed);
            }
        }
        Continue(())
    }

    #[inline]
    fn solve_row(
        &mut self,
        run: &mut TableRun,
        place: &RowLocation,
        mark: Option<DecimalMark>,
        listener: &mut dyn TableListener,
    ) -> (Result<(), Diagnostic>, Flow) {
        self.engine.start(&run.plan.prepared, &mut run.given);
        let (ending, flow) = self.search(true, listener, |session, _| {
            let taken = if run.plan.totals.is_empty() {
                session.take_cells(run, mark)
            } else {
                session.add_up(run, place, mark)
            };
            run.found += 1;
            match taken {
                Err(exception) => Some(Ending::Error(session.describe_exception(exception))),
                Ok(()) if run.found > session.options.max_solutions => Some(Ending::Truncated),
                Ok(()) => (!session.engine.has_alternatives()).then_some(Ending::Done),
            }
        });
        let solved = match ending {
            Ending::Error(raised) => {
                let is_culprit = |&&(variable, _): &&(usize, usize)| {
                    let text = self
                        .engine
                        .writer(self.engine.heap())
                        .to_string(self.engine.binding(variable), WriteOptions::QUOTED);
                    text.is_ok_and(|text| {
                        raised.term() == Some(&format!("type_error(number,{text})"))
                    })
                };
                let text = run.plan.bound.iter().find(is_culprit).map(|&(_, column)| column);
                Err(place.failure(&raised, text, run.plan.bound.iter().map(|&(_, column)| column)))
            }
            Ending::Truncated => {
                let message =
                    format!("this row has more than {} solutions", self.options.max_solutions);
                Err(place.mark(
                    Diagnostic::error(message).hint(["raise the limit with --max-solutions"]),
                    None,
                ))
            }
            _ => Ok(()),
        };
        self.engine.finish();
        (solved, if flow.is_continue() { self.run_cleanups(listener) } else { flow })
    }

    /// Sets `out` to a value as a cell.
    #[inline]
    fn cell_text(
        &self,
        heap: &Heap,
        term: Cell,
        unrounded: &dyn Fn(&Number) -> Number,
        mark: Option<DecimalMark>,
        out: &mut String,
    ) -> Result<(), Exception> {
        out.clear();
        match term.as_decimal() {
            Some((coefficient, scale @ 0..=18))
                if self.engine.notation().answers == NumberStyle::LITERAL =>
            {
                text::write_word(out, coefficient, scale as usize)
            }
            _ if term.is_var() => {}
            _ => {
                let options = WriteOptions {
                    quoted: term.is_compound(),
                    as_answer: Some(unrounded),
                    ..WriteOptions::PLAIN
                };
                self.engine.writer(heap).write(out, term, options)?;
            }
        }
        if mark == Some(DecimalMark::Comma)
            && term.is_number()
            && let Some(point) = out.find('.')
        {
            out.replace_range(point..=point, ",");
        }
        Ok(())
    }

    #[inline]
    fn binding_text(
        &self,
        variable: usize,
        mark: Option<DecimalMark>,
        out: &mut String,
    ) -> Result<(), Exception> {
        let unrounded = |number: &Number| self.engine.environment().unrounded(number);
        self.cell_text(self.engine.heap(), self.engine.binding(variable), &unrounded, mark, out)
    }

    #[inline]
    fn take_cells(&self, run: &mut TableRun, mark: Option<DecimalMark>) -> Result<(), Exception> {
        if run.found == run.solutions.len() {
            run.solutions.push(Record::new());
        }
        run.solutions[run.found].clear();
        for &(variable, _) in &run.plan.added {
            self.binding_text(variable, mark, &mut run.scratch)?;
            run.solutions[run.found].push_field(&run.scratch);
        }
        Ok(())
    }

    fn add_up(
        &self,
        run: &mut TableRun,
        place: &RowLocation,
        mark: Option<DecimalMark>,
    ) -> Result<(), Exception> {
        for ((group, _), key) in run.plan.groups.iter().zip(&mut run.key) {
            match *group {
                Group::Column(column) => place.row.cells[column].trim().clone_into(key),
                Group::Variable(variable) => self.binding_text(variable, mark, key)?,
            }
        }
        let (environment, mut terms) =
            (self.engine.environment(), std::mem::take(&mut run.totals.last));
        let values = run.plan.totals.iter().filter_map(|&(variable, _)| {
            self.engine.heap().as_number(self.engine.binding(variable))
        });
        terms.clear();
        terms.extend(values.map(|value| environment.unrounded(&value)));
        for (sum, term) in run.totals.of_group(&run.key, terms.len()).iter_mut().zip(&terms) {
            sum.add(environment, term.clone())?;
        }
        (run.totals.last, run.totals.rows) = (terms, run.totals.rows + 1);
        let label = place
            .row
            .cells
            .iter()
            .map(str::trim)
            .find(|cell| !cell.is_empty())
            .unwrap_or("")
            .trim_end_matches(':');
        run.last_summed =
            (place.row.line, TOTAL_WORDS.iter().any(|word| label.eq_ignore_ascii_case(word)));
        if run.key.is_empty() { Ok(()) } else { self.engine.reserve(run.totals.bytes) }
    }

    fn write_totals(
        &mut self,
        table: &Table,
        run: &mut TableRun,
        listener: &mut dyn TableListener,
    ) -> Result<(), Exception> {
        let (Plan { totals, groups, .. }, environment) = (&run.plan, self.engine.environment());
        if (run.last_summed.1 && run.totals.rows > 1) || run.totals.ends_in_total(environment) {
            let message = format!(
                "{}:{}: the last row looks like a total of the others, and is counted too",
                run.file, run.last_summed.0
            );
            listener.diagnostic(
                warning(message)
                    .hint(["to leave a row out, add a test such as -e \"C1 \\== 'Total'\""]),
            );
        }
        if let Some([first, second]) = run.totals.lookalikes() {
            listener.diagnostic(warning(format!(
                "{}: \"{first}\" and \"{second}\" look alike, but are spelled differently and totalled apart",
                run.file
            )));
        }
        if groups.is_empty() {
            run.totals.of_group(&[], totals.len());
        }
        let titles: Vec<String> = groups
            .iter()
            .map(|(_, title)| title)
            .chain(totals.iter().map(|(_, title)| title))
            .cloned()
            .collect();
        let (is_bare, mark) =
            (titles.len() == 1, table.marks.known.filter(|_| listener.keeps_mark()));
        let is_ascii = titles
            .iter()
            .chain(run.totals.groups().flat_map(|(key, _)| key))
            .all(|text| text.is_ascii());
        let needs_byte_order_mark = table.needs_byte_order_mark && !is_bare && !is_ascii;
        listener.heading(Heading {
            titles,
            is_shown: !is_bare,
            is_bare,
            separator: table.separator(),
            needs_byte_order_mark,
        });
        for (key, sums) in run.totals.groups() {
            let (mut added, mut heap) = (Record::new(), Heap::default());
            for sum in sums {
                let [answer, exact] = sum.result(environment)?;
                let term = heap.number(answer);
                self.cell_text(&heap, term, &|_| exact.clone(), mark, &mut run.scratch)?;
                added.push_field(&run.scratch);
            }
            listener.line(&OutputRow {
                copied: &key.iter().collect(),
                text: None,
                width: key.len(),
                added: &added,
            });
        }
        Ok(())
    }
}
