//! Which constraints wait to be propagated, and which have nothing more to do.

use std::collections::VecDeque;

/// A constraint's index, in the order of posting.
pub type ConstraintId = u32;

/// A set of the ways in which a domain can change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Events(u8);

impl Events {
    pub const FIXED: Events = Events(1);
    pub const LOW: Events = Events(2);
    pub const HIGH: Events = Events(4);
    pub const BOUNDS: Events = Events(6);
    pub const ANY: Events = Events(15);

    /// The events of one change.
    #[inline]
    pub fn of_change(is_fixed: bool, moves_low: bool, moves_high: bool) -> Self {
        Events(8 | u8::from(is_fixed) | u8::from(moves_low) << 1 | u8::from(moves_high) << 2)
    }

    pub fn with(self, other: Events) -> Self {
        Events(self.0 | other.0)
    }

    #[inline]
    pub fn overlaps(self, other: Events) -> bool {
        self.0 & other.0 != 0
    }
}

/// Costly constraints wait until the cheap ones have done all that they can.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cost {
    Cheap,
    Costly,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Idle,
    /// It is in a queue, or is running.
    Scheduled,
    /// It holds for all values that are left, or another has taken its place.
    Retired,
}

#[derive(Default)]
pub struct Agenda {
    states: Vec<State>,
    /// One queue for each [`Cost`].
    queues: [VecDeque<ConstraintId>; 2],
    /// The constraints in the order in which they retired, for backtracking to revive them.
    retired: Vec<ConstraintId>,
}

impl Agenda {
    pub fn add_constraint(&mut self) {
        self.states.push(State::Idle);
    }

    #[inline]
    pub fn schedule(&mut self, id: ConstraintId, cost: Cost) {
        let state = &mut self.states[id as usize];
        if *state == State::Idle {
            *state = State::Scheduled;
            self.queues[cost as usize].push_back(id);
        }
    }

    /// The next constraint to run. Its own changes do not schedule it until it is released.
    #[inline]
    pub fn next(&mut self) -> Option<ConstraintId> {
        loop {
            let [cheap, costly] = &mut self.queues;
            let id = cheap.pop_front().or_else(|| costly.pop_front())?;
            if !self.is_retired(id) {
                return Some(id);
            }
        }
    }

    #[inline]
    pub fn release(&mut self, id: ConstraintId) {
        self.states[id as usize] = State::Idle;
    }

    #[inline]
    pub fn retire(&mut self, id: ConstraintId) {
        self.states[id as usize] = State::Retired;
        self.retired.push(id);
    }

    #[inline]
    pub fn is_retired(&self, id: ConstraintId) -> bool {
        self.states[id as usize] == State::Retired
    }

    pub fn is_empty(&self) -> bool {
        self.queues.iter().all(VecDeque::is_empty)
    }

    #[inline]
    pub fn retired_count(&self) -> usize {
        self.retired.len()
    }

    /// Goes back to a time with empty queues and so many constraints, so many of them retired.
    #[inline]
    pub fn restore(&mut self, constraints: usize, retired: usize) {
        while let Some(id) = self.next() {
            self.release(id);
        }
        for &id in &self.retired[retired..] {
            self.states[id as usize] = State::Idle;
        }
        self.retired.truncate(retired);
        self.states.truncate(constraints);
    }

    /// Drops all but the first `constraints`. The others had not been posted when `retired` was counted.
    pub fn forget_from(&mut self, constraints: usize, retired: usize) {
        let recent = self.retired.split_off(retired);
        self.retired.extend(recent.into_iter().filter(|&id| (id as usize) < constraints));
        self.states.truncate(constraints);
    }
}
