//! A ball, taken apart for the words and the place of its message.

use super::{DiagnosticKind, Wording};
use crate::engine::Place;
use crate::number::Context;
use crate::syntax::{VariableNames, WriteOptions, Writer};
use crate::term::{Atom, Cell, Heap, Indicator, Snapshot, atom};

/// A ball, taken apart as `error(Formal, context(Name/Arity, Detail))` as far as it has that form.
pub struct CaughtBall<'a> {
    pub wording: Wording<'a>,
    pub heap: &'a Heap,
    /// The Formal, or else the whole ball.
    pub term: Cell,
    pub is_error: bool,
    /// The function or predicate that raised it.
    pub context: Option<Indicator>,
    pub detail: Option<Atom>,
    /// The goal or operation that was running, and the part of it that is at fault.
    pub given_place: Option<Place<'a>>,
    pub place: Option<Place<'a>>,
    /// Whether its term would only puzzle a reader. A program and JSON still get it.
    pub hides_term: bool,
}

impl<'a> CaughtBall<'a> {
    pub fn new(wording: Wording<'a>, ball: &'a Snapshot, given_place: Option<Place<'a>>) -> Self {
        let heap = &ball.heap;
        let whole = ball.term();
        let error = heap.unpack(whole, atom::ERROR);
        let [term, context] = error.unwrap_or([whole; 2]);
        let parts = error.and(heap.unpack(context, atom::CONTEXT));
        let context = as_indicator(heap, parts.map_or(context, |[raiser, _]| raiser));
        let detail = parts.and_then(|[_, detail]| detail.as_atom());
        let place = given_place.map(|place| context.map_or(place, |raiser| place.narrowed(raiser)));
        CaughtBall {
            wording,
            heap,
            term,
            is_error: error.is_some(),
            context,
            detail,
            given_place,
            place,
            hides_term: false,
        }
    }

    pub fn kind(&self) -> DiagnosticKind {
        let formal = if self.is_error { self.term.indicator() } else { None };
        match formal.map(|formal| self.wording.engine.notation().atoms.name(formal.name)) {
            Some("syntax_error") => DiagnosticKind::Syntax,
            Some("instantiation_error" | "uninstantiation_error") => DiagnosticKind::Instantiation,
            Some("type_error") => DiagnosticKind::Type,
            Some("domain_error" | "format") => DiagnosticKind::Domain,
            Some("existence_error") => DiagnosticKind::Existence,
            Some("permission_error") => DiagnosticKind::Permission,
            Some("representation_error") => DiagnosticKind::Representation,
            Some("evaluation_error") => DiagnosticKind::Evaluation,
            Some("resource_error") => DiagnosticKind::Resource,
            _ => DiagnosticKind::Thrown,
        }
    }

    pub fn term_text(&self) -> String {
        const LONGEST: usize = 1 << 20;
        let unnamed = self.heap.variables(self.term).into_iter().take(1000);
        let names: VariableNames = unnamed.map(|var| (var, "_".into())).collect();
        // The limits that caused the error must not stop its report.
        let cx = Context { max_digits: LONGEST as u64, ..self.wording.engine.cx().clone() };
        let writer =
            Writer { cx: &cx, free_bytes: LONGEST, ..self.wording.engine.writer(self.heap) };
        let text = writer
            .to_string(self.term, WriteOptions { names: Some(&names), ..WriteOptions::QUOTED });
        text.unwrap_or_else(|_| self.wording.brief(self.heap, self.term))
    }
}

pub fn as_indicator(heap: &Heap, term: Cell) -> Option<Indicator> {
    let [name, arity] = heap.unpack(term, atom::SLASH)?;
    Some(Indicator::new(name.as_atom()?, u32::try_from(arity.as_int()?).ok()? as usize))
}
