//! Values that a query does not compute: those given from outside, and those of earlier answers.

use crate::engine::{Engine, ExternalValue};
use crate::session::answering::Answerer;
use crate::session::wording::Diagnostic;
use crate::syntax::{ReadTerm, parse_number};
use crate::term::error::{Formal, Object};
use crate::term::{Cell, Heap, atom};

/// The names that `--let` has bound.
#[derive(Default)]
pub struct ExternalValues(Vec<(String, ExternalValue)>);

/// The number that a text spells, or else the text. The calculator also reads `7%`.
pub fn external_value(engine: &Engine, text: &str) -> ExternalValue {
    let spelled = match text.trim().strip_suffix('%') {
        Some(percentage) if engine.is_calculator() => format!("{}e-2", percentage.trim_end()),
        _ => text.trim().into(),
    };
    parse_number(&spelled, engine.lexer())
        .map_or_else(|_| ExternalValue::Text(text.into()), ExternalValue::Number)
}

fn as_term(engine: &mut Engine, heap: &mut Heap, value: &ExternalValue) -> Cell {
    match value {
        ExternalValue::Number(number) => heap.number(number.clone()),
        ExternalValue::Text(text) => engine.intern(text).into(),
    }
}

impl ExternalValues {
    fn get(&self, name: &str) -> Option<&ExternalValue> {
        self.0.iter().find(|(own, _)| own == name).map(|(_, value)| value)
    }

    pub fn set(&mut self, engine: &mut Engine, name: &str, value: ExternalValue) {
        let mut heap = Heap::default();
        let term = as_term(engine, &mut heap, &value);
        engine.history_mut().remember_given(name, &heap, term);
        self.0.retain(|(own, _)| own != name);
        self.0.push((name.into(), value));
    }

    /// Binds each `$X` of a term to the latest value of `X`. With `by_name`, a name that was given
    /// from outside is bound also without its `$`, except in a clause.
    pub fn bind(
        &self,
        answerer: &mut Answerer,
        read: &mut ReadTerm,
        by_name: bool,
    ) -> Result<(), Diagnostic> {
        let by_name = by_name && !read.term.term().is(atom::NECK, 2);
        let engine = &mut answerer.engine;
        for variable in &mut read.source_map.variables {
            let written = read.source_map.excerpt.slice(variable.name);
            let name = written.strip_prefix('$').unwrap_or(written);
            let has_dollar = name != written;
            if !has_dollar && !by_name {
                continue;
            }
            let heap = &mut read.term.heap;
            let address = variable.address;
            let given = self.get(name);
            variable.is_given = given.is_some();
            let recalled = if has_dollar { engine.history().get(name) } else { None };
            let bound = match (recalled, given) {
                (Some(value), _) => {
                    heap[address] = value.restore(heap);
                    engine.reserve_for_code(heap, heap[read.term.root])
                }
                (None, Some(value)) => {
                    heap[address] = as_term(engine, heap, value);
                    Ok(())
                }
                (None, None) if has_dollar => {
                    let culprit = Cell::from(engine.intern(name));
                    Err(Formal::Existence(Object::Variable, culprit.into()).into())
                }
                (None, None) => Ok(()),
            };
            if let Err(exception) = bound {
                return Err(answerer.describe_fault_in(read, address, exception));
            }
        }
        Ok(())
    }
}
