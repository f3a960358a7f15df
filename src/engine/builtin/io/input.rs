//! Reading files and standard input. An open file is read here, but standard input belongs to the
//! session, which shares it with a piped script, so each read of it is a request.

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{
    Access, GoalResult, ManualPage, Predicate, PredicateFamily, internal, library_row,
};
use crate::engine::world::streams::{
    MAX_OPEN_STREAMS, Received, Wanted, max_text_bytes, read_failure,
};
use crate::engine::world::{InputRequest, Note, Request};
use crate::syntax::{Piece, Portion, ReadTerm};
use crate::term::error::{Action, Cause, Domain, Exception, Formal, Object, Resource};
use crate::term::{Atom, Cell, atom};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "Input",
    page: ManualPage::Libraries,
    clauses: include_str!("input.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    library_row("open(File, read, Stream)", Prolog, "Opens a file for reading. A fourth argument may list alias(Name) and encoding(utf8).",
        ["catch(open(missing, read, _), error(X, _), true)", "X = existence_error(source_sink,missing)."]).up_to(4),
    library_row("close(Stream)", Prolog, "Closes it.",
        ["catch(close(nowhere), error(X, _), true)", "X = existence_error(stream,nowhere)."]).up_to(2),
    library_row("exists_file(File)", Prolog, "A file of this name exists.",
        ["\\+ exists_file(missing)", "true."]),
    library_row("see(File)", Prolog, "Makes a file or a stream the current input, which is read where no stream is named.",
        ["catch(see(missing), error(X, _), true)", "X = existence_error(source_sink,missing)."]),
    library_row("seen", Prolog, "Closes the current input, and goes back to the one before see.",
        ["seen", "true."]),
    library_row("seeing(Stream)", Prolog, "The current input, or user.",
        ["seeing(X)", "X = user."]),
    library_row("current_input(Stream)", Native1(current_input), "The current input, or user_input.",
        ["current_input(_)", "true."]),
    library_row("set_input(Stream)", Native1(set_input), "Makes an open stream the current input.",
        ["set_input(user_input)", "true."]),
    library_row("read(Term)", Prolog, "The next term, or end_of_file. Like the five below, it may have a stream as its first argument.",
        ["catch(read(nowhere, _), error(X, _), true)", "X = existence_error(stream,nowhere)."]).up_to(2),
    library_row("read_term(Term, Options)", Prolog, "Reads a term, with the options variables(List) and variable_names(Pairs).",
        ["catch(read_term(nowhere, _, []), error(X, _), true)", "X = existence_error(stream,nowhere)."]).up_to(3),
    library_row("get_char(Char)", Prolog, "The next character, or end_of_file.",
        ["catch(get_char(nowhere, _), error(X, _), true)", "X = existence_error(stream,nowhere)."]).up_to(2),
    library_row("peek_char(Char)", Prolog, "The next character of the input, which is left to be read.",
        ["catch(peek_char(nowhere, _), error(X, _), true)", "X = existence_error(stream,nowhere)."]).up_to(2),
    library_row("get_code(Code)", Prolog, "The code of the next character, or -1.",
        ["catch(get_code(nowhere, _), error(X, _), true)", "X = existence_error(stream,nowhere)."]).up_to(2),
    library_row("peek_code(Code)", Prolog, "The code of the next character of the input, which is left to be read.",
        ["catch(peek_code(nowhere, _), error(X, _), true)", "X = existence_error(stream,nowhere)."]).up_to(2),
    library_row("skip(Char)", Prolog, "Reads up to and including Char, which may be a code. A stream may be given as the first argument.",
        ["catch(skip(nowhere, a), error(X, _), true)", "X = existence_error(stream,nowhere)."]).up_to(2),
    library_row("prompt(Old, '')", Prolog, "Asks that reading show no prompt, which it never does.",
        ["prompt(_, '')", "true."]),
    library_row("at_end_of_stream", Prolog, "Nothing is left of the current input, or of the stream that is its argument.",
        ["catch(at_end_of_stream(nowhere), error(X, _), true)", "X = existence_error(stream,nowhere)."]).up_to(1),
    library_row("read_line_to_string(Stream, Line)", Prolog, "The next line, or end_of_file.",
        ["catch(read_line_to_string(nowhere, _), error(X, _), true)", "X = existence_error(stream,nowhere)."]),
    library_row("read_line_to_codes(Stream, Codes)", Prolog, "Reads a line as codes. With a third argument as their tail, the line break is kept.",
        ["catch(read_line_to_codes(nowhere, _), error(X, _), true)", "X = existence_error(stream,nowhere)."]).up_to(3),
    library_row("read_string(Stream, Length, String)", Prolog, "Length characters, or all if it is unbound.",
        ["catch(read_string(nowhere, 1, _), error(X, _), true)", "X = existence_error(stream,nowhere)."]),
    library_row("read_string(Stream, Separators, Padding, Code, String)", Prolog, "The text up to one of Separators, without Padding. Code is that separator, or -1.",
        ["catch(read_string(nowhere, \",\", \"\", _, _), error(X, _), true)", "X = existence_error(stream,nowhere)."]),
    library_row("read_stream_to_codes(Stream, Codes)", Prolog, "Reads the rest of a stream as character codes.",
        ["catch(read_stream_to_codes(nowhere, _), error(X, _), true)", "X = existence_error(stream,nowhere)."]),
    library_row("read_file_to_string(File, String, Options)", Prolog, "The whole of a file, with the options of open.",
        ["catch(read_file_to_string(missing, _, []), error(X, _), true)", "X = existence_error(source_sink,missing)."]),
    library_row("read_file_to_codes(File, Codes, Options)", Prolog, "Reads a whole file as character codes.",
        ["catch(read_file_to_codes(missing, _, []), error(X, _), true)", "X = existence_error(source_sink,missing)."]),
    library_row("read_file_to_terms(File, Terms, Options)", Prolog, "Reads a whole file as a list of terms.",
        ["catch(read_file_to_terms(missing, _, []), error(X, _), true)", "X = existence_error(source_sink,missing)."]),
    library_row("phrase_from_file(Body, File)", Prolog, "The grammar Body describes the whole of a file, as codes, or as characters where \"text\" is read so.",
        ["catch(phrase_from_file([], missing), error(X, _), true)", "X = existence_error(source_sink,missing)."]).up_to(3),
    library_row("phrase_from_stream(Body, Stream)", Prolog, "Parses the rest of a stream with a grammar.",
        ["catch(phrase_from_stream([], nowhere), error(X, _), true)", "X = existence_error(stream,nowhere)."]),
    internal("$open", 2, Native2(open)),
    internal("$content", 3, Prolog).reachable(),
    internal("$close_file", 1, Prolog).reachable(),
    internal("$close", 1, Native1(close)),
    internal("$is_stream", 1, Native1(|access, term| Ok(file_stream(access, term).is_ok()))),
    internal("$find_file", 1, Native1(|access, file| access.ask(InputRequest::FindFile(access.file_name(file)?)))),
    internal("$read_term", 1, Native1(|access, stream| read(access, stream, Wanted::Term))),
    internal("$peek", 1, Native1(|access, stream| read(access, stream, Wanted::Text(Portion::Peek)))),
    internal("$read_count", 2, Native2(|access, stream, count| read(access, stream, Wanted::Text(Portion::Count(access.count(count)?))))),
    internal("$read_until", 2, Native2(|access, stream, stops| read(access, stream, Wanted::Text(Portion::Until(access.possibly_empty_text(stops)?))))),
    internal("$received_term", 1, Native1(received_term)),
    internal("$received_char", 1, Native1(received_char)),
    internal("$received_code", 1, Native1(received_code)),
    internal("$received_text", 2, Native2(received_text)),
];

/// The name of the open file that a term stands for, or `None` for standard input.
fn file_stream(access: &mut Access, term: Cell) -> Result<Option<Atom>, Exception> {
    let Some(name) = term.as_atom() else {
        return Err(if term.is_var() {
            Formal::Instantiation.into()
        } else {
            Exception::domain_error(Domain::Stream, term)
        });
    };
    if let Some(stream) = access.world.streams.find(name) {
        return Ok(Some(stream.name));
    }
    match access.world.notation.atoms.name(name) {
        "user_input" | "user" => Ok(None),
        "current_input" => Ok(access.world.streams.current()),
        "user_output" | "user_error" => {
            Err(Exception::permission_error(Action::Input, Object::Stream, term))
        }
        _ => Err(Formal::Existence(Object::Stream, term.into()).into()),
    }
}

fn open(access: &mut Access, file: Cell, aliases: Cell) -> GoalResult {
    let alias = access.items(aliases)?.first().copied();
    if let Some(taken) = alias.filter(|&alias| file_stream(access, alias).is_ok()) {
        return Err(Exception::permission_error(Action::Open, Object::SourceSink, taken)
            .because(Cause::AliasTaken));
    }
    if access.world.streams.is_full() {
        return Err(Exception::from(Formal::Resource(Resource::Streams))
            .because(Cause::TooManyStreams(MAX_OPEN_STREAMS)));
    }
    let alias = alias.map(|alias| access.atom_name(alias).map(String::from)).transpose()?;
    access.ask(InputRequest::Open { file: access.file_name(file)?, alias })
}

fn close(access: &mut Access, stream: Cell) -> GoalResult {
    if let Some(name) = file_stream(access, stream)? {
        access.world.streams.close(name);
    }
    Ok(true)
}

fn current_input(access: &mut Access, stream: Cell) -> GoalResult {
    match access.world.streams.current() {
        Some(name) => access.unify(stream, name),
        None => access.unify_atom(stream, "user_input"),
    }
}

fn set_input(access: &mut Access, stream: Cell) -> GoalResult {
    let name = file_stream(access, stream)?;
    access.world.streams.set_current(name);
    Ok(true)
}

/// Leaves what it reads for the next goal to take, as the answer to a request would be left.
fn read(access: &mut Access, stream: Cell, wanted: Wanted) -> GoalResult {
    let Some(name) = file_stream(access, stream)? else {
        return access.ask(InputRequest::ReadStandardInput(wanted));
    };
    let max_bytes = max_text_bytes(access.world.free_bytes(access.store));
    let world = &mut *access.world;
    let cx = &world.environment.cx;
    let Some(stream) = world.streams.find(name) else { return Ok(false) };
    let failure = |error| read_failure(cx, name, &error, max_bytes);
    let received = match wanted {
        Wanted::Term => {
            let mut read = ReadTerm::default();
            let next = stream.reader.next(&mut world.notation, cx, &mut read, &mut || {});
            Received::term(next.map_err(failure)?, read, &mut world.notation)?
        }
        Wanted::Text(portion) => {
            Received::Text(stream.reader.text(&portion, max_bytes, &mut || {}).map_err(failure)?)
        }
    };
    world.mailbox.post_received(received);
    if stream.reader.take_any_encoding_guess() {
        let file = world.notation.atoms.name(stream.file);
        let note = Note::GuessedEncoding(file.into());
        return access.ask(Request::Report(note));
    }
    Ok(true)
}

fn received_term(access: &mut Access, pair: Cell) -> GoalResult {
    let Some(Received::Term(snapshot)) = access.world.mailbox.take_received() else {
        return Ok(false);
    };
    access.reserve(snapshot.heap.bytes())?;
    let copy = snapshot.restore(&mut access.store.heap);
    access.unify(pair, copy)
}

fn received_piece(access: &mut Access) -> Option<Piece> {
    match access.world.mailbox.take_received()? {
        Received::Text(piece) => Some(piece),
        Received::Term(_) => None,
    }
}

fn received_char(access: &mut Access, term: Cell) -> GoalResult {
    let next = received_piece(access).and_then(|piece| piece.text.chars().next());
    let name = next.map_or(atom::END_OF_FILE, |c| access.world.notation.atoms.intern_char(c));
    access.unify(term, name)
}

fn received_code(access: &mut Access, term: Cell) -> GoalResult {
    let next = received_piece(access).and_then(|piece| piece.text.chars().next());
    access.unify(term, code_of(next))
}

fn code_of(character: Option<char>) -> Cell {
    Cell::int(character.map_or(-1, |c| u32::from(c).into()))
}

fn received_text(access: &mut Access, atom: Cell, separator: Cell) -> GoalResult {
    let Some(piece) = received_piece(access) else { return Ok(false) };
    Ok(access.unify_atom(atom, &piece.text)?
        && access.unify(separator, code_of(piece.separator))?)
}
