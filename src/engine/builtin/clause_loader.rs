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
    pub(super) fn read_clauses(&self, notation: &mut Notation) -> Result<Vec<ReadTerm>, Exception> {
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
