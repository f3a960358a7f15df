//! The values that a variable may take: a set of integers that is never empty.

use std::borrow::Cow;

use super::ranges::{self, Ranges};
use super::{Extended, Interval};
use crate::sort::CompactSort;

/// A domain counts as word-sized while its values lie within this distance of zero. It is small
/// enough that sums and differences of a few such values fit a machine word.
pub const WORD_LIMIT: i64 = 1 << 60;

const BITS: i64 = u128::BITS as i64;

/// One set has one representation, so equal sets are equal values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Domain {
    /// The least and the greatest value, or the extremes of `i64` if it is not word-sized.
    low: i64,
    high: i64,
    members: Members,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Members {
    /// For a word-sized domain that spans at most `BITS` values. The lowest bit stands for `low`.
    Bits(u128),
    /// For a longer word-sized domain that has no holes.
    Range,
    /// For all others: rising ranges with holes between them.
    Ranges(Ranges),
}

/// The bits for the offsets from `first` to `last`, as far as there are any.
#[inline]
fn mask(first: i64, last: i64) -> u128 {
    if first > last || first >= BITS || last < 0 {
        return 0;
    }
    (u128::MAX << first.max(0)) & (u128::MAX >> (BITS - 1 - last).max(0))
}

fn as_word(value: &Extended) -> Option<i64> {
    value.as_small().filter(|small| (-WORD_LIMIT..=WORD_LIMIT).contains(small))
}

impl Domain {
    pub fn all() -> Self {
        Self::from_sorted(vec![Interval::ALL]).expect("there are integers")
    }

    pub fn boolean() -> Self {
        Self::word_range(0, 1)
    }

    #[inline]
    fn word_range(low: i64, high: i64) -> Self {
        let members =
            if high - low < BITS { Members::Bits(mask(0, high - low)) } else { Members::Range };
        Domain { low, high, members }
    }

    #[inline]
    fn from_bits(origin: i64, bits: u128) -> Option<Self> {
        (bits != 0).then(|| Domain {
            low: origin + i64::from(bits.trailing_zeros()),
            high: origin + i64::from(bits.ilog2()),
            members: Members::Bits(bits >> bits.trailing_zeros()),
        })
    }

    /// From ranges that rise and have holes between them.
    fn from_sorted(ranges: Vec<Interval>) -> Option<Self> {
        Self::from_tree(Ranges::of(ranges)?)
    }

    fn from_tree(ranges: Ranges) -> Option<Self> {
        let words = as_word(ranges.low()).zip(as_word(ranges.high()));
        let (low, high) = words.unwrap_or((i64::MIN, i64::MAX));
        if words.is_some() && !ranges.has_holes() {
            return Some(Self::word_range(low, high));
        }
        let domain = Domain { low, high, members: Members::Ranges(ranges) };
        if domain.is_narrow() { Self::from_bits(low, domain.window(low)) } else { Some(domain) }
    }

    pub fn from_interval(interval: Interval) -> Option<Self> {
        let interval = interval.non_empty()?;
        match as_word(&interval.low).zip(as_word(&interval.high)) {
            Some((low, high)) => Some(Self::word_range(low, high)),
            None => Self::from_sorted(vec![interval]),
        }
    }

    /// The union of intervals, in any order.
    pub fn from_intervals(intervals: impl IntoIterator<Item = Interval>) -> Option<Self> {
        let mut ranges: Vec<_> = intervals.into_iter().filter_map(Interval::non_empty).collect();
        ranges.compact_sort_by(|a, b| a.low.cmp(&b.low));
        ranges.dedup_by(|next, kept| {
            let touches = next.low <= kept.high.plus(&Extended::ONE);
            if touches && next.high > kept.high {
                kept.high = next.high.clone();
            }
            touches
        });
        Self::from_sorted(ranges)
    }

    pub fn singleton(value: Extended) -> Self {
        Self::from_interval(Interval::point(value)).expect("a value is finite")
    }

    #[inline]
    pub fn is_word_sized(&self) -> bool {
        self.low != i64::MIN
    }

    #[inline]
    fn is_narrow(&self) -> bool {
        self.is_word_sized() && self.high - self.low < BITS
    }

    /// The bounds of a word-sized domain. Any other gives the extremes of `i64`.
    #[inline]
    pub fn word_bounds(&self) -> Interval<i64> {
        Interval { low: self.low, high: self.high }
    }

    pub fn bounds(&self) -> Interval {
        match &self.members {
            Members::Ranges(ranges) => {
                Interval { low: ranges.low().clone(), high: ranges.high().clone() }
            }
            _ => Interval::new(self.low, self.high),
        }
    }

    pub fn is_finite(&self) -> bool {
        self.is_word_sized() || {
            let Interval { low, high } = self.bounds();
            low.is_finite() && high.is_finite()
        }
    }

    #[inline(always)]
    pub fn is_fixed(&self) -> bool {
        self.low == self.high || (!self.is_word_sized() && self.is_one_large_value())
    }

    #[cold]
    fn is_one_large_value(&self) -> bool {
        matches!(&self.members, Members::Ranges(ranges) if ranges.low() == ranges.high())
    }

    /// Its one value, if it has no other.
    #[inline]
    pub fn value(&self) -> Option<Extended> {
        if self.low == self.high {
            Some(self.low.into())
        } else {
            self.is_fixed().then(|| self.bounds().low)
        }
    }

    #[inline]
    pub fn has_holes(&self) -> bool {
        match &self.members {
            Members::Bits(bits) => bits & bits.wrapping_add(1) != 0,
            Members::Range => false,
            Members::Ranges(ranges) => ranges.has_holes(),
        }
    }

    #[inline]
    pub fn size(&self) -> Extended {
        match &self.members {
            Members::Bits(bits) => i64::from(bits.count_ones()).into(),
            Members::Range => (self.high - self.low + 1).into(),
            Members::Ranges(ranges) => ranges.size(),
        }
    }

    pub fn ranges(&self) -> Cow<'_, [Interval]> {
        match &self.members {
            Members::Ranges(ranges) => ranges.to_slice(),
            Members::Range => Cow::Owned(vec![self.bounds()]),
            &Members::Bits(mut bits) => {
                let mut ranges = Vec::new();
                while bits != 0 {
                    let first = i64::from(bits.trailing_zeros());
                    let last = first + i64::from((bits >> first).trailing_ones()) - 1;
                    ranges.push(Interval::new(self.low + first, self.low + last));
                    bits &= !mask(first, last);
                }
                Cow::Owned(ranges)
            }
        }
    }

    /// Calls `visit` with each value of a word-sized domain, rising.
    pub fn for_each_word(&self, mut visit: impl FnMut(i64)) {
        if let Members::Bits(mut bits) = self.members {
            while bits != 0 {
                visit(self.low + i64::from(bits.trailing_zeros()));
                bits &= bits - 1;
            }
            return;
        }
        for range in self.ranges().iter() {
            if let (Some(low), Some(high)) = (range.low.as_small(), range.high.as_small()) {
                (low..=high).for_each(&mut visit);
            }
        }
    }

    /// Which of the `BITS` values from the word-sized `origin` on are members.
    fn window(&self, origin: i64) -> u128 {
        match &self.members {
            Members::Range => mask(self.low - origin, self.high - origin),
            Members::Bits(bits) => match self.low - origin {
                distance if distance.abs() >= BITS => 0,
                distance if distance >= 0 => bits << distance,
                distance => bits >> -distance,
            },
            Members::Ranges(ranges) => {
                let frame = Interval::new(origin, origin + BITS - 1);

                let offset = |bound: Extended| bound.as_small().map_or(0, |bound| bound - origin);
                let mut bits = 0;
                ranges.for_each_within(&frame, &mut |range| {
                    bits |= mask(offset(range.low), offset(range.high));
                });
                bits
            }
        }
    }

    pub fn contains(&self, value: &Extended) -> bool {
        match (&self.members, value.as_small()) {
            (_, Some(word)) => self.contains_word(word),
            (Members::Ranges(ranges), None) => ranges.contains(value),
            _ => false,
        }
    }

    #[inline(always)]
    pub fn contains_word(&self, value: i64) -> bool {
        match &self.members {
            // One test and no early exit, because a search cannot predict either outcome.
            Members::Bits(bits) => {
                let offset = value.wrapping_sub(self.low) as u64;
                (offset < BITS as u64) & (bits.wrapping_shr(offset as u32) & 1 == 1)
            }
            Members::Range => self.word_bounds().contains(&value),
            Members::Ranges(ranges) => ranges.contains(&value.into()),
        }
    }

    /// The values of a word-sized domain between bounds that lie within its own.
    #[inline]
    pub fn between_words(&self, low: i64, high: i64) -> Option<Self> {
        debug_assert!(self.is_word_sized() && self.low <= low && high <= self.high);
        if low > high {
            return None;
        }
        match self.members {
            Members::Bits(bits) => {
                let kept = u128::MAX >> (BITS - 1 - (high - low));
                Self::from_bits(low, bits >> (low - self.low) & kept)
            }
            Members::Range => Some(Self::word_range(low, high)),
            Members::Ranges(_) => self.intersection(&Self::word_range(low, high)),
        }
    }

    /// All but one value, which is a member.
    #[inline]
    pub fn without_word(&self, value: i64) -> Option<Self> {
        match self.members {
            Members::Bits(bits) => Self::from_bits(self.low, bits & !(1 << (value - self.low))),
            Members::Range if value == self.low => Some(Self::word_range(value + 1, self.high)),
            _ => self.without(value.into()),
        }
    }

    /// Those of the values that a narrow domain has, as bits counted from its least value.
    #[inline(always)]
    pub fn members_among(&self, values: impl Iterator<Item = i64>) -> Option<u128> {
        let Members::Bits(bits) = self.members else { return None };
        let bit = |value: i64| {
            let offset = value.wrapping_sub(self.low) as u64;
            u128::from(offset < BITS as u64).wrapping_shl(offset as u32)
        };
        Some(bits & values.map(bit).fold(0, |all, bit| all | bit))
    }

    /// The domain without what [`Self::members_among`] has found.
    #[inline]
    pub fn without_members(&self, members: u128) -> Option<Self> {
        let Members::Bits(bits) = self.members else {
            unreachable!("only a narrow domain has bits")
        };
        Self::from_bits(self.low, bits & !members)
    }

    pub fn without(&self, value: Extended) -> Option<Self> {
        let gap = Interval::point(value);
        match &self.members {
            Members::Ranges(tree @ Ranges::Branch(_)) => Self::from_tree(tree.without(&gap)?),
            _ => Self::from_sorted(ranges::difference(&self.ranges(), &[gap])),
        }
    }

    /// The values that an earlier domain had and this one lacks. `None` if this one has any others.
    pub fn lost_since(&self, earlier: &Self) -> Option<Vec<Interval>> {
        let [now, then] = match (&self.members, &earlier.members) {
            (Members::Ranges(now), Members::Ranges(then)) => now.unshared_ranges(then),
            _ => [self, earlier].map(|domain| domain.ranges().into_owned()),
        };
        ranges::difference(&now, &then).is_empty().then(|| ranges::difference(&then, &now))
    }

    /// It may share nodes with `self`, but never with `other`.
    pub fn intersection(&self, other: &Self) -> Option<Self> {
        match (&self.members, &other.members) {
            (Members::Bits(bits), _) => Self::from_bits(self.low, bits & other.window(self.low)),
            (_, Members::Bits(bits)) => Self::from_bits(other.low, bits & self.window(other.low)),
            (Members::Range, Members::Range) => {
                let common = self.word_bounds().intersection(&other.word_bounds())?;
                Some(Self::word_range(common.low, common.high))
            }
            (Members::Ranges(own), _) if !other.has_holes() => {
                Self::from_tree(own.within(&other.bounds())?)
            }
            (Members::Ranges(tree @ Ranges::Branch(_)), _) => other.common_with(tree),
            (_, Members::Ranges(tree @ Ranges::Branch(_))) => self.common_with(tree),
            _ => Self::from_sorted(ranges::intersection(&self.ranges(), &other.ranges())),
        }
    }

    /// It looks only at those parts of a large tree that its own ranges reach.
    fn common_with(&self, tree: &Ranges) -> Option<Self> {
        let mut common = Vec::new();
        for range in self.ranges().iter() {
            tree.for_each_within(range, &mut |part| common.push(part));
        }
        Self::from_sorted(common)
    }

    pub fn union(&self, other: &Self) -> Self {
        let Interval { low, high } = self.word_bounds().hull(other.word_bounds());
        let union = if self.is_word_sized() && other.is_word_sized() && high - low < BITS {
            Self::from_bits(low, self.window(low) | other.window(low))
        } else {
            Self::from_intervals(self.ranges().iter().chain(&*other.ranges()).cloned())
        };
        union.expect("a domain is never empty")
    }

    pub fn complement(&self) -> Option<Self> {
        Self::from_sorted(ranges::complement(&self.ranges()))
    }

    pub fn negated(&self) -> Self {
        let negated = match self.members {
            Members::Bits(bits) => Self::from_bits(-self.low - (BITS - 1), bits.reverse_bits()),
            _ => Self::from_sorted(self.ranges().iter().rev().map(Interval::negated).collect()),
        };
        negated.expect("a domain is never empty")
    }

    pub fn shifted(&self, by: &Extended) -> Self {
        let shift =
            |range: &Interval| Interval { low: range.low.plus(by), high: range.high.plus(by) };
        let bounds = shift(&self.bounds());
        match (&self.members, as_word(&bounds.low), as_word(&bounds.high)) {
            (members @ (Members::Bits(_) | Members::Range), Some(low), Some(high)) => {
                Domain { low, high, members: members.clone() }
            }
            _ => Self::from_sorted(self.ranges().iter().map(shift).collect())
                .expect("a domain is never empty"),
        }
    }

    /// The bytes that it holds outside itself.
    #[inline(always)]
    pub fn boxed_bytes(&self) -> usize {
        if let Members::Ranges(ranges) = &self.members { ranges.bytes(usize::MAX) } else { 0 }
    }

    /// Those of its boxed bytes that no other domain shares, and that dropping it would free.
    #[inline(always)]
    pub fn unshared_bytes(&self) -> usize {
        if let Members::Ranges(ranges) = &self.members { ranges.bytes(1) } else { 0 }
    }
}
