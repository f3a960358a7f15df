//! From a ball or a syntax error to a diagnostic: its term, its words and its place.

use super::message::{Ball, Words, as_indicator, plain};
use super::script::start_of_term;
use super::{Diagnostic, Session, Severity};
use crate::engine::{Place, Thrown};
use crate::syntax::{Excerpt, ReadTerm, SyntaxError, VariableNames, WriteOptions, Writer};
use crate::term::error::{Exception, Formal, INTERRUPTED};
use crate::term::{Cell, Heap, Indicator, Snapshot, atom};

impl Session {
    pub(super) fn brief(&self, heap: &Heap, term: Cell) -> String {
        self.machine
            .writer(heap)
            .to_string(term, WriteOptions { brief: Some(50), ..WriteOptions::QUOTED })
            .unwrap_or_default()
    }

    /// `mod/2`, without the brackets that the term would need.
    pub(super) fn indicator_text(&self, indicator: Indicator) -> String {
        format!("{}/{}", self.brief(&Heap::default(), indicator.name.into()), indicator.arity)
    }

    pub(super) fn describe_syntax_error(
        &mut self,
        error: SyntaxError,
        excerpt: &Excerpt,
    ) -> Diagnostic {
        let mut heap = Heap::default();
        let thrown =
            self.machine.thrown_by(Exception::from(Formal::from(error.fault)), Some(&mut heap));
        let (term, words) = self.word(&thrown.ball, None).0;
        let (message, hints) = self
            .mend_for_syntax(error, excerpt)
            .map_or(words.clone(), |mend| (mend.cause.unwrap_or(words.0), vec![mend.advice]));
        let diagnostic = Diagnostic::new(Severity::Error, message).with_term(term).hint(hints);
        diagnostic.at(excerpt, error.span)
    }

    /// For a term that could not be started or stored.
    pub(super) fn describe_unstarted(&self, thrown: &Thrown, read: &ReadTerm) -> Diagnostic {
        let place = Place {
            term: &read.term,
            spelling: &read.spelling,
            address: thrown.address.unwrap_or(read.term.root),
        };
        self.describe(thrown, read.term.heap.cells().get(place.address).map(|_| place))
    }

    /// For the running query.
    pub(super) fn describe_uncaught(&self, thrown: &Thrown) -> Diagnostic {
        let place = self.machine.place_of(thrown);
        let diagnostic = self.describe(thrown, place);
        match (place, self.machine.query_spelling()) {
            (None, Some(query)) => diagnostic.at(&query.excerpt, start_of_term()),
            (Some(place), Some(query)) if !std::ptr::eq(place.spelling, query) => {
                diagnostic.called_from(&query.excerpt)
            }
            _ => diagnostic,
        }
    }

    fn describe(&self, thrown: &Thrown, place: Option<Place>) -> Diagnostic {
        let ((term, words), place) = self.word(&thrown.ball, place);
        let (message, hints) = if thrown.stopped && term == INTERRUPTED {
            plain("the query was stopped")
        } else {
            words
        };
        let diagnostic = Diagnostic::new(Severity::Error, message).with_term(term).hint(hints);
        place.into_iter().fold(diagnostic, |diagnostic, place| {
            diagnostic.at(&place.spelling.excerpt, place.span())
        })
    }

    /// The text of a ball's formal term, the words for it, and the exact place.
    fn word<'a>(
        &'a self,
        ball: &'a Snapshot,
        place: Option<Place<'a>>,
    ) -> ((String, Words), Option<Place<'a>>) {
        const LONGEST_TERM: usize = 1 << 20;
        let (heap, whole) = (&ball.heap, ball.term());
        let [formal, context] = heap.unpack(whole, atom::ERROR).unwrap_or([whole; 2]);
        let names: VariableNames =
            heap.variables(formal).into_iter().take(1000).map(|var| (var, "_".into())).collect();
        let options = WriteOptions { names: Some(&names), ..WriteOptions::QUOTED };
        // The limits that caused the error must not stop its report.
        let cx = crate::number::Context { max_digits: LONGEST_TERM as u64, ..Default::default() };
        let writer = Writer { cx: &cx, room: LONGEST_TERM, ..self.machine.writer(heap) };
        let term = writer.to_string(formal, options).unwrap_or_else(|_| self.brief(heap, formal));

        let [context, detail] =
            heap.unpack(context, atom::CONTEXT).unwrap_or([context, Cell::int(0)]);
        let mut ball = Ball { session: self, heap, context: as_indicator(heap, context), place };
        let unknown_function = heap
            .args(formal)
            .last()
            .and_then(|last| as_indicator(heap, last))
            .filter(|_| term.starts_with("type_error(evaluable"));
        ball.place = place.map(|place| {
            unknown_function.or(ball.context).map_or(place, |culprit| place.narrowed(culprit))
        });
        let words = (formal != whole).then(|| ball.formal(formal)).flatten();
        let (message, hints) = words
            .unwrap_or_else(|| plain(format!("uncaught exception: {}", self.brief(heap, formal))));
        let detail = detail.as_atom().map(|detail| self.machine.notation.atoms.name(detail));
        let words = detail.map_or((message, hints), |detail| {
            plain(ball.within(&detail[..detail.floor_char_boundary(400)]))
        });
        ((term, words), ball.place)
    }
}
