//! Text to terms and back. Knows nothing of evaluation.

mod chars;
mod decode;
mod error;
mod excerpt;
mod lexer;
mod numeral;
mod operators;
mod parser;
mod quoted;
mod reader;
mod window;
mod writer;

#[cfg(test)]
mod tests;

pub use chars::{is_alphanumeric, is_symbol, is_unprintable};
pub use error::{SyntaxError, SyntaxFault};
pub use excerpt::{Excerpt, Span};
pub use lexer::{Lexer, Token, TokenKind};
pub use operators::{Fixity, Operator, Operators, Specifier};
pub use parser::{ReadTerm, Spelling, Variable};
pub use reader::{FinalStop, Next, Reader, parse_number, parse_term};
pub use writer::{VariableNames, WriteOptions, Writer, letter_name};

use crate::number::Context;
use crate::term::Atoms;
use crate::term::error::named_enum;

named_enum! {
    /// What `"text"` reads as.
    DoubleQuotes { Chars "chars" Codes "codes" Atom "atom" }
}

named_enum! {
    /// What `19.99` reads as.
    FractionLiterals { Float "float" Decimal "decimal" }
}

/// All that decides how text reads and terms are written.
pub struct Notation {
    pub atoms: Atoms,
    pub operators: Operators,
    pub double_quotes: DoubleQuotes,
    pub fraction_literals: FractionLiterals,
}

impl Default for Notation {
    fn default() -> Self {
        let mut atoms = Atoms::default();
        let operators = Operators::standard(&mut atoms);
        atoms.keep_all();
        let (double_quotes, fraction_literals) = (DoubleQuotes::Chars, FractionLiterals::Float);
        Notation { atoms, operators, double_quotes, fraction_literals }
    }
}

impl Notation {
    pub fn lexer<'a>(&self, cx: &'a Context) -> Lexer<'a> {
        Lexer { cx, fraction_literals: self.fraction_literals }
    }
}
