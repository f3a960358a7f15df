//! From a ball or a syntax error to a diagnostic: its term, its words and its place.

use super::message::{Message, as_indicator, plain};
use super::{Diagnostic, DiagnosticKind, Wording};
use crate::engine::{Place, Thrown};
use crate::number::Context;
use crate::syntax::{Excerpt, ReadTerm, Span, SyntaxError, VariableNames, WriteOptions, Writer};
use crate::term::error::INTERRUPTED;
use crate::term::{Atom, Cell, Heap, Indicator, Snapshot, atom};

impl Wording<'_> {
    pub fn brief(&self, heap: &Heap, term: Cell) -> String {
        self.engine
            .writer(heap)
            .to_string(term, WriteOptions { brief: Some(50), ..WriteOptions::QUOTED })
            .unwrap_or_default()
    }

    /// `mod/2`, without the brackets that the term would need.
    pub fn indicator_text(&self, indicator: Indicator) -> String {
        format!("{}/{}", self.brief(&Heap::default(), indicator.name.into()), indicator.arity)
    }

    /// `thrown` is the ball for the same fault.
    pub fn describe_syntax_error(
        &self,
        thrown: &Thrown,
        error: SyntaxError,
        excerpt: &Excerpt,
    ) -> Diagnostic {
        let mut ball = CaughtBall::new(*self, &thrown.ball, None);
        let (message, hints) = match (self.suggestion_for_syntax(error, excerpt), ball.words()) {
            (Some(suggestion), (message, _)) => {
                (suggestion.cause.unwrap_or(message), vec![suggestion.advice])
            }
            (None, words) => words,
        };
        Diagnostic::error(message)
            .with_term(ball.term_text(), ball.kind())
            .hint(hints)
            .at(excerpt, error.span)
    }

    /// For a term that could not be started or stored.
    pub fn describe_unstarted(&self, thrown: &Thrown, read: &ReadTerm) -> Diagnostic {
        let place = Place {
            term: &read.term,
            source_map: &read.source_map,
            address: thrown.address.unwrap_or(read.term.root),
        };
        self.describe(thrown, read.term.heap.cells().get(place.address).map(|_| place))
    }

    /// For the running query.
    pub fn describe_uncaught(&self, thrown: &Thrown) -> Diagnostic {
        let place = thrown.place();
        let diagnostic = self.describe(thrown, place);
        match (place, self.engine.queries().source_map()) {
            (None, Some(query)) => diagnostic.at(&query.excerpt, Span::START),
            (Some(place), Some(query)) if !std::ptr::eq(place.source_map, query) => {
                diagnostic.called_from(&query.excerpt)
            }
            _ => diagnostic,
        }
    }

    fn describe(&self, thrown: &Thrown, place: Option<Place>) -> Diagnostic {
        let mut ball = CaughtBall::new(*self, &thrown.ball, place);
        let (message, hints) = ball.words();
        let term = ball.term_text();
        let diagnostic = if thrown.stopped && term == INTERRUPTED {
            Diagnostic::error("the query was stopped").with_term(term, DiagnosticKind::Interrupted)
        } else {
            Diagnostic::error(message).with_term(term, ball.kind()).hint(hints)
        };
        match ball.place {
            Some(place) => diagnostic.at(&place.source_map.excerpt, place.span()),
            None => diagnostic,
        }
    }
}

/// A ball, taken apart as `error(Formal, context(Name/Arity, Detail))` as far as it has that form.
pub struct CaughtBall<'a> {
    pub wording: Wording<'a>,
    pub heap: &'a Heap,
    /// The Formal, or else the whole ball.
    term: Cell,
    is_error: bool,
    /// The function or predicate that raised it.
    pub context: Option<Indicator>,
    detail: Option<Atom>,
    /// The goal or operation that was running, and the part of it that is at fault.
    pub given_place: Option<Place<'a>>,
    pub place: Option<Place<'a>>,
}

impl<'a> CaughtBall<'a> {
    fn new(wording: Wording<'a>, ball: &'a Snapshot, given_place: Option<Place<'a>>) -> Self {
        let heap = &ball.heap;
        let whole = ball.term();
        let error = heap.unpack(whole, atom::ERROR);
        let [term, context] = error.unwrap_or([whole; 2]);
        let parts = heap.unpack(context, atom::CONTEXT).filter(|_| error.is_some());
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
        }
    }

    fn kind(&self) -> DiagnosticKind {
        let formal = self.term.indicator().filter(|_| self.is_error);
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

    fn term_text(&self) -> String {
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

    /// Wording a ball can also narrow its place.
    fn words(&mut self) -> Message {
        if let Some(detail) =
            self.detail.map(|detail| self.wording.engine.notation().atoms.name(detail))
        {
            return plain(self.within(&detail[..detail.floor_char_boundary(400)]));
        }
        let words = self.is_error.then(|| self.formal(self.term)).flatten();
        words.unwrap_or_else(|| {
            plain(format!("uncaught exception: {}", self.wording.brief(self.heap, self.term)))
        })
    }
}
