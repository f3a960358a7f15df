//! Standard error, output into text, and `writef/2`.

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{
    Access, GoalResult, ManualPage, Predicate, PredicateFamily, internal, library_row,
};
use crate::engine::world::{Note, Request};
use crate::term::Cell;
use crate::term::error::Exception;

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "Output",
    page: ManualPage::Libraries,
    clauses: include_str!("streams.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    library_row("current_output(Stream)", Prolog, "The stream that output goes to, which is always user_output.",
        ["current_output(_)", "true."]),
    library_row("with_output_to(Sink, Goal)", Prolog, "Runs Goal once, with its output going to atom(A), string(S), codes(Cs) or chars(Cs).",
        ["with_output_to(atom(X), write(1 + 2))", "X = '1+2'."]),
    internal("$capture", 0, Native0(capture)),
    internal("$captured", 1, Native1(captured)),
    internal("$write_error", 1, Native1(|access, text| access.ask(Request::ErrorOutput(access.any_text(text)?)))),
    library_row("format(Sink, Template, Arguments)", Prolog, "Formats into atom(A), string(S), codes(C), user_output or user_error.",
        ["format(atom(X), \"~2f\", [3.14159])", "X = '3.14'."]),
    library_row("sformat(String, Template, Arguments)", Prolog, "Formats into a string.",
        ["sformat(_S, '~w!', [a]), atom_string(X, _S)", "X = 'a!'."]),
    library_row("sformat(String, Template)", Prolog, "Formats a template that takes no arguments into a string.",
        ["sformat(_S, a), atom_string(X, _S)", "X = a."]),
    internal("$format", 2, Prolog).reachable(),
    internal("$format_after_goal", 3, Prolog),
    internal("$report_directive", 1, Native1(|access, letter| access.ask(Request::Report(Note::UnknownDirective(access.any_text(letter)?))))),
    library_row("write(Stream, Term)", Prolog, "To user_output or user_error.",
        ["write(user_output, a)", "a\ntrue."]),
    library_row("writeln(Stream, Term)", Prolog, "Writes a term and a line break to user_output or user_error.",
        ["writeln(user_output, a)", "a\ntrue."]),
    library_row("writeq(Stream, Term)", Prolog, "Writes a term to user_output or user_error so that it reads back.",
        ["writeq(user_output, 'A')", "'A'\ntrue."]),
    library_row("nl(Stream)", Prolog, "A line break.",
        ["write(a), nl(user_output)", "a\ntrue."]),
    library_row("tab(Stream, Count)", Prolog, "Spaces.",
        ["tab(user_output, 1), write(a)", " a\ntrue."]),
    library_row("put_char(Stream, Char)", Prolog, "One character.",
        ["put_char(user_output, a)", "a\ntrue."]),
    library_row("write_term(Stream, Term, Options)", Prolog, "A term, with the options of write_term/2.",
        ["write_term(user_output, 'A', [quoted(true)])", "'A'\ntrue."]),
    library_row("flush_output(Stream)", Prolog, "Accepted; output is sent on without it.",
        ["flush_output(user_output)", "true."]),
    library_row("ttyflush", Prolog, "Sends on the output that is waiting, as flush_output does.",
        ["ttyflush", "true."]),
    library_row("put(Code)", Prolog, "Writes one character.",
        ["put(97)", "a\ntrue."]),
    library_row("put_code(Code)", Prolog, "Writes the character that has this code.",
        ["put_code(97)", "a\ntrue."]),
    library_row("display(Term)", Prolog, "Writes a term without operators.",
        ["with_output_to(atom(X), display(1 + 2))", "X = '+(1,2)'."]),
    library_row("ansi_format(Style, Template, Arguments)", Prolog, "Like format; the style is ignored.",
        ["with_output_to(atom(X), ansi_format([bold], \"~w\", [a]))", "X = a."]),
    library_row("print_message(Kind, Message)", Prolog, "Writes a term, or format(Template, Arguments), to standard error.",
        ["print_message(silent, hello)", "true."]),
    library_row("writef(Template)", Prolog, "Writes a template, with a list of arguments for %w, %t, %d, %p, %q, %s, %n, %r and columns such as %8R.",
        ["with_output_to(atom(X), writef('%w:%4R', [a, 12]))", "X = 'a:  12'."]).up_to(2),
    library_row("swritef(String, Template)", Prolog, "Fills in a template of writef, and gives the text as a string.",
        ["swritef(_S, '%w!', [a]), atom_string(X, _S)", "X = 'a!'."]).up_to(3),
];

fn capture(access: &mut Access) -> GoalResult {
    access.world.output.begin_capture();
    Ok(true)
}

fn captured(access: &mut Access, atom: Cell) -> GoalResult {
    let Some(text) = access.world.output.end_capture() else { return Ok(false) };
    // The capture has ended, so the error must not be one that the engine tries again.
    if access.cx().memory.check_scratch(text.len()).is_err() {
        let ball = access.world.ball(Exception::out_of_memory(), &mut access.store.heap);
        return Err(Exception::Throw(ball));
    }
    let name = access.world.notation.atoms.intern(&text);
    access.world.budget.spend(text.len());
    access.unify(atom, name)
}
