//! `listing/0,1`: clauses as a program that reads back.

use crate::engine::builtin::{Access, GoalResult};
use crate::engine::code::ProcedureId;
use crate::number::FractionLiterals;
use crate::syntax::{ReadTerm, VariableNames, WriteOptions, Writer, is_symbol, letter_name};
use crate::term::error::{Cause, Exception, Formal, Object};
use crate::term::{Cell, Heap, Indicator, Snapshot, atom};

/// Control constructs nested deeper than this are written on one line.
const MAX_INDENT: usize = 16;

pub fn all(access: &mut Access) -> GoalResult {
    let procedures = access.world.database.user_procedures(usize::MAX);
    list(access, procedures)
}

pub fn some(access: &mut Access, wanted: Cell) -> GoalResult {
    let exact =
        wanted.as_atom().is_none().then(|| access.predicate_indicator(wanted)).transpose()?;
    let is_wanted =
        |found: Indicator| exact.map_or(wanted == found.name.into(), |exact| exact == found);
    let mut procedures = access.world.database.user_procedures(usize::MAX);
    procedures.retain(|&id| is_wanted(access.world.database[id].indicator()));
    if procedures.is_empty() {
        let missing = Exception::from(Formal::Existence(Object::Procedure, wanted.into()));
        return Err(missing.because(Cause::NothingToList));
    }
    list(access, procedures)
}

/// `portray_clause/1`.
pub fn one(access: &mut Access, term: Cell) -> GoalResult {
    access.world.reserve_for_code(access.store, &access.store.heap, term)?;
    let read = ReadTerm { term: Snapshot::of(&access.store.heap, term), ..ReadTerm::default() };
    let writer = access.world.writer(access.store, &read.term.heap);
    let mut out = String::new();
    Listing { writer, names: &variable_names(&read), out: &mut out }.clause(read.term.term())?;
    access.write(&out)
}

fn list(access: &mut Access, procedures: Vec<ProcedureId>) -> GoalResult {
    let mut out = String::new();
    for procedure in procedures.into_iter().map(|id| &access.world.database[id]) {
        if procedure.declaration().is_some_and(|declared| declared.dynamic) {
            let mut heap = Heap::default();
            let indicator = heap.indicator(procedure.indicator());
            out += &format!(
                ":- dynamic {}.\n\n",
                access
                    .world
                    .writer(access.store, &heap)
                    .to_string(indicator, WriteOptions::QUOTED)?
            );
        }
        for read in procedure.clauses().positions().map(|position| procedure.clause(position)) {
            let writer = access.world.writer(access.store, &read.term.heap);
            let names = &variable_names(&read);
            Listing { writer, names, out: &mut out }.clause(read.term.term())?;
            access.reserve(2 * out.len())?;
        }
        if !procedure.clauses().is_empty() {
            out.push('\n');
        }
    }
    access.write(&out)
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
            keeps_types: self.writer.cx.fraction_literals == FractionLiterals::Float,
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
