//! Adding, removing and inspecting clauses, and loading files.

use super::Definition::*;
use super::checks::callable;
use super::{Access, Library, Predicate, Solved, internal, listing, row};
use crate::engine::code::SearchPurpose;
use crate::engine::database::Declaration;
use crate::engine::world::Request;
use crate::eval::Provenance;
use crate::table::{DecimalMark, FormOptions};
use crate::term::error::{Action, Domain, Exception, Formal, Object, Type};
use crate::term::{Cell, Extent, Snapshot, View, atom};

static LIBRARY: Library = Library { name: "database", text: include_str!("prolog/database.pl") };

#[rustfmt::skip]
pub const ROWS: &[Predicate] = &[
    row("assertz", 1, "assertz(Clause)", Native1(|access, clause| access.assert(clause, false)),
        "Adds a clause after the others.", ["assertz(rate(0d0.19)), rate(X)", "X = 0d0.19."]).iso().command(),
    row("asserta", 1, "asserta(Clause)", Native1(|access, clause| access.assert(clause, true)),
        "Adds a clause before the others.", ["asserta(n(1)), asserta(n(2)), once(n(X))", "X = 2."]).iso().command(),
    row("assert", 1, "assert(Clause)", Native1(|access, clause| access.assert(clause, false)),
        "The same as assertz.", ["assert((half(X, Y) :- Y is X / 2)), Z is half(3)", "Z = 1.5."]).command(),
    row("retract", 1, "retract(Clause)", Prolog(&LIBRARY),
        "Removes a clause that unifies with Clause, and on backtracking the next.", ["assertz(n(1)), retract(n(X))", "X = 1."]).iso().command(),
    row("retractall", 1, "retractall(Head)", Prolog(&LIBRARY),
        "Removes every clause whose head unifies with Head.", ["assertz(n(1)), retractall(n(_)), n(X)", "false."]).iso().command(),
    internal("$may_erase", 3, Native3(may_erase)),
    internal("$erase", 2, Search(SearchPurpose::Erase)),
    internal("$make_dynamic", 1, Native1(|access, head| access.make_dynamic(callable(head)?).map(|_| true))),
    internal("$may_show", 2, Native2(may_show)),
    internal("$clause", 2, Search(SearchPurpose::Show)),
    row("abolish", 1, "abolish(Name/Arity)", Native1(abolish), "Removes a dynamic predicate altogether.",
        ["assertz(n(1)), abolish(n/1), catch(n(_), error(E, _), true)", "E = existence_error(procedure,n/1)."]).iso().command(),
    row("clause", 2, "clause(Head, Body)", Prolog(&LIBRARY), "Head :- Body is one of your clauses.",
        ["assertz((big(_N) :- _N > 9)), clause(big(5), Body)", "Body = (5>9)."]).iso().command(),
    row("dynamic", 1, "dynamic(Name/Arity)", Native1(|access, names| declare(access, names, |declared| declared.dynamic = true)),
        "Declares predicates that may have no clauses and may be changed.", ["dynamic(seen/1), seen(X)", "false."]).command(),
    row("discontiguous", 1, "discontiguous(Name/Arity)", Native1(|access, names| declare(access, names, |declared| declared.discontiguous = true)),
        "Declares that a predicate's clauses need not stand together.", ["discontiguous(rate/2)", "true."]).command(),
    row("initialization", 1, "initialization(Goal)", Native1(initialization),
        "Runs Goal once the file or script has been read.", [":- initialization(writeln(last)). writeln(first)", "first\ntrue.\nlast"]).command(),
    row("initialization", 2, "initialization(Goal, main)", Prolog(&LIBRARY),
        "Like initialization(Goal), and then halts.", [":- initialization(writeln(done), main)", "done"]).command(),
    row("listing", 0, "listing", Native0(listing::all), "Prints all your clauses.", ["two(X) :- X is 1 + 1. listing", "two(X) :-\n    X is 1+1.\n\ntrue."]).command(),
    row("listing", 1, "listing(Name)", Native1(listing::some), "Prints the clauses of Name or Name/Arity.",
        ["assertz(n(1)), listing(n)", ":- dynamic n/1.\n\nn(1).\n\ntrue."]).command(),
    row("consult", 1, "consult(File)", Prolog(&LIBRARY),
        "Loads a program, replacing what the file defined before; the .pl may be left out.",
        ["catch(consult(missing), error(E, _), true)", "E = existence_error(source_sink,missing)."]).command(),
    row(".", 2, "[File]", Prolog(&LIBRARY),
        "Consults files. [user] reads clauses up to end_of_file or Ctrl-D.", ["[user]. n(1). end_of_file. n(X)", "true.\nX = 1."]).iso().command(),
    row("csv_read_file", 2, "csv_read_file(File, Rows)", Prolog(&LIBRARY),
        "The rows of a table as row(…), with cells as --csv reads them. A third argument lists separator(Char), decimal_mark(Char), functor(Name) or convert(false).",
        ["catch(csv_read_file(missing, _), error(E, _), true)", "E = existence_error(source_sink,missing)."]).up_to(3).extension(),
    internal("$read_table", 2, Native2(read_table)),
    internal("$reply", 1, Native1(take_reply)),
    internal("$is_text", 1, Native1(|access, term| Ok(access.any_text(term).is_ok()))),
    internal("$consult", 1, Native1(consult)),
    row("use_module", 1, "use_module(library(Name))", Prolog(&LIBRARY),
        "Accepted for the libraries that are built in; consults any other file.", ["use_module(library(lists))", "true."]).up_to(2).command(),
    row("ensure_loaded", 1, "ensure_loaded(File)", Prolog(&LIBRARY),
        "The same as use_module for a library, and as consult for a file.", ["ensure_loaded(library(lists))", "true."]).command(),
    internal("$built_in_library", 1, Native1(built_in_library)),
];

/// Those whose predicates are built in, and those that only steer SWI-Prolog's compiler.
const LIBRARIES: &str = "aggregate apply apply_macros arithmetic assoc between csv debug error format iso_ext listing lists main \
    ordsets pairs random readutil solution_sequences statistics strings tabling time writef yall";
const CONSTRAINT_LIBRARIES: &str = "clpfd clpz clpr clpq clpb chr dif when simplex";

/// Changes the declaration of each predicate in an indicator, or in a list or conjunction of them.
fn declare(access: &mut Access, indicators: Cell, change: fn(&mut Declaration)) -> Solved {
    let free_bytes = access.world.free_bytes(access.store);
    if !matches!(access.store.heap.extent(indicators), Extent::Finite(nodes) if nodes < free_bytes)
    {
        return Err(Exception::type_error(Type::PredicateIndicator, indicators));
    }
    let mut pending = vec![indicators];
    while let Some(term) = pending.pop() {
        if term.is(atom::COMMA, 2) || term.is(atom::DOT, 2) {
            pending.extend(access.store.heap.args(term).rev());
        } else if term != atom::NIL.into() {
            let indicator = access.predicate_indicator(term)?;
            access.definable(indicator)?;
            let id = access.declare(indicator);
            change(access.world.database.declare(id, &access.world.origin));
        }
    }
    Ok(true)
}

/// Takes a clause apart, if its predicate may be changed.
fn may_erase(access: &mut Access, clause: Cell, head: Cell, body: Cell) -> Solved {
    let [its_head, its_body] = access.store.heap.head_and_body(clause);
    access.modifiable(callable(its_head)?)?;
    Ok(access.unify(head, its_head)? && access.unify(body, its_body)?)
}

fn may_show(access: &mut Access, head: Cell, body: Cell) -> Solved {
    let indicator = callable(head)?;
    let is_private =
        || access.builtin(indicator).is_some_and(|row| row.provenance != Provenance::Extension);
    match access.world.database.user_procedure(indicator) {
        _ if body.is_number() => Err(Exception::type_error(Type::Callable, body)),
        None if is_private() => {
            Err(Exception::permission_error(Action::Access, Object::PrivateProcedure, indicator))
        }
        found => Ok(found.is_some()),
    }
}

fn abolish(access: &mut Access, indicator: Cell) -> Solved {
    let found = access.modifiable(access.predicate_indicator(indicator)?)?;
    found.into_iter().for_each(|id| access.world.database.undefine(id));
    Ok(true)
}

fn initialization(access: &mut Access, goal: Cell) -> Solved {
    callable(goal)?;
    access.world.reserve_for_code(access.store, &access.store.heap, goal)?;
    access.ask(Request::Defer(Snapshot::of(&access.store.heap, goal)))
}

fn consult(access: &mut Access, file: Cell) -> Solved {
    if file == atom::USER.into() {
        return access.ask(Request::ConsultUser);
    }
    // `dir/name` without quotes is a term.
    let name =
        if file.is(atom::SLASH, 2) { access.plain_text(file)? } else { access.any_text(file)? };
    access.ask(Request::Consult(name))
}

fn read_table(access: &mut Access, file: Cell, options: Cell) -> Solved {
    let (mut choices, mut functor, mut converts) = (FormOptions::default(), "row".into(), true);
    for option in access.items(options)? {
        let unknown = || Exception::domain_error(Domain::TableOption, option);
        let View::Compound(name, 1) = option.view() else { return Err(unknown()) };
        let value = access.store.heap.arg(option, 0);
        let sign = || access.character(value).or_else(|_| access.character_code(value));
        match access.world.notation.atoms.name(name) {
            "separator" => {
                choices.separator =
                    Some(u8::try_from(sign()?).ok().filter(u8::is_ascii).ok_or_else(unknown)?)
            }
            "decimal_mark" => {
                let sign = sign()?;
                choices.mark = Some(
                    [DecimalMark::Point, DecimalMark::Comma]
                        .into_iter()
                        .find(|mark| mark.sign() == sign)
                        .ok_or_else(unknown)?,
                );
            }
            "functor" => functor = access.atom_name(value)?.into(),
            "convert" => converts = access.atom_name(value)?.parse().map_err(|_| unknown())?,
            // SWI-Prolog's, which change nothing here.
            "arity" | "match_arity" | "strip" => {}
            _ => return Err(unknown()),
        }
    }
    access.ask(Request::ReadTable { file: access.any_text(file)?, choices, functor, converts })
}

fn take_reply(access: &mut Access, term: Cell) -> Solved {
    access.reserve(access.world.reply.as_ref().map_or(0, |reply| reply.heap.bytes()))?;
    let Some(reply) = access.world.reply.take() else { return Ok(false) };
    let copy = reply.restore(&mut access.store.heap);
    access.unify(term, copy)
}

fn built_in_library(access: &mut Access, library: Cell) -> Solved {
    let functor = access.world.notation.atoms.intern("library");
    let is_among = |name, names: &str| {
        access.atom_name(name).is_ok_and(|name| names.split(' ').any(|known| known == name))
    };
    let refusal = |why| {
        Err(Exception::from(Formal::Existence(Object::SourceSink, library.into())).because(why))
    };
    match access.store.heap.unpack(library, functor) {
        _ if library.is_var() => Err(Formal::Instantiation.into()),
        Some([name]) if is_among(name, LIBRARIES) => Ok(true),
        Some([name]) if is_among(name, CONSTRAINT_LIBRARIES) => {
            refusal("quorem has no constraints; generate candidates with between/3, and test them")
        }
        Some(_) => refusal("quorem has no library of this name"),
        None => Ok(false),
    }
}
