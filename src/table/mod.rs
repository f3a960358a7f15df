//! Tables as people save them: their form, their rows, and their cells as numbers. Knows nothing
//! of terms or queries.

mod cell;
mod columns;
mod form;
mod rows;

pub use cell::{Amount, DecimalMark, MarkAmbiguity, MarkEvidence, is_number};
pub use columns::{Columns, folded};
pub use csv::StringRecord as Record;
pub use rows::{Row, RowDefect, Table, TableError};

/// What the user has settled; the rest is found from the file.
#[derive(Clone, Copy, Default)]
pub struct FormOptions {
    pub separator: Option<u8>,
    pub mark: Option<DecimalMark>,
    pub has_header: Option<bool>,
}

pub const MAX_CELL_BYTES: usize = 256 << 10;
pub const MAX_ROW_BYTES: usize = 1 << 20;
pub const MAX_COLUMNS: usize = 20_000;
