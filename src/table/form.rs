//! Finding a file's form from its first lines: the separator, the header and the decimal mark.

use std::cmp::Reverse;
use std::io::Read;

use rustc_hash::FxHashMap;

use super::cell::evidence;
use super::currencies::mark_of_whole_amounts;
use super::error::TableError;
use super::headers::has_only_names;
use super::profile::profile;
use super::quotes::{has_spaced_quote, split_leniently};
use super::row::{extent, filled};
use super::{
    Columns, DecimalMark, FormOptions, MAX_COLUMNS, MarkEvidence, Record, is_date, is_number,
};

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
    /// Whether the text of the last column goes on in further cells, for lack of quotes.
    pub runs_on: bool,
    pub has_table_above: bool,
}

pub(super) fn reader<R: Read>(text: R, separator: u8) -> csv::Reader<R> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true).buffer_capacity(BUFFER_BYTES);
    builder.terminator(csv::Terminator::Any(b'\n')).from_reader(text)
}

fn has_date(row: &Record) -> bool {
    filled(row).any(is_date)
}

fn has_number(row: &Record) -> bool {
    filled(row).any(is_number)
}

pub(super) fn rows(text: &str, separator: u8) -> impl Iterator<Item = Record> {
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
    let mut candidates: Vec<u8> = SEPARATORS
        .into_iter()
        .zip(names_found)
        .filter(|&(_, found)| found == most_names)
        .map(|(separator, _)| separator)
        .collect();
    // Banks join the parts of a description with `|`. As the separator, it would bury the dates.
    let dated_rows = |separator| rows(text, separator).take(ROWS_SEEN).filter(has_date).count();
    if candidates.contains(&b'|')
        && text.contains('|')
        && candidates.iter().any(|&other| dated_rows(other) > 2 * dated_rows(b'|'))
    {
        candidates.retain(|&separator| separator != b'|');
    }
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
    let is_payment =
        |row: &Record| has_date(row) && filled(row).any(|it| is_number(it) && !is_date(it));
    let could_be_header = |&index: &usize| {
        (index == first_full || is_mostly_names(&rows[index])) && !is_payment(&rows[index])
    };
    let named: Vec<(usize, usize)> = (0..rows.len())
        .filter(could_be_header)
        .map(|index| (index, matches(&rows[index], wanted)))
        .collect();
    let most = named.iter().map(|&(_, found)| found).max().filter(|&most| most > 0)?;
    let best = named.into_iter().filter(|&(_, found)| found == most).map(|(index, _)| index);
    let best: Vec<usize> = best.take(8).collect();
    let rank = |&index: &usize| {
        (!has_number(&rows[index]), rows_under(rows, index, wanted), Reverse(index))
    };
    let largest = best.iter().copied().max_by_key(rank)?;
    // A header may change on the way, and the table then starts at its first form.
    let columns = Columns::new(0, rows[largest].iter().map(String::from).collect());
    let is_earlier_form = |&index: &usize| {
        let shared = columns.names_in(&rows[index]);
        shared >= 2
            && 2 * shared > filled(&rows[index]).count()
            && rows.get(index + 1).is_some_and(is_payment)
    };
    Some(
        best.into_iter()
            .take_while(|&index| index < largest)
            .find(is_earlier_form)
            .unwrap_or(largest),
    )
}

/// Whether a row that is too long has only the rest of a text in its further cells.
pub(super) fn is_run_on(row: &Record, columns: &Columns) -> bool {
    let Some(last) = columns.count.checked_sub(1) else { return false };
    let is_amount = |cell: &str| is_number(cell) && cell.contains(['.', ',']);
    let mut fitting = row.iter().zip(&columns.profiles).take(last);
    let starts_with_digit =
        |cell: &str| cell.trim_start().starts_with(|c: char| c.is_ascii_digit());
    extent(row) > columns.count
        && !columns.profiles[last].has_numbers
        && !columns.profiles[last].has_dates
        && columns.profiles[..last].last().is_some_and(|it| it.has_numbers || it.has_dates)
        && !row[last - 1].trim().is_empty()
        && !is_number(&row[last])
        && !starts_with_digit(&row[last])
        && fitting.all(|(cell, profile)| profile.fits(cell))
        && !row.iter().skip(last).any(is_amount)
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

/// Whether a row such as `Account,4711` is too short to be the header or a row of the dated one below.
fn is_title_above(row: &Record, below: &Record, wanted: &[&str]) -> bool {
    let positions_in = |row: &Record| {
        let columns = Columns::new(extent(row), Vec::new());
        wanted.iter().flat_map(|name| columns.find(name)).count()
    };
    let is_short = 2 * extent(row) <= extent(below) || positions_in(row) < positions_in(below);
    let starts_alike = row.get(0).is_some_and(is_date) && below.get(0).is_some_and(is_date);
    is_short && has_date(below) && !starts_alike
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
        && !is_title_above(&rows[first - 1], &rows[first], wanted)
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

/// The rows up to the header of a further table.
fn own_rows<'a>(data: &'a [Record], columns: &Columns) -> &'a [Record] {
    const MAX_TRIED: usize = 8;
    let mut candidates =
        (1..data.len().saturating_sub(1)).filter(|&it| has_only_names(&data[it])).take(MAX_TRIED);
    let end = candidates.find(|&index| {
        let mut above = columns.clone();
        above.profiles = profile(&data[..index], columns.count);
        above.ends_at(&data[index], &data[index + 1], true)
    });
    &data[..end.unwrap_or(data.len())]
}

/// The form of the first table in a text of whole lines. `wanted` has the names that the caller will
/// look for among the columns.
pub fn find(text: &str, choices: FormOptions, wanted: &[&str]) -> Result<FileForm, TableError> {
    let separator = choices.separator.map_or_else(|| find_separator(text, choices, wanted), Ok)?;
    let rows = sample(text, separator);
    let (start, has_header) = find_start(&rows[..rows.len().min(ROWS_SEEN)], choices, wanted)?;
    let has_table_above = (0..start).any(|index| {
        !has_number(&rows[index])
            && matches(&rows[index], wanted) > 0
            && rows_under(&rows[..start], index, wanted) > 0
    });
    let form = form_of(&rows[start..], has_header, separator, choices, wanted);
    Ok(FileForm { rows_above: start + form.rows_above, has_table_above, ..form })
}

/// The same for a text that starts with the header of a further table.
pub fn find_further(text: &str, separator: u8, choices: FormOptions, wanted: &[&str]) -> FileForm {
    let rows = sample(text, separator);
    form_of(&rows, !rows.is_empty(), separator, choices, wanted)
}

fn sample(text: &str, separator: u8) -> Vec<Record> {
    let mut cells = 0;
    let is_enough = |(index, row): &(usize, Record)| {
        cells += row.len();
        cells < CELLS_SEEN || *index < 3
    };
    rows(text, separator).enumerate().take_while(is_enough).map(|(_, row)| row).collect()
}

fn form_of(
    rows: &[Record],
    has_header: bool,
    separator: u8,
    choices: FormOptions,
    wanted: &[&str],
) -> FileForm {
    let (header, mut data) = rows.split_at(has_header.into());
    let first = rows.first();
    let columns_for = |data: &[Record]| {
        let widest = data.iter().map(extent).max().unwrap_or(0);
        let count = first.map_or(0, |first| extent(first).max(widest.min(first.len())));
        let names = header.iter().flat_map(|header| header.iter().take(count)).map(String::from);
        Columns::new(count, names.collect())
    };
    if has_header {
        data = own_rows(data, &columns_for(data));
    }
    let mut columns = columns_for(data);
    columns.profiles = profile(data, columns.count);
    for column in &mut columns.profiles {
        column.date_order = choices.date_order.or(column.date_order);
    }
    let longest_row = longest_row(first.map_or(0, Record::len), data);
    // One long row is more likely a mistake than a habit of the file.
    let runs_on = has_header && data.iter().filter(|row| is_run_on(row, &columns)).count() > 1;
    let used: Vec<usize> = wanted.iter().flat_map(|name| columns.find(name)).collect();
    let (mut known, is_contested) = choices
        .mark
        .map_or_else(|| find_marks(data, columns.count, &used), |mark| (Some(mark), false));
    if known.is_none() && !is_contested {
        let amounts = (0..columns.count).filter(|&column| columns.profiles[column].has_numbers);
        let mut amounts = amounts.filter(|column| used.is_empty() || used.contains(column));
        known = amounts.find_map(|column| mark_of_whole_amounts(data, &columns, column, separator));
    }
    let marks = MarkEvidence {
        known,
        is_contested,
        is_given: choices.mark.is_some(),
        prefers_point: separator != b';',
    };
    FileForm {
        separator,
        columns,
        marks,
        rows_above: header.len(),
        longest_row,
        runs_on,
        has_table_above: false,
    }
}
