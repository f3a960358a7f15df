//! The aggregates over the rows, for each group.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::engine::ExternalValue;
use crate::number::statistics::{self, Moments};
use crate::number::total::Total;
use crate::number::{Context, Number, NumberResult, dispatch};
use crate::sort::CompactSort;
use crate::table::{Date, folded};

/// What a group costs beside its labels and aggregates: its entry in the map, the spare capacity
/// there, and its share of the lists that are made when the groups are written.
const GROUP_BYTES: usize = 288;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AggregateKind {
    Count,
    Sum,
    Mean,
    Median,
    Min,
    Max,
    /// These two are `min` and `max` of dates.
    Earliest,
    Latest,
    StandardDeviation,
    Variance,
}

impl AggregateKind {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "count" => AggregateKind::Count,
            "sum" => AggregateKind::Sum,
            "mean" | "avg" => AggregateKind::Mean,
            "median" => AggregateKind::Median,
            "min" => AggregateKind::Min,
            "max" => AggregateKind::Max,
            "stdev" => AggregateKind::StandardDeviation,
            "variance" => AggregateKind::Variance,
            _ => return None,
        })
    }
}

/// What an aggregate keeps of its values. Only the median keeps them all.
enum Kept {
    Nothing,
    Sum(Total),
    Extreme(Option<Number>),
    Values(Vec<Number>, usize),
    Moments(Box<Moments>),
}

pub struct Accumulator {
    kind: AggregateKind,
    count: i64,
    kept: Kept,
}

impl Accumulator {
    fn new(kind: AggregateKind) -> Self {
        let kept = match kind {
            AggregateKind::Count => Kept::Nothing,
            AggregateKind::Sum | AggregateKind::Mean => Kept::Sum(Total::default()),
            AggregateKind::Min
            | AggregateKind::Max
            | AggregateKind::Earliest
            | AggregateKind::Latest => Kept::Extreme(None),
            AggregateKind::Median => Kept::Values(Vec::new(), 0),
            AggregateKind::StandardDeviation | AggregateKind::Variance => {
                Kept::Moments(Box::default())
            }
        };
        Accumulator { kind, count: 0, kept }
    }

    #[inline]
    fn add(&mut self, cx: &Context, value: Number) -> NumberResult<()> {
        self.count += 1;
        match &mut self.kept {
            Kept::Nothing => {}
            Kept::Sum(total) => total.add(cx, value)?,
            Kept::Extreme(extreme) => {
                let choose = if matches!(self.kind, AggregateKind::Min | AggregateKind::Earliest) {
                    dispatch::min
                } else {
                    dispatch::max
                };
                *extreme = Some(match extreme.take() {
                    Some(so_far) => choose(cx, so_far, value)?,
                    None => value,
                });
            }
            Kept::Values(values, boxed_bytes) => {
                *boxed_bytes += value.boxed_bytes();
                values.push(value);
            }
            Kept::Moments(moments) => moments.add(cx, value)?,
        }
        Ok(())
    }

    #[inline]
    fn boxed_bytes(&self) -> usize {
        match &self.kept {
            Kept::Nothing => 0,
            Kept::Sum(total) => total.boxed_bytes(),
            Kept::Extreme(extreme) => extreme.as_ref().map_or(0, Number::boxed_bytes),
            // The list has spare capacity, and sorting it takes two more of references.
            Kept::Values(values, boxed_bytes) => 3 * size_of_val(&values[..]) + boxed_bytes,
            Kept::Moments(moments) => size_of::<Moments>() + moments.boxed_bytes(),
        }
    }

    /// `None` if there are too few values for it, as for the mean of none.
    pub fn into_value(self, cx: &Context) -> NumberResult<Option<ExternalValue>> {
        let is_date = matches!(self.kind, AggregateKind::Earliest | AggregateKind::Latest);
        Ok(self.into_number(cx)?.map(|number| match number {
            Number::Int(day) if is_date && let Some(date) = Date::of_day_number(day) => {
                ExternalValue::Text(date.to_string())
            }
            number => ExternalValue::Number(number),
        }))
    }

    fn into_number(self, cx: &Context) -> NumberResult<Option<Number>> {
        let count = Number::Int(self.count);
        Ok(Some(match (self.kind, self.kept) {
            (_, Kept::Nothing) => count,
            (AggregateKind::Sum, Kept::Sum(total)) => total.value(cx)?,
            _ if self.count == 0 => return Ok(None),
            (_, Kept::Sum(total)) => dispatch::divide(cx, total.value(cx)?, count)?,
            (_, Kept::Extreme(extreme)) => return Ok(extreme),
            (_, Kept::Values(values, _)) => statistics::median(cx, values)?,
            _ if self.count == 1 => return Ok(None),
            (AggregateKind::Variance, Kept::Moments(moments)) => moments.variance(cx)?,
            (_, Kept::Moments(moments)) => moments.standard_deviation(cx)?,
        }))
    }
}

/// Where a row stands among all that were read: its file's number, and its line.
pub type RowPosition = (usize, u64);

pub struct Group {
    pub labels: Box<[String]>,
    first_row: RowPosition,
    pub accumulators: Box<[Accumulator]>,
}

#[derive(Default)]
pub struct Totals {
    indexes: FxHashMap<Box<[String]>, usize>,
    /// Their labels stay in `indexes` until the end.
    groups: Vec<Group>,
    bytes: usize,
}

impl Totals {
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// The index of the group with these labels, which is made if it is new.
    #[inline]
    pub fn group(
        &mut self,
        labels: &[String],
        kinds: impl Iterator<Item = AggregateKind>,
        row: RowPosition,
    ) -> usize {
        let known = if labels.is_empty() && !self.groups.is_empty() {
            Some(0)
        } else {
            self.indexes.get(labels).copied()
        };
        if let Some(index) = known {
            // A doubtful first row is only counted at the end.
            self.groups[index].first_row = self.groups[index].first_row.min(row);
            return index;
        }
        let accumulators: Box<[Accumulator]> = kinds.map(Accumulator::new).collect();
        let label_bytes: usize =
            labels.iter().map(|label| label.len() + 2 * size_of::<String>()).sum();
        let boxed_bytes: usize = accumulators.iter().map(Accumulator::boxed_bytes).sum();
        self.bytes += GROUP_BYTES + label_bytes + size_of_val(&accumulators[..]) + boxed_bytes;
        self.indexes.insert(labels.into(), self.groups.len());
        self.groups.push(Group { labels: Box::default(), first_row: row, accumulators });
        self.groups.len() - 1
    }

    #[inline]
    pub fn add(
        &mut self,
        cx: &Context,
        group: usize,
        aggregate: usize,
        value: Number,
    ) -> NumberResult<()> {
        let accumulator = &mut self.groups[group].accumulators[aggregate];
        self.bytes -= accumulator.boxed_bytes();
        let added = accumulator.add(cx, value);
        self.bytes += accumulator.boxed_bytes();
        added
    }

    /// The groups, in the order in which they first appear.
    pub fn into_groups(mut self) -> Vec<Group> {
        for (labels, index) in self.indexes {
            self.groups[index].labels = labels;
        }
        self.groups.compact_sort_by_key(|group| group.first_row);
        self.groups
    }
}

/// A text without its case, spaces, encoding and final point.
pub fn essentials(text: &str) -> impl Iterator<Item = char> {
    folded(text.trim_end_matches('.')).filter(|c| !c.is_whitespace())
}

/// The first two groups whose labels have the same essentials.
pub fn lookalikes(groups: &[Group]) -> Option<[String; 2]> {
    let plain = |labels: &[String]| -> Vec<String> {
        labels.iter().map(|label| essentials(label).collect()).collect()
    };
    // Only hashes are kept, since copies of all labels would double the memory.
    let mut seen = FxHashMap::default();
    groups.iter().find_map(|Group { labels, .. }| {
        let own = plain(labels);
        let earlier = seen.insert(FxBuildHasher.hash_one(&own), labels)?;
        (plain(earlier) == own).then(|| [earlier.join(", "), labels.join(", ")])
    })
}
