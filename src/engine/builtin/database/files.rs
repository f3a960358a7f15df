//! Loading programs and tables from files.

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{
    Access, GoalResult, ManualPage, Predicate, PredicateFamily, internal, row,
};
use crate::engine::database::Origin;
use crate::engine::world::{InputRequest, Note, Request, TableRequest};
use crate::syntax::Notation;
use crate::table::{DecimalMark, FormOptions};
use crate::term::error::{Cause, Domain, Exception, Formal, Object};
use crate::term::{Cell, View, atom};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "Files",
    page: ManualPage::Reference,
    clauses: include_str!("files.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    row("consult", 1, "consult(File)", Prolog,
        "Loads a program, replacing what the file defined before; the .pl may be left out.",
        ["catch(consult(missing), error(E, _), true)", "E = existence_error(source_sink,missing)."]).command(),
    row(".", 2, "[File]", Prolog,
        "Consults files. [user] reads clauses up to end_of_file or Ctrl-D.", ["[user]. n(1). end_of_file. n(X)", "true.\nX = 1."]).iso().command(),
    row("csv_read_file", 2, "csv_read_file(File, Rows)", Prolog,
        "The rows of a table as row(…), with cells as --csv reads them. A third argument lists separator(Char), decimal_mark(Char), functor(Name) or convert(false).",
        ["catch(csv_read_file(missing, _), error(E, _), true)", "E = existence_error(source_sink,missing)."]).up_to(3).extension(),
    internal("$read_table", 2, Native2(read_table)),
    internal("$reply", 1, Native1(take_reply)),
    internal("$is_text", 1, Native1(|access, term| Ok(access.any_text(term).is_ok()))),
    internal("$consult", 1, Native1(consult)),
    row("use_module", 1, "use_module(library(Name))", Prolog,
        "Accepted for the libraries that are built in; consults any other file.", ["use_module(library(lists))", "true."]).up_to(2).command(),
    row("ensure_loaded", 1, "ensure_loaded(File)", Prolog,
        "Accepts a library as use_module does, or consults a file.", ["ensure_loaded(library(lists))", "true."]).command(),
    internal("$built_in_library", 1, Native1(built_in_library)),
];

/// The libraries that `use_module/1` accepts: those whose predicates are built in, and those that
/// only direct SWI-Prolog's compiler.
const LIBRARIES: &str = "aggregate apply apply_macros arithmetic assoc between csv debug error format iso_ext listing lists main \
    ordsets pairs random readutil solution_sequences statistics strings tabling time writef yall dif when freeze \
    dcg/basics dcg/high_order heaps pio pure_input backcomp gensym option";
const INTEGER_CONSTRAINT_LIBRARIES: &str = "clpfd clpz";
/// The solvers of SWI-Prolog's that are not built in.
const OTHER_CONSTRAINT_LIBRARIES: &str = "clpr clpq clpb chr simplex";

fn consult(access: &mut Access, file: Cell) -> GoalResult {
    if file == atom::USER.into() {
        return access.ask(InputRequest::ConsultUser);
    }
    access.ask(InputRequest::Consult(access.file_name(file)?))
}

impl Access<'_> {
    pub fn file_name(&self, file: Cell) -> Result<String, Exception> {
        // `dir/name` without quotes is a term.
        if file.is(atom::SLASH, 2) { self.plain_text(file) } else { self.any_text(file) }
    }
}

fn read_table(access: &mut Access, file: Cell, options: Cell) -> GoalResult {
    let mut choices = FormOptions::default();
    let mut functor = "row".into();
    let mut converts = true;
    let mut strips = None;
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
            // The clauses of `csv_read_file/3` see to the arity.
            "arity" | "match_arity" => {}
            "strip" => strips = Some(access.atom_name(value)? == "true"),
            _ => return Err(unknown()),
        }
    }
    access.ask(InputRequest::ReadTable(TableRequest {
        file: access.any_text(file)?,
        form: choices,
        functor,
        converts,
        strips: strips.unwrap_or(converts),
    }))
}

fn take_reply(access: &mut Access, term: Cell) -> GoalResult {
    access.reserve(access.world.mailbox.reply_bytes())?;
    let Some(reply) = access.world.mailbox.take_reply() else { return Ok(false) };
    let copy = reply.restore(&mut access.store.heap);
    access.unify(term, copy)
}

fn built_in_library(access: &mut Access, library: Cell) -> GoalResult {
    let functor = access.world.notation.atoms.intern("library");
    let Some([path]) = access.store.heap.unpack(library, functor) else {
        return if library.is_var() { Err(Formal::Instantiation.into()) } else { Ok(false) };
    };
    let path = access.plain_text(path)?;
    let name = path.strip_prefix("clp/").unwrap_or(&path);
    let is_among = |names: &str| names.split(' ').any(|known| known == name);
    let refusal = |cause| {
        Err(Exception::from(Formal::Existence(Object::SourceSink, library.into())).because(cause))
    };
    if is_among(LIBRARIES) {
        Ok(true)
    } else if is_among(INTEGER_CONSTRAINT_LIBRARIES) {
        if !access.cx().rules().extended_syntax {
            return refusal(Cause::ConstraintsUnderIso);
        }
        let Notation { operators, atoms, .. } = &mut access.world.notation;
        operators.add_constraints(atoms);
        Ok(true)
    } else if is_among(OTHER_CONSTRAINT_LIBRARIES) {
        // A file may load a library that its main goal never uses.
        match access.world.loading.origin() {
            Origin::File(_) => access.ask(Request::Report(Note::MissingSolver(name.into()))),
            Origin::Interactive => refusal(Cause::MissingSolver(name.into())),
        }
    } else {
        refusal(Cause::MissingLibrary)
    }
}
