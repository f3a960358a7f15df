//! From expressions to constraints. The caller walks an expression from its leaves up, and gets a
//! [`Sum`] for each part. What is linear stays in the sum, and anything else gets a variable of its own.

use super::propagators::Function;
use super::{
    Constraint, ConstraintSolver, Domain, Extended, Failure, Linear, Operation, Relation, Sum,
    Variable,
};
use crate::number::Context;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Comparison {
    /// The sum whose relation to zero says the same.
    fn against_zero(self, left: Sum, right: Sum) -> (Sum, Relation) {
        match self {
            Comparison::Equal => (left.minus(right), Relation::Equal),
            Comparison::NotEqual => (left.minus(right), Relation::NotEqual),
            Comparison::AtMost => (left.minus(right), Relation::AtMost),
            Comparison::AtLeast => (right.minus(left), Relation::AtMost),
            Comparison::Less => (left.minus(right).plus(1.into()), Relation::AtMost),
            Comparison::Greater => (right.minus(left).plus(1.into()), Relation::AtMost),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
    Xor,
    Implies,
    ImpliedBy,
    Equivalent,
}

impl Connective {
    /// The comparison that holds if the connective does, for truth values of 0 and 1.
    pub fn as_comparison(self, left: Sum, right: Sum) -> (Comparison, Sum, Sum) {
        match self {
            Connective::And => (Comparison::AtLeast, left.plus(right), 2.into()),
            Connective::Or => (Comparison::AtLeast, left.plus(right), 1.into()),
            Connective::Xor => (Comparison::Equal, left.plus(right), 1.into()),
            Connective::Implies => (Comparison::AtMost, left, right),
            Connective::ImpliedBy => (Comparison::AtLeast, left, right),
            Connective::Equivalent => (Comparison::Equal, left, right),
        }
    }
}

type ModelResult<T = Sum> = Result<T, Failure>;

/// Builds one constraint.
pub struct Model<'a> {
    solver: &'a mut ConstraintSolver,
    cx: &'a Context,
    /// While a comparison's truth value is being built: the truth values of the conditions under which
    /// its operations are defined. A comparison that divides by zero is false.
    conditions: Option<Vec<Sum>>,
    /// The variables that were made for parts of the expression.
    auxiliaries: Vec<Variable>,
}

impl<'a> Model<'a> {
    pub fn new(solver: &'a mut ConstraintSolver, cx: &'a Context) -> Self {
        Model { solver, cx, conditions: None, auxiliaries: Vec::new() }
    }

    fn auxiliary(&mut self, domain: Domain) -> Variable {
        *self.auxiliaries.push_mut(self.solver.new_variable(domain))
    }

    /// A variable that is equal to a normalized sum.
    pub fn variable_for(&mut self, sum: Sum) -> ModelResult<Variable> {
        if let Some(variable) = sum.as_variable() {
            return Ok(variable);
        }
        if let Some(constant) = sum.as_constant() {
            return Ok(self.solver.new_variable(Domain::singleton(constant.clone())));
        }
        let variable = self.auxiliary(Domain::all());
        self.solver.post_linear(sum.minus(variable.into()), Relation::Equal)?;
        Ok(variable)
    }

    pub fn apply_to_one(&mut self, operation: Operation, operand: Sum) -> ModelResult {
        match operation {
            Operation::Negate => Ok(operand.negated()),
            _ => self.apply(operation, operand.clone(), operand),
        }
    }

    pub fn apply(&mut self, operation: Operation, left: Sum, right: Sum) -> ModelResult {
        match operation {
            Operation::Add => return Ok(left.plus(right)),
            Operation::Subtract => return Ok(left.minus(right)),

            _ => {}
        }
        let left = self.solver.normalized(left);
        let right = self.solver.normalized(right);
        match (operation, left.as_constant(), right.as_constant()) {
            (_, Some(x), Some(y)) => {
                match (operation.apply(self.cx, x, y)?, &mut self.conditions) {
                    (Some(value), _) => Ok(value.into()),
                    (None, Some(conditions)) => Ok(conditions.push_mut(0.into()).clone()),
                    (None, None) => Err(Failure::Inconsistent),
                }
            }
            (Operation::Multiply, Some(factor), _) => self.scaled(right, factor),
            (Operation::Multiply, _, Some(factor)) => self.scaled(left, factor),
            (Operation::Power, _, Some(Extended::Small(1))) => Ok(left),
            (Operation::Power, _, Some(Extended::Small(2))) => {
                self.function(Operation::Multiply, left.clone(), left)
            }
            _ if self.conditions.is_some() => self.total_function(operation, left, right),
            _ => self.function(operation, left, right),
        }
    }

    fn scaled(&self, sum: Sum, factor: &Extended) -> ModelResult {
        let digits = (sum.bits() + factor.bits()) as f64 * std::f64::consts::LOG10_2;
        self.cx.check_limits(digits)?;
        self.cx.memory.check_scratch(sum.terms.len().saturating_mul(factor.bytes()))?;
        Ok(sum.times(factor))
    }

    fn function(&mut self, operation: Operation, left: Sum, right: Sum) -> ModelResult {
        let is_same = left == right;
        let gap = (operation == Operation::Multiply && left.terms == right.terms)
            .then(|| right.constant.minus(&left.constant));
        let gap = gap.and_then(|gap| i16::try_from(gap.as_small()?).ok());
        let left = self.variable_for(left)?;
        let right = if is_same { left } else { self.variable_for(right)? };
        let result = self.auxiliary(Domain::all());
        self.solver.post(Constraint::Function(Function { operation, left, right, result, gap }))?;
        Ok(result.into())
    }

    /// A function that rules out no operands. Where the operation has no value, it takes 1 for the
    /// operand at fault, and a condition makes the comparison around it false.
    fn total_function(&mut self, operation: Operation, left: Sum, right: Sum) -> ModelResult {
        use Operation::*;
        let is_defined = match operation {
            Quotient | Div | Rem | Mod => self.truth(Comparison::NotEqual, right.clone(), 0.into()),
            HighestBit | LowestBit => self.truth(Comparison::Greater, left.clone(), 0.into()),
            CountOnes => self.truth(Comparison::AtLeast, left.clone(), 0.into()),
            Power => {
                let is_natural = self.truth(Comparison::AtLeast, right.clone(), 0.into());
                let is_one = self.truth(Comparison::Equal, left.clone(), 1.into());
                let is_minus_one = self.truth(Comparison::Equal, left.clone(), (-1).into());
                self.truth(
                    Comparison::Greater,
                    is_natural.plus(is_one).plus(is_minus_one),
                    0.into(),
                )
            }
            _ => return self.function(operation, left, right),
        };
        self.conditions.get_or_insert_default().push(is_defined.clone());
        let is_unary = operation.name_and_arity().1 == 1;
        let safe = self.apply(Multiply, is_defined, right.minus(1.into()))?.plus(1.into());
        let safe = self.solver.normalized(safe);
        self.function(operation, if is_unary { safe.clone() } else { left }, safe)
    }

    /// Starts the sides of a comparison whose truth value is wanted.
    pub fn begin_reified_comparison(&mut self) {
        self.conditions = Some(Vec::new());
    }

    /// The truth value of that comparison.
    pub fn end_reified_comparison(&mut self, comparison: Comparison, left: Sum, right: Sum) -> Sum {
        let holds = self.truth(comparison, left, right);
        let conditions = self.conditions.take().unwrap_or_default();
        if conditions.is_empty() {
            return holds;
        }
        let count = conditions.len() as i64;
        let true_count = conditions.into_iter().fold(holds, Sum::plus);
        self.truth(Comparison::Greater, true_count, count.into())
    }

    /// 1 if a comparison of two sums holds, and 0 if it does not.
    pub fn truth(&mut self, comparison: Comparison, left: Sum, right: Sum) -> Sum {
        let (sum, relation) = comparison.against_zero(left, right);
        let linear = Linear::new(&self.solver.variables, sum, relation);
        if let Some(holds) = linear.truth(&self.solver.variables) {
            return i64::from(holds).into();
        }
        let truth = self.auxiliary(Domain::boolean());
        self.solver.post_reified(truth, linear);
        truth.into()
    }

    /// The truth value of a sum's membership in a set, which is `None` if it is empty.
    pub fn membership(&mut self, sum: Sum, set: Option<Domain>) -> ModelResult {
        let Some(set) = set.map(Box::new) else { return Ok(0.into()) };
        let variable = self.variable_for(sum)?;
        let truth = self.auxiliary(Domain::boolean());
        self.solver.post(Constraint::ReifiedMember { truth, variable, set })?;
        Ok(truth.into())
    }

    /// Makes a comparison hold. If it says that two of the caller's variables are equal, they are
    /// returned for the caller to unify.
    pub fn require(
        &mut self,
        comparison: Comparison,
        left: Sum,
        right: Sum,
    ) -> ModelResult<Option<[Variable; 2]>> {
        let (sum, relation) = comparison.against_zero(left, right);
        let sum = self.solver.normalized(sum);
        if let [(older, ref first), (newer, ref second)] = sum.terms[..]
            && relation == Relation::Equal
            && sum.constant == Extended::ZERO
            && *first == second.negated()
        {
            match [older, newer].map(|variable| self.auxiliaries.contains(&variable)) {
                [false, false] => return Ok(Some([older, newer])),
                [_, true] => self.solver.merge(newer, older)?,
                [true, false] => self.solver.merge(older, newer)?,
            }
        } else {
            self.solver.post_linear(sum, relation)?;
        }
        Ok(None)
    }

    /// Makes `abs(inner)` differ from `other`. For a known distance, that is two linear constraints.
    pub fn require_other_distance(&mut self, inner: Sum, other: Sum) -> ModelResult<()> {
        match other.as_constant() {
            Some(distance) if distance.is_negative() => {}
            Some(_) => {
                self.require(Comparison::NotEqual, inner.clone(), other.clone())?;
                self.require(Comparison::NotEqual, inner, other.negated())?;
            }
            None => {
                let distance = self.apply_to_one(Operation::Abs, inner)?;
                self.require(Comparison::NotEqual, distance, other)?;
            }
        }
        Ok(())
    }
}
