//! `listing/0,1`: clauses, names and functions, as a program that reads back.

use crate::engine::builtin::{Access, GoalResult};
use crate::engine::code::ProcedureId;
use crate::engine::database::Position;
use crate::number::FractionLiterals;
use crate::syntax::{ReadTerm, VariableNames, WriteOptions, Writer, is_symbol, letter_name};
use crate::term::error::{Cause, Exception, Formal, Object};
use crate::term::{Atom, Cell, Heap, Indicator, Snapshot, atom};

/// Control constructs nested deeper than this are written on one line.
const MAX_INDENT: usize = 16;

pub fn all(access: &mut Access) -> GoalResult {
    let text = listed(access, |_, _| true)?;
    access.write(&text)
}

pub fn some(access: &mut Access, wanted: Cell) -> GoalResult {
    let exact =
        wanted.as_atom().is_none().then(|| access.predicate_indicator(wanted)).transpose()?;
    let is_wanted = |name: Atom, arities: &[usize]| match exact {
        Some(exact) => exact.name == name && arities.contains(&exact.arity),
        None => wanted == name.into(),
    };
    let text = listed(access, is_wanted)?;
    let mut procedures = access.world.database.user_procedures(usize::MAX).into_iter();
    let is_declared = procedures.any(|id| {
        let found = access.world.database[id].indicator();
        is_wanted(found.name, &[found.arity])
    });
    if text.is_empty() && !is_declared {
        let missing = Exception::from(Formal::Existence(Object::Procedure, wanted.into()));
        return Err(missing.because(Cause::NothingToList));
    }
    access.write(&text)
}

/// `portray_clause/1`.
pub fn one(access: &mut Access, term: Cell) -> GoalResult {
    access.world.reserve_for_code(access.store, &access.store.heap, term)?;
    let read = ReadTerm { term: Snapshot::of(&access.store.heap, term), ..ReadTerm::default() };
    let keeps_types = access.cx().fraction_literals == FractionLiterals::Float;
    let mut out = String::new();
    write_clause(access, &read, keeps_types, &mut out)?;
    access.write(&out)
}

/// The predicates, and then the calculator's names and functions, that are wanted under any of their
/// arities.
fn listed(
    access: &Access,
    is_wanted: impl Fn(Atom, &[usize]) -> bool,
) -> Result<String, Exception> {
    let world = &*access.world;
    let keeps_types = access.cx().fraction_literals == FractionLiterals::Float;
    let mut out = String::new();
    for id in world.database.user_procedures(usize::MAX) {
        let procedure = &world.database[id];
        let indicator = procedure.indicator();
        if !is_wanted(indicator.name, &[indicator.arity]) {
            continue;
        }
        if procedure.declaration().is_some_and(|declared| declared.dynamic) {
            out += &format!(":- dynamic {}.\n\n", indicator_text(access, indicator)?);
        }
        let start = out.len();
        for position in own_clauses(access, id) {
            write_clause(access, &procedure.clause(position), keeps_types, &mut out)?;
        }
        if out.len() > start {
            out.push('\n');
        }
    }
    let names = &world.environment.names;
    for (name, named) in names.values().into_iter().filter(|&(name, _)| is_wanted(name, &[0])) {
        access.reserve(2 * out.len() + 8 * named.value.bytes())?;
        out += &named.definition(access.cx(), world.notation.atoms.name(name))?.0;
    }
    for (function, named) in names.functions() {
        if is_wanted(function.name, &[function.arity, function.arity + 1])
            && world.is_named(function)
        {
            out += &named.text;
        }
    }
    Ok(out)
}

/// The clauses of a predicate, but for one that is a function of the calculator.
pub(super) fn own_clauses<'a>(
    access: &'a Access,
    id: ProcedureId,
) -> impl Iterator<Item = Position> + 'a {
    let procedure = &access.world.database[id];
    let indicator = procedure.indicator();
    let function = access.world.environment.names.function_of_predicate(indicator);
    let is_function = function.is_some_and(|function| access.world.is_named(function));
    procedure.clauses().positions().skip(usize::from(is_function))
}

pub(super) fn indicator_text(access: &Access, indicator: Indicator) -> Result<String, Exception> {
    let mut heap = Heap::default();
    let term = heap.indicator(indicator);
    access.world.writer(access.store, &heap).to_string(term, WriteOptions::QUOTED)
}

pub(super) fn write_clause(
    access: &Access,
    read: &ReadTerm,
    keeps_types: bool,
    out: &mut String,
) -> Result<(), Exception> {
    let writer = access.world.writer(access.store, &read.term.heap);
    Listing { writer, names: &variable_names(read), keeps_types, out }.clause(read.term.term())?;
    access.reserve(2 * out.len())
}

/// The names that the clause was written with, or else letters; `_` for a single occurrence.
fn variable_names(read: &ReadTerm) -> VariableNames {
    let heap = &read.term.heap;
    let clause = read.term.term();
    let source_map = &read.source_map;
    // A part that the clause shares is written, and so counted, each time.
    let mut pending = vec![clause];
    let mut occurrences = rustc_hash::FxHashMap::<Cell, usize>::default();
    while let Some(term) = pending.pop() {
        pending.extend(heap.args(term));
        if term.is_var() {
            *occurrences.entry(term).or_default() += 1;
        }
    }
    let mut letters = (0..).map(|index| {
        if source_map.variables.is_empty() { letter_name(index) } else { format!("_{index}") }
    });
    let name = |var: Cell| {
        (
            var,
            (occurrences[&var] > 1).then(|| letters.next()).flatten().unwrap_or_else(|| "_".into()),
        )
    };
    let mut names: VariableNames = heap.variables(clause).into_iter().map(name).collect();
    let written = source_map.variables.iter();
    names.extend(written.map(|variable| {
        (Cell::var(variable.address), source_map.excerpt.slice(variable.name).into())
    }));
    names
}

struct Listing<'a> {
    writer: Writer<'a>,
    names: &'a VariableNames,
    keeps_types: bool,
    out: &'a mut String,
}

impl Listing<'_> {
    fn clause(&mut self, clause: Cell) -> Result<(), Exception> {
        let [head, body] = self.writer.heap.head_and_body(clause);
        self.term(head)?;
        if body != atom::TRUE.into() {
            self.out.push_str(" :-");
            self.new_line(1);
            self.goals(body, 1)?;
        }
        self.out.push_str(if self.out.ends_with(is_symbol) { " .\n" } else { ".\n" });
        Ok(())
    }

    fn term(&mut self, term: Cell) -> Result<(), Exception> {
        let options = WriteOptions {
            spacious: true,
            number_vars: false,
            operand_of: Some(999),
            names: Some(self.names),
            keeps_types: self.keeps_types,
            ..WriteOptions::QUOTED
        };
        self.writer.write(self.out, term, options)
    }

    fn new_line(&mut self, indent: usize) {
        self.out.push('\n');
        self.out.push_str(&"    ".repeat(indent));
    }

    fn goals(&mut self, mut goals: Cell, indent: usize) -> Result<(), Exception> {
        while let Some([first, rest]) = self.writer.heap.unpack(goals, atom::COMMA) {
            self.goal(first, indent)?;
            self.out.push(',');
            self.new_line(indent);
            goals = rest;
        }
        self.goal(goals, indent)
    }

    fn goal(&mut self, mut goal: Cell, indent: usize) -> Result<(), Exception> {
        let heap = self.writer.heap;
        if indent > MAX_INDENT || !(goal.is(atom::SEMICOLON, 2) || goal.is(atom::ARROW, 2)) {
            return self.term(goal);
        }
        self.out.push_str("(   ");
        while let Some([branch, rest]) = heap.unpack(goal, atom::SEMICOLON) {
            self.branch(branch, indent)?;
            self.out.push_str(";   ");
            goal = rest;
        }
        self.branch(goal, indent)?;
        self.out.push(')');
        Ok(())
    }

    fn branch(&mut self, mut branch: Cell, indent: usize) -> Result<(), Exception> {
        if let Some([condition, then]) = self.writer.heap.unpack(branch, atom::ARROW) {
            self.goals(condition, indent + 1)?;
            self.new_line(indent);
            self.out.push_str("->  ");
            branch = then;
        }
        self.goals(branch, indent + 1)?;
        self.new_line(indent);
        Ok(())
    }
}
