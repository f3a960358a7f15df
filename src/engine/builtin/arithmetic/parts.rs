//! The parts of fractions, powers and integer roots.

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{
    Access, GoalResult, ManualPage, Predicate, PredicateFamily, internal, library_row,
};
use crate::number::integer::in_range;
use crate::number::{Number, Range, long};
use crate::term::Cell;

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "Fractions and roots",
    page: ManualPage::Libraries,
    clauses: include_str!("parts.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    library_row("rational(Number, Numerator, Denominator)", Prolog, "The parts of a rational or an integer.",
        ["rational(3r4, _, X)", "X = 4."]),
    library_row("nth_integer_root_and_remainder(N, Integer, Root, Remainder)", Prolog, "Integer is Root ^ N + Remainder.",
        ["nth_integer_root_and_remainder(3, 30, X, 3)", "X = 3."]),
    library_row("pow(Base, Exponent, Power)", Prolog, "Power is pow(Base, Exponent).",
        ["pow(2, 10, X)", "X = 1024."]),
    library_row("abs(Number, Size)", Prolog, "Size is abs(Number).",
        ["abs(-3, X)", "X = 3."]),
    internal("$root", 3, Native3(root)),
];

fn root(access: &mut Access, degree: Cell, size: Cell, root: Cell) -> GoalResult {
    let degree = access.integer(degree)?;
    let size = access.integer(size)?.into_integer()?;
    in_range(&degree, Range::Positive)?;
    let degree = degree.count()?.unsigned_abs().min(size.bits() + 1);
    let found = long::root(&size, degree, &access.cx().signal)?.0;
    access.unify_number(root, Number::from(found))
}
