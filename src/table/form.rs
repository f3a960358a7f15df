//! Finding a file's form from its first lines: the separator, the header and the decimal mark.

use std::cmp::Reverse;
use std::io::Read;

use rustc_hash::FxHashMap;

use super::cell::evidence;
use super::error::TableError;
use super::profile::profile;
use super::quotes::{has_spaced_quote, split_leniently};
use super::{Columns, DecimalMark, FormOptions, MAX_COLUMNS, MarkEvidence, Record, is_number};

/// On a tie the earlier wins, since a comma may also be part of a number.
const SEPARATORS: [u8; 4] = *b"\t;|,";
/// Splits nothing, for a single column in which commas belong to the numbers.
pub const NO_SEPARATOR: u8 = 0x1f;
/// The rows that decide the separator and the header, and the cells that decide the mark.
const ROWS_SEEN: usize = 200;
const CELLS_SEEN: usize = 20_000;
pub const BUFFER_BYTES: usize = 32 << 10;

pub struct FileForm {
    pub separator: u8,
    pub columns: Columns,
    pub marks: MarkEvidence,
    /// The rows that stand above the data, not counting empty ones.
    pub rows_above: usize,
    pub longest_row: usize,
    pub has_table_above: bool,
}

/// The cells up to the last that is not empty.
pub fn extent(row: &Record) -> usize {
    row.len() - row.iter().rev().take_while(|cell| cell.trim().is_empty()).count()
}

pub(super) fn reader<R: Read>(text: R, separator: u8) -> csv::Reader<R> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true).buffer_capacity(BUFFER_BYTES);
    builder.terminator(csv::Terminator::Any(b'\n')).from_reader(text)
}

fn filled(row: &Record) -> impl Iterator<Item = &str> {
    row.iter().map(str::trim).filter(|cell| !cell.is_empty())
}

fn has_number(row: &Record) -> bool {
    filled(row).any(is_number)
}

fn rows(text: &str, separator: u8) -> impl Iterator<Item = Record> {
    let mut reader = reader(text.as_bytes(), separator);
    let rows = std::iter::from_fn(move || {
        let start = reader.position().byte() as usize;
        let row = reader.records().next()?.ok()?;
        let line = text.get(start..reader.position().byte() as usize)?.trim_matches('\n');
        let resplit =
            has_spaced_quote(&row).then(|| split_leniently(line, separator.into())).flatten();
        Some(resplit.unwrap_or(row))
    });
    rows.take_while(|row| row.len() <= 2 * MAX_COLUMNS).filter(|row| extent(row) > 0)
}

/// The commonest size, the larger on a tie, and how often it occurs.
fn commonest(sizes: impl Iterator<Item = usize>) -> (usize, usize) {
    let mut counts = FxHashMap::<usize, usize>::default();
    for size in sizes {
        *counts.entry(size).or_default() += 1;
    }
    counts.into_iter().max_by_key(|&(size, count)| (count, size)).unwrap_or_default()
}

fn has_commas_only_in_numbers(row: &Record) -> bool {
    row.iter().all(|cell| !cell.contains(',') || is_number(cell))
}

fn find_separator(text: &str, choices: FormOptions, wanted: &[&str]) -> Result<u8, TableError> {
    let names_found = SEPARATORS.map(|separator| {
        rows(text, separator).take(ROWS_SEEN).map(|row| matches(&row, wanted)).max().unwrap_or(0)
    });
    let most_names = names_found.into_iter().max().unwrap_or(0);
    let candidates: Vec<u8> = SEPARATORS
        .into_iter()
        .zip(names_found)
        .filter(|&(_, found)| found == most_names)
        .map(|(separator, _)| separator)
        .collect();
    if let [only] = candidates[..] {
        return Ok(only);
    }
    let lines: Vec<Record> = rows(text, NO_SEPARATOR).take(ROWS_SEEN).collect();
    let titles = lines.iter().take_while(|line| !has_number(line)).count();
    let is_one_column = titles < lines.len()
        && lines[titles..]
            .iter()
            .all(|line| line.len() == 1 && has_number(line) && !line[0].contains('\t'));
    let is_titled = titles
        .checked_sub(1)
        .is_some_and(|last| !lines[last][0].bytes().any(|byte| SEPARATORS.contains(&byte)));
    if is_one_column
        && titles == 0
        && lines.iter().any(|line| line[0].contains(','))
        && !wanted.contains(&"C2")
    {
        let is_pair =
            |line: &Record| line[0].split_once(',').is_some_and(|(_, rest)| rest.len() == 1);
        match choices.mark {
            Some(DecimalMark::Comma) => return Ok(NO_SEPARATOR),
            // Quoted, as they would be in a file with commas between its cells.
            _ if text.contains('"') || lines.iter().any(is_pair) => {}
            _ => return Err(TableError::CommasOpen),
        }
    } else if is_one_column && is_titled && !wanted.contains(&"C2") {
        return Ok(NO_SEPARATOR);
    }
    let score = |separator: u8| {
        let rows: Vec<Record> = rows(text, separator).take(ROWS_SEEN).collect();
        let (width, count) = commonest(rows.iter().map(Record::len).filter(|&width| width > 1));
        let table = &rows[rows.iter().position(|row| row.len() == width)?..];
        let names_match = table.first().is_some_and(|row| matches(row, wanted) > 0);
        let is_plainly_so = separator != b','
            && count == table.len()
            && count > 1
            && table[1..].iter().all(has_commas_only_in_numbers)
            && table[1..].iter().any(has_number);
        (2 * count >= table.len() || names_match).then_some((is_plainly_so, count))
    };
    let scores =
        candidates.into_iter().rev().filter_map(|separator| Some((score(separator)?, separator)));
    Ok(scores.max_by_key(|&(score, _)| score).map_or(b',', |(_, separator)| separator))
}

/// How many of the wanted names a row has as cells.
fn matches(row: &Record, wanted: &[&str]) -> usize {
    /// A longer cell is no column's name, and folding it would take time.
    const MAX_NAME_BYTES: usize = 200;
    if wanted.is_empty() {
        return 0;
    }
    let names = row
        .iter()
        .map(|cell| if cell.len() > MAX_NAME_BYTES { String::new() } else { cell.into() });
    let columns = Columns::new(0, names.collect());
    wanted.iter().filter(|name| !columns.named(name).is_empty()).count()
}

/// How many rows of data stand under a row, up to the next that has the same names.
fn rows_under(rows: &[Record], header: usize, wanted: &[&str]) -> usize {
    let width = extent(&rows[header]);
    let is_other_header =
        |row: &Record| extent(row) != width && !has_number(row) && matches(row, wanted) > 0;
    let below = rows[header + 1..].iter().take_while(|row| !is_other_header(row));
    below
        .filter(|row| has_number(row) && row.len() >= width && extent(row) <= rows[header].len())
        .count()
}

/// The row that has the most of the wanted names. A bank puts pairs such as `Amount;4711`, and small
/// tables of its own, above the one that is meant, so of equal ones it is that with most data under it.
fn find_named_header(rows: &[Record], first_full: usize, wanted: &[&str]) -> Option<usize> {
    let is_mostly_names =
        |row: &Record| 2 * filled(row).filter(|cell| is_number(cell)).count() < filled(row).count();
    let could_be_header = |&index: &usize| index == first_full || is_mostly_names(&rows[index]);
    let named: Vec<(usize, usize)> = (0..rows.len())
        .filter(could_be_header)
        .map(|index| (index, matches(&rows[index], wanted)))
        .collect();
    let most = named.iter().map(|&(_, found)| found).max().filter(|&most| most > 0)?;
    let best = named.into_iter().filter(|&(_, found)| found == most).map(|(index, _)| index);
    best.take(8).max_by_key(|&index| {
        (!has_number(&rows[index]), rows_under(rows, index, wanted), Reverse(index))
    })
}

/// The most cells that a row may have. It is more than the header has if the rows agree on that,
/// unless a separator within their numbers could be the reason.
fn longest_row(header_length: usize, data: &[Record]) -> usize {
    let is_digits = |cell: &str| {
        !cell.is_empty()
            && cell.trim_start_matches(['-', '$']).bytes().all(|byte| byte.is_ascii_digit())
    };
    let could_be_split = |row: &Record| {
        let mut pairs = row.iter().zip(row.iter().skip(1));
        pairs.any(|(left, right)| {
            is_digits(left) && right.starts_with(|c: char| c.is_ascii_digit()) && is_number(right)
        })
    };
    let data: Vec<&Record> = data
        .iter()
        .take(ROWS_SEEN)
        .filter(|row| has_number(row) && row.len() >= header_length)
        .collect();
    let longer = || data.iter().filter(|row| row.len() > header_length);
    let (length, count) = commonest(longer().map(|row| row.len()));
    let is_padded = longer().all(|row| extent(row) <= header_length);
    let is_usual = if longer().all(|row| could_be_split(row)) {
        is_padded && count == data.len()
    } else {
        2 * count > data.len() || (is_padded && count > 1)
    };
    if is_usual { length.max(header_length) } else { header_length }
}

/// The first row of the table itself, and whether it is a header.
fn find_start(
    rows: &[Record],
    choices: FormOptions,
    wanted: &[&str],
) -> Result<(usize, bool), TableError> {
    let (width, _) = commonest(rows.iter().map(extent));
    let is_full = |row: &Record| extent(row) >= width && filled(row).count() >= width.min(2);
    let mut first = rows.iter().position(is_full).unwrap_or(0);
    // Rows may be longer than their header, or a first row of numbers short.
    while first > 0
        && has_number(&rows[first])
        && (filled(&rows[first - 1]).count() > 1 || has_number(&rows[first - 1]))
    {
        first -= 1;
    }
    let named = find_named_header(rows, first, wanted);
    let is_year = |cell: &str| cell.parse().is_ok_and(|year: u16| (1900..2100).contains(&year));
    Ok(match (choices.has_header, named, rows.get(first)) {
        (Some(false), ..) | (_, _, None) => (first, false),
        (_, Some(index), _) => (index, true),
        (Some(true), ..) => (first, true),
        (None, _, Some(row)) if !has_number(row) => {
            // Above a single column, only the last line of text is its name.
            let titles = rows.iter().position(has_number).filter(|&data| width == 1 && data <= 5);
            (titles.map_or(first, |data| data.saturating_sub(1)), true)
        }
        (None, _, Some(row))
            if !filled(row).all(is_number)
                && filled(row).all(|cell| is_year(cell) || !is_number(cell)) =>
        {
            return Err(TableError::HeaderOpen);
        }
        (None, ..) => (first, false),
    })
}

/// The columns that are `used` decide; failing those, the others that hold only numbers.
fn find_marks(rows: &[Record], width: usize, used: &[usize]) -> (Option<DecimalMark>, bool) {
    let cells = |column: usize| {
        rows.iter()
            .filter_map(move |row| row.get(column))
            .map(str::trim)
            .filter(|cell| !cell.is_empty())
    };
    let votes = |columns: &mut dyn Iterator<Item = usize>| {
        let mut votes = [0usize; 2];
        for mark in columns.flat_map(cells).filter_map(evidence) {
            votes[mark as usize] += 1;
        }
        votes
    };
    let (points, commas) = match votes(&mut used.iter().copied()) {
        [0, 0] => match votes(&mut (0..width).filter(|&column| cells(column).all(is_number))) {
            [(1..), (1..)] => return (None, true),
            votes => votes.into(),
        },
        votes => votes.into(),
    };
    let known = (points + commas > 0).then_some(if points >= commas {
        DecimalMark::Point
    } else {
        DecimalMark::Comma
    });
    (known, points.min(commas) > 0)
}

/// `text` is whole lines. `wanted` has the names that the caller will look for among the columns.
pub fn find(text: &str, choices: FormOptions, wanted: &[&str]) -> Result<FileForm, TableError> {
    let separator = choices.separator.map_or_else(|| find_separator(text, choices, wanted), Ok)?;
    let mut cells = 0;
    let is_enough = |(index, row): &(usize, Record)| {
        cells += row.len();
        cells < CELLS_SEEN || *index < 3
    };
    let rows: Vec<Record> =
        rows(text, separator).enumerate().take_while(is_enough).map(|(_, row)| row).collect();
    let (start, has_header) = find_start(&rows[..rows.len().min(ROWS_SEEN)], choices, wanted)?;
    let (header, data) = rows[start..].split_at(has_header.into());
    let widest = data.iter().map(extent).max().unwrap_or(0);
    let first = rows.get(start);
    let count = first.map_or(0, |first| extent(first).max(widest.min(first.len())));
    let names = header.iter().flat_map(|header| header.iter().take(count)).map(String::from);
    let mut columns = Columns::new(count, names.collect());
    columns.profiles = profile(data, count);
    for column in &mut columns.profiles {
        column.date_order = choices.date_order.or(column.date_order);
    }
    let longest_row = longest_row(first.map_or(0, Record::len), data);
    let has_table_above = (0..start).any(|index| {
        !has_number(&rows[index])
            && matches(&rows[index], wanted) > 0
            && rows_under(&rows[..start], index, wanted) > 0
    });
    let used: Vec<usize> = wanted.iter().flat_map(|name| columns.find(name)).collect();
    let (known, is_contested) =
        choices.mark.map_or_else(|| find_marks(data, count, &used), |mark| (Some(mark), false));
    let marks = MarkEvidence {
        known,
        is_contested,
        is_given: choices.mark.is_some(),
        prefers_point: separator != b';',
    };
    Ok(FileForm {
        separator,
        columns,
        marks,
        rows_above: start + header.len(),
        longest_row,
        has_table_above,
    })
}
