//! Unifying, testing, comparing, building and taking apart terms.

use std::cmp::Ordering;

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::checks::arity;
use crate::engine::builtin::{Access, GoalResult, ManualPage, Predicate, PredicateFamily, row};
use crate::number::{Kind, NumberResult};
use crate::term::error::{Domain, Exception, Type};
use crate::term::{Cell, Extent, Snapshot, atom};

pub const FAMILY: PredicateFamily =
    PredicateFamily { title: "Terms", page: ManualPage::Reference, clauses: "", rows: ROWS };

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    row("=", 2, "X = Y", Inline, "Unifies X and Y, without evaluating either.", ["X = 1 + 2", "X = 1+2."]).iso(),
    row("\\=", 2, "X \\= Y", Inline, "X and Y do not unify.", ["0d1.0 \\= 0d1.00", "true."]).iso(),
    row("unify_with_occurs_check", 2, "unify_with_occurs_check(X, Y)", Native2(unify_finitely),
        "Unifies X and Y, unless that makes a cyclic term.", ["unify_with_occurs_check(X, f(X))", "false."]).iso(),
    row("==", 2, "X == Y", Inline, "X and Y are the same term.", ["1 == 1.0", "false."]).iso(),
    row("\\==", 2, "X \\== Y", Inline, "X and Y are different terms.", ["X \\== Y", "true."]).iso(),
    row("@<", 2, "X @< Y", Native2(|access, x, y| Ok(access.order(x, y)?.is_lt())),
        "X comes before Y: variables, then numbers by value, atoms, compounds.", ["99 @< a", "true."]).iso(),
    row("@>", 2, "X @> Y", Native2(|access, x, y| Ok(access.order(x, y)?.is_gt())),
        "X comes after Y in the standard order.", ["b @> a", "true."]).iso(),
    row("@=<", 2, "X @=< Y", Native2(|access, x, y| Ok(access.order(x, y)?.is_le())),
        "X is Y or comes before it.", ["1.0 @=< 1", "true."]).iso(),
    row("@>=", 2, "X @>= Y", Native2(|access, x, y| Ok(access.order(x, y)?.is_ge())),
        "X is Y or comes after it.", ["f(a) @>= z", "true."]).iso(),
    row("compare", 3, "compare(Order, X, Y)", Native3(compare),
        "Order is <, = or >, by the standard order.", ["compare(Order, 1, 2)", "Order = (<)."]).iso(),
    row("var", 1, "var(X)", Inline, "X is unbound.", ["var(_)", "true."]).iso(),
    row("nonvar", 1, "nonvar(X)", Inline, "X is bound.", ["nonvar(f(_))", "true."]).iso(),
    row("atom", 1, "atom(X)", Inline, "X is an atom.", ["atom(pi)", "true."]).iso(),
    row("number", 1, "number(X)", Inline, "X is a number of any type.", ["number(0d1.5)", "true."]).iso(),
    row("integer", 1, "integer(X)", Inline, "X is an integer.", ["integer(4.0)", "false."]).iso(),
    row("rational", 1, "rational(X)", Native1(|access, x| Ok(access.kind(x).is_some_and(|kind| kind <= Kind::Rational))),
        "X is a rational or an integer.", ["rational(1r3)", "true."]),
    row("float", 1, "float(X)", Inline, "X is a float or a float32.", ["float(0f2.5)", "true."]).iso(),
    row("float32", 1, "float32(X)", Native1(|access, x| Ok(access.kind(x) == Some(Kind::Float32))),
        "X is a float32.", ["float32(2.5)", "false."]),
    row("decimal", 1, "decimal(X)", Native1(|access, x| Ok(access.kind(x) == Some(Kind::Decimal))),
        "X is a decimal.", ["decimal(0d5)", "true."]),
    row("atomic", 1, "atomic(X)", Inline, "X is an atom or a number.", ["atomic(1 + 2)", "false."]).iso(),
    row("compound", 1, "compound(X)", Inline, "X has arguments.", ["compound(1 + 2)", "true."]).iso(),
    row("callable", 1, "callable(X)", Inline, "X is an atom or a compound.", ["callable(3)", "false."]).iso(),
    row("is_list", 1, "is_list(X)", Native1(|access, x| Ok(access.store.heap.list_end(x).0 == atom::NIL.into())),
        "X is a proper list.", ["is_list([1 | _])", "false."]),
    row("ground", 1, "ground(X)", Native1(|access, x| Ok(!access.store.heap.subterms(x).any(Cell::is_var))),
        "X has no variables.", ["ground(f(1, [a]))", "true."]).iso(),
    row("acyclic_term", 1, "acyclic_term(X)", Native1(|access, x| Ok(access.is_finite(x))),
        "X does not contain itself.", ["_X = f(_X), acyclic_term(_X)", "false."]).iso(),
    row("functor", 3, "functor(Term, Name, Arity)", Native3(functor),
        "Term has this name and this many arguments.", ["functor(7 mod 2, Name, Arity)", "Name = (mod), Arity = 2."]).iso(),
    row("arg", 3, "arg(N, Term, Argument)", Native3(arg), "The Nth argument of Term, from 1; each in turn if N is unbound.", ["arg(2, 7 mod 2, X)", "X = 2."]).iso(),
    row("=..", 2, "Term =.. List", Native2(univ), "List is the name of Term followed by its arguments.",
        ["T =.. [rem, 7, 2], X is T", "T = 7 rem 2, X = 1."]).iso(),
    row("copy_term", 2, "copy_term(Term, Copy)", Native2(copy_term),
        "Copy is Term with new variables.", ["copy_term(X + X, 1 + Y)", "Y = 1."]).iso(),
    row("term_variables", 2, "term_variables(Term, Variables)", Native2(term_variables),
        "The distinct variables of Term, from the left.", ["term_variables(X * Y + X, Vs)", "Vs = [X,Y]."]).iso(),
];

impl Access<'_> {
    pub fn order(&mut self, left: Cell, right: Cell) -> NumberResult<Ordering> {
        self.store.order(&self.world.environment.cx, &self.world.notation.atoms, left, right)
    }

    fn kind(&self, term: Cell) -> Option<Kind> {
        self.store.heap.as_number(term).map(|number| number.kind())
    }

    fn is_finite(&self, term: Cell) -> bool {
        matches!(self.store.heap.extent(term), Extent::Finite(_))
    }

    /// Unifies `term` with a term of this name; without arguments the name may be a number.
    fn construct(
        &mut self,
        term: Cell,
        name: Cell,
        arguments: impl ExactSizeIterator<Item = Cell>,
    ) -> GoalResult {
        if name.is_var() || arity_of(name) > 0 {
            return Err(Exception::expected(Type::Atomic, name));
        }
        let count = arity(arguments.len())?;
        if count == 0 {
            return self.unify(term, name);
        }
        self.reserve(count * size_of::<Cell>())?;
        let built = Cell::compound(self.atom(name)?, count, self.store.heap.len());
        self.store.heap.extend(arguments);
        self.unify(term, built)
    }
}

/// A string is held as a compound, but is atomic to a program.
fn arity_of(term: Cell) -> usize {
    if term.is(atom::STRING, 1) { 0 } else { term.arity() }
}

fn name_of(term: Cell) -> Cell {
    match term.indicator() {
        Some(indicator) if arity_of(term) > 0 => indicator.name.into(),
        _ => term,
    }
}

fn unify_finitely(access: &mut Access, left: Cell, right: Cell) -> GoalResult {
    Ok(access.unify(left, right)? && access.is_finite(left))
}

fn compare(access: &mut Access, order: Cell, left: Cell, right: Cell) -> GoalResult {
    let signs = [atom::LESS, atom::UNIFY, atom::GREATER];
    if !order.is_var() && !signs.contains(&access.atom(order)?) {
        return Err(Exception::domain_error(Domain::Order, order));
    }
    let sign = signs[(access.order(left, right)? as isize + 1) as usize];
    access.unify(order, sign)
}

fn functor(access: &mut Access, term: Cell, name: Cell, count: Cell) -> GoalResult {
    if !term.is_var() {
        return Ok(access.unify(name, name_of(term))? && access.unify(count, arity_of(term))?);
    }
    let count = access.count(count)?;
    access.reserve(count.saturating_mul(2 * size_of::<Cell>()))?;
    // Each argument will be stored at the address that it names, which makes it unbound.
    let first = access.store.heap.len();
    access.construct(term, name, (first..first + arity(count)?).map(Cell::var))
}

fn arg(access: &mut Access, index: Cell, term: Cell, argument: Cell) -> GoalResult {
    if index.is_var() && term.is_compound() && access.cx().rules().enumerates_arguments {
        let each = access.store.heap.compound(atom::EACH_ARG, &[index, term, argument]);
        access.store.schedule(each);
        return Ok(true);
    }
    let index =
        index.as_int().map_or_else(|| Ok::<_, Exception>(access.integer(index)?.count()?), Ok)?;
    if arity_of(term) == 0 {
        return Err(Exception::expected(Type::Compound, term));
    }
    match usize::try_from(index.saturating_sub(1)).ok().filter(|&index| index < term.arity()) {
        Some(index) => access.unify(argument, access.store.heap.arg(term, index)),
        None => Ok(false),
    }
}

fn univ(access: &mut Access, term: Cell, list: Cell) -> GoalResult {
    if !term.is_var() {
        access.partial_list(list)?;
        access.reserve(3 * term.arity() * size_of::<Cell>())?;
        let items: Vec<Cell> = std::iter::once(name_of(term))
            .chain(access.store.heap.args(term).take(arity_of(term)))
            .collect();
        return access.unify_list(list, &items);
    }
    match access.items(list)?.split_first() {
        None => Err(Exception::domain_error(Domain::NonEmptyList, list)),
        Some((&name, [_, ..])) if name.is_compound() => {
            Err(Exception::type_error(Type::Atom, name))
        }
        Some((&name, arguments)) => access.construct(term, name, arguments.iter().copied()),
    }
}

fn copy_term(access: &mut Access, term: Cell, copy: Cell) -> GoalResult {
    access.reserve_copies(term, 2)?;
    let goals = access.constraints_on(term)?;
    let snapshot = Snapshot::constrained(&access.store.heap, term, goals);
    access.reserve(snapshot.heap.bytes())?;
    let fresh = access.store.restore(&snapshot);
    access.unify(copy, fresh)
}

fn term_variables(access: &mut Access, term: Cell, list: Cell) -> GoalResult {
    access.partial_list(list)?;
    access.unify_list(list, &access.store.heap.variables(term))
}
