//! Text to terms and back. Knows nothing of evaluation.

mod characters;
mod chars;
mod decode;
mod error;
mod excerpt;
mod full_width;

mod lexer;
mod line_state;
mod numeral;
mod operators;
mod paper;
mod parser;
mod quoted;
mod read_term;
mod reader;
mod token;
mod window;
mod writer;

#[cfg(test)]
mod tests;

pub use characters::{Characters, Piece, Portion};
pub use chars::{is_alphanumeric, is_symbol, is_unprintable};
pub use decode::Decoder;
pub use error::{SyntaxError, SyntaxFault};
pub use excerpt::{Excerpt, Span};
pub use lexer::Lexer;
pub use line_state::LineState;
pub use operators::{Fixity, Operator, Operators, Specifier};
pub use paper::{CommentRule, Sign};
pub use read_term::{ReadTerm, SourceMap, Variable, is_shown};
pub use reader::{FinalStop, MAX_TERM_BYTES, Next, Reader, parse_number, parse_term};
pub use token::{Token, TokenKind};
pub use writer::{NumberStyle, VariableNames, WriteOptions, Writer, letter_name};

use crate::number::Context;
use crate::term::{Atoms, named_enum};

named_enum! {
    /// What `"text"` reads as.
    DoubleQuotes { Chars "chars" Codes "codes" Atom "atom" String "string" }
}

/// Which notation the reader takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Grammar {
    Prolog,
    /// Arithmetic as it is written on paper; see [`paper`].
    Paper,
}

/// All that decides how text reads and terms are written.
pub struct Notation {
    pub atoms: Atoms,
    pub operators: Operators,
    pub double_quotes: DoubleQuotes,
    pub grammar: Grammar,
    /// Whether the end of a line can end a term.
    pub line_terms: bool,
    /// Writes numbers without `0d` or `0f`.
    pub plain_numbers: bool,
    /// How answers show their numbers.
    pub answers: NumberStyle,
}

impl Default for Notation {
    fn default() -> Self {
        let mut atoms = Atoms::default();
        let operators = Operators::standard(&mut atoms);
        atoms.keep_all();
        Notation::with(atoms, operators)
    }
}

impl Notation {
    /// Reads with the standard settings, whatever a program has made of them.
    pub fn as_standard<T>(&mut self, work: impl FnOnce(&mut Notation) -> T) -> T {
        let mut atoms = std::mem::replace(&mut self.atoms, Atoms::empty());
        let operators = Operators::standard(&mut atoms);
        let mut standard = Notation::with(atoms, operators);
        let result = work(&mut standard);
        self.atoms = standard.atoms;
        result
    }

    fn with(atoms: Atoms, operators: Operators) -> Self {
        Notation {
            atoms,
            operators,
            double_quotes: DoubleQuotes::Chars,
            grammar: Grammar::Prolog,
            line_terms: false,
            plain_numbers: false,
            answers: NumberStyle::LITERAL,
        }
    }

    pub fn lexer<'a>(&self, cx: &'a Context) -> Lexer<'a> {
        Lexer { cx, grammar: self.grammar }
    }
}
