//! The loop over the files, and over the rows of each.

use std::io::BufRead;
use std::ops::ControlFlow::{Break, Continue};

use super::cells::CellReader;
use super::names::wanted_names;
use super::output::{OutputForm, Rearrangement};
use super::plan::{Grouping, Label, Plan, PlannedTotal};
use super::planner::Planner;
use super::report::Report;
use super::rows::RowRunner;
use super::totals::{AggregateKind, Totals};
use super::{Heading, Job, OutputRow, TableListener};
use crate::session::answering::{Abort, Answerer, Ending, Flow};
use crate::session::reading::{Sources, external_value};
use crate::session::wording::Diagnostic;
use crate::session::wording::table::{RowLocation, left_out, refusal};
use crate::table::{
    Columns, DateOrder, MarkEvidence, Record, Row, SummaryRowFilter, Table, TableError, unwrapped,
};

/// Further errors are only counted.
const MAX_ERRORS: u64 = 20;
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
    errors: u64,
    rows: u64,
    counted: u64,
    has_values: bool,
    /// The first value in a column that names the currency, unless a second has been reported.
    currency: Option<String>,
    has_warned_of_currencies: bool,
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
    currency_column: Option<usize>,
}

/// Runs a job over tables, and hands the resulting table to the listener. Each file is opened in its turn.
pub fn run<'a>(
    answerer: &mut Answerer,
    sources: &mut Sources,
    files: impl Iterator<Item = Result<TableFile<'a>, Diagnostic>>,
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
        errors: 0,
        rows: 0,
        counted: 0,
        has_values: false,
        currency: None,
        has_warned_of_currencies: false,
    };
    let mut totals = Totals::default();
    let flow = files.enumerate().try_for_each(|(number, file)| match file {
        Ok(file) => run.read_file(file, number, &mut totals),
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

    fn read_file(&mut self, file: TableFile, number: usize, totals: &mut Totals) -> Flow {
        let TableFile { name, input } = file;
        let mut table = match Table::open_in_any_encoding(
            input,
            self.job.encoding,
            self.job.choices,
            &wanted_names(&self.answerer.engine, self.job),
        ) {
            Ok(table) => table,
            Err(why) => return self.refuse(&name, &why),
        };
        let mut planner = Planner {
            answerer: self.answerer,
            external: &self.sources.external,
            job: self.job,
            columns: &table.columns,
            listener: self.listener,
        };
        let plan = match planner.plan() {
            Ok(plan) => plan,
            Err(error) if number == 0 => return self.fail(error),
            Err(error) => {
                return self.fail(
                    error.reworded(format!("{name}: {}", error.message())).hint(error.hints()),
                );
            }
        };
        self.warn_of_header(&name, &table);
        let flow = self.read_rows(&name, &mut table, &plan, number, totals);
        self.answerer.engine.release(plan.prepared);
        if table.has_guessed_encoding() {
            self.warn(format!("{name} is not UTF-8, so it is read as Windows-1252"), None);
        }
        if let Some(encoding) = table.found_encoding {
            let message = format!(
                "{name} is read as {}, in which it has the columns that you name",
                encoding.name()
            );
            self.listener.diagnostic(Diagnostic::note(message));
        }
        flow
    }

    fn warn_of_header(&mut self, name: &str, table: &Table) {
        let columns = &table.columns;
        if let Some((first, second)) = columns.duplicate_names().filter(|&(first, second)| {
            columns.title(first).eq_ignore_ascii_case(&columns.title(second))
        }) {
            self.warn(
                format!(
                    "columns {} and {} are both called {}",
                    first + 1,
                    second + 1,
                    columns.title(first)
                ),
                None,
            );
        }
        let Some(header) = &table.header else { return };
        if table.has_table_above {
            let message = format!(
                "{name}: the table that starts at line {} is read; one above it has the same column, and is not",
                header.line
            );
            self.warn(message, None);
        }
        let wanted = wanted_names(&self.answerer.engine, self.job);
        let mut by_position = wanted
            .iter()
            .filter(|name| columns.named(name).is_empty())
            .flat_map(|name| columns.find(name));
        let has_digits = |&column: &usize| {
            columns.title(column) != format!("C{}", column + 1)
                && columns.title(column).contains(|c: char| c.is_ascii_digit())
        };
        let doubtful = by_position.find(has_digits);
        if let Some(column) = doubtful
            && self.job.choices.has_header.is_none()
        {
            let warning =
                Diagnostic::warning("this row is taken as the header, though its cell has digits");
            let place = RowLocation { file: name, row: &header.borrowed(), columns };
            self.listener.diagnostic(
                place.mark(warning.hint(["if it is data, say so with --no-header"]), Some(column)),
            );
        }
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
        number: usize,
        totals: &mut Totals,
    ) -> Flow {
        let empty = self.job.empty.as_ref().map(|text| external_value(&self.answerer.engine, text));
        let cells = CellReader::new(&table.columns, empty);
        let is_grouped_by = |column| {
            plan.groups
                .iter()
                .any(|grouping| matches!(grouping.label, Label::Column(own) if own == column))
        };
        let has_sums = plan.aggregates.iter().any(|&(kind, _)| kind != AggregateKind::Count);
        let mut file = FileRun {
            name,
            runner: RowRunner::new(plan, cells, totals, number, self.job.is_strict),
            rearrangement: None,
            keeps_text: table.keeps_separator(),
            currency_column: table
                .columns
                .currency()
                .filter(|&column| has_sums && !is_grouped_by(column)),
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
            self.finish_sieve(&mut file, filter, table)?;
        }
        self.has_values |= file.runner.results.has_values;
        if let Some(outline) = self.outline.as_mut()
            && number == 0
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
    fn finish_sieve(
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
        let has_passed = solved.is_ok() && file.runner.results.found > 0;
        self.counted += u64::from(has_passed);
        if file.runner.plan.totals.is_empty() {
            self.list_row(file, &place, solved.is_ok());
        } else if has_passed && !self.has_warned_of_currencies {
            self.check_currencies(file, &place);
        }
        if let Err(error) = solved {
            self.errors += 1;
            if self.errors <= MAX_ERRORS {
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

    /// Warns, once, of amounts in two currencies.
    #[inline]
    fn check_currencies(&mut self, file: &FileRun, place: &RowLocation) {
        let title = |column| place.columns.title(column);
        let (column, message, hint) = if let Some((column, [first, second])) =
            file.runner.results.cells.mixed_currencies
        {
            (column, format!("{} has amounts in both {first} and {second}", title(column)), None)
        } else if let Some(column) = file.currency_column
            && let own = unwrapped(place.text(column))
            && !own.is_empty()
            && let first = self.currency.get_or_insert_with(|| own.into())
            && !first.eq_ignore_ascii_case(own)
        {
            let hint = format!("for a total of each, add --by '{}'", title(column));
            (column, format!("the rows have amounts in both {first} and {own}"), Some(hint))
        } else {
            return;
        };
        self.has_warned_of_currencies = true;
        let warning =
            Diagnostic::warning(format!("{message}, which are added as they stand")).hint(hint);
        self.listener.diagnostic(place.mark(warning, Some(column)));
    }

    /// Gives the last warnings, and the totals unless a row had an error.
    fn finish(mut self, mut totals: Totals, flow: Flow) -> Flow {
        if self.errors > MAX_ERRORS {
            let message = format!(
                "{} more rows have errors, {} in all",
                self.errors - MAX_ERRORS,
                self.errors
            );
            self.listener.diagnostic(Diagnostic::error(message));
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
