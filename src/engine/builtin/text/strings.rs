//! Strings. Any text passes for one, and one that is made has the form that `"text"` reads as, so
//! that the two can be compared.

use rustc_hash::FxHashSet;

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::text::atoms::TextUnit;
use crate::engine::builtin::{
    Access, GoalResult, ManualPage, Predicate, PredicateFamily, internal, library_row,
};
use crate::syntax::{DoubleQuotes, Variable, parse_term};
use crate::term::error::{Domain, Exception, Formal, Type};
use crate::term::{Cell, atom};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "Strings and characters",
    page: ManualPage::Libraries,
    clauses: include_str!("strings.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    library_row("string(Term)", Native1(|_, term| Ok(term.is(atom::STRING, 1))), "Term is a string, which takes the dialect swi or the flag double_quotes.",
        ["\\+ string(abc)", "true."]),
    internal("$text_atom", 2, Native2(text_atom)),
    internal("$new_string", 2, Native2(|access, text, string| access.unify_string(string, &access.possibly_empty_text(text)?))),
    library_row("string_chars(String, Chars)", Prolog, "The characters of a string.",
        ["string_chars(\"ab\", X)", "X = [a,b]."]),
    library_row("string_codes(String, Codes)", Prolog, "The character codes of a string.",
        ["string_codes(12, X)", "X = [49,50]."]),
    library_row("string_to_list(String, Codes)", Prolog, "The character codes of a string.",
        ["string_to_list(\"a\", X)", "X = [97]."]),
    library_row("string_code(Index, String, Code)", Native3(code_at), "The code at Index, from 1.",
        ["string_code(2, \"ab\", X)", "X = 98."]),
    library_row("string_length(String, Length)", Prolog, "The number of its characters.",
        ["string_length(\"abc\", X)", "X = 3."]),
    library_row("string_concat(Front, Back, String)", Prolog, "Joins or splits strings.",
        ["string_concat(\"a\", _S, \"abc\"), atom_string(X, _S)", "X = bc."]),
    library_row("sub_string(String, Before, Length, After, Part)", Prolog, "Part is the string of Length characters with so many before and after it.",
        ["sub_string(\"hello\", X, _, 0, \"lo\")", "X = 3."]),
    library_row("split_string(String, Separators, Padding, Parts)", Native4(split), "Splits at any of Separators, and strips any of Padding.",
        ["split_string(\"1, 22\", \",\", \" \", _L), maplist(number_string, X, _L)", "X = [1,22]."]),
    library_row("atom_string(Atom, String)", Prolog, "Converts between an atom and a string.",
        ["atom_string(X, \"12\")", "X = '12'."]),
    library_row("string_to_atom(String, Atom)", Prolog, "Converts between a string and an atom.",
        ["string_to_atom(\"ab\", X)", "X = ab."]),
    library_row("text_to_string(Text, String)", Prolog, "Any text as a string.",
        ["text_to_string(ab, _S), _S == \"ab\"", "true."]),
    library_row("number_string(Number, String)", Prolog, "String spells Number, but for spaces around it.",
        ["number_string(X, \"42\")", "X = 42."]),
    library_row("string_lines(String, Lines)", Prolog, "Lines are the lines of String, without their line breaks.",
        ["string_lines(\"1\\n22\\n\", _L), maplist(number_string, X, _L)", "X = [1,22]."]),
    library_row("read_term_from_atom(Atom, Term, [])", Prolog, "Term is what the text of Atom reads as.",
        ["read_term_from_atom('1+2', X, [])", "X = 1+2."]),
    library_row("term_string(Term, String)", Prolog, "String is the text of Term.",
        ["term_string(X, \"1+2\")", "X = 1+2."]),
    library_row("normalize_space(Sink, Text)", Prolog, "Writes its words, one space apart, into atom(A), string(S) or the like.",
        ["normalize_space(atom(X), \" 1   2 \")", "X = '1 2'."]),
    library_row("atom_to_term(Atom, Term, Names)", Native3(atom_to_term), "Reads Term, with Name = Variable for each of its variables.",
        ["atom_to_term('f(A)', f(1), X)", "X = ['A'=1]."]),
    library_row("name(Atomic, Codes)", Prolog, "Codes spell a number, or else an atom.",
        ["name(X, [51, 49])", "X = 31."]),
    library_row("concat_atom(List, Atom)", Prolog, "Joins the items into an atom, also with a separator, as atomic_list_concat does.",
        ["concat_atom([a, 1], X)", "X = a1."]).up_to(3),
    library_row("upcase_atom(Text, Atom)", Native2(|access, text, atom| access.unify_atom(atom, &access.any_text(text)?.to_uppercase())), "In capitals.",
        ["upcase_atom(ab, X)", "X = 'AB'."]),
    library_row("downcase_atom(Text, Atom)", Native2(|access, text, atom| access.unify_atom(atom, &access.any_text(text)?.to_lowercase())), "In small letters.",
        ["downcase_atom('Ab', X)", "X = ab."]),
    library_row("string_upper(Text, String)", Prolog, "In capitals.",
        ["string_upper(\"ab\", _S), atom_string(X, _S)", "X = 'AB'."]),
    library_row("string_lower(Text, String)", Prolog, "In small letters.",
        ["string_lower(\"AB\", _S), atom_string(X, _S)", "X = ab."]),
    library_row("char_type(Char, Type)", Prolog, "Char is alpha, alnum, digit, digit(Weight), xdigit(Weight), space, upper, lower, upper(Lower), punct and so on.",
        ["char_type('7', digit(X))", "X = 7."]),
    library_row("code_type(Code, Type)", Prolog, "A character code is of a type, such as digit(Weight), alpha or space.",
        ["code_type(0'A, upper(X))", "X = 97."]),
    internal("$char_class", 2, Native2(char_class)),
];

impl Access<'_> {
    pub fn unify_string(&mut self, term: Cell, text: &str) -> GoalResult {
        match self.world.notation.double_quotes {
            _ if !term.is_var() => Ok(self.possibly_empty_text(term).is_ok_and(|own| own == text)),
            DoubleQuotes::Chars => self.unify_text(term, text, TextUnit::Char),
            DoubleQuotes::Codes => self.unify_text(term, text, TextUnit::Code),
            DoubleQuotes::Atom => self.unify_atom(term, text),
            DoubleQuotes::String => {
                let inner = self.store.heap.new_var();
                Ok(self.unify_atom(inner, text)?
                    && self.unify(term, Cell::compound(atom::STRING, 1, inner.address()))?)
            }
        }
    }
}

fn text_atom(access: &mut Access, text: Cell, atom: Cell) -> GoalResult {
    match access.interned_text(text) {
        Some(name) if text != atom::NIL.into() => access.unify(atom, name),
        _ => access.unify_atom(atom, &access.possibly_empty_text(text)?),
    }
}

fn code_at(access: &mut Access, index: Cell, text: Cell, code: Cell) -> GoalResult {
    if access.integer(index)?.is_negative() {
        return Err(Exception::type_error(Type::NotNegative, index));
    }
    let Some(before) = access.count(index)?.checked_sub(1) else { return Ok(false) };
    let found = match access.interned_text(text) {
        Some(name) if text != atom::NIL.into() => {
            access.world.notation.atoms.name_from(name, before).chars().next()
        }
        _ => access.possibly_empty_text(text)?.chars().nth(before),
    };
    found.map_or(Ok(false), |c| access.unify(code, Cell::int(u32::from(c).into())))
}

fn split(
    access: &mut Access,
    string: Cell,
    separators: Cell,
    padding: Cell,
    parts: Cell,
) -> GoalResult {
    let set_of =
        |text| access.possibly_empty_text(text).map(|text| FxHashSet::from_iter(text.chars()));
    let text = access.possibly_empty_text(string)?;
    let separators = set_of(separators)?;
    let padding = set_of(padding)?;
    let pads = |c| padding.contains(&c);
    let mut rest = Some(text.trim_matches(pads));
    let mut found = Vec::new();
    // Padding that is also a separator is passed over first, so a run of them splits once.
    while let Some(text) = rest.map(|text| text.trim_start_matches(pads)) {
        let halves = text.split_once(|c| separators.contains(&c));
        let part = access.store.heap.new_var();
        access.cx().poll()?;
        access.reserve(size_of_val(&found[..]))?;
        access
            .unify_string(part, halves.map_or(text, |(first, _)| first).trim_end_matches(pads))?;
        found.push(part);
        rest = halves.map(|(_, rest)| rest);
    }
    access.unify_list(parts, &found)
}

fn atom_to_term(access: &mut Access, text: Cell, term: Cell, names: Cell) -> GoalResult {
    let text = access.any_text(text)?;
    let mut read = parse_term(&text, &mut access.world.notation, &access.world.environment.cx)
        .map_err(Formal::from)?;
    let whole = read.term.term();
    let heap = &mut read.term.heap;
    let pair = |variable: &Variable| {
        let name = access.world.notation.atoms.intern(read.source_map.excerpt.slice(variable.name));
        heap.compound(atom::UNIFY, &[name.into(), Cell::var(variable.address)])
    };
    let pairs: Vec<Cell> = read.source_map.variables.iter().map(pair).collect();
    let list = heap.list(&pairs);
    let both = heap.compound(atom::MINUS, &[whole, list]);
    read.term.root = heap.push(both);
    let found = read.term.restore(&mut access.store.heap);
    let wanted = access.store.heap.compound(atom::MINUS, &[term, names]);
    access.unify(found, wanted)
}

fn char_class(access: &mut Access, character: Cell, class: Cell) -> GoalResult {
    let c = access.character(character)?;
    Ok(match access.atom_name(class)? {
        "alpha" => c.is_alphabetic(),
        "alnum" => c.is_alphanumeric(),
        "csym" => c.is_alphanumeric() || c == '_',
        "csymf" => c.is_alphabetic() || c == '_',
        "ascii" => c.is_ascii(),
        "digit" => c.is_ascii_digit(),
        "space" => c.is_whitespace(),
        "white" => matches!(c, ' ' | '\t'),
        "cntrl" => c.is_control(),
        "upper" => c.is_uppercase(),
        "lower" => c.is_lowercase(),
        "punct" => c.is_ascii_punctuation(),
        "graph" => !c.is_whitespace() && !c.is_control(),
        "print" => !c.is_control(),
        "end_of_line" => matches!(c, '\n' | '\r'),
        "newline" => c == '\n',
        "period" => ".!?".contains(c),
        "quote" => "'\"`".contains(c),
        "paren" => "()[]{}".contains(c),
        _ => return Err(Exception::domain_error(Domain::CharType, class)),
    })
}
