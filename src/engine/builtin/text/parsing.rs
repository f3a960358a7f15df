//! Grammar rules for the common parts of a text, and for repeating a rule.

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{
    Access, GoalResult, ManualPage, Predicate, PredicateFamily, internal, library_row,
};
use crate::term::Cell;

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "Grammar rules: dcg/basics and dcg/high_order",
    page: ManualPage::Libraries,
    clauses: include_str!("parsing.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    library_row("integer(N, List, Rest)", Prolog, "An integer, with any sign. In a grammar rule, leave out List and Rest here and below.",
        ["phrase(integer(X), `-12`)", "X = -12."]),
    library_row("number(N, List, Rest)", Prolog, "An integer, or a number with a point or an exponent.",
        ["phrase(number(X), `-12`)", "X = -12."]),
    library_row("float(N, List, Rest)", Prolog, "Reads a number, and gives it as a float.",
        ["phrase(float(X), `2.5`)", "X = 2.5."]),
    library_row("digit(Code, List, Rest)", Prolog, "One digit.",
        ["phrase(digit(X), `7`)", "X = 55."]),
    library_row("digits(Codes, List, Rest)", Prolog, "All the digits that follow.",
        ["phrase(digits(X), `12a`, _)", "X = [49,50]."]),
    library_row("xdigit(Weight, List, Rest)", Prolog, "The value of one hexadecimal digit.",
        ["phrase(xdigit(X), `f`)", "X = 15."]),
    library_row("xdigits(Weights, List, Rest)", Prolog, "The values of all the hexadecimal digits that follow.",
        ["phrase(xdigits(X), `1F`)", "X = [1,15]."]),
    library_row("xinteger(N, List, Rest)", Prolog, "A hexadecimal integer.",
        ["phrase(xinteger(X), `ff`)", "X = 255."]),
    library_row("white(List, Rest)", Prolog, "A space or a tab.",
        ["phrase(white, ` `)", "true."]),
    library_row("whites(List, Rest)", Prolog, "All the spaces and tabs that follow.",
        ["phrase(whites, `  a`, X)", "X = [97]."]),
    library_row("blank(List, Rest)", Prolog, "One character of white space, which may be a line break.",
        ["phrase(blank, `\\n`)", "true."]),
    library_row("blanks(List, Rest)", Prolog, "All the white space that follows, with line breaks.",
        ["phrase(blanks, ` \\na`, X)", "X = [97]."]),
    library_row("blanks_to_nl(List, Rest)", Prolog, "White space up to a line break, or to the end.",
        ["phrase(blanks_to_nl, ` \\n `, X)", "X = [32]."]),
    library_row("nonblank(Code, List, Rest)", Prolog, "One visible character.",
        ["phrase(nonblank(X), `a`)", "X = 97."]),
    library_row("nonblanks(Codes, List, Rest)", Prolog, "All the visible characters that follow.",
        ["phrase(nonblanks(X), `a b`, _)", "X = [97]."]),
    library_row("alpha_to_lower(Code, List, Rest)", Prolog, "A letter, given in lower case.",
        ["phrase(alpha_to_lower(X), `A`)", "X = 97."]),
    library_row("prolog_var_name(Name, List, Rest)", Prolog, "The name of a variable, as an atom.",
        ["phrase(prolog_var_name(X), `Net2 `, _)", "X = 'Net2'."]),
    library_row("string(Codes, List, Rest)", Prolog, "Any text, the shortest first.",
        ["once(phrase((string(X), `,`), `a,b,`, _))", "X = [97]."]),
    library_row("string_without(Stops, Codes, List, Rest)", Prolog, "The text up to one of Stops, or to the end.",
        ["phrase(string_without(`,`, X), `a,b`, _)", "X = [97]."]),
    library_row("eol(List, Rest)", Prolog, "A line break, or the end.",
        ["phrase(eol, `\\n`)", "true."]),
    library_row("eos(List, Rest)", Prolog, "The end of the text.",
        ["phrase(eos, [])", "true."]),
    library_row("remainder(Codes, List, Rest)", Prolog, "All that is left of the input.",
        ["phrase((`a`, remainder(X)), `ab`)", "X = [98]."]),
    library_row("atom(Atom, List, Rest)", Prolog, "The text of a given atom.",
        ["phrase(atom(a), X)", "X = [97]."]),
    library_row("sequence(Element, Items, List, Rest)", Prolog, "Element(Item) for each of Items, the most first.",
        ["phrase(sequence(digit, X), `12`)", "X = [49,50]."]),
    library_row("sequence(Element, Separator, Items, List, Rest)", Prolog, "Element(Item) for each of Items, with Separator between them.",
        ["phrase(sequence(integer, `,`, X), `1,2`)", "X = [1,2]."]),
    library_row("sequence(Start, Element, Separator, End, Items, List, Rest)", Prolog, "Start, then Element(Item) for each of Items with Separator between them, then End.",
        ["phrase(sequence(`[`, integer, `,`, `]`, X), `[1,2]`)", "X = [1,2]."]),
    library_row("optional(Match, Otherwise, List, Rest)", Prolog, "Match if it is there, and else Otherwise.",
        ["phrase(optional(integer(X), {X = 0}), [])", "X = 0."]),
    library_row("foreach(Generator, Element, List, Rest)", Prolog, "Element for each solution of Generator. A separator may follow Element.",
        ["phrase(foreach(member(_N, [1, 2]), integer(_N)), X)", "X = [49,50]."]).up_to(5),
    internal("$code", 2, Native2(code)),
];

/// These rules read characters as well as codes, since `"text"` may be either.
fn code(access: &mut Access, item: Cell, code: Cell) -> GoalResult {
    match item.as_int() {
        Some(_) => access.unify(code, item),
        None => access.unify(code, Cell::int(u32::from(access.character(item)?).into())),
    }
}
