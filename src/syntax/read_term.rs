//! What the reader gives: a term, and where its parts stand in the source.

use super::{Excerpt, Span};
use crate::term::Snapshot;

/// A term as it was written.
#[derive(Clone, Debug, Default)]
pub struct ReadTerm {
    pub term: Snapshot,
    pub source_map: SourceMap,
}

impl ReadTerm {
    pub fn bytes(&self) -> usize {
        const ALLOCATIONS: usize = 96;
        let SourceMap { spans, variables, excerpt } = &self.source_map;
        let source_map = size_of_val(&spans[..]) + size_of_val(&variables[..]) + excerpt.text.len();
        size_of::<ReadTerm>() + ALLOCATIONS + self.term.heap.bytes() + source_map
    }

    /// Gives back spare capacity.
    pub fn shrink(&mut self) {
        self.term.heap.shrink_to(0);
        self.source_map.spans.shrink_to_fit();
        self.source_map.variables.shrink_to_fit();
        self.source_map.excerpt.text.shrink_to_fit();
    }
}

/// Where the parts of a term stand in its source.
#[derive(Clone, Debug, Default)]
pub struct SourceMap {
    /// For each cell of the term's heap, its principal token: the `mod` of `7 mod 2`.
    pub spans: Vec<Span>,
    /// The named variables, in order of first occurrence.
    pub variables: Vec<Variable>,
    pub excerpt: Excerpt,
}

impl SourceMap {
    /// The index in `variables` of the one with this name.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.variables.iter().position(|variable| self.excerpt.slice(variable.name) == name)
    }
}

/// Whether a variable of this name is shown in answers, and so is one whose value matters.
pub fn is_shown(name: &str) -> bool {
    !name.starts_with(['_', '$'])
}

#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub name: Span,
    pub address: usize,
    pub repeated: bool,
    /// Whether its value comes from outside, and so is never taken for an expression.
    pub is_given: bool,
}
