//! Columns as their header spells them. Each such name is replaced by the column's variable before a
//! text is read, unless the text has a meaning as it stands.

use std::ops::Range;

use super::filters::TEXT_PREDICATES;
use super::names::computed_names;
use super::planner::Planner;
use crate::engine::Inline;
use crate::session::calculator::Line;
use crate::session::reading::only_term;
use crate::sort::CompactSort;
use crate::syntax::is_alphanumeric;
use crate::table::Columns;
use crate::term::{Cell, Indicator, atom};

/// The functions of tables, and the aggregates, that are no functions elsewhere.
const TAKES_COLUMN: [&str; 5] = ["running", "previous", "year", "quarter", "month"];

impl Planner<'_> {
    pub(super) fn with_column_variables(&mut self, text: &str) -> String {
        let text = self.with_phrases_replaced(text);
        let Ok(mut read) = only_term(self.answerer, "", &text, false) else { return text };
        let lead = read.source_map.excerpt.lead;
        let start = text.len() - text.trim_start().len();
        let mut line = Line { engine: &mut self.answerer.engine, read: &mut read };
        line.localize_indexes();
        let mut words = Words { line, columns: self.columns }.columns_meant();
        words.compact_sort_by_key(|(span, _)| std::cmp::Reverse(span.start));
        let mut replaced = text.clone();
        for (span, column) in words {
            let spelled = &read.source_map.excerpt.text[lead..][span.clone()];
            let place = start + span.start..start + span.end;
            if text.get(place.clone()) == Some(spelled) {
                replaced.replace_range(place, &self.columns.variable(column));
            }
        }
        replaced
    }

    /// Whether a title is a formula of other things, as `Credit - Debit` is beside those two columns.
    fn has_own_meaning(&mut self, title: &str) -> bool {
        let Ok(read) = only_term(self.answerer, "", title, false) else { return false };
        let engine = &self.answerer.engine;
        let computed = computed_names(engine, self.job);
        let has_value = |name| self.columns.find(name).len() == 1 || computed.contains(&name);
        let variables = &read.source_map.variables;
        let mut symbols = read.term.heap.subterms(read.term.term()).filter_map(Cell::indicator);
        variables.iter().all(|it| has_value(read.source_map.excerpt.slice(it.name)))
            && symbols.all(|found| engine.definitions().is_function(found))
    }

    /// Replaces the titles that have several tokens, such as `Credit Amount` or `Amount (EUR)`.
    fn with_phrases_replaced(&mut self, text: &str) -> String {
        let lower = text.to_ascii_lowercase();
        let mut phrases = Vec::new();
        for (column, name) in self.columns.names.iter().enumerate() {
            let title = name.trim();
            let first_token = self.answerer.engine.lexer().first(title);
            if first_token.is_some_and(|(_, length)| length < title.len())
                && title.contains(char::is_alphabetic)
                && lower.contains(&title.to_ascii_lowercase())
                && !self.has_own_meaning(title)
                && self.columns.named(title) == [column]
            {
                phrases.push((title.to_ascii_lowercase(), column));
            }
        }
        phrases.compact_sort_by_key(|(title, _)| std::cmp::Reverse(title.len()));
        let mut replaced = String::new();
        let mut position = 0;
        while let Some((_, token_length)) = self.answerer.engine.lexer().first(&text[position..]) {
            let is_here = |(title, _): &&(String, usize)| {
                let rest = lower[position..].strip_prefix(title);
                rest.is_some_and(|rest| !rest.starts_with(is_alphanumeric))
            };
            if let Some((title, column)) = phrases.iter().find(is_here) {
                replaced += &self.columns.variable(*column);
                position += title.len();
            } else {
                replaced += &text[position..][..token_length];
                position += token_length;
            }
        }
        replaced
    }
}

/// The words of a text that have no capital, and so are atoms unless they are taken for columns.
struct Words<'a> {
    line: Line<'a>,
    columns: &'a Columns,
}

impl Words<'_> {
    /// The one column that the unquoted word at an address names, if it has no other value.
    fn column_at(&self, address: usize) -> Option<usize> {
        let name = self.line.written_atom(address)?;
        let word = self.line.spelled(address);
        let has_meaning = self.line.engine.definitions().is_function(Indicator::new(name, 0))
            || name.division_mode().is_some()
            || word == "count";
        match self.columns.named(word)[..] {
            [only] if word.starts_with(char::is_alphabetic) && !has_meaning => Some(only),
            _ => None,
        }
    }

    /// Whether the argument at `address` of the term at `parent` is wanted for its value.
    fn wants_value(&self, parent: usize, address: usize) -> bool {
        let line = &self.line;
        let term = line.heap()[parent];
        let Some(found) = term.indicator() else { return false };
        let name = line.name(found.name);
        let is_first = address == term.address();
        if line.is_equality(parent) {
            let other = if is_first { address + 1 } else { address - 1 };
            let has_numbers =
                |side| self.column_at(side).is_some_and(|it| self.columns.profiles[it].has_numbers);
            let is_text = line.heap()[other].is_var() || line.written_atom(other).is_some();
            return (is_first && !line.heap()[other].is_var())
                || !is_text
                || (has_numbers(address) && has_numbers(other));
        }
        match Inline::of_goal(term) {
            Some(Inline::Is) => !is_first,
            Some(Inline::Compare(_)) => true,
            _ if TEXT_PREDICATES.contains(&(name, found.arity)) => is_first,
            _ if matches!(name, "member" | "memberchk") => is_first,
            _ if found.name == atom::DOT => false,
            _ if line.engine.definitions().is_function(found) || TAKES_COLUMN.contains(&name) => {
                true
            }
            // A script without capitals has no other way to name a column.
            _ => !line.spelled(address).starts_with(char::is_lowercase),
        }
    }

    fn columns_meant(&self) -> Vec<(Range<usize>, usize)> {
        let root = self.line.read.term.root;
        let mut wanted = vec![root];
        for parent in self.line.addresses(root) {
            let arguments = self.line.heap()[parent].arguments();
            wanted.extend(arguments.filter(|&address| self.wants_value(parent, address)));
        }
        let placed = |address| Some((self.line.span(address).range(), self.column_at(address)?));
        wanted.into_iter().filter_map(placed).collect()
    }
}
