//! `csv_read_file/2,3`: a table as a list of terms.

use std::io::ErrorKind;

use super::files::Files;
use crate::engine::{Engine, TableRequest};
use crate::session::wording::Diagnostic;
use crate::session::wording::table::{RowLocation, refusal};
use crate::table::{FormOptions, RowDefect, Table, TableError};
use crate::term::error::{Cause, Exception, Formal, Object};
use crate::term::{Cell, Heap, Snapshot};

pub fn read(
    engine: &mut Engine,
    files: &Files,
    request: &TableRequest,
) -> Result<Snapshot, Exception> {
    let file = &request.file;
    let unreadable = |why: Diagnostic| {
        let place = why.line().map(|line| (file.clone(), line));
        let cause = Cause::Reported { place, message: why.message().into() };
        Exception::from(Formal::Syntax("csv")).because(cause)
    };
    let refused = |why: TableError| unreadable(refusal(file, &why));
    let culprit = Cell::from(engine.intern(file));
    let functor = engine.intern(&request.functor);
    let path = files.locate(file, culprit)?;
    // A browser has no files. Saying so here keeps the reader of tables out of the playground.
    if cfg!(all(target_family = "wasm", target_os = "unknown")) {
        return Err(refused(TableError::Unreadable(ErrorKind::Unsupported.into())));
    }
    let input = files.open(&path, &engine.cx().signal).map_err(|error| match error.kind() {
        ErrorKind::NotFound => Formal::Existence(Object::SourceSink, culprit.into()).into(),
        _ => refused(TableError::Unreadable(error)),
    })?;
    // The header is one of the rows.
    let form = FormOptions { has_header: Some(false), ..request.form };
    let mut table = Table::open(Box::new(input), form, &[]).map_err(refused)?;

    let mut heap = Heap::default();
    let mut rows = Vec::new();
    let mut cells = Vec::new();
    while let Some((row, marks, columns)) = table.next_row().map_err(refused)? {
        let place = RowLocation { file, row: &row, columns };
        if row.defect == Some(RowDefect::StrayQuote) {
            return Err(unreadable(place.defect(RowDefect::StrayQuote)));
        }
        let has_more = row.cells.iter().skip(columns.count).any(|cell| !cell.trim().is_empty());
        let width = if has_more { row.cells.len() } else { columns.count };
        for (column, text) in row.cells.iter().take(width).enumerate() {
            let name = if request.strips { text.trim() } else { text };
            if !request.converts {
                cells.push(engine.intern(name).into());
                continue;
            }
            let amount = marks.read(text).map_err(|ambiguity| {
                let why = place.ambiguity(ambiguity, column);
                let message =
                    format!("{}; the option decimal_mark(Char) settles it", why.message());
                unreadable(place.mark(why.reworded(message), None))
            })?;
            cells.push(match amount {
                Some(amount) => heap.number(amount.number),
                None => engine.intern(name).into(),
            });
        }
        rows.push(heap.compound(functor, &cells));
        cells.clear();
        engine.cx().signal.check()?;
        // The list is copied once more, when the built-in takes it.
        engine.reserve(2 * heap.bytes() + 5 * size_of_val(&rows[..]))?;
    }
    let list = heap.list(&rows);
    Ok(Snapshot { constraints: None, root: heap.push(list), heap })
}
