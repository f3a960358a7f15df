//! Quotes as exports really have them: left open, set off by a space, or not doubled within a cell.

use super::{Record, RowDefect, TableError};

/// Checks the quotes of a row, which the `csv` crate lets pass whatever they are like. One that is
/// left open would swallow the rows after it.
pub fn check_quotes(
    mut text: &str,
    separator: char,
    line: u64,
) -> Result<Option<RowDefect>, TableError> {
    loop {
        if let Some(quoted) = text.strip_prefix('"') {
            text = quoted;
            loop {
                (_, text) = text.split_once('"').ok_or(TableError::UnclosedQuote { line })?;
                let Some(rest) = text.strip_prefix('"') else { break };
                text = rest;
            }
            let is_blank = |c: char| c != separator && c.is_whitespace();
            if text
                .trim_start_matches(is_blank)
                .chars()
                .next()
                .is_some_and(|next| next != separator)
            {
                let spans_lines = quoted[..quoted.len() - text.len()].contains('\n');
                return if spans_lines {
                    Err(TableError::UnclosedQuote { line })
                } else {
                    Ok(Some(RowDefect::StrayQuote))
                };
            }
        }
        let Some((_, rest)) = text.split_once(separator) else { return Ok(None) };
        text = rest;
    }
}

/// Whether a cell's opening quote comes after a space, as in `a, "b, c"`. The `csv` crate takes such
/// a quote for a part of the cell.
pub fn has_spaced_quote(cells: &Record) -> bool {
    cells.iter().any(|cell| cell.starts_with(' ') && cell.trim_start_matches(' ').starts_with('"'))
}

/// The text of a quoted cell that starts `rest`, and what follows its closing quote. That is the
/// first quote which a separator or the end follows, with an even number of quotes before it.
fn quoted_cell(rest: &str, separator: char) -> Option<(&str, &str)> {
    let is_blank = |c: char| c != separator && c.is_whitespace();
    let mut closers = rest.match_indices('"').step_by(2);
    closers.find_map(|(end, _)| {
        let after = rest[end + 1..].trim_start_matches(is_blank);
        (after.is_empty() || after.starts_with(separator)).then_some((&rest[..end], after))
    })
}

/// Splits a row of one line again, allowing spaces before a quote and pairs of quotes within one.
pub fn split_leniently(text: &str, separator: char) -> Option<Record> {
    if text.contains('\n') {
        return None;
    }
    let mut cells = Record::new();
    let mut rest = Some(text);
    while let Some(text) = rest {
        let after = match text.trim_start_matches(' ').strip_prefix('"') {
            Some(quoted) => {
                let (cell, after) = quoted_cell(quoted, separator)?;
                cells.push_field(&cell.replace("\"\"", "\""));
                after
            }
            None => {
                let (cell, after) = text.split_at(text.find(separator).unwrap_or(text.len()));
                cells.push_field(cell);
                after
            }
        };
        rest = after.strip_prefix(separator);
    }
    Some(cells)
}
