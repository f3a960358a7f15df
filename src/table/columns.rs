//! The columns of a table, and which name means which.

use unicode_normalization::UnicodeNormalization;

use super::profile::ColumnProfile;
use super::sides::{self, SideWords};

/// A text without its case, and with one way to encode each letter.
pub fn folded(text: &str) -> impl Iterator<Item = char> {
    text.nfkc().flat_map(char::to_uppercase).flat_map(char::to_lowercase)
}

/// A name without its case, spaces and punctuation.
pub(super) fn key(name: &str) -> String {
    folded(name).filter(|c| c.is_alphanumeric()).collect()
}

#[derive(Clone)]
pub struct Columns {
    pub count: usize,
    /// Empty if the table has no header.
    pub names: Vec<String>,
    keys: Vec<String>,
    /// One for each column, once the first rows have been seen.
    pub profiles: Vec<ColumnProfile>,
}

impl Columns {
    pub fn new(count: usize, names: Vec<String>) -> Self {
        Columns {
            count,
            keys: names.iter().map(|name| key(name)).collect(),
            names,
            profiles: Vec::new(),
        }
    }

    /// The columns of this name. One that is spelled just so wins, as `Change $` does over `Change %`.
    pub fn named(&self, name: &str) -> Vec<usize> {
        let wanted = key(name);
        let alike =
            (0..self.keys.len()).filter(|&index| !wanted.is_empty() && self.keys[index] == wanted);
        let has_signs = !name.chars().all(|c| c.is_alphanumeric() || c == '_');
        let exact: Vec<usize> = (0..self.names.len())
            .filter(|&index| has_signs && self.names[index].trim() == name.trim())
            .collect();
        if exact.is_empty() { alike.collect() } else { exact }
    }

    /// A column's name without its case, spaces and punctuation.
    pub(super) fn key(&self, column: usize) -> &str {
        self.keys.get(column).map_or("", String::as_str)
    }

    /// The columns that could say whether each amount of this one is a debit or a credit.
    pub fn sides_of(&self, amounts: usize) -> impl Iterator<Item = (usize, &'static SideWords)> {
        let is_signed = !sides::names_unsigned(self.key(amounts));
        let others =
            (0..self.count).filter(move |&it| is_signed && !sides::names_card(self.key(it)));
        others.filter_map(|column| Some((column, self.profiles[column].side_words?)))
    }

    pub fn holds_quantities(&self, column: usize) -> bool {
        sides::names_quantity(self.key(column))
    }

    /// The columns of this name, or else the one at the position `C1`, `C2` and so on.
    pub fn find(&self, name: &str) -> Vec<usize> {
        let position =
            name.strip_prefix('C').and_then(|digits| digits.parse::<usize>().ok()?.checked_sub(1));
        Some(self.named(name))
            .filter(|named| !named.is_empty())
            .unwrap_or_else(|| position.filter(|&index| index < self.count).into_iter().collect())
    }

    /// The first two columns that have one name.
    pub fn duplicate_names(&self) -> Option<(usize, usize)> {
        let mut seen = rustc_hash::FxHashMap::default();
        self.keys
            .iter()
            .zip(0..)
            .filter(|(key, _)| !key.is_empty())
            .find_map(|(key, index)| Some((seen.insert(key, index)?, index)))
    }

    /// As the header has it, or else by position.
    pub fn title(&self, index: usize) -> String {
        self.names
            .get(index)
            .map(|name| name.trim())
            .filter(|name| !name.is_empty())
            .map_or(format!("C{}", index + 1), String::from)
    }

    /// The variable that a column is bound to: `UnitPrice` for `unit price`. If that would name another
    /// column as well, it goes by position.
    pub fn variable(&self, index: usize) -> String {
        let capitalised = |word: &str| {
            word.chars()
                .take(1)
                .flat_map(char::to_uppercase)
                .chain(word.chars().skip(1))
                .collect::<String>()
        };
        let name: String = self
            .title(index)
            .nfkc()
            .collect::<String>()
            .split(|c: char| !c.is_alphanumeric())
            .map(capitalised)
            .collect();
        if self.named(&name) != [index] {
            return format!("C{}", index + 1);
        }
        if name.starts_with(char::is_uppercase) { name } else { format!("_{name}") }
    }
}
