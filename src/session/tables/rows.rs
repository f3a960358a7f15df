//! The job on one row: its cells go into the goal, and its solutions into new cells or totals.

use std::ops::ControlFlow::{Break, Continue};

use super::TableListener;
use super::cells::{Aspect, Binding, CellReader, DatePart};
use super::output::write_cell;
use super::plan::{Label, Plan, Source};
use super::signs::SignWatch;
use super::totals::Totals;
use crate::engine::{Engine, ExternalValue};
use crate::number::{Number, basic, dispatch};
use crate::session::answering::{Abort, Answerer, Ending, Flow};
use crate::session::reading::Sources;
use crate::session::wording::Diagnostic;
use crate::session::wording::table::RowLocation;
use crate::syntax::WriteOptions;
use crate::table::{DecimalMark, MarkEvidence, Record, is_empty, unwrapped};
use crate::term::error::{Exception, Type};

/// Runs a plan on the rows of one file.
pub struct RowRunner<'a> {
    pub plan: &'a Plan,
    /// The values of the row at hand, by the index of their variable.
    given: Vec<Option<ExternalValue>>,
    pub results: RowResults<'a>,
}

/// What the solutions of the rows are gathered in.
pub struct RowResults<'a> {
    pub cells: CellReader,
    pub signs: SignWatch,
    totals: &'a mut Totals,
    file_number: usize,
    is_strict: bool,
    /// The decimal mark for new cells.
    pub mark: Option<DecimalMark>,
    /// The new cells of each solution of the row at hand, of which `found` are in use.
    pub solutions: Vec<Record>,
    pub found: usize,
    /// Whether any row has given an aggregate a value.
    pub has_values: bool,
    labels: Vec<String>,
    scratch: String,
}

/// Why a solution could not be taken.
enum Refusal {
    Raised(Exception),
    NotANumber(usize),
    OfCell(Diagnostic),
}

impl<T: Into<Exception>> From<T> for Refusal {
    fn from(cause: T) -> Self {
        Refusal::Raised(cause.into())
    }
}

impl<'a> RowRunner<'a> {
    pub fn new(
        plan: &'a Plan,
        cells: CellReader,
        signs: SignWatch,
        totals: &'a mut Totals,
        file_number: usize,
        is_strict: bool,
    ) -> Self {
        let results = RowResults {
            cells,
            signs,
            totals,
            file_number,
            is_strict,
            mark: None,
            solutions: Vec::new(),
            found: 0,
            has_values: false,
            labels: vec![String::new(); plan.groups.len()],
            scratch: String::new(),
        };
        RowRunner {
            plan,
            given: vec![None; plan.prepared.read.source_map.variables.len()],
            results,
        }
    }

    /// Reads the cells that the goal needs.
    #[inline]
    fn bind(&mut self, place: &RowLocation, marks: &mut MarkEvidence) -> Result<(), Diagnostic> {
        if let Some(defect) = place.row.defect {
            return Err(place.defect(defect));
        }
        let cells = &mut self.results.cells;
        for &Binding { variable, column, aspect } in &self.plan.bindings {
            if aspect == Aspect::Value
                && let Some(number) = cells.read_plain(place.text(column), marks, column)
            {
                self.given[variable] = Some(ExternalValue::Number(number));
            } else {
                self.given[variable] = Some(cells.read(place, marks, column, aspect)?);
            }
        }
        Ok(())
    }

    /// Runs the goal for one row, under a time limit of its own.
    #[inline]
    pub fn run(
        &mut self,
        answerer: &mut Answerer,
        sources: &mut Sources,
        listener: &mut dyn TableListener,
        place: &RowLocation,
        marks: &mut MarkEvidence,
    ) -> (Result<(), Diagnostic>, Flow) {
        self.results.found = 0;
        if let Err(error) = self.bind(place, marks) {
            return (Err(error), Continue(()));
        }
        let RowRunner { plan, results, given } = self;
        if results.file_number == 0 {
            results.mark = if listener.keeps_mark() { marks.known } else { None };
        }
        let mut refusal = None;
        let mut take = |answerer: &mut Answerer| {
            refusal = if plan.totals.is_empty() {
                results.take_cells(&answerer.engine, plan).err().map(Refusal::from)
            } else {
                results.add_up(answerer, plan, place, marks).err()
            };
            results.found += 1;
            match () {
                _ if refusal.is_some() || plan.is_test => Some(Ending::Done),
                _ if results.found > answerer.max_solutions => Some(Ending::Truncated),
                _ => (!answerer.engine.queries().has_alternatives()).then_some(Ending::Done),
            }
        };
        answerer.deadline.start(None);
        let (ending, mut flow) = if plan.is_trivial {
            take(answerer);
            (Ending::Done, Continue(()))
        } else {
            answerer.engine.start(&plan.prepared, given);
            answerer.search(sources, listener, |answerer, _| take(answerer))
        };
        let solved = match (refusal, ending) {
            (Some(Refusal::OfCell(error)), _) => Err(error),
            (Some(Refusal::NotANumber(column)), _) => {
                let culprit = answerer.engine.intern(unwrapped(place.text(column)));
                let raised = answerer.describe_exception(Exception::type_error(
                    Type::Number,
                    crate::term::Cell::from(culprit),
                ));
                Err(place.not_a_number(&raised, column))
            }
            (Some(Refusal::Raised(exception)), _) => {
                // Once the groups have filled the memory, no later row could be added either.
                if exception.is_out_of_memory() && !plan.totals.is_empty() {
                    flow = Break(Abort::Failed);
                }
                Err(place.failure(&answerer.describe_exception(exception), std::iter::empty()))
            }
            (None, Ending::Error(raised)) => Err(row_error(&answerer.engine, plan, place, &raised)),
            (None, Ending::Truncated) => {
                let error = Diagnostic::error(format!(
                    "this row has more than {} solutions",
                    answerer.max_solutions
                ));
                Err(place.mark(error.hint(["raise the limit with --max-solutions"]), None))
            }
            (None, _) => Ok(()),
        };
        answerer.engine.finish();
        let cleaned = answerer.run_cleanups(sources, listener);
        answerer.deadline.stop(false);
        (solved, if flow.is_continue() { cleaned } else { flow })
    }
}

/// An error of the running goal, told in terms of the row's cells.
fn row_error(engine: &Engine, plan: &Plan, place: &RowLocation, raised: &Diagnostic) -> Diagnostic {
    let is_culprit = |variable: usize| {
        let text = engine
            .writer(engine.heap())
            .to_string(engine.queries().binding(variable), WriteOptions::QUOTED);
        text.is_ok_and(|text| raised.term() == Some(&format!("type_error(number,{text})")))
    };
    let mut evaluated = plan.bindings.iter().filter(|binding| binding.aspect != Aspect::Text);
    match evaluated.find(|binding| is_culprit(binding.variable)) {
        Some(binding) if matches!(binding.aspect, Aspect::Date(_)) => {
            place.not_a_date(raised, binding.column)
        }
        Some(binding) => place.not_a_number(raised, binding.column),
        None => {
            let mut columns: Vec<usize> =
                plan.bindings.iter().map(|binding| binding.column).collect();
            columns.dedup();
            place.failure(raised, columns.into_iter())
        }
    }
}

impl RowResults<'_> {
    /// Keeps the new cells of the solution just found.
    #[inline]
    fn take_cells(&mut self, engine: &Engine, plan: &Plan) -> Result<(), Exception> {
        if self.found == self.solutions.len() {
            self.solutions.push(Record::new());
        }
        self.solutions[self.found].clear();
        for &(variable, _) in &plan.added {
            write_cell(
                engine,
                engine.heap(),
                engine.queries().binding(variable),
                self.mark,
                &mut self.scratch,
            )?;
            self.solutions[self.found].push_field(&self.scratch);
        }
        if self.found > 0 {
            engine.reserve(
                self.solutions[..=self.found].iter().map(|cells| 2 * cells.as_slice().len()).sum(),
            )?;
        }
        Ok(())
    }

    /// The sum of some cells of a row, or `None` if they are all empty.
    #[inline]
    fn sum_of_cells(
        &mut self,
        engine: &Engine,
        terms: &[(usize, bool)],
        place: &RowLocation,
        marks: &mut MarkEvidence,
    ) -> Result<Option<Number>, Refusal> {
        let mut sum = None;
        for &(column, is_negated) in terms {
            let value = match self
                .cells
                .read(place, marks, column, Aspect::Value)
                .map_err(Refusal::OfCell)?
            {
                ExternalValue::Number(number) => {
                    self.signs.note(column, &number, place);
                    if is_negated { basic::negated(number)? } else { number }
                }
                ExternalValue::Text(_) if !self.is_strict && is_empty(place.text(column)) => {
                    self.signs.note_empty(column);
                    continue;
                }
                ExternalValue::Text(_) => return Err(Refusal::NotANumber(column)),
            };
            sum = Some(match sum {
                Some(sum) => dispatch::add(engine.cx(), sum, value)?,
                None => value,
            });
        }
        Ok(sum)
    }

    fn day_number(
        &mut self,
        column: usize,
        place: &RowLocation,
        marks: &mut MarkEvidence,
    ) -> Result<Option<Number>, Refusal> {
        let day = self.cells.read(place, marks, column, Aspect::Date(DatePart::DayNumber));
        match day.map_err(Refusal::OfCell)? {
            ExternalValue::Number(day) => Ok(Some(day)),
            ExternalValue::Text(_) if !self.is_strict && is_empty(place.text(column)) => Ok(None),
            ExternalValue::Text(_) => {
                Err(Refusal::OfCell(place.not_a_date(&Diagnostic::error(""), column)))
            }
        }
    }

    /// Adds the solution just found to the aggregates of its group.
    #[inline]
    fn add_up(
        &mut self,
        answerer: &mut Answerer,
        plan: &Plan,
        place: &RowLocation,
        marks: &mut MarkEvidence,
    ) -> Result<(), Refusal> {
        let engine = &answerer.engine;
        for (grouping, label) in plan.groups.iter().zip(&mut self.labels) {
            match grouping.label {
                Label::Column(column) => unwrapped(place.text(column)).clone_into(label),
                Label::Variable(variable) => write_cell(
                    engine,
                    engine.heap(),
                    engine.queries().binding(variable),
                    self.mark,
                    label,
                )?,
            }
        }
        let kinds = plan.aggregates.iter().map(|&(kind, _)| kind);
        let group = self.totals.group(&self.labels, kinds, (self.file_number, place.row.line));
        for (index, (_, source)) in plan.aggregates.iter().enumerate() {
            let value = match source {
                Source::Row => Some(Number::Int(1)),
                Source::Columns(terms) => self.sum_of_cells(engine, terms, place, marks)?,
                Source::Date(column) => self.day_number(*column, place, marks)?,
                Source::Variable(variable) => engine
                    .heap()
                    .stored_number(engine.queries().binding(*variable))
                    .map(|value| value.unrounded().clone()),
            };
            if let Some(value) = value {
                self.has_values = true;
                self.totals.add(engine.cx(), group, index, value)?;
            }
        }
        let bytes = self.totals.bytes();
        let grown = bytes.saturating_sub(std::mem::replace(&mut answerer.held_bytes, bytes));
        if grown > 0 {
            answerer.engine.count_held(bytes);
            // The query needs some of the memory for itself.
            answerer.engine.reserve(answerer.engine.cx().memory.limit() / 16)?;
        }
        Ok(())
    }
}
