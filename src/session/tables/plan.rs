//! A job's queries and totals as one goal, and what each of its variables stands for.

use super::Job;
use crate::engine::Engine;
use crate::engine::Prepared;
use crate::engine::help::closest;
use crate::session::answering::{Answerer, Listener, evaluated_variables, guard_external_text};
use crate::session::calculator::compare_by_value;
use crate::session::reading::{ExternalValues, only_term};
use crate::session::wording::Diagnostic;
use crate::syntax::Sign;
use crate::syntax::is_shown;
use crate::syntax::{TokenKind, is_alphanumeric};
use crate::table::Columns;
use crate::table::folded;
use crate::term::{Cell, atom};

/// How one job is run on each row. Variables are identified by their indexes in the goal.
pub struct Plan {
    pub prepared: Prepared,
    /// The variables that are bound to a cell, each with the index of its column.
    pub bound: Vec<(usize, usize)>,
    /// The variables that become new columns, each with its title.
    pub added: Vec<(usize, String)>,
    pub totals: Vec<(usize, String)>,
    pub groups: Vec<(Group, String)>,
}

#[derive(Clone, Copy)]
pub enum Group {
    Column(usize),
    Variable(usize),
}

/// `_Net` is the query's own, but a name with no capital, such as `_2024`, has no other spelling.
pub fn may_be_column(variable: &str) -> bool {
    variable.strip_prefix('_').is_none_or(|rest| {
        rest.starts_with(|c: char| c.is_alphanumeric() && !c.is_uppercase() && !c.is_lowercase())
    })
}

fn no_such_column(name: &str, columns: &Columns) -> Diagnostic {
    const LISTED: usize = 20;
    let variables: Vec<String> = (0..columns.count).map(|index| columns.variable(index)).collect();
    let lower: Vec<String> = variables.iter().map(|variable| variable.to_lowercase()).collect();
    let near = closest(name, lower.iter().map(String::as_str))
        .and_then(|near| lower.iter().position(|own| own == near));
    let listed = format!(
        "the columns are {}{}",
        variables[..variables.len().min(LISTED)].join(", "),
        if variables.len() > LISTED { ", …" } else { "" }
    );
    let header = columns
        .names
        .is_empty()
        .then(|| "if the first row is a header, say so with --header".into());
    let hints = near
        .map(|index| format!("did you mean {}?", variables[index]))
        .into_iter()
        .chain([listed])
        .chain(header);
    match columns.count {
        0 => Diagnostic::error(format!("there is no column {name}: the table is empty")),
        _ => Diagnostic::error(format!("there is no column {name}")).hint(hints),
    }
}

fn only_column(name: &str, columns: &Columns) -> Result<Option<usize>, Diagnostic> {
    match columns.find(name)[..] {
        [first, second, ..] => Err(Diagnostic::error(format!("two columns are called {name}"))
            .hint([format!("write C{} or C{}", first + 1, second + 1)])),
        ref found => Ok(found.first().copied()),
    }
}

/// `AreaM²` is the square of `AreaM`, unless a column has that whole name. It is then spelled `AreaM2`.
fn with_plain_column_names(engine: &Engine, text: &str, columns: &Columns) -> String {
    let mut plain = String::new();
    let mut variable_start = None;
    for token in engine.lexer().tokens(text) {
        let span = token.span.range();
        let is_part_of_name = token.kind == TokenKind::Sign(Sign::Superscript)
            && variable_start
                .is_some_and(|start| !columns.named(&text[start..span.end]).is_empty());
        match is_part_of_name {
            true => plain.extend(folded(&text[span.clone()])),
            false => plain.push_str(&text[span.clone()]),
        }
        variable_start = (token.kind == TokenKind::Variable).then_some(span.start);
    }
    plain
}

/// The names by which a job may mean columns.
pub fn wanted_names<'a>(engine: &Engine, job: &'a Job) -> Vec<&'a str> {
    let variables = job.queries.iter().chain(&job.totals).flat_map(|text| {
        let tokens = engine.lexer().tokens(text).filter(|token| token.kind == TokenKind::Variable);
        tokens.map(|token| &text[token.span.range()]).filter(|name| may_be_column(name))
    });
    variables.chain(job.totals.iter().chain(&job.groups).map(String::as_str)).collect()
}

/// Makes the plan for a job, once the table's columns are known.
pub struct Planner<'a> {
    pub answerer: &'a mut Answerer,
    pub external: &'a ExternalValues,
}

impl Planner<'_> {
    /// One option's text without its full stop, and whether it is an expression.
    fn part(
        &mut self,
        origin: &str,
        text: &str,
        listener: &mut dyn Listener,
    ) -> Result<(String, bool), Diagnostic> {
        let read = only_term(self.answerer, origin, text, false)?;
        if let Some(warning) = self.answerer.misreading(&read, false) {
            listener.diagnostic(warning);
        }
        let mut tokens = self.answerer.engine.lexer().tokens(text);
        let end = tokens
            .find(|token| token.kind == TokenKind::End)
            .map_or(text.len(), |end| end.span.range().start);
        Ok((
            text[..end].trim().into(),
            read.term.term().is_var() || self.answerer.engine.is_expression(read.term.term()),
        ))
    }

    /// The goal's text, and the titles of the expressions in it, whose values are `__1`, `__2` and so on.
    fn goal_text(
        &mut self,
        job: &Job,
        columns: &Columns,
        listener: &mut dyn Listener,
    ) -> Result<(String, Vec<String>), Diagnostic> {
        let mut goal = String::from("true");
        let mut titles = Vec::new();
        for (text, is_total) in job
            .queries
            .iter()
            .map(|text| (text, false))
            .chain(job.totals.iter().map(|text| (text, true)))
        {
            // A total may be a column's name as the header has it.
            let is_name = text.chars().all(|c| is_alphanumeric(c) || c == ' ')
                && !text.starts_with('_')
                || columns.names.iter().any(|name| name.trim() == text);
            let column = if is_total && is_name && !columns.named(text).is_empty() {
                only_column(text, columns)?
            } else {
                None
            };
            let (term, is_expression) = match column {
                Some(column) => (columns.variable(column), true),
                None => {
                    let text = with_plain_column_names(&self.answerer.engine, text, columns);
                    self.part(if is_total { "--total" } else { "-e" }, &text, listener)?
                }
            };
            if is_total || is_expression {
                titles.push(if column.is_some() { text.clone() } else { term.clone() });
                goal += &format!(", __{} is (\n{term}\n)", titles.len());
            } else {
                goal += &format!(", (\n{term}\n)");
            }
        }
        Ok((goal, titles))
    }

    pub(super) fn plan(
        &mut self,
        job: &Job,
        columns: &Columns,
        listener: &mut dyn Listener,
    ) -> Result<Plan, Diagnostic> {
        let (goal, titles) = self.goal_text(job, columns, listener)?;
        let mut read = only_term(self.answerer, "-e", &goal, false)?;
        self.external.bind(self.answerer, &mut read, true)?;
        let heap = &read.term.heap;
        let source_map = &mut read.source_map;
        let evaluated: Vec<Cell> = evaluated_variables(&self.answerer.engine, heap)
            .into_iter()
            .map(|address| heap[address])
            .collect();
        let occurrences = |own: Cell| heap.cells().iter().filter(|&&cell| cell == own).count() - 1;
        let is_computed = |own: Cell| {
            heap.cells().iter().any(|goal| goal.is(atom::IS, 2) && heap[goal.address()] == own)
        };
        let mut bound = Vec::new();
        let mut added = Vec::new();
        let mut totals = Vec::new();
        for (index, variable) in source_map.variables.iter_mut().enumerate() {
            let name = source_map.excerpt.slice(variable.name);
            let own = Cell::var(variable.address);
            let column = if may_be_column(name) && !name.starts_with('$') {
                only_column(name, columns)?
            } else {
                None
            };
            let expression = name
                .strip_prefix("__")
                .and_then(|number| number.parse::<usize>().ok())
                .filter(|number| (1..=titles.len()).contains(number));
            match (column, expression) {
                (Some(_), _) if variable.is_given => {
                    return Err(Diagnostic::error(format!(
                        "{name} is both a column and given by --let"
                    )));
                }
                _ if variable.is_given || name.starts_with('$') => {}
                (Some(column), _) => {
                    if is_computed(own) {
                        let warning = Diagnostic::warning(format!(
                            "{name} is a column already, so `{name} is` compares with it, and drops the rows that differ"
                        ));
                        listener.diagnostic(warning.hint(["for a new column, use a new name"]));
                    }
                    variable.is_given = true;
                    bound.push((index, column));
                }
                (_, Some(number)) if number + job.totals.len() > titles.len() => {
                    totals.push((index, titles[number - 1].clone()))
                }
                (_, Some(number)) => added.push((index, titles[number - 1].clone())),
                // No column or goal could give this variable a value.
                _ if evaluated.iter().filter(|&&cell| cell == own).count() == occurrences(own) => {
                    return Err(no_such_column(name, columns));
                }
                _ if is_shown(name) => added.push((index, name.into())),
                _ => {}
            }
        }
        let group = |name: &String| {
            let computed = || source_map.find(name);
            match only_column(name, columns)? {
                Some(column) => Ok((Group::Column(column), columns.title(column))),
                None => computed()
                    .map(|index| (Group::Variable(index), name.clone()))
                    .ok_or_else(|| no_such_column(name, columns)),
            }
        };
        let groups = job.groups.iter().map(group).collect::<Result<_, _>>()?;
        compare_by_value(&mut self.answerer.engine, &mut read);
        guard_external_text(&self.answerer.engine, &mut read);
        let root = read.term.root;
        let prepared = self
            .answerer
            .engine
            .prepare(&mut read, root)
            .map_err(|thrown| self.answerer.wording().describe_unstarted(&thrown, &read))?;
        Ok(Plan { prepared, bound, added, totals, groups })
    }
}
