//! Arguments, checked with ISO's errors.

use super::Definition::{Native1, Native3};
use super::{Access, ManualPage, Predicate, PredicateFamily, internal};
use crate::number::{Kind, Number, symbolic};
use crate::term::error::{Cause, Domain, Exception, Formal, LibraryCause, Representation, Type};
use crate::term::{Atom, Cell, Indicator, MAX_ARITY, atom};

pub(super) type CheckResult<T> = Result<T, Exception>;

/// The checks that built-ins written in Prolog call. The manual lists none of them.
pub const FAMILY: PredicateFamily =
    PredicateFamily { title: "Checks", page: ManualPage::Reference, clauses: "", rows: ROWS };

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    internal("$integer", 1, Native1(|access, term| access.integer(term).map(|_| true))),
    internal("$number", 1, Native1(|access, term| access.exact_number(term).map(|_| true))),
    internal("$list", 1, Native1(|access, term| access.list_length(term).map(|_| true))),
    internal("$partial_list", 1, Native1(|access, term| access.partial_list(term).map(|()| true))),
    internal("$optional_count", 1, Native1(|access, term| access.optional_count(term).map(|_| true))),
    internal("$natural", 1, Native1(|access, term| if access.integer(term)?.is_negative() { Err(Exception::type_error(Type::NotNegative, term)) } else { Ok(true) })),
    internal("$raise", 3, Native3(raise)),
];

/// Raises an error with one of the library's own causes, on behalf of a predicate.
fn raise(access: &mut Access, formal: Cell, predicate: Cell, cause: Cell) -> CheckResult<bool> {
    let Some(cause) = LibraryCause::named(access.atom_name(cause)?) else { return Ok(false) };
    let error = Exception::from(Formal::Term(formal)).because(Cause::Library(cause));
    Err(error.within(access.predicate_indicator(predicate)?))
}

pub(super) fn callable(term: Cell) -> CheckResult<Indicator> {
    term.indicator().ok_or_else(|| Exception::expected(Type::Callable, term))
}

pub(super) fn arity(count: usize) -> CheckResult<usize> {
    if count > MAX_ARITY {
        return Err(Formal::Representation(Representation::MaxArity).into());
    }
    Ok(count)
}

impl Access<'_> {
    /// A symbolic value is rounded to the context's precision, as it would be if it were written.
    pub(super) fn number(&self, term: Cell) -> CheckResult<Number> {
        let number = self
            .store
            .heap
            .as_number(term)
            .ok_or_else(|| Exception::expected(Type::Number, term))?;
        Ok(symbolic::as_shown(self.cx(), number)?)
    }

    /// The value that arithmetic would take, which may be symbolic.
    pub(super) fn exact_number(&self, term: Cell) -> CheckResult<Number> {
        let number = self
            .store
            .heap
            .stored_number(term)
            .ok_or_else(|| Exception::expected(Type::Number, term))?;
        Ok(number.carried(self.cx()).clone())
    }

    pub(super) fn integer(&self, term: Cell) -> CheckResult<Number> {
        let integer =
            self.store.heap.as_number(term).filter(|number| number.kind() == Kind::Integer);
        integer.ok_or_else(|| Exception::expected(Type::Integer, term))
    }

    /// An integer from zero up; a huge one is clamped.
    #[inline]
    pub(super) fn count(&self, term: Cell) -> CheckResult<usize> {
        match term.as_int().and_then(|word| usize::try_from(word).ok()) {
            Some(count) => Ok(count.min(isize::MAX as usize)),
            None => self.unusual_count(term),
        }
    }

    #[cold]
    fn unusual_count(&self, term: Cell) -> CheckResult<usize> {
        usize::try_from(self.integer(term)?.count()?.min(isize::MAX as i64))
            .map_err(|_| Exception::domain_error(Domain::NotNegative, term))
    }

    pub(super) fn optional_count(&self, term: Cell) -> CheckResult<Option<usize>> {
        (!term.is_var()).then(|| self.count(term)).transpose()
    }

    pub(super) fn atom(&self, term: Cell) -> CheckResult<Atom> {
        term.as_atom().ok_or_else(|| Exception::expected(Type::Atom, term))
    }

    pub(super) fn atom_name(&self, term: Cell) -> CheckResult<&str> {
        Ok(self.world.notation.atoms.name(self.atom(term)?))
    }

    /// The number of items in a proper list.
    fn list_length(&self, list: Cell) -> CheckResult<usize> {
        match self.store.heap.list_end(list) {
            (end, length) if end == atom::NIL.into() => Ok(length),
            (end, _) if end.is_var() => Err(Formal::Instantiation.into()),
            _ => Err(Exception::type_error(Type::List, list)),
        }
    }

    /// The dereferenced items of a proper list.
    pub(super) fn items(&self, list: Cell) -> CheckResult<Vec<Cell>> {
        let length = self.list_length(list)?;
        self.reserve(length * size_of::<Cell>())?;
        let mut items = Vec::with_capacity(length);
        self.store.heap.walk_list(list, |item| items.push(item));
        Ok(items)
    }

    /// Checks an argument that is to be unified with a list.
    pub(super) fn partial_list(&self, list: Cell) -> CheckResult<()> {
        let (end, _) = self.store.heap.list_end(list);
        if end.is_var() || end == atom::NIL.into() {
            Ok(())
        } else {
            Err(Exception::type_error(Type::List, list))
        }
    }

    /// `Name/Arity`.
    pub(super) fn predicate_indicator(&self, term: Cell) -> CheckResult<Indicator> {
        let parts = self.store.heap.unpack(term, atom::SLASH);
        let [name, arity] =
            parts.ok_or_else(|| Exception::expected(Type::PredicateIndicator, term))?;
        if name.is_var() || arity.is_var() {
            return Err(Formal::Instantiation.into());
        }
        Ok(Indicator::new(self.atom(name)?, self::arity(self.count(arity)?)?))
    }
}
