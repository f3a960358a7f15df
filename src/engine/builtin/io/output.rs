//! Writing to standard output.

use super::format;
use super::write_options::text_with_options;
use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{Access, GoalResult, ManualPage, Predicate, PredicateFamily, row};
use crate::syntax::WriteOptions;
use crate::term::{Cell, atom};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "Output",
    page: ManualPage::Reference,
    clauses: include_str!("output.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    row("write", 1, "write(Term)", Native1(|access, term| access.write_term(term, WriteOptions::PLAIN)),
        "Writes Term without quotes.", ["write('net ' = 0d2.50)", "net =0d2.50\ntrue."]).iso().command(),
    row("writeln", 1, "writeln(Term)", Native1(|access, term| Ok(access.write_term(term, WriteOptions::PLAIN)? && access.write("\n")?)),
        "Writes Term and a line break.", ["writeln(1 + 2)", "1+2\ntrue."]).command(),
    row("writeq", 1, "writeq(Term)", Native1(|access, term| access.write_term(term, WriteOptions::QUOTED)),
        "Writes Term so that it reads back.", ["writeq(['A', 1 - -1])", "['A',1- -1]\ntrue."]).iso().command(),
    row("print", 1, "print(Term)", Native1(|access, term| access.write_term(term, WriteOptions::QUOTED)),
        "Another name for writeq.", ["print('a b')", "'a b'\ntrue."]).command(),
    row("write_canonical", 1, "write_canonical(Term)", Native1(|access, term| access.write_term(term, WriteOptions::CANONICAL)),
        "Writes Term quoted and without operators.", ["write_canonical(1 + 2 * 3)", "+(1,*(2,3))\ntrue."]).iso().command(),
    row("write_term", 2, "write_term(Term, Options)", Native2(write_with_options),
        "Writes with quoted(B), ignore_ops(B) and numbervars(B), each true or false, and variable_names([Name = X]).",
        ["write_term('A' + 1, [quoted(true), ignore_ops(true)])", "+('A',1)\ntrue."]).iso().command(),
    row("put_char", 1, "put_char(Char)", Native1(|access, c| access.write(&access.character(c)?.to_string())),
        "Writes one character.", ["put_char(a)", "a\ntrue."]).iso().command(),
    row("nl", 0, "nl", Native0(|access| access.write("\n")), "Writes a line break.", ["write(a), nl, write(b)", "a\nb\ntrue."]).iso().command(),
    row("tab", 1, "tab(Count)", Prolog,
        "Writes spaces.", ["tab(1 + 1), write(x)", "  x\ntrue."]).command(),
    row("flush_output", 0, "flush_output", Native0(|_| Ok(true)),
        "Accepted; output is sent on without it.", ["write(a), flush_output", "a\ntrue."]).iso().command(),
    row("format", 1, "format(Template)", Native1(|access, template| format::format(access, template, atom::NIL.into())),
        "Writes a template that takes no arguments.", ["format(\"~`-t~9|~n\")", "---------\ntrue."]).command(),
    row("format", 2, "format(Template, Arguments)", Native2(format::format),
        "Writes a template: ~w ~q ~a ~s ~c ~d ~Nf ~Ne ~n ~~, ~:d and ~N:f in thousands, ~16r for hex, ~@ for a goal, ~* for N, and columns ~t ~| ~+.",
        ["format(\"~w~t~6|~2f ~D~n\", [net, 0d2.675, 1234567])", "net   2.68 1,234,567\ntrue."]).command(),
];

impl Access<'_> {
    pub fn write(&mut self, text: &str) -> GoalResult {
        self.reserve(text.len())?;
        self.world.output.write(text);
        self.world.budget.call_for_checkpoint();
        Ok(true)
    }

    /// Writes from the start of a line.
    pub fn write_lines(&mut self, text: &str) -> GoalResult {
        if self.world.output.column() > 0 {
            self.write("\n")?;
        }
        self.write(text)
    }

    fn write_term(&mut self, term: Cell, options: WriteOptions) -> GoalResult {
        let mut text = self.world.output.lend();
        let start = text.len();
        let written = self.writer().write(&mut text, term, options);
        self.world.output.take_back(text, start);
        self.world.budget.call_for_checkpoint();
        written.map(|()| true)
    }
}

fn write_with_options(access: &mut Access, term: Cell, list: Cell) -> GoalResult {
    let text = text_with_options(access, term, list)?;
    access.write(&text)
}
