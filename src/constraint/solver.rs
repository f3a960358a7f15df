//! The constraints in force, their propagation, and backtracking over both.

use super::agenda::{ConstraintId, Cost};
use super::propagators::Progress;
use super::throttle::{Throttle, UNTHROTTLED_STEPS};
use super::variables::{Narrowing, Subscription, Variables};
use super::{
    Constraint, Domain, Extended, Failure, Inconsistent, Interval, Linear, Relation, Sum, Variable,
};
use crate::number::{Context, Signal};
use crate::sort::CompactSort;

/// What a variable's value is removed from, as soon as it is fixed. This is the commonest work in
/// a search, so it bypasses the agenda.
#[derive(Default)]
struct Exclusions {
    pairs: Vec<ExcludedPair>,
    /// The constraints of distinct values that the variable is in.
    groups: Vec<ConstraintId>,
}

/// The value plus `offset` is removed from `other`.
#[derive(Clone, Copy)]
struct ExcludedPair {
    constraint: ConstraintId,
    other: Variable,
    offset: i64,
}

/// The solver's state at some moment, to return to.
#[derive(Clone, Copy)]
pub struct Mark {
    variables: usize,
    trail: usize,
    constraints: usize,
    retired: usize,
    boxed_bytes: usize,
}

#[derive(Default)]
pub struct ConstraintSolver {
    pub(super) variables: Variables,
    exclusions: Vec<Exclusions>,
    constraints: Vec<Constraint>,
    constraint_bytes: usize,
    /// How many of the newly fixed variables have had their exclusions applied.
    excluded_count: usize,
}

impl ConstraintSolver {
    #[inline]
    pub fn bytes(&self) -> usize {
        self.variables.bytes() + self.constraint_bytes
    }

    #[inline]
    pub fn variable_count(&self) -> usize {
        self.variables.len()
    }

    /// Changes to domains fail from now on once the signal is raised, or they take `free_bytes` more.
    #[inline]
    pub fn set_limits(&mut self, signal: &Signal, free_bytes: usize) {
        self.variables.set_limits(signal, free_bytes);
    }

    pub fn new_variable(&mut self, domain: Domain) -> Variable {
        self.exclusions.push(Exclusions::default());
        self.variables.add(domain)
    }

    #[inline]
    pub fn domain(&self, variable: Variable) -> &Domain {
        self.variables.domain(variable)
    }

    pub fn restrict(&mut self, variable: Variable, to: &Domain) -> Narrowing {
        self.variables.restrict(variable, to)
    }

    pub fn narrow(&mut self, variable: Variable, to: Interval) -> Narrowing {
        self.variables.narrow(variable, to)
    }

    #[inline]
    pub fn assign(&mut self, variable: Variable, value: Extended) -> Narrowing {
        self.variables.assign(variable, value)
    }

    #[inline]
    pub fn remove(&mut self, variable: Variable, value: Extended) -> Narrowing {
        self.variables.remove(variable, value)
    }

    /// A sum with the values of its fixed variables put in.
    pub fn normalized(&self, sum: Sum) -> Sum {
        sum.normalized(&self.variables)
    }

    pub(super) fn post_linear(&mut self, sum: Sum, relation: Relation) -> Narrowing {
        let linear = Linear::new(&self.variables, sum, relation);
        if linear.sum().terms.len() <= 1 {
            // One run leaves just the values for which it holds.
            return linear.propagate(&mut self.variables).map(|_| ());
        }
        let excluded = if relation == Relation::NotEqual { linear.as_difference() } else { None };
        match excluded {
            // Neither side is fixed, so there is nothing to propagate yet.
            Some((left, right, offset)) => {
                self.add(Constraint::Unequal { left, right, offset });
            }
            None => self.add_scheduled(Constraint::Linear(linear)),
        }
        Ok(())
    }

    /// Puts a constraint in force, in its simplest form. It takes effect in [`Self::propagate`].
    pub fn post(&mut self, constraint: Constraint) -> Narrowing {
        match constraint {
            Constraint::Linear(linear) => {
                return self.post_linear(linear.sum().clone(), linear.relation());
            }
            Constraint::Unequal { left, right, offset } => {
                let difference = Sum::from(left).minus(Sum::from(right).plus(offset.into()));
                return self.post_linear(difference, Relation::NotEqual);
            }
            Constraint::ReifiedLinear { truth, cases } => {
                let linear =
                    Linear::new(&self.variables, cases[0].sum().clone(), cases[0].relation());
                self.post_reified(truth, linear);
                return Ok(());
            }
            Constraint::Distinct { ref variables, .. } => {
                let mut sorted = variables.clone();
                sorted.compact_sort();
                if sorted.windows(2).any(|pair| pair[0] == pair[1]) {
                    return Err(Inconsistent);
                }
            }
            _ => {}
        }
        self.add_scheduled(constraint);
        Ok(())
    }

    /// Makes `value` the item at `index`, counted from one.
    pub fn post_element(&mut self, index: Variable, items: Box<[Variable]>, value: Variable) {
        self.add_scheduled(Constraint::element(&self.variables, index, items, value));
    }

    pub(super) fn post_reified(&mut self, truth: Variable, linear: Linear) {
        let negation = linear.negation(&self.variables);
        self.add_scheduled(Constraint::ReifiedLinear {
            truth,
            cases: Box::new([linear, negation]),
        });
    }

    fn add_scheduled(&mut self, constraint: Constraint) {
        let cost = constraint.cost();
        let id = self.add(constraint);
        self.variables.agenda.schedule(id, cost);
    }

    fn add(&mut self, constraint: Constraint) -> ConstraintId {
        let id = self.constraints.len() as ConstraintId;
        let cost = constraint.cost();
        constraint.for_each_watch(|variable, events| {
            let subscription = events.map(|events| Subscription { constraint: id, events, cost });
            self.variables.subscriptions_mut(variable).extend(subscription);
        });
        match constraint {
            Constraint::Unequal { left, right, offset } => {
                for (own, other, offset) in [(right, left, offset), (left, right, -offset)] {
                    let pair = ExcludedPair { constraint: id, other, offset };
                    self.exclusions[own.index()].pairs.push(pair);
                }
            }
            Constraint::Distinct { ref variables, .. } => {
                for variable in variables {
                    self.exclusions[variable.index()].groups.push(id);
                }
            }
            _ => {}
        }
        self.constraint_bytes += constraint.bytes();
        self.constraints.push(constraint);
        self.variables.agenda.add_constraint();
        id
    }

    /// Takes the newest constraint off the lists that it is on, where it is the last entry.
    fn remove_newest(&mut self) -> Option<Constraint> {
        let constraint = self.constraints.pop()?;
        let id = self.constraints.len() as ConstraintId;
        self.constraint_bytes -= constraint.bytes();
        constraint.for_each_variable(|variable| {
            self.variables.subscriptions_mut(variable).pop_if(|last| last.constraint == id);
            let Exclusions { pairs, groups } = &mut self.exclusions[variable.index()];
            pairs.pop_if(|last| last.constraint == id);
            groups.pop_if(|last| *last == id);
        });
        Some(constraint)
    }

    /// The constraints on a variable that have not retired, in the order of posting.
    pub fn constraints_on(&self, variable: Variable) -> Vec<ConstraintId> {
        let Exclusions { pairs, groups } = &self.exclusions[variable.index()];
        let subscribed = self.variables.subscriptions(variable).iter().map(|it| it.constraint);
        let mut ids: Vec<_> = subscribed
            .chain(pairs.iter().map(|pair| pair.constraint))
            .chain(groups.iter().copied())
            .filter(|&id| !self.variables.agenda.is_retired(id))
            .collect();
        ids.compact_sort();
        ids.dedup();
        ids
    }

    /// How many constraints a merge would have to look at, if it dropped this variable.
    pub fn watcher_count(&self, variable: Variable) -> usize {
        let Exclusions { pairs, groups } = &self.exclusions[variable.index()];
        self.variables.subscriptions(variable).len() + pairs.len() + groups.len()
    }

    /// About how many constraints on a variable are pending.
    pub fn degree(&self, variable: Variable) -> usize {
        let Exclusions { pairs, groups } = &self.exclusions[variable.index()];
        let subscriptions = self.variables.subscriptions(variable).iter();
        subscriptions.filter(|it| !self.variables.agenda.is_retired(it.constraint)).count()
            + pairs.iter().filter(|pair| !self.domain(pair.other).is_fixed()).count()
            + groups.len()
    }

    pub fn constraint_ids(&self) -> std::ops::Range<ConstraintId> {
        0..self.constraints.len() as ConstraintId
    }

    /// The constraint, unless the domains already say all that it does. Propagation must have ended.
    pub fn pending(&self, id: ConstraintId) -> Option<&Constraint> {
        let constraint = &self.constraints[id as usize];
        if self.variables.agenda.is_retired(id) {
            return None;
        }
        let mut open_count = 0;
        constraint.for_each_variable(|it| open_count += usize::from(!self.domain(it).is_fixed()));
        let is_pending = match constraint {
            Constraint::Unequal { .. } | Constraint::Distinct { .. } => open_count > 1,
            Constraint::Linear(linear) => linear.truth(&self.variables) != Some(true),
            _ => open_count > 0,
        };
        is_pending.then_some(constraint)
    }

    /// Makes two variables one. The constraints on `dropped` are posted again on `kept`, so that
    /// `X + Y = 4` becomes `2X = 4`.
    pub fn merge(&mut self, dropped: Variable, kept: Variable) -> Narrowing {
        self.restrict(kept, &self.domain(dropped).clone())?;
        for id in self.constraints_on(dropped) {
            let mut constraint = self.constraints[id as usize].clone();
            self.variables.check_limits(constraint.bytes())?;
            constraint.rename(|variable| if variable == dropped { kept } else { variable });
            self.post(constraint)?;
            self.variables.agenda.retire(id);
        }
        Ok(())
    }

    #[inline]
    fn apply_exclusions(&mut self, variable: Variable) -> Narrowing {
        let ConstraintSolver { variables, exclusions, constraints, .. } = self;
        let Exclusions { pairs, groups } = &exclusions[variable.index()];
        let others = groups.iter().flat_map(|&id| match &constraints[id as usize] {
            Constraint::Distinct { variables: group, .. } => &group[..],
            _ => &[],
        });
        let mut others = others.filter(|&&other| other != variable);
        let domain = variables.domain(variable);
        if domain.is_word_sized() {
            let value = domain.word_bounds().low;
            for run in pairs.chunk_by(|a, b| a.other == b.other) {
                variables.remove_words(run[0].other, run.iter().map(|pair| value + pair.offset))?;
            }
            return others.try_for_each(|&other| variables.remove_word(other, value));
        }
        let value = domain.bounds().low;
        for pair in pairs {
            variables.remove(pair.other, value.plus(&pair.offset.into()))?;
        }
        others.try_for_each(|&other| variables.remove(other, value.clone()))
    }

    /// Narrows domains until no constraint can narrow them further. After a fault it can be called
    /// again, and goes on where it was.
    pub fn propagate(&mut self, cx: &Context) -> Result<(), Failure> {
        let mut throttle = Throttle::default();
        let mut steps = 0;
        self.variables.has_narrowed_infinite = false;
        loop {
            while let Some(&variable) = self.variables.newly_fixed.get(self.excluded_count) {
                cx.poll()?;
                self.apply_exclusions(variable)?;
                self.excluded_count += 1;
            }
            cx.poll()?;
            let variables = &mut self.variables;

            let Some(id) = variables.agenda.next() else { return Ok(()) };
            let constraint = &self.constraints[id as usize];
            steps += 1;
            let is_throttled = variables.has_narrowed_infinite || steps > UNTHROTTLED_STEPS;
            if is_throttled && !throttle.admits(variables, id, constraint) {
                variables.agenda.release(id);
                continue;
            }
            let changes = variables.changes;
            let outcome = constraint.propagate(cx, variables);
            variables.agenda.release(id);
            match outcome {
                Ok(Progress::Entailed) => variables.agenda.retire(id),
                Ok(Progress::Partial) if variables.changes != changes => {
                    variables.agenda.schedule(id, constraint.cost())
                }
                Ok(_) => {}
                Err(failure) => {
                    variables.agenda.schedule(id, Cost::Cheap);
                    return Err(failure);
                }
            }
        }
    }

    /// After propagation, the variables that it has fixed, in that order.
    #[inline]
    pub fn newly_fixed(&self) -> &[Variable] {
        &self.variables.newly_fixed
    }

    #[inline]
    pub fn forget_newly_fixed(&mut self) {
        self.variables.newly_fixed.clear();
        self.excluded_count = 0;
    }

    /// Whether all changes have been propagated and handed over.
    pub fn is_at_rest(&self) -> bool {
        self.variables.agenda.is_empty() && self.newly_fixed().is_empty()
    }

    #[inline]
    pub fn mark(&mut self) -> Mark {
        debug_assert!(self.is_at_rest(), "restoring would lose the work that is waiting");
        self.variables.begin_level();
        Mark {
            variables: self.variables.len(),
            trail: self.variables.trail_length(),
            constraints: self.constraints.len(),
            retired: self.variables.agenda.retired_count(),
            boxed_bytes: self.variables.boxed_bytes,
        }
    }

    /// Undoes all since a mark. The next change must come after a new mark.
    #[inline]
    pub fn restore(&mut self, mark: &Mark) {
        self.variables.agenda.restore(mark.constraints, mark.retired);
        while self.constraints.len() > mark.constraints {
            self.remove_newest();
        }
        self.variables.restore(mark.variables, mark.trail);
        self.variables.boxed_bytes = mark.boxed_bytes;
        self.exclusions.truncate(mark.variables);
        self.excluded_count = 0;
    }

    /// Frees what has been made since a mark and is of no more use: the constraints that are not
    /// pending, and the variables that neither those left nor `in_use` name. Later marks become
    /// invalid. The variables in `in_use` are given their new numbers.
    pub fn compact(&mut self, mark: &Mark, in_use: &mut [&mut Variable]) {
        let mut pending = Vec::new();
        for id in (mark.constraints as ConstraintId..self.constraints.len() as ConstraintId).rev() {
            let is_pending = self.pending(id).is_some();
            let removed = self.remove_newest();
            if is_pending {
                pending.extend(removed);
            }
        }
        self.variables.agenda.forget_from(mark.constraints, mark.retired);
        self.variables.boxed_bytes = mark.boxed_bytes;
        let domains = self.variables.split_off(mark.variables, mark.trail);
        self.exclusions.truncate(mark.variables);

        let recent_index = |variable: Variable| variable.index().checked_sub(mark.variables);
        let mut is_needed = vec![false; domains.len()];
        let mut need = |variable| {
            if let Some(index) = recent_index(variable) {
                is_needed[index] = true;
            }
        };
        for constraint in &pending {
            constraint.for_each_variable(&mut need);
        }
        for variable in in_use.iter() {
            need(**variable);
        }
        let renumbered: Vec<Option<Variable>> = (domains.into_iter().zip(is_needed))
            .map(|(domain, is_needed)| is_needed.then(|| self.new_variable(domain)))
            .collect();
        let renamed = |old| recent_index(old).and_then(|index| renumbered[index]).unwrap_or(old);
        for mut constraint in pending.into_iter().rev() {
            constraint.rename(renamed);
            self.add(constraint);
        }
        for variable in in_use {
            **variable = renamed(**variable);
        }
        self.constraints.shrink_to(2 * self.constraints.len() + 1024);
        self.exclusions.shrink_to(2 * self.exclusions.len() + 1024);
    }
}
