//! Reads the terms of an arithmetic or logical constraint, and posts it.
//!
//! A term is first put in postfix order, which finds any error in it before the solver changes.

use crate::constraint::{
    Comparison, Connective, Domain, Extended, Failure, Model, Operation, Sum, Variable,
};
use crate::engine::builtin::{Access, GoalResult};
use crate::engine::vm::succeeded;
use crate::term::error::{self, Exception};
use crate::term::{Cell, Extent, atom};

const COMPARISONS: &[(&str, Comparison)] = &[
    ("#=", Comparison::Equal),
    ("#\\=", Comparison::NotEqual),
    ("#<", Comparison::Less),
    ("#=<", Comparison::AtMost),
    ("#>", Comparison::Greater),
    ("#>=", Comparison::AtLeast),
];

const CONNECTIVES: &[(&str, Connective)] = &[
    ("#/\\", Connective::And),
    ("#\\/", Connective::Or),
    ("#\\", Connective::Xor),
    ("#==>", Connective::Implies),
    ("#<==", Connective::ImpliedBy),
    ("#<==>", Connective::Equivalent),
];

fn named<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|(own, _)| *own == name).map(|&(_, found)| found)
}

/// One step in postfix order. Each leaves a sum on the stack, except for `BeginComparison`.
enum Step {
    Constant(Extended),
    Variable(Variable),
    Apply(Operation, usize),
    BeginComparison,
    EndComparison(Comparison),
    Member(Option<Domain>),
    Connect(Connective),
    Not,
}

/// What is still to be put in order.
enum Task {
    Expression(Cell),
    /// A constraint, or a variable, whose truth value is wanted.
    Truth(Cell),
    Emit(Step),
}

/// What must hold of the two sums that the steps leave.
#[derive(Clone, Copy)]
enum Demand {
    Compare(Comparison),
    Connect(Connective),
    /// The absolute value of the first differs from the second.
    OtherDistance,
}

#[derive(Default)]
struct Postfix {
    steps: Vec<Step>,
    /// The variables that stand for truth values.
    truths: Vec<Variable>,
}

impl Access<'_> {
    pub(super) fn name_of(&self, term: Cell) -> &str {
        term.indicator().map_or("", |found| self.world.notation.atoms.name(found.name))
    }

    fn postfix(&mut self, sides: [Cell; 2], task: fn(Cell) -> Task) -> Result<Postfix, Exception> {
        /// A term with more steps than this is measured, since it may share parts or contain itself.
        const UNMEASURED_STEPS: usize = 256;
        let mut postfix = Postfix::default();
        let mut tasks = vec![task(sides[1]), task(sides[0])];
        let mut count = 0;
        while let Some(next) = tasks.pop() {
            count += 1;
            if count == UNMEASURED_STEPS {
                for side in sides {
                    let Extent::Finite(nodes) = self.store.heap.extent(side) else {
                        return Err(Exception::cyclic());
                    };
                    self.reserve_variables(nodes)?;
                }
            }
            match next {
                Task::Expression(term) => self.expand_expression(term, &mut tasks)?,
                Task::Truth(term) => self.expand_truth(term, &mut tasks, &mut postfix.truths)?,
                Task::Emit(step) => postfix.steps.push(step),
            }
        }
        self.world.budget.spend(count * size_of::<Sum>());
        Ok(postfix)
    }

    fn integer_leaf(&mut self, term: Cell) -> Result<Task, Exception> {
        let term = self.store.heap.deref(term);
        Ok(Task::Emit(if term.is_var() {
            Step::Variable(self.store.integer_variable(term))
        } else {
            Step::Constant(self.extended(term)?)
        }))
    }

    fn expand_expression(&mut self, term: Cell, tasks: &mut Vec<Task>) -> Result<(), Exception> {
        let refusal = || Exception::domain_error(error::Domain::ConstraintExpression, term);
        if !term.is_compound() {
            tasks.push(self.integer_leaf(term).map_err(|_| refusal())?);
        } else if let Some(operation) = Operation::named(self.name_of(term), term.arity()) {
            tasks.push(Task::Emit(Step::Apply(operation, term.arity())));
            tasks.extend(self.store.heap.args(term).rev().map(Task::Expression));
        } else if term.arity() == 1 && matches!(self.name_of(term), "#" | "?") {
            tasks.push(self.integer_leaf(self.store.heap.arg(term, 0))?);
        } else {
            return Err(refusal());
        }
        Ok(())
    }

    fn expand_truth(
        &mut self,
        term: Cell,
        tasks: &mut Vec<Task>,
        truths: &mut Vec<Variable>,
    ) -> Result<(), Exception> {
        let name = self.name_of(term);
        let parts = self.store.heap.args(term).rev();
        match term.arity() {
            0 if term.is_var() => {
                drop(parts);
                let variable = self.store.integer_variable(self.store.heap.deref(term));
                truths.push(variable);
                tasks.push(Task::Emit(Step::Variable(variable)));
            }
            0 if let Some(truth @ (0 | 1)) = term.as_int() => {
                tasks.push(Task::Emit(Step::Constant(truth.into())))
            }
            1 if matches!(name, "#" | "?") => tasks.extend(parts.map(Task::Truth)),
            1 if name == "#\\" => {
                tasks.push(Task::Emit(Step::Not));
                tasks.extend(parts.map(Task::Truth));
            }
            2 if let Some(connective) = named(CONNECTIVES, name) => {
                tasks.push(Task::Emit(Step::Connect(connective)));
                tasks.extend(parts.map(Task::Truth));
            }
            2 if let Some(comparison) = named(COMPARISONS, name) => {
                tasks.push(Task::Emit(Step::EndComparison(comparison)));
                tasks.extend(parts.map(Task::Expression));
                tasks.push(Task::Emit(Step::BeginComparison));
            }
            2 if let Some([member, domain]) = self.store.heap.unpack(term, atom::IN) => {
                drop(parts);
                tasks.push(Task::Emit(Step::Member(self.domain(domain)?)));
                tasks.push(self.integer_leaf(member)?);
            }
            _ => return Err(Exception::domain_error(error::Domain::ReifiableConstraint, term)),
        }
        Ok(())
    }

    fn post(&mut self, postfix: Postfix, demand: Demand) -> GoalResult {
        self.limit_solver();
        let solver = self.store.solver_mut();
        let restrict = |&truth| solver.restrict(truth, &Domain::boolean());
        if !succeeded(postfix.truths.iter().try_for_each(restrict))? {
            return Ok(false);
        }
        let mut model = Model::new(solver, &self.world.environment.cx);
        let outcome = build(&mut model, postfix.steps, demand);
        if let Ok(Some(equal)) = outcome
            && let [Some(first), Some(second)] = equal.map(|variable| self.store.owner(variable))
        {
            self.store.unify(first, second);
        }
        self.propagate(outcome.map(|_| ()))
    }
}

/// Returns two variables that are to be unified, if the constraint says just that.
fn build(
    model: &mut Model,
    steps: Vec<Step>,
    demand: Demand,
) -> Result<Option<[Variable; 2]>, Failure> {
    let mut stack = Vec::new();
    let pop = |stack: &mut Vec<Sum>| stack.pop().expect("operands come before their operation");
    let pop_pair = |stack: &mut Vec<Sum>| {
        let right = pop(stack);
        (pop(stack), right)
    };
    for step in steps {
        let sum = match step {
            Step::Constant(value) => value.into(),
            Step::Variable(variable) => variable.into(),
            Step::Apply(operation, 1) => model.apply_to_one(operation, pop(&mut stack))?,
            Step::Apply(operation, _) => {
                let (left, right) = pop_pair(&mut stack);
                model.apply(operation, left, right)?
            }
            Step::BeginComparison => {
                model.begin_reified_comparison();
                continue;
            }
            Step::EndComparison(comparison) => {
                let (left, right) = pop_pair(&mut stack);
                model.end_reified_comparison(comparison, left, right)
            }
            Step::Member(set) => model.membership(pop(&mut stack), set)?,
            Step::Connect(connective) => {
                let (left, right) = pop_pair(&mut stack);
                let (comparison, left, right) = connective.as_comparison(left, right);
                model.truth(comparison, left, right)
            }
            Step::Not => Sum::from(1).minus(pop(&mut stack)),
        };
        stack.push(sum);
    }
    let (left, right) = pop_pair(&mut stack);
    let (comparison, left, right) = match demand {
        Demand::Compare(comparison) => (comparison, left, right),
        Demand::Connect(connective) => connective.as_comparison(left, right),
        Demand::OtherDistance => return model.require_other_distance(left, right).map(|()| None),
    };
    model.require(comparison, left, right)
}

pub fn compare(access: &mut Access, comparison: Comparison, left: Cell, right: Cell) -> GoalResult {
    let distance = |side, other| Some([access.store.heap.unpack::<1>(side, atom::ABS)?[0], other]);
    let (sides, demand) = match distance(left, right).or_else(|| distance(right, left)) {
        Some(sides) if comparison == Comparison::NotEqual => (sides, Demand::OtherDistance),
        _ => ([left, right], Demand::Compare(comparison)),
    };
    let postfix = access.postfix(sides, Task::Expression)?;
    access.post(postfix, demand)
}

pub fn connect(access: &mut Access, connective: Connective, left: Cell, right: Cell) -> GoalResult {
    let postfix = access.postfix([left, right], Task::Truth)?;
    access.post(postfix, Demand::Connect(connective))
}

/// Compares by a comparison that is given by its name.
pub fn compare_by_name(access: &mut Access, name: Cell, left: Cell, right: Cell) -> GoalResult {
    let comparison = named(COMPARISONS, access.atom_name(name)?);
    let unknown = || Exception::domain_error(error::Domain::ConstraintRelation, name);
    compare(access, comparison.ok_or_else(unknown)?, left, right)
}
