//! The rows of a file, one at a time and in bounded memory.

use std::io::{self, BufRead, Read};

use encoding_rs::Encoding;

use super::encoding::{self, Transcoder};
use super::error::{RowDefect, TableError};
use super::form::{self, NO_SEPARATOR, reader};
use super::quotes::{check_quotes, has_spaced_quote, split_leniently};
use super::{
    Columns, DecimalMark, FormOptions, MAX_CELL_BYTES, MAX_COLUMNS, MAX_ROW_BYTES, MarkEvidence,
    Record,
};
use crate::syntax::Decoder;

/// The form is found from this much of a file, or from its first two rows if they are longer.
const SAMPLE_BYTES: usize = 128 << 10;
/// More NULs in a row than this are not padding, but binary data that may never end.
const MAX_PADDING_BYTES: usize = 16 << 20;

pub struct Row<'a> {
    pub cells: &'a Record,
    /// As it stands in the file, without its line break.
    pub text: &'a str,
    pub line: u64,
    pub defect: Option<RowDefect>,
    pub follows_blank_line: bool,
}

/// A row that is kept while later ones are read.
#[derive(Clone, Default)]
pub struct OwnedRow {
    pub cells: Record,
    pub text: String,
    pub line: u64,
    pub defect: Option<RowDefect>,
}

impl OwnedRow {
    pub fn borrowed(&self) -> Row<'_> {
        Row {
            cells: &self.cells,
            text: &self.text,
            line: self.line,
            defect: self.defect,
            follows_blank_line: false,
        }
    }

    /// Becomes a copy of another row, reusing the storage.
    pub fn assign(&mut self, row: &Row) {
        self.cells.clear();
        self.cells.extend(row.cells);
        row.text.clone_into(&mut self.text);
        self.line = row.line;
        self.defect = row.defect;
    }
}

impl From<&Row<'_>> for OwnedRow {
    fn from(row: &Row) -> Self {
        let mut owned = OwnedRow::default();
        owned.assign(row);
        owned
    }
}

/// Decoded text for the `csv` crate, kept from the start of the row that it is reading.
struct Text<'a> {
    decoder: Decoder<'a>,
    has_more: bool,
    buffer: String,
    /// The bytes that have left the buffer, and offsets in it.
    dropped: u64,
    row_start: usize,
    handed_over: usize,
    /// How many bytes of padding have been taken off the end of the text so far.
    padding: usize,
}

impl Text<'_> {
    fn fill(&mut self) -> io::Result<()> {
        let start = self.buffer.len();
        self.has_more = self.decoder.fill(&mut self.buffer)?;
        // Some programs pad a file with NULs. They are dropped, unless text follows them after all.
        let is_padding = |c: char| matches!(c, '\0' | '\u{1a}' | '\n');
        let text_end = start + self.buffer[start..].trim_end_matches(is_padding).len();
        if text_end > start && std::mem::take(&mut self.padding) > 0 {
            self.buffer.insert(start, '\0');
        } else if let Some(offset) = self.buffer[text_end..].find(['\0', '\u{1a}'])
            && self.padding < MAX_PADDING_BYTES
        {
            self.padding += self.buffer.len() - (text_end + offset);
            self.buffer.truncate(text_end + offset);
        }
        Ok(())
    }
}

impl Read for Text<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.handed_over - self.row_start > MAX_ROW_BYTES {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        while self.handed_over == self.buffer.len() && self.has_more {
            let spent = std::mem::take(&mut self.row_start);
            self.buffer.drain(..spent);
            self.dropped += spent as u64;
            self.handed_over -= spent;
            self.fill()?;
        }
        let count = (&self.buffer.as_bytes()[self.handed_over..]).read(out)?;
        self.handed_over += count;
        Ok(count)
    }
}

pub struct Table<'a> {
    reader: csv::Reader<Text<'a>>,
    record: Record,
    separator: u8,
    /// The line of a `sep=` that was taken off.
    lines_before: u64,
    longest_row: usize,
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
    /// Like [`Self::open`], in the encoding that is given, or else in whichever gives the wanted names.
    /// This is apart so that the playground, which has no use for it, does not carry their tables.
    pub fn open_in_any_encoding(
        mut input: impl BufRead + Send + 'a,
        given: Option<&'static Encoding>,
        choices: FormOptions,
        wanted: &[&str],
    ) -> Result<Self, TableError> {
        let mut start = Vec::new();
        input
            .by_ref()
            .take(SAMPLE_BYTES as u64)
            .read_to_end(&mut start)
            .map_err(TableError::Unreadable)?;
        let found_encoding = given.is_none().then(|| encoding::find(&start, wanted)).flatten();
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
        let decoder = Decoder::new(input);
        let mut text = Text {
            decoder,
            has_more: true,
            buffer: String::new(),
            dropped: 0,
            row_start: 0,
            handed_over: 0,
            padding: 0,
        };
        let is_enough = |sample: &str| {
            sample.len() > 2 * MAX_ROW_BYTES
                || (sample.len() > SAMPLE_BYTES && sample.lines().nth(2).is_some())
        };
        while text.has_more && !is_enough(&text.buffer) {
            text.fill().map_err(TableError::Unreadable)?;
        }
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
        let whole_lines = match text.buffer.rfind('\n') {
            Some(last_break) if text.has_more => last_break,
            _ => text.buffer.len(),
        };
        let form = form::find(&text.buffer[..whole_lines], choices, wanted)?;
        let Decoder { is_marked, guessed, .. } = text.decoder;
        let mut table = Table {
            needs_byte_order_mark: (is_marked || guessed)
                && (text.has_more || !text.buffer.is_ascii()),
            reader: reader(text, form.separator),
            record: Record::new(),
            separator: form.separator,
            lines_before: declared.is_some().into(),
            longest_row: form.longest_row,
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
            Row { cells, text, line, defect: stray.or(defect), follows_blank_line },
            &mut self.marks,
            &self.columns,
        )))
    }
}
