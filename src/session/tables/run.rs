//! The loop over the rows.

use std::io::BufRead;
use std::ops::ControlFlow::{Break, Continue};

use super::plan::{Group, Plan, Planner, wanted_names};
use super::totals::Totals;
use super::{Heading, Job, OutputRow, TableListener};
use crate::engine::{Engine, ExternalValue};
use crate::number::{Carry, symbolic, text};
use crate::session::answering::{Abort, Answerer, Ending, Flow};
use crate::session::reading::{Sources, external_value};
use crate::session::wording::Diagnostic;
use crate::session::wording::table::{RowLocation, refusal};
use crate::syntax::{NumberStyle, WriteOptions};
use crate::table::{Amount, DecimalMark, MarkEvidence, Record, Table, TableError};
use crate::term::error::Exception;
use crate::term::{Cell, Heap};

/// Further errors are only counted.
const MAX_ERRORS: u64 = 20;
/// How often garbage and progress are looked at.
const ROWS_AT_A_TIME: u64 = 8;
/// The labels that a spreadsheet's last row may have.
const TOTAL_LABELS: [&str; 7] =
    ["total", "grand total", "sum", "gesamt", "summe", "somme", "totaal"];

/// Runs a job over a table, and hands the resulting table to the listener.
pub fn run(
    answerer: &mut Answerer,
    sources: &mut Sources,
    file: &str,
    input: impl BufRead + Send,
    job: &Job,
    listener: &mut dyn TableListener,
) -> Flow {
    answerer.engine.environment_mut().recalls_variables = false;
    let mut table = match Table::open(input, job.choices, &wanted_names(&answerer.engine, job)) {
        Ok(table) => table,
        Err(why) => return refuse(answerer, file, &why, listener),
    };
    let plan = match (Planner { answerer, external: &sources.external }).plan(
        job,
        &table.columns,
        listener,
    ) {
        Ok(plan) => plan,
        Err(error) => return answerer.end(Ending::Error(error), listener),
    };
    if let Some((first, second)) = table.columns.duplicate_names() {
        let title = table.columns.title(first);
        listener.diagnostic(Diagnostic::warning(format!(
            "columns {} and {} are both called {title}",
            first + 1,
            second + 1
        )));
    }
    let mut run = TableRun {
        file,
        empty: job.empty.as_ref().map(|text| external_value(&answerer.engine, text)),
        given: vec![None; plan.prepared.read.source_map.variables.len()],
        currencies: (!plan.totals.is_empty()).then(|| vec![None; plan.bound.len()]),
        results: RowResults {
            key: vec![String::new(); plan.groups.len()],
            ..RowResults::default()
        },
        errors: 0,
        plan,
        answerer,
        sources,
        listener,
    };
    let flow = run.read_rows(&mut table);
    run.finish(&table, flow)
}

fn refuse(
    answerer: &mut Answerer,
    file: &str,
    why: &TableError,
    listener: &mut dyn TableListener,
) -> Flow {
    if matches!(why, TableError::Unreadable(_) | TableError::Workbook | TableError::Binary) {
        return Break(Abort::Unreadable(refusal(file, why)));
    }
    answerer.end(Ending::Error(refusal(file, why)), listener)?;
    Break(Abort::Failed)
}

/// One job under way.
struct TableRun<'a> {
    answerer: &'a mut Answerer,
    sources: &'a mut Sources,
    listener: &'a mut dyn TableListener,
    file: &'a str,
    plan: Plan,
    empty: Option<ExternalValue>,
    /// The values of the row at hand, by the index of their variable.
    given: Vec<Option<ExternalValue>>,
    /// The first currency of each bound column. It is `None` once two have been reported.
    currencies: Option<Vec<Option<&'static str>>>,
    results: RowResults,
    errors: u64,
}

/// What the solutions of the rows are gathered in.
#[derive(Default)]
struct RowResults {
    /// The new cells of each solution of the row at hand, of which `found` are in use.
    solutions: Vec<Record>,
    found: usize,
    /// The labels of the row's group.
    key: Vec<String>,
    totals: Totals,
    /// The line of the latest row that was summed, and whether it is labelled as a total.
    last_line: u64,
    is_last_labelled: bool,
    scratch: String,
}

impl TableRun<'_> {
    fn read_rows(&mut self, table: &mut Table) -> Flow {
        let width = table.columns.count;
        let lists_rows = self.plan.totals.is_empty();
        let keeps_text = table.keeps_separator();
        if lists_rows {
            self.write_heading(table);
        }
        let blank: Record = self.plan.added.iter().map(|_| "").collect();
        for count in 1u64.. {
            let (row, marks, columns) = match table.next_row() {
                Ok(Some(next)) => next,
                Ok(None) => break,
                Err(why) => return refuse(self.answerer, self.file, &why, self.listener),
            };
            let place = RowLocation { file: self.file, row: &row, columns };
            self.results.found = 0;
            let (solved, flow) = match self.bind(&place, marks) {
                Ok(()) => {
                    self.solve_row(&place, marks.known.filter(|_| self.listener.keeps_mark()))
                }
                Err(error) => (Err(error), Continue(())),
            };
            if lists_rows {
                let is_plain = keeps_text
                    && row.cells.len() == width
                    && row.cells.as_slice().len() + width == row.text.len() + 1;
                // A row with an error is still printed, with empty new cells.
                let solutions = if solved.is_ok() {
                    &self.results.solutions[..self.results.found]
                } else {
                    std::slice::from_ref(&blank)
                };
                for added in solutions {
                    self.listener.line(&OutputRow {
                        copied: row.cells,
                        text: is_plain.then_some(row.text),
                        width,
                        added,
                    });
                }
            }
            if let Err(error) = solved {
                self.errors += 1;
                if self.errors <= MAX_ERRORS {
                    self.listener.diagnostic(error);
                }
                self.answerer.record_failure()?;
            }
            flow?;
            if count % ROWS_AT_A_TIME == 0 {
                self.answerer.engine.collect_if_due();
                self.listener.progress(count);
            }
            if self.listener.is_closed() {
                return Break(Abort::Closed);
            }
        }
        Continue(())
    }

    fn write_heading(&mut self, table: &Table) {
        let names = &table.columns.names;
        let titles = (0..table.columns.count)
            .map(|index| names.get(index).cloned().unwrap_or_else(|| table.columns.title(index)));
        let added = self.plan.added.iter().map(|(_, title)| title.clone());
        self.listener.heading(Heading {
            titles: titles.chain(added).collect(),
            is_shown: !names.is_empty(),
            is_bare: false,
            separator: table.separator(),
            needs_byte_order_mark: table.needs_byte_order_mark,
        });
    }

    /// Reads the cells that the query needs.
    #[inline]
    fn bind(&mut self, place: &RowLocation, marks: &mut MarkEvidence) -> Result<(), Diagnostic> {
        if let Some(defect) = place.row.defect {
            return Err(place.defect(defect));
        }
        for index in 0..self.plan.bound.len() {
            let (variable, column) = self.plan.bound[index];
            let cell = &place.row.cells[column];
            let amount =
                marks.read(cell).map_err(|ambiguity| place.ambiguity(ambiguity, column))?;
            self.given[variable] = match amount {
                Some(Amount { number, currency }) => {
                    if let Some(currency) = currency {
                        self.check_currency(place, index, currency);
                    }
                    Some(ExternalValue::Number(number))
                }
                None if cell.trim().is_empty() && self.empty.is_some() => self.empty.clone(),
                None => Some(ExternalValue::Text(cell.trim().into())),
            };
        }
        Ok(())
    }

    /// Warns, once, if the bound column with this index has had another currency before.
    fn check_currency(&mut self, place: &RowLocation, index: usize, currency: &'static str) {
        let Some(firsts) = &mut self.currencies else { return };
        let first = *firsts[index].get_or_insert(currency);
        if first != currency {
            let (_, column) = self.plan.bound[index];
            let title = place.columns.title(column);
            let message = format!(
                "{title} has amounts in both {first} and {currency}, which are added as they stand"
            );
            self.listener.diagnostic(place.mark(Diagnostic::warning(message), Some(column)));
            self.currencies = None;
        }
    }

    /// Runs the query for one row, under a time limit of its own.
    #[inline]
    fn solve_row(
        &mut self,
        place: &RowLocation,
        mark: Option<DecimalMark>,
    ) -> (Result<(), Diagnostic>, Flow) {
        let TableRun { answerer, plan, results, .. } = self;
        let mut is_out_of_memory = false;
        answerer.deadline.start(None);
        answerer.engine.start(&plan.prepared, &mut self.given);
        let (ending, flow) = answerer.search(self.sources, self.listener, |answerer, _| {
            let taken = match plan.totals.is_empty() {
                true => results.take_cells(&answerer.engine, plan, mark),
                false => results.add_up(answerer, plan, place, mark),
            };
            results.found += 1;
            match taken {
                Err(exception) => {
                    is_out_of_memory = exception.is_out_of_memory() && !plan.totals.is_empty();
                    Some(Ending::Error(answerer.describe_exception(exception)))
                }
                Ok(()) if results.found > answerer.max_solutions => Some(Ending::Truncated),
                Ok(()) => (!answerer.engine.has_alternatives()).then_some(Ending::Done),
            }
        });
        let solved = match ending {
            Ending::Error(raised) => Err(self.row_error(place, &raised)),
            Ending::Truncated => {
                let error = Diagnostic::error(format!(
                    "this row has more than {} solutions",
                    answerer.max_solutions
                ));
                Err(place.mark(error.hint(["raise the limit with --max-solutions"]), None))
            }
            _ => Ok(()),
        };
        self.answerer.engine.finish();
        let cleaned = self.answerer.run_cleanups(self.sources, self.listener);
        self.answerer.deadline.stop(false);
        match flow {
            // Once the groups have filled the memory, no later row could be added either.
            Continue(()) if is_out_of_memory => (solved, Break(Abort::Failed)),
            Continue(()) => (solved, cleaned),
            abort => (solved, abort),
        }
    }

    /// An error of the running query, told in terms of the row's cells.
    fn row_error(&self, place: &RowLocation, raised: &Diagnostic) -> Diagnostic {
        let engine = &self.answerer.engine;
        let is_culprit = |variable: usize| {
            let text = engine
                .writer(engine.heap())
                .to_string(engine.binding(variable), WriteOptions::QUOTED);
            text.is_ok_and(|text| raised.term() == Some(&format!("type_error(number,{text})")))
        };
        let text_column = self
            .plan
            .bound
            .iter()
            .find(|&&(variable, _)| is_culprit(variable))
            .map(|&(_, column)| column);
        place.failure(raised, text_column, self.plan.bound.iter().map(|&(_, column)| column))
    }

    /// Gives the last warnings, and the totals unless a row had an error.
    fn finish(mut self, table: &Table, flow: Flow) -> Flow {
        if table.has_guessed_encoding() {
            self.listener.diagnostic(Diagnostic::warning(format!(
                "{} is not UTF-8, so it is read as Windows-1252",
                self.file
            )));
        }
        if self.errors > MAX_ERRORS {
            let message = format!(
                "{} more rows have errors, {} in all",
                self.errors - MAX_ERRORS,
                self.errors
            );
            self.listener.diagnostic(Diagnostic::error(message));
        }
        let mut written = Ok(());
        if flow.is_continue() && !self.answerer.has_failed && !self.plan.totals.is_empty() {
            self.answerer.deadline.start(None);
            self.warn_of_totals();
            written = self
                .write_totals(table)
                .map_err(|exception| self.answerer.describe_exception(exception));
            self.answerer.deadline.stop(false);
        }
        self.answerer.held_bytes = 0;
        self.answerer.engine.release(self.plan.prepared);
        match written {
            Err(error) => self.answerer.end(Ending::Error(error), self.listener),
            Ok(()) => flow,
        }
    }

    fn warn_of_totals(&mut self) {
        let RowResults { totals, last_line, is_last_labelled, .. } = &self.results;
        let file = self.file;
        if (*is_last_labelled && totals.rows() > 1)
            || totals.ends_in_total(self.answerer.engine.cx())
        {
            let warning = Diagnostic::warning(format!(
                "{file}:{last_line}: the last row looks like a total of the others, and is counted too"
            ));
            self.listener.diagnostic(
                warning.hint(["to leave a row out, add a test such as -e \"C1 \\== 'Total'\""]),
            );
        }
        if let Some([first, second]) = totals.lookalikes() {
            self.listener.diagnostic(Diagnostic::warning(format!("{file}: \"{first}\" and \"{second}\" look alike, but are spelled differently and totalled apart")));
        }
    }

    fn write_totals(&mut self, table: &Table) -> Result<(), Exception> {
        let RowResults { totals, scratch, .. } = &mut self.results;
        if self.plan.groups.is_empty() {
            totals.group(&[], self.plan.totals.len());
        }
        let group_titles = self.plan.groups.iter().map(|(_, title)| title.clone());
        let titles: Vec<String> =
            group_titles.chain(self.plan.totals.iter().map(|(_, title)| title.clone())).collect();
        let is_bare = titles.len() == 1;
        let mark = table.marks.known.filter(|_| self.listener.keeps_mark());
        let is_ascii = titles
            .iter()
            .chain(totals.groups().flat_map(|(key, _)| key))
            .all(|text| text.is_ascii());
        self.listener.heading(Heading {
            titles,
            is_shown: !is_bare,
            is_bare,
            separator: table.separator(),
            needs_byte_order_mark: table.needs_byte_order_mark && !is_bare && !is_ascii,
        });
        let engine = &self.answerer.engine;
        for (key, sums) in totals.groups() {
            let mut added = Record::new();
            let mut heap = Heap::default();
            for sum in sums {
                let answer =
                    symbolic::rounded_answer(engine.cx(), sum.value(engine.cx())?, Carry::Shown)?;
                let term = heap.number(answer);
                write_cell(engine, &heap, term, mark, scratch)?;
                added.push_field(scratch);
            }
            self.listener.line(&OutputRow {
                copied: &key.iter().collect(),
                text: None,
                width: key.len(),
                added: &added,
            });
        }
        Ok(())
    }
}

impl RowResults {
    /// Keeps the new cells of the solution just found.
    #[inline]
    fn take_cells(
        &mut self,
        engine: &Engine,
        plan: &Plan,
        mark: Option<DecimalMark>,
    ) -> Result<(), Exception> {
        if self.found == self.solutions.len() {
            self.solutions.push(Record::new());
        }
        self.solutions[self.found].clear();
        for &(variable, _) in &plan.added {
            write_cell(engine, engine.heap(), engine.binding(variable), mark, &mut self.scratch)?;
            self.solutions[self.found].push_field(&self.scratch);
        }
        if self.found > 0 {
            engine.reserve(
                self.solutions[..=self.found].iter().map(|cells| 2 * cells.as_slice().len()).sum(),
            )?;
        }
        Ok(())
    }

    /// Adds the solution just found to the totals of its group.
    fn add_up(
        &mut self,
        answerer: &mut Answerer,
        plan: &Plan,
        place: &RowLocation,
        mark: Option<DecimalMark>,
    ) -> Result<(), Exception> {
        let engine = &answerer.engine;
        for ((group, _), label) in plan.groups.iter().zip(&mut self.key) {
            match *group {
                Group::Column(column) => place.row.cells[column].trim().clone_into(label),
                Group::Variable(variable) => {
                    write_cell(engine, engine.heap(), engine.binding(variable), mark, label)?
                }
            }
        }
        let values = plan
            .totals
            .iter()
            .filter_map(|&(variable, _)| engine.heap().stored_number(engine.binding(variable)));
        self.totals.add_row(
            engine.cx(),
            &self.key,
            values.map(|value| value.unrounded().clone()),
        )?;

        let label = place.row.cells.iter().map(str::trim).find(|cell| !cell.is_empty());
        let label = label.unwrap_or("").trim_end_matches(':');
        self.last_line = place.row.line;
        self.is_last_labelled = TOTAL_LABELS.iter().any(|total| label.eq_ignore_ascii_case(total));

        // The query needs some of the memory for itself.
        let grown = self
            .totals
            .bytes()
            .saturating_sub(std::mem::replace(&mut answerer.held_bytes, self.totals.bytes()));
        if grown > 0 { engine.reserve(grown + engine.cx().memory.limit() / 16) } else { Ok(()) }
    }
}

/// Sets `out` to the text of a value as a cell.
#[inline]
fn write_cell(
    engine: &Engine,
    heap: &Heap,
    term: Cell,
    mark: Option<DecimalMark>,
    out: &mut String,
) -> Result<(), Exception> {
    out.clear();
    match term.as_decimal() {
        Some((coefficient, scale @ 0..=18))
            if engine.notation().answers == NumberStyle::LITERAL =>
        {
            text::write_word(out, coefficient, scale as usize)
        }
        _ if term.is_var() => {}
        _ => {
            let options =
                WriteOptions { quoted: term.is_compound(), is_answer: true, ..WriteOptions::PLAIN };
            engine.writer(heap).write(out, term, options)?;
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
