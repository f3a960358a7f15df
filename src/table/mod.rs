//! Tables as people save them: their form, their rows, and their cells as numbers. Knows nothing
//! of terms or queries.

mod cell;
mod columns;
mod currencies;
mod date;
mod encoding;
mod error;
mod form;
mod headers;
mod labels;
mod profile;
mod quotes;
mod row;
mod row_cases;
mod row_marks;
mod rows;
mod sides;
mod summary_rows;
mod sums;
mod text;

pub use cell::{
    Amount, DecimalMark, MarkAmbiguity, MarkEvidence, Side, is_empty, is_missing, is_number,
    unwrapped,
};
pub use columns::{Columns, folded};
pub use csv::StringRecord as Record;
pub use date::{Date, DateAmbiguity, DateOrder, is_date, read_date, without_time};
pub use error::{RowDefect, TableError};
pub use profile::ColumnProfile;
pub use row::{OwnedRow, Row};
pub use row_cases::Doubt;
pub use rows::Table;
pub use sides::SideWords;
pub use summary_rows::{Findings, SummaryRowFilter};

/// What the user has settled; the rest is found from the file.
#[derive(Clone, Copy, Default)]
pub struct FormOptions {
    pub separator: Option<u8>,
    pub mark: Option<DecimalMark>,
    pub has_header: Option<bool>,

    pub date_order: Option<DateOrder>,
}

pub const MAX_CELL_BYTES: usize = 256 << 10;
pub const MAX_ROW_BYTES: usize = 1 << 20;
pub const MAX_COLUMNS: usize = 20_000;
