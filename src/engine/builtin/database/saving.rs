//! All that has been defined in a session, as texts from which another session is rebuilt.
//!
//! A clause is written with the types of its numbers, so it reads back as the same term whichever
//! mode it was typed in.

use serde::{Deserialize, Serialize};

use super::listing::{indicator_text, own_clauses, write_clause};
use crate::engine::builtin::Access;
use crate::engine::code::ProcedureId;
use crate::engine::database::Origin;
use crate::engine::world::Flag;
use crate::eval::Value;
use crate::number::Number;
use crate::sort::CompactSort;
use crate::syntax::{Operators, WriteOptions};
use crate::term::error::Exception;
use crate::term::{Cell, Extent, Heap, Snapshot};

/// A predicate, a name, a function, an operator or a flag. The playground stores these, so their
/// names in JSON must stay.
#[derive(Clone, PartialEq, Eq, Hash, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum SavedDefinition {
    /// A directive.
    Operator(String),
    Flag(String),
    Predicate {
        indicator: String,
        /// Whether queries can change it, so that its text replaces what a program gives it.
        dynamic: bool,
        /// Its declarations and clauses, in runs that each come from one file or from none.
        parts: Vec<(Option<String>, String)>,
    },
    /// The lines of the calculator that define a name, or a function such as `area/2`.
    Name {
        name: String,
        lines: String,
    },
    /// A query or an expression that leaves the latest value of a variable, or `ans`.
    Answer(String),
    /// The same as lines of the calculator, for a value that is more exact than its digits.
    #[serde(rename = "exact")]
    ExactAnswer(String),
}

/// What a session has that no text gives back.
#[derive(Clone, PartialEq)]
pub enum Loss {
    /// This name, or this predicate, has a value of which only the digits are kept.
    ExactValue(String),
    LatestValue(String),
    GlobalVariables,
}

#[derive(Clone, Default)]
pub struct SavedSession {
    pub definitions: Vec<SavedDefinition>,
    pub losses: Vec<Loss>,
}

fn has_exact_value(term: &Snapshot) -> bool {
    let heap = &term.heap;
    let mut numbers = heap.subterms(term.term()).filter_map(|part| heap.stored_number(part));
    numbers.any(|number| matches!(number.carried_exactly(), Number::Symbolic(_)))
}

impl Access<'_> {
    pub fn save(&mut self) -> Result<SavedSession, Exception> {
        let mut saved = SavedSession::default();
        self.save_operators(&mut saved)?;
        for id in self.world.database.user_procedures(usize::MAX) {
            self.save_predicate(id, &mut saved)?;
        }
        self.save_names(&mut saved)?;
        self.save_answers(&mut saved)?;
        for &flag in Flag::ALL {
            let mut heap = Heap::default();
            let value = self.world.flag(&mut heap, flag);
            let text = format!(
                ":- set_prolog_flag({}, {}).\n",
                flag.name(),
                self.term_text(&heap, value)?
            );
            saved.definitions.push(SavedDefinition::Flag(text));
        }
        if self.world.globals.variables().bytes() > 0 {
            saved.losses.push(Loss::GlobalVariables);
        }
        Ok(saved)
    }

    fn term_text(&self, heap: &Heap, term: Cell) -> Result<String, Exception> {
        self.world.writer(self.store, heap).to_string(term, WriteOptions::QUOTED)
    }

    fn save_operators(&mut self, saved: &mut SavedSession) -> Result<(), Exception> {
        let standard = Operators::standard(&mut self.world.notation.atoms);
        let own = &self.world.notation.operators;
        let mut directives = Vec::new();
        for (name, operator) in own.iter().chain(standard.iter()) {
            let [now, at_first] =
                [own, &standard].map(|it| it.get(name, operator.specifier.fixity()));
            if now != at_first {
                let priority = now.map_or(0, |now| now.priority);
                let specifier = now.unwrap_or(operator).specifier.name();
                let name = self.term_text(&Heap::default(), name.into())?;
                directives.push(format!(":- op({priority}, {specifier}, ({name})).\n"));
            }
        }
        directives.compact_sort();
        directives.dedup();
        saved.definitions.extend(directives.into_iter().map(SavedDefinition::Operator));
        Ok(())
    }

    fn save_predicate(&self, id: ProcedureId, saved: &mut SavedSession) -> Result<(), Exception> {
        let procedure = &self.world.database[id];
        let Some(declared) = procedure.declaration() else { return Ok(()) };
        let indicator = procedure.indicator();
        let name = indicator_text(self, indicator)?;
        let file = |origin: Option<&Origin>| match origin {
            Some(Origin::File(file)) => Some(file.to_string()),
            _ => None,
        };
        // The first clause of a tabled predicate is the one that its declaration has made.
        let is_tabled = self.is_tabled(indicator);
        let mut declarations = String::new();
        for (is_declared, directive) in [(is_tabled, "table"), (declared.dynamic, "dynamic")] {
            if is_declared {
                declarations += &format!(":- {directive}({name}).\n");
            }
        }
        let mut parts = vec![(file(Some(&declared.owner)), declarations)];
        for position in own_clauses(self, id).skip(usize::from(is_tabled)) {
            let source = file(procedure.clauses().origin(position));
            let (_, text) = match parts.last_mut() {
                Some(run) if run.0 == source => run,
                _ => parts.push_mut((source, String::new())),
            };
            let clause = procedure.clause(position);
            write_clause(self, &clause, true, text)?;
            let loss = Loss::ExactValue(name.clone());
            if has_exact_value(&clause.term) && saved.losses.last() != Some(&loss) {
                saved.losses.push(loss);
            }
        }
        parts.retain(|(_, text)| !text.is_empty());
        if !parts.is_empty() {
            saved.definitions.push(SavedDefinition::Predicate {
                indicator: name,
                dynamic: declared.dynamic,
                parts,
            });
        }
        Ok(())
    }

    fn save_names(&self, saved: &mut SavedSession) -> Result<(), Exception> {
        let names = &self.world.environment.names;
        for (name, named) in names.values() {
            let name = self.world.notation.atoms.name(name);
            let (text, is_exact) = named.definition(self.cx(), name)?;
            saved.definitions.push(SavedDefinition::Name { name: name.into(), lines: text });
            if !is_exact {
                saved.losses.push(Loss::ExactValue(name.into()));
            }
        }
        for (function, named) in names.functions() {
            if self.world.is_named(function) {
                let name = indicator_text(self, function)?;
                saved.definitions.push(SavedDefinition::Name { name, lines: named.text.clone() });
            }
        }
        Ok(())
    }

    fn save_answers(&self, saved: &mut SavedSession) -> Result<(), Exception> {
        const MAX_BYTES: usize = 16 << 10;
        let with_types =
            WriteOptions { keeps_types: true, operand_of: Some(699), ..WriteOptions::QUOTED };
        let written = |heap, term| self.world.writer(self.store, heap).to_string(term, with_types);
        for (name, value) in self.world.history.oldest_first() {
            let (heap, term) = (&value.heap, value.term());
            if !name.starts_with(char::is_uppercase) || heap.subterms(term).any(Cell::is_var) {
                continue;
            }
            let definition = if heap.bytes() > MAX_BYTES
                || !matches!(heap.extent(term), Extent::Finite(..MAX_BYTES))
            {
                None
            } else if has_exact_value(value) {
                self.world
                    .variable_definition(self.store, name, heap, term)?
                    .map(SavedDefinition::ExactAnswer)
            } else {
                Some(SavedDefinition::Answer(format!("{name} = {} .\n", written(heap, term)?)))
            };
            match definition {
                Some(definition) => saved.definitions.push(definition),
                None => saved.losses.push(Loss::LatestValue(name.into())),
            }
        }
        let mut heap = Heap::default();
        match self.world.environment.names.ans() {
            Some(ans) if ans.unrounded().boxed_bytes() > MAX_BYTES => {
                saved.losses.push(Loss::LatestValue("ans".into()))
            }
            Some(ans) if ans.carried_exactly().is_symbolic() => {
                let (lines, _) = Value::Number(ans.clone()).definition(self.cx(), "")?;
                saved.definitions.push(SavedDefinition::ExactAnswer(lines));
            }
            Some(ans) => {
                let term = heap.number(ans.clone());
                saved.definitions.push(SavedDefinition::Answer(written(&heap, term)? + ".\n"));
            }
            None => {}
        }
        Ok(())
    }
}
