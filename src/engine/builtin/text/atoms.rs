//! Atoms, characters and numbers as text. As in SWI-Prolog, a number passes for its text, except
//! in ISO mode, and lists of characters and of codes pass for each other.

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::checks::CheckResult;
use crate::engine::builtin::{
    Access, GoalResult, ManualPage, Predicate, PredicateFamily, internal, row,
};
use crate::syntax::{WriteOptions, parse_number, parse_term};
use crate::table::folded;
use crate::term::error::{Domain, Exception, Formal, Representation, Type};
use crate::term::{Atom, Cell, atom};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "Text",
    page: ManualPage::Reference,
    clauses: include_str!("atoms.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    row("atom_chars", 2, "atom_chars(Atom, Chars)", Native2(|access, atom, list| atom_list(access, atom, list, TextUnit::Char)),
        "Chars are the characters of Atom.", ["atom_chars(abc, L)", "L = [a,b,c]."]).iso(),
    row("atom_codes", 2, "atom_codes(Atom, Codes)", Native2(|access, atom, list| atom_list(access, atom, list, TextUnit::Code)),
        "Codes are the character codes of Atom.", ["atom_codes(A, [104, 105])", "A = hi."]).iso(),
    row("char_code", 2, "char_code(Char, Code)", Native2(char_code), "Code is the Unicode number of Char.", ["char_code(a, X)", "X = 97."]).iso(),
    row("atom_length", 2, "atom_length(Atom, Length)", Native2(atom_length),
        "The number of characters in an atom or a number.", ["atom_length(12345, N)", "N = 5."]).iso(),
    row("atom_concat", 3, "atom_concat(Front, Back, Atom)", Prolog,
        "Atom is Front followed by Back; it can also be split.", ["atom_concat(half_, X, half_even)", "X = even."]).iso(),
    row("sub_atom", 5, "sub_atom(Atom, Before, Length, After, Part)", Prolog,
        "Part stands in Atom after Before characters, and After follow it.", ["sub_atom(half_even, 5, _, 0, X)", "X = even."]).iso(),
    internal("$as_atom", 2, Native2(as_atom)),
    internal("$join", 3, Native3(join)),
    internal("$find", 4, Native4(find)),
    internal("$slice", 4, Native4(slice)),
    row("number_chars", 2, "number_chars(Number, Chars)", Native2(|access, number, list| number_list(access, number, list, TextUnit::Char)),
        "Chars spell Number.", ["number_chars(X, \"0d1.50\")", "X = 0d1.50."]).iso(),
    row("number_codes", 2, "number_codes(Number, Codes)", Native2(|access, number, list| number_list(access, number, list, TextUnit::Code)),
        "Codes spell Number.", ["number_codes(42, L)", "L = [52,50]."]).iso(),
    row("atom_number", 2, "atom_number(Atom, Number)", Native2(atom_number),
        "Atom spells Number; fails if it spells none.", ["atom_number('1r3', X)", "X = 1r3."]),
    row("atomic_list_concat", 2, "atomic_list_concat(List, Atom)", Prolog,
        "Atom is the atoms and numbers of List, joined.", ["atomic_list_concat([x, 1], A)", "A = x1."]),
    row("atomic_list_concat", 3, "atomic_list_concat(List, Separator, Atom)", Native3(join_or_split),
        "Joins List with Separator between the items, or splits Atom at it.", ["atomic_list_concat(L, '-', '2-b')", "L = ['2',b]."]),
    row("term_to_atom", 2, "term_to_atom(Term, Atom)", Native2(term_to_atom),
        "Atom is the text of Term, in either direction.", ["term_to_atom(T, '7 mod 2'), X is T", "T = 7 mod 2, X = 1."]),
    row("contains", 2, "contains(Text, Part)", Native2(contains), "Part occurs in Text, whatever their case.",
        ["contains('Green Tea', tea)", "true."]).extension(),
];

/// What a list of text is made of.
#[derive(Clone, Copy, PartialEq)]
pub enum TextUnit {
    Char,
    Code,
}

impl Access<'_> {
    /// A term as `write/1` prints it.
    pub fn plain_text(&self, term: Cell) -> CheckResult<String> {
        if let Some(word) = term.as_int() {
            return Ok(itoa::Buffer::new().format(word).into());
        }
        if let Some(atom) = self.interned_text(term) {
            let name = self.world.notation.atoms.name(atom);
            return self.reserve(name.len()).map(|()| name.into());
        }
        self.writer().to_string(term, WriteOptions::PLAIN)
    }

    /// A term as `writeq/1` prints it.
    pub fn quoted_text(&self, term: Cell) -> CheckResult<String> {
        self.writer().to_string(term, WriteOptions::QUOTED)
    }

    /// The atom that holds the text of an atom or a string. Going by it saves a copy of the text, so
    /// that a loop over the characters of a long string stays linear.
    pub fn interned_text(&self, term: Cell) -> Option<Atom> {
        term.as_atom().or_else(|| self.store.heap.as_string(term))
    }

    fn atomic_text(&self, term: Cell) -> CheckResult<String> {
        if (term.is_number() && self.cx().rules().lenient_text) || term.is(atom::STRING, 1) {
            self.plain_text(term)
        } else {
            let name = self.atom_name(term)?;
            self.reserve(name.len())?;
            Ok(name.into())
        }
    }

    /// The text of an atom, a number, or a list of characters or codes.
    pub fn any_text(&self, term: Cell) -> CheckResult<String> {
        match term {
            _ if term.is(atom::DOT, 2) => {
                let first = self.store.heap.arg(term, 0);
                self.list_text(
                    term,
                    if first.is_number() { TextUnit::Code } else { TextUnit::Char },
                )
            }
            _ if term.is_var() || (term.is_compound() && !term.is(atom::STRING, 1)) => {
                Err(Exception::expected(Type::Text, term))
            }
            _ => self.plain_text(term),
        }
    }

    /// Like [`Self::any_text`], where `[]` is more likely `""` than an atom.
    pub fn possibly_empty_text(&self, term: Cell) -> CheckResult<String> {
        if term == atom::NIL.into() { Ok(String::new()) } else { self.any_text(term) }
    }

    pub fn character(&self, term: Cell) -> CheckResult<char> {
        let mut chars = self.atom_name(term).unwrap_or_default().chars();
        match (chars.next(), chars.next()) {
            (Some(only), None) => Ok(only),
            _ => Err(Exception::expected(Type::Character, term)),
        }
    }

    pub fn character_code(&self, term: Cell) -> CheckResult<char> {
        let code = u32::try_from(self.integer(term)?.count()?).ok().and_then(char::from_u32);
        code.ok_or_else(|| Formal::Representation(Representation::CharacterCode).into())
    }

    fn list_text(&self, list: Cell, expected: TextUnit) -> CheckResult<String> {
        if list.is(atom::STRING, 1) {
            return self.plain_text(list);
        }
        let read = |item: TextUnit, term| {
            if item == TextUnit::Char { self.character(term) } else { self.character_code(term) }
        };
        let items = self.items(list)?;
        let other = if expected == TextUnit::Char { TextUnit::Code } else { TextUnit::Char };
        let all_as =
            |item| items.iter().map(|&term| read(item, term)).collect::<CheckResult<String>>();
        all_as(expected).or_else(|error| {
            if self.cx().rules().lenient_text { all_as(other).or(Err(error)) } else { Err(error) }
        })
    }

    pub fn unify_text(&mut self, list: Cell, text: &str, item: TextUnit) -> GoalResult {
        self.partial_list(list)?;
        self.reserve(text.len().saturating_mul(3 * size_of::<Cell>()))?;
        let mut built = atom::NIL.into();
        for c in text.chars().rev() {
            let first = match item {
                TextUnit::Char => self.world.notation.atoms.intern_char(c).into(),
                TextUnit::Code => Cell::int(u32::from(c).into()),
            };
            built = self.store.heap.compound(atom::DOT, &[first, built]);
        }
        self.unify(list, built)
    }

    fn unify_spelled_number(&mut self, term: Cell, text: &str) -> GoalResult {
        let number = parse_number(text, self.world.notation.lexer(&self.world.environment.cx))
            .map_err(Formal::from)?;
        self.unify_number(term, number)
    }
}

fn atom_list(access: &mut Access, atom: Cell, list: Cell, item: TextUnit) -> GoalResult {
    if atom.is_var() {
        return access.unify_atom(atom, &access.list_text(list, item)?);
    }
    access.unify_text(list, &access.atomic_text(atom)?, item)
}

fn number_list(access: &mut Access, number: Cell, list: Cell, item: TextUnit) -> GoalResult {
    if let Some(word) = number.as_int()
        && list.is_var()
    {
        return access.unify_text(list, itoa::Buffer::new().format(word), item);
    }
    if !number.is_var() {
        access.number(number)?;
    }
    if number.is_var() || !access.store.heap.subterms(list).any(Cell::is_var) {
        return access.unify_spelled_number(number, &access.list_text(list, item)?);
    }
    access.unify_text(list, &access.plain_text(number)?, item)
}

fn char_code(access: &mut Access, character: Cell, code: Cell) -> GoalResult {
    if character.is_var() {
        return access.unify_atom(character, &access.character_code(code)?.to_string());
    }
    let c = access.character(character)?;
    if code.is_var() {
        access.unify(code, Cell::int(u32::from(c).into()))
    } else {
        Ok(access.character_code(code)? == c)
    }
}

fn atom_length(access: &mut Access, atom: Cell, length: Cell) -> GoalResult {
    let count = match access.interned_text(atom) {
        Some(atom) => access.world.notation.atoms.length(atom),
        None => access.atomic_text(atom)?.chars().count(),
    };
    access.optional_count(length)?;
    access.unify(length, count)
}

/// Unifies `atom` with the text of `term`, or with `term` itself while that is unbound.
fn as_atom(access: &mut Access, term: Cell, atom: Cell) -> GoalResult {
    match access.interned_text(term) {
        Some(name) => access.unify(atom, name),
        None if term.is_var() => access.unify(term, atom),
        None => access.unify_atom(atom, &access.atomic_text(term)?),
    }
}

/// `atom_concat/3` where two of its arguments are atoms.
fn join(access: &mut Access, front: Cell, back: Cell, whole: Cell) -> GoalResult {
    let name = |term: Cell| term.as_atom().map(|atom| access.world.notation.atoms.name(atom));
    let known = [front, back, whole].map(name);
    access.reserve(2 * known.iter().flatten().map(|text| text.len()).sum::<usize>())?;
    let (term, text) = match known {
        [Some(front), Some(back), _] => (whole, Some([front, back].concat())),
        [Some(front), _, Some(whole)] => (back, whole.strip_prefix(front).map(String::from)),
        [_, Some(back), Some(whole)] => (front, whole.strip_suffix(back).map(String::from)),
        _ => return Err(Formal::Instantiation.into()),
    };
    text.map_or(Ok(false), |text| access.unify_atom(term, &text))
}

/// The first occurrence of `part` from a character on.
fn find(access: &mut Access, atom: Cell, part: Cell, from: Cell, start: Cell) -> GoalResult {
    let atom = access.atom(atom)?;
    let part = access.atomic_text(part)?;
    let from = access.count(from)?;
    let atoms = &mut access.world.notation.atoms;
    if from > atoms.length(atom) {
        return Ok(false);
    }
    let rest = atoms.name_from(atom, from);
    match rest.find(&part).map(|offset| rest[..offset].chars().count()) {
        Some(skipped) => access.unify(start, from + skipped),
        None => Ok(false),
    }
}

fn slice(access: &mut Access, atom: Cell, before: Cell, length: Cell, part: Cell) -> GoalResult {
    let atom = access.atom(atom)?;
    let before = access.count(before)?;
    let length = access.count(length)?;
    access.reserve(length)?;
    let text: String =
        access.world.notation.atoms.name_from(atom, before).chars().take(length).collect();
    access.unify_atom(part, &text)
}

fn atom_number(access: &mut Access, atom: Cell, number: Cell) -> GoalResult {
    if atom.is_var() {
        access.number(number)?;
        return access.unify_atom(atom, &access.plain_text(number)?);
    }
    let text = if atom.is_compound() {
        access.any_text(atom)?
    } else {
        access.atom_name(atom)?.to_owned()
    };
    let starts_with_layout = text.starts_with(|c: char| c.is_whitespace() || "/%".contains(c));
    if starts_with_layout && !access.cx().rules().number_atoms_take_layout {
        return Ok(false);
    }
    match access.unify_spelled_number(number, &text) {
        Err(Exception::Error(raised)) if matches!(raised.formal, Formal::Syntax(_)) => Ok(false),
        result => result,
    }
}

fn join_or_split(access: &mut Access, list: Cell, separator: Cell, atom: Cell) -> GoalResult {
    let between = access.possibly_empty_text(separator)?;
    if !access.store.heap.subterms(list).any(Cell::is_var) {
        let mut joined = String::new();
        for (index, item) in access.items(list)?.into_iter().enumerate() {
            access.cx().poll()?;
            joined.push_str(if index == 0 { "" } else { &between });
            joined += &if item.is_compound() {
                access.any_text(item).map_err(|_| Exception::type_error(Type::Atomic, item))?
            } else {
                access.plain_text(item)?
            };
            access.reserve(2 * joined.len())?;
        }
        return access.unify_atom(atom, &joined);
    }
    let whole = access.any_text(atom)?;
    if between.is_empty() {
        return Err(Exception::domain_error(Domain::NonEmptyAtom, separator));
    }
    access.reserve(2 * whole.len() + whole.matches(&between).count() * 12 * size_of::<Cell>())?;
    let parts: Vec<Cell> =
        whole.split(&between).map(|part| access.world.notation.atoms.intern(part).into()).collect();
    access.unify_list(list, &parts)
}

fn term_to_atom(access: &mut Access, term: Cell, atom: Cell) -> GoalResult {
    if atom.is_var() {
        return access.unify_atom(atom, &access.quoted_text(term)?);
    }
    let text = access.any_text(atom)?;
    let read = parse_term(&text, &mut access.world.notation, &access.world.environment.cx)
        .map_err(Formal::from)?;
    let parsed = read.term.restore(&mut access.store.heap);
    access.unify(term, parsed)
}

fn contains(access: &mut Access, text: Cell, part: Cell) -> GoalResult {
    let text = access.possibly_empty_text(text)?;
    let part = access.possibly_empty_text(part)?;
    // Folding may lengthen a character, and a growing string has spare capacity.
    access.reserve(4 * (text.len() + part.len()))?;
    let [text, part]: [String; 2] = [text, part].map(|text| folded(&text).collect());
    Ok(text.contains(&part))
}
