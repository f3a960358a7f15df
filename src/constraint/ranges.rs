//! Rising ranges with holes between them, in a B-tree whose versions share their nodes.
//!
//! Removing a value copies one path through the tree. So a domain with many holes loses a value in
//! logarithmic time, and keeping its earlier version on the trail costs just that path.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Extended, Interval};

/// The most ranges in a leaf, and the most children of a branch.
const WIDTH: usize = 16;

/// It has at least one range. Nodes that shrink are not joined, since the tree gets no deeper for it.
#[derive(Clone, Debug)]
pub enum Ranges {
    Leaf(Arc<[Interval]>),
    Branch(Arc<Branch>),
}

#[derive(Debug)]
pub struct Branch {
    children: Box<[Ranges]>,
    bounds: Interval,
    size: Extended,
}

/// Splits items into as few nodes as will hold them, of about equal length.
fn evenly<T>(items: &[T]) -> impl Iterator<Item = &[T]> {
    let count = items.len().div_ceil(WIDTH).max(1);
    items.chunks(items.len().div_ceil(count).max(1))
}

fn leaves(ranges: &[Interval]) -> impl Iterator<Item = Ranges> {
    evenly(ranges).map(|ranges| Ranges::Leaf(ranges.into()))
}

fn branches(nodes: &[Ranges]) -> impl Iterator<Item = Ranges> {
    evenly(nodes).map(|children| {
        let low = children[0].low().clone();
        let high = children[children.len() - 1].high().clone();
        let size = children.iter().fold(Extended::ZERO, |size, child| size.plus(&child.size()));
        let bounds = Interval { low, high };
        Ranges::Branch(Arc::new(Branch { children: children.into(), bounds, size }))
    })
}

/// The root above some nodes. If it is a branch, it has at least two children.
fn root(mut nodes: Vec<Ranges>) -> Option<Ranges> {
    loop {
        nodes = match &nodes[..] {
            [Ranges::Branch(only)] if only.children.len() == 1 => only.children.to_vec(),
            [] | [_] => return nodes.pop(),
            several => branches(several).collect(),
        };
    }
}

impl Ranges {
    pub fn of(ranges: Vec<Interval>) -> Option<Self> {
        match ranges.len() {
            1..=WIDTH => Some(Ranges::Leaf(ranges.into())),
            _ => root(leaves(&ranges).collect()),
        }
    }

    pub fn low(&self) -> &Extended {
        match self {
            Ranges::Leaf(ranges) => &ranges[0].low,
            Ranges::Branch(branch) => &branch.bounds.low,
        }
    }

    pub fn high(&self) -> &Extended {
        match self {
            Ranges::Leaf(ranges) => &ranges[ranges.len() - 1].high,
            Ranges::Branch(branch) => &branch.bounds.high,
        }
    }

    pub fn has_holes(&self) -> bool {
        !matches!(self, Ranges::Leaf(ranges) if ranges.len() == 1)
    }

    /// How many values it has.
    pub fn size(&self) -> Extended {
        match self {
            Ranges::Leaf(ranges) => ranges.iter().fold(Extended::ZERO, |size, range| {
                size.plus(&range.high.minus(&range.low)).plus(&Extended::ONE)
            }),
            Ranges::Branch(branch) => branch.size.clone(),
        }
    }

    #[inline(never)]
    pub fn contains(&self, value: &Extended) -> bool {
        match self {
            Ranges::Leaf(ranges) => {
                let first = ranges.partition_point(|range| range.high < *value);
                ranges.get(first).is_some_and(|range| range.low <= *value)
            }
            Ranges::Branch(branch) => {
                let first = branch.children.partition_point(|child| child.high() < value);
                branch.children.get(first).is_some_and(|child| child.contains(value))
            }
        }
    }

    pub fn to_slice(&self) -> Cow<'_, [Interval]> {
        match self {
            Ranges::Leaf(ranges) => Cow::Borrowed(ranges),
            Ranges::Branch(_) => {
                let mut all = Vec::new();
                self.for_each_within(&Interval::ALL, &mut |range| all.push(range));
                Cow::Owned(all)
            }
        }
    }

    /// Visits the parts of the ranges that lie in a frame, rising.
    pub fn for_each_within(&self, frame: &Interval, visit: &mut impl FnMut(Interval)) {
        match self {
            _ if self.lies_outside(frame) => {}
            Ranges::Leaf(ranges) => {
                ranges.iter().filter_map(|range| range.intersection(frame)).for_each(visit);
            }
            Ranges::Branch(branch) => {
                for child in &branch.children {
                    child.for_each_within(frame, visit);
                }
            }
        }
    }

    fn lies_outside(&self, interval: &Interval) -> bool {
        *self.high() < interval.low || interval.high < *self.low()
    }

    pub fn without(&self, gap: &Interval) -> Option<Self> {
        let mut nodes = Vec::new();
        self.push_without(gap, &mut nodes);
        root(nodes)
    }

    /// Adds the nodes that take this one's place: none, one, or two if it has grown too wide.
    fn push_without(&self, gap: &Interval, nodes: &mut Vec<Ranges>) {
        match self {
            _ if self.lies_outside(gap) => nodes.push(self.clone()),
            _ if gap.contains(self.low()) && gap.contains(self.high()) => {}
            Ranges::Leaf(ranges) => {
                nodes.extend(leaves(&difference(ranges, std::slice::from_ref(gap))));
            }
            Ranges::Branch(branch) => {
                let mut children = Vec::with_capacity(WIDTH + 1);
                for child in &branch.children {
                    child.push_without(gap, &mut children);
                }
                nodes.extend(branches(&children));
            }
        }
    }

    pub fn within(&self, frame: &Interval) -> Option<Self> {
        if let Ranges::Leaf(ranges) = self {
            return Ranges::of(intersection(ranges, std::slice::from_ref(frame)));
        }
        let outside = complement(std::slice::from_ref(frame));
        outside.iter().try_fold(self.clone(), |rest, gap| rest.without(gap))
    }

    fn address(&self) -> *const () {
        match self {
            Ranges::Leaf(ranges) => Arc::as_ptr(ranges).cast(),
            Ranges::Branch(branch) => Arc::as_ptr(branch).cast(),
        }
    }

    /// The ranges of two versions, without those in the nodes that they share.
    pub fn unshared_ranges(&self, other: &Self) -> [Vec<Interval>; 2] {
        let mut sides = [vec![self], vec![other]];
        loop {
            let addresses = |side: &Vec<&Ranges>| side.iter().map(|node| node.address()).collect();
            let [left, right]: [FxHashSet<_>; 2] = sides.each_ref().map(addresses);
            sides[0].retain(|node| !right.contains(&node.address()));
            sides[1].retain(|node| !left.contains(&node.address()));
            if sides.iter().flatten().all(|node| matches!(node, Ranges::Leaf(_))) {
                let ranges_of = |leaf: &Ranges| leaf.to_slice().into_owned();
                return sides.map(|side| side.into_iter().flat_map(ranges_of).collect());
            }
            sides = sides.map(|side| side.into_iter().flat_map(Ranges::next_level).collect());
        }
    }

    /// A branch's children, or the leaf itself.
    fn next_level(&self) -> &[Ranges] {
        match self {
            Ranges::Leaf(_) => std::slice::from_ref(self),
            Ranges::Branch(branch) => &branch.children,
        }
    }

    /// The bytes of the nodes that have at most so many owners.
    #[inline(never)]
    pub fn bytes(&self, max_owners: usize) -> usize {
        const ALLOCATION: usize = 32;
        let bounds_bytes = |range: &Interval| range.low.bytes() + range.high.bytes();
        match self {
            Ranges::Leaf(ranges) if Arc::strong_count(ranges) <= max_owners => {
                ALLOCATION + ranges.iter().map(bounds_bytes).sum::<usize>()
            }
            Ranges::Branch(branch) if Arc::strong_count(branch) <= max_owners => {
                let below: usize = branch.children.iter().map(|it| it.bytes(max_owners)).sum();
                let own = size_of_val(&*branch.children) + 2 * bounds_bytes(&branch.bounds);
                2 * ALLOCATION + own + below
            }
            _ => 0,
        }
    }
}

impl PartialEq for Ranges {
    fn eq(&self, other: &Self) -> bool {
        if let (Ranges::Leaf(left), Ranges::Leaf(right)) = (self, other) {
            return left == right;
        }
        self.low() == other.low() && self.high() == other.high() && {
            let [left, right] = self.unshared_ranges(other);
            left == right
        }
    }
}

impl Eq for Ranges {}

/// The values that two lists of rising ranges have in common.
pub fn intersection(mut left: &[Interval], mut right: &[Interval]) -> Vec<Interval> {
    let mut common = Vec::with_capacity(left.len().max(right.len()) + 1);
    while let (Some(a), Some(b)) = (left.first(), right.first()) {
        common.extend(a.intersection(b));
        if a.high < b.high {
            left = &left[1..];
        } else {
            right = &right[1..];
        }
    }
    common
}

/// The integers that are in none of some rising ranges.
pub fn complement(ranges: &[Interval]) -> Vec<Interval> {
    let mut holes = Vec::with_capacity(ranges.len() + 1);
    let mut low = Extended::MinusInfinity;
    for range in ranges {
        holes.extend(Interval { low, high: range.low.minus(&Extended::ONE) }.non_empty());
        low = range.high.plus(&Extended::ONE);
    }
    holes.extend(Interval::at_least(low).non_empty());
    holes
}

pub fn difference(kept: &[Interval], removed: &[Interval]) -> Vec<Interval> {
    intersection(kept, &complement(removed))
}
