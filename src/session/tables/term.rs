//! `csv_read_file/2,3`: a table as a list of terms.

use std::io::{BufReader, ErrorKind};

use super::messages::{RowLocation, refusal};
use crate::session::{Diagnostic, Session, open};
use crate::table::{FormOptions, RowDefect, Table, TableError};
use crate::term::error::{Exception, Formal, Object};
use crate::term::{Cell, Heap, Snapshot};

impl Session {
    pub(in crate::session) fn table_term(
        &mut self,
        file: &str,
        choices: FormOptions,
        functor: &str,
        converts: bool,
    ) -> Result<Snapshot, Exception> {
        let unreadable = |why: Diagnostic| {
            let line = why.line().map_or(String::new(), |line| format!("{file}:{line}: "));
            Exception::from(Formal::Syntax("csv")).because(format!("{line}{}", why.message()))
        };
        let refused = |why: TableError| unreadable(refusal(file, &why));
        let atoms = &mut self.engine.settings().0.atoms;
        let (culprit, functor) = (Cell::from(atoms.intern(file)), atoms.intern(functor));
        let input = self.locate(file, culprit).and_then(|path| {
            open(&path).map_err(|error| match error.kind() {
                ErrorKind::NotFound => Formal::Existence(Object::SourceSink, culprit.into()).into(),
                _ => refused(TableError::Unreadable(error)),
            })
        })?;
        // The header is one of the rows.
        let choices = FormOptions { has_header: Some(false), ..choices };
        let mut table = Table::open(BufReader::new(input), choices, &[]).map_err(refused)?;
        let (mut heap, mut rows, mut cells) = (Heap::default(), Vec::new(), Vec::new());
        while let Some((row, marks, columns)) = table.next_row().map_err(refused)? {
            let place = RowLocation { file, row: &row, columns };
            if row.defect == Some(RowDefect::StrayQuote) {
                return Err(unreadable(place.defect(RowDefect::StrayQuote)));
            }
            let width = if row.defect.is_some() { row.cells.len() } else { columns.count };
            for (column, text) in row.cells.iter().take(width).enumerate() {
                let doubted = |ambiguity| {
                    let why = place.ambiguity(ambiguity, column);
                    unreadable(place.mark(
                        why.reworded(format!(
                            "{}; the option decimal_mark(Char) settles it",
                            why.message()
                        )),
                        None,
                    ))
                };
                cells.push(
                    match if converts { marks.read(text).map_err(doubted)? } else { None } {
                        Some(amount) => heap.number(amount.number),
                        None => self
                            .engine
                            .settings()
                            .0
                            .atoms
                            .intern(if converts { text.trim() } else { text })
                            .into(),
                    },
                );
            }
            rows.push(heap.compound(functor, &cells));
            cells.clear();
            self.engine.cx().signal.check()?;
            self.engine.reserve(2 * heap.bytes() + 5 * size_of_val(&rows[..]))?;
        }
        let list = heap.list(&rows);
        Ok(Snapshot { root: heap.push(list), heap })
    }
}
