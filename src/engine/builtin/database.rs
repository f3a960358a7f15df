//! Adding, removing and inspecting clauses, and loading files.

use super::Code::*;
use super::{Predicate, Solved, internal, listing, row};
use crate::engine::code::ProcedureId;
use crate::engine::database::{callable, head_and_body};
use crate::engine::{Machine, Request};
use crate::syntax::{ReadTerm, Spelling};
use crate::term::error::{Action, Exception, Formal, Object, Type};
use crate::term::{Cell, Extent, Snapshot, atom};

#[rustfmt::skip]
pub const ROWS: &[Predicate] = &[
    row("assertz", 1, "assertz(Clause)", Native1(|machine, clause| machine.assert(clause, false)),
        "Adds a clause after the others.", ["assertz(rate(0d0.19)), rate(X)", "X = 0d0.19."]).iso(),
    row("asserta", 1, "asserta(Clause)", Native1(|machine, clause| machine.assert(clause, true)),
        "Adds a clause before the others.", ["asserta(n(1)), asserta(n(2)), once(n(X))", "X = 2."]).iso(),
    row("assert", 1, "assert(Clause)", Native1(|machine, clause| machine.assert(clause, false)),
        "The same as assertz.", ["assert((half(X, Y) :- Y is X / 2)), Z is half(3)", "Z = 1.5."]),
    row("retract", 1, "retract(Clause)", Prolog("retract(Clause) :- '$head_and_body'(Clause, Head, Body), '$retract'(Head, Body)."),
        "Removes a clause that unifies with Clause, and on backtracking the next.", ["assertz(n(1)), retract(n(X))", "X = 1."]).iso(),
    row("retractall", 1, "retractall(Head)", Prolog("retractall(Head) :- '$make_dynamic'(Head), ( '$retract'(Head, _), fail ; true )."),
        "Removes every clause whose head unifies with Head.", ["assertz(n(1)), retractall(n(_)), n(X)", "false."]).iso(),
    internal("$head_and_body", 3, Native3(split_clause)),
    internal("$retract", 2, Native2(retract)),
    internal("$make_dynamic", 1, Native1(|machine, head| machine.make_dynamic(callable(head)?))),
    row("abolish", 1, "abolish(Name/Arity)", Native1(abolish), "Removes a dynamic predicate altogether.",
        ["assertz(n(1)), abolish(n/1), catch(n(_), error(E, _), true)", "E = existence_error(procedure,n/1)."]).iso(),
    row("clause", 2, "clause(Head, Body)", Native2(clause), "Head :- Body is one of your clauses.",
        ["assertz((big(_N) :- _N > 9)), clause(big(5), Body)", "Body = (5>9)."]).iso(),
    row("dynamic", 1, "dynamic(Name/Arity)", Native1(dynamic),
        "Declares predicates that may have no clauses and may be changed.", ["dynamic(seen/1), seen(X)", "false."]),
    row("discontiguous", 1, "discontiguous(Name/Arity)", Native1(discontiguous),
        "Declares that a predicate's clauses need not stand together.", ["discontiguous(rate/2)", "true."]),
    row("initialization", 1, "initialization(Goal)", Native1(initialization),
        "Runs Goal once the file or script has been read.", [":- initialization(writeln(last)). writeln(first)", "first\ntrue.\nlast"]),
    row("initialization", 2, "initialization(Goal, main)", Prolog("
            initialization(Goal, When) :- initialization(Goal), ( When == main -> initialization(halt) ; true )."),
        "Like initialization(Goal), and then halts.", [":- initialization(writeln(done), main)", "done"]),
    row("listing", 0, "listing", Native0(listing::all), "Prints all your clauses.", ["two(X) :- X is 1 + 1. listing", "two(X) :-\n    X is 1+1.\n\ntrue."]),
    row("listing", 1, "listing(Name)", Native1(listing::some), "Prints the clauses of Name or Name/Arity.",
        ["assertz(n(1)), listing(n)", ":- dynamic n/1.\n\nn(1).\n\ntrue."]),
    row("consult", 1, "consult(File)", Prolog("
            consult(Files) :- ( is_list(Files) -> '$consult_all'(Files) ; '$consult'(Files) ).
            '$consult_all'([]).
            '$consult_all'([File|Files]) :- '$consult'(File), '$consult_all'(Files)."),
        "Loads a program, replacing what the file defined before; the .pl may be left out.",
        ["catch(consult(missing), error(E, _), true)", "E = existence_error(source_sink,missing)."]),
    row(".", 2, "[File]", Prolog("[File|Files] :- '$list'(Files), consult([File|Files])."),
        "Consults files. [user] reads clauses up to end_of_file or Ctrl-D.", ["[user]. n(1). end_of_file. n(X)", "true.\nX = 1."]).iso(),
    internal("$consult", 1, Native1(consult)),
    row("use_module", 1, "use_module(library(Name))", Prolog("
            use_module(Library) :- '$built_in_library'(Library).
            use_module(Library, _) :- '$built_in_library'(Library)."),
        "Accepted for libraries whose common predicates are built in.", ["use_module(library(lists))", "true."]).up_to(2),
    row("ensure_loaded", 1, "ensure_loaded(File)", Prolog("
            ensure_loaded(File) :- ( nonvar(File), File = library(_) -> use_module(File) ; consult(File) )."),
        "The same as use_module for a library, and as consult for a file.", ["ensure_loaded(library(lists))", "true."]),
    internal("$built_in_library", 1, Native1(built_in_library)),
];

const LIBRARIES: &[&str] = &[
    "aggregate",
    "apply",
    "arithmetic",
    "between",
    "format",
    "iso_ext",
    "listing",
    "lists",
    "random",
    "statistics",
    "time",
];

impl Machine {
    fn make_dynamic(&mut self, indicator: crate::term::Indicator) -> Solved {
        let id = self.modifiable(indicator)?;
        self.declare(id);
        self.program[id].dynamic = true;
        Ok(true)
    }

    /// The procedures in an indicator, or in a list or conjunction of them.
    fn declared(&mut self, indicators: Cell) -> Result<Vec<ProcedureId>, Exception> {
        if !matches!(self.state.heap.extent(indicators), Extent::Finite(nodes) if nodes < self.room())
        {
            return Err(Exception::type_error(Type::PredicateIndicator, indicators));
        }
        let (mut pending, mut found) = (vec![indicators], Vec::new());
        while let Some(term) = pending.pop() {
            if term.is(atom::COMMA, 2) || term.is(atom::DOT, 2) {
                pending.extend(self.state.heap.args(term).rev());
            } else if term != atom::NIL.into() {
                let id = self.definable(self.predicate_indicator(term)?)?;
                self.declare(id);
                found.push(id);
            }
        }
        Ok(found)
    }
}

fn split_clause(machine: &mut Machine, clause: Cell, head: Cell, body: Cell) -> Solved {
    let [its_head, its_body] = head_and_body(&machine.state.heap, clause);
    Ok(machine.unify(head, its_head)? && machine.unify(body, its_body)?)
}

fn retract(machine: &mut Machine, head: Cell, _body: Cell) -> Solved {
    let id = machine.modifiable(callable(head)?)?;
    Ok(machine.start_inspecting(id, true))
}

fn clause(machine: &mut Machine, head: Cell, body: Cell) -> Solved {
    let indicator = callable(head)?;
    match machine.program.user_defined(indicator) {
        _ if body.is_number() => Err(Exception::type_error(Type::Callable, body)),
        Some(id) => Ok(machine.start_inspecting(id, false)),
        None if machine.is_predicate(indicator) => {
            Err(Exception::permission_error(Action::Access, Object::PrivateProcedure, indicator))
        }
        None => Ok(false),
    }
}

fn abolish(machine: &mut Machine, indicator: Cell) -> Solved {
    let id = machine.modifiable(machine.predicate_indicator(indicator)?)?;
    machine.program.undefine(&machine.notation.atoms, id);
    Ok(true)
}

fn dynamic(machine: &mut Machine, indicators: Cell) -> Solved {
    machine.declared(indicators)?.into_iter().for_each(|id| machine.program[id].dynamic = true);
    Ok(true)
}

fn discontiguous(machine: &mut Machine, indicators: Cell) -> Solved {
    machine
        .declared(indicators)?
        .into_iter()
        .for_each(|id| machine.program[id].discontiguous = true);
    Ok(true)
}

fn initialization(machine: &mut Machine, goal: Cell) -> Solved {
    callable(goal)?;
    machine.check_compilable(&machine.state.heap, goal)?;
    let excerpt =
        machine.query_spelling().map(|spelling| spelling.excerpt.clone()).unwrap_or_default();
    let term = Snapshot::of(&machine.state.heap, goal);
    machine.budget.deferred += size_of::<ReadTerm>() + term.heap.bytes() + excerpt.text.len();
    machine.deferred.push(ReadTerm { term, spelling: Spelling { excerpt, ..Spelling::default() } });
    Ok(true)
}

fn consult(machine: &mut Machine, file: Cell) -> Solved {
    if file == atom::USER.into() {
        return machine.ask(Request::ConsultUser);
    }
    // `dir/name` without quotes is a term.
    let name =
        if file.is(atom::SLASH, 2) { machine.plain_text(file)? } else { machine.any_text(file)? };
    machine.ask(Request::Consult(name))
}

fn built_in_library(machine: &mut Machine, library: Cell) -> Solved {
    let functor = machine.notation.atoms.intern("library");
    match machine.state.heap.unpack(library, functor) {
        _ if library.is_var() => Err(Formal::Instantiation.into()),
        Some([name]) if machine.atom_name(name).is_ok_and(|name| LIBRARIES.contains(&name)) => {
            Ok(true)
        }
        _ => Err(Exception::from(Formal::Existence(Object::SourceSink, library.into()))
            .because("quorem has no modules, and no libraries beyond what is built in")),
    }
}
