//! Functions written in Rust. Each becomes a clause of the user's that calls it.

use super::Number;
use crate::engine::Engine;
use crate::eval::Provenance;
use crate::session::wording::Diagnostic;
use crate::syntax::ReadTerm;
use crate::term::{Cell, Indicator, atom};

const MAX_ARITY: usize = 255;

/// Hands a function to the engine, and returns the clause that calls it.
pub fn foreign_clause(
    engine: &mut Engine,
    name: &str,
    arity: usize,
    function: impl Fn(&[Number]) -> Result<Number, String> + Send + 'static,
) -> Result<ReadTerm, Diagnostic> {
    let indicator = Indicator::new(engine.intern(name), arity);
    let is_reserved = engine
        .definitions()
        .function(indicator)
        .is_some_and(|own| own.provenance != Provenance::Extension);
    if arity > MAX_ARITY || is_reserved {
        return Err(Diagnostic::error(format!(
            "{name}/{arity} is built in, or has over {MAX_ARITY} arguments"
        )));
    }
    let call = move |arguments: &[_]| {
        let arguments: Vec<Number> = arguments.iter().map(Number::from_internal).collect();
        function(&arguments)?.to_internal().map_err(|_| "the value is not finite".into())
    };
    let index = engine.program().foreign_functions().add(name, Box::new(call));
    let mut clause = ReadTerm::default();
    let heap = &mut clause.term.heap;
    let variables: Vec<Cell> = (0..=arity).map(|_| heap.new_var()).collect();
    let head = heap.compound(indicator.name, &variables);
    let arguments = heap.list(&variables[..arity]);
    let body =
        heap.compound(engine.intern("$foreign"), &[index.into(), arguments, variables[arity]]);
    let whole = heap.compound(atom::NECK, &[head, body]);
    clause.term.root = heap.push(whole);
    Ok(clause)
}
