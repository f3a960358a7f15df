//! What can be wrong with a table, or with one of its rows.

use std::io::{self};

/// Why a table, or the rest of it, cannot be read. A line counts from one.
#[derive(Debug)]
pub enum TableError {
    Unreadable(io::Error),
    Workbook,
    Binary,
    /// Each line could be one number, or two.
    CommasOpen,
    /// The first row could be a header with years in it.
    HeaderOpen,
    UnclosedQuote {
        line: u64,
    },
    TooLarge {
        line: u64,
    },
}

/// What is wrong with one row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RowDefect {
    /// It is short, and its cells do not fit their columns.
    Shifted,

    Long,
    /// A quoted cell goes on after its closing quote.
    StrayQuote,
}
