//! Reads the clauses of a family of built-ins, when one of them is first called.

use std::sync::Arc;

use super::checks::callable;
use super::{PredicateFamily, translate_rule};
use crate::engine::database::{NewClause, Origin, Space};
use crate::engine::world::World;
use crate::number::Context;
use crate::syntax::{FinalStop, Next, Notation, ReadTerm, Reader};
use crate::term::atom;
use crate::term::error::{Cause, Exception, Formal};

impl PredicateFamily {
    fn read_clauses(&self, notation: &mut Notation) -> Result<Vec<ReadTerm>, Exception> {
        notation.as_standard(|notation| {
            let mut reader = Reader::new(self.title, self.clauses.as_bytes(), FinalStop::Required);
            let cx = Context::default();
            let mut clauses = Vec::new();
            let mut read = ReadTerm::default();
            loop {
                match reader.next(notation, &cx, &mut read, &mut || {}).unwrap_or(Next::End) {
                    // The clause is stored without its source text, so that an error in it points
                    // at the user's call.
                    Next::Term => {
                        if read.term.term().is(atom::GRAMMAR_RULE, 2) {
                            translate_rule(&mut read, &notation.atoms)?;
                        }
                        clauses.push(ReadTerm { term: read.term.clone(), ..ReadTerm::default() })
                    }
                    Next::Unreadable(error) => {
                        let (line, column) = read.source_map.excerpt.position(error.span);
                        let file = self.title.into();
                        let cause = Cause::Syntax { file, line, column, fault: error.fault.name() };
                        return Err(Exception::from(Formal::from(error.fault)).because(cause));
                    }
                    Next::End => return Ok(clauses),
                }
            }
        })
    }

    pub fn load(&self, world: &mut World) -> Result<(), Exception> {
        for read in self.read_clauses(&mut world.notation)?.into_iter().map(Arc::new) {
            let [head, _] = read.term.heap.head_and_body(read.term.term());
            let id = world.database.resolve(callable(head)?, Space::System);
            world.database.declare(id, &Origin::Interactive);
            world.database.add(
                id,
                &read.term.heap,
                head,
                NewClause { rule: Some(read.clone()), ..NewClause::default() },
            );
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use rustc_hash::FxHashMap;

    use super::super::{Definition, FAMILIES, find};
    use super::*;
    use crate::engine::compile::Inline;
    use crate::term::{Cell, Heap, Indicator};

    /// The predicates that a body calls by name.
    fn called(heap: &Heap, goal: Cell, found: &mut Vec<Indicator>) {
        match Inline::of_goal(goal) {
            Some(Inline::Catch) => {
                for inner in heap.args(goal).step_by(2) {
                    called(heap, inner, found);
                }
            }
            Some(inline) if inline.is_control() => {
                for inner in heap.args(goal) {
                    called(heap, inner, found);
                }
            }
            Some(_) => {}
            None => found.extend(goal.indicator()),
        }
    }

    #[test]
    fn every_file_reads_defines_its_rows_and_calls_only_what_exists() {
        let mut notation = Notation::default();
        // The index of the family that has each predicate's clauses.
        let mut homes: FxHashMap<Indicator, usize> = FxHashMap::default();
        for (index, family) in FAMILIES.iter().enumerate() {
            let mut calls = Vec::new();
            for read in family.read_clauses(&mut notation).unwrap() {
                let [head, body] = read.term.heap.head_and_body(read.term.term());
                let earlier = homes.insert(head.indicator().unwrap(), index);
                assert!(earlier.is_none_or(|earlier| earlier == index), "{}", family.title);
                called(&read.term.heap, body, &mut calls);
            }
            for row in family.rows.iter().filter(|row| matches!(row.definition, Definition::Prolog))
            {
                for arity in row.arities.clone() {
                    let indicator = Indicator::new(notation.atoms.intern(row.name), arity);
                    assert_eq!(homes.get(&indicator), Some(&index), "{}/{arity}", row.name);
                }
            }
            for goal in calls {
                let name = notation.atoms.name(goal.name);
                let exists = homes.get(&goal) == Some(&index)
                    || find(name, goal.arity, Space::System).is_some();
                assert!(exists, "{} calls {name}/{}", family.title, goal.arity);
            }
        }
    }

    #[test]
    fn every_native_takes_the_arguments_of_its_row() {
        for row in FAMILIES.iter().flat_map(|family| family.rows) {
            let arity = match row.definition {
                Definition::Native0(_) => 0,
                Definition::Native1(_) => 1,
                Definition::Native2(_) | Definition::Search(_) => 2,
                Definition::Native3(_) | Definition::Count => 3,
                Definition::Native4(_) => 4,
                Definition::Inline | Definition::Prolog => continue,
            };
            assert_eq!(row.arities, arity..=arity, "{}", row.name);
        }
    }
}
