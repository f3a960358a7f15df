//! A job's queries and totals as one goal, and what each of its variables stands for.

use super::Job;
use super::aggregates::take_apart;
use super::cells::Aspect;
use super::filters::{Rewriter, terms_of_sum};
use super::names::{may_be_column, no_such_column, only_column, with_plain_column_names};
use super::totals::AggregateKind;
use crate::engine::Prepared;
use crate::session::answering::{Answerer, Listener, as_evaluation, guard_external_text};
use crate::session::calculator::{Line, compare_by_value};
use crate::session::reading::{ExternalValues, only_term};
use crate::session::wording::Diagnostic;
use crate::syntax::{ReadTerm, TokenKind, is_alphanumeric, is_shown};
use crate::table::Columns;
use crate::term::Cell;

/// How one job is run on each row. Variables are identified by their indexes in the goal.
pub struct Plan {
    pub prepared: Prepared,
    pub bindings: Vec<Binding>,
    /// The variables that become new columns, each with its title.
    pub added: Vec<(usize, String)>,
    pub aggregates: Vec<Aggregate>,
    pub totals: Vec<PlannedTotal>,
    pub groups: Vec<Grouping>,
    /// Whether the goal only tests, so that a row counts once however often it succeeds.
    pub is_test: bool,
    /// Whether the goal is only `true`, and need not be run.
    pub is_trivial: bool,
}

/// A variable that gets its value from a cell of each row.
#[derive(Clone, Copy)]
pub struct Binding {
    pub variable: usize,
    pub column: usize,
    pub aspect: Aspect,
}

pub type Aggregate = (AggregateKind, Source);

/// Where an aggregate gets each row's value.
pub enum Source {
    /// It only counts the row.
    Row,
    /// From columns that are added or, if marked, subtracted. An empty cell is nothing there.
    Columns(Vec<(usize, bool)>),
    Variable(usize),
}

#[derive(Clone)]
pub struct PlannedTotal {
    pub title: String,
    /// The indexes of its aggregates.
    pub aggregates: std::ops::Range<usize>,
    /// The goal that works it out from them, unless it is just one aggregate.
    pub formula: Option<ReadTerm>,
}

#[derive(Clone, Copy)]
pub enum Label {
    Column(usize),
    Variable(usize),
}

#[derive(Clone)]
pub struct Grouping {
    pub label: Label,
    pub title: String,
}

/// Makes the plan for a job, once the table's columns are known.
pub struct Planner<'a> {
    pub answerer: &'a mut Answerer,
    pub external: &'a ExternalValues,
    pub job: &'a Job,
    pub columns: &'a Columns,
    pub listener: &'a mut dyn Listener,
}

/// The goal's text as it grows. Each part has lines of its own, so that a message quotes only the
/// user's text. The values of expressions are the variables `__1`, `__2` and so on.
#[derive(Default)]
struct GoalText {
    text: String,
    expressions: Vec<String>,
}

impl GoalText {
    fn add_goal(&mut self, goal: &str) {
        self.text += &format!(", (\n{goal}\n)");
    }

    /// Returns the number of its variable.
    fn add_expression(&mut self, expression: &str) -> usize {
        self.expressions.push(expression.into());
        self.text += &format!(", __{} is (\n{expression}\n)", self.expressions.len());
        self.expressions.len()
    }

    /// The same for whether a goal succeeds, as `true` or `false`.
    fn add_truth_value(&mut self, goal: &str) -> usize {
        self.expressions.push(goal.into());
        let number = self.expressions.len();
        self.text += &format!(", ((\n{goal}\n) -> __{number} = true ; __{number} = false)");
        number
    }
}

impl Planner<'_> {
    /// One option's text without its full stop, and its term.
    fn part(&mut self, origin: &str, text: &str) -> Result<(String, ReadTerm), Diagnostic> {
        let text = with_plain_column_names(&self.answerer.engine, text, self.columns);
        let read = only_term(self.answerer, origin, &text, false)?;
        if let Some(warning) = self.answerer.misreading(&read, false) {
            self.listener.diagnostic(warning);
        }
        let stop =
            self.answerer.engine.lexer().tokens(&text).find(|token| token.kind == TokenKind::End);
        let end = stop.map_or(text.len(), |stop| stop.span.range().start);
        Ok((text[..end].trim().into(), read))
    }

    /// The column that the text of `--total` or `--by` names as the header has it. A text that can only
    /// be a name gets the list of columns, and not a syntax error.
    fn column_named(&mut self, text: &str) -> Result<Option<usize>, Diagnostic> {
        let is_title = self.columns.names.iter().any(|name| name.trim() == text.trim());
        let is_words =
            text.chars().all(|c| is_alphanumeric(c) || c == ' ') && !text.starts_with('_');
        let read = only_term(self.answerer, "", text, false).ok();
        if (is_title || is_words || read.is_none())
            && let Some(column) = only_column(text, self.columns)?
        {
            return Ok(Some(column));
        }
        let is_unknown_word = |read: &ReadTerm| {
            let found = read.term.term().indicator().filter(|found| found.arity == 0);
            text.trim() != "count"
                && found.is_some_and(|found| !self.answerer.engine.definitions().is_function(found))
        };
        let is_only_a_name = match &read {
            Some(read) => is_unknown_word(read),
            None => !text.contains(['+', '*', '/', '^', ',']) && !text.contains(" - "),
        };
        if is_only_a_name { Err(no_such_column(text, self.columns)) } else { Ok(None) }
    }

    fn is_test(&self, read: &ReadTerm) -> bool {
        let engine = &self.answerer.engine;
        read.term.term().indicator().is_some_and(|found| {
            engine.definitions().is_predicate(found) && !engine.definitions().is_function(found)
        })
    }

    fn add_queries(&mut self, goal: &mut GoalText) -> Result<(), Diagnostic> {
        for text in &self.job.queries {
            let (text, mut read) = self.part("-e", text)?;
            let engine = &mut self.answerer.engine;
            let whole = read.term.term();
            let is_table_function = whole.indicator().is_some_and(|found| {
                let name = engine.notation().atoms.name(found.name);
                matches!(
                    (name, found.arity),
                    ("year" | "quarter" | "month" | "running", 1) | ("days", 2)
                ) && !engine.definitions().is_user_predicate(found)
            });
            if whole.is_var() || engine.definitions().is_expression(whole) || is_table_function {
                goal.add_expression(&text);
                continue;
            }
            // An error in the shape of the goal must quote it as it was typed.
            let root = read.term.root;
            match engine.prepare(&mut read, root) {
                Ok(prepared) => drop(engine.release(prepared)),
                Err(thrown) => {
                    return Err(self.answerer.wording().describe_unstarted(&thrown, &read));
                }
            }
            goal.add_goal(&text);
        }
        Ok(())
    }

    /// The source of an aggregate. A variable is given by the number in its name, for now.
    fn source(&mut self, text: &str, goal: &mut GoalText) -> Result<Source, Diagnostic> {
        if text.is_empty() {
            return Ok(Source::Row);
        }
        if let Some(column) = self.column_named(text)? {
            return Ok(Source::Columns(vec![(column, false)]));
        }
        let (text, mut read) = self.part("--total", text)?;
        self.external.bind(self.answerer, &mut read, true)?;
        let line = Line { engine: &mut self.answerer.engine, read: &mut read };
        let mut terms = Vec::new();
        for (address, is_negated) in terms_of_sum(&line, line.read.term.root) {
            let name =
                line.variable_name(line.heap().get(address)).filter(|name| may_be_column(name));
            match name.map(|name| only_column(name, self.columns)).transpose()?.flatten() {
                Some(column) => terms.push((column, is_negated)),
                None => return Ok(Source::Variable(goal.add_expression(&text))),
            }
        }
        Ok(Source::Columns(terms))
    }

    fn formula(&mut self, title: &str, text: &str) -> Result<ReadTerm, Diagnostic> {
        let mut read = only_term(self.answerer, "--total", text, false)?;
        self.external.bind(self.answerer, &mut read, true)?;
        let source_map = &read.source_map;
        let mut own = source_map
            .variables
            .iter()
            .filter(|variable| !variable.is_given)
            .map(|variable| source_map.excerpt.slice(variable.name));
        if let Some(name) = own.find(|name| !name.starts_with("__")) {
            let error = Diagnostic::error(format!(
                "in the total {title}, {name} stands outside any sum or the like"
            ));
            return Err(error
                .hint([format!("write sum({name}), or mean, median, min, max or stdev of it")]));
        }
        let root = read.term.root;
        as_evaluation(&mut read, root);
        guard_external_text(&self.answerer.engine, &mut read);
        Ok(read)
    }

    fn add_totals(
        &mut self,
        goal: &mut GoalText,
    ) -> Result<(Vec<Aggregate>, Vec<PlannedTotal>), Diagnostic> {
        let mut aggregates = Vec::new();
        let mut totals = Vec::new();
        for text in &self.job.totals {
            let first = aggregates.len();
            let mut title = text.clone();
            let mut formula = None;
            if let Some(column) = self.column_named(text)? {
                aggregates.push((AggregateKind::Sum, Source::Columns(vec![(column, false)])));
            } else {
                (title, _) = self.part("--total", text)?;
                let parts = take_apart(&self.answerer.engine, &title, &self.job.queries);
                for (kind, expression) in &parts.aggregates {
                    aggregates.push((*kind, self.source(expression, goal)?));
                }
                formula = parts.formula.map(|text| self.formula(&title, &text)).transpose()?;
            }
            totals.push(PlannedTotal { title, aggregates: first..aggregates.len(), formula });
        }
        Ok((aggregates, totals))
    }

    /// Each group's column, or else the name of the variable that has its label.
    fn add_groups(
        &mut self,
        goal: &mut GoalText,
    ) -> Result<Vec<Result<usize, String>>, Diagnostic> {
        let mut groups = Vec::new();
        for text in &self.job.groups {
            groups.push(match self.column_named(text)? {
                Some(column) => Ok(column),
                None => match self.part("--by", text)? {
                    (name, read) if read.term.term().is_var() => Err(name),
                    (test, read) if self.is_test(&read) => {
                        Err(format!("__{}", goal.add_truth_value(&test)))
                    }
                    (expression, _) => Err(format!("__{}", goal.add_expression(&expression))),
                },
            });
        }
        Ok(groups)
    }

    pub(super) fn plan(&mut self) -> Result<Plan, Diagnostic> {
        let mut goal = GoalText::default();
        self.add_queries(&mut goal)?;
        let query_expressions = goal.expressions.len();
        let (mut aggregates, totals) = self.add_totals(&mut goal)?;
        let group_labels = self.add_groups(&mut goal)?;
        let mut read = only_term(self.answerer, "-e", &format!("true{}", goal.text), false)?;
        self.external.bind(self.answerer, &mut read, true)?;
        let mut bindings = self.bind_columns(&mut read)?;
        self.check_lower_case_names(&mut read)?;
        let named_count = read.source_map.variables.len();
        let line = Line { engine: &mut self.answerer.engine, read: &mut read };
        Rewriter {
            line,
            columns: self.columns,
            bindings: &mut bindings,
            is_strict: self.job.is_strict,
            running_sums: 0,
            label_variables: Vec::new(),
        }
        .rewrite()?;
        self.check_lone_variables(&mut read)?;

        // A column that is only wanted as a text or a date is not read as a number, which could fail.
        let used = read.term.heap.variables(read.term.term());
        let source_map = &read.source_map;
        let is_used = |index: usize| used.contains(&Cell::var(source_map.variables[index].address));
        bindings.retain(|binding| is_used(binding.variable));
        let index_of =
            |name: &str| source_map.find(name).ok_or_else(|| no_such_column(name, self.columns));
        for (_, source) in &mut aggregates {
            if let Source::Variable(number) = source {
                *number = index_of(&format!("__{number}"))?;
            }
        }
        let mut groups = Vec::new();
        for (label, text) in group_labels.into_iter().zip(&self.job.groups) {
            groups.push(match label {
                Ok(column) => {
                    Grouping { label: Label::Column(column), title: self.columns.title(column) }
                }
                Err(name) => {
                    Grouping { label: Label::Variable(index_of(&name)?), title: text.clone() }
                }
            });
        }
        let mut added = Vec::new();
        let mut own_names = Vec::new();
        for (index, variable) in source_map.variables[..named_count].iter().enumerate() {
            let name = source_map.excerpt.slice(variable.name);
            match name.strip_prefix("__").and_then(|number| number.parse::<usize>().ok()) {
                _ if variable.is_given || name.starts_with('$') || !is_used(index) => {}
                Some(number) if (1..=query_expressions).contains(&number) => {
                    added.push((index, goal.expressions[number - 1].clone()))
                }
                Some(number) if (1..=goal.expressions.len()).contains(&number) => {}
                _ => {
                    own_names.push(name);
                    added.extend(is_shown(name).then(|| (index, name.to_owned())));
                }
            }
        }
        let mut outputs = match totals.is_empty() {
            true => added.iter().map(|(_, title)| title).collect::<Vec<_>>(),
            false => self.job.totals.iter().chain(&self.job.groups).collect(),
        }
        .into_iter();
        let is_test = !outputs.any(|text| {
            let mut tokens = self.answerer.engine.lexer().tokens(text);
            tokens.any(|token| own_names.contains(&&text[token.span.range()]))
        });

        compare_by_value(&mut self.answerer.engine, &mut read);
        guard_external_text(&self.answerer.engine, &mut read);
        let root = read.term.root;
        let prepared = self
            .answerer
            .engine
            .prepare(&mut read, root)
            .map_err(|thrown| self.answerer.wording().describe_unstarted(&thrown, &read))?;
        Ok(Plan {
            prepared,
            bindings,
            added,
            aggregates,
            totals,
            groups,
            is_test,
            is_trivial: goal.text.is_empty(),
        })
    }
}

impl Plan {
    /// The columns by whose amounts a summary row is told from data.
    pub fn summed_columns(&self, columns: &Columns) -> Vec<usize> {
        let is_numeric = |&column: &usize| {
            columns.profiles[column].has_numbers && !columns.profiles[column].has_dates
        };
        let mut summed = Vec::new();
        for (_, source) in &self.aggregates {
            match source {
                Source::Row => {}
                Source::Columns(terms) => summed.extend(terms.iter().map(|&(column, _)| column)),
                Source::Variable(_) => summed
                    .extend(self.bindings.iter().map(|binding| binding.column).filter(is_numeric)),
            }
        }
        if summed.is_empty() {
            summed.extend((0..columns.count).filter(is_numeric));
        }
        summed.sort_unstable();
        summed.dedup();
        summed
    }
}
