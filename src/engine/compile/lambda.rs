//! A lambda is compiled as a clause, with its parameters as the head.
//!
//! `Free/Parameters>>Body` means a fresh copy for each call, which is what a clause gives of its own
//! variables. The variables of `Free`, and the constants that are only data, become further arguments.
//! So lambdas that differ in those alone share their code.

use super::constraint::constraint_orderings;
use super::inline::Inline;
use crate::term::{Cell, Heap, atom};

/// A larger lambda, such as one that holds a long list, is copied and called instead.
const MAX_CELLS: usize = 100;

#[derive(Default)]
pub struct LambdaForm {
    /// The clause, and then the addresses of its parameters.
    heap: Heap,
    parameters: Vec<usize>,
    /// What the leading parameters stand for.
    arguments: Vec<Cell>,
    /// Each variable of the lambda, with the one that it has become.
    variables: Vec<(Cell, Cell)>,
    /// Every cell of the source that the form depends on, with its address.
    cells_read: Vec<(usize, Cell)>,
}

/// What a subterm is used as.
#[derive(Clone, Copy, PartialEq)]
enum Use {
    Shared,
    Goal,
    Expression,
    Data,
}

impl LambdaForm {
    pub const BODY: usize = 0;

    /// Becomes the form of a lambda that is called with `count` arguments. It is `None` unless the
    /// lambda has so many parameters, and a short body whose goals are all known.
    pub fn set(&mut self, source: &Heap, lambda: Cell, count: usize) -> Option<()> {
        self.heap.clear();
        self.parameters.clear();
        self.arguments.clear();
        self.variables.clear();
        self.cells_read.clear();
        self.heap.new_var();
        let mut list = self.read(source, lambda.address())?;
        if list.is(atom::SLASH, 2) {
            self.add(source, list.address(), Use::Shared)?;
            list = self.read(source, list.address() + 1)?;
        }
        let mut own_parameters = Vec::with_capacity(count);
        while list.is(atom::DOT, 2) {
            own_parameters.push(self.add(source, list.address(), Use::Data)?);
            list = self.read(source, list.address() + 1)?;
        }
        if list != atom::NIL.into() || own_parameters.len() != count {
            return None;
        }
        self.fill(source, lambda.address() + 1, Self::BODY, Use::Goal)?;
        self.parameters.extend(own_parameters);
        self.heap.extend(self.parameters.iter().map(|&address| Cell::from(address)));
        self.heap.push(self.parameters.len().into());
        Some(())
    }

    /// The key under which the code is cached.
    pub fn form(&self) -> &[Cell] {
        self.heap.cells()
    }

    pub fn arguments(&self) -> &[Cell] {
        &self.arguments
    }

    /// Whether or not there is a form, the outcome is the same while these cells are.
    pub fn cells_read(&self) -> &[(usize, Cell)] {
        &self.cells_read
    }

    pub(super) fn parameters(&self) -> &[usize] {
        &self.parameters
    }

    pub(super) fn heap(&self) -> &Heap {
        &self.heap
    }
    /// The dereferenced term at an address of the source.
    fn read(&mut self, source: &Heap, mut address: usize) -> Option<Cell> {
        while self.cells_read.len() < MAX_CELLS {
            let cell = source[address];
            self.cells_read.push((address, cell));
            if !cell.is_var() || cell.address() == address {
                return Some(cell);
            }
            address = cell.address();
        }
        None
    }

    /// Adds the form of a subterm, and returns its address.
    fn add(&mut self, source: &Heap, from: usize, used_as: Use) -> Option<usize> {
        let to = self.heap.new_var().address();
        self.fill(source, from, to, used_as).map(|()| to)
    }

    /// Binds the new variable at `to` to the form of the source's subterm at `from`.
    fn fill(&mut self, source: &Heap, from: usize, to: usize, used_as: Use) -> Option<()> {
        let term = self.read(source, from)?;
        let argument_uses = match used_as {
            Use::Goal => uses_in_goal(term)?,
            _ => [used_as; 2],
        };
        if term.is_compound() {
            let first = self.heap.len();
            self.heap[to] = term.at(first);
            self.heap.extend((first..first + term.arity().min(MAX_CELLS)).map(Cell::var));
            return term.arguments().enumerate().try_for_each(|(index, argument)| {
                self.fill(source, argument, first + index, argument_uses[index.min(1)])
            });
        }
        if let Some(&(_, own)) = self.variables.iter().find(|(variable, _)| *variable == term) {
            self.heap[to] = own;
            return Some(());
        }
        if term.is_var() {
            self.variables.push((term, Cell::var(to)));
        }
        let is_argument = match used_as {
            Use::Shared => term.is_var(),
            Use::Goal | Use::Expression => term.is_number(),
            Use::Data => !term.is_var(),
        };
        if is_argument {
            self.parameters.push(to);
            self.arguments.push(term);
        } else if term.as_atom().is_some() {
            self.heap[to] = term;
        }
        Some(())
    }
}

/// The uses of a goal's first argument and of its others. It is `None` where the goal could turn out to
/// hold a cut of the body.
fn uses_in_goal(goal: Cell) -> Option<[Use; 2]> {
    let indicator = goal.indicator()?;
    Some(match Inline::of(indicator) {
        Some(Inline::SoftIf) => return None,
        Some(inline) if inline.is_control() => [Use::Goal; 2],
        Some(Inline::Is) => [Use::Data, Use::Expression],
        Some(Inline::Compare(_)) => [Use::Expression; 2],
        _ if constraint_orderings(indicator).is_some() => [Use::Expression; 2],
        _ => [Use::Data; 2],
    })
}
