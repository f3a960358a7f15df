//! `--csv`: a table out, as CSV, as JSON, or aligned for a terminal.

mod aligned;
mod progress;

use std::io::{self, BufReader, Read, Write};
use std::ops::ControlFlow::{self};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use self::aligned::Aligned;
use self::progress::ProgressBar;
use super::blocking::Blocking;
use super::output::Output;
use crate::session::tables::{Heading, Job, OutputRow, TableFile, TableListener};
use crate::session::{
    Abort, Diagnostic, Ending, Listener, Session, Severity, Solution, Value, open, unreadable,
};
use crate::table::{Record, is_number};

pub struct TableStyle {
    pub json: bool,
    /// Leaves cells that a spreadsheet would run as they are.
    pub verbatim: bool,
}

enum Layout {
    Delimited(u8),
    Bare,
    /// Holds the keys of each row's object, already quoted.
    Json(Vec<String>),
    Aligned(Aligned),
}

struct TablePrinter<'a> {
    output: &'a mut Output,
    style: TableStyle,
    layout: Layout,
    progress: ProgressBar,
    has_guarded: bool,
    row: Vec<u8>,
}

pub fn run(
    session: &mut Session,
    paths: &[PathBuf],
    job: &Job,
    style: TableStyle,
    output: &mut Output,
) -> ControlFlow<Abort> {
    let size_of = |path: &PathBuf| {
        path.metadata().ok().filter(|about| about.is_file()).map(|about| about.len())
    };
    let progress =
        ProgressBar::new(paths.iter().map(size_of).sum::<Option<u64>>().filter(|&size| size > 0));
    let counter = progress.counter();
    let files = paths.iter().map(|path| {
        let name: String =
            if path == Path::new("-") { "stdin".into() } else { path.to_string_lossy().into() };
        let input: Box<dyn Read + Send> = if path == Path::new("-") {
            Box::new(Blocking(io::stdin()))
        } else {
            Box::new(open(path).map_err(|error| unreadable(&name, &error))?)
        };
        Ok(TableFile {
            name,
            input: Box::new(BufReader::with_capacity(64 << 10, counter.counting(input))),
        })
    });
    let mut printer = TablePrinter {
        output,
        style,
        layout: Layout::Bare,
        progress,
        has_guarded: false,
        row: Vec::new(),
    };
    if let Some((_, repeated)) =
        paths.iter().enumerate().find(|(index, path)| paths[..*index].contains(path))
    {
        let message =
            format!("{} is named twice, so its rows are counted twice", repeated.display());
        printer.diagnostic(Diagnostic::new(Severity::Warning, message));
    }
    let flow = session.read_tables(files, job, &mut printer);
    printer.settle();
    flow
}

/// The key of each title in a JSON object. One that is empty or taken goes by its position.
fn keys(titles: &[String]) -> Vec<String> {
    let mut taken: FxHashSet<String> = FxHashSet::default();
    let all: FxHashSet<&str> = titles.iter().map(|title| title.trim()).collect();
    let key = |(index, title): (usize, &String)| {
        let mut key = title.trim().to_owned();
        if key.is_empty() || taken.contains(&key) {
            key = format!("C{}", index + 1);
            while all.contains(key.as_str()) || taken.contains(&key) {
                key.push('_');
            }
        }
        taken.insert(key.clone());
        quoted(&key)
    };
    titles.iter().enumerate().map(key).collect()
}

/// The last of these is the first byte of each full-width sign.
fn may_start_formula(byte: u8) -> bool {
    matches!(byte, b'=' | b'+' | b'-' | b'@' | b'\t' | b'\r' | b'\n' | 0xef)
}

fn is_formula(cell: &str) -> bool {
    cell.starts_with(['=', '+', '-', '@', '\t', '\r', '\n', '＝', '＋', '－', '＠'])
        && !cell.trim_matches(['-', '+', '－', ' ', '\t', '\r', '\n']).is_empty()
        && (cell.starts_with('=') || !is_number(cell))
}

/// Whether a row's text can be written as it stands. Most rows have no doubtful byte at all, which a
/// loop without an early exit finds quickest.
#[inline]
fn needs_no_escaping(text: &str, cells: &Record) -> bool {
    let has_doubtful_byte =
        text.bytes().fold(false, |found, byte| found | may_start_formula(byte) | (byte == b'"'));
    !has_doubtful_byte || (!text.contains('"') && !cells.iter().any(is_formula))
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

impl TablePrinter<'_> {
    /// Brings the terminal up to date, before something else is written to it.
    fn settle(&mut self) {
        self.progress.wipe();
        if let Layout::Aligned(aligned) = &mut self.layout {
            aligned.write(self.output);
        }
    }

    #[inline]
    fn push_cell(&mut self, cell: &str, separator: u8) {
        let is_guarded = !self.style.verbatim && is_formula(cell);
        if is_guarded && !std::mem::replace(&mut self.has_guarded, true) {
            let warning = Diagnostic::new(
                Severity::Warning,
                "a spreadsheet would run some cells as formulas, so they get a leading '",
            );
            self.diagnostic(warning.hint(["--verbatim leaves them as they are"]));
        }
        let guard = if is_guarded { "'" } else { "" };
        if cell.bytes().any(|byte| byte == separator || matches!(byte, b'"' | b'\n' | b'\r')) {
            let _ = write!(self.row, "\"{guard}{}\"", cell.replace('"', "\"\""));
        } else {
            self.row.extend_from_slice(guard.as_bytes());
            self.row.extend_from_slice(cell.as_bytes());
        }
        self.row.push(separator);
    }

    fn push_row<'c>(&mut self, cells: impl Iterator<Item = &'c str>, separator: u8) {
        for cell in cells {
            self.push_cell(cell, separator);
        }
        self.row.pop();
        self.row.push(b'\n');
        let _ = self.output.write_all(&self.row);
        self.row.clear();
    }
}

impl TableListener for TablePrinter<'_> {
    fn keeps_mark(&self) -> bool {
        !self.style.json
    }

    fn heading(
        &mut self,
        Heading { titles, is_shown, is_bare, separator, needs_byte_order_mark }: Heading,
    ) {
        self.progress.wipe();
        self.layout = match () {
            _ if self.style.json => Layout::Json(keys(&titles)),
            _ if is_bare => Layout::Bare,
            _ if self.output.is_terminal => Layout::Aligned(Aligned::new(&titles)),
            _ => Layout::Delimited(separator),
        };
        if let Layout::Delimited(_) = self.layout {
            self.output.write(if needs_byte_order_mark { "\u{feff}" } else { "" });
            if is_shown {
                self.push_row(titles.iter().map(String::as_str), separator);
            }
        }
    }

    fn line(&mut self, line: &OutputRow) {
        match &mut self.layout {
            &mut Layout::Delimited(separator) => match line.text {
                Some(text) if needs_no_escaping(text, line.copied) => {
                    self.row.extend_from_slice(text.as_bytes());
                    self.row.push(separator);
                    self.push_row(line.added.iter(), separator);
                }
                _ => self.push_row(line.cells(), separator),
            },
            Layout::Bare => self.output.write(&format!("{}\n", line.added.as_slice())),
            Layout::Json(keys) => {
                let key = |index: usize| {
                    let by_position = || {
                        let mut key = format!("\"C{}\"", index + 1);
                        while keys.contains(&key) {
                            key.insert(key.len() - 1, '_');
                        }
                        key
                    };
                    keys.get(index).cloned().unwrap_or_else(by_position)
                };
                let members: Vec<_> = line
                    .cells()
                    .enumerate()
                    .map(|(index, cell)| format!("{}:{}", key(index), quoted(cell)))
                    .collect();
                if self.output.is_terminal {
                    self.progress.wipe();
                }
                self.output.write(&format!("{{{}}}\n", members.join(",")));
            }
            Layout::Aligned(aligned) => {
                if aligned.push(line.cells()) {
                    self.settle();
                }
            }
        }
    }

    fn progress(&mut self, rows: u64) {
        self.progress.show(rows);
    }
    fn tally(&mut self, counted: u64, left_out: u64) {
        if self.output.is_terminal && !self.style.json {
            let rows = if counted == 1 { "row" } else { "rows" };
            self.diagnostic(Diagnostic::new(
                Severity::Note,
                format!("{counted} {rows} counted, {left_out} left out"),
            ));
        }
    }
}

/// Prints what a row's query writes, and the messages of any file that it consults.
impl Listener for TablePrinter<'_> {
    fn begin(&mut self, _: usize, _: bool) {}

    fn output(&mut self, text: &str) {
        self.settle();
        if self.style.json { self.output.error_text(text) } else { self.output.write(text) }
    }

    fn value(&mut self, _: Value) {}

    fn solution(&mut self, _: Solution, _: bool) -> bool {
        false
    }

    fn diagnostic(&mut self, diagnostic: Diagnostic) {
        self.settle();
        self.output.diagnostic(&diagnostic);
    }

    fn end(&mut self, ending: Ending) {
        if let Ending::Error(error) = ending {
            self.diagnostic(error);
        }
    }

    fn error_output(&mut self, text: &str) {
        self.output.error_text(text);
    }

    fn is_closed(&self) -> bool {
        self.output.is_closed()
    }
}
