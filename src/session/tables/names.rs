//! Which column a name in a job means, and what to say if it means none.

use super::Job;
use crate::engine::Engine;
use crate::engine::help::closest;
use crate::session::wording::Diagnostic;
use crate::syntax::{Sign, TokenKind};
use crate::table::{Columns, folded};

/// `_Net` is the query's own, but a name with no capital, such as `_2024`, has no other spelling.
pub fn may_be_column(variable: &str) -> bool {
    variable.strip_prefix('_').is_none_or(|rest| {
        rest.starts_with(|c: char| c.is_alphanumeric() && !c.is_uppercase() && !c.is_lowercase())
    })
}

pub fn no_such_column(name: &str, columns: &Columns) -> Diagnostic {
    const LISTED: usize = 20;
    let variables: Vec<String> = (0..columns.count).map(|index| columns.variable(index)).collect();
    let listed = format!(
        "the columns are {}{}",
        variables[..variables.len().min(LISTED)].join(", "),
        if variables.len() > LISTED { ", …" } else { "" }
    );
    let header = columns
        .names
        .is_empty()
        .then(|| "if the first row is a header, say so with --header".into());
    let hints = near_column(name, columns)
        .map(|near| format!("did you mean {near}?"))
        .into_iter()
        .chain([listed])
        .chain(header);
    match columns.count {
        0 => Diagnostic::error(format!("there is no column {name}: the table is empty")),
        _ => Diagnostic::error(format!("there is no column {name}")).hint(hints),
    }
}

pub fn only_column(name: &str, columns: &Columns) -> Result<Option<usize>, Diagnostic> {
    match columns.find(name)[..] {
        [first, second, ..] => Err(Diagnostic::error(format!("two columns are called {name}"))
            .hint([format!("write C{} or C{}", first + 1, second + 1)])),
        ref found => Ok(found.first().copied()),
    }
}

/// `AreaM²` is the square of `AreaM`, unless a column has that whole name. It is then spelled `AreaM2`.
pub fn with_plain_column_names(engine: &Engine, text: &str, columns: &Columns) -> String {
    let mut plain = String::new();
    let mut variable_start = None;
    for token in engine.lexer().tokens(text) {
        let span = token.span.range();
        let is_part_of_name = token.kind == TokenKind::Sign(Sign::Superscript)
            && variable_start
                .is_some_and(|start| !columns.named(&text[start..span.end]).is_empty());
        if is_part_of_name {
            plain.extend(folded(&text[span.clone()]))
        } else {
            plain.push_str(&text[span.clone()])
        }
        variable_start = (token.kind == TokenKind::Variable).then_some(span.start);
    }
    plain
}

/// The names by which a job may mean columns.
pub fn wanted_names<'a>(engine: &Engine, job: &'a Job) -> Vec<&'a str> {
    let variables = job.queries.iter().chain(&job.totals).chain(&job.groups).flat_map(|text| {
        let tokens = engine.lexer().tokens(text).filter(|token| token.kind == TokenKind::Variable);
        tokens.map(|token| &text[token.span.range()]).filter(|name| may_be_column(name))
    });
    variables.chain(job.totals.iter().chain(&job.groups).map(String::as_str)).collect()
}

/// The variable of the column that a mistyped name most likely meant.
pub fn near_column(name: &str, columns: &Columns) -> Option<String> {
    let variables: Vec<String> = (0..columns.count).map(|index| columns.variable(index)).collect();
    let lower: Vec<String> = variables.iter().map(|variable| variable.to_lowercase()).collect();
    let near =
        closest(&name.replace(' ', ""), lower.iter().map(String::as_str)).first().copied()?;
    variables.into_iter().zip(&lower).find(|(_, own)| *own == near).map(|(variable, _)| variable)
}
