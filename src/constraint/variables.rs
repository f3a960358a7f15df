//! The variables: their domains, the trail that undoes changes to them, and whom a change wakes.

use super::agenda::{Agenda, ConstraintId, Cost, Events};
use super::interval::Scalar;
use super::{Domain, Extended, Inconsistent, Interval};
use crate::number::{Signal, StopReason};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(pub(super) u32);

impl Variable {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Why a domain was not narrowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Impasse {
    /// It would have become empty, so the constraints have no solution.
    Inconsistent,
    OutOfMemory,
    Stopped(StopReason),
}

pub type Narrowing = Result<(), Impasse>;

#[derive(Clone, Copy)]
pub struct Subscription {
    pub constraint: ConstraintId,
    pub events: Events,
    pub cost: Cost,
}

/// A scalar in which a domain's bounds can be read and narrowed.
pub trait Bound: Scalar {
    fn bounds(variables: &Variables, variable: Variable) -> Interval<Self>;
    fn narrow(variables: &mut Variables, variable: Variable, to: Interval<Self>) -> Narrowing;
}

/// For word-sized domains only.
impl Bound for i64 {
    #[inline]
    fn bounds(variables: &Variables, variable: Variable) -> Interval<i64> {
        variables.domain(variable).word_bounds()
    }

    #[inline(never)]
    fn narrow(variables: &mut Variables, variable: Variable, to: Interval<i64>) -> Narrowing {
        let domain = variables.domain(variable);
        let own = domain.word_bounds();
        if to.low <= own.low && own.high <= to.high {
            return Ok(());
        }
        let narrowed = domain.between_words(to.low.max(own.low), to.high.min(own.high));
        variables.replace(variable, narrowed)
    }
}

impl Bound for Extended {
    fn bounds(variables: &Variables, variable: Variable) -> Interval {
        variables.domain(variable).bounds()
    }

    fn narrow(variables: &mut Variables, variable: Variable, to: Interval) -> Narrowing {
        let own = variables.domain(variable).bounds();
        if to.low <= own.low && own.high <= to.high {
            return Ok(());
        }
        let common = own.intersection(&to).and_then(Domain::from_interval);
        variables.restrict(variable, &common.ok_or(Inconsistent)?)
    }
}

struct Entry {
    domain: Domain,
    /// The level at which the domain was last put on the trail. Once a level is enough.
    saved_at: u64,
    subscriptions: Vec<Subscription>,
}

#[derive(Default)]
pub struct Variables {
    entries: Vec<Entry>,
    trail: Vec<(Variable, Domain)>,
    level: u64,
    pub agenda: Agenda,
    /// The variables that have become fixed since the solver's caller last took them.
    pub newly_fixed: Vec<Variable>,
    /// Rises with each change, which tells whether a propagator has done anything.
    pub changes: u64,
    /// Whether a domain has been narrowed and is still infinite. That could go on for ever.
    pub has_narrowed_infinite: bool,
    /// The bytes that domains hold outside themselves, those on the trail included.
    pub boxed_bytes: usize,
    /// A domain that would take `boxed_bytes` past this is refused, as is any after the signal.
    max_boxed_bytes: usize,
    signal: Option<Signal>,
}

impl Variables {
    #[inline]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn trail_length(&self) -> usize {
        self.trail.len()
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        /// A variable's lists of watchers, with the least that they allocate.
        const WATCHER_BYTES: usize = 128;
        self.entries.len() * (size_of::<Entry>() + WATCHER_BYTES)
            + size_of_val(&self.trail[..])
            + self.boxed_bytes
    }

    #[inline]
    pub fn set_limits(&mut self, signal: &Signal, free_bytes: usize) {
        self.signal.get_or_insert_with(|| signal.clone());
        self.max_boxed_bytes = self.boxed_bytes.saturating_add(free_bytes);
    }

    pub fn check_signal(&self) -> Narrowing {
        self.signal.as_ref().map_or(Ok(()), Signal::check).map_err(Impasse::Stopped)
    }

    /// Checks that there is still time, and space for so many bytes more.
    #[inline(never)]
    pub fn check_limits(&self, bytes: usize) -> Narrowing {
        self.check_signal()?;
        if self.boxed_bytes + bytes > self.max_boxed_bytes {
            return Err(Impasse::OutOfMemory);
        }
        Ok(())
    }

    pub fn add(&mut self, domain: Domain) -> Variable {
        self.boxed_bytes += domain.boxed_bytes();
        self.entries.push(Entry { domain, saved_at: self.level, subscriptions: Vec::new() });
        Variable(self.entries.len() as u32 - 1)
    }

    #[inline]
    pub fn domain(&self, variable: Variable) -> &Domain {
        &self.entries[variable.index()].domain
    }

    #[inline]
    pub fn bounds<T: Bound>(&self, variable: Variable) -> Interval<T> {
        T::bounds(self, variable)
    }

    pub fn subscriptions(&self, variable: Variable) -> &[Subscription] {
        &self.entries[variable.index()].subscriptions
    }

    pub fn subscriptions_mut(&mut self, variable: Variable) -> &mut Vec<Subscription> {
        &mut self.entries[variable.index()].subscriptions
    }

    #[inline]
    pub fn narrow<T: Bound>(&mut self, variable: Variable, to: Interval<T>) -> Narrowing {
        T::narrow(self, variable, to)
    }

    pub fn restrict(&mut self, variable: Variable, to: &Domain) -> Narrowing {
        let domain = self.domain(variable);
        match domain.intersection(to) {
            Some(common) if common == *domain => Ok(()),
            common => self.replace(variable, common),
        }
    }

    /// Keeps the values whose absolute value lies in an interval.
    pub fn narrow_magnitude(&mut self, variable: Variable, to: Interval) -> Narrowing {
        let own = self.domain(variable).bounds();
        match (own.low.is_negative(), own.high > Extended::ZERO) {
            (false, _) => self.narrow(variable, to),
            (true, false) => self.narrow(variable, to.negated()),
            (true, true) => {
                let both = Domain::from_intervals([to.negated(), to]);
                self.restrict(variable, &both.ok_or(Inconsistent)?)
            }
        }
    }

    #[inline]
    pub fn assign(&mut self, variable: Variable, value: Extended) -> Narrowing {
        match value.as_small() {
            Some(word) if self.domain(variable).is_word_sized() => {
                self.narrow(variable, Interval::point(word))
            }
            _ => self.narrow(variable, Interval::point(value)),
        }
    }

    #[inline(always)]
    pub fn remove_word(&mut self, variable: Variable, value: i64) -> Narrowing {
        if self.domain(variable).contains_word(value) {
            self.remove_member(variable, value)
        } else {
            Ok(())
        }
    }

    /// Removes several values, where it can with one change and one branch.
    #[inline(always)]
    pub fn remove_words(
        &mut self,
        variable: Variable,
        mut values: impl Iterator<Item = i64> + Clone,
    ) -> Narrowing {
        match self.domain(variable).members_among(values.clone()) {
            Some(0) => Ok(()),
            Some(members) => self.remove_members(variable, members),
            None => values.try_for_each(|value| self.remove_word(variable, value)),
        }
    }

    #[inline(never)]
    fn remove_members(&mut self, variable: Variable, members: u128) -> Narrowing {
        self.replace(variable, self.domain(variable).without_members(members))
    }

    #[inline(never)]
    fn remove_member(&mut self, variable: Variable, value: i64) -> Narrowing {
        self.replace(variable, self.domain(variable).without_word(value))
    }

    pub fn remove(&mut self, variable: Variable, value: Extended) -> Narrowing {
        match value.as_small() {
            Some(word) => self.remove_word(variable, word),
            None if !self.domain(variable).contains(&value) => Ok(()),
            None => self.replace(variable, self.domain(variable).without(value)),
        }
    }

    /// Gives a variable a smaller domain, and schedules the constraints that watch for the change.
    /// Every narrowing comes through here, so this is where the limits are enforced.
    #[inline(always)]
    fn replace(&mut self, variable: Variable, smaller: Option<Domain>) -> Narrowing {
        let smaller = smaller.ok_or(Inconsistent)?;
        if let bytes @ 1.. = smaller.unshared_bytes() {
            self.check_limits(bytes)?;
            self.boxed_bytes += bytes;
        }
        let entry = &mut self.entries[variable.index()];
        let old = entry.domain.word_bounds();
        let new = smaller.word_bounds();
        let is_fixed = smaller.is_fixed();
        let mut events = Events::of_change(is_fixed, new.low != old.low, new.high != old.high);
        if !smaller.is_word_sized() {
            events = events.with(Events::BOUNDS);
            self.has_narrowed_infinite |= !smaller.is_finite();
        }

        let replaced = std::mem::replace(&mut entry.domain, smaller);
        if entry.saved_at == self.level {
            self.boxed_bytes = self.boxed_bytes.saturating_sub(replaced.unshared_bytes());
        } else {
            entry.saved_at = self.level;
            self.trail.push((variable, replaced));
        }
        self.changes += 1;
        if is_fixed {
            self.newly_fixed.push(variable);
        }
        for subscription in &entry.subscriptions {
            if subscription.events.overlaps(events) {
                self.agenda.schedule(subscription.constraint, subscription.cost);
            }
        }
        Ok(())
    }

    /// From now on, the first change to each domain is put on the trail.
    #[inline]
    pub fn begin_level(&mut self) {
        self.level += 1;
    }

    /// Goes back to a time with so many variables and so long a trail.
    #[inline]
    pub fn restore(&mut self, count: usize, trail_length: usize) {
        for (variable, domain) in self.trail.drain(trail_length..).rev() {
            self.entries[variable.index()].domain = domain;
        }
        self.entries.truncate(count);
        self.newly_fixed.clear();
    }

    /// Removes the variables after the first `count`, and returns their domains. Of the trail beyond
    /// `trail_length`, it keeps just what [`Self::restore`] needs to go back that far. The bytes of the
    /// domains that have changed since then are added to `boxed_bytes` afresh.
    pub fn split_off(&mut self, count: usize, trail_length: usize) -> Vec<Domain> {
        let mut saved = rustc_hash::FxHashSet::default();
        for (variable, domain) in self.trail.split_off(trail_length) {
            if variable.index() < count && saved.insert(variable) {
                self.trail.push((variable, domain));
                self.boxed_bytes += self.domain(variable).boxed_bytes();
            }
        }
        let domains: Vec<_> = self.entries.drain(count..).map(|entry| entry.domain).collect();

        self.entries.shrink_to(2 * (count + domains.len()));
        self.trail.shrink_to(2 * self.trail.len() + 1024);
        domains
    }
}
