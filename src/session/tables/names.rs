//! Which column a name in a job means, and what to say if it means none.

use super::Job;
use crate::engine::Engine;
use crate::engine::help::closest;
use crate::session::wording::Diagnostic;
use crate::syntax::{Sign, Token, TokenKind};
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

/// The variables to which the queries give a value with `is`.
pub fn computed_names<'a>(engine: &Engine, job: &'a Job) -> Vec<&'a str> {
    let of_query = |text: &'a String| {
        let tokens: Vec<Token> =
            engine.lexer().tokens(text).filter(|it| !it.kind.is_layout()).collect();
        let is_result = |pair: &&[Token]| {
            pair[0].kind == TokenKind::Variable && &text[pair[1].span.range()] == "is"
        };
        tokens
            .windows(2)
            .filter(is_result)
            .map(|pair| &text[pair[0].span.range()])
            .collect::<Vec<_>>()
    };
    job.queries.iter().flat_map(of_query).collect()
}

/// The variables of a text, its words that have no case, and its runs of several words.
pub fn possible_titles<'a>(engine: &Engine, text: &'a str) -> Vec<&'a str> {
    let tokens: Vec<Token> =
        engine.lexer().tokens(text).filter(|it| !it.kind.is_layout()).collect();
    let spelled = |token: &Token| &text[token.span.range()];
    let is_operator = |word| {
        let notation = engine.notation();
        notation.atoms.find(word).is_some_and(|name| notation.operators.contains(name))
    };
    let is_word = |token: &Token| match token.kind {
        TokenKind::Variable => may_be_column(spelled(token)),
        TokenKind::Name => {
            spelled(token).starts_with(char::is_alphabetic) && !is_operator(spelled(token))
        }
        _ => false,
    };
    let words = tokens.iter().filter(|token| is_word(token)).map(spelled);
    let runs = tokens.split(|token| !is_word(token)).filter(|run| run.len() > 1);
    let phrases = runs.map(|run| &text[run[0].span.to(run[run.len() - 1].span).range()]);
    words.filter(|word| !word.starts_with(char::is_lowercase)).chain(phrases).collect()
}

/// The names by which a job may mean columns.
pub fn wanted_names<'a>(engine: &Engine, job: &'a Job) -> Vec<&'a str> {
    let computed = computed_names(engine, job);
    let titles = job.texts().flat_map(|text| possible_titles(engine, text));
    let whole = job.totals.iter().chain(&job.groups).map(String::as_str);
    titles.chain(whole).filter(|name| !computed.contains(&name.trim())).collect()
}

/// The texts and words of a job that only the right encoding would find in the file.
pub fn foreign_texts<'a>(engine: &Engine, job: &'a Job) -> Vec<&'a str> {
    /// A single accented letter would be found in almost any encoding.
    const MIN_BYTES: usize = 3;
    let tokens = job
        .texts()
        .flat_map(|text| engine.lexer().tokens(text).map(|token| &text[token.span.range()]));
    let texts = tokens.map(|token| token.trim_matches(['"', '\'']));
    texts
        .filter(|text| {
            !text.is_ascii() && text.len() >= MIN_BYTES && text.contains(char::is_alphabetic)
        })
        .collect()
}

/// The variable of the column that a mistyped name most likely meant.
pub fn near_column(name: &str, columns: &Columns) -> Option<String> {
    let variables: Vec<String> = (0..columns.count).map(|index| columns.variable(index)).collect();
    let lower: Vec<String> = variables.iter().map(|variable| variable.to_lowercase()).collect();
    let near =
        closest(&name.replace(' ', ""), lower.iter().map(String::as_str)).first().copied()?;
    variables.into_iter().zip(&lower).find(|(_, own)| *own == near).map(|(variable, _)| variable)
}
