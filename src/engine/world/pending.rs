//! The constraints that are still pending, as goals that would post them again. An answer shows
//! them, and a copy of a term takes them along.

use rustc_hash::{FxHashMap, FxHashSet};

use super::World;
use super::connected::Connected;
use crate::constraint::{Constraint, Domain, Extended, Linear, Relation, Strength, Variable};
use crate::engine::vm::Store;
use crate::sort::CompactSort;
use crate::term::error::Exception;
use crate::term::{Atom, Atoms, Cell, Heap, atom};

/// An integer, `inf` or `sup`.
pub fn bound_term(heap: &mut Heap, bound: &Extended) -> Cell {
    match bound.to_number() {
        Some(number) => heap.number(number),
        None if bound.is_negative() => atom::INF.into(),
        None => atom::SUP.into(),
    }
}

pub fn domain_term(heap: &mut Heap, domain: &Domain) -> Cell {
    let mut whole = None;
    for range in domain.ranges().iter() {
        let [low, high] = [&range.low, &range.high].map(|bound| bound_term(heap, bound));
        let part = if range.is_point() { low } else { heap.compound(atom::RANGE, &[low, high]) };
        whole = Some(whole.map_or(part, |earlier| heap.compound(atom::UNION, &[earlier, part])));
    }
    whole.expect("a domain is never empty")
}

/// Builds the terms for constraints.
struct GoalBuilder<'a> {
    store: &'a mut Store,
    atoms: &'a mut Atoms,
    /// New variables for those of the solver that have none in any term.
    auxiliaries: FxHashMap<Variable, Cell>,
}

impl GoalBuilder<'_> {
    fn compound(&mut self, name: &str, arguments: &[Cell]) -> Cell {
        self.store.heap.compound(self.atoms.intern(name), arguments)
    }

    fn integer(&mut self, value: &Extended) -> Cell {
        bound_term(&mut self.store.heap, value)
    }

    fn variable(&mut self, integer: Variable) -> Cell {
        if let Some(value) = self.store.solver().domain(integer).value() {
            return self.integer(&value);
        }
        self.store.owner(integer).unwrap_or_else(|| {
            *self.auxiliaries.entry(integer).or_insert_with(|| self.store.heap.new_var())
        })
    }

    fn list(&mut self, integers: &[Variable]) -> Cell {
        let items: Vec<Cell> = integers.iter().map(|&integer| self.variable(integer)).collect();
        self.store.heap.list(&items)
    }

    fn membership(&mut self, integer: Variable, domain: &Domain) -> Cell {
        let sides = [self.variable(integer), domain_term(&mut self.store.heap, domain)];
        self.store.heap.compound(atom::IN, &sides)
    }

    fn add_to(&mut self, side: &mut Option<Cell>, term: Cell) {
        let sum = side.map(|earlier| self.store.heap.compound(atom::PLUS, &[earlier, term]));
        *side = sum.or(Some(term));
    }

    /// Each term goes on the side where it needs no minus.
    fn linear(&mut self, linear: &Linear) -> Cell {
        let sum = self.store.solver().normalized(linear.sum().clone());
        let is_strict = linear.relation() == Relation::AtMost && sum.constant > Extended::ZERO;
        let name = match linear.relation() {
            Relation::Equal => atom::INTEGER_EQUAL,
            Relation::NotEqual => atom::INTEGER_NOT_EQUAL,
            Relation::AtMost if is_strict => atom::INTEGER_LESS,
            Relation::AtMost => atom::INTEGER_AT_MOST,
        };
        let mut sides = [None, None];
        for (integer, coefficient) in &sum.terms {
            let mut term = self.variable(*integer);
            if coefficient.abs() != Extended::ONE {
                let factor = self.integer(&coefficient.abs());
                term = self.store.heap.compound(atom::STAR, &[factor, term]);
            }
            self.add_to(&mut sides[usize::from(coefficient.is_negative())], term);
        }
        let constant = sum.constant.minus(&i64::from(is_strict).into());
        if constant != Extended::ZERO {
            let term = self.integer(&constant.abs());
            self.add_to(&mut sides[usize::from(constant.is_negative())], term);
        }
        self.store.heap.compound(name, &sides.map(|side| side.unwrap_or(Cell::int(0))))
    }

    fn binary(&mut self, name: Atom, left: Cell, right: Cell) -> Cell {
        self.store.heap.compound(name, &[left, right])
    }

    fn with_truth(&mut self, goal: Cell, truth: Variable) -> Cell {
        let truth = self.variable(truth);
        self.compound("#<==>", &[goal, truth])
    }

    fn goal(&mut self, constraint: &Constraint) -> Cell {
        match constraint {
            Constraint::Linear(linear) => self.linear(linear),
            &Constraint::Unequal { left, right, offset } => {
                let [left, mut right] = [left, right].map(|side| self.variable(side));
                if offset != 0 {
                    let sign = if offset > 0 { atom::PLUS } else { atom::MINUS };
                    right = self.binary(sign, right, Cell::int(offset.abs()));
                }
                self.binary(atom::INTEGER_NOT_EQUAL, left, right)
            }
            Constraint::ReifiedLinear { truth, cases } => {
                match self.store.solver().domain(*truth).value() {
                    Some(value) => self.linear(&cases[usize::from(value == Extended::ZERO)]),
                    None => {
                        let goal = self.linear(&cases[0]);
                        self.with_truth(goal, *truth)
                    }
                }
            }
            Constraint::ReifiedMember { truth, variable, set } => {
                let goal = self.membership(*variable, set);
                self.with_truth(goal, *truth)
            }
            Constraint::Function(function) => {
                let (name, arity) = function.operation.name_and_arity();
                let operands = [function.left, function.right].map(|side| self.variable(side));
                let expression = self.compound(name, &operands[..arity]);
                let result = self.variable(function.result);
                self.binary(atom::INTEGER_EQUAL, expression, result)
            }
            Constraint::Distinct { variables, strength } => {
                let list = self.list(variables);
                let is_weak = *strength == Strength::Values;
                self.compound(if is_weak { "all_different" } else { "all_distinct" }, &[list])
            }
            Constraint::Element { index, items, value, .. } => {
                let arguments = [self.variable(*index), self.list(items), self.variable(*value)];
                self.compound("element", &arguments)
            }
            Constraint::Table { tuple, rows } => {
                let values: Vec<Cell> =
                    rows.cells().iter().map(|value| self.integer(value)).collect();
                let one_tuple = [self.list(tuple)];
                let heap = &mut self.store.heap;
                let rows: Vec<Cell> =
                    values.chunks(tuple.len()).map(|row| heap.list(row)).collect();
                let arguments = [heap.list(&one_tuple), heap.list(&rows)];
                self.compound("tuples_in", &arguments)
            }
        }
    }
}

impl World {
    /// The list of the goals that constrain a term's variables, if there are any.
    #[inline]
    pub fn constraints_on(
        &mut self,
        store: &mut Store,
        term: Cell,
    ) -> Result<Option<Cell>, Exception> {
        if !store.has_constraints() || term.is_constant() {
            return Ok(None);
        }
        let mut connected = Connected::default();
        connected.add_term(store, term);
        self.list_of_goals(store, connected)
    }

    /// The same, with the constraints on all but the `older` attributed variables. The term may not lead
    /// to those, but it is a solution only if they have one.
    pub fn constraints_since(
        &mut self,
        store: &mut Store,
        term: Cell,
        older: usize,
    ) -> Result<Option<Cell>, Exception> {
        if !store.has_constraints() {
            return Ok(None);
        }
        let mut connected = Connected::default();
        connected.add_term(store, term);
        for variable in store.attributed_variables(older) {
            self.environment.cx.poll()?;
            if store.has_pending_goals(variable) {
                connected.add_term(store, variable);
            }
        }
        self.list_of_goals(store, connected)
    }

    fn list_of_goals(
        &mut self,
        store: &mut Store,
        mut connected: Connected,
    ) -> Result<Option<Cell>, Exception> {
        connected.follow(&self.environment.cx, store)?;
        let goals = self.goals_for(store, connected)?;
        Ok((!goals.is_empty()).then(|| store.heap.list(&goals)))
    }

    /// The goals that an answer shows. Constraints that its terms do not lead to are among them,
    /// since they may have no solution. A bare domain always has one, so if the terms do not lead to it,
    /// it is shown only for a variable of the query, and with `is_bare`, where the answer would otherwise
    /// be a plain `true`.
    pub fn pending_in_answer(
        &mut self,
        store: &mut Store,
        terms: Cell,
        is_bare: bool,
    ) -> Result<Vec<Cell>, Exception> {
        let mut connected = Connected::default();
        connected.add_term(store, terms);
        connected.follow(&self.environment.cx, store)?;
        for id in store.solver().constraint_ids() {
            self.environment.cx.poll()?;
            connected.add_constraint(store, id);
        }
        let has_goals = |variable| {
            store.attribute(variable).is_some_and(|it| store.waiting_goals(it).next().is_some())
        };
        for variable in store.attributed_variables(0).filter(|&variable| has_goals(variable)) {
            connected.add_term(store, variable);
        }
        if is_bare && connected.is_empty() {
            connected.add_term(store, store.query_argument());
        }
        connected.follow(&self.environment.cx, store)?;
        self.goals_for(store, connected)
    }

    fn goals_for(
        &mut self,
        store: &mut Store,
        connected: Connected,
    ) -> Result<Vec<Cell>, Exception> {
        let Connected { integers, mut constraints, mut suspended, .. } = connected;
        constraints.compact_sort();
        let mut goals = Vec::new();
        let mut constrained = FxHashSet::default();
        let mut bytes = 0;
        let constraints: Vec<&Constraint> =
            constraints.into_iter().filter_map(|id| store.solver().pending(id)).collect();
        for constraint in &constraints {
            bytes += 3 * constraint.bytes();
            constraint.for_each_variable(|integer| {
                constrained.insert(integer);
            });
        }
        for &integer in &integers {
            bytes += 8 * size_of::<Cell>() + 3 * store.solver().domain(integer).boxed_bytes();
        }
        self.reserve(store, bytes)?;
        let constraints: Vec<Constraint> = constraints.into_iter().cloned().collect();
        let atoms = &mut self.notation.atoms;
        let mut builder = GoalBuilder { store, atoms, auxiliaries: FxHashMap::default() };
        for integer in integers {
            let domain = builder.store.solver().domain(integer).clone();
            // That it is an integer at all goes without saying if a constraint says more.
            if domain != Domain::all() || !constrained.contains(&integer) {
                goals.push(builder.membership(integer, &domain));
            }
        }
        goals.extend(constraints.iter().map(|constraint| builder.goal(constraint)));
        suspended.compact_sort_by_key(|&(age, _)| age);
        for (_, goal) in suspended {
            self.environment.cx.poll()?;
            // A long `dif/2` watches one place, and may have been settled at another.
            let sides = store.heap.unpack(goal, atom::DIF);
            if !sides.is_some_and(|[left, right]| store.are_apart(left, right)) {
                goals.push(goal);
            }
        }
        Ok(goals)
    }
}
