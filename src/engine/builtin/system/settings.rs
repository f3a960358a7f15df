//! Flags and operators.

use super::help;
use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{
    Access, GoalResult, ManualPage, Predicate, PredicateFamily, internal, row,
};
use crate::engine::world::Flag;
use crate::sort::CompactSort;
use crate::syntax::{Fixity, Specifier};
use crate::term::error::{Action, Domain, Exception, Formal, Object, Type};
use crate::term::{Atom, Cell, atom};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "Flags, operators and help",
    page: ManualPage::Reference,
    clauses: include_str!("settings.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    row("current_prolog_flag", 2, "current_prolog_flag(Flag, Value)", Prolog,
        "Flag has Value; enumerates the flags.", ["current_prolog_flag(integer_rounding_function, F)", "F = toward_zero."]).iso(),
    internal("$flags", 3, Native3(flags)),
    row("set_prolog_flag", 2, "set_prolog_flag(Flag, Value)", Native2(|access, flag, value| access.world.set_flag(&mut access.store.heap, flag, value).map(|()| true)),
        "Changes a flag.", ["set_prolog_flag(decimal_precision, 5), X is 0d2 / 3", "X = 0d0.66667."]).iso(),
    row("flags", 0, "flags", Native0(help::flags), "Lists the flags and their values.", ["flags", "integer_rounding_function  toward_zero  how // rounds; fixed\n…"]),
    row("op", 3, "op(Priority, Type, Name)", Native3(op), "Declares an operator, or with priority 0 removes it.",
        ["op(200, xf, squared). X = (3 squared)", "true.\nX = 3 squared."]).iso(),
    row("current_op", 3, "current_op(Priority, Type, Name)", Prolog,
        "Name is an operator; enumerates them.", ["current_op(P, T, mod)", "P = 400, T = yfx."]).iso(),
    internal("$operators", 4, Native4(operators)),
    row("help", 0, "help", Native0(help::overview), "Shows how to get started.", ["help", "End what you type with a full stop; …"]),
    row("help", 1, "help(Name)", Native1(help::topic), "Describes a function, predicate, flag or rounding mode.",
        ["help(gcd)", "gcd(X, Y)  function\n…"]),
    row("apropos", 1, "apropos(Word)", Native1(help::apropos), "Lists what has Word in its name or summary.",
        ["apropos(divisor)", "gcd(X, Y)  The greatest common divisor.\ntrue."]),
];

/// The flags that may match, so that the last answer leaves no choice.
fn flags(access: &mut Access, name: Cell, wanted: Cell, pairs: Cell) -> GoalResult {
    let flags =
        if name.is_var() { Flag::ALL.to_vec() } else { vec![access.world.flag_named(name)?] };
    let mut found = Vec::new();
    for flag in flags {
        let name = access.world.notation.atoms.intern(flag.name());
        let value = access.world.flag(&mut access.store.heap, flag);
        if access.store.unifiable(value, wanted) != Some(false) {
            found.push(access.store.heap.compound(atom::MINUS, &[name.into(), value]));
        }
    }
    access.unify_list(pairs, &found)
}

fn priority_of(term: Cell) -> Result<u16, Exception> {
    let priority = term
        .as_int()
        .and_then(|priority| u16::try_from(priority).ok())
        .filter(|&priority| priority <= 1200);
    priority.ok_or_else(|| Exception::domain_error(Domain::OperatorPriority, term))
}

fn specifier_of(access: &Access, term: Cell) -> Result<Specifier, Exception> {
    let specifier = access.atom_name(term).ok().and_then(Specifier::named);
    specifier.ok_or_else(|| Exception::domain_error(Domain::OperatorSpecifier, term))
}

fn op(access: &mut Access, priority: Cell, specifier: Cell, names: Cell) -> GoalResult {
    if names.is_var() {
        return Err(Formal::Instantiation.into());
    }
    access.integer(priority)?;
    access.atom(specifier)?;
    let priority = priority_of(priority)?;
    let specifier = specifier_of(access, specifier)?;
    let names = if names.as_atom().is_some() { vec![names] } else { access.items(names)? };
    let names =
        names.into_iter().map(|name| access.atom(name)).collect::<Result<Vec<Atom>, _>>()?;
    for &name in &names {
        let rival = match specifier.fixity() {
            Fixity::Infix => access.world.notation.operators.get(name, Fixity::Postfix),
            Fixity::Postfix => access.world.notation.operators.get(name, Fixity::Infix),
            Fixity::Prefix => None,
        };
        let refusal = match name {
            atom::COMMA => Some(Action::Modify),
            atom::NIL | atom::CURLY => Some(Action::Create),
            atom::BAR if specifier.fixity() != Fixity::Infix || (1..=1000).contains(&priority) => {
                Some(Action::Create)
            }
            _ => (rival.is_some() && priority > 0).then_some(Action::Create),
        };
        if let Some(action) = refusal {
            return Err(Exception::permission_error(action, Object::Operator, Cell::from(name)));
        }
    }
    for name in names {
        access.world.notation.operators.define(name, priority, specifier);
    }
    Ok(true)
}

fn operators(
    access: &mut Access,
    priority: Cell,
    specifier: Cell,
    name: Cell,
    list: Cell,
) -> GoalResult {
    let priority = (!priority.is_var()).then(|| priority_of(priority)).transpose()?;
    let specifier = (!specifier.is_var()).then(|| specifier_of(access, specifier)).transpose()?;
    if !name.is_var() && name.as_atom().is_none() {
        return Err(Exception::type_error(Type::Atom, name));
    }
    let mut found: Vec<_> = access.world.notation.operators.iter().collect();
    found.retain(|&(its_name, operator)| {
        (name.is_var() || name == its_name.into())
            && priority.is_none_or(|priority| priority == operator.priority)
            && specifier.is_none_or(|specifier| specifier == operator.specifier)
    });
    found.compact_sort_by_key(|(name, operator)| {
        (std::cmp::Reverse(operator.priority), name.index())
    });
    let atoms = &mut access.world.notation.atoms;
    let heap = &mut access.store.heap;
    let terms: Vec<Cell> = (found.into_iter())
        .map(|(name, operator)| {
            let arguments = [
                Cell::int(operator.priority.into()),
                atoms.intern(operator.specifier.name()).into(),
                name.into(),
            ];
            heap.compound(atoms.intern("op"), &arguments)
        })
        .collect();
    access.unify_list(list, &terms)
}
