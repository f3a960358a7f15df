//! What the names of columns say about currencies.

use super::cell::{CURRENCIES, DecimalMark};
use super::{Columns, Record};

/// In lower case, and without spaces. A longer one comes before any that it contains.
const CURRENCY_WORDS: &str = "currencycode currency währung waehrung devise monnaie moneda divisa moeda \
    valuta muntsoort waluta měna pénznem parabirimi валюта 币种 币别 货币 幣別 通貨 ccy";
/// These are too short to be looked for within a longer name.
const CURRENCY_ABBREVIATIONS: [&str; 5] = ["curr", "cur", "whg", "munt", "mena"];
/// Words for an amount that is in the account's own currency, and for one that is not.
const CONVERTED: [&str; 6] = ["converted", "base", "home", "billing", "billed", "umgerechnet"];
const FOREIGN: [&str; 5] = ["original", "foreign", "local", "fremd", "ursprung"];

const WITHOUT_CENTS: [&str; 12] =
    ["¥", "￥", "\\", "円", "JPY", "₩", "원", "KRW", "₫", "VND", "CLP", "ISK"];

/// What is left of a column's key without its word for currency, if it has one.
fn qualifier(key: &str) -> Option<String> {
    if CURRENCY_ABBREVIATIONS.contains(&key) {
        return Some(String::new());
    }
    let word = CURRENCY_WORDS.split(' ').find(|word| key.contains(word))?;
    Some(key.replacen(word, "", 1))
}

impl Columns {
    /// The column that says which currency each amount of this one is in.
    pub fn currency_of(&self, amounts: usize) -> Option<usize> {
        let own = self.key(amounts);
        // In German, `Valuta` is a date.
        let has_codes = |&column: &usize| {
            !self.profiles[column].has_dates && !self.profiles[column].has_numbers
        };
        let columns = (0..self.names.len()).filter(has_codes);
        let named: Vec<(usize, String)> =
            columns.filter_map(|column| Some((column, qualifier(self.key(column))?))).collect();
        let is_namesake = |(_, rest): &&(usize, String)| !rest.is_empty() && own.contains(rest);
        if let Some((column, _)) = named.iter().filter(is_namesake).max_by_key(|it| it.1.len()) {
            return Some(*column);
        }
        if self.has_one_currency(amounts) {
            return None;
        }
        let is_foreign = |column: usize| FOREIGN.iter().any(|word| self.key(column).contains(word));
        let serves_another = |column: usize| {
            let neighbours = [column.saturating_sub(1), column + 1];
            !is_foreign(amounts) && neighbours.into_iter().any(is_foreign) && column != amounts + 1
        };
        let plain = named.iter().filter(|(_, rest)| rest.is_empty()).map(|&(column, _)| column);
        let nearest = plain.min_by_key(|&column| (column.abs_diff(amounts), column < amounts));
        nearest.filter(|&column| !serves_another(column))
    }

    /// Whether a column's name says that its amounts have been converted, as `Amount (EUR)` does.
    fn has_one_currency(&self, column: usize) -> bool {
        let title = self.title(column);
        let mut words = title.split([' ', '(', ')', '[', ']', '_']);
        words.any(|word| CURRENCIES.contains(&word))
            || CONVERTED.iter().any(|word| self.key(column).contains(word))
    }
}

/// The decimal mark that `60,000` implies where it cannot have a fraction: its currency has no cents,
/// or its header is in a script whose users never write a decimal comma.
pub(super) fn mark_of_whole_amounts(
    rows: &[Record],
    columns: &Columns,
    column: usize,
    separator: u8,
) -> Option<DecimalMark> {
    let lacks_cents = |text: &str| WITHOUT_CENTS.iter().any(|sign| text.contains(sign));
    let cells = |column: usize| rows.iter().filter_map(move |row| row.get(column));
    let title = columns.title(column);
    let is_east_asian = title.contains(|c| matches!(c, '\u{3040}'..='\u{9fff}' | '가'..='힣'));
    let is_whole = lacks_cents(&title)
        || cells(column).any(lacks_cents)
        || columns.currency_of(column).is_some_and(|codes| cells(codes).all(lacks_cents));
    let has = |sign: char| cells(column).any(|cell| cell.contains(sign));
    match (has(','), has('.')) {
        (true, false) if is_whole || is_east_asian => Some(DecimalMark::Point),
        (false, true) if is_whole && separator == b';' => Some(DecimalMark::Comma),
        _ => None,
    }
}
