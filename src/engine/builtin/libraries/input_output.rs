//! Standard input, standard error, and output into text.

use super::entry;
use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{Access, Library, Predicate, Solved, internal};
use crate::engine::world::Request;
use crate::term::Cell;

static STREAMS_LIBRARY: Library = Library { name: "streams", text: include_str!("streams.pl") };

#[rustfmt::skip]
pub const ROWS: &[Predicate] = &[
    entry("read(Term)", Prolog(&STREAMS_LIBRARY), "The next term of standard input, or end_of_file; it may have user_input before it.",
        ["catch(read(nowhere, _), error(X, _), true)", "X = existence_error(stream,nowhere)."]).up_to(2),
    entry("read_term(Term, [])", Prolog(&STREAMS_LIBRARY), "The same; it takes no options.",
        ["catch(read_term(nowhere, _, []), error(X, _), true)", "X = existence_error(stream,nowhere)."]).up_to(3),
    entry("read_line_to_string(user_input, Line)", Prolog(&STREAMS_LIBRARY), "The next line, or end_of_file.",
        ["catch(read_line_to_string(nowhere, _), error(X, _), true)", "X = existence_error(stream,nowhere)."]),
    entry("read_line_to_codes(user_input, Codes)", Prolog(&STREAMS_LIBRARY), "The same, as codes, or -1 at the end.",
        ["catch(read_line_to_codes(nowhere, _), error(X, _), true)", "X = existence_error(stream,nowhere)."]),
    internal("$read_term", 0, Native0(|access| access.ask(Request::ReadTerm))),
    internal("$read_line", 0, Native0(|access| access.ask(Request::ReadLine))),
    entry("current_input(Stream)", Prolog(&STREAMS_LIBRARY), "It is always user_input.",
        ["current_input(_)", "true."]),
    entry("current_output(Stream)", Prolog(&STREAMS_LIBRARY), "It is always user_output.",
        ["current_output(_)", "true."]),
    entry("with_output_to(Sink, Goal)", Prolog(&STREAMS_LIBRARY), "Runs Goal once, with its output going to atom(A), string(S), codes(Cs) or chars(Cs).",
        ["with_output_to(atom(X), write(1 + 2))", "X = '1+2'."]),
    internal("$capture", 0, Native0(capture)),
    internal("$captured", 1, Native1(captured)),
    internal("$write_error", 1, Native1(|access, text| access.ask(Request::ErrorOutput(access.any_text(text)?)))),
    entry("format(Sink, Template, Arguments)", Prolog(&STREAMS_LIBRARY), "Formats into such a sink, user_output or user_error.",
        ["format(atom(X), \"~2f\", [3.14159])", "X = '3.14'."]),
    internal("$format", 2, Prolog(&STREAMS_LIBRARY)).reachable(),
    entry("write(Stream, Term)", Prolog(&STREAMS_LIBRARY), "To user_output or user_error.",
        ["write(user_output, a)", "a\ntrue."]),
    entry("writeln(Stream, Term)", Prolog(&STREAMS_LIBRARY), "The same, and a line break.",
        ["writeln(user_output, a)", "a\ntrue."]),
    entry("writeq(Stream, Term)", Prolog(&STREAMS_LIBRARY), "The same, so that it reads back.",
        ["writeq(user_output, 'A')", "'A'\ntrue."]),
    entry("nl(Stream)", Prolog(&STREAMS_LIBRARY), "A line break.",
        ["write(a), nl(user_output)", "a\ntrue."]),
    entry("tab(Stream, Count)", Prolog(&STREAMS_LIBRARY), "Spaces.",
        ["tab(user_output, 1), write(a)", " a\ntrue."]),
    entry("put_char(Stream, Char)", Prolog(&STREAMS_LIBRARY), "One character.",
        ["put_char(user_output, a)", "a\ntrue."]),
    entry("write_term(Stream, Term, Options)", Prolog(&STREAMS_LIBRARY), "A term, with the options of write_term/2.",
        ["write_term(user_output, 'A', [quoted(true)])", "'A'\ntrue."]),
    entry("flush_output(Stream)", Prolog(&STREAMS_LIBRARY), "Accepted; output is sent on without it.",
        ["flush_output(user_output)", "true."]),
    entry("ttyflush", Prolog(&STREAMS_LIBRARY), "The same.",
        ["ttyflush", "true."]),
    entry("put(Code)", Prolog(&STREAMS_LIBRARY), "Writes one character.",
        ["put(97)", "a\ntrue."]),
    entry("put_code(Code)", Prolog(&STREAMS_LIBRARY), "The same.",
        ["put_code(97)", "a\ntrue."]),
    entry("display(Term)", Prolog(&STREAMS_LIBRARY), "Writes a term without operators.",
        ["with_output_to(atom(X), display(1 + 2))", "X = '+(1,2)'."]),
    entry("ansi_format(Style, Template, Arguments)", Prolog(&STREAMS_LIBRARY), "Like format; the style is ignored.",
        ["with_output_to(atom(X), ansi_format([bold], \"~w\", [a]))", "X = a."]),
    entry("print_message(Kind, Message)", Prolog(&STREAMS_LIBRARY), "Writes a term, or format(Template, Arguments), to standard error.",
        ["print_message(silent, hello)", "true."]),
    entry("writef(Template)", Prolog(&STREAMS_LIBRARY), "Writes a template, with a list of arguments for %w, %d, %p, %s, %n and columns such as %8R.",
        ["with_output_to(atom(X), writef('%w:%4R', [a, 12]))", "X = 'a:  12'."]).up_to(2),
    entry("swritef(String, Template)", Prolog(&STREAMS_LIBRARY), "The same, into a string.",
        ["swritef(_S, '%w!', [a]), atom_string(X, _S)", "X = 'a!'."]).up_to(3),
];

fn capture(access: &mut Access) -> Solved {
    let world = &mut *access.world;
    world.captures.push((std::mem::take(&mut world.output), std::mem::take(&mut world.column)));
    Ok(true)
}

fn captured(access: &mut Access, atom: Cell) -> Solved {
    let Some((outer, column)) = access.world.captures.pop() else { return Ok(false) };
    let text = std::mem::replace(&mut access.world.output, outer);
    access.world.column = column;
    let name = access.world.notation.atoms.intern(&text);
    access.unify(atom, name)
}
