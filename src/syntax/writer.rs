//! Terms to text. With quoting on, what is written reads back as the same term.

use rustc_hash::{FxHashMap, FxHashSet};

use super::chars::{is_alphanumeric, is_symbol, starts_name};
use super::{Fixity, Grammar, Notation, Operator, quoted};
use crate::number::{Context, Exact, Kind, Number, display, symbolic, text};
use crate::term::error::Exception;
use crate::term::{Atom, Cell, Extent, Heap, View, atom};

/// Names for variables, and for the compounds at which a cyclic term closes.
pub type VariableNames = FxHashMap<Cell, String>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct NumberStyle {
    pub places: Option<usize>,
    /// Of integers: 2, 8, 10 or 16.
    pub base: u8,
}

impl NumberStyle {
    pub const LITERAL: Self = NumberStyle { places: None, base: 10 };
}

#[derive(Clone, Copy)]
pub struct WriteOptions<'a> {
    pub quoted: bool,
    pub ignore_ops: bool,
    /// Writes `'$VAR'(0)` as `A`.
    pub number_vars: bool,
    /// Spaces after commas and around most operators, for people to read.
    pub spacious: bool,
    /// Brackets the term unless it can be an operand of this priority.
    pub operand_of: Option<u16>,
    /// With names, a cyclic term is written up to where it closes; without, it is an error.
    pub names: Option<&'a VariableNames>,
    /// Stops with `…` after about this many bytes, and so never fails.
    pub brief: Option<usize>,
    /// Whether numbers are shown in the notation's style for answers.
    pub is_answer: bool,
    /// Writes `0d` and `0f` whatever the flag `plain_numbers` says, so that numbers read back.
    pub keeps_types: bool,
}

impl WriteOptions<'_> {
    pub const PLAIN: Self = WriteOptions {
        quoted: false,
        ignore_ops: false,
        number_vars: true,
        spacious: false,
        operand_of: None,
        names: None,
        brief: None,
        is_answer: false,
        keeps_types: false,
    };
    pub const QUOTED: Self = WriteOptions { quoted: true, ..Self::PLAIN };
    pub const CANONICAL: Self =
        WriteOptions { ignore_ops: true, number_vars: false, keeps_types: true, ..Self::QUOTED };
}

/// `A` to `Z`, then `A1` and so on.
pub fn letter_name(index: usize) -> String {
    let letter = char::from(b'A' + (index % 26) as u8);
    if index < 26 { letter.into() } else { format!("{letter}{}", index / 26) }
}

#[derive(Clone, Copy)]
pub struct Writer<'a> {
    pub heap: &'a Heap,
    pub notation: &'a Notation,
    pub cx: &'a Context,
    /// The bytes that the text may take.
    pub free_bytes: usize,
    /// Whether the operators of constraints count, though no program has declared them.
    pub has_constraint_operators: bool,
}

enum WriteTask {
    Argument(Cell),
    Operand(Cell, u16),
    Bracketed(Cell),
    /// A compound's arguments from this index on.
    Arguments(Cell, usize),
    ListTail(Cell),
    Infix(Atom, Operator),
    Atom(Atom),
    Text(&'static str),
}

struct WriteState<'a> {
    writer: Writer<'a>,
    options: WriteOptions<'a>,
    out: &'a mut String,
    start: usize,
    tasks: Vec<WriteTask>,
    after_prefix_operator: bool,
    /// The compounds at which a cycle closes, and those of them already entered.
    cycles: FxHashSet<usize>,
    entered: FxHashSet<usize>,
}

impl<'a> Writer<'a> {
    /// Appends `term` to `out`, which an error leaves as it was.
    pub fn write(
        self,
        out: &'a mut String,
        term: Cell,
        options: WriteOptions<'a>,
    ) -> Result<(), Exception> {
        let term = self.heap.deref(term);
        let cycles = match options.brief.is_none().then(|| self.heap.extent(term)) {
            Some(Extent::Finite(nodes)) if nodes > self.free_bytes => {
                return Err(Exception::out_of_memory());
            }
            Some(Extent::Cyclic(cycles)) if options.names.is_some() => cycles,
            Some(Extent::Cyclic(_)) => return Err(Exception::cyclic()),
            _ => FxHashSet::default(),
        };
        let start = out.len();
        let entered = FxHashSet::default();
        let mut writing = WriteState {
            writer: self,
            options,
            out,
            start,
            tasks: Vec::new(),
            after_prefix_operator: false,
            cycles,
            entered,
        };
        writing.run(term).inspect_err(|_| writing.out.truncate(start))
    }

    /// Whether a dereferenced term needs brackets to be an operand of this priority.
    pub fn needs_brackets(self, term: Cell, priority: u16) -> bool {
        match term.as_atom() {
            Some(name) => name != atom::COMMA && self.notation.operators.contains(name),
            None => self.operator_of(term).is_some_and(|operator| operator.priority > priority),
        }
    }

    /// The operator by which a term can be written, if any.
    fn operator_of(self, term: Cell) -> Option<Operator> {
        let operators = &self.notation.operators;
        match term.view() {
            _ if term.is(atom::DOT, 2) => None,
            View::Compound(name, 2) => operators.get(name, Fixity::Infix).or_else(|| {
                let spelled =
                    self.has_constraint_operators.then(|| self.notation.atoms.name(name))?;
                Operator::of_constraints(spelled, Fixity::Infix)
            }),
            View::Compound(name, 1) => {
                operators.get(name, Fixity::Postfix).or_else(|| operators.get(name, Fixity::Prefix))
            }
            _ => None,
        }
    }

    pub fn to_string(self, term: Cell, options: WriteOptions) -> Result<String, Exception> {
        let mut out = String::new();
        self.write(&mut out, term, options).map(|()| out)
    }
}

fn needs_quotes(name: &str) -> bool {
    match name.chars().next() {
        _ if matches!(name, "[]" | "{}" | "!" | ";") => false,
        Some(first) if starts_name(first) => !name.chars().all(is_alphanumeric),
        Some(_) => name == "." || name.starts_with("/*") || !name.chars().all(is_symbol),
        None => true,
    }
}

impl WriteState<'_> {
    fn run(&mut self, term: Cell) -> Result<(), Exception> {
        let operand_of = self.options.operand_of;
        self.term(term, operand_of.unwrap_or(1200), operand_of.is_some())?;
        while let Some(task) = self.tasks.pop() {
            let written = self.out.len() - self.start;
            match self.options.brief {
                Some(most) if written > most || self.tasks.len() > 4 * most => {
                    self.tasks.push(task);
                    break;
                }
                None if written + size_of_val(&self.tasks[..]) > self.writer.free_bytes => {
                    return Err(Exception::out_of_memory());
                }
                None => self.writer.cx.signal.check()?,
                Some(_) => {}
            }
            self.perform(task)?;
        }
        if let Some(most) = self.options.brief
            && (!self.tasks.is_empty() || self.out.len() - self.start > 2 * most)
        {
            self.out.truncate(self.out.floor_char_boundary(self.start + most));
            self.out.push('…');
        }
        Ok(())
    }

    fn perform(&mut self, task: WriteTask) -> Result<(), Exception> {
        let heap = self.writer.heap;
        match task {
            WriteTask::Argument(term) => return self.term(term, 999, false),
            WriteTask::Operand(term, priority) => return self.term(term, priority, true),
            WriteTask::Bracketed(term) => {
                self.token("(");
                self.tasks.push(WriteTask::Text(")"));
                return self.term(term, 1200, false);
            }
            WriteTask::Arguments(compound, index) if index == compound.arity() => self.token(")"),
            WriteTask::Arguments(compound, index) => {
                self.comma();
                self.tasks.extend([
                    WriteTask::Arguments(compound, index + 1),
                    WriteTask::Argument(heap.arg(compound, index)),
                ]);
            }
            WriteTask::ListTail(tail) => match heap.unpack(tail, atom::DOT) {
                Some([item, rest]) if !self.cycles.contains(&tail.address()) => {
                    self.comma();
                    self.tasks.extend([WriteTask::ListTail(rest), WriteTask::Argument(item)]);
                }
                _ if tail == atom::NIL.into() => self.token("]"),
                _ => self.tasks.extend([
                    WriteTask::Text("]"),
                    WriteTask::Argument(tail),
                    WriteTask::Text("|"),
                ]),
            },
            WriteTask::Infix(name, operator) => self.infix(name, operator),
            WriteTask::Atom(name) => self.atom(name),
            WriteTask::Text(text) => self.token(text),
        }
        Ok(())
    }

    /// Puts a space where the next token would otherwise join the one before it.
    fn separate(&mut self, next: char) {
        let after_prefix_operator = std::mem::take(&mut self.after_prefix_operator);
        let Some(last) = self.out[self.start..].chars().next_back() else { return };
        if (is_alphanumeric(last) && is_alphanumeric(next))
            || (is_symbol(last) && is_symbol(next))
            || (next == '\'' && (last == '\'' || last.is_ascii_digit()))
            || (next == '(' && after_prefix_operator && last != ' ')
        {
            self.out.push(' ');
        }
    }

    fn token(&mut self, text: &str) {
        if let Some(first) = text.chars().next() {
            self.separate(first);
            self.out.push_str(text);
        }
    }

    fn comma(&mut self) {
        self.out.push_str(if self.options.spacious { ", " } else { "," });
    }

    fn atom(&mut self, atom: Atom) {
        let name = self.writer.notation.atoms.name(atom);
        if self.options.quoted && needs_quotes(name) {
            self.separate('\'');
            quoted::write(self.out, name, '\'');
        } else {
            self.token(name);
        }
    }

    fn infix(&mut self, name: Atom, operator: Operator) {
        let is_word = self.writer.notation.atoms.name(name).starts_with(is_alphanumeric);
        let spaced = self.options.spacious && (is_word || operator.priority >= 700);
        match name {
            atom::COMMA => return self.comma(),
            atom::BAR => return self.token("|"),
            _ if spaced => self.out.push(' '),
            _ => {}
        }
        self.atom(name);
        if spaced || is_word {
            self.out.push(' ');
        }
    }

    fn number(&mut self, number: &Number) -> Result<(), Exception> {
        const BRIEF_BYTES: usize = 4096;
        let cx = self.writer.cx;
        let style = if self.options.is_answer {
            self.writer.notation.answers
        } else {
            NumberStyle::LITERAL
        };
        match number.shown() {
            // A brief text is for a message, which must not wait for a proof.
            Number::Symbolic(value) if self.options.brief.is_some() => {
                match value.to_precision(&Context { is_preview: true, ..cx.clone() }) {
                    Ok(shown) => self.literal(shown.to_string()),
                    Err(_) => self.token("<undecided>"),
                }
            }
            shown if self.options.brief.is_some() && shown.boxed_bytes() > BRIEF_BYTES => {
                self.token(&format!(
                    "<{} near 10^{:.0}>",
                    shown.kind().name(),
                    Exact::from(shown).log10()
                ));
            }
            shown if self.options.brief.is_some() => self.literal(shown.to_string()),
            shown if style.base != 10 && shown.kind() == Kind::Integer => {
                self.token(&text::in_base(cx, shown.integer()?.into_owned(), style.base)?)
            }
            shown if let Some(places) = style.places => {
                let digits = display::fixed(cx, number.unrounded(), places)?;
                self.literal(text::with_type_prefix(shown.kind(), &digits));
            }
            Number::Int(n) => {
                cx.check_digits(number)?;
                self.token(itoa::Buffer::new().format(*n));
            }
            shown => self.literal(text::literal(cx, shown)?),
        }
        Ok(())
    }

    fn literal(&mut self, mut text: String) {
        let start = usize::from(text.starts_with('-'));
        let is_plain = self.writer.notation.plain_numbers && !self.options.keeps_types;
        if is_plain && matches!(text.get(start..start + 2), Some("0d" | "0f")) {
            text.replace_range(start..start + 2, "");
        }
        self.token(&text);
    }

    fn name_of(&self, cell: Cell) -> Option<String> {
        self.options.names?.get(&cell).cloned()
    }

    fn term(&mut self, term: Cell, priority: u16, is_operand: bool) -> Result<(), Exception> {
        match term.view() {
            View::Var(address) => {
                self.token(&self.name_of(term).unwrap_or_else(|| format!("_G{address}")))
            }
            View::Number => {
                return self.writer.heap.stored_number(term).map_or(Ok(()), |n| self.number(&n));
            }
            View::Atom(_) if is_operand && self.writer.needs_brackets(term, priority) => {
                self.tasks.push(WriteTask::Bracketed(term));
            }
            View::Atom(name)
                if self.options.brief.is_none()
                    && self.writer.notation.atoms.name(name).len() > self.writer.free_bytes =>
            {
                return Err(Exception::out_of_memory());
            }
            View::Atom(name) => self.atom(name),
            // The wrapper of a value from outside is the session's own, and no part of what the user wrote.
            View::Compound(atom::GIVEN, 1) => {
                return self.term(self.writer.heap.arg(term, 0), priority, is_operand);
            }
            View::Compound(atom::CAPTURED, 2)
                if self.cycles.is_empty() && self.options.brief.is_none() =>
            {
                self.tasks.push(WriteTask::Operand(self.writer.heap.arg(term, 1), priority));
            }
            View::Compound(..) if self.entered.contains(&term.address()) => {
                self.token(&self.name_of(term).unwrap_or_else(|| "...".into()));
            }
            View::Compound(name, _) => match self.operator_of(term) {
                Some(operator) if operator.priority > priority => {
                    self.tasks.push(WriteTask::Bracketed(term))
                }
                operator => {
                    if self.cycles.contains(&term.address()) {
                        self.entered.insert(term.address());
                    }
                    match operator {
                        Some(operator) => self.operation(term, name, operator)?,
                        None => self.compound(term, name),
                    }
                }
            },
        }
        Ok(())
    }

    fn operator_of(&self, term: Cell) -> Option<Operator> {
        if self.options.ignore_ops { None } else { self.writer.operator_of(term) }
    }

    fn is_negative_number(&self, term: Cell) -> Result<bool, Exception> {
        Ok(match self.writer.heap.as_number(term) {
            Some(Number::Symbolic(_)) if self.options.brief.is_some() => false,
            Some(number) => symbolic::as_shown(self.writer.cx, number)?.is_negative(),
            None => false,
        })
    }

    fn operation(&mut self, term: Cell, name: Atom, operator: Operator) -> Result<(), Exception> {
        let heap = self.writer.heap;
        let first = heap.arg(term, 0);
        let inner = self.operator_of(first);
        let inner_fixity = inner.map(|inner| inner.specifier.fixity());
        if operator.specifier.fixity() == Fixity::Prefix {
            // After a minus, a leading number would read back as a negative literal.
            let may_lead_with_number = (first.is_number() && !self.is_negative_number(first)?)
                || matches!(inner_fixity, Some(Fixity::Infix | Fixity::Postfix));
            self.atom(name);
            self.after_prefix_operator = true;
            let operand = WriteTask::Operand(first, operator.right());
            let may_join = name == atom::MINUS && may_lead_with_number;
            if !may_join {
                self.tasks.push(operand);
            } else if first.is_number() && !self.writer.cx.rules().joins_sign_across_layout {
                self.tasks.extend([operand, WriteTask::Text(" ")]);
            } else {
                self.tasks.push(WriteTask::Bracketed(first));
            }
            return Ok(());
        }
        match operator.specifier.fixity() {
            Fixity::Infix => self.tasks.extend([
                WriteTask::Operand(heap.arg(term, 1), operator.right()),
                WriteTask::Infix(name, operator),
            ]),
            _ => self.tasks.push(WriteTask::Atom(name)),
        }
        // A left operand that is open to the right would take this operator for its own.
        let captures = inner.is_some_and(|inner| inner.right() >= operator.priority);
        // On paper, `-2^2` would read back as the negation of a square.
        let loses_its_sign = self.writer.notation.grammar == Grammar::Paper
            && matches!(self.writer.notation.atoms.name(name), "^" | "**")
            && self.is_negative_number(first)?;
        self.tasks.push(if captures || loses_its_sign {
            WriteTask::Bracketed(first)
        } else {
            WriteTask::Operand(first, operator.left())
        });
        Ok(())
    }

    fn compound(&mut self, term: Cell, name: Atom) {
        let heap = self.writer.heap;
        let first = heap.arg(term, 0);
        let numbered = first.as_int().and_then(|n| usize::try_from(n).ok());
        match (name, term.arity(), numbered) {
            _ if let Some(text) = heap.as_string(term) => {
                if self.options.quoted {
                    quoted::write(self.out, self.writer.notation.atoms.name(text), '"')
                } else {
                    self.token(self.writer.notation.atoms.name(text))
                }
            }
            (atom::NUMBERED_VAR, 1, Some(index)) if self.options.number_vars => {
                self.token(&letter_name(index))
            }
            (atom::DOT, 2, _)
                if !self.options.ignore_ops || self.writer.cx.rules().always_brackets_lists =>
            {
                self.token("[");
                self.tasks
                    .extend([WriteTask::ListTail(heap.arg(term, 1)), WriteTask::Argument(first)]);
            }
            (atom::CURLY, 1, _) if !self.options.ignore_ops => {
                self.token("{");
                let inside = if first.is_compound() {
                    WriteTask::Operand(first, 1200)
                } else {
                    WriteTask::Argument(first)
                };
                self.tasks.extend([WriteTask::Text("}"), inside]);
            }
            _ => {
                self.atom(name);
                self.out.push('(');
                self.tasks.extend([WriteTask::Arguments(term, 1), WriteTask::Argument(first)]);
            }
        }
    }
}
