//! Domains as terms, such as `1..3 \/ 7..sup`: giving them to variables, and asking for them.

use crate::constraint::{Domain, Extended, Inconsistent, Interval};
use crate::engine::builtin::{Access, GoalResult};
use crate::engine::vm::succeeded;
use crate::engine::world::pending::{bound_term, domain_term};
use crate::term::error::{Exception, Formal, Type};
use crate::term::{Cell, Extent, atom};

impl Access<'_> {
    /// `None` for a domain without values, such as `3..1`.
    pub(super) fn domain(&self, term: Cell) -> Result<Option<Domain>, Exception> {
        let heap = &self.store.heap;
        let Extent::Finite(nodes) = heap.extent(term) else { return Err(Exception::cyclic()) };
        self.reserve(nodes.saturating_mul(size_of::<Interval>()))?;
        let bound = |part: Cell| match part.as_atom() {
            _ if part.is_var() => Err(Formal::Instantiation.into()),
            Some(atom::INF) => Ok(Extended::MinusInfinity),
            Some(atom::SUP) => Ok(Extended::Infinity),
            _ => self.extended(part).map_err(|_| Exception::type_error(Type::IntegerDomain, term)),
        };
        let mut intervals = Vec::new();
        let mut pending = vec![term];
        while let Some(part) = pending.pop() {
            if let Some(sides) = heap.unpack::<2>(part, atom::UNION) {
                pending.extend(sides);
            } else if let Some([low, high]) = heap.unpack(part, atom::RANGE) {
                intervals.push(Interval { low: bound(low)?, high: bound(high)? });
            } else if part.as_atom().is_some() {
                return Err(Exception::type_error(Type::IntegerDomain, term));
            } else {
                intervals.push(Interval::point(bound(part)?));
            }
        }
        Ok(Domain::from_intervals(intervals))
    }

    /// The values that an integer or a variable may have.
    fn domain_of(&self, term: Cell) -> Result<Domain, Exception> {
        if !term.is_var() {
            return Ok(Domain::singleton(self.extended(term)?));
        }
        let integer = self.store.attribute(term).and_then(|attribute| attribute.integer);
        Ok(integer.map_or_else(Domain::all, |it| self.store.solver().domain(it).clone()))
    }

    fn restrict_all(&mut self, terms: &[Cell], domain: Cell) -> GoalResult {
        let domain = self.domain(domain)?;
        self.reserve_variables(terms.len())?;
        let mut outcome = Ok(());
        self.limit_solver();
        for &term in terms {
            let term = self.store.heap.deref(term);
            let is_possible = match &domain {
                Some(domain) if term.is_var() => {
                    let variable = self.store.integer_variable(term);
                    succeeded(self.store.solver_mut().restrict(variable, domain))?
                }
                Some(domain) => domain.contains(&self.extended(term)?),
                None => false,
            };
            if !is_possible {
                outcome = Err(Inconsistent);
            }
        }
        self.propagate(outcome)
    }
}

pub fn restrict(access: &mut Access, term: Cell, domain: Cell) -> GoalResult {
    access.restrict_all(&[term], domain)
}

pub fn restrict_each(access: &mut Access, list: Cell, domain: Cell) -> GoalResult {
    access.restrict_all(&access.items(list)?, domain)
}

pub fn is_constrained(access: &mut Access, term: Cell) -> GoalResult {
    Ok(access.store.attribute(term).is_some_and(|attribute| attribute.integer.is_some()))
}

pub fn whole(access: &mut Access, term: Cell, answer: Cell) -> GoalResult {
    let domain = access.domain_of(term)?;
    access.reserve(3 * domain.boxed_bytes())?;
    let heap = &mut access.store.heap;
    let built = if domain.is_fixed() {
        heap.compound(atom::RANGE, &[term, term])
    } else {
        domain_term(heap, &domain)
    };
    access.unify(answer, built)
}

/// Unifies `answer` with a number that describes a term's domain, or with `inf` or `sup`.
fn measure(
    access: &mut Access,
    term: Cell,
    answer: Cell,
    of: fn(&Domain) -> Extended,
) -> GoalResult {
    let value = of(&access.domain_of(term)?);
    let built = bound_term(&mut access.store.heap, &value);
    access.unify(answer, built)
}

pub fn least(access: &mut Access, term: Cell, answer: Cell) -> GoalResult {
    measure(access, term, answer, |domain| domain.bounds().low)
}

pub fn greatest(access: &mut Access, term: Cell, answer: Cell) -> GoalResult {
    measure(access, term, answer, |domain| domain.bounds().high)
}

pub fn size(access: &mut Access, term: Cell, answer: Cell) -> GoalResult {
    measure(access, term, answer, Domain::size)
}
