//! Variables that take different values.
//!
//! When a variable becomes fixed, the solver itself removes its value from the others. What is
//! here does that for those that are fixed at posting, and does the search of `all_distinct`.

use super::{Failure, Progress, PropagationResult, Strength};
use crate::constraint::variables::Variables;
use crate::constraint::{Extended, Inconsistent, Variable};
use crate::number::Context;
use crate::sort::CompactSort;

pub fn unequal(
    variables: &mut Variables,
    left: Variable,
    right: Variable,
    offset: i64,
) -> PropagationResult {
    for (source, target, offset) in [(right, left, offset), (left, right, -offset)] {
        if let Some(value) = variables.domain(source).value() {
            variables.remove(target, value.plus(&offset.into()))?;
        }
    }
    Ok(Progress::Fixpoint)
}

pub fn propagate(
    cx: &Context,
    variables: &mut Variables,
    group: &[Variable],
    strength: Strength,
) -> Result<Progress, Failure> {
    let (fixed, open): (Vec<Variable>, Vec<Variable>) =
        group.iter().partition(|&&variable| variables.domain(variable).is_fixed());
    let mut taken: Vec<Extended> =
        fixed.iter().filter_map(|&variable| variables.domain(variable).value()).collect();
    taken.sort_unstable();
    if taken.windows(2).any(|pair| pair[0] == pair[1]) {
        return Err(Failure::Inconsistent);
    }
    for &variable in &open {
        cx.poll()?;
        for value in &taken {
            variables.remove(variable, value.clone())?;
        }
    }
    if strength == Strength::Matching {
        remove_unmatchable(cx, variables, &open)?;
    }
    Ok(Progress::Fixpoint)
}

/// Régin's method. It matches each variable with a value of its own. Another variable can take that
/// value only if its holder can move on, along a chain that ends at a free value or comes full circle.
fn remove_unmatchable(
    cx: &Context,
    variables: &mut Variables,
    group: &[Variable],
) -> Result<(), Failure> {
    // A variable with as many values as there are variables always has one left, so it takes no part.
    let count = Extended::from(group.len() as i64);
    let (tight, loose): (Vec<Variable>, Vec<Variable>) = group.iter().partition(|&&variable| {
        let domain = variables.domain(variable);
        domain.is_word_sized() && domain.size() < count
    });
    cx.memory.check_scratch(tight.len().saturating_mul(group.len()).saturating_mul(32))?;
    let graph = ValueGraph::of(variables, &tight);
    let holders = graph.matching(cx)?;
    let components = graph.closed_components(&holders);
    for (index, &variable) in tight.iter().enumerate() {
        for &value in graph.choices.of(index) {
            let closed = holders[value].and_then(|holder| components[holder]);
            if closed.is_some() && closed != components[index] {
                variables.remove_word(variable, graph.values[value])?;
            }
        }
    }
    for (holder, &value) in holders.iter().zip(&graph.values) {
        if holder.is_some_and(|holder| components[holder].is_some()) {
            for &variable in &loose {
                variables.remove_word(variable, value)?;
            }
        }
    }
    Ok(())
}

/// For each node, the nodes that it leads to.
struct Adjacency {
    targets: Vec<usize>,
    starts: Vec<usize>,
}

impl Adjacency {
    fn from_edges(nodes: usize, edges: impl Iterator<Item = (usize, usize)> + Clone) -> Self {
        let mut starts = vec![0; nodes + 1];
        for (source, _) in edges.clone() {
            starts[source] += 1;
        }
        for node in 0..nodes {
            starts[node + 1] += starts[node];
        }
        let mut targets = vec![0; starts[nodes]];
        for (source, target) in edges {
            starts[source] -= 1;
            targets[starts[source]] = target;
        }
        Adjacency { targets, starts }
    }

    fn nodes(&self) -> usize {
        self.starts.len() - 1
    }

    fn of(&self, node: usize) -> &[usize] {
        &self.targets[self.starts[node]..self.starts[node + 1]]
    }

    /// Marks all that is unseen and can be reached from `start`, and lists it in post-order.
    fn explore(&self, start: usize, seen: &mut [bool], finished: &mut Vec<usize>) {
        if std::mem::replace(&mut seen[start], true) {
            return;
        }
        let mut path = vec![(start, self.of(start).iter())];
        while let Some((node, rest)) = path.last_mut() {
            match rest.find(|&&next| !seen[next]) {
                Some(&next) => {
                    seen[next] = true;
                    path.push((next, self.of(next).iter()));
                }
                None => {
                    finished.push(*node);
                    path.pop();
                }
            }
        }
    }
}

/// Variables and the values that they may take, both by their indices.
struct ValueGraph {
    values: Vec<i64>,
    choices: Adjacency,
}

impl ValueGraph {
    fn of(variables: &Variables, group: &[Variable]) -> Self {
        let mut edges = Vec::new();
        for (index, &variable) in group.iter().enumerate() {
            variables.domain(variable).for_each_word(|value| edges.push((index, value)));
        }
        let mut values: Vec<i64> = edges.iter().map(|&(_, value)| value).collect();
        values.compact_sort();
        values.dedup();
        let index_of = |value| values.partition_point(|&other| other < value);
        let indexed = edges.iter().map(|&(variable, value)| (variable, index_of(value)));
        let choices = Adjacency::from_edges(group.len(), indexed);
        ValueGraph { values, choices }
    }

    /// The variable that holds each value, in a matching that gives every variable one.
    fn matching(&self, cx: &Context) -> Result<Vec<Option<usize>>, Failure> {
        let mut holders = vec![None; self.values.len()];
        let mut held = vec![None; self.choices.nodes()];
        let mut wanted_by = vec![None; self.values.len()];
        let mut queue = std::collections::VecDeque::new();
        for start in 0..self.choices.nodes() {
            cx.poll()?;
            wanted_by.fill(None);
            queue.clear();
            queue.push_back(start);
            // A breadth-first search for a free value, through the holders of the others.
            let mut free = None;
            while free.is_none() {
                let variable = queue.pop_front().ok_or(Inconsistent)?;
                for &value in self.choices.of(variable) {
                    if wanted_by[value].is_none() {
                        wanted_by[value] = Some(variable);
                        queue.extend(holders[value]);
                        free = free.or(holders[value].is_none().then_some(value));
                    }
                }
            }
            while let Some((value, variable)) =
                free.and_then(|value| Some((value, wanted_by[value]?)))
            {
                holders[value] = Some(variable);
                free = held[variable].replace(value);
            }
        }
        Ok(holders)
    }

    /// For each variable from which no chain of moves leads to a free value, the number of its
    /// strongly connected component, by Kosaraju's method.
    fn closed_components(&self, holders: &[Option<usize>]) -> Vec<Option<usize>> {
        let count = self.choices.nodes();
        let moves = (0..count).flat_map(|variable| {
            let displaced = self.choices.of(variable).iter().filter_map(|&value| holders[value]);
            displaced.map(move |holder| (variable, holder))
        });
        let forward = Adjacency::from_edges(count, moves.clone());
        let backward = Adjacency::from_edges(count, moves.map(|(from, to)| (to, from)));
        let mut can_escape = vec![false; count];
        let mut nodes = Vec::new();
        for variable in 0..count {
            if self.choices.of(variable).iter().any(|&value| holders[value].is_none()) {
                backward.explore(variable, &mut can_escape, &mut nodes);
            }
        }
        let mut order = Vec::new();
        let mut seen = can_escape.clone();
        for variable in 0..count {
            forward.explore(variable, &mut seen, &mut order);
        }
        let mut components = vec![None; count];
        let mut seen = can_escape;
        for &root in order.iter().rev() {
            nodes.clear();
            backward.explore(root, &mut seen, &mut nodes);
            for &node in &nodes {
                components[node] = Some(root);
            }
        }
        components
    }
}
