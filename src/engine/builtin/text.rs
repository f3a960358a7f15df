//! Atoms, characters and numbers as text. As in SWI-Prolog, a number passes for its text, except
//! in ISO mode, and lists of characters and of codes pass for each other.

use super::Code::*;
use super::checks::Checked;
use super::{Predicate, Solved, internal, row};
use crate::engine::Machine;
use crate::syntax::{WriteOptions, parse_number, parse_term};
use crate::term::error::{Domain, Exception, Formal, Representation, Type};
use crate::term::{Cell, atom};

#[rustfmt::skip]
pub const ROWS: &[Predicate] = &[
    row("atom_chars", 2, "atom_chars(Atom, Chars)", Native2(|machine, atom, list| atom_list(machine, atom, list, Item::Char)),
        "Chars are the characters of Atom.", ["atom_chars(abc, L)", "L = [a,b,c]."]).iso(),
    row("atom_codes", 2, "atom_codes(Atom, Codes)", Native2(|machine, atom, list| atom_list(machine, atom, list, Item::Code)),
        "Codes are the character codes of Atom.", ["atom_codes(A, [104, 105])", "A = hi."]).iso(),
    row("char_code", 2, "char_code(Char, Code)", Native2(char_code), "Code is the Unicode number of Char.", ["char_code(a, X)", "X = 97."]).iso(),
    row("atom_length", 2, "atom_length(Atom, Length)", Native2(atom_length),
        "The number of characters in an atom or a number.", ["atom_length(12345, N)", "N = 5."]).iso(),
    row("atom_concat", 3, "atom_concat(Front, Back, Atom)", Prolog("
            atom_concat(Front, Back, Atom) :-
                (   nonvar(Front), nonvar(Back)
                ->  '$as_atom'(Front, F), '$as_atom'(Back, B), atomic_list_concat([F, B], Joined), '$as_atom'(Atom, Joined)
                ;   atom_length(Atom, _), '$as_atom'(Front, F), '$as_atom'(Back, B),
                    (   nonvar(B) -> sub_atom(Atom, Length, _, 0, B), sub_atom(Atom, 0, Length, _, F)
                    ;   sub_atom(Atom, 0, Length, _, F), sub_atom(Atom, Length, _, 0, B)
                    )
                )."),
        "Atom is Front followed by Back; it can also be split.", ["atom_concat(half_, X, half_even)", "X = even."]).iso(),
    row("sub_atom", 5, "sub_atom(Atom, Before, Length, After, Part)", Prolog("
            sub_atom(Text, Before, Length, After, Wanted) :-
                atom_length(Text, Total), '$as_atom'(Text, Atom), '$as_atom'(Wanted, Part),
                '$optional_count'(Before), '$optional_count'(Length), '$optional_count'(After),
                ( nonvar(Part) -> atom_length(Part, Length) ; true ),
                (   nonvar(Before) -> true
                ;   nonvar(Length), nonvar(After) -> Before is Total - Length - After, Before >= 0
                ;   nonvar(Part) -> '$occurrences'(Atom, Part, Starts), member(Before, Starts)
                ;   '$count'(0, Total, Before)
                ),
                Rest is Total - Before, Rest >= 0,
                ( nonvar(Length) -> true ; nonvar(After) -> Length is Rest - After ; '$count'(0, Rest, Length) ),
                After is Rest - Length, Length >= 0, After >= 0,
                '$slice'(Atom, Before, Length, Part)."),
        "Part stands in Atom after Before characters, and After follow it.", ["sub_atom(half_even, 5, _, 0, X)", "X = even."]).iso(),
    internal("$as_atom", 2, Native2(as_atom)),
    internal("$occurrences", 3, Native3(occurrences)),
    internal("$slice", 4, Native4(slice)),
    row("number_chars", 2, "number_chars(Number, Chars)", Native2(|machine, number, list| number_list(machine, number, list, Item::Char)),
        "Chars spell Number.", ["number_chars(X, \"0d1.50\")", "X = 0d1.50."]).iso(),
    row("number_codes", 2, "number_codes(Number, Codes)", Native2(|machine, number, list| number_list(machine, number, list, Item::Code)),
        "Codes spell Number.", ["number_codes(42, L)", "L = [52,50]."]).iso(),
    row("atom_number", 2, "atom_number(Atom, Number)", Native2(atom_number),
        "Atom spells Number; fails if it spells none.", ["atom_number('1r3', X)", "X = 1r3."]),
    row("atomic_list_concat", 2, "atomic_list_concat(List, Atom)", Prolog("atomic_list_concat(List, Atom) :- atomic_list_concat(List, '', Atom)."),
        "Atom is the atoms and numbers of List, joined.", ["atomic_list_concat([x, 1], A)", "A = x1."]),
    row("atomic_list_concat", 3, "atomic_list_concat(List, Separator, Atom)", Native3(join_or_split),
        "Joins List with Separator between the items, or splits Atom at it.", ["atomic_list_concat(L, '-', '2-b')", "L = ['2',b]."]),
    row("term_to_atom", 2, "term_to_atom(Term, Atom)", Native2(term_to_atom),
        "Atom is the text of Term, in either direction.", ["term_to_atom(T, '7 mod 2'), X is T", "T = 7 mod 2, X = 1."]),
];

/// What a list of text is made of.
#[derive(Clone, Copy, PartialEq)]
enum Item {
    Char,
    Code,
}

impl Machine {
    /// A term as `write/1` prints it.
    pub(super) fn plain_text(&self, term: Cell) -> Checked<String> {
        self.writer(&self.state.heap).to_string(term, WriteOptions::PLAIN)
    }

    /// A term as `writeq/1` prints it.
    pub(super) fn quoted_text(&self, term: Cell) -> Checked<String> {
        self.writer(&self.state.heap).to_string(term, WriteOptions::QUOTED)
    }

    fn atomic_text(&self, term: Cell) -> Checked<String> {
        match term.is_number() && !self.environment.cx.iso {
            true => self.plain_text(term),
            false => self.atom_name(term).map(String::from),
        }
    }

    /// The text of an atom, a number, or a list of characters or codes.
    pub(super) fn any_text(&self, term: Cell) -> Checked<String> {
        match term {
            _ if term.is(atom::DOT, 2) => self.list_text(term, Item::Char),
            _ if term.is_var() || term.is_compound() => Err(Exception::expected(Type::Text, term)),
            _ => self.plain_text(term),
        }
    }

    /// Like [`Self::any_text`], where `[]` is more likely `""` than an atom.
    pub(super) fn possibly_empty_text(&self, term: Cell) -> Checked<String> {
        if term == atom::NIL.into() { Ok(String::new()) } else { self.any_text(term) }
    }

    pub(super) fn character(&self, term: Cell) -> Checked<char> {
        let mut chars = self.atom_name(term).unwrap_or_default().chars();
        chars
            .next()
            .filter(|_| chars.next().is_none())
            .ok_or_else(|| Exception::expected(Type::Character, term))
    }

    pub(super) fn character_code(&self, term: Cell) -> Checked<char> {
        let code = u32::try_from(self.integer(term)?.count()?).ok().and_then(char::from_u32);
        code.ok_or_else(|| Formal::Representation(Representation::CharacterCode).into())
    }

    fn list_text(&self, list: Cell, expected: Item) -> Checked<String> {
        let read = |item: Item, term| {
            if item == Item::Char { self.character(term) } else { self.character_code(term) }
        };
        let items = self.items(list)?;
        let other = if expected == Item::Char { Item::Code } else { Item::Char };
        let all_as = |item| items.iter().map(|&term| read(item, term)).collect::<Checked<String>>();
        all_as(expected)
            .or_else(|error| all_as(other).ok().filter(|_| !self.environment.cx.iso).ok_or(error))
    }

    fn unify_text(&mut self, list: Cell, text: &str, item: Item) -> Solved {
        self.partial_list(list)?;
        self.reserve(text.len().saturating_mul(3 * size_of::<Cell>()))?;
        let atoms = &mut self.notation.atoms;
        let cell = |c| {
            if item == Item::Char {
                atoms.intern_char(c).into()
            } else {
                Cell::int(u32::from(c).into())
            }
        };
        let items: Vec<Cell> = text.chars().map(cell).collect();
        self.unify_list(list, &items)
    }

    fn unify_spelled_number(&mut self, term: Cell, text: &str) -> Solved {
        let number =
            parse_number(text, self.notation.lexer(&self.environment.cx)).map_err(Formal::from)?;
        let number = self.state.heap.number(number);
        self.unify(term, number)
    }
}

fn atom_list(machine: &mut Machine, atom: Cell, list: Cell, item: Item) -> Solved {
    if atom.is_var() {
        return machine.unify_atom(atom, &machine.list_text(list, item)?);
    }
    machine.unify_text(list, &machine.atomic_text(atom)?, item)
}

fn number_list(machine: &mut Machine, number: Cell, list: Cell, item: Item) -> Solved {
    if !number.is_var() {
        machine.number(number)?;
    }
    if number.is_var() || !machine.state.heap.subterms(list).any(Cell::is_var) {
        return machine.unify_spelled_number(number, &machine.list_text(list, item)?);
    }
    machine.unify_text(list, &machine.plain_text(number)?, item)
}

fn char_code(machine: &mut Machine, character: Cell, code: Cell) -> Solved {
    if character.is_var() {
        return machine.unify_atom(character, &machine.character_code(code)?.to_string());
    }
    let c = machine.character(character)?;
    if code.is_var() {
        machine.unify(code, Cell::int(u32::from(c).into()))
    } else {
        Ok(machine.character_code(code)? == c)
    }
}

fn atom_length(machine: &mut Machine, atom: Cell, length: Cell) -> Solved {
    let count = machine.atomic_text(atom)?.chars().count();
    machine.optional_count(length)?;
    machine.unify(length, count)
}

/// Unifies `atom` with the text of `term`, or with `term` itself while that is unbound.
fn as_atom(machine: &mut Machine, term: Cell, atom: Cell) -> Solved {
    if term.is_var() || term.as_atom().is_some() {
        machine.unify(term, atom)
    } else {
        machine.unify_atom(atom, &machine.atomic_text(term)?)
    }
}

fn occurrences(machine: &mut Machine, atom: Cell, part: Cell, starts: Cell) -> Solved {
    let (text, part) = (machine.atom_name(atom)?, machine.atom_name(part)?);
    let mut found: Vec<Cell> = Vec::new();
    for (index, offset) in
        text.char_indices().map(|(offset, _)| offset).chain([text.len()]).enumerate()
    {
        machine.environment.cx.signal.check()?;
        if text[offset..].starts_with(part) {
            found.push(index.into());
            machine.reserve(3 * size_of_val(&found[..]))?;
        }
    }
    machine.unify_list(starts, &found)
}

fn slice(machine: &mut Machine, atom: Cell, before: Cell, length: Cell, part: Cell) -> Solved {
    let text: String = machine
        .atom_name(atom)?
        .chars()
        .skip(machine.count(before)?)
        .take(machine.count(length)?)
        .collect();
    machine.unify_atom(part, &text)
}

fn atom_number(machine: &mut Machine, atom: Cell, number: Cell) -> Solved {
    if atom.is_var() {
        machine.number(number)?;
        return machine.unify_atom(atom, &machine.plain_text(number)?);
    }
    let text = if atom.is_compound() {
        machine.any_text(atom)?
    } else {
        machine.atom_name(atom)?.to_owned()
    };
    match machine.unify_spelled_number(number, &text) {
        Err(Exception::Error(raised)) if matches!(raised.formal, Formal::Syntax(_)) => Ok(false),
        result => result,
    }
}

fn join_or_split(machine: &mut Machine, list: Cell, separator: Cell, atom: Cell) -> Solved {
    let between = machine.possibly_empty_text(separator)?;
    if !machine.state.heap.subterms(list).any(Cell::is_var) {
        let mut joined = String::new();
        for (index, item) in machine.items(list)?.into_iter().enumerate() {
            joined.push_str(if index == 0 { "" } else { &between });
            joined += &match item.is_compound() {
                true => {
                    machine.any_text(item).map_err(|_| Exception::type_error(Type::Atomic, item))?
                }
                false => machine.plain_text(item)?,
            };
            machine.reserve(2 * joined.len())?;
        }
        return machine.unify_atom(atom, &joined);
    }
    let whole = machine.any_text(atom)?;
    if between.is_empty() {
        return Err(Exception::domain_error(Domain::NonEmptyAtom, separator));
    }
    machine.reserve(whole.len() + whole.matches(&between).count() * 8 * size_of::<Cell>())?;
    let parts: Vec<Cell> =
        whole.split(&between).map(|part| machine.notation.atoms.intern(part).into()).collect();
    machine.unify_list(list, &parts)
}

fn term_to_atom(machine: &mut Machine, term: Cell, atom: Cell) -> Solved {
    if atom.is_var() {
        return machine.unify_atom(atom, &machine.quoted_text(term)?);
    }
    let text = machine.any_text(atom)?;
    let read =
        parse_term(&text, &mut machine.notation, &machine.environment.cx).map_err(Formal::from)?;
    let parsed = read.term.restore(&mut machine.state.heap);
    machine.unify(term, parsed)
}
