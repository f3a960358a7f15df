//! Makes the plan for a job from the texts of its options.

use super::Job;
use super::aggregates::{AggregateCall, aggregate_calls};
use super::cells::Binding;
use super::filters::{Rewriter, terms_of_sum};
use super::goal::{GoalBuilder, add_unnamed_variable};
use super::names::{
    may_be_column, no_such_column, only_column, possible_titles, with_plain_column_names,
};
use super::plan::{
    Aggregate, ComparedText, Grouping, Label, Plan, PlannedTotal, Source, TotalFormula,
};
use super::totals::AggregateKind;
use crate::session::answering::{Answerer, Listener, as_evaluation, guard_external_text};
use crate::session::calculator::{Line, compare_by_value};
use crate::session::reading::{ExternalValues, only_term};
use crate::session::wording::Diagnostic;
use crate::sort::CompactSort;
use crate::syntax::{ReadTerm, TokenKind, is_alphanumeric, is_shown};
use crate::table::Columns;
use crate::term::Cell;

/// Makes the plan for a job, once the table's columns are known.
pub struct Planner<'a> {
    pub answerer: &'a mut Answerer,
    pub external: &'a ExternalValues,
    pub job: &'a Job,
    pub columns: &'a Columns,
    pub listener: &'a mut dyn Listener,
}

/// A variable of the goal, by its index, with the title of its column.
type NewColumn = (usize, String);

/// The text of one option.
struct Part {
    /// As it was typed, without its full stop.
    title: String,
    /// The same with a variable for each column.
    text: String,
    read: ReadTerm,
}

/// What a `--by` stands for, before the goal has all its variables.
enum GroupKey {
    Known(Label),
    Named(String),
}

impl Planner<'_> {
    fn part(&mut self, origin: &str, typed: &str) -> Result<Part, Diagnostic> {
        let plain = with_plain_column_names(&self.answerer.engine, typed, self.columns);
        let text = self.with_column_variables(&plain);
        let mut read = only_term(self.answerer, origin, &text, false).map_err(|error| {
            let titles = possible_titles(&self.answerer.engine, &text);
            let is_unknown = |title: &&str| {
                title.contains(' ')
                    && title.split(' ').all(|word| self.columns.find(word).is_empty())
            };
            titles
                .into_iter()
                .find(is_unknown)
                .map_or(error, |title| no_such_column(title, self.columns))
        })?;
        Line { engine: &mut self.answerer.engine, read: &mut read }.localize_indexes();
        if let Some(warning) = self.answerer.misreading(&read, false) {
            self.listener.diagnostic(warning);
        }
        let stop =
            self.answerer.engine.lexer().tokens(&text).find(|token| token.kind == TokenKind::End);
        let end = stop.map_or(text.len(), |stop| stop.span.range().start);
        let title = if text == plain { text[..end].trim() } else { typed.trim() };
        Ok(Part { title: title.into(), text: text[..end].trim().into(), read })
    }

    /// The column that the text of `--total` or `--by` names as the header has it. A text that can only
    /// be a name gets the list of columns, and not a syntax error.
    fn column_named(&mut self, text: &str) -> Result<Option<usize>, Diagnostic> {
        let is_title = self.columns.names.iter().any(|name| name.trim() == text.trim());
        let is_words =
            text.chars().all(|c| is_alphanumeric(c) || c == ' ') && !text.starts_with('_');
        let formula = self.with_column_variables(text);
        let read = only_term(self.answerer, "", &formula, false).ok();
        // Names match whatever their punctuation, which must not swallow a minus.
        let is_unreadable_name = read.is_none() && !text.trim_start().starts_with('-');
        if (is_title || is_words || is_unreadable_name)
            && let Some(column) = only_column(text, self.columns)?
        {
            return Ok(Some(column));
        }
        if formula != text && read.as_ref().is_some_and(|read| read.term.term().is_var()) {
            return only_column(&formula, self.columns);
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

    /// Returns the columns for the queries that are expressions.
    fn add_queries(&mut self, goal: &mut GoalBuilder) -> Result<Vec<NewColumn>, Diagnostic> {
        let mut values = Vec::new();
        for text in &self.job.queries {
            let Part { title, mut read, .. } = self.part("-e", text)?;
            let engine = &mut self.answerer.engine;
            let whole = read.term.term();
            let is_table_function = whole.indicator().is_some_and(|found| {
                let name = engine.notation().atoms.name(found.name);
                matches!(
                    (name, found.arity),
                    ("year" | "quarter" | "month" | "running" | "previous", 1) | ("days", 2)
                ) && !engine.definitions().is_user_predicate(found)
            });
            if whole.is_var() || engine.definitions().is_expression(whole) || is_table_function {
                values.push((goal.add_expression(&read), title));
                continue;
            }
            goal.add_goal(&read);
            // An error in the shape of the goal must quote it as it was typed.
            let root = read.term.root;
            match engine.prepare(&mut read, root) {
                Ok(prepared) => drop(engine.release(prepared)),
                Err(thrown) => {
                    return Err(self.answerer.wording().describe_unstarted(&thrown, &read));
                }
            }
        }
        Ok(values)
    }

    /// Where an aggregate of this expression gets its values.
    fn source(&mut self, text: &str, goal: &mut GoalBuilder) -> Result<Source, Diagnostic> {
        if text.is_empty() {
            return Ok(Source::Row);
        }
        if let Some(column) = self.column_named(text)? {
            return Ok(Source::Columns(vec![(column, false)]));
        }
        let written = self.part("--total", text)?.read;
        let mut read = written.clone();
        self.external.bind(self.answerer, &mut read, true)?;
        let line = Line { engine: &mut self.answerer.engine, read: &mut read };
        let mut terms = Vec::new();
        for (address, is_negated) in terms_of_sum(&line, line.read.term.root) {
            let name =
                line.variable_name(line.heap().get(address)).filter(|name| may_be_column(name));
            match name.map(|name| only_column(name, self.columns)).transpose()?.flatten() {
                Some(column) => terms.push((column, is_negated)),
                None => return Ok(Source::Variable(goal.add_expression(&written))),
            }
        }
        Ok(Source::Columns(terms))
    }

    /// The formula around the aggregates of a total, unless the total is just one of them.
    fn formula(
        &mut self,
        title: &str,
        calls: &[AggregateCall],
    ) -> Result<Option<TotalFormula>, Diagnostic> {
        let mut read = only_term(self.answerer, "--total", title, false)?;
        Line { engine: &mut self.answerer.engine, read: &mut read }.localize_indexes();
        self.external.bind(self.answerer, &mut read, true)?;
        let first_aggregate = read.source_map.variables.len();
        let line = Line { engine: &mut self.answerer.engine, read: &mut read };
        let parts = line.addresses(line.read.term.root);
        for call in calls {
            let start = line.read.source_map.excerpt.lead;
            let is_the_call = |&address: &usize| {
                let name = line.heap()[address].indicator().map(|found| line.name(found.name));
                start + line.span(address).range().start == call.name.range().start
                    && name.and_then(AggregateKind::named) == Some(call.kind)
            };
            let address = parts.iter().copied().find(is_the_call);
            if address == Some(line.read.term.root) {
                return Ok(None);
            }
            let index = add_unnamed_variable(line.read);
            if let Some(address) = address {
                line.read.term.heap[address] =
                    Cell::var(line.read.source_map.variables[index].address);
            }
        }
        let left_over = read.term.heap.variables(read.term.term());
        let named = &read.source_map.variables[..first_aggregate];
        if let Some(variable) =
            named.iter().find(|it| !it.is_given && left_over.contains(&Cell::var(it.address)))
        {
            let name = read.source_map.excerpt.slice(variable.name);
            let error = Diagnostic::error(format!(
                "in the total {title}, {name} stands outside any sum or the like"
            ));
            return Err(error
                .hint([format!("write sum({name}), or mean, median, min, max or stdev of it")]));
        }
        compare_by_value(&mut self.answerer.engine, &mut read);
        let root = read.term.root;
        as_evaluation(&mut read, root);
        guard_external_text(&self.answerer.engine, &mut read);
        Ok(Some(TotalFormula { goal: read, first_aggregate }))
    }

    /// The least and the greatest of a column of dates go by the calendar.
    fn with_dates(&self, aggregate: Aggregate) -> Aggregate {
        let (kind @ (AggregateKind::Min | AggregateKind::Max), Source::Columns(terms)) = &aggregate
        else {
            return aggregate;
        };
        match terms[..] {
            [(column, false)]
                if self.columns.profiles[column].has_dates
                    && !self.columns.profiles[column].has_numbers =>
            {
                let kind = if *kind == AggregateKind::Min {
                    AggregateKind::Earliest
                } else {
                    AggregateKind::Latest
                };
                (kind, Source::Date(column))
            }
            _ => aggregate,
        }
    }

    fn add_totals(
        &mut self,
        goal: &mut GoalBuilder,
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
                let part = self.part("--total", text)?;
                title = part.title;
                let calls = aggregate_calls(&self.answerer.engine, &part.text, &self.job.queries);
                for call in &calls {
                    let source = self.source(call.argument, goal)?;
                    aggregates.push(self.with_dates((call.kind, source)));
                }
                if calls.is_empty() {
                    aggregates.push((AggregateKind::Sum, self.source(&part.text, goal)?));
                } else {
                    formula = self.formula(&part.text, &calls)?;
                }
            }
            totals.push(PlannedTotal { title, aggregates: first..aggregates.len(), formula });
        }
        Ok((aggregates, totals))
    }

    fn add_group(&mut self, text: &str, goal: &mut GoalBuilder) -> Result<GroupKey, Diagnostic> {
        if let Some(column) = self.column_named(text)? {
            return Ok(GroupKey::Known(Label::Column(column)));
        }
        let Part { text, read, .. } = self.part("--by", text)?;
        if read.term.term().is_var() {
            return Ok(GroupKey::Named(text));
        }
        let helper = self.answerer.engine.intern("$category");
        let definitions = self.answerer.engine.definitions();
        let is_users = |found| {
            definitions.is_user_function(found)
                && !definitions.is_named(found)
                && definitions.function(found).is_none()
        };
        let variable = if self.is_test(&read) {
            goal.add_truth_value(&read)
        } else if read.term.term().indicator().is_some_and(is_users) {
            goal.add_call(&read, helper, |argument| {
                argument.indicator().is_some_and(|found| definitions.is_function(found))
            })
        } else {
            goal.add_expression(&read)
        };
        Ok(GroupKey::Known(Label::Variable(variable)))
    }

    fn grouping(&self, key: GroupKey, text: &str, goal: &ReadTerm) -> Result<Grouping, Diagnostic> {
        let label = match key {
            GroupKey::Known(label) => label,
            GroupKey::Named(name) => {
                let index = goal.source_map.find(&name);
                Label::Variable(index.ok_or_else(|| no_such_column(&name, self.columns))?)
            }
        };
        let title = match label {
            Label::Column(column) => self.columns.title(column),
            Label::Variable(_) => text.into(),
        };
        Ok(Grouping { label, title })
    }

    /// Makes the goal's filters do what they appear to, and tells which variables get cells.
    fn bind_and_rewrite(
        &mut self,
        goal: &mut ReadTerm,
    ) -> Result<(Vec<Binding>, Vec<ComparedText>), Diagnostic> {
        self.external.bind(self.answerer, goal, true)?;
        let mut bindings = self.bind_columns(goal)?;

        let mut rewriter = Rewriter {
            line: Line { engine: &mut self.answerer.engine, read: goal },
            columns: self.columns,
            bindings: &mut bindings,
            is_strict: self.job.is_strict,
            running_sums: 0,
            previous_values: Vec::new(),
            compared_texts: Vec::new(),
            label_variables: Vec::new(),
        };
        rewriter.rewrite()?;
        let compared_texts = rewriter.compared_texts;
        self.check_lone_variables(goal)?;
        Ok((bindings, compared_texts))
    }

    /// Whether any of the texts has one of these variables.
    fn mentions<'t>(&self, mut texts: impl Iterator<Item = &'t String>, names: &[&str]) -> bool {
        texts.any(|text| {
            let mut tokens = self.answerer.engine.lexer().tokens(text);
            tokens.any(|token| names.contains(&&text[token.span.range()]))
        })
    }

    pub(super) fn plan(&mut self) -> Result<Plan, Diagnostic> {
        let job = self.job;
        let mut goal = GoalBuilder::default();
        let mut added = self.add_queries(&mut goal)?;
        let (aggregates, totals) = self.add_totals(&mut goal)?;
        let keys = job.groups.iter().map(|text| self.add_group(text, &mut goal));
        let keys = keys.collect::<Result<Vec<_>, _>>()?;
        let is_trivial = goal.is_empty();
        let mut read = goal.finish();
        let written_count = read.source_map.variables.len();
        let (mut bindings, compared_texts) = self.bind_and_rewrite(&mut read)?;
        let groups =
            keys.into_iter().zip(&job.groups).map(|(key, text)| self.grouping(key, text, &read));
        let groups = groups.collect::<Result<_, _>>()?;

        // A column that is only wanted as a text or a date is not read as a number, which could fail.
        let used = read.term.heap.variables(read.term.term());
        let source_map = &read.source_map;
        let is_used = |index: usize| used.contains(&Cell::var(source_map.variables[index].address));
        bindings.retain(|binding| is_used(binding.variable));
        added.retain(|&(index, _)| is_used(index));

        let mut own_names = Vec::new();
        for (index, variable) in source_map.variables[..written_count].iter().enumerate() {
            let name = source_map.excerpt.slice(variable.name);
            if variable.is_given || name.is_empty() || name.starts_with('$') || !is_used(index) {
                continue;
            }
            own_names.push(name);
            if is_shown(name) {
                added.push((index, name.into()));
            }
        }
        added.compact_sort_by_key(|&(index, _)| index);
        let shows_own_variables = if totals.is_empty() {
            self.mentions(added.iter().map(|(_, title)| title), &own_names)
        } else {
            self.mentions(job.totals.iter().chain(&job.groups), &own_names)
        };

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
            compared_texts,
            added,
            aggregates,
            totals,
            groups,
            is_test: !shows_own_variables,
            is_trivial,
        })
    }
}
