//! Writing to standard output.

use super::Code::*;
use super::{Predicate, Solved, format, row};
use crate::engine::Machine;
use crate::syntax::WriteOptions;
use crate::term::error::{Domain, Exception, Formal};
use crate::term::{Cell, View, atom};

#[rustfmt::skip]
pub const ROWS: &[Predicate] = &[
    row("write", 1, "write(Term)", Native1(|machine, term| machine.write_term(term, WriteOptions::PLAIN)),
        "Writes Term without quotes.", ["write('net ' = 0d2.50)", "net =0d2.50\ntrue."]).iso(),
    row("writeln", 1, "writeln(Term)", Native1(|machine, term| Ok(machine.write_term(term, WriteOptions::PLAIN)? && machine.write("\n")?)),
        "Writes Term and a line break.", ["writeln(1 + 2)", "1+2\ntrue."]),
    row("writeq", 1, "writeq(Term)", Native1(|machine, term| machine.write_term(term, WriteOptions::QUOTED)),
        "Writes Term so that it reads back.", ["writeq(['A', 1 - -1])", "['A',1- -1]\ntrue."]).iso(),
    row("print", 1, "print(Term)", Native1(|machine, term| machine.write_term(term, WriteOptions::QUOTED)),
        "The same as writeq.", ["print('a b')", "'a b'\ntrue."]),
    row("write_canonical", 1, "write_canonical(Term)", Native1(|machine, term| machine.write_term(term, WriteOptions::CANONICAL)),
        "Writes Term quoted and without operators.", ["write_canonical(1 + 2 * 3)", "+(1,*(2,3))\ntrue."]).iso(),
    row("write_term", 2, "write_term(Term, Options)", Native2(write_with_options),
        "Writes with quoted(B), ignore_ops(B) and numbervars(B), each true or false.",
        ["write_term('A' + 1, [quoted(true), ignore_ops(true)])", "+('A',1)\ntrue."]).iso(),
    row("put_char", 1, "put_char(Char)", Native1(|machine, c| machine.write(&machine.character(c)?.to_string())),
        "Writes one character.", ["put_char(a)", "a\ntrue."]).iso(),
    row("nl", 0, "nl", Native0(|machine| machine.write("\n")), "Writes a line break.", ["write(a), nl, write(b)", "a\nb\ntrue."]).iso(),
    row("tab", 1, "tab(Count)", Prolog("tab(Expression) :- Count is Expression, '$integer'(Count), Width is max(0, Count), format('~*c', [Width, 32])."),
        "Writes spaces.", ["tab(1 + 1), write(x)", "  x\ntrue."]),
    row("flush_output", 0, "flush_output", Native0(|_| Ok(true)),
        "Accepted; output is sent on without it.", ["write(a), flush_output", "a\ntrue."]).iso(),
    row("format", 1, "format(Template)", Native1(|machine, template| format::format(machine, template, atom::NIL.into())),
        "Writes a template that takes no arguments.", ["format(\"~`-t~9|~n\")", "---------\ntrue."]),
    row("format", 2, "format(Template, Arguments)", Native2(format::format),
        "Writes a template: ~w ~q ~a ~s ~c ~d ~D ~Nf ~Ne ~Nr ~NR ~n ~~, ~* for N, and columns ~t ~| ~+.",
        ["format(\"~w~t~6|~2f ~D~n\", [net, 0d2.675, 1234567])", "net   2.68 1,234,567\ntrue."]),
];

impl Machine {
    pub(super) fn write(&mut self, text: &str) -> Solved {
        self.reserve(text.len())?;
        let start = self.output.len();
        self.output.push_str(text);
        self.track_column(start)
    }

    fn write_term(&mut self, term: Cell, options: WriteOptions) -> Solved {
        let mut output = std::mem::take(&mut self.output);
        let start = output.len();
        let written = self.writer(&self.state.heap).write(&mut output, term, options);
        self.output = output;
        written.and_then(|()| self.track_column(start))
    }

    fn track_column(&mut self, start: usize) -> Solved {
        self.column = format::column_after(self.column, &self.output[start..]);
        Ok(true)
    }
}

fn write_with_options(machine: &mut Machine, term: Cell, list: Cell) -> Solved {
    let mut options = WriteOptions { number_vars: false, ..WriteOptions::PLAIN };
    for option in machine.items(list)? {
        let unknown = || Exception::domain_error(Domain::WriteOption, option);
        if machine.state.heap.subterms(option).any(Cell::is_var) {
            return Err(Formal::Instantiation.into());
        }
        let View::Compound(name, 1) = option.view() else { return Err(unknown()) };
        let value = machine
            .atom_name(machine.state.heap.arg(option, 0))
            .ok()
            .and_then(|word| word.parse().ok());
        *match machine.notation.atoms.name(name) {
            "quoted" => &mut options.quoted,
            "ignore_ops" => &mut options.ignore_ops,
            "numbervars" => &mut options.number_vars,
            _ => return Err(unknown()),
        } = value.ok_or_else(unknown)?;
    }
    machine.write_term(term, options)
}
