//! Why text is not a term.

use super::Span;
use crate::term::error::{Formal, Resource};
use crate::term::named_enum;

named_enum! { SyntaxFault {
    AmbiguousDegree "ambiguous_degree"
    AmbiguousProduct "ambiguous_product"
    BinaryData "binary_data"
    CommentBeforeStop "comment_hides_full_stop"
    CurlyQuote "curly_quote"
    IllegalCharacter "illegal_character"
    IllegalEscape "illegal_escape"
    IllegalNumber "illegal_number"
    MissingStop "end_of_file"
    NumberOutOfRange "number_out_of_range"
    OperandExpected "operand_expected"
    OperatorAsOperand "operator_as_operand"
    OperatorExpected "operator_expected"
    PercentAdded "percent_added"
    PercentOff "percent_off"
    PercentOrRemainder "percent_or_remainder"
    PriorityClash "operator_clash"
    UnclosedBracket "unclosed_bracket"
    UnclosedComment "unclosed_comment"
    UnclosedQuote "unclosed_quote"
    UnexpectedPunctuation "unexpected_punctuation"
    UnmatchedBracket "unmatched_bracket"
    Stopped "stopped"
    TooManyArguments "too_many_arguments"
    TooManyDigits "too_many_digits"
    TooManyTokens "too_many_tokens"
    TooMuchText "too_much_text"
} }

#[derive(Clone, Copy, Debug)]
pub struct SyntaxError {
    pub fault: SyntaxFault,
    pub span: Span,
}

impl From<SyntaxFault> for Formal {
    fn from(fault: SyntaxFault) -> Self {
        match fault {
            SyntaxFault::TooManyDigits => Formal::Resource(Resource::Digits),
            SyntaxFault::TooManyTokens => Formal::Resource(Resource::Memory),
            SyntaxFault::TooMuchText => Formal::Resource(Resource::Input),
            _ => Formal::Syntax(fault.name()),
        }
    }
}
