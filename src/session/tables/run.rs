//! The loop over the files, and over the rows of each.

use std::io::BufRead;
use std::ops::ControlFlow::{Break, Continue};

use super::cells::CellReader;
use super::further::FirstTable;
use super::names::{foreign_texts, wanted_names};
use super::output::{OutputForm, Rearrangement};
use super::plan::{Grouping, Label, Plan, PlannedTotal};
use super::planner::Planner;
use super::report::Report;
use super::rows::RowRunner;
use super::signs::SignWatch;
use super::totals::{AggregateKind, Totals};
use super::warnings::{CurrencyWatch, RowErrors, header_warnings, near_miss};
use super::{Heading, Job, OutputRow, TableListener};
use crate::session::answering::{Abort, Answerer, Ending, Flow};
use crate::session::reading::{Sources, external_value};
use crate::session::wording::Diagnostic;
use crate::session::wording::table::{RowLocation, left_out, refusal};
use crate::table::{
    Columns, DateOrder, MarkEvidence, Record, Row, SummaryRowFilter, Table, TableError,
};

const MAX_TOLD_TABLES: usize = 10;
/// How often garbage and progress are looked at.
const ROWS_AT_A_TIME: u64 = 8;

pub struct TableFile<'a> {
    pub name: String,
    pub input: Box<dyn BufRead + Send + 'a>,
}

/// One job under way.
struct TableRun<'a> {
    answerer: &'a mut Answerer,
    sources: &'a mut Sources,
    listener: &'a mut dyn TableListener,
    job: &'a Job,
    /// What the first file has settled for all.
    outline: Option<Outline>,
    errors: RowErrors,
    rows: u64,
    counted: u64,
    has_values: bool,
    currencies: CurrencyWatch,
    has_warned_of_signs: bool,
    has_warned_of_spelling: bool,
    /// How many tables have been read, and how many have been met below the first of a file.
    tables_read: usize,
    further_tables: usize,
}

struct Outline {
    form: OutputForm,
    kinds: Vec<AggregateKind>,
    totals: Vec<PlannedTotal>,
    groupings: Vec<(Grouping, Option<DateOrder>)>,
}

/// What stays the same for the rows of one file.
struct FileRun<'a> {
    name: &'a str,
    runner: RowRunner<'a>,
    /// For a file after the first, when rows are listed.
    rearrangement: Option<Rearrangement>,
    keeps_text: bool,
}

/// Runs a job over tables, and hands the resulting table to the listener. Each file is opened in its turn.
pub fn run<'a>(
    answerer: &mut Answerer,
    sources: &mut Sources,
    mut files: impl Iterator<Item = Result<TableFile<'a>, Diagnostic>>,
    job: &Job,
    listener: &mut dyn TableListener,
) -> Flow {
    answerer.engine.environment_mut().recalls_variables = false;
    let mut run = TableRun {
        answerer,
        sources,
        listener,
        job,
        outline: None,
        errors: RowErrors::default(),
        rows: 0,
        counted: 0,
        has_values: false,
        currencies: CurrencyWatch::default(),
        has_warned_of_signs: false,
        has_warned_of_spelling: false,
        tables_read: 0,
        further_tables: 0,
    };
    let mut totals = Totals::default();
    let flow = files.try_for_each(|file| match file {
        Ok(file) => run.read_file(file, &mut totals),
        Err(error) => Break(Abort::Unreadable(error)),
    });
    run.finish(totals, flow)
}

impl TableRun<'_> {
    fn fail(&mut self, error: Diagnostic) -> Flow {
        self.answerer.end(Ending::Error(error), self.listener)?;
        Break(Abort::Failed)
    }

    fn refuse(&mut self, file: &str, why: &TableError) -> Flow {
        match why {
            TableError::Unreadable(_) | TableError::Workbook | TableError::Binary => {
                Break(Abort::Unreadable(refusal(file, why)))
            }
            _ => self.fail(refusal(file, why)),
        }
    }

    fn warn(&mut self, message: String, hint: Option<&str>) {
        self.listener.diagnostic(Diagnostic::warning(message).hint(hint));
    }

    fn read_file(&mut self, file: TableFile, totals: &mut Totals) -> Flow {
        let TableFile { name, input } = file;
        let job = self.job;
        let wanted = wanted_names(&self.answerer.engine, job);
        let texts = foreign_texts(&self.answerer.engine, job);
        let mut table =
            match Table::open_in_any_encoding(input, job.encoding, job.choices, &wanted, &texts) {
                Ok(table) => table,
                Err(why) => return self.refuse(&name, &why),
            };
        let first = if job.is_strict { None } else { FirstTable::of(&table.columns, &wanted) };
        table.ends_at_header = first.is_some();
        let mut flow = self.read_table(&name, &mut table, totals);
        while let Some(first) = &first
            && flow.is_continue()
            && table.has_further_table()
        {
            table = match table.into_further(job.choices, &wanted) {
                Ok(further) => further,
                Err(why) => return self.refuse(&name, &why),
            };
            flow = self.read_further_table(&name, first, &mut table, totals);
        }
        if table.has_guessed_encoding() {
            self.warn(format!("{name} is not UTF-8, so it is read as Windows-1252"), None);
        }
        if let Some(encoding) = table.found_encoding {
            let message = format!(
                "{name} is read as {}, in which it has the columns and texts that you name",
                encoding.name()
            );
            self.listener.diagnostic(Diagnostic::note(message));
        }
        flow
    }

    fn read_table(&mut self, name: &str, table: &mut Table, totals: &mut Totals) -> Flow {
        let mut planner = Planner {
            answerer: self.answerer,
            external: &self.sources.external,
            job: self.job,
            columns: &table.columns,
            listener: self.listener,
        };
        let plan = match planner.plan() {
            Ok(plan) => plan,
            Err(error) if self.tables_read == 0 => return self.fail(error),
            Err(error) => {
                return self.fail(
                    error.reworded(format!("{name}: {}", error.message())).hint(error.hints()),
                );
            }
        };
        for warning in header_warnings(
            name,
            table,
            &wanted_names(&self.answerer.engine, self.job),
            self.job.choices,
        ) {
            self.listener.diagnostic(warning);
        }
        let flow = self.read_rows(name, table, &plan, totals);
        self.answerer.engine.release(plan.prepared);
        self.tables_read += 1;
        flow
    }

    fn read_further_table(
        &mut self,
        name: &str,
        first: &FirstTable,
        table: &mut Table,
        totals: &mut Totals,
    ) -> Flow {
        let line = table.header.as_ref().map_or(0, |header| header.line);
        self.further_tables += 1;
        let is_told = self.further_tables <= MAX_TOLD_TABLES;
        let more = if self.further_tables == MAX_TOLD_TABLES {
            "; any more tables go unmentioned"
        } else {
            ""
        };
        let Some(objection) = first.objection(&table.columns, self.job.totals.is_empty()) else {
            if is_told {
                self.listener.diagnostic(Diagnostic::note(format!("{name}: another header stands at line {line}, and the rows below it count too{more}")));
            }
            return self.read_table(name, table, totals);
        };
        match first.skip(name, table) {
            Ok(Ok(count)) if is_told => {
                let rows = if count == 1 { "row" } else { "rows" };
                self.warn(format!("{name}: the table at line {line}, of {count} {rows}, is left out: {objection}{more}"), None);
            }
            Ok(Ok(_)) => {}
            Ok(Err(error)) => return self.fail(error),
            Err(why) => return self.refuse(name, &why),
        }
        Continue(())
    }

    /// Settles the form of the output by the first file, and writes its heading if rows are listed.
    fn begin(&mut self, table: &Table, plan: &Plan) {
        let columns = &table.columns;
        let form = OutputForm {
            columns: Columns::new(columns.count, columns.names.clone()),
            separator: table.separator(),
            mark: None,
            needs_byte_order_mark: table.needs_byte_order_mark,
        };
        if plan.totals.is_empty() {
            let titles = (0..columns.count).map(|index| {
                columns.names.get(index).cloned().unwrap_or_else(|| columns.title(index))
            });
            self.listener.heading(Heading {
                titles: titles.chain(plan.added.iter().map(|(_, title)| title.clone())).collect(),
                is_shown: !columns.names.is_empty(),
                is_bare: false,
                separator: form.separator,
                needs_byte_order_mark: form.needs_byte_order_mark,
            });
        }
        self.outline = Some(Outline {
            form,
            kinds: plan.aggregates.iter().map(|&(kind, _)| kind).collect(),
            totals: plan.totals.clone(),
            groupings: plan.groups.iter().map(|grouping| (grouping.clone(), None)).collect(),
        });
    }

    fn read_rows(
        &mut self,
        name: &str,
        table: &mut Table,
        plan: &Plan,
        totals: &mut Totals,
    ) -> Flow {
        let empty = self.job.empty.as_ref().map(|text| external_value(&self.answerer.engine, text));
        let cells = CellReader::new(&table.columns, empty);
        let signs = SignWatch::new(plan, &table.columns);
        self.currencies.start_table(plan, &table.columns);
        let mut file = FileRun {
            name,
            runner: RowRunner::new(
                plan,
                cells,
                signs,
                totals,
                self.tables_read,
                self.job.is_strict,
            ),
            rearrangement: None,
            keeps_text: table.keeps_separator(),
        };
        match &self.outline {
            None => self.begin(table, plan),
            Some(outline)
                if !outline.kinds.iter().eq(plan.aggregates.iter().map(|(kind, _)| kind)) =>
            {
                return self.fail(Diagnostic::error(format!(
                    "a total names a column in only some of the files, as in {name}"
                )));
            }
            Some(outline) => {
                file.runner.results.mark = outline.form.mark;
                if plan.totals.is_empty() {
                    match Rearrangement::new(&outline.form.columns, &table.columns, name) {
                        Ok(rearrangement) => file.rearrangement = Some(rearrangement),
                        Err(error) => return self.fail(error),
                    }
                }
            }
        }
        let mut filter = (!plan.totals.is_empty() && !self.job.is_strict)
            .then(|| SummaryRowFilter::new(plan.summed_columns(&table.columns), &table.columns));
        loop {
            let (row, marks, columns) = match table.next_row() {
                Ok(Some(next)) => next,
                Ok(None) => break,
                Err(why) => return self.refuse(name, &why),
            };
            self.rows += 1;
            let mut is_data = true;
            if let Some(filter) = &mut filter {
                is_data = filter.admits(&row, columns, *marks);
                for earlier in filter.released.drain(..) {
                    self.take_row(&mut file, &earlier.borrowed(), marks, columns)?;
                }
            }
            if is_data {
                self.take_row(&mut file, &row, marks, columns)?;
            }
            if self.rows.is_multiple_of(ROWS_AT_A_TIME) {
                self.answerer.engine.collect_if_due();
                self.listener.progress(self.rows);
            }
            if self.listener.is_closed() {
                return Break(Abort::Closed);
            }
        }
        if let Some(filter) = &mut filter {
            self.finish_held_rows(&mut file, filter, table)?;
        }
        self.has_values |= file.runner.results.has_values;
        if !self.has_warned_of_signs
            && let Some(warning) = file.runner.results.signs.warning(plan, &table.columns)
        {
            self.has_warned_of_signs = true;
            self.listener.diagnostic(warning);
        }
        if let Some(outline) = self.outline.as_mut()
            && self.tables_read == 0
        {
            outline.form.mark = if self.listener.keeps_mark() { table.marks.known } else { None };
            for (grouping, order) in &mut outline.groupings {
                if let Label::Column(column) = grouping.label {
                    *order = file.runner.results.cells.date_order(column);
                }
            }
        }
        Continue(())
    }

    /// Runs the rows that were held to the end, and tells of those that are, or may be, no data.
    fn finish_held_rows(
        &mut self,
        file: &mut FileRun,
        filter: &mut SummaryRowFilter,
        table: &mut Table,
    ) -> Flow {
        let findings = filter.finish(&table.columns);
        let mut filtered_out = Vec::new();
        for row in filter.released.drain(..) {
            self.take_row(file, &row.borrowed(), &mut table.marks, &table.columns)?;
            filtered_out.extend((file.runner.results.found == 0).then_some(row.line));
        }
        if let Some(note) = left_out(file.name, &findings) {
            self.listener.diagnostic(note);
        }
        for (row, doubt) in
            findings.doubts.iter().filter(|(row, _)| !filtered_out.contains(&row.line))
        {
            let place =
                RowLocation { file: file.name, row: &row.borrowed(), columns: &table.columns };
            self.listener.diagnostic(place.doubt(*doubt));
        }
        Continue(())
    }

    #[inline]
    fn take_row(
        &mut self,
        file: &mut FileRun,
        row: &Row,
        marks: &mut MarkEvidence,
        columns: &Columns,
    ) -> Flow {
        let place = RowLocation { file: file.name, row, columns };
        let (solved, flow) =
            file.runner.run(self.answerer, self.sources, self.listener, &place, marks);
        if !self.has_warned_of_spelling
            && let Some(warning) = near_miss(file.runner.plan, &place)
        {
            self.has_warned_of_spelling = true;
            self.listener.diagnostic(warning);
        }
        let has_passed = solved.is_ok() && file.runner.results.found > 0;
        self.counted += u64::from(has_passed);
        if file.runner.plan.totals.is_empty() {
            self.list_row(file, &place, solved.is_ok());
        } else if has_passed
            && let Some(warning) = self.currencies.check(&file.runner.results.cells, &place)
        {
            self.listener.diagnostic(warning);
        }
        if let Err(error) = solved {
            if self.errors.admits(&error) {
                self.listener.diagnostic(error);
            }
            self.answerer.record_failure()?;
        }
        flow
    }

    /// A row with an error is still printed, with empty new cells.
    #[inline]
    fn list_row(&mut self, file: &FileRun, place: &RowLocation, is_solved: bool) {
        let RowLocation { row, columns, .. } = *place;
        let rearranged =
            file.rearrangement.as_ref().map(|rearrangement| rearrangement.apply(row.cells));
        let width = rearranged.as_ref().map_or(columns.count, Record::len);
        let is_plain = file.keeps_text
            && rearranged.is_none()
            && !row.is_rejoined
            && row.cells.len() == width
            && row.cells.as_slice().len() + width == row.text.len() + 1;
        let blank;
        let solutions = if is_solved {
            &file.runner.results.solutions[..file.runner.results.found]
        } else {
            blank = [file.runner.plan.added.iter().map(|_| "").collect::<Record>()];
            &blank[..]
        };
        for added in solutions {
            let copied = rearranged.as_ref().unwrap_or(row.cells);
            self.listener.line(&OutputRow {
                copied,
                text: is_plain.then_some(row.text),
                width,
                added,
            });
        }
    }

    /// Gives the last warnings, and the totals unless a row had an error.
    fn finish(mut self, mut totals: Totals, flow: Flow) -> Flow {
        if let Some(summary) = self.errors.summary() {
            self.listener.diagnostic(summary);
        }
        self.answerer.held_bytes = 0;
        flow?;
        if self.answerer.has_failed {
            return Continue(());
        }
        let Some(outline) = self.outline.take() else {
            return Continue(());
        };
        if self.counted == 0 && self.rows > 0 {
            let hint = (!self.job.queries.is_empty())
                .then_some("a text must match in its case; contains(Cell, Text) ignores that");
            self.warn(format!("no row passes, of the {} that were read", self.rows), hint);
        } else if self.counted > 0 && !self.has_values && !outline.totals.is_empty() {
            self.warn("every cell that would be added up is empty".into(), None);
        }
        if !outline.totals.is_empty() {
            if outline.groupings.is_empty() {
                totals.group(&[], outline.kinds.iter().copied(), (0, 0));
            }
            self.answerer.deadline.start(None);
            let Outline { form, totals: planned, groupings, .. } = &outline;
            let written = Report {
                answerer: self.answerer,
                sources: self.sources,
                listener: self.listener,
                form,
                totals: planned,
                groupings,
            }
            .write(totals.into_groups());
            self.answerer.deadline.stop(false);
            if let Err(error) = written {
                return self.answerer.end(Ending::Error(error), self.listener);
            }
        }
        self.listener.tally(self.counted, self.rows - self.counted);
        Continue(())
    }
}
