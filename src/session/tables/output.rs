//! Values as cells, and the columns of later files under the heading of the first.

use crate::engine::Engine;
use crate::number::text;
use crate::session::wording::Diagnostic;
use crate::syntax::{NumberStyle, WriteOptions};
use crate::table::{Columns, DecimalMark, Record};
use crate::term::error::Exception;
use crate::term::{Cell, Heap};

/// The form of the table that comes out, which is that of the first file.
pub struct OutputForm {
    pub columns: Columns,
    pub separator: u8,
    pub mark: Option<DecimalMark>,
    pub needs_byte_order_mark: bool,
}

/// For each column of the first file, the column of that name in a later one.
pub struct Rearrangement(Vec<Option<usize>>);

impl Rearrangement {
    /// Refuses a file with a column that the heading has no place for.
    pub fn new(first: &Columns, later: &Columns, file: &str) -> Result<Self, Diagnostic> {
        let source = |index: usize| {
            if first.title(index) == later.title(index) && index < later.count {
                Some(index)
            } else {
                later.find(&first.title(index)).first().copied()
            }
        };
        let sources: Vec<Option<usize>> = (0..first.count).map(source).collect();
        match (0..later.count).find(|&index| !sources.contains(&Some(index))) {
            Some(extra) => {
                let error = Diagnostic::error(format!(
                    "{file} has a column {}, which the first file does not",
                    later.title(extra)
                ));
                Err(error.hint(["name the file with the most columns first"]))
            }
            None => Ok(Rearrangement(sources)),
        }
    }

    pub fn apply(&self, cells: &Record) -> Record {
        self.0
            .iter()
            .map(|source| source.and_then(|index| cells.get(index)).unwrap_or(""))
            .collect()
    }
}

/// Sets `out` to the text of a value as a cell.
#[inline]
pub fn write_cell(
    engine: &Engine,
    heap: &Heap,
    term: Cell,
    mark: Option<DecimalMark>,
    out: &mut String,
) -> Result<(), Exception> {
    out.clear();
    match term.as_decimal() {
        Some((coefficient, scale @ 0..=18))
            if engine.notation().answers == NumberStyle::LITERAL =>
        {
            text::write_word(out, coefficient, scale as usize)
        }
        _ if term.is_var() => {}
        _ => {
            let options =
                WriteOptions { quoted: term.is_compound(), is_answer: true, ..WriteOptions::PLAIN };
            engine.writer(heap).write(out, term, options)?;
        }
    }
    if mark == Some(DecimalMark::Comma)
        && term.is_number()
        && let Some(point) = out.find('.')
    {
        out.replace_range(point..=point, ",");
    }
    Ok(())
}
