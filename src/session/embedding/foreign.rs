//! Functions written in Rust. Each becomes a clause of the user's that calls it.

use super::Number;
use crate::engine::Engine;
use crate::eval::Provenance;
use crate::session::wording::Diagnostic;
use crate::syntax::WriteOptions;
use crate::term::{Heap, Indicator};

const MAX_ARITY: usize = 255;

/// Hands a function to the engine, and returns the text of the clause that calls it.
pub fn foreign_clause(
    engine: &mut Engine,
    name: &str,
    arity: usize,
    function: impl Fn(&[Number]) -> Result<Number, String> + Send + 'static,
) -> Result<String, Diagnostic> {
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
    let quoted = engine
        .writer(&Heap::default())
        .to_string(indicator.name.into(), WriteOptions::QUOTED)
        .unwrap_or_default();
    let arguments: Vec<String> = (0..arity).map(|index| format!("X{index}")).collect();
    let head = arguments.iter().map(|argument| format!("{argument}, ")).collect::<String>();
    Ok(format!("{quoted}({head}Y) :- '$foreign'({index}, [{}], Y).", arguments.join(", ")))
}
