//! The kinds of constraint, each with the rule by which it narrows domains.

mod distinct;
mod division;
mod element;
mod extremum;
mod function;
mod linear;

mod power;
mod product;
mod reified;
mod table;

pub use linear::{Linear, Relation};
pub use table::Table;

use super::agenda::{Cost, Events};
use super::variables::Variables;
use super::{Domain, Impasse, Operation, Variable};
use crate::number::{Context, Fault};

/// Bounds with more bits than this are not multiplied out, since a few products of products would
/// fill the memory.
const MAX_BOUND_BITS: u64 = 1 << 16;

/// A bound that creeps towards infinity is left alone once it has this many bits, so that the
/// pending goals stay short enough to read.
pub(super) const CREEPING_BITS: u64 = 128;

/// Why propagation has not reached its end.
#[derive(Debug)]
pub enum Failure {
    Inconsistent,
    /// A limit was reached, so nothing is known about the solutions.
    Fault(Box<Fault>),
}

impl From<Impasse> for Failure {
    #[inline]
    fn from(impasse: Impasse) -> Self {
        match impasse {
            Impasse::Inconsistent => Failure::Inconsistent,
            Impasse::OutOfMemory => Fault::Memory.into(),
            Impasse::Stopped(reason) => Fault::Stopped(reason).into(),
        }
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Failure::Fault(Box::new(fault))
    }
}

/// What a propagator knows after it has run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    /// If it has changed a domain, running it again may change more.
    Partial,
    /// Running it again would change nothing.
    Fixpoint,
    /// The constraint holds for all values that are left.
    Entailed,
}

/// What a propagator returns that meets limits only where it stores a domain.
type PropagationResult = Result<Progress, Impasse>;

/// How hard a constraint of distinct values looks for values to remove.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strength {
    /// Only the value of a fixed variable is removed from the others.
    Values,
    /// Every value that is in no assignment of distinct values is removed.
    Matching,
}

/// `result` is an operation's value. An operation of one operand has it on both sides.
#[derive(Clone, Copy)]
pub struct Function {
    pub operation: Operation,
    pub left: Variable,
    pub right: Variable,
    pub result: Variable,
    /// For a product, `right - left` if that is a known, small constant.
    pub gap: Option<i16>,
}

#[derive(Clone)]
pub enum Constraint {
    Linear(Linear),
    /// `left` differs from `right + offset`. The solver propagates it without the agenda.
    Unequal {
        left: Variable,
        right: Variable,
        offset: i64,
    },
    /// `truth` is 1 if the first of the two holds, and 0 if the second, its negation, does.
    ReifiedLinear {
        truth: Variable,
        cases: Box<[Linear; 2]>,
    },
    ReifiedMember {
        truth: Variable,
        variable: Variable,
        set: Box<Domain>,
    },
    Function(Function),
    Distinct {
        variables: Box<[Variable]>,
        strength: Strength,
    },
    /// `value` is the item at `index`, counted from one.
    Element {
        index: Variable,
        items: Box<[Variable]>,
        value: Variable,
        constants: Option<Box<Table>>,
    },
    /// The tuple, which has at least one variable, is one of the rows.
    Table {
        tuple: Box<[Variable]>,
        rows: Box<Table>,
    },
}

impl Constraint {
    pub(super) fn element(
        variables: &Variables,
        index: Variable,
        items: Box<[Variable]>,
        value: Variable,
    ) -> Self {
        let constants = element::table_of_constants(variables, &items);
        Constraint::Element { index, items, value, constants }
    }

    #[inline]
    pub(super) fn propagate(
        &self,
        cx: &Context,
        variables: &mut Variables,
    ) -> Result<Progress, Failure> {
        Ok(match self {
            Constraint::Linear(linear) => linear.propagate(variables)?,
            Constraint::Function(function) => function.propagate(cx, variables)?,
            &Constraint::Unequal { left, right, offset } => {
                distinct::unequal(variables, left, right, offset)?
            }
            Constraint::ReifiedLinear { truth, cases } => {
                reified::linear(variables, *truth, cases)?
            }
            Constraint::ReifiedMember { truth, variable, set } => {
                reified::member(variables, *truth, *variable, set)?
            }
            Constraint::Distinct { variables: group, strength } => {
                distinct::propagate(cx, variables, group, *strength)?
            }
            Constraint::Element { index, value, constants: Some(table), .. } => {
                table.propagate(variables, &[*index, *value])?
            }
            Constraint::Element { index, items, value, .. } => {
                element::propagate(variables, *index, items, *value)?
            }
            Constraint::Table { tuple, rows } => rows.propagate(variables, tuple)?,
        })
    }

    pub(super) fn cost(&self) -> Cost {
        match self {
            Constraint::Distinct { .. } | Constraint::Element { .. } | Constraint::Table { .. } => {
                Cost::Costly
            }
            _ => Cost::Cheap,
        }
    }

    /// Visits each occurrence of a variable, with the changes to it that schedule the constraint.
    pub(super) fn for_each_watch(&self, mut visit: impl FnMut(Variable, Option<Events>)) {
        let mut watch_all = |group: &[Variable], events| {
            for &variable in group {
                visit(variable, events);
            }
        };
        match self {
            Constraint::Linear(linear) => {
                for (variable, coefficient) in &linear.sum().terms {
                    watch_all(&[*variable], Some(linear.events(coefficient)));
                }
            }
            &Constraint::Unequal { left, right, .. } => watch_all(&[left, right], None),
            Constraint::ReifiedLinear { truth, cases } => {
                let is_order = cases[0].relation() == Relation::AtMost;
                for (variable, _) in &cases[0].sum().terms {
                    watch_all(
                        &[*variable],
                        Some(if is_order { Events::BOUNDS } else { Events::ANY }),
                    );
                }
                watch_all(&[*truth], Some(Events::FIXED));
            }
            &Constraint::ReifiedMember { truth, variable, .. } => {
                watch_all(&[truth, variable], Some(Events::ANY))
            }
            Constraint::Function(function) => {
                let Function { left, right, result, .. } = *function;
                let operands = if left == right { &[left][..] } else { &[left, right] };
                watch_all(operands, Some(function.events()));
                watch_all(&[result], Some(function.events()));
            }
            Constraint::Distinct { variables, strength } => {
                watch_all(variables, (*strength == Strength::Matching).then_some(Events::ANY))
            }
            Constraint::Element { index, items, value, .. } => {
                watch_all(items, Some(Events::ANY));
                watch_all(&[*index, *value], Some(Events::ANY));
            }
            Constraint::Table { tuple, .. } => watch_all(tuple, Some(Events::ANY)),
        }
    }

    pub fn for_each_variable(&self, mut visit: impl FnMut(Variable)) {
        self.for_each_watch(|variable, _| visit(variable));
    }

    pub(super) fn rename(&mut self, renamed: impl Fn(Variable) -> Variable) {
        let rename = |variable: &mut Variable| *variable = renamed(*variable);
        match self {
            Constraint::Linear(linear) => linear.rename(&renamed),
            Constraint::Unequal { left, right, .. } => {
                rename(left);
                rename(right);
            }
            Constraint::ReifiedLinear { truth, cases } => {
                rename(truth);
                for case in cases.iter_mut() {
                    case.rename(&renamed);
                }
            }
            Constraint::ReifiedMember { truth, variable, .. } => {
                rename(truth);
                rename(variable);
            }
            Constraint::Function(Function { left, right, result, .. }) => {
                rename(left);
                rename(right);
                rename(result);
            }
            Constraint::Distinct { variables: group, .. }
            | Constraint::Table { tuple: group, .. } => group.iter_mut().for_each(rename),
            Constraint::Element { index, items, value, .. } => {
                items.iter_mut().chain([index, value]).for_each(rename)
            }
        }
    }

    /// About the bytes that it takes, with its places in the lists of watchers.
    pub fn bytes(&self) -> usize {
        const WATCH_BYTES: usize = 40;
        let mut bytes = 2 * size_of::<Constraint>();
        self.for_each_variable(|_| bytes += WATCH_BYTES);
        bytes
            + match self {
                Constraint::Linear(linear) => 2 * linear.sum().bytes(),
                Constraint::ReifiedLinear { cases, .. } => {
                    size_of_val(&**cases) + 4 * cases[0].sum().bytes()
                }
                Constraint::ReifiedMember { set, .. } => set.boxed_bytes(),
                Constraint::Table { rows, .. }
                | Constraint::Element { constants: Some(rows), .. } => rows.bytes(),
                _ => 0,
            }
    }
}
