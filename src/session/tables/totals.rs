//! Sums over the rows, for each group.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::number::total::Total;
use crate::number::{Context, Number, Outcome, basic, dispatch, symbolic};
use crate::table::folded;

/// What a group costs beside its labels and sums: its entry in the map, the spare capacity there,
/// and its share of the lists that are made when the groups are written.
const GROUP_BYTES: usize = 224;

/// The groups, in the order in which they first appear.
#[derive(Default)]
pub struct Totals {
    indexes: FxHashMap<Box<[String]>, usize>,
    sums: Vec<Box<[Total]>>,
    bytes: usize,
    /// What the latest row added, and how many rows have added something.
    last: Vec<Number>,
    rows: u64,
}

impl Totals {
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn rows(&self) -> u64 {
        self.rows
    }

    /// The index of the group with these labels, which is made if it is new.
    pub fn group(&mut self, key: &[String], count: usize) -> usize {
        if key.is_empty() && !self.sums.is_empty() {
            return 0;
        }
        if let Some(&index) = self.indexes.get(key) {
            return index;
        }
        let label_bytes: usize =
            key.iter().map(|label| label.len() + 2 * size_of::<String>()).sum();
        self.bytes += GROUP_BYTES + label_bytes + count * size_of::<Total>();
        self.indexes.insert(key.into(), self.sums.len());
        self.sums.push((0..count).map(|_| Total::default()).collect());
        self.sums.len() - 1
    }

    /// Adds a row's values, one for each total, to the group with these labels.
    #[inline]
    pub fn add_row(
        &mut self,
        cx: &Context,
        key: &[String],
        values: impl Iterator<Item = Number>,
    ) -> Outcome<()> {
        self.last.clear();
        self.last.extend(values);
        let group = self.group(key, self.last.len());
        for (sum, value) in self.sums[group].iter_mut().zip(&self.last) {
            self.bytes -= sum.boxed_bytes();
            let added = sum.add(cx, value.clone());
            self.bytes += sum.boxed_bytes();
            added?;
        }
        self.rows += 1;
        Ok(())
    }

    pub fn groups(&self) -> impl Iterator<Item = (&[String], &[Total])> {
        let mut keys: Vec<_> = self.indexes.iter().collect();
        keys.sort_unstable_by_key(|(_, index)| **index);
        keys.into_iter().map(|(key, &index)| (&key[..], &self.sums[index][..]))
    }

    /// The first two groups whose labels differ only in case, spaces, encoding or a final point.
    pub fn lookalikes(&self) -> Option<[String; 2]> {
        let plain = |key: &[String]| -> Vec<String> {
            key.iter()
                .map(|label| {
                    folded(label.trim_end_matches('.')).filter(|c| !c.is_whitespace()).collect()
                })
                .collect()
        };
        // Only hashes are kept, since copies of all labels would double the memory.
        let mut seen = FxHashMap::default();
        self.groups().find_map(|(key, _)| {
            let own = plain(key);
            let earlier = seen.insert(FxBuildHasher.hash_one(&own), key)?;
            (plain(earlier) == own).then(|| [earlier.join(", "), key.join(", ")])
        })
    }

    /// Whether, in any total, the last row adds as much as all the others together. A row with a
    /// value that does not end is no spreadsheet's total.
    pub fn ends_in_total(&self, cx: &Context) -> bool {
        let is_half = |index: usize, last: &Number| -> Outcome<bool> {
            let mut rest = Total::default();
            rest.add(cx, dispatch::multiply(cx, basic::negated(last.clone())?, Number::Int(2))?)?;
            for sums in &self.sums {
                rest.add(cx, sums[index].value(cx)?)?;
            }
            Ok(symbolic::compare_values(cx, &rest.value(cx)?, &Number::Int(0))?.is_eq())
        };
        let mut candidates =
            self.last.iter().enumerate().filter(|(_, last)| last.is_concrete() && !last.is_zero());
        self.rows > 2 && candidates.any(|(index, last)| is_half(index, last) == Ok(true))
    }
}
