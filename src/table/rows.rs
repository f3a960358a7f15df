//! The rows of a file, one at a time and in bounded memory.

use std::io::{self, BufRead, Read};

use encoding_rs::Encoding;

use super::encoding::{self, Transcoder};
use super::error::{RowDefect, TableError};
use super::form::{self, FileForm, NO_SEPARATOR, reader};
use super::headers::has_only_names;
use super::quotes::{check_quotes, has_spaced_quote, split_leniently};
use super::row::{OwnedRow, Row};
use super::text::{SAMPLE_BYTES, Text};
use super::{
    Columns, DecimalMark, FormOptions, MAX_CELL_BYTES, MAX_COLUMNS, MAX_ROW_BYTES, MarkEvidence,
    Record,
};
use crate::syntax::Decoder;

pub struct Table<'a> {
    reader: csv::Reader<Text<'a>>,
    record: Record,
    separator: u8,
    /// The line of a `sep=` that was taken off.
    lines_before: u64,
    longest_row: usize,
    runs_on: bool,
    /// Whether the latest row had a single cell, as the title of a table has.
    follows_title: bool,
    /// Where in the buffer, and at which line, the header of a further table has ended the rows.
    further_header: Option<(usize, u64)>,
    /// Whether to look for such a header.
    pub ends_at_header: bool,
    /// The row that names the columns, if there is one.
    pub header: Option<OwnedRow>,
    /// Whether a table with a wanted column was passed over among the titles.
    pub has_table_above: bool,
    /// The legacy encoding that the wanted names have shown the file to have.
    pub found_encoding: Option<&'static Encoding>,
    pub columns: Columns,
    pub marks: MarkEvidence,
    /// Whether a spreadsheet would need a byte-order mark to read the same text as UTF-8.
    pub needs_byte_order_mark: bool,
}

impl<'a> Table<'a> {
    /// Like [`Self::open`], in the encoding that is given, or else in whichever gives the wanted names
    /// and texts.
    /// This is apart so that the playground, which has no use for it, does not carry their tables.
    pub fn open_in_any_encoding(
        mut input: impl BufRead + Send + 'a,
        given: Option<&'static Encoding>,
        choices: FormOptions,
        wanted: &[&str],
        texts: &[&str],
    ) -> Result<Self, TableError> {
        let mut start = Vec::new();
        input
            .by_ref()
            .take(SAMPLE_BYTES as u64)
            .read_to_end(&mut start)
            .map_err(TableError::Unreadable)?;
        let found_encoding =
            given.is_none().then(|| encoding::find(&start, &[wanted, texts].concat())).flatten();
        let is_marked = Encoding::for_bom(&start).is_some();
        let input = io::Cursor::new(start).chain(input);
        let Some(encoding) = given.or(found_encoding) else {
            return Table::open(Box::new(input), choices, wanted);
        };
        let table = Table::open(
            Box::new(io::BufReader::new(Transcoder::new(input, encoding))),
            choices,
            wanted,
        )?;
        let text = table.reader.get_ref();
        let is_ascii = !text.has_more && text.buffer.is_ascii();
        let needs_byte_order_mark = (is_marked || encoding != encoding_rs::UTF_8) && !is_ascii;
        Ok(Table { found_encoding, needs_byte_order_mark, ..table })
    }

    /// Reads up to the first row of data. `wanted` has the names that will be looked for among the columns.
    pub fn open(
        mut input: Box<dyn BufRead + Send + 'a>,
        mut choices: FormOptions,
        wanted: &[&str],
    ) -> Result<Self, TableError> {
        if matches!(input.fill_buf(), Ok([b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..])) {
            return Err(TableError::Workbook);
        }
        let mut text = Text::new(Decoder::new(input));
        text.sample(0).map_err(TableError::Unreadable)?;
        if memchr::memchr(0, text.buffer.as_bytes()).is_some() {
            return Err(TableError::Binary);
        }
        let first = text.buffer.lines().next().unwrap_or("");
        let declared = match first.trim_matches('"').as_bytes() {
            [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator, rest @ ..]
                if separator.is_ascii() && rest.iter().all(|byte| byte == separator) =>
            {
                Some(*separator)
            }
            _ => None,
        };
        if declared.is_some() {
            choices.separator = choices.separator.or(declared);
            text.buffer.drain(..text.buffer.len().min(first.len() + 1));
        }
        let form = form::find(text.sample(0).map_err(TableError::Unreadable)?, choices, wanted)?;
        Table::with_form(text, form, declared.is_some().into())
    }

    fn with_form(text: Text<'a>, form: FileForm, lines_before: u64) -> Result<Self, TableError> {
        let Decoder { is_marked, guessed, .. } = text.decoder;
        let mut table = Table {
            needs_byte_order_mark: (is_marked || guessed)
                && (text.has_more || !text.buffer.is_ascii()),
            reader: reader(text, form.separator),
            record: Record::new(),
            separator: form.separator,
            lines_before,
            longest_row: form.longest_row,
            runs_on: form.runs_on,
            follows_title: false,
            further_header: None,
            ends_at_header: false,
            header: None,
            has_table_above: form.has_table_above,
            found_encoding: None,
            columns: form.columns,
            marks: form.marks,
        };
        for _ in 0..form.rows_above {
            table.header = table.next_row()?.map(|(row, ..)| OwnedRow::from(&row));
        }
        if table.columns.names.is_empty() {
            table.header = None;
        }
        Ok(table)
    }

    pub fn has_further_table(&self) -> bool {
        self.further_header.is_some()
    }

    /// The table whose header has ended the rows of this one.
    pub fn into_further(self, choices: FormOptions, wanted: &[&str]) -> Result<Self, TableError> {
        let mut text = self.reader.into_inner();
        let (offset, line) = self.further_header.unwrap_or((text.row_start, 1));
        text.restart_at(offset);
        let sample = text.sample(0).map_err(TableError::Unreadable)?;
        let mut form = form::find_further(sample, self.separator, choices, wanted);
        if form.marks.known.is_none() && !form.marks.is_contested {
            form.marks = self.marks;
        }
        let table = Table::with_form(text, form, line - 1)?;
        Ok(Table { ends_at_header: true, found_encoding: self.found_encoding, ..table })
    }

    /// Whether the row just read, which ends at an offset in the buffer, is the header of another table.
    #[cold]
    fn is_at_further_header(&mut self, end: usize, follows_break: bool) -> io::Result<bool> {
        let next = form::rows(self.reader.get_mut().sample(end)?, self.separator).next();
        Ok(next.is_some_and(|next| self.columns.ends_at(&self.record, &next, follows_break)))
    }

    /// Puts the cells that the last column's text has run on into back together.
    #[cold]
    fn rejoin_last_cell(&mut self) {
        let last = self.columns.count - 1;
        let pieces: Vec<&str> = self.record.iter().skip(last).collect();
        let whole = pieces.join(char::from(self.separator).encode_utf8(&mut [0; 4]));
        self.record.truncate(last);
        self.record.push_field(&whole);
    }

    /// For writing the table again.
    pub fn separator(&self) -> u8 {
        match self.separator {
            b',' if self.columns.count == 1 && self.marks.known == Some(DecimalMark::Comma) => b';',
            NO_SEPARATOR if self.marks.known == Some(DecimalMark::Comma) => b';',
            NO_SEPARATOR => b',',
            own => own,
        }
    }

    /// Whether a row's own text can be written as it stands.
    pub fn keeps_separator(&self) -> bool {
        self.separator() == self.separator
    }

    pub fn has_guessed_encoding(&self) -> bool {
        self.reader.get_ref().decoder.guessed
    }

    /// The next row that is not empty, with the marks and columns to read it by.
    pub fn next_row(
        &mut self,
    ) -> Result<Option<(Row<'_>, &mut MarkEvidence, &Columns)>, TableError> {
        let mut follows_blank_line = false;
        let (range, line) = loop {
            let line = self.reader.position().line() + self.lines_before;
            let found = self.reader.read_record(&mut self.record);
            let end = self.reader.position().byte();
            let text = self.reader.get_mut();
            let pending = &text.buffer[text.row_start..];
            let blank_lines = pending.bytes().take_while(|&byte| byte == b'\n').count();
            let line = line + blank_lines as u64;
            match found.map_err(csv::Error::into_kind) {
                Ok(true) => {}
                Ok(false) => return Ok(None),
                Err(csv::ErrorKind::Io(error)) if error.kind() != io::ErrorKind::FileTooLarge => {
                    return Err(TableError::Unreadable(error));
                }
                Err(_)
                    if pending[blank_lines..].contains('\n')
                        && pending.matches('"').count() % 2 == 1 =>
                {
                    return Err(TableError::UnclosedQuote { line });
                }
                Err(_) => return Err(TableError::TooLarge { line }),
            }
            let range = text.row_start + blank_lines..(end - text.dropped) as usize;
            text.row_start = range.end;
            follows_blank_line |= blank_lines > 0;
            if self.record.iter().any(|cell| !cell.trim_start().is_empty()) {
                break (range, line);
            }
            follows_blank_line = true;
        };
        if self.ends_at_header {
            let is_title = self.record.iter().skip(1).all(str::is_empty);
            let follows_break =
                std::mem::replace(&mut self.follows_title, is_title) || follows_blank_line;
            if has_only_names(&self.record)
                && self
                    .is_at_further_header(range.end, follows_break)
                    .map_err(TableError::Unreadable)?
            {
                self.further_header = Some((range.start, line));
                return Ok(None);
            }
        }
        let is_rejoined = self.record.len() > self.longest_row
            && self.runs_on
            && form::is_run_on(&self.record, &self.columns);
        if is_rejoined {
            self.rejoin_last_cell();
        }
        let text = &self.reader.get_ref().buffer[range];
        let text = text.strip_suffix('\n').unwrap_or(text);
        let mut stray = None;
        if memchr::memchr(b'"', text.as_bytes()).is_some() {
            stray = check_quotes(text, self.separator.into(), line)?;
            // A lenient reading is only believed if it gives the row the shape of the others.
            if (stray.is_some() || has_spaced_quote(&self.record))
                && let Some(cells) = split_leniently(text, self.separator.into())
                && (self.columns.count..=self.longest_row).contains(&cells.len())
            {
                self.record = cells;
                stray = None;
            }
        }
        let cells = &self.record;
        let is_long = text.len() > MAX_ROW_BYTES
            || (text.len() > MAX_CELL_BYTES
                && cells.iter().any(|cell| cell.len() > MAX_CELL_BYTES));
        if is_long || cells.len() > MAX_COLUMNS {
            return Err(TableError::TooLarge { line });
        }
        let fits =
            || cells.iter().zip(&self.columns.profiles).all(|(cell, column)| column.fits(cell));
        let defect = match cells.len() {
            length if length < self.columns.count && !fits() => Some(RowDefect::Shifted),
            length if length > self.longest_row => Some(RowDefect::Long),
            _ => None,
        };
        Ok(Some((
            Row { cells, text, line, defect: stray.or(defect), follows_blank_line, is_rejoined },
            &mut self.marks,
            &self.columns,
        )))
    }
}
