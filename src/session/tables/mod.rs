//! A query run over the rows of a table.

mod aggregates;
mod cells;
mod dates;
mod filters;
mod further;
mod goal;
mod names;
mod output;
mod plan;
mod planner;
mod previous;
mod report;
mod rows;
mod run;
mod signs;
mod spelling;
mod totals;
mod variables;
mod warnings;

pub use run::{TableFile, run};

use crate::session::answering::Listener;
use crate::table::{FormOptions, Record};

/// What to do with a table.
#[derive(Default)]
pub struct Job {
    pub choices: FormOptions,
    pub encoding: Option<&'static encoding_rs::Encoding>,
    pub queries: Vec<String>,
    pub totals: Vec<String>,
    pub groups: Vec<String>,
    /// What an empty cell stands for.
    pub empty: Option<String>,
    /// Whether to leave out no row, and to refuse empty cells.
    pub is_strict: bool,
}

impl Job {
    fn texts(&self) -> impl Iterator<Item = &String> {
        self.queries.iter().chain(&self.totals).chain(&self.groups)
    }
}

/// How the table that comes out begins.
pub struct Heading {
    pub titles: Vec<String>,
    /// Whether the titles are a row of their own.
    pub is_shown: bool,
    /// Whether there is to be one number and nothing else.
    pub is_bare: bool,
    pub separator: u8,
    pub needs_byte_order_mark: bool,
}

/// A row that comes out: cells of the file, and new ones.
pub struct OutputRow<'a> {
    pub copied: &'a Record,
    /// The copied cells as the file has them, if that is just them with separators between.
    pub text: Option<&'a str>,
    /// The columns that the file should have.
    pub width: usize,
    pub added: &'a Record,
}

impl OutputRow<'_> {
    /// The new cells keep their columns even in a row that is short or long.
    pub fn cells(&self) -> impl Iterator<Item = &str> {
        let copied = (0..self.width).map(|index| self.copied.get(index).unwrap_or(""));
        let last = self.copied.len()
            - self.copied.iter().rev().take_while(|cell| cell.trim().is_empty()).count();
        copied.chain(self.added).chain(self.copied.iter().take(last).skip(self.width))
    }
}

/// Takes a table, beside the messages and output that any listener does.
pub trait TableListener: Listener {
    /// Whether new numbers get the file's decimal mark.
    fn keeps_mark(&self) -> bool;
    fn heading(&mut self, heading: Heading);
    fn line(&mut self, line: &OutputRow);
    /// Now and then, the rows read so far.
    fn progress(&mut self, rows: u64);
    /// At the end, how many rows have passed and how many have not.
    fn tally(&mut self, counted: u64, left_out: u64);
}
